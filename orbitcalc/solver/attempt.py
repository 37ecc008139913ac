"""The solver: applies each rule whose inputs are known, shortest working first.

A Attempt holds many rows, but follows one route. Where its rows would part ways it raises Split, and
`solver.solve` starts again with each side, so a command's code reads as if for one problem.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple, Protocol

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import ImpossibleError, NumericalError, OrbitError, listed
from orbitcalc.core.kinds import Kind
from orbitcalc.core.question import Question
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap
from orbitcalc.solver.evaluation import NoRealValue
from orbitcalc.solver.rules import FIELD, Caution, Formula, Limit, Rule, Verdict, signed
from orbitcalc.solver.solution import Listing, Notice, Problem, Step, shown_kind

_PLAIN = Rule()


class Split(Exception):
    """The marked rows need a different route from the rest."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows


class Refusal(Exception):
    """An error in every row, each with its own numbers."""

    def __init__(self, error: type[OrbitError], message: Message) -> None:
        self.error, self.message = error, message


class Fork(NamedTuple):
    """A place where several solutions fit, and the one taken."""

    options: int
    taken: int
    description: Message


class Improviser(Protocol):
    """Writes a formula for the occasion, when the declared ones have run out."""

    gives: str

    def applies(self, known: Collection[str]) -> bool: ...

    def formula(self, attempt: "Attempt") -> Formula | None: ...


class Attempt:
    def __init__(self, problem: Problem, question: Question, picks: Sequence[int] = ()) -> None:
        self.problem, self.question, self.picks = problem, question, picks
        self.renamed: Mapping[str, str] = {}
        self.restart()

    def rename_givens(self, renamed: Mapping[str, str]) -> None:
        self.renamed = renamed
        givens = {renamed.get(name, name): given for name, given in self.question.givens.items()}
        self.question = self.question._replace(givens=givens)

    def restart(self) -> None:
        self.values: dict[str, Any] = {}
        self.given: list[str] = []
        self.assumed: dict[str, str] = {}
        self.steps: dict[str, Step] = {}
        self.origins: dict[str, frozenset[str]] = {}  # the givens behind each value
        self.notices: list[Notice] = []
        self.forks: list[Fork] = []
        self.formulas: list[Formula] = []
        self.improvisers: list[Improviser] = []
        self.listings: list[Listing] = []
        self.definitions: list[tuple[str, str]] = []
        self.extras: dict[str, Any] = {}
        self.body: str | None = None
        self.natural = False
        self.chose_solution = False  # the command read --solution itself
        self._working: dict[str, frozenset[str]] = {}  # the steps behind each value
        self._waiting: dict[str, list[tuple[int, Rule]]] = defaultdict(list)
        self._ready: list[tuple[int, int, int, Rule]] = []
        self._order = count()

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def own(self, name: str) -> str:
        """The name that a given goes by here, as initial_radius for radius."""
        return self.renamed.get(name, name)

    def asked(self, *names: str) -> bool:
        """Whether any of these is among the question's givens."""
        return any(self.own(name) in self.question.givens for name in names)

    # Putting things in

    def use(self, *rule_sets: Iterable[Rule]) -> None:
        for rules in rule_sets:
            for rule in rules:
                if isinstance(rule, Formula):
                    self.formulas.append(rule)
                self._queue(next(self._order), rule)

    def assume(self, name: str, value: Any, source: str = "") -> None:
        """Set a constant or default, which the table lists with its source, or else a mere fact."""
        if source:
            self.assumed[name] = source
        self.store(name, np.atleast_1d(value))

    def store(self, name: str, value: Any, origins: Iterable[str] = (), step: Step | None = None) -> None:
        self.values[name] = value
        self.origins[name] = frozenset(origins)
        self._working[name] = (
            self._behind(step.inputs) | ({name} if step.law else set()) if step else frozenset()
        )
        if step:
            self.steps[name] = step
        for order, rule in self._waiting.pop(name, ()):
            self._queue(order, rule)

    def record(self, law: str, symbol: str, written: str, value: Any, form: str = "equation") -> None:
        """Enter a value that the command found by itself, with the equation that it satisfies."""
        name = BY_SYMBOL[symbol].name
        inputs = tuple(each for each in _PLAIN.names_in(written) if each != name)
        step = Step(name, law, written, inputs, _PLAIN, form)
        self.store(name, np.atleast_1d(value), self._origins(inputs), step)

    # Asking

    def test(self, condition: str, rule: Rule = _PLAIN) -> Array:
        """The rows in which a condition holds: none, if it mentions an unknown."""
        if not all(name in self.values for name in rule.names_in(condition)):
            return np.array([False])
        with np.errstate(all="ignore"):
            return np.atleast_1d(self.compute(condition, rule))

    def compute(self, text: str, rule: Rule = _PLAIN) -> Any:
        return rule.value_of(text, self.values)

    def holds(self, condition: "str | Array", rule: Rule = _PLAIN) -> bool:
        rows = self.test(condition, rule) if isinstance(condition, str) else condition
        if rows.all():
            return True
        if rows.any():
            raise Split(rows)
        return False

    # Speaking

    def message(self, template: str, rule: Rule = _PLAIN, **extra: "str | tuple[Array, Kind]") -> Message:
        parts: list[str | tuple[Array, Kind]] = []
        pieces = FIELD.split(template)
        for text, symbol, style in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
            parts.append(text)
            if symbol in extra:
                part = extra[symbol]
                parts.append(part if isinstance(part, str) else (part[0], shown_kind(part[1], self.natural)))
                continue
            name = rule.name_of(symbol)
            value = (self.values[name], shown_kind(QUANTITIES[name].kind, self.natural))
            if style == "flags":
                parts.append(self.flags(self.origins[name]))
            elif style == "named":
                parts += self._named(name, value)
            else:
                parts.append(value)
        return Message((*parts, pieces[-1]))

    def _named(self, name: str, value: tuple[Array, Kind]) -> list[str | tuple[Array, Kind]]:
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
        if self.holds(condition):
            raise Refusal(error, self.message(message, **extra))

    def warn_if(self, condition: "str | Array", message: str, suspect: bool = True, **extra: Any) -> None:
        rows = self.test(condition) if isinstance(condition, str) else condition
        if rows.any():
            self.notices.append(Notice(rows, self.message(message, **extra), suspect))

    # Solving

    def run(self) -> None:
        while True:
            while self._ready:
                self._act(heapq.heappop(self._ready)[-1])
            wanted = (each for each in self.improvisers if each.gives not in self.values)
            formula = next(filter(None, (each.formula(self) for each in wanted)), None)
            if formula is None or not self._apply(formula):
                return

    def decide(self, verdicts: Iterable[Verdict]) -> None:
        for verdict in verdicts:
            if all(name in self.values for name in verdict.requires) and self.holds(verdict.when):
                name, inputs = BY_SYMBOL[verdict.symbol].name, tuple(verdict.names_in(verdict.when))
                step = Step(name, "Verdict", verdict.when, inputs, verdict, "verdict")
                self.store(name, np.array([verdict.word]), self._origins(inputs), step)
                self.store("reason", self.message(verdict.message))
                return

    def _behind(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*(self._working[name] for name in names))

    def _origins(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset().union(*(self.origins[name] for name in names))

    def _queue(self, order: int, rule: Rule) -> None:
        if isinstance(rule, Formula) and rule.gives in self.values:
            return
        for name in rule.requires:
            if name not in self.values:
                self._waiting[name].append((order, rule))
                return
        rank, length = 0, 0  # limits go before any formula that they guard
        if isinstance(rule, Formula):
            shaky = bool(rule.fragile) and rule.name_of(rule.fragile) in self.steps
            rank, length = 1 + shaky + 2 * rule.fallback, len(self._behind(rule.inputs))
        heapq.heappush(self._ready, (rank, length, order, rule))

    def _act(self, rule: Rule) -> None:
        if isinstance(rule, Formula):
            needless = any(name in self.values for name in (rule.gives, *rule.names_in(rule.unless)))
            if not needless and (not rule.when or self.holds(rule.when, rule)):
                self._apply(rule)
        elif isinstance(rule, Limit):
            if all(name in self.given for name in rule.names_in(rule.given)) and self.holds(rule.when, rule):
                raise Refusal(rule.error, self.message(rule.message, rule))
        elif isinstance(rule, Caution) and (rows := self.test(rule.when, rule)).any():
            self.notices.append(Notice(rows, self.message(rule.message, rule)))

    def _apply(self, formula: Formula) -> bool:
        quantity = QUANTITIES[formula.gives]
        origins = self._origins(formula.inputs)
        several, candidates = self._candidates(formula, origins)
        options: list[tuple[int, Array]] = []
        for index, value in enumerate(candidates):
            if not self.holds(_every_component(np.isfinite(value))):
                continue  # a division by zero: this orbit has no such thing, or not by this formula
            if quantity.kind.numeric:
                value = wrap(value) if quantity.wraps else value + 0.0
            fits = quantity.vector or not quantity.kind.numeric or self.holds(quantity.allowed.admits(value))
            if not fits and not several:
                message = f"{{flags}} would make the {quantity.title} {{value}}, but it must be "
                message += f"{quantity.allowed.wording}. Check their values and units."
                shown = (value, quantity.kind)
                raise Refusal(ImpossibleError, self.message(message, flags=self.flags(origins), value=shown))
            if fits and not any(self.holds(value == other) for _, other in options):
                options.append((index, value))
        if not options:
            if several:
                raise self._no_orbit(origins, quantity.title)
            return False
        index, value = self._choose(formula, options)
        written = signed(formula.written, index == 0) if formula.branches else formula.written
        form = "equation" if formula.solves else "formula"
        step = Step(quantity.name, formula.law, written, tuple(formula.inputs), formula, form)
        self.store(quantity.name, value, origins, step)
        return True

    def _candidates(self, formula: Formula, origins: frozenset[str]) -> tuple[bool, list[Array]]:
        """Whether the formula can have several solutions, and its values."""
        title = QUANTITIES[formula.gives].title
        try:
            if callable(formula.exactly):
                with np.errstate(all="ignore", over="raise"):
                    found = formula.exactly(*(self.values[formula.name_of(s)] for s in formula.parameters))
            else:
                text = formula.exactly or formula.written.partition(" = ")[2]
                with np.errstate(all="ignore", over="raise", under="raise"):
                    if formula.branches:
                        found = [self.compute(signed(text, upper), formula) for upper in (True, False)]
                    else:
                        found = self.compute(text, formula)
        except NoRealValue as failure:
            self.holds(_every_component(np.atleast_1d(failure.rows)))
            raise self._no_orbit(origins, title) from None
        except FloatingPointError:
            if self.question.size > 1:  # NumPy does not say where, so halve until it is found
                raise Split(np.arange(self.question.size) < self.question.size // 2) from None
            message = f"{{flags}} would put the {title} beyond the range of arithmetic. Check the exponents."
            raise Refusal(NumericalError, self.message(message, flags=self.flags(origins))) from None
        several = isinstance(found, list)
        return several, [np.atleast_1d(value) for value in (found if several else [found])]

    def _no_orbit(self, origins: frozenset[str], title: str) -> Refusal:
        message = (
            f"no orbit fits {{flags}} together: no {title} satisfies them. Check their values and units."
        )
        return Refusal(ImpossibleError, self.message(message, flags=self.flags(origins)))

    def _choose(self, formula: Formula, options: list[tuple[int, Array]]) -> tuple[int, Array]:
        if len(options) == 1:
            return options[0]
        depth = len(self.forks)
        taken = min(self.picks[depth], len(options) - 1) if depth < len(self.picks) else 0
        index, value = options[taken]
        quantity = QUANTITIES[formula.gives]
        remark = f" ({formula.choices[index]})" if formula.choices else ""
        shown = Message((f"{quantity.title} ", (value, quantity.kind), remark))
        self.forks.append(Fork(len(options), taken, shown))
        return index, value


def _every_component(truth: Array) -> Array:
    return np.asarray(truth.all(axis=0)) if truth.ndim > 1 else truth
