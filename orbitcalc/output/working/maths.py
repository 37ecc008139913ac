"""A problem's quantities as the working prints them: by symbol, in SI, or in a unit that suits."""

import math
from collections.abc import Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.cells import VECTOR_NOISE, cell_texts
from orbitcalc.output.display import Display
from orbitcalc.output.line_breaks import PAGE
from orbitcalc.output.typeset import (
    ATOM,
    PRODUCT,
    SUM,
    Piece,
    Typesetter,
    latex_number,
    latex_unit,
    symbol_text,
)
from orbitcalc.solver.solution import Solution

# A central force's potential and its derivatives.
POTENTIALS = {"V": kinds.ENERGY, "dV": kinds.FORCE, "ddV": kinds.STIFFNESS}
_WIDEST_PART = PAGE - 9  # what a line has beside its left side


class Figures:
    def __init__(self, solution: Solution, names: Sequence[str], display: Display, latex: bool) -> None:
        self.solution, self.digits, self.latex = solution, display.digits, latex
        self.units = display.readable_units([solution], names)
        self._room = _WIDEST_PART if latex else math.inf
        self.symbols = Typesetter(lambda symbol, _: Piece(symbol_text(symbol, latex)), latex, room=self._room)

    def symbol(self, name: str) -> str:
        return symbol_text(QUANTITIES[name].symbol, self.latex)

    def title(self, name: str) -> str:
        title = title_of(name)
        if "eccentric anomaly" in title and self.solution.values.get("hyperbolic", [False])[0]:
            return title.replace("eccentric", "hyperbolic")
        return title

    def in_symbols(self, node: Node) -> str:
        return self.symbols.piece(node).text

    def in_numbers(self, node: Node, unknown: str = "", in_degrees: bool = False) -> str:
        def leaf(symbol: str, in_angle: bool) -> Piece:
            if symbol not in BY_SYMBOL or BY_SYMBOL[symbol].name == unknown:
                return Piece(symbol_text(symbol, self.latex))
            return self.value(BY_SYMBOL[symbol].name, in_angle)

        def valued(call: Node) -> Piece | None:
            argument = BY_SYMBOL.get(call.parts[0].text) if call.parts[0].kind == "name" else None
            if argument is None or argument.name == unknown:
                return None
            if call.text in ("x", "y", "z"):
                part = self.solution.values[argument.name].flat["xyz".index(call.text)]
                return self.measure([part], self.solution.kind_of(argument.name).si)
            if (value := self.potential(call)) is not None:
                return self.measure([value], "" if self.solution.natural else POTENTIALS[call.text].si)
            return None

        return Typesetter(leaf, self.latex, True, self._room, valued).piece(node, in_degrees).text

    def potential(self, call: Node) -> float | None:
        """The value of such a call as dV(r_c)."""
        well = self.solution.extras.get("well")
        if call.text not in POTENTIALS or well is None or call.parts[0].text not in BY_SYMBOL:
            return None
        radius = self.solution.values[BY_SYMBOL[call.parts[0].text].name]
        return float(well.potential(radius)[list(POTENTIALS).index(call.text)].flat[0])

    def measure(self, values: Sequence[float], unit: str = "", digits: int = 0) -> Piece:
        noise = VECTOR_NOISE * max(map(abs, values))
        return self._with_unit(
            [number_text(x * (abs(x) > noise), digits or self.digits) for x in values], unit
        )

    def _with_unit(self, numbers: Sequence[str], unit: str) -> Piece:
        text = ", ".join(f"{{{latex_number(x)}}}" if self.latex and "e" in x else x for x in numbers)
        if self.latex:
            text = text.replace("±", r"\pm")
        grouped = len(numbers) > 1 or "±" in numbers[0]
        if grouped:
            text = self.symbols.bracketed(text)
        if self.latex:
            text += latex_unit(unit_text(unit))
        else:
            text += "°" if unit == "deg" else f" {unit_text(unit)}".rstrip()
        if numbers[0].startswith("-") and not grouped:
            return Piece(text, SUM)
        if not unit and (grouped or not (self.latex and "e" in numbers[0])):
            return Piece(text, ATOM)
        # A number with a unit is bracketed wherever it is a factor, so that no unit can be misread.
        return Piece(text, PRODUCT + 1 if unit == "deg" or grouped else SUM + 0.5)

    def value(self, name: str, in_angle: bool = False) -> Piece:
        """In SI, so that the arithmetic on the page is the arithmetic done."""
        kind, value = self.solution.kind_of(name), self.solution.values[name].reshape(-1)
        if not kind.numeric:
            return Piece(self.readable(name), SUM - 1 if kind is kinds.DATE else ATOM)
        if in_angle and kind is kinds.ANGLE:
            return self.measure(np.degrees(value).tolist(), "deg")
        digits = self.digits
        if name.endswith("eccentricity") and 0 < abs(1 - value[0]) < 0.01:  # keep the digits of 1 − e
            digits = min(17, digits - int(np.log10(abs(1 - value[0]))))
        return self.measure(value.tolist(), kind.si, digits)

    def readable(self, name: str) -> str:
        texts = cell_texts(self.solution, name, self.units[name], self.digits)
        if not QUANTITIES[name].kind.numeric:
            return self.symbols.words(texts[0])
        return self._with_unit(texts, self.units[name].unit).text

    def forms(self, name: str, in_degrees: bool = False) -> list[str]:
        """In SI, and then in the unit that suits, if that says more."""
        exact, readable = self.value(name, in_degrees).text, self.readable(name)
        if QUANTITIES[name].kind.numeric and not self.solution.values[name].any():
            return [readable]
        return list(dict.fromkeys([exact, readable]))
