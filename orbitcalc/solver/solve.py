"""From a question to solutions: part the rows by route, and choose among several answers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.kinds import Kind
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap
from orbitcalc.solver.advice import remedies
from orbitcalc.solver.attempt import Attempt, Refusal, Split
from orbitcalc.solver.solution import Notice, Problem, Solution
from orbitcalc.solver.typed import completed, resolved_for


class Failure(NamedTuple):
    error: type[OrbitError]
    message: Message

    def at(self, row: int) -> OrbitError:
        return self.error(self.message.text(row))


class RowGroup(NamedTuple):
    """Some of a question's rows, and how they came out."""

    rows: Array
    outcome: Solution | Failure


def solve(problem: Problem, question: Question) -> list[RowGroup]:
    parts, pending = [], [np.arange(question.size)]
    while pending:
        rows = pending.pop()
        try:
            asked = question if len(rows) == question.size else question.take(rows)
            parts.append(RowGroup(rows, completed(_solve_alike(problem, resolved_for(problem, asked)))))
        except Split as split:
            pending += [rows[~split.rows], rows[split.rows]]
        except Refusal as refusal:
            parts.append(RowGroup(rows, Failure(refusal.error, refusal.message)))
        except OrbitError as error:
            parts.append(RowGroup(rows, Failure(type(error), Message((str(error),)))))
    return parts


def solve_one(problem: Problem, question: Question) -> Solution | None:
    """The solution of a single problem, if it has one."""
    outcome = solve(problem, question)[0].outcome
    return outcome if isinstance(outcome, Solution) else None


def gather(parts: list[RowGroup], name: str, size: int, spread: bool = False) -> Array:
    """One numeric result, or its uncertainty, in all rows; NaN where it does not exist."""
    column = np.full((3, size) if QUANTITIES[name].vector else size, np.nan)
    for rows, outcome in parts:
        if isinstance(outcome, Solution) and name in (found := outcome.spreads if spread else outcome.values):
            column[..., rows if len(rows) < size else slice(None)] = found[name]
    return column


def _solve_alike(problem: Problem, question: Question) -> Solution:
    attempts = _every_solution(problem, question)
    if attempts[0].chose_solution:
        return _finished(attempts[0], question)
    attempt = attempts[wanted_solution(question, len(attempts))]
    if len(attempts) > 1 and question.settings.get("solution") is None:
        parts = [f"{len(attempts)} solutions fit. This one has ", *_described(attempt)]
        for number, other in enumerate(attempts[1:], 2):
            parts += [f"; --solution {number} has ", *_described(other)]
        attempt.notices.append(Notice(np.array([True]), Message((*parts, "."))))
    return _finished(attempt, question)


def wanted_solution(question: Question, count: int) -> int:
    """The index that --solution picks among so many; the first by default."""
    wanted = question.settings.get("solution")
    if wanted is None or 1 <= wanted <= count:
        return int(wanted or 1) - 1
    if count == 1:
        raise InputError("--solution: this problem has only one. Leave the flag out.")
    raise InputError(f"--solution must be from 1 to {count} here.")


def _described(attempt: Attempt) -> Iterator[str | tuple[Array, Kind]]:
    for index, fork in enumerate(attempt.forks):
        yield from (" and " * bool(index), *fork.description.parts)


def _every_solution(problem: Problem, question: Question) -> list[Attempt]:
    """Follow each side of each fork; a later given may rule some out."""
    attempts, first_error = [], None
    picks: list[int] | None = []
    while picks is not None:
        attempt = Attempt(problem, question, picks)
        try:
            problem.solve(attempt)
            attempts.append(attempt)
        except (Refusal, OrbitError) as error:
            first_error = first_error or error
        forks = list(attempt.forks)
        while forks and forks[-1].taken + 1 == forks[-1].options:
            forks.pop()
        following = [fork.taken for fork in forks[:-1]] + [forks[-1].taken + 1] if forks else None
        picks = following if following and following > picks else None
    if first_error and not attempts:
        raise first_error
    return attempts


def _finished(attempt: Attempt, question: Question) -> Solution:
    values = dict(attempt.values)
    closed = "period" in values
    # Givens were kept as typed until now, since wrapping a small negative one would lose its digits.
    for name in attempt.given:
        stem = name.removeprefix("initial_")
        if QUANTITIES[name].wraps or (closed and stem in ("mean_anomaly", "eccentric_anomaly")):
            values[name] = wrap(values[name])
        elif closed and stem == "time_since_periapsis":
            turns = values[name] / values["period"]
            values[name] = np.where(
                np.floor(turns) == 0, values[name], wrap(turns * TURN) / TURN * values["period"]
            )
    return Solution(
        attempt.problem,
        question,
        values,
        [re.sub(r"[a-z]+_fraction$", "speed", name) for name in QUANTITIES if name in attempt.given],
        attempt.assumed,
        attempt.steps,
        attempt.origins,
        attempt.notices,
        lambda name: remedies(attempt, [name]),
        attempt.body,
        attempt.natural,
        attempt.listings,
        attempt.definitions,
        attempt.extras,
    )
