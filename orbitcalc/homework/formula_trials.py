"""A student's formula beside the solver's answers, at the random values where the true formula holds."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.homework.comparing import is_direction
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.solver.command import OwnSolver
from orbitcalc.solver.solution import Solution
from orbitcalc.symbolic.conditions import AGREES
from orbitcalc.symbolic.expressions import Expression, Values, components_of, symbol_named, value_of
from orbitcalc.symbolic.sampling import sample_at
from orbitcalc.symbolic.solution import Formula, SymbolicSolution

# A term in a satellite's mass is 1e-24 of the whole, so a float cannot tell whether it is right.
_DIGITS, _EXACT = 80, 1e-36
_FEW = 3  # trials, for the tests that are too slow to make in all


class Attempt:
    """One reading of a student's formula. Its arrays have a row a component, and a column a trial."""

    def __init__(
        self, symbolic: SymbolicSolution, name: str, formula: Formula | None, expression: Expression
    ) -> None:
        self.symbolic, self.name, self.formula, self.expression = symbolic, name, formula, expression
        verifier = symbolic.verifier
        rows, solved = verifier.solved(name)
        for condition in formula.conditions if formula else ():
            rows = rows & verifier.rows_where(condition.positive)
        every = verifier.values
        self.values = {
            each: np.broadcast_to(every[each], len(rows))[rows] for each in symbolic.problem.values
        }
        self.truth = np.atleast_2d(solved)[:, rows]
        self.size = int(rows.sum())
        self.is_direction = is_direction(symbolic.sample, name)
        self.found = self.evaluate(expression, self.values)

    def evaluate(self, expression: Expression, values: Values) -> Array:
        parts = (value_of(each, values) for each in components_of(expression))
        return np.array([np.broadcast_to(part, self.size) for part in parts], float)

    def errors(self, found: Array, truth: Array) -> Array:
        """Return the relative error in each column, which is infinite where there is no value."""
        gap = np.abs(shortest_turn(found - truth) if self.is_direction else found - truth).max(axis=0)
        size = np.abs(truth).max(axis=0) + AGREES * (QUANTITIES[self.name].kind.si == "rad")
        return np.asarray(np.nan_to_num(np.where(gap == 0, 0, gap / size), nan=np.inf, posinf=np.inf))

    @cached_property
    def misses(self) -> Array:
        """The relative error in each trial."""
        return self.errors(self.found, self.truth)

    @cached_property
    def is_exact(self) -> bool:
        """Whether it is the true formula. The trials where it does worst are worked again to many digits."""
        if not self.formula:
            return bool((self.misses <= AGREES).all())
        if self.truth.any() and self.misses.min() > AGREES:
            return False
        trials = {*np.argsort(self.misses)[-_FEW:], *self._spread(np.arange(self.size))}
        pairs = list(zip(*map(components_of, (self.expression, self.formula.expression)), strict=True))
        return not np.isinf(self.found).any() and all(
            self._are_equal(one, other, trial) for trial in trials for one, other in pairs
        )

    @cached_property
    def samples(self) -> dict[int, Solution]:
        """The whole solution in a few unrelated trials where it is wrong. A force law has no plan to redo."""
        posed, solutions = self.symbolic.sample, {}
        wrong = np.flatnonzero(np.isfinite(self.found).all(axis=0) & (self.misses > AGREES))
        has_plan = posed.plan.steps and not isinstance(posed.command.solve, OwnSolver)
        for trial in self._spread(wrong) if has_plan else ():
            values = {name: float(column[trial]) for name, column in self.values.items()}
            outcome = sample_at(self.symbolic.problem, values).outcome
            if isinstance(outcome, Solution) and self.name in outcome.values:
                solutions[trial] = replace(outcome, given=posed.given, assumed=posed.assumed)
        return solutions

    def _spread(self, trials: Array) -> list[int]:
        """Return a few of the later trials, whose values lie farthest from one another."""
        places = np.linspace(len(trials) // 2, len(trials) - 1, _FEW).astype(int)
        return list(dict.fromkeys(trials[places].tolist())) if len(trials) else []

    def _are_equal(self, one: Expression, other: Expression, trial: int) -> bool:
        at = {symbol_named(name): sympy.Float(each[trial], _DIGITS) for name, each in self.values.items()}
        difference = (one.xreplace(at) - other.xreplace(at)).evalf(_DIGITS)
        if not difference.is_finite:
            return False
        if self.is_direction and difference.is_real:
            difference -= round(float(difference) / math.tau) * 2 * sympy.pi.evalf(_DIGITS)
        return bool(abs(difference) <= _EXACT * (np.abs(self.truth[:, trial]).max() or 1))
