"""What some givens fix, whatever their values.

Near any point, a quantity is fixed if its gradient over the freedoms is a combination of the givens'.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.physics import Array
from orbitcalc.physics.descent import scattered
from orbitcalc.solver.forward import Forward
from orbitcalc.solver.free_variables import FreeVariable, placed, width

POINTS = 48
# Central differences over this step are good to about 1e-9, far inside what counts as nothing.
STEP, NOTHING = 1e-5, 1e-6
# A few points lie near a fold, and some laws hold in one part of the space only.
QUORUM = 0.8


class Dependence(NamedTuple):
    independent: dict[str, int]  # the givens that say something new, and how many numbers' worth
    redundant: list[str]
    fixed: list[str]  # all that they fix, and that is not a constant
    reads: dict[str, set[str]]  # the freedoms that each given varies with


def dependence(
    forward: Forward, free_variables: Sequence[FreeVariable], givens: Sequence[str], results: Collection[str]
) -> Dependence:
    """A given that the laws never reach is in neither list."""
    gradients = _gradients(
        forward, free_variables, {*givens, *results, *(each.name for each in free_variables)}
    )
    exists = {name: np.isfinite(each).all(axis=(0, 1)) for name, each in gradients.items()}
    givens = [name for name in givens if exists[name].any()]
    usable = np.all([np.ones(POINTS, bool), *(exists[name] for name in givens)], axis=0)
    basis: list[Array] = []
    adds = {}
    for name in givens:
        adds[name] = np.zeros(POINTS, int)
        for row in np.nan_to_num(gradients[name]):
            basis.append(_unit(_beyond(basis, row), NOTHING))
            adds[name] += basis[-1].any(axis=0)
    rank = sum(adds.values(), np.zeros(POINTS, int))
    ranks = np.sort(rank[usable])
    if not len(ranks):
        return Dependence({}, [], [], {})
    # The highest rank is the true one, unless rounding at a lone point made it.
    usable &= rank == ranks[-1 - len(ranks) // 10]
    independent = {name: added for name in givens if (added := round(adds[name][usable].mean()))}
    fixed = []
    for name, gradient in gradients.items():
        if (points := usable & exists[name]).any():
            within = np.abs(_beyond(basis, gradient)).max(axis=(0, 1)) < 10 * NOTHING
            if (within & gradient.any(axis=(0, 1)))[points].mean() >= QUORUM:
                fixed.append(name)
    owners = np.array([each.name for each in free_variables for _ in range(width(each.name))])
    reads = {
        name: set(owners[(np.abs(gradients[name][..., usable]) > NOTHING).any(axis=(0, 2))])
        for name in givens
    }
    return Dependence(independent, [name for name in givens if name not in independent], fixed, reads)


def _gradients(
    forward: Forward, free_variables: Sequence[FreeVariable], names: Collection[str]
) -> dict[str, Array]:
    """Of unit length or zero, with shape (components, coordinates, points)."""
    count = width(*(each.name for each in free_variables))
    points, pieces = scattered(count, POINTS) / 2, 2 + np.arange(POINTS)
    forward.explore(placed(free_variables, points, pieces, {}), POINTS)
    steps = STEP * np.hstack([np.eye(count), -np.eye(count)])
    nearby = (points[:, None] + steps[:, :, None]).reshape(count, -1)
    guesses = placed(free_variables, nearby, np.tile(pieces, 2 * count), {})
    gradients = {}
    for name, value in forward.values(
        guesses, nearby.shape[1], [n for n in QUANTITIES if n in names]
    ).items():
        above, below = value.reshape(-1, 2, count, POINTS).swapaxes(0, 1)
        size = np.abs(above).max(axis=(0, 1))
        gradients[name] = _unit((above - below) / STEP, NOTHING / 10 * size)
    return gradients


def _unit(rows: Array, least: Array | float) -> Array:
    length = np.sqrt((rows**2).sum(axis=-2, keepdims=True))
    return np.where(length <= least, 0.0, rows / length)


def _beyond(basis: list[Array], rows: Array) -> Array:
    """What is left of them outside the span of an orthonormal basis."""
    for axis in basis:
        rows = rows - axis * (rows * axis).sum(axis=-2, keepdims=True)
    return rows
