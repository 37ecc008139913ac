"""From a question to solutions: part the rows by route, and choose among several answers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core.advice import remedies
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.kinds import Kind
from orbitcalc.core.phrase import Phrase
from orbitcalc.core.question import Question
from orbitcalc.core.solution import Notice, Problem, Solution
from orbitcalc.core.work import Refusal, Split, Work
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap


class Failure(NamedTuple):
    error: type[OrbitError]
    phrase: Phrase

    def at(self, row: int) -> OrbitError:
        return self.error(self.phrase.text(row))


class Part(NamedTuple):
    """Some of a question's rows, and how they came out."""

    rows: Array
    outcome: Solution | Failure


def solve(problem: Problem, question: Question) -> list[Part]:
    parts, pending = [], [np.arange(question.size)]
    while pending:
        rows = pending.pop()
        try:
            asked = question if len(rows) == question.size else question.take(rows)
            parts.append(Part(rows, _solve_alike(problem, asked)))
        except Split as split:
            pending += [rows[~split.rows], rows[split.rows]]
        except Refusal as refusal:
            parts.append(Part(rows, Failure(refusal.error, refusal.phrase)))
        except OrbitError as error:
            parts.append(Part(rows, Failure(type(error), Phrase((str(error),)))))
    return parts


def solve_one(problem: Problem, question: Question) -> Solution | None:
    """The solution of a single problem, if it has one."""
    outcome = solve(problem, question)[0].outcome
    return outcome if isinstance(outcome, Solution) else None


def gather(parts: list[Part], name: str, size: int, spread: bool = False) -> Array:
    """One numeric result, or its uncertainty, in all rows; NaN where it does not exist."""
    column = np.full((3, size) if QUANTITIES[name].vector else size, np.nan)
    for rows, outcome in parts:
        if isinstance(outcome, Solution) and name in (found := outcome.spreads if spread else outcome.values):
            column[..., rows if len(rows) < size else slice(None)] = found[name]
    return column


def _solve_alike(problem: Problem, question: Question) -> Solution:
    works = _every_solution(problem, question)
    if works[0].chose_solution:
        return _finished(works[0], question)
    work = works[wanted_solution(question, len(works))]
    if len(works) > 1 and question.settings.get("solution") is None:
        parts = [f"{len(works)} solutions fit. This one has ", *_described(work)]
        for number, other in enumerate(works[1:], 2):
            parts += [f"; --solution {number} has ", *_described(other)]
        work.notices.append(Notice(np.array([True]), Phrase((*parts, "."))))
    return _finished(work, question)


def wanted_solution(question: Question, count: int) -> int:
    """The index that --solution picks among so many; the first by default."""
    wanted = question.settings.get("solution")
    if wanted is None or 1 <= wanted <= count:
        return int(wanted or 1) - 1
    if count == 1:
        raise InputError("--solution: this problem has only one. Leave the flag out.")
    raise InputError(f"--solution must be from 1 to {count} here.")


def _described(work: Work) -> Iterator[str | tuple[Array, Kind]]:
    for index, fork in enumerate(work.forks):
        yield from (" and " * bool(index), *fork.description.parts)


def _every_solution(problem: Problem, question: Question) -> list[Work]:
    """Follow each side of each fork; a later given may rule some out."""
    works, first_error = [], None
    picks: list[int] | None = []
    while picks is not None:
        work = Work(problem, question, picks)
        try:
            problem.solve(work)
            works.append(work)
        except (Refusal, OrbitError) as error:
            first_error = first_error or error
        forks = list(work.forks)
        while forks and forks[-1].taken + 1 == forks[-1].options:
            forks.pop()
        following = [fork.taken for fork in forks[:-1]] + [forks[-1].taken + 1] if forks else None
        picks = following if following and following > picks else None
    if first_error and not works:
        raise first_error
    return works


def _finished(work: Work, question: Question) -> Solution:
    values = dict(work.values)
    closed = "period" in values
    # Givens were kept as typed until now, since wrapping a small negative one would lose its digits.
    for name in work.given:
        stem = name.removeprefix("initial_")
        if QUANTITIES[name].wraps or (closed and stem in ("mean_anomaly", "eccentric_anomaly")):
            values[name] = wrap(values[name])
        elif closed and stem == "time_since_periapsis":
            turns = values[name] / values["period"]
            values[name] = np.where(
                np.floor(turns) == 0, values[name], wrap(turns * TURN) / TURN * values["period"]
            )
    return Solution(
        work.problem,
        question,
        values,
        [re.sub(r"[a-z]+_fraction$", "speed", name) for name in QUANTITIES if name in work.given],
        work.assumed,
        work.steps,
        work.origins,
        work.notices,
        lambda name: remedies(work, [name]),
        work.body,
        work.natural,
        work.listings,
        work.definitions,
        work.extras,
    )
