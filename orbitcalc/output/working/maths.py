"""A problem's formulas and values as the working prints them: in symbols, in SI, or in a unit that suits."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Self

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, counterpart, plain_name
from orbitcalc.core.expression import CONSTANT_NAMES, Node
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.cells import VECTOR_NOISE, cell_texts
from orbitcalc.output.display import MOST_DIGITS, Display, DisplayUnit
from orbitcalc.output.line_breaks import PAGE
from orbitcalc.output.typeset import (
    ATOM,
    LOOSE_PRODUCT,
    PRODUCT,
    SUM,
    TAKE_ANGLES,
    Fragment,
    Typesetter,
    latex_number,
    latex_unit,
    symbol_text,
    symbol_typesetter,
)
from orbitcalc.solver.algebra import number, symbols_of
from orbitcalc.solver.evaluation import can_evaluate, compiled
from orbitcalc.solver.solution import Solution

# A central force's potential and its derivatives.
POTENTIALS = {"V": kinds.ENERGY, "dV": kinds.FORCE, "ddV": kinds.STIFFNESS}
_WIDEST_PART = PAGE - 9  # what a line has beside its left side
_NEARLY_PARABOLIC = 0.01  # an eccentricity this near to 1 gets more digits, so that 1 − e keeps its own
_MOST_GUARD_DIGITS = 8
_ALL_DIGITS = 15


class MathsWriter:
    """Writes the symbols, formulas and values of one problem, in plain text or in LaTeX."""

    def __init__(self, solution: Solution, names: Sequence[str], display: Display, latex: bool) -> None:
        self.solution, self.digits, self.latex = solution, display.digits, latex
        self.units = display.readable_units([solution], names)
        self._room = _WIDEST_PART if latex else math.inf
        self.symbols = symbol_typesetter(latex, self._room)
        self._system: Mapping[kinds.Kind, DisplayUnit] = {}  # the units to work in, where they are not SI
        self._bare = False
        self._constants: Mapping[str, float] = {}

    def working_in(
        self,
        system: Mapping[kinds.Kind, DisplayUnit],
        bare: bool = False,
        constants: Mapping[str, float] = {},
    ) -> Self:
        """Return a writer that works in other units than SI.

        If it is `bare`, a formula's numbers go without their units. `constants` are the user's, by symbol.
        """
        other = copy(self)
        other._system, other._bare, other._constants = system, bare, constants
        return other

    def symbol(self, name: str) -> str:
        return symbol_text(QUANTITIES[name].symbol, self.latex)

    def title(self, name: str) -> str:
        if plain_name(name) == "eccentric_anomaly" and self._is_on_hyperbola(name):
            return title_of(name).replace("eccentric", "hyperbolic")
        return title_of(name)

    def _is_on_hyperbola(self, name: str) -> bool:
        # A point whose role has no orbit of its own is on the plain orbit.
        values = self.solution.values
        hyperbolic = values.get(counterpart(name, "hyperbolic"), values.get("hyperbolic", [False]))
        return bool(hyperbolic[0])

    def in_symbols(self, node: Node) -> str:
        return self.symbols.fragment(node).text

    def in_numbers(self, node: Node, unknown: str = "", in_degrees: bool = False, digits: int = 0) -> str:
        """Return a formula with each variable but `unknown` replaced by its value."""

        def leaf(symbol: str, in_angle: bool) -> Fragment:
            if symbol in self._constants:
                return self.measure([self._constants[symbol]], "", digits)
            if symbol not in BY_SYMBOL or BY_SYMBOL[symbol].name == unknown:
                return Fragment(symbol_text(symbol, self.latex))
            return self.value(BY_SYMBOL[symbol].name, in_angle, digits, self._bare)

        def value_of_call(call: Node) -> Fragment | None:
            if _needs_radians(call):
                return typesetter.call(call, in_angle=False)
            argument = BY_SYMBOL.get(call.parts[0].text) if call.parts[0].kind == "name" else None
            if argument is None or argument.name == unknown:
                return None
            if call.text in ("x", "y", "z"):
                component = self.solution.values[argument.name].flat["xyz".index(call.text)]
                return self.measure([component], self.solution.kind_of(argument.name).si, digits)
            if (value := self.potential(call)) is not None:
                return self.measure(
                    [value], "" if self.solution.natural else POTENTIALS[call.text].si, digits
                )
            return None

        typesetter = Typesetter(leaf, self.latex, numbers=True, room=self._room, value_of_call=value_of_call)
        return typesetter.fragment(node, in_degrees).text

    def digits_for(self, node: Node, in_degrees: bool = False) -> int:
        """Return the digits that a formula's numbers need, to give its result to one in its last digit.

        A difference of close numbers needs more than the result has.
        """

        def result(digits: int) -> list[float]:
            return list(map(float, np.ravel(compiled(self._rounded(node, digits, in_degrees))({}))))

        if any(part.text in ("integral", "along", "infinity") for part in node.walk()):
            return self.digits
        if not can_evaluate(self._rounded(node, self.digits, in_degrees)):
            return self.digits
        exact = result(_ALL_DIGITS)
        noise = VECTOR_NOISE * max(map(abs, exact))
        for digits in range(self.digits, min(self.digits + _MOST_GUARD_DIGITS, _ALL_DIGITS) + 1):
            pairs = zip(result(digits), exact, strict=True)
            if all(abs(found - x) <= last_place(x, self.digits) for found, x in pairs if abs(x) > noise):
                return digits
        return self.digits

    def _rounded(self, node: Node, digits: int, in_angle: bool) -> Node:
        """Return a formula with the numbers that are printed in place of its variables."""
        if node.kind == "call" and (value := self.potential(node)) is not None:
            return number(float(number_text(value, digits)))
        if node.kind != "name" or node.text in CONSTANT_NAMES:
            in_angle = (in_angle or node.text in TAKE_ANGLES) and not _needs_radians(node)
            return node._replace(parts=tuple(self._rounded(part, digits, in_angle) for part in node.parts))
        if node.text in self._constants:
            return number(float(number_text(self._constants[node.text], digits)))
        name = BY_SYMBOL[node.text].name
        unit = self._unit_of(name, in_angle)
        scale = unit.scale if QUANTITIES[name].kind.si == "rad" else 1  # a sine takes radians
        sizes = self.solution.values[name].reshape(-1) / unit.scale
        if not QUANTITIES[name].kind.numeric:
            digits = _ALL_DIGITS
        parts = tuple(number(float(number_text(size, digits)) * scale) for size in sizes)
        return Node("call", "vector", parts) if len(parts) > 1 else parts[0]

    def _unit_of(self, name: str, in_angle: bool) -> DisplayUnit:
        kind = self.solution.kind_of(name)
        if in_angle and kind is kinds.ANGLE:
            return DisplayUnit("deg", math.pi / 180)
        return self._system.get(kind, DisplayUnit(kind.si, 1.0))

    def potential(self, call: Node) -> float | None:
        """Return the value of a call such as dV(r_c), or None if it is not a call of the user's potential."""
        well = self.solution.extras.get("well")
        if call.text not in POTENTIALS or well is None or call.parts[0].text not in BY_SYMBOL:
            return None
        radius = self.solution.values[BY_SYMBOL[call.parts[0].text].name]
        return float(well.potential(radius)[list(POTENTIALS).index(call.text)].flat[0])

    def measure(self, values: Sequence[float], unit: str = "", digits: int = 0) -> Fragment:
        """Return a number, or a vector's components, rounded and followed by a unit."""
        noise = VECTOR_NOISE * max(map(abs, values))
        numbers = [number_text(x if abs(x) > noise else 0.0, digits or self.digits) for x in values]
        return self._with_unit(numbers, unit)

    def _with_unit(self, numbers: Sequence[str], unit: str) -> Fragment:
        is_bracketed = len(numbers) > 1 or "±" in numbers[0]
        if self.latex:
            text = ", ".join(f"{{{latex_number(x)}}}" if "e" in x else x for x in numbers).replace(
                "±", r"\pm"
            )
            unit_suffix = latex_unit(unit_text(unit))
        else:
            text = ", ".join(numbers)
            unit_suffix = "°" if unit == "deg" else f" {unit_text(unit)}".rstrip()
        if is_bracketed:
            return Fragment(self.symbols.bracketed(text) + unit_suffix, PRODUCT + 1 if unit else ATOM)
        return Fragment(text + unit_suffix, self._binding(numbers[0], unit))

    def _binding(self, number: str, unit: str) -> float:
        if number.startswith("-"):
            return SUM
        if unit == "deg":
            return PRODUCT + 1
        # A number with a unit is bracketed wherever it is a factor, so that no unit can be misread.
        if unit or (self.latex and "e" in number):
            return LOOSE_PRODUCT
        return ATOM

    def value(self, name: str, in_angle: bool = False, digits: int = 0, bare: bool = False) -> Fragment:
        """Return a variable's value in SI, so that the arithmetic on the page is the arithmetic done."""
        kind, value = self.solution.kind_of(name), self.solution.values[name].reshape(-1)
        if not kind.numeric:
            return Fragment(self.readable(name), SUM - 1 if kind is kinds.DATE else ATOM)
        digits, unit = digits or self.digits, self._unit_of(name, in_angle)
        if plain_name(name) == "eccentricity" and 0 < abs(1 - value[0]) < _NEARLY_PARABOLIC:
            digits = min(MOST_DIGITS, max(digits, self.digits - int(np.log10(abs(1 - value[0])))))
        return self.measure((value / unit.scale).tolist(), "" if bare else unit.unit, digits)

    def readable(self, name: str) -> str:
        """Return a variable's value in the unit that suits it, with its uncertainty."""
        texts = cell_texts(self.solution, name, self.units[name], self.digits)
        if not QUANTITIES[name].kind.numeric:
            return self.symbols.words(texts[0])
        return self._with_unit(texts, self.units[name].unit).text

    def forms(self, name: str, in_degrees: bool = False) -> list[str]:
        """Return a variable's value in SI, and again in the unit that suits it if that reads differently."""
        exact, readable = self.value(name, in_degrees).text, self.readable(name)
        if QUANTITIES[name].kind.numeric and not self.solution.values[name].any():
            return [readable]
        return list(dict.fromkeys([exact, readable]))


def _needs_radians(call: Node) -> bool:
    """Return whether a sine's argument adds an angle to a ratio, such as that of an arc to a radius."""
    if call.kind != "call" or call.text not in TAKE_ANGLES or call.parts[0].kind not in ("+", "-"):
        return False
    quantities = (BY_SYMBOL[each] for each in symbols_of(call) if each in BY_SYMBOL)
    return any(quantity.kind is not kinds.ANGLE for quantity in quantities)


def last_place(value: float, digits: int) -> float:
    """Return what one in the last digit is worth, in a number that is rounded to so many."""
    return (
        10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits) if value and math.isfinite(value) else 0.0
    )
