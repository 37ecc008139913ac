"""Differentiating a formula, for the working to print. Numbers are differentiated by `physics/jets.py`."""

from collections import defaultdict
from fractions import Fraction
from functools import reduce

from orbitcalc.core.expression import Node, parse
from orbitcalc.solver.algebra import ONE, ZERO, called, joined, negated, number, replaced, symbols_of
from orbitcalc.solver.rearranging import as_text

# A derivative is worked as a sum of terms, so that like ones gather. A term is its factors, each as text
# with its power, and maps to its coefficient.
Term = tuple[tuple[str, Fraction], ...]
Sum = dict[Term, Fraction]

_SLOPES = {
    "abs": "abs(x)/x",
    "exp": "exp(x)",
    "ln": "1/x",
    "log": "1/x",
    "log10": "1/(x*ln(10))",
    "sin": "cos(x)",
    "cos": "-sin(x)",
    "tan": "1/cos(x)^2",
    "asin": "1/sqrt(1 - x^2)",
    "acos": "-1/sqrt(1 - x^2)",
    "atan": "1/(1 + x^2)",
    "sinh": "cosh(x)",
    "cosh": "sinh(x)",
    "tanh": "1/cosh(x)^2",
    "asinh": "1/sqrt(1 + x^2)",
}
_ROOTS = {"sqrt": Fraction(1, 2), "cbrt": Fraction(1, 3)}
_MOST_TERMS = 24
_LARGEST_POWER = 64


class Unwieldy(Exception):
    """The derivative would be too long to read."""


def derivative(node: Node, symbol: str) -> Node:
    return _as_node(_slope(_as_sum(node), symbol))


def tidied(node: Node) -> Node:
    """Multiply a formula out, and gather its like terms."""
    return _as_node(_as_sum(node))


def _constant(value: Fraction | int) -> Sum:
    return {(): Fraction(value)} if value else {}


def _factor(node: Node, power: Fraction | int = 1) -> Sum:
    return {((as_text(node), Fraction(power)),): Fraction(1)}


def _plus(*sums: Sum) -> Sum:
    total: Sum = defaultdict(Fraction)
    for each in sums:
        for term, coefficient in each.items():
            total[term] += coefficient
    if len(total) > _MOST_TERMS:
        raise Unwieldy
    return {term: coefficient for term, coefficient in total.items() if coefficient}


def _times(first: Sum, second: Sum) -> Sum:
    products = []
    for term, coefficient in first.items():
        for other, by in second.items():
            powers = dict(term)
            for text, power in other:
                powers[text] = powers.get(text, 0) + power
            products.append({tuple(sorted(each for each in powers.items() if each[1])): coefficient * by})
    return _plus(*products)


def _raised(base: Node, power: Fraction) -> Sum:
    inner = _as_sum(base)
    if power == 1:
        return inner
    if len(inner) != 1 or power.denominator != 1 or abs(power) > _LARGEST_POWER:
        return _factor(base, power)
    ((term, coefficient),) = inner.items()
    factors = (
        _as_sum(parse(text)) if old * power == 1 else _factor(parse(text), old * power) for text, old in term
    )
    return reduce(_times, factors, _constant(coefficient ** int(power)))


def _as_sum(node: Node) -> Sum:
    if node.kind == "number":
        return _constant(Fraction(str(float(node.text))))
    if node.kind == "negate":
        return _times(_constant(-1), _as_sum(node.parts[0]))
    if node.kind in ("+", "-"):
        left, right = node.parts
        return _plus(_as_sum(left), _as_sum(right if node.kind == "+" else negated(right)))
    if node.kind in ("*", "/"):
        left, right = node.parts
        return _times(_as_sum(left), _raised(right, Fraction(1 if node.kind == "*" else -1)))
    if node.kind == "^" and set(exponent := _as_sum(node.parts[1])) <= {()}:
        return _raised(node.parts[0], exponent[()]) if exponent else _constant(1)
    if node.kind == "call" and node.text in _ROOTS:
        return _raised(node.parts[0], _ROOTS[node.text])
    return _factor(node)


def _slope(whole: Sum, symbol: str) -> Sum:
    terms = []
    for term, coefficient in whole.items():
        for text, power in term:
            if symbol in symbols_of(factor := parse(text)):
                outer = _times({term: coefficient * power}, _factor(factor, -1))
                terms.append(_times(outer, _slope_of_factor(factor, symbol)))
    return _plus(*terms)


def _slope_of_factor(node: Node, symbol: str) -> Sum:
    if node.kind == "name":
        return _constant(1)
    if (whole := _as_sum(node)) != _factor(node):
        return _slope(whole, symbol)
    if node.kind == "^":
        base, exponent = node.parts
        logarithm = joined("*", exponent, called("ln", base))
        return _times(whole, _slope(_as_sum(logarithm), symbol))
    if (slope := _SLOPES.get(node.text.replace("arc", "a"))) is None:
        raise Unwieldy
    (inner,) = node.parts
    return _times(_as_sum(replaced(parse(slope), {"x": inner})), _slope(_as_sum(inner), symbol))


def _as_node(whole: Sum) -> Node:
    total = ZERO
    for term, coefficient in sorted(whole.items(), key=lambda each: each[1] < 0):
        size = abs(coefficient)
        simple = size.denominator * size.numerator <= 100
        try:
            above, below = (
                (number(size.numerator), number(size.denominator)) if simple else (number(float(size)), ONE)
            )
        except OverflowError:
            raise Unwieldy from None
        for text, power in sorted(term, key=lambda each: parse(each[0]).kind != "name"):
            factor = _power(parse(text), abs(power))
            above, below = (
                (joined("*", above, factor), below) if power > 0 else (above, joined("*", below, factor))
            )
        total = joined("+" if coefficient > 0 else "-", total, joined("/", above, below))
    return total


def _power(base: Node, power: Fraction) -> Node:
    if power == _ROOTS["sqrt"]:
        return called("sqrt", base)
    return joined("^", base, parse(str(power)) if power.denominator < 10 else number(float(power)))
