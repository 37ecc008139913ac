"""Solving one equation for one unknown, where school algebra can.

Roots are cleared by raising to powers, which leaves a polynomial in the unknown, or in its sine or cosine.
Of its factors, the one that vanishes at the sample must be linear or quadratic in some power of the unknown.
"""

import math
from collections.abc import Iterator

import sympy

from orbitcalc.symbolic.expressions import Expression, powers_in
from orbitcalc.symbolic.polynomials import MOST_TERMS, expanded, factorised, terms_when_expanded
from orbitcalc.symbolic.simplifying import Simplifier

AGREES = 1e-7  # a root this near to the sample's value is the one that the solver found
MOST_ROOTS = 3  # square roots of sums that are cleared, one at a time


class _TooHard(Exception):
    pass


def root_of(
    left: Expression, right: Expression, unknown: Expression, simplifier: Simplifier
) -> Expression | None:
    """Return the solution of left = right that has the unknown's value at the sample, if one can be found."""
    wanted = simplifier.value(unknown)
    try:
        for root in _roots(simplifier.simplest(left), simplifier.simplest(right), unknown, simplifier):
            if math.isclose(simplifier.value(root), wanted, rel_tol=AGREES):
                return simplifier.simplest(root)
    except _TooHard:
        pass
    return None


def _roots(
    left: Expression, right: Expression, unknown: Expression, simplifier: Simplifier
) -> Iterator[Expression]:
    calls = {call for call in (left - right).atoms(sympy.Function) if call.has(unknown)}
    if not calls:
        yield from _polynomial_roots(_polynomial(left, right, unknown), unknown)
        return
    # The unknown must stand in one function alone, or in the sine and the cosine of one angle.
    for call in sorted(calls, key=str):
        sign = simplifier.sign(call)
        inner = simplifier.unknown(abs(simplifier.value(call)))
        changes = {call: sign * inner}
        if other := _PARTNERS.get(call.func):
            changes[other(*call.args)] = simplifier.sign(other(*call.args)) * sympy.sqrt(1 - inner**2)
        sides = left.xreplace(changes), right.xreplace(changes)
        if call.func not in _INVERSES or any(side.has(unknown) for side in sides):
            continue
        if (root := root_of(*sides, inner, simplifier)) is not None:
            for argument in _arguments_for(call, sign * root, simplifier):
                yield from _roots(call.args[0], argument, unknown, simplifier)


_PARTNERS = {sympy.sin: sympy.cos, sympy.cos: sympy.sin}
_INVERSES = {sympy.sin: sympy.asin, sympy.cos: sympy.acos, sympy.exp: sympy.log, sympy.sinh: sympy.asinh}
_INVERSES |= {inverse: function for function, inverse in _INVERSES.items()} | {sympy.atan: sympy.tan}


def _arguments_for(call: Expression, value: Expression, simplifier: Simplifier) -> Iterator[Expression]:
    """Yield the argument at which a function has this value, on the sample's branch."""
    principal, wanted = _INVERSES[call.func](value), simplifier.value(call.args[0])
    for argument in (principal, -principal):
        half_turns = round((wanted - simplifier.value(argument)) / math.pi) if call.func in _PARTNERS else 0
        if math.isclose(simplifier.value(argument) + half_turns * math.pi, wanted, rel_tol=AGREES):
            yield simplifier.simplest(argument + half_turns * sympy.pi)


def _polynomial(left: Expression, right: Expression, unknown: Expression) -> Expression:
    """Return an expanded sum that is zero, and that has the unknown under no root of a sum."""
    for _ in range(MOST_ROOTS + 1):
        powers = [each for side in (left, right) for each in powers_in(side)[1].items()]
        degree = math.lcm(*(power.q for base, power in powers if base.has(unknown)))
        (above, below), (other_above, other_below) = (_raised(side, degree) for side in (left, right))
        difference = above * other_below - other_above * below
        if terms_when_expanded(difference) > MOST_TERMS:
            break
        terms = sympy.Add.make_args(total := expanded(difference))
        roots = [
            base
            for term in terms
            for base, power in powers_in(term)[1].items()
            if base.is_Add and base.has(unknown)
        ]
        if not roots:
            return total
        root = sympy.sqrt(roots[0])
        with_root = [term for term in terms if roots[0] in powers_in(term)[1]]
        left = sympy.Mul(root, sympy.Add(*(term / root for term in with_root)), evaluate=False)
        right = sympy.Add(*with_root) - total
    raise _TooHard


def _raised(side: Expression, degree: int) -> tuple[Expression, Expression]:
    """Return the numerator and the denominator of a power of a product."""
    coefficient, powers = powers_in(side)
    above = sympy.Mul(*(base ** (power * degree) for base, power in powers.items() if power > 0))
    below = sympy.Mul(*(base ** (-power * degree) for base, power in powers.items() if power < 0))
    return coefficient**degree * above, below


def _polynomial_roots(polynomial: Expression, unknown: Expression) -> Iterator[Expression]:
    for factor, _ in factorised(polynomial):
        by_power: dict[Expression, Expression] = {}
        for term in sympy.Add.make_args(factor):
            power = powers_in(term)[1].get(unknown, sympy.S.Zero)
            by_power[power] = by_power.get(power, 0) + term / unknown**power
        lowest, *higher = sorted(by_power)
        if not higher or any(each.has(unknown) for each in by_power.values()):
            continue
        step = higher[0] - lowest
        c, b, a = (by_power.get(lowest + step * count, 0) for count in range(3))
        if len(higher) == 1:
            yield (-c / b) ** (1 / step)
        elif len(higher) == 2 and a:
            for sign in (1, -1):
                yield ((-b + sign * sympy.sqrt(b**2 - 4 * a * c)) / (2 * a)) ** (1 / step)
