"""An angle as a book finds it: from its sine, cosine or tangent, with the quadrant chosen in words."""

import math
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node, parse
from orbitcalc.physics import rounding
from orbitcalc.solver.algebra import called, joined, named, negated, number
from orbitcalc.solver.special_cases import AllValues, quantities_in

_INVERSES = {f"a{name}": name for name in ("sin", "cos", "tan", "sinh", "tanh")} | {"atan2": "tan"}
_SIGNS = {-1: "negative", 0: "zero", 1: "positive"}
_NOUNS = {"sin": "sine", "cos": "cosine", "tan": "tangent"}


class Ratio(NamedTuple):
    """An equation for a trigonometric ratio of an angle."""

    left: Node  # such as tan(E/2)
    right: Node
    inverse: str  # the function that the formula used, such as atan2
    multiple: float  # the angle divided by the ratio's argument: 2 for tan(E/2)


class Quadrant(NamedTuple):
    reason: str
    bounds: list[int]  # the degrees between which the angle lies; empty if it is on an axis


def as_ratio(symbol: str, formula: Node, values: AllValues) -> Ratio | None:
    """Rewrite a formula such as E = 2 atan(x) as tan(E/2) = x, or return None if it has no such form.

    The inverse function may be negated, multiplied by a constant, or shifted by a part of a turn.
    """
    if symbol not in BY_SYMBOL or BY_SYMBOL[symbol].vector:
        return None
    multiple = 1.0
    while formula.kind in ("+", "-", "*", "negate"):
        varying = [part for part in formula.parts if quantities_in(part)]
        if len(varying) != 1:
            return None
        if formula.kind == "*":
            multiple *= abs(values.of(next(part for part in formula.parts if part not in varying)).item())
        formula = varying[0]
    if formula.kind != "call" or formula.text not in _INVERSES:
        return None
    left = called(_INVERSES[formula.text], joined("/", named(symbol), number(multiple)))
    right = joined("/", *formula.parts) if formula.text == "atan2" else formula.parts[0]
    for signed in (right, negated(right)):
        if np.allclose(values.of(left), values.of(signed), rtol=1e-4, atol=1e-7):
            return Ratio(left, signed, formula.text, multiple)
    return None


def with_plain_tangents(node: Node, values: AllValues) -> Node:
    """Rewrite each atan2(y, x) whose x is negative as atan(y/x) ± π."""
    node = node._replace(parts=tuple(with_plain_tangents(part, values) for part in node.parts))
    if node.text != "atan2" or not values.of(node.parts[1]).flat[0] < 0:
        return node
    sign = "+" if values.of(node).flat[0] > 0 else "-"
    return joined(sign, called("atan", joined("/", *node.parts)), parse("pi"))


def quadrant(symbol: str, ratio: Ratio, values: AllValues, choice: str) -> Quadrant | None:
    """Return which of the angles with this ratio is meant, and why, or None if no other could be.

    `choice` is the name of this solution, such as "outbound", if there are two.
    """
    function, angle = ratio.left.text, values.of(named(symbol)).item()
    if function not in _NOUNS or (abs(values.of(ratio.left).item()) == 1 and function != "tan"):
        return None
    argument = angle / ratio.multiple
    if ratio.multiple == 1:
        other = {"sin": math.pi - angle, "cos": -angle, "tan": angle + math.pi}[function]
        if not BY_SYMBOL[symbol].allowed.admits(np.array(other)):
            return None
    elif function == "tan" or abs(argument) <= math.pi / 2:
        return None
    span = 180 if function == "cos" else 90
    low = math.floor(math.degrees(argument) / span) * span
    allowed = BY_SYMBOL[symbol].allowed
    ends = np.clip(np.array([low, low + span]) * ratio.multiple, *np.degrees([allowed.low, allowed.high]))
    bounds = [round(end) for end in ends]
    if ratio.inverse == "atan2":
        return _from_signs(argument, bounds)
    if choice:
        return Quadrant(f"The body is {choice}, so", bounds)
    return Quadrant(f"Two angles have this {_NOUNS[function]}; in this problem", bounds)


def _from_signs(angle: float, bounds: list[int]) -> Quadrant:
    """Return the quadrant as it follows from the signs of a tangent's numerator and denominator."""
    above = _SIGNS[int(np.sign(rounding.sin(np.array(angle))))]
    below = _SIGNS[int(np.sign(rounding.cos(np.array(angle))))]
    if above == below:
        return Quadrant(f"Numerator and denominator are both {above}, so", bounds)
    signs = f"The numerator is {above} and the denominator {below}"
    return Quadrant(f"{signs}.", []) if "zero" in (above, below) else Quadrant(f"{signs}, so", bounds)
