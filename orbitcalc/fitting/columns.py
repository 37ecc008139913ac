"""One table's columns as numbers, read by the readers of `tables`."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.columns import Column
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.question import take
from orbitcalc.fitting import times
from orbitcalc.physics import Array
from orbitcalc.reading.text import Style
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.givens import LARGEST, SMALLEST
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.contents import ABSENT, Contents, Rows, Source
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.mappings import mapped
from orbitcalc.tables.sigma_columns import with_mapped_sigmas, with_sigma_columns
from orbitcalc.tables.titles import first_few, name_and_unit

MOST_ROWS = 20_000
VELOCITIES, POSITIONS, SIZES = ("rv1", "rv2"), ("north", "east"), ("semi_major_axis", "radius")
_WORDS_FOR_TIME = ("t", "date", "epoch")
# The readers take the columns to look for from a command's givens.
_COLUMNS = Command(
    "fit",
    "",
    lambda _: None,
    laws=[],
    headline="",
    main=" ".join(["time", *VELOCITIES, *POSITIONS, "period", *SIZES]),
    needs="",
    without="true_anomaly",  # as on a circle, so that "orbital radius" is the radius
    settings=(Setting("instrument", str, "", ""),),
)


class FitHeaders(Headers):
    """What headers mean to a fit. Here --column adds to what they say, so that no column is lost."""

    def __init__(self, mappings: Sequence[str]) -> None:
        super().__init__(_COLUMNS, mappings, {"instrument": None})

    @property
    def example(self) -> str:
        return "time"

    def sources(self, contents: Contents, flags: Collection[str] = ()) -> list[Source]:
        found = [mapped(name, target, contents.titles) for name, target in self.mappings]
        names = [source.name for source in found]
        rest = contents._replace(passed={source.indices[0] for source in found})
        found += [source for source in self._by_title(rest) if source.name not in names]
        found += self._by_wording(rest, taken=[source.name for source in found])
        found = with_sigma_columns(found, contents.titles, (), self.meaning)
        return with_mapped_sigmas(found, self.sigma_mappings, contents.titles)

    def _name_meant(self, typed: str) -> str:
        is_time = times.julian_scale(typed) or (typed.strip() != "T" and typed.lower() in _WORDS_FOR_TIME)
        return "time" if is_time else super()._name_meant(typed)


class Numbers(NamedTuple):
    """A column in SI. A blank cell is NaN."""

    value: Array
    sigma: Array  # zero throughout, if the column has no uncertainties
    unit_size: float = 1.0


class Columns(NamedTuple):
    """The columns of one table that a fit uses."""

    numbers: dict[str, Numbers]
    instruments: Sequence[str]  # for each row
    scale: times.TimeScale
    unused: list[str]  # the titles of the other columns, apart from a body's name


def read_columns(contents: Contents, headers: FitHeaders, style: Style, name: str) -> Columns:
    """Read a table, which messages call `name`. Any bad cell is an error, since it would bias the fit."""
    sources = _chosen(headers.sources(contents), contents.titles, name)
    rows = _all_rows(contents, name)
    used = {index for source in sources.values() for index in source.columns}
    unused = [n for n in range(len(contents.titles)) if n not in used and any(rows.columns[n])]
    if "time" not in sources:
        unused = [n for n in unused if not rows.columns[n][0][:1].isalpha()]
    instrument = sources.pop("instrument", None)
    faults, numbers, scale = dict(rows.faults), {}, None

    if time := sources.get("time"):
        stem, unit = name_and_unit(contents.titles[time.indices[0]])[0], time.units[0]
        if times.has_dates(cells := rows.columns[time.indices[0]]):
            numbers["time"], scale = _dates(cells, sources.pop("time").label, faults), times.ISO_DATES
        elif scale := times.julian_scale(unit) or (unit in ("", "d") and times.julian_scale(stem)) or None:
            sources["time"] = time._replace(units=("d",))
    read = CellReader(list(sources.values()), rows, style, contents.decimal_points).read(rows)
    faults = read.faults | faults
    for source, column in zip(sources.values(), read.columns, strict=True):
        numbers[source.name] = _numbers(column, source, read.cells, faults)
    _find_incomplete_rows(numbers, faults)
    if faults:
        row = min(faults)
        raise type(faults[row])(f"--input: {contents.noun} {rows.places[row]} of {name}: {faults[row]}")

    if time and not scale:
        scale = times.counted_scale(numbers["time"].value, numbers["time"].unit_size)
    instruments = rows.columns[instrument.indices[0]] if instrument else [""] * len(rows.places)
    return Columns(numbers, instruments, scale or times.TimeScale(), [contents.titles[n] for n in unused])


def _chosen(sources: Sequence[Source], titles: Sequence[str], name: str) -> dict[str, Source]:
    """Return the columns of the one kind of fit that a table allows, each of them now required."""
    names = [source.name for source in sources]
    has_positions = set(POSITIONS) <= set(names)
    if "time" in names and (has_positions or not set(VELOCITIES).isdisjoint(names)):
        wanted = ["time", "instrument", *VELOCITIES, *(POSITIONS if has_positions else ())]
    elif "period" in names and not set(SIZES).isdisjoint(names):
        wanted = ["period", next(size for size in SIZES if size in names)]
    else:
        raise InputError(
            f"--input: {name} has {first_few(titles)}, but a fit needs time and rv; time, east and north; "
            "or period and radius. Rename the columns, or map them, as in --column rv=HEADER:m/s."
        )
    chosen: dict[str, Source] = {}
    for source in (source for source in sources if source.name in wanted):
        if first := chosen.get(source.name):
            raise InputError(
                f"--input: {first.label} and {source.label} both give the {source.name}. "
                f"Choose with --column {source.name}=HEADER."
            )
        sigmas = () if source.name == "time" else tuple(each._replace(mapped=True) for each in source.sigmas)
        chosen[source.name] = source._replace(optional=False, tentative=False, sigmas=sigmas)
    return chosen


def _all_rows(contents: Contents, name: str) -> Rows:
    places: list[int] = []
    columns: list[list[str]] = [[] for _ in contents.titles]
    faults: dict[int, OrbitError] = {}
    for run in contents.runs:
        faults |= {len(places) + row: fault for row, fault in run.faults.items()}
        places += run.places
        for column, cells in zip(columns, run.columns, strict=True):
            column += cells
        check_row_count(len(places))
    if not places:
        raise InputError(f"--input: {name} has a header but no rows. Add a measurement a line.")
    return Rows(places, list(columns), faults)


def check_row_count(count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(f"--input: a fit takes at most {MOST_ROWS:,} rows. Average each night's, say.")


def _dates(cells: Sequence[str], label: str, faults: dict[int, OrbitError]) -> Numbers:
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        try:
            values[row] = np.nan if cell.lower() in ABSENT else times.julian_date(cell, label)
        except OrbitError as error:
            faults.setdefault(row, error)
    return Numbers(values, np.zeros(len(cells)))


def _numbers(
    column: Column, source: Source, cells: Sequence[Sequence[str]], faults: dict[int, OrbitError]
) -> Numbers:
    """Return a column's values and uncertainties, and add to `faults` the rows that a fit cannot use."""
    value, sigma = np.full(len(column.choice), np.nan), np.zeros(len(column.choice))
    unit_size = 1.0
    for index, given in enumerate(column.variants):
        rows = np.flatnonzero(column.choice == index)
        if rows.size and given.value is not None and given.pending is None:
            value[rows], unit_size = take(given.value, rows), given.scale
            sigma[rows] = 0.0 if given.sigma is None else take(given.sigma, rows)
        else:
            _add_fault(faults, rows, f"{source.label} needs a plain number.")
    filled = ~np.isnan(value)
    sizes = np.abs([value, sigma])
    is_absurd = ((sizes > LARGEST) | ((sizes > 0) & (sizes < SMALLEST))).any(axis=0)
    _add_fault(faults, np.flatnonzero(is_absurd), f"{source.label} is out of range. Check its exponent.")
    if source.name in ("period", *SIZES):
        _add_fault(faults, np.flatnonzero(value <= 0), f"{source.label} must be above zero.")
    bracketed = [cell[:1] + cell[-1:] == "()" for cell in cells[source.indices[0]]]
    _add_fault(faults, np.flatnonzero(bracketed), f"{source.label} is in brackets. If it is negative, use -.")
    # The readers take the size of a negative uncertainty, and a zero for none.
    typed = cells[source.sigmas[0].column] if source.sigmas else [""] * len(value)
    is_stated = sigma.any() or any(cell.lower() not in ABSENT for cell in typed)
    for row in np.flatnonzero(filled & is_stated).tolist():
        if not sigma[row] or typed[row].startswith(("-", "−")):
            text = quoted(typed[row]) if typed[row] else "missing"
            fault = f"the uncertainty of {source.label} must be above zero, but is {text}."
            faults.setdefault(row, InputError(f"{fault} Correct it, or remove the row."))
    return Numbers(value, sigma, unit_size)


def _find_incomplete_rows(numbers: dict[str, Numbers], faults: dict[int, OrbitError]) -> None:
    """Add the rows that have a measurement but no time, or only one of a period and a size."""
    blank = {name: np.isnan(each.value) for name, each in numbers.items()}
    is_empty = np.all(list(blank.values()), axis=0)
    for name in ["time"] if "time" in numbers else numbers:
        rows = np.flatnonzero(blank[name] & ~is_empty)
        _add_fault(faults, rows, f"the {name} is missing. Fill it in, or remove the row.")


def _add_fault(faults: dict[int, OrbitError], rows: Array, text: str) -> None:
    for row in rows.tolist():
        faults.setdefault(row, InputError(text))
