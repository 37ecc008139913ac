"""Tables of problems: CSV and its kin, and JPL Horizons text, read a batch at a time."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from orbitcalc.core.batch import Batch
from orbitcalc.core.errors import InputError
from orbitcalc.core.reading.series import Series
from orbitcalc.core.reading.text import Style
from orbitcalc.core.solution import Problem
from orbitcalc.tables import horizons
from orbitcalc.tables.cells import CellReader
from orbitcalc.tables.headers import Headers, Source
from orbitcalc.tables.layout import find_layout
from orbitcalc.tables.rows import Rows, split_rows
from orbitcalc.tables.text import TextFile


class Table(NamedTuple):
    headers: list[str]
    label: int | None  # the column that names each row
    batches: Iterator[Batch]


def read_table(
    file: TextFile,
    problem: Problem,
    flags: Sequence[Series],
    mappings: Sequence[str],
    style: Style,
    size: int,
) -> Table:
    """A fault in the whole file is raised here, before any row is solved. `size` is a batch's, in lines."""
    for series in flags:
        if series.size > 1:
            raise InputError(f"{series.label} goes with every row of --input, so it takes only one value.")
    headers = Headers(problem, mappings)
    if horizons.recognised(file.head):
        ephemeris = horizons.Ephemeris(file)
        titles, runs = ephemeris.titles, ephemeris.rows(size)
        sources = headers.sources(titles) if mappings else ephemeris.sources(problem)
        flags = [*flags, *ephemeris.centre(problem, flags)]
    else:
        layout = find_layout(file.head, headers)
        titles, runs = layout.titles, split_rows(file.lines(layout.first_row, size), layout)
        sources = headers.sources(titles)
    first = next(runs, None)
    if first is None:
        raise InputError(f"--input: {file.name} has a header but no rows. Add a problem a line.")
    reader = CellReader(sources, first, style)
    # The error column of an earlier run gives way to this one's.
    kept = len(titles) - (titles[-1] == "error")

    def batch(rows: Rows) -> Batch:
        columns, faults, cells = reader.read(rows)
        columns += [series.column(0, 1) for series in flags]
        return Batch(len(rows.places), columns, rows.places, faults, cells[:kept])

    return Table(titles[:kept], _label(sources, kept), map(batch, chain([first], runs)))


def _label(sources: Sequence[Source], width: int) -> int | None:
    used = {index for source in sources for index in source.indices}
    return None if 0 in used or not width else 0
