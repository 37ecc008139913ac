"""Flight near a surface, where heights are tiny beside the radius."""

import numpy as np

from orbitcalc.physics import Array


def climb(radius: Array, speed: Array, radial_speed: Array, mu: Array, e: Array, energy: Array) -> Array:
    """Return how far apoapsis is above a point, without subtracting the two radii."""
    surplus = radius * speed**2 - mu  # negative below the circular speed
    # The two forms are equal. Each is used where its terms do not cancel.
    if_slow = (radius * radial_speed) ** 2 / (mu * e - surplus)
    if_fast = (mu * e + surplus) / (-2 * energy)
    return np.asarray(np.where(surplus < 0, if_slow, if_fast))
