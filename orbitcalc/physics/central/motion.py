"""Time and polar angle along a path, by quadrature."""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import cubature
from scipy.optimize.elementwise import find_root

from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.physics.central.well import Level, Region, Well
from orbitcalc.physics.rounding import ROUNDING

SOUGHT, ACCEPTED = 1e-12, 1e-9  # relative errors of an integral
MOST_SUBDIVISIONS = 60
# Narrower than this in ln r, small oscillations are truer than quadrature: both err by about 1e-10.
SMALL_OSCILLATION = 1e-5
PANEL = 2.0  # in ln r; each is integrated to its own relative tolerance
ENDLESS = 70.0  # in ln r: how far a path is followed towards the centre or infinity
MOST_AT_ONCE = 200  # integrals in one call, which bounds the memory
OUTLINE = 120  # points on a leg, for a picture
_DIVERGES = "the integral does not converge near {r}, as when the path creeps towards an unstable circle"


class Leg:
    """A stretch on which the radius only rises or only falls, counted from one end.

    It runs over w from 0 to 1, with ln(r/start) = span w², which removes the square-root singularity
    when the start is a turning point.
    """

    def __init__(self, well: Well, level: Level, span: float) -> None:
        assert level.radius is not None
        self.well, self.level, self.start, self.span = well, level, level.radius, span
        self._edges = np.sqrt(np.linspace(0, 1, math.ceil(abs(span) / PANEL) + 1))
        self.panels = self._integrals(self._edges[:-1], self._edges[1:])
        self._sums = np.concatenate([np.zeros((2, 1)), np.cumsum(self.panels, axis=1)], axis=1)
        self.time, self.angle = self._sums[:, -1]

    def radius(self, w: Array) -> Array:
        return np.asarray(self.start * np.exp(self.span * w**2))

    def place(self, radius: float) -> Array:
        return np.array([math.sqrt(min(max(math.log(radius / self.start) / self.span, 0), 1))])

    def _rates(self, w: Array) -> Array:
        """Of the time and the angle, along a new last axis."""
        w = np.maximum(w, 1e-60)
        radius = self.radius(w)
        speed = np.sqrt(2 * self.well.radial_energy(self.level, radius, self.span * w**2) / self.well.mass)
        time = 2 * abs(self.span) * w * radius / speed
        return np.stack([time, time * self.well.angular_momentum / self.well.mass / radius**2], axis=-1)

    def _integrals(self, low: Array, high: Array) -> Array:
        if len(low) > MOST_AT_ONCE:
            halves = zip(np.array_split(low, 2), np.array_split(high, 2), strict=True)
            return np.concatenate([self._integrals(*half) for half in halves], axis=1)

        def integrand(u: Array) -> Array:
            return np.asarray(self._rates(low + u * (high - low)) * (high - low)[:, None])

        found = cubature(
            integrand,
            [0.0],
            [1.0],
            rtol=max(SOUGHT, ROUNDING / abs(self.span)),
            max_subdivisions=MOST_SUBDIVISIONS,
        )
        failed = ~(found.error <= ACCEPTED * found.estimate).all(axis=1) | np.isinf(found.estimate).any(
            axis=1
        )
        if failed.any():
            raise Unsolvable(_DIVERGES, float(self.radius(low)[failed.argmax()]))
        return np.asarray(found.estimate).T

    def reached(self, w: Array) -> Array:
        """The time and the angle from the start."""
        panel = np.clip(np.searchsorted(self._edges, w) - 1, 0, len(self._edges) - 2)
        return np.asarray(self._sums[:, panel] + self._integrals(self._edges[panel], w))

    def place_after(self, time: Array) -> Array:
        panel = np.clip(np.searchsorted(self._sums[0], time) - 1, 0, len(self._edges) - 2)
        low, high = self._edges[panel], self._edges[panel + 1]

        def late(w: Array, wanted: Array) -> Array:
            return np.asarray(self.reached(w.ravel())[0].reshape(w.shape) - wanted)

        found = find_root(late, (low, high), args=(time,), tolerances={"xrtol": 1e-14, "xatol": 1e-17})
        # No sign change means a time at the very end of its panel.
        nearer = np.where(time - self._sums[0, panel] < self._sums[0, panel + 1] - time, low, high)
        return np.where(np.isfinite(found.x), found.x, nearer)


class State(NamedTuple):
    radius: Array
    angle: Array
    radial_speed: Array


class Oscillation:
    """A circle, or the small oscillation about it. Time and angle count from periapsis."""

    def __init__(self, well: Well, region: Region, stiffness: float) -> None:
        self._mean, self._reach = (region.outer + region.inner) / 2, (region.outer - region.inner) / 2
        self._turning = well.angular_momentum / (well.mass * self._mean**2)
        self._rate = math.sqrt(stiffness / well.mass) if stiffness > 0 else 0.0
        self.half_time = math.pi / self._rate if self._rate else math.inf
        self.half_angle = self._turning * self.half_time if self._rate else math.inf

    def time_at(self, radius: float, outbound: bool) -> float:
        if not self._reach:
            return 0.0
        phase = math.acos(min(max((self._mean - radius) / self._reach, -1), 1))
        return phase / self._rate * (1 if outbound else -1)

    def outline(self, reach: float) -> tuple[Array, Array]:
        return self.state(np.linspace(-1, 1, 2 * OUTLINE) * self.half_time)[:2]

    def state(self, time: Array) -> State:
        phase = self._rate * time
        lead = 2 * self._reach / self._mean * time * np.sinc(phase / np.pi)
        return State(
            self._mean - self._reach * np.cos(phase),
            self._turning * (time + lead),
            self._reach * self._rate * np.sin(phase),
        )


class Path:
    """The motion in a region. Time and angle count from periapsis, else apoapsis, else the start."""

    def __init__(self, well: Well, level: Level, region: Region, start: float) -> None:
        self._well, self.region = well, region
        inner, outer, _ = region

        def leg(radius: float, end: float, radial_energy: float = 0.0) -> Leg:
            farthest = (
                max(radius, start) * math.exp(ENDLESS) if end else min(radius, start) * math.exp(-ENDLESS)
            )
            reach = end if 0 < end < math.inf else _last_finite(well, radius, farthest)
            return Leg(well, Level(level.energy, radius, radial_energy), math.log(reach / radius))

        self.closed = inner > 0 and outer < math.inf
        if self.closed:
            # Both legs end where the radial motion is fastest, so that an error in a turning point cancels.
            circles = [circle for circle in well.circles if inner < circle.radius < outer]
            middle = min(circles, key=lambda c: c.energy).radius if circles else math.sqrt(inner * outer)
            self.legs = [leg(inner, middle), leg(outer, middle)]
        elif inner > 0 or outer < math.inf:
            self.legs = [leg(inner, math.inf) if inner > 0 else leg(outer, 0.0)]
        else:
            spare = float(well.radial_energy(level, np.array([start]))[0])
            self.legs = [leg(start, 0.0, spare), leg(start, math.inf, spare)]
        self.one_way = len(self.legs) == 2 and not self.closed
        counted = self.legs if self.closed else self.legs[:1]
        self.half_time, self.half_angle = (
            sum(getattr(each, n) for each in counted) for n in ("time", "angle")
        )

    def settles(self, which: int) -> bool:
        """Whether the time (0) or the angle (1) has stopped growing where the first leg is cut off."""
        panels = self.legs[0].panels[which]
        return bool(panels[-1] <= ACCEPTED * panels.sum())

    @property
    def times(self) -> tuple[float, float]:
        """The earliest and the latest that can be followed."""
        if self.closed:
            return -math.inf, math.inf
        return -self.legs[0].time, self.legs[-1].time

    def time_at(self, radius: float, outbound: bool) -> float:
        """A path with no turning point is taken as outbound; reverse the time for the other way."""
        if self.one_way:
            return 0.0
        first, last = self.legs[0], self.legs[-1]
        if self.closed and radius > first.radius(np.ones(1))[0]:
            time = self.half_time - last.reached(last.place(radius))[0, 0]
        else:
            time = first.reached(first.place(radius))[0, 0]
        return float(time if outbound == (first.span > 0) else -time)

    def outline(self, reach: float) -> tuple[Array, Array]:
        """Radii and angles in the order of time: one lap, or an open path as far out as `reach`."""
        halves = []
        for leg in self.legs:
            last = 1.0 if self.closed else leg.place(reach if leg.span > 0 else leg.start / 200)[0]
            w = np.linspace(0, last, OUTLINE)
            halves.append(np.array([leg.radius(w), leg.reached(w)[1]]))
        if self.closed:
            halves = [np.hstack([halves[0], (halves[1] * [[1], [-1]] + [[0], [self.half_angle]])[:, ::-1]])]
        radii, angles = np.hstack([(halves[0] * [[1], [-1]])[:, ::-1], halves[-1]])
        return radii, angles

    def state(self, time: Array) -> State:
        laps = np.rint(time / (2 * self.half_time)) if self.closed else np.zeros_like(time)
        time = time - laps * 2 * self.half_time if self.closed else time
        span, sign = np.abs(time), np.where(time < 0, -1.0, 1.0)
        second = span > self.legs[0].time if self.closed else (time > 0) & self.one_way
        radius, angle, speed = np.zeros((3, len(time)))
        for leg, rows in zip(self.legs, (~second, second), strict=False):
            if not rows.any():
                continue
            backwards = self.closed and leg is self.legs[1]
            w = leg.place_after(np.maximum(self.half_time - span[rows], 0) if backwards else span[rows])
            radius[rows], swept = leg.radius(w), leg.reached(w)[1]
            angle[rows] = self.half_angle - swept if backwards else swept
            spare = self._well.radial_energy(leg.level, radius[rows], leg.span * w**2)
            way = -1 if leg.span < 0 and not backwards else 1
            speed[rows] = way * np.sqrt(2 * np.maximum(spare, 0) / self._well.mass)
        return State(radius, sign * angle + laps * 2 * self.half_angle, sign * speed)


def _last_finite(well: Well, start: float, end: float) -> float:
    """As far towards `end` as the potential can be computed."""
    radii = np.geomspace(start, min(max(end, RADII[0]), RADII[-1]), 200)
    usable = np.abs(well.height(radii)) < 1e250
    if not usable[1] or radii[-1] == start:
        raise Unsolvable("it is beyond the range of arithmetic near {r}", start)
    return float(radii[-1 if usable.all() else usable.argmin() - 1])
