"""A problem's formulas and values as the working prints them: in symbols, in SI, or in a unit that suits."""

import math
from collections.abc import Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, counterpart, plain_name
from orbitcalc.core.expression import Node
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.cells import VECTOR_NOISE, cell_texts
from orbitcalc.output.display import MOST_DIGITS, Display
from orbitcalc.output.line_breaks import PAGE
from orbitcalc.output.typeset import (
    ATOM,
    LOOSE_PRODUCT,
    PRODUCT,
    SUM,
    Fragment,
    Typesetter,
    latex_number,
    latex_unit,
    symbol_text,
    symbol_typesetter,
)
from orbitcalc.solver.solution import Solution

# A central force's potential and its derivatives.
POTENTIALS = {"V": kinds.ENERGY, "dV": kinds.FORCE, "ddV": kinds.STIFFNESS}
_WIDEST_PART = PAGE - 9  # what a line has beside its left side
_NEARLY_PARABOLIC = 0.01  # an eccentricity this near to 1 gets more digits, so that 1 − e keeps its own


class MathsWriter:
    """Writes the symbols, formulas and values of one problem, in plain text or in LaTeX."""

    def __init__(self, solution: Solution, names: Sequence[str], display: Display, latex: bool) -> None:
        self.solution, self.digits, self.latex = solution, display.digits, latex
        self.units = display.readable_units([solution], names)
        self._room = _WIDEST_PART if latex else math.inf
        self.symbols = symbol_typesetter(latex, self._room)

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

    def in_numbers(self, node: Node, unknown: str = "", in_degrees: bool = False) -> str:
        """Return a formula with each variable but `unknown` replaced by its value."""

        def leaf(symbol: str, in_angle: bool) -> Fragment:
            if symbol not in BY_SYMBOL or BY_SYMBOL[symbol].name == unknown:
                return Fragment(symbol_text(symbol, self.latex))
            return self.value(BY_SYMBOL[symbol].name, in_angle)

        def value_of_call(call: Node) -> Fragment | None:
            argument = BY_SYMBOL.get(call.parts[0].text) if call.parts[0].kind == "name" else None
            if argument is None or argument.name == unknown:
                return None
            if call.text in ("x", "y", "z"):
                component = self.solution.values[argument.name].flat["xyz".index(call.text)]
                return self.measure([component], self.solution.kind_of(argument.name).si)
            if (value := self.potential(call)) is not None:
                return self.measure([value], "" if self.solution.natural else POTENTIALS[call.text].si)
            return None

        typesetter = Typesetter(leaf, self.latex, numbers=True, room=self._room, value_of_call=value_of_call)
        return typesetter.fragment(node, in_degrees).text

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

    def value(self, name: str, in_angle: bool = False) -> Fragment:
        """Return a variable's value in SI, so that the arithmetic on the page is the arithmetic done."""
        kind, value = self.solution.kind_of(name), self.solution.values[name].reshape(-1)
        if not kind.numeric:
            return Fragment(self.readable(name), SUM - 1 if kind is kinds.DATE else ATOM)
        if in_angle and kind is kinds.ANGLE:
            return self.measure(np.degrees(value).tolist(), "deg")
        digits = self.digits
        if plain_name(name) == "eccentricity" and 0 < abs(1 - value[0]) < _NEARLY_PARABOLIC:
            digits = min(MOST_DIGITS, digits - int(np.log10(abs(1 - value[0]))))
        return self.measure(value.tolist(), kind.si, digits)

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
