"""Burns that change speed and plane together. A burn is the pair of its speeds before and after."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.roots import false_position
from orbitcalc.physics.rounding import ROUNDING, TOUCHING, cos, shortest_turn, sin, subtract

Burn = tuple[Array, Array]
# The cost along one family of splits has at most two minima, far more than a step of this grid apart.
_GRID = np.linspace(0, np.pi / 2, 13)


def burn_size(burn: Burn, turn: Array | float) -> Array:
    """Return the Δv of a burn that also turns, by a law of cosines that keeps its digits for a small burn."""
    before, after = burn
    return np.asarray(np.hypot(after - before, 2 * np.sqrt(before * after) * np.sin(turn / 2)))


def speeds_between(mu: Array, radii: Sequence[Array]) -> list[Burn]:
    """Return the burns from one circle to another, by half ellipses through the radii in turn."""
    previous = [radii[0], *radii[:-1]]  # on a circle, the other apsis is at the same radius
    following = [*radii[1:], radii[-1]]

    def speed(radius: Array, other_apsis: Array) -> Array:
        return np.asarray(np.sqrt(2 * mu / radius * other_apsis / (radius + other_apsis)))

    return [
        (speed(radius, before), speed(radius, after))
        for before, radius, after in zip(previous, radii, following, strict=True)
    ]


def cheapest_split(burns: Sequence[Burn], turn: Array) -> Array:
    """Return each burn's share of a plane change that costs least, with shape (burns, N).

    At the optimum all burns have the same marginal cost per radian, and at most one is past the angle at
    which its marginal cost peaks. So try each as that main burn, and search over the marginal cost.
    """
    best, least = _split_with_main(burns, turn, 0)
    for main in range(1, len(burns)):
        shares, cost = _split_with_main(burns, turn, main)
        better = cost < least * (1 - ROUNDING)
        best, least = np.where(better, shares, best), np.where(better, cost, least)
    return best


def _split_with_main(burns: Sequence[Burn], turn: Array, main: int) -> tuple[Array, Array]:
    """Return the best shares and their cost, if only the `main` burn may be past its peak."""
    others = [burn for index, burn in enumerate(burns) if index != main]
    # A burn's marginal cost never exceeds the lesser of its two speeds.
    _, *speeds = np.broadcast_arrays(turn, *(speed for burn in others for speed in burn))
    max_marginal = np.min(speeds, axis=0)
    before, after = burns[main]

    def shares(angle: Array) -> tuple[list[Array], Array]:
        """Return the other burns' shares and the main one's, at the marginal cost that `angle` sets."""
        marginal = max_marginal * np.sin(angle)
        found = [np.abs(np.arcsin(marginal / u) - np.arcsin(marginal / v)) for u, v in others]
        return found, turn - sum(found)

    def cost(angle: Array) -> Array:
        found, rest = shares(angle)
        total = sum(map(burn_size, others, found), burn_size(burns[main], rest))
        return np.where(rest < 0, np.inf, total)

    def slope(angle: Array) -> Array:
        """Return a value with the sign of the cost's derivative."""
        _, rest = shares(angle)
        marginal = max_marginal * np.sin(angle)
        return np.asarray(marginal * burn_size(burns[main], rest) - before * after * np.sin(rest))

    costs = cost(_GRID[:, None])
    near = np.argmin(costs, axis=0)
    low = np.clip(np.where(slope(_GRID[near]) > 0, near - 1, near), 0, len(_GRID) - 2)
    angle = false_position(slope, _GRID[low], _GRID[low + 1])
    least, least_on_grid = cost(angle), costs.min(axis=0)
    found, rest = shares(np.where(least <= least_on_grid * (1 + ROUNDING), angle, _GRID[near]))
    all_shares = np.array(np.broadcast_arrays(*found[:main], rest, *found[main:]))
    return np.where(all_shares < ROUNDING * turn, 0.0, all_shares), np.fmin(least, least_on_grid)


def crossings(p_0: Array, e_0: Array, p: Array, e: Array, rotation: Array) -> list[Array]:
    """Return the two true anomalies on one conic at which a second meets it.

    The second has its periapsis `rotation` further on. Both anomalies are NaN where the conics do not meet,
    and the second is NaN where they only touch.
    """
    x, y = subtract(p * e_0, p_0 * e * cos(rotation)), -p_0 * e * sin(rotation)
    ratio = subtract(p_0, p) / np.hypot(x, y)
    touch = np.abs(np.abs(ratio) - 1) < TOUCHING
    middle, half = np.arctan2(y, x), np.arccos(np.where(touch, np.sign(ratio), ratio))
    return [middle + half, np.where(touch, np.nan, middle - half)]


def tilts(i_0: Array, u_0: Array, i: Array) -> list[Array]:
    """Return the two turns about the radius that take the inclination from i_0 to i, at u_0 from the node."""
    height = sin(i_0) * sin(u_0)  # the sine of the latitude
    before = np.arctan2(sin(i_0) * cos(u_0), cos(i_0))  # the heading, from east towards north
    after = np.arctan2(np.sqrt(np.maximum(subtract(sin(i) ** 2, height**2), 0)), cos(i))
    other = np.where(sin(after) == 0, np.nan, subtract(-after, before))
    return [shortest_turn(subtract(after, before)), shortest_turn(other)]


def plane_crossings(i_0: Array, Omega_0: Array, i: Array, Omega: Array) -> list[Array]:
    """Return the two angles from the old node at which a new plane crosses. If they coincide, one is NaN."""
    shift = shortest_turn(subtract(Omega, Omega_0))
    along = sin(i) * sin(shift)
    behind = sin(subtract(i, i_0)) - 2 * sin(i) * cos(i_0) * sin(shift / 2) ** 2
    first = np.mod(np.arctan2(along, behind), np.pi)
    return [first, np.where((along == 0) & (behind == 0), np.nan, first + np.pi)]
