"""Print a sheet in the terminal, as rich tables.

Each section is a table. The sections share their column widths, so that they read as one. In a narrow
terminal the sources of the constants become footnotes first, and then the labels wrap. A number is never
split: if even the narrowest layout does not fit, the lines run over.
"""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.console import Console, Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from orbitcalc.output.cells import align_points, whole_part_width
from orbitcalc.output.sheet import GIVEN, Grid, Section, Sheet
from orbitcalc.output.terminal import displayable, single_line

NARROWEST_LABEL = 14
GAP = 2  # between columns, and before a label
_TITLE_STYLE = "bold cyan"
_BLANK_LINE = Text()


class _Layout(NamedTuple):
    """The columns that all the sections of a sheet share."""

    label_width: int
    value_widths: list[int]  # one for each problem
    point_places: list[int]  # where each problem's decimal points stand
    unit_width: int
    note_width: int
    has_footnotes: bool  # the sources of the constants go under the table, and not beside it


def least_width(sheet: Sheet) -> int:
    """Return the width of the narrowest terminal that shows the sheet without splitting a number."""
    return _total_width([NARROWEST_LABEL, *_value_widths(sheet), _unit_width(sheet), len(GIVEN)])


def print_sheet(console: Console, sheet: Sheet, headings: Sequence[str] = ()) -> None:
    """Print a sheet. If it holds several problems, `headings` names the column of each."""
    console.width = max(console.width, least_width(sheet))
    layout = _fit(sheet, console.width)
    blocks = [_section(section, layout) for section in sheet.sections]
    blocks += [_grid(grid, console.width) for grid in sheet.grids]
    if sheet.constants.rows:
        blocks.append(_section(sheet.constants, layout))
    remarks = [*_footnotes(sheet), *sheet.remarks] if layout.has_footnotes else sheet.remarks
    if remarks:
        blocks.append(Text(displayable("\n".join(remarks)), style="dim"))

    page: list[RenderableType] = [Text(sheet.title, style="bold")]
    if sheet.verdict:
        page.append(Text(displayable(sheet.verdict)))
    above_block: RenderableType = _problem_headings(headings, layout) if headings else _BLANK_LINE
    for block in blocks:
        page += [above_block, block]
        above_block = _BLANK_LINE
    _print_trimmed(console, Group(*page))


def _fit(sheet: Sheet, width: int) -> _Layout:
    value_widths, unit_width = _value_widths(sheet), _unit_width(sheet)
    title_width = _widest(section.title for section in (*sheet.sections, sheet.constants) if section.rows)
    label_width = max(_widest(row.label for row in sheet.rows), title_width - GAP)
    note_width = _widest(row.note for row in sheet.rows)
    has_footnotes = _total_width([label_width, *value_widths, unit_width, note_width]) > width
    if has_footnotes:
        note_width = _widest(row.note for row in sheet.rows if row.note == GIVEN)
        room = width - _total_width([*value_widths, unit_width, note_width]) - GAP
        label_width = min(label_width, room)
    point_places = [whole_part_width(column) for column in _value_columns(sheet)]
    return _Layout(label_width, value_widths, point_places, unit_width, note_width, has_footnotes)


def _footnotes(sheet: Sheet) -> list[str]:
    return [f"{row.label}: {row.note}." for row in sheet.rows if row.note not in ("", GIVEN)]


def _empty_table(layout: _Layout) -> Table:
    widths = [layout.label_width, *layout.value_widths, layout.unit_width, layout.note_width]
    columns = [Column(width=width, overflow="fold") for width in widths]
    columns[-1].style = "dim"
    return Table(*columns, box=None, show_header=False, padding=(0, 0, 0, GAP))


def _problem_headings(headings: Sequence[str], layout: _Layout) -> Table:
    table = _empty_table(layout)
    names = (
        single_line(name).rjust(place) for name, place in zip(headings, layout.point_places, strict=True)
    )
    table.add_row("", *map(Text, names), style="bold")
    return table


def _section(section: Section, layout: _Layout) -> RenderableType:
    table = _empty_table(layout)
    for row in section.rows:
        values = [
            align_points([cell], place)[0] for cell, place in zip(row.cells, layout.point_places, strict=True)
        ]
        note = "" if layout.has_footnotes and row.note != GIVEN else row.note
        label = textwrap.fill(row.label, layout.label_width, subsequent_indent="  ", break_on_hyphens=False)
        cells = [label, *values, displayable(row.unit), note]
        table.add_row(*map(Text, cells), style="bold" if section.is_answer else None)
    return Group(Text(section.title, style=_TITLE_STYLE), table)


def _grid(grid: Grid, width: int) -> Table:
    """Return a grid as a table. If it is wider than `width`, its headings and its labels wrap."""
    headings = [displayable(heading) for heading in grid.headings]
    columns = [align_points(cells) for cells in zip(*grid.rows, strict=True)]
    widths = [_widest([heading, *cells]) for heading, cells in zip(headings, columns, strict=True)]
    least = [_widest([*heading.split(), *cells]) for heading, cells in zip(headings, columns, strict=True)]
    if grid.has_labels:
        least[0] = _widest(word for label in columns[0] for word in label.split())
    widths = _narrowed(widths, least, width + GAP)  # a grid has no gap before its first column
    table = Table(box=None, padding=(0, GAP, 0, 0), pad_edge=False, header_style=_TITLE_STYLE)
    for heading, column_width in zip(headings, widths, strict=True):
        # Unlike `width`, `min_width` holds even where the table overflows the terminal.
        table.add_column(Text(heading), min_width=column_width, max_width=column_width)
    for row in zip(*columns, strict=True):
        table.add_row(*map(Text, row))
    return table


def _narrowed(widths: Sequence[int], least: Sequence[int], room: int) -> list[int]:
    """Take from the widest columns until all fit in `room`, or until each is at its least width."""
    widths = list(widths)
    for _ in range(_total_width(widths) - room):
        if spare := [index for index, width in enumerate(widths) if width > least[index]]:
            widths[max(spare, key=widths.__getitem__)] -= 1
    return widths


def _value_columns(sheet: Sheet) -> list[Sequence[str]]:
    return list(zip(*(row.cells for row in sheet.rows), strict=True))


def _value_widths(sheet: Sheet) -> list[int]:
    return [_widest(align_points(column)) for column in _value_columns(sheet)]


def _unit_width(sheet: Sheet) -> int:
    return _widest(displayable(row.unit) for row in sheet.rows)


def _widest(texts: Iterable[str]) -> int:
    return max(map(len, texts), default=0)


def _total_width(column_widths: Iterable[int]) -> int:
    return sum(GAP + width for width in column_widths)


def _print_trimmed(console: Console, page: RenderableType) -> None:
    """Print without the padding that rich leaves at the end of each line."""
    with console.capture() as captured:
        console.print(page, crop=False)
    console.file.write("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))
