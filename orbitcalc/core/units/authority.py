"""The one place that asks astropy about units. It is slow to import, so import it only when needed."""

import math
import re
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import astropy.constants as constants
import astropy.units as u
import numpy as np

_WHOLE_WORD = re.compile(r"\b[A-Za-z_]+(?=\d*\b)")
_EXTRA_UNITS = [
    u.def_unit(name, size)
    for name, size in {
        "light_day": constants.c * u.d,
        "light_hour": constants.c * u.h,
        "light_minute": constants.c * u.min,
        "month": u.yr / 12,
        "decade": 10 * u.yr,
        "sidereal_year": 365.256363 * u.d,
        "light_speed": constants.c,
        "standard_gravity": constants.g0,
        "elementary_charge": constants.e.si,
        "hbar": constants.hbar,
        "turn_per_minute": u.cycle / u.min,
        "turn_per_second": u.cycle / u.s,
        "mile_per_hour": u.imperial.mi / u.h,
        "km_per_hour": u.km / u.h,
        "km_per_second": u.km / u.s,
        "m_per_second": u.m / u.s,
        "ft_per_second": u.imperial.ft / u.s,
    }.items()
]


def parse(spelling: str) -> Any:
    with u.imperial.enable(), u.add_enabled_units(_EXTRA_UNITS), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # astropy warns of m/s/s, but reads it correctly
        return u.Unit(spelling, format="generic")


@cache
def _known_words() -> frozenset[str]:
    with u.imperial.enable(), u.add_enabled_units(_EXTRA_UNITS):
        return frozenset([*u.get_current_unit_registry().registry, "sqrt", "x"])


def measure(unit: Any) -> tuple[float, str] | None:
    """Return the SI size and the base units of a unit or its spelling, or None if it is not a plain unit."""
    # astropy spends 10 ms on the advice for a word that it does not know, and a table may have thousands.
    if isinstance(unit, str) and not all(word in _known_words() for word in _WHOLE_WORD.findall(unit)):
        return None
    try:
        base = (parse(unit) if isinstance(unit, str) else unit).decompose()
        scale = float(base.scale)
        names = [each.name for each in base.bases]
        powers = sorted(zip(names, map(float, base.powers), strict=True))
    except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError):
        return None
    if not 0 < scale < math.inf:
        return None
    return scale, " ".join(f"{name}{power:g}" for name, power in powers)


def dimension_fault(formula: Callable[[dict[str, Any]], Any], spellings: dict[str, str], wanted: str) -> str:
    """Return why a formula of variables in these units is not in the wanted unit. It is empty if it is."""
    with u.set_enabled_equivalencies(u.dimensionless_angles()), np.errstate(all="ignore"):
        try:
            units = {name: parse(spelling).decompose() for name, spelling in spellings.items()}
            found = u.Quantity(formula({name: unit / unit.scale for name, unit in units.items()})).unit
        except (ValueError, TypeError, ArithmeticError):
            return "its terms differ in dimension, or a function or power is given something with a unit"
        if found.is_equivalent(parse(wanted)):
            return ""
        return f"it comes out in {str(found) or 'no unit'}"


def physical_constants() -> dict[str, float]:
    return {
        "G": float(constants.G.value),
        "c": float(constants.c.value),
        "coulomb": float(1 / (4 * math.pi * constants.eps0.value)),
    }
