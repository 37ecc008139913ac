"""Solving again with the givens changed, to see whether a warning is due."""

from collections.abc import Mapping

from orbitcalc.core.roles import PLAIN
from orbitcalc.physics import Array
from orbitcalc.solver.solve import gather, solve
from orbitcalc.solver.state import SolveState

_MARK = "what if"


def is_what_if(state: SolveState) -> bool:
    return _MARK in state.question.settings


def result_if(state: SolveState, name: str, rows: Array, shifts: Mapping[str, Array]) -> Array:
    """Return a result in these rows with something added to some givens, or NaN if there is then none."""
    question = state.question.take(rows)
    for shifted, shift in shifts.items():
        question = question.with_value(shifted, question.givens[shifted].value + shift)
    settings = {**question.settings, "wanted": [name], "derived": (), _MARK: True}
    return gather(
        solve(state.command, question._replace(settings=settings, roles=PLAIN, near=None)), name, len(rows)
    )
