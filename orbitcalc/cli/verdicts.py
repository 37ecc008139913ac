"""The output of --hint-only: verdicts and hints, and nothing else about the solution.

Warnings and notes on the solution are held back too, since many of them quote a result.
"""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from orbitcalc.cli.request import Request
from orbitcalc.cli.status import FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.core.errors import OrbitError
from orbitcalc.output.delimited import escape
from orbitcalc.output.marking import check_record, write_checks
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import say
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

if TYPE_CHECKING:
    from orbitcalc.output.formula_problems import Answered


def mark_one(request: Request, solution: Solution) -> int:
    """Print the verdicts on a single problem, and return the exit status."""
    verdicts = _Verdicts(request)
    verdicts.add_solution(solution)
    # How a given was read says nothing of the answer.
    say("warning", *(text for given in solution.question.givens.values() for text in given.warnings))
    return verdicts.finish()


def mark_many(request: Request, batches: Iterable[Solved], noun: str, headers: Sequence[str]) -> int:
    """Print the verdicts on each row, and return the exit status. `noun` is what a row's place counts."""
    verdicts, any_failed = _Verdicts(request, noun, headers), False
    for solved in batches:
        for row, (place, outcome) in enumerate(zip(solved.batch.places, solved.each(), strict=True)):
            cells = [column[row] for column in solved.batch.cells]
            if isinstance(outcome, Solution):
                verdicts.add_solution(outcome, place, cells)
            else:
                verdicts.add_error(solved.errors[row], place, cells)
                any_failed = True
    status = verdicts.finish()
    return FAILED_ROWS if any_failed else status


def mark_in_symbols(request: Request, answers: "Sequence[Answered]") -> int:
    """Print the verdicts on problems in symbols, and return the exit status."""
    verdicts = _Verdicts(request, "problem" if len(answers) > 1 else "")
    for place, answer in enumerate(answers, 1):
        verdicts.add(answer.check_records(hint_only=True), place, ())
        if verdicts.is_text:
            answer.write_checks(request.format, sys.stdout, hint_only=True)
    return verdicts.finish()


def _print_row(cells: Sequence[str]) -> None:
    print(",".join(map(escape, cells)))


class _Verdicts:
    """Writes each problem's verdicts to stdout. There is a `noun` for a problem if there are several."""

    def __init__(self, request: Request, noun: str = "", headers: Sequence[str] = ()) -> None:
        self._request, self._noun, self._headers = request, noun, headers
        self._form = request.format or "table"
        self.is_text = self._form not in ("json", "jsonl", "csv")
        self._records: list[dict[str, Any]] = []
        self._all_right = True
        prepare_for(self._form, sys.stdout)
        if self._form == "csv":
            _print_row([*([noun] if noun else []), *headers, "check", "verdict", "hint"])

    def add_solution(self, solution: Solution, place: int = 1, cells: Sequence[str] = ()) -> None:
        request = self._request
        checks = request.checks(solution)
        self.add([check_record(solution, check, hint_only=True) for check in checks], place, cells)
        if self.is_text:
            write_checks(solution, checks, request.display.digits, request.format, sys.stdout, hint_only=True)

    def add(self, checks: list[dict[str, Any]], place: int, cells: Sequence[str]) -> None:
        """Write one problem's checks from their records, or in text only the heading that goes above them."""
        self._all_right &= all(check["correct"] for check in checks)
        if self._form == "csv":
            start = [*([str(place)] if self._noun else []), *cells]
            for check in checks:
                _print_row(
                    [*start, check["name"], "right" if check["correct"] else "wrong", check["hint"] or ""]
                )
        elif not self.is_text:
            self._add_record({"checks": checks}, cells)
        elif self._noun:
            print(f"\n{self._noun.capitalize()} {place}")

    def add_error(self, error: OrbitError, place: int, cells: Sequence[str]) -> None:
        say("error", f"{self._noun} {place}: {error}")
        if self._form == "csv":
            _print_row([str(place), *cells, "", "error", str(error)])
        elif not self.is_text:
            self._add_record(error.record(), cells)

    def _add_record(self, members: dict[str, Any], cells: Sequence[str]) -> None:
        record = {"command": self._request.command.name, **members}
        if self._headers:
            record["input"] = dict(zip(self._headers, cells, strict=True))
        if self._form == "jsonl":
            print(json.dumps(record))
        else:
            self._records.append(record)

    def finish(self) -> int:
        if self._form == "json":
            print(json.dumps(self._records if self._noun else self._records[0], indent=2))
        return SOLVED if self._all_right else WRONG_ANSWER
