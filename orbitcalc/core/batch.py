"""Many problems at once, whose rows may fill different columns and so ask different questions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.errors import ConflictError, OrbitError
from orbitcalc.core.givens import AGREEMENT
from orbitcalc.core.phrase import Phrase
from orbitcalc.core.question import Given, Question, take
from orbitcalc.core.solution import Problem, Solution
from orbitcalc.core.solving import Failure, Part
from orbitcalc.core.uncertainty import solve_with_spreads
from orbitcalc.physics import Array

BLANK = -1


class Column(NamedTuple):
    """One given down many rows. Rows that differ by more than a number use different variants."""

    variants: list[Given]  # each with a value for every row, or one for all
    choice: Array  # each row's variant, or BLANK


class Batch(NamedTuple):
    """A run of consecutive problems."""

    size: int
    columns: list[Column]
    places: Sequence[int]  # each row's line in the file, or its number
    faults: Mapping[int, OrbitError] = {}  # rows that could not be read
    cells: Sequence[Sequence[str]] = ()  # the file's own text, by column


@dataclass
class Solved:
    batch: Batch
    parts: list[Part]

    def each(self) -> list[Solution | OrbitError]:
        """The problems one by one, in order."""
        found: dict[int, Solution | OrbitError] = {}
        for rows, outcome in self.parts:
            for index, row in enumerate(rows.tolist()):
                found[row] = outcome.row(index) if isinstance(outcome, Solution) else outcome.at(index)
        return [found[row] for row in range(self.batch.size)]

    @cached_property
    def errors(self) -> dict[int, OrbitError]:
        failures = ((rows, outcome) for rows, outcome in self.parts if isinstance(outcome, Failure))
        return {
            row: failure.at(index) for rows, failure in failures for index, row in enumerate(rows.tolist())
        }

    @property
    def solutions(self) -> list[Solution]:
        return [outcome for _, outcome in self.parts if isinstance(outcome, Solution)]


def column_of(givens: Sequence[Given | None]) -> Column:
    """A column from single values, a row each."""
    variants: dict[tuple[str, str, str], Given] = {}
    choice = np.full(len(givens), BLANK)
    for row, given in enumerate(givens):
        if given is None:
            continue
        key = (given.name, given.word, given.unit)
        if key not in variants:
            variants[key] = given._replace(spread=None).transformed(
                lambda v: np.repeat(v, len(givens), axis=-1)
            )
        variant = variants[key]
        choice[row] = list(variants).index(key)
        if variant.value is not None and given.value is not None:
            variant.value[..., row] = given.value[..., 0]
            if given.spread is not None:
                spread = np.zeros_like(variant.value) if variant.spread is None else variant.spread
                spread[..., row] = given.spread[..., 0]
                variants[key] = variant._replace(spread=spread)
    return Column(list(variants.values()), choice)


def solve_batch(problem: Problem, batch: Batch, settings: Mapping[str, Any]) -> Solved:
    alike: dict[OrbitError, list[int]] = {}
    for row, error in batch.faults.items():
        alike.setdefault(error, []).append(row)
    parts = [Part(np.array(rows), Failure(type(e), Phrase((str(e),)))) for e, rows in alike.items()]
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
                parts.append(Part(rows[clash], Failure(ConflictError, Phrase((text,)))))
                groups += [] if clash.all() else [rows[~clash]]
                break
        else:
            solved = solve_with_spreads(problem, _question(problem, givens, settings, len(rows)))
            parts += [Part(rows[part.rows], part.outcome) for part in solved]
    return Solved(batch, parts)


def _question(problem: Problem, givens: dict[str, Given], settings: Mapping[str, Any], size: int) -> Question:
    """A table's column may hold a setting, such as a formula."""
    own = {s.name: (s.type, givens.pop(s.name).word) for s in problem.settings if s.name in givens}
    typed = {name: word == "true" if type_ is bool else word for name, (type_, word) in own.items()}
    return Question(givens, {**settings, **typed}, size)


def _disagree(first: Given, second: Given) -> Array:
    if first.value is None or second.value is None:
        return np.array([bool(first.word and second.word and first.word != second.word)])
    gap, size = (
        np.abs(np.atleast_2d(each)).max(axis=0) for each in (first.value - second.value, first.value)
    )
    return np.asarray(gap > AGREEMENT * size)
