"""A porkchop plot: contours of the cost of a voyage, against its dates of departure and arrival."""

from typing import NamedTuple

import numpy as np

from orbitcalc.commands.voyage.window import Search
from orbitcalc.core import kinds
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import InputError
from orbitcalc.core.units import size_of
from orbitcalc.core.wording import number_text, unit_text, value_text
from orbitcalc.physics import Array
from orbitcalc.physics.windows import Span
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Picture,
    points,
)
from orbitcalc.pictures.values import value
from orbitcalc.pictures.voyages import cruise, ends_of
from orbitcalc.solver.solution import Solution

COARSE, FINE = 80, 260  # points along each side: to find the contours, and to draw them


class _Cost(NamedTuple):
    title: str
    kind: kinds.Kind
    unit: str
    multiples: tuple[float, ...]  # of the least cost, near which the contours are drawn


# The key is the result that the search minimised.
_COSTS = {
    "c3": _Cost("C3", kinds.SPECIFIC_ENERGY, "km2/s2", (1.1, 1.3, 1.65, 2.2, 3.2, 5)),
    "delta_v": _Cost("delta v", kinds.SPEED, "km/s", (1.02, 1.06, 1.15, 1.3, 1.5, 1.8)),
    "": _Cost("sum of the excess speeds", kinds.SPEED, "km/s", (1.04, 1.12, 1.25, 1.45, 1.75, 2.1)),
}
_DEPARTURE, _ARRIVAL = Axis("departure", kinds.DATE), Axis("arrival", kinds.DATE)


def default_view(solution: Solution) -> Picture:
    return porkchop(solution) if "search" in solution.extras else cruise(solution)


def porkchop(solution: Solution) -> Picture:
    search: Search | None = solution.extras.get("search")
    if search is None:
        raise InputError("--view porkchop needs one window, as in --depart 2026-06-01..2027-06-01.")
    cost = _COSTS[search.aim.name]
    depart, arrive = search.depart[:1], search.arrive[:1]
    searched = float(search.windows.costs(search.aim.cost, depart, arrive)[0])
    least = value(solution, search.aim.name, default=searched)
    origin, destination = ends_of(solution)
    title = f"{origin} to {destination}: {cost.title}"
    best = f"best: {value_text(least, cost.kind, 4)} from {_day(depart[0])} to {_day(arrive[0])}"
    if 1 in search.windows.counts:
        return _along_one_date(search, title, cost, least, best)
    scale = size_of(cost.unit)
    levels = _round_levels(least / scale, cost.multiples) * scale
    spans = _about_the_best(search, levels[-1])
    items = [
        Item("contour", line, number_text(level / scale), series=index)
        for index, (level, line) in enumerate(zip(levels, _contours(search, spans, levels), strict=True))
    ]
    items += [_flight_limits(search, spans), Item("impact", np.array([depart, arrive]), best)]
    title += f" [{unit_text(cost.unit)}]"
    return Picture(title, items, np.array(spans), (_DEPARTURE, _ARRIVAL), to_scale=False)


def _day(date: float) -> str:
    return date_text(date)[: len("YYYY-MM-DD")]


def _round_levels(least: float, multiples: tuple[float, ...]) -> Array:
    """Return levels near these multiples of the least cost, rounded as far as keeps them apart."""
    wanted = least * np.array(multiples)
    gaps = 1.2 * np.diff(wanted, prepend=least)
    decades = 10 ** np.floor(np.log10(gaps))
    steps = decades * np.where(gaps >= 5 * decades, 5, 1)
    return np.unique(np.round(wanted / steps) * steps)


def _flight_limits(search: Search, spans: list[Span]) -> Item:
    """Return the diagonals beyond which the search did not look."""
    dates, (least, most) = np.array(spans[0]), search.windows.spans.flight
    lines = np.hstack([[dates, dates + least], points((np.nan, np.nan)), [dates, dates + most]])
    shortest, longest = (value_text(each, kinds.TIME, 3) for each in (least, most))
    return Item("guide", lines, f"flights of {shortest} and {longest}")


def _grid(search: Search, spans: list[Span], count: int) -> tuple[Array, Array, Array]:
    depart, arrive = np.meshgrid(*(np.linspace(*span, count) for span in spans))
    costs = search.windows.costs(search.aim.cost, depart.ravel(), arrive.ravel())
    return depart, arrive, costs.reshape(depart.shape)


def _about_the_best(search: Search, highest: float) -> list[Span]:
    """Return the spans of dates in the best window that cost less than the highest contour, with a margin."""
    windows = search.windows

    def near(span: Span, best: float, period: float) -> Span:
        return max(span[0], best - period / 2), min(span[1], best + period / 2)

    lap = max(windows.planets[1].period, windows.synodic_period)
    limits = windows.spans._replace(
        depart=near(windows.spans.depart, search.depart[0], windows.synodic_period),
        arrive=near(windows.spans.arrive, search.arrive[0], lap),
    )
    depart, arrive, costs = _grid(search, list(limits.tightened()[:2]), COARSE)
    spans = []
    for dates, best in ((depart, search.depart[0]), (arrive, search.arrive[0])):
        cheap, margin = np.append(dates[costs < highest], best), 2 * np.ptp(dates) / COARSE
        spans.append((max(cheap.min() - margin, dates.min()), min(cheap.max() + margin, dates.max())))
    return spans


def _contours(search: Search, spans: list[Span], levels: Array) -> list[Array]:
    """Return each level's lines, separated by NaN."""
    from contourpy import LineType, contour_generator  # no other picture needs it

    depart, arrive, costs = _grid(search, spans, FINE)
    tracer = contour_generator(
        depart, arrive, np.ma.masked_invalid(costs), line_type=LineType.ChunkCombinedNan
    )
    lines = (tracer.lines(level)[0][0] for level in levels)
    return [np.zeros((2, 0)) if line is None else np.transpose(line) for line in lines]


def _along_one_date(search: Search, title: str, cost: _Cost, least: float, best: str) -> Picture:
    """Draw the cost as a curve, for a search in which one date or the flight time is fixed."""
    spans = search.windows.spans
    depart, arrive = (np.linspace(*span, 8 * FINE) for span in spans[:2])
    costs = search.windows.costs(search.aim.cost, depart, arrive)
    leaves_freely = spans.depart[0] < spans.depart[1]
    dates, chosen = (depart, search.depart[0]) if leaves_freely else (arrive, search.arrive[0])
    if dates[0] == dates[-1]:
        raise InputError("this window holds one voyage, so it has no porkchop plot. Use --view orbit.")
    items = [
        Item("path", np.array([dates, np.where(np.isfinite(costs), costs, np.nan)]), cost.title),
        Item("impact", points((chosen, least)), best),
    ]
    frame = points((dates[0], least), (dates[-1], 1.5 * cost.multiples[-1] * least))
    axes = (_DEPARTURE if leaves_freely else _ARRIVAL, Axis(cost.title, cost.kind))
    return Picture(title, items, frame, axes, to_scale=False)
