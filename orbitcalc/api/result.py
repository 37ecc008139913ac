"""What the Python functions return."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import astropy.units as u
import numpy as np

from orbitcalc.api.keywords import in_keywords, read_call
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, named
from orbitcalc.core.dates import date_texts
from orbitcalc.core.errors import InputError, MissingError, OrbitError, did_you_mean
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.reading.objects import place_of
from orbitcalc.solver.batch import solve_batch
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution, shown_kind


class AbsentResult(MissingError, AttributeError, KeyError):
    """A result that does not exist in this problem, or does not follow from its givens."""

    __str__ = MissingError.__str__  # KeyError's would put the message in quotes


class _Part(NamedTuple):
    """The results of some rows. Unlike a Solution, it holds no functions, so it can be pickled."""

    rows: Array
    values: dict[str, Any]
    sigmas: dict[str, Array]


class Result(Mapping[str, Any]):
    """Everything that follows from the givens, as attributes and as a mapping, named like the JSON keys.

    Numbers are Quantities in SI, with angles in degrees and a vector's components on the last axis.
    Reading a result that does not exist raises an error that says why; `"period" in result` tests
    for one. Where it exists in only some problems of an array, the others are masked.
    """

    # Results compare by identity, since arrays have no single answer to ==.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(
        self, command: Command, solved: list[tuple[Array, Solution]], shape: tuple[int, ...]
    ) -> None:
        """Gather the solutions, each with its rows among the flattened problems of this `shape`."""
        solutions = [solution for _, solution in solved]
        first = solutions[0]
        self._shape = shape
        self._size = sum(len(rows) for rows, _ in solved)
        self._natural = first.natural
        self._answer = first.answer
        self._absence: Callable[[str], OrbitError] = first.absence
        self._possible = list(command.results)
        self._parts = [self._part(rows, solution) for rows, solution in solved]
        # Any result that was found can be read, but only those that are shown unasked are keys.
        self._found = {name for part in self._parts for name in part.values}
        shown = {name for solution in solutions for name in solution.results}
        self._names = [name for name in self._possible if name in shown]

        self.command: str = command.name
        self.body: Any = first.body
        if any(solution.body != first.body for solution in solutions):
            self.body = self._by_problem([(rows, each.body) for rows, each in solved]).reshape(shape)
        self.given: list[str] = list(dict.fromkeys(name for each in solutions for name in each.given))
        self.tables: dict[str, Any] = self._tables(solved)
        self.warnings: list[str] = []
        self.cautions: list[str] = []  # those of the warnings that make the answer suspect
        notices = {notice.message.wording: notice for each in solutions for notice in each.notices}
        for notice in notices.values():
            text = in_keywords(notice.message.text(int(notice.rows.argmax())))
            self.warnings.append(text)
            if notice.suspect:
                self.cautions.append(text)

    def _part(self, rows: Array, solution: Solution) -> _Part:
        values = {name: solution.values[name] for name in self._possible if name in solution.values}
        return _Part(rows, values, solution.sigmas)

    def keys(self) -> list[str]:  # type: ignore[override]
        return list(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        quantity = named(str(name))
        return quantity is not None and quantity.name in self._names

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name: str) -> Any:
        name = self._existing_name(str(name))
        if QUANTITIES[name].kind.numeric:
            return self._numbers(name, lambda part: part.values[name])
        return self._words(name)

    def conditions(self, name: str | None = None) -> list[Any]:
        """Return the inequalities under which a formula holds. An answer in numbers has none."""
        return []

    def uncertainty(self, name: str) -> Any:
        """Return a result's standard deviation, which is zero if no uncertain given affects it."""
        name = self._existing_name(name)
        return self._numbers(name, lambda part: np.nan_to_num(part.sigmas.get(name, 0.0)))

    def __repr__(self) -> str:
        shown = [name for name in self._answer if name in self._names] or self._names[:3]
        return f"<orbitcalc {self.command}: {', '.join(f'{name}={self[name]}' for name in shown)}, ...>"

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle. The solver is left out, so it explains each absent result now."""
        reasons = {name: self._absence(name) for name in self._possible if name not in self._found}
        return {**vars(self), "_absence": reasons.__getitem__}

    def _existing_name(self, name: str) -> str:
        """Return the proper name of a result, or raise an error that says why there is none."""
        quantity = named(name)
        if quantity is None or quantity.name not in self._possible:
            remedy = did_you_mean(name, self._names, "keys() lists them.")
            raise AbsentResult(f"there is no result called {name}. {remedy}")
        if quantity.name not in self._found:
            raise AbsentResult(in_keywords(str(self._absence(quantity.name))))
        return quantity.name

    def _with_unit(self, name: str, values: Array) -> Any:
        kind = shown_kind(QUANTITIES[name].kind, self._natural)
        if kind is kinds.DATE:
            return np.array(date_texts(values))
        return (values / size_of(kind.machine)) << u.Unit(kind.machine) if kind.numeric else values

    def _numbers(self, name: str, numbers_of: Callable[[_Part], Array]) -> Any:
        """Return a Quantity gathered from all the parts, masked in the problems that lack it."""
        components = (3,) if QUANTITIES[name].vector else ()
        if len(self._parts) == 1:
            column = np.broadcast_to(numbers_of(self._parts[0]), (*components, self._size))
        else:
            column = np.full((*components, self._size), np.nan)
            for part in self._parts:
                if name in part.values:
                    column[..., part.rows] = numbers_of(part)
        values = column.T.reshape(self._shape + components)
        absent = np.isnan(values)
        if not absent.any():
            return self._with_unit(name, values)
        from astropy.utils.masked import Masked

        return Masked(self._with_unit(name, np.where(absent, 0.0, values)), mask=absent)

    def _words(self, name: str) -> Any:
        """Return a result that is no number: a word, a truth, a sentence or a date."""
        found = []
        for rows, values, _ in self._parts:
            if name not in values:
                continue
            if QUANTITIES[name].kind is kinds.SENTENCE:
                found.append((rows, values[name].texts(len(rows))))
            else:
                found.append((rows, self._with_unit(name, values[name])))
        items = self._by_problem(found).tolist()
        return np.array(items).reshape(self._shape) if self._shape else items[0]

    def _tables(self, solved: list[tuple[Array, Solution]]) -> dict[str, Any]:
        found: dict[str, list[tuple[Array, Any]]] = {}
        for rows, solution in solved:
            for listing in solution.listings:
                table = {name: self._with_unit(name, column) for name, column in listing.columns.items()}
                found.setdefault(listing.name, []).append((rows, table))
        columns = {name: self._by_problem(tables) for name, tables in found.items()}
        return {
            name: each[0] if self._size == 1 else each.reshape(self._shape) for name, each in columns.items()
        }

    def _by_problem(self, objects: list[tuple[Array, Any]]) -> Array:
        """Return an array with each object in its rows, and None in the others."""
        column = np.full(self._size, None)
        for rows, value in objects:
            column[rows] = value
        return column


def result_of(command: Command, keywords: Mapping[str, Any]) -> Result:
    """Solve a call, and raise the error of its first bad problem if it has one."""
    try:
        call = read_call(command, keywords)
        parts = solve_batch(call.command, call.batch, {"si": call.si}).parts
        solved = []
        for rows, outcome in sorted(parts, key=lambda part: int(part.rows[0])):
            if not isinstance(outcome, Solution):
                raise outcome.error(place_of(rows[0], call.shape) + outcome.message.text())
            solved.append((rows, outcome))
        if len({solution.natural for _, solution in solved}) > 1:
            raise InputError("some of these problems have units and some have none. Make a call for each.")
    except OrbitError as error:
        raise type(error)(in_keywords(str(error))) from None
    return Result(command, solved, call.shape)
