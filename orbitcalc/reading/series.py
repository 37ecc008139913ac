"""A flag's several values: repeats, and ranges such as 200km..2000km:10."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import Batch, Column, column_of
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.physics import Array
from orbitcalc.reading.central_body import Centre, Pending
from orbitcalc.reading.measures import borrowing, read_measure
from orbitcalc.reading.parameters import lent_unit
from orbitcalc.reading.text import Style, checked_text, given_of, is_window, read_text, waiting

MOST_VALUES = 10_000_000


class Run(NamedTuple):
    """Evenly spaced values, both ends included. A single value is a run of one."""

    first: Given
    last: Given
    size: int = 1


class Series(NamedTuple):
    label: str
    runs: list[Run]

    @property
    def name(self) -> str:
        return self.runs[0].first.name

    @property
    def size(self) -> int:
        return sum(run.size for run in self.runs)

    def column(self, start: int, stop: int) -> Column:
        """Some of the values, made only now so that a long range takes no memory."""
        if self.size == 1:
            return Column([self.runs[0].first], np.zeros(1, int))
        ends = np.cumsum([run.size for run in self.runs])
        which = np.searchsorted(ends, np.arange(start, stop), side="right")
        left = (ends[which] - 1 - np.arange(start, stop)).astype(float)
        steps = np.maximum(np.array([run.size - 1 for run in self.runs]), 1)[which]
        firsts = column_of([run.first for run in self.runs])
        lasts = column_of([run.last for run in self.runs])
        variants = []
        for first, last in zip(firsts.variants, lasts.variants, strict=True):
            first, last = first.take(which), last.take(which)
            if first.value is not None and last.value is not None:
                between = first.value + (last.value - first.value) * (steps - left) / steps
                first = first._replace(value=np.where(left == 0, last.value, between))
            variants.append(first)
        return Column(variants, firsts.choice[which])


def read_series(name: str, texts: Sequence[str], label: str, style: Style) -> Series:
    series = Series(label, [_read_run(name, checked_text(text, label), label, style) for text in texts])
    if series.size > MOST_VALUES:
        raise InputError(
            f"{label} asks for {series.size:,} values. The limit is {MOST_VALUES:,} (ten million)."
        )
    return series


def _read_run(name: str, text: str, label: str, style: Style) -> Run:
    if ".." not in text or is_window(name, text):
        given = read_text(name, text, label, style)
        return Run(given, given)
    match = re.fullmatch(r"(.+?) ?\.\.(?!\.) ?(.+?) ?: ?(\d[\d_,]*|\d(?:\.\d+)?e\+?\d{1,2})", text)
    count = float(re.sub("[_,]", "", match[3])[:30]) if match else 0
    if not match or count < 2 or count % 1:
        raise InputError(
            f"{label}: a range is FIRST..LAST:COUNT with a count of 2 or more, "
            f"as in 0..2h:121, not {quoted(text)}."
        )
    first, last = _ends(name, match[1], match[2], label, style)
    if first.name != last.name or first.word or last.word or first.unit != last.unit:
        raise InputError(f"{label}: both ends of the range {quoted(text)} must be numbers of the same kind.")
    if first.pending is not None or last.pending is not None:
        first, last = _deferred(first, last, text)
    warnings = tuple(dict.fromkeys(first.warnings + last.warnings))
    if re.fullmatch(r"[\d.]*[1-9][\d.]*", match[1]) and re.match(r"[\d.]+ ?[×xX*·⋅] ?10\^", match[2]):
        warnings += (f"{label}: the power of ten is read as the last end's alone. Give each end its own.",)
    return Run(first._replace(warnings=warnings), last._replace(warnings=warnings), int(count))


def _ends(name: str, first: str, last: str, label: str, style: Style) -> tuple[Given, Given]:
    """As in 200..2000km:10, a first end without a unit has the last one's."""
    end = read_text(name, last, label, style)
    if name.startswith(PARAMETER):
        return read_text(name, first, label, style._replace(unit=lent_unit(last, label, style))), end
    if (
        end.word
        or not QUANTITIES[name].kind.numeric
        or QUANTITIES[name].vector
        or first.lower() in all_bodies()
    ):
        return read_text(name, first, label, style), end
    quantity = QUANTITIES[name]
    unit = read_measure(quantity, last, label, style).shared
    return given_of(quantity, label, [borrowing(quantity, first, label, style, unit)]), end


def _deferred(first: Given, last: Given, text: str) -> tuple[Given, Given]:
    """The ends of a range that rests on the central body. It runs from 0 to 1 until that is known."""
    if first.sigma is not None or last.sigma is not None:
        raise InputError(
            f"{first.label}: the range {quoted(text)} rests on the central body, so it takes no ±."
        )
    if first.primary and last.primary and first.primary != last.primary:
        raise InputError(
            f"{first.label}: the ends of {quoted(text)} orbit different bodies. Use BODY.orbit_radius."
        )
    first, last = waiting(first), waiting(last)
    assert first.value is not None and first.pending is not None
    assert last.value is not None and last.pending is not None
    ends = zip(first.pending.flat, first.value.flat, last.pending.flat, last.value.flat, strict=True)
    pending = np.array([partial(_between, *each) for each in ends]).reshape(first.pending.shape)
    both = first._replace(pending=pending, primary=first.primary or last.primary)
    return both._replace(value=np.zeros(pending.shape)), both._replace(value=np.ones(pending.shape))


def _between(first: Pending, start: Array, last: Pending, stop: Array, centre: Centre, along: Array) -> Array:
    low, high = first(centre, start), last(centre, stop)
    return np.where(along == 1, high, low + (high - low) * along)


def count_problems(flags: Sequence[Series]) -> int:
    """Lists of equal length pair up, and a single value goes with all."""
    several = [series for series in flags if series.size > 1]
    if len({series.size for series in several}) > 1:
        sizes = listed(f"{series.label} has {series.size:,}" for series in several)
        raise InputError(f"lists pair up, so they need the same number of values, but {sizes}.")
    return several[0].size if several else 1


def swept_parameters(flags: Sequence[Series]) -> list[Series]:
    """No result shows them, so they are echoed as if they were a table's columns."""
    return [series for series in flags if series.size > 1 and series.name.startswith(PARAMETER)]


def _as_cells(column: Column) -> list[str]:
    cells = []
    for row, index in enumerate(column.choice):
        given = column.variants[index]
        assert given.value is not None
        cells.append(f"{given.value[row] / given.scale:.15g} {given.unit}".strip())
    return cells


def batches_of(flags: Sequence[Series], most_rows: int) -> Iterator[Batch]:
    total = count_problems(flags)
    for start in range(0, total, most_rows):
        stop = min(start + most_rows, total)
        columns = [series.column(start, stop) for series in flags]
        cells = [_as_cells(series.column(start, stop)) for series in swept_parameters(flags)]
        yield Batch(stop - start, columns, range(start + 1, stop + 1), cells=cells)
