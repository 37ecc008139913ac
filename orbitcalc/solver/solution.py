"""A solution holds the values of solved problems, with their plan, their warnings and what was assumed."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.errors import MissingError, OrbitError, Suggestion
from orbitcalc.core.question import Question, take
from orbitcalc.core.relevance import is_relevant, without_repeats
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.plan import Plan, Step, behind
from orbitcalc.solver.restarts import FoundRoot

# Sources of assumed values: a default, and the body that is taken when the givens name none.
DEFAULT, ASSUMED_BODY = "default", "Earth, assumed"


class Notice(NamedTuple):
    """A warning or a remark about some of the rows."""

    rows: Array  # which it applies to
    message: Message
    suspect: bool = True  # as against a remark on what else could be asked
    always: bool = False  # a remark that is shown even to one who asks for only some results


class Listing(NamedTuple):
    """A small table that belongs to one problem, such as its circular orbits."""

    name: str
    columns: Mapping[str, Array]
    sigmas: Mapping[str, Array] = {}


@dataclass(eq=False, repr=False)
class Solution:
    """Problems that followed the same plan, and so have the same results and working."""

    command: Command
    question: Question
    values: dict[str, Any]  # SI arrays, and Messages
    given: list[str]
    assumed: dict[str, str]  # the constants and defaults, each with its source
    steps: dict[str, Step]  # those that were run, by the name that each gives, in order
    origins: Mapping[str, frozenset[str]]  # the givens behind each value
    notices: list[Notice]
    remedy: Callable[[str], str]  # what would make a result follow; nothing, if this orbit has none
    settled: bool = True  # the givens were enough
    sought: Sequence[str] = ()  # what is usually given, but was found
    highlights: Sequence[str] = ()  # they go first, or in their place in the headline, and displace nothing
    on_request: Collection[str] = ()  # usual results that are shown here only if they are given or asked for
    labels: Mapping[str, str] = field(default_factory=dict)  # the flag or column that each given came from
    body: str | None = None
    natural: bool = False  # the numbers have no units
    listings: list[Listing] = field(default_factory=list)
    definitions: list[tuple[str, str]] = field(default_factory=list)  # the user's formulas, each titled
    extras: dict[str, Any] = field(default_factory=dict)  # what pictures need beyond the results
    sigmas: dict[str, Array] = field(default_factory=dict)
    root: FoundRoot | None = None  # if a search found it
    plan: Plan = field(default_factory=Plan)  # it also has the steps that nothing asked for
    count: int = 1  # how many solutions fit, this one among them
    passed_over: Sequence[str] = ()  # the labels of the optional givens that were not used
    ratios: Collection[str] = ()  # the results whose values are multiples of another problem's
    absurd: Collection[str] = ()  # of those, the ones that were not relevant while they had their values

    @property
    def assumes_the_body(self) -> bool:
        return any(source.startswith(ASSUMED_BODY) for source in self.assumed.values())

    @property
    def results(self) -> list[str]:
        """The results to show: the command's usual ones, and any other that was given or asked for."""
        command, question = self.command, self.question
        called = {*self.given, *question.givens, *question.named}
        others = [name for name in command.results[len(command.columns) :] if name in called]
        usual = [name for name in command.columns if name in called or name not in self.on_request]
        return [name for name in (*usual, *others, *question.derived) if name in self.values]

    @property
    def answer(self) -> list[str]:
        """The results that answer the question: what the givens stood in for, then the usual ones."""
        headline = self.command.headline.split()
        words = takewhile(lambda name: not QUANTITIES[name].kind.numeric, headline)
        mass = ["mass2"] if self._weighed("mass2") and "mass2" not in headline else []
        leading = [name for name in self.highlights if name not in headline]
        names = dict.fromkeys([*words, *mass, *self.sought, *leading, *headline])
        results = set(self.results) - set(self.given)
        found = [name for name in names if name in self.steps and name in results]
        # The mass is the answer only where the motion weighed it.
        found = [name for name in found if name != "total_mass" or self._weighed(name)]
        found = [name for name in found if name in self.sought or self.is_relevant(name)]
        found = without_repeats(found, self.values, beside=self.given)
        usual = [name for name in found if name not in self.highlights][: self.command.answers]
        return [name for name in found if name in usual or name in self.highlights]

    def is_relevant(self, name: str) -> bool:
        """Return whether a result is worth showing unasked. Natural units tell nothing of the scene."""
        if self.ratios:
            return name not in self.absurd
        return self.natural or name in self.question.named or is_relevant(name, self.values)

    def _weighed(self, name: str) -> bool:
        return any(not has(n, Trait.BODY) for n in self.behind([name]))

    def behind(self, names: Iterable[str]) -> set[str]:
        """Return these variables, and everything in the working that leads to them."""
        return behind(self.steps, names)

    def kind_of(self, name: str) -> kinds.Kind:
        return kinds.RATIO if name in self.ratios else shown_kind(QUANTITIES[name].kind, self.natural)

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
            root=self.root and self.root.take(rows),
            sigmas={name: take(sigma, rows) for name, sigma in self.sigmas.items()},
        )

    def row(self, row: int) -> "Solution":
        return self.take(np.array([row]))

    def absence(self, name: str) -> OrbitError:
        """Return the error that says why a result is not here."""
        if remedy := self.remedy(name):
            return MissingError(f"{name} does not follow from these givens. {remedy}")
        conic = str(self.values["conic"][0]) if "conic" in self.values else ""
        where = f" (the path is {conic_noun(conic)})" if conic else ""
        return MissingError(f"there is no {name} in this problem{where}. --all shows what there is.")


def shown_kind(kind: kinds.Kind, natural: bool) -> kinds.Kind:
    return kinds.NUMBER if natural and kind.numeric and kind.si != "rad" else kind


def conic_noun(conic: str) -> str:
    return {"radial": "radial", "ellipse": "an ellipse"}.get(conic, f"a {conic}")


class Failure(NamedTuple):
    """An error that some rows share."""

    error: type[OrbitError]
    message: Message
    suggestions: tuple[Suggestion, ...] = ()

    def at(self, row: int) -> OrbitError:
        return self.error(self.message.text(row)).suggesting(*self.suggestions)


class RowGroup(NamedTuple):
    """Some of a question's rows, and how they came out."""

    rows: Array
    outcome: Solution | Failure
