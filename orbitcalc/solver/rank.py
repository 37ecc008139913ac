"""What some givens fix, whatever their values.

Near any point, a variable is fixed if its gradient over the free variables is a combination of the givens'
gradients. These are taken at scattered points, and reduced by the Gram-Schmidt process in the givens' order.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.physics import Array
from orbitcalc.physics.least_squares import quasi_random_points
from orbitcalc.solver.forward import Forward, forward_for
from orbitcalc.solver.free_variables import FreeVariable, placed, width
from orbitcalc.solver.state import SolveState

POINTS = 48
FEW_POINTS = 4  # enough to find a rank, if the givens all exist there. Each point may cost a plan
# Central differences over this step are good to about 1e-9, far inside what counts as nothing.
STEP, NOTHING = 1e-5, 1e-6
# A few points lie near a fold, and some laws hold in one part of the space only.
QUORUM = 0.8
NEIGHBOURHOOD = 0.2  # of the usual scatter: wide enough to leave a point at which rounding rules


class Dependence(NamedTuple):
    """What the givens say. One that the laws never reach is neither independent nor redundant."""

    independent: dict[str, int]  # the givens that say something new, and how many numbers' worth
    redundant: list[str]
    fixed: list[str]  # all that they fix, and that is not a constant
    reads: dict[str, set[str]]  # the free variables that each given varies with


class _Sample:
    """The gradients of some variables at some points, and how many dimensions each given adds at each."""

    def __init__(self, gradients: dict[str, Array], givens: Sequence[str], count: int) -> None:
        self.gradients = gradients
        self.exists = {name: np.isfinite(each).all(axis=(0, 1)) for name, each in gradients.items()}
        self.reached = [name for name in givens if self.exists[name].any()]
        self.basis: list[Array] = []
        self.adds = {name: np.zeros(count, int) for name in self.reached}
        for name in self.reached:
            for row in np.nan_to_num(gradients[name]):
                self.basis.append(_unit(_beyond(self.basis, row), NOTHING))
                self.adds[name] += self.basis[-1].any(axis=0)
        usable = np.all([np.ones(count, bool), *(self.exists[name] for name in self.reached)], axis=0)
        self.ranks = np.where(usable, sum(self.adds.values(), np.zeros(count, int)), -1)
        # The highest rank is the true one, unless rounding made it at a lone point.
        ordered = np.sort(self.ranks[usable])
        self.rank = int(ordered[-1 - len(ordered) // 10]) if len(ordered) else -1

    def fixes(self, name: str) -> bool:
        points, gradient = (self.ranks == self.rank) & self.exists[name], self.gradients[name]
        within = np.abs(_beyond(self.basis, gradient)).max(axis=(0, 1)) < 10 * NOTHING
        return bool(points.any() and (within & gradient.any(axis=(0, 1)))[points].mean() >= QUORUM)


@lru_cache(maxsize=256)
def dependence(
    forward: Forward,
    free_variables: tuple[FreeVariable, ...],
    givens: tuple[str, ...],
    results: frozenset[str],
    count: int = POINTS,
) -> Dependence:
    """Find which of the givens are independent, and which of the results they fix."""
    owners = np.array([each.name for each in free_variables for _ in range(width(each.name))])
    names = {*givens, *results, *(each.name for each in free_variables)}

    def sample_at(points: Array, pieces: Array) -> _Sample:
        return _Sample(_gradients(forward, free_variables, names, points, pieces), givens, count)

    points, pieces = quasi_random_points(len(owners), count) / 2, 2 + np.arange(count)
    sample = sample_at(points, pieces)
    if sample.ranks.max() > sample.rank:  # it may be no rounding, but a small region, so look around it
        best = np.full(count, sample.ranks.argmax())
        closer = sample_at(points[:, best] + NEIGHBOURHOOD * points, pieces[best])
        sample = closer if closer.rank > sample.rank else sample
    if sample.rank < 0:
        return Dependence({}, [], [], {})

    typical = sample.ranks == sample.rank
    independent = {
        name: added for name in sample.reached if (added := round(sample.adds[name][typical].mean()))
    }
    slopes = {name: np.abs(sample.gradients[name][..., typical]) for name in sample.reached}
    return Dependence(
        independent,
        redundant=[name for name in sample.reached if name not in independent],
        fixed=list(filter(sample.fixes, sample.gradients)),
        reads={name: set(owners[(slope > NOTHING).any(axis=(0, 2))]) for name, slope in slopes.items()},
    )


def left_free(
    state: SolveState, free_variables: Sequence[FreeVariable], names: Sequence[str]
) -> dict[str, int]:
    """Return those of the variables that the ones before them leave free, each with how many numbers it adds.

    Only the names matter, so a command can ask this before it takes any value.
    """
    variables = tuple(each for each in free_variables if each.name not in state.facts)
    forward = forward_for(state.command, state.plan.laws, tuple(state.facts.items()), variables)
    found = dependence(forward, variables, tuple(names), frozenset(), FEW_POINTS)
    if len(found.independent) + len(found.redundant) < len(names):
        found = dependence(forward, variables, tuple(names), frozenset())
    return found.independent


def _gradients(
    forward: Forward,
    free_variables: Sequence[FreeVariable],
    names: Collection[str],
    points: Array,
    pieces: Array,
) -> dict[str, Array]:
    """Return gradients of unit length or zero, with shape (components, coordinates, points)."""
    dimensions, count = points.shape
    forward.explore(placed(free_variables, points, pieces, {}), count)
    steps = STEP * np.hstack([np.eye(dimensions), -np.eye(dimensions)])
    nearby = (points[:, None] + steps[:, :, None]).reshape(dimensions, -1)
    guesses = placed(free_variables, nearby, np.tile(pieces, 2 * dimensions), {})
    gradients = {}
    for name, value in forward.values(
        guesses, nearby.shape[1], [n for n in QUANTITIES if n in names]
    ).items():
        above, below = value.reshape(-1, 2, dimensions, count).swapaxes(0, 1)
        size = np.abs(above).max(axis=(0, 1))
        gradients[name] = _unit((above - below) / STEP, NOTHING / 10 * size)
    return gradients


def _unit(rows: Array, least: Array | float) -> Array:
    length = np.sqrt((rows**2).sum(axis=-2, keepdims=True))
    return np.where(length <= least, 0.0, rows / length)


def _beyond(basis: list[Array], rows: Array) -> Array:
    """Return what is left of the rows outside the span of an orthonormal basis."""
    for axis in basis:
        rows = rows - axis * (rows * axis).sum(axis=-2, keepdims=True)
    return rows
