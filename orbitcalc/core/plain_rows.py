"""Lines of CSV that are split only on need. Making a string of every cell takes a quarter of a long run."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.physics import Array


class PlainRows:
    """ASCII lines of `width` cells, parted by commas, with no quotes and no spaces to strip."""

    def __init__(self, lines: list[str], text: str, width: int) -> None:
        self.lines, self.text, self.width = lines, text, width

    @cached_property
    def split(self) -> list[list[str]]:
        cells = self.text.replace("\n", ",").split(",")
        return [cells[index :: self.width] for index in range(self.width)]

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
        return self.rows.split[self.place][row]

    def __iter__(self) -> Iterator[str]:
        return iter(self.rows.split[self.place])


def with_commas(cells: Sequence[str]) -> bytes:
    """A column's cells, parted by commas."""
    if isinstance(cells, PlainColumn):
        return cells.rows.with_commas(cells.place)
    return ",".join(cells).encode(errors="replace")


def whole_rows(columns: Sequence[Sequence[str]]) -> PlainRows | None:
    """The lines that these columns make up, if none is missing or changed."""
    plain = [column for column in columns if isinstance(column, PlainColumn)]
    return plain[0].rows if plain and len(plain) == len(columns) == plain[0].rows.width else None
