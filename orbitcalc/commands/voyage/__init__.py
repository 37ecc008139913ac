"""`voyage`: from one body to another by patched conics, with or without dates."""

from functools import partial

import numpy as np

from orbitcalc.commands.cautions import warn_dips_below, warn_outside_model
from orbitcalc.commands.force import assume_figures, force_variables, gravity
from orbitcalc.commands.rocket import ROCKET_ANSWERS, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.commands.voyage import parking
from orbitcalc.commands.voyage.window import TIMES, choose_dates, list_windows
from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, with_article
from orbitcalc.core.catalogue import DESTINATION, ORIGIN, QUANTITIES, TO, having, normal_name
from orbitcalc.core.errors import ConflictError, InputError, MissingError
from orbitcalc.core.itinerary import Itinerary, itinerary_of
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import size_of
from orbitcalc.laws import voyage as laws
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import PLANETS
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import AGREEMENT, take_givens
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.rules import Law, variables_of
from orbitcalc.solver.state import SolveState

_BODIES = {"origin": ORIGIN, "destination": DESTINATION}
_ENDS = tuple(_BODIES)
_OF_CIRCLES = ("origin_period", "destination_period", "synodic_period", "stay_time")
_AIMS = ("delta_v", "c3")
# Above the surface first, then the quicker flight.
_PREFERRED = ("H_from < 0", "H_to < 0", "t_f")
# The body's figure behind each of an end's constants.
_CONSTANTS = {"mu": "mu", "body_radius": "equatorial_radius", "radius": "orbit_radius"}
# The givens that say nothing of the cruise.
_BEFOREHAND = {
    "body",
    *_ENDS,
    *(role[name] for role in _BODIES.values() for name in _CONSTANTS),
    *having(Trait.BODY | Trait.ROCKET),
    *parking.START.of_orbit,
    *parking.FINISH.of_orbit,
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


def _solve(state: SolveState) -> None:
    itinerary = itinerary_of(state.question.givens)
    dated = state.asked("depart", "arrive")
    searching = _is_a_search(state, dated)
    departure, cruise = _legs(state, itinerary, dated)
    constants = _take_bodies(state, itinerary, dated)
    parking.assume_conics(state)
    leaving, capture, arriving = parking.laws_of(state, itinerary)
    timed = itinerary.primary in (itinerary.origin, itinerary.destination) and state.asked(*_OF_CIRCLES)
    circles = searching or timed or not _asks_backwards(state)
    # In stages, so that the working reads as departure, cruise and arrival.
    state.use(laws.DATES if dated else [], departure)
    take_givens(state, {*constants, *(TIMES if dated else ())})
    parking.take(state, parking.START, leaving, circles)
    if searching:
        assert itinerary.destination
        parking.take(state, parking.FINISH, capture, circles)
        burns = [law for law in (*leaving, *capture, *arriving) if isinstance(law, Law)]
        choose_dates(state, itinerary.origin, itinerary.destination, burns)
    state.use(cruise)
    state.deduce()
    if not searching:
        parking.take(state, parking.FINISH, capture, circles)
    state.use(arriving, [*laws.CRUISE_FROM_STATE, *laws.CRUISE_CONIC] if dated else [])
    if not dated:
        state.report.on_request.add("semi_latus_rectum")  # its released column is only for dated voyages
    state.deduce()
    rocket = use_rocket(state)
    _refuse_strays(state, dated, constants)
    take_givens(state)
    if not searching:
        free_variables = [*force_variables(state), *free(*constants), *parking.free_variables(state), *rocket]
        solve_numerically(
            state,
            _on_dates(state, free_variables) if dated else free_variables,
            parking.defaults(state),
            _PREFERRED,
        )
    parking.check(state, itinerary)
    if dated and "flight_time" not in state:
        raise MissingError("the givens do not settle the dates. Add --arrive or --flight-time.")
    list_windows(state)
    name_the_conic(state)
    state.given += _ENDS
    if "injection_speed" in state and state.branch_on(state.get("from_altitude", 1.0) == 0):
        state.report.highlights.append("injection_speed")  # from the ground, there is no parking orbit
    _warn(state, itinerary, dated)


def _asks_backwards(state: SolveState) -> bool:
    """Return whether the givens say anything of the cost, which may then fix a parking orbit's shape."""
    givens = state.question.givens.keys()
    return parking.fixes_total(givens) or not givens <= {*_BEFOREHAND, *TIMES}


def _is_a_search(state: SolveState, dated: bool) -> bool:
    """Return whether the dates are to be chosen: from a window, or because one date says nothing more."""
    givens, best = state.question.givens, state.question.settings.get("best")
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


def _legs(state: SolveState, itinerary: Itinerary, dated: bool) -> laws.Legs:
    origin, destination, primary = itinerary
    if dated:
        dates = state.flags([name for name in ("depart", "arrive") if state.asked(name)])
        if destination is None:
            raise InputError(f"an escape has no place to arrive at, so it takes no dates. Leave out {dates}.")
        for body in (origin, destination):
            if body.name not in PLANETS:
                raise InputError(
                    f"the ephemeris has the eight planets, but not {with_article(body.name)}. "
                    f"Leave out {dates} for a Hohmann transfer."
                )
        if primary.file:
            raise InputError(f"the ephemeris is about the Sun, not {primary.name}. Leave out {dates}.")
        return laws.on_dates(origin.name, destination.name)
    if destination is None:
        return laws.ESCAPE
    return {origin: laws.TO_A_MOON, destination: laws.FROM_A_MOON}.get(primary, laws.BETWEEN_BODIES)


def _take_bodies(state: SolveState, itinerary: Itinerary, dated: bool) -> list[str]:
    """Assume the constants of the bodies, unless they are given, and return the names of the ends' ones."""
    body = state.question.givens.get("body")
    if body and body.word != itinerary.primary.name:
        raise ConflictError(
            f"this voyage is about {with_article(itinerary.primary.name)}, but {body.label} makes "
            f"{with_article(body.word)} the central body. Leave it out."
        )
    gravity(state, itinerary.primary)
    constants: list[str] = []
    for end, each, orbit in zip(_ENDS, itinerary, parking.ENDS, strict=False):
        state.store(end, np.array([each.name if each else "escape"]))
        is_parked = orbit in parking.parked_ends(state)
        if each and each != itinerary.primary:
            figures = {_BODIES[end][name]: field for name, field in _CONSTANTS.items()}
            if dated:
                del figures[_BODIES[end]["radius"]]
            if not (each.radius or is_parked):
                del figures[_BODIES[end]["body_radius"]]
            assume_figures(state, each, figures)
            constants += figures
        elif each and "body_radius" not in state:
            each.needed("radius", "--body-radius")
    if dated:
        state.assume("retrograde", False)
        state.assume("revolutions", 0.0)
    elif itinerary.destination:
        state.assume("bound", True)
    return constants


def _refuse_strays(state: SolveState, dated: bool, constants: list[str]) -> None:
    """Refuse the givens that belong to another kind of voyage."""
    mentioned = variables_of(state.plan.laws)
    for name in sorted(state.question.givens.keys() - mentioned - {"body", *_ENDS, *constants}):
        kind = "on real dates" if dated else "between these bodies without dates"
        raise InputError(f"a voyage {kind} has no {QUANTITIES[name].title}. Leave out {state.label(name)}.")
    given = state.question.givens.get("flight_time")
    if not dated and given and given.value is not None and "flight_time" in state:
        state.refuse_if(
            np.abs(given.value / state["flight_time"] - 1) > AGREEMENT,
            "with no dates the voyage is Hohmann's, which takes {t_f}. For another {flag}, add --depart.",
            ConflictError,
            flag=given.label,
        )


def _near(name: str, x: Array, _: Array) -> dict[str, Array]:
    if QUANTITIES[name].kind is kinds.DATE:
        return {name: size_of("yr") * (60 + x)}
    return {name: _TYPICAL[name] * np.exp(x)}


_CHARTS = {name: partial(_near, name) for name in (*_TYPICAL, "depart", "arrive")}


def _on_dates(state: SolveState, free_variables: list[FreeVariable]) -> list[FreeVariable]:
    times = free("depart" if state.asked("depart") else "arrive", "flight_time")
    return [each._replace(chart=_CHARTS.get(each.name, each.chart)) for each in (*free_variables, *times)]


def _warn(state: SolveState, itinerary: Itinerary, dated: bool) -> None:
    def mu(body: Body | None, own: str) -> str:
        return "mu" if body == itinerary.primary else own

    burns = {
        "burn1": ("Delta_v_1", mu(itinerary.origin, "mu_A"), "r_from"),
        "burn2": ("Delta_v_2", mu(itinerary.destination, "mu_B"), "r_to"),
    }
    finish_rocket(state, *(burn for name, burn in burns.items() if name in state))
    if dated:
        passes = state.test("nu - theta <= 0")
        warn_dips_below(state, np.where(passes, state["periapsis"], state["radius"]))
    warn_outside_model(state)


_EVERY_LAW = [
    *(law for legs in (laws.BETWEEN_BODIES, laws.on_dates("Earth", "Mars")) for leg in legs for law in leg),
    *laws.leaving(False),
    *laws.parked(TO, DESTINATION),
    *laws.arriving(False),
    *laws.TOTAL[True, True],
    *laws.DATES,
]
_OF_THE_CRUISE = [law for law in FROM_STATE if isinstance(law, Law)]
COMMAND = Command(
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
    title="Voyage",
)
