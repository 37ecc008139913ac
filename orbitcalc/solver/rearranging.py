"""Solving an equation for a symbol that occurs in it once, by undoing the operations around it."""

import math

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import NEGATION_PRECEDENCE, PRECEDENCE, Node, parse

_PI = Node("name", "pi")
_INVERSES = {"asin": "sin", "acos": "cos", "atan": "tan", "ln": "exp", "exp": "ln", "sinh": "asinh"}
_INVERSES |= {"tanh": "atanh"}
_ROOTS = {"sqrt": 2, "cbrt": 3}


def isolate(equation: str, symbol: str) -> list[Node]:
    """Return an expression for the symbol on each branch, or none if an operation cannot be undone."""
    left, right = map(parse, equation.split(" = "))
    if _count(left, symbol) + _count(right, symbol) != 1:
        return []
    return _peeled(left, right, symbol) if _count(left, symbol) else _peeled(right, left, symbol)


def _peeled(side: Node, other: Node, symbol: str) -> list[Node]:
    """Move the outermost operation of the symbol's side to the other side, until the symbol is alone."""
    if side.kind == "name":
        return [other]
    if side.kind in ("*", "/", "negate"):
        inner, values = _undo_product(side, other, symbol)
    elif side.kind in ("+", "-"):
        inner, values = _undo_sum(side, other, symbol)
    elif side.kind == "^" and not _count(side.parts[1], symbol):
        inner, values = _undo_power(side, other)
    elif side.kind == "call":
        inner, values = side.parts[0], _undo_function(side.text, other)
    else:
        return []
    return [found for value in values for found in _peeled(inner, value, symbol)]


def _undo_sum(side: Node, other: Node, symbol: str) -> tuple[Node, list[Node]]:
    first, second = side.parts
    if _count(first, symbol):
        return first, [_node("-" if side.kind == "+" else "+", other, second)]
    return second, [_node("-", other, first) if side.kind == "+" else _node("-", first, other)]


def _undo_product(side: Node, other: Node, symbol: str) -> tuple[Node, list[Node]]:
    sign, above, below = factors_of(side)
    other_sign, other_above, other_below = factors_of(other)
    (inner,) = (factor for factor in above + below if _count(factor, symbol))
    top, bottom = below + other_above, above + other_below
    if inner in below:
        top, bottom = bottom, top
    bottom.remove(inner)
    return inner, [product_of(sign * other_sign, top, bottom)]


def _undo_power(side: Node, other: Node) -> tuple[Node, list[Node]]:
    base, exponent = side.parts
    if exponent.kind == "/":
        return base, [_node("^", other, _node("/", *reversed(exponent.parts)))]
    power = int(exponent.text)
    name = next((name for name, degree in _ROOTS.items() if degree == power), None)
    root = _call(name, other) if name else _node("^", other, parse(f"1/{power}"))
    if power % 2 or _never_negative(base):
        return base, [root]
    return base, [root, _node("negate", root)]


def _undo_function(name: str, other: Node) -> list[Node]:
    if name in _ROOTS:
        return [_raised(other, _ROOTS[name])]
    if name in _INVERSES:
        return [_call(_INVERSES[name], other)]
    angle = _call(f"a{name}", other)
    second = {"sin": _node("-", _PI, angle), "cos": _node("negate", angle), "tan": _node("+", _PI, angle)}
    return [angle, second[name]] if name in second else []


def factors_of(node: Node) -> tuple[int, list[Node], list[Node]]:
    """Return a product's sign, and its factors above and below the line."""
    if node.kind == "negate":
        sign, above, below = factors_of(node.parts[0])
        return -sign, above, below
    if node.kind not in ("*", "/"):
        return 1, [node], []
    (sign, above, below), (other_sign, other_above, other_below) = map(factors_of, node.parts)
    if node.kind == "/":
        other_above, other_below = other_below, other_above
    return sign * other_sign, above + other_above, below + other_below


def product_of(sign: int, above: list[Node], below: list[Node]) -> Node:
    top, bottom = _multiplied(above), _multiplied(below)
    whole = top if bottom.text == "1" else _node("/", top, bottom)
    return whole if sign > 0 else _node("negate", whole)


def _multiplied(factors: list[Node]) -> Node:
    """Multiply factors as a book writes them: one number, then π, then the rest."""
    number = math.prod(float(factor.text) for factor in factors if factor.kind == "number")
    ordered = sorted((f for f in factors if f.kind != "number"), key=lambda f: not _count(f, "pi"))
    if number != 1 or not ordered:
        ordered.insert(0, Node("number", f"{number:.15g}"))
    whole = ordered[0]
    for factor in ordered[1:]:
        whole = _node("*", whole, factor)
    return whole


def _raised(node: Node, power: int) -> Node:
    def raised(factor: Node) -> Node:
        if factor.kind == "number":
            return Node("number", f"{float(factor.text) ** power:.15g}")
        return _node("^", factor, Node("number", str(power)))

    sign, above, below = factors_of(node)
    return product_of(sign**power, list(map(raised, above)), list(map(raised, below)))


def _never_negative(node: Node) -> bool:
    if node.kind == "name":
        return node == _PI or BY_SYMBOL[node.text].allowed.low >= 0
    return node.kind in ("number", "+", "*", "/") and all(map(_never_negative, node.parts))


def _count(node: Node, symbol: str) -> int:
    if node.kind == "name":
        return node.text == symbol
    return sum(_count(part, symbol) for part in node.parts)


def _node(kind: str, *parts: Node) -> Node:
    return Node(kind, "", parts)


def _call(name: str, argument: Node) -> Node:
    return Node("call", name, (argument,))


def as_text(node: Node, least_precedence: int = 0) -> str:
    """Return the text that `parse` reads back as the same tree."""
    if node.kind == "call":
        return f"{node.text}({', '.join(map(as_text, node.parts))})"
    if not node.parts:
        return node.text
    if node.kind == "not":
        return f"(not {as_text(node.parts[0], NEGATION_PRECEDENCE)})"
    if node.kind == "negate":
        binding, text = PRECEDENCE["+"], "-" + as_text(node.parts[0], PRECEDENCE["*"])
    else:
        binding = PRECEDENCE[node.kind]
        sign = node.kind if node.kind in "*/^" else f" {node.kind} "
        text = as_text(node.parts[0], binding + (sign == "^")) + sign + as_text(node.parts[1], binding + 1)
    return f"({text})" if binding < least_precedence else text
