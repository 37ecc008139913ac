"""The steps behind one result, run again with something changed.

Hundreds of changes are tried for one hint, so they are run together: each is one column of the arrays. A step
is computed as the working prints it wherever that gives the true value, since that is what a student would
have done. A change that has to pass through a search or a quadrature is solved afresh instead.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has, having
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.quantity import Derived
from orbitcalc.core.question import Given, take
from orbitcalc.core.traits import Trait
from orbitcalc.homework.comparing import is_direction
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.evaluation import compiled
from orbitcalc.solver.plan import Plan, Run, Step, behind
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import gather, solve
from orbitcalc.solver.special_cases import AllValues

Change = Mapping[str, Array]  # values to take in place of the true ones
Function = Callable[[Mapping[str, Any]], Array]

SAME = 1e-6  # a textbook's form may lose this much of the value that the solver found
# Solving afresh, by a search or a quadrature, is slow enough that only the likeliest changes get it.
MOST_SOLVED_AFRESH = 8
# For Newton's method. The last three are relative to the unknown.
MOST_ITERATIONS = 25
NUDGE, LONGEST_STEP, CONVERGED = 1e-6, 0.5, 1e-9

MOST_ROUTES = 256  # that are remembered

_compiled = cache(compiled)  # every problem of a form tries the same wrong formulas
_routes: dict[Hashable, dict[str, Step]] = {}


class Method(NamedTuple):
    """How one step is computed again."""

    reads: Sequence[str]
    function: Function | None  # a search or a quadrature has none


class Replay:
    """One result of a solution, with the steps that lead to it."""

    def __init__(self, solution: Solution, name: str) -> None:
        self.solution, self.name = solution, name
        self.targets = name.needs if isinstance(name, Derived) else (name,)
        self.plan = _plan_from_the_givens(solution)
        self.variables = behind(self.plan.steps, self.targets)  # all that the result rests on
        self.steps = [step for step in self.plan.steps.values() if step.gives in self.variables]
        self._methods: dict[str, Method] = {}
        self._sides: dict[str, tuple[Node, Node] | None] = {}

    @cached_property
    def truth(self) -> Array:
        """The true result, as one column."""
        return np.asarray(self.solution.values[self.name]).reshape(-1, 1)

    @cached_property
    def results_by_kind(self) -> dict[tuple[kinds.Kind, bool], dict[str, list[float]]]:
        """The components of the results other than zero, by their kind and whether they are vectors."""
        found: dict[tuple[kinds.Kind, bool], dict[str, list[float]]] = {}
        for name in self.solution.results:
            quantity = QUANTITIES[name]
            is_plain = quantity.kind.numeric and not isinstance(name, Derived)
            if is_plain and any(components := self.solution.values[name].ravel().tolist()):
                found.setdefault((quantity.kind, quantity.vector), {})[name] = components
        return found

    @cached_property
    def is_explicit(self) -> bool:
        """Whether every step can be run again, so that no change has to be solved afresh."""
        numeric = (step for step in self.steps if QUANTITIES[step.gives].kind.numeric)
        return all(self.method(step).function for step in numeric)

    def outcomes(self, changes: Sequence[Change]) -> Array:
        """Return the result after each change, or NaN if it has none. Put the likeliest changes first."""
        run = _Rerun(self, changes)
        if isinstance(self.name, Derived):
            result = self.name.evaluate({name: run[name] for name in self.targets}, self.solution.natural)
        else:
            result = run[self.name]
        found = np.zeros((len(self.truth), len(changes))) + result
        if not self.is_explicit:
            lost = [n for n, change in enumerate(changes) if np.isnan(found[0, n]) and self._can_give(change)]
            if lost := lost[:MOST_SOLVED_AFRESH]:
                found[:, lost] = self._solved_afresh([changes[n] for n in lost])
        return np.asarray(found)

    def _can_give(self, change: Change) -> bool:
        """Return whether a change can be put to the command as givens."""
        return all(name in self.solution.command.takes and name not in self.plan.steps for name in change)

    def _solved_afresh(self, changes: Sequence[Change]) -> Array:
        solution = self.solution
        givens = dict(solution.question.givens)
        if solution.body and "body" in solution.command.takes:
            givens.setdefault("body", Given("body", "--body", word=solution.body))
        for name in {name for change in changes for name in change}:
            values = np.hstack([change.get(name, solution.values[name]) for change in changes])
            givens[name] = Given(name, QUANTITIES[name].flag, values)
        question = solution.question._replace(givens=givens, size=len(changes))
        return gather(solve(solution.command, question), self.name, len(changes))

    def method(self, step: Step) -> Method:
        """Return how to compute a step: as the working prints it if possible, or else as the solver did."""
        if step.gives not in self._methods:
            if sides := self.sides_of(step):
                method = Method(step.inputs, self.function_for(step.gives, *sides))
            elif form := step.solved_form:
                method = Method(form.reads, lambda values: form.solutions(values)[step.branch])
            else:
                method = Method(step.inputs, None)
            self._methods[step.gives] = method
        return self._methods[step.gives]

    def sides_of(self, step: Step) -> tuple[Node, Node] | None:
        """Return the two sides of a step as it is written, if they give its true value."""
        if step.gives not in self._sides:
            form, text = form_and_text(step)
            is_written = form in ("formula", "equation")
            self._sides[step.gives] = self.sides_if_true(step.gives, text) if is_written else None
        return self._sides[step.gives]

    def sides_if_true(self, name: str, equation: str) -> tuple[Node, Node] | None:
        """Return an equation's two sides, if they are plain arithmetic that gives the true value."""
        if equation.count(" = ") != 1 or not QUANTITIES[name].kind.numeric:
            return None
        left, right = map(parse, equation.split(" = "))
        try:
            function = self.function_for(name, left, right)
            value = function({each: self.solution.values[each] for each in names_in(equation)})
        except KeyError:  # a value that this problem lacks, or an integral, a minimum or a user's function
            return None
        truth = self.solution.values[name]
        tolerance = SAME * np.abs(truth).max() if truth.any() else 1e-12
        return (left, right) if np.abs(value - truth).max() <= tolerance else None

    def function_for(self, name: str, left: Node, right: Node) -> Function:
        """Return the function that finds a variable from an equation, by its root if it is not a formula."""
        if left == Node("name", QUANTITIES[name].symbol):
            function: Function = _compiled(right)
        else:
            function = _root_finder(name, _compiled(Node("-", "", (left, right))), self.solution.values[name])
        is_angle = QUANTITIES[name].kind is kinds.ANGLE
        if is_angle and is_direction(self.solution, name) and not has(name, Trait.SIGNED_DIRECTION):
            return lambda values: wrap(np.atleast_1d(function(values)))
        return function


def form_and_text(step: Step) -> tuple[str, str]:
    """Return a step's form and how it is written, without rearranging its law each time."""
    if step.solved_form is None:
        return step.form, step.written
    return _form_and_text(step._replace(inputs=()))


@cache
def _form_and_text(step: Step) -> tuple[str, str]:
    return step.form, step.written


def body_constants(solution: Solution, traits: Trait) -> list[str]:
    """Return the variables with any of these traits that were assumed for the central body."""
    return [name for name in having(traits) if name in solution.assumed]


def _plan_from_the_givens(solution: Solution) -> Plan:
    """Return the steps that were run, with each search resting on all that it used.

    A given that a search matched has a step too. That is dropped, since the given is where a student starts.
    """
    searches = {name: step for name, step in solution.steps.items() if step.recorded_form == "search"}
    matched = {name for step in searches.values() for name in step.inputs}
    constants = body_constants(solution, Trait.STRENGTH | Trait.BODY_SIZE)
    searches = {name: step._replace(inputs=(*step.inputs, *constants)) for name, step in searches.items()}
    return Plan({name: step for name, step in (solution.steps | searches).items() if name not in matched})


def as_shown(replay: Replay) -> Replay:
    """Return the replay of what --steps shows: a book's route, without what is zero or negligible here.

    Choosing a route takes longer than all the slips. So problems that share a plan and the signs of their
    givens, as those of a class do, share a route wherever its steps give their values.
    """
    solution = replay.solution
    numbers = [name for name in solution.given if QUANTITIES[name].kind.numeric and name in solution.values]
    key = (
        solution.plan,
        tuple(replay.targets),
        *(np.sign(solution.values[name]).tobytes() for name in numbers),
    )
    # There may be no route yet, or it may go by a variable that only a derivation computes.
    with suppress(KeyError):
        shown = _along(replay, _routes[key], AllValues(solution))
        if all(shown.sides_of(step) for step in shown.steps):
            return shown
    derivation = Derivation(solution)
    deductions = [each for each in derivation.steps_to(replay.targets) if each.gives not in derivation.givens]
    if len(_routes) >= MOST_ROUTES:
        _routes.clear()
    _routes[key] = {
        each.gives: Step(each.gives, each.law, each.inputs, _written(each), each.form) for each in deductions
    }
    return _along(replay, _routes[key], derivation.values)


def _along(replay: Replay, steps: dict[str, Step], every_value: AllValues) -> Replay:
    solution = replay.solution
    names = {name for step in steps.values() for name in (step.gives, *step.inputs)}
    values = {name: every_value[name] for name in names} | solution.values
    return Replay(replace(solution, values=values, steps=steps), replay.name)


def _written(deduction: Deduction) -> str:
    if deduction.form == "formula":
        return f"{QUANTITIES[deduction.gives].symbol} = {as_text(deduction.tree)}"
    if deduction.form == "equation":
        return " = ".join(map(as_text, deduction.tree.parts))
    return ""


def _root_finder(name: str, residual: Function, start: Array) -> Function:
    """Return a function that runs Newton's method from the true value, in steps that stay on its branch."""
    least_size = 1.0 if QUANTITIES[name].kind is kinds.ANGLE else 0.0

    def root(values: Mapping[str, Any]) -> Array:
        x = start
        for _ in range(MOST_ITERATIONS):
            size = np.maximum(np.abs(x), least_size)
            here, beside = residual({**values, name: x}), residual({**values, name: x + NUDGE * size})
            step = np.clip(
                np.where(here == 0, 0, NUDGE * here / (here - beside)), -LONGEST_STEP, LONGEST_STEP
            )
            x = x + step * size
            if not (np.abs(step) > CONVERGED).any():
                break
        return np.where(np.abs(step) > CONVERGED, np.nan, x)

    return root


class _Rerun(Run):
    """A run with a column for each change. A step is computed only in the columns that a change reaches."""

    def __init__(self, replay: Replay, changes: Sequence[Change]) -> None:
        self._replay, self._size = replay, len(changes)
        self._changed: dict[str, Array] = {}  # for each variable, the columns in which it is not the truth
        self._replacements: dict[str, dict[int, Array]] = {}
        for column, change in enumerate(changes):
            for name, value in change.items():
                self._replacements.setdefault(name, {})[column] = value
        starts = replay.solution.values.keys() - replay.plan.steps.keys()
        super().__init__(replay.plan, {name: self._replaced(name, self._truth(name)) for name in starts})

    def compute(self, step: Step) -> Any:
        value = self._truth(step.gives)
        if not QUANTITIES[step.gives].kind.numeric:
            return value
        reads, function = self._replay.method(step)
        inputs = {name: self[name] for name in reads}
        changed, finite = self._changed[step.gives], np.ones(self._size, bool)
        for name in reads:
            if self._changed[name].any():
                changed |= self._changed[name]
                finite &= np.isfinite(np.atleast_2d(inputs[name])).all(axis=0)
        value[..., changed] = np.nan
        if function and (columns := np.flatnonzero(changed & finite)).size:
            value[..., columns] = function({name: take(inputs[name], columns) for name in reads})
        return self._replaced(step.gives, value)

    def _truth(self, name: str) -> Any:
        """Return a variable's true value in every column. A word or a truth stays a single value."""
        self._changed[name] = np.zeros(self._size, bool)
        truth = self._replay.solution.values[name]
        return truth + np.zeros(self._size) if QUANTITIES[name].kind.numeric else truth

    def _replaced(self, name: str, value: Any) -> Any:
        """Return the value, with what the changes put in its place."""
        for column, replacement in self._replacements.get(name, {}).items():
            value[..., column : column + 1] = replacement
            self._changed[name][column] = True
        return value
