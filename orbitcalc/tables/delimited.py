"""CSV and its kin. A line that does not fit the header keeps its place, with its fault."""

import csv
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.plain_rows import PlainColumn, PlainRows, columns_of
from orbitcalc.physics import Array
from orbitcalc.tables.contents import Contents, Rows, numbered_title
from orbitcalc.tables.find_header import find_layout
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.layout import SPACES, Layout, cells_of, skipped
from orbitcalc.tables.text import LONGEST_LINE, InputFile

# A quoted cell may run over this many lines. Past that, its quote is a stray one.
MOST_CELL_LINES = 20
FEW_ODD = 0.1  # of the rows. With more, it is quicker to split them all
_ODD_STARTS = [*b" \t\n#,;`=", "─".encode()[0]]


def read(file: InputFile, headers: Headers, size: int) -> Contents:
    csv.field_size_limit(LONGEST_LINE * MOST_CELL_LINES)
    layout = find_layout(file, headers)
    runs = _split_rows(file.lines(layout.first_row, size), layout)
    titles, named = layout.titles, layout.named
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
    """The rows, and the lines that are left for the next run."""
    width, delimiter = len(layout.titles), layout.delimiter
    text = "\n".join(lines)
    padded = _may_be_padded(text.replace(delimiter, ","))
    places: Sequence[int] = range(number, number + len(lines))
    odd: dict[int, list[str]] = {}
    faults: dict[int, OrbitError] = {}
    left: list[str] = []
    if odd_lines := _odd_lines(text, len(lines), layout):
        lines, odd, places, faults, left = _set_apart(odd_lines, number, lines, layout, last)
        text = "\n".join(lines)
    if delimiter == "," and not padded and len(odd) <= FEW_ODD * len(lines):
        plain = PlainRows(lines, text, width, odd)
        return Rows(places, [PlainColumn(plain, n) for n in range(width)], faults), left
    columns = columns_of(text, delimiter, width, odd)
    return Rows(places, [list(map(str.strip, each)) if padded else each for each in columns], faults), left


def _may_be_padded(text: str) -> bool:
    if "\t" in text or not text.isascii():
        return True
    return " " in text and ('"' in text or any(edge in f",{text}," for edge in (" ,", ", ", " \n", "\n ")))


def _set_apart(
    odd_lines: Sequence[int], number: int, lines: list[str], layout: Layout, last: bool
) -> tuple[list[str], dict[int, list[str]], list[int], dict[int, OrbitError], list[str]]:
    """Split the odd lines one by one, and leave a line of empty cells for each row that they make.

    Gives the lines, those rows' cells, each row's place, the faults, and the lines left for the next run.
    """
    width, delimiter, named = len(layout.titles), layout.delimiter, layout.named
    places: list[int] = []
    plain: list[str] = []
    odd_cells: dict[int, list[str]] = {}
    faults: dict[int, OrbitError] = {}
    done = 0
    for odd in [*odd_lines, len(lines)]:
        if odd > done:
            plain += lines[done:odd]
            places += range(number + done, number + odd)
            done = odd
        if odd < done or odd == len(lines):
            continue
        if skipped(lines[odd]):
            done += 1
            continue
        cells, taken = cells_of(lines[odd], layout), 1
        if lines[odd].count('"') % 2 and delimiter != SPACES:
            if not last and odd + MOST_CELL_LINES > len(lines):
                break
            cells, taken = _continued(lines[odd : odd + MOST_CELL_LINES], layout) or (cells, 1)
        # A row that is too long has had its cells pushed along, perhaps only into the unnamed columns.
        if (len(cells) > width and any(cells[named:])) or (delimiter == SPACES and len(cells) < width):
            faults[len(places)] = _misfit(len(cells), layout)
            cells[width - 1 :] = [delimiter.join(cells[width - 1 :])]  # so that no text is lost
        odd_cells[len(places)] = (cells + [""] * width)[:width]
        plain.append(delimiter * (width - 1))
        places.append(number + odd)
        done += taken
    return plain, odd_cells, places, faults, lines[done:]


def _odd_lines(text: str, count: int, layout: Layout) -> Sequence[int]:
    """Those that have a quote or the wrong number of cells, or that begin as a comment or a rule might."""
    if layout.delimiter in (SPACES, "|") or not layout.delimiter.isascii():
        return range(count)
    data = np.frombuffer(f"{text}\n\n".encode(errors="replace"), np.uint8)
    starts = np.append(0, np.flatnonzero(data == ord("\n"))[:-1] + 1)

    def occurrences(character: str) -> Array:
        return np.diff(np.searchsorted(np.flatnonzero(data == ord(character)), starts))

    odd = (occurrences(layout.delimiter) != len(layout.titles) - 1) | (occurrences('"') > 0)
    odd |= np.isin(data[starts[:-1]], _ODD_STARTS) | (data[starts[:-1] + 1] == ord("-"))
    return list(np.flatnonzero(odd).tolist())


def _continued(lines: list[str], layout: Layout) -> tuple[list[str], int] | None:
    """A row whose quoted cell holds line breaks, and how many lines it takes."""
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=layout.delimiter, skipinitialspace=True, strict=True
    )
    try:
        cells = next(reader)
    except csv.Error:
        return None
    return (cells, reader.line_num) if layout.named <= len(cells) <= len(layout.titles) else None


def _misfit(count: int, layout: Layout) -> InputError:
    remedy = {",": "Quote a cell that holds a comma.", SPACES: "Line the columns up, or use commas."}
    return InputError(
        f"the row has {count} cells, and the header {len(layout.titles)}. "
        + remedy.get(layout.delimiter, "Check its separators.")
    )
