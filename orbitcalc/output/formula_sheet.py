"""The table of an answer in symbols. It has the usual blocks, with a formula in each row."""

from dataclasses import replace

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.laws.notation import title_of
from orbitcalc.output.display import Display, DisplayUnit
from orbitcalc.output.formulas import Notation, component_texts, condition_text
from orbitcalc.output.sheet import Row, Section, Sheet, SheetBuilder
from orbitcalc.solver.solution import DEFAULT
from orbitcalc.symbolic.conditions import Condition
from orbitcalc.symbolic.expressions import names_of
from orbitcalc.symbolic.ratios import Ratios
from orbitcalc.symbolic.solution import SymbolicSolution


def make_formula_sheet(symbolic: SymbolicSolution, display: Display, notation: Notation) -> Sheet:
    return _FormulaSheetBuilder(symbolic, display, notation).sheet()


class _FormulaSheetBuilder(SheetBuilder):
    def __init__(self, symbolic: SymbolicSolution, display: Display, notation: Notation) -> None:
        self.symbolic, self.notation = symbolic, notation
        self.has_values = symbolic.in_numbers is not None
        solution = symbolic.in_numbers or replace(symbolic.sample, body=symbolic.named_body)
        super().__init__([solution], display)
        if not display.wanted:
            self.names = [name for name in self.names if QUANTITIES[name].kind is not kinds.SENTENCE]
        results = [name for name in self.names if name not in (*solution.given, *solution.assumed)]
        self.formulas = symbolic.formulas([*self.names, *solution.assumed])
        self.lacking = [name for name in results if name not in self.formulas]
        self.conditions_of = {
            name: self.formulas[name].conditions for name in results if name in self.formulas
        }
        self.conditions = list(dict.fromkeys(each for some in self.conditions_of.values() for each in some))
        self.shared = [
            each for each in self.conditions if all(each in some for some in self.conditions_of.values())
        ]
        if not display.wanted:
            self.assumed = [] if isinstance(symbolic, Ratios) else self._assumed_names()
            self.units = display.readable_units([solution], [*self.names, *self.assumed])

    def sheet(self) -> Sheet:
        if self.display.wanted:
            sections = [Section("Answer", [row for name in self.names for row in self._rows(name)], True)]
        else:
            sections = self._sections(left_out=set())
        remarks = [] if self.display.wanted else self._remarks({})
        if self.lacking:
            remarks.insert(
                0, f"No closed form was found for the {listed(map(title_of, self.lacking), 'or')}."
            )
        if any(
            QUANTITIES[name].kind.si == "rad"
            for name in (*self.names, *self.assumed)
            if name in self.formulas
        ):
            remarks.append("Angles in formulas are in radians.")
        return Sheet(
            self._title(),
            sections=sections,
            conditions=self._condition_lines(),
            remarks=remarks,
            tip=self._tip(),
        )

    def _title(self) -> str:
        return super()._title() + (", as multiples of the first" if isinstance(self.symbolic, Ratios) else "")

    def _assumed_names(self) -> list[str]:
        """Return the defaults that the results rest on, and the constants that their formulas have."""
        numeric = (
            self.formulas[name] for name in self.names if name in self.formulas and self.formulas[name].tree
        )
        letters = {letter for formula in numeric for letter in names_of(formula.expression)}
        constants = {self.symbolic.problem.stands_for.get(letter) for letter in letters}
        defaults = {name for name in self.assumed if self.first.assumed[name].startswith(DEFAULT)}
        return [name for name in QUANTITIES if name in self.first.assumed and name in constants | defaults]

    def _condition_lines(self) -> list[str]:
        lines = [f"These hold for {condition_text(each, self.notation)}." for each in self.shared]
        lines += [
            f"[{number}] For {condition_text(each, self.notation)}."
            for each, number in self._numbers().items()
        ]
        return lines

    def _numbers(self) -> dict[Condition, int]:
        """Return a number for each condition that only some of the results have."""
        own = (each for each in self.conditions if each not in self.shared)
        return {each: number for number, each in enumerate(own, 1)}

    def _assumed_rows(self, name: str) -> list[Row]:
        if self.has_values:
            return super()._assumed_rows(name)
        mark = (
            f"({DEFAULT})" if self.first.assumed[name].startswith(DEFAULT) else ""
        )  # a letter has no source
        return [row._replace(mark=mark) for row in self._rows(name)]

    def _rows(self, name: str, unit: DisplayUnit | None = None, note: str = "", label: str = "") -> list[Row]:
        rows, formula = super()._rows(name, unit, note, label), self.formulas.get(name)
        if formula is None:
            return rows if self.has_values else []
        if formula.tree:
            texts = component_texts(formula.tree, self.notation)
            texts = [f"${text}$" for text in texts] if self.notation == "latex" else texts
        else:
            texts = [""] if self.has_values else rows[0].cells
        numbers = self._numbers()
        marks = sorted(numbers[each] for each in self.conditions_of.get(name, ()) if each in numbers)
        rows = [row._replace(formula=text) for row, text in zip(rows, texts, strict=True)]
        rows[0] = rows[0]._replace(mark=str(marks) if marks else "")
        return rows if self.has_values else [row._replace(cells=[], unit="") for row in rows]
