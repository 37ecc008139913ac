"""What the Python functions return."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import astropy.units as u
import numpy as np

from orbitcalc.api.attributes import ResultAttributes
from orbitcalc.api.keywords import in_keywords, read_call
from orbitcalc.api.problems import Groups, Problems, lightened
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, named
from orbitcalc.core.config import CONFIG
from orbitcalc.core.dates import date_texts
from orbitcalc.core.errors import InputError, MissingError, OrbitError, OrbitWarning, did_you_mean
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.units import size_of
from orbitcalc.output.display import Display, shown_in
from orbitcalc.output.typed import Typed
from orbitcalc.physics import Array
from orbitcalc.reading.objects import place_of
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.solver.batch import solve_batch
from orbitcalc.solver.command import Command
from orbitcalc.solver.rules import variables_of
from orbitcalc.solver.solution import Solution, shown_kind

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from orbitcalc.api.showing import Shown

READ_IT_FIRST = "was not computed before this result was pickled. If it exists, read it before pickling."


class AbsentResult(MissingError, AttributeError, KeyError):
    """A result that does not exist in this problem, or does not follow from its givens."""

    __str__ = MissingError.__str__  # KeyError's would put the message in quotes


class _Part(NamedTuple):
    """The results of some rows. Unlike a Solution, it holds no functions, so it can be pickled."""

    rows: Array
    values: dict[str, Any]
    sigmas: dict[str, Array]


class Result(ResultAttributes):
    """Everything that follows from the givens, as attributes and as a mapping, named like the JSON keys.

    Numbers are Quantities in SI, with angles in degrees and a vector's components on the last axis.
    Reading a result that does not exist raises an error that says why; `"period" in result` tests
    for one. Where it exists in only some problems of an array, the others are masked.

    A pickled copy has the values and the table, but no solver: it has no `steps` or `plot`.
    """

    # Results compare by identity, since arrays have no single answer to ==.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(
        self,
        command: Command,
        solved: Groups,
        shape: tuple[int, ...],
        typed: Sequence[Typed] = (),
        units: Mapping[str, str] | None = None,
    ) -> None:
        """Gather the solutions, each with its rows among the flattened problems of this `shape`.

        The table shows some results in `units`, by name.
        """
        display = Display(
            typed=tuple(typed), preferred={n: shown_in(unit) for n, unit in (units or {}).items()}
        )
        solutions = [solution for _, solution in solved]
        first = solutions[0]
        self._shape = shape
        self._size = sum(len(rows) for rows, _ in solved)
        self._natural = first.natural
        self._problems: Problems | None = Problems(
            lightened(solved, self._size), shape, display, CONFIG.get()
        )
        self._requested: dict[str, list[_Part] | str] = {}  # what a second solving found, or why it did not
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
        quantity = self._quantity(str(name))
        return quantity is not None and quantity.name in self._names

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._names]

    def __getitem__(self, name: str) -> Any:
        name = self._proper_name(str(name))
        parts = self._parts if name in self._found else self._on_request(name)
        if QUANTITIES[name].kind.numeric:
            return self._numbers(name, parts, lambda part: part.values[name])
        return self._words(name, parts)

    def conditions(self, name: str | None = None) -> list[Any]:
        """Return the inequalities under which a formula holds. An answer in numbers has none."""
        return []

    def uncertainty(self, name: str) -> Any:
        """Return a result's standard deviation, which is zero if no uncertain given affects it."""
        name = self._proper_name(name)
        # The solver finds the uncertainties only of the keys, and of what is asked for by name.
        is_uncertain = any(part.sigmas for part in self._parts)
        is_known = name in self._names or (name in self._found and not is_uncertain)
        parts = self._parts if is_known else self._on_request(name)
        return self._numbers(name, parts, lambda part: np.nan_to_num(part.sigmas.get(name, 0.0)))

    @property
    def steps(self) -> str:
        """The working, as --steps prints it. A notebook typesets it."""
        from orbitcalc.api.showing import steps_of

        if self.command == "fit":
            raise InputError(
                "a fit has no working. For that of the masses, give its elements to binary_mass."
            )
        return steps_of(self._solved("steps"))

    def plot(self, view: str | None = None, *, get: str | Sequence[str] = ()) -> "Figure":
        """Return a matplotlib figure of the problem, or of an array's problems together.

        `view` is as for --view, such as "potential". With view="graph", or with the names of some results
        in `get`, an array's results are drawn against the keyword that varies.
        """
        from orbitcalc.api.plotting import figure_of

        problems, results = self._solved("plot()"), []
        for typed in get.split(",") if isinstance(get, str) else get:
            if (name := self._proper_name(typed)) not in self._found:
                self._on_request(name)  # which says why, if it is absent
            groups = problems.groups if name in self._names else problems.asking_for(name)
            results.append((name, problems._replace(groups=groups)))
        try:
            return figure_of(problems, view, results)
        except OrbitError as error:
            raise type(error)(in_keywords(str(error))) from None

    def to_table(self, *names: str) -> Any:
        """Return an astropy QTable with a row for each problem, and a column for each name or else each key.

        A vector has three columns, such as `position_x`, and an uncertain result has `NAME_uncertainty` too.
        """
        from astropy.table import MaskedColumn, QTable

        columns = {"body": self.body} if np.ndim(self.body) and not names else {}
        for name in map(self._proper_name, names) if names else self._names:
            values = {"": self[name]}
            if QUANTITIES[name].kind.numeric and (sigma := self.uncertainty(name)).value.any():
                values[UNCERTAINTY] = sigma
            for suffix, value in values.items():
                if QUANTITIES[name].vector:
                    columns |= {f"{name}_{axis}{suffix}": value[..., n] for n, axis in enumerate("xyz")}
                else:
                    columns[name + suffix] = value
        table = QTable()
        for title, value in columns.items():
            if isinstance(value, u.Quantity):
                table[title] = value.reshape(-1)
            else:
                items = np.ravel(value).tolist()
                filler = next((item for item in items if item is not None), "")
                absent = [item is None for item in items]
                items = [filler if item is None else item for item in items]
                table[title] = MaskedColumn(items, mask=absent) if any(absent) else items
        return table

    def __repr__(self) -> str:
        return self._shown.text

    def _repr_html_(self) -> str:
        return self._shown.html

    @cached_property
    def _shown(self) -> "Shown":
        from orbitcalc.api.showing import shown

        return shown(self._solved("a table"))

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle. The solver is left out, so it explains each absent result now."""
        if not self._problems:
            return vars(self)
        first = self._problems.solutions[0]
        tried = variables_of(first.plan.laws) if first.plan.laws else self._possible
        reasons = {
            name: self._absence(name) if name in tried else MissingError(f"{name} {READ_IT_FIRST}")
            for name in self._possible
            if name not in self._found
        }
        return {**vars(self), "_absence": reasons.__getitem__, "_problems": None, "_shown": self._shown}

    def _solved(self, purpose: str) -> Problems:
        if not self._problems:
            raise InputError(f"a pickled result has no solver, which {purpose} needs. Make the call again.")
        return self._problems

    def _quantity(self, name: str) -> Quantity | None:
        return named(name) or next((QUANTITIES[each] for each in self._possible if each == name), None)

    def _proper_name(self, name: str) -> str:
        """Return the name of one of the command's results, or raise an error that suggests one."""
        quantity = self._quantity(name)
        if quantity is None or quantity.name not in self._possible:
            remedy = did_you_mean(name, self._names, "keys() lists them.")
            raise AbsentResult(f"there is no result called {name}. {remedy}")
        return quantity.name

    def _on_request(self, name: str) -> list[_Part]:
        """Return a result that is computed only if it is asked for, or raise an error that says why not."""
        if name not in self._requested:
            self._requested[name] = self._ask_for(name)
        if isinstance(found := self._requested[name], str):
            raise AbsentResult(in_keywords(found))
        return found

    def _ask_for(self, name: str) -> list[_Part] | str:
        if not self._problems:
            return (
                f"the uncertainty of {name} {READ_IT_FIRST}"
                if name in self._found
                else str(self._absence(name))
            )
        try:
            groups = self._problems.asking_for(name)
        except OrbitError as error:
            return str(error)
        having = [(rows, each) for rows, each in groups if name in each.values]
        if not having:
            return str(groups[0][1].absence(name))
        known = {notice.message.wording for each in self._problems.solutions for notice in each.notices}
        for notice in (notice for _, each in having for notice in each.notices):
            if notice.suspect and notice.message.wording not in known:
                known.add(notice.message.wording)
                text = in_keywords(notice.message.text(int(notice.rows.argmax())))
                warnings.warn(text, OrbitWarning, stacklevel=5)  # at the line that read the attribute
        return [
            _Part(rows, {name: each.values[name]}, {name: each.sigmas.get(name, np.zeros(1))})
            for rows, each in having
        ]

    def _with_unit(self, name: str, values: Array) -> Any:
        kind = shown_kind(QUANTITIES[name].kind, self._natural)
        if kind is kinds.DATE:
            return np.array(date_texts(values))
        return (values / size_of(kind.machine)) << u.Unit(kind.machine) if kind.numeric else values

    def _numbers(self, name: str, parts: list[_Part], numbers_of: Callable[[_Part], Array]) -> Any:
        """Return a Quantity gathered from all the parts, masked in the problems that lack it."""
        components = (3,) if QUANTITIES[name].vector else ()
        if len(parts[0].rows) == self._size:
            column = np.broadcast_to(numbers_of(parts[0]), (*components, self._size))
        else:
            column = np.full((*components, self._size), np.nan)
            for part in parts:
                if name in part.values:
                    column[..., part.rows] = numbers_of(part)
        values = column.T.reshape(self._shape + components)
        absent = np.isnan(values)
        if not absent.any():
            return self._with_unit(name, values)
        from astropy.utils.masked import Masked

        return Masked(self._with_unit(name, np.where(absent, 0.0, values)), mask=absent)

    def _words(self, name: str, parts: list[_Part]) -> Any:
        """Return a result that is no number: a word, a truth, a sentence or a date."""
        found = []
        for rows, values, _ in parts:
            if name not in values:
                continue
            if QUANTITIES[name].kind is kinds.SENTENCE:
                found.append((rows, values[name].texts(len(rows))))
            else:
                found.append((rows, self._with_unit(name, values[name])))
        items = self._by_problem(found).tolist()
        return np.array(items).reshape(self._shape) if self._shape else items[0]

    def _tables(self, solved: Groups) -> dict[str, Any]:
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
    return Result(command, solved, call.shape, call.typed)
