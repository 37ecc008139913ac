"""A class's marks: each row's verdicts and score, and the summary of each question."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.records import check_records


def hint_of(answer: Answer) -> str:
    """Return a response's hint or, if it is right, anything that was said of it."""
    (record,) = check_records(answer)
    return str(record["hint"] or record.get("remark") or record.get("allowance") or "")


def score_columns(questions: Sequence[str], answers: Sequence[Answer]) -> dict[str, Any]:
    """Return a row's marks by their headers. A question that could not be marked leaves no score."""
    marked = {
        each.response.question: (each.response.verdict, hint_of(each)) for each in answers if each.response
    }
    columns: dict[str, Any] = {}
    for question in questions:
        verdict, hint = marked.get(question, (None, None))
        columns |= {f"{question}_verdict": verdict, f"{question}_hint": hint or None}
    if questions:
        right = sum(verdict == "right" for verdict, _ in marked.values())
        columns["score"] = right if len(marked) == len(questions) else None
    return columns


class Summary:
    """Counts each question's verdicts, and the slips behind its wrong answers."""

    def __init__(self, questions: Sequence[str]) -> None:
        self._verdicts: dict[str, Counter[str]] = {question: Counter() for question in questions}
        self._slips: dict[str, Counter[str]] = {question: Counter() for question in questions}

    def add(self, answers: Sequence[Answer]) -> None:
        for answer in answers:
            if response := answer.response:
                self._verdicts[response.question][response.verdict] += 1
                if response.verdict == "wrong" and (hint := hint_of(answer)):
                    # The formulas that follow a hint's first sentence may differ for one slip.
                    slip = hint.partition("; or else ")[0].partition(". ")[0]
                    slip = "a missing or unfitting unit" if response.is_about_units else slip
                    self._slips[response.question][slip] += 1

    def lines(self) -> Iterator[str]:
        for question, verdicts in self._verdicts.items():
            if not (total := verdicts.total()):
                continue
            right = verdicts["right"]
            text = f"{question}: {right:,} of {total:,} right ({100 * right / total:.0f} %)"
            text += "".join(
                f", {verdicts[each]:,} {each}" for each in ("blank", "unreadable") if verdicts[each]
            )
            for slip, count in self._slips[question].most_common(1):
                text += f". Commonest slip ({count:,}): {slip.rstrip('.')}"
            yield text + "."
