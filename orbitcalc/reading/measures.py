"""One typed number of a known quantity, with its unit and uncertainty."""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, listed, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.units import Unit, dimension_of, doubts_about, noun_for, size_of, unit_for, unit_remedy
from orbitcalc.core.units.dimensions import ANGLE, Dimension
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import Amount, Misfit, as_angle, as_multiple, plain, with_unit
from orbitcalc.reading.arithmetic import Arithmetic, Names, Reading
from orbitcalc.reading.central_body import Centre, Pending, part_of_orbit
from orbitcalc.reading.conversion import fits
from orbitcalc.reading.numbers import Number

_LENGTH = dimension_of(kinds.LENGTH)
_NOT_TURNS = "{} is read as radians, not turns. To count turns, use rev, as in 15.5rev/day."
_SYNCHRONOUS = {"synchronous": "", "geo": "Earth", "geostationary": "Earth", "geosynchronous": "Earth"}
# Units that books also use as constants, with no number before them.
_LONE_UNITS = {("e", kinds.CHARGE): "elementary_charge", ("g", kinds.ACCELERATION): "standard_gravity"}


class Style(NamedTuple):
    """What the surroundings say about how a value is written."""

    si: bool = False  # bare numbers are SI
    unit: str = ""  # bare numbers are in this, as under a column's header
    decimal_mark: str = ""
    names: Names | None = None  # further names that a value may use


class Measure(NamedTuple):
    value: float  # SI
    number: Number
    unit: str  # as typed; nothing for a bare number
    scale: float
    sigma: float = 0.0
    warnings: tuple[str, ...] = ()
    # The spread by its sources, as in an Amount. Where the value is pending, so is this.
    errors: Mapping[Hashable, Any] | Callable[[Centre], Mapping[Hashable, Any]] = MappingProxyType({})
    shared: str = ""  # the unit that it lends to bare numbers before it, in a vector or a range
    multiple_of: str = ""  # a word such as escape; the value is then the factor
    primary: str = ""  # the central body that it implies
    pending: Pending | None = None  # if set, the value is this function's argument


class _BodyNames:
    """R, and the names that mean something as this quantity: moon, geo, escape."""

    def __init__(self, quantity: Quantity, style: Style, centre: Centre | None = None) -> None:
        """Until there is a `centre`, what rests on it is NaN."""
        self._quantity, self._further, self._centre = quantity, style.names, centre
        self.used_centre = False
        self.primaries: set[str] = set()
        self.altitudes: list[str] = []  # the named orbits that it gave as altitudes

    def __call__(self, word: str) -> Amount | None:
        if self._further and (amount := self._further(word)):
            return amount
        lower, part = word.lower(), part_of_orbit(self._quantity)
        if word == "R":
            return Amount(self._figure("radius"), _LENGTH)
        if unit := _LONE_UNITS.get((word, self._quantity.kind)):
            return with_unit(plain(1), word, unit_for(unit, self._quantity.kind))
        if lower in _SYNCHRONOUS:
            self.primaries.add(_SYNCHRONOUS[lower])
            if part == "period":
                return Amount(self._figure("rotation_period"), dimension_of(kinds.TIME))
            return self._orbit(word, self._figure("synchronous_radius"), part)
        if self._quantity.kind is kinds.SPEED and (speed := _speed_word(lower)) in self._quantity.words:
            # A dimension of its own, since only multiples of it make sense.
            return as_multiple(Amount(np.float64(1), Dimension(((speed, 1.0),))), word)
        body = all_bodies().get(lower)
        if body and self._quantity.kind is kinds.MASS:
            return Amount(np.float64(body.mass), dimension_of(kinds.MASS))
        if body and body.primary and body.orbit_radius and part in ("radius", "altitude"):
            self.used_centre = True
            self.primaries.add(body.primary)
            return self._orbit(word, np.float64(body.orbit_radius), part)
        return None

    def _figure(self, name: str) -> Any:
        self.used_centre = True
        return np.float64(1) * (getattr(self._centre, name) if self._centre else math.nan)

    def _orbit(self, word: str, radius: Any, part: str) -> Amount:
        if part != "altitude":
            return Amount(radius, _LENGTH)
        self.altitudes.append(word)
        return Amount(radius - self._figure("radius"), _LENGTH)


def _speed_word(word: str) -> str:
    return re.sub(r"[ _-](?:speed|velocity)$", "", word)


def read_measure(quantity: Quantity, text: str, label: str, style: Style) -> Measure:
    def unknown(word: str) -> str:
        return f"{label}: {quoted(word)} is not {_what_it_takes(quantity, word)}"

    names = _BodyNames(quantity, style)
    arithmetic = Arithmetic(text, label, names, quantity.kind, style.decimal_mark, unknown)
    names = _BodyNames(quantity, style)  # afresh, since parsing tries words that it may not use
    reading = _fitting(arithmetic, quantity, names)
    try:
        measure = _measure(reading, quantity, text, label, style)
    except Misfit as misfit:
        raise UnitError(f"{label}: {quoted(text)} {misfit}.") from None
    if names.altitudes and re.search(r"- ?(?:R|\w+\.\w*radius)\b", text):
        raise InputError(f"{label}: {names.altitudes[0]} is an altitude here already. Subtract no radius.")
    if not names.used_centre:
        if not math.isfinite(measure.value + measure.sigma):
            raise InputError(f"{label}: {quoted(text)} is too large to compute with. Check the exponent.")
        return measure
    primaries = sorted(names.primaries - {""})
    if len(primaries) > 1:
        raise InputError(
            f"{label}: {quoted(text)} mixes orbits about {listed(primaries)}. Use BODY.orbit_radius."
        )

    def amount_about(centre: Centre) -> Amount:
        return _fitting(arithmetic, quantity, _BodyNames(quantity, style, centre)).amount

    def pending(centre: Centre, deviations: Array) -> Array:
        amount = amount_about(centre)
        return np.asarray(amount.value + deviations * amount.sigma)

    return measure._replace(
        value=0.0,
        sigma=float(bool(reading.amount.errors)),
        number=Number(0.0),
        unit=quantity.kind.machine,
        scale=size_of(quantity.kind.machine),
        primary="".join(primaries),
        pending=pending,
        errors=lambda centre: amount_about(centre).errors,
    )


def _multiple_of(amount: Amount, quantity: Quantity) -> str:
    return next((word for word in quantity.words if amount.dimension.powers == ((word, 1.0),)), "")


def _fitting(arithmetic: Arithmetic, quantity: Quantity, names: Names) -> Reading:
    """The first reading that has the quantity's dimension."""
    label, text, kind = arithmetic.label, arithmetic.text, quantity.kind
    first = None
    for reading in arithmetic.readings(names):
        amount = reading.amount
        if not reading.has_number and not fits(reading, dimension_of(kind)):
            raise InputError(f"{label}: {quoted(text)} is not {_what_it_takes(quantity, text)}")
        if not reading.has_number:
            raise InputError(f"{label}: {quoted(text)} is only a unit. Put a number before it.")
        if amount.is_vector:
            raise InputError(f"{label} needs one number, but {quoted(text)} is a vector.")
        if amount.bare or fits(reading, dimension_of(kind)) or _multiple_of(amount, quantity):
            return reading
        first = first or amount
    assert first
    remedy = "Check the units."
    if first.typed and text.endswith(first.typed.text):
        before = text.removesuffix(first.typed.text)
        remedy = unit_remedy(first.typed.text, kind, before if len(before) < 20 else "")
    raise UnitError(f"{label} needs {kind.noun}, but {quoted(text)} is {noun_for(first.dimension)}. {remedy}")


def _measure(reading: Reading, quantity: Quantity, text: str, label: str, style: Style) -> Measure:
    amount, kind, warnings = reading.amount, quantity.kind, list(reading.warnings)
    if amount.dimension == ANGLE or (amount.bare and amount.pi not in (0, -1) and kind.si == "rad"):
        amount = as_angle(amount) if not (amount.bare and amount.pi is None and style.unit) else amount
    if amount.pi == 1 and reading.amount.dimension.radians == 1 and any(map(_is_not_radians, reading.units)):
        if amount.dimension != ANGLE:
            raise Misfit("has both pi and a unit that counts turns or degrees. Leave out one of them")
        warnings.append(f"{quoted(text)} is read as {math.degrees(amount.value):g}°. For radians, use rad.")
    if any(unit.spelling == "nm" for unit in reading.units):
        typed_scale(
            quantity, "nm", label, text.removesuffix("nm") if text.endswith("nm") and len(text) < 20 else ""
        )
    value, sigma, typed = np.asarray(amount.value).item(), np.asarray(amount.sigma).item(), amount.typed
    errors = amount.errors
    if amount.bare:
        unit, number = style.unit, amount.number or Number(value)
        if unit:
            scale = typed_scale(quantity, unit, label, text if len(text) < 20 else "")
        else:
            scale = bare_scale(quantity, label, style, text, zero=amount.is_zero)
        value, sigma = value * scale, sigma * scale
        errors = {source: error * scale for source, error in errors.items()}
    elif typed and not typed.named:
        unit, scale, number = (
            typed.text,
            typed.unit.scale,
            typed.factor.number or Number(float(typed.factor.value)),
        )
    else:
        unit, scale = kind.machine, size_of(kind.machine)
        number = Number(value / scale)
    if kind is kinds.ANGULAR_RATE and amount.per_time and not (typed and typed.unit.scale == 1):
        warnings.append(_NOT_TURNS.format(quoted(text)))
    return Measure(
        value=value,
        number=number,
        unit=unit,
        scale=scale,
        sigma=sigma,
        warnings=tuple(f"{label}: {warning}" for warning in warnings)
        + unit_warnings(quantity, style.unit if amount.bare else "", label),
        errors=errors,
        shared=reading.amount.typed.text if reading.amount.typed else "",
        multiple_of=_multiple_of(amount, quantity),
    )


def _is_not_radians(unit: Unit) -> bool:
    return "rad" in unit.dimension and "rad" not in unit.spelling


def typed_scale(quantity: Quantity, unit: str, label: str, number: str = "") -> float:
    if unit.lower() == "nm" and quantity.name.endswith("altitude"):
        raise UnitError(f"{label}: nm is nanometres. For nautical miles, type {number}nmi.")
    return unit_for(unit, quantity.kind, label, number).scale


def unit_warnings(quantity: Quantity, unit: str, label: str) -> tuple[str, ...]:
    """How a unit that serves bare numbers was read, where it has two likely meanings."""
    warnings = doubts_about(unit)
    if unit and quantity.kind is kinds.ANGULAR_RATE:
        found = unit_for(unit, quantity.kind, label)
        if found.dimension == "s-1" and found.scale != 1 and "Hz" not in found.spelling:
            warnings.append(_NOT_TURNS.format(quoted(unit)))
    return tuple(f"{label}: {warning}" for warning in warnings)


def bare_scale(quantity: Quantity, label: str, style: Style, typed: str, zero: bool = False) -> float:
    """What a number without a unit is measured in, where that is safe to assume."""
    kind = quantity.kind
    if kind is kinds.ANGLE:
        return size_of("deg")
    if zero or kind in (kinds.NUMBER, kinds.GRAVITATIONAL_CONSTANT):
        return 1.0
    if style.si and kind is not kinds.SKY_ANGLE:
        return 1.0
    example = f"{typed} {kind.usual}" if quantity.vector or " " in typed else f"{typed}{kind.usual}"
    shown = quoted(example) if re.search("[ *(]", example) or len(example) > 30 else example
    other_way = "" if kind is kinds.SKY_ANGLE else f" (or --si, for {kind.si})"
    raise UnitError(f"{label} needs a unit, as in {shown}{other_way}.")


def _what_it_takes(quantity: Quantity, word: str) -> str:
    example = (
        f"Give a number and a unit, such as 7{quantity.kind.usual}"
        if quantity.kind.usual
        else "Give a number"
    )
    if quantity.words:
        example += f", or {listed(quantity.words, 'or')}"
    if word == "r":
        remedy = "For the central body's radius, type R."
    elif word.lower() in ("leo", "meo", "heo") and (part := part_of_orbit(quantity)):
        form = {"radius": "R+400km", "altitude": "400km", "period": "90min"}[part]
        remedy = f"It names a range of orbits. Say which, in a form like {form}."
    elif word.isalpha():
        remedy = did_you_mean(word, _words_taken(quantity), f"{example}.")
    else:  # no misspelt word, and a table may have thousands, such as serial numbers
        remedy = f"{example}."
    return f"{quantity.kind.noun}. {remedy}"


def _words_taken(quantity: Quantity) -> list[str]:
    words, part = list(quantity.words), part_of_orbit(quantity)
    if quantity.kind is kinds.MASS or part == "radius":
        words += all_bodies()
    if part:
        words.append("synchronous")
    return words


def borrowing(quantity: Quantity, text: str, label: str, style: Style, unit: str) -> Measure:
    """A value that, if it is bare, has the unit typed after it: the 200 of 200..2000km."""
    if unit:
        try:
            own = Arithmetic(text, label, _BodyNames(quantity, style), quantity.kind, style.decimal_mark)
            amount = next(own.readings()).amount
        except InputError:
            pass  # reading it in earnest says why
        else:
            if amount.bare and not (amount.pi and quantity.kind.si == "rad"):
                text = f"({text}) {unit}"
    return read_measure(quantity, text, label, style)
