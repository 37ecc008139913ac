"""A worksheet for programs: JSON records, and CSV with a result a row."""

import csv
import json
import sys
from collections.abc import Iterator
from typing import Any

from orbitcalc.output.records import bare_values, records, step_records
from orbitcalc.worksheets.answers import Answer, Mark
from orbitcalc.worksheets.texts import Tally


def line_records(answer: Answer) -> Iterator[dict[str, Any]]:
    """Yield a line's JSON records: one for each problem of a command, and none for a comment."""
    head = {"name": answer.line.name, "line": max(answer.line.number, 0) or None}
    if answer.error:
        yield head | answer.error.record()
    elif answer.in_symbols and not answer.in_symbols.hint_only:
        yield from (head | record for record in answer.in_symbols.records())
    elif answer.problems:
        for solution in answer.solutions:
            (record,) = records(solution, answer.display)
            if answer.steps:
                record["steps"] = step_records(solution, answer.brief_names(solution), answer.display)
            yield head | record | _checks([mark for mark in answer.marks if mark.solution is solution])
    elif answer.value:
        solution, name, _ = answer.value
        unit = answer.display.chosen(name, solution.kind_of(name))
        (record,) = records(solution, answer.display._replace(wanted=((name, unit),)))
        yield {
            **head,
            "arithmetic": answer.marks[0].title if answer.marks else answer.line.body,
            "results": {"value": record["results"][name]},
            "warnings": [remark.text for remark in answer.remarks],
            **({"substitution": answer.substitution} if answer.substitution else {}),
            **({"checks": check_records(answer)} if answer.verdicts else {}),
        }
    elif answer.verdicts:
        yield head | {"checks": check_records(answer)}


def bare_text(answer: Answer) -> str:
    """Return the value of a --get at full precision, with tabs between a vector's components."""
    if answer.in_symbols:
        return answer.in_symbols.bare_text()
    assert answer.value
    return bare_values(answer.value.solution, answer.display)[:-1]


def check_records(answer: Answer) -> list[dict[str, Any]]:
    """Return the record of each check on a line."""
    if answer.in_symbols:
        return answer.in_symbols.check_records()
    if (response := answer.response) and not answer.marks:
        return [{"name": response.question, "correct": False, "hint": response.hint or None}]
    return list(_checks(list(answer.marks)).get("checks", ()))


def _checks(marks: list[Mark]) -> dict[str, Any]:
    if not marks:
        return {}
    from orbitcalc.output.marking import check_record

    checks = []
    for mark in marks:
        record = check_record(mark.solution, mark.check, mark.hint_only)
        checks.append(record | {"name": mark.title or record["name"]})
    return {"checks": checks}


class JsonRecords:
    """Writes the records as one JSON array, or as JSON lines."""

    def __init__(self, array: bool) -> None:
        self._array, self._separator = array, "[\n"

    def write(self, answer: Answer) -> None:
        for record in line_records(answer):
            self.write_record(record)

    def write_record(self, record: dict[str, Any]) -> None:
        text = json.dumps(record, allow_nan=False)
        sys.stdout.write(self._separator + text if self._array else text + "\n")
        self._separator = ",\n"

    def finish(self, tally: Tally) -> None:
        self.close()

    def close(self) -> None:
        if self._array:
            sys.stdout.write("\n]\n" if self._separator == ",\n" else "[]\n")


class CsvRecords:
    """Writes a row for each result, and for each component of a vector."""

    def __init__(self, with_hints: bool = False) -> None:
        columns = ["line", "name", "result", "value", "unit", "uncertainty", "correct", "error"]
        columns += ["hint"] * with_hints
        self._writer = csv.DictWriter(sys.stdout, columns, lineterminator="\n")
        self._writer.writeheader()

    def write(self, answer: Answer) -> None:
        for record in line_records(answer):
            head = {"line": record["line"], "name": record["name"]}
            if answer.error:
                self._writer.writerow(head | {"error": f"line {record['line']}: {answer.error}"})
                continue
            if "results" not in record:  # they are withheld
                for check in record["checks"]:
                    cells = {"result": _as_text(check["name"]), "correct": _cell(check["correct"])}
                    self._writer.writerow(head | cells | {"hint": _as_text(check["hint"] or "")})
                continue
            correct = {
                check["name"] if "command" in record else "value": _cell(check["correct"])
                for check in record.get("checks", ())
            }
            for name, entry in record["results"].items():
                self._writer.writerows(
                    head | row | {"correct": correct.get(name)} for row in csv_rows(name, entry)
                )

    def finish(self, tally: Tally) -> None:
        pass


def csv_rows(name: str, entry: dict[str, Any]) -> Iterator[dict[str, Any]]:
    name = _as_text(name)
    if "formula" in entry or "conditions" in entry:
        yield from _formula_rows(name, entry)
        return
    if not isinstance(entry["value"], list):
        yield {"result": name, **entry, "value": _cell(entry["value"])}
        return
    sigmas = entry.get("uncertainty", [None] * 3)
    for axis, value, sigma in zip("xyz", entry["value"], sigmas, strict=True):
        yield {"result": f"{name}_{axis}", "value": value, "unit": entry.get("unit"), "uncertainty": sigma}


def _formula_rows(name: str, entry: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield a result's formula as its value, and then a row for each of its conditions."""
    formula = entry.get("formula") or _cell(entry["value"])
    if isinstance(formula, list):
        texts = {f"{name}_{axis}": each for axis, each in zip("xyz", formula, strict=True)}
    else:
        texts = {name: formula}
    yield from ({"result": each, "value": _as_text(text)} for each, text in texts.items())
    for condition in entry.get("conditions", ()):
        yield {"result": f"{name}_condition", "value": _as_text(condition["formula"])}


def _as_text(cell: str) -> str:
    return f"({cell})" if cell.startswith(tuple("=+-@")) else cell  # a spreadsheet would run it


def _cell(value: object) -> object:
    return str(value).lower() if isinstance(value, bool) else value
