"""Running a solution's laws on expressions.

The steps are those that the working would choose (`solver/derivation.py`), from among the ones that algebra
can take. Where they do not reach a result, the solver had to search. A variable that it searched for then
gets a symbol of its own, a given is derived from that, and the equation is solved.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import sympy

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, as_typed, has
from orbitcalc.core.expression import Node
from orbitcalc.core.traits import Trait
from orbitcalc.solver.algebra import ZERO
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.solution import DEFAULT, Solution
from orbitcalc.symbolic.dimensions import dimension_for
from orbitcalc.symbolic.equations import root_of
from orbitcalc.symbolic.expressions import FUNCTIONS, Expression, exact, expression_of, is_vector, size_of
from orbitcalc.symbolic.problem import Problem
from orbitcalc.symbolic.simplifying import Simplifier

LARGEST_FORMULA = 400  # symbols and numbers; a longer one is of no use, and would be slow to work with
_SHORT_ENOUGH = 14
_MOST_OTHER_LAWS = 4
_EQUATION_COST = 12  # beside that of a usual step, which is 2


class Equation(NamedTuple):
    """An equation that gives one variable."""

    name: str  # of that variable
    law: str
    left: Expression
    right: Expression
    unknown: Expression  # the symbol that stands for the variable's size
    stated: str = ""  # the law, in its own symbols


class NoFormula(Exception):
    """A result cannot be written in closed form. If an equation stood in the way, this has it."""

    def __init__(self, equation: Equation | None = None) -> None:
        self.equation = equation


class Deriver:
    """The expressions of one solution's variables, each found when it is first asked for."""

    def __init__(self, problem: Problem, solution: Solution, simplifier: Simplifier) -> None:
        self.problem, self.solution, self.simplifier = problem, solution, simplifier
        self._functions = simplifier.functions
        self.derivation = Derivation(solution, self.priced)
        self.found: dict[str, Expression] = {}
        self.solved: list[Equation] = []  # those that took the place of a search, in order
        self._failed: dict[str, NoFormula] = {}
        self._search_replaced = False
        self._unsolved: Equation | None = None

    @property
    def start(self) -> set[str]:
        """The variables from which the steps start."""
        return self.derivation.known | self.derivation.givens | {each.name for each in self.solved}

    def steps_to(self, names: Sequence[str]) -> list[Deduction]:
        return self.derivation.steps_from(self.start, names)

    def expression(self, name: str) -> Expression:
        """Return a variable in the problem's symbols, or raise NoFormula."""
        if name in self._failed:
            raise self._failed[name]
        if name not in self.found:
            try:
                self._derive(name)
            except NoFormula as failure:
                self._failed[name] = failure
                raise
        return self.found[name]

    def obstacle(self, name: str) -> Deduction | None:
        """Return a step of the working in numbers that algebra cannot take, such as an integral."""
        steps = Derivation(self.solution).steps_to([name])
        return next((step for step in steps if step.stated and not self.priced(step)), None)

    def priced(self, step: Deduction) -> Deduction | None:
        """Return a step with its cost here, or None if algebra cannot take it."""
        if step.form == "verdict" or not QUANTITIES[step.gives].kind.numeric:
            return step
        calls = {node.text for node in step.tree.walk() if node.kind == "call"}
        if step.form in ("search", "chosen") or not calls <= {*FUNCTIONS, *self._functions}:
            return None
        if step.form == "equation":
            return None if step.tree == ZERO else step._replace(cost=step.cost + _EQUATION_COST)
        return step

    def _derive(self, name: str) -> None:
        if name in self.derivation.known | self.derivation.givens:
            self.found[name] = self._leaf(name)
            return
        if not self.steps_to([name]) and not self._search_replaced:
            self._search_replaced = True
            self._replace_search()
        self._run(self.steps_to([name]), name, self.found)

    def _by_other_laws(self, name: str) -> Iterator[Expression]:
        """Yield a variable as other last steps give it. The fewest steps need not give the shortest form."""
        found = {other: each for other, each in self.found.items() if other != name}
        steps = [step for step in self.derivation.options if step.gives == name and step.form == "formula"]
        steps = list({step.tree: step for step in steps}.values())
        for step in sorted(steps, key=lambda step: len(set(step.inputs) - found.keys()))[:_MOST_OTHER_LAWS]:
            before = self.steps_to(step.inputs)
            if all(each.gives != name for each in before):
                with suppress(NoFormula):
                    yield self._run([*before, step], name, dict(found))

    def _run(self, steps: Sequence[Deduction], name: str, found: dict[str, Expression]) -> Expression:
        """Take those of the steps that a variable's expression needs, and add their results to `found`."""
        by_name = {step.gives: step for step in steps}

        def of(variable: str) -> Expression:
            if variable not in found:
                if variable in by_name:
                    found[variable] = self._by_step(by_name[variable], of)
                    if found is self.found and size_of(found[variable]) > _SHORT_ENOUGH:
                        found[variable] = min([found[variable], *self._by_other_laws(variable)], key=size_of)
                elif variable in self.start:
                    found[variable] = self.expression(variable)
                else:
                    raise NoFormula(self._unsolved)
            return found[variable]

        return of(name)

    def _by_step(self, step: Deduction, of: Callable[[str], Expression]) -> Expression:
        def evaluated(tree: Node, own: Expression = None) -> Expression:
            def named(symbol: str) -> Expression:
                if symbol not in BY_SYMBOL:
                    raise NoFormula
                return own if BY_SYMBOL[symbol].name == step.gives else of(BY_SYMBOL[symbol].name)

            return self._checked(expression_of(tree, named, self._functions))

        if step.form == "formula":
            result = self._checked(self.simplifier.simplest(evaluated(step.tree)))
            is_zero_vector = QUANTITIES[step.gives].vector and not is_vector(result)
            return sympy.ImmutableMatrix([0, 0, 0]) if is_zero_vector else result
        sign, unknown = self._unknown_for(step.gives)
        left, right = (evaluated(side, sign * unknown) for side in step.tree.parts)
        if (root := root_of(left, right, unknown, self.simplifier)) is None:
            raise NoFormula(Equation(step.gives, step.law, left, right, unknown, step.stated))
        return self.simplifier.simplest(sign * root)

    def _checked(self, expression: Expression) -> Expression:
        if expression.has(sympy.nan, sympy.zoo, sympy.oo, sympy.I) or size_of(expression) > LARGEST_FORMULA:
            raise NoFormula
        return expression

    def _unknown_for(self, name: str) -> tuple[int, Expression]:
        """Return a variable's sign at the sample, and a new symbol for its size."""
        if QUANTITIES[name].vector:
            raise NoFormula
        value = float(self.derivation.values[name].flat[0])
        return (value > 0) - (value < 0), self.simplifier.unknown(abs(value))

    def _leaf(self, name: str) -> Expression:
        """Return a given's own expression, a default as an exact number, or a constant's symbol."""
        if (
            name in self.solution.given
            or name in self.derivation.givens
            or as_typed(name) in self.solution.given
        ):
            label = self.solution.labels.get(as_typed(name))
            for formula in self.problem.formulas.values():
                if formula.label == label:
                    return self.simplifier.simplest(formula.expression)
        quantity = QUANTITIES[name]
        values = self.solution.values[name].ravel().tolist()
        if not quantity.kind.numeric or (quantity.vector and any(values) and quantity.kind.si):
            raise NoFormula
        is_plain = not dimension_for(quantity.kind).powers and self.solution.assumed.get(
            name, DEFAULT
        ).startswith(DEFAULT)
        if is_plain or not any(values):
            parts = [_exact_angle(value) if quantity.kind.si == "rad" else exact(value) for value in values]
            return sympy.ImmutableMatrix(parts) if quantity.vector else parts[0]
        symbol = self.problem.constant(name, values[0])
        self.simplifier.values.update({each.name: abs(values[0]) for each in symbol.free_symbols})
        return symbol

    def _replace_search(self) -> None:
        """Solve for the variables that the solver searched for, one equation at a time."""
        steps = self.solution.plan.steps
        searched = [name for name, step in steps.items() if step.form == "search"]
        unknowns: dict[str, tuple[int, Expression]] = {}
        for name in searched:
            if not has(name, Trait.AUXILIARY) and not self.derivation.steps_from(
                self.start | {*unknowns}, [name]
            ):
                unknowns[name] = self._unknown_for(name)
        in_unknowns = {name: sign * unknown for name, (sign, unknown) in unknowns.items()}
        equations = list(self._matched_givens(in_unknowns))
        solved: list[tuple[Equation, Expression]] = []
        while unknowns:
            pairs = [
                (name, sides) for sides in equations for name in unknowns if sides[0].has(unknowns[name][1])
            ]
            pairs.sort(key=lambda pair: size_of(pair[1][0]))
            for name, sides in pairs:
                equation = Equation(name, "", *sides, unknowns[name][1])
                if (root := root_of(*sides, equation.unknown, self.simplifier)) is not None:
                    break
            else:
                self._unsolved = equation if pairs and len(unknowns) == 1 else None
                return
            del unknowns[name]
            solved.append((equation, root))
            equations = [
                (self._substituted(left, equation.unknown, root), right)
                for left, right in equations
                if (left, right) != sides
            ]
        for equation, _ in solved:
            expression = in_unknowns[equation.name]
            for later, root in solved:
                expression = self._substituted(expression, later.unknown, root)
            self.found[equation.name] = expression
            self.solved.append(equation)

    def _substituted(self, expression: Expression, unknown: Expression, root: Expression) -> Expression:
        return self._checked(self.simplifier.simplest(expression.xreplace({unknown: root})))

    def _matched_givens(self, unknowns: dict[str, Expression]) -> Iterator[tuple[Expression, Expression]]:
        """Yield each given that the search matched: as it follows from the unknowns, and as it was typed."""
        for name in self.solution.plan.steps:
            if name in self.derivation.givens and not QUANTITIES[name].vector:
                steps = self.derivation.steps_from((self.start | unknowns.keys()) - {name}, [name])
                if steps:
                    yield self._run(steps, name, dict(unknowns)), self._leaf(name)


def _exact_angle(value: float) -> Expression:
    return sympy.Rational(Fraction(value / math.pi).limit_denominator(360)) * sympy.pi
