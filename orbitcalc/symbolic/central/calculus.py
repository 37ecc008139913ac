"""The algebra and calculus that a user's formula needs. Each job tries a few forms, and so is bounded."""

from collections import defaultdict
from collections.abc import Iterator

import sympy

from orbitcalc.symbolic.equations import root_of
from orbitcalc.symbolic.expressions import Expression, Powers, powers_in
from orbitcalc.symbolic.polynomials import MOST_TERMS, expanded, product_of, terms_when_expanded
from orbitcalc.symbolic.simplifying import Simplifier

_MOST_TERMS_TO_INTEGRATE = 8


def terms_of(expression: Expression) -> tuple[Expression, ...]:
    """Return the terms of an expression, which is multiplied out unless it would have too many."""
    is_short = terms_when_expanded(expression) <= MOST_TERMS
    return tuple(sympy.Add.make_args(expanded(expression) if is_short else expression))


def has_letter_power(expression: Expression) -> bool:
    return not all(power.exp.is_Rational for power in expression.atoms(sympy.Pow))


def coefficients(expression: Expression, x: Expression) -> Powers | None:
    """Return the coefficient of each power of x, if it is a sum of powers. An exponent may have letters."""
    found: Powers = defaultdict(int)
    for term in terms_of(expression):
        coefficient, rest = term.as_independent(x, as_Add=False)
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(rest) if factor != 1]
        if any(base != x or exponent.has(x) for base, exponent in powers):
            return None
        found[sympy.Add(*(exponent for _, exponent in powers))] += coefficient
    return found


def solved_for(x: Expression, left: Expression, right: Expression, simplifier: Simplifier) -> Expression:
    """Return the root of left = right that x is at the sample, or None. An exponent may have letters."""
    terms = coefficients(left - right, x) or {}
    if len(terms) != 2 or all(power.is_Rational for power in terms):
        return root_of(left, right, x, simplifier)
    (low, below), (high, above) = sorted(terms.items(), key=lambda term: simplifier.value(term[0]))
    return simplifier.simplest(-below / above) ** simplifier.simplest(1 / (high - low))


def antiderivative(function: Expression, x: Expression, simplifier: Simplifier) -> Expression:
    """Return an integral with no constant added, or None. It is guessed, and then differentiated."""
    terms = terms_of(function)
    if len(terms) > _MOST_TERMS_TO_INTEGRATE:
        return None
    if (powers := coefficients(function, x)) is not None:
        integrals = {n: sympy.log(x) if n == -1 else x * x**n / (n + 1) for n in powers}
        return sympy.Add(*(size * sympy.expand_power_exp(integrals[n]) for n, size in powers.items()))
    for guess in (guess for term in terms for guess in _guesses(term, x)):
        if (slope := simplifier.simplest(guess.diff(x))) != 0:
            ratio = simplifier.simplest(product_of([function, 1 / slope]))
            if not ratio.has(x):
                return ratio * guess
    parts = [antiderivative(term, x, simplifier) for term in terms] if len(terms) > 1 else [None]
    return None if None in parts else sympy.Add(*parts)


def _guesses(term: Expression, x: Expression) -> Iterator[Expression]:
    """Yield what the chain rule, run backwards on one factor, would make of a term."""
    for base, power in powers_in(term)[1].items():
        if base.is_Add and base.has(x):
            yield sympy.log(base) if power == -1 else term * base / base.diff(x)
        elif isinstance(base, sympy.exp) and base.has(x):
            yield term / base.args[0].diff(x)


def with_merged_powers(expression: Expression, simplifier: Simplifier) -> Expression:
    """Write r × r^α as r^(α + 1), and k × r^-n as k/r^n, as a book would."""
    if expression.is_Add:
        return sympy.Add(*(with_merged_powers(term, simplifier) for term in expression.args))
    if not has_letter_power(expression):
        return expression
    exponents: Powers = defaultdict(int)
    for factor in sympy.Mul.make_args(expression):
        base, exponent = factor.args if factor.is_Pow else (factor, 1)
        while base.is_Pow and not base.exp.is_Rational:
            base, exponent = base.base, base.exp * exponent
        exponents[with_merged_powers(base, simplifier) if base.is_Add else base] += exponent
    factors = []
    for base, exponent in exponents.items():
        exponent = simplifier.simplest(sympy.S(exponent))
        if not exponent.is_Rational and exponent.as_coeff_mul()[0] < 0:
            factors.append(sympy.Pow(base ** product_of([-1, exponent]), -1, evaluate=False))
        else:
            factors.append(base**exponent)
    return sympy.Mul(*factors, evaluate=False)
