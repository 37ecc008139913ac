"""`lambert`: the orbit through two positions in a given time."""

import numpy as np

from orbitcalc.commands.cautions import warn_dips_below, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import solve_orbit
from orbitcalc.core.catalogue import FROM, TO, part_of
from orbitcalc.core.errors import MissingError
from orbitcalc.core.quantity import Range
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.lambert import ARC, NORMAL, TRIANGLE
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
    retrograde = bool(state.question.settings.get("retrograde"))
    state.assume("retrograde", retrograde)
    if not state.asked("revolutions"):
        state.assume("revolutions", 0.0, "default")
    # In two goes, so that the working reaches the velocities before it turns to the orbit.
    state.use(TRIANGLE, ARC)
    take_givens(state, ["from_position", "to_position"])
    state.branch_on("long")  # rows are separated now, before there are roots to find again
    take_givens(state, [*_POSED, "revolutions", "lambert_root"])
    state.use(_THE_ORBIT)
    take_givens(state)
    if "lambert_root" not in state:  # a search takes one count of turns at a time
        state.facts["revolutions"] = turns = float(state["revolutions"][0])
        state.branch_on(state["revolutions"] == turns)
    solve_orbit(state, _FREE, preferred=("t_f",))
    if missing := [name for name in _POSED if name not in state]:
        raise MissingError(f"Lambert's problem needs two positions and a time. Add {state.flags(missing)}.")
    way = "long" if retrograde else "short"
    message = (
        f"the plane is polar, so neither way is prograde: this is the {way} way, and --retrograde turns it."
    )
    state.warn_if(f"z({NORMAL}) == 0", message, suspect=False)
    name_the_conic(state)
    if "body_radius" in state:
        passes = state.test("N > 0") | state.test("nu_from + theta >= 2*pi")
        warn_dips_below(state, np.where(passes, state["periapsis"], state.compute("min(r_from, r_to)")))
    warn_outside_model(state)


COMMAND = Command(
    "lambert",
    "The orbit that passes through two positions in a given time, on any conic.",
    _solve,
    laws=[*GRAVITY, *TRIANGLE, *ARC, *_THE_ORBIT],
    premises=premises,
    headline="from_velocity to_velocity",
    main="reason transfer_angle conic eccentricity semi_major_axis semi_latus_rectum periapsis apoapsis "
    "period excess_speed inclination ascending_node argument_of_periapsis from_radius from_speed "
    "from_true_anomaly to_radius to_speed to_true_anomaly",
    needs="Give --from-position, --to-position and --flight-time.",
    settings=(Setting("retrograde", bool, "go round clockwise, as seen from +z", "Transfer"),),
    title="Lambert's arc",
)
