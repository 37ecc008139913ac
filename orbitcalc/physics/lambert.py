"""Lambert's problem, in the variables of Lancaster and Blanchard as Izzo (2015) uses them.

x is under 1 on an ellipse, 1 on a parabola and over 1 on a hyperbola. Lagrange's equation is written
as a sum of positive terms, so no transfer angle and no conic is a special case.
"""

from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.kepler import stumpff_c2, stumpff_c3
from orbitcalc.physics.roots import bisect
from orbitcalc.physics.rounding import ROUNDING
from orbitcalc.physics.vectors import cross, norm

# The search is over ln(1 + x). Below this, x has no digits left to tell it from −1.
SLOWEST, FASTEST = -25.0, 60.0


class Triangle(NamedTuple):
    """The focus and the two positions."""

    start: Array
    end: Array
    long_way: Array

    @property
    def chord(self) -> Array:
        return norm(self.end - self.start)

    @property
    def semi_perimeter(self) -> Array:
        return np.asarray((norm(self.start) + norm(self.end) + self.chord) / 2)

    @property
    def half_angle(self) -> tuple[Array, Array]:
        """The sine and cosine of half the transfer angle."""
        first, second = self.start / norm(self.start), self.end / norm(self.end)
        return norm(second - first) / 2, np.where(self.long_way, -0.5, 0.5) * norm(second + first)

    @property
    def lambda_(self) -> Array:
        mean = np.sqrt(norm(self.start) * norm(self.end))
        return np.asarray(mean * self.half_angle[1] / self.semi_perimeter)


class Lambert:
    def __init__(self, triangle: Triangle, mu: Array) -> None:
        self.triangle, self.mu = triangle, mu
        self.size, self.lambda_ = triangle.semi_perimeter, triangle.lambda_
        self.gap = triangle.chord / self.size  # 1 − λ², with its digits
        self.time_unit = self.size * np.sqrt(self.size / (2 * mu))

    def _y(self, x: Array) -> tuple[Array, Array, Array]:
        """y, y − λx and y + λx. The product of the last two is 1 − λ²."""
        lean = self.lambda_ * x
        y = np.sqrt(self.gap + lean**2)
        large = y + np.abs(lean)
        return y, np.where(lean > 0, self.gap / large, large), np.where(lean > 0, large, self.gap / large)

    def time(self, x: Array, revolutions: Array | float = 0.0) -> Array:
        y, less, more = self._y(x)
        squared = (1 - x) * (1 + x)
        root = np.sqrt(np.abs(squared))
        with np.errstate(divide="ignore", invalid="ignore"):

            def per_root(sine: Array, cosine: Array) -> Array:
                angle = np.where(squared > 0, np.arctan2(root * sine, cosine), np.arcsinh(root * sine))
                return np.where(root > 0, angle / root, sine)

            # Half the difference and half the sum of Lagrange's two angles.
            psi = per_root(less, x * y + self.lambda_ * squared)
            phi = per_root(more, x * y - self.lambda_ * squared)
            turns = np.where(revolutions > 0, np.pi * revolutions / root**3, 0.0)
        arc = psi**3 * stumpff_c3(psi**2 * squared) + less * phi**2 * stumpff_c2(phi**2 * squared)
        return np.asarray((arc + turns) * self.time_unit)

    def direct_root(self, time: Array) -> Array:
        x = np.expm1(bisect(lambda log: time - self.time(np.atleast_1d(np.expm1(log))), SLOWEST, FASTEST))
        return np.where(np.abs(x - 1) < ROUNDING, 1.0, x)

    def quickest(self, revolutions: Array) -> Array:
        """The x of the least time that has this many whole turns."""

        def slope(x: Array) -> Array:
            x = np.atleast_1d(x)
            time = self.time(x, revolutions) / self.time_unit
            return np.asarray(3 * time * x - 2 + 2 * self.lambda_**3 * x / self._y(x)[0])

        return bisect(slope, -1.0, 1.0)

    def roots(self, time: Array, revolutions: Array, quickest: Array) -> tuple[Array, Array]:
        """Both solutions with whole turns, the smaller orbit first."""
        left = bisect(lambda x: time - self.time(x, revolutions), -1.0, quickest)
        right = bisect(lambda x: self.time(x, revolutions) - time, quickest, 1.0)
        smaller = np.abs(left) < np.abs(right)
        return np.where(smaller, left, right), np.where(smaller, right, left)

    def _chord_direction(self) -> tuple[Array, Array]:
        first, second = norm(self.triangle.start), norm(self.triangle.end)
        fall, across = first - second, 2 * np.sqrt(first * second) * self.triangle.half_angle[0]
        return fall / np.hypot(fall, across), across / np.hypot(fall, across)

    def angular_momentum(self, x: Array) -> Array:
        return np.asarray(np.sqrt(self.mu * self.size / 2) * self._chord_direction()[1] * self._y(x)[2])

    def velocity(self, x: Array, at_end: bool) -> Array:
        start, end, long_way = self.triangle
        position, sign = (end, -1) if at_end else (start, 1)
        along, (fall, _) = self.lambda_ * self._y(x)[0], self._chord_direction()
        climb = np.sqrt(self.mu * self.size / 2) * (sign * (along - x) - fall * (along + x))
        radius = norm(position)
        forwards = cross(cross(start / norm(start), end / norm(end)), position)
        forwards = np.where(long_way, -1, 1) * forwards / norm(forwards)
        return np.asarray((climb * position / radius + self.angular_momentum(x) * forwards) / radius)
