"""The path from a start: where the body is at any time, and when it reaches a radius or an angle.

Time and angle are summed from the start itself. Counted from an apsis, they would be differences of
huge numbers near escape, or whenever the start is far from that apsis.
"""

import math
from copy import copy
from functools import cache
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.physics.central.legs import ACCEPTED, OUTLINE, Leg, Passage, State, Stretch
from orbitcalc.physics.central.well import Region, Well

# Narrower than this in ln r, small oscillations are truer than quadrature: both err by about 1e-10.
SMALL_OSCILLATION = 1e-5
SLIGHT = 1e-3  # radians: a smaller deflection would lose digits as a difference from half a turn
ANGLE_NOISE = 2e-10  # radians: what quadrature leaves of a zero precession or deflection
CUTOFF = 70.0  # in ln r: how far a path is followed towards the centre or infinity


class Start(NamedTuple):
    """The body at time zero, when the polar angle is zero too."""

    radius: float
    outbound: bool
    radial_energy: float | None = None  # the radial kinetic energy, if it is known without subtracting


class Oscillation:
    """A circle, or a harmonic oscillation of the radius about it."""

    def __init__(self, well: Well, region: Region, stiffness: float, start: Start | None = None) -> None:
        self._mean, self._amplitude = (region.outer + region.inner) / 2, (region.outer - region.inner) / 2
        self._angular_velocity = well.angular_momentum / (well.mass * self._mean**2)
        self._frequency = math.sqrt(stiffness / well.mass) if stiffness > 0 else 0.0
        self.half_time = math.pi / self._frequency if self._frequency else math.inf
        self.half_angle = self._angular_velocity * self.half_time if self._frequency else math.inf
        self._phase = 0.0  # of the start, from periapsis
        if start and self._amplitude and self._frequency:
            below = self._mean - start.radius
            if start.radial_energy is None:
                across = math.sqrt(max(self._amplitude**2 - below**2, 0))
            else:
                across = math.sqrt(2 * start.radial_energy / stiffness)
            self._phase = math.atan2(across if start.outbound else -across, below)

    def outline(self, laps: int, past: bool = False) -> tuple[Array, Array]:
        """Return radii and angles over so many radial periods, from the start on or back."""
        end = (-2 if past else 2) * laps * self.half_time
        radii, angles, _ = self.state(np.linspace(0, end, 2 * laps * OUTLINE))
        return radii, angles

    def time_to_angle(self, angle: Array) -> Array:
        time = angle / self._angular_velocity
        for _ in range(3):  # each gains five digits
            time = time + (angle - self.state(time).angle) / self._angular_velocity
        return time

    def time_to_radius(self, radius: float) -> float:
        """Return the time until the body next passes this radius."""
        if not (self._amplitude and self._frequency):
            return 0.0
        phase = math.acos(min(max((self._mean - radius) / self._amplitude, -1), 1))
        return min((side * phase - self._phase) % math.tau for side in (1, -1)) / self._frequency

    def state(self, time: Array) -> State:
        advance = self._frequency * time
        mean_cosine = np.cos(self._phase + advance / 2) * np.sinc(advance / (2 * np.pi))
        return State(
            self._mean - self._amplitude * np.cos(self._phase + advance),
            self._angular_velocity * time * (1 + 2 * self._amplitude / self._mean * mean_cosine),
            self._amplitude * self._frequency * np.sin(self._phase + advance),
        )


class Path:
    """The motion in a region.

    The radius turns back at a turning point, and also at the centre if the body passes through it.
    The past is the future of the same start with its radial speed reversed.
    """

    def __init__(
        self, well: Well, energy: float, region: Region, start: Start, by_angle: bool = False
    ) -> None:
        """Set up the path. With `by_angle`, every time is a polar angle and every angle a time."""
        self.region, self.start = region, start
        inner, outer = region.inner, region.outer
        self.closed = inner > 0 and outer < math.inf  # it has two turning points
        self.one_way = inner == 0 and outer == math.inf  # it has none
        self._stretches = [
            each._replace(by_angle=by_angle) for each in _stretches(well, energy, region, start)
        ]
        self._leg = cache(Leg)
        self._whole = [self._leg(stretch, 0.0, 1.0) for stretch in self._stretches]
        # Half a period, or on an open path the way from its turning point to the cutoff.
        counted = self._whole if self.closed else self._whole[:1]
        self.half_time = sum(leg.time for leg in counted)
        self.half_angle = sum(leg.angle for leg in counted)
        self.through_centre = inner == 0 and well.angular_momentum == 0 and self._finite_speed_at_centre()

    @property
    def time_converges(self) -> bool:
        """Whether the time has stopped growing where the path is cut off."""
        return _converges(self._whole[0].panels[0])

    @property
    def angle_converges(self) -> bool:
        """Whether the polar angle has stopped growing where the path is cut off."""
        return _converges(self._whole[0].panels[1])

    def turns(self, outwards: bool) -> bool:
        """Return whether the radius turns back at this end of the region."""
        return self.region.outer < math.inf if outwards else self.region.inner > 0 or self.through_centre

    @property
    def repeats(self) -> bool:
        """Whether the radius swings to and fro for ever."""
        return self.turns(outwards=True) and self.turns(outwards=False)

    def deflection(self) -> float:
        """Return the deflection of a path that scatters, between 0 and π."""
        bend = math.pi - 2 * self.half_angle
        if abs(bend) < SLIGHT and (slight := self._stretches[0].slight_deflection()) is not None:
            return slight
        bend = abs(math.remainder(bend, 2 * math.pi))
        return bend if bend > ANGLE_NOISE else 0.0

    def fall_time(self) -> float:
        """Return the time until the body first reaches the centre."""
        time = self._from_start(self.start.outbound).time
        return time + self.half_time if self.start.outbound else time

    def time_to_radius(self, radius: float) -> float:
        """Return the time until the body next passes this radius, or infinity if it never does."""
        start, outwards = self.start.radius, self.start.outbound
        ahead = (radius > start) == outwards
        if radius == start:
            return 0.0
        if not ahead and not self.turns(outwards):
            return math.inf
        if self.one_way:
            stretch = self._stretches[1 if outwards else 0]
            return self._leg(stretch, 0.0, stretch.place(radius)).time
        # Times are counted to an end that the path has, since one to infinity would swamp their difference.
        there = copy(self)
        there.start = Start(radius, outwards)
        end = self.turns(outwards=True) if ahead else outwards
        first, second = self._from_start(end).time, there._from_start(end).time
        return abs(first - second) if ahead else first + second

    def end(self, future: bool) -> tuple[float, bool]:
        """Return how long the path can be followed, and whether it then is at infinity and not the centre."""
        outwards = self.start.outbound == future
        if self.repeats:
            return math.inf, outwards
        time = self._from_start(outwards).time
        if self.turns(outwards):
            return time + self._across(not outwards).time, not outwards
        return time, outwards

    def state(self, time: Array) -> State:
        """Return the states at these times, which may be negative."""
        states = np.zeros((3, len(time)))
        for rows, sign in ((time >= 0, 1), (time < 0, -1)):
            if rows.any():
                radius, angle, speed = self._after(sign * time[rows], self.start.outbound == (sign > 0))
                states[:, rows] = radius, sign * angle, sign * speed
        return State(*states)

    def outline(self, nearest: float, farthest: float, laps: int, past: bool = False) -> tuple[Array, Array]:
        """Return radii and angles from the start on, or back, within these radii and so many laps."""
        in_laps = self.repeats and self.region.outer <= farthest
        outwards = self.start.outbound != past
        radii, angles = self._onward(outwards, nearest, farthest, 2 * laps if in_laps else 1)
        within = angles <= 2 * laps * self.half_angle * (1 + 1e-9) if in_laps else slice(None)
        return radii[within], -angles[within] if past else angles[within]

    def _onward(self, outwards: bool, nearest: float, farthest: float, crossings: int) -> Array:
        """Return radii and angles, as rows, to the first turn and then over so many crossings."""
        first = self._from_start(outwards)
        parts, swept = [first.outline(nearest, farthest)], first.angle
        outlines = {way: self._across(way).outline(nearest, farthest) for way in (True, False)}
        for _ in range(crossings):
            if not self.turns(outwards) or (outwards and self.region.outer > farthest):
                break
            swept += self._jump(outwards)
            outwards = not outwards
            radii, angles = outlines[outwards]
            parts.append(np.array([radii, swept + angles]))
            swept += self._across(outwards).angle
        return np.hstack(parts)

    def _after(self, time: Array, outwards: bool) -> Array:
        """Return the radius, the angle and the radial speed, as rows, at times that are not negative."""
        first = self._from_start(outwards)
        turned = (time > first.time) & self.turns(outwards)
        states = np.zeros((3, len(time)))
        states[:, ~turned] = first.after(time[~turned])
        if turned.any():
            back, since = self._across(not outwards), time[turned] - first.time
            laps = np.rint(since / (2 * self.half_time)) if self.repeats else np.zeros_like(since)
            since = since - laps * 2 * self.half_time
            # The path is its own mirror image about the turn.
            side = np.where(since < 0, -1, 1)
            radius, angle, speed = back.after(np.abs(since))
            jump = self._jump(outwards)
            lap_angle = 2 * self.half_angle + jump + self._jump(not outwards)
            swept = first.angle + laps * lap_angle + side * angle + np.where(since < 0, 0, jump)
            states[:, turned] = radius, swept, side * speed
        return states

    def _jump(self, outwards: bool) -> float:
        """Return the polar angle's jump at an end. Through the centre it is π, as for a near miss."""
        return math.pi if self.through_centre and not outwards else 0.0

    def _travel(self, stretches: list[Stretch], outwards: bool) -> list[Leg]:
        """Return the legs that cross these whole stretches, which are listed from the innermost."""
        return [
            self._leg(stretch, 0.0, 1.0) if outwards == (stretch.span > 0) else self._leg(stretch, 1.0, 0.0)
            for stretch in (stretches if outwards else stretches[::-1])
        ]

    def _across(self, outwards: bool) -> Passage:
        """Return the passage from one end of the region to the other."""
        return Passage(self._travel(self._stretches, outwards))

    def _from_start(self, outwards: bool) -> Passage:
        """Return the passage from the start to an end of the region."""
        if self.one_way:
            return Passage([self._whole[1 if outwards else 0]])
        radius, _, radial_energy = self.start
        index = 1 if self.closed and radius > self._stretches[0].radius(np.ones(1))[0] else 0
        stretch = self._stretches[index]
        w = stretch.place(radius) if radial_energy is None else stretch.place_of_state(radius, radial_energy)
        first = self._leg(stretch, w, 1.0 if outwards == (stretch.span > 0) else 0.0)
        rest = self._stretches[index + 1 :] if outwards else self._stretches[:index]
        return Passage([first, *self._travel(rest, outwards)])

    def _finite_speed_at_centre(self) -> bool:
        """Return whether the kinetic energy has stopped changing at the centre, or its changes die away."""
        energies = self._stretches[0].radial_energy(np.sqrt([0.8, 0.9, 1.0]))
        before, last = np.abs(np.diff(energies))
        converges = last < ACCEPTED * energies[-1] or last < min(0.9 * before, energies[-1])
        return bool(converges) and self.time_converges


def _converges(panels: Array) -> bool:
    return bool(panels[-1] <= ACCEPTED * panels.sum())


def _stretches(well: Well, energy: float, region: Region, start: Start) -> list[Stretch]:
    """Return a stretch from each turning point, or else two from the start. The inner one is first."""
    inner, outer = region.inner, region.outer

    def stretch(anchor: float, end: float, radial_energy: float = 0.0) -> Stretch:
        if end == 0:
            end = _last_finite(well, anchor, min(anchor, start.radius) * math.exp(-CUTOFF))
        elif end == math.inf:
            end = _last_finite(well, anchor, max(anchor, start.radius) * math.exp(CUTOFF))
        return Stretch(well, energy, anchor, math.log(end / anchor), radial_energy)

    if inner > 0 and outer < math.inf:
        # They meet where the radial motion is fastest, so that an error in a turning point cancels.
        circles = [circle for circle in well.circles if inner < circle.radius < outer]
        middle = min(circles, key=lambda c: c.energy).radius if circles else math.sqrt(inner * outer)
        return [stretch(inner, middle), stretch(outer, middle)]
    if inner > 0:
        return [stretch(inner, math.inf)]
    if outer < math.inf:
        return [stretch(outer, 0.0)]
    radial_energy = start.radial_energy
    if radial_energy is None:
        radial_energy = energy - float(well.height(np.array([start.radius]))[0])
    return [stretch(start.radius, 0.0, radial_energy), stretch(start.radius, math.inf, radial_energy)]


def _last_finite(well: Well, start: float, end: float) -> float:
    """Return the radius nearest to `end` up to which the potential can be computed."""
    radii = np.geomspace(start, min(max(end, RADII[0]), RADII[-1]), 200)
    usable = np.abs(well.height(radii)) < 1e250
    if not usable[1] or radii[-1] == start:
        raise Unsolvable("it is beyond the range of arithmetic near {r}", start)
    return float(radii[-1 if usable.all() else usable.argmin() - 1])
