"""Reading orbitcalc's own CSV, which holds an earlier run's input, then its results, then `error`.

Nothing marks where the input ends, or which of its columns were givens. The results are found by working back
from `error` while the headers are spelt as ours. An input column was a given if it agrees with the result of
its name.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import dropwhile
from typing import NamedTuple

import numpy as np

from orbitcalc.core.bodies import find_body
from orbitcalc.core.catalogue import INITIAL, QUANTITIES, START, TO, normal_name
from orbitcalc.core.errors import OrbitError, quoted
from orbitcalc.core.question import take
from orbitcalc.core.released import COLUMNS_1_0, COLUMNS_1_1
from orbitcalc.physics import Array
from orbitcalc.reading.text import Style
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.contents import Contents, Rows, Sigma, Source
from orbitcalc.tables.headers import NOTHING, Headers, Meaning, sources_of
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import first_few, name_and_unit, with_unit

_RESULT = re.compile(r"([a-z0-9_]+?)(?:_([xyz]))?(_uncertainty)?(?: \[.*\])?")
_NUMBER = re.compile(r"[-+±]? ?[.,]?\d[\d.,]*(?:[eE][-+]?\d+)? ?\S*")
# Without --get the results begin with one of these, and are many. No result comes before the first.
_FIRST_RESULTS = ("gravitational_constant", "mass1", "reduced_mass")
FEWEST_IN_FULL = 8
AGREEMENT = 2e-3  # a given may be set aside within 0.1 % of its result
_RELEASED_RESULTS = frozenset(" ".join([*COLUMNS_1_0.values(), *COLUMNS_1_1.values()]).split())


def is_own(titles: Sequence[str], first: Rows) -> bool:
    """Return whether orbitcalc wrote a table. Anyone's may end in an `error`, but ours holds sentences."""
    if len(titles) < 2 or titles[-1] != "error":
        return False
    return all(" " in cell and not _NUMBER.fullmatch(cell) for cell in first.columns[-1] if cell)


class _ResultTitle(NamedTuple):
    """A header that is spelt as we spell results, such as `position_x_uncertainty [m]`."""

    meaning: Meaning
    is_sigma: bool = False


def _parse_title(title: str) -> _ResultTitle:
    """Return the result that a header names. Its meaning is NOTHING if we would not have written it."""
    match = _RESULT.fullmatch(title)
    if not match or match[1] not in QUANTITIES:
        return _ResultTitle(NOTHING)
    axis = "xyz".index(match[2]) if match[2] else None
    return _ResultTitle(Meaning(match[1], axis), is_sigma=bool(match[3]))


def _start_of_result_titles(titles: Sequence[str], natural_units: bool) -> int:
    """Return the first of the columns before `error` that could all be results, going by their headers."""
    start, seen = len(titles) - 1, set()
    while start:
        title = titles[start - 1]
        parsed = _parse_title(title)
        if parsed.meaning == NOTHING or parsed in seen:
            break
        lacks_unit = QUANTITIES[parsed.meaning.name].kind.machine and not name_and_unit(title)[1]
        if lacks_unit and not natural_units:
            break
        seen.add(parsed)
        start -= 1
    return start


def _find_results(titles: Sequence[str], names: Sequence[str], natural_units: bool) -> tuple[range, bool]:
    """Return the columns of results, and whether they are all the results and not a few from --get."""
    start, end = _start_of_result_titles(titles, natural_units), len(titles) - 1
    run = names[start:end]
    opener = next((name for name in _FIRST_RESULTS if name in run), None)
    in_full = opener is not None and len(run) - run.index(opener) >= FEWEST_IN_FULL
    if opener is not None and in_full:
        certain = start + run.index(opener)  # from here on, the columns are results beyond doubt
        if opener == _FIRST_RESULTS[0]:
            start = certain
    else:
        certain = max((n for n in range(start, end) if names[n] in _RELEASED_RESULTS), default=start)
    # Before that, a name that no release wrote is more likely the user's own, and so ends the input.
    own = [n for n in range(start, certain) if names[n] not in _RELEASED_RESULTS]
    return range(own[-1] + 1 if own else start, end), in_full


class EarlierRun:
    """What a CSV file of our own shows about the run that wrote it."""

    def __init__(self, titles: Sequence[str], first: Rows, headers: Headers, style: Style) -> None:
        self._titles, self._first, self._headers, self._style = titles, first, headers, style
        self._command = headers.command
        self._solved = np.array([not error for error in first.columns[-1]])
        self._index_of = {title: index for index, title in enumerate(titles)}
        self._names = [_parse_title(title).meaning.name for title in titles]
        # If the results were written in full, they hold every given too.
        self._written, self.in_full = _find_results(titles, self._names, self._command.natural_units)
        meanings = [self._numeric_result(index) for index in range(len(titles))]
        whole = {name for name, axis in meanings if axis != 0}  # not a vector's x alone
        meanings = [each if each.name in whole else NOTHING for each in meanings]
        self.results = self.with_sigmas(sources_of(meanings, titles))

    @cached_property
    def extra_results(self) -> list[str]:
        """The results that this command wrote only because they were givens, and so must be asked for again.

        They follow its usual results. In another command's output, the same names are only passed through.
        """
        if not self.in_full or self._headers.mappings:
            return []
        names = dict.fromkeys(self._names[index] for index in self._written)
        extra = list(dropwhile(lambda name: name in self._command.columns, names))
        return extra if all(map(self._headers.is_unreleased, extra)) else []

    def with_sigmas(self, sources: Sequence[Source]) -> list[Source]:
        """Return each source with the columns of its uncertainty, if it has them."""
        found = []
        for source in sources:
            parts = (name_and_unit(self._titles[index]) for index in source.indices)
            titles = [with_unit(f"{stem}_uncertainty", unit) for stem, unit in parts]
            sigmas = tuple(self._index_of[title] for title in titles if title in self._index_of)
            complete = len(sigmas) == len(titles) and (not self.in_full or sigmas[0] in self._written)
            columns = tuple(Sigma(axis, index, "") for axis, index in enumerate(sigmas))
            found.append(source._replace(sigmas=columns) if complete else source)
        return found

    def with_expectations(self, sources: Sequence[Source]) -> list[Source]:
        """Mark the optional columns that were results, and should come out again.

        Such a column takes the place of an input column with the same name.
        """
        results = {source.name for source in sources if source.indices[0] in self._written}
        marked = []
        for source in sources:
            if not source.is_spare:
                marked.append(source)
            elif source.indices[0] in self._written or source.name not in results:
                marked.append(source._replace(expected=self._was_a_result(source)))
        return marked

    def mark_passed_columns(self, contents: Contents, file: InputFile) -> tuple[Contents, set[int]]:
        """Return the contents with the columns that are no givens marked, and any that look like givens."""
        if self._headers.mappings:
            return contents, set()
        if contents.sources and not self.in_full:  # the catalogue's own columns still say it all
            passed = set(self._written) - {index for source in contents.sources for index in source.indices}
            return contents._replace(passed=passed), set()
        passed = self._false_givens(file)
        return contents._replace(passed=passed, sources=(), with_implied=None), passed

    def stale_columns(self, passed: set[int]) -> set[int]:
        """Return the columns that this run will write afresh, which include `error`."""
        stale = {len(self._titles) - 1}
        if self._headers.mappings:
            return stale
        command = self._command
        fresh = {*command.columns, *self.extra_results}
        if "time" in command.takes:  # it stands in for a target such as to_radius, which is then not written
            fresh -= TO.variables
        always_written = {self._names[n] for n in self._written if command.was_a_column(self._names[n])}
        for index, name in enumerate(self._names):
            # An optional column may be the user's own, such as a planet's diameter.
            users_own = index in passed or (command.passes_through(name) and name not in always_written)
            if name in fresh and (index in self._written or not users_own):
                stale.add(index)
        return stale

    def _numeric_result(self, index: int) -> Meaning:
        meaning, is_sigma = _parse_title(self._titles[index])
        usable = index in self._written and not is_sigma and QUANTITIES[meaning.name].kind.numeric
        return meaning if usable else NOTHING

    def _false_givens(self, file: InputFile) -> set[int]:
        """Return the columns that name a given, but were none or would be taken for the wrong one."""
        headers, titles = self._headers, self._titles
        meanings = map(headers.meaning, titles[: self._written.start])
        inputs = sources_of([each if headers.is_given(each.name) else NOTHING for each in meanings], titles)
        passed = {n for n, title in enumerate(titles) if normal_name(name_and_unit(title)[0]) == "mass"}
        given = set()
        for source in inputs:
            if self._was_given(source, file):
                given.add(source.name)
            else:
                passed.update(source.indices)
        if not self.in_full:
            passed |= self._misleading_results(given)
            candidates = (source for source in (*inputs, *self.results) if headers.is_given(source.name))
            self._warn_if_perhaps_mapped([each for each in candidates if each.indices[0] not in passed], file)
        elif {"mass1", "body_radius"} <= set(self._names):
            # The density may rest on a mean radius, which is not written.
            passed.update(index for index in self._written if self._names[index] == "density")
        return passed

    def _misleading_results(self, given: set[str]) -> set[int]:
        """Return the results of --get that repeat a given, or that describe the end of a flight."""
        names = {*self._names, *given}
        has_an_end = "time" in self._command.takes and not names.isdisjoint({"time", *TO.variables})
        misleading = given | set(START) if has_an_end else given
        return {index for index in self._written if self._names[index] in misleading}

    def _was_given(self, source: Source, file: InputFile) -> bool:
        """Return whether an input column was a given of the earlier run, and was not just passed through."""
        if source.name not in QUANTITIES and source.name != "body":
            return True  # a setting or a formula's constant
        try:
            typed = self._values(source)
        except OrbitError:
            if not self.in_full:
                file.warn(f"{source.label} has no unit that fits, so it is only passed through.")
            return False
        if not self.in_full or (source.name in QUANTITIES and not QUANTITIES[source.name].kind.numeric):
            return not self._unreadable_in_a_solved_row(source)
        by_name = {result.name: result for result in self.results}
        name = "mass1" if source.name == "body" else source.name
        result = by_name.get(INITIAL[name]) or by_name.get(name)
        if result is None:
            return self._shared_its_header(source)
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

    def _unreadable_in_a_solved_row(self, source: Source) -> bool:
        """Return whether a solved row has a bad cell here. As a given, it would have failed that row."""
        first = self._first._replace(faults={})
        faults = CellReader([source], first, self._style).read(first).faults
        return bool(self._solved[list(faults)].any())

    def _warn_if_perhaps_mapped(self, read: Sequence[Source], file: InputFile) -> None:
        """Warn if --column may have made other columns the givens, which a few results cannot show."""
        used = {index for source in read for index in source.indices}
        others = (self._first.columns[n] for n in range(self._written.start) if n not in used)
        if len(read) > 1 and any(_NUMBER.fullmatch(cells[0]) for cells in others):
            titles = first_few([self._titles[source.indices[0]] for source in read])
            file.warn(
                f"{file.name} was written with --get, so it does not show which columns were only passed "
                f"through. It is solved from {titles}. To choose others, add --column."
            )

    def _was_a_result(self, source: Source) -> bool:
        if not self.in_full:
            return False
        is_written = source.indices[0] in self._written
        if self._headers.is_unreleased(source.name):  # a release passed it through, under any header
            return is_written and source.name in (*self._command.columns, *self.extra_results)
        return is_written or self._shared_its_header(source)

    def _shared_its_header(self, source: Source) -> bool:
        """Return whether a column has exactly its result's header. Such a given gets no second column."""
        if source.name == "body" or self._names[source.indices[0]] != source.name:
            return False
        units = {unit for result in self.results for unit in result.units}
        return source.units[0] in {QUANTITIES[source.name].kind.machine, "", *units}

    def _values(self, source: Source) -> Array:
        """Return the first rows' SI values, by component, with NaN for none. A body stands for its mass."""
        (column,) = CellReader([source], self._first, self._style).read(self._first).columns
        values = np.full((3, len(column.choice)), np.nan)
        for index, given in enumerate(column.variants):
            rows = np.flatnonzero(column.choice == index)
            if given.name == "body" and given.word:
                values[:, rows] = find_body(given.word).mass
            elif given.value is not None:
                values[:, rows] = take(given.value, rows)
        return values
