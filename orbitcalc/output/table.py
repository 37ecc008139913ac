"""Print a sheet in the terminal, as a rich table.

A terminal gets a frame. A pipe or a file gets the same table with blank lines between its blocks. Where the
table is too wide, labels and notes wrap at words, and then the notes become footnotes. A number is never
split: if even the narrowest layout does not fit, the lines run over.
"""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TextIO, cast

from rich.box import Box
from rich.console import Console, Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from orbitcalc.output.cells import align_points, whole_part_width
from orbitcalc.output.line_breaks import text_lines
from orbitcalc.output.sheet import Grid, Row, Section, Sheet
from orbitcalc.output.terminal import displayable, has_unicode, single_line

NARROWEST_LABEL = 16
NARROWEST_FORMULA = 20
NARROWEST_NOTE = 17  # it holds "above the surface"
GAP = 2  # between columns
INDENT = "  "  # of a label under its block's title
_FRAME_WIDTH = 4  # a line and a space on each side
_TITLE_STYLE = "bold cyan"
_RATIO = "ratio"
_BLANK_LINE = Text()
# Neither box has lines between the columns.
_FRAME = Box("╭──╮\n│  │\n├──┤\n│  │\n├──┤\n├──┤\n│  │\n╰──╯\n")
_NO_FRAME = Box("    \n" * 8, ascii=True)


class _Layout(NamedTuple):
    """The widths of a table's columns."""

    label_width: int
    formula_width: int  # zero unless the answer is in symbols
    value_widths: list[int]  # one for each problem
    point_places: list[int]  # where each problem's decimal points stand
    unit_width: int
    ratio_width: int  # zero unless two problems are compared
    note_width: int  # zero if there is no room, so that the notes go under the table
    is_framed: bool


def least_width(sheet: Sheet) -> int:
    """Return the width of the narrowest terminal that shows the sheet without splitting a number."""
    formula_width = min(_widest(map(_formula, sheet.rows)), NARROWEST_FORMULA)
    others = filter(None, [NARROWEST_LABEL, formula_width, *_value_widths(sheet), _ratio_width(sheet)])
    return _total_width(others) + _unit_width(sheet)


def print_sheet(console: Console, sheet: Sheet, headings: Sequence[str] = ()) -> None:
    """Print a sheet. If it holds several problems, `headings` names the column of each."""
    has_room = console.width >= least_width(sheet) + _FRAME_WIDTH
    is_framed = has_room and console.file.isatty() and has_unicode(cast(TextIO, console.file))
    console.width = max(console.width, least_width(sheet))
    layout = _fit(sheet, console.width, is_framed)

    blocks: list[RenderableType] = [_table(sheet.sections, layout, headings)] if sheet.sections else []
    blocks += [_grid(grid, console.width) for grid in sheet.grids]
    if sheet.constants.rows:
        blocks.append(_table([sheet.constants], layout))
    if sheet.conditions:
        blocks.append(Text("\n".join(map(_safe, sheet.conditions))))
    footnotes = [f"{row.label}: {row.note}." for row in sheet.rows if row.note and not layout.note_width]
    if remarks := [*footnotes, *sheet.remarks, *filter(None, [sheet.tip])]:
        blocks.append(Text("\n".join(map(_safe, remarks)), style="dim"))

    page: list[RenderableType] = [Text(_safe(sheet.title), style="bold")]
    if sheet.verdict:
        page.append(Text(displayable(sheet.verdict)))
    for block in blocks:
        page += [block] if is_framed and len(blocks) <= 2 else [_BLANK_LINE, block]
    _print_trimmed(console, Group(*page))


def _fit(sheet: Sheet, width: int, is_framed: bool) -> _Layout:
    value_widths, unit_width = _value_widths(sheet), _unit_width(sheet)
    titles = [section.title for section in (*sheet.sections, sheet.constants) if section.rows]
    label_width = _widest([*titles, *(INDENT + _safe(row.label) for row in sheet.rows)])
    notes = [_note(row) for row in sheet.rows]
    ratio_width = _ratio_width(sheet)
    room = (
        width
        - _total_width([*value_widths, unit_width, *filter(None, [ratio_width])])
        - (_FRAME_WIDTH if is_framed else 0)
    )
    if formula_width := _widest(map(_formula, sheet.rows)):
        # Labels wrap only to keep every formula on one line.
        spare = room - GAP - formula_width
        if NARROWEST_LABEL <= spare < label_width or room - GAP - label_width < NARROWEST_FORMULA:
            label_width = max(spare, NARROWEST_LABEL)
        formula_width = min(formula_width, room - GAP - label_width)
        room -= GAP + formula_width
    # A note may wrap, but not inside a word such as a result's name. Only a very long path is broken.
    longest_word = min(_widest(word for note in notes for word in note.split()), width // 2)
    least = [min(label_width, NARROWEST_LABEL), max(longest_word, min(_widest(notes), NARROWEST_NOTE))]
    if formula_width:
        least[0] = label_width
    if sum(least) + GAP > room or not any(notes):
        label_width, note_width = min(label_width, room), 0
    else:
        note_width = max(least[1], min(_widest(notes), room - GAP - label_width))
        label_width = min(label_width, room - GAP - note_width)
    point_places = [whole_part_width(column) for column in _value_columns(sheet)]
    return _Layout(
        label_width, formula_width, value_widths, point_places, unit_width, ratio_width, note_width, is_framed
    )


def _table(sections: Sequence[Section], layout: _Layout, headings: Sequence[str] = ()) -> Table:
    widths = [layout.label_width, *filter(None, [layout.formula_width]), *layout.value_widths]
    if layout.value_widths:
        widths.append(layout.unit_width)
    widths += filter(None, [layout.ratio_width, layout.note_width])
    if layout.is_framed:
        widths[-1] += 1  # a space before the frame
    table = Table(
        *(Column(width=width, overflow="fold") for width in widths),
        box=_FRAME if layout.is_framed else _NO_FRAME,
        show_header=False,
        show_edge=layout.is_framed,
        pad_edge=layout.is_framed,
        padding=(0, 0, 0, GAP - 1),  # the box adds one more space
        border_style="dim",
    )
    if headings:
        names = (_safe(name).rjust(place) for name, place in zip(headings, layout.point_places, strict=True))
        table.add_row("", *map(Text, names), style="bold")
    for section in sections:
        titles = [section.title]
        if layout.ratio_width and section is sections[0]:
            titles += [""] * (len(layout.value_widths) + 1) + [_RATIO]
        table.add_row(*(Text(title, style=_TITLE_STYLE) for title in titles))
        for row in section.rows:
            table.add_row(*_cells(row, layout, "bold" if section.is_answer else ""))
        table.add_section()
    return table


def _cells(row: Row, layout: _Layout, style: str) -> list[Text]:
    label = _wrapped(INDENT + _safe(row.label), layout.label_width, INDENT * 2)
    values = [
        align_points([single_line(cell)], place)[0]
        for cell, place in zip(row.cells, layout.point_places, strict=True)
    ]
    texts = [label]
    if width := layout.formula_width:
        texts.append(f"\n{INDENT}".join(text_lines(_formula(row), width, width - len(INDENT))))
    texts += [*values, _safe(row.unit)] if values else []
    texts += [_safe(row.ratio)] if layout.ratio_width else []
    cells = [Text(text, style=style) for text in texts]
    if layout.note_width:
        cells.append(Text(_wrapped(_note(row), layout.note_width), style="dim"))
    return cells


def _formula(row: Row) -> str:
    return f"{row.formula}  {row.mark}".strip()


def _note(row: Row) -> str:
    return _safe(row.note or row.remark)


def _wrapped(text: str, width: int, indent: str = "") -> str:
    return textwrap.fill(text, width, subsequent_indent=indent, break_on_hyphens=False)


def _safe(text: str) -> str:
    return displayable(single_line(text))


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


def _ratio_width(sheet: Sheet) -> int:
    width = _widest(displayable(row.ratio) for row in sheet.rows)
    return width and max(width, len(_RATIO))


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
