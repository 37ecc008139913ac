"""Solving and showing a problem in symbols. Repeated flags pose several, which are shown in turn."""

import csv
import json
import math
import sys
from collections.abc import Callable, Sequence
from itertools import product
from typing import TextIO

from orbitcalc.cli.request import NOTHING_TO_COMPARE, Request, TypedGiven
from orbitcalc.cli.status import SOLVED, WRONG_ANSWER
from orbitcalc.core.errors import InputError, OrbitError, listed
from orbitcalc.core.question import Given
from orbitcalc.output.formula_problems import Answered, checked
from orbitcalc.output.formula_records import asked_formulas, csv_cells, plain_texts
from orbitcalc.output.formulas import condition_text, notation_for
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import console, displayable, say
from orbitcalc.output.typed import Typed
from orbitcalc.reading.text import Style
from orbitcalc.symbolic.combining import share_letters
from orbitcalc.symbolic.givens import InLetters, read_given
from orbitcalc.symbolic.ratios import Ratios
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solve import solve_in_symbols

MOST_PROBLEMS = 100
ReadGiven = Callable[[str, str, str, Style], InLetters | Given]  # from a name, a text and a label


def calculate_in_symbols(request: Request) -> int:
    """Solve each problem, print it in the format that was asked for, and return the exit status."""
    answers = solve_each(request)
    if request.hint_only:
        from orbitcalc.cli.verdicts import mark_in_symbols

        return mark_in_symbols(request, answers)
    form = request.format or ("bare" if request.display.wanted else "table")
    prepare_for(form, sys.stdout)
    if form in ("json", "jsonl"):
        records = [answer.record() for answer in answers]
        for document in records if form == "jsonl" or len(records) == 1 else [records]:
            print(json.dumps(document, indent=2 if form == "json" else None, allow_nan=False))
    elif form == "csv":
        _print_csv(answers)
    for number, answer in enumerate(answers):
        if form in ("bare", "csv"):
            _print_working(answer, form, sys.stdout if form == "bare" else sys.stderr)
            if form == "bare":
                _print_bare(answer)
            answer.write_checks(request.format, sys.stderr)
        elif form not in ("json", "jsonl"):
            print(end="\n" if number else "")
            _print_working(answer, form, sys.stdout)
            _print_sheet(answer, form)
            print(end="\n" if answer.checks else "")
            answer.write_checks(request.format, sys.stdout)
        _print_notices(answer)
    return SOLVED if all(check.correct for answer in answers for check in answer.checks) else WRONG_ANSWER


def solve_each(
    request: Request, read: ReadGiven = read_given, letters: SharedLetters | None = None
) -> list[Answered]:
    """Solve each problem. A worksheet has its own way to `read`, and `letters` that the problems join."""
    if not request.format and (units := [name for name, unit in request.display.wanted if unit]):
        raise InputError(f"--get {units[0]}: a formula holds in any consistent units. Leave the unit out.")
    problems = _each_problem(request.givens, request.grid)
    if not request.ratio:
        return [_solve(request, typed, read, letters) for typed in problems]
    if len(problems) < 2:
        raise InputError(NOTHING_TO_COMPARE)
    letters = letters or SharedLetters()
    first, *later = (_solve(request, typed, read, letters) for typed in problems)
    answers = [each._replace(symbolic=Ratios(each.symbolic, first.symbolic, letters)) for each in later]
    for answer in answers:
        for name, _ in answer.display.wanted:
            answer.symbolic.formula(name)  # so that an error comes before any output
    return [each._replace(display=each.display._replace(typed=())) for each in answers]


def _each_problem(givens: Sequence[TypedGiven], grid: bool) -> list[Sequence[tuple[str, str, str]]]:
    """Return each problem's names, texts and labels. Outside a grid, lists pair up."""
    choices = [[(name, text, label) for text in texts] for name, texts, label in givens]
    counts = [len(each) for each in choices if len(each) > 1]
    if (math.prod(counts) if grid else max(counts, default=1)) > MOST_PROBLEMS:
        raise InputError(f"--symbols solves at most {MOST_PROBLEMS} problems at a time. Give fewer values.")
    if grid:
        return list(product(*choices))
    if len(set(counts)) > 1:
        sizes = listed(f"{given.label} has {len(given.texts)}" for given in givens if len(given.texts) > 1)
        raise InputError(f"lists pair up, so they need the same number of values, but {sizes}.")
    return [[each[index % len(each)] for each in choices] for index in range(max(counts, default=1))]


def _solve(
    request: Request, typed: Sequence[tuple[str, str, str]], read: ReadGiven, letters: SharedLetters | None
) -> Answered:
    givens = [read(name, text, label, request.style) for name, text, label in typed]
    symbolic = solve_in_symbols(request.command, givens, request.settings, letters)
    if request.knowing_mass:
        request = request.for_solutions([symbolic.sample])
        symbolic = solve_in_symbols(request.command, givens, request.settings, letters)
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
    if letters:
        share_letters(symbolic, letters)
    display, checks = request.display._replace(typed=echoed), checked(symbolic, request.claims)
    return Answered(symbolic, display, request.targets, request.steps, checks)


def _print_working(answer: Answered, form: str, stream: TextIO) -> None:
    if not answer.steps:
        return
    from orbitcalc.output.markup import MARKUPS, working_markup
    from orbitcalc.output.working import working_text

    if markup := MARKUPS.get(form):
        stream.write(working_markup(markup, answer.working("latex")) + "\n")
    else:
        working = answer.working(notation_for(stream))
        stream.write(working_text(working, lambda text: displayable(text, stream)) + "\n")


def _print_csv(answers: Sequence[Answered]) -> None:
    rows = [csv_cells(asked_formulas(each.symbolic, each.display)) for each in answers]
    results = dict.fromkeys(name for row in rows for name in row if name != "conditions")
    writer = csv.DictWriter(sys.stdout, [*results, "conditions"], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


def _print_bare(answer: Answered) -> None:
    formulas = [answer.symbolic.formula(name) for name, _ in answer.display.wanted]
    print("\t".join(text for formula in formulas for text in plain_texts(formula)))
    for condition in dict.fromkeys(each for formula in formulas for each in formula.conditions):
        say("note", f"this holds for {condition_text(condition, notation_for(sys.stderr))}.")


def _print_sheet(answer: Answered, form: str) -> None:
    from orbitcalc.output.formula_sheet import make_formula_sheet

    notation = notation_for(sys.stdout) if form == "table" else "latex"
    sheet = make_formula_sheet(answer.symbolic, answer.display, notation)
    if form == "table":
        from orbitcalc.output.table import print_sheet

        print_sheet(console(), sheet)
    else:
        from orbitcalc.output.markup import MARKUPS, sheet_markup

        sys.stdout.write(sheet_markup(MARKUPS[form], sheet))


def _print_notices(answer: Answered) -> None:
    for notice in answer.notices():
        say("warning" if notice.suspect else "note", notice.message.text())
