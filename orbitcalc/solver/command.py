"""What a command declares."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Question
from orbitcalc.solver import released
from orbitcalc.solver.rules import Law, Rule, Shortcut, names_in


class Setting(NamedTuple):
    """An option of a command that is not a quantity."""

    name: str
    type: type  # bool, int, str, or list for repeated text
    help: str
    panel: str
    choices: tuple[str, ...] = ()


class Premise(NamedTuple):
    """One way to read a question: the defaults to take, and those that the givens must then replace."""

    presumed: Mapping[str, Any] = {}
    to_find: tuple[str, ...] = ()
    unsought: tuple[str, ...] = ()  # if a search would have to find one of these, another premise goes first
    provisional: bool = False  # it yields to the next if it fails, or leaves a given to spare


@dataclass(eq=False, repr=False)
class Command:
    """A command, as the solver sees it."""

    name: str
    summary: str
    solve: Callable[[Any], None]  # fills in an Attempt
    laws: Sequence[Rule]  # all that it may use. What they mention are its results, and so its givens
    headline: str  # the answer: the first few of these that were found, not given
    main: str  # the other results that the table shows without --all
    needs: str  # what to give, for one who gave too little
    premises: Callable[[Question], Sequence[Premise]] = lambda _: [Premise()]  # the first that works is taken
    without: str = ""  # what its laws mention, but it never has
    settings: tuple[Setting, ...] = ()
    note: str = ""  # a limit of the model, shown under the table
    compared: tuple[tuple[str, ...], ...] = ()  # headings, then titled rows of results to show side by side
    answers: int = 4  # how many of the headline to show
    parameters: Callable[[Mapping[str, Any]], list[str]] | None = None  # the constants in its formulas
    always_read: Collection[str] = ()  # new givens that change the question, so a file's columns always count
    natural_units: bool = False  # bare numbers are allowed
    if_default: Mapping[str, str] = field(default_factory=dict)  # for one who asks for a mere default

    @cached_property
    def shown(self) -> list[str]:
        return f"{self.headline} {self.main}".split()

    @cached_property
    def _own(self) -> list[str]:
        laws = (rule for rule in self.laws if isinstance(rule, Law) and not isinstance(rule, Shortcut))
        named = {*self.shown, *(name for law in laws for name in names_in(law.equation))} - {
            *self.without.split()
        }
        return [name for name, quantity in QUANTITIES.items() if name in named and quantity.public]

    @cached_property
    def results(self) -> list[str]:
        columns = released.COLUMNS.get(self.name, "").split()
        return list(dict.fromkeys([*columns, *self._own]))

    @cached_property
    def takes(self) -> tuple[str, ...]:
        """Its givens, the likeliest first."""
        numeric = [name for name in self._own if QUANTITIES[name].may_be_given]
        shown = [name for name in self.shown if name in numeric]
        body = ["body"] if "body_radius" in numeric else []
        return tuple(dict.fromkeys([*self._released_givens, *shown, *body, *numeric]))

    @cached_property
    def _released_givens(self) -> list[str]:
        return released.GIVENS.get(self.name, "").split()

    def was_a_column(self, name: str) -> bool:
        """Whether 1.0.0 wrote this result."""
        return name in released.COLUMNS.get(self.name, "").split()

    def passes_through(self, name: str) -> bool:
        """Whether a file's column of this name was not a given in 1.0.0, and so is one only at need."""
        is_new = bool(self._released_givens) and name in self.takes and name not in self._released_givens
        return is_new and name not in self.always_read
