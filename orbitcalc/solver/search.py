"""The numerical search: guess the missing free variables, run the laws forwards, and refine every root.

The guesses are a fixed, scattered set at the problem's own scale. Each is refined by the Levenberg-Marquardt
method, all at once as arrays. Those that meet the targets are clustered into distinct roots.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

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
MATCHED = 1e-10  # a root meets every given this closely
EXACT = 1e-14
# A double root is found only to the square root of its miss.
SAME_ROOT = 1e-5
FLAT = 1e-6  # a slope this small a part of the steepest
MOST_ROOTS, MOST_CLUSTERS, MOST_DOUBLE_ROOTS = 16, 200, 2
PIECES = 16  # of a free variable's range, at most

Root = dict[str, Array]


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

    def roots(self, fixed: Mapping[str, Array], goals: Mapping[str, Array], size: int) -> list[list[Root]]:
        """Return the roots of each row.

        They are remembered, since rows that are separated later start again.
        """
        known = {**fixed, **goals}
        table = np.vstack([np.zeros(size), *(np.broadcast_to(v, (width(n), size)) for n, v in known.items())])
        keys = [column.tobytes() for column in table.T]
        if len(self._found) > 10 * MOST_GUESSES:
            self._found.clear()
        count = STARTS[min(width(*(each.name for each in self.unknowns)), len(STARTS) - 1)]
        pending = np.array(
            list({key: row for row, key in enumerate(keys) if key not in self._found}.values())
        )
        for starts in (count, 3 * count):  # harder, for the rows that have no root yet
            for first in range(0, len(pending), MOST_GUESSES // starts):
                rows = pending[first : first + MOST_GUESSES // starts]
                some, wanted = (
                    {name: take(value, rows) for name, value in each.items()} for each in (fixed, goals)
                )
                found = self._search(some, wanted, len(rows), starts)
                self._found |= {keys[row]: roots for row, roots in zip(rows, found, strict=True)}
            pending = np.array([row for row in pending if not self._found[keys[row]]])
        return [self._found[key] for key in keys]

    def _search(
        self, fixed: Mapping[str, Array], goals: Mapping[str, Array], size: int, starts: int
    ) -> list[list[Root]]:
        scales = _scales(
            {**fixed, **goals},
            [*self.outputs, *self.targets, *(f.name for f in (*self.unknowns, *self.idle))],
        )
        resting = np.full((width(*(each.name for each in self.idle)), 1), 0.3)
        resting *= np.arange(1, len(resting) + 1)[:, None] ** 0.5

        def guesses(x: Array, owners: Array) -> dict[str, Array]:
            rows, piece = owners // starts, owners % starts % PIECES
            sizes = {each.name: take(scales[each.name], rows) for each in (*self.unknowns, *self.idle)}
            held = {name: take(value, rows) for name, value in fixed.items()}
            return (
                held
                | placed(self.idle, resting, np.array([2]), sizes)
                | placed(self.unknowns, x, piece, sizes)
            )

        variables = self.forward.command.variables
        periods = {name: cycle_of(name, variables).period for name in self.targets if has(name, Trait.PHASE)}

        def residuals(x: Array, owners: Array) -> Array:
            rows = owners // starts
            found = self.forward.values(guesses(x, owners), len(owners), [*self.targets, *periods.values()])
            misses = [
                _miss(n, found[n], take(goals[n], rows), take(scales[n], rows), found.get(periods.get(n, "")))
                for n in self.targets
            ]
            return np.vstack([np.zeros(len(owners)), *misses])

        first = np.tile(quasi_random_points(width(*(each.name for each in self.unknowns)), starts), size)
        everyone = np.arange(size * starts)
        self.forward.explore(guesses(first, everyone), len(everyone), self.targets)
        points, misses, slopes = descend(residuals, first)
        hits = np.flatnonzero(misses < MATCHED)
        # The best of each cluster comes first, and of equals that in the first piece: a circle, say.
        hits = hits[np.lexsort((hits % starts % PIECES, np.maximum(misses[hits], EXACT)))]
        at_roots = guesses(points[:, hits], hits)
        self.forward.explore(at_roots, len(hits))
        ranked = {name for text in self.preferred for name in names_in(text)}
        values = self.forward.values(at_roots, len(hits), {*self.outputs, *ranked})
        flat = _flat(slopes[hits], self.rank)
        return [
            self._distinct(values, np.flatnonzero(hits // starts == row), flat, row, scales)
            for row in range(size)
        ]

    def _distinct(
        self, values: Mapping[str, Array], hits: Array, flat: Array, row: int, scales: Mapping[str, Array]
    ) -> list[Root]:
        """Cluster the guesses that hit the targets into roots.

        A continuum counts as one, with what it shares.
        """

        def agree(name: str, one: int, others: Array) -> Array:
            value, rest = np.atleast_2d(values[name])[:, [one]], np.atleast_2d(values[name])[:, others]
            gap = shortest_turn(rest - value) if QUANTITIES[name].kind is kinds.ANGLE else rest - value
            floor = take(scales[name], np.array([row])) * (
                1 if QUANTITIES[name].kind.si in ("", "rad") else 1e-9
            )
            differs = (np.abs(gap) > SAME_ROOT * (np.abs(value).max() + floor)) | (
                np.isnan(rest) != np.isnan(value)
            )
            return np.asarray(~differs.any(axis=0))

        distinguishing = [each.name for each in self.unknowns if each.name in self.outputs] or self.outputs
        leaders: list[int] = []
        left = hits
        while len(left) and len(leaders) < MOST_CLUSTERS:
            leaders.append(left[0])
            left = left[~np.all([agree(name, left[0], left) for name in distinguishing], axis=0)]
        continuum = []
        loose = hits[flat[hits]]
        if np.count_nonzero(flat[leaders]) > MOST_DOUBLE_ROOTS:  # these values fix less than others would
            leaders = [hit for hit in leaders if not flat[hit]]
            shared = [name for name in self.outputs if agree(name, loose[0], loose).all()]
            if not leaders or not set(shared).isdisjoint(distinguishing):
                continuum = [_root(values, shared, loose[0])]

        def place(hit: int) -> list[float]:
            at_root = {name: value[..., [hit]] for name, value in values.items()}
            return [
                float(f"{float(np.nan_to_num(evaluate(text, at_root))[0]):.6g}") for text in self.preferred
            ]

        return continuum + [
            _root(values, self.outputs, hit) for hit in sorted(leaders, key=place)[:MOST_ROOTS]
        ]


def _root(values: Mapping[str, Array], names: Sequence[str], hit: int) -> Root:
    return {name: values[name][..., hit] for name in names if np.isfinite(values[name][..., hit]).all()}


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
