"""Motion in any central potential, one problem at a time.

The radius moves in the effective potential V + L²/2mr² (`well`). The time and the polar angle are integrals
over the radius (`legs`), which `motion` joins into a path. `search` goes the other way, from results to a
path, and `binet` from a shape to a force. The work is done in ln r, so that no scale is special.
"""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.jets import Jet

Potential = Callable[[Array], Jet]  # from radii to V and its first two derivatives

# The radii that are searched: far past both femtometres and parsecs, a little over 1 % apart.
DECADES, PER_DECADE = 45, 200
RADII = np.logspace(-DECADES, DECADES, 2 * DECADES * PER_DECADE + 1)
DISTANT = RADII[-500]  # a few decades short of the last, to see whether a potential has levelled off


class Unsolvable(Exception):
    """The numerics cannot be trusted here. The message says why, with {r} for the radius."""

    def __init__(self, message: str, radius: float = 0.0) -> None:
        self.message, self.radius = message, radius


def gauss(order: int) -> tuple[Array, Array]:
    """Return the nodes and weights of Gauss-Legendre quadrature on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2
