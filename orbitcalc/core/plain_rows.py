"""Lines of CSV that are split only on need. Making a string of every cell takes a quarter of a long run."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.physics import Array


class PlainRows:
    """ASCII lines of `width` cells, parted by commas, with no quotes and no spaces to strip.

    The few rows that are otherwise have their cells in `odd`, and empty ones in the lines.
    """

    def __init__(self, lines: list[str], text: str, width: int, odd: Mapping[int, list[str]]) -> None:
        self.lines, self.text, self.width, self.odd = lines, text, width, odd

    @cached_property
    def split(self) -> list[list[str]]:
        return columns_of(self.text, ",", self.width, self.odd)

    def cells(self, row: int) -> list[str]:
        return self.odd.get(row % len(self.lines)) or self.lines[row].split(",")

    @cached_property
    def _bytes_and_columns(self) -> tuple[Array, Array]:
        """Every cell with a comma after it, and the column that each byte is in."""
        data = np.frombuffer(self.text.encode().replace(b"\n", b",") + b",", np.uint8)
        lengths = np.diff(np.flatnonzero(data == ord(",")), prepend=-1)
        columns = np.arange(self.width, dtype=np.min_scalar_type(self.width))
        return data, np.repeat(np.tile(columns, len(self.lines)), lengths)

    def with_commas(self, index: int) -> bytes:
        data, columns = self._bytes_and_columns
        return bytes(data[columns == index][:-1])


class PlainColumn(Sequence[str]):
    def __init__(self, rows: PlainRows, place: int) -> None:
        self.rows, self.place = rows, place

    def __len__(self) -> int:
        return len(self.rows.lines)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return self.rows.split[self.place][row]
        return self.rows.cells(row)[self.place]

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows.split[self.place])


def columns_of(text: str, delimiter: str, width: int, odd: Mapping[int, list[str]]) -> list[list[str]]:
    """From lines of `width` cells, with those of the `odd` rows put in their place."""
    cells = text.replace("\n", delimiter).split(delimiter)
    for row, own in odd.items():
        cells[row * width : (row + 1) * width] = own
    return [cells[index::width] for index in range(width)]


def with_commas(cells: Sequence[str]) -> bytes:
    """A column's cells, parted by commas. An odd row's may be left empty."""
    if isinstance(cells, PlainColumn):
        return cells.rows.with_commas(cells.place)
    return ",".join(cells).encode(errors="replace")


def whole_rows(columns: Sequence[Sequence[str]]) -> PlainRows | None:
    """The lines that these columns make up, if none is missing or changed."""
    plain = [column for column in columns if isinstance(column, PlainColumn)]
    return plain[0].rows if plain and len(plain) == len(columns) == plain[0].rows.width else None
