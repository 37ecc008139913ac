"""A picture in the terminal, in Braille dots or else ASCII.

A character cell is twice as tall as it is wide and holds 2 by 4 dots, so the dots are square.
"""

import math
import shutil
from typing import TextIO

import numpy as np
from rich.text import Text

from orbitcalc.core.kinds import DATE, Kind
from orbitcalc.core.wording import number_text
from orbitcalc.output.terminal import console, displayable, has_unicode, tame
from orbitcalc.physics import Array
from orbitcalc.pictures.drawing import MARKS, PATCHES, colour_of, legend, note_texts
from orbitcalc.pictures.drawing.date_ticks import date_ticks
from orbitcalc.pictures.drawing.layout import Layout, clipped
from orbitcalc.pictures.picture import Item, Picture

WIDEST, TALLEST = 90, 24  # cells
_BRAILLE_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
_MARKERS = {
    "focus": "+", "periapsis": "P", "apoapsis": "A", "point": "O", "other": "X",
    "start": "S", "end": "E", "top": "H", "impact": "X",
}  # fmt: skip
_ASCII = {
    "path": "*",
    "second": "o",
    "third": "x",
    "level": "=",
    "measure": "|",
    "arrow": "~",
    "body": "#",
    "sector": ":",
}
_SAMPLES = {"guide": "⠂ ⠂", "faint": "⠂⠂⠂", "second": "⠒⠂⠒", "third": "⠂⠐ ", "level": "⠒ ⠒", "measure": "⡇"}
_SAMPLES |= dict.fromkeys(PATCHES, "⢂⢂")
_DASHES = {
    "guide": (1, 4),
    "faint": (1, 2),
    "dimension": (1, 2),
    "third": (1, 3),
    "second": (3, 5),
    "level": (2, 4),
}  # dots drawn, of every so many


class Canvas:
    def __init__(self, picture: Picture, columns: int, rows: int) -> None:
        limits = picture.limits
        size = np.ptp(limits, axis=1)
        per_dot = size / [2 * columns, 4 * rows]
        if picture.to_scale:
            per_dot[:] = per_dot.max()
            columns, rows = np.minimum(np.ceil(size / per_dot / [2, 4]), [columns, rows]).astype(int)
        self.shape = np.array([2 * columns, 4 * rows])
        self.limits = limits.mean(axis=1)[:, None] + (per_dot * self.shape)[:, None] * [-0.5, 0.5]
        self._per_dot = per_dot
        self.dots = np.zeros((rows, columns), int)
        self.letters, self.marks, self.colours = (np.full((rows, columns), "", object) for _ in range(3))

    def _in_dots(self, points: Array) -> Array:
        x, y = (points - self.limits[:, :1]) / self._per_dot[:, None]
        return np.array([x, self.shape[1] - y])

    def _visible(self, dots: Array) -> Array:
        inside = ((dots >= 0) & (dots < self.shape[:, None])).all(axis=0)
        return np.asarray(dots[:, inside].astype(int))

    def traced(self, points: Array) -> Array:
        """The dots along a line, in order."""
        found = clipped(self._in_dots(points), self.shape, 0.5).astype(int)
        return np.asarray(found[:, np.sort(np.unique(found, axis=1, return_index=True)[1])])

    def shaded(self, points: Array) -> Array:
        """A sparse pattern of the dots inside an outline."""
        x, y = self._in_dots(points)
        found = [np.zeros((2, 0), int)]
        for row in range(1, self.shape[1], 2):
            crosses = np.flatnonzero((y[:-1] <= row) != (y[1:] <= row))
            edges = x[crosses] + (row - y[crosses]) / np.diff(y)[crosses] * np.diff(x)[crosses]
            columns = np.arange(row // 2 % 2, self.shape[0], 2)
            columns = columns[np.searchsorted(np.sort(edges), columns) % 2 == 1]
            found.append(np.array([columns, np.full_like(columns, row)]))
        return np.hstack(found)

    def paint(self, dots: Array, item: Item) -> None:
        x, y = dots
        np.bitwise_or.at(self.dots, (y // 4, x // 2), _BRAILLE_BITS[y % 4, x % 2])
        self.letters[y // 4, x // 2] = _letter(item)
        self.colours[y // 4, x // 2] = colour_of(item)

    def mark(self, dots: Array, character: str, item: Item) -> None:
        x, y = dots
        self.marks[y // 4, x // 2], self.colours[y // 4, x // 2] = character, colour_of(item)

    def write(self, dots: Array, item: Item) -> None:
        """Its label, at the first clear place along it. Each series starts elsewhere."""
        size = len(item.label)
        for x, y in np.roll(dots, dots.shape[1] * (item.series or 0) // 7, axis=1).T:
            row, column = y // 4, x // 2 - size // 2
            around = self.marks[row, max(column - 1, 0) : column + size + 1]
            if len(around) == size + 2 and not any(around):
                self.marks[row, column : column + size] = list(item.label)
                self.colours[row, column : column + size] = colour_of(item)
                return

    def draw(self, picture: Picture, item: Item, unicode: bool) -> None:
        if item.role == "contour" and (item.series or 0) % 2:  # there is room for only half of them
            return
        if item.role in MARKS:
            self.mark(self._visible(self._in_dots(item.points)), _sample(item, unicode), item)
            return
        dots = self.traced(picture.arrow(item) if item.role == "arrow" else item.points)
        if item.role in PATCHES:
            dots = np.hstack([dots, self.shaded(item.points)])
        drawn, every = _DASHES.get(item.role, (1, 1))
        self.paint(dots[:, np.arange(dots.shape[1]) % every < drawn], item)
        if item.role == "arrow":
            self.mark(dots[:, -1:], _arrowhead(float(np.arctan2(*item.points[::-1, 1])), unicode), item)
        elif item.role == "contour":
            self.write(dots, item)
        elif item.series is not None and item.label and dots.size:
            # Without colour, only this number ties a curve to the legend.
            self.mark(dots[:, [int(dots.shape[1] * (0.2 + 0.02 * item.series))]], _letter(item), item)

    def annotate(self, picture: Picture, texts: list[str], unicode: bool) -> list[str]:
        """Write the arrowheads and the notes. Gives the notes for which there is no room."""
        rows, columns = self.dots.shape
        layout = Layout(picture, self.limits, np.array([columns / 2, rows]))
        for item, place, angle in layout.heads:
            dots = self._visible(self._in_dots(place[:, None]))
            if not self.marks[dots[1] // 4, dots[0] // 2].any():
                self.mark(dots, _arrowhead(angle, unicode), item)
        unplaced = []
        for item, text, centre in layout.notes(texts, letter=0.5, cells=True):
            if centre is not None:
                x, y = self._in_dots(centre[:, None])[:, 0]
                first = max(round(x / 2 - len(text) / 2), 0)
                cells = min(int(y // 4), rows - 1), slice(first, first + len(text))
                if len(self.marks[cells]) == len(text) and not any(self.marks[cells]):
                    self.marks[cells] = list(text)
                    self.colours[cells] = "" if item.role == "dimension" else colour_of(item)
                    continue
            if text not in item.label:
                unplaced.append(f"{item.label}: {text}" if item.label else text)
        return unplaced

    def row(self, row: int, unicode: bool) -> Text:
        text = Text()
        for dots, letter, mark, colour in zip(
            *(each[row] for each in (self.dots, self.letters, self.marks, self.colours)), strict=True
        ):
            text.append(mark or (chr(0x2800 + dots) if unicode and dots else letter or " "), colour or None)
        text.rstrip()
        return text


def _arrowhead(angle: float, unicode: bool) -> str:
    return ("→↗↑↖←↙↓↘" if unicode else ">>^<<<v>")[round(angle * 4 / np.pi) % 8]


def _letter(item: Item) -> str:
    if item.series is None or item.role == "contour":
        return _ASCII.get(item.role, ".")
    return str((item.series + 1) % 10)


def _sample(item: Item, unicode: bool) -> str:
    """How an item looks in the legend."""
    if item.series is not None and item.label:
        return _letter(item)
    if item.role in MARKS:
        return _MARKERS[item.role]
    if item.role == "arrow":
        return "→" if unicode else "~>"
    return _SAMPLES.get(item.role, "⠒⠒") if unicode else _letter(item) * 2


def round_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """At most so many multiples of 1, 2 or 5 times a power of ten, with their texts."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    for step in (power * factor for factor in (1, 2, 5, 10, 20)):
        counts = range(math.ceil(low / step), math.floor(high / step) + 1)
        if len(counts) <= most:
            break
    digits = min(math.ceil(math.log10(max(abs(low), abs(high)) / power)) + 1, 15)
    return {count * step: number_text(count * step, digits) for count in counts}


def _x_axis(left: float, right: float, kind: Kind, columns: int, floor: str, notch: str) -> tuple[str, str]:
    """The rule, and the numbers under it, of which as many as fit."""
    for most in range(7, 0, -1):
        ticks = (date_ticks if kind is DATE else round_ticks)(left, right, most)
        places = [min(int((each - left) / (right - left) * columns), columns - 1) for each in ticks]
        numbers, crowded = "", False
        for place, text in zip(places, ticks.values(), strict=True):
            first = max(min(place - len(text) // 2, columns - len(text)), 0)
            crowded |= bool(numbers) and first < len(numbers) + 2
            numbers = numbers.ljust(first) + text
        if not crowded:
            break
    return "".join(notch if column in places else floor for column in range(columns)), numbers


def print_picture(picture: Picture, stream: TextIO) -> None:
    screen, unicode = console(stream), has_unicode(stream)
    width = min(screen.width, WIDEST)
    rows = min(max(shutil.get_terminal_size().lines - 4, 16), TALLEST)
    across, up = (axis.kind for axis in picture.axes)
    rows = rows if picture.to_scale or up is DATE else min(rows, 18)
    heights = date_ticks if up is DATE else round_ticks
    low, high = picture.limits[1]
    margin = max(map(len, heights(low, high, 7).values()), default=0) + 2
    canvas = Canvas(picture, max(width - margin - 2, 8), rows)
    for item in picture.items:
        canvas.draw(picture, item, unicode)
    unplaced = canvas.annotate(picture, [displayable(text, stream) for text in note_texts(picture)], unicode)
    (left, right), (bottom, top) = canvas.limits
    rows, columns = canvas.dots.shape
    side, side_notch, corner, floor, notch = "│┤└─┬" if unicode else "||+-+"
    ticks = {
        min(int((top - height) / (top - bottom) * rows), rows - 1): text
        for height, text in heights(low, high, min(7, rows // 2 + 1)).items()
    }
    rule, numbers = _x_axis(left, right, across, columns, floor, notch)
    lines = [
        Text(),
        Text(displayable(tame(picture.title), stream), "bold"),
        Text(displayable(picture.axes[1].title, stream)),
    ]
    lines += [
        Text(f"{ticks.get(row, ''):>{margin}} {side_notch if row in ticks else side}")
        + canvas.row(row, unicode)
        for row in range(rows)
    ]
    lines += [
        Text(" " * (margin + 1) + corner + rule),
        Text(" " * (margin + 2) + numbers),
        Text(" " * (margin + 2) + displayable(picture.axes[0].title, stream).center(columns).rstrip()),
        Text(),
    ]
    entries = [
        Text.assemble((_sample(item, unicode), colour_of(item)), " ", displayable(tame(item.label), stream))
        for item in legend(picture)
    ]
    for entry in [*entries, *(Text(displayable(tame(text), stream)) for text in unplaced)]:
        if lines[-1] and len(lines[-1]) + 3 + len(entry) > width:
            lines.append(Text())
        lines[-1] = Text("   ").join([lines[-1], entry]) if lines[-1] else entry
    for line in lines:
        screen.print(line)
