"""Solving a problem in numbers: at a sample, whose branch the formulas follow, and at random values."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.batch import solve_question
from orbitcalc.solver.solution import Failure, RowGroup, Solution
from orbitcalc.solver.solve import solve
from orbitcalc.symbolic.expressions import Values
from orbitcalc.symbolic.problem import Problem

SEED = 1687
ROWS_TRIED = 60  # in search of a sample, if the typical values will not do
# A letter is multiplied by a random factor, whose logarithm spreads by an amount between these.
_NARROWEST, _WIDEST = 0.01, 1.5
_MORE_THAN_CHANCE = 6  # of those rows
_NUDGE = 1e-3  # it parts real values that are in a simple ratio, and leaves them on their branch
_SAMPLE_NUMBER = "\0"  # in a message, it marks a number that comes of the sample, and so means nothing


class Sample(NamedTuple):
    """Values of the symbols, and how the problem comes out at them."""

    values: dict[str, float]
    outcome: Solution | Failure


class Trials(NamedTuple):
    """Many values of the symbols, and how the problem comes out at each."""

    values: Values
    question: Question
    groups: list[RowGroup]

    def sample(self, group: RowGroup, index: int) -> Sample:
        row, outcome = group.rows[index], group.outcome
        values = {name: float(column[row]) for name, column in self.values.items()}
        if isinstance(outcome, Solution):
            return Sample(values, outcome.row(index))
        return Sample(values, outcome._replace(message=outcome.message.take(np.array([index]))))


def sample_at(problem: Problem, values: dict[str, float]) -> Sample:
    return Sample(values, solve(problem.command, problem.question(values))[0].outcome)


def nudged(problem: Problem) -> dict[str, float]:
    """Return the symbols' values, each changed a little, so that none is special."""
    generator = np.random.default_rng(SEED)
    values = {name: value * (1 + _NUDGE * generator.uniform(-1, 1)) for name, value in problem.values.items()}
    return {**values, **{name: math.ceil(problem.values[name]) + 2.0 for name in problem.whole_numbers}}


def best_sample(problem: Problem, wanted: Sequence[str]) -> Sample:
    """Return a sample at which the wanted results exist, as near to the typical values as will do."""
    values = nudged(problem)
    first = sample_at(problem, values)
    if problem.has_real_values or not any(faults_of(first, wanted)):
        return first
    trials = random_trials(problem, values, ROWS_TRIED, varying=problem.letters, narrowest=0.3)
    groups = sorted(trials.groups, key=lambda group: group.rows[0])
    others = [trials.sample(group, index) for group in groups for index in range(len(group.rows))]
    # Givens that are one too many agree now and then by chance, to the solver's tolerance.
    in_conflict = isinstance(first.outcome, Failure) and first.outcome.error is ConflictError
    if in_conflict and sum(isinstance(each.outcome, Solution) for each in others) < _MORE_THAN_CHANCE:
        return first
    return min([first, *others], key=lambda sample: faults_of(sample, wanted))


def faults_of(sample: Sample, wanted: Sequence[str]) -> tuple[int, ...]:
    """Return what is wrong with a sample, the worst fault first, so that less is better."""
    solution = sample.outcome
    if not isinstance(solution, Solution):
        return (1,)
    # A warning that several solutions fit is no fault of these values.
    warnings = sum(notice.suspect and bool(notice.rows.any()) for notice in solution.notices) - (
        solution.count > 1
    )
    missing = sum(name not in solution.values for name in wanted)
    is_open = not solution.values.get("bound", [True])[0]
    return (0, missing, not (solution.settled or wanted), is_open, max(warnings, 0))


def random_trials(
    problem: Problem, about: Values, size: int, varying: Sequence[str], narrowest: float = _NARROWEST
) -> Trials:
    values = random_values(problem, about, size, varying, narrowest)
    question = problem.question(values)
    return Trials(values, question, solve(problem.command, question))


def random_values(
    problem: Problem, about: Values, size: int, varying: Sequence[str], narrowest: float = _NARROWEST
) -> dict[str, Array]:
    """Return values of the symbols, from very near the sample to many times larger or smaller."""
    generator = np.random.default_rng(SEED + size)
    spreads = narrowest + _WIDEST * np.linspace(0, 1, size) ** 2
    values = {name: np.full(size, value) for name, value in about.items()}
    for name in varying:
        values[name] *= np.exp(spreads * generator.standard_normal(size))
        if name in problem.whole_numbers:
            values[name] = np.ceil(values[name])
        elif name in problem.stands_for:
            values[name] = _within_range(values[name], problem.stands_for[name], generator)
    return values


def _within_range(values: Array, name: str, generator: np.random.Generator) -> Array:
    """Return the values of a letter, with those that its quantity cannot have replaced."""
    quantity = QUANTITIES[name]
    highest = min(quantity.allowed.high, 2 * np.pi if quantity.kind is kinds.ANGLE else np.inf)
    if highest == np.inf:
        return values
    return np.where(values < highest, values, generator.uniform(0, highest, len(values)))


def at_real_values(problem: Problem) -> Solution:
    """Return the solution of a problem whose symbols all stand for numbers, or raise its error."""
    # The exact radius of a built-in body would bring in its mean radius, where a formula has a sphere.
    radii = [letter for letter, name in problem.stands_for.items() if name == "body_radius"]
    question = problem.question(problem.values | {R: math.nextafter(problem.values[R], 0) for R in radii})
    givens = {**question.givens, **problem.numbers}  # which keep their uncertainties and warnings
    outcome = solve_question(problem.command, question._replace(givens=givens))[0].outcome
    if isinstance(outcome, Failure):
        raise outcome.at(0)
    return outcome


def solution_of(problem: Problem, sample: Sample) -> Solution:
    """Return a sample's solution, or raise its error in words that hold for any values."""
    if isinstance(sample.outcome, Solution):
        return sample.outcome
    failure, advice = sample.outcome, ""
    for formula in problem.formulas.values():
        if formula.text and formula.expression.is_Symbol and formula.quantity.allowed.low < 0:
            flipped = {**sample.values, formula.expression.name: -sample.values[formula.expression.name]}
            if isinstance(sample_at(problem, flipped).outcome, Solution):
                advice = f" A letter is positive, so type {formula.label} -{formula.text}."
    raise failure.error(_without_numbers(failure.message) + advice).suggesting(*failure.suggestions)


def _without_numbers(message: Message) -> str:
    text = message.text(0, lambda value, kind: _SAMPLE_NUMBER)
    text = re.sub(
        rf" \({_SAMPLE_NUMBER}\)|, (by which it|whose \w+) is {_SAMPLE_NUMBER}|, {_SAMPLE_NUMBER},", "", text
    )
    return text.replace(_SAMPLE_NUMBER, "…")
