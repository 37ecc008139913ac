"""Solving and showing a single problem."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TextIO

from orbitcalc.cli.request import Request
from orbitcalc.cli.status import SOLVED, WRONG_ANSWER
from orbitcalc.core.columns import InputColumns
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import console, displayable, say
from orbitcalc.reading.series import batches_of
from orbitcalc.solver.batch import Solved, solve_batch
from orbitcalc.solver.solution import Solution

if TYPE_CHECKING:
    from orbitcalc.homework.checking import Check


def calculate_one(request: Request) -> int:
    """Solve one problem, print it in the format that was asked for, and return the exit status."""
    batch = next(batches_of(request.flags, 1))
    request = request.for_batch(batch)
    solved = solve_batch(request.command, batch, request.settings)
    solution = solved.parts[0].outcome
    if not isinstance(solution, Solution):
        raise solution.at(0)
    request.require_asked(solution)
    if request.hint_only:
        from orbitcalc.cli.verdicts import mark_one

        return mark_one(request, solution)
    return show_one(request, solved, solution, request.checks(solution))


def show_one(request: Request, solved: Solved, solution: Solution, checks: "Sequence[Check]") -> int:
    """Print the one solution of a batch, with its checks, and return the exit status."""
    form = request.format or ("bare" if request.display.wanted else "table")
    prepare_for(form, sys.stdout)
    print_plot = None
    if request.draws:
        from orbitcalc.cli.drawing import draw

        print_plot = draw(request, [solution], [""])
    if form == "csv":
        from orbitcalc.output.delimited import CsvWriter

        CsvWriter(request.command, request.display, InputColumns(), complete=True).write(solved)
        print_homework(request, solution, checks, sys.stderr)
    else:
        _print_solution(request, form, solution, checks)
    if print_plot:
        print_plot(sys.stdout if form == "table" else sys.stderr)
    for notice in solution.notices:
        # One who asks for a result that follows need not hear of those that do not.
        if notice.suspect or notice.always or not request.targets:
            say("warning" if notice.suspect else "note", notice.message.text())
    return SOLVED if all(check.correct for check in checks) else WRONG_ANSWER


def _print_solution(request: Request, form: str, solution: Solution, checks: "Sequence[Check]") -> None:
    """Print a solution, with its working and checks, in any format but CSV."""
    if form in ("json", "jsonl"):
        import json

        record = full_record(request, solution, checks)
        print(json.dumps(record, indent=2 if form == "json" else None, allow_nan=False))
    elif form == "bare":
        from orbitcalc.output.records import bare_values

        line = bare_values(solution, request.display)
        print_working(request, solution, sys.stdout)
        sys.stdout.write(line)
        print_checks(request, solution, checks, sys.stderr)
    else:
        from orbitcalc.output.sheet import make_sheet

        sheet = make_sheet([solution], request.display)
        print_working(request, solution, sys.stdout)
        if form == "table":
            from orbitcalc.output.table import print_sheet

            print_sheet(console(), sheet)
        else:
            from orbitcalc.output.markup import MARKUPS, sheet_markup

            sys.stdout.write(sheet_markup(MARKUPS[form], sheet))
        if checks:
            print()
        print_checks(request, solution, checks, sys.stdout)


def full_record(request: Request, solution: Solution, checks: "Sequence[Check]") -> dict[str, Any]:
    """Return a solution's JSON record, with its working and its checks if they were asked for."""
    from orbitcalc.output.records import records, step_records

    (record,) = records(solution, request.display)
    if request.steps:
        record["steps"] = step_records(solution, request.targets, request.display)
    if checks:
        from orbitcalc.output.marking import check_record

        record["checks"] = [check_record(solution, check) for check in checks]
        measures = (measure for check in checks for measure in check.claim.measures)
        record["warnings"] += dict.fromkeys(text for measure in measures for text in measure.warnings)
    return record


def print_homework(request: Request, solution: Solution, checks: "Sequence[Check]", stream: TextIO) -> None:
    """Print the working and the checks, if they were asked for."""
    print_working(request, solution, stream)
    print_checks(request, solution, checks, stream)


def print_working(request: Request, solution: Solution, stream: TextIO) -> None:
    if not request.steps:
        return
    from orbitcalc.output.markup import MARKUPS, working_markup
    from orbitcalc.output.working import working_text, write_working

    markup = MARKUPS.get(request.format or "")
    working = write_working(solution, request.targets, request.display, latex=markup is not None)
    if markup:
        stream.write(working_markup(markup, working) + "\n")
    else:
        stream.write(working_text(working, lambda text: displayable(text, stream)) + "\n")


def print_checks(request: Request, solution: Solution, checks: "Sequence[Check]", stream: TextIO) -> None:
    if not checks:
        return
    from orbitcalc.output.marking import write_checks

    write_checks(solution, checks, request.display.digits, request.format, stream)
