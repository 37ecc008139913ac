"""Several problems, each shown as a single one would be: as JSON records, or side by side."""

import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from orbitcalc.cli.request import Request
from orbitcalc.cli.single import full_record
from orbitcalc.output.display import Display
from orbitcalc.output.records import records
from orbitcalc.output.sheet import Sheet, make_sheet
from orbitcalc.output.table import least_width, print_sheet
from orbitcalc.output.terminal import console
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

MOST_SIDE_BY_SIDE = 4


class JsonWriter:
    def __init__(self, request: Request, headers: Sequence[str], array: bool) -> None:
        self._request, self._headers, self._array = request, headers, array
        self._before = "[\n"
        self.all_right = True

    def write(self, solved: Solved) -> None:
        lines = [""] * solved.batch.size
        for rows, outcome in solved.parts:
            if isinstance(outcome, Solution):
                found = self._records(outcome)
            else:
                command = {"command": self._request.problem.command}
                found = ({**command, **solved.errors[row].record()} for row in rows.tolist())
            for row, record in zip(rows.tolist(), found, strict=True):
                if self._headers:
                    cells = (column[row] for column in solved.batch.cells)
                    record["input"] = dict(zip(self._headers, cells, strict=True))
                lines[row] = json.dumps(record, allow_nan=False)
        sys.stdout.write(self._before + ",\n".join(lines) if self._array else "\n".join(lines) + "\n")
        self._before = ",\n"

    def _records(self, solution: Solution) -> Iterator[dict[str, Any]]:
        if not (self._request.steps or self._request.claims):
            yield from records(solution, self._request.display)
            return
        for single in map(solution.row, range(solution.question.size)):
            checks = self._request.checks(single)
            self.all_right &= all(check.correct for check in checks)
            yield full_record(self._request, single, checks)

    def finish(self) -> None:
        if self._array:
            sys.stdout.write("\n]\n")


class SideBySide:
    def __init__(self, sheet: Sheet, headings: Sequence[str]) -> None:
        self._sheet, self._headings = sheet, headings

    @classmethod
    def if_they_fit(
        cls, solved: Solved, display: Display, headers: Sequence[str], label: int | None
    ) -> "SideBySide | None":
        if solved.batch.size > MOST_SIDE_BY_SIDE or solved.errors:
            return None
        sheet = make_sheet([each for each in solved.each() if isinstance(each, Solution)], display)
        numbers = [str(number + 1) for number in range(solved.batch.size)]
        headings = numbers if label is None else solved.batch.cells[label]
        if label is not None and all(name[:1] in "-.0123456789" for name in headings):
            headings = [f"{headers[label]} {name}" for name in headings]
        return cls(sheet, headings) if least_width(sheet) <= console().width else None

    def write(self, solved: Solved) -> None:
        print_sheet(console(), self._sheet, self._headings)
