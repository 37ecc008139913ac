"""Reading the plain numbers in a column of cells all at once, by parsing them as one JSON array."""

import math
from collections.abc import Sequence

import numpy as np
import orjson

from orbitcalc.core.lazy_csv import with_commas
from orbitcalc.physics import Array

_IN_NUMBERS = b"0123456789.eE+-,"
_IS_FOREIGN = bytes(code not in _IN_NUMBERS for code in range(256))


def floats(cells: Sequence[str]) -> Array:
    """Return the cells' numbers, with NaN for a cell that is not a plain number."""
    text = with_commas(cells)
    if text.count(b",") != len(cells) - 1:
        return _one_by_one(cells)
    others, text = _without_others(text)
    try:
        parsed = orjson.loads(b"[%b]" % text)  # three times as fast as float
    except orjson.JSONDecodeError:  # a spelling that JSON lacks, such as .5
        return _one_by_one(cells)
    numbers = np.empty(len(cells))
    numbers[~others] = np.fromiter(parsed, float, len(parsed))
    numbers[others] = _one_by_one([cells[row] for row in np.flatnonzero(others).tolist()])
    return numbers


def _without_others(text: bytes) -> tuple[Array, bytes]:
    """Return which cells are empty or hold more than a number's characters, and the text without them."""
    text += b","
    data = np.frombuffer(text, np.uint8)
    ends = np.flatnonzero(data == ord(","))
    lengths = np.diff(ends, prepend=-1)
    others = lengths == 1
    others[np.searchsorted(ends, np.flatnonzero(np.frombuffer(text.translate(_IS_FOREIGN), bool)))] = True
    if others.any():
        text = data[np.repeat(~others, lengths)].tobytes()
    return others, text[:-1]


def _one_by_one(cells: Sequence[str]) -> Array:
    numbers: list[float] = []
    remaining = map(float, cells)
    while len(numbers) < len(cells):
        try:
            numbers.extend(remaining)  # after a bad cell, this goes on from the next
        except ValueError:
            numbers.append(math.nan)
    return np.array(numbers)
