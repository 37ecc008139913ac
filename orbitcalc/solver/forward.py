"""The laws run forwards, from many guesses of the free variables at once.

Guesses differ in which conditions they meet: some are ellipses, and some hyperbolas. So a plan is made for
one guess, as for any problem, and run on all those that meet its conditions. The rest get further plans.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Question, take
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.free_variables import FreeVariable
from orbitcalc.solver.plan import Plan, Run, Step
from orbitcalc.solver.restarts import Choices, Refusal, Retry
from orbitcalc.solver.rules import Law
from orbitcalc.solver.state import SolveState

MOST_PLANS = 24  # for one set of guesses. Those that follow none of so many are of no use anyway


class Forward:
    """Some laws and facts, with the plans that have been made for guesses so far."""

    def __init__(self, command: Command, laws: Sequence[Law], facts: Mapping[str, Any]) -> None:
        self.command, self.laws = command, laws
        self.facts = {name: np.atleast_1d(value) for name, value in facts.items()}
        self.plans: list[Plan] = []
        self._ways: dict[tuple[str, ...], list[tuple[Plan, list[str]]]] = {}

    def explore(self, guesses: Mapping[str, Array], size: int, wanted: Collection[str] = ()) -> None:
        """Make the plans that these guesses follow, unless the known ones give all that is wanted."""
        unplanned = np.full(size, not wanted)
        for value in self.values(guesses, size, wanted).values():
            unplanned |= np.isnan(np.atleast_2d(value)).any(axis=0)
        for plan in self.plans if unplanned.any() else ():
            unplanned &= ~self._follow(plan, guesses)
        for _ in range(MOST_PLANS):
            if not unplanned.any():
                break
            first = np.flatnonzero(unplanned)[:1]
            unplanned[first] = False
            if new := self._plan_for({name: take(value, first) for name, value in guesses.items()}):
                self.plans.append(new)
                self._ways.clear()
                unplanned &= ~self._follow(new, guesses)

    def values(self, guesses: Mapping[str, Array], size: int, wanted: Collection[str]) -> dict[str, Array]:
        """Return the wanted variables for each guess, with NaN where a guess has no such thing."""
        found = {name: np.full((3, size) if QUANTITIES[name].vector else size, np.nan) for name in wanted}
        lacking = {name: np.ones(size, bool) for name in wanted}
        for plan, names in self._ways_to(tuple(wanted)):
            rows = np.flatnonzero(np.any([lacking[name] for name in names], axis=0))
            if not len(rows):
                continue
            run = _MaskedRun(plan, {**self.facts, **{n: take(v, rows) for n, v in guesses.items()}})
            for name in names:
                value, valid = run[name], run.valid.get(name, True)
                found[name][..., rows] = np.where(valid & lacking[name][rows], value, found[name][..., rows])
                lacking[name][rows] &= ~np.asarray(valid)
        return found

    def _ways_to(self, wanted: tuple[str, ...]) -> list[tuple[Plan, list[str]]]:
        """Return each plan with the wanted variables that it reaches in a way that no earlier plan does."""
        if wanted not in self._ways:
            ways: dict[object, int] = {}
            self._ways[wanted] = []
            for plan in self.plans:
                new: list[str] = []
                numbers: dict[str, int] = {}
                for name, step in plan.steps.items():
                    assert step.solved_form
                    way = (step.solved_form, step.branch, *map(numbers.get, step.solved_form.needs))
                    if way not in ways and name in wanted:
                        new.append(name)
                    numbers[name] = ways.setdefault(way, len(ways))
                if plan is self.plans[0]:
                    new += [name for name in wanted if plan.knows(name) and name not in plan.steps]
                if new:
                    self._ways[wanted].append((plan, new))
        return self._ways[wanted]

    def _plan_for(self, guess: Mapping[str, Array]) -> Plan | None:
        choices = Choices()
        while True:  # each retry settles one more of the finitely many solved forms
            state = SolveState(self.command, Question({}, {}), Premise(), choices)
            for name, value in {**self.facts, **guess}.items():
                state.store(name, value)
            state.use(self.laws)
            try:
                state.deduce()
            except Retry as retry:
                choices = retry.choices[0]
            except Refusal:
                return None
            else:
                return state.plan

    def _follow(self, plan: Plan, guesses: Mapping[str, Array]) -> Array:
        """Return which of the guesses meet all the conditions of a plan."""
        run = Run(plan, {**self.facts, **guesses})
        same = np.array([True])
        for condition, outcome in plan.outcomes.items():
            same = same & (evaluate(condition, run) == outcome)
        return same


class _MaskedRun(Run):
    """A run on rows that may not all suit the plan.

    It notes for each variable the rows in which it is valid.
    """

    def __init__(self, plan: Plan, known: Mapping[str, Array]) -> None:
        super().__init__(plan, known)
        self.valid: dict[str, Array] = {}
        self._met: dict[str, Array] = {}

    def compute(self, step: Step) -> Any:
        value, form = super().compute(step), step.solved_form
        assert form
        valid = np.array([True])
        for condition in form.conditions:
            if condition not in self._met:
                self._met[condition] = evaluate(condition, self)
            valid = valid & self._met[condition]
        for source in form.needs:
            valid = valid & self.valid.get(source, True)
        if not form.quantity.vector and form.quantity.kind.numeric:
            valid = valid & np.isfinite(value) & form.quantity.allowed.admits(value)
        self.valid[step.gives] = valid
        return value


@lru_cache(maxsize=64)
def forward_for(
    command: Command,
    laws: tuple[Law, ...],
    facts: tuple[tuple[str, Any], ...],
    free_variables: tuple[FreeVariable, ...],
) -> Forward:
    """Return a Forward that keeps its plans from call to call. They hold for these free variables only."""
    return Forward(command, laws, dict(facts))
