"""Reading one typed value as a given: a number, a vector, a date, a window, a parameter or a word."""

import re
from collections.abc import Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, body_key, find_body
from orbitcalc.core.catalogue import QUANTITIES, SUN_SYNCHRONOUS, counterpart
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.traits import Trait
from orbitcalc.reading.arithmetic import checked_text
from orbitcalc.reading.central_body import ForGivenG, Pending, unchanged
from orbitcalc.reading.dates import read_date
from orbitcalc.reading.measures import (
    Measure,
    Style,
    bare_scale,
    read_in_unit_if_bare,
    read_measure,
    typed_scale,
)
from orbitcalc.reading.parameters import read_parameter
from orbitcalc.reading.vectors import read_vector

__all__ = [
    "TRUTHS",
    "Style",
    "bare_scale",
    "checked_text",
    "given_of",
    "is_window",
    "read_text",
    "typed_scale",
]

TRUTHS = {"true": "true", "yes": "true", "1": "true", "false": "false", "no": "false", "0": "false"}
# The :COUNT after the last end of a range. The colons of a time of day do not start one.
_COUNT = re.compile(r"\.\.(?:[^:]*|[^:]*\d\d:\d\d:\d\d[^:]*|[^:]*\d\d:\d\dZ)(?<![T ]\d\d): ?[^:]*$")
_SUN_SYNCHRONOUS = re.compile(r"sun[ _-]?sync(hronous)?|sso", re.IGNORECASE)
# A speed such as 0.9*escape is a given of another quantity.
FRACTION_OF = {"circular": "circular_fraction", "escape": "escape_fraction", "grazing": "grazing_fraction"}


def read_text(name: str, text: str, label: str, style: Style, component: bool = False) -> Given:
    """Read a value of the named given. A `component` is one of a vector's numbers, in a column of its own."""
    text = checked_text(text, label)
    if name.startswith(PARAMETER):
        return read_parameter(name, text, label, style)
    if name == "body":
        return Given(name, label, word=find_body(text, label).name)
    quantity = QUANTITIES[name]
    if word := _read_word(quantity, text, label):
        return Given(name, label, word=word)
    if is_window(name, text):
        return _read_window(quantity, text, label, style)
    if quantity.kind is kinds.DATE:
        return Given(name, label, np.array([read_date(text, label, style)]))
    if quantity.vector and not component:
        return given_of(quantity, label, read_vector(quantity, text, label, style))
    body_name = body_key(text)
    if body_name in all_bodies() and not (style.names and style.names(text.partition("-")[0])):
        if quantity.kind is kinds.MASS:
            body = find_body(body_name)
            return Given(name, label, np.array([body.mass]), word=body.name)
        text = body_name
    measure = read_measure(quantity, text, label, style)
    if component and measure.needs_body:
        raise InputError(
            f"{label}: {quoted(text)} rests on the central body. Here, type it like earth.radius."
        )
    # Components are joined as plain numbers, so a G in one stays CODATA's.
    return given_of(quantity, label, [measure._replace(pending=None) if component else measure])


def _read_word(quantity: Quantity, text: str, label: str) -> str:
    """Return the word that is given in place of a number, or "" if the text is not one."""
    lower = text.lower()
    if quantity.names_body:
        return lower if lower in quantity.words else find_body(text, label).name
    if quantity.has(Trait.BODY_SIZE) and lower in quantity.words:
        return lower
    if SUN_SYNCHRONOUS in quantity.words and _SUN_SYNCHRONOUS.fullmatch(text):
        return SUN_SYNCHRONOUS
    return ""


def is_window(name: str, text: str) -> bool:
    """Return whether the text is a range of dates or flight times with no count, and so one to search."""
    if ".." not in text or name not in QUANTITIES:
        return False
    searchable = QUANTITIES[name].kind is kinds.DATE or name == "flight_time"
    return searchable and not _COUNT.search(text) and not text.lower().endswith(":log")


def _read_window(quantity: Quantity, text: str, label: str, style: Style) -> Given:
    first, _, last = (part.strip() for part in text.partition(".."))
    if not first or not last or ".." in last:
        raise InputError(f"{label}: a window is FIRST..LAST, with both its ends, not {quoted(text)}.")
    if quantity.kind is kinds.DATE:
        low, high = read_date(first, label, style), read_date(last, label, style)
        warnings: tuple[str, ...] = ()
    else:
        end = read_measure(quantity, last, label, style)
        start = read_in_unit_if_bare(quantity, first, label, style, end.trailing_unit)
        if any(each.needs_body or each.sigma for each in (start, end)):
            raise InputError(f"{label}: a window's ends are plain times, as in 100d..400d.")
        low, high, warnings = start.value, end.value, start.warnings + end.warnings
    if low > high:
        raise InputError(f"{label}: the window {quoted(text)} ends before it starts. Swap its ends?")
    return Given(quantity.name, label, window=(low, high), warnings=warnings)


def given_of(quantity: Quantity, label: str, measures: Sequence[Measure]) -> Given:
    """Return the given that one measure makes, or a vector's three."""
    first = measures[0]
    shape = (3, 1) if len(measures) == 3 else (1,)
    primaries = sorted({measure.primary for measure in measures if measure.primary})
    if len(primaries) > 1:
        raise InputError(f"{label} mixes orbits about {listed(primaries)}. Use BODY.orbit_radius.")
    sigma = np.array([measure.sigma for measure in measures]).reshape(shape)
    pending = None
    if any(measure.pending for measure in measures):
        pending = np.array([_pending_function(measure) for measure in measures]).reshape(shape)
    name = quantity.name
    if first.multiple_of:
        name = counterpart(name, FRACTION_OF[first.multiple_of])
    return Given(
        name=name,
        label=label,
        value=np.array([measure.value for measure in measures]).reshape(shape),
        sigma=sigma if sigma.any() else None,
        scale=first.scale,
        typed_unit=first.unit if first.unit == first.trailing_unit and not first.needs_body else "",
        bare=not first.unit,
        warnings=tuple(dict.fromkeys(warning for measure in measures for warning in measure.warnings)),
        primary=primaries[0] if primaries else "",
        pending=pending,
        errors=tuple(measure.errors for measure in measures),
    )


def _pending_function(measure: Measure) -> Pending:
    """Return the function that turns the measure's `value` into its final one."""
    pending = measure.pending
    if pending is None:
        return unchanged
    if measure.needs_body:
        return pending
    return ForGivenG(
        as_read=(measure.value, measure.value + measure.sigma),
        recomputed=lambda centre: (pending(centre, np.zeros(1)), pending(centre, np.ones(1))),
    )
