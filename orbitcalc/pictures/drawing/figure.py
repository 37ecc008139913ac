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
from orbitcalc.pictures.drawing.style import (
    GREY,
    LINES,
    PATCHES,
    SERIES,
    caption_lines,
    colour_of,
    legend,
    note_texts,
)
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
# These sizes are in inches. The first three bound the axes of a picture that is to scale.
_WIDEST, _WIDEST_OF_TWO, _TALLEST = 8.2, 6.2, 5.2
_GRAPH_WIDTH, _GRAPH_HEIGHT, _PANEL_HEIGHT = 7.5, 4.8, 2.2
_PANEL_GAPS, _BORDER = (1.1, 0.2), 1.0
_MOST_TICKS = 6
_MOST_DECADES_DIVIDED = 10  # on a longer logarithmic axis, minor ticks would merge
_LETTERS_PER_INCH = 12  # of a caption
_LONGEST_LABEL, _LONGEST_TITLE = 60, 80
_NOTE_SIZE, _NOTE_LINE_HEIGHT = 11, 14  # points
_SUBSCRIPT = re.compile(r"(?<=[a-zA-Zφ])(?:_(\w+)|([\d∞]))(?= =)")  # as in r_p = or v1 =
_LETTER_WIDTH = 0.47  # of a line's height
_ARROWHEAD = np.array([1, -0.7 + 0.7j, -0.35, -0.7 - 0.7j, 1])  # its outline, as complex numbers
_SETTINGS: dict[Any, Any] = {"text.parse_math": False, "svg.hashsalt": "orbitcalc", "font.size": 11}


def file_type(path: str) -> str:
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in FILE_TYPES:
        raise InputError(f"--plot-file: {quoted(path)} must end in .png, .svg or .pdf.")
    return extension


def make_figure(*panels: Picture) -> "Figure":
    """Return a figure. Graphs stand one above another and share their x axis, but a close-up goes beside.

    The axes have fixed sizes, and saving crops the figure to them and their labels.
    """
    from matplotlib.figure import Figure

    side_by_side = len(panels) > 1 and panels[0].to_scale
    sizes = np.array([_size_of(panel, len(panels)) for panel in panels])
    step = np.array([1, 0] if side_by_side else [0, -1]) * (sizes + _PANEL_GAPS)
    corners = np.cumsum(step, axis=0) - step - sizes * [0, 1]  # the tops are level
    corners += _BORDER - corners.min(axis=0)
    whole = (corners + sizes).max(axis=0) + _BORDER
    figure = Figure(figsize=tuple(whole), facecolor="white")
    for picture, corner, size in zip(panels, corners / whole, sizes / whole, strict=True):
        axes = figure.add_axes((*corner, *size))
        artists = {id(item): _draw(axes, picture, item) for item in picture.items}
        _set_up_axes(axes, picture)
        _add_title(axes, picture)
        _draw_contours(axes, [item for item in picture.items if item.role == "contour" and item.points.size])
        unplaced = _annotate(figure, axes, picture)
        entries = [(artists[id(item)], text) for item, text in legend(picture, unplaced)]
        _add_legend(axes, entries, below=side_by_side or (picture.axes[1].kind is DATE and len(panels) == 1))
        if not side_by_side and picture is not panels[-1]:
            axes.tick_params(labelbottom=False)
            axes.set_xlabel("")
    return figure


def _size_of(picture: Picture, panels: int) -> tuple[float, float]:
    """Return the width and the height of a panel's axes, in inches."""
    if picture.to_scale:
        width, height = np.ptp(picture.limits, axis=1)
        scale = min((_WIDEST if panels == 1 else _WIDEST_OF_TWO) / width, _TALLEST / height)
        return scale * width, scale * height
    return _GRAPH_WIDTH, max(_GRAPH_HEIGHT / panels, _PANEL_HEIGHT)


def _add_title(axes: Any, picture: Picture) -> None:
    inches = axes.bbox.width / axes.figure.dpi
    lines = caption_lines(picture.caption, max(round(inches * _LETTERS_PER_INCH), _LONGEST_LABEL))
    axes.set_title(textwrap.fill(picture.title, _LONGEST_TITLE), pad=10 + _NOTE_LINE_HEIGHT * len(lines))
    if lines:
        above = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": "center", "va": "bottom"}
        axes.annotate("\n".join(lines), (0.5, 1), (0, 5), color=_INK, size=_NOTE_SIZE, **above)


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


def _add_legend(axes: Any, entries: list[tuple[Any, str]], below: bool) -> None:
    """Add a legend of these artists and their texts."""
    if not entries:
        return
    # matplotlib leaves out a label that begins with an underscore.
    labels = [re.sub("^_", " _", text[:_LONGEST_LABEL]) for _, text in entries]
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.02, 1), "borderaxespad": 0}
    if below:  # where the figure is wide already
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4, "ncols": 2}
    drawn = axes.legend([artist for artist, _ in entries], labels, frameon=False, **place)
    for text in drawn.get_texts():
        _lower_subscripts(text)


def _lower_subscripts(text: Any) -> None:
    plain = text.get_text()
    if "$" not in plain and _SUBSCRIPT.search(plain):  # a user's dollar sign must stay text
        text.set(text=_SUBSCRIPT.sub(r"$_{\\mathregular{\1\2}}$", plain), parse_math=True)


def _annotate(figure: "Figure", axes: Any, picture: Picture) -> list[tuple[Item, str]]:
    """Add the arrowheads and the notes. Return the notes for which there is no room."""
    from matplotlib.colors import to_rgb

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
    unplaced = []
    for item, text, centre, leader in layout.notes(note_texts(picture), _LETTER_WIDTH):
        darker = tuple(0.75 * part for part in to_rgb(_ink(item)))
        if leader is not None:
            axes.plot(*leader, color=darker, linewidth=0.5)
        if centre is not None:
            # The sans-serif ν cannot be told from a v.
            style = {"color": darker, "size": _NOTE_SIZE, "family": "DejaVu Serif", "zorder": 5}
            _lower_subscripts(axes.text(*centre, text, ha="center", va="center_baseline", **style))
        elif text not in item.label:
            unplaced.append((item, text))
    return unplaced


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


def whole_figure(panels: Sequence[Picture]) -> "Figure":
    """Return a figure whose edges hold its labels and legends, so that it can be saved with no cropping."""
    import matplotlib.style
    from matplotlib.transforms import Affine2D, BboxTransformFrom

    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of glyphs that the font lacks
        figure = make_figure(*panels)
        drawn = figure.get_tightbbox().padded(0.1)  # in inches
    to_fractions = Affine2D().scale(*figure.get_size_inches()) + BboxTransformFrom(drawn)
    places = [axes.get_position().transformed(to_fractions) for axes in figure.axes]
    figure.set_size_inches(*drawn.size)
    for axes, place in zip(figure.axes, places, strict=True):
        axes.set_position(place)
    return figure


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
