"""From a question to its solutions.

The rows are separated until each group follows one plan. For a group, the command's premises are tried in
turn. Under a premise, every side of every fork is followed and verified, and one of the survivors is chosen.
A command that has an `OwnSolver` is instead handed each group whole.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, as_typed, cycle_of, has
from orbitcalc.core.errors import MissingError, OrbitError, listed
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap
from orbitcalc.reading.central_body import resolve_pending
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.command import Command, OwnSolver
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.derived_results import with_derived_results
from orbitcalc.solver.multiple_solutions import (
    cheapest_first,
    distinguishing_results,
    notice_of,
    wanted_solution,
)
from orbitcalc.solver.natural_units import NATURAL_UNITS, with_units_settled
from orbitcalc.solver.optional_columns import SolveRows, solve_with_optional
from orbitcalc.solver.plan import behind
from orbitcalc.solver.restarts import Choices, FoundRoot, PremiseFails, Refusal, Retry, Split, unanimous
from orbitcalc.solver.solution import ASSUMED_BODY, DEFAULT, Failure, Notice, RowGroup, Solution
from orbitcalc.solver.state import SolveState
from orbitcalc.solver.verification import verify


def solve(command: Command, question: Question) -> list[RowGroup]:
    """Solve every row. `optional_columns` says in which rows a file's optional givens are used."""
    return solve_with_optional(SolveRows(command, _solve_rows), question)


def _solve_rows(command: Command, question: Question) -> list[RowGroup]:
    groups, pending = [], [np.arange(question.size)]
    while pending:
        rows = pending.pop()
        try:
            asked = question if len(rows) == question.size else question.take(rows)
            with np.errstate(all="ignore"):  # every value that is kept is checked
                asked = resolve_pending(with_units_settled(command, asked), command.takes)
                solution = _solve_alike(command, asked)
                groups.append(RowGroup(rows, with_derived_results(solution)))
        except Split as split:
            pending += [rows[~split.rows], rows[split.rows]]
        except Refusal as refusal:
            groups.append(RowGroup(rows, Failure(refusal.error, refusal.message, refusal.suggestions)))
        except OrbitError as error:
            groups.append(RowGroup(rows, Failure(type(error), Message((str(error),)), error.suggestions)))
    return groups


def solve_one(command: Command, question: Question) -> Solution | None:
    """Return the solution of a single problem, if it has one."""
    outcome = solve(command, question)[0].outcome
    return outcome if isinstance(outcome, Solution) else None


def gather(parts: list[RowGroup], name: str, size: int, sigma: bool = False) -> Array:
    """Return one numeric result, or its standard deviation, in all rows. It is NaN where there is none."""
    column = np.full((3, size) if QUANTITIES[name].vector else size, np.nan)
    for rows, outcome in parts:
        if isinstance(outcome, Solution) and name in (found := outcome.sigmas if sigma else outcome.values):
            column[..., rows if len(rows) < size else slice(None)] = found[name]
    return column


def _solve_alike(command: Command, question: Question) -> Solution:
    """Solve rows that follow one plan. If they turn out not to, this raises Split."""
    errors: list[Exception] = []
    read = command.read(question)
    if isinstance(command.solve, OwnSolver):
        own: Solution = command.solve.solve(command, _one_problem(read, command.solve))
        return replace(own, question=question, notices=[*_reading_notices(read), *own.notices])
    near = question.near if isinstance(question.near, FoundRoot) else None
    is_explained = False
    for premise in [near.premise] if near else command.premises(read):
        earlier = len(errors)
        if states := _every_solution(command, read, premise, errors):
            break
        if premise.explains and len(errors) > earlier and not is_explained:
            del errors[:earlier]
            is_explained = True
    else:
        del errors[1:]  # and the first is popped, so that its new traceback makes no cycle through this list
        raise errors.pop() if errors else MissingError(f"the givens are too few. {command.needs}")
    states = cheapest_first(states)
    state = states[0 if near else wanted_solution(question, len(states))]
    if len(states) > 1 and question.settings.get("solution") is None:
        state.report.notices.append(notice_of(states))
    dropped = [each.if_dropped for each in errors if isinstance(each, Refusal) and each.if_dropped]
    state.report.notices += [Notice(np.array([True]), message, suspect=False) for message in dropped[:1]]
    _warn_of_mere_default(state)
    if state.natural:
        state.report.notices.append(NATURAL_UNITS)
    return replace(_solution_of(state, question, _reading_notices(read)), count=len(states))


def _one_problem(question: Question, solver: OwnSolver) -> Question:
    """Return the question with a single value for each given that may not vary. If one does, raise Split."""
    givens = dict(question.givens)
    for name, given in question.givens.items():
        if name in solver.may_vary or given.value is None or len(given.value) == 1:
            continue
        if not np.array_equal(given.value, np.full_like(given.value, given.value[0]), equal_nan=True):
            unanimous(np.arange(len(given.value)) < len(given.value) // 2)  # halve the rows
        givens[name] = given.take(slice(1))
    return question._replace(givens=givens)


def with_retries(attempt: Callable[[Choices], Solution]) -> Solution:
    """Run an own solver that keeps a SolveState, and again whenever a law turns out to give no value."""
    choices = Choices()
    while True:  # each retry settles one more of the finitely many forms
        try:
            return attempt(choices)
        except Retry as retry:
            choices = retry.choices[0]


def verified_solution(state: SolveState) -> Solution:
    """Compute and verify what an own solver's state holds, and return it as a solution."""
    _compute_results(state)
    verify(state)
    _warn_of_mere_default(state)
    return _solution_of(state, state.question, [])


def _every_solution(
    command: Command, question: Question, premise: Premise, errors: list[Exception]
) -> list[SolveState]:
    """Follow each side of each fork, and return those that pass. What goes wrong is added to `errors`."""
    assert not isinstance(command.solve, OwnSolver)
    states: list[SolveState] = []
    pending = [Choices()]
    while pending:
        state = SolveState(command, question, premise, pending.pop())
        try:
            command.solve(state)
            _compute_results(state)
            verify(state)
            states.append(state)
        except Retry as retry:
            states = [each for each in states if not retry.replaces(each.choices)]
            pending = [each for each in pending if not retry.replaces(each)]
            pending += reversed(retry.choices)
        except PremiseFails:
            continue
        except (Refusal, OrbitError) as error:
            if not premise.provisional:
                errors.append(error.with_traceback(None))  # whose frames would keep the arrays alive
    return states


def _compute_results(state: SolveState) -> None:
    """Compute what is wanted. After a fork or a search compute everything, so that a false root shows."""
    wanted = (
        state.plan.steps if state.may_be_false_root or not state.question.wanted else state.question.wanted
    )
    phases = (name for name in state.given if has(name, Trait.PHASE))
    periods = (cycle_of(name, state.command.variables).period for name in phases)
    for name in [*distinguishing_results(state), *wanted, *periods]:
        state.get(name)


def _warn_of_mere_default(state: SolveState) -> None:
    """Warn if what is asked for was only assumed, and so looks like an answer without being one."""
    asked = state.question.named
    if asked and all(state.assumed.get(name) == DEFAULT for name in asked):
        text = f"the {QUANTITIES[asked[0]].title} is only a default: the givens do not set it."
        state.warn_if("true", f"{text} {state.command.if_default.get(asked[0], '')}".strip())
    if names := [name for name in asked if _is_of_the_assumed_body(state, name)]:
        state.warn_if(
            "true",
            f"the Earth is assumed as the central body, so its {listed(names)} "
            f"{'is' if len(names) == 1 else 'are'} not found from the givens. "
            "Name the body with --body, or give enough to weigh it.",
        )
    for name in asked:
        if state.assumed.get(name) == "CODATA":
            state.warn_if(
                "true", f"the {QUANTITIES[name].title} is assumed, from CODATA: the givens do not set it."
            )


def _is_of_the_assumed_body(state: SolveState, name: str) -> bool:
    """Return whether a result is a figure of the body that was assumed, in which the motion has no part."""
    if name not in state or not has(name, Trait.BODY) or has(name, Trait.SECOND_MASS):
        return False
    used = behind(state.plan.steps, [name])
    sources = (state.assumed.get(each, "") for each in used)
    return all(has(each, Trait.BODY) for each in used) and any(s.startswith(ASSUMED_BODY) for s in sources)


def _reading_notices(question: Question) -> list[Notice]:
    """Return the warnings about how the givens, and any arithmetic on results, were read."""
    texts = [text for given in question.givens.values() for text in given.warnings]
    texts += [text for name in question.derived for text in name.warnings]
    return [Notice(np.array([True]), Message((text,))) for text in dict.fromkeys(texts)]


def _within_one_cycle(state: SolveState, name: str) -> Array:
    """Return a given as it is shown.

    It was kept as typed, since wrapping a small negative one loses digits.
    """
    quantity, value = QUANTITIES[name], np.asarray(state.values[name])
    period = None
    if quantity.has(Trait.PHASE):
        period = state.values.get(cycle_of(name, state.command.variables).period)
    if quantity.wraps or (period is not None and quantity.kind is kinds.ANGLE):
        return wrap(value)
    if period is None:
        return value
    turns = value / period
    return np.where(np.floor(turns) == 0, value, wrap(turns * TURN) / TURN * period)


def _solution_of(state: SolveState, question: Question, notices: list[Notice]) -> Solution:
    values = {**state.values, **{name: _within_one_cycle(state, name) for name in state.given}}
    found = (*state.choices.searched, *state.premise.to_find)
    report, root, given = state.report, state.choices.root, set(state.given)

    def remedy_for(name: str) -> str:
        with np.errstate(all="ignore"):
            return remedy(state, [name])

    return Solution(
        command=state.command,
        question=question,
        values=values,
        given=[as_typed(name) for name in QUANTITIES if name in given],
        assumed=state.assumed,
        steps={name: step for name, step in state.plan.steps.items() if name in values},
        origins=state.plan.origins,
        notices=[*notices, *report.notices],
        remedy=remedy_for,
        settled=report.settled,
        sought=[name for name in found if name != "mu" and QUANTITIES[name].public],
        highlights=report.highlights,
        on_request=report.on_request,
        labels={as_typed(name): each.label for name, each in state.question.givens.items()},
        body=report.body,
        natural=state.natural,
        listings=report.listings,
        extras=report.extras,
        root=root and root._replace(premise=state.premise, branches=state.choices.branches),
        plan=state.plan,
    )
