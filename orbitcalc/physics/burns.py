"""Burns that change speed and plane together. A burn is the pair of its speeds before and after."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.roots import bisect
from orbitcalc.physics.rounding import ROUNDING

Burn = tuple[Array, Array]
# The cost along one family of splits has at most two minima, far more than a step of this grid apart.
SCAN = np.linspace(0, 1, 33)[:, None]


def burn_size(burn: Burn, turn: Array | float) -> Array:
    """The law of cosines, in a form that keeps its digits for a small burn."""
    before, after = burn
    return np.asarray(np.hypot(after - before, 2 * np.sqrt(before * after) * np.sin(turn / 2)))


def speeds_between(mu: Array, radii: Sequence[Array]) -> list[Burn]:
    """The burns from one circle to another, by half ellipses through the radii in turn."""
    others = [radii[0], *radii, radii[-1]]

    def speed(radius: Array, other_apsis: Array) -> Array:
        return np.asarray(np.sqrt(2 * mu / radius * other_apsis / (radius + other_apsis)))

    return [(speed(r, others[n]), speed(r, others[n + 2])) for n, r in enumerate(radii)]


def cheapest_split(burns: Sequence[Burn], turn: Array) -> Array:
    """Each burn's share of a plane change, shape (burns, N).

    At the optimum all burns have the same marginal cost per radian, and at most one is past the angle
    at which its marginal cost peaks. So try each as that one, and search over the marginal cost.
    """
    best, least = _split_with_main(burns, turn, 0)
    for main in range(1, len(burns)):
        shares, cost = _split_with_main(burns, turn, main)
        better = cost < least * (1 - ROUNDING)
        best, least = np.where(better, shares, best), np.where(better, cost, least)
    return best


def _split_with_main(burns: Sequence[Burn], turn: Array, main: int) -> tuple[Array, Array]:
    limits = (np.minimum(*burn) for index, burn in enumerate(burns) if index != main)
    steepest = np.min(np.broadcast_arrays(turn, *limits)[1:], axis=0)

    def shares(part: Array) -> list[Array]:
        marginal = part * steepest
        found = [
            np.abs(np.arcsin(np.minimum(marginal / before, 1)) - np.arcsin(np.minimum(marginal / after, 1)))
            for before, after in burns
        ]
        found[main] = turn - sum(share for index, share in enumerate(found) if index != main)
        return found

    def cost(part: Array) -> Array:
        turns = shares(part)
        total = sum(burn_size(burn, share) for burn, share in zip(burns, turns, strict=True))
        return np.where(turns[main] < 0, np.inf, total)

    def slope(part: Array) -> Array:
        share, (before, after) = shares(part)[main], burns[main]
        return np.asarray(part * steepest * burn_size(burns[main], share) - before * after * np.sin(share))

    near = np.argmin(cost(SCAN), axis=0)
    part = bisect(slope, SCAN[np.maximum(near - 1, 0), 0], SCAN[np.minimum(near + 1, len(SCAN) - 1), 0])
    part = np.where(cost(part) <= cost(SCAN[near, 0]) * (1 + ROUNDING), part, SCAN[near, 0])
    found = np.array(shares(part))
    return np.where(found < ROUNDING * turn, 0.0, found), cost(part)
