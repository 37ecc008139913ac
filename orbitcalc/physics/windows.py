"""Launch windows: the cheapest dates of departure and arrival within given limits.

Lambert's problem is solved on a grid of dates, as for a porkchop plot. The grid's local minima are grouped
into windows, about a synodic period apart, and the best few of each are refined by a pattern search.
"""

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
WINDOW_SEPARATION = 0.6  # of the synodic period: minima closer than this belong to one window
MOST_MINIMA = 5  # that are refined in each window
MINUTE, MOST_MOVES = 60.0, 120
# The points that the pattern search tries, the centre first.
_PATTERN = np.array([(x, y) for x in (0, -1, 1, -2, 2) for y in (0, -1, 1, -2, 2)]).T
_DEPART, _ARRIVE, _FLIGHT = range(3)  # the places in `Spans`
_SLACK = 1e-3  # seconds by which rounding may put a date outside its span


class Spans(NamedTuple):
    """The limits of the departure, the arrival and the flight time. One that is fixed has equal ends."""

    depart: Span
    arrive: Span
    flight: Span

    def tightened(self) -> "Spans":
        """Return each span cut down to what the other two allow."""
        (leave, last_leave), (land, last_land), (least, most) = self
        return Spans(
            (max(leave, land - most), min(last_leave, last_land - least)),
            (max(land, leave + least), min(last_land, last_leave + most)),
            (max(least, land - last_leave), min(most, last_land - leave)),
        )

    def contain(self, depart: Array, arrive: Array) -> Array:
        values = (depart, arrive, arrive - depart)
        within = [
            (low - _SLACK <= x) & (x <= high + _SLACK) for x, (low, high) in zip(values, self, strict=True)
        ]
        return np.asarray(within[0] & within[1] & within[2])


class Planet(NamedTuple):
    name: str
    period: float


def _grid_size(width: float, period: float) -> int:
    if not width:
        return 1
    return max(int(width / period * STEPS_PER_ORBIT), FEWEST_STEPS) + 1


class Windows:
    """A search between two planets.

    The grid's axes are the two narrowest of the three spans, so that it can follow a fixed one. The third
    depends on them.
    """

    def __init__(self, origin: Planet, destination: Planet, mu: float, spans: Spans) -> None:
        self.planets = (origin, destination)
        self.mu = np.array([mu])
        self.spans = spans
        self.synodic_period = 1 / abs(1 / origin.period - 1 / destination.period)
        widths = [round(high - low) for low, high in spans]
        self._dependent = max((_ARRIVE, _FLIGHT, _DEPART), key=lambda index: widths[index])
        free = [index for index in range(3) if index != self._dependent]
        self._limits = np.array([spans[index] for index in free])
        shortest = min(origin.period, destination.period)
        periods = (shortest, destination.period if self._dependent == _ARRIVE else shortest)
        self.counts = [_grid_size(widths[index], period) for index, period in zip(free, periods, strict=True)]

    @cached_property
    def _tracks(self) -> list[Track]:
        return [
            Track(planet.name, *span, planet.period / TRACK_STEPS_PER_ORBIT)
            for planet, span in zip(self.planets, self.spans[:2], strict=True)
        ]

    def _dates(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Return the departure and the arrival at a point of the grid."""
        if self._dependent == _DEPART:
            return first - second, first
        if self._dependent == _ARRIVE:
            return first, first + second
        return first, second

    @np.errstate(all="ignore")
    def costs(self, cost: Cost, depart: Array, arrive: Array) -> Array:
        """Return the cost of each flight. It is infinite outside the spans, and where there is no answer."""
        found = np.full(len(depart), np.inf)
        inside = np.flatnonzero(self.spans.contain(depart, arrive))
        if inside.size:
            depart, arrive = depart[inside], arrive[inside]
            start, origin_velocity = self._tracks[0](depart)
            end, destination_velocity = self._tracks[1](arrive)
            long_way = start[0] * end[1] < start[1] * end[0]  # so that the flight is prograde
            arcs = Lambert(Triangle(start, end, long_way), self.mu)
            x = arcs.direct_root(arrive - depart)
            found[inside] = cost(
                norm(arcs.velocity(x, at_end=False) - origin_velocity),
                norm(arcs.velocity(x, at_end=True) - destination_velocity),
            )
        return np.where(np.isnan(found), np.inf, found)

    def best(self, cost: Cost, progress: Callable[[float], None]) -> tuple[Array, Array]:
        """Return the departure and the arrival of each window, the cheapest first."""
        points, costs = self._grid_minima(cost, progress)
        if not len(costs):
            return np.zeros(0), np.zeros(0)
        chosen = np.concatenate([window[:MOST_MINIMA] for window in self._by_window(points, costs)])
        points, costs = self._refined(cost, points[:, chosen])
        points = points[:, [window[0] for window in self._by_window(points, costs)]]
        return self._dates(*points)

    def _grid_minima(self, cost: Cost, progress: Callable[[float], None]) -> tuple[Array, Array]:
        """Return the points of the grid that have no cheaper neighbour, and their costs."""
        first, second = map(np.linspace, *self._limits.T, self.counts)
        progress(0)
        grid = np.full((len(first) + 2, len(second) + 2), np.inf)  # with a border that is never cheaper
        inner, rows = grid[1:-1, 1:-1], max(BLOCK // len(second), 1)
        for start in range(0, len(first), rows):
            x, y = np.meshgrid(first[start : start + rows], second, indexing="ij")
            costs = self.costs(cost, *self._dates(x.ravel(), y.ravel()))
            inner[start : start + rows] = costs.reshape(x.shape)
            progress(start / len(first))
        lowest = np.isfinite(inner)
        for down, across in np.ndindex(3, 3):
            lowest &= inner <= grid[down : down + len(first), across : across + len(second)]
        row, column = np.nonzero(lowest)
        return np.array([first[row], second[column]]), inner[lowest]

    def _by_window(self, points: Array, costs: Array) -> list[Array]:
        """Return the indices of each window's points. The windows and their points come cheapest first."""
        depart, remaining = self._dates(*points)[0], np.argsort(costs)
        windows = []
        while remaining.size:
            near = np.abs(depart[remaining] - depart[remaining[0]]) < WINDOW_SEPARATION * self.synodic_period
            windows.append(remaining[near])
            remaining = remaining[~near]
        return windows

    def _refined(self, cost: Cost, points: Array) -> tuple[Array, Array]:
        """Refine points by a pattern search, on whole minutes so that the printed dates give the same answer.

        The cost has ridges and edges, which would mislead a method that takes derivatives.
        """
        low, high = (self._limits[:, end, None, None] for end in (0, 1))
        spacing = np.ptp(self._limits, axis=1) / self.counts
        reach, every = np.full(points.shape[1], 0.5), np.arange(points.shape[1])
        for _ in range(MOST_MOVES):
            steps = np.maximum(spacing[:, None] * reach, MINUTE)
            tried = np.round((points[..., None] + steps[..., None] * _PATTERN[:, None]) / MINUTE) * MINUTE
            tried = np.clip(tried, low, high)
            costs = self.costs(cost, *self._dates(*tried.reshape(2, -1))).reshape(tried.shape[1:])
            best = costs.argmin(axis=1)
            points = tried[:, every, best]
            if not best.any() and (steps == MINUTE).all():
                break
            at_edge = np.abs(_PATTERN[:, best]).max(axis=0) == 2
            reach = np.where(at_edge, 1.5, 0.5) * reach
        return points, costs[every, best]
