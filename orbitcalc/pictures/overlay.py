"""Several problems in one picture."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.pictures.picture import Item, Picture

MOST_NAMED = 10  # problems in a legend
# What each problem keeps of its own, the most important first. Its other items would crowd the picture.
_KEPT = ("path", "end", "second", "faint", "point", "impact", "sector", "body")
_KEPT_IN_A_GRAPH = (*_KEPT, "level")


def overlay(pictures: Sequence[Picture], labels: Sequence[str]) -> Picture:
    """Merge pictures. What all share is drawn once, and the rest takes its problem's colour and label."""
    if len(pictures) == 1:
        return pictures[0]
    if len({tuple(axis.kind for axis in picture.axes) for picture in pictures}) > 1:
        raise InputError("these problems' pictures have different units. Draw them one at a time.")
    pictures = [_without_numbers(picture) for picture in pictures]
    if len(pictures) > MOST_NAMED:  # a name would find no room, and take long to place
        pictures = [
            each._replace(items=[item._replace(note=None) for item in each.items]) for each in pictures
        ]
    first = pictures[0]
    if any(item.role == "contour" for picture in pictures for item in picture.items):
        raise InputError("a porkchop plot holds one window. Draw them one at a time, or use --view orbit.")
    counts = Counter(key for picture in pictures for key in set(map(_key, picture.items)))
    shared = [item for item in first.items if counts[_key(item)] == len(pictures)]
    drawn = set(map(_key, shared))
    own: list[Item] = []
    for series, (picture, label) in enumerate(zip(pictures, labels, strict=True)):
        kept = _KEPT if picture.to_scale else _KEPT_IN_A_GRAPH
        items = [item for item in picture.items if item.role in kept and _key(item) not in drawn]
        labelled = min(items, key=lambda item: kept.index(item.role), default=None)
        for item in items:
            if item.role == "body":  # some of the problems may share it
                shared.append(item)
                drawn.add(_key(item))
            elif len(pictures) > MOST_NAMED:
                own.append(item)
            elif item is labelled:
                own.append(item._replace(label=label or f"problem {series + 1}", series=series))
            else:
                own.append(item._replace(label="", series=series))
    titles = {picture.title for picture in pictures}
    title = titles.pop() if len(titles) == 1 else "Orbits" if first.to_scale else first.title.split()[0]
    x, y = (
        axis._replace(logarithmic=all(each.axes[n].logarithmic for each in pictures))
        for n, axis in enumerate(first.axes)
    )
    return first._replace(
        axes=(x, y),
        title=f"{title} ({len(pictures)} problems)",
        items=shared + own,
        frame=np.hstack([picture.frame for picture in pictures]),
    )


def _without_numbers(picture: Picture) -> Picture:
    """Return a picture without what holds for only one problem. In a graph, that includes the body."""
    dropped = ("dimension", "arrow") if picture.to_scale else ("dimension", "body")
    items = [item for item in picture.items if item.role not in dropped]
    items = [item if item.role in ("body", "speck") else item._replace(note=None) for item in items]
    return picture._replace(items=items, title=picture.title.partition(", e = ")[0], close_up=None)


def _key(item: Item) -> tuple[str, float, bytes]:
    """Return a key that is the same for items that differ only by rounding."""
    size = float(f"{np.nanmax(np.abs(item.points), initial=1e-300):.5e}")
    name = item.label if item.role == "speck" else item.role  # two bodies may be drawn as the same dot
    return name, size, (np.round(item.points / size, 5) + 0.0).tobytes()  # + 0.0 removes any -0.0
