"""Lines into columns of cells. A line that does not fit the header keeps its place, with its fault."""

import csv
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.tables.layout import SPACES, Layout, cells_of, skipped
from orbitcalc.tables.text import LONGEST_LINE

# A quoted cell may run over this many lines. Past that, its quote is a stray one.
MOST_CELL_LINES = 20


class Rows(NamedTuple):
    places: Sequence[int]  # the line of each
    columns: list[Sequence[str]]
    faults: dict[int, OrbitError]


def split_rows(runs: Iterator[tuple[int, list[str]]], layout: Layout) -> Iterator[Rows]:
    csv.field_size_limit(LONGEST_LINE * MOST_CELL_LINES)
    held: list[str] = []  # lines that may belong with the next run's
    run = next(runs, None)
    while run:
        number, lines = run[0] - len(held), held + run[1]
        run = next(runs, None)
        rows, held = _regular(number, lines, layout), []
        if rows is None:
            rows, held = _line_by_line(number, lines, layout, last=run is None)
        if rows.places:
            yield rows


def _regular(number: int, lines: list[str], layout: Layout) -> Rows | None:
    """The quick way, for lines that are all plain rows of the right width."""
    width, delimiter = len(layout.titles), layout.delimiter
    joined = delimiter.join(lines)
    if delimiter in (SPACES, "|") or width == 1 or any(mark in joined for mark in '"#'):
        return None
    if {line.count(delimiter) for line in lines} != {width - 1}:
        return None
    cells = joined.split(delimiter)
    if " " in joined or "\t" in joined or not joined.isascii():
        cells = list(map(str.strip, cells))
    if "" in cells[::width] and any(map(skipped, lines)):
        return None
    return Rows(range(number, number + len(lines)), [cells[n::width] for n in range(width)], {})


def _line_by_line(number: int, lines: list[str], layout: Layout, last: bool) -> tuple[Rows, list[str]]:
    width, delimiter = len(layout.titles), layout.delimiter
    places: list[int] = []
    flat: list[str] = []
    faults: dict[int, OrbitError] = {}
    index = 0
    while index < len(lines):
        line, taken = lines[index], 1
        if not line[:1].isalnum() and skipped(line):
            index += 1
            continue
        plain = '"' not in line and delimiter not in (SPACES, "|")
        cells = line.split(delimiter) if plain else cells_of(line, layout)
        if not plain and line.count('"') % 2 and delimiter != SPACES:
            if not last and index + MOST_CELL_LINES > len(lines):
                break
            cells, taken = _continued(lines[index : index + MOST_CELL_LINES], layout) or (cells, 1)
        if len(cells) != width:
            if any(map(str.strip, cells[width:])) or (delimiter == SPACES and len(cells) < width):
                faults[len(places)] = _misfit(len(cells), layout)
                cells[width - 1 :] = [delimiter.join(cells[width - 1 :])]  # so that no text is lost
            cells = (cells + [""] * width)[:width]
        places.append(number + index)
        flat += cells
        index += taken
    return Rows(places, [list(map(str.strip, flat[n::width])) for n in range(width)], faults), lines[index:]


def _continued(lines: list[str], layout: Layout) -> tuple[list[str], int] | None:
    """A row whose quoted cell holds line breaks, and how many lines it takes."""
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=layout.delimiter, skipinitialspace=True, strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return None
    return (cells, reader.line_num) if len(cells) == len(layout.titles) else None


def _misfit(count: int, layout: Layout) -> InputError:
    remedy = {",": "Quote a cell that holds a comma.", SPACES: "Line the columns up, or use commas."}
    return InputError(
        f"the row has {count} cells, and the header {len(layout.titles)}. "
        + remedy.get(layout.delimiter, "Check its separators.")
    )
