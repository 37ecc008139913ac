"""The perimeter of an ellipse, by Gauss's arithmetic-geometric mean.

The two semi-axes are replaced by their arithmetic and geometric means until they meet. The perimeter follows
from that limit and from the differences on the way. The correct digits double at each step.
"""

import numpy as np

from orbitcalc.physics import Array

FLATTEST = 1e-9  # below this b/a, the perimeter is 4a to the last digit
STEPS = 8  # enough for the flattest. Every row takes them all, so that it is the same alone as in a table


def unit_perimeter(eccentricity: Array) -> Array:
    """Return the perimeter of an ellipse whose semi-major axis is 1."""
    geometric = np.maximum(np.sqrt((1 - eccentricity) * (1 + eccentricity)), FLATTEST)
    arithmetic = np.ones_like(geometric)
    remainder = 1 - eccentricity * eccentricity / 2
    for step in range(STEPS):
        half_gap = (arithmetic - geometric) / 2
        arithmetic, geometric = (arithmetic + geometric) / 2, np.sqrt(arithmetic * geometric)
        remainder = remainder - 2**step * half_gap * half_gap
    return np.asarray(2 * np.pi * remainder / arithmetic)
