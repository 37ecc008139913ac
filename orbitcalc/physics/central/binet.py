"""The force that an orbit's shape needs, by Binet's equation."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central import Unsolvable
from orbitcalc.physics.jets import Jet

_ANGLES = np.radians(np.arange(0.0, 360.1, 2.5))
ROWS = 9
# The force's terms nearly cancel on a nearly straight path; what is left below this part of them is zero.
STRAIGHT = 1e-12
POWER_LAW = 1e-7  # how closely ln |F| must follow a line in ln r


class Needed(NamedTuple):
    angle: Array
    radius: Array
    force: Array  # per unit of L²/m


def needed_force(shape: Callable[[Array], Jet]) -> Needed:
    """Along the first stretch on which the radius is positive and moves one way."""
    r, slope, curvature = shape(_ANGLES)
    terms = np.array([r**2, 2 * slope**2, -r * curvature])
    total = terms.sum(axis=0)
    force = np.where(np.abs(total) < STRAIGHT * np.abs(terms).sum(axis=0), 0.0, -total / r**5)
    # Where the path meets the centre or infinity, rounding leaves a radius that is absurd, not zero.
    usable = np.isfinite(force) & (r > 0) & (np.abs(slope) < 1e6 * r)
    pairs = usable[:-1] & usable[1:]
    if not pairs.any():
        raise Unsolvable("it gives no positive radius for phi from 0 to 360 deg")
    first = int(pairs.argmax())
    way = np.sign(np.diff(r))[first:]
    goes_on = np.append(pairs[first:] & (way == way[0]), False)
    rows = np.unique(np.rint(np.linspace(first, first + goes_on.argmin(), ROWS)).astype(int))
    return Needed(_ANGLES[rows], r[rows], force[rows])


def exponent(needed: Needed) -> float | None:
    """The n of F ∝ r^n, if the force is a power law."""
    x, sign = np.log(needed.radius / needed.radius[0]), np.sign(needed.force)
    if len(x) < 3 or abs(x[-1]) < POWER_LAW * 100 or not sign[0] or (sign != sign[0]).any():
        return None
    y = np.log(needed.force / needed.force[0])
    power = float(y[-1] / x[-1])
    # The bend of any other law grows as the square of the range.
    return round(power, 9) if np.abs(y - power * x).max() < POWER_LAW * min(x[-1] ** 2, 1) else None


def two_powers(needed: Needed) -> dict[float, float]:
    """The size of each power of r, if the force is a sum of two whole ones."""
    x = needed.radius / needed.radius[0]
    if len(x) < ROWS or not 1.01 < x.max() / x.min() < 1e10 or not needed.force.all():
        return {}
    for powers in combinations(range(3, -8, -1), 2):
        terms = x[:, None] ** np.array(powers, float) * (needed.force[0] / needed.force)[:, None]
        scales = np.abs(terms).max(axis=0)
        if np.isfinite(terms).all() and scales.all():
            sizes = np.linalg.lstsq(terms / scales, np.ones_like(x))[0] / scales
            if np.abs(terms @ sizes - 1).max() < STRAIGHT * 100:
                return {
                    n: size * needed.force[0] / needed.radius[0] ** n
                    for n, size in zip(powers, sizes, strict=True)
                }
    return {}
