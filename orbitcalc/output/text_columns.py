"""Text for many rows, made a column at a time. A Python call for each cell would take most of a run.

A row is described as a list of pieces. Each piece is either one string for all rows, such as a comma, or a
column with a string for each row. `row_blocks` interleaves them by slice assignment, and joins the result.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import orjson

from orbitcalc.core.wording import DIGITS, number_text
from orbitcalc.physics import Array

Piece = str | Sequence[str]
BLOCK_ROWS = 1000  # few enough for their text to stay in the processor's cache
# Up to MOST_SCALED_DIGITS, scaling a number by a power of ten moves its last digit by less than NEAR_A_TIE.
MOST_SCALED_DIGITS = 12
NEAR_A_TIE = 1e-3


def row_blocks(pieces: Iterable[Piece], size: int) -> Iterator[str]:
    """Yield the text of `size` rows, a block of rows at a time."""
    merged: list[Piece] = []
    for piece in pieces:
        if merged and isinstance(piece, str) and isinstance(merged[-1], str):
            merged[-1] += piece
        else:
            merged.append(piece)
    template = [piece if isinstance(piece, str) else "" for piece in merged]
    for start in range(0, size, BLOCK_ROWS):
        flat = template * min(BLOCK_ROWS, size - start)
        for place, piece in enumerate(merged):
            if not isinstance(piece, str):
                flat[place :: len(merged)] = piece[start : start + BLOCK_ROWS]
        yield "".join(flat)


def separated(columns: Iterable[Piece], separator: str) -> list[Piece]:
    """Return the columns with a separator between each two."""
    return [piece for column in columns for piece in (separator, column)][1:]


def printable_except(marks: str) -> bytes:
    """Return the printable ASCII characters other than these, for `holds_only`."""
    return bytes(code for code in range(ord(" "), ord("~") + 1) if chr(code) not in marks)


def holds_only(cells: Sequence[str], allowed: bytes) -> bool:
    """Return whether the cells have no characters but those allowed."""
    return not "".join(cells).encode(errors="backslashreplace").translate(None, allowed)


def full_texts(values: Array, delimiter: str = ",") -> list[str]:
    """Return every digit of a column of numbers, or of several side by side. What is not finite is empty."""
    columns = np.atleast_2d(values)
    text = _as_json(columns[0] if len(columns) == 1 else columns.T)
    if not np.isfinite(columns).all():
        text = text.replace("null", "")
    if len(columns) == 1:
        return text[1:-1].split(",")
    return text[2:-2].replace(",", delimiter).split(f"]{delimiter}[")


def rounded_texts(values: Array, digits: int) -> list[str]:
    """Return what `number_text` would for each value, and an empty text for NaN.

    The values are rounded as an array, after which their shortest exact digits are the text that is wanted.
    """
    with np.errstate(all="ignore"):
        exponent = np.floor(np.log10(np.abs(np.where(values == 0, 1.0, values))))
        shift = digits - 1 - exponent
        scaled = values * 10.0**shift
        whole = np.rint(scaled) + 0.0  # adding zero turns -0.0 into 0.0
        # The few that are near a tie, or round up to another power of ten, are written one by one.
        sure = (np.abs(scaled - whole) < 0.5 - NEAR_A_TIE) & (np.abs(whole) < 10.0**digits)
        sure &= digits <= MOST_SCALED_DIGITS
        scientific = sure & ((exponent <= -5) | (exponent >= max(digits, DIGITS)))
        places = np.where(scientific, digits - 1, shift)
        rounded = np.where(places < 0, whole * 10.0**-places, whole / 10.0**places)
    joined = _as_json(np.where(sure, rounded, 0.0))[1:-1] + ","
    texts = joined.replace(".0,", ",").split(",")[:-1]  # whole numbers lose their ".0"
    powers = exponent[scientific].astype(int).tolist()
    for row, power in zip(np.flatnonzero(scientific).tolist(), powers, strict=True):
        texts[row] += f"e{power}"
    missing = np.isnan(values)
    for row in np.flatnonzero(missing).tolist():
        texts[row] = ""
    for row in np.flatnonzero(~sure & ~missing).tolist():
        texts[row] = number_text(float(values[row]), digits)
    return texts


def _as_json(values: Array) -> str:
    # orjson writes the shortest digits that read back exactly, several times faster than repr.
    return orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY).decode()
