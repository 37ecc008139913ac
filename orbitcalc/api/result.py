"""What the Python functions return."""

from collections.abc import Mapping
from typing import Any

import astropy.units as u
import numpy as np

from orbitcalc.api.keywords import in_keywords, question_of
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, named
from orbitcalc.core.errors import MissingError, OrbitError, did_you_mean
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Problem, Solution
from orbitcalc.solver.solve import RowGroup, gather
from orbitcalc.solver.uncertainty import solve_with_spreads


class AbsentResult(MissingError, AttributeError):
    """A result that does not exist in this problem, or does not follow from its givens."""


class Result:
    """Everything that follows from the givens, as attributes named like the JSON keys.

    Numbers are Quantities in SI, with angles in degrees and a vector's components on the last axis.
    Reading a result that does not exist raises an error that says why; `"period" in result` tests
    for one. Where it exists in only some problems of an array, the others are masked.
    """

    def __init__(self, problem: Problem, parts: list[RowGroup], shape: tuple[int, ...]) -> None:
        self._problem, self._parts, self._shape = problem, parts, shape
        self._size = sum(len(part.rows) for part in parts)
        self._solutions = [outcome for _, outcome in parts if isinstance(outcome, Solution)]
        first = self._solutions[0]
        notices = {n.message.wording: n for solution in self._solutions for n in solution.notices}.values()
        texts = [(in_keywords(n.message.text(int(n.rows.argmax()))), n.suspect) for n in notices]
        self.command: str = problem.command
        self.body: str | None = first.body
        self.given: list[str] = first.given
        self.warnings: list[str] = [text for text, _ in texts]
        self.cautions: list[str] = [text for text, suspect in texts if suspect]
        self.tables: dict[str, dict[str, Any]] = {
            listing.name: {name: self._with_unit(name, column) for name, column in listing.columns.items()}
            for listing in (first.listings if self._size == 1 else ())
        }

    def keys(self) -> list[str]:
        return [
            name for name in self._problem.results if any(name in each.values for each in self._solutions)
        ]

    def __contains__(self, name: str) -> bool:
        quantity = named(name)
        return quantity is not None and quantity.name in self.keys()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.keys()]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name: str) -> Any:
        name = self._existing(name)
        if QUANTITIES[name].kind.numeric:
            return self._shaped(name, gather(self._parts, name, self._size))
        return self._words(name)

    def uncertainty(self, name: str) -> Any:
        """A result's first-order uncertainty; zero if no uncertain given affects it."""
        name = self._existing(name)
        return self._shaped(name, np.nan_to_num(gather(self._parts, name, self._size, spread=True)))

    def __repr__(self) -> str:
        shown = self._solutions[0].answer or self.keys()[:3]
        return f"<orbitcalc {self.command}: {', '.join(f'{name}={self[name]}' for name in shown)}, ...>"

    def _existing(self, name: str) -> str:
        quantity = named(name)
        if quantity is None:
            raise AbsentResult(
                f"there is no result called {name}. {did_you_mean(name, self.keys(), '')}".strip()
            )
        if quantity.name not in self.keys():
            raise AbsentResult(in_keywords(str(self._solutions[0].absence(quantity.name))))
        return quantity.name

    def _with_unit(self, name: str, values: Array) -> Any:
        kind = self._solutions[0].kind_of(name)
        return u.Quantity(values / size_of(kind.machine), kind.machine) if kind.numeric else values

    def _shaped(self, name: str, column: Array) -> Any:
        values = column.T.reshape(self._shape + (3,) * QUANTITIES[name].vector)
        absent = np.isnan(values)
        if not absent.any():
            return self._with_unit(name, values)
        from astropy.utils.masked import Masked

        return Masked(self._with_unit(name, np.where(absent, 0.0, values)), mask=absent)

    def _words(self, name: str) -> Any:
        column = np.full(self._size, None)
        for (rows, _), solution in zip(self._parts, self._solutions, strict=True):
            if (value := solution.values.get(name)) is not None:
                sentence = QUANTITIES[name].kind is kinds.SENTENCE
                column[rows] = [value.text(row) for row in range(len(rows))] if sentence else value
        items = column.tolist()
        return np.array(items).reshape(self._shape) if self._shape else items[0]


def result_of(problem: Problem, keywords: Mapping[str, Any]) -> Result:
    try:
        question, shape = question_of(problem, keywords)
        parts = solve_with_spreads(problem, question)
        for rows, outcome in sorted(parts, key=lambda part: int(part.rows[0])):
            if not isinstance(outcome, Solution):
                place = f"at index {', '.join(map(str, np.unravel_index(rows[0], shape)))}: " if shape else ""
                raise outcome.error(place + outcome.message.text())
    except OrbitError as error:
        raise type(error)(in_keywords(str(error))) from None
    return Result(problem, parts, shape)
