"""After the laws have done what they can: find what else the givens fix, and take the defaults they leave."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, ImpossibleError, listed
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.solver.attempt import Attempt, Choices, LeftOpen, Retry
from orbitcalc.solver.freedoms import Freedom, placed, width
from orbitcalc.solver.givens import check_against, store_found
from orbitcalc.solver.problem import Problem
from orbitcalc.solver.rules import Law, names_in

if TYPE_CHECKING:
    from orbitcalc.solver.dependence import Dependence
    from orbitcalc.solver.forward import Forward
    from orbitcalc.solver.search import Root, Search


def settle(
    attempt: Attempt,
    freedoms: Sequence[Freedom],
    defaults: Mapping[str, float] | None = None,
    preferred: Sequence[str] = (),
) -> None:
    """`defaults` are for freedoms, in the order in which to take them. `preferred` orders the solutions."""
    defaults = defaults or {}
    known = [each.name for each in freedoms if attempt.planner.knows(each.name)]
    told = [*attempt.assumed, *attempt.given]
    if attempt.choices.implied:
        for name, value in attempt.choices.implied.items():
            if not attempt.planner.knows(name):
                store_found(attempt, name, value)
                attempt.plan()
        for name in filter(attempt.given.__contains__, attempt.choices.unmatched):
            _check(
                attempt, name, attempt.choices.implied.get(name, np.array([np.nan])), attempt.choices.matched
            )
    elif width(*told) > width(*known):  # otherwise the known freedoms are all that the givens can say
        defaults = _look_closer(attempt, freedoms, defaults, preferred)
    for name, default in defaults.items():
        if not attempt.planner.knows(name):
            attempt.assume(name, default, "default")
            attempt.plan()
    if not all(map(attempt.planner.knows, attempt.premise.to_find)):
        raise LeftOpen
    if attempt.premise.provisional and attempt.spare:
        raise LeftOpen


def _look_closer(
    attempt: Attempt, freedoms: Sequence[Freedom], defaults: Mapping[str, float], preferred: Sequence[str]
) -> dict[str, float]:
    """Search, if there is anything to find. Otherwise, return the defaults that the givens leave open."""
    # A zero is a special case, such as a circle or a level launch, in which the givens may fix less or more.
    zeros = [
        name
        for name, *_ in freedoms
        if width(name) == 1 and name in attempt and attempt.holds(attempt[name] == 0)
    ]
    zeros = [name for name in zeros if name not in attempt.forked]
    facts = {**attempt.facts, **dict.fromkeys(zeros, 0.0)}
    freedoms = tuple(each for each in freedoms if each.name not in facts)
    forward = _forward(attempt.problem, tuple(attempt.planner.laws), tuple(facts.items()), freedoms)
    told = [name for name in (*attempt.assumed, *attempt.given) if name not in facts]
    unused = [name for name in defaults if not attempt.planner.knows(name)]
    found = _dependence(forward, freedoms, (*told, *unused))
    defaults = {name: defaults[name] for name in unused if name in found.independent}
    redundant = [name for name in found.redundant if name in attempt.given]
    if not all(name in found.fixed or attempt.planner.knows(name) for name in attempt.premise.to_find):
        raise LeftOpen
    if attempt.premise.provisional and redundant:
        raise LeftOpen
    for name, value in defaults.items():
        attempt.assume(name, value, "default")
    attempt.plan()

    def trusted(name: str) -> bool:
        return (
            attempt.planner.knows(name)
            and name not in attempt.forked
            and attempt.origins[name].isdisjoint(redundant)
        )

    held = [each for each in freedoms if trusted(each.name)]
    fixed = {name: attempt[name] for name in _names(held) if trusted(name)}
    missing = [each for each in freedoms if each not in held]
    sought = [
        name for name, *_ in missing if name in found.fixed and (redundant or not attempt.planner.knows(name))
    ]
    if not set(sought).isdisjoint(attempt.premise.unsought):
        raise LeftOpen
    if sought or not all(map(attempt.planner.knows, found.fixed)):
        targets = [name for name in found.independent if not found.reads[name] <= fixed.keys()]
        unknowns = tuple(each for each in missing if any(each.name in found.reads[name] for name in targets))
        first = _names([each for each in unknowns if each.name in found.fixed])
        outputs = tuple(
            dict.fromkeys([*first, *(name for name in found.fixed if not trusted(name)), *redundant])
        )
        idle = tuple(each for each in missing if each not in unknowns)
        order = [text for text in preferred if {*names_in(text)} <= {*found.fixed}]
        # Freedoms that are held may have used up some of what the targets say.
        rank = min(sum(found.independent[name] for name in targets), width(*(f.name for f in unknowns)))
        search = _search(forward, unknowns, idle, tuple(targets), rank, outputs, (*order, *_symbols(first)))
        roots = _alike(
            attempt, search.roots(fixed, {name: attempt[name] for name in targets}, attempt.question.size)
        )
        matched = tuple(name for name in found.independent if name in attempt.given)
        if roots and all(roots):  # a try that began from an empty root would search again, for ever
            tries = [
                Choices(
                    {}, defaults, {n: root[n] for n in first if n in root}, matched, tuple(redundant), root
                )
                for root in roots
            ]
            raise Retry(tries, complete=True)
        if sought and not roots:
            _give_up(attempt, sought, targets)
    # One that the laws never reach may be of a kind that this orbit does not have.
    unreached = [n for n in attempt.given if n not in (*found.reads, *facts) and not missing]
    for name in [*redundant, *(n for n in unreached if QUANTITIES[n].group != "Masses and force")]:
        if found.reads.get(name, set()) <= fixed.keys():
            guesses, size = {**_anywhere(missing), **fixed}, attempt.question.size
            forward.explore(guesses, size)
            others = {given for each in fixed for given in attempt.origins[each]} - {name}
            _check(attempt, name, forward.values(guesses, size, [name])[name], others)
    return {}


def _names(freedoms: Sequence[Freedom]) -> list[str]:
    """With any that a freedom sets beside itself."""
    return list(_anywhere(freedoms))


def _anywhere(freedoms: Sequence[Freedom]) -> dict[str, Array]:
    return placed(freedoms, np.full((width(*(each.name for each in freedoms)), 1), 0.3), np.array([2]), {})


def _symbols(names: Sequence[str]) -> list[str]:
    return [QUANTITIES[name].symbol for name in names if not QUANTITIES[name].vector]


def _alike(attempt: Attempt, rows: "list[list[Root]]") -> list[dict[str, Array]]:
    """Each solution, for all rows. Rows with more solutions, or other results, go their own way."""
    shapes = [[list(root) for root in roots] for roots in rows]
    attempt.holds(np.array([shape == shapes[0] for shape in shapes]))
    return [
        {name: np.stack([roots[index][name] for roots in rows], axis=-1) for name in names}
        for index, names in enumerate(shapes[0])
    ]


def _give_up(attempt: Attempt, sought: Sequence[str], targets: Sequence[str]) -> None:
    titles = QUANTITIES[sought[0]].title if len(sought) == 1 and QUANTITIES[sought[0]].public else "orbit"
    message = f"a numerical search found no {titles} to fit {{flags}}{_presuming(attempt)}. "
    message += "Check the values and units."
    givens = [
        name for name in attempt.given if name in targets or QUANTITIES[name].group != "Masses and force"
    ]
    attempt.refuse_if("true", message, ImpossibleError, flags=attempt.flags(givens))


def _presuming(attempt: Attempt) -> str:
    defaults = [QUANTITIES[name] for name, source in attempt.assumed.items() if source == "default"]
    flags = [f"{each.flag} {attempt[each.name][0] / size_of(each.kind.machine):g}" for each in defaults]
    about = f" about {attempt.body}" if attempt.body else ""
    return about + (f", with {listed(flags)} by default" if flags else "")


def _check(attempt: Attempt, name: str, implied: Array, others: Collection[str]) -> None:
    """For a given that the others fix, though no law said so."""
    message = (
        f"{{flag}} does not fit {{others}}{_presuming(attempt)}: there is then no {QUANTITIES[name].title}. "
    )
    absent = np.isnan(np.atleast_2d(implied)).any(axis=0)
    fields: dict[str, Any] = {"flag": attempt.label(name), "others": attempt.flags(others)}
    attempt.refuse_if(absent, message + "Leave one out, or correct it.", ConflictError, **fields)
    check_against(attempt, name, implied, others)


# Imported on use, since an everyday call needs none of them.


@lru_cache(maxsize=64)
def _forward(
    problem: Problem, laws: tuple[Law, ...], facts: tuple[tuple[str, Any], ...], freedoms: tuple[Freedom, ...]
) -> "Forward":
    from orbitcalc.solver.forward import Forward

    return Forward(problem, laws, dict(facts))


@lru_cache(maxsize=256)
def _dependence(forward: "Forward", freedoms: tuple[Freedom, ...], givens: tuple[str, ...]) -> "Dependence":
    from orbitcalc.solver.dependence import dependence

    return dependence(
        forward, freedoms, givens, [name for name in forward.problem.takes if name in QUANTITIES]
    )


@lru_cache(maxsize=16)
def _search(*parts: Any) -> "Search":
    from orbitcalc.solver.search import Search

    return Search(*parts)
