"""The solved problems behind a result, from which its table, its working and its pictures are made."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import MOST_DRAWN
from orbitcalc.core.config import Config
from orbitcalc.core.errors import MissingError
from orbitcalc.core.question import take
from orbitcalc.output.display import Display
from orbitcalc.physics import Array
from orbitcalc.reading.config import using_config
from orbitcalc.solver.batch import solve_question
from orbitcalc.solver.solution import Solution

# A second solving is of the same problem if it repeats the values, and the uncertainties, this closely.
SAME_VALUE, SAME_SIGMA = 1e-6, 0.05

Groups = list[tuple[Array, Solution]]  # each solution with its rows among the flattened problems


class Problems(NamedTuple):
    groups: Groups
    shape: tuple[int, ...]
    display: Display
    config: Config  # the user's bodies, as they were during the call

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def solutions(self) -> list[Solution]:
        return [solution for _, solution in self.groups]

    def at(self, wanted: Sequence[int]) -> list[Solution]:
        """Return a solution for each of these rows, which holds that problem alone."""
        found = {
            int(rows[index]): solution.row(int(index))
            for rows, solution in self.groups
            for index in np.flatnonzero(np.isin(rows, wanted))
        }
        return [found[row] for row in wanted]

    def index_text(self, row: int) -> str:
        return f"[{', '.join(map(str, np.unravel_index(row, self.shape)))}]"

    def asking_for(self, name: str) -> Groups:
        """Solve again with a result asked for by name, as --get does, since some laws are used only then."""
        with using_config(self.config):
            return [each for rows, first in self.groups for each in _asking_for(name, rows, first)]


def lightened(groups: Groups, size: int) -> Groups:
    """Return the groups with only what a result needs. The first stays whole, to explain absent results."""
    (first_rows, first), *others = groups
    kept = [(first_rows, first)]
    for rows, solution in others:
        values = solution.values
        # Hidden variables serve the working and the pictures, which a long array has only as a graph.
        if size > MOST_DRAWN:
            values = {name: value for name, value in values.items() if _is_kept(name, value)}
        kept.append((rows, replace(solution, values=values, remedy=first.remedy)))
    return kept


def _is_kept(name: str, value: Array) -> bool:
    quantity = QUANTITIES[name]
    return quantity.public or not quantity.kind.numeric or value.shape[-1] == 1


def _asking_for(name: str, rows: Array, first: Solution) -> Iterator[tuple[Array, Solution]]:
    settings = {**first.question.settings, "named": [*first.question.named, name], "wanted": ()}
    for some, second in solve_question(first.command, first.question._replace(settings=settings)):
        if not isinstance(second, Solution):
            raise MissingError(f"{name} cannot be found: {second.message.text()}")
        if name in second.values:
            numbers = [each for each in first.results if first.kind_of(each).numeric]
            shared = [each for each in numbers if each in second.values]
            if not _agree(first.values, second.values, shared, some, SAME_VALUE):
                raise MissingError(f"{name} needs other assumptions than this result's. Add more givens.")
            if not _agree(first.sigmas, second.sigmas, [n for n in shared if n in first.sigmas], some):
                raise MissingError(f"{name} was not found with the others, whose errors are correlated.")
        yield rows[some], second


def _agree(
    first: Mapping[str, Array],
    second: Mapping[str, Array],
    names: Sequence[str],
    rows: Array,
    tolerance: float = SAME_SIGMA,
) -> bool:
    """Return whether `second` repeats some rows of `first`."""
    pairs = ((take(first[name], rows), second.get(name, 0.0)) for name in names)
    return all(np.allclose(old, new, rtol=tolerance, equal_nan=True) for old, new in pairs)
