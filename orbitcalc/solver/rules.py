"""The kinds of rule that the textbook in `laws/` is made of. All are written in the quantities' symbols."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import IntEnum
from functools import cache, cached_property
from typing import Any, Self, TypeAlias, TypeVar, cast

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import ImpossibleError, OrbitError, Suggestion
from orbitcalc.core.expression import SYMBOL, symbols_in
from orbitcalc.core.roles import Role

FIELD = re.compile(r"\{(\w+)(?::(\w+))?\}")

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
    """Return the names of the variables whose symbols are in a formula or a condition."""
    return tuple(BY_SYMBOL[symbol].name for symbol in symbols_in(text))


def _rewritten(text: str, symbols: Mapping[str, str]) -> str:
    return text and SYMBOL.sub(lambda found: symbols.get(found[0], found[0]), text)


@dataclass(eq=False, repr=False)
class Law:
    """An equation, which the solver rearranges for whichever symbol is unknown.

    name         is shown in the working. A law without one is auxiliary, and is not shown.
    when         holds the conditions under which the law applies, separated by semicolons.
    gives        lists the symbols to solve it for, if not all.
    stable_form  has, for a symbol, an equal form that keeps its digits or finds a root. Of several, the
                 first whose own symbols are known is used.
    only_if      has, for a symbol, a further condition.
    fragile      lists the symbols whose rounding it magnifies with no minus sign to show it.
    unless       is a symbol that, if it is known, rules the law out.
    choices      names its two solutions.
    convention   marks a law that only picks one of many valid values, so that a solution need not obey it.
    arguments    maps the parameters of its functions to the symbols that they read, where those differ.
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
    convention: bool = False
    arguments: Mapping[str, str] = field(default_factory=dict)

    def about(self, symbols: Mapping[str, str]) -> Self:
        """Return the same law with some of its symbols replaced."""

        def text(old: str) -> str:
            return _rewritten(old, symbols)

        def forms(old: Form | tuple[Form, ...]) -> tuple[Form, ...]:
            every = old if isinstance(old, tuple) else (old,)
            return tuple(form if callable(form) else text(form) for form in every)

        stable_form = {text(symbol): forms(old) for symbol, old in self.stable_form.items()}
        functions = [form for every in stable_form.values() for form in every if callable(form)]
        parameters = [name for function in functions for name in parameters_of(function)]
        return replace(
            self,
            equation=text(self.equation),
            when=text(self.when),
            gives=text(self.gives),
            fragile=text(self.fragile),
            unless=text(self.unless),
            stable_form=stable_form,
            only_if={text(symbol): text(old) for symbol, old in self.only_if.items()},
            arguments={name: text(self.arguments.get(name, name)) for name in parameters},
        )

    def at(self, **symbols: str) -> Self:
        """Return the law for a special case, as `VIS_VIVA.at(r="r_p", v="v_p")` is at periapsis."""
        return self.about(symbols)

    def but(self, **changes: Any) -> Self:
        """Return the same equation for another use, such as with a stable form that only holds there."""
        return replace(self, **changes)


def parameters_of(function: Callable[..., Any]) -> tuple[str, ...]:
    return function.__code__.co_varnames[: function.__code__.co_argcount]


class Shortcut(Law):
    """A book's way to a quantity. The working shows it where it is shorter, but nothing is computed by it."""


def auxiliary(symbol: str, form: Form, when: str = "", fragile: str = "") -> Law:
    """Return a law for a value that keeps the digits of other laws, and that the working does not show."""
    return Law("", symbol, when, stable_form={symbol: form}, fragile=fragile)


@dataclass(eq=False, repr=False)
class Caution:
    """A warning. In the message, {r} is a value, {r:named} adds whose, and {r:flags} names its givens."""

    when: str
    message: str

    @cached_property
    def needs(self) -> tuple[str, ...]:
        fields = " ".join(symbol for symbol, _ in FIELD.findall(self.message))
        return names_in(f"{self.when} {fields}")

    def about(self, symbols: Mapping[str, str]) -> Self:
        message = FIELD.sub(lambda found: _rewritten(found[0], symbols), self.message)
        return replace(self, when=_rewritten(self.when, symbols), message=message)


@dataclass(eq=False, repr=False)
class Limit(Caution):
    """An error. With `given`, it applies only if those symbols were givens."""

    given: str = ""
    error: type[OrbitError] = ImpossibleError
    suggest: tuple[Suggestion, ...] = ()  # their new values may have fields, as the message has
    if_dropped: str = ""  # what to say if it rules out one solution, and another is left

    def about(self, symbols: Mapping[str, str]) -> Self:
        if_dropped = self.if_dropped and Caution("", self.if_dropped).about(symbols).message
        return replace(super().about(symbols), given=_rewritten(self.given, symbols), if_dropped=if_dropped)


@dataclass(eq=False, repr=False)
class Verdict(Caution):
    """A word, with the reason for it as the message. Of a list, the first that is known to hold wins."""

    word: str


Rule: TypeAlias = Law | Caution
AnyRule = TypeVar("AnyRule", bound=Law | Caution)


def in_role(rules: Iterable[AnyRule], role: Role) -> list[AnyRule]:
    """Return the same rules about the role's orbit, point or body."""
    return [cast(AnyRule, _rule_in_role(rule, role)) for rule in rules] if role else list(rules)


@cache  # so that a rule in a role is one object, by which plans are cached
def _rule_in_role(rule: Rule, role: Role) -> Rule:
    return rule.about(_symbols_of(role))


@cache
def _symbols_of(role: Role) -> dict[str, str]:
    return {QUANTITIES[plain].symbol: QUANTITIES[name].symbol for plain, name in role.items()}


def with_symbols(rules: Iterable[AnyRule], **symbols: str) -> list[AnyRule]:
    """Return the same rules with some symbols replaced, as r by r_p for the laws of a point at periapsis."""
    return [cast(AnyRule, rule.about(symbols)) for rule in rules]


def provided(condition: str, *rules: AnyRule) -> list[AnyRule]:
    """Return the same rules under a further condition."""
    return [replace(rule, when=f"{condition}; {rule.when}" if rule.when else condition) for rule in rules]


def variables_of(rules: Iterable[Rule]) -> set[str]:
    """Return the names of the variables in the equations of the laws, other than shortcuts."""
    laws = (rule for rule in rules if isinstance(rule, Law) and not isinstance(rule, Shortcut))
    return {name for law in laws for name in names_in(law.equation)}
