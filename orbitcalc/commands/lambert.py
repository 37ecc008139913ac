"""`lambert`: the orbit through two positions in a given time, or through three positions."""

import numpy as np

from orbitcalc.commands.cautions import warn_dips_below, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import solve_orbit
from orbitcalc.core.catalogue import FROM, QUANTITIES, TO, part_of
from orbitcalc.core.errors import ConflictError, MissingError, listed
from orbitcalc.core.quantity import Range
from orbitcalc.core.traits import Trait
from orbitcalc.laws import gibbs
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.lambert import ARC, BOTH_BURNS, BURNS, NORMAL, ON_THE_WAY, ONE_BURN, TRIANGLE
from orbitcalc.laws.masses import BOTH_BODIES, GRAVITY
from orbitcalc.laws.point import POINT, PULL
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.solver.command import Command, Setting
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import in_role
from orbitcalc.solver.state import SolveState

_POSED = ("from_position", "to_position", "flight_time")
_THREE_POSITIONS = ("from_position", "via_position", "to_position")
_NEEDED_FOR = {"burn1": ["origin_velocity"], "burn2": ["destination_velocity"], "delta_v": [*BURNS]}
_THE_ORBIT = [
    *in_role([*FROM_STATE, *POINT], part_of(FROM, Trait.POINT)),
    *CONIC,
    *BOTH_BODIES,
    *in_role(PULL, TO),
]
_FREE = [
    *free("from_position", "to_position", "revolutions"),
    FreeVariable("lambert_root", Range("above -1", -1)),
]


def _solve(state: SolveState) -> None:
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} repels, and lambert needs attraction. Make it positive.")
    if not state.asked("revolutions"):
        state.assume("revolutions", 0.0, "default")
    if all(map(state.asked, _THREE_POSITIONS)):
        _solve_by_gibbs(state)
    else:
        _solve_by_lambert(state)
    name_the_conic(state)
    if "body_radius" in state:
        passes = state.test("N > 0") | state.test("nu_from + theta >= 2*pi")
        warn_dips_below(state, np.where(passes, state["periapsis"], state.compute("min(r_from, r_to)")))
    warn_outside_model(state)


def _solve_by_lambert(state: SolveState) -> None:
    retrograde = bool(state.question.settings.get("retrograde"))
    state.assume("retrograde", retrograde)
    # In two goes, so that the working reaches the velocities before it turns to the orbit.
    state.use(TRIANGLE, ARC)
    take_givens(state, ["from_position", "to_position"])
    state.branch_on("long")  # rows are separated now, before there are roots to find again
    take_givens(state, [*_POSED, "revolutions", "lambert_root"])
    state.use(_THE_ORBIT)
    free_variables = [*_FREE, *_use_burns(state)]
    if state.asked("via_position", "via_velocity", "middle_fraction"):
        state.use(ON_THE_WAY)
        free_variables += free("middle_fraction")
    elif "via_velocity" in state.question.wanted:
        raise MissingError("via_velocity needs a third point. Give --via-position in place of --flight-time.")
    take_givens(state)
    if "lambert_root" not in state:  # a search takes one count of turns at a time
        state.facts["revolutions"] = turns = float(state["revolutions"][0])
        state.branch_on(state["revolutions"] == turns)
    solve_orbit(state, free_variables, preferred=("t_f",))
    if missing := [name for name in _POSED if name not in state]:
        if state.asked("via_position") and (ends := [name for name in missing if name != "flight_time"]):
            raise MissingError(f"Gibbs's method needs three positions. Add {state.flags(ends)}.")
        raise MissingError(f"Lambert's problem needs two positions and a time. Add {state.flags(missing)}.")
    way = "long" if retrograde else "short"
    message = (
        f"the plane is polar, so neither way is prograde: this is the {way} way, and --retrograde turns it."
    )
    state.warn_if(f"z({NORMAL}) == 0", message, suspect=False)


def _solve_by_gibbs(state: SolveState) -> None:
    state.use(gibbs.VELOCITIES)
    take_givens(state, [*_THREE_POSITIONS, "revolutions"])
    if state.question.settings.get("retrograde"):
        message = "in this order the three positions are prograde. Leave out --retrograde, or swap two."
        state.refuse_if("z(D_vec) > 0", message, ConflictError)
    state.use(_THE_ORBIT, gibbs.FLIGHT_TIME, gibbs.CAUTIONS)
    free_variables = [*free(*_THREE_POSITIONS, "revolutions"), *_use_burns(state)]
    take_givens(state)
    solve_orbit(state, free_variables)
    state.report.highlights += ["flight_time"]


def _use_burns(state: SolveState) -> list[FreeVariable]:
    """Add a burn at each end whose own velocity is given, and return those velocities as free variables."""
    ends = list(filter(state.asked, BURNS))
    for cost, needed in _NEEDED_FOR.items():
        if (state.asked(cost) or cost in state.question.wanted) and not state.asked(*needed):
            flags = listed((QUANTITIES[name].flag for name in needed), "or")
            named = state.label(cost) if state.asked(cost) else cost
            raise MissingError(f"{named} needs the velocity to burn from or to. Add {flags}.")
    if ends:
        state.use([*map(BURNS.__getitem__, ends), ONE_BURN[ends[0]] if len(ends) == 1 else BOTH_BURNS])
    return free(*ends)


COMMAND = Command(
    "lambert",
    "The orbit that passes through two positions in a given time, or through three, on any conic.",
    _solve,
    laws=[
        *GRAVITY,
        *TRIANGLE,
        *ARC,
        *_THE_ORBIT,
        *gibbs.VELOCITIES,
        *gibbs.FLIGHT_TIME,
        *BURNS.values(),
        BOTH_BURNS,
    ],
    premises=premises,
    headline="delta_v burn1 burn2 from_velocity via_velocity to_velocity",
    main="reason transfer_angle conic eccentricity semi_major_axis semi_latus_rectum periapsis apoapsis "
    "period excess_speed inclination ascending_node argument_of_periapsis from_radius from_speed "
    "from_true_anomaly to_radius to_speed to_true_anomaly via_position origin_velocity destination_velocity",
    needs="Give --from-position, --to-position and --flight-time or --via-position.",
    without="from_eccentric_anomaly from_mean_anomaly to_eccentric_anomaly to_mean_anomaly",
    settings=(Setting("retrograde", bool, "go round clockwise, as seen from +z", "Transfer"),),
    title="Lambert's arc",
    answers=6,
    tentative=tuple(BURNS),
)
