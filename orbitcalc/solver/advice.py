"""Which further given would help, read off the graph of laws."""

from collections.abc import Collection

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.quantity import flag_for
from orbitcalc.solver.attempt import BARRED, Attempt, Refusal, Retry, Split
from orbitcalc.solver.directions import Direction, directions_of
from orbitcalc.solver.rules import names_in

MOST_SUGGESTIONS = 5
_TRUTHS = {name for name, quantity in QUANTITIES.items() if quantity.kind is kinds.TRUTH}


def remedy(attempt: Attempt, goals: Collection[str]) -> str:
    """What to add so that all the goals follow. Nothing, if no law that still applies leads to them."""
    routes = [
        (direction.gives, set(direction.needs) - _TRUTHS)
        for law in attempt.planner.laws
        for direction in directions_of(law)
        if not attempt.planner.knows(direction.gives) and direction.exists and _open(attempt, direction)
    ]
    known = set(attempt.origins)
    unknown = [
        name for name in attempt.problem.takes if name in QUANTITIES and attempt.own(name) not in known
    ]
    unknown = [name for name in unknown if [attempt.own(name)] != list(goals)]
    flags: list[str] = []
    for name in unknown:
        if len(flags) < MOST_SUGGESTIONS and set(goals) <= _closure(routes, {*known, attempt.own(name)}):
            flags.append(flag_for(name))
    if flags:
        return f"Add {'one of ' if len(flags) > 1 else ''}{listed(flags, 'or')}."
    reachable = set(goals) <= _closure(routes, {*known, *map(attempt.own, unknown)})
    return attempt.problem.needs if reachable else ""


def _open(attempt: Attempt, direction: Direction) -> bool:
    """Whether it could still be used: it has not failed, and none of its conditions is known to be false."""
    if attempt.choices.branches.get(direction) == BARRED:
        return False
    parts = [
        part for each in direction.conditions for part in ([each] if " or " in each else each.split(" and "))
    ]
    try:
        return all(
            attempt.test(part).any() for part in parts if all(map(attempt.planner.knows, names_in(part)))
        )
    except (Refusal, Retry, Split):  # a value that nothing asked for, and that does not exist
        return False


def _closure(routes: list[tuple[str, set[str]]], known: set[str]) -> set[str]:
    while new := {gives for gives, needs in routes if gives not in known and needs <= known}:
        known |= new
    return known


def require(attempt: Attempt, *goals: str) -> None:
    """Stop, and say what would do, unless the goals are known."""
    if any(goal not in attempt for goal in goals):
        advice = remedy(attempt, goals) or attempt.problem.needs
        raise MissingError(f"the givens do not settle the orbit. {advice}")


def expect(attempt: Attempt, *goals: str, subjects: Collection[str] | None = None) -> None:
    """Say what would settle the goals, if they are open.

    It is an error if nothing follows from the subjects: by default, the givens besides the force.
    """
    missing = [goal for goal in goals if goal not in attempt]
    if not missing:
        return
    if subjects is None:
        subjects = [name for name in attempt.given if QUANTITIES[name].group != "Masses and force"]
    if not subjects:
        raise MissingError(f"too little is given. {attempt.problem.needs}")
    advice = remedy(attempt, goals) or attempt.problem.needs
    found = (name for name, step in attempt.steps.items() if step.law and QUANTITIES[name].public)
    if all(attempt.origins[name].isdisjoint(subjects) for name in found):
        raise MissingError(f"nothing follows from {attempt.flags(subjects)} alone. {advice}")
    titles = listed(QUANTITIES[name].title for name in missing)
    attempt.fall_short(f"the givens do not settle the {titles}. {advice}")
