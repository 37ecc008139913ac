"""Print a picture in the terminal: its canvas, with a title, two axes and a legend round it."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TextIO

from rich.text import Text

from orbitcalc.core.kinds import DATE
from orbitcalc.output.terminal import console, displayable, has_unicode, single_line
from orbitcalc.pictures.drawing.canvas import Canvas, legend_sample
from orbitcalc.pictures.drawing.style import caption_lines, colour_of, legend, note_texts
from orbitcalc.pictures.drawing.ticks import ticks_for
from orbitcalc.pictures.picture import Axis, Picture

WIDEST = 90  # columns
SHORTEST, TALLEST, TALLEST_GRAPH = 16, 24, 18  # rows
PANEL_HEIGHT = 10  # rows, for each of several panels
MOST_TICKS = 7
_LEGEND_GAP = "   "


class _Rules(NamedTuple):
    """The characters that draw the axes."""

    side: str
    side_tick: str
    corner: str
    floor: str
    floor_tick: str


_UNICODE_RULES, _ASCII_RULES = _Rules(*"│┤└─┬"), _Rules(*"||+-+")


def print_panels(panels: Sequence[Picture], stream: TextIO) -> None:
    screen = console(stream)
    # The numbers of the y axis stand in the margin, which ends with a space and the axis itself.
    numbers = [ticks_for(each.axes[1], *_y_limits(each), MOST_TICKS).values() for each in panels]
    margin = max((len(text) for texts in numbers for text in texts), default=0) + 4
    for panel in panels:
        height = _height(panel) if len(panels) == 1 or panel.to_scale else PANEL_HEIGHT
        for line in _lines(panel, min(screen.width, WIDEST), height, margin, stream):
            screen.print(line)


def _y_limits(picture: Picture) -> tuple[float, float]:
    low, high = picture.limits[1]
    return low, high


def _lines(picture: Picture, width: int, height: int, margin: int, stream: TextIO) -> list[Text]:
    def safe(text: str) -> str:
        return displayable(single_line(text), stream)

    unicode = has_unicode(stream)
    rules = _UNICODE_RULES if unicode else _ASCII_RULES
    x_axis, y_axis = picture.axes
    canvas = Canvas(picture, max(width - margin, 8), height, unicode)
    for item in picture.items:
        canvas.draw(item)
    unplaced = canvas.annotate([displayable(text, stream) for text in note_texts(picture)])
    floor, numbers = _x_axis(canvas, x_axis._replace(categories=tuple(map(safe, x_axis.categories))), rules)
    entries = [
        Text.assemble((legend_sample(item, unicode), colour_of(item)), " ", safe(text))
        for item, text in legend(picture, unplaced)
    ]
    caption = map(Text, caption_lines(safe(picture.caption), width))
    headings = [Text(safe(picture.title), "bold"), *caption, Text(safe(y_axis.title))]
    return [
        Text(),
        *filter(None, headings),
        *_rows_with_y_axis(picture, canvas, margin, rules),
        Text(rules.corner.rjust(margin) + floor),
        *(Text(" " * margin + line) for line in numbers),
        Text(" " * margin + safe(x_axis.title).center(canvas.columns).rstrip()),
        *filter(None, _flowed(entries, width)),
    ]


def _height(picture: Picture) -> int:
    rows = min(max(shutil.get_terminal_size().lines - 4, SHORTEST), TALLEST)
    return rows if picture.to_scale or picture.axes[1].kind is DATE else min(rows, TALLEST_GRAPH)


def _rows_with_y_axis(picture: Picture, canvas: Canvas, margin: int, rules: _Rules) -> Iterator[Text]:
    (low, high), (bottom, top) = picture.limits[1], canvas.limits[1]
    ticks = ticks_for(picture.axes[1], low, high, min(MOST_TICKS, canvas.rows // 2 + 1))
    numbers = {_cell((top - y) / (top - bottom), canvas.rows): text for y, text in ticks.items()}
    for row in range(canvas.rows):
        edge = f"{numbers[row]} {rules.side_tick}" if row in numbers else rules.side
        yield Text(edge.rjust(margin)) + canvas.row(row)


def _x_axis(canvas: Canvas, axis: Axis, rules: _Rules) -> tuple[str, list[str]]:
    """Return the line of the x axis, and the lines of text under it.

    Numbers are thinned until they fit on one line. Categories take as many lines as they need.
    """
    (left, right), columns = canvas.limits[0], canvas.columns
    for most in range(MOST_TICKS, 0, -1):
        ticks = ticks_for(axis, left, right, most)
        places = [_cell((x - left) / (right - left), columns) for x in ticks]
        lines: list[str] = []
        for place, text in zip(places, ticks.values(), strict=True):
            first = max(min(place - len(text) // 2, columns - len(text)), 0)
            free = next((n for n, line in enumerate(lines) if first >= len(line) + 2), len(lines))
            if free == len(lines):
                lines.append("")
            lines[free] = lines[free].ljust(first) + text
        if len(lines) <= 1:
            break
    floor = "".join(rules.floor_tick if column in places else rules.floor for column in range(columns))
    return floor, lines


def _cell(fraction: float, count: int) -> int:
    """Return which of `count` cells lies at this fraction of the way along them."""
    return min(int(fraction * count), count - 1)


def _flowed(entries: Iterable[Text], width: int) -> list[Text]:
    """Return lines that hold the entries, with as many on each as fit."""
    lines = [Text()]
    for entry in entries:
        if not lines[-1]:
            lines[-1] = entry
        elif len(lines[-1]) + len(_LEGEND_GAP) + len(entry) > width:
            lines.append(entry)
        else:
            lines[-1] = Text(_LEGEND_GAP).join([lines[-1], entry])
    return lines
