"""Many problems as JSON records.

Rows that were solved together have records of one shape. So the first row's record serves as a template, in
which each value is replaced by a whole column. The result is a list of pieces for `text_columns.row_blocks`.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from json.encoder import encode_basestring_ascii
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.output.display import Display
from orbitcalc.output.records import in_unit, plain_values, records, sigma_in_unit
from orbitcalc.output.text_columns import Piece, full_texts, holds_only, printable_except, separated
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Solution

_UNESCAPED = printable_except('"\\')


@dataclass
class _Varying:
    """A value that differs from row to row, as JSON text."""

    pieces: list[Piece]


def open_records(solution: Solution, display: Display) -> list[Piece]:
    """Return each row's record without its closing brace, so that more members can follow."""
    record = next(records(solution.row(0), display))
    for name, unit in dict(display.machine_columns([solution], solution.results)).items():
        if not (entry := record["results"].get(name)):
            continue
        if QUANTITIES[name].kind.numeric:
            entry["value"] = _numbers(in_unit(solution.values[name], unit))
        elif isinstance(entry["value"], str):
            entry["value"] = _strings(plain_values(solution, name, unit))
        else:
            entry["value"] = _Varying([_dumps_each(plain_values(solution, name, unit))])
        if "uncertainty" in entry:
            entry["uncertainty"] = _numbers(sigma_in_unit(solution.sigmas[name], unit))
    record["warnings"] = _warnings(solution)
    return list(_pieces(record))[:-1]


def input_member(headers: Sequence[str], cells: Sequence[Sequence[str]]) -> list[Piece]:
    """Return the member that ends a record, and holds the input file's own cells."""
    if not headers:
        return []
    return [', "input": ', *_pieces(dict(zip(headers, map(_strings, cells), strict=True)))]


def _pieces(value: Any) -> Iterator[Piece]:
    """Yield the JSON text of a value that may have varying values inside it."""
    if isinstance(value, _Varying):
        yield from value.pieces
    elif isinstance(value, dict):
        yield "{"
        for index, (key, member) in enumerate(value.items()):
            yield f"{', ' if index else ''}{json.dumps(key)}: "
            yield from _pieces(member)
        yield "}"
    else:
        yield json.dumps(value, allow_nan=False)


def _dumps_each(values: Sequence[Any]) -> list[str]:
    """Return each value as JSON. Few are distinct, so each of those is encoded once."""
    texts = {value: json.dumps(value) for value in set(values)}
    return [texts[value] for value in values]


def _numbers(values: Array) -> _Varying:
    columns = [full_texts(component) for component in np.atleast_2d(values)]
    if not np.isfinite(values).all():
        columns = [[text or "null" for text in texts] for texts in columns]
    pieces = separated((texts[0] if len(texts) == 1 else texts for texts in columns), ", ")
    return _Varying(["[", *pieces, "]"] if values.ndim > 1 else pieces)


def _strings(texts: Sequence[str]) -> _Varying:
    if holds_only(texts, _UNESCAPED):
        return _Varying(['"', texts, '"'])
    return _Varying([list(map(encode_basestring_ascii, texts))])


def _warnings(solution: Solution) -> _Varying:
    """Return each row's list of warnings. A notice adds a column, which is empty where it does not apply."""
    size = solution.question.size
    pieces: list[Piece] = []
    has_earlier = np.zeros(size, bool)
    for notice in solution.notices:
        marked = np.flatnonzero(np.broadcast_to(notice.rows, size))
        if not marked.size:
            continue
        commas, column = np.full((2, size), "", object)
        commas[marked[has_earlier[marked]]] = ", "
        column[marked] = _dumps_each(notice.message.take(marked).texts(marked.size))
        pieces += [commas.tolist(), column.tolist()]
        has_earlier[marked] = True
    return _Varying(["[", *pieces, "]"])
