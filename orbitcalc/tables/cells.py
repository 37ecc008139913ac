"""Turning columns of text into columns of givens.

Plain numbers are read a whole column at once, in the header's unit. Any other cell is read as a flag's value
would be, each different text only once.
"""

import math
import re
from collections.abc import Callable, Collection, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, is_vector
from orbitcalc.core.columns import BLANK, Column, column_of
from orbitcalc.core.dates import JULIAN_DATES
from orbitcalc.core.errors import InputError, OrbitError, UnitError, quoted
from orbitcalc.core.kinds import DATE
from orbitcalc.core.question import Given, take
from orbitcalc.physics import Array
from orbitcalc.reading.numbers import NO_GUESS
from orbitcalc.reading.text import TRUTHS, Style, bare_scale, read_text, typed_scale
from orbitcalc.tables.contents import ABSENT, Rows, Sigma, Source
from orbitcalc.tables.floats import floats
from orbitcalc.tables.titles import half_width

_EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])")
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:\d*|\d{1,3}(?:[. ]\d{3})+),\d+(?![\d.,])")
_DECIMAL_POINT = re.compile(r"[-+−]?(?:[\d,]*\.\d+|\d{1,3}(?:,\d{3}){2,})(?![\d.,])")
_CONTINENTAL = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?(?:[eE][-+]?\d+)?")
_NUMBER_AND_UNIT = re.compile(
    r"(-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:e[-+]?[0-9]{1,2})?)( ?[a-zA-Z]+(?:/[a-z]+)?)"
)
_PERCENTAGE = re.compile(r"(\d+\.?\d*|\.\d+) ?%")
_ENDS_IN_A_WORD = re.compile(r".*\d ?[^\d\s.,].*")
MOST_TRIED = 50  # cells, in the search for one that has its own unit
SAMPLE = 2000  # rows, from which a file's habits are learnt
MOSTLY_TEXT = 0.9  # of a column's cells, each unreadable in its own way
UNDEFINED = (9.99e99, 1e100)  # what Horizons writes for a value that does not exist lies between these


class ReadRows(NamedTuple):
    """A run of rows, once it is read."""

    columns: list[Column]  # one for each source
    faults: dict[int, OrbitError]  # the rows that cannot be read
    cells: list[Sequence[str]]  # the text to copy to the output, by column


class CellReader:
    """Reads the cells of a file's givens, a run of rows at a time."""

    def __init__(
        self,
        sources: Sequence[Source],
        first: Rows,
        style: Style,
        decimal_points: bool = False,
        warn: Callable[[str], None] = lambda _: None,
    ) -> None:
        """Learn the file's habits from its `first` rows. `decimal_points` rules out decimal commas."""
        self._sources, self._warn = sources, warn
        self._unreadable: dict[Source, str] = {}  # the optional columns that hold no values, and why
        self._warned_of: set[str] = set()  # the labels of uncertainties that could not be read
        self._scalars = _scalar_columns(sources)
        if decimal_points:
            mark = style.decimal_mark.replace(",", "")
        else:
            required = _scalar_columns([source for source in sources if not source.optional])
            mark = style.decimal_mark or files_decimal_mark(first, required)
            mark = mark or files_decimal_mark(first, self._scalars)
        self._style = style._replace(decimal_mark=mark or NO_GUESS)
        self._scales: dict[tuple[str, int], float | None] = {}
        for source in sources:
            try:
                for index, unit in zip(source.indices, source.units, strict=True):
                    self._scales[source.name, index] = self._scale(source, unit, first.columns[index])
            except OrbitError as error:
                if not source.optional:
                    raise
                self._unreadable[source] = str(error).removeprefix("--input: ")
        for source in sources:
            for sigma in source.sigmas:
                if sigma.mapped and sigma.unit not in ("", "%"):
                    typed_scale(QUANTITIES[source.name], sigma.unit, sigma.label)  # which checks the unit

    def _scale(self, source: Source, unit: str, cells: Sequence[str]) -> float | None:
        """Return the SI size of a plain number's unit in a column, or None if each cell must be parsed."""
        if source.name not in QUANTITIES or source.setting:
            return None
        quantity = QUANTITIES[source.name]
        if quantity.kind is DATE and unit.upper() in JULIAN_DATES:
            return None
        if unit:
            scale = typed_scale(quantity, unit, source.label)  # which also checks the unit
            return None if _is_vector_in_one_column(source) else scale
        if _is_vector_in_one_column(source):
            return None
        try:
            return bare_scale(quantity, source.label, self._style, "")
        except UnitError:
            if self._has_only_bare_numbers(source, cells):
                raise UnitError(
                    f"--input: {source.label} needs a unit. Put it in the header, as in "
                    f'"{source.name} [UNIT]", or map it with its unit, by --column NAME=HEADER:UNIT.'
                ) from None
            return None

    def _has_only_bare_numbers(self, source: Source, cells: Sequence[str]) -> bool:
        """Return whether a column has numbers that need a unit, and no cell that brings a unit of its own."""
        filled = [cell for cell in cells if cell.lower() not in ABSENT]
        numbers = floats([cell.replace(",", "") for cell in filled])
        if not numbers[np.isfinite(numbers)].any():  # zero needs no unit
            return False
        others = (filled[row] for row in np.flatnonzero(np.isnan(numbers)))
        worded = (cell for cell in others if _ENDS_IN_A_WORD.fullmatch(cell) or cell.isalpha())
        return not any(_is_readable(source, cell, self._style) for cell in islice(worded, MOST_TRIED))

    def read(self, rows: Rows) -> ReadRows:
        """Return the givens in some rows. Decimal commas become points, in the copied cells too."""
        cells, faults = list(rows.columns), dict(rows.faults)
        if self._style.decimal_mark == ",":
            for index in self._scalars:
                cells[index] = list(map(with_point, cells[index]))
        columns = []
        for source in self._sources:
            if source.optional:
                columns.append(self._read_optional(source, rows, cells))
            else:
                columns.append(self._read_source(source, rows, cells, faults))
        return ReadRows(columns, faults, cells)

    def _read_source(
        self, source: Source, rows: Rows, cells: Sequence[Sequence[str]], faults: dict[int, OrbitError]
    ) -> Column:
        """Return a given's column, joining a vector's components. Bad cells are added to `faults`."""
        parts = []
        for axis, (index, unit) in enumerate(zip(source.indices, source.units, strict=True)):
            texts, scale = cells[index], self._scales[source.name, index]
            if source.is_spare and self._style.decimal_mark == ",":
                texts = list(map(with_point, texts))
            if source.usable:
                texts = [text if use else "" for text, use in zip(texts, source.usable(rows), strict=True)]
            if source.if_empty:
                texts = [source.if_empty if text.lower() in ABSENT else text for text in texts]
            part = self._read_column(source, unit, scale, texts, faults)
            for sigma in (each for each in source.sigmas if each.axis == axis):
                part = self._with_sigmas(part, source, sigma, cells[sigma.column], faults)
            parts.append(part)
        return parts[0] if len(parts) == 1 else _vector_from(source, parts, faults)

    def _with_sigmas(
        self,
        column: Column,
        source: Source,
        sigma: Sigma,
        cells: Sequence[str],
        faults: dict[int, OrbitError],
    ) -> Column:
        """Return a column with the standard deviations in these cells. A cell's own ± is kept."""
        bad: dict[int, OrbitError] = {}
        if self._style.decimal_mark == ",":
            cells = list(map(with_point, cells))
        sizes, is_relative = self._read_sigmas(source, sigma, cells, bad)
        bad = {row: error for row, error in bad.items() if column.choice[row] != BLANK}
        if sigma.mapped:
            faults |= {row: error for row, error in bad.items() if row not in faults}
        elif bad and sigma.label not in self._warned_of:
            self._warned_of.add(sigma.label)
            self._warn(f"an uncertainty that cannot be read is left out: {next(iter(bad.values()))}")
        variants = []
        for index, given in enumerate(column.variants):
            if given.value is not None and given.pending is None:
                found = np.where(is_relative, sizes * np.abs(given.value), sizes)
                if given.sigma is not None:
                    found = np.where(given.sigma > 0, given.sigma, found)
                if found[column.choice == index].any():
                    given = given._replace(sigma=found)
            variants.append(given)
        return column._replace(variants=variants)

    def _read_sigmas(
        self, source: Source, sigma: Sigma, cells: Sequence[str], bad: dict[int, OrbitError]
    ) -> tuple[Array, Array]:
        """Return each row's standard deviation, or zero, and whether it is a fraction of the value."""
        is_relative = np.full(len(cells), sigma.unit == "%")
        numbers = floats(cells)
        unit = "" if sigma.unit == "%" else sigma.unit or source.units[sigma.axis]
        alone = Source(source.name, sigma.label or source.label, source.indices, source.units)
        try:
            scale = 0.01 if sigma.unit == "%" else self._scale(alone, unit, ())
        except OrbitError:
            scale = None  # each cell then reports the fault
        sizes = np.where(np.isfinite(numbers), numbers, 0.0) * (scale or 0.0)
        read = cache(_TypedCells(alone, self._style._replace(unit=unit)).read)
        for row in np.flatnonzero(~np.isfinite(numbers) | (scale is None)).tolist():
            text = cells[row].removeprefix("±").removeprefix("+-").removeprefix("+/-").strip()
            if text.lower() in ABSENT:
                continue
            if percentage := _PERCENTAGE.fullmatch(text):
                sizes[row], is_relative[row] = float(percentage[1]) / 100, True
                continue
            try:
                given = read(text)
                if given.value is None or given.pending is not None or given.word or sigma.unit == "%":
                    raise InputError(f"{alone.label} needs a number, but has {quoted(text)}.")
                sizes[row] = given.value[0]
            except OrbitError as error:
                bad[row] = error.with_traceback(None)
        return np.abs(sizes), is_relative

    def _read_optional(self, source: Source, rows: Rows, cells: Sequence[Sequence[str]]) -> Column:
        """Return an optional given's column. A bad cell's fault is reported only if its row needs it."""
        faults: dict[int, OrbitError] = {}
        if fault := self._unreadable.get(source):
            column = Column([], np.full(len(rows.places), BLANK))
            bad_rows = [
                row for row, cell in enumerate(cells[source.indices[0]]) if cell.lower() not in ABSENT
            ]
        else:
            column = self._read_source(source, rows, cells, faults)
            bad_rows, errors = list(faults), set(faults.values())
            fault = f"{source.label} cannot be read here. Give a number and its unit."
            if len(errors) == 1:
                fault = str(next(iter(errors)))
            if len(errors) > MOSTLY_TEXT * len(rows.places) > SAMPLE:  # it is free text: stop parsing it
                self._unreadable[source] = fault
        column.choice[bad_rows] = len(column.variants)
        variants = [*column.variants, Given(source.name, source.label, fault=fault)]
        return column._replace(
            variants=[
                each._replace(
                    optional=True,
                    tentative=source.tentative,
                    incidental=source.incidental,
                    expected=source.expected,
                )
                for each in variants
            ]
        )

    def _read_column(
        self,
        source: Source,
        unit: str,
        scale: float | None,
        cells: Sequence[str],
        faults: dict[int, OrbitError],
    ) -> Column:
        """Return one column of the file. Its first variant holds the plain numbers."""
        numbers = np.full(len(cells), np.nan) if scale is None else floats(cells)
        undefined = (numbers >= UNDEFINED[0]) & (numbers <= UNDEFINED[1])
        plain = np.isfinite(numbers) & ~undefined
        with np.errstate(over="ignore"):
            values = np.where(plain, numbers, 0.0) * (scale or 1.0)
        variants = [Given(source.name, source.label, values, scale=scale or 1.0, bare=not unit)]
        choice = np.where(plain, 0, BLANK)
        rows_of: dict[str, list[int]] = {}
        for row in np.flatnonzero(~plain & ~undefined).tolist():
            if row not in faults:  # a row reports its first fault alone
                rows_of.setdefault(cells[row], []).append(row)
        typed: list[Given | None] = [None] * len(cells) if rows_of else []
        read = _TypedCells(source, self._style._replace(unit=unit)).read
        for text, alike in rows_of.items():
            if text.lower() in ABSENT:
                continue
            try:
                given = read(text)
            except OrbitError as error:
                error.__traceback__ = None  # it would keep the whole batch alive
                faults |= dict.fromkeys(alike, error)
                continue
            for row in alike:
                typed[row] = given
        if any(typed):
            others = column_of(typed)
            choice = np.where(others.choice == BLANK, choice, others.choice + 1)
            variants += others.variants
        return Column(variants, choice)


class _TypedCells:
    """Reads cells such as 409 km. The grammar is slow, so it parses only the first cell in each unit."""

    def __init__(self, source: Source, style: Style) -> None:
        self._source, self._style = source, style
        self._by_unit: dict[str, Given] = {}

    def read(self, text: str) -> Given:
        match = _NUMBER_AND_UNIT.fullmatch(text)
        if not match or ("." in text and self._style.decimal_mark == ","):
            return _read_cell(self._source, text, self._style)
        number, unit = float(match[1]), match[2]
        if (like := self._by_unit.get(unit)) and math.isfinite(number * like.scale):
            return like._replace(value=np.array([number * like.scale]))
        given = _read_cell(self._source, text, self._style)
        is_plain = given.pending is None and given.sigma is None and not (given.warnings or given.bare)
        if is_plain and number and given.value is not None and given.value.tolist() == [number * given.scale]:
            self._by_unit[unit] = given
        return given


def _scalar_columns(sources: Sequence[Source]) -> set[int]:
    """Return the columns that hold one number a cell, in which a comma may be a decimal mark."""
    scalars: set[int] = set()
    for source in sources:
        if not (_is_vector_in_one_column(source) or source.setting):
            scalars.update(source.indices if source.is_spare else source.columns)
    # A spare column may be anyone's text, so it neither sets the decimal mark nor is rewritten.
    return scalars - {index for source in sources if source.is_spare for index in source.indices}


def files_decimal_mark(first: Rows, scalars: Collection[int]) -> str:
    """Return the decimal mark of the givens. If their commas are ambiguous, the other columns may tell."""
    given = [cell for index in scalars for cell in first.columns[index][:SAMPLE]]
    mark = _decimal_mark(given)
    if not mark and any("," in cell for cell in given):
        return _decimal_mark([cell for column in first.columns for cell in column[:SAMPLE]])
    return mark


def _is_vector_in_one_column(source: Source) -> bool:
    return len(source.indices) == 1 and is_vector(source.name)


def _read_cell(source: Source, text: str, style: Style) -> Given:
    text = re.sub(r"^'(?=[-+])", "", text)  # the guard against spreadsheets, from our own CSV
    text = half_width(text)
    if source.setting is bool and text.lower() not in TRUTHS:
        raise InputError(f"{source.label} needs true or false, but has {quoted(text)}.")
    if source.setting:
        return Given(source.name, source.label, word=TRUTHS[text.lower()] if source.setting is bool else text)
    return read_text(source.name, text, source.label, style, component=len(source.indices) > 1)


def _is_readable(source: Source, text: str, style: Style) -> bool:
    try:
        _read_cell(source, text, style)
    except OrbitError:
        return False
    return True


def _decimal_mark(cells: Sequence[str]) -> str:
    """Return the mark that all the unambiguous cells agree on, or "". 1,524 and 1.524 are ambiguous."""
    unambiguous = [cell for cell in cells if not _EITHER_MARK.match(cell)]
    comma, point = (any(map(pattern.match, unambiguous)) for pattern in (_DECIMAL_COMMA, _DECIMAL_POINT))
    if comma == point:
        return ""
    return "," if comma else "."


def with_point(cell: str) -> str:
    """Return a number such as 1.234,5 as 1234.5, and any other text as it is."""
    return cell.replace(".", "").replace(",", ".") if _CONTINENTAL.fullmatch(cell) else cell


def _vector_from(source: Source, parts: list[Column], faults: dict[int, OrbitError]) -> Column:
    """Return a vector's column, from those of its components."""
    size = len(parts[0].choice)
    value, sigma = np.zeros((2, 3, size))
    for axis, part in enumerate(parts):
        for index, variant in enumerate(part.variants):
            rows = np.flatnonzero(part.choice == index)
            for whole, found in ((value, variant.value), (sigma, variant.sigma)):
                if found is not None:
                    whole[axis, rows] = take(found, rows)
    filled = np.array([part.choice != BLANK for part in parts])
    error = InputError(f"{source.label}: a component of the {source.name} is missing. Fill in all, or none.")
    partial = np.flatnonzero(filled.any(axis=0) & ~filled.all(axis=0)).tolist()
    faults |= {row: error for row in partial if row not in faults}
    given = parts[0].variants[0]._replace(value=value, sigma=sigma if sigma.any() else None)
    return Column([given], np.where(filled.all(axis=0), 0, BLANK))
