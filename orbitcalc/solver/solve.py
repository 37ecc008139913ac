"""From a question to solutions: part the rows by route, try each premise, and choose among the answers."""

import re
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, MissingError, OrbitError
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.command import Command, Premise
from orbitcalc.solver.multiple_solutions import cheapest_first, notice_of, telling, wanted_solution
from orbitcalc.solver.solution import Notice, Solution
from orbitcalc.solver.state import Choices, LeftOpen, Refusal, Retry, SolveState, Split
from orbitcalc.solver.typed import completed, resolved_for

_SPEED_WORD = re.compile(r"(circular|escape|grazing)_fraction")


class Failure(NamedTuple):
    error: type[OrbitError]
    message: Message

    def at(self, row: int) -> OrbitError:
        return self.error(self.message.text(row))


class RowGroup(NamedTuple):
    """Some of a question's rows, and how they came out."""

    rows: Array
    outcome: Solution | Failure


def solve(command: Command, question: Question) -> list[RowGroup]:
    """Optional givens are used only in the rows that are not settled without them, and that they settle."""
    needed = {name: given for name, given in question.givens.items() if not given.optional}
    groups = _solve_rows(command, question._replace(givens=needed))
    if len(needed) == len(question.givens):
        return groups
    return [
        RowGroup(rows[some], outcome)
        for rows, first in groups
        for some, outcome in _with_optional(command, question.take(rows), first)
    ]


def _with_optional(command: Command, question: Question, first: Solution | Failure) -> list[RowGroup]:
    from orbitcalc.solver import optional_columns as optional

    groups, pending = [], np.arange(question.size)
    errors: list[RowGroup] = []  # those of the last try
    for givens in optional.tries(question, first if isinstance(first, Solution) else None):
        errors, left = [], []
        for some, second in _solve_rows(command, question._replace(givens=givens).take(pending)):
            rows = pending[some]
            if isinstance(second, Failure):
                errors.append(RowGroup(rows, second))
            elif isinstance(first, Failure) or optional.improves(first.take(rows), second):
                groups.append(RowGroup(rows, second))
                continue
            left.append(rows)
        if not left:
            return groups
        pending = np.sort(np.concatenate(left))
    if isinstance(first, Solution):
        first = first.take(pending) if len(pending) < question.size else first
        first.notices += optional.remarks(question.take(pending), first)
        first.notices += [
            Notice(np.isin(pending, rows), Message((optional.UNUSED,)))
            for rows, _ in errors
            if not first.settled
        ]
    elif first.error is MissingError and (fault := optional.fault_in(question)):
        first = Failure(InputError, Message((fault,)))
    elif first.error is MissingError and errors:
        return groups + errors
    else:
        first = first._replace(message=first.message.take(pending))
    return [*groups, RowGroup(pending, first)]


def _solve_rows(command: Command, question: Question) -> list[RowGroup]:
    groups, pending = [], [np.arange(question.size)]
    while pending:
        rows = pending.pop()
        try:
            asked = question if len(rows) == question.size else question.take(rows)
            with np.errstate(all="ignore"):  # every value that is kept is checked
                groups.append(RowGroup(rows, completed(_solve_alike(command, resolved_for(command, asked)))))
        except Split as split:
            pending += [rows[~split.rows], rows[split.rows]]
        except Refusal as refusal:
            groups.append(RowGroup(rows, Failure(refusal.error, refusal.message)))
        except OrbitError as error:
            groups.append(RowGroup(rows, Failure(type(error), Message((str(error),)))))
    return groups


def solve_one(command: Command, question: Question) -> Solution | None:
    """The solution of a single problem, if it has one."""
    outcome = solve(command, question)[0].outcome
    return outcome if isinstance(outcome, Solution) else None


def gather(parts: list[RowGroup], name: str, size: int, sigma: bool = False) -> Array:
    """One numeric result, or its uncertainty, in all rows; NaN where it does not exist."""
    column = np.full((3, size) if QUANTITIES[name].vector else size, np.nan)
    for rows, outcome in parts:
        if isinstance(outcome, Solution) and name in (found := outcome.sigmas if sigma else outcome.values):
            column[..., rows if len(rows) < size else slice(None)] = found[name]
    return column


def _solve_alike(command: Command, question: Question) -> Solution:
    errors: list[Exception] = []
    for premise in command.premises(question):
        if states := _every_solution(command, question, premise, errors):
            break
    else:
        raise errors[0] if errors else MissingError(f"the givens are too few. {command.needs}")
    states = cheapest_first(states)
    state = states[0 if states[0].chose_solution else wanted_solution(question, len(states))]
    if len(states) > 1 and question.settings.get("solution") is None:
        state.notices.append(notice_of(states))
    asked = question.named
    if asked and all(state.assumed.get(name) == "default" for name in asked):
        name = asked[0]
        text = f"the {QUANTITIES[name].title} is only a default: the givens do not set it."
        state.warn_if("true", f"{text} {command.if_default.get(name, '')}".strip())
    return _finished(state, question)


def _every_solution(
    command: Command, question: Question, premise: Premise, errors: list[Exception]
) -> list[SolveState]:
    """Follow each side of each fork; a later given may rule some out. What goes wrong joins `errors`."""
    states: list[SolveState] = []
    pending = [Choices()]
    while pending:
        state = SolveState(command, question, premise, pending.pop())
        try:
            command.solve(state)
            for name in [*telling(state), *(question.wanted or state.steps), "period", "initial_period"]:
                state.get(name)
            states.append(state)
        except Retry as retry:
            if retry.complete:
                states, pending = [], []
            pending += reversed(retry.choices)
        except LeftOpen:
            continue
        except (Refusal, OrbitError) as error:
            if not premise.provisional:
                errors.append(error)
    return states


def _finished(state: SolveState, question: Question) -> Solution:
    values = dict(state.values)
    # Givens were kept as typed until now, since wrapping a small negative one would lose its digits.
    for name in state.given:
        stem = name.removeprefix("initial_")
        on_old_orbit = stem != name and "initial_eccentricity" in state
        period = values.get("initial_period" if on_old_orbit else "period")
        if QUANTITIES[name].wraps or (period is not None and stem in ("mean_anomaly", "eccentric_anomaly")):
            values[name] = wrap(values[name])
        elif period is not None and stem == "time_since_periapsis":
            turns = values[name] / period
            within = wrap(turns * TURN) / TURN * period
            values[name] = np.where(np.floor(turns) == 0, values[name], within)

    def remedy_for(name: str) -> str:
        with np.errstate(all="ignore"):
            return remedy(state, [name])

    return Solution(
        command=state.command,
        question=question,
        values=values,
        given=[_SPEED_WORD.sub("speed", name) for name in QUANTITIES if name in state.given],
        assumed=state.assumed,
        steps={name: step for name, step in state.steps.items() if name in values},
        origins=state.origins,
        notices=state.notices,
        remedy=remedy_for,
        settled=state.settled,
        sought=[
            n for n in (*state.choices.searched, *state.premise.to_find) if n != "mu" and QUANTITIES[n].public
        ],
        highlights=state.highlights,
        body=state.body,
        natural=state.natural,
        listings=state.listings,
        definitions=state.definitions,
        extras=state.extras,
        plan=state.steps,
        laws=[*state.planner.shortcuts, *state.planner.laws],
    )
