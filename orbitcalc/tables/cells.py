"""Columns of cells into columns of givens."""

import math
import re
from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, is_vector
from orbitcalc.core.columns import BLANK, Column, column_of
from orbitcalc.core.errors import InputError, OrbitError, UnitError, quoted
from orbitcalc.core.question import Given, take
from orbitcalc.reading.text import TRUTHS, Style, bare_scale, read_text, typed_scale
from orbitcalc.tables.contents import ABSENT, Rows, Source
from orbitcalc.tables.floats import floats
from orbitcalc.tables.titles import narrowed

_EITHER_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,eE])")
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:\d*|\d{1,3}(?:[. ]\d{3})+),\d+(?![\d.,])")
_DECIMAL_POINT = re.compile(r"[-+−]?(?:[\d,]*\.\d+|\d{1,3}(?:,\d{3}){2,})(?![\d.,])")
_CONTINENTAL = re.compile(r"[-+]?(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?(?:[eE][-+]?\d+)?")
_NUMBER_AND_UNIT = re.compile(
    r"(-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:e[-+]?[0-9]{1,2})?)( ?[a-zA-Z]+(?:/[a-z]+)?)"
)
SAMPLE = 2000  # rows, from which a file's habits are learnt
MOSTLY_TEXT = 0.9  # of a column's cells, each unreadable in its own way
UNDEFINED = (9.99e99, 1e100)  # what Horizons writes for a value that does not exist lies between these


class CellReader:
    def __init__(
        self, sources: Sequence[Source], first: Rows, style: Style, decimal_points: bool = False
    ) -> None:
        self._sources = sources
        self._unread: dict[Source, str] = {}  # the optional columns that hold no values, and why
        self._scalars = {
            index
            for source in sources
            for index in (*source.indices, *source.sigmas)
            if not (_whole_vector(source) or source.setting)
        }
        # An optional column may be anyone's text, so it neither sets the decimal mark nor is rewritten.
        self._scalars -= {index for source in sources if source.optional for index in source.indices}
        given = [cell for index in self._scalars for cell in first.columns[index][:SAMPLE]]
        mark = style.decimal_mark or _decimal_mark(given)
        if not mark and any("," in cell for cell in given):
            mark = _decimal_mark([cell for column in first.columns for cell in column[:SAMPLE]])
        if decimal_points:
            mark = style.decimal_mark.replace(",", "")
        self._style = style._replace(decimal_mark=mark)
        self._scales: dict[tuple[str, int], float | None] = {}
        for source in sources:
            try:
                for index, unit in zip(source.indices, source.units, strict=True):
                    self._scales[source.name, index] = self._scale(source, unit, first.columns[index])
            except OrbitError as error:
                if not source.optional:
                    raise
                self._unread[source] = str(error).removeprefix("--input: ")

    def _scale(self, source: Source, unit: str, cells: Sequence[str]) -> float | None:
        """What a plain number in a column is measured in; None if each cell must say."""
        if source.name not in QUANTITIES or source.setting:
            return None
        quantity = QUANTITIES[source.name]
        if unit:
            scale = typed_scale(quantity, unit, source.label)
            return None if _whole_vector(source) else scale
        try:
            return None if _whole_vector(source) else bare_scale(quantity, source.label, self._style, "")
        except UnitError:
            filled = [cell for cell in cells if cell.lower() not in ABSENT]
            numbers = floats([cell.replace(",", "") for cell in filled])
            united = (re.fullmatch(r".*\d ?[^\d\s.,].*", cell) or cell.isalpha() for cell in filled)
            if np.isfinite(numbers).any() and numbers[np.isfinite(numbers)].any():
                words = np.array([bool(each) for each in united]) & np.isnan(numbers)
                if not any(_readable(source, filled[n], self._style) for n in np.flatnonzero(words)[:50]):
                    raise UnitError(
                        f"--input: {source.label} needs a unit. Put it in the header, as in "
                        f'"{source.name} [UNIT]", or map it with its unit, by --column NAME=HEADER:UNIT.'
                    ) from None
            return None

    def read(self, rows: Rows) -> tuple[list[Column], dict[int, OrbitError], list[Sequence[str]]]:
        """The givens, the rows that cannot be read, and the cells to pass through."""
        cells, faults = list(rows.columns), dict(rows.faults)
        if self._style.decimal_mark == ",":
            for index in self._scalars:
                cells[index] = list(map(_with_point, cells[index]))
        columns = [
            self._optional(source, rows, cells)
            if source.optional
            else self._whole(source, rows, cells, faults)
            for source in self._sources
        ]
        return columns, faults, cells

    def _whole(
        self, source: Source, rows: Rows, cells: Sequence[Sequence[str]], faults: dict[int, OrbitError]
    ) -> Column:
        parts = []
        for axis, (index, unit) in enumerate(zip(source.indices, source.units, strict=True)):
            texts, scale = cells[index], self._scales[source.name, index]
            if source.optional and self._style.decimal_mark == ",":
                texts = list(map(_with_point, texts))
            if source.usable:
                texts = [text if use else "" for text, use in zip(texts, source.usable(rows), strict=True)]
            part = self._column(source, unit, scale, texts, faults)
            parts.append(_with_sigmas(part, cells[source.sigmas[axis]]) if source.sigmas else part)
        return parts[0] if len(parts) == 1 else _joined(source, parts, faults)

    def _optional(self, source: Source, rows: Rows, cells: Sequence[Sequence[str]]) -> Column:
        """What cannot be read becomes a given with a fault, which only a row that needs it hears of."""
        faults: dict[int, OrbitError] = {}
        if fault := self._unread.get(source):
            column = Column([], np.full(len(rows.places), BLANK))
            unread = [row for row, cell in enumerate(cells[source.indices[0]]) if cell.lower() not in ABSENT]
        else:
            column = self._whole(source, rows, cells, faults)
            unread, errors = list(faults), set(faults.values())
            fault = f"{source.label} cannot be read here. Give a number and its unit."
            fault = str(errors.pop()) if len(errors) == 1 else fault
            if len(errors) > MOSTLY_TEXT * len(rows.places) > SAMPLE:  # spare the later batches
                self._unread[source] = fault
        column.choice[unread] = len(column.variants)
        variants = [*column.variants, Given(source.name, source.label, fault=fault)]
        return column._replace(
            variants=[each._replace(optional=True, expected=source.expected) for each in variants]
        )

    def _column(
        self,
        source: Source,
        unit: str,
        scale: float | None,
        cells: Sequence[str],
        faults: dict[int, OrbitError],
    ) -> Column:
        numbers = np.full(len(cells), np.nan) if scale is None else floats(cells)
        undefined = (numbers >= UNDEFINED[0]) & (numbers <= UNDEFINED[1])
        plain = np.isfinite(numbers) & ~undefined
        with np.errstate(over="ignore"):
            values = np.where(plain, numbers, 0.0) * (scale or 1.0)
        variants = [Given(source.name, source.label, values, scale=scale or 1.0, bare=not unit)]
        choice = np.where(plain, 0, BLANK)
        # The rest are read as a flag's value would be, each different text once.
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
    """Cells such as 409 km. The grammar is slow, so it reads only the first in each unit."""

    def __init__(self, source: Source, style: Style) -> None:
        self._source, self._style = source, style
        self._by_unit: dict[str, Given] = {}

    def read(self, text: str) -> Given:
        match = _NUMBER_AND_UNIT.fullmatch(text)
        if not match or ("." in text and self._style.decimal_mark == ","):
            return _read(self._source, text, self._style)
        number, unit = float(match[1]), match[2]
        if (like := self._by_unit.get(unit)) and math.isfinite(number * like.scale):
            return like._replace(value=np.array([number * like.scale]))
        given = _read(self._source, text, self._style)
        is_plain = given.pending is None and given.sigma is None and not (given.warnings or given.bare)
        if is_plain and number and given.value is not None and given.value.tolist() == [number * given.scale]:
            self._by_unit[unit] = given
        return given


def _with_sigmas(column: Column, cells: Sequence[str]) -> Column:
    plain, *others = column.variants
    sigma = np.nan_to_num(np.abs(floats(cells)), posinf=0.0) * plain.scale
    return column._replace(variants=[plain._replace(sigma=sigma), *others]) if sigma.any() else column


def _whole_vector(source: Source) -> bool:
    return len(source.indices) == 1 and is_vector(source.name)


def _read(source: Source, text: str, style: Style) -> Given:
    text = re.sub(r"^'(?=[-+])", "", text)  # the guard against spreadsheets, from our own CSV
    text = narrowed(text)
    if source.setting is bool and text.lower() not in TRUTHS:
        raise InputError(f"{source.label} needs true or false, but has {quoted(text)}.")
    if source.setting:
        return Given(source.name, source.label, word=TRUTHS[text.lower()] if source.setting is bool else text)
    return read_text(source.name, text, source.label, style, component=len(source.indices) > 1)


def _readable(source: Source, text: str, style: Style) -> bool:
    try:
        _read(source, text, style)
    except OrbitError:
        return False
    return True


def _decimal_mark(cells: Sequence[str]) -> str:
    """The mark that all the telling cells agree on. 1,524 and 1.524 tell nothing."""
    telling = [cell for cell in cells if not _EITHER_MARK.match(cell)]
    comma, point = (any(map(pattern.match, telling)) for pattern in (_DECIMAL_COMMA, _DECIMAL_POINT))
    return "" if comma == point else "," if comma else "."


def _with_point(cell: str) -> str:
    return cell.replace(".", "").replace(",", ".") if _CONTINENTAL.fullmatch(cell) else cell


def _joined(source: Source, parts: list[Column], faults: dict[int, OrbitError]) -> Column:
    """A vector from its components' columns."""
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
