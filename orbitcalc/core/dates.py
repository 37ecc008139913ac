"""Dates as ISO text. A date is held in seconds from 1970 UTC, with 86,400 to every day."""

from datetime import UTC, datetime

import numpy as np

from orbitcalc.physics import Array

DAY = 86_400
# For each count of days, its value at the start of 1970. JPL's tables count them in dynamical time, TDB.
JULIAN_DATES = {"JD": 2440587.5, "MJD": 40587.0, "JD TDB": 2440587.5, "MJD TDB": 40587.0}
_TT_LESS_TAI = 32.184  # seconds; TDB keeps within 2 ms of TT


def date_of_julian(days: float, scale: str) -> float:
    """Return the date of a Julian or modified Julian date, on one of the scales in JULIAN_DATES."""
    date = (days - JULIAN_DATES[scale]) * DAY
    if not scale.endswith("TDB"):
        return date
    import erfa

    calendar = erfa.ufunc.jd2cal(JULIAN_DATES["JD"], date / DAY)[:4]
    return date - _TT_LESS_TAI - float(erfa.ufunc.dat(*calendar)[0])  # the leap seconds; none before 1960


def date_from(text: str) -> float | None:
    """Return the date that ISO text names, or None if the calendar lacks it. With no zone, it is in UTC."""
    try:
        moment = datetime.fromisoformat(text.upper())
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()
    except (ValueError, OverflowError):
        return None


def date_texts(dates: Array) -> list[str]:
    """Write dates to the second, leaving out the seconds or the whole time of day if they are zero."""
    texts = np.datetime_as_string(np.rint(dates).astype("int64").astype("datetime64[s]")).tolist()
    return [text.removesuffix(":00").removesuffix("T00:00") for text in texts]


def date_text(date: float) -> str:
    return date_texts(np.array([date]))[0]
