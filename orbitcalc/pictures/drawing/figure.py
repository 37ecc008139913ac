"""Draw a picture to a PNG, SVG or PDF file.

matplotlib is imported only after `save` has checked the file's name and cleared MPLBACKEND.
"""

import io
import os
import re
import textwrap
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from orbitcalc.core.errors import InputError, file_fault, quoted
from orbitcalc.core.kinds import DATE
from orbitcalc.pictures.drawing.files import write_atomically
from orbitcalc.pictures.drawing.layout import Layout
from orbitcalc.pictures.drawing.style import GREY, LINES, PATCHES, SERIES, colour_of, legend, note_texts
from orbitcalc.pictures.drawing.ticks import in_each_decade, ticks_for
from orbitcalc.pictures.picture import Item, Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILE_TYPES = ("png", "svg", "pdf")
# Line styles and shapes differ as well as colours, so that the figure survives a grey printer.
_LINE_STYLES = {  # the dashes and the width
    "path": ("-", 1.8),
    "second": ("-.", 1.5),
    "third": (":", 1.8),
    "faint": ("-", 0.8),
    "dimension": ("-", 1.0),
    "guide": ("--", 0.8),
    "measure": ("-", 2.2),
    "level": ("--", 1.5),
    "contour": ("-", 1.2),
    "bar": ("-", 1.0),
}
_SERIES_DASHES = ("-", "--", "-.", ":")
_MARKERS = {
    "focus": "+", "periapsis": "o", "apoapsis": "D", "point": "o", "other": "D",
    "start": "s", "end": "o", "top": "*", "impact": "X", "sample": "o", "speck": "o",
}  # fmt: skip
_SERIES_MARKERS = "osD^v"
_HOLLOW = ("periapsis", "apoapsis")
_INK = "#333333"
_WIDTH, _TALLEST = 9.5, 5.2  # inches: of the figure, and of its axes
_PANEL_HEIGHT = 2.3  # inches, for each of several panels
_MOST_TICKS = 6
_MOST_DECADES_DIVIDED = 10  # on a longer logarithmic axis, minor ticks would merge
_CAPTION_WIDTH = 80  # characters
_LONGEST_LABEL = 60
_NOTE_SIZE, _NOTE_LINE_HEIGHT = 10, 13  # points
_SUBSCRIPT = re.compile(r"(?<=[a-zA-Zφ])(?:_(\w+)|([\d∞]))(?= =)")  # as in r_p = or v1 =
_LETTER_WIDTH = 0.46  # of a line's height
_ARROWHEAD = np.array([1, -0.7 + 0.7j, -0.35, -0.7 - 0.7j, 1])  # its outline, as complex numbers
_SETTINGS: dict[Any, Any] = {"text.parse_math": False, "svg.hashsalt": "orbitcalc", "font.size": 10}


def file_type(path: str) -> str:
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in FILE_TYPES:
        raise InputError(f"--plot-file: {quoted(path)} must end in .png, .svg or .pdf.")
    return extension


def make_figure(*panels: Picture) -> "Figure":
    """Return a figure. Graphs stand one above another and share their x axis, but a close-up goes beside."""
    from matplotlib.figure import Figure

    height = min(max(_TALLEST * _aspect(panels[0]), _TALLEST / 2), _TALLEST)
    side_by_side = len(panels) > 1 and panels[0].to_scale
    size = (
        (1.45 * _WIDTH, _TALLEST + 1)
        if side_by_side
        else (_WIDTH, max(height, _PANEL_HEIGHT * len(panels)) + 1)
    )
    figure = Figure(figsize=size, layout="constrained", facecolor="white")
    column = figure.subplots(*((1, len(panels)) if side_by_side else (len(panels), 1)), squeeze=False).ravel()
    for axes, picture in zip(column, panels, strict=True):
        artists = {id(item): _draw(axes, picture, item) for item in picture.items}
        _set_up_axes(axes, picture)
        _add_title(axes, picture)
        _draw_contours(axes, [item for item in picture.items if item.role == "contour" and item.points.size])
        _add_legend(
            axes, picture, artists, below=side_by_side or (len(panels) == 1 and picture.axes[0].kind is DATE)
        )
        if not side_by_side:
            axes.label_outer()
    for axes, picture in zip(column, panels, strict=True):
        if picture.to_scale or any(note_texts(picture)):
            _annotate(figure, axes, picture)
    return figure


def _add_title(axes: Any, picture: Picture) -> None:
    lines = textwrap.wrap(picture.caption, _CAPTION_WIDTH)
    axes.set_title(textwrap.fill(picture.title, _CAPTION_WIDTH), pad=8 + _NOTE_LINE_HEIGHT * len(lines))
    if lines:
        above = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": "center", "va": "bottom"}
        axes.annotate("\n".join(lines), (0.5, 1), (0, 4), color=_INK, size=_NOTE_SIZE, **above)


def _aspect(picture: Picture) -> float:
    """Return the height that suits the axes, as a fraction of their width."""
    if picture.to_scale:
        width, height = np.ptp(picture.limits, axis=1)
        return float(height / width)
    return 1.0 if picture.axes[1].kind is DATE else 0.7


def _set_up_axes(axes: Any, picture: Picture) -> None:
    limits = picture.limits
    axes.set(xlim=limits[0], ylim=limits[1], aspect="equal" if picture.to_scale else "auto")
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)
    for drawn, axis, (low, high) in zip((axes.xaxis, axes.yaxis), picture.axes, limits, strict=True):
        drawn.set_label_text(axis.title)
        ticks = ticks_for(axis, low, high, _MOST_TICKS + 1 if axis.kind is not DATE else _MOST_TICKS)
        drawn.set_ticks(list(ticks), [re.sub("^-", "−", text) for text in ticks.values()])
        if axis.logarithmic and high - low < _MOST_DECADES_DIVIDED:
            drawn.set_ticks(in_each_decade(low, high, range(1, 10)), minor=True)
    if len(picture.axes[0].categories) > _MOST_TICKS:
        axes.tick_params("x", labelrotation=90 if len(picture.axes[0].categories) > 12 else 30)


def _add_legend(axes: Any, picture: Picture, artists: dict[int, Any], below: bool) -> None:
    """Add the legend. `artists` has each item's artist, under the item's id."""
    items = legend(picture)
    if not items:
        return
    # matplotlib leaves out a label that begins with an underscore.
    labels = [re.sub("^_", " _", item.label[:_LONGEST_LABEL]) for item in items]
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.02, 1), "borderaxespad": 0}
    if below:  # dates and close-ups need the width
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4, "ncols": 2}
    axes.legend([artists[id(item)] for item in items], labels, frameon=False, **place)


def _annotate(figure: "Figure", axes: Any, picture: Picture) -> None:
    """Add the arrowheads and the notes."""
    from matplotlib.colors import to_rgb

    figure.draw_without_rendering()  # which settles the size of the axes
    layout = Layout(picture, picture.limits, axes.bbox.size * 72 / figure.dpi / _NOTE_LINE_HEIGHT)
    for item, place, angle in layout.heads:
        shape = _ARROWHEAD * np.exp(1j * angle)
        marker = np.column_stack([shape.real, shape.imag])
        axes.plot(
            *place,
            marker=marker,
            markersize=11 * np.abs(marker).max(),
            markeredgewidth=0,
            color=colour_of(item),
        )
    for item, text, centre, leader in layout.notes(note_texts(picture), _LETTER_WIDTH):
        darker = tuple(0.75 * part for part in to_rgb(_ink(item)))
        if leader is not None:
            axes.plot(*leader, color=darker, linewidth=0.5)
        if centre is not None:
            # The sans-serif ν cannot be told from a v.
            style = {"color": darker, "size": _NOTE_SIZE, "family": "DejaVu Serif", "in_layout": False}
            if "$" not in text and _SUBSCRIPT.search(text):  # a user's dollar sign must stay text
                text = _SUBSCRIPT.sub(r"$_{\\mathregular{\1\2}}$", text)
                style["parse_math"] = True
            axes.text(*centre, text, ha="center", va="center_baseline", zorder=5, **style)


def _draw_contours(axes: Any, contours: list[Item]) -> None:
    """Draw the contours, each with its label set into the line."""
    from matplotlib.contour import ContourSet

    if not contours:
        return
    lines = []
    for item in contours:
        parts = np.split(item.points.T, np.flatnonzero(np.isnan(item.points[0])))
        lines.append([part[~np.isnan(part[:, 0])] for part in parts])
    colours, labels = list(map(colour_of, contours)), dict(enumerate(item.label for item in contours))
    drawn = ContourSet(axes, list(labels), lines, colors=colours, linewidths=_LINE_STYLES["contour"][1])
    axes.clabel(drawn, fmt=labels, fontsize=8)


def _ink(item: Item) -> str:
    return _INK if item.role in ("dimension", "focus", "speck") else colour_of(item)


def _draw(axes: Any, picture: Picture, item: Item) -> Any:
    """Draw an item, and return the artist that stands for it in the legend."""
    colour = _ink(item)
    if item.role == "contour":  # they are drawn together, once the axes are set
        return None
    if item.role in PATCHES:
        edge = GREY if item.role == "body" else colour
        width = 0 if item.role == "band" else 0.8
        return axes.fill(*item.points, facecolor=(colour, 0.3), edgecolor=edge, linewidth=width)[0]
    if item.role in LINES:
        style, width = _LINE_STYLES[item.role]
        if item.series is not None and item.role == "path":
            style = _SERIES_DASHES[(item.series + item.series // len(SERIES)) % len(_SERIES_DASHES)]
        return axes.plot(*item.points, color=colour, linestyle=style, linewidth=width)[0]
    if item.role == "arrow":
        tail, tip = picture.arrow(item).T
        axes.annotate(
            "",
            tip,
            tail,
            arrowprops={"arrowstyle": "-|>", "linewidth": 1.5, "color": colour, "shrinkA": 0, "shrinkB": 0},
        )
        return axes.plot([], [], color=colour, marker=">", markersize=4, linewidth=1)[0]
    look: dict[str, Any] = {
        "marker": _MARKERS[item.role],
        "markersize": 9 if item.role == "top" else 6,
        "zorder": 4,
    }
    if item.role == "speck":
        look |= {"markersize": 9, "markerfacecolor": "#bbbbbb", "zorder": 2.5}
    if item.role == "sample":
        shape = _SERIES_MARKERS[(item.series or 0) % len(_SERIES_MARKERS)]
        look |= {"marker": shape, "markersize": 5 if item.points.shape[1] <= 100 else 2}
    if item.role in _HOLLOW:  # large, and underneath, so that a body at an apsis hides neither
        look |= {"markersize": 8, "markerfacecolor": "white", "markeredgewidth": 1.4, "zorder": 3}
    return axes.plot(*item.points, color=colour, linestyle="none", **look)[0]


def save(panels: Sequence[Picture], path: str) -> None:
    kind = file_type(path)
    os.environ.pop("MPLBACKEND", None)  # none is needed, and one that is not installed stops the import
    import matplotlib.style

    content = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of glyphs that the font lacks
        # Without a date, the same picture always gives the same file.
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        make_figure(*panels).savefig(content, format=kind, dpi=160, metadata=undated, bbox_inches="tight")
    try:
        write_atomically(path, content.getvalue())
    except (OSError, ValueError) as error:
        raise InputError(
            f"--plot-file: cannot write {quoted(path)}: {file_fault(error)}. Choose another path."
        ) from None
