"""The collinear Lagrange points either side of body 2, at a distance x from it in units of the separation."""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.roots import bisect

BETWEEN, BEYOND = -1, 1  # L1 and L2


def mass_ratio_for(x: Array, side: int) -> Array:
    """Return the mass2/mass1 that balances the forces at x. The terms that would cancel are taken out."""
    return np.asarray(x**3 * (3 + 3 * side * x + x**2) / ((1 + side * x) ** 2 * (1 - x**3)))


def distance_for(mass_ratio: Array, side: int) -> Array:
    """Return the x at which the forces balance, on one side of body 2."""
    # The ratio rises with x, and is always more than x³.
    return bisect(lambda x: mass_ratio_for(x, side) - mass_ratio, 0.0, np.minimum(np.cbrt(mass_ratio), 1))
