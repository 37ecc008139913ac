"""Lambert's problem, in the variables of Lancaster and Blanchard as Izzo (2015) uses them.

x is under 1 on an ellipse, 1 on a parabola and over 1 on a hyperbola. Lagrange's equation is written
as a sum of positive terms, so no transfer angle and no conic is a special case.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.kepler import SERIES_LIMIT, c3_series
from orbitcalc.physics.rounding import ROUNDING
from orbitcalc.physics.vectors import cross, norm

# The range of x. Below it, x has no digits left to tell it from −1.
SLOWEST, FASTEST = float(np.expm1(-25.0)), float(np.expm1(60.0))
# Halley's method cubes the error, so a step that is this small a fraction of the scale leaves none.
LAST_STEP = 1e-6
# Three steps are typical. A root that takes more than these is found by halving its bracket.
MOST_STEPS, MOST_HALVINGS = 20, 74
# This near x = 1 the derivatives of the time are 0/0, so the parabola's slope serves.
NEAR_PARABOLA = 1e-5


@dataclass(frozen=True, eq=False)
class Triangle:
    """The triangle that the focus makes with the two positions."""

    start: Array
    end: Array
    long_way: Array

    @cached_property
    def radii(self) -> tuple[Array, Array]:
        return norm(self.start), norm(self.end)

    @cached_property
    def directions(self) -> tuple[Array, Array]:
        return self.start / self.radii[0], self.end / self.radii[1]

    @cached_property
    def normal(self) -> Array:
        """A vector along the angular momentum. It is not of unit length."""
        return np.asarray(np.where(self.long_way, -1, 1) * cross(*self.directions))

    @cached_property
    def chord(self) -> Array:
        return norm(self.end - self.start)

    @cached_property
    def semi_perimeter(self) -> Array:
        return np.asarray((self.radii[0] + self.radii[1] + self.chord) / 2)

    @cached_property
    def half_angle(self) -> tuple[Array, Array]:
        """The sine and cosine of half the transfer angle."""
        first, second = self.directions
        return norm(second - first) / 2, np.where(self.long_way, -0.5, 0.5) * norm(second + first)

    @cached_property
    def lambda_(self) -> Array:
        """Lancaster and Blanchard's λ, from −1 to 1. It is negative the long way round."""
        mean = np.sqrt(self.radii[0] * self.radii[1])
        return np.asarray(mean * self.half_angle[1] / self.semi_perimeter)


class _Residual(NamedTuple):
    """The value and derivatives, at some x, of a function that rises through zero."""

    value: Array
    slope: Array
    curvature: Array
    scale: Array  # a change of x over which the two derivatives still describe it


class _Equation(NamedTuple):
    """Lagrange's equation for the time of flight, in units of `Lambert.time_unit`."""

    lambda_: Array
    gap: Array  # 1 − λ², found without cancellation
    revolutions: Array
    wanted: Array  # the time of flight

    def y(self, x: Array) -> tuple[Array, Array, Array]:
        """Return y, y − λx and y + λx. The smaller of the last two comes from their product, 1 − λ²."""
        lambda_x = self.lambda_ * x
        y = np.sqrt(self.gap + lambda_x**2)
        large = y + np.abs(lambda_x)
        small, forwards = self.gap / large, lambda_x > 0
        return y, np.where(forwards, small, large), np.where(forwards, large, small)

    def time(self, x: Array, y: Array, y_minus: Array, y_plus: Array) -> Array:
        one_minus_x2 = (1 - x) * (1 + x)
        root, closed = np.sqrt(np.abs(one_minus_x2)), one_minus_x2 > 0
        # The sines of half the difference and half the sum of Lagrange's angles are root × (y ∓ λx).
        sine = root * y_minus
        angle = np.arctan2(sine, x * y + self.lambda_ * one_minus_x2)
        np.arcsinh(sine, out=angle, where=~closed)
        psi = np.where(root > 0, angle / root, y_minus)
        z = psi**2 * one_minus_x2
        by_series = psi**2 * psi * c3_series(z)
        difference = np.where(np.abs(z) < SERIES_LIMIT, by_series, (psi - y_minus) / one_minus_x2)
        cosine = np.where(closed, x * y - self.lambda_ * one_minus_x2, np.sqrt(1 + (root * y_plus) ** 2))
        versine = np.where(cosine > 0, y_plus**2 / (1 + cosine), (1 - cosine) / one_minus_x2)
        time = difference + y_minus * versine
        if self.revolutions.any():
            time = time + np.where(self.revolutions > 0, np.pi * self.revolutions / (root**2 * root), 0.0)
        return np.asarray(time)

    def _derivatives(self, x: Array) -> tuple[Array, Array, Array, Array]:
        """Return y, the time and its first two derivatives."""
        y, y_minus, y_plus = self.y(x)
        time = self.time(x, y, y_minus, y_plus)
        one_minus_x2, ratio = (1 - x) * (1 + x), self.lambda_ / y
        slope = (3 * time * x - 2 * (y_minus / y + ratio * x * self.gap)) / one_minus_x2
        curvature = (3 * time + 5 * x * slope + 2 * self.gap * ratio**2 * ratio) / one_minus_x2
        return y, time, slope, curvature

    def parabola(self) -> tuple[Array, Array]:
        """Return the time and its slope at x = 1, which are 2/3 (1 − λ³) and −2/5 (1 − λ⁵)."""
        lambda_ = self.lambda_
        short = np.where(lambda_ > 0, self.gap / (1 + lambda_), 1 - lambda_)
        cubic = short + lambda_ * self.gap
        return 2 / 3 * cubic, -2 / 5 * (self.gap + lambda_**2 * cubic)

    def time_to_spare(self, x: Array) -> _Residual:
        """Return the wanted time less the time at x, for a branch on which the time falls as x rises."""
        y, time, slope, curvature = self._derivatives(x)
        scale = np.minimum(1 + x, y)
        if self.revolutions.any():
            scale = np.minimum(scale, np.abs(slope / curvature))
        elif (near := np.abs(1 - x) < NEAR_PARABOLA).any():
            slope, curvature = np.where(near, self.parabola()[1], slope), np.where(near, 0.0, curvature)
            scale = np.where(near, scale * LAST_STEP, scale)
        spare = self.wanted - time
        return _Residual(
            np.where(np.abs(spare) < ROUNDING / 16 * time, 0.0, spare), -slope, -curvature, scale
        )

    def time_over(self, x: Array) -> _Residual:
        """Return the time at x less the wanted time, for a branch on which the time rises with x."""
        value, slope, curvature, scale = self.time_to_spare(x)
        return _Residual(-value, -slope, -curvature, scale)

    def time_slope(self, x: Array) -> _Residual:
        """Return the slope of the time, which is zero at the quickest flight."""
        y, _, slope, curvature = self._derivatives(x)
        third = 7 * x * curvature + 8 * slope - 6 * self.gap * (self.lambda_ / y) ** 5 * x
        return _Residual(slope, curvature, third / ((1 - x) * (1 + x)), np.minimum(1 - np.abs(x), y))

    def direct_guess(self) -> Array:
        """Return Izzo's first guess, changed so that a slow flight's has the right limit for every λ."""
        time = self.wanted
        parabolic, slope = self.parabola()
        least_energy = np.arctan2(np.sqrt(self.gap), self.lambda_) + self.lambda_ * np.sqrt(self.gap)
        slow = np.cbrt(1 + (time - least_energy) * 8**0.5 / np.pi) ** -2 - 1
        middling = np.exp2(np.log(time / least_energy) / np.log(parabolic / least_energy)) - 1
        fast = 1 + parabolic * (time - parabolic) / (time * slope)
        return np.asarray(np.select([time >= least_energy, time > parabolic], [slow, middling], fast))


def _find_root(
    residual: Callable[[_Equation, Array], _Residual],
    equation: _Equation,
    guess: Array,
    low: Array | float,
    high: Array | float,
) -> Array:
    """Find a root by Halley's method, kept inside a bracket. Each row leaves the loop when it is done."""
    x, below, above, *columns = np.broadcast_arrays(guess, low, high, *equation)
    roots: Array = np.empty(len(x))
    equation, rows = _Equation(*columns), np.arange(len(x))
    x = np.where((below < x) & (x < above), x, _midpoint(below, above))
    for count in range(MOST_STEPS + MOST_HALVINGS):
        value, slope, curvature, scale = residual(equation, x)
        below, above = np.where(value > 0, below, x), np.where(value > 0, x, above)
        newton = value / slope
        # Far from the root Halley's correction can take any size or sign.
        step = newton / np.clip(1 - newton * curvature / (2 * slope), 0.25, 4)
        done = np.abs(step) <= np.maximum(LAST_STEP * scale, ROUNDING / 16 * np.abs(x))
        x = x - step
        outside = ~done & ~((below < x) & (x < above) & (count < MOST_STEPS))
        x[outside] = _midpoint(below[outside], above[outside])
        roots[rows] = x
        if done.all():
            break
        if done.any():
            left = np.flatnonzero(~done)
            x, below, above, rows = x[left], below[left], above[left], rows[left]
            equation = _Equation(*(column[left] for column in equation))
    return roots


def _midpoint(low: Array, high: Array) -> Array:
    """Return the midpoint in ln(1 + x), on which the logarithm of the time depends almost linearly."""
    return np.asarray(np.expm1((np.log1p(low) + np.log1p(high)) / 2))


class Lambert:
    """The orbits through two positions. Each is labelled by its x."""

    def __init__(self, triangle: Triangle, mu: Array) -> None:
        self.triangle = triangle
        self.mu = mu
        self.size = triangle.semi_perimeter
        self.lambda_ = triangle.lambda_
        self.gap = triangle.chord / self.size
        self.time_unit = self.size * np.sqrt(self.size / (2 * mu))

    def _equation(self, revolutions: Array | float = 0.0, time: Array | None = None) -> _Equation:
        wanted = np.zeros(1) if time is None else time / self.time_unit
        return _Equation(self.lambda_, self.gap, np.atleast_1d(revolutions), wanted)

    @np.errstate(all="ignore")
    def time(self, x: Array, revolutions: Array | float = 0.0) -> Array:
        """Return the time of flight on the orbit x, in seconds."""
        equation = self._equation(revolutions)
        return np.asarray(equation.time(x, *equation.y(x)) * self.time_unit)

    @np.errstate(all="ignore")
    def direct_root(self, time: Array) -> Array:
        """Return the x of the orbit that takes this time with no whole turns."""
        equation = self._equation(time=time)
        x = _find_root(_Equation.time_to_spare, equation, equation.direct_guess(), SLOWEST, FASTEST)
        return np.where(np.abs(x - 1) < ROUNDING, 1.0, x)

    @np.errstate(all="ignore")
    def quickest(self, revolutions: Array) -> Array:
        """Return the x of the quickest flight that has this many whole turns."""
        guess = 2 / (3 * np.pi * (revolutions + 0.5))  # exact to first order for λ = 0
        return _find_root(_Equation.time_slope, self._equation(revolutions), guess, SLOWEST, 1.0)

    @np.errstate(all="ignore")
    def roots(self, time: Array, revolutions: Array, quickest: Array) -> tuple[Array, Array]:
        """Return the x of both orbits that take this time with whole turns, the smaller orbit first."""
        equation = self._equation(revolutions, time)
        slow = np.cbrt((revolutions + 1) * np.pi / (8 * equation.wanted)) ** 2
        fast = np.cbrt(8 * equation.wanted / (revolutions * np.pi)) ** 2
        left = _find_root(_Equation.time_to_spare, equation, (slow - 1) / (slow + 1), SLOWEST, quickest)
        right = _find_root(_Equation.time_over, equation, (fast - 1) / (fast + 1), quickest, 1.0)
        smaller = np.abs(left) < np.abs(right)
        return np.where(smaller, left, right), np.where(smaller, right, left)

    @cached_property
    def _chord_direction(self) -> tuple[Array, Array]:
        """Izzo's ρ = (r1 − r2)/chord and σ = √(1 − ρ²), found without cancellation."""
        first, second = self.triangle.radii
        rho, sigma = first - second, 2 * np.sqrt(first * second) * self.triangle.half_angle[0]
        length = np.hypot(rho, sigma)
        return rho / length, sigma / length

    @cached_property
    def _momentum_unit(self) -> Array:
        return np.asarray(np.sqrt(self.mu * self.size / 2))

    def angular_momentum(self, x: Array) -> Array:
        return np.asarray(self._momentum_unit * self._chord_direction[1] * self._equation().y(x)[2])

    def velocity(self, x: Array, at_end: bool) -> Array:
        """Return the velocity on the orbit x, at the start or at the end."""
        index, sign = (1, -1) if at_end else (0, 1)
        radius, outwards = self.triangle.radii[index], self.triangle.directions[index]
        y, _, y_plus = self._equation().y(x)
        rho, sigma = self._chord_direction
        along = self.lambda_ * y
        radial = sign * (along - x) - rho * (along + x)
        forwards = cross(self.triangle.normal, outwards)
        transverse = sigma * y_plus / norm(forwards)
        return np.asarray(self._momentum_unit / radius * (radial * outwards + transverse * forwards))
