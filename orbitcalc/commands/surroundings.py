"""An orbit over a spinning, flattened, sunlit body. These laws are added only when called for."""

from collections.abc import Sequence
from math import pi

import numpy as np

from orbitcalc.commands.force import force_variables
from orbitcalc.commands.orbit import solve_orbit
from orbitcalc.core.bodies import find_body, with_article
from orbitcalc.core.catalogue import QUANTITIES, altitude_for, having
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.core.quantity import NOT_NEGATIVE
from orbitcalc.core.traits import Trait
from orbitcalc.laws.flattening import DRIFT
from orbitcalc.laws.footprint import FOOTPRINT
from orbitcalc.laws.shadow import SHADOW
from orbitcalc.laws.spin import OVERHEAD, PERIAPSIS_FROM_SITE, SITE, TURNING
from orbitcalc.solver.advice import remedy
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.state import SolveState

SURROUNDINGS = [*SITE, *PERIAPSIS_FROM_SITE, *TURNING, *OVERHEAD, *DRIFT, *SHADOW, *FOOTPRINT]
SURROUNDINGS_SHOWN = (
    "inclination argument_of_periapsis latitude azimuth spin_speed surface_relative_speed overhead_period "
    "eclipse_time min_elevation slant_range footprint_radius coverage_fraction pass_time ground_speed"
)

_SITE, _SPIN, _DAY = having(Trait.SITE), having(Trait.SPIN), having(Trait.DAY)
_RATES, _SHADOW = having(Trait.DRIFT), having(Trait.SHADOW)
_FOOTPRINT = having(Trait.FOOTPRINT)
_TILT = ("inclination", "argument_of_periapsis", *_SITE, *_RATES, "j2")
# Guesses crowd towards the plane, since steep ones miss the shadow and show a search no way to go.
_BETA = FreeVariable("beta_angle", chart=lambda x, _: {"beta_angle": np.arctan(x / 8)})


def _tilted(state: SolveState) -> bool:
    """Return whether the orbit's place over the body matters. A state's own angles do not call for it."""
    return state.asked(*_TILT) or state.called_for(*_SITE, *_SPIN, *_DAY, *_RATES, "j2")


def use_surroundings(state: SolveState) -> None:
    if _tilted(state):
        _assume_figures(state)
        if state.asked(*_SPIN, *_DAY) and not state.asked(*_TILT, "position", "velocity"):
            state.assume("inclination", 0.0, "default")
        state.use(SITE, TURNING, OVERHEAD, DRIFT)
        if "argument_of_periapsis" in state.command.takes:
            state.use(PERIAPSIS_FROM_SITE)
    if state.called_for(*_SHADOW):
        state.use(SHADOW)
    if state.called_for(*_FOOTPRINT):
        state.use(FOOTPRINT)


def _assume_figures(state: SolveState) -> None:
    """Assume a named body's day and J2, if it has them, unless they are given."""
    if not state.report.body:
        return
    body = find_body(state.report.body)
    if body.rotation_period and not state.asked(*_DAY):
        state.assume("rotation_period", body.rotation_period, body.source)
    if body.j2 is not None and not state.asked("j2"):
        radius = state.question.givens.get("body_radius")
        if radius and radius.word == "mean" and body.radius and body.mean_radius:
            scaled = body.j2 * (body.radius / body.mean_radius) ** 2  # it is J2 R² that is measured
            state.assume("j2", scaled, f"{body.source}, for the mean radius")
        else:
            state.assume("j2", body.j2, body.source)


def solve_with_surroundings(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    preferred: Sequence[str] = (),
    eastward: bool = False,
) -> None:
    """Solve for the orbit, and for whichever laws were called for. An `eastward` heading is a default."""
    names, defaults = [], {}
    if _tilted(state):
        names += ["rotation_period", "j2"]
        if not any(QUANTITIES[name].vector for name in state.given):
            placed = state.asked("argument_of_periapsis")
            names += ["inclination", "argument_of_periapsis" if placed else "argument_of_latitude"]
        if state.branch_on("sin(i) == 0"):  # a special case, in which the latitude is known all the way round
            state.facts["inclination"] = 0.0 if state.branch_on("cos(i) > 0") else pi
        if eastward and state.asked("latitude"):
            defaults["azimuth"] = pi / 2
        preferred = [*preferred, "i", "cos(A_z) < 0", "phi_lat < 0"]
    if state.called_for(*_SHADOW):
        names.append("sun_anomaly")
        free_variables = [*(_above_surface(state, each) for each in free_variables), _BETA]
        defaults["beta_angle"] = 0.0
        preferred = [*preferred, "beta < 0", "nu_sun"]
    if state.called_for(*_FOOTPRINT):
        names.append("min_elevation")
        free_variables = [_above_surface(state, each) for each in free_variables]
        defaults["min_elevation"] = 0.0
    if names:
        taken = {each.name for each in (*force_variables(state), *free_variables)}
        free_variables = [*free_variables, *free(*(name for name in names if name not in taken))]
    solve_orbit(state, free_variables, preferred, defaults)
    if names:
        _refuse_the_meaningless(state)


def _above_surface(state: SolveState, variable: FreeVariable) -> FreeVariable:
    """Keep a search for an eclipse or a footprint above the surface, since no other orbit has one."""
    height = altitude_for(variable.name)
    return (
        FreeVariable(height, NOT_NEGATIVE)
        if height and state.asked("eclipse_time", *_FOOTPRINT)
        else variable
    )


def _refuse_the_meaningless(state: SolveState) -> None:
    def flags(*names: str) -> str:
        return state.flags(list(filter(state.asked, names)))

    if state.asked(*_RATES, *_SHADOW) and state.branch_on("not bound"):
        raise InputError(f"{flags(*_RATES, *_SHADOW)} belongs to a bound orbit, and this one is open.")
    unknown = "no --body is named"
    if name := state.report.body:
        file = find_body(name).file
        unknown = f"{name} has none in {file}" if file else f"{with_article(name)} has none built in"
    for users, needed, what in (
        (_RATES, "j2", "J2"),
        (_SPIN, "rotation_period", "spin"),
        ((*_RATES, *_SHADOW, *_FOOTPRINT), "body_radius", "radius"),
    ):
        if state.asked(*users) and needed not in state:
            flag = QUANTITIES[needed].flag
            raise MissingError(f"{flags(*users)} needs the body's {what}, and {unknown}. Add {flag}.")


def report_surroundings(state: SolveState, lists_elements: bool = False) -> None:
    """Put what was called for among the answers, and say what it still lacks."""
    if state.asked(*_FOOTPRINT):
        _report_footprint(state)
    if not _tilted(state) and not state.asked(*_SHADOW):
        return
    # Where the elements are listed, an inclination asks for nothing more.
    tilt_alone = state.asked("inclination") and not lists_elements
    over_equator = state.branch_on("sin(i) == 0")
    goals = []
    if state.asked(*_SITE):
        state.report.highlights += ["inclination", *_SITE, "surface_relative_speed"]
        goals += ["inclination"]
    elif tilt_alone and not over_equator:
        state.report.highlights += _RATES
    if state.asked(*_RATES, "j2"):
        state.report.highlights += ["inclination", "j2", *_RATES]
        goals += ["node_rate"]
    if state.asked(*_SPIN, *_DAY) or (tilt_alone and over_equator):
        state.report.highlights += ["rotation_period", "surface_relative_speed", "overhead_period"]
    if state.asked(*_SHADOW):
        state.report.highlights += ["eclipse_time", *_SHADOW]
        goals += ["eclipse_time"]
        if state.asked("eclipse_time") and not state.asked("beta_angle"):
            state.warn_if("t_dark == 0 and e == 0", "any --beta-angle beyond {beta} misses the shadow too.")
        if "eclipse_time" not in state:
            state.warn_if("r_p < R", "there is no eclipse time, since the orbit meets the surface.")
    for goal in goals:
        if state.report.settled and goal not in state and (advice := remedy(state, [goal])):
            state.fall_short(f"the givens do not settle the {QUANTITIES[goal].title}. {advice}")


def _report_footprint(state: SolveState) -> None:
    state.report.highlights += _FOOTPRINT
    state.warn_if("H < 0", "there is no footprint, since the point is below the surface.")
    if state.report.settled and "radius" not in state:
        state.fall_short("the footprint depends on the point. Add --true-anomaly, --radius or --altitude.")
