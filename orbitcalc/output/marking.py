"""The outcome of --check: whether each answer is right, how far off it is, and the hints.

With `hint_only`, nothing is said from which the true answer could be read: no value, ratio or formula.
"""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, TextIO

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.homework.checking import Check
from orbitcalc.homework.slips import Hint
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import DisplayUnit
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.terminal import console, displayable
from orbitcalc.output.typeset import symbol_typesetter
from orbitcalc.solver.solution import Solution

MANY_TIMES = 1.95  # from here on, a ratio says more than a percentage


def right_answer(solution: Solution, check: Check, digits: int) -> str:
    """Return the right answer in the student's own unit."""
    name, measures = check.claim.name, check.claim.measures
    unit = DisplayUnit("", 1.0)
    if measures:
        unit = DisplayUnit(measures[0].unit or solution.kind_of(name).machine, measures[0].scale)
    return f"{', '.join(cell_texts(solution, name, unit, digits))} {unit_text(unit.unit)}".strip()


def hint_text(hint: Hint, typeset: Callable[[str], str] | None = None, hint_only: bool = False) -> str:
    """Return a hint as a sentence without its full stop. Its formulas stand between backticks."""
    write = typeset or symbol_typesetter(latex=False).formula
    words = hint.vague if hint_only and hint.vague else hint.words
    words = re.sub("`(.*?)`", lambda found: write(found[1]), words)
    if not hint.law:
        return words
    if hint_only:
        return f"{words} ({hint.law})"
    wrong = f", not {write(hint.wrong)}" if hint.wrong else ""
    return f"{words}. {hint.law}: {write(hint.right)}{wrong}"


def _allowance(check: Check, hint_only: bool) -> str:
    """Return why an answer is accepted. The figures in brackets could answer another question."""
    return re.sub(r" \([^-].*\)", "", check.allowance) if hint_only else check.allowance


def _how_far_off(check: Check) -> str:
    """Return the clause that compares the student's number with the right one."""
    ratio, error = check.ratio, check.relative_error or 0
    if check.allowance:
        return f", but {check.allowance}"
    if check.turned_by is not None and not check.correct:
        return f", so off by {number_text(math.degrees(check.turned_by), 3)} deg"
    if ratio == 0 and not check.correct:
        return ""
    if check.correct or not ratio or 1 / MANY_TIMES < ratio < MANY_TIMES:
        percent = number_text(100 * error, 2 if error < 0.1 else 3)
        return f", so {'within' if check.correct else 'off by'} {percent} %"
    if ratio < 0:
        return ", so yours has the wrong sign"
    times = float(f"{min(max(ratio, 1 / ratio), 1e300):.2g}")
    count = f"{times:,.0f}" if 10 <= times < 1e9 else number_text(times, 2)
    return f", so yours is {count} times too {'large' if ratio > 1 else 'small'}"


def check_lines(solution: Solution, check: Check, digits: int, hint_only: bool = False) -> list[str]:
    """Return the verdict on one answer, followed by its hints and the notes on how it was read."""
    name = check.claim.name
    verdict = f"{'right' if check.correct else 'wrong'}: {QUANTITIES[name].title} = {check.claim.text}"
    if hint_only:
        verdict += f"; {_allowance(check, hint_only)}" if check.allowance else ""
    elif name not in solution.values:
        why_absent = str(solution.absence(name)).partition(". ")[0]
        verdict += f"; {check.allowance or why_absent}"
    elif check.relative_error is not None or check.allowance:
        verdict += f"; it is {right_answer(solution, check, digits)}{_how_far_off(check)}"
    elif not check.correct:
        verdict += f"; it is {right_answer(solution, check, digits)}"
    lines = [f"{verdict}."]
    for index, hint in enumerate(check.hints):
        lines.append(f"  hint: {'or else ' if index else ''}{hint_text(hint, hint_only=hint_only)}.")
    if check.remark:
        lines.append(
            f"  remark: a slip fits your digits better: {hint_text(check.remark, hint_only=hint_only)}."
        )
    notes = dict.fromkeys(text for measure in check.claim.measures for text in measure.warnings)
    return [*lines, *(f"  note: {text}" for text in notes)]


def write_checks(
    solution: Solution,
    checks: Sequence[Check],
    digits: int,
    form: str | None,
    stream: TextIO,
    hint_only: bool = False,
) -> None:
    marked = [(check, check_lines(solution, check, digits, hint_only)) for check in checks]
    if markup := MARKUPS.get(form or ""):
        items = [" ".join(line.strip() for line in lines) for _, lines in marked]
        stream.write(markup.items(map(markup.text, items)) + "\n")
        return
    screen = console(stream)
    for check, lines in marked:
        text = displayable("\n".join(lines), stream)
        screen.print(text, style="green" if check.correct else "red", soft_wrap=True)


def check_record(solution: Solution, check: Check, hint_only: bool = False) -> dict[str, Any]:
    """Return the outcome of one check as a JSON record."""
    record = {
        "name": check.claim.name,
        "correct": check.correct,
        "relative_error": check.relative_error,
        "hint": "; or else ".join(hint_text(hint, hint_only=hint_only) for hint in check.hints) or None,
    }
    if check.allowance:
        record["allowance"] = _allowance(check, hint_only)
    if check.remark:
        record["remark"] = hint_text(check.remark, hint_only=hint_only)
    if hint_only:
        del record["relative_error"]
    elif check.claim.name in solution.values:
        record["expected"] = right_answer(solution, check, digits=15)
    return record
