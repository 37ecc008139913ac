"""Measuring how near a student's answer is to a value."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, cycle_of
from orbitcalc.core.traits import Trait
from orbitcalc.homework.claims import Claim
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.reading.numbers import Number
from orbitcalc.solver.solution import Solution


def is_direction(solution: Solution, name: str) -> bool:
    """Return whether a whole turn brings an angle back. An angle swept counts its turns instead."""
    quantity = QUANTITIES[name]
    if quantity.has(Trait.PHASE) and quantity.kind is kinds.ANGLE:
        closed = cycle_of(name, solution.command.variables).closed
        return bool(np.all(solution.values.get(closed, False)))
    return quantity.has(Trait.DIRECTION | Trait.SIGNED_DIRECTION)


def differ(first: Array, second: Array, tolerance: float = 1e-9) -> bool:
    """Return whether two values differ by more than a relative tolerance. A NaN differs from nothing."""
    return bool((abs(first - second) > tolerance * abs(second)).any())


def _is_power_of_ten(number: Number) -> bool:
    return math.isclose(abs(number.value), number.last_place * 10.0 ** min(number.digits - 1, 17))


class Comparison:
    """One answer, to be compared with many values. Each value is a column, with a row for each component."""

    def __init__(self, solution: Solution, claim: Claim) -> None:
        self.claim, self._kind = claim, QUANTITIES[claim.name].kind
        self._claimed = claim.value[:, None]
        self.is_direction = is_direction(solution, claim.name)
        # What one in the last digit typed is worth, in SI.
        self.last_place = np.array([[each.number.last_place * each.scale] for each in claim.measures])
        self.digits = min(each.number.digits for each in claim.measures)
        self.is_power_of_ten = np.array([[_is_power_of_ten(each.number)] for each in claim.measures])

    def gaps(self, values: Array) -> Array:
        """Return the size of the difference from each value, by components."""
        gap = self._claimed - self._as_columns(values)
        return np.asarray(np.abs(shortest_turn(gap) if self.is_direction else gap))

    def errors(self, values: Array) -> Array:
        """Return the answer's error relative to each value."""
        gap = np.hypot.reduce(self.gaps(values))
        size = np.hypot.reduce(np.abs(self._as_columns(values)))
        # Where the value is zero, a ratio or an angle is measured against 1. Any other gap counts as 100 %.
        from_zero = gap if self._kind in (kinds.ANGLE, kinds.NUMBER) else gap > 0
        with np.errstate(all="ignore"):
            return np.asarray(np.where(size == 0, from_zero, np.minimum(gap / size, 1e300)))

    def rounded_from(self, values: Array) -> Array:
        """Return whether the answer is each value, rounded to the two or more digits that were typed."""
        gaps = self.gaps(values)
        has_digits = np.array([[measure.number.digits >= 2] for measure in self.claim.measures])
        # Just below a power of ten the digits are worth a tenth as much: 95.6 rounds to 96, and not to 100.
        is_below = self.is_power_of_ten & (np.abs(self._as_columns(values)) < np.abs(self._claimed))
        rounds = has_digits & (gaps <= self.last_place * np.where(is_below, 0.1, 1) * (0.5 + 1e-9))
        return np.asarray(((gaps == 0) | rounds).all(axis=0))

    def _as_columns(self, values: Array) -> Array:
        return values.reshape(len(self.claim.measures), -1)
