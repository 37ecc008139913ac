"""Units, on astropy's authority. Everyday spellings come from a table generated from it."""

import math
from functools import lru_cache
from typing import NamedTuple

from orbitcalc.core.errors import UnitError, nearest, quoted
from orbitcalc.core.kinds import ANGULAR_RATE, NUMERIC_KINDS, Kind
from orbitcalc.core.units.spellings import COMMON, SYNONYMS, readings
from orbitcalc.core.units.table import CONSTANTS, UNITS

__all__ = ["CONSTANTS", "Unit", "scale_for", "unit_for"]


class Unit(NamedTuple):
    spelling: str  # as astropy reads it
    scale: float  # its size in SI
    dimension: str  # its SI base units


def _looked_up(spelling: str) -> Unit | None:
    if spelling in UNITS:
        return Unit(spelling, *UNITS[spelling])
    from orbitcalc.core.units import authority

    found = authority.measure(spelling)
    return Unit(spelling, *found) if found else None


def scale_for(unit: Unit, kind: Kind) -> float | None:
    """The unit's size in the kind's SI unit, or None if it measures something else."""
    if kind is ANGULAR_RATE and unit.dimension == UNITS["1/s"][1]:
        return unit.scale * (2 * math.pi if "Hz" in unit.spelling else 1)
    return unit.scale if unit.dimension == UNITS[kind.si][1] else None


@lru_cache(maxsize=1024)
def identify(text: str) -> Unit | None:
    """The likeliest reading of a unit, when no dimension is expected."""
    return next(filter(None, map(_looked_up, readings(text))), None)


@lru_cache(maxsize=1024)
def _fitted(text: str, kind: Kind) -> Unit | None:
    # Spellings in the table go first, so that astropy loads only when none of them fits.
    for spelling in sorted(readings(text), key=lambda spelling: spelling not in UNITS):
        unit = _looked_up(spelling)
        if unit and (scale := scale_for(unit, kind)):
            return unit._replace(scale=scale)
    return None


def unit_for(text: str, kind: Kind, label: str = "the unit", number: str = "") -> Unit:
    """Read a unit that must measure `kind`. The label and the number before it word the error."""
    if unit := _fitted(text, kind):
        return unit
    remedy = _remedy(text, kind, number)
    if found := identify(text):
        other = next((k.noun for k in NUMERIC_KINDS if scale_for(found, k)), "something else")
        raise UnitError(f"{label} needs {kind.noun}, but {quoted(number + text)} is {other}. {remedy}")
    raise UnitError(f"{label}: {quoted(text)} is not a unit I know. {remedy}")


@lru_cache(maxsize=1024)
def _closest(text: str, kind: Kind) -> str | None:
    wanted = UNITS[kind.si][1]
    known = [name for name in COMMON if UNITS[name][1] == wanted]
    known += [word for word, names in SYNONYMS.items() if len(word) > 3 and UNITS[names[0]][1] == wanted]
    if text == "m" and "min" in known:
        return "min"
    return next(iter(nearest(text, [name for name in known if "_" not in name], cutoff=0.65)), None)


def _remedy(text: str, kind: Kind, number: str) -> str:
    if not kind.si:
        return "Leave the unit off."
    close = _closest(text, kind)
    return f"Did you mean {number}{close}?" if close else f"Use a unit such as {kind.usual}."


def size_of(spelling: str) -> float:
    """The SI size of a unit that the program itself names."""
    return UNITS[spelling][0] if spelling in UNITS else UNITS[readings(spelling)[0]][0]
