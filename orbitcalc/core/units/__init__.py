"""Units. astropy is the authority, but it is slow to import.

So everyday spellings come from `table.py`, which is generated from astropy, and only a `thorough` look-up
asks astropy itself. `spellings.py` first turns what people write into what astropy reads.
"""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from orbitcalc.core.errors import UnitError, nearest, quoted
from orbitcalc.core.kinds import ANGULAR_RATE, DATE, NUMERIC_KINDS, Kind
from orbitcalc.core.units.dimensions import MOMENT, Dimension
from orbitcalc.core.units.spellings import COMMON, DOUBTFUL, SYNONYMS, readings, split_factor
from orbitcalc.core.units.table import CONSTANTS, UNITS

__all__ = ["CONSTANTS", "Unit", "scale_for", "unit_for"]


class Unit(NamedTuple):
    spelling: str  # as astropy reads it
    scale: float  # its size in SI
    dimension: str  # its SI base units


def _from_table(spelling: str) -> Unit | None:
    """Look a unit up without astropy: in the table, or as a product of SI's base units."""
    if spelling in UNITS:
        return Unit(spelling, *UNITS[spelling])
    dimension = Dimension.of_base_units(spelling)
    return None if dimension is None else Unit(spelling, 1.0, dimension.key)


def _from_astropy(spelling: str) -> Unit | None:
    from orbitcalc.core.units import authority

    found = authority.measure(spelling)
    return Unit(spelling, *found) if found else None


@lru_cache(maxsize=1024)
def meanings(text: str, thorough: bool) -> tuple[Unit, ...]:
    """Return what a unit's text may mean, the likeliest first. Only a `thorough` look-up loads astropy."""
    factor, rest = split_factor(text)
    spellings = readings(rest)
    units = [_from_table(spelling) for spelling in spellings]
    if thorough:
        units += [_from_astropy(spelling) for spelling in spellings if not _from_table(spelling)]
    return tuple(_scaled(unit, factor) for unit in units if unit)


def _scaled(unit: Unit, factor: float) -> Unit:
    if factor == 1:
        return unit
    return Unit(f"{factor:g} {unit.spelling}".strip(), factor * unit.scale, unit.dimension)


def _each_meaning(text: str) -> Iterator[Unit]:
    yield from meanings(text, False)
    yield from meanings(text, True)


def identify(text: str) -> Unit | None:
    """Return the likeliest meaning of a unit, when no dimension is expected."""
    return next(_each_meaning(text), None)


def dimension_of(kind: Kind) -> Dimension:
    return Dimension.of(_program_unit(kind.si).dimension)


def scale_for(unit: Unit, kind: Kind) -> float | None:
    """Return the unit's size in the kind's SI unit, or None if it measures something else."""
    if kind is ANGULAR_RATE and unit.dimension == UNITS["1/s"][1]:
        return unit.scale * math.tau if "Hz" in unit.spelling else unit.scale  # Hz counts turns
    return unit.scale if unit.dimension == _program_unit(kind.si).dimension else None


@lru_cache(maxsize=1024)
def kind_with(dimension: Dimension) -> Kind | None:
    return next((kind for kind in NUMERIC_KINDS if dimension_of(kind) == dimension), None)


def noun_for(dimension: Dimension) -> str:
    """Return what a message calls a dimension, such as "a length"."""
    kind = DATE if dimension == MOMENT else kind_with(dimension)
    return kind.noun if kind else f"a quantity in {dimension.unit}"


def doubts_about(text: str) -> list[str]:
    """Return a warning for each word of a unit that has two likely meanings, saying how it was read."""
    words = re.findall(r"[^\W\d]+", re.sub(r"(?i)metric[ _-]tons?", "", text))
    words = [word.lower() if word.lower() in ("ton", "tons") else word for word in words]
    return [f"{word} is read as {DOUBTFUL[word]}." for word in words if word in DOUBTFUL]


@lru_cache(maxsize=1024)
def _meaning_that_measures(text: str, kind: Kind) -> Unit | None:
    for unit in _each_meaning(text):
        if scale := scale_for(unit, kind):
            return unit._replace(scale=scale)
    return None


def unit_for(text: str, kind: Kind, label: str = "the unit", number: str = "") -> Unit:
    """Read a unit that must measure `kind`. The label and the number before it word the error."""
    if unit := _meaning_that_measures(text, kind):
        return unit
    remedy = unit_remedy(text, kind, number)
    if found := identify(text):
        other = next((k.noun for k in NUMERIC_KINDS if scale_for(found, k)), "something else")
        raise UnitError(f"{label} needs {kind.noun}, but {quoted(number + text)} is {other}. {remedy}")
    raise UnitError(f"{label}: {quoted(text)} is not a unit I know. {remedy}")


@lru_cache(maxsize=1024)
def _closest_spelling(text: str, kind: Kind) -> str | None:
    """Return the everyday unit of this kind that is spelt most like the text, if one is near."""
    wanted = UNITS[kind.si][1]
    known = [name for name in COMMON if UNITS[name][1] == wanted]
    known += [word for word, names in SYNONYMS.items() if len(word) > 3 and UNITS[names[0]][1] == wanted]
    if text == "m" and "min" in known:
        return "min"
    return next(iter(nearest(text, [name for name in known if "_" not in name], cutoff=0.65)), None)


def unit_remedy(text: str, kind: Kind, number: str) -> str:
    """Return the advice for a unit that does not measure the kind. `number` is what was typed before it."""
    if not kind.si:
        return "Leave the unit off."
    close = _closest_spelling(text, kind)
    if re.search(r" |^[dD]\d", text):  # part of the number may be in it, as in "million kms" or "D6 km"
        number = ""
    return f"Did you mean {number}{close}?" if close else f"Use a unit such as {kind.usual}."


@cache
def _program_unit(spelling: str) -> Unit:
    unit = _from_table(spelling) or identify(spelling)
    assert unit, spelling
    return unit


def size_of(spelling: str) -> float:
    """Return the SI size of a unit that the program itself names."""
    return _program_unit(spelling).scale
