"""Expanding and factorising sums, in which roots and functions count as variables. Each job is bounded."""

import math
from collections.abc import Iterator
from functools import reduce

import sympy

from orbitcalc.symbolic.expressions import Expression, Powers, powers_in, value_of

MOST_TERMS = 60  # of an expanded sum
_MOST_TO_FACTORISE = 150  # terms times variables; it takes a few hundredths of a second up to here
MOST_DEGREE = 24
_MOST_TERMS_OF_TWO_ANGLES = 3  # SymPy's search among the identities is slow


def is_plainly_positive(expression: Expression) -> bool:
    """Return whether it is positive for all positive values of its symbols, by having no minus sign."""
    if not expression.free_symbols:
        return bool(value_of(expression, {}) > 0)
    if expression.is_Pow:
        return bool(expression.exp.is_Rational and expression.exp.p % 2 == 0) or is_plainly_positive(
            expression.base
        )
    if expression.is_Add or expression.is_Mul:
        return all(map(is_plainly_positive, expression.args))
    return bool(expression.is_Symbol or isinstance(expression, sympy.exp | sympy.cosh | sympy.acos))


def product_of(factors: list[Expression]) -> Expression:
    """Multiply, without SymPy's habit of spreading a coefficient over a sum."""
    split = [sympy.S(factor).as_coeff_Mul(rational=True) for factor in factors]
    more, rest = sympy.Mul(*(factor for _, factor in split)).as_coeff_Mul(rational=True)
    coefficient = math.prod((each for each, _ in split), start=more)
    if rest.is_Add and coefficient not in (0, 1):
        return sympy.Mul(coefficient, rest, evaluate=False)
    return coefficient * rest


def common_factor(total: Expression, clears_sums: bool = True) -> Expression:
    """Return the product of the least power of each factor in the terms. It clears their denominators.

    Unless it `clears_sums`, it leaves a sum that is not a factor of every term.
    """
    terms = [powers_in(term)[1] for term in total.args]
    bases = dict.fromkeys(base for powers in terms for base in powers if not base.is_Rational)
    taken = (base for base in bases if clears_sums or not base.is_Add or all(base in each for each in terms))
    return sympy.Mul(*(base ** min(powers.get(base, 0) for powers in terms) for base in taken))


def has_sum_below(term: Expression) -> bool:
    return any(base.is_Add and power < 0 for base, power in powers_in(term)[1].items())


def terms_when_expanded(expression: Expression) -> float:
    if expression.is_Pow and expression.exp.is_Rational and expression.exp >= 1:
        terms, power = terms_when_expanded(expression.base), int(expression.exp)
        return math.comb(int(min(terms, MOST_TERMS)) + power - 1, power)
    if expression.is_Add or expression.is_Mul:
        return (sum if expression.is_Add else math.prod)(map(terms_when_expanded, expression.args))
    return 1


def expanded(expression: Expression) -> Expression:
    """Multiply out sums, but leave alone what stands under a root or in a function."""
    if expression.is_Add:
        return sympy.Add(*map(expanded, expression.args))
    coefficient, powers = powers_in(expression)
    sums, others = [], [coefficient]
    for base, power in powers.items():
        whole = int(power) if base.is_Add and power >= 1 else 0
        sums += [expanded(base)] * whole if whole else []
        others.append(base ** (power - whole))
    if not sums:
        return expression
    return reduce(_multiplied_out, sums, sympy.Mul(*others))


def _multiplied_out(one: Expression, other: Expression) -> Expression:
    pairs = ((x, y) for x in sympy.Add.make_args(one) for y in sympy.Add.make_args(other))
    return sympy.Add(*(expanded(x * y) for x, y in pairs))  # two roots may make a new sum


def by_identities(polynomial: Expression) -> Iterator[Expression]:
    """Yield an expanded sum in the forms that the identities of sines and cosines give it, and as it is."""
    angles = sorted({call.args[0] for call in polynomial.atoms(sympy.sin, sympy.cos)}, key=str)
    forms = [polynomial]
    for angle in filter(is_half_angle, angles):
        half = {sympy.sin(angle): 1 - sympy.cos(2 * angle), sympy.cos(angle): 1 + sympy.cos(2 * angle)}
        forms.insert(0, _with_squares(forms[0], {call: twice / 2 for call, twice in half.items()}))
    for old, new in ((sympy.cos, sympy.sin), (sympy.sin, sympy.cos)):
        forms.append(_with_squares(polynomial, {old(angle): 1 - new(angle) ** 2 for angle in angles}))
    yield from (expanded(form) for form in dict.fromkeys(forms) if terms_when_expanded(form) <= MOST_TERMS)
    if len(angles) == 2 and len(polynomial.args) <= _MOST_TERMS_OF_TWO_ANGLES:
        yield expanded(sympy.trigsimp(polynomial))  # as into sin(a + b)


def is_half_angle(angle: Expression) -> bool:
    return bool(angle.free_symbols and angle.as_coeff_Mul()[0].q == 2)


def _with_squares(polynomial: Expression, squares: Powers) -> Expression:
    """Replace the square of each of some factors, in every term."""
    terms = []
    for term in sympy.Add.make_args(polynomial):
        for base, power in powers_in(term)[1].items():
            if base in squares and power >= 2:
                pairs = int(power) // 2
                term = term / base ** (2 * pairs) * squares[base] ** pairs
        terms.append(term)
    return sympy.Add(*terms)


def factorised(polynomial: Expression) -> list[tuple[Expression, Expression]]:
    """Return the factors of an expanded sum, each with its power. Roots and functions count as variables."""
    terms = [powers_in(term) for term in sympy.Add.make_args(polynomial)]
    roots: Powers = {}  # for each base, the root of it that is a variable
    for _, powers in terms:
        for base, power in powers.items():
            roots[base] = math.lcm(roots.get(base, 1), power.q)
    exponents = [
        tuple(int(powers.get(base, 0) * root) for base, root in roots.items()) for _, powers in terms
    ]
    flat = [exponent for each in exponents for exponent in each]
    if not roots or len(terms) * len(roots) > _MOST_TO_FACTORISE or min(flat) < 0 or max(flat) > MOST_DEGREE:
        return [(polynomial, sympy.S.One)]
    variables = sympy.symbols(f"x:{len(roots)}")
    coefficients = dict(zip(exponents, (coefficient for coefficient, _ in terms), strict=True))
    denominator, whole = sympy.Poly.from_dict(coefficients, *variables, domain="QQ").clear_denoms(
        convert=True
    )
    content, factors = whole.factor_list()
    meanings = [base ** sympy.Rational(1, root) for base, root in roots.items()]
    found = [(expanded(factor.as_expr(*meanings)), sympy.Integer(power)) for factor, power in factors]
    return [(sympy.Rational(content, denominator), sympy.S.One), *found]
