"""Reading the constants of a user's formula. Each is a given like any other, but brings its own dimension."""

import re
from collections.abc import Iterable

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.units import Unit, dimension_of, identify
from orbitcalc.core.units.dimensions import MOMENT
from orbitcalc.reading.amounts import Amount, with_unit
from orbitcalc.reading.arithmetic import Arithmetic, Reading
from orbitcalc.reading.measures import Style

_NO_UNIT = Unit("", 1.0, "")


def by_parameter(texts: Iterable[str]) -> dict[str, list[str]]:
    """Group the values of NAME=VALUE texts by the name that each parameter has as a given."""
    found: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"--param needs NAME=VALUE, as in k=4, but got {quoted(text)}.")
        found.setdefault(parameter_name(name.strip()), []).append(value)
    return found


def parameter_name(typed: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", typed):
        raise InputError(f"--param: {quoted(typed)} cannot be a name. Use a word such as k or r0.")
    return PARAMETER + typed


def any_unit(spelling: str, label: str) -> Unit:
    """Read a unit that may measure anything."""
    if not spelling:
        return _NO_UNIT
    if not (unit := identify(spelling.lstrip("* "))):
        raise UnitError(f"{label}: {quoted(spelling)} is not a unit I know. Write it like 4N/m.")
    return unit


def _reading(text: str, label: str, style: Style) -> Reading:
    def names(word: str) -> Amount | None:
        if style.names and (amount := style.names(word)):
            return amount
        body = all_bodies().get(word.lower())
        return Amount(np.float64(body.mass), dimension_of(kinds.MASS)) if body else None

    def unknown(word: str) -> str:
        return f"{label}: {quoted(word)} is not a number. Write it like 4, 4N/m or 4+-0.1N/m."

    reading = next(Arithmetic(text, label, names, None, style.decimal_mark, unknown).readings())
    if not reading.has_number or reading.amount.is_vector:
        raise InputError(unknown(text))
    if reading.amount.dimension == MOMENT:
        raise InputError(f"{label}: {quoted(text)} is a date. Give a number, such as 4 or 4N/m.")
    return reading


def trailing_unit(text: str, label: str, style: Style) -> str:
    """Return the unit at the end of a parameter's value, as typed."""
    typed = _reading(text, label, style).amount.typed
    return typed.text if typed and not typed.named else ""


def read_parameter(name: str, text: str, label: str, style: Style) -> Given:
    reading = _reading(text, label, style)
    amount = reading.amount
    if amount.bare and style.unit:
        with np.errstate(all="ignore"):  # the solver refuses what is too large
            amount = with_unit(amount, style.unit, any_unit(style.unit, label))
    if amount.typed and not amount.typed.named:
        unit = amount.typed.unit
    else:
        unit = Unit(amount.dimension.unit, 1.0, amount.dimension.key)
    return Given(
        name=name,
        label=label,
        value=np.reshape(amount.value, 1),
        sigma=np.reshape(amount.sigma, 1) if amount.sigma else None,
        scale=unit.scale,
        bare=not unit.spelling,
        unit=unit.spelling,
        warnings=tuple(f"{label}: {warning}" for warning in reading.warnings),
        errors=(amount.errors,),
    )
