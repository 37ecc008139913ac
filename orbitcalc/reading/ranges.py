"""Ranges: 200km..2000km:10 has a count, 400km..800km:100km a step, and 0.1au..30au:20:log is logarithmic."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.question import PARAMETER, Given, Question
from orbitcalc.physics import Array
from orbitcalc.reading.central_body import (
    CentralBody,
    ForGivenG,
    Pending,
    interpolate,
    needs_body,
    resolve_pending,
    unchanged,
)
from orbitcalc.reading.measures import read_in_unit_if_bare, read_measure
from orbitcalc.reading.numbers import NO_GUESS, has_decimal_comma
from orbitcalc.reading.parameters import trailing_unit
from orbitcalc.reading.text import Style, given_of, is_window, read_text

_RANGE = re.compile(r"(?P<first>.+?) ?\.\.(?!\.) ?(?P<last>.+) ?: ?(?P<spacing>[^:]+)")
_COUNT = re.compile(r"\d[\d_,]*|\d(?:\.\d+)?e\+?\d{1,2}")
_LOGARITHMIC = re.compile(r" ?: ?log$", re.IGNORECASE)
_LANDS = 1e-9  # a step that comes this near to the end, as a part of the range, has landed on it
_MOST_STEPS = 1e18  # so that the count is still a number, when the caller refuses it


class Run(NamedTuple):
    """Evenly spaced values, both ends included. A single value is a run of one."""

    first: Given
    last: Given
    size: int = 1
    is_logarithmic: bool = False


def read_run(name: str, text: str, label: str, style: Style) -> Run:
    if ".." not in text or is_window(name, text):
        given = read_text(name, text, label, style)
        return Run(given, given)
    is_logarithmic = bool(_LOGARITHMIC.search(text))
    match = _RANGE.fullmatch(_LOGARITHMIC.sub("", text))
    spacing = match["spacing"].strip() if match else ""
    count = float(re.sub("[_,]", "", spacing)[:30]) if _COUNT.fullmatch(spacing) else None
    if not match or (is_logarithmic if count is None else count < 2 or count % 1):
        raise InputError(
            f"{label}: a range is FIRST..LAST:COUNT with a count of 2 or more, as in 0..2h:121, "
            f"not {quoted(text)}. It may end in :log, or have a step for its count, as in 0..2h:10min."
        )
    if has_decimal_comma(text) and not style.decimal_mark:  # one end says how to read the other
        style = style._replace(decimal_mark=NO_GUESS)
    first, last = _read_ends(name, match["first"], match["last"].strip(), label, style)
    if first.name != last.name or first.word or last.word or first.unit != last.unit:
        raise InputError(f"{label}: both ends of the range {quoted(text)} must be numbers of the same kind.")
    if is_logarithmic:
        _require_one_sign(first, last, text)
    reach = 1.0  # how much of the way to the last end the values go
    if count is None:
        count, reach = _count_of_steps(first, last, _read_step(name, spacing, label, style), text)
    if needs_body(first) or needs_body(last):
        first, last = _ends_that_need_body(first, last, text, is_logarithmic)
    elif first.pending is not None or last.pending is not None:
        first, last = _ends_that_use_g(first, last)
    if reach < 1 and first.value is not None and last.value is not None:
        end = first.value + (last.value - first.value) * reach
        last = last._replace(
            value=np.array([float(f"{end.item():.15g}")])
        )  # without the arithmetic's last digit
    warnings = tuple(dict.fromkeys(first.warnings + last.warnings))
    if re.fullmatch(r"[\d.]*[1-9][\d.]*", match["first"]) and re.match(
        r"[\d.]+ ?[×xX*·⋅] ?10\^", match["last"]
    ):
        warnings += (f"{label}: the power of ten is read as the last end's alone. Give each end its own.",)
    return Run(
        first._replace(warnings=warnings), last._replace(warnings=warnings), int(count), is_logarithmic
    )


def _read_step(name: str, text: str, label: str, style: Style) -> Given:
    quantity = QUANTITIES.get(name)
    if quantity and quantity.vector:
        raise InputError(f"{label}: a range of vectors takes a count, not a step such as {quoted(text)}.")
    is_date = quantity and quantity.kind is kinds.DATE
    return read_text("time" if is_date else name, text, f"the step of {label}", style)


def _count_of_steps(first: Given, last: Given, step: Given, text: str) -> tuple[float, float]:
    """Return how many values a stepped range has, and how much of the way the last of them lies."""
    label = first.label
    is_alike = (step.name, step.unit) == (first.name, first.unit) or step.name == "time"
    if step.value is None or step.word or step.sigma is not None or not is_alike:
        raise InputError(
            f"{label}: the step of {quoted(text)} must be a plain value of the same kind as its ends."
        )
    lengths = []
    for body in ("Earth", "Mars") if any(map(needs_body, (first, last, step))) else ("",):
        start, stop, stride = (float(_about(body, each, text).item()) for each in (first, last, step))
        if stride == 0:
            raise InputError(
                f"{label}: the step of {quoted(text)} is zero. Give a step that reaches the end."
            )
        lengths.append((stop - start) / stride)
    if not math.isclose(min(lengths), max(lengths)):
        raise _needs_a_count(label, text)
    steps = min(lengths[0], _MOST_STEPS)
    if steps < 0:
        raise InputError(f"{label}: the step of {quoted(text)} leads away from its end. Change its sign.")
    whole = math.floor(steps * (1 + _LANDS)) if steps < 1 / _LANDS else math.floor(steps)
    if not whole:
        raise InputError(f"{label}: the step of {quoted(text)} is longer than the range. Give a shorter one.")
    return whole + 1, 1.0 if math.isclose(whole, steps, rel_tol=_LANDS) else whole / steps


def _about(body: str, given: Given, text: str) -> Array:
    """Return the value that a given would have about a body, which matters if it is typed like 3R."""
    if needs_body(given):
        if given.primary:
            raise _needs_a_count(given.label, text)
        question = Question({given.name: given, "body": Given("body", given.label, word=body)}, {})
        given = resolve_pending(question, ["body"]).givens[given.name]
    assert given.value is not None
    return given.value


def _needs_a_count(label: str, text: str) -> InputError:
    return InputError(
        f"{label}: how many steps {quoted(text)} has depends on the central body. "
        "Give a count, or plain lengths."
    )


def _require_one_sign(first: Given, last: Given, text: str) -> None:
    quantity = QUANTITIES.get(first.name)
    if quantity and (quantity.vector or quantity.kind is kinds.DATE):
        raise InputError(f"{first.label}: {quoted(text)} cannot be logarithmic. Leave out :log.")
    start, stop = (np.sign(_about("Earth", end, text)) if not end.primary else 1 for end in (first, last))
    if start * stop <= 0:
        raise InputError(
            f"{first.label}: the logarithmic range {quoted(text)} cannot reach or cross zero. "
            "Give two ends of one sign, or leave out :log."
        )


def in_proportion(start: Array, stop: Array, steps_taken: Array, steps: Array | int = 1) -> Array:
    """Return the point so many equal ratios along. Base ten keeps 1, 10, 100 exact."""
    return np.where(steps_taken == steps, stop, start * 10 ** (np.log10(stop / start) * steps_taken / steps))


def _read_ends(name: str, first: str, last: str, label: str, style: Style) -> tuple[Given, Given]:
    """Read the ends of a range. As in 200..2000km:10, a first end without a unit has the last one's."""
    end = read_text(name, last, label, style)
    if name.startswith(PARAMETER):
        return read_text(name, first, label, style._replace(unit=trailing_unit(last, label, style))), end
    quantity = None if end.word else QUANTITIES[name]
    if not quantity or not quantity.kind.numeric or quantity.vector or first.lower() in all_bodies():
        return read_text(name, first, label, style), end
    unit = read_measure(quantity, last, label, style).trailing_unit
    return given_of(quantity, label, [read_in_unit_if_bare(quantity, first, label, style, unit)]), end


def _ends_that_need_body(first: Given, last: Given, text: str, is_logarithmic: bool) -> tuple[Given, Given]:
    """Return the ends of a range such as R..3R:5, which runs from 0 to 1 until the central body is known."""
    if first.sigma is not None or last.sigma is not None:
        raise InputError(
            f"{first.label}: the range {quoted(text)} rests on the central body, so it takes no ±."
        )
    if first.primary and last.primary and first.primary != last.primary:
        raise InputError(
            f"{first.label}: the ends of {quoted(text)} orbit different bodies. Use BODY.orbit_radius."
        )
    pending = _for_each_component(lambda ends: ends.interpolated(is_logarithmic), first, last)
    both = first._replace(pending=pending, primary=first.primary or last.primary)
    return both._replace(value=np.zeros(pending.shape)), both._replace(value=np.ones(pending.shape))


def _ends_that_use_g(first: Given, last: Given) -> tuple[Given, Given]:
    pending = _for_each_component(_PendingEnds.for_given_g, first, last)
    return first._replace(pending=pending), last._replace(pending=pending)


class _PendingEnds(NamedTuple):
    """The two ends of a range, each as a pending function and its argument."""

    first: Pending
    start: Any
    last: Pending
    stop: Any

    def values(self, centre: CentralBody) -> tuple[Array, Array]:
        return self.first(centre, self.start), self.last(centre, self.stop)

    def interpolated(self, is_logarithmic: bool) -> Pending:
        between = in_proportion if is_logarithmic else interpolate
        return lambda centre, along: between(*self.values(centre), along)

    def for_given_g(self) -> Pending:
        return ForGivenG((self.start, self.stop), self.values)


def _for_each_component(make: Callable[[_PendingEnds], Pending], first: Given, last: Given) -> Array:
    """Return a range's `pending` array: one function, or a vector's three."""
    assert first.value is not None and last.value is not None
    plain = np.full(first.value.shape, unchanged)
    starts = plain if first.pending is None else first.pending
    stops = plain if last.pending is None else last.pending
    components = zip(starts.flat, first.value.flat, stops.flat, last.value.flat, strict=True)
    return np.array([make(_PendingEnds(*each)) for each in components]).reshape(plain.shape)
