"""Reading a date: Julian, 26 Nov 2011, or ISO 8601 or today with a time added, as in 2026-11-01 + 30d."""

import math
import re
from datetime import UTC, datetime

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import DAY, JULIAN_DATES, date_from, date_of_julian
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import ISO_DATE
from orbitcalc.core.units.dimensions import MOMENT
from orbitcalc.reading.measures import Style, read_measure
from orbitcalc.reading.numbers import NO_GUESS

_ISO = re.compile(rf"(?P<date>{ISO_DATE})(?: ?UTC)? ?(?P<shift>[-+±].*)?", re.ASCII | re.IGNORECASE)
_NAMED = re.compile(r"(?P<name>[^\W\d][\w.]*) ?(?P<shift>[-+±].*)?")
_JULIAN = re.compile(r"(?P<scale>M?JD)? ?(?P<days>\d{1,7}(?:\.\d*)?)", re.ASCII | re.IGNORECASE)
_EITHER_ORDER = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?")
_MONTHS = "january february march april may june july august september october november december"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r"(?P<year>\d{4})"
# The last is how Horizons writes a date.
_WITH_A_MONTH = (
    f"{_DAY}[ -]{_MONTH},?[ -]{_YEAR}",
    f"{_MONTH} {_DAY},? {_YEAR}",
    f"{_YEAR}[ -]{_MONTH}[ -]{_DAY}",
)
# ISO text has four figures for the year.
_EARLIEST, _LATEST = (datetime(year, 1, 1, tzinfo=UTC).timestamp() for year in (1, 9999))


def read_date(text: str, label: str, style: Style) -> float:
    """Return a typed date in seconds since 1970 UTC."""
    date, shift = _date_and_shift(text, label, style)
    if not shift:
        return date
    if re.search(r"±|\+/?-", shift):
        raise InputError(f"{label}: a date takes no ±. Give several dates, or a window such as FIRST..LAST.")
    style = style._replace(unit="", decimal_mark=style.decimal_mark or NO_GUESS)  # a date carries no warning
    time = read_measure(QUANTITIES["time"], shift, label, style)
    if time.needs_body or time.sigma:
        raise InputError(f"{label}: add a plain time to a date, as in 2026-11-01+30d, not {quoted(shift)}.")
    return in_calendar(date + time.value, text, label)


def current_date(word: str) -> float | None:
    """Return the date that `today` or `now` stands for, or None for any other word."""
    if word.lower() not in ("today", "now"):
        return None
    now = math.floor(datetime.now(UTC).timestamp())
    return now - now % DAY if word.lower() == "today" else now


def in_calendar(date: float, text: str, label: str) -> float:
    """Return the date, or refuse it if ISO text cannot hold it."""
    if not _EARLIEST <= date <= _LATEST:
        raise InputError(f"{label}: {quoted(text)} is outside the calendar. Check its figures.")
    return date


def _as_iso(text: str) -> str:
    """Return a date that names its month as ISO text, and any other text unchanged."""
    for pattern in _WITH_A_MONTH:
        if match := re.fullmatch(pattern, text.lower(), re.ASCII):
            for number, month in enumerate(_MONTHS.split(), start=1):
                if month.startswith(match["month"]):
                    return f"{match['year']}-{number:02}-{int(match['day']):02}"
    return text


def _date_and_shift(text: str, label: str, style: Style) -> tuple[float, str | None]:
    """Return the date, and the text of the time to add to it."""
    if match := _ISO.fullmatch(_as_iso(text)):
        if (date := date_from(match["date"])) is None:
            raise InputError(
                f"{label}: {quoted(match['date'])} is not in the calendar. The order is year-month-day."
            )
        return date, match["shift"]
    if match := _JULIAN.fullmatch(text):
        scale = (match["scale"] or style.unit).upper()
        if scale in JULIAN_DATES:
            return in_calendar(date_of_julian(float(match["days"]), scale), text, label), None
    match = _NAMED.fullmatch(text)
    amount = style.names(match["name"]) if match and style.names else None
    if match and amount and amount.dimension == MOMENT:
        return float(amount.value), match["shift"]
    if match and (date := current_date(match["name"])) is not None:
        return date, match["shift"]
    if _EITHER_ORDER.fullmatch(text):
        fault = "is ambiguous, since either the day or the month may be first"
    else:
        fault = "is not a date"
    raise InputError(f"{label}: {quoted(text)} {fault}. Type it in ISO form, YYYY-MM-DD, as in 2031-04-23.")
