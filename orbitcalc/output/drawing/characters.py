"""A picture in the terminal, in Braille dots or else ASCII.

A character cell is twice as tall as it is wide and holds 2 by 4 dots, so the dots are square.
"""

import shutil
from typing import TextIO

import numpy as np
from rich.text import Text

from orbitcalc.core.wording import number_text
from orbitcalc.output.drawing import MARKS, PATCHES, colour_of, legend
from orbitcalc.output.terminal import console, displayable, has_unicode, tame
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import Item, Picture

WIDEST, TALLEST = 90, 24  # cells
_BRAILLE_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
_MARKERS = {
    "focus": "+", "periapsis": "P", "apoapsis": "A", "point": "O", "other": "X",
    "start": "S", "end": "E", "top": "H", "impact": "X",
}  # fmt: skip
_ASCII = {"path": "*", "second": "o", "level": "=", "measure": "|", "arrow": "~", "body": "#", "sector": ":"}
_SAMPLES = {"guide": "⠂ ⠂", "faint": "⠂⠂⠂", "second": "⠒⠂⠒", "level": "⠒ ⠒", "measure": "⡇"}
_SAMPLES |= dict.fromkeys(PATCHES, "⢂⢂")
_DASHES = {
    "guide": (1, 4),
    "faint": (1, 2),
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
        """The dots along a line, in order. Each segment is first clipped to the canvas."""
        dots = self._in_dots(points)
        start, step = dots[:, :-1], np.diff(dots)
        with np.errstate(all="ignore"):
            crossings = np.array([-1 - start, self.shape[:, None] + 1 - start]) / step
            enter = np.clip(np.fmax.reduce(crossings.min(axis=0)), 0, None)
            leave = np.clip(np.fmin.reduce(crossings.max(axis=0)), None, 1)
            shown = np.flatnonzero(enter <= leave)
        counts = np.ceil(np.abs(step).max(axis=0)[shown] * (leave - enter)[shown] * 2).astype(int) + 2
        part = np.concatenate([np.zeros(0), *map(np.linspace, enter[shown], leave[shown], counts)])
        segment = np.repeat(shown, counts)
        found = self._visible(start[:, segment] + part * step[:, segment])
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

    def draw(self, picture: Picture, item: Item, unicode: bool) -> None:
        if item.role in MARKS:
            self.mark(self._visible(self._in_dots(item.points)), _sample(item, unicode), item)
            return
        dots = self.traced(picture.arrow(item) if item.role == "arrow" else item.points)
        if item.role in PATCHES:
            dots = np.hstack([dots, self.shaded(item.points)])
        drawn, every = _DASHES.get(item.role, (1, 1))
        self.paint(dots[:, np.arange(dots.shape[1]) % every < drawn], item)
        if item.role == "arrow":
            eighth = round(float(np.arctan2(*item.points[::-1, 1])) * 4 / np.pi) % 8
            self.mark(dots[:, -1:], ("→↗↑↖←↙↓↘" if unicode else ">>^<<<v>")[eighth], item)
        elif item.series is not None and item.label and dots.size:
            # Without colour, only this number ties a curve to the legend.
            self.mark(dots[:, [int(dots.shape[1] * (0.2 + 0.02 * item.series))]], _letter(item), item)

    def row(self, row: int, unicode: bool) -> Text:
        text = Text()
        for dots, letter, mark, colour in zip(
            *(each[row] for each in (self.dots, self.letters, self.marks, self.colours)), strict=True
        ):
            text.append(mark or (chr(0x2800 + dots) if unicode and dots else letter or " "), colour or None)
        text.rstrip()
        return text


def _letter(item: Item) -> str:
    return _ASCII.get(item.role, ".") if item.series is None else str((item.series + 1) % 10)


def _sample(item: Item, unicode: bool) -> str:
    """How an item looks in the legend."""
    if item.series is not None and item.label:
        return _letter(item)
    if item.role in MARKS:
        return _MARKERS[item.role]
    if item.role == "arrow":
        return "→" if unicode else "~>"
    return _SAMPLES.get(item.role, "⠒⠒") if unicode else _letter(item) * 2


def _tick(number: float, span: float) -> str:
    return number_text(0.0 if abs(number) < 1e-9 * span else number, 3)


def print_picture(picture: Picture, stream: TextIO) -> None:
    screen, unicode = console(stream), has_unicode(stream)
    width = min(screen.width, WIDEST)
    margin = max(len(_tick(1.001 * each, 0)) for each in picture.limits[1]) + 2
    rows = min(max(shutil.get_terminal_size().lines - 4, 16), TALLEST)
    canvas = Canvas(picture, max(width - margin - 2, 8), rows if picture.to_scale else min(rows, 16))
    for item in picture.items:
        canvas.draw(picture, item, unicode)
    (left, right), (bottom, top) = canvas.limits
    rows, columns = canvas.dots.shape
    side, corner, floor = "│└─" if unicode else "|+-"
    ticks = {0: _tick(top, top - bottom), rows - 1: _tick(bottom, top - bottom)}
    ticks.setdefault(int(np.clip(top / (top - bottom) * rows, -1, rows) // 1), "0")
    ends = _tick(left, right - left), _tick(right, right - left)
    lines = [
        Text(),
        Text(displayable(tame(picture.title), stream), "bold"),
        Text(displayable(picture.axes[1].title, stream)),
    ]
    lines += [
        Text(f"{ticks.get(row, ''):>{margin}} {side}") + canvas.row(row, unicode) for row in range(rows)
    ]
    lines += [
        Text(" " * (margin + 1) + corner + floor * columns),
        Text(" " * (margin + 2) + ends[0] + " " + ends[1].rjust(columns - len(ends[0]) - 1)),
        Text(" " * (margin + 2) + displayable(picture.axes[0].title, stream).center(columns).rstrip()),
        Text(),
    ]
    for item in legend(picture):
        entry = Text.assemble(
            (_sample(item, unicode), colour_of(item)), " ", displayable(tame(item.label), stream)
        )
        if lines[-1] and len(lines[-1]) + 3 + len(entry) > width:
            lines.append(Text())
        lines[-1] = Text("   ").join([lines[-1], entry]) if lines[-1] else entry
    for line in lines:
        screen.print(line)
