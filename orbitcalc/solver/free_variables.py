"""Free variables can be chosen at will, and the laws lead from them to all the rest.

A search moves in unbounded coordinates, which each free variable maps into its allowed range.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Range
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap

_SNAP = 1e-13  # an angle this near 0 or 180 deg is that angle


class FreeVariable(NamedTuple):
    name: str
    allowed: Range | None = None  # if it is narrower than the quantity's own
    # For a range in separate pieces, this maps a coordinate to values in the piece that a whole number picks.
    chart: Callable[[Array, Array], dict[str, Array]] | None = None

    def values(self, x: Array, piece: Array, scale: Array | float) -> dict[str, Array]:
        """Map any real coordinates to a value in range. Small ones give a value near the scale."""
        quantity = QUANTITIES[self.name]
        if self.chart:
            return self.chart(x[0], piece)
        _, low, high, _ = self.allowed or quantity.allowed
        if quantity.wraps:
            value = wrap(np.where(np.abs(np.sin(x)) < _SNAP, np.round(x / np.pi) * np.pi, x))
        elif np.isfinite(low) and np.isfinite(high):
            value = low + (high - low) * (1 + np.sin(x)) / 2
        elif np.isfinite(low):
            value = low + scale * np.exp(x)
        else:
            value = high - scale * np.exp(x) if np.isfinite(high) else scale * np.sinh(x / 2)
        return {self.name: value if quantity.vector else value[0]}


def free(*names: str) -> list[FreeVariable]:
    return [FreeVariable(name) for name in names]


def width(*names: str) -> int:
    """Return how many numbers these variables hold."""
    return sum(3 if QUANTITIES[name].vector else 1 for name in names)


def placed(
    free_variables: Sequence[FreeVariable], x: Array, piece: Array, scales: Mapping[str, Array]
) -> dict[str, Array]:
    """Return the variables' values, from a row of coordinates for each number."""
    values: dict[str, Array] = {}
    for variable in free_variables:
        own, x = np.split(x, [width(variable.name)])
        values |= variable.values(own, piece, scales.get(variable.name, 1.0))
    return values


def somewhere(free_variables: Sequence[FreeVariable]) -> dict[str, Array]:
    """Return ordinary values of the variables, and of any that a chart sets beside them."""
    coordinates = np.full((width(*(each.name for each in free_variables)), 1), 0.3)
    return placed(free_variables, coordinates, np.array([2]), {})
