"""The graph of many problems: each result against what varies, or a scatter plot of a file's rows."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import InputError, listed
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import MARGIN, Axis, Item, Picture, points
from orbitcalc.pictures.variables import Variable

MOST_CURVES, CURVES_OF_MANY = 10, 6  # of a larger family, only so many are drawn
MOST_PANELS = 8
MOST_MARKED = 25  # points on a curve. Up to here uncertainties are bars, and beyond they are a band
RESOLUTION = 600  # places along an axis that can be told apart
WIDE_SPAN = 1000  # a scatter plot's axis is logarithmic if its values differ by this factor


class _Curve(NamedTuple):
    """Some of the problems, in the order in which they are joined."""

    label: str
    rows: Array
    x: Array


def sweep(
    givens: Sequence[Variable], results: Sequence[Variable], grid: Sequence[int] | None
) -> list[Picture]:
    """Return the panels that draw results against a given.

    `grid` has the number of each given's values, if they are combined. The others then make a family.
    """
    rows: Array = np.arange(results[0].values.size)
    if grid:  # the longest list of numbers makes the smoothest curves
        _, _, place = max((not each.axis.categories, grid[n], n) for n, each in enumerate(givens))
        rows = np.moveaxis(rows.reshape(grid), place, -1).reshape(-1, grid[place])
    else:
        place = next((n for n, each in enumerate(givens) if each.axis.categories), 0)
        rows = rows.reshape(1, -1)
    along, others = givens[place], [*givens[:place], *givens[place + 1 :]]
    remark = ""
    if len(rows) > MOST_CURVES:
        remark = f" ({CURVES_OF_MANY} of {len(rows):,} curves)"
        rows = rows[np.linspace(0, len(rows) - 1, CURVES_OF_MANY).round().astype(int)]
    elif others and not grid:
        remark = f", with {listed(each.axis.title for each in others)} varying too"
    curves = [_curve(each, along, others if grid else []) for each in rows]
    panels = []
    for group in _groups(results, apart=len(curves) > 1):
        axes = along.axis, _shared_axis(group, along.axis.logarithmic)
        pairs = [(result, curve) for result in group for curve in curves]
        items = []
        for number, (result, curve) in enumerate(pairs):
            drawn = _curve_items(curve, result, axes)
            items += _in_series(drawn, curve.label or result.axis.title, number if pairs[1:] else None)
        panels.append(graph_panel(items, axes, along.values))
    return _stacked(panels, results, along, remark)


def scatter(along: Variable, results: Sequence[Variable]) -> list[Picture]:
    """Return the panels that draw results against another result, with a point for each problem."""
    panels = []
    for group in _groups(results, apart=False):
        axes = _shared_axis([along], _spans_widely([along])), _shared_axis(group, _spans_widely(group))
        items = []
        for number, result in enumerate(group):
            xy, sigmas = np.array([along.values, result.values]), np.array([along.sigmas, result.sigmas])
            shown = _distinct(xy, axes)
            drawn = [Item("sample", xy[:, shown]), *error_bars(xy[:, shown], sigmas[:, shown], axes)]
            items += _in_series(drawn, result.axis.title, number if group[1:] else None)
        panels.append(graph_panel(items, axes, along.values))
    return _stacked(panels, results, along, "")


def _curve(rows: Array, along: Variable, fixed: Sequence[Variable]) -> _Curve:
    if np.isfinite(along.values[rows]).all():  # repeated flags may come in any order
        rows = rows[np.argsort(along.values[rows], kind="stable")]
    return _Curve(", ".join(each.label(rows) for each in fixed), rows, along.values[rows])


def _groups(results: Sequence[Variable], apart: bool) -> list[list[Variable]]:
    """Return the results of each panel. Those in one unit share a panel, unless they are kept `apart`."""
    groups: dict[object, list[Variable]] = {}
    for number, result in enumerate(results):
        _, kind, _, categories, unit = result.axis
        key = number if apart or categories else (kind.si, kind.numeric, unit if unit else kind)
        groups.setdefault(key, []).append(result)
    if len(groups) > MOST_PANELS:
        raise InputError(f"a graph holds at most {MOST_PANELS} panels. Ask for fewer results with --get.")
    return list(groups.values())


def _known(group: Sequence[Variable]) -> Array:
    values = np.concatenate([each.values for each in group])
    return np.asarray(values[np.isfinite(values)])


def _spans_widely(group: Sequence[Variable]) -> bool:
    values = _known(group)
    return bool(values.max() > WIDE_SPAN * values.min())


def _shared_axis(group: Sequence[Variable], logarithmic: bool) -> Axis:
    """Return the axis of some results. It can be logarithmic only if they are all positive numbers."""
    axis = group[0].axis
    title = ", ".join(each.axis.title for each in group)
    if len(group) > 1 and len(title) > 40:  # the legend names them
        title = axis.kind.noun.partition(" ")[2]
    positive = axis.kind.numeric and _known(group).min() > 0
    return axis._replace(title=title, logarithmic=bool(logarithmic and positive))


def _curve_items(curve: _Curve, result: Variable, axes: tuple[Axis, Axis]) -> list[Item]:
    """Return a curve with its uncertainty. A problem with no result leaves a gap."""
    kept = _extremes(result.values[curve.rows])
    xy, sigma = np.array([curve.x[kept], result.values[curve.rows[kept]]]), result.sigmas[curve.rows[kept]]
    known = np.isfinite(xy).all(axis=0)
    bars = error_bars(xy, np.array([np.zeros_like(sigma), sigma]), axes)
    if any(axis.categories for axis in axes):
        return [Item("sample", xy[:, known]), *bars]
    if known.size <= MOST_MARKED:
        return [Item("path", xy), Item("sample", xy[:, known]), *bars]
    items = [Item("path", xy)]
    for run in np.split(np.arange(known.size), np.flatnonzero(np.diff(known)) + 1):
        if known[run[0]] and run.size == 1:  # it has no neighbour to be joined to
            items.append(Item("sample", xy[:, run]))
        elif known[run[0]] and sigma[run].any():
            x, y = xy[:, run]
            edges = [np.append(x, x[::-1]), np.append(y + sigma[run], _less(y, sigma[run], axes[1])[::-1])]
            items.append(Item("band", np.array(edges), "± 1 standard deviation"))
    return items


def _extremes(y: Array) -> Array:
    """Return the indices of enough points to draw a curve: each short stretch's ends, extremes and gap."""
    if y.size <= 5 * RESOLUTION:
        return np.arange(y.size)
    kept = []
    for stretch in np.array_split(np.arange(y.size), RESOLUTION):
        values, missing = y[stretch], np.isnan(y[stretch])
        extremes: list[np.intp] = (
            [] if missing.all() else [np.nanargmin(values), np.nanargmax(values), missing.argmax()]
        )
        kept.append(stretch[np.array([0, -1, *extremes])])
    return np.unique(np.concatenate(kept))


def _distinct(xy: Array, axes: tuple[Axis, Axis]) -> Array:
    """Return the indices of the points that are known, less those that another would hide."""
    known = np.flatnonzero(np.isfinite(xy).all(axis=0))
    if known.size <= RESOLUTION:
        return known
    cells = np.zeros(known.size, int)
    for values, axis in zip(xy[:, known], axes, strict=True):
        places = np.log(values) if axis.logarithmic else values
        fractions = (places - places.min()) / (np.ptp(places) or 1)
        cells = cells * (RESOLUTION + 1) + (fractions * RESOLUTION).astype(int)
    return np.asarray(known[np.unique(cells, return_index=True)[1]])


def _less(values: Array, sigmas: Array, axis: Axis) -> Array:
    """Return the lower ends of error bars. A logarithmic axis has no zero, so there they stop short."""
    return np.asarray(np.maximum(values - sigmas, values / 100) if axis.logarithmic else values - sigmas)


def error_bars(xy: Array, sigmas: Array, axes: tuple[Axis, Axis]) -> list[Item]:
    items = []
    for direction, axis in enumerate(axes):
        if sigmas[direction].any():
            low, high = xy.copy(), xy.copy()
            low[direction] = _less(xy[direction], sigmas[direction], axis)
            high[direction] += sigmas[direction]
            lines = np.stack([low, high, np.full_like(xy, np.nan)], axis=-1).reshape(2, -1)
            items.append(Item("bar", lines, "± 1 standard deviation"))
    return items


def _in_series(items: list[Item], label: str, series: int | None) -> list[Item]:
    """Give the items of one of several curves its colour, and the first of them its label."""
    if series is None:
        return items
    return [item._replace(series=series, label="" if n else label) for n, item in enumerate(items)]


def graph_panel(items: list[Item], axes: tuple[Axis, Axis], x: Array) -> Picture:
    """Return a panel that spans all of `x`, so that a gap at either end shows too."""
    drawn = np.hstack([item.points for item in items])
    y = drawn[1, np.isfinite(drawn).all(axis=0)]
    if not y.size:
        raise InputError(f"the graph of {axes[1].title} has no points. Choose another result with --get.")
    x = np.append(x, drawn[0])
    frame = points((np.nanmin(x), y.min()), (np.nanmax(x), y.max()))
    frame += [[-0.3, 0.3] if axis.categories else [0, 0] for axis in axes]
    return Picture("", items, frame, axes, to_scale=False, side_margin=MARGIN / 2)


def _stacked(
    panels: list[Picture], results: Sequence[Variable], along: Variable, remark: str
) -> list[Picture]:
    """Give the panels one range of x, and the first of them the title."""
    x = np.concatenate([panel.frame[0] for panel in panels])
    for panel in panels:
        panel.frame[0] = x.min(), x.max()
    title = f"{listed(dict.fromkeys(each.axis.title for each in results))} against {along.axis.title}{remark}"
    if re.match(r"[a-z]{4,}[ ,-]", title):  # a word, and not a symbol, whose case matters
        title = title[0].upper() + title[1:]
    return [panels[0]._replace(title=title), *panels[1:]]
