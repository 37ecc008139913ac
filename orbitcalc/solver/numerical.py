"""After the laws have done what they can: find what else the givens fix, and take the defaults they leave."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, ImpossibleError, listed
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.free_variables import FreeVariable, placed, width
from orbitcalc.solver.givens import check_against, store_found
from orbitcalc.solver.rules import Law, names_in
from orbitcalc.solver.state import Choices, LeftOpen, Retry, SolveState

if TYPE_CHECKING:
    from orbitcalc.solver.forward import Forward
    from orbitcalc.solver.rank import Dependence
    from orbitcalc.solver.search import Root, Search


def solve_numerically(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    defaults: Mapping[str, float] | None = None,
    preferred: Sequence[str] = (),
) -> None:
    """`defaults` are for freedoms, in the order in which to take them. `preferred` orders the solutions."""
    defaults = defaults or {}
    known = [each.name for each in free_variables if state.planner.knows(each.name)]
    told = [*state.assumed, *state.given]
    if state.choices.implied:
        for name, value in state.choices.implied.items():
            if not state.planner.knows(name):
                store_found(state, name, value)
                state.plan()
        for name in filter(state.given.__contains__, state.choices.unmatched):
            _check(state, name, state.choices.implied.get(name, np.array([np.nan])), state.choices.matched)
    elif width(*told) > width(*known):  # otherwise the known freedoms are all that the givens can say
        defaults = analyse_rank(state, free_variables, defaults, preferred)
    for name, default in defaults.items():
        if not state.planner.knows(name):
            state.assume(name, default, "default")
            state.plan()
    if not all(map(state.planner.knows, state.premise.to_find)):
        raise LeftOpen
    if state.premise.provisional and state.spare:
        raise LeftOpen


def analyse_rank(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    defaults: Mapping[str, float],
    preferred: Sequence[str],
) -> dict[str, float]:
    """Search, if there is anything to find. Otherwise, return the defaults that the givens leave open."""
    # A zero is a special case, such as a circle or a level launch, in which the givens may fix less or more.
    zeros = [
        name
        for name, *_ in free_variables
        if width(name) == 1 and name in state and state.branch_on(state[name] == 0)
    ]
    zeros = [name for name in zeros if name not in state.forked]
    facts = {**state.facts, **dict.fromkeys(zeros, 0.0)}
    free_variables = tuple(each for each in free_variables if each.name not in facts)
    forward = _forward(state.command, tuple(state.planner.laws), tuple(facts.items()), free_variables)
    told = [name for name in (*state.assumed, *state.given) if name not in facts]
    unused = [name for name in defaults if not state.planner.knows(name)]
    found = _dependence(forward, free_variables, (*told, *unused))
    defaults = {name: defaults[name] for name in unused if name in found.independent}
    redundant = [name for name in found.redundant if name in state.given]
    if not all(name in found.fixed or state.planner.knows(name) for name in state.premise.to_find):
        raise LeftOpen
    if state.premise.provisional and redundant:
        raise LeftOpen
    for name, value in defaults.items():
        state.assume(name, value, "default")
    state.plan()

    def trusted(name: str) -> bool:
        return (
            state.planner.knows(name)
            and name not in state.forked
            and state.origins[name].isdisjoint(redundant)
        )

    held = [each for each in free_variables if trusted(each.name)]
    fixed = {name: state[name] for name in _names(held) if trusted(name)}
    missing = [each for each in free_variables if each not in held]
    sought = [
        name for name, *_ in missing if name in found.fixed and (redundant or not state.planner.knows(name))
    ]
    if not set(sought).isdisjoint(state.premise.unsought):
        raise LeftOpen
    if sought or not all(map(state.planner.knows, found.fixed)):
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
            state, search.roots(fixed, {name: state[name] for name in targets}, state.question.size)
        )
        matched = tuple(name for name in found.independent if name in state.given)
        if roots and all(roots):  # a try that began from an empty root would search again, for ever
            tries = [
                Choices(
                    {}, defaults, {n: root[n] for n in first if n in root}, matched, tuple(redundant), root
                )
                for root in roots
            ]
            raise Retry(tries, complete=True)
        if sought and not roots:
            _give_up(state, sought, targets)
    # One that the laws never reach may be of a kind that this orbit does not have.
    unreached = [n for n in state.given if n not in (*found.reads, *facts) and not missing]
    for name in [*redundant, *(n for n in unreached if QUANTITIES[n].group != "Masses and force")]:
        if found.reads.get(name, set()) <= fixed.keys():
            guesses, size = {**_anywhere(missing), **fixed}, state.question.size
            forward.explore(guesses, size)
            others = {given for each in fixed for given in state.origins[each]} - {name}
            _check(state, name, forward.values(guesses, size, [name])[name], others)
    return {}


def _names(free_variables: Sequence[FreeVariable]) -> list[str]:
    """With any that a freedom sets beside itself."""
    return list(_anywhere(free_variables))


def _anywhere(free_variables: Sequence[FreeVariable]) -> dict[str, Array]:
    return placed(
        free_variables, np.full((width(*(each.name for each in free_variables)), 1), 0.3), np.array([2]), {}
    )


def _symbols(names: Sequence[str]) -> list[str]:
    return [QUANTITIES[name].symbol for name in names if not QUANTITIES[name].vector]


def _alike(state: SolveState, rows: "list[list[Root]]") -> list[dict[str, Array]]:
    """Each solution, for all rows. Rows with more solutions, or other results, go their own way."""
    shapes = [[list(root) for root in roots] for roots in rows]
    state.branch_on(np.array([shape == shapes[0] for shape in shapes]))
    return [
        {name: np.stack([roots[index][name] for roots in rows], axis=-1) for name in names}
        for index, names in enumerate(shapes[0])
    ]


def _give_up(state: SolveState, sought: Sequence[str], targets: Sequence[str]) -> None:
    titles = QUANTITIES[sought[0]].title if len(sought) == 1 and QUANTITIES[sought[0]].public else "orbit"
    message = f"a numerical search found no {titles} to fit {{flags}}{_presuming(state)}. "
    message += "Check the values and units."
    givens = [name for name in state.given if name in targets or QUANTITIES[name].group != "Masses and force"]
    state.refuse_if("true", message, ImpossibleError, flags=state.flags(givens))


def _presuming(state: SolveState) -> str:
    defaults = [QUANTITIES[name] for name, source in state.assumed.items() if source == "default"]
    flags = [f"{each.flag} {state[each.name][0] / size_of(each.kind.machine):g}" for each in defaults]
    about = f" about {state.body}" if state.body else ""
    return about + (f", with {listed(flags)} by default" if flags else "")


def _check(state: SolveState, name: str, implied: Array, others: Collection[str]) -> None:
    """For a given that the others fix, though no law said so."""
    message = (
        f"{{flag}} does not fit {{others}}{_presuming(state)}: there is then no {QUANTITIES[name].title}. "
    )
    absent = np.isnan(np.atleast_2d(implied)).any(axis=0)
    fields: dict[str, Any] = {"flag": state.label(name), "others": state.flags(others)}
    state.refuse_if(absent, message + "Leave one out, or correct it.", ConflictError, **fields)
    check_against(state, name, implied, others)


# Imported on use, since an everyday call needs none of them.


@lru_cache(maxsize=64)
def _forward(
    command: Command,
    laws: tuple[Law, ...],
    facts: tuple[tuple[str, Any], ...],
    free_variables: tuple[FreeVariable, ...],
) -> "Forward":
    from orbitcalc.solver.forward import Forward

    return Forward(command, laws, dict(facts))


@lru_cache(maxsize=256)
def _dependence(
    forward: "Forward", free_variables: tuple[FreeVariable, ...], givens: tuple[str, ...]
) -> "Dependence":
    from orbitcalc.solver.rank import dependence

    return dependence(
        forward, free_variables, givens, [name for name in forward.command.takes if name in QUANTITIES]
    )


@lru_cache(maxsize=16)
def _search(*parts: Any) -> "Search":
    from orbitcalc.solver.search import Search

    return Search(*parts)
