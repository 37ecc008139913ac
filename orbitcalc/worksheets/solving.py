"""Solving many lines' problems. Those of one form go together, which costs little more than one does."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.columns import Batch, Column, column_of
from orbitcalc.core.errors import OrbitError
from orbitcalc.core.question import Given
from orbitcalc.solver.batch import solve_batch
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.correlation import TrackedSolution, share_a_source


class Problem(NamedTuple):
    """One problem of a command's line, ready to be solved."""

    command: Command
    givens: Sequence[Given]
    settings: Mapping[str, Any]


def solve_all(problems: Sequence[Problem]) -> list[TrackedSolution | OrbitError]:
    """Return the outcome of each problem, in order."""
    for_solver = [_without_correlated_sigmas(problem) for problem in problems]
    by_form: dict[Hashable, list[int]] = {}
    for index, problem in enumerate(for_solver):
        by_form.setdefault(_form(problem), []).append(index)
    outcomes: dict[int, TrackedSolution | OrbitError] = {}
    for indices in by_form.values():
        for index, outcome in zip(
            indices, _solve_together([for_solver[index] for index in indices]), strict=True
        ):
            if isinstance(outcome, Solution):
                outcomes[index] = TrackedSolution(outcome, problems[index].givens)
            else:
                outcomes[index] = outcome
    return [outcomes[index] for index in range(len(problems))]


def _without_correlated_sigmas(problem: Problem) -> Problem:
    """Hide the sigmas of givens that share a source, since the solver would take them as independent."""
    if not share_a_source(problem.givens):
        return problem
    return problem._replace(givens=[given._replace(sigma=None) for given in problem.givens])


def _form(problem: Problem) -> Hashable:
    """Return a key that holds all of a problem but its numbers."""
    if problem.settings.get("derived"):  # the same text may be read in several ways
        return object()
    return problem.command, repr(problem.settings), *map(_without_numbers, problem.givens)


def _without_numbers(given: Given) -> tuple[object, ...]:
    absent = (given.value is None, given.sigma is None, given.pending is None)
    return given._replace(value=None, sigma=None, pending=None, errors=()), absent


def _solve_together(alike: Sequence[Problem]) -> Sequence[Solution | OrbitError]:
    """Solve problems of one form as the rows of one batch."""
    command, givens, settings = alike[0]
    if len(alike) == 1:
        columns = [Column([given], np.zeros(1, int)) for given in givens]
    else:
        columns = [column_of(rows) for rows in zip(*(each.givens for each in alike), strict=True)]
    solved = solve_batch(command, Batch(len(alike), columns, range(len(alike))), settings)
    return solved.solutions if len(alike) == 1 and solved.solutions else solved.each()
