"""Tables of problems: CSV and its kin, and JPL Horizons text, read a batch at a time."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from orbitcalc.core.columns import Batch
from orbitcalc.core.errors import InputError
from orbitcalc.core.reading.series import Series
from orbitcalc.core.reading.text import Style
from orbitcalc.tables import horizons
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.horizons_header import SECOND_MASS_RESULTS
from orbitcalc.tables.layout import find_layout
from orbitcalc.tables.rows import Rows, split_rows
from orbitcalc.tables.text import TextFile


class Table(NamedTuple):
    headers: list[str]
    givens: list[int]  # the columns that are read
    label: int | None  # the column that names each row
    batches: Iterator[Batch]


def read_table(file: TextFile, headers: Headers, flags: Sequence[Series], style: Style, size: int) -> Table:
    """A fault in the whole file is raised here, before any row is solved. `size` is a batch's, in lines."""
    for series in flags:
        if series.size > 1:
            raise InputError(f"{series.label} goes with every row of --input, so it takes only one value.")
    late: frozenset[str] = frozenset()
    if horizons.recognised(file.head):
        ephemeris = horizons.Ephemeris(file)
        titles, runs = ephemeris.titles, ephemeris.rows(size)
        sources = headers.sources(titles) if headers.mappings else ephemeris.sources(headers.problem)
        typed = {series.name for series in flags}
        givens_of_file = ephemeris.header.givens(flags, [source.name for source in sources])
        flags = [each for each in givens_of_file if each.name in typed or each.name in headers.problem.takes]
        if any(series.name == "mass2" for series in flags) and "mass2" not in typed:
            late = SECOND_MASS_RESULTS  # release 1.0.0 had no such columns for these files
    else:
        layout = find_layout(file.head, headers)
        titles, runs = layout.titles, split_rows(file.lines(layout.first_row, size), layout)
        sources = headers.sources(titles)
        file.warnings += headers.near_misses(titles)
    first = next(runs, None)
    if first is None:
        raise InputError(f"--input: {file.name} has a header but no rows. Add a problem a line.")
    reader = CellReader(sources, first, style)
    used = {index for source in sources for index in source.indices}
    stale = headers.earlier_results(titles)
    kept = [index for index in range(len(titles)) if index in used or index not in stale]

    def batch(rows: Rows) -> Batch:
        columns, faults, cells = reader.read(rows)
        columns += [series.column(0, 1) for series in flags]
        return Batch(len(rows.places), columns, rows.places, faults, [cells[index] for index in kept], late)

    givens = [place for place, index in enumerate(kept) if index in used]
    return Table(
        [titles[index] for index in kept],
        givens,
        None if 0 in givens else 0,
        map(batch, chain([first], runs)),
    )
