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


class Posed(NamedTuple):
    command: Command
    givens: Sequence[Given]
    settings: Mapping[str, Any]


def solve_all(posed: Sequence[Posed]) -> list[TrackedSolution | OrbitError]:
    # The solver takes givens as independent, so it may not judge the spreads of those that share a source.
    plain = [
        each._replace(givens=[given._replace(sigma=None) for given in each.givens])
        if share_a_source(each.givens)
        else each
        for each in posed
    ]
    alike: dict[Hashable, list[int]] = {}
    for index, each in enumerate(plain):
        alike.setdefault(_form(each), []).append(index)
    found: dict[int, TrackedSolution | OrbitError] = {}
    for indices in alike.values():
        for index, outcome in zip(indices, _solved([plain[index] for index in indices]), strict=True):
            found[index] = (
                TrackedSolution(outcome, posed[index].givens) if isinstance(outcome, Solution) else outcome
            )
    return [found[index] for index in range(len(posed))]


def _form(posed: Posed) -> Hashable:
    """All of a problem but its numbers."""
    if posed.settings.get("derived"):  # the same text may be read in several ways
        return object()
    givens = (
        given._replace(errors=(), value=None, sigma=None, pending=None)
        + tuple(array is None for array in (given.value, given.sigma, given.pending))
        for given in posed.givens
    )
    return posed.command, repr(posed.settings), *givens


def _solved(alike: Sequence[Posed]) -> Sequence[Solution | OrbitError]:
    command, givens, settings = alike[0]
    if len(alike) == 1:
        columns = [Column([given], np.zeros(1, int)) for given in givens]
    else:
        columns = [column_of(rows) for rows in zip(*(each.givens for each in alike), strict=True)]
    solved = solve_batch(command, Batch(len(alike), columns, range(len(alike))), settings)
    return solved.solutions if len(alike) == 1 and solved.solutions else solved.each()
