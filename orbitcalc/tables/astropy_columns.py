"""Turning a column of an astropy table into titled arrays. Its unit goes into the title.

A column is copied as it stands, unless it is a given whose title or cells would then be misread. That one is
converted: a TimeDelta to a number with a unit, and a unit such as 0.1 km/s to km/s.
"""

import math
from typing import Any

import astropy.units as u
import numpy as np
from astropy.time import TimeDelta
from astropy.utils.masked import Masked

from orbitcalc.core import units
from orbitcalc.core.units import authority
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.mappings import numbered_columns
from orbitcalc.tables.titles import matches, name_and_unit, with_unit

Titled = tuple[str, Any]
SAME_SIZE = 1e-8  # wider than the changes between editions of the constants


def titled_columns(table: Any, headers: Headers) -> list[Titled]:
    """Return the title and the values of each column. A vector has a column for each component."""
    columns: list[Titled] = []
    for name in table.colnames:
        parts = _as_it_stands(name, table[name])
        if any(_is_read(title, index, headers) for index, (title, _) in enumerate(parts, len(columns))):
            parts = _as_a_given(name, table[name])
        columns += parts
    return columns


def _is_read(title: str, index: int, headers: Headers) -> bool:
    """Return whether a column is a given in the file's own unit, rather than in one that --column names."""
    if not headers.mappings:
        return bool(headers.count_recognised([title]))
    return any(
        index in numbered_columns(target) or any(matches(part, [title]) for part in target.split(","))
        for _, target in headers.mappings
        if ":" not in target or matches(target, [title])
    )


def _as_it_stands(name: str, column: Any) -> list[Titled]:
    unit = _spelling(getattr(column, "unit", None))
    if not isinstance(column, np.ndarray):  # times and coordinates
        return [(name, np.array([" ".join(str(each).split()) for each in column]))]
    return _components(name, unit, _masked(column))


def _as_a_given(name: str, column: Any) -> list[Titled]:
    if isinstance(column, TimeDelta):
        unit = "d" if column.format == "jd" else "s"
        return _components(name, unit, _masked(column.to_value(unit)))
    declared: Any = getattr(column, "unit", None)
    is_numeric = isinstance(column, np.ndarray) and column.dtype.kind in "iuf"
    if not is_numeric or not _has_a_size(declared) or _is_understood(_spelling(declared), declared):
        return _as_it_stands(name, column)
    unscaled = u.CompositeUnit(1, declared.bases, declared.powers)
    plain = unscaled if _is_understood(_spelling(unscaled), unscaled) else _in_si(declared)
    values = _masked(column).astype(float) * declared.to(plain)
    return _components(name, _spelling(plain), values)


def _components(name: str, unit: str, values: Any) -> list[Titled]:
    name = name_and_unit(name)[0] if unit else name
    if values.ndim == 2 and values.shape[1] in (2, 3):
        return [(with_unit(f"{name}_{'xyz'[n]}", unit), values[:, n]) for n in range(values.shape[1])]
    return [(with_unit(name, unit), values)]


def _masked(column: Any) -> Any:
    """Return a plain masked array, from either NumPy's kind of masked column or astropy's."""
    if isinstance(column, Masked):
        return np.ma.array(np.asarray(column.unmasked), mask=column.mask)
    return np.ma.array(np.asarray(column), mask=np.ma.getmaskarray(column))


def _spelling(unit: Any) -> str:
    return "" if unit is None else " ".join(str(unit).split()).replace(" / ", "/")


def _has_a_size(unit: Any) -> bool:
    """Return whether a unit is a multiple of SI's. A logarithm is not, nor is a word that astropy made up."""
    is_linear = isinstance(unit, u.UnitBase) and not isinstance(unit, u.UnrecognizedUnit)
    return is_linear and set(unit.decompose().bases) <= u.si.bases


def _in_si(unit: Any) -> Any:
    base = unit.decompose()
    return u.CompositeUnit(1, base.bases, base.powers)


def _is_understood(spelling: str, unit: Any) -> bool:
    """Return whether a title with this spelling would be read in this unit."""
    size, dimension = authority.measure(unit) or (math.nan, "")
    if not spelling:
        return size == 1
    read = (each.scale for each in units.meanings(spelling, thorough=True) if each.dimension == dimension)
    return math.isclose(next(read, math.nan), size, rel_tol=SAME_SIZE)
