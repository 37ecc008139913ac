"""How results respond to their uncertain givens, found by solving again with those givens moved."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, cycle_of, has
from orbitcalc.core.errors import ConflictError
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, shortest_turn
from orbitcalc.solver.solution import Failure, Solution
from orbitcalc.solver.solve import gather, solve

# A nudge this fraction of the uncertainty stays linear, and one this fraction of the value clears rounding.
NUDGE, LEAST_NUDGE = 1e-4, 1e-8
NOISE = 1e-13  # a smaller relative change is the rounding of a result that does not depend on the given


class Source(NamedTuple):
    """An independent uncertainty: of a given, or of one component of a vector."""

    name: str
    axis: int | None = None

    def part(self, array: Array | None) -> Array:
        assert array is not None
        return array if self.axis is None else array[self.axis]


class Samples(NamedTuple):
    """Arrays whose last two axes are the row and the draw."""

    changes: dict[str, Array]  # of each result; NaN where it does not exist
    conflicts: Array  # the draws at which givens that say the same thing came apart


def sources_of(question: Question) -> list[Source]:
    """In an order that does not depend on how the question was typed."""
    sources = []
    for name, given in sorted(question.givens.items()):
        if given.sigma is not None and given.value is not None:
            parts = [Source(name)] if given.sigma.ndim == 1 else [Source(name, axis) for axis in range(3)]
            sources += [source for source in parts if source.part(given.sigma).any()]
    return sources


def numeric_results(solution: Solution) -> list[str]:
    return [name for name in solution.results if QUANTITIES[name].kind.numeric]


def responses(solution: Solution) -> dict[Source, dict[str, Array]]:
    """The signed, first-order change of each result for one standard deviation of each source.

    Summed over the sources, the product of two results' responses is their covariance.
    """
    return {source: response_to(solution, {source: 1.0}) for source in sources_of(solution.question)}


def response_to(solution: Solution, deviations: Mapping[Source, float]) -> dict[str, Array]:
    """The first-order change of each result when sources move together, by so many standard deviations."""
    question = solution.question
    shifts, least = {}, np.array([np.inf])
    for source, count in deviations.items():
        given = question.givens[source.name]
        shifts[source] = shift = count * source.part(given.sigma)
        with np.errstate(all="ignore"):  # a row in which the source is exact does not move
            least = np.fmin(least, LEAST_NUDGE * np.abs(source.part(given.value) / shift))
    part = np.where(np.isfinite(least), np.maximum(NUDGE, least), NUDGE)
    sides = [
        solve(solution.command, _moved(question, {s: sign * part * shift for s, shift in shifts.items()}))
        for sign in (1, -1)
    ]
    return {
        name: _change(solution, name, [gather(side, name, question.size) for side in sides]) / part
        for name in numeric_results(solution)
    }


def sampled(solution: Solution, draws: Mapping[Source, Array]) -> Samples:
    """Solve every row again at each draw, which moves each source by so many standard deviations."""
    size, count = solution.question.size, len(next(iter(draws.values())))
    repeated = solution.question.take(np.repeat(np.arange(size), count))
    shifts = {
        source: np.tile(draw, size) * source.part(repeated.givens[source.name].sigma)
        for source, draw in draws.items()
    }
    parts = solve(solution.command, _moved(repeated, shifts))

    def by_draw(name: str) -> Array:
        column = gather(parts, name, repeated.size)
        return column.reshape(*column.shape[:-1], size, count)

    changes = {}
    for name in numeric_results(solution):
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
    for rows, outcome in parts:
        conflicts[rows] = isinstance(outcome, Failure) and outcome.error is ConflictError
    return Samples(changes, conflicts.reshape(size, count))


def _moved(question: Question, shifts: Mapping[Source, Array]) -> Question:
    for (name, axis), shift in shifts.items():
        step = shift if axis is None else shift * np.eye(3)[axis][:, None]
        question = question.with_value(name, question.givens[name].value + step)
    return question


def _change(solution: Solution, name: str, sides: list[Array]) -> Array:
    """How far a nudge moves a result. One side may not exist (e = 0), or may jump (a wrapped time)."""
    centre = solution.values[name]
    up, down = sides[0] - centre, centre - sides[1]
    if QUANTITIES[name].kind is kinds.ANGLE:
        up, down = shortest_turn(up), shortest_turn(down)
    smaller, larger = np.fmin(np.abs(up), np.abs(down)), np.fmax(np.abs(up), np.abs(down))
    size = np.where(larger < 1.5 * smaller, (smaller + larger) / 2, smaller)
    change = np.copysign(size, np.where(np.abs(up) == smaller, up, down))
    return np.where(size > NOISE * np.abs(centre), change, 0.0)
