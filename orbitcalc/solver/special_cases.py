"""Simplifying a formula or a condition for one problem, whose values are all known."""

import math
from collections.abc import Callable

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import CONSTANT_NAMES, Node, parse
from orbitcalc.physics import Array
from orbitcalc.solver.algebra import ONE, ZERO, called, joined, number, rebuilt, symbols_of
from orbitcalc.solver.evaluation import compiled
from orbitcalc.solver.plan import Run
from orbitcalc.solver.solution import Solution

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_UNITS = (ZERO, ONE, number(-1))
_ALLOWANCE = 1e-6  # a smaller number in a condition only allows for rounding


class AllValues(Run):
    """A single problem's values, with any that was not asked for computed when it is read."""

    def __init__(self, solution: Solution) -> None:
        super().__init__(solution.plan, solution.values)

    def of(self, node: Node) -> Array:
        """Return the value of an expression, or NaN if this problem has no such thing."""
        try:
            return np.atleast_1d(compiled(node)(self))
        except KeyError:
            return np.array([np.nan])

    def holds(self, condition: Node) -> bool:
        return bool((self.of(condition) == 1).all())


def quantities_in(node: Node) -> list[str]:
    return [BY_SYMBOL[symbol].name for symbol in symbols_of(node) if symbol not in CONSTANT_NAMES]


def specialised(node: Node, values: AllValues, unknown: str = "") -> tuple[Node, list[str]]:
    """Drop the terms that vanish, and make the choices that the values settle.

    Return the simpler formula, and the variables whose special values made it so.
    """
    if node.kind == "name":
        if node.text in CONSTANT_NAMES or node.text == unknown:
            return node, []
        quantity, value = BY_SYMBOL[node.text], values.of(node)
        if quantity.kind.numeric and not value.any():
            return ZERO, [quantity.name]
        return (ONE, [quantity.name]) if quantity.kind is kinds.NUMBER and (value == 1).all() else (node, [])
    found = [specialised(part, values, unknown) for part in node.parts]
    parts, special = [part for part, _ in found], [name for _, names in found for name in names]
    if node.kind == "*" and ZERO in parts:
        return ZERO, found[parts.index(ZERO)][1]
    if node.kind == "/" and parts[0] == ZERO:  # which says nothing if a sine below it may be zero too
        sines = (each for each in node.parts[1].walk() if each.text in ("sin", "cos"))
        if node.parts[1].kind not in ("+", "-"):
            special += [name for each in sines for name in quantities_in(each)]
    whole = rebuilt(node, parts)
    if whole.kind != "call" or unknown in symbols_of(whole):
        return whole, special
    settled = _settled(whole, values)
    if not quantities_in(settled) and whole.text != "atan2":
        special += quantities_in(whole)
    return settled, special


def _settled(call: Node, values: AllValues) -> Node:
    """Replace a call such as abs or min by what it comes to here."""
    function, first, last = call.text, call.parts[0], call.parts[-1]
    value = values.of(call)
    if value.size != 1 or not np.isfinite(value).all():
        return call
    result, argument = value.item(), values.of(first).flat[0]
    if function == "mod":
        turns = round((argument - result) / values.of(last).item())
        return joined("-", first, joined("*", number(turns), last))
    if function in ("min", "max"):
        return first if result == argument else last
    if function == "sign" or (function in ("sin", "cos") and result in (0, 1, -1) and abs(argument) > 1):
        return number(result)
    if function == "abs" and first.kind == "name" and argument > 0:
        return first
    if function == "sqrt" and first.kind == "^" and first.parts[1].text == "2":
        return first.parts[0] if (values.of(first.parts[0]) >= 0).all() else called("abs", first.parts[0])
    if (function == "atan2" and ZERO in call.parts) or (function in ("asin", "acos") and first in _UNITS):
        return parse(("0", "pi/2", "pi", "-pi/2")[round(2 * result / math.pi) % 4])
    return call


def grounds(condition: Node, values: AllValues, meaning: Callable[[str], Node | None]) -> list[Node]:
    """Return the comparisons that make a condition true, or false, each with the sign that really holds.

    `meaning` gives the condition that a truth stands for. One that has none is among the grounds itself.
    """
    if condition.kind == "not":
        return grounds(condition.parts[0], values, meaning)
    if condition.kind in ("and", "or"):
        truth = values.holds(condition)
        deciding = [part for part in condition.parts if values.holds(part) == truth]
        needed = deciding if truth == (condition.kind == "and") else deciding[:1]
        return [each for part in needed for each in grounds(part, values, meaning)]
    if condition.kind not in COMPARISONS:
        inner = meaning(condition.text) if condition.text in BY_SYMBOL else None
        return [condition] if inner is None else grounds(inner, values, meaning)
    if all(values.of(side).dtype == bool for side in condition.parts):
        return [each for side in condition.parts for each in grounds(side, values, meaning)]
    left, right = map(_without_allowance, condition.parts)
    if left.kind == "-" and right == ZERO:
        left, right = left.parts
    first, second = values.of(left).flat[0], values.of(right).flat[0]
    if math.isnan(first - second):
        return [condition]
    sign = "==" if math.isclose(first, second, rel_tol=1e-11) else "<" if first < second else ">"
    return [Node(sign, "", (left, right))]


def _without_allowance(node: Node) -> Node:
    if node.kind == "number" and float(node.text) < _ALLOWANCE:
        return ZERO
    return rebuilt(node, list(map(_without_allowance, node.parts)))
