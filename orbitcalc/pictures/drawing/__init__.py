"""The two back ends: `characters` draws in the terminal, and `figure` draws to a file.

Both take `prepared` pictures, as panels that stand one above another. They share their `style`, their `ticks`
and the `layout` of notes.
"""

import numpy as np

from orbitcalc.core.kinds import Kind
from orbitcalc.core.wording import DIGITS, Message, number_text, unit_text
from orbitcalc.output.cells import heading
from orbitcalc.output.display import Display, DisplayUnit
from orbitcalc.physics import Array
from orbitcalc.pictures.drawing.style import DRAWING_ORDER
from orbitcalc.pictures.picture import Item, Picture

NOTE_DIGITS = 4


def prepared(picture: Picture, display: Display) -> Picture:
    """Return a picture in units that suit its size, with its notes as text and its items in drawing order.

    Along a logarithmic axis the points become their logarithms, so only the ticks need to know of it.
    """
    sizes = np.abs(picture.limits).max(axis=1)
    if picture.to_scale:
        sizes[:] = sizes.max()
    axes, scales = [], []
    for axis, size in zip(picture.axes, sizes.tolist(), strict=True):
        unit, scale, *_ = axis.unit or _unit_for(size, axis.kind, picture, display)
        axes.append(axis._replace(title=heading(axis.title, unit_text(unit))))
        scales.append([scale])

    def placed(points: Array) -> Array:
        scaled = points / scales
        for row, axis in zip(scaled, axes, strict=True):
            if axis.logarithmic:
                row[:] = np.log10(np.where(row > 0, row, np.nan))
        return np.asarray(scaled)

    items = [
        item._replace(points=placed(item.points), note=_written_note(item, picture, display))
        for item in sorted(picture.items, key=lambda item: DRAWING_ORDER.index(item.role))
    ]
    return picture._replace(items=items, frame=placed(picture.frame), axes=(axes[0], axes[1]))


def _unit_for(size: float, kind: Kind, picture: Picture, display: Display) -> DisplayUnit:
    if not picture.scene.get(kind, kind).si:  # as in natural units
        return DisplayUnit("", 1.0)
    return display.unit_for_size(kind, abs(size), picture.scene)


def _written_note(item: Item, picture: Picture, display: Display) -> Message | None:
    def write(number: float, kind: Kind) -> str:
        unit, scale, *_ = _unit_for(number, kind, picture, display)
        whole_digits = len(f"{abs(number / scale):.0f}")  # so that 42164 does not read 42160
        digits = whole_digits if NOTE_DIGITS < whole_digits <= DIGITS else NOTE_DIGITS
        text = number_text(number / scale, min(display.digits, digits))
        return f"{text}°" if unit == "deg" else f"{text} {unit_text(unit)}".strip()

    return Message((item.note.text(write=write),)) if item.note else None
