"""The outcome of --check."""

from collections.abc import Sequence
from typing import Any, TextIO

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.homework.checking import Check
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import Shown
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.terminal import console, displayable
from orbitcalc.solver.solution import Solution


def right_answer(solution: Solution, check: Check, digits: int) -> str:
    """In the student's own unit."""
    name, measures = check.claim.name, check.claim.measures
    unit = Shown("", 1.0)
    if measures:
        unit = Shown(measures[0].unit or solution.kind_of(name).machine, measures[0].scale)
    return f"{', '.join(cell_texts(solution, name, unit, digits))} {unit_text(unit.unit)}".strip()


def check_lines(solution: Solution, check: Check, digits: int) -> list[str]:
    name = check.claim.name
    line = f"{'right' if check.correct else 'wrong'}: {QUANTITIES[name].title} = {check.claim.text}"
    if name not in solution.values:
        return [f"{line}; {str(solution.absence(name)).partition('. ')[0]}."]
    if check.relative_error is None:
        return [line + ("." if check.correct else f"; it is {right_answer(solution, check, digits)}.")]
    error = number_text(100 * check.relative_error, 2 if check.relative_error < 0.1 else 3)
    closeness = "within" if check.correct else "off by"
    line += f"; it is {right_answer(solution, check, digits)}, so {closeness} {error} %."
    notes = dict.fromkeys(f"  note: {text}" for measure in check.claim.measures for text in measure.warnings)
    return [line, *([f"  hint: {check.hint}."] if check.hint else []), *notes]


def write_checks(
    solution: Solution, checks: Sequence[Check], digits: int, form: str | None, stream: TextIO
) -> None:
    marked = [(check, check_lines(solution, check, digits)) for check in checks]
    if markup := MARKUPS.get(form or ""):
        stream.write(markup.items(markup.text(" ".join(map(str.strip, lines))) for _, lines in marked) + "\n")
        return
    screen = console(stream)
    for check, lines in marked:
        screen.print(
            displayable("\n".join(lines), stream), style="green" if check.correct else "red", soft_wrap=True
        )


def check_record(solution: Solution, check: Check) -> dict[str, Any]:
    found = {
        "name": check.claim.name,
        "correct": check.correct,
        "relative_error": check.relative_error,
        "hint": check.hint,
    }
    if check.claim.name in solution.values:
        found["expected"] = right_answer(solution, check, digits=15)
    return found
