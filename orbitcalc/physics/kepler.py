"""Kepler's equation for every conic, in the universal anomaly s, where ds = dt/r.

After Stumpff; see Danby, Fundamentals of Celestial Mechanics, section 6.9. Everything is measured
from periapsis, where no term of the equation cancels another:

    t = r_p s + |mu| e G3(s)        r = r_p + |mu| e G2(s)

Nothing divides by h, 1 − e or the energy, and mu may be negative, so circles, parabolas, radial
paths and repulsion are ordinary cases.
"""

import math
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING

# Below this |z| the closed form of c3 cancels; ten terms of its series reach the last bit.
SERIES_LIMIT = 1.0
C3_SERIES = [(-1) ** n / math.factorial(2 * n + 3) for n in reversed(range(10))]
# Newton's method squares the error, so a step this small leaves none.
LAST_STEP = 1e-9
# The equation is convex and the first guess within a factor of two: six steps are typical.
MOST_STEPS = 60
# Rounder than this, the true anomaly locates a point better than radius and radial speed do.
ROUND_ORBIT = 0.5


def stumpff_c1(z: Array) -> Array:
    """sin(√z)/√z, continued to z ≤ 0."""
    x = np.maximum(np.sqrt(np.abs(z)), 1e-100)  # at which the ratio is exactly 1
    if (z >= 0).all():
        sine = np.sin(x)
    elif (z <= 0).all():
        sine = np.sinh(x)
    else:
        sine = np.sin(x)
        np.sinh(x, out=sine, where=z < 0)
    return np.asarray(sine / x)


def stumpff_c2(z: Array) -> Array:
    """(1 − cos √z)/z, by the half angle so that nothing cancels."""
    return np.asarray(stumpff_c1(z / 4) ** 2 / 2)


def c3_series(z: Array) -> Array:
    """c3, for |z| up to SERIES_LIMIT."""
    total = np.full_like(z, C3_SERIES[0])
    for coefficient in C3_SERIES[1:]:
        total *= z
        total += coefficient
    return total


def stumpff_c3(z: Array) -> Array:
    """(√z − sin √z)/√z³."""
    small = np.abs(z) < SERIES_LIMIT
    result = np.empty_like(z)
    result[small] = c3_series(z[small])
    large = z[~small]
    result[~small] = (1 - stumpff_c1(large)) / large
    return result


class Conic(NamedTuple):
    mu: Array
    energy: Array  # per unit mass
    eccentricity: Array
    periapsis: Array

    @property
    def _pull(self) -> Array:
        return np.asarray(np.abs(self.mu) * self.eccentricity)

    @property
    def rate(self) -> Array:
        """Eccentric or hyperbolic anomaly per unit of s."""
        return np.asarray(np.sqrt(2 * np.abs(self.energy)))

    def _z(self, s: Array) -> Array:
        return np.asarray(-2 * self.energy * s**2)

    def time(self, s: Array) -> Array:
        return np.asarray(s * (self.periapsis + self._pull * s**2 * stumpff_c3(self._z(s))))

    def radius(self, s: Array) -> Array:
        return np.asarray(self.periapsis + self._pull * s**2 * stumpff_c2(self._z(s)))

    def _g1(self, s: Array) -> Array:
        # A sine that is all rounding is zero, so that the radial speed is exactly zero at apoapsis.
        c1 = stumpff_c1(self._z(s))
        return np.where(np.abs(c1) < ROUNDING / 8, 0.0, s * c1)

    def radial_speed(self, s: Array, radius: Array) -> Array:
        return np.asarray(self._pull * self._g1(s) / radius)

    def coordinates(self, s: Array, angular_momentum: Array) -> tuple[Array, Array]:
        """The position in the orbit's plane, with periapsis on +x."""
        return self.periapsis - self.mu * s**2 * stumpff_c2(self._z(s)), angular_momentum * self._g1(s)

    def true_anomaly(self, s: Array, angular_momentum: Array) -> Array:
        x, y = self.coordinates(s, angular_momentum)
        return np.asarray(np.arctan2(y, x))

    def anomaly_at(self, radius: Array, radial_speed: Array) -> Array:
        """The s of a point; it has the sign of the radial speed."""
        climb = radius * radial_speed
        with np.errstate(divide="ignore", invalid="ignore"):
            closed = np.arctan2(self.rate * climb, self.mu + 2 * self.energy * radius) / self.rate
            open_ = np.arcsinh(self.rate * climb / self._pull) / self.rate
            unbound = np.where(self.energy > 0, open_, climb / self.mu)
        return np.asarray(np.where(self.energy < 0, closed, unbound))

    def anomaly_towards(self, true_anomaly: Array) -> Array:
        """The s of a direction on an ellipse, within half a turn of periapsis."""
        e = self.eccentricity
        return np.asarray(2 * np.arctan(np.sqrt((1 - e) / (1 + e)) * np.tan(true_anomaly / 2)) / self.rate)

    def nearest_passage(self, start: Array, elapsed: Array | float = 0.0) -> Array:
        """The time from the nearest periapsis, `elapsed` after `start`."""
        # Extended precision, where the machine has it, keeps the phase over thousands of turns.
        time = start.astype(np.longdouble) + elapsed
        closed = self.energy < 0
        rate = np.sqrt(np.where(closed, -2 * self.energy, 1).astype(np.longdouble))
        period = 8 * np.arctan(np.longdouble(1)) * self.mu / rate**3
        left = np.asarray(time - np.where(closed, np.rint(time / period), 0) * period, float)
        return np.where(np.abs(left) < ROUNDING / 4 * np.abs(elapsed), 0.0, left)

    def anomaly_after(self, time: Array) -> Array:
        """Solve Kepler's equation, for a time from the nearest periapsis."""
        span = np.abs(time)
        with np.errstate(divide="ignore", invalid="ignore"):
            # The linear and the cubic term alone each overshoot; combined they are close.
            s = 1 / np.hypot(self.periapsis / span, np.cbrt(self._pull / (6 * span)))
            s = np.where(span > 0, s, 0.0)
            growth = (span * self.rate**3 + np.maximum(self.mu, 0) * self.rate * s) / self._pull
            s = np.where(self.energy > 0, np.minimum(s, np.arcsinh(growth) / self.rate), s)
            apoapsis = np.where(self.energy < 0, np.pi / self.rate, np.inf)
            for _ in range(MOST_STEPS):
                step = np.where(span > 0, (self.time(s) - span) / self.radius(s), 0.0)
                s = np.minimum(s - step, apoapsis)
                if not np.any(np.abs(step) > LAST_STEP * s):
                    break
        return np.asarray(np.copysign(s, time))
