"""Motion in any central potential. One problem at a time, in ln r, so that no scale is special."""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.jets import Jet

Potential = Callable[[Array], Jet]

# The radii that are searched: far past both femtometres and parsecs, a little over 1 % apart.
DECADES, PER_DECADE = 45, 200
RADII = np.logspace(-DECADES, DECADES, 2 * DECADES * PER_DECADE + 1)


class Unsolvable(Exception):
    """The numerics cannot be trusted here. The message says why, with {r} for the radius."""

    def __init__(self, message: str, radius: float = 0.0) -> None:
        self.message, self.radius = message, radius


def gauss(order: int) -> tuple[Array, Array]:
    """Nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2
