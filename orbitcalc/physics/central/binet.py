"""The force that an orbit's shape needs.

Binet's equation is F = -(L²/m) u² (u″ + u), where u = 1/r and the derivatives are along the polar angle. The
force is tabulated at a few points, and then fitted by one power of r or by two.
"""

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
_WHOLE_POWERS = range(3, -8, -1)  # those that are tried in pairs


class ForceTable(NamedTuple):
    angle: Array
    radius: Array
    force: Array


def needed_force(shape: Callable[[Array], Jet]) -> ForceTable:
    """Return the force per unit of L²/m, along the first arc on which r is positive and monotonic."""
    r, slope, curvature = shape(_ANGLES)
    terms = np.array([r**2, 2 * slope**2, -r * curvature])
    total = terms.sum(axis=0)
    force = np.where(np.abs(total) < STRAIGHT * np.abs(terms).sum(axis=0), 0.0, -total / r**5)
    # Where the path meets the centre or infinity, rounding leaves a radius that is absurd, not zero.
    usable = np.isfinite(force) & (r > 0) & (np.abs(slope) < 1e6 * r)
    usable_intervals = usable[:-1] & usable[1:]
    if not usable_intervals.any():
        raise Unsolvable("it gives no positive radius for phi from 0 to 360 deg")
    first = int(usable_intervals.argmax())
    direction = np.sign(np.diff(r))[first:]
    continues = np.append(usable_intervals[first:] & (direction == direction[0]), False)
    last = first + continues.argmin()
    rows = np.unique(np.rint(np.linspace(first, last, ROWS)).astype(int))
    return ForceTable(_ANGLES[rows], r[rows], force[rows])


def kinetic_energy(shape: Callable[[Array], Jet], angle: Array) -> Array:
    """Return the kinetic energy per unit of L²/m, which is (u′² + u²)/2."""
    r, slope, _ = shape(angle)
    return np.asarray(((slope / r) ** 2 + 1) / r**2 / 2)


def potential_of_powers(terms: dict[float, float], radius: Array) -> Array:
    """Return the potential of a force that has these coefficients of powers of r, with no constant added."""
    parts = (
        -size * (np.log(radius) if power == -1 else radius ** (power + 1) / (power + 1))
        for power, size in terms.items()
    )
    return sum(parts, np.zeros_like(radius))


def power_law_exponent(table: ForceTable) -> float | None:
    """Return the n of F ∝ r^n, if the force is a power law."""
    x, sign = np.log(table.radius / table.radius[0]), np.sign(table.force)
    if len(x) < 3 or abs(x[-1]) < POWER_LAW * 100 or not sign[0] or (sign != sign[0]).any():
        return None
    y = np.log(table.force / table.force[0])
    power = float(y[-1] / x[-1])
    # The bend of any other law grows as the square of the range.
    is_straight = np.abs(y - power * x).max() < POWER_LAW * min(x[-1] ** 2, 1)
    return round(power, 9) if is_straight else None


def two_powers(table: ForceTable) -> dict[float, float]:
    """Return the coefficient of each power of r, if the force is a sum of two whole powers."""
    _, radius, force = table
    x = radius / radius[0]
    if len(x) < ROWS or not 1.01 < x.max() / x.min() < 1e10 or not force.all():
        return {}
    for powers in combinations(_WHOLE_POWERS, 2):
        # Each row is divided by its force, so that the least-squares fit weighs relative errors.
        terms = x[:, None] ** np.array(powers, float) * (force[0] / force)[:, None]
        scales = np.abs(terms).max(axis=0)
        if not (np.isfinite(terms).all() and scales.all()):
            continue
        sizes = np.linalg.lstsq(terms / scales, np.ones_like(x))[0] / scales
        if np.abs(terms @ sizes - 1).max() < STRAIGHT * 100:
            return {n: size * force[0] / radius[0] ** n for n, size in zip(powers, sizes, strict=True)}
    return {}
