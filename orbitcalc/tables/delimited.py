"""Reading CSV and its kin. A line that does not fit the header keeps its place, with its fault.

The csv module is too slow for a million rows. So NumPy finds the irregular lines, such as those with quotes,
and only those are split one by one. The rest are split in bulk.
"""

import csv
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.lazy_csv import PlainColumn, PlainRows, columns_of
from orbitcalc.physics import Array
from orbitcalc.tables.contents import Contents, Rows, numbered_title
from orbitcalc.tables.find_header import find_layout
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.layout import SPACES, Layout, cells_of, is_skipped
from orbitcalc.tables.text import LONGEST_LINE, InputFile

# A quoted cell may run over this many lines. Past that, its quote is a stray one.
MOST_CELL_LINES = 20
FEW_IRREGULAR = 0.1  # of the rows. With more, it is quicker to split them all
_IRREGULAR_STARTS = [*b" \t\n#,;`=", "─".encode()[0]]


class _Run(NamedTuple):
    """Lines that can be split in bulk, one for each row."""

    lines: list[str]
    places: Sequence[int]
    split: dict[int, list[str]]  # the cells of the rows that were irregular, whose lines are now blank
    faults: dict[int, OrbitError]
    left: list[str]  # the lines that may belong with the next run's


def read(file: InputFile, headers: Headers, run_length: int) -> Contents:
    """Return the table in a file of delimited or aligned text."""
    csv.field_size_limit(LONGEST_LINE * MOST_CELL_LINES)
    layout = find_layout(file, headers)
    runs = _split_rows(file.lines(layout.first_row, run_length), layout)
    titles, named = layout.titles, layout.named_width
    if named == len(titles) or (first := next(runs, None)) is None:
        return Contents(titles, runs)
    # Spreadsheets end the header with unnamed columns. Those that hold a note are passed through.
    width = max(
        (index + 1 for index in range(named, len(titles)) if any(first.columns[index])), default=named
    )

    def trimmed(rows: Rows) -> Rows:
        if any(map(any, rows.columns[width:])):
            file.warn("some cells under the unnamed last columns are left out. Name those columns.")
        return rows._replace(columns=rows.columns[:width])

    titles = [*titles[:named], *map(numbered_title, range(named, width))]
    return Contents(titles, map(trimmed, chain([first], runs)))


def _split_rows(runs: Iterator[tuple[int, list[str]]], layout: Layout) -> Iterator[Rows]:
    held: list[str] = []  # lines that may belong with the next run's
    run = next(runs, None)
    while run:
        number, lines = run[0] - len(held), held + run[1]
        run = next(runs, None)
        rows, held = _split(number, lines, layout, last=run is None)
        if rows.places:
            yield rows


def _split(number: int, lines: list[str], layout: Layout, last: bool) -> tuple[Rows, list[str]]:
    """Return the rows in some lines that start at line `number`, and the lines left for the next run."""
    width, delimiter = len(layout.titles), layout.delimiter
    text = "\n".join(lines)
    padded = _may_be_padded(text.replace(delimiter, ","))
    run = _Run(lines, range(number, number + len(lines)), {}, {}, [])
    if irregular := _irregular_lines(text, len(lines), layout):
        run = _split_irregular(irregular, number, lines, layout, last)
        text = "\n".join(run.lines)
    if delimiter == "," and not padded and len(run.split) <= FEW_IRREGULAR * len(run.lines):
        plain = PlainRows(run.lines, text, width, run.split)
        return Rows(run.places, [PlainColumn(plain, n) for n in range(width)], run.faults), run.left
    columns = columns_of(text, delimiter, width, run.split)
    if padded:
        columns = [list(map(str.strip, column)) for column in columns]
    return Rows(run.places, list(columns), run.faults), run.left


def _may_be_padded(text: str) -> bool:
    """Return whether any cell may have white space to strip."""
    if "\t" in text or not text.isascii():
        return True
    return " " in text and ('"' in text or any(edge in f",{text}," for edge in (" ,", ", ", " \n", "\n ")))


def _split_irregular(
    irregular: Sequence[int], number: int, lines: list[str], layout: Layout, last: bool
) -> _Run:
    """Split the irregular lines one by one, and leave a line of empty cells for each row that they make."""
    width, delimiter = len(layout.titles), layout.delimiter
    places: list[int] = []
    regular: list[str] = []
    split: dict[int, list[str]] = {}
    faults: dict[int, OrbitError] = {}
    done = 0  # how many lines have been dealt with
    for index in [*irregular, len(lines)]:
        if index > done:
            regular += lines[done:index]
            places += range(number + done, number + index)
            done = index
        if index < done or index == len(lines):  # it lay within a quoted cell, or this is the end
            continue
        if is_skipped(lines[index]):
            done += 1
            continue
        cells, taken = cells_of(lines[index], layout), 1
        if lines[index].count('"') % 2 and delimiter != SPACES:
            if not last and index + MOST_CELL_LINES > len(lines):
                break  # the quote may close in the next run
            cells, taken = _multiline_row(lines[index : index + MOST_CELL_LINES], layout) or (cells, 1)
        # A row that is too long has had its cells pushed along, perhaps only into the unnamed columns.
        too_long = len(cells) > width and any(cells[layout.named_width :])
        if too_long or (delimiter == SPACES and len(cells) < width):
            faults[len(places)] = _wrong_width_error(len(cells), layout)
            cells[width - 1 :] = [delimiter.join(cells[width - 1 :])]  # so that no text is lost
        split[len(places)] = (cells + [""] * width)[:width]
        regular.append(delimiter * (width - 1))
        places.append(number + index)
        done += taken
    return _Run(regular, places, split, faults, lines[done:])


def _irregular_lines(text: str, count: int, layout: Layout) -> Sequence[int]:
    """Return the lines that have a quote or the wrong number of cells, or begin like a comment or a rule."""
    if layout.delimiter in (SPACES, "|") or not layout.delimiter.isascii():
        return range(count)
    data = np.frombuffer(f"{text}\n\n".encode(errors="replace"), np.uint8)
    starts = np.append(0, np.flatnonzero(data == ord("\n"))[:-1] + 1)

    def occurrences(character: str) -> Array:
        return np.diff(np.searchsorted(np.flatnonzero(data == ord(character)), starts))

    irregular = (occurrences(layout.delimiter) != len(layout.titles) - 1) | (occurrences('"') > 0)
    irregular |= np.isin(data[starts[:-1]], _IRREGULAR_STARTS) | (data[starts[:-1] + 1] == ord("-"))
    return list(np.flatnonzero(irregular).tolist())


def _multiline_row(lines: list[str], layout: Layout) -> tuple[list[str], int] | None:
    """Return the cells of a row whose quoted cell holds line breaks, and how many lines it takes."""
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=layout.delimiter, skipinitialspace=True, strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return None
    return (cells, reader.line_num) if layout.named_width <= len(cells) <= len(layout.titles) else None


def _wrong_width_error(count: int, layout: Layout) -> InputError:
    remedy = {",": "Quote a cell that holds a comma.", SPACES: "Line the columns up, or use commas."}
    return InputError(
        f"the row has {count} cells, and the header {len(layout.titles)}. "
        + remedy.get(layout.delimiter, "Check its separators.")
    )
