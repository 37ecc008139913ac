"""What to do when the laws have given all that they can, one at a time.

A command names its free variables, from which the laws lead to everything: an ellipse's are e, the
periapsis and the true anomaly. The gradients of the givens over these show what else the givens fix, and
which defaults they leave free (`rank`). If they fix anything that is still unknown, a search finds the free
variables (`search`), and the problem is solved again from each root.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.errors import ConflictError, ImpossibleError, listed
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.solver.forward import Forward, forward_for
from orbitcalc.solver.free_variables import FreeVariable, somewhere, width
from orbitcalc.solver.givens import check_against, store_found
from orbitcalc.solver.rank import Dependence, dependence
from orbitcalc.solver.restarts import Choices, FoundRoot, PremiseFails, Retry
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.search import Root, Search
from orbitcalc.solver.state import SolveState

# A search remembers its roots, which rows that are separated later will need again.
_search_for = lru_cache(maxsize=16)(Search)


def solve_numerically(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    defaults: Mapping[str, float] | None = None,
    preferred: Sequence[str] = (),
) -> None:
    """Find what else the givens fix, and take the defaults that they leave free, in order.

    Several solutions are put in rising order of the `preferred` expressions.
    """
    defaults = defaults or {}
    known = [each.name for each in free_variables if state.plan.knows(each.name)]
    if state.choices.implied:
        _take_root(state)
    elif width(*state.assumed, *state.given) > width(*known):  # otherwise the givens can say no more
        analyse_rank(state, free_variables, defaults, preferred)
        defaults = {}
    for name, default in defaults.items():
        if not state.plan.knows(name):
            state.assume(name, default, "default")
            state.deduce()
    if not all(map(state.plan.knows, state.premise.to_find)) or (state.premise.provisional and state.spare):
        raise PremiseFails


def _take_root(state: SolveState) -> None:
    """After a search, take what no law led to, and check the givens that the search did not match."""
    choices = state.choices
    for name, value in choices.implied.items():
        if not state.plan.knows(name):
            store_found(state, name, value)
            state.deduce()
    for name in filter(state.given.__contains__, choices.unmatched):
        _check(state, name, choices.implied.get(name, np.array([np.nan])), choices.matched)


def analyse_rank(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    defaults: Mapping[str, float],
    preferred: Sequence[str],
) -> None:
    """Take the free defaults, search if there is anything to find, and check the redundant givens."""
    facts = {**state.facts, **dict.fromkeys(_special_zeros(state, free_variables), 0.0)}
    variables = tuple(each for each in free_variables if each.name not in facts)
    forward = forward_for(state.command, state.plan.laws, tuple(facts.items()), variables)
    told = [name for name in (*state.assumed, *state.given) if name not in facts]
    untaken = [name for name in defaults if not state.plan.knows(name)]
    results = (
        name for name in (*state.command.columns, *state.question.named) if name in state.command.takes
    )
    found = dependence(forward, variables, (*told, *untaken), frozenset(results))

    redundant = [name for name in found.redundant if name in state.given]
    unfixed = [
        name for name in state.premise.to_find if name not in found.fixed and not state.plan.knows(name)
    ]
    if unfixed or (state.premise.provisional and redundant):
        raise PremiseFails
    taken = {name: defaults[name] for name in untaken if name in found.independent}
    for name, value in taken.items():
        state.assume(name, value, "default")
    state.deduce()

    remainder = _Remainder(state, forward, variables, found, redundant)
    if not set(remainder.sought).isdisjoint(state.premise.unsought):
        raise PremiseFails
    if remainder.sought or not all(map(state.plan.knows, found.fixed)):
        remainder.search(taken, preferred)
    remainder.check_redundant_givens(facts)


def _special_zeros(state: SolveState, free_variables: Sequence[FreeVariable]) -> list[str]:
    """Return the free variables that are zero. On a circle or a level launch, givens fix less or more."""
    names = [each.name for each in free_variables if width(each.name) == 1 and each.name in state]
    return [name for name in names if state.branch_on(state[name] == 0) and name not in state.plan.forked]


class _Remainder:
    """The free variables that are still to be found, and the givens that must find them."""

    def __init__(
        self,
        state: SolveState,
        forward: Forward,
        variables: Sequence[FreeVariable],
        found: Dependence,
        redundant: list[str],
    ) -> None:
        self._state, self._forward, self._found, self._redundant = state, forward, found, redundant
        held = [each for each in variables if self._is_certain(each.name)]
        self._held = {name: state[name] for name in somewhere(held) if self._is_certain(name)}
        self._missing = [each for each in variables if each not in held]
        fixed = [each.name for each in self._missing if each.name in found.fixed]
        self.sought = [name for name in fixed if redundant or not state.plan.knows(name)]

    def _is_certain(self, name: str) -> bool:
        """Return whether a value is known, by no fork and from no given that may yet be set aside."""
        plan = self._state.plan
        return plan.knows(name) and name not in plan.forked and plan.origins[name].isdisjoint(self._redundant)

    def search(self, defaults: Mapping[str, float], preferred: Sequence[str]) -> None:
        """Start again from each root. This returns only if there is none, and no free variable needed one."""
        state, found = self._state, self._found
        targets = tuple(name for name in found.independent if not found.reads[name] <= self._held.keys())
        unknowns = tuple(each for each in self._missing if any(each.name in found.reads[n] for n in targets))
        idle = tuple(each for each in self._missing if each not in unknowns)
        first = list(somewhere([each for each in unknowns if each.name in found.fixed]))
        uncertain = [name for name in found.fixed if not self._is_certain(name)]
        outputs = tuple(dict.fromkeys([*first, *uncertain, *self._redundant]))
        order = [text for text in preferred if {*names_in(text)} <= {*found.fixed}]
        order += [QUANTITIES[name].symbol for name in first if not QUANTITIES[name].vector]
        # The variables that are held may have used up some of what the targets say.
        rank = min(sum(found.independent[name] for name in targets), width(*(each.name for each in unknowns)))

        search = _search_for(self._forward, unknowns, idle, targets, rank, outputs, tuple(order))
        known, size = {**self._held, **{name: state[name] for name in targets}}, state.question.size
        # The search covers every fork, but for those that it took as facts.
        branches = {form: side for form, side in state.choices.branches.items() if form.gives in state.facts}
        if isinstance(near := state.question.near, FoundRoot) and near.search is search:
            roots, branches = _stacked(state, search.roots_near(known, size, near.place)), dict(near.branches)
        else:
            roots = _stacked(state, search.roots(known, size))
        if roots and all(root.values for root in roots):  # a try from an empty root would search for ever
            matched = tuple(name for name in found.independent if name in state.given)
            start = Choices(branches, defaults=defaults, matched=matched, unmatched=tuple(self._redundant))
            tries = [
                start._replace(
                    searched={name: values[name] for name in first if name in values},
                    implied=values,
                    root=FoundRoot(search, place),
                )
                for values, place in roots
            ]
            raise Retry(tries, complete=True)
        if self.sought and not roots:
            _give_up(state, self.sought, targets)

    def check_redundant_givens(self, facts: Collection[str]) -> None:
        state, reads = self._state, self._found.reads
        # A given that the laws never reach may be of a kind that this orbit does not have.
        unreached = [n for n in state.given if n not in (*reads, *facts) and not has(n, Trait.BODY)]
        for name in self._redundant + ([] if self._missing else unreached):
            if reads.get(name, set()) <= self._held.keys():
                guesses, size = {**somewhere(self._missing), **self._held}, state.question.size
                self._forward.explore(guesses, size)
                others = state.plan.origins_of(self._held) - {name}
                _check(state, name, self._forward.values(guesses, size, [name])[name], others)


def _stacked(state: SolveState, rows: list[list[Root]]) -> list[Root]:
    """Return each root for all rows at once. Rows with more roots, or with other results, are separated."""
    shapes = [[list(root.values) for root in roots] for roots in rows]
    state.branch_on(np.array([shape == shapes[0] for shape in shapes]))
    return [
        Root(
            {name: np.stack([root.values[name] for root in alike], axis=-1) for name in alike[0].values},
            np.stack([root.place for root in alike], axis=-1),
        )
        for alike in zip(*rows, strict=True)
    ]


def _give_up(state: SolveState, sought: Sequence[str], targets: Sequence[str]) -> None:
    what = QUANTITIES[sought[0]].title if len(sought) == 1 and QUANTITIES[sought[0]].public else "orbit"
    message = f"a numerical search found no {what} to fit {{flags}}{_assumptions(state)}. "
    givens = [name for name in state.given if name in targets or not has(name, Trait.BODY)]
    state.refuse_if(
        "true", message + "Check the values and units.", ImpossibleError, flags=state.flags(givens)
    )


def _assumptions(state: SolveState) -> str:
    """Return the body and the defaults in force, as a clause for an error."""
    defaults = [QUANTITIES[name] for name, source in state.assumed.items() if source == "default"]
    flags = [f"{each.flag} {state[each.name].flat[0] / size_of(each.kind.machine):g}" for each in defaults]
    about = f" about {state.report.body}" if state.report.body else ""
    return about + (f", with {listed(flags)} by default" if flags else "")


def _check(state: SolveState, name: str, implied: Array, others: Collection[str]) -> None:
    """Check a given that the others fix, though no single law said so."""
    message = (
        f"{{flag}} does not fit {{others}}{_assumptions(state)}: there is then no {QUANTITIES[name].title}. "
    )
    absent = np.isnan(np.atleast_2d(implied)).any(axis=0)
    fields: dict[str, Any] = {"flag": state.label(name), "others": state.flags(others)}
    state.refuse_if(absent, message + "Leave one out, or correct it.", ConflictError, **fields)
    check_against(state, name, implied, others)
