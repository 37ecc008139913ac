"""A picture as a PNG, SVG or PDF file."""

import contextlib
import io
import os
import re
import stat
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from orbitcalc.core.errors import InputError, file_fault, quoted
from orbitcalc.core.kinds import DATE
from orbitcalc.pictures.drawing import GREY, LINES, PATCHES, SERIES, colour_of, legend, note_texts
from orbitcalc.pictures.drawing.date_ticks import date_ticks
from orbitcalc.pictures.drawing.layout import Layout
from orbitcalc.pictures.picture import Item, Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILE_TYPES = ("png", "svg", "pdf")
# Line styles and shapes differ as well as colours, so that the figure survives a grey printer.
_LINES = {
    "path": ("-", 1.8),
    "second": ("-.", 1.5),
    "third": (":", 1.8),
    "faint": ("-", 0.8),
    "dimension": ("-", 1.0),
    "guide": ("--", 0.8),
    "measure": ("-", 2.2),
    "level": ("--", 1.5),
    "contour": ("-", 1.2),
}
_SERIES_LINES = ("-", "--", "-.", ":")
_MARKERS = {
    "focus": "+", "periapsis": "o", "apoapsis": "D", "point": "o", "other": "D",
    "start": "s", "end": "o", "top": "*", "impact": "X",
}  # fmt: skip
_HOLLOW = ("periapsis", "apoapsis")
_INK = "#333333"
_NOTE_SIZE, _NOTE_LINE = 9, 12  # points
_LETTER = 0.47  # of a line's height
_HEAD = np.array([1, -0.7 + 0.7j, -0.35, -0.7 - 0.7j, 1])
_SETTINGS: dict[Any, Any] = {"text.parse_math": False, "svg.hashsalt": "orbitcalc", "font.size": 10}


def file_type(path: str) -> str:
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in FILE_TYPES:
        raise InputError(f"--plot-file: {quoted(path)} must end in .png, .svg or .pdf.")
    return extension


def make_figure(picture: Picture) -> "Figure":
    from matplotlib.figure import Figure

    (left, right), (bottom, top) = picture.limits
    dated = picture.axes[0].kind is DATE
    shape = (top - bottom) / (right - left) if picture.to_scale else 1 if dated else 0.62
    figure = Figure(figsize=(8, min(max(5.2 * shape, 2.6), 5.2) + 1), layout="constrained", facecolor="white")
    axes = figure.add_subplot(xlabel=picture.axes[0].title, ylabel=picture.axes[1].title, title=picture.title)
    handles = {id(item): _draw(axes, picture, item) for item in picture.items}
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal" if picture.to_scale else "auto")
    axes.grid(color="#e6e6e6", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.ticklabel_format(scilimits=(-4, 6), useOffset=False)
    axes.locator_params(nbins=6)
    for axis, (_, kind), (low, high) in zip(
        (axes.xaxis, axes.yaxis), picture.axes, picture.limits, strict=True
    ):
        if kind is DATE:
            ticks = date_ticks(low, high, 6)
            axis.set_ticks(list(ticks), list(ticks.values()))
    _label_contours(axes, [item for item in picture.items if item.role == "contour" and item.points.size])
    if named := legend(picture):
        # A label that began with an underscore would be left out.
        labels = [re.sub("^_", " _", item.label[:60]) for item in named]
        entries = [handles[id(item)] for item in named]
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.02, 1)}
        if dated:  # dates need the width
            place = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.14)}
        axes.legend(entries, labels, frameon=False, borderaxespad=0, **place)
    _annotate(figure, axes, picture)
    return figure


def _annotate(figure: "Figure", axes: Any, picture: Picture) -> None:
    from matplotlib.colors import to_rgb
    from matplotlib.patheffects import withStroke

    figure.draw_without_rendering()  # which settles the size of the axes
    layout = Layout(picture, picture.limits, axes.bbox.size * 72 / figure.dpi / _NOTE_LINE)
    for item, place, angle in layout.heads:
        shape = _HEAD * np.exp(1j * angle)
        marker = np.column_stack([shape.real, shape.imag])
        axes.plot(
            *place,
            marker=marker,
            markersize=11 * np.abs(marker).max(),
            markeredgewidth=0,
            color=colour_of(item),
        )
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for item, text, centre in layout.notes(note_texts(picture), _LETTER):
        if centre is not None:
            darker = tuple(0.75 * part for part in to_rgb(_ink(item)))
            # The sans-serif ν cannot be told from a v.
            style = {"color": darker, "size": _NOTE_SIZE, "family": "DejaVu Serif", "path_effects": halo}
            axes.text(*centre, text, ha="center", va="center_baseline", in_layout=False, zorder=5, **style)


def _label_contours(axes: Any, contours: list[Item]) -> None:
    """Draw them, each with its label set into the line."""
    from matplotlib.contour import ContourSet

    if not contours:
        return
    lines = []
    for item in contours:
        parts = np.split(item.points.T, np.flatnonzero(np.isnan(item.points[0])))
        lines.append([part[~np.isnan(part[:, 0])] for part in parts])
    colours, labels = list(map(colour_of, contours)), dict(enumerate(item.label for item in contours))
    drawn = ContourSet(axes, list(labels), lines, colors=colours, linewidths=_LINES["contour"][1])
    axes.clabel(drawn, fmt=labels, fontsize=8)


def _ink(item: Item) -> str:
    return _INK if item.role in ("dimension", "focus") else colour_of(item)


def _draw(axes: Any, picture: Picture, item: Item) -> Any:
    colour = _ink(item)
    if item.role == "contour":  # they are drawn together, once the axes are set
        return None
    if item.role in PATCHES:
        edge = GREY if item.role == "body" else colour
        return axes.fill(*item.points, facecolor=(colour, 0.3), edgecolor=edge, linewidth=0.8)[0]
    if item.role in LINES:
        style, width = _LINES[item.role]
        if item.series is not None and item.role == "path":
            style = _SERIES_LINES[(item.series + item.series // len(SERIES)) % len(_SERIES_LINES)]
        return axes.plot(*item.points, color=colour, linestyle=style, linewidth=width)[0]
    if item.role == "arrow":
        tail, tip = picture.arrow(item).T
        axes.annotate(
            "", tip, tail, arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
        )
        return axes.plot([], [], color=colour, marker=">", markersize=4, linewidth=1)[0]
    look: dict[str, Any] = {
        "marker": _MARKERS[item.role],
        "markersize": 9 if item.role == "top" else 6,
        "zorder": 4,
    }
    if item.role in _HOLLOW:  # large, and underneath, so that a body at an apsis hides neither
        look |= {"markersize": 8, "markerfacecolor": "white", "markeredgewidth": 1.4, "zorder": 3}
    return axes.plot(*item.points, color=colour, linestyle="none", **look)[0]


def save(picture: Picture, path: str) -> None:
    kind = file_type(path)
    os.environ.pop("MPLBACKEND", None)  # none is needed, and one that is not installed stops the import
    import matplotlib.style

    content = io.BytesIO()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of glyphs that the font lacks
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        make_figure(picture).savefig(content, format=kind, dpi=160, metadata=undated, bbox_inches="tight")
    try:
        _write(path, content.getvalue())
    except (OSError, ValueError) as error:
        raise InputError(
            f"--plot-file: cannot write {quoted(path)}: {file_fault(error)}. Choose another path."
        ) from None


def _write(path: str, content: bytes) -> None:
    """To the file that the path leads to: whole or not at all, wherever a new file can take its place."""
    target = os.path.realpath(path)
    try:
        old = os.stat(path)
    except FileNotFoundError:
        old = None
    if old and not _is_replaceable(target, old):
        with open(path, "wb") as file:
            file.write(content)
        return
    partial = os.path.join(os.path.dirname(target), f".orbitcalc-{os.getpid()}.part")
    try:
        with open(partial, "xb") as file:
            file.write(content)
        if old:
            os.chmod(partial, stat.S_IMODE(old.st_mode))
        os.replace(partial, target)
    finally:
        with contextlib.suppress(OSError):
            os.remove(partial)


def _is_replaceable(target: str, old: os.stat_result) -> bool:
    """A pipe, a device, a file with other names or a protected one must stay the file that it is."""
    writable = os.access(target, os.W_OK) and os.access(os.path.dirname(target), os.W_OK)
    return stat.S_ISREG(old.st_mode) and old.st_nlink == 1 and writable
