"""Tables of problems: from a file in any format to batches of givens.

A file is read in three steps. `formats` tells the format and yields titled columns of text. `headers` says
which of the columns are givens, with `read_back` to help if orbitcalc wrote the file. `cells` turns their
text into values, a batch of rows at a time.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from orbitcalc.core.catalogue import having
from orbitcalc.core.columns import GIVEN_MARK, Batch, InputColumns
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.traits import Trait
from orbitcalc.reading.series import Series
from orbitcalc.reading.text import Style
from orbitcalc.solver.batch import Solved
from orbitcalc.tables import read_back
from orbitcalc.tables.catalogues import as_catalogue, refuse_if_unmapped
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.contents import Contents, Rows, Source
from orbitcalc.tables.formats import read_contents
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.horizons_header import SECOND_MASS_RESULTS
from orbitcalc.tables.sigma_columns import with_mapped_sigmas, with_sigma_columns
from orbitcalc.tables.stated_sigmas import keep_stated_sigmas
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.unused import UnusedColumns

_SUMMARY = re.compile(r"(?:grand |sub-?)?totals?:?|sum:?|average:?", re.IGNORECASE)
_PLUS_OR_MINUS = re.compile(r"±|\+/?-")
# The results that a satellite's inclination brings in, whose usual places are among the other columns.
_SPIN_RESULTS = frozenset({"j2", *having(Trait.DAY)})


class Table(NamedTuple):
    """A file's problems, which are read as the batches are taken."""

    columns: InputColumns
    batches: Iterator[Batch]
    noun: str  # what a row's place counts: lines, rows or records
    extra_results: Sequence[str]  # those that an earlier run wrote, but that appear only if asked for
    after_solving: Callable[[Solved], None]  # it takes each batch once that is solved


class _Reading(NamedTuple):
    """What to do with a file's columns. All but the first two fields concern orbitcalc's own CSV."""

    contents: Contents
    sources: Sequence[Source]
    stale: Collection[int] = ()  # the columns that this run will write afresh
    stated: Sequence[Source] = ()  # the results whose uncertainties are kept
    extra_results: Sequence[str] = ()


def read_table(
    file: InputFile, headers: Headers, flags: Sequence[Series], style: Style, batch_size: int
) -> Table:
    """Start to read a file. A fault in the file as a whole is raised here, before any row is solved."""
    for series in flags:
        if series.size > 1:
            raise InputError(f"{series.label} goes with every row of --input, so it takes only one value.")
    contents = read_contents(file, headers, batch_size)
    first = next(contents.runs, None)
    if first is None:
        raise InputError(f"--input: {file.name} has a header but no rows. Add a problem a line.")
    if not contents.sources:
        refuse_if_unmapped(contents, file, headers)
        contents = as_catalogue(contents, first, file, headers, flags, style)
    typed = {series.name for series in flags}
    if contents.dated_sources and "date" in typed and typed.isdisjoint(("epoch", "periapsis_date")):
        contents = contents._replace(sources=contents.dated_sources)
    is_own = read_back.is_own(contents.titles, first)
    if is_own:
        reading = _reading_of_own_csv(contents, first, file, headers, flags, style)
    else:
        reading = _reading_by_headers(contents, file, headers, flags)
    contents = reading.contents
    sources = with_mapped_sigmas(reading.sources, headers.sigma_mappings, contents.titles)

    required = [source for source in sources if not source.optional]
    all_flags = _with_implied(flags, contents, required, headers)
    taken = {series.name for series in all_flags} | {source.name for source in required}
    tentative = [source for source in sources if source.tentative]
    spare = _spare_sources(sources, taken)
    used = [*required, *tentative, *spare]
    file.notes += _loose_matches(used)
    implied = {series.name for series in all_flags} - {series.name for series in flags}
    # Release 1.0.0 did not count a Horizons target's mass, so the columns that need it follow the others.
    late_results = SECOND_MASS_RESULTS if "mass2" in implied else frozenset()
    if contents.sources and any(source.expected for source in spare):
        late_results |= _SPIN_RESULTS
    given_reader = CellReader(used, first, style, contents.decimal_points, file.warn)
    stated_reader = CellReader(reading.stated, first, style)
    kept, inputs = _input_columns(reading, [*required, *tentative], spare)
    inputs = inputs._replace(read_back=is_own, sigmas_last=_has_only_sigma_columns(used, first, flags))
    unused = None if is_own or contents.sources else UnusedColumns(contents, first, used, file)

    def after_solving(solved: Solved) -> None:
        keep_stated_sigmas(solved, file)
        if unused:
            unused.report(solved)

    def batch(rows: Rows) -> Batch:
        warn_of_a_summary(rows, file, contents.noun)
        columns, faults, cells = given_reader.read(rows)
        return Batch(
            len(rows.places),
            [*columns, *(series.column(0, 1) for series in all_flags)],
            rows.places,
            faults,
            cells=[cells[index] for index in kept],
            late_results=late_results,
            stated=[*columns, *stated_reader.read(rows).columns] if reading.stated else (),
        )

    batches = map(batch, chain([first], contents.runs))
    return Table(inputs, batches, contents.noun, reading.extra_results, after_solving)


def _reading_by_headers(
    contents: Contents, file: InputFile, headers: Headers, flags: Sequence[Series]
) -> _Reading:
    sources = headers.sources(contents, [series.name for series in flags])
    if not contents.sources:
        sources = with_sigma_columns(sources, contents.titles, contents.passed, headers.meaning)
        known = {*contents.passed, *(n for source in sources if source.loose for n in source.indices)}
        known |= {sigma.column for source in sources for sigma in source.sigmas}
        file.warnings += headers.near_misses([t for n, t in enumerate(contents.titles) if n not in known])
    return _Reading(contents, sources)


def _loose_matches(sources: Sequence[Source]) -> list[str]:
    """Return a note of how the headers that are not exact names are read, if there are any."""
    matches = [f"{source.label} as {source.name}" for source in sources if source.loose]
    matches += [
        f"{sigma.label} as the uncertainty of {source.name}"
        for source in sources
        for sigma in source.sigmas
        if sigma.label and not sigma.mapped
    ]
    return [f"reading {listed(matches)}. To choose otherwise, add --column."] if matches else []


def _has_only_sigma_columns(sources: Sequence[Source], first: Rows, flags: Sequence[Series]) -> bool:
    """Return whether all the uncertainties come from columns that a user's file names for them."""
    if not any(sigma.label for source in sources for sigma in source.sigmas):
        return False
    if any(series.runs[0].first.sigma is not None for series in flags):
        return False
    return not any(_PLUS_OR_MINUS.search(" ".join(first.columns[n])) for s in sources for n in s.indices)


def _reading_of_own_csv(
    contents: Contents, first: Rows, file: InputFile, headers: Headers, flags: Sequence[Series], style: Style
) -> _Reading:
    """Work out how to read a CSV file of orbitcalc's own, so that it poses the same problems again."""
    contents = contents._replace(titles=[title.removeprefix(GIVEN_MARK) for title in contents.titles])
    earlier = read_back.EarlierRun(contents.titles, first, headers, style)
    contents, passed = earlier.mark_passed_columns(contents, file)
    if earlier.in_full:
        headers = headers.exact_only()
    sources = headers.sources(contents, [series.name for series in flags])
    if not earlier.in_full:  # the user's own columns of uncertainties still count
        sources = with_sigma_columns(sources, contents.titles, contents.passed, headers.meaning)
    sources = earlier.with_expectations(earlier.with_sigmas(sources))
    # A flag with an uncertainty of its own makes the file's out of date.
    uncertain_flag = any(series.runs[0].first.sigma is not None for series in flags)
    keeps_sigmas = any(source.sigmas for source in earlier.results) and not uncertain_flag
    stated = earlier.results if keeps_sigmas else []
    return _Reading(contents, sources, earlier.stale_columns(passed), stated, earlier.extra_results)


def _spare_sources(sources: Sequence[Source], taken: Collection[str]) -> list[Source]:
    """Return the first spare column for each name that no flag or required column has taken."""
    by_name = {each.name: each for each in reversed(sources) if each.is_spare and each.name not in taken}
    return list(by_name.values())


def _input_columns(
    reading: _Reading, required: Sequence[Source], optional: Sequence[Source]
) -> tuple[list[int], InputColumns]:
    """Return the file's columns that are copied to the output, and what the writers need to know of them."""
    titles = reading.contents.titles
    always_read = {index for source in required for index in source.columns}
    read = always_read | {index for source in optional for index in source.columns}
    kept = [index for index in range(len(titles)) if index in always_read or index not in reading.stale]
    givens = [place for place, index in enumerate(kept) if index in read]
    return kept, InputColumns(
        [titles[index] for index in kept],
        givens,
        label=None if kept and kept[0] in always_read else 0,
        optional=[place for place in givens if kept[place] not in always_read],
    )


def warn_of_a_summary(rows: Rows, file: InputFile, noun: str) -> None:
    """Warn if the last row looks like a spreadsheet's total of the others."""
    label = rows.columns[0][-1]
    if len(rows.places) > 1 and _SUMMARY.fullmatch(label):
        place = f"{noun} {rows.places[-1]}"
        file.warn(f"{place}, {quoted(label)}, is solved like any row. Remove it if it is a summary.")


def _with_implied(
    flags: Sequence[Series], contents: Contents, sources: Sequence[Source], headers: Headers
) -> Sequence[Series]:
    """Return the flags, and the givens that the file implies for every row, such as its central body."""
    if not contents.with_implied or (headers.mappings and not contents.implied_when_mapped):
        return flags
    typed = {series.name for series in flags}
    found = contents.with_implied(flags, [source.name for source in sources])
    return [series for series in found if series.name in typed or series.name in headers.command.takes]
