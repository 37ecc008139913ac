"""Many problems as JSON records. Rows solved together share the first one's record, but for its values."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from json.encoder import encode_basestring_ascii
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.output.display import Display
from orbitcalc.output.records import in_unit, plain_values, records
from orbitcalc.output.text_columns import Piece, full_texts, holds_only, printable_except, separated
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Solution

_UNESCAPED = printable_except('"\\')


@dataclass
class _ByRow:
    """A value that differs from row to row, as JSON text."""

    pieces: list[Piece]


def open_records(solution: Solution, display: Display) -> list[Piece]:
    """Each row's record, without its closing brace."""
    record = next(records(solution.row(0), display))
    for name, unit in dict(display.machine_columns([solution], solution.results)).items():
        if not (entry := record["results"].get(name)):
            continue
        if QUANTITIES[name].kind.numeric:
            entry["value"] = _numbers(in_unit(solution.values[name], unit))
        elif isinstance(entry["value"], str):
            entry["value"] = _strings(plain_values(solution, name, unit))
        else:
            values = plain_values(solution, name, unit)
            texts = {value: json.dumps(value) for value in set(values)}
            entry["value"] = _ByRow([[texts[value] for value in values]])
        if "uncertainty" in entry:
            entry["uncertainty"] = _numbers(solution.sigmas[name] / unit.scale)
    record["warnings"] = _warnings(solution)
    return list(_pieces(record))[:-1]


def input_member(headers: Sequence[str], cells: Sequence[Sequence[str]]) -> list[Piece]:
    """The file's own cells, as they follow the rest of a record."""
    if not headers:
        return []
    return [', "input": ', *_pieces(dict(zip(headers, map(_strings, cells), strict=True)))]


def _pieces(value: Any) -> Iterator[Piece]:
    if isinstance(value, _ByRow):
        yield from value.pieces
    elif isinstance(value, dict):
        yield "{"
        for index, (key, member) in enumerate(value.items()):
            yield f"{', ' if index else ''}{json.dumps(key)}: "
            yield from _pieces(member)
        yield "}"
    else:
        yield json.dumps(value, allow_nan=False)


def _numbers(values: Array) -> _ByRow:
    columns = [full_texts(component) for component in np.atleast_2d(values)]
    if not np.isfinite(values).all():
        columns = [[text or "null" for text in texts] for texts in columns]
    pieces = separated((texts[0] if len(texts) == 1 else texts for texts in columns), ", ")
    return _ByRow(["[", *pieces, "]"] if values.ndim > 1 else pieces)


def _strings(texts: Sequence[str]) -> _ByRow:
    if holds_only(texts, _UNESCAPED):
        return _ByRow(['"', texts, '"'])
    return _ByRow([list(map(encode_basestring_ascii, texts))])


def _warnings(solution: Solution) -> _ByRow:
    size = solution.question.size
    pieces: list[Piece] = []
    begun = np.zeros(size, bool)
    for notice in solution.notices:
        marked = np.flatnonzero(np.broadcast_to(notice.rows, size))
        if not marked.size:
            continue
        texts = notice.message.take(marked).texts(marked.size)
        quoted = {text: json.dumps(text) for text in set(texts)}
        commas, column = np.full((2, size), "", object)
        commas[marked[begun[marked]]] = ", "
        column[marked] = [quoted[text] for text in texts]
        pieces += [commas.tolist(), column.tolist()]
        begun[marked] = True
    return _ByRow(["[", *pieces, "]"])
