"""A grid of character cells to draw on, in Braille dots or in ASCII.

A cell is twice as tall as it is wide and holds 2 by 4 dots, so the dots are square. Positions in dots are
arrays of shape (2, N), counted from the top left. Each cell records its dots, the ASCII letter that stands
for them, and any mark or text, which hides both.
"""

import numpy as np
from rich.text import Text

from orbitcalc.physics import Array
from orbitcalc.pictures.drawing.layout import Layout, clipped
from orbitcalc.pictures.drawing.style import MARKS, PATCHES, colour_of
from orbitcalc.pictures.picture import Item, Picture

_MOST_LETTERED = 100  # more samples than this are drawn as single dots
_BLANK_BRAILLE = 0x2800
_BRAILLE_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
_MARKERS = {
    "focus": "+", "periapsis": "P", "apoapsis": "A", "point": "O", "other": "X",
    "start": "S", "end": "E", "top": "H", "impact": "X", "sample": "o", "speck": "@",
}  # fmt: skip
_ASCII_LETTERS = {
    "path": "*", "second": "o", "third": "x", "level": "=", "measure": "|",
    "arrow": "~", "body": ":", "sector": ":", "band": ":", "bar": "|", "sample": "o",
}  # fmt: skip
_BRAILLE_SAMPLES = {
    "guide": "⠂ ⠂", "faint": "⠂⠂⠂", "second": "⠒⠂⠒", "third": "⠂⠐ ", "level": "⠒ ⠒", "measure": "⡇",
    "body": "⠂⠄", "sector": "⢂⢂", "band": "⠂⠂", "bar": "⡇",
}  # fmt: skip
# A dashed line draws so many dots out of every so many.
_DASHES = {
    "guide": (1, 4), "faint": (1, 2), "dimension": (1, 2), "third": (1, 3), "second": (3, 5), "level": (2, 4),
}  # fmt: skip


class Canvas:
    def __init__(self, picture: Picture, columns: int, rows: int, unicode: bool) -> None:
        """Make a canvas of at most this size. A picture that is to scale may need less in one direction."""
        self._picture, self._unicode = picture, unicode
        limits = picture.limits
        size = np.ptp(limits, axis=1)
        per_dot = size / [2 * columns, 4 * rows]
        if picture.to_scale:
            per_dot[:] = per_dot.max()
            columns, rows = np.minimum(np.ceil(size / per_dot / [2, 4]), [columns, rows]).astype(int)
        self.columns, self.rows = columns, rows
        self._per_dot, self._size_in_dots = per_dot, np.array([2 * columns, 4 * rows])
        self.limits = limits.mean(axis=1)[:, None] + (per_dot * self._size_in_dots)[:, None] * [-0.5, 0.5]
        self._dots = np.zeros((rows, columns), int)
        self._is_background = np.zeros((rows, columns), bool)
        self._letters, self._marks, self._colours = np.full((3, rows, columns), "", object)

    def draw(self, item: Item) -> None:
        if item.role == "contour" and (item.series or 0) % 2:  # there is room for only half of them
            return
        if item.role == "sample" and self._is_dotted(item):
            self._paint(self._visible_dots(item.points), item)
            return
        if item.role in MARKS:
            self._mark(self._visible_dots(item.points), legend_sample(item, self._unicode), item)
            return
        dots = self._dots_along(self._picture.arrow(item) if item.role == "arrow" else item.points)
        if item.role == "band":  # a fill would hide the curve
            dots = dots[:, dots[0] % 2 == 0]
        elif item.role == "body":  # lightly, so that a low orbit stands out from it
            inside = self._dots_inside(item.points)
            x, y = inside
            dots = np.hstack([dots[:, ::3], inside[:, (y % 4 == 1) & ((x + y - 1) % 8 == 0)]])
        elif item.role in PATCHES:
            dots = np.hstack([dots, self._dots_inside(item.points)])
        drawn, every = _DASHES.get(item.role, (1, 1))
        self._paint(dots[:, np.arange(dots.shape[1]) % every < drawn], item)
        if item.role == "arrow":
            x, y = item.points[:, 1]
            self._mark(dots[:, -1:], self._arrowhead(float(np.arctan2(y, x))), item)
        elif item.role == "contour":
            self._label_contour(dots, item)
        elif item.series is not None and item.label and dots.size:
            # Without colour, only this number ties a curve to the legend.
            along = 0.2 + 0.02 * item.series if self._picture.to_scale else 0.8 - 0.07 * item.series
            dots = np.roll(dots, -int(dots.shape[1] * along), axis=1)
            self._mark(dots[:, self._marks[_cells_of(dots)] == ""][:, :1], _letter(item), item)

    def _is_dotted(self, samples: Item) -> bool:
        """Return whether samples are single dots: if letters would crowd, or make a curve ragged."""
        if samples.series is None and samples.points.shape[1] > _MOST_LETTERED:
            return True
        return samples.points.shape[1] > 1 and any(item.role == "path" for item in self._picture.items)

    def annotate(self, texts: list[str]) -> list[tuple[Item, str]]:
        """Add the arrowheads, and each item's note. Return the notes for which there is no room."""
        layout = Layout(self._picture, self.limits, np.array([self.columns / 2, self.rows]))
        for item, place, angle in layout.heads:
            dots = self._visible_dots(place[:, None])
            if not self._marks[_cells_of(dots)].any():
                self._mark(dots, self._arrowhead(angle), item)
        unplaced = []
        for item, text, centre, _ in layout.notes(texts, letter_width=0.5, on_cells=True):
            placed = centre is not None and self._write_note(text, centre, item)
            if not placed and text not in item.label:
                unplaced.append((item, text))
        return unplaced

    def row(self, row: int) -> Text:
        text = Text()
        cells = zip(self._dots[row], self._letters[row], self._marks[row], self._colours[row], strict=True)
        for dots, letter, mark, colour in cells:
            drawn = chr(_BLANK_BRAILLE + dots) if self._unicode and dots else letter
            text.append(mark or drawn or " ", colour or None)
        text.rstrip()
        return text

    def _in_dots(self, points: Array) -> Array:
        x, y = (points - self.limits[:, :1]) / self._per_dot[:, None]
        return np.array([x, self._size_in_dots[1] - y])

    def _visible_dots(self, points: Array) -> Array:
        dots = self._in_dots(points)
        inside = ((dots >= 0) & (dots < self._size_in_dots[:, None])).all(axis=0)
        return np.asarray(dots[:, inside].astype(int))

    def _dots_along(self, points: Array) -> Array:
        """Return the dots on a line, in order and once each."""
        dots = clipped(self._in_dots(points), self._size_in_dots, 0.5).astype(int)
        _, first_visits = np.unique(dots, axis=1, return_index=True)
        return np.asarray(dots[:, np.sort(first_visits)])

    def _dots_inside(self, outline: Array) -> Array:
        """Return a sparse pattern of dots inside an outline, by the even-odd rule along every second row."""
        x, y = self._in_dots(outline)
        width, height = self._size_in_dots
        dots = [np.zeros((2, 0), int)]
        for row in range(1, height, 2):
            edges = np.flatnonzero((y[:-1] <= row) != (y[1:] <= row))
            crossings = x[edges] + (row - y[edges]) / np.diff(y)[edges] * np.diff(x)[edges]
            columns = np.arange(row // 2 % 2, width, 2)
            columns = columns[np.searchsorted(np.sort(crossings), columns) % 2 == 1]
            dots.append(np.array([columns, np.full_like(columns, row)]))
        return np.hstack(dots)

    def _paint(self, dots: Array, item: Item) -> None:
        (x, y), cells = dots, _cells_of(dots)
        if item.role != "body":  # a curve has its cells to itself
            self._dots[cells] *= ~self._is_background[cells]
        self._is_background[cells] = item.role == "body"
        np.bitwise_or.at(self._dots, cells, _BRAILLE_BITS[y % 4, x % 2])
        self._letters[cells], self._colours[cells] = _letter(item), colour_of(item)

    def _mark(self, dots: Array, character: str, item: Item) -> None:
        cells = _cells_of(dots)
        self._marks[cells], self._colours[cells] = character, colour_of(item)

    def _label_contour(self, dots: Array, item: Item) -> None:
        """Write a contour's label at the first clear place along it. Each level starts looking elsewhere."""
        size = len(item.label)
        for x, y in np.roll(dots, dots.shape[1] * (item.series or 0) // 7, axis=1).T:
            row, column = y // 4, x // 2 - size // 2
            around = self._marks[row, max(column - 1, 0) : column + size + 1]
            if len(around) == size + 2 and not any(around):
                self._marks[row, column : column + size] = list(item.label)
                self._colours[row, column : column + size] = colour_of(item)
                return

    def _write_note(self, text: str, centre: Array, item: Item) -> bool:
        """Write a note, or return False if it would run off the canvas or over a mark."""
        x, y = self._in_dots(centre[:, None])[:, 0]
        first = max(round(x / 2 - len(text) / 2), 0)
        cells = min(int(y // 4), self.rows - 1), slice(first, first + len(text))
        if len(self._marks[cells]) < len(text) or any(self._marks[cells]):
            return False
        self._marks[cells] = list(text)
        self._colours[cells] = "" if item.role == "dimension" else colour_of(item)
        return True

    def _arrowhead(self, angle: float) -> str:
        return ("→↗↑↖←↙↓↘" if self._unicode else ">>^<<<v>")[round(angle * 4 / np.pi) % 8]


def _cells_of(dots: Array) -> tuple[Array, Array]:
    """Return the rows and the columns of the cells that hold these dots."""
    x, y = dots
    return y // 4, x // 2


def _letter(item: Item) -> str:
    """Return the character that draws an item in ASCII. Each of several problems has its own digit."""
    if item.series is None or item.role in ("contour", "band", "bar", "arrow"):
        return _ASCII_LETTERS.get(item.role, ".")
    return str((item.series + 1) % 10)


def legend_sample(item: Item, unicode: bool) -> str:
    """Return the characters that stand for an item in the legend."""
    if item.series is not None and (item.label or item.role == "sample"):
        return _letter(item)
    if item.role in MARKS:
        return _MARKERS[item.role]
    if item.role == "arrow":
        return "→" if unicode else "~>"
    return _BRAILLE_SAMPLES.get(item.role, "⠒⠒") if unicode else _letter(item) * 2
