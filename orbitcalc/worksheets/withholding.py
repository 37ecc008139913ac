"""--hint-only: which lines could give an answer away, and what is left of each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from orbitcalc.core.errors import InputError
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.syntax import Line, has_check, without_hint_flag


def withheld_lines(lines: Sequence[Line], needs: Mapping[int, set[str]]) -> set[int]:
    """Return the lines that have --hint-only, and all that are linked to one of them by names.

    A line that a check needs shows its answer, and so may any other that uses the same names.
    """
    found = [line for line in lines if without_hint_flag(line) is not line]
    if not found:
        return set()
    with_name: dict[str, list[Line]] = {}
    for line in lines:
        for name in filter(None, {*needs[line.number], line.name}):
            with_name.setdefault(name, []).append(line)
    for line in found:  # which grows as names lead on
        for name in (*needs[line.number], line.name or ""):
            found += with_name.pop(name, ())
    return {line.number for line in found}


def require_a_check(lines: Sequence[Line]) -> None:
    if not any(map(has_check, lines)):
        raise InputError("--hint-only goes with a check. Add one, or leave it out.")


def as_shown(answer: Answer, in_class: bool = False) -> Answer | None:
    """Return what may be shown of an answer, if anything.

    A withheld line keeps only its verdicts and hints, or its error. In a class, the worksheet's own text and
    checks are the teacher's solution, so a question goes by its name alone.
    """
    if not (answer.is_withheld and answer.line.code):
        return answer
    if not (answer.error or answer.response or (answer.verdicts and not in_class)):
        return None
    question = answer.response.question if answer.response else ""
    line = answer.line._replace(comment="")
    if in_class:
        line = line._replace(code=question or f"line {line.number}")
    formulas = answer.in_symbols
    if formulas:
        formulas = replace(formulas, hint_only=True, arithmetic=question or formulas.arithmetic)
    return Answer(
        line,
        answer.display,
        "error" if answer.error else "check",
        marks=[mark._replace(title=question or mark.title, hint_only=True) for mark in answer.marks],
        error=answer.error,
        in_symbols=formulas,
        response=answer.response,
    )
