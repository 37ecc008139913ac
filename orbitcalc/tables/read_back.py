"""Reading orbitcalc's own CSV, which holds an earlier run's input, then its results, then `error`.

Nothing marks where the input ends, or which of its columns were givens. The results show both.
"""

import re
from collections.abc import Sequence

import numpy as np

from orbitcalc.core.bodies import find_body
from orbitcalc.core.catalogue import QUANTITIES, START, normal_name
from orbitcalc.core.columns import Column
from orbitcalc.core.errors import OrbitError, quoted
from orbitcalc.core.question import take
from orbitcalc.physics import Array
from orbitcalc.reading.text import Style
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.contents import Contents, Rows, Source
from orbitcalc.tables.headers import NOTHING, Headers, Meaning, sources_of
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import name_and_unit, some, with_unit

_RESULT = re.compile(r"([a-z0-9_]+?)(?:_([xyz]))?(_uncertainty)?(?: \[.*\])?")
_NUMBER = re.compile(r"[-+±]? ?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)? ?\S*")
# Without --get the results begin with one of these, and are many.
_FIRST_RESULTS = ("gravitational_constant", "mass1", "reduced_mass")
FEWEST_IN_FULL = 8
AGREEMENT = 2e-3  # a given may be set aside within 0.1 % of its result


def is_own(titles: Sequence[str], first: Rows) -> bool:
    """Anyone's table may end in a measurement's error, but that holds numbers."""
    return len(titles) > 1 and titles[-1] == "error" and not any(map(_NUMBER.fullmatch, first.columns[-1]))


def _result(title: str) -> tuple[Meaning, bool]:
    """What a title is, if it is spelt as we spell results, and whether it is the uncertainty."""
    match = _RESULT.fullmatch(title)
    if not match or match[1] not in QUANTITIES:
        return NOTHING, False
    return (match[1], "xyz".index(match[2]) if match[2] else None), bool(match[3])


def _lacks_its_unit(title: str) -> bool:
    (name, _), _ = _result(title)
    return bool(QUANTITIES[name].kind.machine) and not name_and_unit(title)[1]


class EarlierRun:
    def __init__(self, titles: Sequence[str], first: Rows, headers: Headers, style: Style) -> None:
        self._titles, self._first, self._headers, self._style = titles, first, headers, style
        self._solved = np.array([not error for error in first.columns[-1]])
        self._end = start = len(titles) - 1
        seen: set[tuple[Meaning, bool]] = set()
        while start and (found := _result(titles[start - 1]))[0] != NOTHING and found not in seen:
            if _lacks_its_unit(titles[start - 1]) and not headers.command.natural_units:
                break
            seen.add(found)
            start -= 1
        self._names = [_result(title)[0][0] for title in titles]
        run = self._names[start : self._end]
        opener = next((name for name in _FIRST_RESULTS if name in run), None)
        # All the results are there, so they hold every given too.
        self.in_full = opener is not None and len(run) - run.index(opener) >= FEWEST_IN_FULL
        self._start = start + run.index(opener) if opener == _FIRST_RESULTS[0] and self.in_full else start
        self._places = {title: index for index, title in enumerate(titles)}
        meanings = [self._numeric_result(index) for index in range(len(titles))]
        whole = {name for name, axis in meanings if axis != 0}
        meanings = [each if each[0] in whole else NOTHING for each in meanings]
        self.results = self.with_sigmas(sources_of(meanings, titles))

    @property
    def written(self) -> range:
        """The columns of results."""
        return range(self._start, self._end)

    def _numeric_result(self, index: int) -> Meaning:
        (name, axis), is_sigma = _result(self._titles[index])
        usable = index in self.written and not is_sigma and QUANTITIES[name].kind.numeric
        return (name, axis) if usable else NOTHING

    def with_sigmas(self, sources: Sequence[Source]) -> list[Source]:
        """Each with the columns of its uncertainty, if it has them."""
        found = []
        for source in sources:
            parts = (name_and_unit(self._titles[index]) for index in source.indices)
            titles = [with_unit(f"{stem}_uncertainty", unit) for stem, unit in parts]
            sigmas = tuple(self._places[title] for title in titles if title in self._places)
            complete = len(sigmas) == len(titles) and (not self.in_full or sigmas[0] in self.written)
            found.append(source._replace(sigmas=sigmas) if complete else source)
        return found

    def with_expectations(self, sources: Sequence[Source]) -> list[Source]:
        """Of the optional columns, a result should come out again, and goes before an input of its name."""
        results = {source.name for source in sources if source.indices[0] in self.written}
        return [
            source._replace(
                expected=self.in_full and (source.name in results or self._stood_for_a_result(source))
            )
            if source.optional
            else source
            for source in sources
            if not source.optional or source.indices[0] in self.written or source.name not in results
        ]

    def to_read(self, contents: Contents, file: InputFile) -> tuple[Contents, set[int]]:
        """The contents with the columns marked that are no givens; and those columns."""
        if self._headers.mappings:
            return contents, set()
        if contents.sources and not self.in_full:  # the catalogue's own columns still say it all
            passed = set(self.written) - {index for source in contents.sources for index in source.indices}
            return contents._replace(passed=passed), set()
        passed = self._not_givens(file)
        return contents._replace(passed=passed, sources=(), with_implied=None), passed

    def _not_givens(self, file: InputFile) -> set[int]:
        """The columns that name a given, but were none or would be taken for the wrong one."""
        headers, titles = self._headers, self._titles
        meanings = [headers.meaning(title) if n < self._start else NOTHING for n, title in enumerate(titles)]
        inputs = sources_of([each if headers.is_given(each[0]) else NOTHING for each in meanings], titles)
        passed = {n for n, title in enumerate(titles) if normal_name(name_and_unit(title)[0]) == "mass"}
        given = set()
        for source in inputs:
            if self._was_given(source, file):
                given.add(source.name)
            else:
                passed.update(source.indices)
        if self.in_full and {"mass1", "body_radius"} <= {*self._names}:
            # It may rest on a mean radius, which is not written.
            passed.update(index for index in self.written if self._names[index] == "density")
        if not self.in_full:
            names = {*self._names, *given}
            moved = "time" in headers.command.takes and any(n == "time" or n.startswith("to_") for n in names)
            for index in self.written:
                name = self._names[index]
                if name in given or (moved and name in START):  # it is the end's
                    passed.add(index)
            read = [
                s for s in (*inputs, *self.results) if headers.is_given(s.name) and s.indices[0] not in passed
            ]
            self._warn_if_perhaps_mapped(read, file)
        return passed

    def stale(self, passed: set[int]) -> set[int]:
        """The columns that this run will write afresh."""
        if self._headers.mappings:
            return {self._end}
        # The time stands in for a target such as to_radius, which then is not written again.
        command = self._headers.command
        results = {
            name for name in command.results if not (name.startswith("to_") and "time" in command.takes)
        }
        fresh = (n for n, name in enumerate(self._names) if name in results)
        # An optional column may be the user's own, such as a planet's diameter.
        replaced = {self._names[n] for n in self.written if command.was_a_column(self._names[n])}
        own = {
            n for n, name in enumerate(self._names) if command.passes_through(name) and name not in replaced
        }
        return {self._end, *(n for n in fresh if n in self.written or n not in passed | own)}

    def _was_given(self, source: Source, file: InputFile) -> bool:
        if source.name not in QUANTITIES and source.name != "body":
            return True  # a setting or a formula's constant
        try:
            typed = self._values(source)
        except OrbitError:
            if not self.in_full:
                file.warn(f"{source.label} has no unit that fits, so it is only passed through.")
            return False
        if not self.in_full or (source.name in QUANTITIES and not QUANTITIES[source.name].kind.numeric):
            return not self._unread_in_a_solved_row(source)
        by_name = {result.name: result for result in self.results}
        name = "mass1" if source.name == "body" else source.name
        result = by_name.get(f"initial_{name}") or by_name.get(name)
        if result is None:
            return self._stood_for_a_result(source)
        filled = np.array([bool(cell) for cell in self._first.columns[source.indices[0]]])
        if not (self._solved & filled).any():
            return True
        written = self._values(result)
        agrees = np.abs(typed - written).max(axis=0) <= AGREEMENT * np.abs(written).max(axis=0)
        if not agrees.any() and np.isfinite(typed + written).any():
            file.warn(
                f"{source.label} differs from the result {quoted(self._titles[result.indices[0]])}, "
                "so it is only passed through. To solve from it, map it with --column."
            )
        return bool(agrees.any())

    def _unread_in_a_solved_row(self, source: Source) -> bool:
        """Had it been a given, that row would have failed."""
        first = self._first._replace(faults={})
        _, faults, _ = CellReader([source], first, self._style).read(first)
        return bool(self._solved[list(faults)].any())

    def _warn_if_perhaps_mapped(self, read: Sequence[Source], file: InputFile) -> None:
        """Other columns of numbers may have been the givens, by --column. A few results cannot show it."""
        used = {index for source in read for index in source.indices}
        others = (self._first.columns[n] for n in range(self._start) if n not in used)
        if len(read) > 1 and any(_NUMBER.fullmatch(cells[0]) for cells in others):
            titles = some([self._titles[source.indices[0]] for source in read])
            file.warn(
                f"{file.name} was written with --get, so it does not show which columns were only passed "
                f"through. It is solved from {titles}. To choose others, add --column."
            )

    def _stood_for_a_result(self, source: Source) -> bool:
        """A given under exactly its result's header got no second column."""
        if source.name == "body" or self._names[source.indices[0]] != source.name:
            return False
        units = {unit for result in self.results for unit in result.units}
        return source.units[0] in {QUANTITIES[source.name].kind.machine, "", *units}

    def _values(self, source: Source) -> Array:
        """In SI, a row for each component; NaN where there is none. A body stands for its mass."""
        (column,), _, _ = CellReader([source], self._first, self._style).read(self._first)
        return values_of(column)


def values_of(column: Column) -> Array:
    values = np.full((3, len(column.choice)), np.nan)
    for index, given in enumerate(column.variants):
        rows = np.flatnonzero(column.choice == index)
        if given.name == "body" and given.word:
            values[:, rows] = find_body(given.word).mass
        elif given.value is not None:
            values[:, rows] = take(given.value, rows)
    return values
