"""A value from a Python caller: text, an astropy Quantity, a number or an array."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import column_of
from orbitcalc.core.errors import InputError, UnitError
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.reading.parameters import any_unit
from orbitcalc.core.reading.text import Style, bare_scale, read_text, waiting
from orbitcalc.core.units import Unit, scale_for
from orbitcalc.physics import Array


def read_object(name: str, value: Any, style: Style) -> Given:
    """The given keeps the caller's shape, with a vector's components moved to the front."""
    if isinstance(value, str):
        given = read_text(name, value, name, style)
        return given.transformed(lambda array: array[..., 0])
    if name.startswith(PARAMETER):
        unit = any_unit(str(getattr(value, "unit", "")), name)
        numbers = _numbers(name, getattr(value, "value", value)) * unit.scale
        return Given(name, name, numbers, bare=not unit.spelling, unit=unit.spelling)
    if name == "body":
        raise InputError('body needs a name, such as "earth".')
    quantity = QUANTITIES[name]
    if isinstance(value, list | tuple) and value and all(isinstance(each, str) for each in value):
        return _texts(quantity, value, style)
    numbers = _in_si(quantity, value, style)
    if numbers.size == 0:
        raise InputError(f"{name} is empty. Give it a value, or leave it out.")
    if quantity.vector:
        if numbers.ndim == 0 or numbers.shape[-1] not in (2, 3):
            raise InputError(f"{name} needs two or three components on its last axis, not {numbers.shape}.")
        numbers = np.moveaxis(numbers, -1, 0)
        numbers = np.concatenate([numbers, np.zeros_like(numbers[:1])])[:3]
    return Given(name, name, numbers, bare=not hasattr(value, "unit"))


def _texts(quantity: Quantity, texts: Sequence[str], style: Style) -> Given:
    """Several problems, a text each, as one given."""
    givens = [read_text(quantity.name, text, quantity.name, style) for text in texts]
    if any(given.pending is not None for given in givens):
        givens = list(map(waiting, givens))
    primaries = {given.primary for given in givens} - {""}
    if (
        len(primaries) > 1
        or len({given.name for given in givens}) > 1
        or any(g.value is None for g in givens)
    ):
        raise InputError(f"{quantity.name}: these texts ask different questions. Make a call for each.")
    warnings = tuple(dict.fromkeys(warning for given in givens for warning in given.warnings))
    alike = [given._replace(word="", warnings=warnings, primary="".join(primaries)) for given in givens]
    return column_of(alike).variants[0]


def _in_si(quantity: Quantity, value: Any, style: Style) -> Array:
    name = quantity.name
    if isinstance(value, list | tuple) and any(isinstance(v, str) or hasattr(v, "unit") for v in value):
        scalar = quantity._replace(vector=False)
        items = [
            _settled(read_object(name, v, style), name) if isinstance(v, str) else _in_si(scalar, v, style)
            for v in value
        ]
        return _numbers(name, items)
    if np.any(getattr(value, "mask", False)):
        raise InputError(f"{name} has masked entries. Leave those problems out.")
    if getattr(value, "unit", None) is None:
        numbers = _numbers(name, value)
        return numbers * bare_scale(quantity, name, style, "7", zero=not numbers.any())
    from orbitcalc.core.units import authority

    measured = authority.measure(value.unit)
    scale = measured and scale_for(Unit(str(value.unit), *measured), quantity.kind)
    if not scale:
        found = str(value.unit) or "no unit"
        raise UnitError(
            f"{name} needs {quantity.kind.noun}, but has {found}. Use {quantity.kind.usual or 'none'}."
        )
    with np.errstate(over="ignore"):
        return _numbers(name, value.value) * scale


def _settled(given: Given, name: str) -> "Array | None":
    if given.pending is not None or given.name != name or given.spread is not None or given.warnings:
        raise InputError(
            f"{name}: a text in this list is more than a plain value. Make it a flat list of texts."
        )
    return given.value


def _numbers(name: str, value: Any) -> Array:
    try:
        if np.iscomplexobj(value):
            raise TypeError
        return np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} needs text, a Quantity, or an even array of real numbers.") from None
