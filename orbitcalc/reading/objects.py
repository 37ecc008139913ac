"""Reading a Python caller's value: text, an astropy Quantity, a number, a duration, or an array of them."""

import warnings
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, NamedTuple

import astropy.units as u
import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, is_vector
from orbitcalc.core.columns import Column, column_of
from orbitcalc.core.errors import InputError, OrbitError, UnitError
from orbitcalc.core.kinds import DATE
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.units import Unit, authority, scale_for
from orbitcalc.physics import Array
from orbitcalc.reading.parameters import any_unit
from orbitcalc.reading.text import Style, bare_scale, read_text

DEEPEST = 32  # NumPy broadcasts no more axes; it also ends a list that holds itself
# The units of time that NumPy spells otherwise than astropy. Years and months are Julian, as in text.
_DURATION_UNITS = {"Y": "yr", "M": "30.4375 d", "W": "wk", "D": "d", "m": "min", "as": "attosecond"}


class Shaped(NamedTuple):
    """A keyword's values, flattened into a column, and the shape that they had."""

    column: Column
    shape: tuple[int, ...]


def read_object(name: str, value: Any, style: Style) -> Shaped:
    """Read a keyword's value. Each element means what it would alone, but an array of numbers is read at
    once.
    """
    if name in QUANTITIES and QUANTITIES[name].kind is DATE:
        return read_each(name, _as_dates(value), lambda each: _read_date(name, each, style))
    names_body = name == "body" or (name in QUANTITIES and QUANTITIES[name].names_body)
    if not names_body and _is_numeric(name, value):
        try:
            given, shape = _read_numeric(name, value, style)
            return Shaped(Column([given], np.zeros(1, int)), shape)
        except OrbitError:
            if not isinstance(value, list | tuple):  # a list is read again, to find the element at fault
                raise

    def read(element: Any) -> Given:
        if isinstance(element, str):
            return read_text(name, element, name, style)
        if names_body:
            raise InputError(f'{name} needs a name, such as "earth".')
        return _read_numeric(name, element, style)[0]

    return read_each(name, value, read, is_vector(name))


def _as_dates(value: Any) -> Any:
    """Turn astropy's and NumPy's dates into ISO text, or into lists of it."""
    if hasattr(value, "jd1"):  # astropy's Time
        from astropy.utils import iers

        with warnings.catch_warnings(), iers.conf.set_temp("auto_download", False):
            warnings.simplefilter("ignore")  # of years whose leap seconds are not known
            return np.asarray(value.utc.isot).tolist()
    if isinstance(value, list | tuple):
        return [each if each is value else _as_dates(each) for each in value]
    if hasattr(value, "__array__") and np.asarray(value).dtype.kind == "M":
        return np.datetime_as_string(np.asarray(value).astype("datetime64[us]")).tolist()
    return value


def _read_date(name: str, value: Any, style: Style) -> Given:
    if not isinstance(value, str | date):
        raise InputError(f'{name} needs a date, such as "2031-04-23", a datetime or an astropy Time.')
    return read_text(name, value if isinstance(value, str) else value.isoformat(), name, style)


def read_each(name: str, value: Any, read: Callable[[Any], Given], vector: bool = False) -> Shaped:
    """Read a value element by element. An element that is None leaves the keyword out of its problem."""
    elements, shape = _elements(name, value, vector)
    givens: list[Given | None] = []
    for index, element in enumerate(elements):
        try:
            givens.append(None if element is None else read(element))
        except OrbitError as error:
            raise type(error)(f"{place_of(index, shape)}{error}") from None
    return Shaped(column_of(givens), shape)


def place_of(row: int, shape: tuple[int, ...]) -> str:
    """Return the start of a message about one problem of an array."""
    return f"at index {', '.join(map(str, np.unravel_index(row, shape)))}: " if shape else ""


def _unpacked(name: str, value: Any) -> Any:
    """Turn an array of texts or objects into lists, and a duration into a Quantity. Leave the rest alone."""
    if isinstance(value, list | tuple | str | int | float | None) or type(value) is u.Quantity:
        return value
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, timedelta):
        return value.total_seconds() * u.s
    if np.any(getattr(value, "mask", False)) and not callable(value.mask):  # pandas has a method of that name
        raise InputError(f"{name} has masked entries. Leave those problems out.")
    if hasattr(value, "sec") and hasattr(value, "to"):
        return value.to(u.s)  # astropy's TimeDelta
    if _unit_of(value) is not None or not hasattr(value, "__array__"):
        return value
    if hasattr(value, "units"):
        raise UnitError(f"{name} has another library's units. Give an astropy Quantity, or text.")
    array = np.asarray(value)
    if array.dtype.kind == "m":
        return _duration(name, array)
    if array.dtype.kind == "M":
        raise InputError(f"{name} cannot be a date. For a time, subtract one date from another.")
    if array.dtype.kind == "S":
        return np.char.decode(array, errors="replace").tolist()
    return array.tolist() if array.dtype.kind in "OUT" else array


def _duration(name: str, array: Array) -> Any:
    unit, step = np.datetime_data(array.dtype)
    if unit == "generic":
        raise UnitError(f'{name} needs a unit, as in np.timedelta64(2, "h").')
    count = np.where(np.isnat(array), np.nan, array.astype(float))
    return u.Quantity(count * step, _DURATION_UNITS.get(unit, unit))


def _unit_of(value: Any) -> Any:
    unit = getattr(value, "unit", None)
    return None if isinstance(unit, str) else unit  # in pandas, a duration's `unit` is its resolution


def _is_numeric(name: str, value: Any) -> bool:
    """Return whether it can be read as one array: no text or None, and no units mixed with bare numbers."""
    types = _element_types(name, value)
    if name.startswith(PARAMETER) and isinstance(_unpacked(name, value), list | tuple):
        return types == {"bare"}  # each Quantity may have its own dimension
    return types in ({"bare"}, {"measured"})


def _element_types(name: str, value: Any, depth: int = 0) -> set[str]:
    """Return which of these the elements are: "bare" numbers, "measured" ones with a unit, or "other"."""
    value = _unpacked(name, value)
    if not isinstance(value, list | tuple):
        if value is None or isinstance(value, str):
            return {"other"}
        return {"bare" if _unit_of(value) is None else "measured"}
    if depth > DEEPEST:
        raise _uneven(name)
    if set(map(type, value)) <= {int, float, np.float64}:
        return {"bare"}
    return set().union(*(_element_types(name, each, depth + 1) for each in value))


def _elements(name: str, value: Any, vector: bool, depth: int = 0) -> tuple[list[Any], tuple[int, ...]]:
    """Return the single values in order, and their shape. A vector's components stay together."""
    value = _unpacked(name, value)
    if not _has_items(value):
        return [value], ()
    if vector and all(_is_number(_unpacked(name, each)) for each in value):
        return [value], ()
    if not len(value):
        raise _empty(name)
    if depth > DEEPEST:
        raise _uneven(name)
    inner = [_elements(name, each, vector, depth + 1) for each in value]
    if len({shape for _, shape in inner}) != 1:
        raise _uneven(name)
    _, inner_shape = inner[0]
    return [element for elements, _ in inner for element in elements], (len(inner), *inner_shape)


def _has_items(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _is_number(value: Any) -> bool:
    return not (value is None or isinstance(value, str) or _has_items(value))


def _read_numeric(name: str, value: Any, style: Style) -> tuple[Given, tuple[int, ...]]:
    """Read numbers or Quantities as one given, and return it with the shape of its problems."""
    if name.startswith(PARAMETER):
        value = _unpacked(name, value)
        unit = any_unit(str(_unit_of(value) or ""), name)
        numbers = _numbers(name, getattr(value, "value", value)) * unit.scale
        return Given(name, name, numbers.ravel(), bare=not unit.spelling, unit=unit.spelling), numbers.shape
    quantity, bare = QUANTITIES[name], "measured" not in _element_types(name, value)
    numbers = _in_si(quantity, value, style)
    if not quantity.vector:
        return Given(name, name, numbers.ravel(), bare=bare), numbers.shape
    if numbers.ndim == 0 or numbers.shape[-1] not in (2, 3):
        raise InputError(f"{name} needs two or three components on its last axis, not {numbers.shape}.")
    components = numbers.reshape(-1, numbers.shape[-1]).T
    vectors = np.zeros((3, components.shape[1]))
    vectors[: len(components)] = components
    return Given(name, name, vectors, bare=bare), numbers.shape[:-1]


def _in_si(quantity: Quantity, value: Any, style: Style) -> Array:
    name, value = quantity.name, _unpacked(quantity.name, value)
    if isinstance(value, list | tuple) and "measured" in _element_types(name, value):
        return _numbers(name, [_in_si(quantity._replace(vector=False), each, style) for each in value])
    if _unit_of(value) is None:
        numbers = _numbers(name, value)
        return numbers * bare_scale(quantity, name, style, "7", zero=not numbers.any())
    measured = authority.measure(value.unit)
    scale = measured and scale_for(Unit(str(value.unit), *measured), quantity.kind)
    if not scale:
        found = str(value.unit) or "no unit"
        raise UnitError(
            f"{name} needs {quantity.kind.noun}, but has {found}. Use {quantity.kind.usual or 'none'}."
        )
    with np.errstate(over="ignore"):
        return _numbers(name, value.value) * scale


def _numbers(name: str, value: Any) -> Array:
    try:
        if np.iscomplexobj(value):
            raise TypeError
        numbers = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise _uneven(name) from None
    if numbers.size == 0:
        raise _empty(name)
    return numbers


def _empty(name: str) -> InputError:
    return InputError(f"{name} is empty. Give it a value, or leave it out.")


def _uneven(name: str) -> InputError:
    return InputError(f"{name} needs text, a Quantity, or an even array of real numbers.")
