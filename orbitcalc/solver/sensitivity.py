"""How results respond to their uncertain givens, found by solving again with those givens moved.

`responses` moves them a little, for first-order changes by finite differences. `sample` moves them by whole
standard deviations, for the changes as they really are. Both go through the solver, so they hold for a
search or an integral as well as for a formula. A search starts from the root that it has already found.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, cycle_of, has
from orbitcalc.core.errors import ConflictError
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, shortest_turn
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Failure, RowGroup, Solution
from orbitcalc.solver.solve import gather, solve

STEP = 1e-4  # a step of this fraction of the uncertainty stays linear
LEAST_STEP = 1e-8  # and one of this fraction of the value clears its rounding
NOISE = 1e-13  # a smaller relative change is the rounding of a result that does not depend on the given
JUMP = 1.5  # if one side changes this many times more than the other, it has met a discontinuity


class Component(NamedTuple):
    """One uncertain number: a scalar given, or one component of a vector."""

    name: str
    axis: int | None = None

    def of(self, array: Array | None) -> Array:
        """Return this component of its given's value or sigma."""
        assert array is not None
        return array if self.axis is None else array[self.axis]


class Samples(NamedTuple):
    """Arrays whose last two axes are the row and the draw."""

    changes: dict[str, Array]  # of each result; NaN where it does not exist
    conflicts: Array  # the draws at which redundant givens no longer agree


def uncertain_components(question: Question) -> list[Component]:
    """Return the uncertain numbers in a question, in an order that does not depend on how it was typed."""
    components = []
    for name, given in sorted(question.givens.items()):
        if given.sigma is not None and given.value is not None:
            axes = [None] if given.sigma.ndim == 1 else range(3)
            components += [Component(name, axis) for axis in axes]
    return [each for each in components if each.of(question.givens[each.name].sigma).any()]


def in_quadrature(errors: Array) -> Array:
    """Return the standard deviation that independent errors make. They lie along the last axis."""
    return np.asarray(np.hypot.reduce(np.abs(errors), axis=-1))


def responses(
    solution: Solution, moves: Sequence[Mapping[Component, float]], names: Iterable[str]
) -> dict[str, Array]:
    """Return each numeric result's signed, first-order change for each move, along a last axis.

    A move shifts some components together, each by so many standard deviations. If each move is one standard
    deviation of one component, the dot product of two results' responses is their covariance.
    """
    numeric = [name for name in dict.fromkeys(names) if QUANTITIES[name].kind.numeric]
    by_move = [_response(solution, move, numeric) for move in moves]
    return {name: np.stack([each[name] for each in by_move], axis=-1) for name in numeric}


def _response(solution: Solution, move: Mapping[Component, float], names: Sequence[str]) -> dict[str, Array]:
    question = solution.question._replace(near=solution.root)
    shifts = {
        each: count * each.of(question.givens[each.name].sigma) for each, count in move.items() if count
    }
    least = np.array([np.inf])
    for each, shift in shifts.items():
        with np.errstate(all="ignore"):  # a row in which the component is exact does not move
            least = np.fmin(least, LEAST_STEP * np.abs(each.of(question.givens[each.name].value) / shift))
    step = np.where(np.isfinite(least), np.maximum(STEP, least), STEP)
    above, below = (
        _solve_shifted(solution.command, question, {each: signed * shift for each, shift in shifts.items()})
        for signed in (step, -step)
    )
    size = question.size
    return {
        name: _difference(solution, name, gather(above, name, size), gather(below, name, size)) / step
        for name in names
    }


def _difference(solution: Solution, name: str, above: Array, below: Array) -> Array:
    """Return a result's change over one step.

    It is a central difference, unless one side does not exist (below e = 0) or jumps (a time that wraps).
    """
    centre = solution.values[name]
    up, down = above - centre, centre - below
    if QUANTITIES[name].kind is kinds.ANGLE:
        up, down = shortest_turn(up), shortest_turn(down)
    smaller, larger = np.fmin(np.abs(up), np.abs(down)), np.fmax(np.abs(up), np.abs(down))
    size = np.where(larger < JUMP * smaller, (smaller + larger) / 2, smaller)
    change = np.copysign(size, np.where(np.abs(up) == smaller, up, down))
    return np.where(size > NOISE * np.abs(centre), change, 0.0)


def sample(solution: Solution, draws: Mapping[Component, Array], names: Collection[str]) -> Samples:
    """Solve every row again at each draw, which shifts each component by so many standard deviations."""
    size, count = solution.question.size, len(next(iter(draws.values())))
    repeated = solution.question._replace(near=solution.root).take(np.repeat(np.arange(size), count))
    shifts = {
        each: np.tile(draw, size) * each.of(repeated.givens[each.name].sigma) for each, draw in draws.items()
    }
    groups = _solve_shifted(solution.command, repeated, shifts)

    def by_draw(name: str) -> Array:
        column = gather(groups, name, repeated.size)
        return column.reshape(*column.shape[:-1], size, count)

    changes = {}
    for name in names:
        values = by_draw(name)
        change = values - solution.values[name][..., None]
        # What starts again at each turn has moved by the shorter way round.
        if QUANTITIES[name].kind is kinds.ANGLE:
            span = np.fmax.reduce(values, axis=-1) - np.fmin.reduce(values, axis=-1)
            change = np.where(span[..., None] <= TURN, shortest_turn(change), change)
        elif has(name, Trait.PHASE):
            period = by_draw(cycle_of(name, solution.command.variables).period)
            change = change - np.nan_to_num(period * np.rint(change / period))
        changes[name] = change
    conflicts = np.zeros(repeated.size, bool)
    for rows, outcome in groups:
        conflicts[rows] = isinstance(outcome, Failure) and outcome.error is ConflictError
    return Samples(changes, conflicts.reshape(size, count))


def _solve_shifted(command: Command, question: Question, shifts: Mapping[Component, Array]) -> list[RowGroup]:
    for (name, axis), shift in shifts.items():
        step = shift if axis is None else shift * np.eye(3)[axis][:, None]
        question = question.with_value(name, question.givens[name].value + step)
    return solve(command, question)
