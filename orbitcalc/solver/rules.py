"""What the formula sheet is made of: laws, limits, cautions and verdicts, in the quantities' symbols."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import IntEnum
from functools import cache
from typing import Any, Self, TypeAlias, TypeVar, cast

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import ImpossibleError, OrbitError
from orbitcalc.core.expression import SYMBOL, symbols_in

FIELD = re.compile(r"\{(\w+)(?::(\w+))?\}")
DUMMIES = {"psi", "rho", "infinity", "constant"}  # written in integrals and the like, but no quantities

# An expression, in which ± or ∓ makes two solutions; an equation to rearrange; or a function whose
# parameters are symbols, which may return a list of solutions.
Form: TypeAlias = str | Callable[..., Any]


class Rank(IntEnum):
    """How many steps a law counts for. The shortest working wins."""

    TEXTBOOK = 1
    USUAL = 2
    ROUNDABOUT = 6
    LAST_RESORT = 7  # used only when nothing else is left


@cache
def names_in(text: str) -> tuple[str, ...]:
    return tuple([BY_SYMBOL[symbol].name for symbol in symbols_in(text) if symbol not in DUMMIES])


@cache
def _names_in_caution(when: str, message: str) -> tuple[str, ...]:
    fields = " ".join(symbol for symbol, _ in FIELD.findall(message))
    return names_in(f"{when} {fields}")


def _rewritten(text: str, symbols: Mapping[str, str]) -> str:
    return SYMBOL.sub(lambda found: symbols.get(found[0], found[0]), text)


@dataclass(eq=False, repr=False)
class Law:
    """An equation, which the solver rearranges for whichever symbol is unknown.

    name     shown in the working; without one, it is bookkeeping and is not shown
    when     the conditions under which it holds, parted by semicolons
    gives    the symbols to solve it for, if not all
    exactly  for a symbol, an equal form that keeps its digits, or finds a root. Of several, the
             first whose own symbols are known is used
    only_if  for a symbol, a further condition
    fragile  symbols whose rounding it magnifies with no minus sign to show it
    unless   a symbol that, if known, rules it out
    choices  the names of its two solutions
    """

    name: str
    equation: str
    when: str = ""
    _: KW_ONLY
    gives: str = ""
    stable_form: Mapping[str, Form | tuple[Form, ...]] = field(default_factory=dict)
    only_if: Mapping[str, str] = field(default_factory=dict)
    fragile: str = ""
    rank: Rank = Rank.USUAL
    unless: str = ""
    choices: tuple[str, ...] = ()
    renamed: Mapping[str, str] = field(default_factory=dict)  # the symbols that its functions read

    def about(self, symbols: Mapping[str, str]) -> Self:
        def text(old: str) -> str:
            return old and _rewritten(old, symbols)

        def forms(old: Form | tuple[Form, ...]) -> tuple[Form, ...]:
            every = old if isinstance(old, tuple) else (old,)
            return tuple(form if callable(form) else text(form) for form in every)

        return replace(
            self,
            equation=text(self.equation),
            when=text(self.when),
            gives=text(self.gives),
            fragile=text(self.fragile),
            unless=text(self.unless),
            stable_form={text(symbol): forms(old) for symbol, old in self.stable_form.items()},
            only_if={text(symbol): text(old) for symbol, old in self.only_if.items()},
            renamed={**symbols, **{old: text(new) for old, new in self.renamed.items()}},
        )


class Shortcut(Law):
    """A book's way to a quantity. The working shows it where it is shorter, but nothing is computed by it."""


def auxiliary(symbol: str, form: Form, when: str = "", fragile: str = "") -> Law:
    """A value that other laws use to keep their digits, and that the working does not show."""
    return Law("", symbol, when, stable_form={symbol: form}, fragile=fragile)


@dataclass(eq=False, repr=False)
class Caution:
    """A warning. In the message, {r} is a value, {r:named} adds whose, and {r:flags} names its givens."""

    when: str
    message: str

    @property
    def needs(self) -> tuple[str, ...]:
        return _names_in_caution(self.when, self.message)

    def about(self, symbols: Mapping[str, str]) -> Self:
        message = FIELD.sub(lambda found: _rewritten(found[0], symbols), self.message)
        return replace(self, when=_rewritten(self.when, symbols), message=message)


@dataclass(eq=False, repr=False)
class Limit(Caution):
    """An error. With `given`, it speaks only if those symbols were givens."""

    given: str = ""
    error: type[OrbitError] = ImpossibleError

    def about(self, symbols: Mapping[str, str]) -> Self:
        return replace(super().about(symbols), given=_rewritten(self.given, symbols))


@dataclass(eq=False, repr=False)
class Verdict(Caution):
    """A word, with the reason for it as the message. Of a list, the first known to hold wins."""

    word: str


Rule: TypeAlias = Law | Caution
AnyRule = TypeVar("AnyRule", bound=Law | Caution)


def applied(rules: Iterable[AnyRule], **symbols: str) -> list[AnyRule]:
    """The same rules about other quantities, such as those of another point on the orbit."""
    return [cast(AnyRule, rule.about(symbols)) for rule in rules]


def moved(rules: Iterable[AnyRule], names: Mapping[str, str]) -> list[AnyRule]:
    """As `applied`, by the quantities' names."""
    return applied(rules, **{QUANTITIES[old].symbol: QUANTITIES[new].symbol for old, new in names.items()})


def provided(condition: str, *rules: AnyRule) -> list[AnyRule]:
    """The same rules, under a further condition."""
    return [replace(rule, when=f"{condition}; {rule.when}" if rule.when else condition) for rule in rules]
