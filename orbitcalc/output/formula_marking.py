"""The outcome of --check with --symbols: whether each formula is right, the true one, and the hints."""

from collections.abc import Sequence
from typing import Any, TextIO

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.wording import DIGITS
from orbitcalc.homework.formula_checks import FormulaCheck
from orbitcalc.homework.slips import Hint
from orbitcalc.output.formula_records import plain_texts
from orbitcalc.output.formulas import Notation, component_texts, condition_text, formula_text, notation_for
from orbitcalc.output.marking import check_lines, check_record, hint_text
from orbitcalc.output.markup import MARKUPS, Markdown
from orbitcalc.output.terminal import console, displayable

_MUCH_LESS = {"plain": " << ", "unicode": " ≪ ", "latex": r" $\ll$ "}


def write_formula_checks(
    checks: Sequence[FormulaCheck], form: str | None, stream: TextIO, hint_only: bool = False
) -> None:
    if markup := MARKUPS.get(form or ""):
        stream.write(markup.items(_item(check, markup, hint_only) for check in checks) + "\n")
        return
    screen = console(stream)
    for check in checks:
        if check.in_numbers:
            lines = check_lines(*check.in_numbers, DIGITS, hint_only)
        else:
            verdict, *others = _explanation(check, notation_for(stream), hint_only)
            lines = [_answer(check) + verdict, *(f"  {line}" for line in others)]
        text = displayable("\n".join(lines), stream)
        screen.print(text, style="green" if check.correct else "red", soft_wrap=True)


def formula_check_record(check: FormulaCheck, hint_only: bool = False) -> dict[str, Any]:
    """Return the outcome of one check as a JSON record."""
    if check.in_numbers:
        return check_record(*check.in_numbers, hint_only)
    record: dict[str, Any] = {
        "name": check.claim.name,
        "correct": check.correct,
        "relative_error": None,
        "hint": "; ".join(_sentence(hint, "plain", hint_only) for hint in check.hints) or None,
    }
    if check.allowance:
        record["allowance"] = _sentence(Hint(check.allowance), "plain")
    if hint_only:
        del record["relative_error"]
    elif check.expected:
        record["expected"] = ", ".join(plain_texts(check.expected))
        if check.expected.conditions:
            record["conditions"] = [formula_text(each.tree, "plain") for each in check.expected.conditions]
    if check.notes and not hint_only:
        record["notes"] = [_sentence(Hint(note), "plain") for note in check.notes]
    return record


def _item(check: FormulaCheck, markup: Markdown, hint_only: bool) -> str:
    if check.in_numbers:
        lines = check_lines(*check.in_numbers, DIGITS, hint_only)
        return markup.text(" ".join(line.strip() for line in lines))
    return markup.text(_answer(check)) + markup.sentence(" ".join(_explanation(check, "latex", hint_only)))


def _answer(check: FormulaCheck) -> str:
    return (
        f"{'right' if check.correct else 'wrong'}: {QUANTITIES[check.claim.name].title} = {check.claim.text}"
    )


def _explanation(check: FormulaCheck, notation: Notation, hint_only: bool) -> list[str]:
    """Return the rest of the verdict's line, and then the hints and the notes. LaTeX is between dollars."""
    verdict = "; no formula was found, so yours was compared with the numerical solution"
    if hint_only:
        verdict = ""
    elif expected := check.expected:
        truth = _maths(expected.tree, notation) if expected.tree else plain_texts(expected)[0]
        verdict = "" if check.correct and not expected.tree else f"; it is {truth}"
        if expected.conditions:
            # The meaning of a condition is what explains a word, but it would only crowd a formula.
            conditions = [each._replace(words="") if expected.tree else each for each in expected.conditions]
            verdict += ", for " + " and ".join(condition_text(each, notation) for each in conditions)
    if check.allowance:
        verdict += f", but {_sentence(Hint(check.allowance), notation)}"
    hints = (f"hint: {_sentence(hint, notation, hint_only)}." for hint in check.hints)
    notes = () if hint_only else check.notes  # they spell out what a shorthand such as v stands for
    return [f"{verdict}.", *hints, *(f"note: {_sentence(Hint(note), notation)}." for note in notes)]


def _sentence(hint: Hint, notation: Notation, hint_only: bool = False) -> str:
    def typeset(written: str) -> str:
        if notation == "plain":
            return written
        return " = ".join(_maths(parse(side), notation) for side in written.split(" = "))

    return hint_text(hint, typeset, hint_only).replace(" ≪ ", _MUCH_LESS[notation]).replace("$ = $", " = ")


def _maths(tree: Node, notation: Notation) -> str:
    text = ", ".join(component_texts(tree, notation))
    return f"${text}$" if notation == "latex" else text
