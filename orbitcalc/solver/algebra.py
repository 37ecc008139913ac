"""Building formula trees that leave out the zeros and ones that change nothing."""

from collections.abc import Mapping

from orbitcalc.core.expression import Node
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
    """Return `left sign right`, with any zero, one or double negative simplified away."""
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
    """Return the same operation on other parts, simplified."""
    if node.kind == "call":
        return called(node.text, *parts)
    if node.kind == "negate":
        return negated(*parts)
    return joined(node.kind, *parts) if len(parts) == 2 else Node(node.kind, node.text, tuple(parts))


def replaced(node: Node, replacements: Mapping[str, Node]) -> Node:
    """Replace the parts of a formula whose text is a key of `replacements`."""
    if (text := as_text(node)) in replacements:
        return replacements[text]
    return node._replace(parts=tuple(replaced(part, replacements) for part in node.parts))


def symbols_of(node: Node) -> list[str]:
    return list(dict.fromkeys(each.text for each in node.walk() if each.kind == "name"))
