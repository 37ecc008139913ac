"""The state of one try at a question. A command adds laws and values to it, and reads what follows."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from weakref import proxy

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, has
from orbitcalc.core.errors import ImpossibleError, InputError, OrbitError, Suggestion
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.checked_run import CheckedRun
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.evaluation import evaluate, with_scalars
from orbitcalc.solver.messages import Field, Wording
from orbitcalc.solver.plan import Plan, Step
from orbitcalc.solver.planner import Planner, new_planner
from orbitcalc.solver.restarts import Choices, Refusal, Retry, unanimous
from orbitcalc.solver.rules import FIELD, Caution, Limit, Rule, Verdict, names_in
from orbitcalc.solver.solution import Listing, Notice
from orbitcalc.solver.solved_forms import SolvedForm


@dataclass
class Report:
    """What a command has to say beside the values. It passes into the `Solution`."""

    notices: list[Notice] = field(default_factory=list)
    highlights: list[str] = field(default_factory=list)  # results that join the usual answer
    on_request: set[str] = field(default_factory=set)  # results to show here only if given or asked for
    listings: list[Listing] = field(default_factory=list)
    extras: dict[str, Any] = field(default_factory=dict)
    body: str | None = None
    settled: bool = True  # the givens were enough
    cost: Array | None = None  # of several solutions, the cheapest comes first


class SolveState:
    """The plan so far, with its values and where they came from."""

    def __init__(self, command: Command, question: Question, premise: Premise, choices: Choices) -> None:
        self.command, self.question, self.premise, self.choices = command, question, premise, choices
        self.natural = question.natural  # whether the numbers have no units
        self._planner = new_planner(choices.barred)
        # The reference back is weak, so that a try's arrays are freed as soon as it is dropped.
        self.values = CheckedRun(
            self._planner.plan, question.size, choices, partial(SolveState._blame, proxy(self))
        )
        self.given: list[str] = []
        self.spare: list[str] = []  # the givens that were only checked against the others
        self.assumed: dict[str, str] = {}  # the constants and defaults, each with its source
        self.facts: dict[str, Any] = {}  # what is taken for granted, as e = 0 is by `circular`
        self.report = Report()

    # Reading

    @property
    def plan(self) -> Plan:
        return self._planner.plan

    @property
    def may_be_false_root(self) -> bool:
        """Whether a fork or a search chose among roots, of which some may fit only the law that gave them."""
        return bool(self.plan.forks or self.choices.implied)

    def __contains__(self, name: str) -> bool:
        """Return whether a variable has a value. It is computed, since its law may turn out to give none."""
        return self.get(name) is not None

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def get(self, name: str, default: Any = None) -> Any:
        return self.values[name] if self.plan.knows(name) else default

    def asked(self, *names: str) -> bool:
        """Return whether any of these is among the question's givens."""
        return any(name in self.question.givens for name in names)

    def called_for(self, *names: str) -> bool:
        """Return whether any of these is given, or is asked for by name."""
        return self.asked(*names) or any(name in self.question.named for name in names)

    def givens_with(self, traits: Trait) -> list[str]:
        """Return the question's givens, in any role, that have one of these traits."""
        return [name for name in self.question.givens if has(name, traits)]

    def compute(self, formula: str) -> Any:
        return evaluate(formula, self.values)

    def test(self, condition: "str | Array") -> Array:
        """Return the rows in which a condition holds. One that mentions an unknown holds in none."""
        if not isinstance(condition, str):
            return condition
        if not all(map(self.plan.knows, names_in(condition))):
            return np.array([False])
        return np.array(self._evaluate(condition), copy=None, ndmin=1)

    def _evaluate(self, condition: str) -> Any:
        return evaluate(condition.replace(";", " and"), with_scalars(self.values, names_in(condition)))

    def _holds(self, condition: str) -> bool:
        """Branch on a condition of the planner's, whose variables are known and whose outcome may be too."""
        outcome = self.plan.outcomes.get(condition)
        return unanimous(self._evaluate(condition)) if outcome is None else outcome

    def branch_on(self, condition: "str | Array") -> bool:
        """Return whether a condition holds. Rows that differ in it are separated, and solved again."""
        return unanimous(self.test(condition))

    # Adding laws and values

    def use(self, *rule_sets: Iterable[Rule]) -> None:
        self._move_to(self._planner.using(rule for rules in rule_sets for rule in rules))

    def assume(self, name: str, value: Any, source: str = "") -> None:
        """Set a constant or a default, which the table lists with its source. With no source it is a fact."""
        if source:
            self.assumed[name] = source
        else:
            self.facts[name] = value
        self.store(name, np.atleast_1d(value))

    def assume_constant(self, name: str, value: float, source: str, needed_by: Collection[str] = ()) -> None:
        """Set a constant of nature. In natural units it is unknown, and a given that needs it is refused."""
        if not self.natural:
            self.assume(name, value, source)
        elif needing := list(filter(self.asked, needed_by)):
            raise InputError(
                f"{self.label(needing[0])} needs the {QUANTITIES[name].title}, which has no value in natural "
                "units. Give every value its unit, or leave that out."
            )

    def store(self, name: str, value: Any, origins: Iterable[str] = (), step: Step | None = None) -> None:
        self.values[name] = value
        self._move_to(self._planner.knowing(name, origins, step))

    def record(self, law: str, symbol: str, written: str, value: Any, form: str = "equation") -> None:
        """Enter a value that the command found by itself, with the equation that it satisfies."""
        name = BY_SYMBOL[symbol].name
        inputs = [each for each in names_in(written) if each != name]
        step = Step(name, law, inputs, written, form)
        self.store(name, np.atleast_1d(value), self.plan.origins_of(inputs), step)

    def decide(self, symbol: str, verdicts: Iterable[Verdict]) -> None:
        """Give a variable the word of the first verdict that holds, and record the reason."""
        for verdict in verdicts:
            if all(map(self.plan.knows, verdict.needs)) and self.branch_on(verdict.when):
                self.record("Verdict", symbol, verdict.when, verdict.word, "verdict")
                self.store("reason", self.message(verdict.message))
                return

    def deduce(self) -> None:
        """Extend the plan as far as it goes. Only what the conditions and limits read is computed."""
        while True:  # each turn settles one more of the finitely many conditions and forms
            planner, checks, question = self._planner.advanced()
            self._move_to(planner)
            for check in checks:
                self._enforce(check)
            if question is None:
                return
            if isinstance(question, str):
                self._move_to(planner.with_outcome(question, self._holds(question)))
            else:
                self._take_branch(question)

    def _move_to(self, planner: Planner) -> None:
        self._planner, self.values.plan = planner, planner.plan

    def _enforce(self, check: Caution) -> None:
        if not isinstance(check, Limit):
            self.warn_if(check.when, check.message)
            return
        applies = not check.given or all(name in self.given for name in names_in(check.given))
        if applies and all(map(self._holds, check.when.split("; "))):
            if_dropped = self.message(check.if_dropped) if check.if_dropped else None
            raise Refusal(
                check.error, self.message(check.message), self._filled_in(check.suggest), if_dropped
            )

    def _filled_in(self, suggestions: Iterable[Suggestion]) -> Iterator[Suggestion]:
        """Yield the suggestions with values in their fields, leaving out any whose values are unknown."""
        for suggestion in suggestions:
            symbols = [symbol for new in suggestion.changes.values() for symbol, _ in FIELD.findall(new)]
            if all(self.plan.knows(BY_SYMBOL[symbol].name) for symbol in symbols):
                changes = {old: self.message(new).text() for old, new in suggestion.changes.items()}
                yield suggestion._replace(changes=changes)

    def _take_branch(self, form: SolvedForm) -> None:
        solutions, branches = self.values.solutions(form), self.choices.branches
        if len(solutions) > 1 and form not in branches:
            raise Retry([self.choices._replace(branches={**branches, form: each}) for each in solutions])
        branch = branches[form] if branches.get(form) in solutions else min(solutions)
        self.values[form.gives] = solutions[branch]
        self._move_to(self._planner.with_branch(form, branch, len(solutions) > 1))

    # Speaking to the user

    @property
    def _wording(self) -> Wording:
        return Wording(self.question, self.values, self.given, self.natural)

    def label(self, name: str) -> str:
        return self._wording.label(name)

    def flags(self, names: Collection[str]) -> str:
        return self._wording.flags(names)

    def message(self, template: str, **extra: Field) -> Message:
        return self._wording.message(template, **extra)

    def refuse_if(
        self,
        condition: "str | Array",
        message: str,
        error: type[OrbitError] = ImpossibleError,
        suggest: Iterable[Suggestion] = (),
        **extra: Any,
    ) -> None:
        if self.branch_on(condition):
            raise Refusal(error, self.message(message, **extra), suggest)

    def warn_if(self, condition: "str | Array", message: str, suspect: bool = True, **extra: Any) -> None:
        if (rows := self.test(condition)).any():
            self.report.notices.append(Notice(rows, self.message(message, **extra), suspect))

    def fall_short(self, message: str) -> None:
        """Say that the givens are too few, though something follows from them."""
        self.report.settled = False
        self.report.notices.append(Notice(np.array([True]), Message((message,)), suspect=False))

    def _blame(
        self, error: type[OrbitError], fault: str, names: Iterable[str], extra: dict[str, Any]
    ) -> Refusal:
        return Refusal(error, self.message(fault, flags=self.flags(self.plan.origins_of(names)), **extra))
