"""The signals by which a try is abandoned and begun again. They are private to the solver.

A try holds many rows, but follows one plan. Where its rows would need different plans, or its plan forks or
fails, it raises one of these, and `solve` starts again. So a command reads as if it solved one problem with
one solution.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import OrbitError, Suggestion
from orbitcalc.core.question import take
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.solved_forms import SolvedForm


class FoundRoot(NamedTuple):
    """How a search arrived at a solution. A problem with slightly different givens can start from there."""

    search: object
    place: Array  # of the root, in the search's own coordinates, for each row
    premise: Premise = Premise()
    branches: Mapping[SolvedForm, int] = {}

    def take(self, rows: Array) -> "FoundRoot":
        return self._replace(place=take(self.place, rows))


class Choices(NamedTuple):
    """What earlier tries have decided or found, which the next one starts from."""

    branches: Mapping[SolvedForm, int] = {}  # the solution to take at each fork
    barred: frozenset[SolvedForm] = frozenset()  # forms that gave no value
    defaults: Mapping[str, float] = {}  # those that a search relied on
    searched: Mapping[str, Array] = {}  # the free variables that it found
    matched: tuple[str, ...] = ()  # the givens that it matched
    unmatched: tuple[str, ...] = ()  # the other givens, which must agree
    implied: Mapping[str, Array] = {}  # all that follows from them, in case no law leads there
    root: FoundRoot | None = None


class Split(Exception):
    """The marked rows need a different plan from the rest."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows


class Retry(Exception):
    """Start again with each of these choices.

    If they are `complete`, they stand for every try that takes the same branches as they do.
    """

    def __init__(self, choices: list[Choices], complete: bool = False) -> None:
        self.choices, self.complete = choices, complete

    def replaces(self, other: Choices) -> bool:
        return self.complete and self.choices[0].branches.items() <= other.branches.items()


class PremiseFails(Exception):
    """The premise does not suit these givens, so the next one is due."""


class Refusal(Exception):
    """Every row has the same error, each with its own numbers."""

    def __init__(
        self,
        error: type[OrbitError],
        message: Message,
        suggestions: Iterable[Suggestion] = (),
        if_dropped: Message | None = None,
    ) -> None:
        self.error, self.message, self.suggestions = error, message, tuple(suggestions)
        self.if_dropped = if_dropped  # what to say instead, if another solution is left


def unanimous(rows: Array) -> bool:
    """Return the truth that all rows share. If they differ, split them, so that each part does share one."""
    if rows.size == 1:
        return bool(rows)
    count = np.count_nonzero(rows)
    if 0 < count < rows.size:
        raise Split(np.asarray(rows.all(axis=0)) if rows.ndim > 1 else rows)
    return bool(count)
