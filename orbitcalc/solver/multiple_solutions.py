"""When several solutions fit, this module orders them, picks one, and says how they differ."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.kinds import Kind
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.givens import SAME
from orbitcalc.solver.solution import Notice, shown_kind
from orbitcalc.solver.state import SolveState

MOST_NAMED = 5


def cheapest_first(states: list[SolveState]) -> list[SolveState]:
    """Sort solutions by cost. Ties, within rounding, keep their order."""
    costs = [state.report.cost for state in states if state.report.cost is not None]
    if len(states) == 1 or len(costs) < len(states):
        return states
    table = np.array(np.broadcast_arrays(*costs))
    dearer_than = (table[:, None] > table[None] * (1 + SAME)).sum(axis=1)
    order = np.argsort(dearer_than, axis=0, kind="stable")
    states[0].branch_on((order == order[:, :1]).all(axis=0))  # rows with another order are separated
    return [states[index] for index in order[:, 0]]


def wanted_solution(question: Question, count: int) -> int:
    """Return the index that --solution picks among so many. By default it is the first."""
    wanted = question.settings.get("solution")
    if wanted is None or 1 <= wanted <= count:
        return int(wanted or 1) - 1
    if count == 1:
        raise InputError("--solution: this problem has only one. Leave the flag out.")
    raise InputError(f"--solution must be from 1 to {count} here.")


def distinguishing_results(state: SolveState) -> list[str]:
    """Return the results that may tell this solution from another: those chosen, or what rests on them."""

    def shown(name: str) -> bool:
        return name in state.command.columns and QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector

    chosen = [*state.plan.forks, *state.choices.searched]
    if not chosen or any(map(shown, chosen)):
        return list(filter(shown, chosen))
    differing = state.plan.forked or state.plan.steps.keys() - set(state.given)
    likeliest = dict.fromkeys([*state.report.highlights, *state.command.shown])
    return [name for name in likeliest if shown(name) and name in differing][:6]


def notice_of(states: Sequence[SolveState]) -> Notice:
    """Return the notice that lists the solutions."""
    parts: list[str | tuple[Array, Kind]] = [f"{len(states)} solutions fit."]
    for number, state in enumerate(states[:MOST_NAMED], 1):
        parts.append(" This one" if number == 1 else f"; --solution {number}")
        names = [name for name in distinguishing_results(state) if not _same_in_all(name, states)][:2]
        labels = [label for label in state.plan.forks.values() if label]
        for index, name in enumerate(names):
            quantity = QUANTITIES[name]
            kind = shown_kind(quantity.kind, state.natural)
            parts += [f" {'and' if index else 'has'} {quantity.title} ", (state[name], kind)]
        if names:
            parts += [f" ({label})" for label in labels]
        elif labels:
            parts.append(f" is {listed(labels)}")
        else:
            parts.append(" has one orientation" if number == 1 else " has another")
    return Notice(np.array([True]), Message((*parts, ".")))


def _same_in_all(name: str, states: Sequence[SolveState]) -> bool:
    values = [state.values.get(name, np.nan) for state in states]
    return all(np.allclose(value, values[0], rtol=1e-7, atol=0) for value in values)
