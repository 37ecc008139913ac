"""The time and the polar angle, by quadrature, while the radius only rises or only falls.

A `Stretch` is a range of radii, with a change of variable that makes the integrands smooth. A `Leg` is a
journey along a stretch, and holds its integrals. A `Passage` is several legs in a row.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import cubature
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root

from orbitcalc.physics import Array
from orbitcalc.physics.central import Unsolvable
from orbitcalc.physics.central.well import Level, Well
from orbitcalc.physics.rounding import ROUNDING

SOUGHT, ACCEPTED = 1e-12, 1e-9  # the relative error that an integral aims for, and the most that it may have
MOST_SUBDIVISIONS = 60
PANEL = 2.0  # the width of a panel in ln r. Each is integrated to its own relative tolerance
MOST_AT_ONCE = 200  # integrals in one call, which bounds the memory
OUTLINE = 120  # points on a leg, for a picture
# This near a turning point in ln r, the radius has lost digits of the phase that the radial speed keeps.
NEAR_TURN = 1e-3
TURN_ERROR = 1e-12  # in ln r: how far a computed turning point may be from the true one
_DIVERGES = "the integral does not converge near {r}, as when the path creeps towards an unstable circle"


class State(NamedTuple):
    """Where the body is at some times, and how fast its radius changes."""

    radius: Array
    angle: Array
    radial_speed: Array


class Stretch(NamedTuple):
    """The radii anchor × exp(span w²), for w from 0 to 1.

    The square removes the singularity of the integrals when the anchor is a turning point.
    """

    well: Well
    energy: float
    anchor: float
    span: float
    anchor_radial_energy: float = 0.0
    by_angle: bool = False  # the time and the angle change places

    def radius(self, w: Array) -> Array:
        return np.asarray(self.anchor * np.exp(self.span * w**2))

    def radial_energy(self, w: Array) -> Array:
        level = Level(self.energy, self.anchor, self.anchor_radial_energy)
        return self.well.radial_energy(level, self.radius(w), self.span * w**2)

    def place(self, radius: float) -> float:
        """Return the w of a radius, or of the end that is nearest to it."""
        return math.sqrt(min(max(math.log(radius / self.anchor) / self.span, 0), 1))

    def place_of_state(self, radius: float, radial_energy: float) -> float:
        """Return the w of a radius. Near a turning point it is refined by the radial kinetic energy."""
        w, width = self.place(radius), abs(self.span)
        if width * w**2 > NEAR_TURN * min(width, 1):
            return w

        def excess(square: float) -> float:
            return float(self.radial_energy(np.sqrt([square]))[0] - radial_energy)

        low, high = max(w**2 - TURN_ERROR / width, 0), w**2 + TURN_ERROR / width
        if not excess(low) <= 0 <= excess(high):
            return w
        return math.sqrt(brentq(excess, low, high, xtol=1e-300, rtol=ROUNDING, disp=False))

    def rates(self, w: Array) -> Array:
        """Return the derivatives of the time and the angle by w, along a new last axis."""
        w = np.maximum(w, 1e-60)
        radius, mass = self.radius(w), self.well.mass
        time = 2 * abs(self.span) * w * radius / np.sqrt(2 * self.radial_energy(w) / mass)
        angle = time * self.well.angular_momentum / mass / radius**2
        return np.stack([angle, time] if self.by_angle else [time, angle], axis=-1)

    def slight_deflection(self) -> float | None:
        """Return the deflection of a nearly straight path whose periapsis is the anchor, if it converges.

        The angle of a straight line is taken off inside the integral, where nothing cancels.
        """
        barrier = self.well.angular_momentum**2 / (2 * self.well.mass * self.anchor**2)

        def excess(w: Array) -> Array:
            offset = self.span * w[:, 0] ** 2
            straight = 2 * self.span * w[:, 0] / np.sqrt(np.expm1(2 * offset))
            gain = self.well.potential_drop(self.anchor, offset) / (-barrier * np.expm1(-2 * offset))
            return np.asarray(straight * np.expm1(-np.log1p(gain) / 2))

        found = cubature(excess, [0.0], [1.0], rtol=SOUGHT, max_subdivisions=MOST_SUBDIVISIONS)
        half = abs(float(found.estimate))
        return 2 * half if found.error <= ACCEPTED * half else None


class Leg:
    """A stretch, or a part of one, travelled from one w to another.

    Its variable is the step from `begin`, so that a short step keeps its digits wherever it begins.
    """

    def __init__(self, stretch: Stretch, begin: float, end: float) -> None:
        self.stretch, self._begin, self._direction = stretch, begin, math.copysign(1, end - begin)
        count = max(math.ceil(abs(stretch.span * (end**2 - begin**2)) / PANEL), 1)
        self._edges = np.abs(np.sqrt(np.linspace(begin**2, end**2, count + 1)) - begin)
        self.panels = self._integrals(self._edges[:-1], self._edges[1:])
        self._sums = np.concatenate([np.zeros((2, 1)), np.cumsum(self.panels, axis=1)], axis=1)
        self.time, self.angle = map(float, self._sums[:, -1])

    def after(self, time: Array) -> State:
        """Return the states at these times from the beginning."""
        step = self._step_after(time)
        w = self._place(step)
        speed = np.sqrt(2 * np.maximum(self.stretch.radial_energy(w), 0) / self.stretch.well.mass)
        outwards = self._direction * self.stretch.span
        return State(self.stretch.radius(w), self._reached(step)[1], np.copysign(speed, outwards))

    def outline(self, nearest: float, farthest: float) -> tuple[Array, Array]:
        """Return radii and angles along the part of the leg that lies between two radii."""
        limits = [
            self._direction * (self.stretch.place(radius) - self._begin) for radius in (nearest, farthest)
        ]
        first, last = np.clip(sorted(limits), 0, self._edges[-1])
        steps = np.linspace(first, last, OUTLINE)
        if first == last:
            return np.empty(0), np.empty(0)
        return self.stretch.radius(self._place(steps)), self._reached(steps)[1]

    def _place(self, step: Array) -> Array:
        return np.asarray(self._begin + self._direction * step)

    def _integrals(self, low: Array, high: Array) -> Array:
        """Return the time and the angle, as rows, between each pair of steps."""
        if len(low) > MOST_AT_ONCE:
            halves = zip(np.array_split(low, 2), np.array_split(high, 2), strict=True)
            return np.concatenate([self._integrals(*half) for half in halves], axis=1)

        def integrand(u: Array) -> Array:
            return np.asarray(self.stretch.rates(self._place(low + u * (high - low))) * (high - low)[:, None])

        tolerance = max(SOUGHT, ROUNDING / abs(self.stretch.span))
        found = cubature(integrand, [0.0], [1.0], rtol=tolerance, max_subdivisions=MOST_SUBDIVISIONS)
        good = ((found.error <= ACCEPTED * found.estimate) & np.isfinite(found.estimate)).all(axis=1)
        if not good.all():
            raise Unsolvable(_DIVERGES, float(self.stretch.radius(self._place(low))[good.argmin()]))
        return np.asarray(found.estimate).T

    def _reached(self, step: Array) -> Array:
        """Return the time and the angle from the beginning to this step."""
        panel = np.clip(np.searchsorted(self._edges, step) - 1, 0, len(self._edges) - 2)
        return np.asarray(self._sums[:, panel] + self._integrals(self._edges[panel], step))

    def _step_after(self, time: Array) -> Array:
        """Return the steps that are reached at these times, by inverting the integral."""
        panel = np.clip(np.searchsorted(self._sums[0], time) - 1, 0, len(self._edges) - 2)
        low, high = self._edges[panel], self._edges[panel + 1]

        def time_error(step: Array, wanted: Array) -> Array:
            return np.asarray(self._reached(step.ravel())[0].reshape(step.shape) - wanted)

        found = find_root(
            time_error, (low, high), args=(time,), tolerances={"xrtol": ROUNDING, "xatol": 1e-60}
        )
        # No sign change means a time at the very end of its panel.
        nearer = np.where(time - self._sums[0, panel] < self._sums[0, panel + 1] - time, low, high)
        return np.where(np.isfinite(found.x), found.x, nearer)


class Passage:
    """Legs one after another, all outwards or all inwards. Time and angle count from the first."""

    def __init__(self, legs: list[Leg]) -> None:
        self._legs = legs
        self._times = np.cumsum([0.0] + [leg.time for leg in legs])
        self._angles = np.cumsum([0.0] + [leg.angle for leg in legs])
        self.time, self.angle = float(self._times[-1]), float(self._angles[-1])

    def after(self, time: Array) -> Array:
        """Return the radius, the angle and the radial speed at these times, as rows."""
        states = np.zeros((3, len(time)))
        which = np.searchsorted(self._times[1:-1], time)
        for number in np.unique(which):
            rows = which == number
            radius, angle, speed = self._legs[number].after(time[rows] - self._times[number])
            states[:, rows] = radius, self._angles[number] + angle, speed
        return states

    def outline(self, nearest: float, farthest: float) -> Array:
        """Return radii and angles, as rows, along the part that lies between two radii."""
        parts = [np.empty((2, 0))]
        for leg, before in zip(self._legs, self._angles, strict=False):
            radii, angles = leg.outline(nearest, farthest)
            parts.append(np.array([radii, before + angles]))
        return np.hstack(parts)
