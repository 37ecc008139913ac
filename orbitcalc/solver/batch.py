"""Solving a batch: rows that name the same givens are solved together."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.core.columns import BLANK, Batch
from orbitcalc.core.errors import ConflictError, OrbitError
from orbitcalc.core.question import Given, Question, take
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.reading.central_body import needs_body
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import AGREEMENT
from orbitcalc.solver.solution import Failure, RowGroup, Solution
from orbitcalc.solver.solve import solve


class Solved:
    """A batch, with how each of its rows came out."""

    def __init__(self, batch: Batch, parts: list[RowGroup]) -> None:
        self.batch, self.parts = batch, parts

    def each(self) -> list[Solution | OrbitError]:
        """Return the problems one by one, in order."""
        found: dict[int, Solution | OrbitError] = {}
        for rows, outcome in self.parts:
            for index, row in enumerate(rows.tolist()):
                found[row] = outcome.row(index) if isinstance(outcome, Solution) else outcome.at(index)
        return [found[row] for row in range(self.batch.size)]

    def without_first(self) -> "Solved":
        """Return the batch from its second row on. It keeps its outcomes and cells, but no givens."""
        parts = []
        for rows, outcome in self.parts:
            if (kept := np.flatnonzero(rows > 0)).size:
                rest = (
                    outcome.take(kept)
                    if isinstance(outcome, Solution)
                    else outcome._replace(message=outcome.message.take(kept))
                )
                parts.append(RowGroup(rows[kept] - 1, rest))
        batch = self.batch
        cells = [list(column)[1:] for column in batch.cells]
        return Solved(
            batch._replace(size=batch.size - 1, columns=[], places=batch.places[1:], cells=cells), parts
        )

    @cached_property
    def errors(self) -> dict[int, OrbitError]:
        failures = ((rows, outcome) for rows, outcome in self.parts if isinstance(outcome, Failure))
        return {
            row: failure.at(index) for rows, failure in failures for index, row in enumerate(rows.tolist())
        }

    @property
    def solutions(self) -> list[Solution]:
        return [outcome for _, outcome in self.parts if isinstance(outcome, Solution)]


def solve_batch(command: Command, batch: Batch, settings: Mapping[str, Any]) -> Solved:
    """Group the readable rows by the givens that they fill, and solve each group as one question."""
    alike: dict[OrbitError, list[int]] = {}
    for row, error in batch.faults.items():
        alike.setdefault(error, []).append(row)
    parts = [RowGroup(np.array(rows), Failure(type(e), Message((str(e),)))) for e, rows in alike.items()]
    readable = np.ones(batch.size, bool)
    readable[list(batch.faults)] = False
    groups = [np.flatnonzero(readable)] if readable.any() else []
    for column in batch.columns:
        if column.choice.min() != column.choice.max():
            groups = [
                rows[column.choice[rows] == each]
                for rows in groups
                for each in np.unique(column.choice[rows])
            ]
    while groups:
        rows = groups.pop()
        givens: dict[str, Given] = {}
        for column in batch.columns:
            if (variant := take(column.choice, rows[:1])[0]) == BLANK:
                continue
            given = column.variants[variant].take(rows)
            first = givens.setdefault(given.name, given)
            if first is not given and (clash := np.broadcast_to(_disagree(first, given), rows.shape)).any():
                text = (
                    f"{first.label} and {given.label} both give the {given.name}, and differ. Leave one out."
                )
                parts.append(RowGroup(rows[clash], Failure(ConflictError, Message((text,)))))
                groups += [] if clash.all() else [rows[~clash]]
                break
        else:
            solved = solve_question(command, _question(command, givens, settings, len(rows)))
            parts += [RowGroup(rows[part.rows], part.outcome) for part in solved]
    return Solved(batch, parts)


def solve_question(command: Command, question: Question) -> list[RowGroup]:
    """Solve every row, with the uncertainties if any given has one."""
    if all(given.sigma is None for given in question.givens.values()):
        return solve(command, question)
    from orbitcalc.solver.uncertainty import solve_with_sigmas

    return solve_with_sigmas(command, question)


def _question(command: Command, givens: dict[str, Given], settings: Mapping[str, Any], size: int) -> Question:
    """Return the question of some rows.

    A column that holds a setting, such as a formula, joins the settings.
    """
    own = {s.name: (s.type, givens.pop(s.name).word) for s in command.settings if s.name in givens}
    typed: dict[str, Any] = {
        name: word == "true" if kind is bool else word for name, (kind, word) in own.items()
    }
    if "solution" in givens:
        typed["solution"] = int(givens.pop("solution").word)
    return Question(givens, {**settings, **typed}, size)


def _disagree(first: Given, second: Given) -> Array:
    """Return the rows in which two givens of one quantity differ."""
    if needs_body(first) or needs_body(second):
        return np.array([True])  # they have no values yet to compare
    if first.value is None or second.value is None:
        return np.array([bool(first.word and second.word and first.word != second.word)])
    gap, size = (
        np.abs(np.atleast_2d(each)).max(axis=0) for each in (first.value - second.value, first.value)
    )
    return np.asarray(gap > AGREEMENT * size)
