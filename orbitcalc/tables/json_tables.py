"""Reading JSON: an array or a stream of objects, whose keys are the headers.

JSON lines are read a line at a time, so they may have any length. Other JSON is read whole.
"""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from orbitcalc.core.catalogue import is_vector
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.tables import horizons, own_records, unreadable
from orbitcalc.tables.contents import Contents, Record, runs_of
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.text import InputFile

DEEPEST = 32
KEYS_FROM = 10_000  # the keys in this many JSON lines make the header
# Objects that share no keys would make a table as wide as it is long.
MOST_CELLS_A_VALUE, FEW_CELLS = 200, 2_000_000
_OPENING = re.compile(r"""\s*(?:\{\s*["'}]|\[\s*(?:[\[{\]"]|[-+.\deE]+\s*(?:,|\]\s*\Z)))""")
# The fences and comments that come along when JSON is copied from a page. No line of JSON begins so.
_REMARK = re.compile(r"^[ \t]*(?:```|//|#).*", re.MULTILINE)
_TOO_DEEP = f"the JSON is nested more than {DEEPEST} deep. Flatten it, as with jq."


class _Number(str):
    """A JSON number, kept as it was written."""


_DECODER = json.JSONDecoder(parse_float=_Number, parse_int=_Number, parse_constant=_Number, strict=False)


class _Row(NamedTuple):
    """One object, as cells by key."""

    place: int
    cells: dict[str, str]
    fault: OrbitError | None = None
    same_command: bool = False  # it is a record that this command wrote


def recognised(text: str) -> bool:
    return bool(_OPENING.match(_REMARK.sub("", text)))


def read(file: InputFile, headers: Headers, run_length: int) -> Contents:
    """Return the table in a JSON file, which may also be a Horizons table in a wrapper."""
    if _is_json_lines(_REMARK.sub("", file.opening)):
        lines = ((n, line) for n, line in file.numbered_lines() if line.strip() and not _REMARK.match(line))
        objects = (_row_from_line(number, line, headers) for number, line in lines)
        return _table(list(islice(objects, KEYS_FROM)), objects, file, headers, run_length)
    values = _top_level_values(file)
    if len(values) == 1 and isinstance(values[0], dict):
        if horizons.is_api_reply(values[0]):
            return horizons.read(file, run_length, str(values[0].get("result", "")).splitlines())
        if unreadable.is_small_body_reply(values[0]):
            raise InputError(f"--input: {file.name} is {unreadable.SMALL_BODY_REPLY}")
        values = _unwrapped(values[0], file, headers)
    rows = chain.from_iterable(value if isinstance(value, list) else [value] for value in values)
    found = [_row_from_value(number, value, headers) for number, value in enumerate(rows, 1)]
    return _table(found, (), file, headers, run_length)._replace(noun="record")


def _is_json_lines(text: str) -> bool:
    first, _, rest = text.lstrip().partition("\n")
    return first.startswith("{") and first.rstrip().endswith("}") and bool(rest.strip("\n \x1a"))


def _top_level_values(file: InputFile) -> list[Any]:
    """Return the file's one value, or several in a row as jq prints them."""
    text = _REMARK.sub("", file.whole_text("JSON"))
    values, end = [], 0
    blank = re.compile(r"\s*")
    try:
        while (start := blank.match(text, end).end()) < len(text):  # type: ignore[union-attr]
            value, end = _DECODER.raw_decode(text, start)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"--input: {file.name} is not valid JSON at line {error.lineno}, column {error.colno}. "
            "Fix it there, or download it again."
        ) from None
    except RecursionError:
        raise InputError(f"--input: {_TOO_DEEP}") from None
    return values


def _unwrapped(document: dict[str, Any], file: InputFile, headers: Headers) -> list[Any]:
    """Return the rows in a file that holds a single object, which may be a whole table or one row."""
    fields, data = document.get("fields", document.get("columns")), document.get("data")
    if isinstance(fields, list) and isinstance(data, list):  # as JPL's query services and pandas write
        fits = (isinstance(row, list) and len(row) == len(fields) for row in data)
        if all(fits):
            return [dict(zip(map(str, fields), row, strict=True)) for row in data]
    if columns := _columns(document, headers):
        return [dict(zip(document, row, strict=True)) for row in zip(*columns, strict=True)]
    if own_records.recognised(document) or headers.count_recognised(list(document)):
        return [document]
    for key, value in document.items():
        rows = list(value.values()) if isinstance(value, dict) else value
        if isinstance(rows, list) and rows and all(isinstance(each, dict) for each in rows):
            path = key if key.isidentifier() and len(key) < 40 else "KEY"
            raise InputError(
                f"--input: {file.name} is nested JSON, with its rows under {quoted(key)}. "
                f"Take them out, as with `jq '.{path}[]' FILE | orbitcalc ... --input -`."
            )
    return [document]


def _columns(document: dict[str, Any], headers: Headers) -> list[Any]:
    """Return the values if each key holds a whole column, as a list or by row label as pandas writes."""
    values = list(document.values())
    if not headers.count_recognised(list(document)):
        return []
    if all(isinstance(each, dict) and "value" not in each for each in values):
        same_rows = all(each.keys() == values[0].keys() for each in values)
        vectors = values[0].keys() <= set("xyz")
        return [[each[row] for row in values[0]] for each in values] if same_rows and not vectors else []
    if not all(isinstance(each, list) and len(each) == len(values[0]) for each in values):
        return []
    names = (headers.meaning(key) for key in document)
    has_scalar = any(name and (axis is not None or not is_vector(name)) for name, axis in names)
    return values if has_scalar or len(values[0]) > 3 else []


def _row_from_line(number: int, line: str, headers: Headers) -> _Row:
    try:
        return _row_from_value(number, _DECODER.decode(line), headers)
    except json.JSONDecodeError as error:
        return _Row(number, {}, InputError(f"the line is not valid JSON at column {error.colno}. Fix it."))
    except RecursionError:
        return _Row(number, {}, InputError(_TOO_DEEP))


def _row_from_value(place: int, value: Any, headers: Headers) -> _Row:
    """Return the cells of one object. A record of our own is flattened first."""
    if not isinstance(value, dict):
        return _Row(place, {}, InputError('a row must be a JSON object, such as {"period": "90 min"}.'))
    if not headers.mappings and unreadable.is_small_body_reply(value):
        return _Row(place, {}, InputError(f"this is {unreadable.SMALL_BODY_REPLY}"))
    fault, same_command = None, False
    if own_records.recognised(value):
        same_command = value.get("command") == headers.command.name
        value, fault = own_records.flattened(value, every_result=bool(headers.mappings))
    try:
        return _Row(place, {key: _cell(each) for key, each in value.items()}, fault, same_command)
    except RecursionError:
        return _Row(place, {}, InputError(_TOO_DEEP))


def _cell(value: Any) -> str:
    """Return a JSON value as the text that a CSV cell would hold."""
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, dict) and (typed := own_records.as_typed(value)):
        return typed
    return _json_text(value, 1)


def _json_text(value: Any, depth: int) -> str:
    if depth > DEEPEST:
        raise RecursionError
    if isinstance(value, list):
        return f"[{', '.join(_json_text(each, depth + 1) for each in value)}]"
    if isinstance(value, dict):
        items = (f"{json.dumps(key)}: {_json_text(each, depth + 1)}" for key, each in value.items())
        return f"{{{', '.join(items)}}}"
    return value if isinstance(value, _Number) else json.dumps(value, ensure_ascii=False)


def _table(
    first: list[_Row], rest: Iterable[_Row], file: InputFile, headers: Headers, run_length: int
) -> Contents:
    """Return the table of some rows. The keys of the `first` ones make its header."""
    keys = dict.fromkeys(key for each in first for key in each.cells)
    if not keys:
        fault = next((each.fault for each in first if each.fault), "it holds no rows.")
        raise InputError(f"--input: {file.name}: {fault}")
    if len(keys) * len(first) > max(FEW_CELLS, MOST_CELLS_A_VALUE * sum(len(each.cells) for each in first)):
        raise InputError(f"--input: the objects in {file.name} share few keys, so they make no table.")

    def records() -> Iterator[Record]:
        for place, cells, fault, _ in chain(first, rest):
            if not cells.keys() <= keys.keys():
                fault = fault or _late_key_fault([key for key in cells if key not in keys], file, headers)
            yield Record(place, [cells.get(key, "") for key in keys], fault)

    titles, passed = own_records.titles_of(list(keys))
    runs = runs_of(records(), len(keys), run_length)
    own = any(each.same_command for each in first)
    return Contents(titles, runs, passed=passed, decimal_points=True, all_needed=own)


def _late_key_fault(keys: list[str], file: InputFile, headers: Headers) -> OrbitError | None:
    """Return a row's fault if a key that the header lacks is a given. Otherwise only warn."""
    for key in keys:
        if headers.count_recognised([key]) and (
            headers.mappings or headers.is_given(headers.meaning(key).name)
        ):
            return InputError(
                f"the key {quoted(key)} is not in the first {KEYS_FROM:,} lines, which make the header. "
                "Add it to the first line, as null."
            )
    file.warn(f"keys that are not in the first {KEYS_FROM:,} lines are left out.")
    return None
