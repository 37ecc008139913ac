"""Which further given would help, read off the formula graph."""

from collections.abc import Collection

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, listed
from orbitcalc.core.evaluation import evaluate
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.quantity import flag_for
from orbitcalc.core.rules import Formula
from orbitcalc.core.work import Work

MOST_SUGGESTIONS = 5


def remedies(work: Work, goals: Collection[str]) -> list[str]:
    """The flags of which any one would make all the goals follow."""
    truths = {name for name, quantity in QUANTITIES.items() if quantity.kind is kinds.TRUTH}
    open_routes = [
        (formula.gives, set(formula.requires) - truths)
        for formula in work.formulas
        if formula.gives not in work and not _ruled_out(work, formula)
    ]
    helpful = []
    for name in work.problem.takes:
        inside = work.own(name)
        if inside in work or name not in QUANTITIES or [inside] == list(goals):
            continue
        if set(goals) <= _closure(work, open_routes, {*work.values, inside}):
            helpful.append(flag_for(name))
            if len(helpful) == MOST_SUGGESTIONS:
                break
    return helpful


def _ruled_out(work: Work, formula: Formula) -> bool:
    """Whether a part of its condition is already known to be false."""

    def false(node: Node) -> bool:
        if node.kind == "and":
            return any(map(false, node.parts))
        try:
            return not np.any(evaluate(node, lambda symbol: work[formula.name_of(symbol)]))
        except KeyError:
            return False

    with np.errstate(all="ignore"):
        return bool(formula.when) and false(parse(formula.when))


def _closure(work: Work, routes: list[tuple[str, set[str]]], known: set[str]) -> set[str]:
    while True:
        new = {gives for gives, needs in routes if gives not in known and needs <= known}
        new = new or {
            each.gives for each in work.improvisers if each.gives not in known and each.applies(known)
        }
        if not new:
            return known
        known |= new


def _remedy(work: Work, goals: Collection[str]) -> str:
    flags = remedies(work, goals)
    return f"Add {'one of ' * (len(flags) > 1)}{listed(flags, 'or')}." if flags else work.problem.needs


def require(work: Work, *goals: str) -> None:
    """Stop, and say what would do, unless the goals are known."""
    if any(goal not in work for goal in goals):
        raise MissingError(f"the givens do not settle the orbit. {_remedy(work, goals)}")


def expect(work: Work, *goals: str, subjects: Collection[str] | None = None) -> None:
    """Say what would settle the goals, if they are open.

    It is an error if nothing follows from the subjects: by default, the givens besides the force.
    """
    missing = [goal for goal in goals if goal not in work]
    if not missing:
        return
    asked = {name for name in work.given if not _sets_the_scene(name)} if subjects is None else set(subjects)
    if not asked:
        raise MissingError(f"too little is given. {work.problem.needs}")
    found = (name for name, step in work.steps.items() if step.law and QUANTITIES[name].public)
    if not any(work.origins[name] & asked for name in found):
        raise MissingError(f"nothing follows from {work.flags(asked)} alone. {_remedy(work, goals)}")
    titles = listed(QUANTITIES[name].title for name in missing)
    work.warn_if("true", f"the givens do not settle the {titles}. {_remedy(work, goals)}", suspect=False)


def _sets_the_scene(name: str) -> bool:
    return QUANTITIES[name].group == "Masses and force"
