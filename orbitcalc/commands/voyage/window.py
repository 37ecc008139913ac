"""Choosing a voyage's dates from the ranges that were given."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.voyage.parking import parked_ends
from orbitcalc.core.bodies import Body
from orbitcalc.core.catalogue import QUANTITIES, normal_name
from orbitcalc.core.errors import ImpossibleError, InputError, MissingError, listed
from orbitcalc.core.progress import WATCHER
from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import DAY, FIRST_DATE, FIRST_YEAR, LAST_DATE, LAST_YEAR
from orbitcalc.physics.windows import Planet, Span, Spans, Windows
from orbitcalc.solver.command import Command
from orbitcalc.solver.forward import MOST_PLANS, Forward
from orbitcalc.solver.plan import Step
from orbitcalc.solver.rules import Law, variables_of
from orbitcalc.solver.solution import Listing
from orbitcalc.solver.state import SolveState

TIMES = ("depart", "arrive", "flight_time")
USUAL_FLIGHTS = (0.4, 2.0)  # in Hohmann times
MOST_YEARS = 100
MOST_ARCS = 10_000_000
# The best dates hardly move with the parking orbits. Rounded to so many digits, these leave
# them where they are while an uncertainty is worked out.
PARKING_DIGITS = 4
_EXCESS = ("from_excess_speed", "to_excess_speed")
_LISTED = (*TIMES, "c3", "to_excess_speed", "delta_v")


class Aim(NamedTuple):
    """The cost that is to be least, as the voyage's own laws give it from the two excess speeds."""

    name: str  # c3 or delta_v; empty for the sum of the speeds
    forward: Forward

    def cost(self, leaving: Array, arriving: Array) -> Array:
        if not self.name:
            return np.asarray(leaving + arriving)
        speeds = dict(zip(_EXCESS, (leaving, arriving), strict=True))
        return self.forward.values(speeds, len(leaving), [self.name])[self.name]


class Search(NamedTuple):
    """The outcome of searching a window."""

    windows: Windows
    aim: Aim
    depart: Array  # of each window, the best first
    arrive: Array


def choose_dates(state: SolveState, origin: Body, destination: Body, burns: list[Law]) -> None:
    """Find the cheapest dates.

    The `burns` are the laws from the excess speeds to the total, if there is a parking orbit.
    """
    best = normal_name(state.question.settings.get("best") or "delta_v")
    aim = best if best == "c3" or burns else ""
    for end in parked_ends(state):
        if end.orbit["radius"] not in state and end.orbit["semi_major_axis"] not in state:
            raise MissingError(
                f"a window needs the parking orbit's size. Add {state.label(end.orbit['altitude'])}."
            )
    known = [name for name in sorted(variables_of(burns)) if name in state and QUANTITIES[name].kind.numeric]
    laws = (*burns, _LAUNCH_ENERGY)
    planets = Planet(origin.name, _period(origin)), Planet(destination.name, _period(destination))
    searches = []
    for row in range(state.question.size):
        facts = tuple((name, float(f"{_at(state[name], row):.{PARKING_DIGITS}g}")) for name in known)
        facts += tuple(state.facts.items())
        spans = _spans(state, row, _hohmann_time(origin, destination))
        windows = _windows(*planets, _at(state["mu"], row), spans)
        if math.prod(windows.counts) > MOST_ARCS:
            raise InputError(
                "this window is too wide to search. Narrow it, as with --flight-time 100d..400d."
            )
        searches.append(_search(windows, state.command, laws, facts, aim))
    message = "no dates in this window allow that capture orbit. Add --to-altitude, or shorten --to-period."
    state.refuse_if(np.array([not len(each.depart) for each in searches]), message)
    _enter(state, searches, aim)
    _warn_at_edges(state, searches)
    if len(searches) == 1:
        state.report.extras["search"] = searches[0]


_LAUNCH_ENERGY = Law("", "C_3", stable_form={"C_3": "v_inf_A^2"})


def _at(values: Array, row: int) -> float:
    return float(values[row if len(values) > 1 else 0])


def _period(planet: Body) -> float:
    assert planet.period
    return planet.period


def _hohmann_time(origin: Body, destination: Body) -> float:
    return float(((_period(origin) ** (2 / 3) + _period(destination) ** (2 / 3)) / 2) ** 1.5 / 2)


def _spans(state: SolveState, row: int, hohmann_time: float) -> Spans:
    givens = {name: state.question.givens[name] for name in TIMES if state.asked(name)}
    spans: dict[str, Span] = {}
    for name, given in givens.items():
        low, high = spans[name] = given.window or (_at(state[name], row),) * 2
        if high - low > (MOST_YEARS * 365.25 + 1) * DAY:
            raise InputError(f"{given.label} spans more than {MOST_YEARS} years. Narrow the window.")
        if name == "flight_time" and low < 0:
            raise InputError(f"{given.label} must be above zero, as in 100d..400d.")
    usual = (USUAL_FLIGHTS[0] * hohmann_time, USUAL_FLIGHTS[1] * hohmann_time)
    least, most = spans.get("flight_time", (0, math.inf) if len(spans) == 2 else usual)
    flight = (max(least, min(most, DAY / 24)), most)  # no arc takes no time
    anytime = (-math.inf, math.inf)
    found = Spans(spans.get("depart", anytime), spans.get("arrive", anytime), flight).tightened()
    labels = listed(given.label for given in givens.values())
    if any(low > high for low, high in found):
        raise ImpossibleError(
            f"no voyage fits {labels}. The arrival must follow the departure by the flight."
        )
    if found.depart[0] < FIRST_DATE or found.arrive[1] > LAST_DATE:
        raise ImpossibleError(
            f"{labels}: the window reaches outside the ephemeris, "
            f"which covers the years {FIRST_YEAR} to {LAST_YEAR}."
        )
    return found


_windows = lru_cache(maxsize=8)(Windows)


@lru_cache(maxsize=256)
def _search(
    windows: Windows, command: Command, laws: tuple[Law, ...], facts: tuple[tuple[str, float], ...], name: str
) -> Search:
    aim, watcher = Aim(name, Forward(command, laws, dict(facts))), WATCHER.get()
    # The cheapest capture exists only within a factor of √2 in speed, so the samples are closer than that.
    aim.forward.explore(dict.fromkeys(_EXCESS, np.geomspace(100, 5e4, MOST_PLANS)), MOST_PLANS)
    try:
        return Search(windows, aim, *windows.best(aim.cost, watcher))
    finally:
        watcher(1)


def _enter(state: SolveState, searches: list[Search], aim: str) -> None:
    depart, arrive = np.array([(each.depart[0], each.arrive[0]) for each in searches]).T
    least = {"c3": "C3", "delta_v": "delta-v", "": "sum of the excess speeds"}[aim]
    origins = [name for name in TIMES if state.asked(name)]
    for name, value in (("depart", depart), ("flight_time", arrive - depart)):
        if name not in state:
            law = f"The least {least} in the window"
            state.store(name, value, origins, Step(name, law, (), recorded_form="chosen"))
            state.deduce()


def _at_edge(value: Array, span: Span) -> Array:
    return np.asarray((span[0] < span[1]) & ((value <= span[0]) | (value >= span[1])))


def _warn_at_edges(state: SolveState, searches: list[Search]) -> None:
    for index, name in enumerate(TIMES):
        given = state.question.givens.get(name)
        if given and given.window:
            edge = _at_edge(state[name], given.window)
            remedy = f"the edge of {given.label}. A wider range may be cheaper."
        elif name == "flight_time" and sum(map(state.asked, TIMES)) == 1:
            edge = np.array(
                [_at_edge(state[name][row], s.windows.spans[index]) for row, s in enumerate(searches)]
            )
            remedy = "the edge of the usual flight times. Give --flight-time a wider range, as in 100d..900d."
        else:
            continue
        state.warn_if(
            edge, "the best found, {value}, is at " + remedy, value=(state[name], QUANTITIES[name].kind)
        )


def list_windows(state: SolveState) -> None:
    """List the windows by date, if there are several.

    One that the range cuts short counts only if it is best.
    """
    search: Search | None = state.report.extras.get("search")
    if search is None:
        return
    spans = search.windows.spans
    whole = ~_at_edge(search.depart, spans.depart) & ~_at_edge(search.arrive, spans.arrive)
    whole[0] = True
    if whole.sum() < 2:
        return
    order = np.flatnonzero(whole)[np.argsort(search.depart[whole])]
    dates = {"depart": search.depart[order], "arrive": search.arrive[order]}
    fixed = {
        name: value for name, value in state.values.items() if state.plan.origins[name].isdisjoint(TIMES)
    }
    forward = Forward(state.command, state.plan.laws, fixed)
    wanted = [name for name in _LISTED[2:] if name in state]
    forward.explore(dates, len(order), wanted)
    columns = dates | forward.values(dates, len(order), wanted)
    complete = np.isfinite(list(columns.values())).all(axis=0)
    state.report.listings.append(Listing("windows", {name: each[complete] for name, each in columns.items()}))
