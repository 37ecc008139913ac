"""Where several solutions fit: which is wanted, and how to tell them apart."""

from collections.abc import Sequence

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.kinds import Kind
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.givens import SAME
from orbitcalc.solver.solution import Notice
from orbitcalc.solver.state import SolveState

MOST_NAMED = 5


def cheapest_first(states: list[SolveState]) -> list[SolveState]:
    """Those that cost the same but for rounding keep their order."""
    costs = [state.cost for state in states if state.cost is not None]
    if len(states) == 1 or len(costs) < len(states):
        return states
    table = np.array(np.broadcast_arrays(*costs))
    dearer_than = (table[:, None] > table[None] * (1 + SAME)).sum(axis=1)
    order = np.argsort(dearer_than, axis=0, kind="stable")
    states[0].branch_on((order == order[:, :1]).all(axis=0))  # rows with another order go their own way
    return [states[index] for index in order[:, 0]]


def wanted_solution(question: Question, count: int) -> int:
    """The index that --solution picks among so many; the first by default."""
    wanted = question.settings.get("solution")
    if wanted is None or 1 <= wanted <= count:
        return int(wanted or 1) - 1
    if count == 1:
        raise InputError("--solution: this problem has only one. Leave the flag out.")
    raise InputError(f"--solution must be from 1 to {count} here.")


def telling(state: SolveState) -> list[str]:
    """The results that may tell this solution from another: those chosen, or else those that rest on them."""

    def shown(name: str) -> bool:
        return QUANTITIES[name].public and QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector

    chosen = [*state.forks, *state.choices.searched]
    if not chosen or any(map(shown, chosen)):
        return list(filter(shown, chosen))
    differing = state.forked or state.steps.keys() - set(state.given)
    return [name for name in state.command.shown if shown(name) and name in differing][:6]


def notice_of(states: Sequence[SolveState]) -> Notice:
    parts: list[str | tuple[Array, Kind]] = [f"{len(states)} solutions fit."]
    for number, state in enumerate(states[:MOST_NAMED], 1):
        parts.append(" This one" if number == 1 else f"; --solution {number}")
        names = [name for name in telling(state) if not _same_in_all(name, states)][:2]
        labels = [label for label in state.forks.values() if label]
        for index, name in enumerate(names):
            quantity = QUANTITIES[name]
            parts += [f" {'and' if index else 'has'} {quantity.title} ", (state[name], quantity.kind)]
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
