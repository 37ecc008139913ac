"""What a picture is made of.

Points are arrays of shape (2, N) in SI. A path's points are in the order of time, and NaN breaks a line.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from orbitcalc.core.kinds import LENGTH, Kind
from orbitcalc.core.wording import Message
from orbitcalc.output.display import DisplayUnit
from orbitcalc.physics import Array

# The parts that an item can play in a picture. Each back end has a style for each.
Line = Literal[
    "path",  # the main curve
    "second",  # a second curve, such as the orbit that is reached
    "third",
    "faint",  # a curve in the background
    "guide",  # a construction line, which may run out of the frame
    "measure",  # a length to notice, such as the impact parameter
    "level",  # a value or an angle to notice, such as the energy
    "dimension",  # a thin line that only carries a note
    "contour",
    "bar",  # error bars
]
Patch = Literal["body", "sector", "band"]
Mark = Literal[
    "focus", "periapsis", "apoapsis", "point", "other", "start", "top", "end", "impact", "sample", "speck"
]

LARGEST_COORDINATE = 1e150  # its square must not overflow
MARGIN = 0.08  # on each side, as a fraction of the frame
NARROWEST = 1.8  # the least width of a picture with notes, as a multiple of its height, to leave them room
FLATTEST = 0.45  # the least height of a picture that is to scale, as a fraction of its width
NOISE = 1e-12  # a graph that varies by less than this fraction is flat
ARROW_LENGTH = 0.22  # of the longest, as a fraction of the frame


class Item(NamedTuple):
    """A line, a filled patch, a mark or an arrow."""

    role: Line | Patch | Mark | Literal["arrow"]  # an arrow's two points are its tail and its vector
    points: Array
    label: str = ""  # for the legend
    series: int | None = None  # which of several problems it belongs to
    note: Message | None = None  # what is written beside it, such as "r_p = 7000 km"


class Axis(NamedTuple):
    title: str
    kind: Kind = LENGTH
    logarithmic: bool = False
    categories: tuple[str, ...] = ()  # the words that stand at 0, 1, 2 and so on, in place of numbers
    unit: DisplayUnit | None = None  # by default, one that suits the size


class Picture(NamedTuple):
    title: str
    items: list[Item]
    frame: Array  # points that must be in view
    axes: tuple[Axis, Axis] = (Axis("x"), Axis("y"))
    to_scale: bool = True  # both axes have the same scale
    scene: Mapping[Kind, Kind] = {}  # the kinds whose usual units would not suit these bodies
    side_margin: float = 0.0  # of a graph, whose curves otherwise run to its sides
    caption: str = ""  # it stands under the title
    close_up: "Picture | None" = None  # a second panel, of a part that is too small to see

    @property
    def limits(self) -> Array:
        """The view as [[left, right], [bottom, top]], with a margin and with room for the arrows."""
        arrows = [self.arrow(item) for item in self.items if item.role == "arrow"]
        shown = np.hstack([self.frame, *arrows])
        low, high = shown.min(axis=1), shown.max(axis=1)
        size = high - low
        if self.to_scale:
            for_notes = NARROWEST * size[1] if any(item.note for item in self.items) else 0
            least = max(size.max(), for_notes), FLATTEST * size.max()
            size = np.maximum(size + 2 * MARGIN * size.max(), least)
        else:
            size = np.where(size > NOISE * np.abs(high), size, np.where(high, np.abs(high), 1))
            size = size * [1 + self.side_margin * 2, 1 + 2 * MARGIN]
        return np.asarray((low + high)[:, None] / 2 + size[:, None] * [-0.5, 0.5])

    def arrow(self, item: Item) -> Array:
        """Return an arrow's tail and tip. All of a picture's arrows have one scale."""
        tail, vector = item.points.T
        longest = max(np.hypot(*each.points[:, 1]) for each in self.items if each.role == "arrow")
        length = ARROW_LENGTH * np.ptp(self.frame, axis=1).max()
        return np.column_stack([tail, tail + length * vector / longest])


def frame_of(*items: Item) -> Array:
    """Return the points that must be in view to show these items."""
    shown = np.hstack([item.points for item in items if item.role not in ("arrow", "guide")])
    return np.asarray(shown[:, ~np.isnan(shown).any(axis=0)])


def points(*pairs: tuple[float, float]) -> Array:
    return np.array(pairs, float).T


def polar(radius: Array | float, angle: Array | float) -> Array:
    """Return the points with these polar coordinates."""
    return np.array(np.broadcast_arrays(*np.atleast_1d(radius * np.cos(angle), radius * np.sin(angle))))


def circle(radius: float) -> Array:
    return polar(radius, np.linspace(0, 2 * np.pi, 361))


def half_ellipse(start: float, end: float) -> Array:
    """Return half an orbit, from an apsis at x = start over the top to the other at x = −end."""
    angle = np.linspace(0, np.pi, 361)
    angle -= 0.4 * np.sin(2 * angle)  # the points crowd towards the apsides, where it bends most
    x = (start + end) / 2 * np.cos(angle) + (start - end) / 2
    return np.array([x, np.sqrt(start * end) * np.sin(angle)])


def ellipse(start: float, end: float) -> Array:
    """Return a whole orbit with its apsides at x = start and x = −end."""
    half = half_ellipse(start, end)
    return np.hstack([half, half[:, ::-1] * [[1], [-1]]])


def radius_to(point: Array, note: Message | None) -> Item:
    """Return a line from the origin to a point."""
    return Item("dimension", np.hstack([points((0, 0)), point]), note=note)


def angle_from_x(radius: float, angle: float, note: Message | None) -> list[Item]:
    """Return an arc from +x to the direction of a point, with both arms of the angle."""
    arms = np.hstack([polar(radius, 0.0), points((0, 0)), polar(radius, angle)])
    return [
        Item("guide", arms),
        Item("dimension", polar(0.55 * radius, np.linspace(0, angle, 91)), note=note),
    ]
