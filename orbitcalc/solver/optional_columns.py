"""A file's optional columns: which to try in a row, and whether the outcome is then the better.

A column is optional if a release passed it through. It may be the user's own, and mean something else. So a
row is first solved without such columns. They are tried if that leaves the question open, or settles it only
by a default, and they choose among several solutions.

A tentative column is an optional one that is more likely meant than not. It goes the other way: it is used at
once, and passed through only in the rows that it would fail.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, has, having
from orbitcalc.core.errors import InputError, MissingError, listed
from orbitcalc.core.question import Given, Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import AGREEMENT
from orbitcalc.solver.solution import DEFAULT, Failure, Notice, RowGroup, Solution

UNUSED = "nothing fits the other columns too, so they are passed through. To see why, map them with --column."


class SolveRows(NamedTuple):
    """A way to solve a command's questions, with all their givens."""

    command: Command
    solve: Callable[[Command, Question], list[RowGroup]]

    def __call__(self, question: Question) -> list[RowGroup]:
        return self.solve(self.command, question)


def solve_with_optional(solve_rows: SolveRows, question: Question) -> list[RowGroup]:
    """Solve every row, with those of its optional givens that it should use."""
    if not any(given.optional for given in question.givens.values()):
        return solve_rows(question)
    groups = _with_tentative(solve_rows, question)
    for _, outcome in groups:
        if isinstance(outcome, Solution):
            unused = (given for name, given in question.givens.items() if name not in outcome.question.givens)
            outcome.passed_over = [given.label for given in unused]
    return groups


def _within(rows: Array, groups: Sequence[RowGroup]) -> list[RowGroup]:
    """Renumber the groups of a question that was made of some `rows` of a larger one."""
    return [RowGroup(rows[some], outcome) for some, outcome in groups]


def _is_spare(given: Given) -> bool:
    """Return whether a given is left out of a row's first try."""
    return given.optional and not given.tentative


def _with_tentative(solve_rows: SolveRows, question: Question) -> list[RowGroup]:
    """Solve with the tentative givens. Where that fails, leave them out one by one, the last first."""
    tentative = [given for given in question.givens.values() if given.tentative]
    if not tentative:
        return _with_spare(solve_rows, question)
    if unreadable := [given for given in tentative if given.fault]:
        culprit = unreadable[0]
        tried = [RowGroup(np.arange(question.size), Failure(InputError, Message((culprit.fault,))))]
    else:
        culprit = max(tentative, key=lambda given: QUANTITIES[given.name].precedence)
        tried = _with_spare(solve_rows, question)
    # A rocket's figures mean something only together.
    rocket = [given for given in tentative if has(given.name, Trait.ROCKET)]
    left_out = {given.name: given for given in (rocket if has(culprit.name, Trait.ROCKET) else [culprit])}
    fewer = question._replace(givens={n: g for n, g in question.givens.items() if n not in left_out})
    labels = listed(given.label for given in left_out.values())
    lead = f"{labels} {'is' if len(left_out) == 1 else 'are'} only passed through, since otherwise: "
    groups = []
    for rows, outcome in tried:
        if isinstance(outcome, Solution):
            groups.append(RowGroup(rows, outcome))
            continue
        for some, second in _with_tentative(solve_rows, fewer.take(rows)):
            why = outcome.message.take(some)
            if isinstance(second, Solution):
                second.notices.append(Notice(np.array([True]), Message((lead, *why.parts))))
            elif second.error is MissingError:  # the row needs what was left out
                second = outcome._replace(message=why)
            groups.append(RowGroup(rows[some], second))
    return groups


def _with_spare(solve_rows: SolveRows, question: Question) -> list[RowGroup]:
    """Solve without the spare givens, and then with them in the rows that call for them."""
    needed = {name: given for name, given in question.givens.items() if not _is_spare(given)}
    groups = solve_rows(question._replace(givens=needed))
    if len(needed) == len(question.givens):
        return groups
    found = []
    for rows, first in groups:
        for some, chosen in _within(rows, _solution_meant(solve_rows, question.take(rows), first)):
            found += _within(some, _try_spare(solve_rows, question.take(some), chosen))
    return found


def _solution_meant(solve_rows: SolveRows, question: Question, first: Solution | Failure) -> list[RowGroup]:
    """Of several solutions, take in each row the one that the spare givens describe, if only one is."""
    rows = np.arange(question.size)
    spare = [given for given in question.givens.values() if _is_spare(given) and not _of_a_body(given.name)]
    if isinstance(first, Failure) or first.count == 1 or not spare or question.settings.get("solution"):
        return [RowGroup(rows, first)]
    needed = {name: given for name, given in question.givens.items() if not _is_spare(given)}
    candidates = []
    scores = np.zeros((first.count, question.size), int)
    for index in range(first.count):
        settings = {**question.settings, "solution": index + 1, "wanted": ()}
        for some, each in solve_rows(question._replace(givens=needed, settings=settings)):
            if isinstance(each, Solution):
                each.question = each.question._replace(settings={**question.settings, "solution": index + 1})
                candidates.append((index, some, each))
                scores[index, some] = sum(_agrees(given.take(some), each) for given in spare)
    is_best = scores == scores.max(axis=0)
    is_clear = is_best.sum(axis=0) == 1
    groups = [] if is_clear.all() else [RowGroup(rows[~is_clear], first.take(rows[~is_clear]))]
    for index, some, each in candidates:
        if (meant := np.flatnonzero((is_best[index] & is_clear)[some])).size:
            groups.append(RowGroup(some[meant], each.take(meant)))
    return groups


def _agrees(given: Given, solution: Solution) -> Array:
    """Return the rows in which a solution has a given's value, within the rounding of a book."""
    if given.value is None or given.pending is not None or given.name not in solution.values:
        return np.array([False])
    found = np.atleast_2d(solution.values[given.name])
    return np.asarray(np.abs(given.value - found).max(axis=0) <= AGREEMENT * np.abs(found).max(axis=0))


def _try_spare(solve_rows: SolveRows, question: Question, first: Solution | Failure) -> list[RowGroup]:
    """Try the spare givens in rows that came out as `first` without them."""
    groups, pending = [], np.arange(question.size)
    errors: list[RowGroup] = []  # those of the last try
    tries = list(_tries(solve_rows.command, question, first if isinstance(first, Solution) else None))
    for givens in tries:
        errors, left = [], []
        for some, second in solve_rows(question._replace(givens=givens).take(pending)):
            rows = pending[some]
            if isinstance(second, Failure):
                errors.append(RowGroup(rows, second))
            elif (
                _improves(first.take(rows), second)
                if isinstance(first, Solution)
                else not question.wanted or _answers(second, question) or givens is tries[-1]
            ):
                groups.append(RowGroup(rows, second))
                continue
            left.append(rows)
        if not left:
            return groups
        pending = np.sort(np.concatenate(left))
    if isinstance(first, Solution):
        first = first.take(pending) if len(pending) < question.size else first
        first.notices += _remarks(question.take(pending), first)
        first.notices += [
            Notice(np.isin(pending, rows), Message((UNUSED,))) for rows, _ in errors if not first.settled
        ]
    elif first.error is MissingError and (fault := _fault_in(question)):
        first = Failure(InputError, Message((fault,)))
    elif first.error is MissingError and errors:
        return groups + errors
    else:
        first = first._replace(message=first.message.take(pending))
    return [*groups, RowGroup(pending, first)]


def _of_a_body(name: str) -> bool:
    """Return whether a table of planets or moons has this column, whatever is asked of it."""
    return name in having(Trait.BODY | Trait.BODY_COLUMN)


def _answers(solution: Solution, question: Question) -> bool:
    return all(name in solution.values for name in question.wanted) if question.wanted else solution.settled


def _tries(command: Command, question: Question, first: Solution | None) -> Iterator[dict[str, Given]]:
    """Yield the sets of givens to try, the fewest first.

    `first` is the row's solution with no spare ones.
    """
    needed = {name: given for name, given in question.givens.items() if not _is_spare(given)}
    spare = {name: given for name, given in question.givens.items() if _is_spare(given) and not given.fault}
    if first and not question.wanted:  # a row that a release solved, even in part, stays as it was
        spare = {
            name: given for name, given in spare.items() if given.expected or first.command.is_released(name)
        }
    if first and _answers(first, question) and not _guesses_a_mass(first):
        lost = {} if question.wanted else _lost(spare, first)
        if rivals := _rivals_of_defaults(spare, first):
            yield needed | lost | rivals
        spare = lost
    elif first and not question.wanted:  # what follows from too few givens may be all that was meant
        spare = {
            name: given
            for name, given in spare.items()
            if given.expected or not (_of_a_body(name) or name in having(Trait.ORBIT_COLUMN))
        }
    likely = {name: given for name, given in spare.items() if not _of_a_body(name)}
    released = {name: given for name, given in likely.items() if given.expected or command.is_released(name)}
    if not first and 0 < len(released) < len(likely):  # a release may have solved the row from these
        yield needed | released
    if likely:
        yield needed | likely
    if len(spare) > len(likely):
        yield needed | spare


def _lost(givens: Mapping[str, Given], solution: Solution) -> dict[str, Given]:
    """Return the givens that are expected among the results, and that this solution lacks."""
    return {name: given for name, given in givens.items() if given.expected and name not in solution.values}


def _defaults(solution: Solution) -> set[str]:
    return {name for name, source in solution.assumed.items() if source == DEFAULT}


def _guesses_a_mass(solution: Solution) -> bool:
    """Return whether a mass is only a default, so that any column that weighs the body is better."""
    return any(has(name, Trait.BODY) for name in _defaults(solution))


def _rivals_of_defaults(spare: Mapping[str, Given], first: Solution) -> dict[str, Given]:
    """Return the spare givens that might take the place of a default, as they would if they were flags."""
    is_released = first.command.is_released
    # No release answered for a new result, so there a new column too may replace its own default.
    replaceable = set() if all(map(is_released, first.question.wanted)) else _defaults(first)
    rivals = {
        name: given
        for name, given in spare.items()
        if (is_released(name) or name in replaceable) and not (given.incidental or _of_a_body(name))
    }
    disputed = _defaults(first) and not all(_agrees(given, first).all() for given in rivals.values())
    return rivals if disputed else {}


def _improves(first: Solution, second: Solution) -> bool:
    """Return whether the second solution answers more, or assumes less, about the same body as the first."""
    if _guesses_a_mass(first):
        return _answers(second, second.question) and not _guesses_a_mass(second)
    shared = (name for name in ("mu", "body_radius") if name in first.values and name in second.values)
    same = all(np.allclose(first.values[name], second.values[name], AGREEMENT, 0) for name in shared)
    if not (same and _answers(second, second.question)):
        return False
    if not _answers(first, first.question) or _defaults(first) - _defaults(second):
        return True
    return not first.question.wanted and bool(_lost(second.question.givens, first))


def as_used(question: Question, solution: Solution) -> Question:
    """Return the question with only the optional givens that the solution took, now as required ones."""
    taken = {given.name for given in solution.question.givens.values() if given.optional}
    givens = {
        name: given._replace(optional=False)
        for name, given in question.givens.items()
        if name in taken or not given.optional
    }
    settings = {**question.settings, "solution": solution.question.settings.get("solution")}
    return question._replace(givens=givens, settings=settings)


def _fault_in(question: Question) -> str:
    return next((given.fault for given in question.givens.values() if given.fault), "")


def _remarks(question: Question, solution: Solution) -> Iterator[Notice]:
    """Yield the notices for rows that were solved without their optional givens."""
    displaced = any(question.givens[name].fault for name in _defaults(solution) & question.givens.keys())
    if (displaced or not _answers(solution, question)) and (fault := _fault_in(question)):
        yield Notice(np.array([True]), Message((fault,)))
    for name, given in question.givens.items():
        if not _is_spare(given) or given.expected or given.value is None or given.pending is not None:
            continue
        if name in solution.values and not _of_a_body(name) and (rows := ~_agrees(given, solution)).any():
            text = f"{given.label} differs from the result, and is only passed through, since the row "
            text += "is solved without it. To solve from it, map it with --column."
            yield Notice(rows, Message((text,)), suspect=not has(name, Trait.ORBIT_COLUMN))
