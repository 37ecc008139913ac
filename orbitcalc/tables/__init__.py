"""Tables of problems: a file in any format into batches of givens."""

import re
from collections.abc import Iterator, Sequence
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
    columns: InputColumns
    batches: Iterator[Batch]
    noun: str  # what a row's place counts


def read_table(file: InputFile, headers: Headers, flags: Sequence[Series], style: Style, size: int) -> Table:
    """A fault in the whole file is raised here, before any row is solved. `size` is a batch's, in rows."""
    for series in flags:
        if series.size > 1:
            raise InputError(f"{series.label} goes with every row of --input, so it takes only one value.")
    contents = read_contents(file, headers, size)
    first = next(contents.runs, None)
    if first is None:
        raise InputError(f"--input: {file.name} has a header but no rows. Add a problem a line.")
    if not contents.sources:
        refuse_if_unmapped(contents, file, headers)
        contents = as_catalogue(contents, file, headers.command.name)
    own = read_back.is_own(contents.titles, first)
    stale: set[int] = set()
    results: list[Source] = []  # whose uncertainties are kept
    if own:
        contents = contents._replace(titles=[title.removeprefix(GIVEN_MARK) for title in contents.titles])
        earlier = read_back.EarlierRun(contents.titles, first, headers, style)
        contents, passed = earlier.to_read(contents, file)
        sources = earlier.with_expectations(earlier.with_sigmas(headers.sources(contents)))
        stale = earlier.stale(passed)
        uncertain_flag = any(series.runs[0].first.sigma is not None for series in flags)
        if any(source.sigmas for source in earlier.results) and not uncertain_flag:
            results = earlier.results
    else:
        sources = headers.sources(contents)
        if not contents.sources:
            file.warnings += headers.near_misses(
                [title for n, title in enumerate(contents.titles) if n not in contents.passed]
            )
    typed = {series.name for series in flags}
    needed = [source for source in sources if not source.optional]
    flags = _with_implied(flags, contents, needed, headers)
    taken = {series.name for series in flags} | {source.name for source in needed}
    optional = {source.name: source for source in reversed(sources) if source.name not in taken}
    sources = [*needed, *optional.values()]
    # Release 1.0.0 did not count a Horizons target's mass, and so had no such columns.
    late = SECOND_MASS_RESULTS if "mass2" in {series.name for series in flags} - typed else frozenset()
    reader = CellReader(sources, first, style, contents.decimal_points)
    result_reader = CellReader(results, first, style)
    used = {index for source in needed for index in (*source.indices, *source.sigmas)}
    kept = [index for index in range(len(contents.titles)) if index in used or index not in stale]

    def batch(rows: Rows) -> Batch:
        _warn_of_a_summary(rows, file, contents.noun)
        columns, faults, cells = reader.read(rows)
        return Batch(
            len(rows.places),
            [*columns, *(series.column(0, 1) for series in flags)],
            rows.places,
            faults,
            cells=[cells[index] for index in kept],
            late_results=late,
            stated=[*columns, *result_reader.read(rows)[0]] if results else (),
        )

    read = used | {index for source in optional.values() for index in source.indices}
    givens = [place for place, index in enumerate(kept) if index in read]
    titles = [contents.titles[index] for index in kept]
    spare = [place for place in givens if kept[place] not in used]
    inputs = InputColumns(
        titles, givens, label=None if kept and kept[0] in used else 0, read_back=own, optional=spare
    )
    return Table(inputs, map(batch, chain([first], contents.runs)), contents.noun)


def _warn_of_a_summary(rows: Rows, file: InputFile, noun: str) -> None:
    """A spreadsheet's last row may add up the others."""
    label = rows.columns[0][-1]
    if len(rows.places) > 1 and _SUMMARY.fullmatch(label):
        place = f"{noun} {rows.places[-1]}"
        file.warn(f"{place}, {quoted(label)}, is solved like any row. Remove it if it is a summary.")


def _with_implied(
    flags: Sequence[Series], contents: Contents, sources: Sequence[Source], headers: Headers
) -> Sequence[Series]:
    if not contents.with_implied or (headers.mappings and not contents.implied_when_mapped):
        return flags
    typed = {series.name for series in flags}
    found = contents.with_implied(flags, [source.name for source in sources])
    return [series for series in found if series.name in typed or series.name in headers.command.takes]
