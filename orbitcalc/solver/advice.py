"""Which further given would help, read off the graph of laws."""

from collections.abc import Collection

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.quantity import flag_for
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms
from orbitcalc.solver.state import BARRED, Refusal, Retry, SolveState, Split

MOST_SUGGESTIONS = 5
_TRUTHS = {name for name, quantity in QUANTITIES.items() if quantity.kind is kinds.TRUTH}


def remedy(state: SolveState, goals: Collection[str]) -> str:
    """What to add so that all the goals follow. Nothing, if no law that still applies leads to them."""
    routes = [
        (direction.gives, set(direction.needs) - _TRUTHS)
        for law in state.planner.laws
        for direction in solved_forms(law)
        if not state.planner.knows(direction.gives) and direction.exists and _open(state, direction)
    ]
    known = set(state.origins)
    unknown = [name for name in state.command.takes if name in QUANTITIES and state.own(name) not in known]
    unknown = [name for name in unknown if [state.own(name)] != list(goals)]
    flags: list[str] = []
    for name in unknown:
        if len(flags) < MOST_SUGGESTIONS and set(goals) <= _closure(routes, {*known, state.own(name)}):
            flags.append(flag_for(name))
    if flags:
        return f"Add {'one of ' if len(flags) > 1 else ''}{listed(flags, 'or')}."
    reachable = set(goals) <= _closure(routes, {*known, *map(state.own, unknown)})
    return state.command.needs if reachable else ""


def _open(state: SolveState, direction: SolvedForm) -> bool:
    """Whether it could still be used: it has not failed, and none of its conditions is known to be false."""
    if state.choices.branches.get(direction) == BARRED:
        return False
    parts = [
        part for each in direction.conditions for part in ([each] if " or " in each else each.split(" and "))
    ]
    try:
        return all(state.test(part).any() for part in parts if all(map(state.planner.knows, names_in(part))))
    except (Refusal, Retry, Split):  # a value that nothing asked for, and that does not exist
        return False


def _closure(routes: list[tuple[str, set[str]]], known: set[str]) -> set[str]:
    while new := {gives for gives, needs in routes if gives not in known and needs <= known}:
        known |= new
    return known


def require(state: SolveState, *goals: str) -> None:
    """Stop, and say what would do, unless the goals are known."""
    if any(goal not in state for goal in goals):
        advice = remedy(state, goals) or state.command.needs
        raise MissingError(f"the givens do not settle the orbit. {advice}")


def expect(state: SolveState, *goals: str, subjects: Collection[str] | None = None) -> None:
    """Say what would settle the goals, if they are open.

    It is an error if nothing follows from the subjects: by default, the givens besides the force.
    """
    missing = [goal for goal in goals if goal not in state]
    if not missing:
        return
    if subjects is None:
        subjects = [name for name in state.given if QUANTITIES[name].group != "Masses and force"]
    if not subjects:
        raise MissingError(f"too little is given. {state.command.needs}")
    advice = remedy(state, goals) or state.command.needs
    found = (name for name, step in state.steps.items() if step.law and QUANTITIES[name].public)
    if all(state.origins[name].isdisjoint(subjects) for name in found):
        raise MissingError(f"nothing follows from {state.flags(subjects)} alone. {advice}")
    titles = listed(QUANTITIES[name].title for name in missing)
    state.fall_short(f"the givens do not settle the {titles}. {advice}")
