"""A sheet in the terminal."""

import re
from collections.abc import Sequence
from itertools import groupby, islice

from rich.console import Console
from rich.padding import Padding
from rich.segment import Segment, Segments
from rich.style import Style
from rich.table import Table
from rich.text import Text

from orbitcalc.output.sheet import CONSTANTS_TITLE, Grid, Sheet
from orbitcalc.output.terminal import displayable, tame

NARROWEST_LABEL = 16
_DIM = Style(dim=True)
_WHOLE_PART = re.compile(r"-?\d+")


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
    numbers = sum(max(map(len, column)) + 2 for column in _columns(sheet))
    unit = max((len(displayable(line.unit)) for line in lines), default=0)
    return NARROWEST_LABEL + numbers + unit + len("    given")


def print_sheet(console: Console, sheet: Sheet, headings: Sequence[str] = ()) -> None:
    """With several problems, `headings` names each one's column."""
    console.width = max(console.width, least_width(sheet))
    console.print(Text(sheet.title, style="bold"))
    if sheet.verdict:
        console.file.write("\n".join(_rendered(console, Text(displayable(sheet.verdict)))) + "\n")
    columns = _columns(sheet)
    lines = [line for section in sheet.sections for line in section.lines]
    units = [displayable(line.unit) for line in lines]
    fixed = sum(max(map(len, column), default=0) + 2 for column in (*columns, units))
    notes = [line.note for line in lines]
    label_width = max((len(line.label) + 2 for line in lines), default=0)
    # Where it is tight, a constant's source moves under the table, and only then do labels wrap.
    footnotes = []
    if label_width + fixed + 2 + max(map(len, notes), default=0) > console.width:
        footnotes = [f"{line.label}: {line.note}." for line in lines if line.note not in ("", "given")]
        notes = [note if note == "given" else "" for note in notes]
    # rich takes long to pad, measure or wrap a cell. So the widths are stated, the cells bring their own
    # gap, and lines share a row unless a label must wrap.
    unit_width, note_width = (max(map(len, column), default=0) for column in (units, notes))
    label_width = max([label_width, *(len(section.title) for section in sheet.sections)])
    table = Table(box=None, show_header=bool(headings), padding=0, header_style="bold")
    room = console.width - fixed - 2 - note_width
    table.add_column(width=min(label_width, room), overflow="fold")
    for index, column in enumerate(columns):
        units_digit = max(
            (match.end() for cell in column if (match := re.match(r" *-?\d+", cell))), default=0
        )
        name = Padding.indent(Text(tame(headings[index]).rjust(units_digit)), 2) if headings else ""
        table.add_column(name, width=2 + max(map(len, column)), overflow="fold")
    table.add_column(width=2 + unit_width + 2 + note_width, no_wrap=True)
    rows = zip(
        (f"  {line.label}" for line in lines),
        *([f"  {cell}" for cell in column] for column in columns),
        (f"  {unit:{unit_width}}  \t{note}" for unit, note in zip(units, notes, strict=True)),
        strict=True,
    )
    for section in sheet.sections:
        if section is not sheet.sections[0] or not headings:
            table.add_row()
        table.add_row(Text(section.title, style="bold cyan", no_wrap=False))
        style = "bold" if section.title == "Answer" else None
        for wraps, run in groupby(islice(rows, len(section.lines)), lambda row: len(row[0]) > room):
            if wraps:
                for label, *rest in run:
                    table.add_row(Text(label), *(_cell([each]) for each in rest), style=style)
            else:
                table.add_row(*map(_cell, zip(*run, strict=True)), style=style)
    text = _rendered(console, table)
    # The grids go before the constants, which end the table.
    end = next((n - 1 for n, line in enumerate(text) if CONSTANTS_TITLE[:9] in line), len(text))
    text[end:end] = [line for grid in sheet.grids for line in ("", *_rendered(console, _grid(grid)))]
    console.file.write("\n".join(text) + "\n")
    if footnotes or sheet.remarks:
        console.print()
    for remark in (*footnotes, *sheet.remarks):
        console.print(Text(displayable(remark), style="dim"))


def _cell(lines: Sequence[str]) -> Segments:
    """What follows a tab is dim."""
    segments = []
    for line in lines:
        text, _, note = line.partition("\t")
        segments += [Segment(text), Segment(note, _DIM), Segment.line()]
    return Segments(segments)


def _grid(grid: Grid) -> Table:
    labelled = not grid.headings[0]
    columns = [list(column) for column in zip(*grid.rows, strict=True)]
    columns = [
        [displayable(c) for c in each] if labelled and not n else aligned(each)
        for n, each in enumerate(columns)
    ]
    table = Table(box=None, padding=(0, 1), pad_edge=False, header_style="bold cyan")
    for index, (title, column) in enumerate(zip(grid.headings, columns, strict=True)):
        least = max(map(len, [*column, *title.split()])) if index or not labelled else None
        table.add_column(Text(displayable(title)), min_width=least, overflow="fold")
    for row in zip(*columns, strict=True):
        table.add_row(*map(Text, row))
    return table


def _rendered(console: Console, table: Table | Text) -> list[str]:
    """Without the padding that rich leaves at the end of each line."""
    with console.capture() as captured:
        console.print(table, crop=False)
    return [line.rstrip() for line in captured.get().splitlines()]
