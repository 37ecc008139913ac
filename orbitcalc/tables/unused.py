"""Pointing out columns of measurements that go unused while something is assumed in their place."""

import re
from collections.abc import Sequence
from itertools import islice

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.units import meanings
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import DEFAULT, Solution
from orbitcalc.tables.contents import ABSENT, Contents, Rows, Source
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import first_few, name_and_unit

_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)?\s*(.*)")
_TRAILING_WORD = re.compile(r".+[\s_,](\w+(?:/\w+)?)")
MOST_COLUMNS = 200
MOST_ROWS = 100  # in the search for a cell that is not empty


class UnusedColumns:
    """Says once which of a file's measurements a row left unused, if that row rests on an assumption."""

    def __init__(self, contents: Contents, first: Rows, sources: Sequence[Source], file: InputFile) -> None:
        self._file, self._said = file, False
        self._titles, self._first = contents.titles, first
        self._optional = {source.indices[0]: source for source in sources if source.is_spare}
        read = {index for source in sources for index in source.columns} - self._optional.keys()
        self._candidates = [
            index
            for index in range(min(len(contents.titles), MOST_COLUMNS))
            if index not in read and index not in contents.passed
        ]
        self._measurements: list[int] | None = None  # found only at need, since that splits every column

    def report(self, solved: Solved) -> None:
        for solution in solved.solutions:
            if self._said or not self._candidates:
                return
            if (assumed := _assumptions(solution)) and (titles := self._unused_by(solution)):
                self._said = True
                subject = "column {} is" if len(titles) == 1 else "columns {} are"
                self._file.notes.append(
                    f"{subject.format(first_few(titles))} not used, "
                    f"while {listed(assumed)}. To solve from a column, map the givens with --column."
                )

    def _unused_by(self, solution: Solution) -> list[str]:
        if self._measurements is None:
            self._measurements = list(filter(self._is_a_measurement, self._candidates))
        labels = {given.label for given in solution.question.givens.values()}
        # An optional column that is empty in these rows is not among the labels either, and is no loss.
        labels |= {each.label for each in self._optional.values()} - set(solution.passed_over)
        used = {index for index, source in self._optional.items() if source.label in labels}
        return [self._titles[index] for index in self._measurements if index not in used]

    def _is_a_measurement(self, index: int) -> bool:
        """Return whether a column holds numbers with a unit, in its header or in its cells."""
        cells = islice(self._first.columns[index], MOST_ROWS)
        number = _NUMBER.fullmatch(next((cell for cell in cells if cell.lower() not in ABSENT), ""))
        if not number:
            return False
        stem, unit = name_and_unit(self._titles[index])
        if unit and not number[1]:
            return True
        trailing = _TRAILING_WORD.fullmatch(stem)
        word = number[1] or (trailing[1] if trailing else "")
        if len(word) < 2 and word not in ("m", "s", "d", "h"):
            return False  # a lone letter is more often a label, as in 1998A or star_B
        return word[0].isalpha() and bool(meanings(word, thorough=False))


def _assumptions(solution: Solution) -> list[str]:
    """Return a clause for each thing that a solution takes for granted."""
    clauses = ["the Earth is assumed as the central body"] if solution.assumes_the_body else []
    defaults = [QUANTITIES[name].title for name, source in solution.assumed.items() if source == DEFAULT]
    if defaults:
        clauses.append(f"a default is assumed for the {listed(defaults)}")
    return clauses
