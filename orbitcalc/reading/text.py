"""One typed value as a given: a number, a vector, a parameter or a word."""

import re
from collections.abc import Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, find_body
from orbitcalc.core.catalogue import QUANTITIES, SUN_SYNCHRONOUS
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.physics import Array
from orbitcalc.reading.arithmetic import checked_text
from orbitcalc.reading.central_body import Centre
from orbitcalc.reading.measures import Measure, Style, bare_scale, borrowing, read_measure, typed_scale
from orbitcalc.reading.parameters import read_parameter

__all__ = ["TRUTHS", "Style", "bare_scale", "checked_text", "given_of", "read_text", "typed_scale", "waiting"]

# After the last end of a range. The colons of a time of day are not one.
_COUNT = re.compile(r"\.\.(?:[^:]*|[^:]*\d\d:\d\d:\d\d[^:]*|[^:]*\d\d:\d\dZ)(?<![T ]\d\d): ?[^:]*$")
TRUTHS = {"true": "true", "yes": "true", "1": "true", "false": "false", "no": "false", "0": "false"}


def read_text(name: str, text: str, label: str, style: Style, component: bool = False) -> Given:
    """With `component`, the text is one of a vector's three numbers, in a column of its own."""
    text = checked_text(text, label)
    if name.startswith(PARAMETER):
        return read_parameter(name, text, label, style)
    if name == "body":
        return Given(name, label, word=find_body(text, label).name)
    quantity = QUANTITIES[name]
    if quantity.names_body:
        word = text.lower() if text.lower() in quantity.words else find_body(text, label).name
        return Given(name, label, word=word)
    if is_window(name, text):
        return _window(quantity, text, label, style)
    if quantity.kind is kinds.DATE:
        from orbitcalc.reading.dates import read_date

        return Given(name, label, np.array([read_date(text, label, style)]))
    if quantity.vector and not component:
        from orbitcalc.reading.vectors import read_vector

        return given_of(quantity, label, read_vector(quantity, text, label, style))
    if text.lower().removeprefix("the ") in all_bodies() and not (style.names and style.names(text)):
        text = text.lower().removeprefix("the ")
        if quantity.kind is kinds.MASS:
            return Given(name, label, np.array([find_body(text).mass]), word=find_body(text).name)
    if name == "body_radius" and text.lower() in quantity.words:
        return Given(name, label, word=text.lower())
    if SUN_SYNCHRONOUS in quantity.words and re.fullmatch(r"(?i)sun[ _-]?sync(hronous)?|sso", text):
        return Given(name, label, word=SUN_SYNCHRONOUS)
    measure = read_measure(quantity, text, label, style)
    if component and measure.pending:
        raise InputError(
            f"{label}: {quoted(text)} rests on the central body. Here, type it like earth.radius."
        )
    return given_of(quantity, label, [measure])


def is_window(name: str, text: str) -> bool:
    """Whether it is a range of dates or flight times with no count, and so one to search."""
    if ".." not in text or name not in ("depart", "arrive", "flight_time"):
        return False
    return not _COUNT.search(text)


def _window(quantity: Quantity, text: str, label: str, style: Style) -> Given:
    first, _, last = (part.strip() for part in text.partition(".."))
    if not first or not last or ".." in last:
        raise InputError(f"{label}: a window is FIRST..LAST, with both its ends, not {quoted(text)}.")
    if quantity.kind is kinds.DATE:
        from orbitcalc.reading.dates import read_date

        low, high = (read_date(end, label, style) for end in (first, last))
    else:
        end = read_measure(quantity, last, label, style)
        start = borrowing(quantity, first, label, style, end.shared)
        if any(each.pending or each.sigma for each in (start, end)):
            raise InputError(f"{label}: a window's ends are plain times, as in 100d..400d.")
        low, high = start.value, end.value
    if low > high:
        raise InputError(f"{label}: the window {quoted(text)} ends before it starts. Swap its ends?")
    return Given(quantity.name, label, window=(low, high))


def given_of(quantity: Quantity, label: str, measures: Sequence[Measure]) -> Given:
    """From one measure, or a vector's three."""
    first, shape = measures[0], (3, 1) if len(measures) == 3 else (1,)
    primaries = sorted({measure.primary for measure in measures} - {""})
    if len(primaries) > 1:
        raise InputError(f"{label} mixes orbits about {listed(primaries)}. Use BODY.orbit_radius.")
    sigma = np.array([measure.sigma for measure in measures]).reshape(shape)
    pending = None
    if any(measure.pending for measure in measures):
        pending = np.array([measure.pending or as_it_is for measure in measures]).reshape(shape)
    return Given(
        name=f"{first.multiple_of}_fraction" if first.multiple_of else quantity.name,
        label=label,
        value=np.array([measure.value for measure in measures]).reshape(shape),
        sigma=sigma if sigma.any() else None,
        scale=first.scale,
        bare=not first.unit,
        warnings=tuple(dict.fromkeys(warning for measure in measures for warning in measure.warnings)),
        primary="".join(primaries),
        pending=pending,
        errors=tuple(measure.errors for measure in measures),
    )


def as_it_is(centre: Centre, value: Array) -> Array:
    """What is pending for a plain value that stands among others that rest on the central body."""
    return value


def waiting(given: Given) -> Given:
    """The same given, fit to stand among others that rest on the central body."""
    if given.pending is not None or given.value is None:
        return given
    return given._replace(pending=np.full(given.value.shape, as_it_is))
