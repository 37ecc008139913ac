"""Reading one typed number of a known quantity, with its unit and uncertainty.

The quantity decides what the arithmetic leaves open: which meaning an ambiguous unit has, what a bare number
is measured in, and what a name such as geo stands for.
"""

import math
import re
from collections.abc import Callable, Hashable, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, listed, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import dimension_of, doubts_about, noun_for, size_of, unit_for, unit_remedy
from orbitcalc.core.units.dimensions import ANGLE, MOMENT, NONE
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import Amount, OperandError, as_angle, component
from orbitcalc.reading.arithmetic import Arithmetic, Names, Reading
from orbitcalc.reading.central_body import CentralBody, Pending
from orbitcalc.reading.conversion import fits
from orbitcalc.reading.numbers import Number
from orbitcalc.reading.parsed_value import before_unit
from orbitcalc.reading.value_names import ValueNames, is_other_orbit_length, remedy_for_unknown

_LONE_G = re.compile(r"^g ?[*/]|[*(] ?g\b")  # as in g/3, where a textbook means the g of the body at hand
_NOT_TURNS = "{} is read as radians, not turns. To count turns, use rev, as in 15.5rev/day."


class Style(NamedTuple):
    """What the context, such as a flag or a column's header, says about how a value is written."""

    si: bool = False  # bare numbers are SI
    unit: str = ""  # bare numbers are in this, as under a column's header
    decimal_mark: str = ""
    names: Names | None = None  # further names that a value may use


class Measure(NamedTuple):
    """One number in SI, and how it was typed."""

    value: float
    number: Number
    unit: str  # as typed; empty for a bare number
    scale: float  # the SI size of that unit
    sigma: float = 0.0
    warnings: tuple[str, ...] = ()
    # The standard deviation by source, as in an Amount. If the value needs the central body, so does this.
    errors: Mapping[Hashable, Any] | Callable[[CentralBody], Mapping[Hashable, Any]] = MappingProxyType({})
    trailing_unit: str = ""  # it also serves the bare numbers before this one, in a vector or a range
    multiple_of: str = ""  # a word such as escape; the value is then the factor
    primary: str = ""  # the central body that it implies
    # If it uses the central body or G: the value, at a given number of standard deviations from its mean.
    pending: Pending | None = None
    needs_body: bool = False  # then `value` and `sigma` only count those standard deviations


def read_measure(quantity: Quantity, text: str, label: str, style: Style, axis: int | None = None) -> Measure:
    """Read a number or, with an `axis`, that component of arithmetic that gives a vector."""

    def unknown(word: str) -> str:
        return _not_a_value(word, quantity, label)

    # The parser tries words that it may not use, so it has names of its own.
    parsers_names, names = ValueNames(quantity, label, style.names), ValueNames(quantity, label, style.names)
    arithmetic = Arithmetic(
        text, label, parsers_names, quantity.kind, style.decimal_mark, unknown, is_vector=axis is not None
    )
    reading = _fitting_reading(arithmetic, quantity, names, style, axis)
    try:
        measure = _to_measure(reading, quantity, text, label, style)
    except OperandError as misfit:
        raise UnitError(f"{label}: {quoted(text)} {misfit}.") from None
    _refuse_misused_orbits(arithmetic, quantity, names)
    if not names.needs_body and not math.isfinite(measure.value + measure.sigma):
        raise InputError(f"{label}: {quoted(text)} is too large to compute with. Check the exponent.")
    if not (names.needs_body or reading.uses_g):
        return measure

    def amount_about(centre: CentralBody) -> Amount:
        own_names = ValueNames(
            quantity, label, style.names, centre.of(quantity) if names.needs_body else None
        )
        given_g = centre.given_g if reading.uses_g else None
        return _fitting_reading(arithmetic, quantity, own_names, style, axis, given_g).amount

    scale = measure.scale if reading.amount.bare else 1.0

    def pending(centre: CentralBody, deviations: Array) -> Array:
        amount = amount_about(centre)
        return np.asarray((amount.value + deviations * amount.sigma) * scale)

    if not names.needs_body:
        return measure._replace(pending=pending)
    return measure._replace(
        value=0.0,
        sigma=1.0 if reading.amount.errors else 0.0,
        number=Number(0.0),
        unit=quantity.kind.machine,
        scale=size_of(quantity.kind.machine),
        errors=lambda centre: amount_about(centre).errors,
        primary=next(iter(names.primaries), ""),
        pending=pending,
        needs_body=True,
    )


def read_in_unit_if_bare(quantity: Quantity, text: str, label: str, style: Style, unit: str) -> Measure:
    """Read a value that, if it is bare, has the unit that was typed later: the 200 of 200..2000km."""
    if unit and _awaits_unit(quantity, text, label, style):
        text = f"({text}) {unit}"
    return read_measure(quantity, text, label, style)


def _awaits_unit(quantity: Quantity, text: str, label: str, style: Style) -> bool:
    names = ValueNames(quantity, label, style.names)
    try:
        amount = next(Arithmetic(text, label, names, quantity.kind, style.decimal_mark).readings()).amount
    except InputError:
        return False  # `read_measure` will say what is wrong
    in_radians = amount.pi and quantity.kind.si == "rad"
    return amount.bare and not in_radians


def _not_a_value(word: str, quantity: Quantity, label: str) -> str:
    return f"{label}: {quoted(word)} is not {quantity.kind.noun}. {remedy_for_unknown(word, quantity)}"


def _refuse_misused_orbits(arithmetic: Arithmetic, quantity: Quantity, names: ValueNames) -> None:
    label, text = arithmetic.label, arithmetic.text
    if names.orbits:
        orbit = names.orbits[0]
        if quantity.has(Trait.ALTITUDE) and re.search(r"- ?(?:R|\w+\.\w*radius)\b", text):
            raise InputError(f"{label}: {orbit} is an altitude here already. Subtract no radius.")
        if is_other_orbit_length(quantity) and _central_value(arithmetic.tree).text == orbit:
            raise InputError(
                f"{label} is not a radius, and {orbit} is. Give a length, or a multiple such as 2*{orbit}."
            )
        for node in arithmetic.tree.walk():
            name = node.parts[1].text if node.kind == "implicit_product" else ""
            if name in names.orbits and name.lower() in all_bodies():
                raise InputError(
                    f"{label}: {quoted(text[slice(*node.span)])} is unclear. "
                    f"Type it like 2*{name}.radius or 2*{name}.orbit_radius."
                )
    if len(names.primaries) > 1:
        bodies = listed(sorted(names.primaries))
        raise InputError(f"{label}: {quoted(text)} mixes orbits about {bodies}. Use BODY.orbit_radius.")


def _central_value(node: Node) -> Node:
    """Return a value's node without its brackets and its uncertainty."""
    while node.kind in ("group", "±"):
        node = node.parts[0]
    return node


def _multiple_of(amount: Amount, quantity: Quantity) -> str:
    """Return the word, such as escape, that the amount is a multiple of, if any."""
    return next((word for word in quantity.words if amount.dimension.powers == ((word, 1.0),)), "")


def _fitting_reading(
    arithmetic: Arithmetic,
    quantity: Quantity,
    names: Names,
    style: Style,
    axis: int | None,
    given_g: "Array | None" = None,
) -> Reading:
    """Return the first reading that has the quantity's dimension."""
    label, text, kind = arithmetic.label, arithmetic.text, quantity.kind
    likeliest = None
    for reading in arithmetic.readings(names, given_g=given_g):
        if axis is not None:
            if not reading.amount.is_vector:
                raise InputError(f"{label} needs a vector, but {quoted(text)} is one number.")
            reading = reading._replace(amount=component(reading.amount, axis))
        amount = reading.amount
        has_dimension = fits(reading, dimension_of(kind))
        if not reading.has_number and not has_dimension:
            raise InputError(_not_a_value(text, quantity, label))
        if not reading.has_number:
            raise InputError(f"{label}: {quoted(text)} is only a unit. Put a number before it.")
        if amount.is_vector:
            raise InputError(f"{label} needs one number, but {quoted(text)} is a vector.")
        if amount.bare or has_dimension or _multiple_of(amount, quantity):
            return reading
        if style.si and style.names and amount.dimension == NONE and not reading.units:
            return reading._replace(amount=amount._replace(bare=True))  # a result in natural units
        likeliest = likeliest or amount
    assert likeliest
    arithmetic.refuse_conversion()
    remedy = "Check the units."
    if likeliest.dimension == MOMENT:
        remedy = "For the time between two dates, type LATER - EARLIER."
        if dimension_of(kind) != dimension_of(kinds.TIME):
            remedy = "To subtract numbers, put spaces around each -."
    if likeliest.typed and text.endswith(unit := likeliest.typed.text):
        remedy = unit_remedy(unit, kind, before_unit(text.removesuffix(unit)))
    found = noun_for(likeliest.dimension)
    raise UnitError(f"{label} needs {kind.noun}, but {quoted(text)} is {found}. {remedy}")


def _to_measure(reading: Reading, quantity: Quantity, text: str, label: str, style: Style) -> Measure:
    kind, amount = quantity.kind, reading.amount
    if _has_own_angle_unit(amount, kind, style):
        amount = as_angle(amount)
    warnings = [*reading.warnings, *_pi_warnings(reading, amount, text)]
    if any(unit.spelling == "nm" for unit in reading.units):
        typed_scale(
            quantity, "nm", label, before_unit(text.removesuffix("nm")) if text.endswith("nm") else ""
        )
    value, sigma = np.asarray(amount.value).item(), np.asarray(amount.sigma).item()
    errors, typed = amount.errors, amount.typed
    if amount.bare:
        unit, number = style.unit, amount.number or Number(value)
        if unit:
            scale = typed_scale(quantity, unit, label, before_unit(text))
        else:
            scale = bare_scale(quantity, label, style, text, zero=amount.is_zero)
        value, sigma = value * scale, sigma * scale
        errors = {source: error * scale for source, error in errors.items()}
    elif typed and not typed.named:
        unit, scale = typed.text, typed.unit.scale
        number = typed.factor.number or Number(np.asarray(typed.factor.value).item())
    else:
        unit, scale = kind.machine, size_of(kind.machine)
        number = Number(value / scale)
    if kind is kinds.ANGULAR_RATE and amount.per_time and not (typed and typed.unit.scale == 1):
        warnings.append(_NOT_TURNS.format(quoted(text)))
    if kind is kinds.ACCELERATION and not quantity.has(Trait.BODY) and _LONE_G.search(text):
        warnings.append(
            f"{quoted(text)} takes g as 9.80665 m/s². For a body's own, type its name, as in mars/3."
        )
    if amount.bare:
        warnings += _default_unit_warnings(quantity, style.unit, label)
    return Measure(
        value=value,
        number=number,
        unit=unit,
        scale=scale,
        sigma=sigma,
        warnings=tuple(f"{label}: {warning}" for warning in warnings),
        errors=errors,
        trailing_unit=reading.amount.typed.text if reading.amount.typed else "",
        multiple_of=_multiple_of(amount, quantity),
    )


def _has_own_angle_unit(amount: Amount, kind: kinds.Kind, style: Style) -> bool:
    """Return whether the amount is an angle by its own text: by its unit, or by a pi in it."""
    if not amount.bare:
        return amount.dimension == ANGLE
    if amount.pi is None and style.unit:  # a sum such as pi+1, which the context's unit serves
        return False
    return kind.si == "rad" and amount.pi not in (0, -1)


def _pi_warnings(reading: Reading, amount: Amount, text: str) -> list[str]:
    """Warn of pi beside degrees or turns in an angle, and refuse it in anything else, such as a rate."""
    not_radians = any("rad" in unit.dimension and "rad" not in unit.spelling for unit in reading.units)
    if not (amount.pi == 1 and reading.amount.dimension.radians == 1 and not_radians):
        return []
    if amount.dimension != ANGLE:
        raise OperandError("has both pi and a unit that counts turns or degrees. Leave out one of them")
    return [f"{quoted(text)} is read as {math.degrees(amount.value):g}°. For radians, use rad."]


def _default_unit_warnings(quantity: Quantity, unit: str, label: str) -> list[str]:
    """Say how a unit that serves bare numbers was read, if it has two likely meanings."""
    warnings = doubts_about(unit)
    if unit and quantity.kind is kinds.ANGULAR_RATE:
        found = unit_for(unit, quantity.kind, label)
        if found.dimension == "s-1" and found.scale != 1 and "Hz" not in found.spelling:
            warnings.append(_NOT_TURNS.format(quoted(unit)))
    return warnings


def typed_scale(quantity: Quantity, unit: str, label: str, number: str = "") -> float:
    """Return the SI size of a unit that was typed for a quantity. `number` is for the error's example."""
    if unit.lower() == "nm" and quantity.has(Trait.ALTITUDE):
        raise UnitError(f"{label}: nm is nanometres. For nautical miles, type {number}nmi.")
    return unit_for(unit, quantity.kind, label, number).scale


def bare_scale(quantity: Quantity, label: str, style: Style, typed: str, zero: bool = False) -> float:
    """Return the SI size of a bare number's unit, or refuse the number if no unit is safe to assume."""
    kind = quantity.kind
    if kind is kinds.ANGLE:
        return size_of("deg")
    if zero or kind in (kinds.NUMBER, kinds.GRAVITATIONAL_CONSTANT):
        return 1.0
    if style.si and kind is not kinds.SKY_ANGLE:
        return 1.0
    number = before_unit(typed).strip() or ("1,2,3" if quantity.vector else "7")
    apart = quantity.vector or " " in number or number[-1].isalpha()
    example = f"{number} {kind.usual}" if apart else f"{number}{kind.usual}"
    shown = quoted(example) if re.search("[ *(]", example) else example
    other_way = "" if kind is kinds.SKY_ANGLE else f" (or --si, for {kind.si})"
    raise UnitError(f"{label} needs a unit, as in {shown}{other_way}.")
