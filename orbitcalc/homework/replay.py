"""The working behind one result, run again with something changed. Each change is a column of one array."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.quantity import Derived
from orbitcalc.core.question import Given, take
from orbitcalc.homework.comparing import SIGNED_DIRECTIONS, wraps
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap
from orbitcalc.solver.derivation import Derivation
from orbitcalc.solver.evaluation import compiled
from orbitcalc.solver.plan import Step
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import gather, solve

Change = Mapping[str, Array]  # values to take in place of the true ones
Method = Callable[[Mapping[str, Any]], Array]

SAME = 1e-6  # a textbook's form may lose this much of the value that the solver found
MOST_ITERATIONS = 25
# Solving afresh, by a search or a quadrature, is slow enough that only the likeliest changes get it.
MOST_SOLVED_AFRESH = 8


class Replay:
    def __init__(self, solution: Solution, name: str) -> None:
        self.solution, self.name = solution, name
        self.ends = name.needs if isinstance(name, Derived) else (name,)
        # A given that a search matched has a step too, but it is where the student starts.
        matched = {each for step in solution.steps.values() if step.form == "search" for each in step.inputs}
        self.all_steps = {name: step for name, step in solution.steps.items() if name not in matched}
        constants = [name for name in ("mu", "mass1", "body_radius") if name in solution.assumed]
        for name, step in self.all_steps.items():
            if step.form == "search":  # which rests on these too
                self.all_steps[name] = step._replace(inputs=(*step.inputs, *constants))
        self.names = self.behind(*self.ends)
        self.steps = [step for name, step in self.all_steps.items() if name in self.names]
        self._methods: dict[str, tuple[Sequence[str], Method | None]] = {}

    def behind(self, *names: str) -> set[str]:
        found, pending = set(), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.all_steps[name].inputs if name in self.all_steps else ()
        return found

    @cached_property
    def truth(self) -> Array:
        return np.asarray(self.solution.values[self.name]).reshape(-1, 1)

    @cached_property
    def unbroken(self) -> bool:
        """Whether every step can be run again. A search or a quadrature cannot."""
        return all(self.method(step.gives)[1] for step in self.steps if QUANTITIES[step.gives].kind.numeric)

    def outcomes(self, changes: Sequence[Change]) -> Array:
        """The result after each change, the likeliest of which come first. NaN where there is none."""
        values = _Rerun(self, changes)
        ends = {name: values[name] for name in self.ends}
        result = self.name.evaluate(ends, self.solution.natural) if isinstance(self.name, Derived) else None
        found = np.zeros((len(self.truth), len(changes))) + (ends[self.name] if result is None else result)
        if not self.unbroken:
            lost = [n for n, change in enumerate(changes) if np.isnan(found[0, n]) and self._can_give(change)]
            if lost := lost[:MOST_SOLVED_AFRESH]:
                found[:, lost] = self._solved_afresh([changes[n] for n in lost])
        return np.asarray(found)

    def _can_give(self, change: Change) -> bool:
        solution = self.solution
        return all(name in solution.command.takes and name not in self.all_steps for name in change)

    def _solved_afresh(self, changes: Sequence[Change]) -> Array:
        solution = self.solution
        givens = dict(solution.question.givens)
        if solution.body and "body" in solution.command.takes:
            givens.setdefault("body", Given("body", "--body", word=solution.body))
        for name in {name for change in changes for name in change}:
            column = np.hstack([change.get(name, solution.values[name]) for change in changes])
            givens[name] = Given(name, QUANTITIES[name].flag, column)
        question = solution.question._replace(givens=givens, size=len(changes))
        return gather(solve(solution.command, question), self.name, len(changes))

    def method(self, name: str) -> tuple[Sequence[str], Method | None]:
        """What a step reads and how it computes: as the working prints it, wherever that can be done."""
        if name not in self._methods:
            step = self.all_steps[name]
            if sides := self.as_written(step):
                self._methods[name] = step.inputs, self.method_of(name, *sides)
            elif direction := step.solved_form:
                self._methods[name] = direction.reads, lambda values: direction.solutions(values)[step.branch]
            else:
                self._methods[name] = step.inputs, None
        return self._methods[name]

    def as_written(self, step: Step) -> tuple[Node, Node] | None:
        return self.holding(step.gives, step.written) if step.form in ("formula", "equation") else None

    def holding(self, name: str, equation: str) -> tuple[Node, Node] | None:
        """Its two sides, if they are plain arithmetic that gives this value of the solution."""
        if equation.count(" = ") != 1 or not QUANTITIES[name].kind.numeric:
            return None
        left, right = map(parse, equation.split(" = "))
        try:
            method = self.method_of(name, left, right)
            value = method({each: self.solution.values[each] for each in names_in(equation)})
        except KeyError:  # a value that this problem lacks, or an integral, a minimum or a user's function
            return None
        truth = self.solution.values[name]
        near = np.abs(value - truth).max() <= SAME * np.abs(truth).max() + 1e-12 * (not truth.any())
        return (left, right) if near else None

    def method_of(self, name: str, left: Node, right: Node) -> Method:
        truth, quantity = self.solution.values[name], QUANTITIES[name]
        if left == Node("name", quantity.symbol):
            method: Method = compiled(right)
        else:
            method = _root_finder(name, compiled(Node("-", "", (left, right))), truth)
        if wraps(self.solution, name) and name not in SIGNED_DIRECTIONS:
            return lambda values: wrap(np.atleast_1d(method(values)))
        return method


def as_shown(replay: Replay) -> Replay:
    """The route of --steps, which is a book's. It leaves out what is zero or negligible in this problem."""
    solution = replay.solution
    derivation = Derivation(solution)
    deductions = [each for each in derivation.steps_to(replay.ends) if each.gives not in derivation.givens]
    names = {name for each in deductions for name in (each.gives, *each.inputs)}
    values = {**{name: derivation.values[name] for name in names}, **solution.values}
    steps = {}
    for each in deductions:
        written = ""
        if each.form == "formula":
            written = f"{QUANTITIES[each.gives].symbol} = {as_text(each.tree)}"
        elif each.form == "equation" and each.tree.parts:
            written = " = ".join(map(as_text, each.tree.parts))
        steps[each.gives] = Step(each.gives, each.law, each.inputs, written, each.form)
    return Replay(replace(solution, values=values, steps=steps), replay.name)


def _root_finder(name: str, residual: Method, start: Array) -> Method:
    """Newton's method from the true value, in strides short enough to stay on its branch."""
    scale = 1.0 if QUANTITIES[name].kind is kinds.ANGLE else 0.0

    def root(values: Mapping[str, Any]) -> Array:
        x = start
        for _ in range(MOST_ITERATIONS):
            size = np.maximum(np.abs(x), scale)
            here, beside = (residual({**values, name: each}) for each in (x, x + 1e-6 * size))
            stride = np.clip(np.where(here == 0, 0, 1e-6 * here / (here - beside)), -0.5, 0.5)
            x = x + stride * size
            if not (np.abs(stride) > 1e-9).any():
                break
        return np.where(np.abs(stride) > 1e-9, np.nan, x)

    return root


class _Rerun(dict[str, Array]):
    """Values, computed when they are read, and only in the columns that a change has reached."""

    def __init__(self, replay: Replay, changes: Sequence[Change]) -> None:
        self.replay, self.size = replay, len(changes)
        self.moved: dict[str, Array] = {}
        self.replaced: dict[str, dict[int, Array]] = {}
        for column, change in enumerate(changes):
            for name, value in change.items():
                self.replaced.setdefault(name, {})[column] = value

    def __missing__(self, name: str) -> Array:
        truth = self.replay.solution.values[name]
        self.moved[name] = moved = np.zeros(self.size, bool)
        if not QUANTITIES[name].kind.numeric:
            return self.setdefault(name, truth)
        value = truth + np.zeros(self.size)
        if name in self.replay.all_steps:
            reads, method = self.replay.method(name)
            inputs = {each: self[each] for each in reads}
            sound = np.ones(self.size, bool)
            for each in reads:
                moved |= self.moved[each]
                if self.moved[each].any():
                    sound &= np.isfinite(np.atleast_2d(inputs[each])).all(axis=0)
            value[..., moved] = np.nan
            if method and (columns := np.flatnonzero(moved & sound)).size:
                value[..., columns] = method({each: take(inputs[each], columns) for each in reads})
        for column, replacement in self.replaced.get(name, {}).items():
            value[..., column : column + 1], moved[column] = replacement, True
        return self.setdefault(name, value)
