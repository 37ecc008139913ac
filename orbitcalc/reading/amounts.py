"""Arithmetic on amounts: numbers in SI, each with a dimension and its uncertainty.

Uncertainty propagates to first order. An amount keeps the signed contribution of each independent source,
such as one typed ±, so that x - x is exact and correlations survive from one worksheet line to the next.

An amount also remembers enough of how it was written to settle what dimensions alone cannot: whether a bare
angle is in degrees or radians, whether a rate counts turns, and which unit a bare neighbour shares.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial, reduce
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.units import Unit, noun_for, size_of
from orbitcalc.core.units.dimensions import ANGLE, MOMENT, NONE, TIME, Dimension
from orbitcalc.core.units.spellings import split_factor
from orbitcalc.physics import jets, rounding, vectors
from orbitcalc.reading.numbers import Number

LARGEST_POWER = 99  # of a unit
MISUSED_DATE = (
    "misuses a date. Add a time to it, or take another date from it. To subtract numbers, put spaces around -"
)
_DIFFERENCE_STEP = 1e-4  # in standard deviations, for a function's slope by central differences


class OperandError(Exception):
    """An operation that its operands do not allow. The message follows their text in a sentence."""


class Typed(NamedTuple):
    """How an amount was typed, if it is a bare number times a unit."""

    factor: "Amount"
    text: str
    unit: Unit
    named: "Amount | None" = None  # the name's amount, if a name takes the place of the unit, as in 3R


class Amount(NamedTuple):
    """A value in SI, with its dimension, its uncertainty and some facts about how it was written."""

    value: Any  # a float, or an array whose last axis is the rows; a vector's is 3 by rows
    dimension: Dimension = NONE
    # What one standard deviation of each independent source adds. Shared keys make correlations.
    errors: Mapping[Hashable, Any] = MappingProxyType({})
    bare: bool = False  # made of numbers alone, so that its unit is still open
    pi: float | None = 0  # the power of pi that it is a multiple of; None for a sum of unlike terms
    from_product: bool = False  # quantities were multiplied, so a radian in it may be a mere ratio
    per_time: bool = False  # a bare number over a time, which might count turns or radians
    in_hertz: bool = False  # a frequency that was given in Hz, and so counts turns as an angular rate
    number: Number | None = None  # set if it is one typed number
    typed: Typed | None = None

    @property
    def sigma(self) -> Any:
        if not self.errors:
            return 0.0
        return np.hypot.reduce(np.abs(_side_by_side(self, self.errors)), axis=0)

    @property
    def is_vector(self) -> bool:
        return np.ndim(self.value) == 2

    @property
    def is_zero(self) -> bool:
        return self.bare and not np.any(self.value) and not np.any(self.sigma)


def _side_by_side(amount: Amount, sources: Iterable[Hashable]) -> Any:
    """Return an amount's error from each source, stacked along a first axis."""
    errors, shape = [amount.errors.get(source, 0.0) for source in sources], np.shape(amount.value)
    return np.array([np.broadcast_to(error, shape) for error in errors] if shape else errors)


def plain(value: float) -> Amount:
    return Amount(np.float64(value), bare=True)


def components(amount: Amount) -> list[Amount]:
    """Split a single problem's amount into plain floats: a vector's three, or a number's one."""
    if not np.ndim(amount.value):
        return [amount]
    parts = []
    for axis, value in enumerate(np.ravel(amount.value)):
        errors = {source: np.ravel(error).take(axis, mode="wrap") for source, error in amount.errors.items()}
        parts.append(amount._replace(value=value, errors=errors))
    return parts


def unit_vector(axis: int) -> Amount:
    return Amount(np.eye(3)[:, [axis]], bare=True)


def vector_of(parts: Iterable[Amount]) -> Amount:
    """Join two or three numbers into a vector."""
    return reduce(add, (multiply(part, unit_vector(axis)) for axis, part in enumerate(parts)))


def component(vector: Amount, axis: int) -> Amount:
    """Return one of a single problem's three components, in the unit in which the vector was typed."""
    typed = vector.typed if vector.typed and vector.typed.factor.is_vector else None
    typed = typed and typed._replace(factor=component(typed.factor, axis))
    return components(vector)[axis]._replace(typed=typed)


def _one_of(unit: Unit) -> Amount:
    return Amount(np.float64(unit.scale), Dimension.of(unit.dimension))


def with_unit(count: Amount, text: str, unit: Unit) -> Amount:
    """Multiply an amount by a unit that was typed as `text`."""
    product = multiply(count, _one_of(unit))
    if not split_factor(text)[1]:  # a million is still a bare number
        return product._replace(bare=count.bare)
    if not count.bare:
        return product
    per_time = product.dimension == TIME**-1 and count.pi != 1 and "Hz" not in unit.spelling
    in_hertz = product.dimension == TIME**-1 and count.pi != 1 and "Hz" in unit.spelling
    return product._replace(typed=Typed(count, text, unit), per_time=per_time, in_hertz=in_hertz)


def as_angular_rate(frequency: Amount) -> Amount:
    """Return a frequency as the angular rate that makes so many turns."""
    rate = multiply(frequency, Amount(np.float64(math.tau), ANGLE))
    return rate._replace(pi=0, from_product=frequency.from_product)


def in_unit_of(count: Amount, typed: Typed) -> Amount:
    """Give a bare amount the unit in which another was typed."""
    amount = multiply(count, typed.named) if typed.named else with_unit(count, typed.text, typed.unit)
    return amount._replace(typed=typed._replace(factor=count))


def as_multiple(amount: Amount, name: str) -> Amount:
    """Mark an amount as 1 times a name, so that a bare number beside it can be a multiple too."""
    unit = Unit("", 1.0, amount.dimension.key)
    return amount._replace(typed=Typed(plain(1), name, unit, amount._replace(typed=None)))


def as_angle(amount: Amount) -> Amount:
    """Return an amount as an angle. A bare number is degrees. A multiple of pi, or a ratio, is radians."""
    if amount.pi is None and amount.bare:
        raise OperandError("mixes a multiple of pi, which is radians, with degrees. Give each its unit")
    if amount.dimension == ANGLE and amount.pi == -1:
        raise OperandError("is an angle already, and needs no 180/pi. Leave that out")
    if amount.dimension != NONE:
        return amount
    name = "deg" if amount.bare and amount.pi != 1 else "rad"
    return with_unit(amount, name, Unit(name, size_of(name), ANGLE.key))


def _propagated(*terms: tuple[Amount, Any]) -> Mapping[Hashable, Any]:
    """Return a result's errors, given each operand and the result's derivative with respect to it."""
    errors: dict[Hashable, Any] = {}
    for amount, slope in terms:
        for source, error in amount.errors.items():
            errors[source] = errors.get(source, 0.0) + slope * error
    return errors


def _refuse_dates(*operands: Amount) -> None:
    if any(each.dimension == MOMENT for each in operands):
        raise OperandError(MISUSED_DATE)


def negate(amount: Amount) -> Amount:
    _refuse_dates(amount)
    typed = amount.typed and amount.typed._replace(factor=negate(amount.typed.factor))
    return amount._replace(value=-amount.value, errors=_propagated((amount, -1)), typed=typed)


def in_common_dimension(left: Amount, right: Amount) -> tuple[Amount, Amount]:
    """Bring two amounts to one dimension, so that they can be added or compared."""
    if left.is_vector != right.is_vector:
        raise OperandError("mixes a vector with a number. Take its length with norm()")
    if left.dimension == right.dimension:
        return left, right
    if left.is_zero or right.is_zero:
        dimension = left.dimension * right.dimension
        return left._replace(dimension=dimension), right._replace(dimension=dimension)
    if {left.dimension, right.dimension} == {ANGLE, NONE}:
        return as_angle(left), as_angle(right)
    if left.dimension.without_angle == right.dimension.without_angle and (
        left.from_product or right.from_product
    ):
        dimension = right.dimension if left.from_product else left.dimension
        return left._replace(dimension=dimension), right._replace(dimension=dimension)
    remedy = "Give the number its unit" if left.bare or right.bare else "Check the units"
    raise OperandError(f"mixes {noun_for(left.dimension)} with {noun_for(right.dimension)}. {remedy}")


def add(left: Amount, right: Amount) -> Amount:
    if {left.dimension, right.dimension} == {MOMENT, TIME} and not (left.errors or right.errors):
        return Amount(left.value + right.value, MOMENT)
    _refuse_dates(left, right)
    left, right = in_common_dimension(left, right)
    bare = left.bare and right.bare
    powers = {each.pi for each in (left, right) if not each.is_zero} or {0}
    return Amount(
        left.value + right.value,
        left.dimension,
        _propagated((left, 1), (right, 1)),
        bare=bare,
        pi=powers.pop() if len(powers) == 1 else None,
        from_product=left.from_product or right.from_product,
        per_time=left.per_time or right.per_time,
        in_hertz=left.in_hertz or right.in_hertz,
    )


def subtract(left: Amount, right: Amount) -> Amount:
    if left.dimension == right.dimension == MOMENT:
        return Amount(left.value - right.value, TIME)
    return add(left, negate(right))


def _product(left: Amount, right: Amount, power: int, value: Any, errors: Mapping[Hashable, Any]) -> Amount:
    """Describe left × right^power, where the power is 1 or -1. The caller computes its value and errors."""
    _refuse_dates(left, right)
    divides = power < 0
    dimension = left.dimension * (right.dimension**-1 if divides else right.dimension)
    pi = None if left.pi is None or right.pi is None else left.pi + power * right.pi
    combines_quantities = not right.bare and (divides or not left.bare)
    counts = left.per_time or right.per_time or (left.bare and right.dimension == TIME)
    # The pi of 2*pi*f turns the frequency into radians a second.
    in_hertz = (left.in_hertz and not right.pi) or (right.in_hertz and not divides and not left.pi)
    return Amount(
        value,
        dimension,
        errors,
        bare=left.bare and right.bare,
        pi=pi,
        from_product=left.from_product or right.from_product or combines_quantities,
        per_time=counts and pi != 1 and dimension == TIME**-1,
        in_hertz=in_hertz and dimension == TIME**-1,
    )


def multiply(left: Amount, right: Amount) -> Amount:
    if left.is_vector and right.is_vector:
        raise OperandError("multiplies two vectors. Use dot() or cross()")
    errors = _propagated((left, right.value), (right, left.value))
    return _product(left, right, 1, left.value * right.value, errors)


def divide(left: Amount, right: Amount) -> Amount:
    if right.is_vector:
        raise OperandError("divides by a vector. Take its length with norm()")
    if left.dimension.radians == 1 and right.bare and right.number and right.value in (180, 360):
        raise OperandError(
            f"divides an angle, which needs no converting. For a ratio, type {right.value:g}deg"
        )
    value = left.value / right.value
    errors: Mapping[Hashable, Any] = {}
    if left.errors or right.errors:  # the slopes may overflow where the value does not
        errors = _propagated((left, 1 / right.value), (right, -value / right.value))
    return _product(left, right, -1, value, errors)


def _apply(function: Callable[..., Any], dimension: Dimension, *operands: Amount) -> Amount:
    """Apply a function whose result has this dimension. Errors propagate by central differences."""

    value, errors = function(*(each.value for each in operands)), {}
    if sources := dict.fromkeys(source for each in operands for source in each.errors):
        # A long worksheet has thousands of sources, so they are moved all at once, along a last axis.
        shifts = [_DIFFERENCE_STEP * np.moveaxis(_side_by_side(each, sources), 0, -1) for each in operands]
        above, below = (
            function(
                *(
                    np.expand_dims(each.value, -1) + sign * shift
                    for each, shift in zip(operands, shifts, strict=True)
                )
            )
            for sign in (1, -1)
        )
        errors = dict(zip(sources, np.moveaxis(above - below, -1, 0) / (2 * _DIFFERENCE_STEP), strict=True))
    bare = dimension == NONE and all(each.bare for each in operands)
    in_hertz = dimension == TIME**-1 and any(each.in_hertz for each in operands)
    return Amount(value, dimension, errors, bare=bare, from_product=dimension != ANGLE, in_hertz=in_hertz)


def _refuse_vectors(*operands: Amount) -> None:
    if any(each.is_vector for each in operands):
        raise OperandError("needs a number, not a vector. Take its length with norm()")


def power(base: Amount, exponent: Amount) -> Amount:
    _refuse_vectors(base, exponent)
    _refuse_dates(base, exponent)
    if exponent.dimension != NONE:
        raise OperandError(f"has {noun_for(exponent.dimension)} as its power. A power is a plain number")
    is_exact = np.ndim(exponent.value) == 0 and not exponent.errors
    if base.dimension == NONE:
        pi = base.pi
        if pi:
            pi = pi * float(exponent.value) if is_exact else None
        return _apply(np.power, NONE, base, exponent)._replace(pi=pi)
    largest = max(abs(each) for _, each in base.dimension.powers)
    if not is_exact or not abs(exponent.value) <= LARGEST_POWER / largest:
        raise OperandError(f"raises a unit to a power that is not one exact number up to {LARGEST_POWER}")
    return _apply(np.power, base.dimension ** float(exponent.value), base, exponent)


def _root(function: Callable[[Any], Any], degree: int, amount: Amount) -> Amount:
    _refuse_vectors(amount)
    _refuse_dates(amount)
    root = _apply(function, amount.dimension ** (1 / degree), amount)
    return root._replace(pi=None if amount.pi is None else amount.pi / degree)


def _of_angle(function: Callable[[Any], Any], amount: Amount) -> Amount:
    _refuse_vectors(amount)
    angle = as_angle(amount)
    if angle.dimension != ANGLE:
        raise OperandError(f"needs an angle, not {noun_for(amount.dimension)}")
    return _apply(function, NONE, angle)._replace(bare=amount.bare or amount.dimension == ANGLE)


def _of_number(function: Callable[[Any], Any], dimension: Dimension, amount: Amount) -> Amount:
    _refuse_vectors(amount)
    if amount.dimension.without_angle != NONE:
        raise OperandError(f"needs a plain number, not {noun_for(amount.dimension)}")
    return _apply(function, dimension, amount)


def _of_pair(
    function: Callable[..., Any], dimension: Dimension | None, left: Amount, right: Amount
) -> Amount:
    """Apply a function of two amounts of one dimension. With no `dimension`, the result has theirs."""
    _refuse_vectors(left, right)
    if function not in (np.minimum, np.maximum) or left.dimension != right.dimension:
        _refuse_dates(left, right)
    left, right = in_common_dimension(left, right)
    result = _apply(function, dimension or left.dimension, left, right)
    return result if dimension else result._replace(pi=left.pi if left.pi == right.pi else None)


def _magnitude(amount: Amount) -> Amount:
    _refuse_dates(amount)
    size = _apply(vectors.norm if amount.is_vector else np.abs, amount.dimension, amount)
    return size._replace(pi=amount.pi, from_product=amount.from_product)


def _of_vectors(function: Callable[..., Any], left: Amount, right: Amount) -> Amount:
    if not (left.is_vector and right.is_vector):
        raise OperandError("needs two vectors")
    return _apply(function, left.dimension * right.dimension, left, right)


def _tangent(angle: Any) -> Any:
    return rounding.sin(angle) / rounding.cos(angle)


PI = Amount(np.float64(math.pi), bare=True, pi=1)
OPERATORS = {"+": add, "-": subtract, "*": multiply, "/": divide, "^": power}
_INVERSE_TRIGONOMETRIC = ("asin", "acos", "atan", "arcsin", "arccos", "arctan")
# Each function, and how many arguments it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Amount], int]] = {
    name: (partial(_of_number, function, ANGLE if name in _INVERSE_TRIGONOMETRIC else NONE), 1)
    for name, function in jets.PLAIN_FUNCTIONS.items()
}
FUNCTIONS |= {
    "sqrt": (partial(_root, np.sqrt, 2), 1),
    "cbrt": (partial(_root, np.cbrt, 3), 1),
    "sin": (partial(_of_angle, rounding.sin), 1),
    "cos": (partial(_of_angle, rounding.cos), 1),
    "tan": (partial(_of_angle, _tangent), 1),
    "acosh": (partial(_of_number, np.arccosh, NONE), 1),
    "atanh": (partial(_of_number, np.arctanh, NONE), 1),
    "atan2": (partial(_of_pair, np.arctan2, ANGLE), 2),
    "hypot": (partial(_of_pair, np.hypot, None), 2),
    "min": (partial(_of_pair, np.minimum, None), 2),
    "max": (partial(_of_pair, np.maximum, None), 2),
    "abs": (_magnitude, 1),
    "norm": (_magnitude, 1),
    "dot": (partial(_of_vectors, vectors.dot), 2),
    "cross": (partial(_of_vectors, vectors.cross), 2),
}
