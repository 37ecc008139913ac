"""A problem's results as formulas, each of which is derived and verified when it is first asked for."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
import sympy

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, OrbitError
from orbitcalc.core.expression import Node
from orbitcalc.core.quantity import Derived
from orbitcalc.core.wording import Message
from orbitcalc.laws.notation import title_of
from orbitcalc.reading.results import meant_among
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.solution import ASSUMED_BODY, Notice, Solution
from orbitcalc.symbolic.book_form import BookForm
from orbitcalc.symbolic.conditions import AGREES, Condition, Verifier
from orbitcalc.symbolic.deriving import Deriver, Equation, NoFormula
from orbitcalc.symbolic.dimensions import dimension_for
from orbitcalc.symbolic.expressions import (
    Expression,
    names_of,
    powers_in,
    size_of,
    symbol_named,
    value_of_tree,
)
from orbitcalc.symbolic.problem import BODY_LETTERS, Problem
from orbitcalc.symbolic.reading import read_formula
from orbitcalc.symbolic.sampling import Sample, at_real_values, random_trials
from orbitcalc.symbolic.simplifying import Simplifier

TRIALS = 1000
TRIALS_WITH_A_SEARCH = 48  # each of which takes far longer
_LONGEST_TO_SQUARE = 20  # symbols and numbers
_LONGEST_EQUATION = 120  # characters; a longer one is shown as its law states it


class Formula(NamedTuple):
    """A result in symbols, which has agreed with the numerical solver wherever its conditions hold."""

    expression: Expression  # or a word, or a truth
    tree: Node | None  # as it is printed; None for a word or a truth
    conditions: Sequence[Condition] = ()


class SymbolicSolution:
    """The answer to one problem in symbols."""

    deriver_type = Deriver

    def __init__(self, problem: Problem, sample: Sample, sources: Mapping[str, str]) -> None:
        """`sources` has the constants that were made givens, such as G, M and R."""
        assert isinstance(sample.outcome, Solution)
        self.problem, self._sources = problem, sources
        self.simplifier = Simplifier(dict(sample.values))
        self.deriver = self.deriver_type(problem, sample.outcome, self.simplifier)
        self.sample = self._as_posed(sample.outcome)  # its numbers mean nothing to the user
        self._sample = sample
        self._formulas: dict[str, Formula | OrbitError] = {}

    @cached_property
    def in_numbers(self) -> Solution | None:
        """The solution at the real values, if every symbol has one."""
        return self._as_posed(at_real_values(self.problem)) if self.problem.has_real_values else None

    @property
    def named_body(self) -> str | None:
        """The central body, if the user named one."""
        return (
            None
            if any(each.startswith(ASSUMED_BODY) for each in self._sources.values())
            else self.sample.body
        )

    @cached_property
    def form(self) -> BookForm:
        mass, dimensions = dimension_for(kinds.MASS), self.problem.dimensions
        return BookForm(
            [name for name in self.problem.values if dimensions.of(symbol_named(name)) == mass],
            self.simplifier.grouped,
        )

    @cached_property
    def verifier(self) -> Verifier:
        problem, (values, solution) = self.problem, self._sample
        assert isinstance(solution, Solution)
        varying = [name for name in values if name not in problem.fixed]
        trials = random_trials(problem, values, TRIALS_WITH_A_SEARCH if solution.root else TRIALS, varying)
        # A condition is best stated for a speed, and never for one of the body's own letters.
        letters = [name for name in reversed(varying) if problem.stands_for.get(name) not in BODY_LETTERS]
        letters.sort(key=lambda name: problem.dimensions.of(symbol_named(name)) != dimension_for(kinds.SPEED))
        return Verifier(trials, solution, self.simplifier, self.form, letters)

    @property
    def notices(self) -> list[Notice]:
        """The solver's warnings and remarks, other than those that rest on a sample's numbers."""
        if self.in_numbers:
            return self.in_numbers.notices
        several = f"{self.sample.count} solutions fit."
        notices = []
        for notice in self.sample.notices:
            if notice.message.wording.startswith(several):
                text = f"{several} This is the first, and --solution picks another."
                notices.append(notice._replace(message=Message((text,))))
            elif notice.message.wording == notice.message.text():
                notices.append(notice)
        return notices

    def require_answer(self) -> None:
        """Raise the error of the first result in the answer, if none of them has a formula."""
        answer = [name for name in self.sample.answer if QUANTITIES[name].kind.numeric]
        if answer and not self.formulas(answer):
            self.formula(answer[0])

    def formula(self, name: str) -> Formula:
        """Return a result's formula, or raise the error that says why it has none."""
        if name not in self._formulas:
            try:
                self._formulas[name] = self._verified(name)
            except NoFormula as failure:
                self._formulas[name] = self._no_formula(name, failure.equation)
        found = self._formulas[name]
        if isinstance(found, OrbitError):
            raise found
        return found

    def formulas(self, names: Sequence[str]) -> dict[str, Formula]:
        """Return the formulas of those results that have one."""
        found = {}
        for name in names:
            with suppress(OrbitError):
                found[name] = self.formula(name)
        return found

    def tree_of(self, expression: Expression) -> Node:
        """Return an expression as it is printed: factorised, unless it is shorter as a sum."""
        return self.form.shortest([expression, self.simplifier.as_sums.get(expression, expression)])

    def _as_posed(self, solution: Solution) -> Solution:
        """Return the solution with the constants among what was assumed, and not among the givens."""
        given = [name for name in solution.given if name not in self._sources]
        return replace(solution, given=given, assumed={**solution.assumed, **self._sources})

    def _verified(self, name: str) -> Formula:
        if name not in self.sample.values:
            raise self.sample.absence(name)
        kind = QUANTITIES[name].kind
        if kind in (kinds.SENTENCE, kinds.DATE):
            raise MissingError(f"{name} is {kind.noun}, and has no formula. Leave out --symbols for it.")
        if kind.numeric:
            expression = self._derived(name) if isinstance(name, Derived) else self.deriver.expression(name)
            tree = self.tree_of(expression)
            found = value_of_tree(tree, self.verifier.values)
        else:
            expression, tree = self.sample.values[name].item(), None
            found = expression
        conditions = self.verifier.conditions(name, found, self._deciding_differences)
        if conditions is None or (tree and not self._fits_real_values(name, tree)):
            raise NoFormula
        return Formula(expression, tree, conditions)

    def _fits_real_values(self, name: str, tree: Node) -> bool:
        """Return whether a formula gives the value that is shown beside it. That may be a special case."""
        if not self.in_numbers:
            return True
        found = np.ravel(value_of_tree(tree, self.problem.values))
        shown = self.in_numbers.values.get(name, np.array([np.nan])).ravel()
        return bool(np.abs(found - shown).max() <= AGREES * np.abs(shown).max())

    def _derived(self, text: Derived) -> Expression:
        """Return arithmetic on results, such as escape_speed/speed."""
        expression, results = read_formula(text.arithmetic, "--get"), {}
        for word in names_of(expression):
            if not (quantity := meant_among("body_radius" if word == "R" else word, text.needs)):
                raise MissingError(
                    f"--get: {word} has no formula. With --symbols, use only results and numbers."
                )
            results[symbol_named(word)] = self.deriver.expression(quantity.name)
        return self.simplifier.simplest(expression.xreplace(results))

    def _deciding_differences(self) -> Iterator[Expression]:
        """Yield the factors of the differences on whose signs the solver's branches are likely to turn."""
        names = [*self.sample.given, *self._sources, "periapsis", "apoapsis", "radius", "period"]
        signed = ["specific_energy", "radial_speed", "altitude", "periapsis_altitude", "eccentricity"]
        expressions = {}
        for name in dict.fromkeys([*names, *signed]):
            if QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector and name in self.sample.values:
                with suppress(NoFormula):
                    expressions[name] = self.deriver.expression(name)
        differences = [
            expressions[one] - expressions[other]
            for one, other in combinations([name for name in dict.fromkeys(names) if name in expressions], 2)
            if QUANTITIES[one].kind is QUANTITIES[other].kind
        ]
        if "eccentricity" in expressions:
            differences.append(1 - expressions["eccentricity"])
        angles = [each for name, each in expressions.items() if QUANTITIES[name].kind is kinds.ANGLE]
        differences += [turn - angle for angle in angles for turn in (sympy.pi / 2, sympy.pi)]
        for factor in list(self.simplifier.taken_as_positive):
            roots = {power.q for term in factor.args for power in powers_in(term)[1].values()} - {1}
            if (
                factor.is_Add
                and len(factor.args) == 2
                and roots == {2}
                and size_of(factor) < _LONGEST_TO_SQUARE
            ):
                differences.append(factor.args[0] ** 2 - factor.args[1] ** 2)  # which clears their roots
        for difference in differences:
            yield from (base for base in powers_in(self.simplifier.simplest(difference))[1] if base.is_Add)

    def _no_formula(self, name: str, equation: Equation | None) -> OrbitError:
        remedy = "Give numbers, and leave out --symbols, to have it solved numerically."
        if not equation and (step := self.deriver.obstacle(name)):
            return MissingError(
                f"the {title_of(name)} has no closed form. It needs `{step.stated}` ({step.law}). {remedy}"
            )
        if not equation:
            return MissingError(f"no formula was found for the {title_of(name)}. {remedy}")
        letter = QUANTITIES[equation.name].symbol
        while letter in self.problem.values:
            letter += "_0"
        sides = (equation.left, equation.right)
        left, right = (
            as_text(self.form.tree(side.xreplace({equation.unknown: sympy.Symbol(letter)}))) for side in sides
        )
        written = f"{left} = {right}"
        if len(written) > _LONGEST_EQUATION and equation.stated:
            written, letter = equation.stated, QUANTITIES[equation.name].symbol
        law = f" ({equation.law})" if equation.law else ""
        return MissingError(
            f"the {title_of(name)} has no closed form. It needs `{written}`{law} to be "
            f"solved for the {title_of(equation.name)}, {letter}. {remedy}"
        )
