"""The planner chooses a law for each variable that can be reached. It computes nothing.

Forms that keep their digits go first, then the shortest working. Where the choice depends on a value, the
planner stops and asks: whether a condition holds, or which of several solutions to take.

A planner is immutable. Each method returns the next planner and is cached, so a question of a kind that was
seen before finds its whole plan by looking it up.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from orbitcalc.solver.frontier import Frontier, Priority
from orbitcalc.solver.plan import Plan, Step
from orbitcalc.solver.rules import Caution, Law, Rank, Rule, Shortcut, names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms

MOST_CACHED = 1024  # for each method. A question takes up to two hundred planners, of some 30 kB each

Offer: TypeAlias = SolvedForm | Caution

# The first part of a priority. Limits go before any law that they guard.
_LIMIT, _STABLE, _MAY_LOSE_DIGITS, _LAST = range(4)


class Progress(NamedTuple):
    """How far the planner got without knowing any value."""

    planner: "Planner"
    checks: tuple[Caution, ...]  # the limits and cautions that became ready on the way
    question: str | SolvedForm | None  # a condition to test, or a form with several solutions; None if done


@dataclass(frozen=True, eq=False, repr=False)
class Planner:
    plan: Plan
    frontier: Frontier[Offer]  # never changed in place: the next planner has a copy
    barred: frozenset[SolvedForm]  # these gave no value in an earlier try

    def knowing(self, name: str, origins: Iterable[str] = (), step: Step | None = None) -> "Planner":
        """Return the planner that also knows a value from outside the laws."""
        hashable = step and step._replace(inputs=tuple(step.inputs))
        return _knowing(self, name, frozenset(origins), hashable)

    def using(self, rules: Iterable[Rule]) -> "Planner":
        return _using(self, tuple(rules))

    def advanced(self) -> Progress:
        """Add every step that follows, until the plan is complete or a value must be consulted."""
        return _advanced(self)

    def with_outcome(self, condition: str, holds: bool) -> "Planner":
        return _with_outcome(self, condition, holds)

    def with_branch(self, form: SolvedForm, branch: int, is_fork: bool) -> "Planner":
        """Take one solution of a form. It `is_fork` if another solution was in range too."""
        return _with_branch(self, form, branch, is_fork)


@lru_cache(maxsize=MOST_CACHED)
def new_planner(barred: frozenset[SolvedForm] = frozenset()) -> Planner:
    return Planner(Plan(), Frontier(lambda offer: offer.needs, _priority), barred)


def _priority(offer: Offer, frontier: Frontier[Offer]) -> Priority | None:
    if isinstance(offer, Caution):
        return (_LIMIT, 0)
    # It counts as stable until it is about to be used, since judging that means rearranging it.
    return None if frontier.knows(offer.gives) else (_STABLE, frontier.cost_of(offer.inputs) + _cost(offer))


def _cost(form: SolvedForm) -> int:
    return int(form.law.rank) if form.law.name else 0


@lru_cache(maxsize=MOST_CACHED)
def _knowing(planner: Planner, name: str, origins: frozenset[str], step: Step | None) -> Planner:
    plan, frontier = planner.plan, planner.frontier.copy()
    frontier.learn(name)
    steps = {**plan.steps, name: step} if step else plan.steps
    return Planner(
        replace(plan, steps=steps, origins={**plan.origins, name: origins}), frontier, planner.barred
    )


@lru_cache(maxsize=MOST_CACHED)
def _using(planner: Planner, rules: tuple[Rule, ...]) -> Planner:
    shortcuts = tuple(rule for rule in rules if isinstance(rule, Shortcut))
    rules = tuple(rule for rule in rules if not isinstance(rule, Shortcut))
    offers: list[Offer] = []
    for rule in rules:
        offers += solved_forms(rule) if isinstance(rule, Law) else [rule]
    plan, frontier = planner.plan, planner.frontier.copy()
    frontier.add(offers)
    laws = tuple(rule for rule in rules if isinstance(rule, Law))
    return Planner(
        replace(plan, laws=plan.laws + laws, shortcuts=plan.shortcuts + shortcuts), frontier, planner.barred
    )


@lru_cache(maxsize=MOST_CACHED)
def _with_outcome(planner: Planner, condition: str, holds: bool) -> Planner:
    return replace(planner, plan=replace(planner.plan, outcomes={**planner.plan.outcomes, condition: holds}))


@lru_cache(maxsize=MOST_CACHED)
def _with_branch(planner: Planner, form: SolvedForm, branch: int, is_fork: bool) -> Planner:
    draft = _Draft(planner)
    draft.adopt(form, branch, is_fork)
    return draft.finished()


@lru_cache(maxsize=MOST_CACHED)
def _advanced(planner: Planner) -> Progress:
    draft, outcomes, checks = _Draft(planner), planner.plan.outcomes, []
    while entry := draft.frontier.pop():
        (stability, length), place, offer = entry
        if isinstance(offer, Caution):
            checks.append(offer)
        elif offer in planner.barred or not draft.has_use_for(offer):
            continue
        elif (judged := draft.stability(offer)) != stability:
            draft.frontier.put_back((judged, length), place, offer)
        elif untested := [condition for condition in offer.conditions if condition not in outcomes]:
            draft.frontier.put_back(*entry)
            return Progress(draft.finished(), tuple(checks), untested[0])
        elif offer.several:
            return Progress(draft.finished(), tuple(checks), offer)
        else:
            draft.adopt(offer)
    return Progress(draft.finished(), tuple(checks), None)


class _Draft:
    """A working copy of a planner, to which steps are added."""

    def __init__(self, planner: Planner) -> None:
        self._before, plan = planner, planner.plan
        self.frontier = planner.frontier.copy()
        self._steps, self._origins = dict(plan.steps), dict(plan.origins)
        self._forks, self._forked = dict(plan.forks), set(plan.forked)

    def has_use_for(self, form: SolvedForm) -> bool:
        if any(name in self._origins for name in (form.gives, *names_in(form.law.unless))):
            return False
        return False not in map(self._before.plan.outcomes.get, form.conditions) and form.exists

    def stability(self, form: SolvedForm) -> int:
        """Rank a form by what it may do to the digits. One with several solutions comes last."""
        if form.several or form.law.rank is Rank.LAST_RESORT:
            return _LAST + form.second_best
        # Subtracting givens is harmless, since they are exact. Computed values carry rounding.
        magnifies = any(name in self._steps and self._steps[name].solved_form for name in form.magnified)
        return _MAY_LOSE_DIGITS if form.second_best or magnifies else _STABLE

    def adopt(self, form: SolvedForm, branch: int = 0, is_fork: bool = False) -> None:
        name, sources = form.gives, form.inputs + form.reads or form.needs
        if is_fork:
            self._forks[name] = form.law.choices[branch] if form.law.choices else ""
        if is_fork or not self._forked.isdisjoint(form.needs):
            self._forked.add(name)
        self._origins[name] = frozenset().union(*(self._origins[each] for each in sources))
        self._steps[name] = Step(name, form.law.name, form.inputs, solved_form=form, branch=branch)
        self.frontier.learn(name, form.inputs, _cost(form))

    def finished(self) -> Planner:
        plan = replace(
            self._before.plan,
            steps=self._steps,
            origins=self._origins,
            forks=self._forks,
            forked=frozenset(self._forked),
        )
        return Planner(plan, self.frontier, self._before.barred)
