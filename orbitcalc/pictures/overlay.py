"""Several problems in one picture."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.pictures.picture import Item, Picture

MOST_NAMED = 10  # problems in a legend
# What each problem keeps of its own. Its other marks would only crowd the picture.
_KEPT = ("path", "end", "second", "faint", "point", "impact", "sector")


def overlay(pictures: Sequence[Picture], labels: Sequence[str]) -> Picture:
    """What all the problems share is drawn once; the rest takes each problem's colour and label."""
    first = pictures[0]
    if len(pictures) == 1:
        return first
    if len({tuple(axis.kind for axis in picture.axes) for picture in pictures}) > 1:
        raise InputError("these problems' pictures have different units. Draw them one at a time.")
    pictures = [_without_numbers(picture) for picture in pictures]
    if any(item.role == "contour" for picture in pictures for item in picture.items):
        raise InputError("a porkchop plot holds one window. Draw them one at a time, or use --view orbit.")
    counts = Counter(key for picture in pictures for key in set(map(_key, picture.items)))
    # After its comma, a label has one problem's number.
    shared = [
        item._replace(label=item.label.partition(",")[0])
        for item in first.items
        if counts[_key(item)] == len(pictures)
    ]
    drawn = set(map(_key, shared))
    own: list[Item] = []
    for number, (picture, label) in enumerate(zip(pictures, labels, strict=True)):
        kept = (*_KEPT, "body") if picture.to_scale else (*_KEPT, "body", "level")
        items = [item for item in picture.items if item.role in kept and _key(item) not in drawn]
        named = min(items, key=lambda item: kept.index(item.role), default=None)
        series = number if len(pictures) <= MOST_NAMED else None
        for item in items:
            if item.role == "body":
                shared.append(item)
                drawn.add(_key(item))
            elif series is None:
                own.append(item._replace(label=item.label.partition(",")[0]))
            else:
                own.append(
                    item._replace(label=(label or f"problem {number + 1}") * (item is named), series=series)
                )
    titles = {picture.title for picture in pictures}
    title = titles.pop() if len(titles) == 1 else "Orbits"
    return first._replace(
        title=f"{title} ({len(pictures)} problems)",
        items=shared + own,
        frame=np.hstack([picture.frame for picture in pictures]),
    )


def _without_numbers(picture: Picture) -> Picture:
    items = [item._replace(note=None) for item in picture.items if item.role != "dimension"]
    return picture._replace(items=items, title=picture.title.partition(", e = ")[0])


def _key(item: Item) -> tuple[str, float, bytes]:
    """The same for items that differ only by rounding."""
    size = float(f"{np.nanmax(np.abs(item.points), initial=1e-300):.5e}")
    return item.role, size, (np.round(item.points / size, 5) + 0.0).tobytes()
