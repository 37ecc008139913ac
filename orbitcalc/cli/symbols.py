"""Solving and showing a problem in symbols. Repeated flags pose several, which are shown in turn."""

import csv
import json
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO

from orbitcalc.cli.request import Request, TypedGiven
from orbitcalc.cli.status import SOLVED, WRONG_ANSWER
from orbitcalc.core.errors import InputError, OrbitError, listed
from orbitcalc.core.question import Given
from orbitcalc.output.formula_records import asked_formulas, csv_cells, formula_record, plain_texts
from orbitcalc.output.formulas import condition_text, notation_for
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import console, displayable, say
from orbitcalc.output.typed import Typed
from orbitcalc.symbolic.givens import read_given
from orbitcalc.symbolic.solution import SymbolicSolution
from orbitcalc.symbolic.solve import solve_in_symbols

if TYPE_CHECKING:
    from orbitcalc.homework.formula_checks import FormulaCheck


class Answered(NamedTuple):
    """One problem, with the request as it is for that problem."""

    request: Request
    symbolic: SymbolicSolution
    checks: "list[FormulaCheck]"


def calculate_in_symbols(request: Request) -> int:
    """Solve each problem, print it in the format that was asked for, and return the exit status."""
    answers = solve_each(request)
    form = request.format or ("bare" if request.display.wanted else "table")
    prepare_for(form, sys.stdout)
    if form in ("json", "jsonl"):
        records = list(map(full_record, answers))
        for document in records if form == "jsonl" or len(records) == 1 else [records]:
            print(json.dumps(document, indent=2 if form == "json" else None, allow_nan=False))
    elif form == "csv":
        _print_csv(answers)
    for number, answer in enumerate(answers):
        if form in ("bare", "csv"):
            print_working(answer, sys.stdout if form == "bare" else sys.stderr)
            if form == "bare":
                _print_bare(answer)
            print_checks(answer, sys.stderr)
        elif form not in ("json", "jsonl"):
            print(end="\n" if number else "")
            print_working(answer, sys.stdout)
            _print_sheet(answer, form)
            print(end="\n" if answer.checks else "")
            print_checks(answer, sys.stdout)
        _print_notices(answer)
    return SOLVED if all(check.correct for answer in answers for check in answer.checks) else WRONG_ANSWER


def solve_each(request: Request) -> list[Answered]:
    if not request.format and (units := [name for name, unit in request.display.wanted if unit]):
        raise InputError(f"--get {units[0]}: a formula holds in any consistent units. Leave the unit out.")
    return [_solve(request, typed) for typed in _each_problem(request.givens)]


def _each_problem(givens: Sequence[TypedGiven]) -> list[list[tuple[str, str, str]]]:
    """Return each problem's names, texts and labels. Lists pair up, and a single value goes with all."""
    several = [given for given in givens if len(given.texts) > 1]
    if len(counts := {len(given.texts) for given in several}) > 1:
        sizes = listed(f"{given.label} has {len(given.texts)}" for given in several)
        raise InputError(f"lists pair up, so they need the same number of values, but {sizes}.")
    return [
        [(name, texts[index % len(texts)], label) for name, texts, label in givens]
        for index in range(max(counts, default=1))
    ]


def _solve(request: Request, typed: Sequence[tuple[str, str, str]]) -> Answered:
    givens = [read_given(name, text, label, request.style) for name, text, label in typed]
    symbolic = solve_in_symbols(request.command, givens, request.settings)
    if request.knowing_mass:
        request = request.for_solutions([symbolic.sample])
        symbolic = solve_in_symbols(request.command, givens, request.settings)
    for name in dict.fromkeys(name for name, _ in request.display.wanted):
        try:
            symbolic.formula(name)
        except OrbitError as error:
            raise type(error)(f"--get: {error}") from None
    if not request.targets:
        symbolic.require_answer()
    # The table echoes the words, and the numbers too where it shows values.
    echoed = tuple(
        Typed(text, given)
        for (_, text, _), given in zip(typed, givens, strict=True)
        if isinstance(given, Given) and (symbolic.in_numbers or given.value is None)
    )
    request = request._replace(display=request.display._replace(typed=echoed))
    return Answered(request, symbolic, _checks(request, symbolic))


def _checks(request: Request, symbolic: SymbolicSolution) -> "list[FormulaCheck]":
    if not request.claims:
        return []
    from orbitcalc.homework.formula_checks import check_formula

    return [check_formula(symbolic, claim) for claim in request.claims]


def full_record(answer: Answered) -> dict[str, Any]:
    """Return a problem's JSON record, with its derivation and its checks if they were asked for."""
    request, symbolic, checks = answer
    record = formula_record(symbolic, request.display)
    if request.steps:
        from orbitcalc.output.working.derivation import derivation_records

        record["steps"] = derivation_records(symbolic, request.targets)
    if checks:
        from orbitcalc.output.formula_marking import formula_check_record

        record["checks"] = list(map(formula_check_record, checks))
    return record


def print_working(answer: Answered, stream: TextIO) -> None:
    if not answer.request.steps:
        return
    from orbitcalc.output.markup import MARKUPS, working_markup
    from orbitcalc.output.working import working_text
    from orbitcalc.output.working.derivation import write_derivation

    markup = MARKUPS.get(answer.request.format or "")
    notation = "latex" if markup else notation_for(stream)
    working = write_derivation(answer.symbolic, answer.request.targets, notation, answer.request.display)
    if markup:
        stream.write(working_markup(markup, working) + "\n")
    else:
        stream.write(working_text(working, lambda text: displayable(text, stream)) + "\n")


def print_checks(answer: Answered, stream: TextIO) -> None:
    if answer.checks:
        from orbitcalc.output.formula_marking import write_formula_checks

        write_formula_checks(answer.checks, answer.request.format, stream)


def _print_csv(answers: Sequence[Answered]) -> None:
    rows = [csv_cells(asked_formulas(each.symbolic, each.request.display)) for each in answers]
    results = dict.fromkeys(name for row in rows for name in row if name != "conditions")
    writer = csv.DictWriter(sys.stdout, [*results, "conditions"], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


def _print_bare(answer: Answered) -> None:
    formulas = [answer.symbolic.formula(name) for name, _ in answer.request.display.wanted]
    print("\t".join(text for formula in formulas for text in plain_texts(formula)))
    for condition in dict.fromkeys(each for formula in formulas for each in formula.conditions):
        say("note", f"this holds for {condition_text(condition, notation_for(sys.stderr))}.")


def _print_sheet(answer: Answered, form: str) -> None:
    from orbitcalc.output.formula_sheet import make_formula_sheet

    notation = notation_for(sys.stdout) if form == "table" else "latex"
    sheet = make_formula_sheet(answer.symbolic, answer.request.display, notation)
    if form == "table":
        from orbitcalc.output.table import print_sheet

        print_sheet(console(), sheet)
    else:
        from orbitcalc.output.markup import MARKUPS, sheet_markup

        sys.stdout.write(sheet_markup(MARKUPS[form], sheet))


def _print_notices(answer: Answered) -> None:
    for notice in answer.symbolic.notices:
        # One who asks for a result that follows need not hear of those that do not.
        if notice.suspect or notice.always or not answer.request.targets:
            say("warning" if notice.suspect else "note", notice.message.text())
