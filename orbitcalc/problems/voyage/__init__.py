"""`voyage`: from one body to another by patched conics, with or without dates."""

from functools import partial

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, with_article
from orbitcalc.core.catalogue import QUANTITIES, normal_name
from orbitcalc.core.errors import ConflictError, InputError, MissingError
from orbitcalc.core.question import Question
from orbitcalc.core.routes import Route, route_of
from orbitcalc.core.units import size_of
from orbitcalc.laws import voyage as laws
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import PLANETS
from orbitcalc.problems.cautions import warn_dips_below, warn_outside_model
from orbitcalc.problems.force import force_freedoms, gravity
from orbitcalc.problems.rocket import ROCKET_ANSWERS, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.problems.voyage import parking
from orbitcalc.problems.voyage.window import TIMES, choose_dates, list_windows
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free
from orbitcalc.solver.givens import AGREEMENT, take_givens
from orbitcalc.solver.problem import Premise, Problem, Setting
from orbitcalc.solver.rules import Law, names_in
from orbitcalc.solver.settling import settle

_ENDS = ("origin", "destination")
_OF_CIRCLES = ("origin_period", "destination_period", "synodic_period", "stay_time")
_AIMS = ("delta_v", "c3")
# Above the surface first, then the quicker flight.
_PREFERRED = ("H_from < 0", "H_to < 0", "t_f")
_CONSTANTS = {"mu": "mu", "radius": "equatorial_radius", "orbit_radius": "orbit_radius"}
# The givens that say nothing of the cruise.
_BEFOREHAND = {
    "body",
    *_ENDS,
    *(f"{end}_{name}" for end in _ENDS for name in _CONSTANTS),
    *(name for name, each in QUANTITIES.items() if each.group in ("Masses and force", "Rocket")),
    *parking.ORBIT["from"],
    *parking.ORBIT["to"],
}
# The ephemeris ties a voyage to the solar system's own scale, so a search must start near these.
_TYPICAL = {
    "mu": 1.3e20,
    "flight_time": 2e7,
    "exhaust_speed": 3e3,
    **dict.fromkeys(("origin_mu", "destination_mu"), 1e14),
    **dict.fromkeys(("from_radius", "to_radius", "origin_radius", "destination_radius"), 1e7),
    "to_semi_major_axis": 1e6,
}


def _premises(question: Question) -> list[Premise]:
    return [Premise(ends) for ends in parking.possible_ends(question)]


def _solve(attempt: Attempt) -> None:
    route = route_of(attempt.question.givens)
    dated = attempt.asked("depart", "arrive")
    searching = _is_a_search(attempt, dated)
    departure, cruise = _legs(attempt, route, dated)
    constants = _take_bodies(attempt, route, dated)
    leaving, capture, arriving = parking.laws_of(attempt, route)
    timed = route.primary in (route.origin, route.destination) and attempt.asked(*_OF_CIRCLES)
    circles = searching or timed or not _asks_backwards(attempt)
    # In stages, so that the working reads as departure, cruise and arrival.
    attempt.use(laws.DATES if dated else [], departure)
    take_givens(attempt, {*constants, *(TIMES if dated else ())})
    parking.take(attempt, "from", leaving, circles)
    if searching:
        assert route.destination
        parking.take(attempt, "to", capture, circles)
        burns = [law for law in (*leaving, *capture, *arriving) if isinstance(law, Law)]
        choose_dates(attempt, route.origin, route.destination, burns)
    attempt.use(cruise)
    attempt.plan()
    if not searching:
        parking.take(attempt, "to", capture, circles)
    attempt.use(arriving, laws.CRUISE_ORBIT if dated else [])
    attempt.plan()
    rocket = use_rocket(attempt)
    _refuse_strays(attempt, dated, constants)
    take_givens(attempt)
    if not searching:
        freedoms = [*force_freedoms(attempt), *free(*constants), *parking.freedoms(attempt), *rocket]
        settle(
            attempt,
            _on_dates(attempt, freedoms) if dated else freedoms,
            parking.defaults(attempt),
            _PREFERRED,
        )
    parking.check(attempt, route)
    if dated and "flight_time" not in attempt:
        raise MissingError("the givens do not settle the dates. Add --arrive or --flight-time.")
    list_windows(attempt)
    name_the_conic(attempt)
    attempt.given += _ENDS
    _warn(attempt, route, dated)


def _asks_backwards(attempt: Attempt) -> bool:
    """Whether the givens say anything of the cost, which may then fix a parking orbit's shape."""
    givens = attempt.question.givens.keys()
    return parking.fixes_total(givens) or not givens <= {*_BEFOREHAND, *TIMES}


def _is_a_search(attempt: Attempt, dated: bool) -> bool:
    """Whether the dates are to be chosen: from a window, or because one date alone says nothing more."""
    givens, best = attempt.question.givens, attempt.question.settings.get("best")
    ranges = [given.label for given in givens.values() if given.window]
    if ranges and not dated:
        raise MissingError(
            f"{ranges[0]}: a window needs real dates. Add --depart, as in 2026-06-01..2027-06-01."
        )
    lone_date = dated and len(givens.keys() - _BEFOREHAND) == 1
    if best and normal_name(best) not in _AIMS:
        raise InputError("--best must be delta_v or c3.")
    if best and not (ranges or lone_date):
        raise InputError("--best needs a window to search, as in --depart 2026-06-01..2027-06-01.")
    return bool(ranges) or lone_date


def _legs(attempt: Attempt, route: Route, dated: bool) -> laws.Legs:
    origin, destination, primary = route
    if dated:
        dates = attempt.flags([name for name in ("depart", "arrive") if attempt.asked(name)])
        if destination is None:
            raise InputError(f"an escape has no place to arrive at, so it takes no dates. Leave out {dates}.")
        for body in (origin, destination):
            if body.name not in PLANETS:
                raise InputError(
                    f"the ephemeris has the eight planets, but not {with_article(body.name)}. "
                    f"Leave out {dates} for a Hohmann transfer."
                )
        return laws.on_dates(origin.name, destination.name)
    if destination is None:
        return laws.ESCAPE
    return {origin: laws.TO_A_MOON, destination: laws.FROM_A_MOON}.get(primary, laws.BETWEEN_BODIES)


def _take_bodies(attempt: Attempt, route: Route, dated: bool) -> list[str]:
    """Returns the names of the two ends' constants, which givens may override."""
    body = attempt.question.givens.get("body")
    if body and body.word != route.primary.name:
        raise ConflictError(
            f"this voyage is about {with_article(route.primary.name)}, but {body.label} makes "
            f"{with_article(body.word)} the central body. Leave it out."
        )
    gravity(attempt, route.primary)
    constants: dict[str, tuple[float, str]] = {}
    for end, each in (("origin", route.origin), ("destination", route.destination)):
        attempt.store(end, np.array([each.name if each else "escape"]))
        if each and each != route.primary:
            constants |= {
                f"{end}_{name}": (getattr(each, field), each.name) for name, field in _CONSTANTS.items()
            }
    if dated:
        constants = {name: each for name, each in constants.items() if not name.endswith("orbit_radius")}
        attempt.assume("retrograde", False)
        attempt.assume("revolutions", 0.0)
    elif route.destination:
        attempt.assume("bound", True)
    for name, (value, source) in constants.items():
        if not attempt.asked(name):
            attempt.assume(name, value, source)
    return list(constants)


def _refuse_strays(attempt: Attempt, dated: bool, constants: list[str]) -> None:
    """Givens that belong to another kind of voyage."""
    mentioned = {name for law in attempt.planner.laws for name in names_in(law.equation)}
    for name in sorted(attempt.question.givens.keys() - mentioned - {"body", *_ENDS, *constants}):
        kind = "on real dates" if dated else "between these bodies without dates"
        raise InputError(f"a voyage {kind} has no {QUANTITIES[name].title}. Leave out {attempt.label(name)}.")
    given = attempt.question.givens.get("flight_time")
    if not dated and given and given.value is not None and "flight_time" in attempt:
        attempt.refuse_if(
            np.abs(given.value / attempt["flight_time"] - 1) > AGREEMENT,
            "with no dates the voyage is Hohmann's, which takes {t_f}. For another {flag}, add --depart.",
            ConflictError,
            flag=given.label,
        )


def _near(name: str, x: Array, _: Array) -> dict[str, Array]:
    if QUANTITIES[name].kind is kinds.DATE:
        return {name: size_of("yr") * (60 + x)}
    return {name: _TYPICAL[name] * np.exp(x)}


_CHARTS = {name: partial(_near, name) for name in (*_TYPICAL, "depart", "arrive")}


def _on_dates(attempt: Attempt, freedoms: list[Freedom]) -> list[Freedom]:
    times = free("depart" if attempt.asked("depart") else "arrive", "flight_time")
    return [each._replace(chart=_CHARTS.get(each.name, each.chart)) for each in (*freedoms, *times)]


def _warn(attempt: Attempt, route: Route, dated: bool) -> None:
    def mu(body: Body | None, own: str) -> str:
        return "mu" if body == route.primary else own

    burns = {
        "burn1": ("Delta_v_1", mu(route.origin, "mu_A"), "r_from"),
        "burn2": ("Delta_v_2", mu(route.destination, "mu_B"), "r_to"),
    }
    finish_rocket(attempt, *(burn for name, burn in burns.items() if name in attempt))
    if dated:
        passes = attempt.test("nu - theta <= 0")
        warn_dips_below(attempt, np.where(passes, attempt["periapsis"], attempt["radius"]))
    warn_outside_model(attempt)


_EVERY_LAW = [
    *(law for legs in (laws.BETWEEN_BODIES, laws.on_dates("Earth", "Mars")) for leg in legs for law in leg),
    *laws.leaving(False),
    *laws.parked("to", "destination"),
    *laws.arriving(False),
    *laws.TOTAL[True, True],
    *laws.DATES,
]
_OF_THE_CRUISE = [law for law in FROM_STATE if isinstance(law, Law)]
PROBLEM = Problem(
    "voyage",
    "Between planets or moons by patched conics: Hohmann's, on real dates, or the best of a window.",
    _solve,
    laws=[*GRAVITY, *_EVERY_LAW, *ROCKET, *_OF_THE_CRUISE],
    premises=_premises,
    headline="depart arrive from_excess_speed c3 burn1 flight_time to_excess_speed burn2 delta_v "
    + ROCKET_ANSWERS,
    main=f"origin destination {ROCKET_RESULTS} injection_speed to_periapsis to_altitude to_eccentricity "
    "impact_parameter phase_angle synodic_period stay_time transfer_angle conic semi_major_axis eccentricity "
    "periapsis apoapsis inclination",
    needs="Give --from and --to, and for the burns --from-altitude or --to-altitude.",
    without="retrograde revolutions",
    settings=(Setting("best", str, "what a window's best dates make least: delta_v or c3", "Voyage", _AIMS),),
    answers=13,
    note="Patched conics, with instantaneous burns.",
)
