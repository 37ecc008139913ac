"""The look that both back ends share: the colours, the order of drawing and the legend."""

import re
from collections.abc import Sequence
from typing import get_args

from orbitcalc.pictures.picture import Item, Line, Mark, Patch, Picture

PATCHES, LINES, MARKS = get_args(Patch), get_args(Line), get_args(Mark)
# What comes first goes underneath.
DRAWING_ORDER = (
    *PATCHES,
    "guide", "contour", "bar", "faint", "dimension", "level", "measure", "third", "second", "path", "arrow",
    "speck", *(mark for mark in MARKS if mark != "speck"),
)  # fmt: skip

# Okabe and Ito's colours for colour-blind eyes, less the two that vanish on white or on black.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#888888"
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_COLOURS = {
    **dict.fromkeys(("path", "point", "end", "sample", "bar", "band"), BLUE),
    **dict.fromkeys(("second", "other", "top"), ORANGE),
    **dict.fromkeys(("measure", "start", "periapsis"), GREEN),
    **dict.fromkeys(("arrow", "impact", "level"), RED),
    **dict.fromkeys(("apoapsis", "third"), PURPLE),
    "sector": SKY,
}


def colour_of(item: Item) -> str:
    return _COLOURS.get(item.role, GREY) if item.series is None else SERIES[item.series % len(SERIES)]


def note_texts(picture: Picture) -> list[str]:
    """Return a text for each item, which is empty if the item has no note."""
    return [item.note.text() if item.note else "" for item in picture.items]


def caption_lines(caption: str, width: int) -> list[str]:
    """Return a caption in lines of about this width, broken only between its givens."""
    lines: list[str] = []
    for phrase in re.split(r"(?<=,) (?=[a-zA-Z])", caption) if caption else []:
        if lines and len(lines[-1]) + len(phrase) < width:
            lines[-1] += f" {phrase}"
        else:
            lines.append(phrase)
    return lines


def legend(picture: Picture, unplaced: Sequence[tuple[Item, str]]) -> list[tuple[Item, str]]:
    """Return an item and a text for each label, with the problems' own first, and for each unplaced note.

    A contour carries its label itself.
    """
    texts = {id(item): item.label for item in picture.items if item.role != "contour"}
    for item, note in unplaced:
        texts[id(item)] = note if note.startswith(item.label) else f"{item.label}: {note}"
    entries = {(text, item.series): item for item in picture.items if (text := texts.get(id(item)))}
    listed = [(item, text) for (text, _), item in entries.items()]
    return sorted(listed, key=lambda entry: (entry[0].series is None, entry[0].series or 0))
