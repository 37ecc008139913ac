"""Launch windows: the cheapest dates in a range, by a grid of Lambert's arcs that is then refined."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import Track
from orbitcalc.physics.lambert import Lambert, Triangle
from orbitcalc.physics.vectors import norm

Span = tuple[float, float]
Cost = Callable[[Array, Array], Array]  # of the excess speeds at departure and on arrival

STEPS_PER_ORBIT = 90  # of the grid: a planet moves by 4° from one point to the next
FEWEST_STEPS = 100
TRACK_STEPS_PER_ORBIT = 120  # enough to follow the Earth's monthly wobble to a few cm/s
BLOCK = 20_000  # arcs at once, which stay in the processor's cache
APART = 0.6  # of the synodic period: minima closer than this belong to one window
MOST_MINIMA = 5  # that are refined in each window
MINUTE, MOST_MOVES = 60.0, 120
_AROUND = np.array([(x, y) for x in (0, -1, 1, -2, 2) for y in (0, -1, 1, -2, 2)]).T  # the centre first


class Spans(NamedTuple):
    """The limits of each. One that is fixed has equal ends."""

    depart: Span
    arrive: Span
    flight: Span

    def tightened(self) -> "Spans":
        """Each within what the other two allow."""
        (leave, last_leave), (land, last_land), (least, most) = self
        return Spans(
            (max(leave, land - most), min(last_leave, last_land - least)),
            (max(land, leave + least), min(last_land, last_leave + most)),
            (max(least, land - last_leave), min(most, last_land - leave)),
        )

    def hold(self, depart: Array, arrive: Array) -> Array:
        values = (depart, arrive, arrive - depart)
        within = [(low - 1e-3 <= x) & (x <= high + 1e-3) for x, (low, high) in zip(values, self, strict=True)]
        return np.asarray(within[0] & within[1] & within[2])


class Planet(NamedTuple):
    name: str
    period: float


class Windows:
    """The search runs over the two narrowest of the three spans, so that it can follow a fixed one."""

    def __init__(self, origin: Planet, destination: Planet, mu: float, spans: Spans) -> None:
        self.planets, self.mu, self.spans = (origin, destination), np.array([mu]), spans
        self.synodic_period = 1 / abs(1 / origin.period - 1 / destination.period)
        widths = [round(high - low) for low, high in spans]
        self._derived = max((1, 2, 0), key=widths.__getitem__)
        free = [index for index in range(3) if index != self._derived]
        self._limits = np.array([spans[index] for index in free])
        shortest = min(origin.period, destination.period)
        periods = (shortest, destination.period if self._derived == 1 else shortest)
        self.counts = [
            max(int(widths[index] / period * STEPS_PER_ORBIT), FEWEST_STEPS) + 1 if widths[index] else 1
            for index, period in zip(free, periods, strict=True)
        ]

    @cached_property
    def _tracks(self) -> list[Track]:
        return [
            Track(planet.name, *span, planet.period / TRACK_STEPS_PER_ORBIT)
            for planet, span in zip(self.planets, self.spans[:2], strict=True)
        ]

    def _dates(self, first: Array, second: Array) -> tuple[Array, Array]:
        return [(first - second, first), (first, first + second), (first, second)][self._derived]

    @np.errstate(all="ignore")
    def costs(self, cost: Cost, depart: Array, arrive: Array) -> Array:
        """Infinite outside the spans, and where there is no answer."""
        found = np.full(len(depart), np.inf)
        inside = np.flatnonzero(self.spans.hold(depart, arrive))
        if inside.size:
            depart, arrive = depart[inside], arrive[inside]
            (start, left), (end, met) = self._tracks[0](depart), self._tracks[1](arrive)
            arcs = Lambert(Triangle(start, end, start[0] * end[1] < start[1] * end[0]), self.mu)
            x = arcs.direct_root(arrive - depart)
            found[inside] = cost(norm(arcs.velocity(x, False) - left), norm(arcs.velocity(x, True) - met))
        return np.where(np.isnan(found), np.inf, found)

    def best(self, cost: Cost, progress: Callable[[float], None]) -> tuple[Array, Array]:
        """The departure and the arrival of each window, the cheapest first."""
        points, costs = self._minima(cost, progress)
        if not len(costs):
            return np.zeros(0), np.zeros(0)
        chosen = np.concatenate([window[:MOST_MINIMA] for window in self._grouped(points, costs)])
        points, costs = self._refined(cost, points[:, chosen])
        points = points[:, [window[0] for window in self._grouped(points, costs)]]
        return self._dates(*points)

    def _minima(self, cost: Cost, progress: Callable[[float], None]) -> tuple[Array, Array]:
        """The points of the grid that have no cheaper neighbour."""
        first, second = map(np.linspace, *self._limits.T, self.counts)
        progress(0)
        grid = np.full((len(first) + 2, len(second) + 2), np.inf)
        inner, rows = grid[1:-1, 1:-1], max(BLOCK // len(second), 1)
        for start in range(0, len(first), rows):
            x, y = np.meshgrid(first[start : start + rows], second, indexing="ij")
            inner[start : start + rows] = self.costs(cost, *self._dates(x.ravel(), y.ravel())).reshape(
                x.shape
            )
            progress(start / len(first))
        lowest = np.isfinite(inner)
        for down, across in np.ndindex(3, 3):
            lowest &= inner <= grid[down : down + len(first), across : across + len(second)]
        row, column = np.nonzero(lowest)
        return np.array([first[row], second[column]]), inner[lowest]

    def _grouped(self, points: Array, costs: Array) -> list[Array]:
        """Which points belong to each window. Both the windows and their points come cheapest first."""
        depart, left = self._dates(*points)[0], np.argsort(costs)
        windows = []
        while left.size:
            near = np.abs(depart[left] - depart[left[0]]) < APART * self.synodic_period
            windows.append(left[near])
            left = left[~near]
        return windows

    def _refined(self, cost: Cost, points: Array) -> tuple[Array, Array]:
        """A pattern search on whole minutes, so that the dates as printed give the same answer.

        The cost has ridges and edges, which a method that takes derivatives would trip on.
        """
        low, high = (self._limits[:, end, None, None] for end in (0, 1))
        spacing = np.ptp(self._limits, axis=1) / self.counts
        reach, every = np.full(points.shape[1], 0.5), np.arange(points.shape[1])
        for _ in range(MOST_MOVES):
            steps = np.maximum(spacing[:, None] * reach, MINUTE)
            tried = np.round((points[..., None] + steps[..., None] * _AROUND[:, None]) / MINUTE) * MINUTE
            tried = np.clip(tried, low, high)
            costs = self.costs(cost, *self._dates(*tried.reshape(2, -1))).reshape(tried.shape[1:])
            best = costs.argmin(axis=1)
            points = tried[:, every, best]
            if not best.any() and (steps == MINUTE).all():
                break
            reach = np.where(np.abs(_AROUND[:, best]).max(axis=0) == 2, 1.5, 0.5) * reach
        return points, costs[every, best]
