"""The two ways to draw a picture, and what they share: units, colours and the order of drawing."""

import re
from typing import get_args

import numpy as np

from orbitcalc.core.kinds import Kind
from orbitcalc.core.units import size_of
from orbitcalc.core.wording import DIGITS, Message, number_text, unit_text
from orbitcalc.output.cells import heading
from orbitcalc.output.display import Display
from orbitcalc.pictures.picture import Axis, Item, Line, Mark, Patch, Picture

PATCHES, LINES, MARKS = get_args(Patch), get_args(Line), get_args(Mark)
# Okabe and Ito's colours for colour-blind eyes, less the two that vanish on white or on black.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#888888",
)
NOTE_DIGITS = 4
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_COLOURS = {
    **dict.fromkeys(("path", "point", "end"), BLUE),
    **dict.fromkeys(("second", "other", "top"), ORANGE),
    **dict.fromkeys(("measure", "start", "periapsis"), GREEN),
    **dict.fromkeys(("arrow", "impact", "level"), RED),
    **dict.fromkeys(("apoapsis", "third"), PURPLE),
    "sector": SKY,
}
_ORDER = (
    *PATCHES,
    "guide",
    "contour",
    "faint",
    "dimension",
    "level",
    "measure",
    "third",
    "second",
    "path",
    "arrow",
    *MARKS,
)


def colour_of(item: Item) -> str:
    return _COLOURS.get(item.role, GREY) if item.series is None else SERIES[item.series % len(SERIES)]


def prepared(picture: Picture, display: Display) -> Picture:
    """In units that suit its size, named on the axes, and with what goes underneath first."""
    sizes = np.abs(picture.limits).max(axis=1)
    scales, axes = np.ones((2, 1)), []
    for index, (title, kind) in enumerate(picture.axes):
        size = float(sizes.max() if picture.to_scale else sizes[index])
        unit = picture.scene.get(kind, kind).suited(size)
        unit, scales[index] = display.units.get(kind) or (unit, size_of(unit))
        axes.append(Axis(heading(title, unit_text(unit)), kind))
    items = sorted(picture.items, key=lambda item: _ORDER.index(item.role))
    return picture._replace(
        items=[
            item._replace(points=item.points / scales, note=_worded(item, picture, display)) for item in items
        ],
        frame=picture.frame / scales,
        axes=(axes[0], axes[1]),
    )


def _worded(item: Item, picture: Picture, display: Display) -> Message | None:
    def write(number: float, kind: Kind) -> str:
        suited = picture.scene.get(kind, kind).suited(number)
        unit, size = display.units.get(kind) or (suited, size_of(suited))
        whole = len(f"{abs(number / size):.0f}")  # so that 42164 does not read 42160
        digits = whole if NOTE_DIGITS < whole <= DIGITS else NOTE_DIGITS
        text = number_text(number / size, min(display.digits, digits))
        return f"{text}°" if unit == "deg" else f"{text} {unit_text(unit)}".strip()

    if item.note:
        return Message((item.note.text(write=write),))
    # Arrows look alike, so "burn 2" must stay with its number.
    number = re.search(r"^\w+ \d, .*|(?<=, )-?\d.*", item.label)
    return Message((number[0],)) if number and item.series is None else None


def note_texts(picture: Picture) -> list[str]:
    return [item.note.text() if item.note else "" for item in picture.items]


def legend(picture: Picture) -> list[Item]:
    """One item for each label; the problems' own come first, in their order. A contour bears its own."""
    found = {
        (item.label, item.series): item for item in picture.items if item.label and item.role != "contour"
    }
    return sorted(found.values(), key=lambda item: (item.series is None, item.series or 0))
