"""The scales of a column of times: a count from any zero, Julian dates, years, or ISO dates."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.dates import JULIAN_DATES
from orbitcalc.core.errors import InputError
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.reading.dates import read_date
from orbitcalc.reading.text import Style

DAY, YEAR = size_of("d"), size_of("yr")
# The Julian dates, in seconds, at which other counts start.
UNIX_ZERO = JULIAN_DATES["JD"] * DAY
MJD_ZERO = UNIX_ZERO - JULIAN_DATES["MJD"] * DAY
YEAR_ZERO = 2451545.0 * DAY - 2000 * YEAR
CALENDAR_YEARS = (1000, 3000)  # other numbers of years count from a zero of the user's own
JULIAN = re.compile(
    r"(?P<name>[bhm]?jd)(?:[ _]?(?:tdb|utc|tt))?(?: ?- ?(?P<less>\d+(?:\.\d+)?))?", re.IGNORECASE
)
_LIKE_A_DATE = re.compile(r"\d{4}([-/])\d\d?\1\d|\d\d?([-/.])\d\d?\2\d\d(?:\d\d)?\b")
_WITH_JULIAN = re.compile(r"(?P<number>[\d.]+) ?(?P<scale>[bhm]?jd)", re.IGNORECASE)


class TimeScale(NamedTuple):
    """What a table's times count from, and the unit in which people read them."""

    unit: str = "d"
    zero: float | None = None  # as a Julian date in seconds, if that is known
    name: str = ""  # such as MJD
    is_iso: bool = False  # the table has dates, which are held as Julian dates

    def shift_from(self, other: "TimeScale") -> float:
        """Return what to add to the times of another scale to put them on this one."""
        if self.zero is None and other.zero is None:
            return 0.0
        if self.zero is None or other.zero is None:
            raise InputError(
                "some times are dates and others count from an unknown zero. "
                'Use one scale, or name it in each header, as in "time [JD]".'
            )
        return other.zero - self.zero


ISO_DATES = TimeScale("d", 0.0, "JD", is_iso=True)


def julian_scale(text: str) -> TimeScale | None:
    """Return the scale that a text such as MJD or BJD-2450000 names, if it names one."""
    if not (match := JULIAN.fullmatch(text.strip())):
        return None
    zero = MJD_ZERO if match["name"].lower() == "mjd" else 0.0
    return TimeScale("d", zero + float(match["less"] or 0) * DAY, text.strip().upper())


def counted_scale(times: Array, unit_size: float) -> TimeScale:
    """Return the scale of times whose header names only a unit, of this size in seconds."""
    if unit_size < YEAR / 2:
        return TimeScale()
    is_calendar = (times > CALENDAR_YEARS[0] * YEAR) & (times < CALENDAR_YEARS[1] * YEAR)
    return TimeScale("yr", YEAR_ZERO if is_calendar[np.isfinite(times)].all() else None)


def has_dates(cells: Sequence[str]) -> bool:
    """Return whether any cell looks like a date, which must not be read as arithmetic."""
    return any(map(_LIKE_A_DATE.match, cells))


def julian_date(text: str, label: str) -> float:
    """Return the Julian date, in seconds, of an ISO date."""
    return read_date(text, label, Style()) + UNIX_ZERO


def on_scale(text: str, scale: TimeScale, label: str) -> str:
    """Return a typed date or Julian date as a time on a table's scale, and any other text as it is."""
    if has_dates([text.strip()]):
        return f"{julian_date(text.strip(), label) + scale.shift_from(ISO_DATES)!r} s"
    if (match := _WITH_JULIAN.fullmatch(text.strip())) and (typed := julian_scale(match["scale"])):
        return f"{match['number']} d + {scale.shift_from(typed)!r} s".replace("+ -", "- ")
    return text
