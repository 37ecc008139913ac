"""Several problems, each shown as a single one would be: as JSON records, or side by side."""

import json
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from orbitcalc.cli.request import Request
from orbitcalc.cli.single import full_record
from orbitcalc.output.json_lines import input_member, open_records
from orbitcalc.output.sheet import Sheet, make_sheet
from orbitcalc.output.table import least_width, print_sheet
from orbitcalc.output.terminal import console
from orbitcalc.output.text_columns import Piece, row_blocks
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.ratios import as_ratios
from orbitcalc.solver.solution import RowGroup, Solution

MOST_SIDE_BY_SIDE = 4


class JsonWriter:
    """Writes a record for each problem, as one JSON array or as JSON lines."""

    def __init__(self, request: Request, headers: Sequence[str], array: bool) -> None:
        self._request, self._headers, self._array = request, headers, array
        self._before = "[\n"  # what precedes the array's next record
        self.all_right = True  # no check has failed so far

    def write(self, solved: Solved) -> None:
        size, parts = solved.batch.size, solved.parts
        if len(parts) == 1:
            records = self._open_records(parts[0], solved)
        else:
            lines = np.empty(size, object)
            for part in parts:
                text = "".join(row_blocks([*self._open_records(part, solved), "\n"], len(part.rows)))
                lines[part.rows] = text.split("\n")[:-1]
            records = [lines.tolist()]
        records += [*input_member(self._headers, solved.batch.cells), "}"]
        if self._array:
            before = [self._before, *[",\n"] * (size - 1)]
            sys.stdout.writelines(row_blocks([before, *records], size))
            self._before = ",\n"
        else:
            sys.stdout.writelines(row_blocks([*records, "\n"], size))

    def _open_records(self, part: RowGroup, solved: Solved) -> list[Piece]:
        """Return some rows' records without their closing braces, so that the input can follow."""
        if not isinstance(part.outcome, Solution):
            command = {"command": self._request.command.name}
            found = ({**command, **solved.errors[row].record()} for row in part.rows.tolist())
        elif self._request.steps or self._request.claims:
            found = (self._with_homework(part.outcome.row(row)) for row in range(len(part.rows)))
        else:
            return open_records(part.outcome, self._request.display)
        return [[json.dumps(record, allow_nan=False).removesuffix("}") for record in found]]

    def _with_homework(self, single: Solution) -> dict[str, Any]:
        checks = self._request.checks(single)
        self.all_right &= all(check.correct for check in checks)
        return full_record(self._request, single, checks)

    def finish(self) -> None:
        if self._array:
            sys.stdout.write("\n]\n")


class SideBySide:
    """Writes a few problems as one table, with a column for each."""

    def __init__(self, sheet: Sheet, headings: Sequence[str]) -> None:
        self._sheet, self._headings = sheet, headings

    @classmethod
    def if_it_fits(
        cls, solved: Solved, request: Request, headers: Sequence[str], label: int | None
    ) -> "SideBySide | None":
        """Return a writer if the problems are few, all solved, and narrow enough for the terminal."""
        if solved.batch.size > (2 if request.ratio else MOST_SIDE_BY_SIDE) or solved.errors:
            return None
        display, shared, needs_ratio = request.display, request.shared_givens, request.ratio
        solutions = [each for each in solved.each() if isinstance(each, Solution)]
        sheets = [make_sheet(solutions, display)]
        if len(solutions) == 2:
            sheets.insert(0, make_sheet(solutions, display, as_ratios(solutions[1], solutions[0], shared)))
        headings: Sequence[str] = ()
        if label is not None:
            headings = solved.batch.cells[label]
            if all(name[:1] in "-.0123456789" for name in headings):  # a bare number says too little
                headings = [f"{headers[label]} {name}" for name in headings]
        fitting = (
            sheet for sheet in sheets[: 1 if needs_ratio else 2] if least_width(sheet) <= console().width
        )
        return next((cls(sheet, headings) for sheet in fitting), None)

    def write(self, solved: Solved) -> None:
        print_sheet(console(), self._sheet, self._headings)
