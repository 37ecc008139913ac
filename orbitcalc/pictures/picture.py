"""What a picture is made of. Points are SI arrays of shape (2, N), and a path's are in the order of time."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from orbitcalc.core.errors import MissingError
from orbitcalc.core.kinds import LENGTH, Kind
from orbitcalc.core.quantity import flag_for
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Solution

Line = Literal["path", "second", "third", "faint", "guide", "measure", "level", "dimension", "contour"]
Patch = Literal["body", "sector"]
Mark = Literal["focus", "periapsis", "apoapsis", "point", "other", "start", "top", "end", "impact"]
MARGIN = 0.08
FLATTEST = 0.3  # the least height of a frame that is to scale, as a part of its width; the most is 1


class Item(NamedTuple):
    role: Line | Patch | Mark | Literal["arrow"]  # an arrow's points are its tail and its direction
    points: Array
    label: str = ""
    series: int | None = None  # which of several problems it belongs to
    note: Message | None = None  # written beside it. Without one, a number after the label's comma is


class Axis(NamedTuple):
    title: str
    kind: Kind = LENGTH


class Picture(NamedTuple):
    title: str
    items: list[Item]
    frame: Array  # points that must be in view
    axes: tuple[Axis, Axis] = (Axis("x"), Axis("y"))
    to_scale: bool = True  # both axes have the same scale
    scene: Mapping[Kind, Kind] = {}  # the kinds whose usual units would not suit these bodies

    @property
    def limits(self) -> Array:
        """[[left, right], [bottom, top]], with room for the arrows."""
        tips = [self.arrow(item) for item in self.items if item.role == "arrow"]
        shown = np.hstack([self.frame, *tips])
        low, high = shown.min(axis=1), shown.max(axis=1)
        size = high - low
        if self.to_scale:
            size = np.maximum(size + 2 * MARGIN * size.max(), size.max() * np.array([1, FLATTEST]))
        else:
            size = np.where(size > 0, size, np.maximum(np.abs(high), 1)) * [1, 1 + 2 * MARGIN]
        return np.asarray((low + high)[:, None] / 2 + size[:, None] * [-0.5, 0.5])

    def arrow(self, item: Item) -> Array:
        """Its tail and its tip. Only its direction means anything."""
        tail, direction = item.points.T
        length = 0.15 * np.ptp(self.frame, axis=1).max()
        return np.column_stack([tail, tail + length * direction / np.hypot(*direction)])


def note(words: str, number: float, kind: Kind = LENGTH) -> Message:
    """A number that takes the unit which the user asks for."""
    return Message((words, (np.array([number]), kind)))


def note_of(solution: Solution, **names: str) -> Message | None:
    """Those of these results that exist, each after its symbol; the symbol _ is left out."""
    parts: list[str | tuple[Array, Kind]] = []
    for symbol, name in names.items():
        if name in solution.values:
            words = (", " if parts else "") + ("" if symbol == "_" else f"{symbol} = ")
            parts += [words, (solution.values[name], solution.kind_of(name))]
    return Message(tuple(parts)) if parts else None


def points(*pairs: tuple[float, float]) -> Array:
    return np.array(pairs, float).T


def polar(radius: Array | float, angle: Array | float) -> Array:
    return np.array(np.broadcast_arrays(*np.atleast_1d(radius * np.cos(angle), radius * np.sin(angle))))


def circle(radius: float) -> Array:
    return polar(radius, np.linspace(0, 2 * np.pi, 361))


def value(solution: Solution, name: str, default: float | None = None) -> float:
    """A result that the picture cannot do without, unless there is a default."""
    if name in solution.values:
        return float(solution.values[name][0])
    if default is not None:
        return default
    remedy = f"Add {flag_for(name)}." if name in solution.command.takes else solution.command.needs
    raise MissingError(
        f"the picture needs the {name.replace('_', ' ')}, which these givens leave open. {remedy}"
    )
