"""What a command declares: formulas, limits, cautions and verdicts, written in the quantities' symbols."""

import copy
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any, Self, TypeVar

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.errors import ImpossibleError, OrbitError
from orbitcalc.core.expression import parse, symbols_in
from orbitcalc.solver.evaluation import evaluate

FIELD = re.compile(r"\{(\w+)(?::(\w+))?\}")


class Rule:
    """Acts once, as soon as everything that it mentions is known and its condition holds."""

    when = ""
    renamed: Mapping[str, str] = {}

    def name_of(self, symbol: str) -> str:
        name = BY_SYMBOL[symbol].name
        return self.renamed.get(name, name)

    def names_in(self, text: str) -> list[str]:
        return [self.name_of(symbol) for symbol in symbols_in(text)]

    def value_of(self, text: str, values: Mapping[str, Any]) -> Any:
        return evaluate(parse(text), lambda symbol: values[self.name_of(symbol)])

    @cached_property
    def requires(self) -> list[str]:
        return self.names_in(self.when)

    def moved(self, renamed: Mapping[str, str]) -> Self:
        """The same rule about other quantities, such as those of another point on the orbit."""
        moved = copy.copy(self)
        for cached in ("requires", "gives", "inputs"):
            vars(moved).pop(cached, None)
        moved.renamed = renamed
        return moved


class Formula(Rule):
    """One way to find one quantity.

    law       its name in the working; without one, it is bookkeeping and is not shown
    written   "T = 2*pi*sqrt(a^3/mu)". A ± or ∓ makes two solutions, named by `choices`
    when      the condition under which it holds
    exactly   the same value in a form that keeps its digits: text, or a function whose parameters
              are symbols. A function may return a list, of several solutions
    solves    the unknown's symbol, if `written` is an equation whose root `exactly` finds
    fragile   a symbol whose rounding it magnifies: unless that was given, other formulas go first
    fallback  other formulas go first
    unless    a symbol that, if known, rules it out
    """

    def __init__(
        self,
        law: str,
        written: str,
        when: str = "",
        *,
        exactly: str | Callable[..., Any] = "",
        solves: str = "",
        fragile: str = "",
        fallback: bool = False,
        unless: str = "",
        choices: tuple[str, ...] = (),
    ) -> None:
        self.law, self.written, self.when, self.exactly = law, written, when, exactly
        self.solves, self.fragile, self.unless, self.choices = solves, fragile, unless, choices
        self.branches = "±" in written or "∓" in written
        self.fallback = fallback or self.branches

    @cached_property
    def gives(self) -> str:
        return self.name_of(self.solves or self.written.partition(" = ")[0])

    @cached_property
    def inputs(self) -> list[str]:
        """The quantities in the written form."""
        symbols = symbols_in(self.written) if self.written else self.parameters
        return [name for name in map(self.name_of, symbols) if name != self.gives]

    @property
    def parameters(self) -> list[str]:
        """The symbols that the calculation reads."""
        if callable(self.exactly):
            code = self.exactly.__code__
            return list(code.co_varnames[: code.co_argcount])
        return symbols_in(self.exactly or self.written.partition(" = ")[2])

    @cached_property
    def requires(self) -> list[str]:
        return [
            *self.names_in(self.when),
            *self.inputs,
            *map(self.name_of, self.parameters if self.exactly else ()),
        ]


def bookkeeping(symbol: str, function: Callable[..., Any], when: str = "") -> Formula:
    """A value that other formulas use to keep their digits, and that the working does not show."""
    return Formula("", "", when, exactly=function, solves=symbol)


class Caution(Rule):
    """A warning. In the message, {r} is a value, {r:named} adds whose, and {r:flags} names its givens."""

    def __init__(self, when: str, message: str) -> None:
        self.when, self.message = when, message

    @cached_property
    def requires(self) -> list[str]:
        return [
            *self.names_in(self.when),
            *(self.name_of(symbol) for symbol, _ in FIELD.findall(self.message)),
        ]


class Limit(Caution):
    """An error. With `given`, it speaks only if those symbols were givens."""

    def __init__(
        self, when: str, message: str, given: str = "", error: type[OrbitError] = ImpossibleError
    ) -> None:
        super().__init__(when, message)
        self.given, self.error = given, error


class Verdict(Caution):
    """A word for a quantity, and the reason for it. Of a list, the first known to hold wins."""

    def __init__(self, symbol: str, word: str, when: str, reason: str) -> None:
        super().__init__(when, reason)
        self.symbol, self.word = symbol, word


AnyRule = TypeVar("AnyRule", bound=Rule)


def moved(rules: Iterable[AnyRule], renamed: Mapping[str, str]) -> list[AnyRule]:
    return [rule.moved(renamed) for rule in rules]


def provided(condition: str, *rules: AnyRule) -> list[AnyRule]:
    """Add a condition to rules that are being declared."""
    for rule in rules:
        rule.when = f"{condition} and ({rule.when})" if rule.when else condition
    return list(rules)


def signed(text: str, upper: bool) -> str:
    """One of the two readings of a formula with ± or ∓."""
    text = text.replace("±", "+" if upper else "-").replace("∓", "-" if upper else "+")
    return text.replace("= +", "= ")
