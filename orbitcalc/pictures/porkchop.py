"""The cost of a voyage over the dates about its best window."""

import numpy as np

from orbitcalc.commands.voyage.window import Search
from orbitcalc.core import kinds
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import InputError
from orbitcalc.core.units import size_of
from orbitcalc.core.wording import number_text, unit_text, value_text
from orbitcalc.physics import Array
from orbitcalc.physics.windows import Span
from orbitcalc.pictures.picture import Axis, Item, Picture, points, value
from orbitcalc.pictures.voyages import cruise, ends_of
from orbitcalc.solver.solution import Solution

COARSE, FINE = 80, 260  # points along each side: to find the contours, and to draw them
# By the aim: its name, kind and unit, and the contours as multiples of the best.
_COSTS = {
    "c3": ("C3", kinds.SPECIFIC_ENERGY, "km2/s2", (1.1, 1.3, 1.65, 2.2, 3.2, 5)),
    "delta_v": ("delta v", kinds.SPEED, "km/s", (1.02, 1.06, 1.15, 1.3, 1.5, 1.8)),
    "": ("sum of the excess speeds", kinds.SPEED, "km/s", (1.04, 1.12, 1.25, 1.45, 1.75, 2.1)),
}
_DEPARTURE, _ARRIVAL = Axis("departure", kinds.DATE), Axis("arrival", kinds.DATE)


def usual(solution: Solution) -> Picture:
    return porkchop(solution) if "search" in solution.extras else cruise(solution)


def porkchop(solution: Solution) -> Picture:
    search: Search | None = solution.extras.get("search")
    if search is None:
        raise InputError("--view porkchop needs one window, as in --depart 2026-06-01..2027-06-01.")
    name, kind, unit, multiples = _COSTS[search.aim.name]
    depart, arrive = search.depart[:1], search.arrive[:1]
    least = float(search.windows.costs(search.aim.cost, depart, arrive)[0])
    least = value(solution, search.aim.name, least)
    title = "{} to {}: {}".format(*ends_of(solution), name)
    best = (
        f"best: {value_text(least, kind, 4)} from {date_text(depart[0])[:10]} to {date_text(arrive[0])[:10]}"
    )
    if 1 in search.windows.counts:
        return _along_one_date(search, title, Axis(name, kind), least, multiples[-1], best)
    levels = _round_levels(least / size_of(unit), multiples) * size_of(unit)
    spans = _about_the_best(search, levels[-1])
    items = [
        Item("contour", line, number_text(level / size_of(unit)), series=index)
        for index, (level, line) in enumerate(zip(levels, _contours(search, spans, levels), strict=True))
    ]
    items += [_flight_limits(search, spans), Item("impact", np.array([depart, arrive]), best)]
    return Picture(f"{title} [{unit_text(unit)}]", items, np.array(spans), (_DEPARTURE, _ARRIVAL), False)


def _round_levels(least: float, multiples: tuple[float, ...]) -> Array:
    """Each near its multiple of the least cost, in steps as round as keep them apart."""
    wanted = least * np.array(multiples)
    gaps = 1.2 * np.diff(wanted, prepend=least)
    decades = 10 ** np.floor(np.log10(gaps))
    steps = decades * np.where(gaps >= 5 * decades, 5, 1)
    return np.unique(np.round(wanted / steps) * steps)


def _flight_limits(search: Search, spans: list[Span]) -> Item:
    """The diagonals beyond which the search did not look."""
    dates, (least, most) = np.array(spans[0]), search.windows.spans.flight
    lines = np.hstack([[dates, dates + least], points((np.nan, np.nan)), [dates, dates + most]])
    shortest, longest = (value_text(each, kinds.TIME, 3) for each in (least, most))
    return Item("guide", lines, f"flights of {shortest} and {longest}")


def _grid(search: Search, spans: list[Span], count: int) -> tuple[Array, Array, Array]:
    depart, arrive = np.meshgrid(*(np.linspace(*span, count) for span in spans))
    costs = search.windows.costs(search.aim.cost, depart.ravel(), arrive.ravel())
    return depart, arrive, costs.reshape(depart.shape)


def _about_the_best(search: Search, highest: float) -> list[Span]:
    """The dates of this one window that cost less than the highest contour, with a margin."""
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
    """Each level's lines, parted by NaN."""
    from contourpy import LineType, contour_generator

    depart, arrive, costs = _grid(search, spans, FINE)
    tracer = contour_generator(
        depart, arrive, np.ma.masked_invalid(costs), line_type=LineType.ChunkCombinedNan
    )
    lines = (tracer.lines(level)[0][0] for level in levels)
    return [np.zeros((2, 0)) if line is None else np.transpose(line) for line in lines]


def _along_one_date(search: Search, title: str, axis: Axis, least: float, most: float, best: str) -> Picture:
    """With a date or the flight time fixed, the cost is a curve."""
    spans = search.windows.spans
    depart, arrive = (np.linspace(*span, 8 * FINE) for span in spans[:2])
    costs = search.windows.costs(search.aim.cost, depart, arrive)
    leaves_freely = spans.depart[0] < spans.depart[1]
    dates, chosen = (depart, search.depart[0]) if leaves_freely else (arrive, search.arrive[0])
    if dates[0] == dates[-1]:
        raise InputError("this window holds one voyage, so it has no porkchop plot. Use --view orbit.")
    items = [
        Item("path", np.array([dates, np.where(np.isfinite(costs), costs, np.nan)]), axis.title),
        Item("impact", points((chosen, least)), best),
    ]
    frame = points((dates[0], least), (dates[-1], 1.5 * most * least))
    return Picture(title, items, frame, (_DEPARTURE if leaves_freely else _ARRIVAL, axis), to_scale=False)
