"""Every eccentricity that satisfies e^i (1 + e)^j |1 − e|^k = exp(target).

Any dimensionless combination of a conic's sizes, speeds and times has this form.
"""

import math
from itertools import pairwise

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.roots import bisect
from orbitcalc.physics.rounding import ROUNDING

# The search runs in t = ln(e/(1 − e)) or ln(e − 1). This far out, e is 1e-35 from 0 or 1, or 1e35.
REACH = 80.0


def eccentricities(target: Array, powers: tuple[float, float, float], closed: bool) -> list[Array]:
    """Roots below 1 if closed, else from 1 up, in rising order; NaN in rows that lack one."""
    i, j, k = powers
    slack = ROUNDING * (abs(i) + abs(j) + abs(k) + np.abs(target))

    def eccentricity(t: Array) -> Array:
        return np.asarray(1 / (1 + np.exp(-t)) if closed else 1 + np.exp(t))

    def excess(t: Array) -> Array:
        e = eccentricity(t)
        log_gap = -np.logaddexp(0, t) if closed else t
        return np.asarray(i * np.log(e) + j * np.log1p(e) + k * log_gap - target)

    edges = [np.asarray(t) for t in (-REACH, *_turning_points(powers, closed), REACH)]
    roots = []
    for low, high in pairwise(edges):
        at_low, at_high = excess(low), excess(high)
        rising = np.sign(at_high - at_low)
        inside = (at_low * at_high < 0) & (np.minimum(np.abs(at_low), np.abs(at_high)) > slack)
        root = eccentricity(bisect(lambda t, sign=rising: sign * excess(t), low, high))  # type: ignore[misc]
        # A root on an edge (a circle, a parabola, a double root) is touched, not crossed.
        edge = float(eccentricity(low)) if low > -REACH else 0.0 if closed else 1.0
        roots.append(np.where(np.abs(at_low) <= slack, edge, np.where(inside, root, np.nan)))
    return roots


def _turning_points(powers: tuple[float, float, float], closed: bool) -> list[float]:
    """Where i/e + j/(1 + e) − k/(1 − e) vanishes, as values of t."""
    i, j, k = powers
    real = sorted(float(root.real) for root in np.roots([-(i + j + k), j - k, i]) if root.imag == 0)
    margin = 1e-6  # the powers are small whole numbers, so a root this near 0 or 1 is on it
    if closed:
        return [math.log(e / (1 - e)) for e in real if margin < e < 1 - margin]
    return [math.log(e - 1) for e in real if e > 1 + margin]
