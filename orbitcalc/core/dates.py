"""Dates as ISO text. A date is held in seconds from 1970 UTC, with 86,400 to every day."""

from datetime import UTC, datetime

import numpy as np

from orbitcalc.physics import Array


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
