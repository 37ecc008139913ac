"""Building formulas without their idle zeros and ones, and differentiating them."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from orbitcalc.core.expression import Node, parse
from orbitcalc.solver.rearranging import as_text, factors_of, product_of

ZERO, ONE = Node("number", "0"), Node("number", "1")
_KEEP_ZERO = {"sqrt", "cbrt", "abs", "norm", "x", "y", "z", "dot", "cross"}
_KEEP_ZERO |= {prefix + name for prefix in ("", "a") for name in ("sin", "tan", "sinh", "tanh")}


def number(value: float) -> Node:
    size = Node("number", f"{abs(value):.15g}")
    return negated(size) if value < 0 else size


def named(symbol: str) -> Node:
    return Node("name", symbol)


def called(function: str, *arguments: Node) -> Node:
    if function in _KEEP_ZERO and ZERO in arguments:
        return ZERO
    if function in ("cos", "cosh", "exp") and arguments == (ZERO,):
        return ONE
    if function in ("sqrt", "cbrt", "abs") and arguments == (ONE,):
        return ONE
    if function == "abs" and arguments[0].kind == "negate":
        return called(function, *arguments[0].parts)
    return Node("call", function, arguments)


def negated(node: Node) -> Node:
    if node.kind == "negate":
        return node.parts[0]
    return node if node == ZERO else Node("negate", "", (node,))


def joined(sign: str, left: Node, right: Node) -> Node:
    if sign in ("+", "-"):
        if right.kind == "negate":
            return joined("-" if sign == "+" else "+", left, right.parts[0])
        if ZERO in (left, right):
            return left if right == ZERO else right if sign == "+" else negated(right)
        if left.kind == "negate" and sign == "+":
            return joined("-", right, left.parts[0])
        if left.kind == right.kind == "number":
            return number(float(left.text) + float(sign + right.text))
    elif sign in ("*", "/"):
        if left == ZERO or (right == ZERO and sign == "*"):
            return ZERO
        if left.kind == "negate":
            return negated(joined(sign, left.parts[0], right))
        if right.kind == "negate":
            return negated(joined(sign, left, right.parts[0]))
        if right == ONE or (left == ONE and sign == "*"):
            return left if right == ONE else right
        if right.kind == "number" and sign == "*":
            return product_of(*factors_of(Node(sign, "", (left, right))))
        if sign == "*" and left.kind == "number" and right.kind == "/" and right.parts[1] == left:
            return right.parts[0]
    elif sign == "^" and (left in (ZERO, ONE) or right == ONE):
        return left
    return Node(sign, "", (left, right))


def rebuilt(node: Node, parts: list[Node]) -> Node:
    """With other parts."""
    if node.kind == "call":
        return called(node.text, *parts)
    if node.kind == "negate":
        return negated(*parts)
    return joined(node.kind, *parts) if len(parts) == 2 else Node(node.kind, node.text, tuple(parts))


def replaced(node: Node, replacements: Mapping[str, Node]) -> Node:
    """The parts to replace are named by their text."""
    if (text := as_text(node)) in replacements:
        return replacements[text]
    return node._replace(parts=tuple(replaced(part, replacements) for part in node.parts))


def symbols_of(node: Node) -> list[str]:
    return list(dict.fromkeys(each.text for each in node.walk() if each.kind == "name"))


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
