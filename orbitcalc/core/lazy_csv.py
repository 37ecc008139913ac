"""Lines of CSV that are split lazily.

Making a string of every cell would take a quarter of the time of a long run.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.physics import Array


class PlainRows:
    """ASCII lines of `width` cells, separated by commas, with no quotes and no spaces to strip.

    The few rows that are not so plain have their cells in `odd`, and empty cells in the lines.
    """

    def __init__(self, lines: list[str], text: str, width: int, odd: Mapping[int, list[str]]) -> None:
        self.lines = lines
        self.text = text  # the same lines, joined
        self.width = width
        self.odd = odd

    @cached_property
    def split(self) -> list[list[str]]:
        """The cells as strings, by column."""
        return columns_of(self.text, ",", self.width, self.odd)

    def cells(self, row: int) -> list[str]:
        return self.odd.get(row % len(self.lines)) or self.lines[row].split(",")

    @cached_property
    def _bytes_and_columns(self) -> tuple[Array, Array]:
        """The bytes of every cell with a comma after it, and the column that each byte is in."""
        data = np.frombuffer(self.text.encode().replace(b"\n", b",") + b",", np.uint8)
        lengths = np.diff(np.flatnonzero(data == ord(",")), prepend=-1)
        columns = np.arange(self.width, dtype=np.min_scalar_type(self.width))
        return data, np.repeat(np.tile(columns, len(self.lines)), lengths)

    def with_commas(self, index: int) -> bytes:
        """Return one column's cells, separated by commas, without making a string of each."""
        data, columns = self._bytes_and_columns
        return bytes(data[columns == index][:-1])


class PlainColumn(Sequence[str]):
    """One column of `PlainRows`, as a sequence of its cells."""

    def __init__(self, rows: PlainRows, place: int) -> None:
        self.rows = rows
        self.place = place

    def __len__(self) -> int:
        return len(self.rows.lines)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return self.rows.split[self.place][row]
        return self.rows.cells(row)[self.place]

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows.split[self.place])


def columns_of(text: str, delimiter: str, width: int, odd: Mapping[int, list[str]]) -> list[list[str]]:
    """Split lines of `width` cells into columns, with the cells of the `odd` rows put in their places."""
    cells = text.replace("\n", delimiter).split(delimiter)
    for row, own in odd.items():
        cells[row * width : (row + 1) * width] = own
    return [cells[index::width] for index in range(width)]


def with_commas(cells: Sequence[str]) -> bytes:
    """Return a column's cells, separated by commas. The cell of an odd row may be left empty."""
    if isinstance(cells, PlainColumn):
        return cells.rows.with_commas(cells.place)
    return ",".join(cells).encode(errors="replace")


def whole_rows(columns: Sequence[Sequence[str]]) -> PlainRows | None:
    """Return the lines that these columns make up, if none of the columns is missing or changed."""
    plain = [column for column in columns if isinstance(column, PlainColumn)]
    if plain and len(plain) == len(columns) == plain[0].rows.width:
        return plain[0].rows
    return None
