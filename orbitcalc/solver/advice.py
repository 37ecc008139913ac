"""Which further given would help, read off the formula graph."""

from collections.abc import Collection

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.quantity import flag_for
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.rules import Formula

MOST_SUGGESTIONS = 5


def remedies(attempt: Attempt, goals: Collection[str]) -> list[str]:
    """The flags of which any one would make all the goals follow."""
    truths = {name for name, quantity in QUANTITIES.items() if quantity.kind is kinds.TRUTH}
    open_routes = [
        (formula.gives, set(formula.requires) - truths)
        for formula in attempt.formulas
        if formula.gives not in attempt and not _ruled_out(attempt, formula)
    ]
    helpful = []
    for name in attempt.problem.takes:
        inside = attempt.own(name)
        if inside in attempt or name not in QUANTITIES or [inside] == list(goals):
            continue
        if set(goals) <= _closure(attempt, open_routes, {*attempt.values, inside}):
            helpful.append(flag_for(name))
            if len(helpful) == MOST_SUGGESTIONS:
                break
    return helpful


def _ruled_out(attempt: Attempt, formula: Formula) -> bool:
    """Whether a part of its condition is already known to be false."""

    def false(node: Node) -> bool:
        if node.kind == "and":
            return any(map(false, node.parts))
        try:
            return not np.any(evaluate(node, lambda symbol: attempt[formula.name_of(symbol)]))
        except KeyError:
            return False

    with np.errstate(all="ignore"):
        return bool(formula.when) and false(parse(formula.when))


def _closure(attempt: Attempt, routes: list[tuple[str, set[str]]], known: set[str]) -> set[str]:
    while True:
        new = {gives for gives, needs in routes if gives not in known and needs <= known}
        new = new or {
            each.gives for each in attempt.improvisers if each.gives not in known and each.applies(known)
        }
        if not new:
            return known
        known |= new


def _remedy(attempt: Attempt, goals: Collection[str]) -> str:
    flags = remedies(attempt, goals)
    return f"Add {'one of ' * (len(flags) > 1)}{listed(flags, 'or')}." if flags else attempt.problem.needs


def require(attempt: Attempt, *goals: str) -> None:
    """Stop, and say what would do, unless the goals are known."""
    if any(goal not in attempt for goal in goals):
        raise MissingError(f"the givens do not settle the orbit. {_remedy(attempt, goals)}")


def expect(attempt: Attempt, *goals: str, subjects: Collection[str] | None = None) -> None:
    """Say what would settle the goals, if they are open.

    It is an error if nothing follows from the subjects: by default, the givens besides the force.
    """
    missing = [goal for goal in goals if goal not in attempt]
    if not missing:
        return
    asked = (
        {name for name in attempt.given if not _sets_the_scene(name)} if subjects is None else set(subjects)
    )
    if not asked:
        raise MissingError(f"too little is given. {attempt.problem.needs}")
    found = (name for name, step in attempt.steps.items() if step.law and QUANTITIES[name].public)
    if not any(attempt.origins[name] & asked for name in found):
        raise MissingError(f"nothing follows from {attempt.flags(asked)} alone. {_remedy(attempt, goals)}")
    titles = listed(QUANTITIES[name].title for name in missing)
    attempt.warn_if(
        "true", f"the givens do not settle the {titles}. {_remedy(attempt, goals)}", suspect=False
    )


def _sets_the_scene(name: str) -> bool:
    return QUANTITIES[name].group == "Masses and force"
