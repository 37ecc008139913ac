"""A sheet in the terminal."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from rich.console import Console, RenderableType
from rich.segment import Segment, Segments
from rich.style import Style
from rich.text import Text

from orbitcalc.output.sheet import CONSTANTS_TITLE, Grid, Sheet
from orbitcalc.output.terminal import displayable, tame

NARROWEST_LABEL = 16
_PLAIN, _DIM, _BOLD, _TITLE = Style(), Style(dim=True), Style(bold=True), Style(bold=True, color="cyan")
_WHOLE_PART = re.compile(r" *-?\d+")
_GAP = "  "

Row = tuple[Style, Sequence[str]]


def aligned(cells: Sequence[str]) -> list[str]:
    """Pad a column's cells so that the decimal points line up. Words start where the numbers do."""
    cells = [displayable(cell) for cell in cells]
    wholes = [match.end() if (match := _WHOLE_PART.match(cell)) else None for cell in cells]
    widest = max((whole for whole in wholes if whole), default=0)
    return [
        " " * (widest - (whole or min(widest, len(cell)))) + cell
        for cell, whole in zip(cells, wholes, strict=True)
    ]


def _columns(sheet: Sheet) -> list[list[str]]:
    lines = [line for section in sheet.sections for line in section.lines]
    return [aligned(column) for column in zip(*(line.cells for line in lines), strict=True)]


def least_width(sheet: Sheet) -> int:
    """Narrower than this, a digit would be lost."""
    lines = [line for section in sheet.sections for line in section.lines]
    numbers = sum(_width(column) + len(_GAP) for column in _columns(sheet))
    unit = max((len(displayable(line.unit)) for line in lines), default=0)
    return NARROWEST_LABEL + numbers + unit + len("    given")


def print_sheet(console: Console, sheet: Sheet, headings: Sequence[str] = ()) -> None:
    """With several problems, `headings` names each one's column."""
    console.width = max(console.width, least_width(sheet))
    console.print(Text(sheet.title, style="bold"))
    if sheet.verdict:
        console.file.write("\n".join(_rendered(console, Text(displayable(sheet.verdict)))) + "\n")
    lines = [line for section in sheet.sections for line in section.lines]
    labels, notes = [_GAP + line.label for line in lines], [line.note for line in lines]
    columns = [*_columns(sheet), [displayable(line.unit) for line in lines]]
    room = console.width - sum(_width(column) + len(_GAP) for column in columns) - len(_GAP)
    # Where it is tight, a constant's source moves under the table, and only then do labels wrap.
    footnotes = []
    if _width(labels) + _width(notes) > room:
        footnotes = [f"{line.label}: {line.note}." for line in lines if line.note not in ("", "given")]
        notes = [note if note == "given" else "" for note in notes]
    room -= _width(notes)
    rows = _under_titles(sheet, zip(labels, *columns, notes, strict=True), blanks=len(columns) + 1)
    label_width = _width(cells[0] for _, cells in rows)
    widths = [min(label_width, room), *map(_width, columns), _width(notes)]
    if headings:
        names = [tame(name).rjust(_units_digit(each)) for name, each in zip(headings, columns, strict=False)]
        table = _wrapped(rows[1:], widths, ["", *names, "", ""])
    else:
        table = _side_by_side(rows, widths, _DIM) if label_width <= room else _wrapped(rows, widths)
    text = _rendered(console, table)
    # The grids go before the constants, which end the table.
    end = next((n - 1 for n, line in enumerate(text) if CONSTANTS_TITLE[:9] in line), len(text))
    grids = (_rendered(console, _grid(grid, console.width)) for grid in sheet.grids)
    text[end:end] = [line for grid in grids for line in ("", *grid)]
    console.file.write("\n".join(text) + "\n")
    if footnotes or sheet.remarks:
        console.print()
    for remark in (*footnotes, *sheet.remarks):
        console.print(Text(displayable(remark), style="dim"))


def _width(column: Iterable[str]) -> int:
    return max(map(len, column), default=0)


def _units_digit(column: Sequence[str]) -> int:
    return max((match.end() for cell in column if (match := _WHOLE_PART.match(cell))), default=0)


def _under_titles(sheet: Sheet, cells: Iterator[Sequence[str]], blanks: int) -> list[Row]:
    """The cells of each line, with an empty row and a title before each section's."""
    rows: list[Row] = []
    for section in sheet.sections:
        rows += [(_PLAIN, [""] * (1 + blanks)), (_TITLE, [section.title, *[""] * blanks])]
        style = _BOLD if section.title == "Answer" else _PLAIN
        rows += [(style, each) for each in islice(cells, len(section.lines))]
    return rows


def _side_by_side(rows: Sequence[Row], widths: Sequence[int], last: Style = _PLAIN) -> Segments:
    """Cells that fit need no layout, and loading rich's takes a thirtieth of a call."""
    segments = []
    for style, (*cells, final) in rows:
        text = "".join(cell.ljust(width) + _GAP for cell, width in zip(cells, widths, strict=False))
        segments += (
            [Segment(text, style), Segment(final, style + last)] if final else [Segment(text.rstrip(), style)]
        )
        segments.append(Segment.line())
    return Segments(segments)


def _wrapped(rows: Sequence[Row], widths: Sequence[int], headings: Sequence[str] = ()) -> RenderableType:
    from rich.table import Table

    table = Table(box=None, show_header=bool(headings), padding=(0, 1), pad_edge=False, header_style="bold")
    for index, width in enumerate(widths):
        table.add_column(Text(headings[index] if headings else ""), width=width, overflow="fold")
    for style, (*cells, note) in rows:
        table.add_row(*(Text(cell, style) for cell in cells), Text(note, style + _DIM))
    return table


def _grid(grid: Grid, room: int) -> RenderableType:
    labelled = not grid.headings[0]
    titles = [displayable(title) for title in grid.headings]
    columns = [
        [displayable(cell) for cell in each] if labelled and not n else aligned(each)
        for n, each in enumerate(zip(*grid.rows, strict=True))
    ]
    rows = list(zip(*columns, strict=True))
    widths = [_width([title, *column]) for title, column in zip(titles, columns, strict=True)]
    if sum(widths) + len(_GAP) * (len(widths) - 1) <= room:
        return _side_by_side([(_TITLE, titles), *((_PLAIN, row) for row in rows)], widths)
    from rich.table import Table

    table = Table(box=None, padding=(0, 1), pad_edge=False, header_style=_TITLE)
    for index, (title, column) in enumerate(zip(titles, columns, strict=True)):
        least = _width([*column, *title.split()]) if index or not labelled else None
        table.add_column(Text(title), min_width=least, overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _rendered(console: Console, table: RenderableType) -> list[str]:
    """Without the padding that rich leaves at the end of each line."""
    with console.capture() as captured:
        console.print(table, crop=False)
    return [line.rstrip() for line in captured.get().splitlines()]
