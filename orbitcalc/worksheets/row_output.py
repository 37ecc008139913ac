"""Many runs of a worksheet as one table. A row has its input, the values of --get, marks and an error."""

import shutil
import sys
from collections.abc import Sequence
from textwrap import fill
from typing import Any

from orbitcalc.core.columns import INPUT_ERROR, InputColumns
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import heading, text_with_unit
from orbitcalc.output.delimited import escape, made_unique
from orbitcalc.output.display import DisplayUnit
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.rows import GAP, shortened
from orbitcalc.output.terminal import displayable, say, single_line
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.outcomes import Outcome, key_of
from orbitcalc.worksheets.records import JsonRecords, bare_text, csv_rows, line_records
from orbitcalc.worksheets.scores import hint_of, score_columns
from orbitcalc.worksheets.settings import Rows
from orbitcalc.worksheets.syntax import Line
from orbitcalc.worksheets.texts import value_text


def _entries(outcome: Outcome) -> dict[str, Any]:
    """Return the JSON entry of each --get that has a value."""
    found = (answer for answer in outcome.values if not answer.error)
    return {key_of(answer.line): next(line_records(answer))["results"]["value"] for answer in found}


class RowWriter:
    """Writes the values of --get with tabs between them. Each other format is a subclass."""

    def __init__(self, rows: Rows, gets: Sequence[Line]) -> None:
        self._rows, self._gets = rows, gets

    def write(self, block: Sequence[Outcome]) -> None:
        for outcome in block:
            texts = ["" if answer.error else bare_text(answer) for answer in outcome.values]
            print("\t".join(texts))

    def finish(self) -> None:
        pass

    def _scores(self, outcome: Outcome) -> dict[str, Any]:
        return score_columns(self._rows.questions, outcome.shown)


class CsvRows(RowWriter):
    """Writes CSV. The first block settles the columns, since only a value shows its unit."""

    _columns: list[str] | None = None

    def write(self, block: Sequence[Outcome]) -> None:
        cells = [self._cells(outcome) for outcome in block]
        if self._columns is None:
            self._columns, self._left_out = [], set[str]()
            for get in self._gets:
                found = (header for row in cells for header in row.get(key_of(get), ()))
                self._columns += dict.fromkeys(found) or [key_of(get)]
            inputs = InputColumns(self._rows.headers, read_back=True)
            self._print(
                made_unique([*inputs.headers, *self._columns, *self._scores(block[0]), "error"], inputs)
            )
        for outcome, by_get in zip(block, cells, strict=True):
            row = {header: cell for each in by_get.values() for header, cell in each.items()}
            for header in row.keys() - {*self._columns, *self._left_out}:
                self._left_out.add(header)
                say("warning", f"{header} is left out, since the first rows lack it. Put its row first.")
            results = (row.get(header, "") for header in self._columns)
            scores = ("" if each is None else str(each) for each in self._scores(outcome).values())
            self._print([*outcome.row.cells, *results, *scores, str(outcome.error or "")])

    def _cells(self, outcome: Outcome) -> dict[str, dict[str, str]]:
        """Return the cells of each --get, by their headers."""
        cells: dict[str, dict[str, str]] = {}
        for key, entry in _entries(outcome).items():
            own = cells[key] = {}
            for part in csv_rows(key, entry):
                header = heading(part["result"], part.get("unit") or "")
                own[header] = f"{own[header]}; {part['value']}" if header in own else str(part["value"])
                if (sigma := part.get("uncertainty")) is not None:
                    own[heading(f"{part['result']}_uncertainty", part.get("unit") or "")] = str(sigma)
        return cells

    def _print(self, cells: Sequence[str]) -> None:
        sys.stdout.write(",".join(map(escape, cells)) + "\n")


class JsonRows(RowWriter):
    """Writes a record for each row. With `with_lines`, it holds the records of the worksheet's lines."""

    def __init__(self, rows: Rows, gets: Sequence[Line], array: bool, with_lines: bool) -> None:
        super().__init__(rows, gets)
        self._records, self._with_lines = JsonRecords(array), with_lines

    def write(self, block: Sequence[Outcome]) -> None:
        for outcome in block:
            record: dict[str, Any] = {"command": "worksheet", "results": _entries(outcome)}
            record |= self._scores(outcome)
            answers = (*outcome.shown, *outcome.values)
            record["warnings"] = [
                text for each in answers for kind, text in each.remarks if kind == "warning"
            ]
            if self._with_lines:
                record["lines"] = [each for answer in outcome.shown for each in line_records(answer)]
            if outcome.error:
                record |= outcome.error.record()
            record["input"] = dict(zip(self._rows.headers, outcome.row.cells, strict=True))
            self._records.write_record(record)

    def finish(self) -> None:
        self._records.close()


class TextRows(RowWriter):
    """Writes a table for people, in the terminal or in a markup. Each column keeps its first value's unit."""

    def __init__(self, rows: Rows, gets: Sequence[Line], form: str) -> None:
        super().__init__(rows, gets)
        self._markup = MARKUPS.get(form)
        self._units: list[tuple[object, DisplayUnit] | None] = []  # each with the kind that it measures
        self._widths: list[int] = []

    def write(self, block: Sequence[Outcome]) -> None:
        if is_first := not self._widths:
            for index in range(len(self._gets)):
                values = (each.values[index] for each in block if each.values and each.values[index].value)
                self._units.append(next(map(_kind_and_unit, values), None))
        inputs = [INPUT_ERROR if header == "error" else header for header in self._rows.headers]
        units = (unit_text(each[1].unit) if each else "" for each in self._units)
        titles = [*inputs, *map(heading, map(key_of, self._gets), units)]
        rows = [[*outcome.row.cells, *self._texts(outcome)] for outcome in block]
        if questions := self._rows.questions:  # in the terminal, the answers that need a look follow each row
            titles = ["student", *titles[len(inputs) :], *questions, "score"]
            rows = [self._with_marks(each, row[len(inputs) :]) for each, row in zip(block, rows, strict=True)]
            inputs = titles[:1]
        if self._markup:
            self._widths = [0]
            if is_first:
                numeric = [False] * len(inputs) + [True] * len(self._gets) + [False]
                sys.stdout.write(self._markup.start([*titles, "error"], numeric))
            for row, outcome in zip(rows, block, strict=True):
                sys.stdout.write(self._markup.row([*row, str(outcome.error or "")]))
            return
        table = [[*map(shortened, row[: len(inputs)]), *row[len(inputs) :]] for row in (titles, *rows)]
        table = [[displayable(single_line(cell)) for cell in row] for row in table]
        self._widths = self._widths or [max(map(len, column)) for column in zip(*table, strict=True)]
        if is_first:
            print(GAP.join(map(str.ljust, table[0], self._widths)).rstrip())
        for row, outcome in zip(table[1:], block, strict=True):
            # Each error is on stderr too, so a word is enough to show which rows have one.
            print(GAP.join([*map(str.ljust, row, self._widths), "error" if outcome.error else ""]).rstrip())
            for answer in outcome.shown:
                if answer.response and (hint := hint_of(answer)):
                    text = f"{answer.response.question} = {shortened(answer.response.text)}: {hint}"
                    width = shutil.get_terminal_size().columns
                    print(
                        fill(
                            displayable(single_line(text)),
                            width,
                            initial_indent=GAP,
                            subsequent_indent=2 * GAP,
                        )
                    )

    def _with_marks(self, outcome: Outcome, values: Sequence[str]) -> list[str]:
        scores = self._scores(outcome)
        verdicts = (scores[f"{question}_verdict"] or "" for question in self._rows.questions)
        score = "" if scores["score"] is None else str(scores["score"])
        return [outcome.row.title or f"{self._rows.noun} {outcome.row.place}", *values, *verdicts, score]

    def _texts(self, outcome: Outcome) -> list[str]:
        texts = [""] * len(self._gets)
        for index, answer in enumerate(outcome.values):
            if answer.in_symbols:
                texts[index] = bare_text(answer).replace("\t", ", ")
            elif answer.value and (shared := self._units[index]) and shared[0] == _kind_and_unit(answer)[0]:
                unnamed = shared[1]._replace(unit="")
                texts[index] = text_with_unit(*answer.value[:2], unnamed, answer.display.digits)
            elif answer.value:
                texts[index] = value_text(answer.value, answer.display)
        return texts

    def finish(self) -> None:
        sys.stdout.write(self._markup.end if self._markup else "")


def _kind_and_unit(answer: Answer) -> tuple[object, DisplayUnit]:
    assert answer.value
    solution, name, _ = answer.value
    return solution.kind_of(name), answer.display.readable_units([solution], [name])[name]
