"""A command's declaration, and what solving gives."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError, OrbitError, listed
from orbitcalc.core.question import Question, take
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.rules import Rule


class Setting(NamedTuple):
    """An option of a command that is not a quantity."""

    name: str
    type: type  # bool, int, str, or list for repeated text
    help: str
    panel: str
    choices: tuple[str, ...] = ()


class Problem(NamedTuple):
    command: str
    solve: Callable[[Any], None]  # fills in a Attempt
    takes: tuple[str, ...]  # its givens, the likeliest first
    gives: tuple[str, ...]  # the groups or names of its results
    headline: tuple[str, ...]  # the answer: the first few of these that were found, not given
    main: tuple[str, ...]  # the other results that the table shows without --all
    needs: str  # what to give, for one who gave too little
    settings: tuple[Setting, ...] = ()
    note: str = ""  # a limit of the model, shown under the table
    compared: tuple[tuple[str, ...], ...] = ()  # headings, then titled rows of results to show side by side
    answers: int = 4  # how many of the headline to show
    parameters: Callable[[Mapping[str, Any]], list[str]] | None = (
        None  # the constants in its settings' formulas
    )
    natural_units: bool = False  # bare numbers are allowed

    @property
    def results(self) -> list[str]:
        named = {*self.gives, *self.takes, *self.headline, *self.main}
        return [q.name for q in QUANTITIES.values() if q.public and (q.group in named or q.name in named)]


class Step(NamedTuple):
    gives: str
    law: str  # empty for bookkeeping
    written: str  # the formula, the equation solved, or a verdict's condition
    inputs: tuple[str, ...]
    rule: Rule  # says which quantity each symbol stands for
    form: str = "formula"  # or equation, or verdict


class Notice(NamedTuple):
    rows: Array  # which it applies to
    message: Message
    suspect: bool = True  # as against a remark on what else could be asked


class Listing(NamedTuple):
    """A small table that belongs to one problem, such as its circular orbits."""

    name: str
    columns: Mapping[str, Array]


@dataclass
class Solution:
    """Problems that took the same route, and so have the same results and working."""

    problem: Problem
    question: Question
    values: dict[str, Any]  # SI arrays, and Messages
    given: list[str]
    assumed: dict[str, str]  # the constants and defaults, each with its source
    steps: dict[str, Step]  # by the name that each gives, in the order run
    origins: dict[str, frozenset[str]]  # the givens behind each value
    notices: list[Notice]
    remedies: Callable[[str], list[str]]  # the flags of which any one would make a result follow
    body: str | None = None
    natural: bool = False  # the numbers have no units
    listings: list[Listing] = field(default_factory=list)
    definitions: list[tuple[str, str]] = field(default_factory=list)  # the user's formulas, each titled
    extras: dict[str, Any] = field(default_factory=dict)  # what pictures need beyond the results
    spreads: dict[str, Array] = field(default_factory=dict)

    @property
    def results(self) -> list[str]:
        return [name for name in (*self.problem.results, *self.question.derived) if name in self.values]

    @property
    def answer(self) -> list[str]:
        found = [name for name in self.problem.headline if name in self.steps and name not in self.given]
        # The mass is the answer only where the motion weighed it.
        return [name for name in found if name != "total_mass" or self._weighed(name)][: self.problem.answers]

    def _weighed(self, name: str) -> bool:
        behind = self.behind([name])
        return any(QUANTITIES[n].group != "Masses and force" for n in behind)

    def behind(self, names: Iterable[str]) -> set[str]:
        """These, and everything in the working that leads to them."""
        found: set[str] = set()
        pending = list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.steps[name].inputs if name in self.steps else ()
        return found

    def kind_of(self, name: str) -> kinds.Kind:
        return shown_kind(QUANTITIES[name].kind, self.natural)

    def warnings(self, row: int = 0) -> list[str]:
        return [n.message.text(row) for n in self.notices if n.rows[row if len(n.rows) > 1 else 0]]

    def take(self, rows: Array) -> "Solution":
        return replace(
            self,
            question=self.question.take(rows),
            values={
                n: v.take(rows) if isinstance(v, Message) else take(v, rows) for n, v in self.values.items()
            },
            notices=[n._replace(rows=take(n.rows, rows), message=n.message.take(rows)) for n in self.notices],
            spreads={name: take(spread, rows) for name, spread in self.spreads.items()},
        )

    def row(self, row: int) -> "Solution":
        return self.take(np.array([row]))

    def absence(self, name: str) -> OrbitError:
        """Why a result is not here."""
        if flags := self.remedies(name):
            return MissingError(f"{name} does not follow from these givens. Add {listed(flags, 'or')}.")
        conic = str(self.values["conic"][0]) if "conic" in self.values else ""
        where = f" (the path is {conic_noun(conic)})" if conic else ""
        return MissingError(f"there is no {name} in this problem{where}. --all shows what there is.")


def shown_kind(kind: kinds.Kind, natural: bool) -> kinds.Kind:
    return kinds.NUMBER if natural and kind.numeric and kind.si != "rad" else kind


def conic_noun(conic: str) -> str:
    return {"radial": "radial", "ellipse": "an ellipse"}.get(conic, f"a {conic}")
