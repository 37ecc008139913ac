"""A solved problem in symbols with what was asked of it, as the command line and worksheets both show it."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TextIO

from orbitcalc.output.display import Display
from orbitcalc.output.formula_records import formula_record
from orbitcalc.output.formulas import Notation
from orbitcalc.output.records import Record
from orbitcalc.solver.solution import Notice
from orbitcalc.symbolic.solution import SymbolicSolution

if TYPE_CHECKING:
    from orbitcalc.homework.claims import Claim
    from orbitcalc.homework.formula_checks import FormulaCheck
    from orbitcalc.output.written import Working


class Answered(NamedTuple):
    symbolic: SymbolicSolution
    display: Display
    targets: Sequence[str]  # the results that are asked for or checked
    steps: bool
    checks: "list[FormulaCheck]"

    def record(self) -> Record:
        """Return the JSON record, with the derivation and the checks if they were asked for."""
        record = formula_record(self.symbolic, self.display)
        if self.steps:
            from orbitcalc.output.working.derivation import derivation_records

            record["steps"] = derivation_records(self.symbolic, self.targets)
        if self.checks:
            record["checks"] = self.check_records()
        return record

    def check_records(self, hint_only: bool = False) -> list[Record]:
        from orbitcalc.output.formula_marking import formula_check_record

        return [formula_check_record(check, hint_only) for check in self.checks]

    def working(self, notation: Notation) -> "Working":
        from orbitcalc.output.working.derivation import write_derivation

        return write_derivation(self.symbolic, self.targets, notation, self.display)

    def write_checks(self, form: str | None, stream: TextIO, hint_only: bool = False) -> None:
        if self.checks:
            from orbitcalc.output.formula_marking import write_formula_checks

            write_formula_checks(self.checks, form, stream, hint_only)

    def notices(self, quiet: bool = False) -> Iterator[Notice]:
        """Yield the notices. One who asks for a result that follows need not hear of those that do not."""
        with_notes = not (self.targets or quiet)
        return (each for each in self.symbolic.notices if each.suspect or each.always or with_notes)


def checked(symbolic: SymbolicSolution, claims: "Sequence[Claim]") -> "list[FormulaCheck]":
    if not claims:
        return []
    from orbitcalc.homework.formula_checks import check_formula

    return [check_formula(symbolic, claim) for claim in claims]
