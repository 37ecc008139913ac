"""Solving again with the givens changed, to see whether a warning is due."""

from collections.abc import Mapping

from orbitcalc.physics import Array
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.solve import gather, solve

_MARK = "second look"


def is_second_look(attempt: Attempt) -> bool:
    return _MARK in attempt.question.settings


def result_if(attempt: Attempt, name: str, rows: Array, shifts: Mapping[str, Array]) -> Array:
    """A result in these rows, with something added to some givens. NaN if there is none."""
    question = attempt.question.take(rows)
    for shifted, shift in shifts.items():
        question = question.with_value(shifted, question.givens[shifted].value + shift)
    settings = {**question.settings, "wanted": [name], "derived": (), _MARK: True}
    return gather(solve(attempt.problem, question._replace(settings=settings)), name, len(rows))
