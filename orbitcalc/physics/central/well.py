"""The effective potential V + L²/2mr²: its circular orbits, and the regions that an energy allows.

Both are found by looking for changes of sign over the searched radii, and refining each by Brent's method.
"""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Potential, Unsolvable, gauss
from orbitcalc.physics.rounding import ROUNDING, add, subtract

# A potential that ripples for ever has infinitely many circular orbits and regions: keep the innermost.
MOST_ROOTS = 40
# Within NEAR of a known point in ln r, a difference of potentials is found from the force instead.
# If the difference is under CANCELLED of its terms, that is done out to NEAR_IF_CANCELLED.
NEAR, NEAR_IF_CANCELLED = 0.05, 3.0
CANCELLED = 1e-3
# A sign change whose root leaves more than this part of the terms is a pole or a corner.
NOT_A_ROOT = 1e-6
ASYMPTOTIC = "the energy is an unstable circle's, which the path creeps towards and never reaches"
_COARSE, _FINE = gauss(8), gauss(16)


class Circle(NamedTuple):
    """A circular orbit. It is stable if its stiffness is positive."""

    radius: float
    energy: float
    stiffness: float  # the effective potential's second derivative


class Region(NamedTuple):
    """The radii between two turning points. It may reach the centre or infinity, or be a single circle."""

    inner: float
    outer: float
    fault: str = ""  # why its motion cannot be followed
    fault_radius: float = 0.0


class Level(NamedTuple):
    """The energy, and a radius at which the radial kinetic energy is known without subtracting."""

    energy: float
    radius: float | None = None
    radial_energy: float = 0.0


class Well:
    """The effective potential of one angular momentum."""

    def __init__(self, potential: Potential, mass: float, angular_momentum: float) -> None:
        self.potential, self.mass, self.angular_momentum = potential, mass, angular_momentum
        self._barrier = angular_momentum**2 / (2 * mass)
        if not np.isfinite(potential(RADII).value).any():
            raise Unsolvable("it has no finite value at any radius")
        # Where the slope changes sign: at the circular orbits, and at any corner or pole.
        self.critical_radii = roots_of(self._slope, np.union1d(RADII, roots_of(self._momentum_slope, RADII)))
        self.circles = self._find_circles()

    def _terms(self, radius: Array) -> tuple[Array, Array]:
        """Return the potential and the centrifugal barrier."""
        return self.potential(radius).value, self._barrier / radius**2

    def height(self, radius: Array) -> Array:
        """Return the value of the effective potential."""
        return add(*self._terms(radius))

    def scale(self, radius: Array) -> Array:
        """Return the size of the two terms of the effective potential, which sets its rounding error."""
        return _scale(*self._terms(radius))

    def _pulls(self, radius: Array) -> tuple[Array, Array]:
        """Return the two terms of the effective potential's slope in ln r: the inward pull and the push."""
        value, slope, _ = self.potential(radius)
        # Far out, an overflow inside a formula can spoil the slope of a potential that has gone flat.
        pull = np.where(np.isnan(slope) & np.isfinite(value), 0.0, radius * slope)
        return pull, 2 * self._barrier / radius**2

    def _slope(self, radius: Array) -> Array:
        return subtract(*self._pulls(radius))

    def _momentum_slope(self, radius: Array) -> Array:
        """Return what is zero where the angular momentum of circular orbits has an extremum.

        Two circles that are too close for the searched radii to separate lie on either side of that.
        """
        _, slope, curvature = self.potential(radius)
        total = 3 * slope + radius * curvature
        return np.where(np.abs(total) < NOT_A_ROOT * np.abs(slope), 0.0, total)

    def _find_circles(self) -> list[Circle]:
        circles = []
        for radius in self.critical_radii:
            at = np.array([radius])
            (pull,), (push,) = self._pulls(at)
            (value,), _, (curvature,) = self.potential(at)
            if abs(pull - push) <= NOT_A_ROOT * (push + abs(value)) and np.isfinite(curvature):
                stiffness = curvature + 6 * self._barrier / radius**4
                circles.append(Circle(radius, float(self.height(at)[0]), float(stiffness)))
        return circles

    def radial_energy(self, level: Level, radius: Array, offset: Array | None = None) -> Array:
        """Return the radial kinetic energy, E − V_eff.

        Near the level's own radius that difference loses its digits, so the force is integrated from there
        instead, wherever two orders of quadrature agree. `offset` is ln(radius/level.radius), if the caller
        has it to more digits.
        """
        terms = self._terms(radius)
        direct = level.energy - add(*terms)
        if level.radius is None:
            return np.asarray(direct)
        offset = np.log(radius / level.radius) if offset is None else offset
        cancelled = np.abs(direct) < CANCELLED * _scale(*terms)
        near = np.abs(offset) < np.where(cancelled, NEAR_IF_CANCELLED, NEAR)
        span = offset[near]
        rises = []
        for nodes, weights in (_COARSE, _FINE):
            pull, push = self._pulls(level.radius * np.exp(span[:, None] * nodes))
            rises.append(span * ((pull - push) @ weights))
        coarse, fine = rises
        mean_size = (np.abs(pull) + push) @ weights
        smooth = np.abs(fine - coarse) <= 64 * ROUNDING * np.abs(span) * mean_size
        direct[near] = np.where(smooth, level.radial_energy - fine, direct[near])
        cancelled[near] &= ~smooth
        if cancelled.any():
            by_force = level.radial_energy - self._rise_in_core(level.radius, radius[cancelled])
            agrees = np.abs(by_force - direct[cancelled]) <= 4 * ROUNDING * _scale(*terms)[cancelled]
            direct[cancelled] = np.where(agrees, by_force, direct[cancelled])
        return np.asarray(direct)

    def potential_drop(self, start: float, offset: Array) -> Array:
        """Return how far the potential alone falls from `start` to `offset` farther in ln r."""
        bare = copy(self)
        bare._barrier = 0.0
        level = Level(float(bare.height(np.array([start]))[0]), start)
        return bare.radial_energy(level, start * np.exp(offset), offset)

    def _rise_in_core(self, start: float, radius: Array) -> Array:
        """Return the rise of V_eff where the force is smooth in r over many decades, or else NaN."""
        width = radius - start
        coarse, fine = (
            width * (self._force(start + width[:, None] * nodes) @ weights)
            for nodes, weights in (_COARSE, _FINE)
        )
        rise = self._barrier * (1 / radius**2 - 1 / start**2) - fine
        return np.where(np.abs(fine - coarse) <= 64 * ROUNDING * np.abs(fine), rise, np.nan)

    def _force(self, radius: Array) -> Array:
        return -np.broadcast_to(self.potential(radius).slope, radius.shape)

    def regions(self, level: Level, start: float | None) -> list[Region]:
        """Return the regions in which the radial kinetic energy is not negative, the innermost first."""
        radii = np.union1d(RADII, self.critical_radii + ([] if start is None else [start]))
        energies = self.radial_energy(level, radii)
        allowed = np.concatenate([[False], energies > 0, [False]])
        edges = np.flatnonzero(np.diff(allowed)).reshape(-1, 2)
        # Of infinitely many regions, the innermost and those at the start are enough.
        at_start = np.searchsorted(radii, start or 0.0)
        regions = []
        for number, (first, past) in enumerate(edges):
            if number < MOST_ROOTS or first - 1 <= at_start <= past:
                inner, inner_fault = self._edge(level, radii, energies, first, first - 1)
                outer, outer_fault = self._edge(level, radii, energies, past - 1, past)
                fault, where = (inner_fault, inner) if inner_fault else (outer_fault, outer)
                regions.append(Region(inner, outer, fault, where))
        for circle in self.circles:
            if self._on_circle(level, circle):
                regions = [part for each in regions for part in _split_at(each, circle)]
                regions.append(Region(circle.radius, circle.radius))
        return sorted(regions)

    def _on_circle(self, level: Level, circle: Circle) -> bool:
        """Return whether the level is this circular orbit's, within rounding."""
        if level.radius is not None:
            return level.radial_energy == 0 and abs(level.radius / circle.radius - 1) < 64 * ROUNDING
        return bool(abs(level.energy - circle.energy) <= ROUNDING * self.scale(np.array([circle.radius]))[0])

    def _edge(
        self, level: Level, radii: Array, energies: Array, inside: int, outside: int
    ) -> tuple[float, str]:
        """Return where a region ends between two of the searched radii, and any fault there."""
        end = 0.0 if outside < inside else np.inf
        if not 0 <= outside < len(radii):
            return end, ""
        if np.isnan(energies[outside]):
            overflowed = energies[inside] > 1e150
            return (end, "") if overflowed else (float(radii[inside]), "it has no value beyond {r}")
        root = _root(lambda r: self.radial_energy(level, r), radii[inside], radii[outside])
        at = np.array([root])
        found = abs(self.radial_energy(level, at)[0]) <= NOT_A_ROOT * (
            self.scale(at)[0] + abs(energies[inside])
        )
        return root, "" if found else "it is singular at {r}"


def _scale(potential: Array, barrier: Array) -> Array:
    return np.asarray(np.abs(potential) + barrier)


def _split_at(region: Region, circle: Circle) -> list[Region]:
    """Return the parts of a region on either side of a circular orbit that has exactly its energy."""
    inner, outer, radius = region.inner, region.outer, circle.radius
    if not inner * (1 - NOT_A_ROOT) <= radius <= outer * (1 + NOT_A_ROOT):
        return [region]
    sides = (Region(inner, radius, ASYMPTOTIC, radius), Region(radius, outer, ASYMPTOTIC, radius))
    return [side for side in sides if side.outer > side.inner * (1 + NOT_A_ROOT)]


def _root(function: Callable[[Array], Array], a: float, b: float) -> float:
    def finite(x: float) -> float:
        return float(np.nan_to_num(function(np.array([x]))[0], posinf=1e300, neginf=-1e300))

    if np.sign(finite(a)) * np.sign(finite(b)) > 0:  # only rounding made them differ before
        return float(min(a, b, key=lambda x: abs(finite(x))))
    return float(brentq(finite, a, b, xtol=1e-300, rtol=ROUNDING / 4, maxiter=200, disp=False))


def roots_of(function: Callable[[Array], Array], radii: Array) -> list[float]:
    """Return a root for each of the first changes of sign over these radii."""
    values = function(radii)
    signed = np.flatnonzero((values > 0) | (values < 0))
    changes = np.flatnonzero(np.diff(values[signed] > 0))[:MOST_ROOTS]
    return [_root(function, radii[signed[n]], radii[signed[n + 1]]) for n in changes]
