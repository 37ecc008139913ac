"""What a command declares: its laws, its defaults and what to show.

Its flags and results follow from that.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from orbitcalc.core import released
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.core.question import Question
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.rules import Rule, variables_of


class Setting(NamedTuple):
    """An option of a command that is not a quantity."""

    name: str
    type: type  # bool, int, str, or list for repeated text
    help: str
    panel: str
    choices: tuple[str, ...] = ()


class OwnSolver(NamedTuple):
    """How a command solves its questions by itself, where laws and a plan cannot.

    `solve` gets the question as `Command.read` left it, and returns a `Solution`. It reads --solution itself.
    """

    solve: Callable[["Command", Question], Any]
    may_vary: Collection[str] = ()  # the rows are separated until they differ only in these givens


@dataclass(eq=False, repr=False)
class Command:
    """A command, as the solver sees it."""

    name: str
    summary: str
    solve: Callable[[Any], None] | OwnSolver  # a function fills in a SolveState
    laws: Sequence[Rule]  # all that it may use. What they mention are its results, and so its givens
    headline: str  # the answer is the first few of these that were found, and not given
    main: str  # the other results that the table shows without --all
    needs: str  # what to give, for someone who gave too little
    read: Callable[[Question], Question] = lambda question: question  # it puts the givens in their roles
    premises: Callable[[Question], Sequence[Premise]] = lambda _: [Premise()]  # the first that works is taken
    without: str = ""  # what its laws mention, but it never has
    never_given: str = ""  # numeric results that it does not take as givens
    settings: tuple[Setting, ...] = ()
    title: str = ""  # of the table
    preposition: str = "about"  # between the title and the central body
    note: str = ""  # a limit of the model, shown under the table
    compared: tuple[tuple[str, ...], ...] = ()  # headings, then titled rows of results to show side by side
    answers: int = 4  # how many of the headline to show
    parameters: Callable[[Mapping[str, Any]], list[str]] | None = None  # the constants in its formulas
    # Givens that change the question, so that a file's columns count in every row that they do not fail.
    tentative: Collection[str] = ()
    natural_units: bool = False  # bare numbers are allowed
    if_default: Mapping[str, str] = field(default_factory=dict)  # advice for one who asks for a mere default
    derived: Sequence[Derived] = ()  # results under a name that the catalogue lacks

    @cached_property
    def shown(self) -> list[str]:
        return [*f"{self.headline} {self.main}".split(), *self.derived]

    @cached_property
    def variables(self) -> frozenset[str]:
        """All the variables of its laws and its table, whether or not users see them."""
        return frozenset({*self.shown, *variables_of(self.laws)} - {*self.without.split()})

    @cached_property
    def columns(self) -> list[str]:
        """The results that appear unasked, in the order of their CSV columns."""
        return list(dict.fromkeys([*self._released_columns, *(n for n in self._public if n in self.shown)]))

    @cached_property
    def results(self) -> list[str]:
        """All the results that can be asked for, with the `columns` first."""
        return list(dict.fromkeys([*self.columns, *self._public]))

    @cached_property
    def takes(self) -> tuple[str, ...]:
        """Its givens, the likeliest first."""
        numeric = {name for name in self._public if QUANTITIES[name].may_be_given}
        numeric -= {*self.never_given.split()}
        shown = [name for name in self.shown if name in numeric]
        body = ["body"] if "body_radius" in numeric else []
        usual = [name for name in self._public if name in numeric and self.is_released(name)]
        rest = [name for name in self._public if name in numeric]
        return tuple(dict.fromkeys([*self._first_givens, *shown, *body, *usual, *rest]))

    def is_released(self, name: str) -> bool:
        """Return whether a release had this given or result."""
        return name == "body" or name in self._released_columns

    def was_a_column(self, name: str) -> bool:
        """Return whether release 1.0.0 wrote this result."""
        return name in released.COLUMNS_1_0.get(self.name, "").split()

    def passes_through(self, name: str) -> bool:
        """Return whether a release passed a column of this name through, so that it is read only at need."""
        if name not in self.takes:
            return False
        if not self.is_released(name):
            return True
        return bool(self._first_givens) and name not in self._first_givens and name not in self.tentative

    @cached_property
    def _public(self) -> list[str]:
        names = [name for name, quantity in QUANTITIES.items() if name in self.variables and quantity.public]
        return [*names, *self.derived]

    @cached_property
    def _first_givens(self) -> list[str]:
        return released.GIVENS_1_0.get(self.name, "").split()

    @cached_property
    def _released_columns(self) -> dict[str, None]:
        lists = (each.get(self.name, "") for each in (released.COLUMNS_1_0, released.COLUMNS_1_1))
        # A command that no release had has no promise to keep, so it writes and reads all that it has.
        return dict.fromkeys(" ".join(lists).split() or self._public)
