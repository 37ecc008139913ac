"""Where the notes and the arrowheads go, for either back end. Lengths here are in lines of text.

Every item is sampled as a trace of evenly spaced points. A note is tried at many places round its item. Each
place has a cost for its distance from the item and for the points that the note would cover, and the cheapest
wins. Covering a curve costs more than any distance, so a note with no room nearby stands off, and a leader
joins it to its item. If every place covers a curve, the note is left to the legend. Notes are placed one at a
time, and never overlap.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.physics import Array
from orbitcalc.pictures.drawing.style import MARKS
from orbitcalc.pictures.picture import Item, Picture

_FINENESS = 4  # points for each line of text, along a curve
# The cost of covering a point of each, against 2 for standing a line of text further off.
_COST = {"guide": 2.0, "sector": 0.5}
_MARK_COST, _LINE_COST = 60.0, 12.0
_LEADER_COST = 1.0  # of each stretch of a leader that lies on a curve
# A note is tried in sixteen directions, at these gaps, from these fractions of the way along a line.
_ANGLES = np.pi / 8 * np.array([0, 8, 4, 12, 2, 6, 14, 10, *range(1, 16, 2)])
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)]).round(12)
_GAPS, _GAPS_WITH_LEADER = (0.6, 1.0), (1.6, 2.4, 3.4, 4.6, 6.0, 8.0)
_ALONG = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.9)
# A path needs these lengths to get one arrowhead, and two.
_SHORTEST_WITH_HEAD, _SHORTEST_WITH_TWO = 4, 30
_HEAD_SHIFTS = np.array([0, 0.06, -0.06, 0.12, -0.12])  # along the path, to get clear of the marks


def clipped(points: Array, size: Array, spacing: float) -> Array:
    """Return points along a line, in order and at most `spacing` apart, where it is between zero and `size`.

    Each segment is clipped before it is sampled, by the Liang-Barsky method, since in a zoomed view most of
    it may lie far outside.
    """
    start, step = points[:, :-1], np.diff(points)
    with np.errstate(all="ignore"):
        # These are fractions of the way along each segment.
        crossings = np.array([-spacing - start, size[:, None] + spacing - start]) / step
        enter = np.clip(np.fmax.reduce(crossings.min(axis=0)), 0, None)
        leave = np.clip(np.fmin.reduce(crossings.max(axis=0)), None, 1)
        shown = np.flatnonzero((enter <= leave) & np.isfinite(step).all(axis=0))
    enter, length = enter[shown], (leave - enter)[shown]
    counts = np.ceil(np.abs(step).max(axis=0)[shown] * length / spacing).astype(int) + 2
    index_in_segment = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    fraction = np.repeat(enter, counts) + index_in_segment * np.repeat(length / (counts - 1), counts)
    segment = np.repeat(shown, counts)
    samples = start[:, segment] + fraction * step[:, segment]
    return np.asarray(samples[:, ((samples >= 0) & (samples < size[:, None])).all(axis=0)])


class Head(NamedTuple):
    """An arrowhead on a path, which shows the direction of motion."""

    item: Item
    place: Array  # in the picture's units
    angle: float


class PlacedNote(NamedTuple):
    item: Item
    text: str
    centre: Array | None  # in the picture's units, or None if there is no room
    leader: Array | None = None  # the two ends of a line from the item to the note


class Layout:
    def __init__(self, picture: Picture, limits: Array, size: Array) -> None:
        """`limits` is the view in the picture's units, and `size` its width and height in lines of text."""
        self.picture, self.size = picture, size
        self._corner, self._scale = limits[:, :1], (size / np.ptp(limits, axis=1))[:, None]
        # An overlay may have a thousand curves, and has no notes.
        noted = any(item.note for item in picture.items)
        self._traces = [
            (item, self._trace(item)) for item in picture.items if noted or self._is_trajectory(item)
        ]
        self.heads = [
            head
            for item, trace in self._traces
            if self._is_trajectory(item)
            for head in self._heads(item, trace)
        ]

    def _is_trajectory(self, item: Item) -> bool:
        """Return whether an item is the path of a body through space, which gets arrowheads."""
        in_space = self.picture.to_scale and self.picture.axes[0].kind in (
            kinds.LENGTH,
            kinds.NUMBER,
            kinds.SKY_ANGLE,
        )
        return in_space and item.role in ("path", "second") and bool(item.label)

    def _scaled(self, points: Array) -> Array:
        return np.asarray((points - self._corner) * self._scale)

    def _unscaled(self, point: Array) -> Array:
        return np.asarray(point / self._scale[:, 0] + self._corner[:, 0])

    def _trace(self, item: Item) -> Array:
        points = self._scaled(self.picture.arrow(item) if item.role == "arrow" else item.points)
        if item.role in MARKS:
            return np.asarray(points[:, ((points >= 0) & (points <= self.size[:, None])).all(axis=0)])
        return clipped(points, self.size, 1 / _FINENESS)

    def _heads(self, item: Item, trace: Array) -> Iterator[Head]:
        """Yield the arrowheads for a path, each as far from the marks as a small shift can take it."""
        steps = np.diff(trace)
        lengths = np.hypot(*steps)
        lengths[lengths > 1] = 0  # where it leaves the view and comes back
        along = np.cumsum(lengths)
        if not along.size or along[-1] < _SHORTEST_WITH_HEAD:
            return
        others = [each for other, each in self._traces if other.role in (*MARKS, "arrow")]
        marks = np.hstack([np.full((2, 1), np.inf), *others])
        for middle in (0.3, 0.8) if along[-1] > _SHORTEST_WITH_TWO else (0.6,):
            tried = np.searchsorted(along, along[-1] * (middle + _HEAD_SHIFTS))
            room = [min(np.hypot(*(marks - trace[:, [each]])).min(), 2) for each in tried]
            best = tried[np.argmax(room)]
            dx, dy = steps[:, best]
            yield Head(item, self._unscaled(trace[:, best]), float(np.arctan2(dy, dx)))

    def notes(
        self, texts: Sequence[str], letter_width: float, on_cells: bool = False
    ) -> Iterator[PlacedNote]:
        """Yield a place for each note. `texts` has an entry for each of the picture's items.

        With `on_cells`, text stands only on whole rows and columns, and has no leader.
        """
        if not any(texts):
            return
        points, costs = self._obstacles(on_cells)
        taken = np.zeros((4, 0))  # a column for each placed note: its centre, and half its size
        noted = [(item, trace, text) for (item, trace), text in zip(self._traces, texts, strict=True) if text]
        gaps = (*_GAPS, *_GAPS_WITH_LEADER[: 2 if on_cells else None])
        # The shorter an item is, the fewer places it has for its note. A body's name can go anywhere.
        for item, trace, text in sorted(noted, key=lambda each: (each[0].role == "body", each[1].size)):
            half = np.array([[letter_width * (len(text) if on_cells else _typeset_length(text)) / 2], [0.5]])
            anchors, centres, cost = _candidates(item, trace, half, gaps)
            if on_cells:
                cell = np.array([[letter_width], [1]])
                centres = np.round((centres - half) / cell) * cell + half
            # There is room at its ends, but on cells the next row may touch it.
            reach = half + np.array([[0.3], [-1e-6 if on_cells else 0.12]])
            apart = np.abs(taken[:2, None, :] - centres[:, :, None]) >= taken[2:, None, :] + reach[:, :, None]
            inside = ((centres >= reach) & (centres <= self.size[:, None] - reach)).all(axis=0)
            free = inside & apart.any(axis=0).all(axis=1)
            anchors, centres, cost = anchors[:, free], centres[:, free], cost[free]
            covering = _within(points, centres, reach) @ costs
            ends = np.clip(anchors, centres - half, centres + half)  # where a leader would meet the note
            cost = cost + covering + _leader_costs(anchors, ends, points, taken)
            cost[covering >= _LINE_COST] = np.inf
            best = np.argmin(cost) if np.isfinite(cost).any() else None
            if best is None:
                yield PlacedNote(item, text, None)
                continue
            taken = np.column_stack([taken, [*centres[:, best], *(half[:, 0] + [0.6, 0.0])]])
            start, end, leader = anchors[:, best], ends[:, best], None
            if not on_cells and np.hypot(*(end - start)) > _GAPS[-1] + 0.1:
                leader = np.column_stack([self._unscaled(start), self._unscaled(end)])
                line = np.linspace(start, end, 12, axis=1)
                points, costs = np.hstack([points, line]), np.append(costs, np.full(12, _LINE_COST))
            yield PlacedNote(item, text, self._unscaled(centres[:, best]), leader)

    def _obstacles(self, on_cells: bool) -> tuple[Array, Array]:
        """Return the points that a note should not cover, and the cost of covering each."""
        parts = [(self._scaled(head.place[:, None]), _MARK_COST / 4) for head in self.heads]
        for item, trace in self._traces:
            if item.role in MARKS:
                parts.append((trace, _MARK_COST))
                if not on_cells:  # a marker has a size
                    parts += [(trace + 0.22 * side[:, None], _LINE_COST) for side in _DIRECTIONS.T[:4]]
            elif item.role == "body" and on_cells:  # it is only a background there
                continue
            else:
                evenly = np.unique(np.round(trace * _FINENESS), axis=1) / _FINENESS
                parts.append((evenly, _COST.get(item.role, _LINE_COST)))
        costs = [np.full(points.shape[1], cost) for points, cost in parts]
        return np.hstack([points for points, _ in parts]), np.concatenate(costs)


def _typeset_length(text: str) -> float:
    """Return a note's length in letters, when its subscripts are small and have no underscore."""
    return len(text) - sum(1 + 0.35 * len(subscript) for subscript in re.findall(r"_(\w+) =", text))


def _leader_costs(starts: Array, ends: Array, points: Array, taken: Array) -> Array:
    """Return what each leader costs for the curves and the notes that it runs through."""
    costs = np.zeros(starts.shape[1])
    for fraction in np.linspace(0.25, 0.95, 6):
        along = starts + fraction * (ends - starts)
        on_note = (np.abs(taken[:2, None] - along[..., None]) < taken[2:, None]).all(axis=0).any(axis=1)
        costs += (
            _LEADER_COST * _within(points, along, np.full((2, 1), 0.25)).any(axis=1) + _LINE_COST * on_note
        )
    return costs


def _within(points: Array, centres: Array, reach: Array) -> Array:
    """Return whether each point is in the box about each centre, with a row for each box."""
    across, up = (np.abs(points[n] - centres[n, :, None]) < reach[n] for n in (0, 1))
    return np.asarray(across & up)


def _candidates(item: Item, trace: Array, half: Array, gaps: Sequence[float]) -> tuple[Array, Array, Array]:
    """Return the places to try for a note of this half size: each one's anchor, its centre and its cost."""
    if not trace.size:
        return np.zeros((2, 0)), np.zeros((2, 0)), np.zeros(0)
    if item.role in (*MARKS, "arrow"):
        anchors = [(trace[:, -1:], 0.0)]
        if item.role == "arrow":
            anchors.append((trace[:, [trace.shape[1] // 2]], 0.5))
    else:
        along = np.cumsum(np.hypot(*np.diff(trace, prepend=trace[:, :1])))
        anchors = []
        for fraction in _ALONG:
            index = np.searchsorted(along, fraction * along[-1])
            anchors.append((trace[:, [index]], 4 * abs(fraction - 0.5)))
    # A leader in line with an arrow would look like more of it.
    heading = item.points[:, 1] / np.hypot(*item.points[:, 1]) if item.role == "arrow" else np.zeros(2)
    in_line = _LINE_COST * (np.abs(heading @ _DIRECTIONS) > 0.9)
    starts, centres, costs = [], [], []
    for anchor, cost in anchors:
        for gap in gaps:
            starts.append(np.broadcast_to(anchor, _DIRECTIONS.shape))
            centres.append(anchor + np.sign(_DIRECTIONS) * half + gap * _DIRECTIONS * [[1], [0.7]])
            costs.append(cost + 2 * gap + in_line * (gap not in _GAPS))
    if item.role == "body":  # a name is best on its body
        middle, size = trace.mean(axis=1, keepdims=True), np.ptp(trace, axis=1, keepdims=True)
        inner = middle + np.hstack([share * _DIRECTIONS[:, ::-1] * size for share in (0.12, 0.25)])
        if (size > 2 * half).all():
            starts, centres = [*starts, inner], [*centres, inner]
            costs.append(-np.abs(np.tile(_DIRECTIONS[1, ::-1], 2)))
    return np.hstack(starts), np.hstack(centres), np.concatenate(costs)
