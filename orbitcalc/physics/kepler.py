"""Kepler's equation for every conic, in the universal anomaly s, where ds = dt/r.

After Stumpff; see Danby, Fundamentals of Celestial Mechanics, section 6.9. Everything is measured
from periapsis, where no term of the equation cancels another:

    t = r_p s + |mu| e G3(s)        r = r_p + |mu| e G2(s)

Nothing divides by h, 1 − e or the energy, and mu may be negative, so circles, parabolas, radial
paths and repulsion are ordinary cases.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING

# The closed form of c3 cancels near zero, and its series is also the quicker. Fourteen terms reach
# the last bit up to this |z|, which is past apoapsis, at π².
SERIES_LIMIT = 10.0
C3_SERIES = [(-1) ** n / math.factorial(2 * n + 3) for n in reversed(range(14))]
# Each step raises the error to the fifth power, so one this small leaves none.
LAST_STEP = 5e-4
MOST_STEPS = 60  # an ellipse takes one, and any other conic one or two
LEAST_MEAN_ANOMALY = 1e-100  # whose square does not underflow
# Rounder than this, the true anomaly locates a point better than radius and radial speed do.
ROUND_ORBIT = 0.5

Function = Callable[[Array], Array]


def stumpff_c1(z: Array) -> Array:
    """Return sin(√z)/√z, continued to z ≤ 0."""
    return _series_or_closed(z, lambda z: 1 - z * c3_series(z), _closed_c1)


def _closed_c1(z: Array) -> Array:
    x = np.sqrt(np.abs(z))
    if (z > 0).any():
        return np.where(z > 0, np.sin(x) / x, _closed_c1(np.minimum(z, -SERIES_LIMIT)))
    growth = np.exp(x)  # this far from zero, sinh is as exact from exp, and three times as quick
    return np.asarray((growth - 1 / growth) / (2 * x))


def stumpff_c2(z: Array) -> Array:
    """Return (1 − cos √z)/z, by the half angle so that nothing cancels."""
    return np.asarray(stumpff_c1(z / 4) ** 2 / 2)


def c3_series(z: Array) -> Array:
    """Return Stumpff's c3 by its series, which holds for |z| up to SERIES_LIMIT."""
    total = np.full_like(z, C3_SERIES[0])
    for coefficient in C3_SERIES[1:]:
        total *= z
        total += coefficient
    return total


def stumpff_c3(z: Array) -> Array:
    """Return (√z − sin √z)/√z³."""
    return _series_or_closed(z, c3_series, lambda z: (1 - _closed_c1(z)) / z)


def _series_or_closed(z: Array, series: Function, closed: Function) -> Array:
    small = np.abs(z) < SERIES_LIMIT
    if small.all():
        return series(z)
    with np.errstate(divide="ignore", invalid="ignore"):  # at zero, which the series then replaces
        result = closed(z)
    result[small] = series(z[small])
    return result


def _markley_guess(mean: Array, e: Array, gap: Array) -> Array:
    """Return the eccentric anomaly to a relative 3e-4, by Markley's cubic. `gap` is 1 − e."""
    alpha = (3 * math.pi**2 + 1.6 * math.pi / (1 + e) * (math.pi - mean)) / (math.pi**2 - 6)
    d = 3 * gap + alpha * e
    q = 2 * gap * alpha * d - mean**2
    r = (3 * alpha * d * (d - gap) + mean**2) * mean
    w = np.cbrt(r + np.sqrt(q**2 * q + r**2)) ** 2
    return np.asarray((2 * r * w / (w**2 + w * q + q**2) + mean) / d)


def _split_double(period: Array) -> tuple[Array, Array]:
    """Split a long double into two doubles. The head has 22 bits, so two billion turns of it are exact."""
    mantissa, power = np.frexp(period)
    head = np.ldexp(np.rint(mantissa * 2**22), power - 22)
    return head.astype(float), (period - head).astype(float)


class Conic(NamedTuple):
    """An orbit within its plane, on which the universal anomaly s locates a point."""

    mu: Array
    energy: Array  # per unit mass
    eccentricity: Array
    periapsis: Array

    @property
    def _mu_e(self) -> Array:
        return np.asarray(np.abs(self.mu) * self.eccentricity)

    @property
    def rate(self) -> Array:
        """The eccentric or hyperbolic anomaly per unit of s."""
        return np.asarray(np.sqrt(2 * np.abs(self.energy)))

    def _z(self, s: Array) -> Array:
        return np.asarray(-2 * self.energy * s**2)

    def time(self, s: Array) -> Array:
        """Return the time since periapsis. This is Kepler's equation."""
        return np.asarray(s * (self.periapsis + self._mu_e * s**2 * stumpff_c3(self._z(s))))

    def radius(self, s: Array) -> Array:
        return np.asarray(self.periapsis + self._mu_e * s**2 * stumpff_c2(self._z(s)))

    def _g1(self, s: Array) -> Array:
        # A sine that is all rounding is zero, so that the radial speed is exactly zero at apoapsis.
        c1 = stumpff_c1(self._z(s))
        c1[np.abs(c1) < ROUNDING / 4] = 0.0
        return np.asarray(s * c1)

    def radial_speed(self, s: Array, radius: Array) -> Array:
        return np.asarray(self._mu_e * self._g1(s) / radius)

    def coordinates(self, s: Array, angular_momentum: Array) -> tuple[Array, Array]:
        """Return the position in the orbit's plane, with periapsis on +x."""
        return self.periapsis - self.mu * s**2 * stumpff_c2(self._z(s)), angular_momentum * self._g1(s)

    def true_anomaly(self, s: Array, angular_momentum: Array) -> Array:
        x, y = self.coordinates(s, angular_momentum)
        return np.asarray(np.arctan2(y, x))

    def anomaly_at(self, radius: Array, radial_speed: Array) -> Array:
        """Return the s of a point. It has the sign of the radial speed."""
        r_dot_v = radius * radial_speed
        with np.errstate(divide="ignore", invalid="ignore"):
            closed = np.arctan2(self.rate * r_dot_v, self.mu + 2 * self.energy * radius) / self.rate
            open_ = np.arcsinh(self.rate * r_dot_v / self._mu_e) / self.rate
            unbound = np.where(self.energy > 0, open_, r_dot_v / self.mu)
        return np.asarray(np.where(self.energy < 0, closed, unbound))

    def anomaly_towards(self, true_anomaly: Array) -> Array:
        """Return the s of a direction on an ellipse, within half a turn of periapsis."""
        e = self.eccentricity
        return np.asarray(2 * np.arctan(np.sqrt((1 - e) / (1 + e)) * np.tan(true_anomaly / 2)) / self.rate)

    def nearest_passage(self, start: Array, elapsed: Array | float = 0.0) -> Array:
        """Return the time from the nearest periapsis, at `elapsed` after the time `start`."""
        # Extended precision, where the machine has it, keeps the phase over thousands of turns.
        closed, remainder = self.energy < 0, start + elapsed
        if closed.any():
            rate = np.sqrt(np.where(closed, -2 * self.energy, 1).astype(np.longdouble))
            period = 8 * np.arctan(np.longdouble(1)) * self.mu / (rate * rate * rate)
            rounded_period = np.where(closed, period, np.inf).astype(float)
            turns = np.rint(remainder / rounded_period)
            head, tail = _split_double(period)
            remainder = elapsed - turns * head + start - turns * tail
            # The turns may be too many to count.
            remainder = np.clip(remainder, -rounded_period / 2, rounded_period / 2)
        return np.where(np.abs(remainder) < ROUNDING / 4 * np.abs(elapsed), 0.0, remainder)

    def anomaly_after(self, time: Array) -> Array:
        """Solve Kepler's equation for s, given the time from the nearest periapsis."""
        duration = np.abs(time)
        with np.errstate(divide="ignore", invalid="ignore"):
            s = self._first_guess(duration)
            apoapsis = np.where(self.energy < 0, np.pi / self.rate, np.inf)
            for _ in range(MOST_STEPS):
                step = self._step(s, duration)
                s = np.minimum(s + step, apoapsis)
                if not np.any(np.abs(step) > LAST_STEP * np.minimum(s, 1 / self.rate)):
                    break
        return np.where(duration > 0, np.copysign(s, time), 0.0)

    def _first_guess(self, duration: Array) -> Array:
        closed = self.energy < 0
        if closed.any():
            mean = duration * (self.rate**3 / self.mu)
            gap = -2 * self.energy * self.periapsis / self.mu
            on_ellipse = _markley_guess(mean, self.eccentricity, gap) / self.rate
            closed = closed & (mean > LEAST_MEAN_ANOMALY)
            if closed.all():
                return np.asarray(on_ellipse)
        # The linear and the cubic term alone each overshoot; combined they are within a factor of two.
        with np.errstate(over="ignore"):  # the guess is then zero, and one step from there is exact
            s = 1 / np.sqrt((self.periapsis / duration) ** 2 + np.cbrt(self._mu_e / (6 * duration)) ** 2)
        # On a hyperbola sinh H = (M + H)/e. Far out, two rounds of that save a step.
        mean, slope = duration * self.rate**3, np.maximum(self.mu, 0) * self.rate
        far = s
        for _ in range(2):
            far = np.arcsinh((mean + slope * far) / self._mu_e) / self.rate
        s = np.where(self.energy > 0, np.minimum(s, far), s)
        return np.where(closed, on_ellipse, s) if closed.any() else s

    def _step(self, s: Array, duration: Array) -> Array:
        """Return Newton's step, corrected in turn by three more terms of the Taylor series of time(s)."""
        z, square = self._z(s), self._mu_e * s**2
        c2, c3 = stumpff_c2(z), stumpff_c3(z)
        residual = duration - s * (self.periapsis + square * c3)
        slope = self.periapsis + square * c2
        second = self._mu_e * s * (1 - z * c3) / 2
        third = self._mu_e * (1 - z * c2) / 6
        fourth = self.energy / 6 * second
        step = residual / slope
        step = residual / (slope + step * second)
        step = residual / (slope + step * (second + step * third))
        return np.asarray(residual / (slope + step * (second + step * (third + step * fourth))))
