"""Root finding on whole arrays, with a fixed bound on the work."""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array

# Narrows a bracket by 1e-22: to the last bit, for any root above 1e-6 of the bracket's width.
HALVINGS = 74


def bisect(function: Callable[[Array], Array], low: Array | float, high: Array | float) -> Array:
    """The root of a function that rises through zero between low and high, which are not evaluated."""
    below, above = np.asarray(low, float), np.asarray(high, float)
    for _ in range(HALVINGS):
        middle = (below + above) / 2
        past = function(middle) > 0
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return np.asarray((below + above) / 2)


def companion_mass(other_mass: Array, mass_function: Array) -> Array:
    """The m for which m³/(other_mass + m)² equals the mass function."""
    # The root lies between this and four times it, whichever body is the heavier.
    least = np.maximum(mass_function, np.cbrt(mass_function) * np.cbrt(other_mass) ** 2)
    return bisect(lambda mass: mass * (mass / (other_mass + mass)) ** 2 - mass_function, least, 4 * least)
