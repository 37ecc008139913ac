"""First-order uncertainties, by solving again with each uncertain given nudged.

Givens are taken as independent. Results that share a given are correlated through it.
"""

from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.solver.solution import Notice, Problem, Solution
from orbitcalc.solver.solve import RowGroup, gather, solve

# A nudge this fraction of the uncertainty stays linear, and one this fraction of the value clears rounding.
NUDGE, LEAST_NUDGE = 1e-4, 1e-8
NOISE = 1e-13  # a smaller relative change is the rounding of a result that does not depend on the given
TRUSTED = 0.2  # relative errors beyond this feel the curvature that first order leaves out


def solve_with_spreads(problem: Problem, question: Question) -> list[RowGroup]:
    parts = solve(problem, question)
    if any(given.spread is not None for given in question.givens.values()):
        for rows, outcome in parts:
            if isinstance(outcome, Solution):
                outcome.spreads = _spreads(outcome, question.take(rows))
                outcome.notices += _doubts(outcome)
    return parts


def _spreads(solution: Solution, question: Question) -> dict[str, Array]:
    names = [name for name in solution.results if QUANTITIES[name].kind.numeric]
    spreads = {name: np.zeros(1) for name in names}
    for source, nudge, spread in _nudges(question):
        value = question.givens[source].value
        assert value is not None
        sides = [
            solve(solution.problem, question.with_value(source, value + sign * nudge)) for sign in (1, -1)
        ]
        step = np.abs(nudge).max(axis=0) if nudge.ndim > 1 else nudge
        for name in names:
            change = _change(solution, name, [gather(side, name, question.size) for side in sides])
            spreads[name] = np.hypot(spreads[name], change * (spread / np.where(step > 0, step, 1)))
    return {name: spread for name, spread in spreads.items() if spread.any()}


def _nudges(question: Question) -> Iterator[tuple[str, Array, Array]]:
    """Each uncertain given or component: its name, the nudge to add, and the uncertainty."""
    for name, given in question.givens.items():
        if given.spread is None or given.value is None:
            continue
        size = np.where(
            given.spread > 0, np.maximum(NUDGE * given.spread, LEAST_NUDGE * np.abs(given.value)), 0
        )
        if size.ndim == 1:
            yield name, size, given.spread
        else:
            for axis in np.flatnonzero(size.any(axis=1)):
                yield name, size * np.eye(3)[axis][:, None], given.spread[axis]


def _change(solution: Solution, name: str, sides: list[Array]) -> Array:
    """How far a nudge moves a result. One side may not exist (e = 0), or may jump (a wrapped time)."""
    centre = solution.values[name]
    up, down = (side - centre for side in sides)
    if QUANTITIES[name].kind is kinds.ANGLE:
        up, down = shortest_turn(up), shortest_turn(down)
    smaller, larger = np.fmin(np.abs(up), np.abs(down)), np.fmax(np.abs(up), np.abs(down))
    change = np.where(larger < 1.5 * smaller, (smaller + larger) / 2, smaller)
    return np.where(change > NOISE * np.abs(centre), change, 0.0)


def _doubts(solution: Solution) -> Iterator[Notice]:
    values, spreads = solution.values, solution.spreads
    crossing = np.array([False])
    if "eccentricity" in spreads:
        crossing = np.abs(values["eccentricity"] - 1) < spreads["eccentricity"]
    if "specific_energy" in spreads:
        crossing = crossing | (np.abs(values["specific_energy"]) < spreads["specific_energy"])
    if crossing.any():
        text = "the uncertainty reaches across e = 1, so the orbit may be bound or not: "
        yield Notice(crossing, Message((text + "first-order uncertainties cannot be trusted here.",)))
    for name in (*solution.given, *solution.answer):
        quantity = QUANTITIES[name]
        if name not in spreads or quantity.vector or name.endswith("altitude"):
            continue
        # An angle's size says nothing about how linear its effects are; a radian does.
        size = np.ones(1) if quantity.kind is kinds.ANGLE else np.abs(values[name])
        if (wide := (spreads[name] > TRUSTED * size) & (size > 0)).any():
            text = f"the {quantity.title} is uncertain by more than {TRUSTED * 100:.0f} %, "
            yield Notice(wide, Message((text + "so first-order uncertainties are only a rough guide.",)))
            return
