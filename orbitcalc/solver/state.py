"""One try at a question: it plans a route as the givens come in, and computes a value when it is read.

An Attempt holds many rows, but follows one route. Where its rows would part ways it raises Split, and
where the route forks or fails it raises Retry. `solver.solve` then starts again, so a command's code
reads as if for one problem with one solution.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import ImpossibleError, NumericalError, OrbitError, listed
from orbitcalc.core.kinds import Kind
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Question
from orbitcalc.core.scenes import kinds_in_scene
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command, Premise
from orbitcalc.solver.evaluation import evaluate, lacks_real_value
from orbitcalc.solver.planner import Planner
from orbitcalc.solver.rules import FIELD, Caution, Limit, Rule, Verdict, names_in
from orbitcalc.solver.solution import Listing, Notice, Step, shown_kind
from orbitcalc.solver.solved_forms import SolvedForm

BARRED = -1


class Choices(NamedTuple):
    """What earlier tries have learnt."""

    branches: Mapping[SolvedForm, int] = {}  # the solution to take, or BARRED
    defaults: Mapping[str, float] = {}  # those that a search relied on
    searched: Mapping[str, Array] = {}  # what it found
    matched: tuple[str, ...] = ()  # the givens that it matched
    unmatched: tuple[str, ...] = ()  # the rest, which must agree
    implied: Mapping[str, Array] = {}  # all that follows from them, in case no law leads there


class Split(Exception):
    """The marked rows need a different route from the rest."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows


class Retry(Exception):
    """Start again with each of these choices. If they are `complete`, no other try is worth finishing."""

    def __init__(self, choices: list[Choices], complete: bool = False) -> None:
        self.choices, self.complete = choices, complete


class LeftOpen(Exception):
    """The premise does not suit these givens."""


class Refusal(Exception):
    """An error in every row, each with its own numbers."""

    def __init__(self, error: type[OrbitError], message: Message) -> None:
        self.error, self.message = error, message


class SolveState:
    def __init__(self, command: Command, question: Question, premise: Premise, choices: Choices) -> None:
        self.command, self.question, self.premise, self.choices = command, question, premise, choices
        self.planner = Planner()
        self.values: dict[str, Any] = {}  # only those computed so far
        self.steps: dict[str, Step] = {}
        self.origins: dict[str, frozenset[str]] = {}  # the givens behind each value
        self.given: list[str] = []
        self.spare: list[str] = []  # the givens that were only checked against the others
        self.assumed: dict[str, str] = {}
        self.facts: dict[str, Any] = {}
        self.forks: dict[str, str] = {}  # the names that had several solutions, and what this one is called
        self.forked: set[str] = set()  # those, and all that rests on them
        self.notices: list[Notice] = []
        self.highlights: list[str] = []  # results that these givens call for, which join the usual answer
        self.listings: list[Listing] = []
        self.definitions: list[tuple[str, str]] = []
        self.extras: dict[str, Any] = {}
        self.renamed: Mapping[str, str] = {}
        self.body: str | None = None
        self.natural = False
        self.settled = True  # the givens were enough
        self.chose_solution = False  # the command read --solution itself
        self.cost: Array | None = None  # of several solutions, the cheapest comes first
        self.tested: dict[str, bool] = {}

    # Reading

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def __getitem__(self, name: str) -> Any:
        if name not in self.values:
            step = self.steps[name]
            assert step.direction
            (self.values[name],) = self._solutions(step.direction).values()
        return self.values[name]

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if self.planner.knows(name) else default

    def own(self, name: str) -> str:
        """The name that a given goes by here, as initial_radius for radius."""
        return self.renamed.get(name, name)

    def asked(self, *names: str) -> bool:
        """Whether any of these is among the question's givens."""
        return any(self.own(name) in self.question.givens for name in names)

    def compute(self, text: str) -> Any:
        return evaluate(text, self)

    def test(self, condition: "str | Array") -> Array:
        """The rows in which a condition holds: none, if it mentions an unknown."""
        if not isinstance(condition, str):
            return condition
        if not all(map(self.planner.knows, names_in(condition))):
            return np.array([False])
        return np.array(self.compute(condition.replace(";", " and")), copy=None, ndmin=1)

    def branch_on(self, condition: "str | Array") -> bool:
        rows = self.test(condition)
        count = np.count_nonzero(rows)
        if 0 < count < rows.size:
            raise Split(np.asarray(rows.all(axis=0)) if rows.ndim > 1 else rows)
        return bool(count)

    # Putting things in

    def rename_givens(self, renamed: Mapping[str, str]) -> None:
        self.renamed = renamed
        givens = {renamed.get(name, name): given for name, given in self.question.givens.items()}
        self.question = self.question._replace(givens=givens)

    def use(self, *rule_sets: Iterable[Rule]) -> None:
        for rules in rule_sets:
            self.planner.use(rules)

    def assume(self, name: str, value: Any, source: str = "") -> None:
        """Set a constant or default, which the table lists with its source, or else a mere fact."""
        if source:
            self.assumed[name] = source
        else:
            self.facts[name] = value
        self.store(name, np.atleast_1d(value))

    def presume(self, *names: str) -> None:
        """Take the premise's defaults for these."""
        for name in names:
            if name in self.premise.presumed:
                self.assume(name, self.premise.presumed[name], "default")

    def store(self, name: str, value: Any, origins: Iterable[str] = (), step: Step | None = None) -> None:
        self.values[name], self.origins[name] = value, frozenset(origins)
        if step:
            self.steps[name] = step
        self.planner.learn(name)

    def record(self, law: str, symbol: str, written: str, value: Any, form: str = "equation") -> None:
        """Enter a value that the command found by itself, with the equation that it satisfies."""
        name = BY_SYMBOL[symbol].name
        inputs = [each for each in names_in(written) if each != name]
        self.store(name, np.atleast_1d(value), self._origins(inputs), Step(name, law, inputs, written, form))

    def decide(self, symbol: str, verdicts: Iterable[Verdict]) -> None:
        for verdict in verdicts:
            if all(map(self.planner.knows, verdict.needs)) and self._true(verdict.when):
                self.record("Verdict", symbol, verdict.when, verdict.word, "verdict")
                self.store("reason", self.message(verdict.message))
                return

    # Planning

    def plan(self) -> None:
        """Extend the route as far as it goes. Only what conditions and limits read is computed."""
        for rule in self.planner.offers(self.tested):
            if isinstance(rule, Caution):
                self._enforce(rule)
            elif self.choices.branches.get(rule) != BARRED and all(map(self._true, rule.conditions)):
                self._adopt(rule)

    def _true(self, condition: str) -> bool:
        if condition not in self.tested:
            self.tested[condition] = self.branch_on(condition)
        return self.tested[condition]

    def _enforce(self, rule: Caution) -> None:
        if not isinstance(rule, Limit):
            self.warn_if(rule.when, rule.message)
        elif {*names_in(rule.given)} <= {*self.given} and all(map(self._true, rule.when.split("; "))):
            raise Refusal(rule.error, self.message(rule.message))

    def _adopt(self, direction: SolvedForm) -> None:
        name, branch = direction.gives, 0
        if direction.several:
            solutions = self._solutions(direction)
            if len(solutions) > 1 and direction not in self.choices.branches:
                raise Retry([self._choosing(direction, each) for each in solutions])
            branch = self.choices.branches.get(direction, min(solutions))
            self.values[name] = solutions[branch]
            if len(solutions) > 1:
                self.forks[name] = direction.law.choices[branch] if direction.law.choices else ""
        if name in self.forks or not self.forked.isdisjoint(direction.needs):
            self.forked.add(name)
        self.origins[name] = self._origins(direction.inputs + direction.reads or direction.needs)
        self.steps[name] = Step(
            name, direction.law.name, direction.inputs, direction=direction, branch=branch
        )
        self.planner.learn(name, direction)

    def _choosing(self, direction: SolvedForm, branch: int) -> Choices:
        return self.choices._replace(branches={**self.choices.branches, direction: branch})

    def _origins(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*(self.origins[name] for name in names))

    # Computing

    def _solutions(self, direction: SolvedForm) -> dict[int, Array]:
        """The different ones that are in range, by branch."""
        quantity, inputs = (
            direction.quantity,
            {name: self[name] for name in direction.inputs + direction.reads},
        )
        try:
            with np.errstate(over="raise", under="ignore" if callable(direction.form) else "raise"):
                found = direction.solutions_in_blocks(inputs, self.question.size)
        except FloatingPointError:
            self.branch_on(
                np.arange(self.question.size) >= self.question.size // 2
            )  # halve until it is found
            fault = f"{{flags}} would put the {quantity.title} beyond the range of arithmetic."
            raise self._refusal(NumericalError, f"{fault} Check the exponents.", inputs) from None
        if len(found) == 1 and _plainly_fits(quantity, found[0]):  # for speed alone
            return {0: found[0]}
        finite = {branch: value for branch, value in enumerate(found) if self.branch_on(_finite(value))}
        solutions: dict[int, Array] = {}
        for branch, value in finite.items():
            fits = quantity.vector or self.branch_on(quantity.allowed.admits(value))
            if fits and not any(self.branch_on(value == other) for other in solutions.values()):
                solutions[branch] = value
        if solutions:
            return solutions
        if finite and not direction.several:
            fault = f"{{flags}} would make the {quantity.title} {{value}}, but it must be "
            fault += f"{quantity.allowed.wording}. Check their values and units."
            raise self._refusal(ImpossibleError, fault, inputs, value=(finite[0], quantity.kind))
        if finite or any(self.branch_on(lacks_real_value(branch, inputs)) for branch in direction.branches):
            fault = f"no orbit fits {{flags}} together: no {quantity.title} satisfies them. "
            raise self._refusal(ImpossibleError, fault + "Check their values and units.", inputs)
        # A division by zero: this orbit has no such thing, or not by this law.
        raise Retry([self._choosing(direction, BARRED)])

    def _refusal(self, error: type[OrbitError], fault: str, inputs: Iterable[str], **extra: Any) -> Refusal:
        return Refusal(error, self.message(fault, flags=self.flags(self._origins(inputs)), **extra))

    # Speaking

    def message(self, template: str, **extra: "str | tuple[Array, Kind]") -> Message:
        parts: list[str | tuple[Array, Kind]] = []
        pieces = FIELD.split(template)
        for text, symbol, style in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
            parts.append(text)
            if symbol in extra:
                part = extra[symbol]
                parts.append(part if isinstance(part, str) else (part[0], shown_kind(part[1], self.natural)))
            else:
                parts += self._mention(BY_SYMBOL[symbol].name, style)
        scene = kinds_in_scene([self.values])
        parts = [part if isinstance(part, str) else (part[0], scene.get(part[1], part[1])) for part in parts]
        return Message((*parts, pieces[-1]))

    def _mention(self, name: str, style: str) -> list[str | tuple[Array, Kind]]:
        if style == "flags":
            return [self.flags(self.origins[name])]
        value = (self[name], shown_kind(QUANTITIES[name].kind, self.natural))
        if style != "named":
            return [value]
        if name in self.given:
            return [f"{self.label(name)} (", value, ")"]
        source = f", from {self.flags(self.origins[name])}" if self.origins[name] else ""
        return [f"the {QUANTITIES[name].title} (", value, f"{source})"]

    def label(self, name: str) -> str:
        given = self.question.givens.get(name)
        return given.label if given else QUANTITIES[name].flag

    def flags(self, names: Collection[str]) -> str:
        return listed(dict.fromkeys(self.label(n) for n in QUANTITIES if n in names)) or "the constants"

    def refuse_if(
        self, condition: "str | Array", message: str, error: type[OrbitError] = ImpossibleError, **extra: Any
    ) -> None:
        if self.branch_on(condition):
            raise Refusal(error, self.message(message, **extra))

    def warn_if(self, condition: "str | Array", message: str, suspect: bool = True, **extra: Any) -> None:
        if (rows := self.test(condition)).any():
            self.notices.append(Notice(rows, self.message(message, **extra), suspect))

    def fall_short(self, message: str) -> None:
        """Say that the givens are too few, though something follows from them."""
        self.settled = False
        self.notices.append(Notice(np.array([True]), Message((message,)), suspect=False))


def _plainly_fits(quantity: Quantity, value: Array) -> bool:
    _, low, high, excluded = quantity.allowed
    least, most = (value.item(),) * 2 if value.size == 1 else (float(value.min()), float(value.max()))
    return low <= least and most <= high and not least <= excluded <= most and math.isfinite(most - least)


def _finite(value: Array) -> Array:
    finite = np.isfinite(value)
    return np.asarray(finite.all(axis=0)) if finite.ndim > 1 else finite
