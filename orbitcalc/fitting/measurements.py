"""The measurements of one or several tables, joined into flat arrays."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.fitting.columns import (
    MOST_ROWS,
    POSITIONS,
    SIZES,
    VELOCITIES,
    Columns,
    FitHeaders,
    check_row_count,
    read_columns,
)
from orbitcalc.fitting.times import TimeScale
from orbitcalc.physics import Array
from orbitcalc.reading.text import Style
from orbitcalc.tables.formats import read_contents
from orbitcalc.tables.text import InputFile, opened
from orbitcalc.tables.titles import first_few

MOST_INSTRUMENTS = 30


class ReadTable(NamedTuple):
    """A table that has been read."""

    name: str
    columns: Columns
    remarks: Sequence[str] = ()  # the reader's own


class Bodies(NamedTuple):
    """Bodies that orbit one mass. Each array has two rows: the orbits' sizes, and their periods."""

    value: Array
    sigma: Array  # zero where the tables give none


class TimeSeries(NamedTuple):
    """Velocities and positions, with an element for each measured number."""

    time: Array
    column: Array  # rv1, rv2, north or east
    value: Array
    sigma: Array  # zero where the tables give none
    instrument: Array  # an index into `instruments`, or -1 for a position
    row: Array  # which the numbers of one line share
    instruments: Sequence[str]
    scale: TimeScale

    @property
    def is_velocity(self) -> Array:
        return np.asarray(self.instrument >= 0)

    @property
    def span(self) -> float:
        return float(np.ptp(self.time))

    def has(self, *columns: str) -> bool:
        """Return whether any of these columns has a measurement."""
        return bool(np.isin(self.column, columns).any())


def read_file(path: str, headers: FitHeaders, style: Style, encoding: str | None) -> ReadTable:
    with opened(path) as stream:
        file = InputFile(stream, path, encoding)
        columns = read_columns(read_contents(file, headers, MOST_ROWS), headers, style, file.name)
    return ReadTable(file.name.strip('"'), columns, [*file.warnings, *file.notes])


def reading_remarks(tables: Sequence[ReadTable]) -> list[str]:
    remarks = [remark for table in tables for remark in table.remarks]
    if unused := list(dict.fromkeys(title for table in tables for title in table.columns.unused)):
        remarks.append(
            f"the fit does not use {first_few(unused)}. "
            "To use a column, map it, as in --column rv_uncertainty=HEADER or instrument=HEADER."
        )
    return remarks


def joined(tables: Sequence[ReadTable]) -> Bodies | TimeSeries:
    """Return the measurements of all the tables, which must be of one kind."""
    check_row_count(sum(len(table.columns.instruments) for table in tables))
    in_time = {"time" in table.columns.numbers for table in tables}
    if len(in_time) > 1:
        raise InputError("--input: one table has a body a row, and another has times. Fit them apart.")
    return _time_series(tables) if in_time.pop() else _bodies(tables)


def _bodies(tables: Sequence[ReadTable]) -> Bodies:
    columns = [table.columns.numbers for table in tables]
    pairs = [[each[name] for name in (*SIZES, "period") if name in each] for each in columns]
    value = np.hstack([[each.value for each in pair] for pair in pairs])
    sigma = np.hstack([[each.sigma for each in pair] for pair in pairs])
    filled = ~np.isnan(value[0])
    return Bodies(value[:, filled], sigma[:, filled])


def _time_series(tables: Sequence[ReadTable]) -> TimeSeries:
    scale, parts, first_row = tables[0].columns.scale, [], 0
    instruments: dict[tuple[int, str], int] = {}
    spellings: dict[tuple[int, str], str] = {}  # as each instrument is first written
    for number, (_, columns, _) in enumerate(tables):
        time = columns.numbers["time"].value + scale.shift_from(columns.scale)
        for name in filter(columns.numbers.__contains__, (*VELOCITIES, *POSITIONS)):
            value, sigma, _ = columns.numbers[name]
            rows = np.flatnonzero(~np.isnan(value))
            indices = np.full(len(rows), -1)
            if name in VELOCITIES:
                for place, word in enumerate(columns.instruments[row] for row in rows.tolist()):
                    key = (number, normalize("NFKC", word).casefold().strip(". "))
                    indices[place] = instruments.setdefault(key, len(instruments))
                    spellings.setdefault(key, word)
            parts.append(
                (time[rows], np.full(len(rows), name), value[rows], sigma[rows], indices, first_row + rows)
            )
        first_row += len(time)
    if len(instruments) > MOST_INSTRUMENTS:
        raise InputError(
            f"--input: there are {len(instruments):,} instruments, and each needs its own offset. "
            f"The limit is {MOST_INSTRUMENTS}. Check the instrument column."
        )
    files = [table.name if len(tables) > 1 else "" for table in tables]
    names = [f"{files[number]} {word}".strip() or "unnamed" for (number, _), word in spellings.items()]
    time, column, value, sigma, instrument, row = map(np.concatenate, zip(*parts, strict=True))
    return TimeSeries(time, column, value, sigma, instrument, row, names, scale)
