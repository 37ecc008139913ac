"""The answer to a `central` problem in symbols, and the sample and trials that it rests on.

`central` solves one orbit at a time, so it can afford only a few dozen trials. They are picked from many
random values so that each likely condition fails in some of them.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, OrbitError
from orbitcalc.core.expression import Node
from orbitcalc.core.question import Given
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.batch import solve_question
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Failure, Notice, RowGroup, Solution
from orbitcalc.symbolic.central.calculus import with_merged_powers
from orbitcalc.symbolic.central.deriving import MotionDeriver
from orbitcalc.symbolic.central.problem import CentralProblem
from orbitcalc.symbolic.central.shape import ShapeDeriver, at_a_point
from orbitcalc.symbolic.conditions import Verifier
from orbitcalc.symbolic.deriving import Equation, NoFormula
from orbitcalc.symbolic.expressions import Expression, powers_in, value_of
from orbitcalc.symbolic.givens import InLetters
from orbitcalc.symbolic.sampling import Sample, Trials, nudged, random_values, sample_at, solution_of
from orbitcalc.symbolic.solution import Formula, SymbolicSolution

SAMPLES_TRIED = 24
TRIALS, AIMED_TRIALS = 24, 20  # on the sample's side of every likely condition, and elsewhere
_CANDIDATES, _OF_EACH_KIND = 2000, 4
_SAMPLE_ROW = 3  # of a shape's table. The ends and the middle are often special points.
_MEASURED = re.compile(r"-?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)")


def solve_central(
    command: Command, givens: Sequence[InLetters | Given], settings: Mapping[str, Any], wanted: Sequence[str]
) -> SymbolicSolution:
    problem = CentralProblem(command, givens, settings)
    if problem.has_real_values:
        _at_real_values(problem)  # so that an error has the user's own numbers
    sample = _best_sample(problem, wanted)
    try:
        solution = replace(solution_of(problem, sample), natural=False)
    except OrbitError as error:  # some of the solver's messages have the sample's numbers in their text
        raise type(error)(_MEASURED.sub("…", str(error))).suggesting(*error.suggestions) from None
    sources = dict.fromkeys(problem.added, "")
    if not problem.is_shape:
        return MotionSolution(problem, sample._replace(outcome=solution), sources)
    solution = at_a_point(solution, _SAMPLE_ROW)
    return ShapeSolution(problem, Sample(sample.values | {"r": solution.extras["radius"]}, solution), sources)


def _at_real_values(problem: CentralProblem) -> Solution:
    outcome = solve_question(problem.command, problem.real_question())[0].outcome
    if isinstance(outcome, Failure):
        raise outcome.at(0)
    return outcome


def _best_sample(problem: CentralProblem, wanted: Sequence[str]) -> Sample:
    """Return a sample that has the wanted results, and if possible a bound orbit and a stable circle."""

    def faults(sample: Sample) -> tuple[int, ...]:
        if not isinstance(sample.outcome, Solution):
            return (1,)
        values = sample.outcome.values
        missing = 0 if problem.is_shape else sum(name not in values for name in wanted)
        return (0, missing, *(not values.get(name, [True])[0] for name in ("bound", "circular_stable")))

    best = sample_at(problem, nudged(problem))
    if not problem.has_real_values:
        others = random_values(problem, best.values, SAMPLES_TRIED, list(best.values), narrowest=0.6)
        for row in range(SAMPLES_TRIED):
            if any(faults(best)):
                best = min(best, sample_at(problem, _row_of(others, row)), key=faults)
    return best


def _row_of(values: Mapping[str, Array], row: int) -> dict[str, float]:
    return {name: float(column[row]) for name, column in values.items()}


class CentralSolution(SymbolicSolution):
    problem: CentralProblem

    @cached_property
    def in_numbers(self) -> Solution | None:
        return _at_real_values(self.problem) if self.problem.has_real_values else None

    @cached_property
    def verifier(self) -> Verifier:
        values = self._trial_values()
        question = self.problem.question(values)
        groups = [RowGroup(np.array([row]), self._trial(values, row)) for row in range(question.size)]
        givens = {name: given for name, given in question.givens.items() if name in QUANTITIES}
        trials = Trials(values, question._replace(givens=givens), groups)
        assert isinstance(self._sample.outcome, Solution)
        # A condition is best stated for a radius.
        letters = sorted(values, key=lambda name: "radius" not in self.problem.stands_for.get(name, ""))
        return Verifier(trials, self._sample.outcome, self.simplifier, self.form, letters)

    @property
    def notices(self) -> list[Notice]:
        notices = super().notices
        for notice in self.sample.notices if not self.in_numbers else ():
            several, this_one, _ = notice.message.wording.partition(" This one is ")
            if this_one and notice not in notices:
                text = f"{several} This is the first, and --solution picks another."
                notices.append(notice._replace(message=Message((text,))))
        return notices

    def tree_of(self, expression: Expression) -> Node:
        forms = [expression, self.simplifier.as_sums.get(expression, expression)]
        return self.form.shortest(with_merged_powers(form, self.simplifier) for form in forms)

    def _trial(self, values: dict[str, Array], row: int) -> Solution | Failure:
        return sample_at(self.problem, _row_of(values, row)).outcome

    def _trial_values(self) -> dict[str, Array]:
        """Return values at which the likely conditions all hold, and a few for each way that they fail."""
        about = self._sample.values
        values = random_values(self.problem, about, _CANDIDATES, list(about), narrowest=0.3)
        factors = list(self._deciding_differences())
        factors = [each for each in factors if {s.name for s in each.free_symbols} <= about.keys()]
        fails = [~(value_of(each, values) > 0) for each in factors]
        seen: Counter[tuple[bool, ...]] = Counter()
        usual, aimed = [], []
        for row in np.random.default_rng(0).permutation(_CANDIDATES):
            kind = tuple(each[row] for each in fails)
            seen[kind] += 1
            if not any(kind):
                usual.append(row)
            elif seen[kind] <= _OF_EACH_KIND:
                aimed.append((seen[kind], row))
        rows = [*usual[:TRIALS], *(row for _, row in sorted(aimed)[:AIMED_TRIALS])]
        return {name: column[rows] for name, column in values.items()}


class MotionSolution(CentralSolution):
    """The answer for a --potential or a --force."""

    deriver_type = MotionDeriver
    deriver: MotionDeriver

    def _verified(self, name: str) -> Formula:
        formula = super()._verified(name)
        if "circular_stable" not in self.sample.values:
            return formula
        has_circle, stable = self.verifier.solved("circular_stable")
        conditions = []
        for each in formula.conditions:
            holds = self.verifier.rows_where(each.positive)
            is_stability = (has_circle & ~holds).any() and (holds == stable)[has_circle].all()
            conditions.append(each._replace(words="the circle is stable") if is_stability else each)
        return formula._replace(conditions=conditions)

    def _deciding_differences(self) -> Iterator[Expression]:
        tests = []
        if "circular_radius" in self.sample.values:
            with suppress(NoFormula):
                tests += self.deriver.circle_tests()
        for name in ("angular_momentum", "energy", "circular_energy", "periapsis", "apoapsis"):
            if name in self.sample.values:
                with suppress(NoFormula):
                    tests.append(self.deriver.expression(name))
        factors = (base for test in tests for base in powers_in(test)[1] if base.is_Add)
        yield from dict.fromkeys([*factors, *self.simplifier.taken_as_positive])

    def _no_formula(self, name: str, equation: Equation | None) -> OrbitError:
        error = super()._no_formula(name, equation)
        if equation and equation.name == "circular_radius":
            text = str(error).partition(" Give numbers")[0]
            return MissingError(f"{text} Give that with --circular-radius r, or else numbers and no --symbols.")
        return error


class ShapeSolution(CentralSolution):
    """The answer for an --orbit. The force and the potential are formulas in r."""

    deriver_type = ShapeDeriver
    _LAWS = {"force_law": "force", "potential_law": "potential_energy"}

    def formula(self, name: str) -> Formula:
        is_asked = name in self._LAWS and name in self.sample.question.named
        return super().formula(self._LAWS[name] if is_asked else name)

    def _deciding_differences(self) -> Iterator[Expression]:
        yield from ()

    def _trial(self, values: dict[str, Array], row: int) -> Solution | Failure:
        """Take a point of the table as the trial's r, and move the potential's zero to the formula's."""
        outcome = super()._trial(values, row)
        if isinstance(outcome, Failure):
            return outcome
        point, other = at_a_point(outcome, row), at_a_point(outcome, row + 1)
        values["r"][row] = point.extras["radius"]
        with suppress(NoFormula):
            there = _row_of(values, row) | {"r": other.extras["radius"]}
            shift = value_of(self.deriver.expression("potential_energy"), there)
            rise = point.values["potential_energy"] - other.values["potential_energy"]
            point.values["potential_energy"] = rise + shift
        return point
