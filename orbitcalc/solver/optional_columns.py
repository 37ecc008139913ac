"""A file's optional columns: which to try in a row, and whether the outcome is then the better.

A column is optional if a release passed it through. It may be the user's own, and mean something else. So a
row is first solved without such columns, and they are tried only if that leaves the question open.
"""

from collections.abc import Callable, Iterator

import numpy as np

from orbitcalc.core.catalogue import having
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.question import Given, Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.solver.givens import AGREEMENT
from orbitcalc.solver.solution import Failure, Notice, RowGroup, Solution

UNUSED = "nothing fits the other columns too, so they are passed through. To see why, map them with --column."


def with_optional(
    solve_rows: Callable[[Question], list[RowGroup]], question: Question, first: Solution | Failure
) -> list[RowGroup]:
    """Try the optional givens in rows that came out as `first` without them."""
    groups, pending = [], np.arange(question.size)
    errors: list[RowGroup] = []  # those of the last try
    for givens in _tries(question, first if isinstance(first, Solution) else None):
        errors, left = [], []
        for some, second in solve_rows(question._replace(givens=givens).take(pending)):
            rows = pending[some]
            if isinstance(second, Failure):
                errors.append(RowGroup(rows, second))
            elif isinstance(first, Failure) or _improves(first.take(rows), second):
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


def _tries(question: Question, first: Solution | None) -> Iterator[dict[str, Given]]:
    """Yield the sets of givens to try, the fewest first.

    `first` is the row's solution with no optional ones.
    """
    needed = {name: given for name, given in question.givens.items() if not given.optional}
    spare = {name: given for name, given in question.givens.items() if given.optional and not given.fault}
    if first and not question.wanted:  # a row that a release solved, even in part, stays as it was
        spare = {
            name: given for name, given in spare.items() if given.expected or first.command.is_released(name)
        }
    if first and _answers(first, question):
        lost = (name for name, given in spare.items() if given.expected and name not in first.values)
        spare = {} if question.wanted else {name: spare[name] for name in lost}
    elif first and not question.wanted:  # what follows from too few givens may be all that was meant
        spare = {
            name: given
            for name, given in spare.items()
            if given.expected or not (_of_a_body(name) or name in having(Trait.ORBIT_COLUMN))
        }
    likely = {name: given for name, given in spare.items() if not _of_a_body(name)}
    if likely:
        yield needed | likely
    if len(spare) > len(likely):
        yield needed | spare


def _improves(first: Solution, second: Solution) -> bool:
    """Return whether the second solution answers the question, and about the same body as the first."""
    shared = (name for name in ("mu", "body_radius") if name in first.values and name in second.values)
    same = all(np.allclose(first.values[name], second.values[name], AGREEMENT, 0) for name in shared)
    return same and _answers(second, second.question)


def as_used(question: Question, solution: Solution) -> Question:
    """Return the question with only the optional givens that the solution took, now as required ones."""
    taken = {given.name for given in solution.question.givens.values() if given.optional}
    givens = {
        name: given._replace(optional=False)
        for name, given in question.givens.items()
        if name in taken or not given.optional
    }
    return question._replace(givens=givens)


def _fault_in(question: Question) -> str:
    return next((given.fault for given in question.givens.values() if given.fault), "")


def _remarks(question: Question, solution: Solution) -> Iterator[Notice]:
    """Yield the notices for rows that were solved without their optional givens."""
    if not _answers(solution, question) and (fault := _fault_in(question)):
        yield Notice(np.array([True]), Message((fault,)))
    for name, given in question.givens.items():
        if not given.optional or given.expected or given.value is None or given.pending is not None:
            continue
        if name in solution.values and not _of_a_body(name):
            differs = ~np.isclose(given.value, solution.values[name], AGREEMENT, 0)
            if (rows := np.asarray(np.atleast_2d(differs).any(axis=0))).any():
                text = f"{given.label} differs from the result, and is only passed through, since the row "
                text += "is solved without it. To solve from it, map it with --column."
                yield Notice(rows, Message((text,)), suspect=False)
