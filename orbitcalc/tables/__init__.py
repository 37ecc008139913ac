"""Tables of problems: from a file in any format to batches of givens.

A file is read in three steps. `formats` tells the format and yields titled columns of text. `headers` says
which of the columns are givens, with `read_back` to help if orbitcalc wrote the file. `cells` turns their
text into values, a batch of rows at a time.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from orbitcalc.core.columns import GIVEN_MARK, Batch, InputColumns
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.reading.series import Series
from orbitcalc.reading.text import Style
from orbitcalc.tables import read_back
from orbitcalc.tables.catalogues import as_catalogue, refuse_if_unmapped
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.contents import Contents, Rows, Source
from orbitcalc.tables.formats import read_contents
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.horizons_header import SECOND_MASS_RESULTS
from orbitcalc.tables.text import InputFile

_SUMMARY = re.compile(r"(?:grand |sub-?)?totals?:?|sum:?|average:?", re.IGNORECASE)


class Table(NamedTuple):
    """A file's problems, which are read as the batches are taken."""

    columns: InputColumns
    batches: Iterator[Batch]
    noun: str  # what a row's place counts: lines, rows or records
    extra_results: Sequence[str]  # those that an earlier run wrote, but that appear only if asked for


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
        contents = as_catalogue(contents, file, headers.command.name)
    is_own = read_back.is_own(contents.titles, first)
    if is_own:
        reading = _reading_of_own_csv(contents, first, file, headers, flags, style)
    else:
        reading = _reading_by_headers(contents, file, headers)
    contents = reading.contents

    required = [source for source in reading.sources if not source.optional]
    all_flags = _with_implied(flags, contents, required, headers)
    taken = {series.name for series in all_flags} | {source.name for source in required}
    optional = _optional_sources(reading.sources, taken)
    implied = {series.name for series in all_flags} - {series.name for series in flags}
    # Release 1.0.0 did not count a Horizons target's mass, so the columns that need it follow the others.
    late_results = SECOND_MASS_RESULTS if "mass2" in implied else frozenset()
    given_reader = CellReader([*required, *optional], first, style, contents.decimal_points)
    stated_reader = CellReader(reading.stated, first, style)
    kept, inputs = _input_columns(reading, required, optional)

    def batch(rows: Rows) -> Batch:
        _warn_of_a_summary(rows, file, contents.noun)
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
    return Table(inputs._replace(read_back=is_own), batches, contents.noun, reading.extra_results)


def _reading_by_headers(contents: Contents, file: InputFile, headers: Headers) -> _Reading:
    sources = headers.sources(contents)
    if not contents.sources:
        titles = [title for index, title in enumerate(contents.titles) if index not in contents.passed]
        file.warnings += headers.near_misses(titles)
    return _Reading(contents, sources)


def _reading_of_own_csv(
    contents: Contents, first: Rows, file: InputFile, headers: Headers, flags: Sequence[Series], style: Style
) -> _Reading:
    """Work out how to read a CSV file of orbitcalc's own, so that it poses the same problems again."""
    contents = contents._replace(titles=[title.removeprefix(GIVEN_MARK) for title in contents.titles])
    earlier = read_back.EarlierRun(contents.titles, first, headers, style)
    contents, passed = earlier.mark_passed_columns(contents, file)
    sources = earlier.with_expectations(earlier.with_sigmas(headers.sources(contents)))
    # A flag with an uncertainty of its own makes the file's out of date.
    uncertain_flag = any(series.runs[0].first.sigma is not None for series in flags)
    keeps_sigmas = any(source.sigmas for source in earlier.results) and not uncertain_flag
    stated = earlier.results if keeps_sigmas else []
    return _Reading(contents, sources, earlier.stale_columns(passed), stated, earlier.extra_results)


def _optional_sources(sources: Sequence[Source], taken: Collection[str]) -> list[Source]:
    """Return the first column for each name that no flag or required column has taken."""
    by_name = {source.name: source for source in reversed(sources) if source.name not in taken}
    return list(by_name.values())


def _input_columns(
    reading: _Reading, required: Sequence[Source], optional: Sequence[Source]
) -> tuple[list[int], InputColumns]:
    """Return the file's columns that are copied to the output, and what the writers need to know of them."""
    titles = reading.contents.titles
    always_read = {index for source in required for index in (*source.indices, *source.sigmas)}
    read = always_read | {index for source in optional for index in source.indices}
    kept = [index for index in range(len(titles)) if index in always_read or index not in reading.stale]
    givens = [place for place, index in enumerate(kept) if index in read]
    return kept, InputColumns(
        [titles[index] for index in kept],
        givens,
        label=None if kept and kept[0] in always_read else 0,
        optional=[place for place in givens if kept[place] not in always_read],
    )


def _warn_of_a_summary(rows: Rows, file: InputFile, noun: str) -> None:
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
