"""A flag's several values: repeats, and ranges such as 200km..2000km:10."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import Batch, Column, column_of
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.physics import Array
from orbitcalc.reading.central_body import CentralBody, ForGivenG, Pending, interpolate, needs_body, unchanged
from orbitcalc.reading.measures import read_in_unit_if_bare, read_measure
from orbitcalc.reading.numbers import NO_GUESS, has_decimal_comma
from orbitcalc.reading.parameters import trailing_unit
from orbitcalc.reading.text import Style, checked_text, given_of, is_window, read_text

MOST_VALUES = 10_000_000
_RANGE = re.compile(
    r"(?P<first>.+?) ?\.\.(?!\.) ?(?P<last>.+?) ?: ?(?P<count>\d[\d_,]*|\d(?:\.\d+)?e\+?\d{1,2})"
)


class Run(NamedTuple):
    """Evenly spaced values, both ends included. A single value is a run of one."""

    first: Given
    last: Given
    size: int = 1
    is_logarithmic: bool = False


class Series(NamedTuple):
    """All the values of one flag, in the order typed."""

    label: str
    runs: list[Run]
    text: str = ""  # as typed, if it is a single value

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
        """Return some of the values. They are made only now, so that a long range takes no memory."""
        if self.size == 1:
            return Column([self.runs[0].first], np.zeros(1, int))
        rows = np.arange(start, stop)
        sizes = np.array([run.size for run in self.runs])
        run_ends = np.cumsum(sizes)
        run_of_row = np.searchsorted(run_ends, rows, side="right")
        steps = np.maximum(sizes - 1, 1)[run_of_row]
        steps_left = (run_ends[run_of_row] - 1 - rows).astype(float)
        firsts = column_of([run.first for run in self.runs])
        lasts = column_of([run.last for run in self.runs])
        variants = []
        for first, last in zip(firsts.variants, lasts.variants, strict=True):
            first, last = first.take(run_of_row), last.take(run_of_row)
            if first.value is not None and last.value is not None:
                between = first.value + (last.value - first.value) * (steps - steps_left) / steps
                first = first._replace(value=np.where(steps_left == 0, last.value, between))
            variants.append(first)
        return Column(variants, firsts.choice[run_of_row])


def read_series(name: str, texts: Sequence[str], label: str, style: Style) -> Series:
    series = Series(label, [_read_run(name, checked_text(text, label), label, style) for text in texts])
    if series.size > MOST_VALUES:
        raise InputError(
            f"{label} asks for {series.size:,} values. The limit is {MOST_VALUES:,} (ten million)."
        )
    return series._replace(text=texts[0].strip()) if series.size == 1 else series


def _read_run(name: str, text: str, label: str, style: Style) -> Run:
    if ".." not in text or is_window(name, text):
        given = read_text(name, text, label, style)
        return Run(given, given)
    match = _RANGE.fullmatch(text)
    count = float(re.sub("[_,]", "", match["count"])[:30]) if match else 0
    if not match or count < 2 or count % 1:
        raise InputError(
            f"{label}: a range is FIRST..LAST:COUNT with a count of 2 or more, "
            f"as in 0..2h:121, not {quoted(text)}."
        )
    if has_decimal_comma(text) and not style.decimal_mark:  # one end says how to read the other
        style = style._replace(decimal_mark=NO_GUESS)
    first, last = _read_ends(name, match["first"], match["last"], label, style)
    if first.name != last.name or first.word or last.word or first.unit != last.unit:
        raise InputError(f"{label}: both ends of the range {quoted(text)} must be numbers of the same kind.")
    if needs_body(first) or needs_body(last):
        first, last = _ends_that_need_body(first, last, text)
    elif first.pending is not None or last.pending is not None:
        first, last = _ends_that_use_g(first, last)
    warnings = tuple(dict.fromkeys(first.warnings + last.warnings))
    if re.fullmatch(r"[\d.]*[1-9][\d.]*", match["first"]) and re.match(
        r"[\d.]+ ?[×xX*·⋅] ?10\^", match["last"]
    ):
        warnings += (f"{label}: the power of ten is read as the last end's alone. Give each end its own.",)
    return Run(first._replace(warnings=warnings), last._replace(warnings=warnings), int(count))


def _read_ends(name: str, first: str, last: str, label: str, style: Style) -> tuple[Given, Given]:
    """Read the ends of a range. As in 200..2000km:10, a first end without a unit has the last one's."""
    end = read_text(name, last, label, style)
    if name.startswith(PARAMETER):
        return read_text(name, first, label, style._replace(unit=trailing_unit(last, label, style))), end
    quantity = None if end.word else QUANTITIES[name]
    if not quantity or not quantity.kind.numeric or quantity.vector or first.lower() in all_bodies():
        return read_text(name, first, label, style), end
    unit = read_measure(quantity, last, label, style).trailing_unit
    return given_of(quantity, label, [read_in_unit_if_bare(quantity, first, label, style, unit)]), end


def _ends_that_need_body(first: Given, last: Given, text: str) -> tuple[Given, Given]:
    """Return the ends of a range such as R..3R:5, which runs from 0 to 1 until the central body is known."""
    if first.sigma is not None or last.sigma is not None:
        raise InputError(
            f"{first.label}: the range {quoted(text)} rests on the central body, so it takes no ±."
        )
    if first.primary and last.primary and first.primary != last.primary:
        raise InputError(
            f"{first.label}: the ends of {quoted(text)} orbit different bodies. Use BODY.orbit_radius."
        )
    pending = _for_each_component(_PendingEnds.interpolated, first, last)
    both = first._replace(pending=pending, primary=first.primary or last.primary)
    return both._replace(value=np.zeros(pending.shape)), both._replace(value=np.ones(pending.shape))


def _ends_that_use_g(first: Given, last: Given) -> tuple[Given, Given]:
    pending = _for_each_component(_PendingEnds.for_given_g, first, last)
    return first._replace(pending=pending), last._replace(pending=pending)


class _PendingEnds(NamedTuple):
    """The two ends of a range, each as a pending function and its argument."""

    first: Pending
    start: Any
    last: Pending
    stop: Any

    def values(self, centre: CentralBody) -> tuple[Array, Array]:
        return self.first(centre, self.start), self.last(centre, self.stop)

    def interpolated(self) -> Pending:
        return lambda centre, along: interpolate(*self.values(centre), along)

    def for_given_g(self) -> Pending:
        return ForGivenG((self.start, self.stop), self.values)


def _for_each_component(make: Callable[[_PendingEnds], Pending], first: Given, last: Given) -> Array:
    """Return a range's `pending` array: one function, or a vector's three."""
    assert first.value is not None and last.value is not None
    plain = np.full(first.value.shape, unchanged)
    starts = plain if first.pending is None else first.pending
    stops = plain if last.pending is None else last.pending
    components = zip(starts.flat, first.value.flat, stops.flat, last.value.flat, strict=True)
    return np.array([make(_PendingEnds(*each)) for each in components]).reshape(plain.shape)


def count_problems(flags: Sequence[Series]) -> int:
    """Return how many problems the flags pose. Equal lists pair up, and a single value goes with all."""
    several = [series for series in flags if series.size > 1]
    if len({series.size for series in several}) > 1:
        sizes = listed(f"{series.label} has {series.size:,}" for series in several)
        raise InputError(f"lists pair up, so they need the same number of values, but {sizes}.")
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
