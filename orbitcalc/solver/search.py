"""The numerical search: guess the missing free variables, run the laws forwards, and refine every root.

The guesses are a fixed, scattered set at the problem's own scale. Each is refined by the Levenberg-Marquardt
method, all at once as arrays. Those that meet the targets are clustered into distinct roots.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, cycle_of, has
from orbitcalc.core.question import take
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import dimension_of
from orbitcalc.physics import Array
from orbitcalc.physics.least_squares import descend, quasi_random_points
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.physics.vectors import norm
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.forward import Forward
from orbitcalc.solver.free_variables import FreeVariable, placed, width
from orbitcalc.solver.rules import names_in

STARTS = (1, 40, 120, 280, 400)  # by the number of unknowns
MOST_GUESSES = 40_000  # at once, which bounds the memory
MOST_REMEMBERED = 40_000  # rows
MATCHED = 1e-10  # a root meets every given this closely
EXACT = 1e-14
# A double root is found only to the square root of its miss.
SAME_ROOT = 1e-5
FLAT = 1e-6  # a slope this small a part of the steepest
MOST_ROOTS, MOST_CLUSTERS, MOST_DOUBLE_ROOTS = 16, 200, 2
PIECES = 16  # of a free variable's range, at most

NEARBY_STARTS, NEARBY = 4, 0.1  # guesses around a known root, and their scatter against the usual


class Root(NamedTuple):
    values: dict[str, Array]
    place: Array  # where the search found it: the piece of the range, and then the coordinates


@dataclass(eq=False)
class Search:
    """A search for some free variables, which can be run for many values of its targets."""

    forward: Forward
    unknowns: Sequence[FreeVariable]
    idle: Sequence[FreeVariable]  # no target depends on these
    targets: Sequence[str]
    rank: int  # how many independent numbers they hold
    outputs: Sequence[str]  # what a root holds
    preferred: Sequence[str]  # expressions, by which the roots are put in rising order
    _found: dict[bytes, list[Root]] = field(default_factory=dict)

    @property
    def dimensions(self) -> int:
        return width(*(each.name for each in self.unknowns))

    def roots(self, known: Mapping[str, Array], size: int) -> list[list[Root]]:
        """Return the roots of each row, given the targets and the free variables that are held.

        They are remembered, since rows that are separated later start again.
        """
        table = np.vstack([np.zeros(size), *(np.broadcast_to(v, (width(n), size)) for n, v in known.items())])
        keys = [column.tobytes() for column in table.T]
        if len(self._found) > MOST_REMEMBERED:
            self._found.clear()
        count = STARTS[min(self.dimensions, len(STARTS) - 1)]
        pending = np.array(
            list({key: row for row, key in enumerate(keys) if key not in self._found}.values())
        )
        for starts in (count, 3 * count):  # harder, for the rows that have no root yet
            places = np.vstack([np.arange(starts) % PIECES, quasi_random_points(self.dimensions, starts)])
            for rows in _chunks(pending, starts):
                trial = _Trial(self, known, rows, np.tile(places, len(rows)))
                self._found |= {keys[row]: trial.distinct_roots(index) for index, row in enumerate(rows)}
            pending = np.array([row for row in pending if not self._found[keys[row]]])
        return [self._found[key] for key in keys]

    def roots_near(self, known: Mapping[str, Array], size: int, places: Array) -> list[list[Root]]:
        """Return for each row the one root nearest to a place, at which a similar problem had its root."""
        offsets = np.vstack(
            [np.zeros(NEARBY_STARTS), NEARBY * quasi_random_points(self.dimensions, NEARBY_STARTS)]
        )
        offsets[:, 0] = 0
        found: list[list[Root]] = []
        for rows in _chunks(np.arange(size), NEARBY_STARTS):
            centres = np.broadcast_to(take(places, rows), (len(places), len(rows)))
            starts = (centres[:, :, None] + offsets[:, None]).reshape(len(places), -1)
            trial = _Trial(self, known, rows, starts)
            found += [trial.nearest_root(index, centres[:, index]) for index in range(len(rows))]
        return found


def _chunks(rows: Array, starts: int) -> list[Array]:
    length = MOST_GUESSES // starts
    return [rows[first : first + length] for first in range(0, len(rows), length)]


class _Trial:
    """One descent from many starts, the same number for each of some rows."""

    def __init__(self, search: Search, known: Mapping[str, Array], rows: Array, starts: Array) -> None:
        self._search, self._pieces = search, starts[0].astype(int)
        self._starts_per_row = starts.shape[1] // len(rows)
        self._known = {name: take(value, rows) for name, value in known.items()}
        self._variables = (*search.unknowns, *search.idle)
        self._scales = _scales(
            self._known, [*search.outputs, *search.targets, *(v.name for v in self._variables)]
        )

        everyone = np.arange(starts.shape[1])
        search.forward.explore(self._guesses(starts[1:], everyone), len(everyone), search.targets)
        points, misses, slopes = descend(self._residuals, starts[1:])
        hits = np.flatnonzero(misses < MATCHED)
        # The best of each cluster comes first, and of equals that in the first piece: a circle, say.
        hits = hits[np.lexsort((self._pieces[hits], np.maximum(misses[hits], EXACT)))]

        # From here on, a hit goes by its index among the hits.
        at_roots = self._guesses(points[:, hits], hits)
        search.forward.explore(at_roots, len(hits))
        ranked = {name for text in search.preferred for name in names_in(text)}
        self._values = search.forward.values(at_roots, len(hits), {*search.outputs, *ranked})
        self._places = np.vstack([self._pieces[hits], points[:, hits]])
        self._row_of_hit = hits // self._starts_per_row
        self._is_flat = _flat(slopes[hits], search.rank)

    def _guesses(self, coordinates: Array, starts: Array) -> dict[str, Array]:
        """Return every free variable at these coordinates, which came from the starts so numbered."""
        search, rows = self._search, starts // self._starts_per_row
        sizes = {each.name: take(self._scales[each.name], rows) for each in self._variables}
        held = {name: take(value, rows) for name, value in self._known.items() if name not in search.targets}
        # The idle variables rest at unequal coordinates, which keeps them clear of any special case.
        resting = 0.3 * np.sqrt(np.arange(1.0, width(*(each.name for each in search.idle)) + 1))[:, None]
        idle = placed(search.idle, resting, np.array([2]), sizes)
        return held | idle | placed(search.unknowns, coordinates, self._pieces[starts], sizes)

    def _residuals(self, coordinates: Array, starts: Array) -> Array:
        forward, targets, rows = self._search.forward, self._search.targets, starts // self._starts_per_row
        periods = {
            name: cycle_of(name, forward.command.variables).period
            for name in targets
            if has(name, Trait.PHASE)
        }
        found = forward.values(self._guesses(coordinates, starts), len(starts), [*targets, *periods.values()])
        misses = [np.zeros(len(starts))]
        for name in targets:
            period = found[periods[name]] if name in periods else None
            misses.append(
                _miss(
                    name, found[name], take(self._known[name], rows), take(self._scales[name], rows), period
                )
            )
        return np.vstack(misses)

    def nearest_root(self, row: int, place: Array) -> list[Root]:
        hits = np.flatnonzero(self._row_of_hit == row)
        if not len(hits):
            return []
        distances = np.linalg.norm(self._places[:, hits] - place[:, None], axis=0)
        # Several starts reach the same root, and the first of them is the most exact.
        return [self._root(hits[distances <= distances.min() + SAME_ROOT][0], self._search.outputs)]

    def distinct_roots(self, row: int) -> list[Root]:
        """Cluster a row's hits into roots. A continuum counts as one, with the values that it shares."""
        search, hits = self._search, np.flatnonzero(self._row_of_hit == row)
        distinguishing = [
            each.name for each in search.unknowns if each.name in search.outputs
        ] or search.outputs
        leaders: list[int] = []
        left = hits
        while len(left) and len(leaders) < MOST_CLUSTERS:
            leaders.append(left[0])
            left = left[~np.all([self._agree(name, left[0], left) for name in distinguishing], axis=0)]
        continuum = []
        if np.count_nonzero(self._is_flat[leaders]) > MOST_DOUBLE_ROOTS:  # these values fix less than others
            loose = hits[self._is_flat[hits]]
            leaders = [hit for hit in leaders if not self._is_flat[hit]]
            shared = [name for name in search.outputs if self._agree(name, loose[0], loose).all()]
            if not leaders or not set(shared).isdisjoint(distinguishing):
                continuum = [self._root(loose[0], shared)]
        best = sorted(leaders, key=self._preference)[:MOST_ROOTS]
        return continuum + [self._root(hit, search.outputs) for hit in best]

    def _agree(self, name: str, hit: int, others: Array) -> Array:
        """Return which of the other hits have the same value of a variable as this one."""
        values, kind = np.atleast_2d(self._values[name]), QUANTITIES[name].kind
        value, rest = values[:, [hit]], values[:, others]
        gap = shortest_turn(rest - value) if kind is kinds.ANGLE else rest - value
        floor = take(self._scales[name], self._row_of_hit[[hit]]) * (1 if kind.si in ("", "rad") else 1e-9)
        differs = (np.abs(gap) > SAME_ROOT * (np.abs(value).max() + floor)) | (
            np.isnan(rest) != np.isnan(value)
        )
        return np.asarray(~differs.any(axis=0))

    def _preference(self, hit: int) -> list[float]:
        """Return a root's sort key, rounded so that the noise of the search cannot break a tie."""
        at_root = {name: value[..., [hit]] for name, value in self._values.items()}
        keys = (float(np.nan_to_num(evaluate(text, at_root))[0]) for text in self._search.preferred)
        return [float(f"{key:.6g}") for key in keys]

    def _root(self, hit: int, names: Sequence[str]) -> Root:
        values = {name: self._values[name][..., hit] for name in names}
        return Root(
            {name: value for name, value in values.items() if np.isfinite(value).all()}, self._places[:, hit]
        )


def _flat(slopes: Array, rank: int) -> Array:
    """Return the points at which the residuals change in fewer directions than they usually do."""
    if not slopes.size:
        return np.zeros(len(slopes), bool)
    sizes = np.linalg.svd(slopes, compute_uv=False)
    return np.asarray((sizes > FLAT * np.maximum(sizes[:, :1], 1)).sum(axis=1) < rank)


def _miss(name: str, value: Array, goal: Array, scale: Array, period: Array | None) -> Array:
    """Return a residual that is relative, and logarithmic far from the goal, where most laws are powers.

    A phase comes with the `period` after which it repeats, which is NaN where it does not.
    """
    quantity = QUANTITIES[name]
    if quantity.vector:
        return np.asarray(np.arcsinh((value - goal) / np.where(norm(goal) > 0, norm(goal), scale)))
    repeats = np.True_ if period is None else np.isfinite(period)
    if quantity.kind is kinds.ANGLE:
        return np.where(repeats, shortest_turn(value - goal), np.arcsinh(value) - np.arcsinh(goal))
    if period is not None:
        value = np.where(repeats & (goal < 0), value - period, value)
    if quantity.allowed.low >= 0:
        return np.where(goal > 0, np.log(value / goal), value / scale)
    unit = np.where(goal == 0, scale, np.abs(goal) / 10)
    return np.asarray(np.arcsinh(value / unit) - np.arcsinh(goal / unit))


def _dimension(name: str) -> Array:
    """Return the powers of length, time and mass in a variable's unit."""
    powers = dict(dimension_of(QUANTITIES[name].kind).powers)
    return np.array([powers.get(base, 0.0) for base in ("m", "s", "kg")])


def _scales(known: Mapping[str, Array], names: Sequence[str]) -> dict[str, Array]:
    """Return a likely size for each variable, from the length, time and mass that best fit what is known."""
    sized = {
        name: value
        for name, value in known.items()
        if _dimension(name).any() and "A" not in dict(dimension_of(QUANTITIES[name].kind).powers)
    }
    sizes = np.broadcast_arrays(
        np.ones(1), *(np.abs(np.atleast_2d(value)).max(axis=0) for value in sized.values())
    )
    powers = np.array([np.zeros(3), *map(_dimension, sized)])
    # Masses differ by many powers of ten within one problem, so they have little say in the rest.
    weights = (np.array(sizes).T > 0) * np.where(powers[:, 2] == 0, 1, 1e-3)
    logarithms = np.log(np.where(weights > 0, np.array(sizes).T, 1))
    units = np.einsum("rdk,rk->dr", np.linalg.pinv(weights[:, :, None] * powers), weights * logarithms)
    return {name: np.exp(_dimension(name) @ units) for name in names}
