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
from itertools import combinations
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, OrbitError
from orbitcalc.core.expression import Node
from orbitcalc.core.question import Given
from orbitcalc.core.wording import Message
from orbitcalc.laws.notation import title_of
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
from orbitcalc.symbolic.shared_letters import SharedLetters
from orbitcalc.symbolic.solution import Formula, SymbolicSolution

SAMPLES_TRIED = 24
TRIALS, AIMED_TRIALS = 20, 14  # on the sample's side of every likely condition, and elsewhere
_CANDIDATES, _OF_EACH_KIND = 2000, 4
_SAMPLE_ROW = 3  # of a shape's table. The ends and the middle are often special points.
_RADII, _ENERGIES = ("radius", "periapsis", "apoapsis"), ("energy", "circular_energy")
_LAWS = {"force_law": "force", "potential_law": "potential_energy"}
_MEASURED = re.compile(r"-?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)")


def solve_central(
    command: Command,
    givens: Sequence[InLetters | Given],
    settings: Mapping[str, Any],
    wanted: Sequence[str],
    earlier: SharedLetters | None,
) -> SymbolicSolution:
    problem = CentralProblem(command, givens, settings, earlier)
    if problem.has_real_values:
        _at_real_values(problem)  # so that an error has the user's own numbers
    answer = _answer_at(problem, _first_sample(problem))
    if problem.has_real_values or problem.is_shape or not any(_faults_of(answer.sample, wanted)):
        return answer
    samples = [answer.trials.sample(group, 0) for group in answer.trials.groups]
    best = min(samples, key=lambda sample: _faults_of(sample.outcome, wanted))
    is_better = _faults_of(best.outcome, wanted) < _faults_of(answer.sample, wanted)
    return _answer_at(problem, best) if is_better else answer


def _answer_at(problem: CentralProblem, sample: Sample) -> "CentralSolution":
    try:
        solution = replace(solution_of(problem, sample), natural=False)
    except OrbitError as error:  # some of the solver's messages have the sample's numbers in their text
        raise type(error)(_MEASURED.sub("…", str(error))).suggesting(*error.suggestions) from None
    sources = dict.fromkeys(problem.added, "")
    if not problem.is_shape:
        if (zero := solution.values.get("potential_zero")) and zero.text().endswith("r = 1"):
            solution.extras["note"] = "The potential is zero at r = 1."
        return MotionSolution(problem, sample._replace(outcome=solution), sources)
    solution = at_a_point(solution, _SAMPLE_ROW)
    return ShapeSolution(problem, Sample(sample.values | {"r": solution.extras["radius"]}, solution), sources)


def _at_real_values(problem: CentralProblem) -> Solution:
    outcome = solve_question(problem.command, problem.real_question())[0].outcome
    if isinstance(outcome, Failure):
        raise outcome.at(0)
    return outcome


def _first_sample(problem: CentralProblem) -> Sample:
    """Return a sample that has a solution, or else the failure at the typical values."""
    typical = sample_at(problem, nudged(problem))
    if isinstance(typical.outcome, Solution) or problem.has_real_values:
        return typical
    values = random_values(problem, typical.values, SAMPLES_TRIED, list(typical.values), narrowest=0.6)
    others = (sample_at(problem, _row_of(values, row)) for row in range(SAMPLES_TRIED))
    return next((each for each in others if isinstance(each.outcome, Solution)), typical)


def _faults_of(outcome: Solution | Failure, wanted: Sequence[str]) -> tuple[int, ...]:
    """Return what is wrong with a sample, the worst first. A bound orbit and a stable circle are best."""
    if isinstance(outcome, Failure):
        return (1,)
    missing = sum(name not in outcome.values for name in wanted)
    return (0, missing, *(not outcome.values.get(name, [True])[0] for name in ("bound", "circular_stable")))


def _row_of(values: Mapping[str, Array], row: int) -> dict[str, float]:
    return {name: float(column[row]) for name, column in values.items()}


class CentralSolution(SymbolicSolution):
    problem: CentralProblem

    @cached_property
    def in_numbers(self) -> Solution | None:
        return _at_real_values(self.problem) if self.problem.has_real_values else None

    @cached_property
    def trials(self) -> Trials:
        values = self._trial_values()
        question = self.problem.question(values)
        groups = [RowGroup(np.array([row]), self._trial(values, row)) for row in range(question.size)]
        if not values:  # every number is exact, so all trials would be the same
            question, groups = question._replace(size=TRIALS), [groups[0]._replace(rows=np.arange(TRIALS))]
        givens = {name: given for name, given in question.givens.items() if name in QUANTITIES}
        return Trials(values, question._replace(givens=givens), groups)

    @cached_property
    def verifier(self) -> Verifier:
        assert isinstance(self._sample.outcome, Solution)
        # A condition is best stated for a radius.
        letters = sorted(
            self.trials.values, key=lambda name: "radius" not in self.problem.stands_for.get(name, "")
        )
        return Verifier(self.trials, self._sample.outcome, self.simplifier, self.form, letters)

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
        found = {}
        for name in filter(self.sample.values.__contains__, ("angular_momentum", *_ENERGIES, *_RADII)):
            with suppress(NoFormula):
                found[name] = self.deriver.expression(name)
        tests += found.values()
        for one, other in (*combinations(_RADII, 2), _ENERGIES):
            if one in found and other in found:
                tests.append(self.simplifier.simplest(found[one] - found[other]))
        factors = (base for test in tests for base in powers_in(test)[1] if base.is_Add)
        yield from dict.fromkeys([*factors, *self.simplifier.taken_as_positive])

    def _no_formula(self, name: str, equation: Equation | None) -> OrbitError:
        error = super()._no_formula(name, equation)
        if equation and equation.name == "circular_radius":
            text = str(error).partition(" Give numbers")[0]
            return MissingError(f"{text} Start from --circular-radius r, or give numbers and no --symbols.")
        if not equation and self.problem.law.flag == "force" and QUANTITIES[name].kind is kinds.ENERGY:
            return MissingError(
                f"the {title_of(name)} needs the potential of this --force, and no formula was found for "
                "that with a zero at the centre or at infinity. Give the --potential in its place."
            )
        return error


class ShapeSolution(CentralSolution):
    """The answer for an --orbit. The force and the potential are formulas in r."""

    deriver_type = ShapeDeriver

    def formula(self, name: str) -> Formula:
        is_asked = name in _LAWS and name in self.sample.question.named
        return super().formula(_LAWS[name] if is_asked else name)

    def _deciding_differences(self) -> Iterator[Expression]:
        yield from ()

    def _trial(self, values: dict[str, Array], row: int) -> Solution | Failure:
        """Take a point of the table as the trial's r, and move the potential's zero to the formula's."""
        outcome = super()._trial(values, row)
        if isinstance(outcome, Failure):
            return outcome
        smallest = int(np.abs(outcome.listings[0].columns["potential_energy"]).argmin())  # to keep digits
        point, other = at_a_point(outcome, row), at_a_point(outcome, smallest)
        values["r"][row] = point.extras["radius"]
        with suppress(NoFormula):
            there = _row_of(values, row) | {"r": other.extras["radius"]}
            shift = value_of(self.deriver.expression("potential_energy"), there)
            rise = point.values["potential_energy"] - other.values["potential_energy"]
            point.values["potential_energy"] = rise + shift
        return point
