"""A flag's several values: repeats and ranges, which pair up with other flags' or make a grid with them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.columns import Batch, Column, column_of
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.question import PARAMETER
from orbitcalc.reading.central_body import needs_body
from orbitcalc.reading.ranges import Run, in_proportion, read_run
from orbitcalc.reading.text import Style, checked_text

MOST_VALUES = 10_000_000


class Series(NamedTuple):
    """All the values of one flag, in the order typed."""

    label: str
    runs: list[Run]
    text: str = ""  # as typed, if it is a single value
    stride: int = 1  # in a grid, each value serves so many rows in turn
    grid_size: int = 0  # the rows of that grid

    @property
    def name(self) -> str:
        return self.runs[0].first.name

    @property
    def size(self) -> int:
        return sum(run.size for run in self.runs)

    @property
    def is_logarithmic(self) -> bool:
        return all(run.is_logarithmic for run in self.runs)

    def column(self, start: int, stop: int) -> Column:
        """Return the values in some rows. They are made only now, so that a long range takes no memory."""
        if self.size == 1:
            return Column([self.runs[0].first], np.zeros(1, int))
        rows = np.arange(start, stop) // self.stride % self.size
        sizes = np.array([run.size for run in self.runs])
        run_ends = np.cumsum(sizes)
        run_of_row = np.searchsorted(run_ends, rows, side="right")
        steps = np.maximum(sizes - 1, 1)[run_of_row]
        steps_left = (run_ends[run_of_row] - 1 - rows).astype(float)
        # Ends that rest on the central body are spaced once that is known.
        is_geometric = np.array([run.is_logarithmic and not needs_body(run.first) for run in self.runs])[
            run_of_row
        ]
        firsts = column_of([run.first for run in self.runs])
        lasts = column_of([run.last for run in self.runs])
        variants = []
        for first, last in zip(firsts.variants, lasts.variants, strict=True):
            first, last = first.take(run_of_row), last.take(run_of_row)
            if first.value is not None and last.value is not None:
                between = first.value + (last.value - first.value) * (steps - steps_left) / steps
                if is_geometric.any():
                    with np.errstate(all="ignore"):  # the other rows' ends may be zero
                        geometric = in_proportion(first.value, last.value, steps - steps_left, steps)
                    between = np.where(is_geometric, geometric, between)
                first = first._replace(value=np.where(steps_left == 0, last.value, between))
            variants.append(first)
        return Column(variants, firsts.choice[run_of_row])


def read_series(name: str, texts: Sequence[str], label: str, style: Style) -> Series:
    series = Series(label, [read_run(name, checked_text(text, label), label, style) for text in texts])
    if series.size > MOST_VALUES:
        raise InputError(
            f"{label} asks for {series.size:,} values. The limit is {MOST_VALUES:,} (ten million)."
        )
    return series._replace(text=texts[0].strip()) if series.size == 1 else series


def as_grid(flags: Sequence[Series]) -> list[Series]:
    """Return the flags so that they take every combination of their values, the last varying fastest."""
    total = math.prod(series.size for series in flags)
    if total > MOST_VALUES:
        sizes = " × ".join(f"{series.size:,}" for series in flags if series.size > 1)
        raise InputError(
            f"--grid asks for {sizes} = {total:,} problems. The limit is {MOST_VALUES:,} (ten million)."
        )
    return [
        series._replace(stride=math.prod(later.size for later in flags[place:]), grid_size=total)
        for place, series in enumerate(flags, 1)
    ]


def count_problems(flags: Sequence[Series]) -> int:
    """Return how many problems the flags pose. Equal lists pair up, and a single value goes with all."""
    several = [series for series in flags if series.size > 1]
    if several and several[0].grid_size:
        return several[0].grid_size
    if len({series.size for series in several}) > 1:
        sizes = listed(f"{series.label} has {series.size:,}" for series in several)
        raise InputError(
            f"lists pair up, so they need the same number of values, but {sizes}. "
            "For every combination, add --grid."
        )
    return several[0].size if several else 1


def swept_parameters(flags: Sequence[Series]) -> list[Series]:
    """Return the parameters with several values. No result shows them, so they are echoed like columns."""
    return [series for series in flags if series.size > 1 and series.name.startswith(PARAMETER)]


def _as_cells(column: Column) -> list[str]:
    cells = []
    for row, index in enumerate(column.choice):
        given = column.variants[index]
        assert given.value is not None
        cells.append(f"{given.value[row] / given.scale:.15g} {given.unit}".strip())
    return cells


def batches_of(flags: Sequence[Series], most_rows: int) -> Iterator[Batch]:
    """Yield the problems that the flags pose, at most `most_rows` at a time."""
    total = count_problems(flags)
    for start in range(0, total, most_rows):
        stop = min(start + most_rows, total)
        columns = [series.column(start, stop) for series in flags]
        cells = [_as_cells(series.column(start, stop)) for series in swept_parameters(flags)]
        yield Batch(stop - start, columns, range(start + 1, stop + 1), cells=cells)
