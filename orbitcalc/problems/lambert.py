"""`lambert`: the orbit through two positions in a given time."""

import numpy as np

from orbitcalc.core.catalogue import AT_DEPARTURE
from orbitcalc.core.errors import MissingError
from orbitcalc.core.quantity import Range
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.lambert import ARC, NORMAL, TRIANGLE
from orbitcalc.laws.masses import BOTH_BODIES, GRAVITY
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.cautions import warn_dips_below, warn_outside_model
from orbitcalc.problems.force import premises, take_force
from orbitcalc.problems.orbit import settle_orbit
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Problem, Setting
from orbitcalc.solver.rules import moved

_POSED = ("from_position", "to_position", "flight_time")
_THE_ORBIT = [*moved([*FROM_STATE, *POINT], AT_DEPARTURE), *CONIC, *BOTH_BODIES]
_FREEDOMS = [
    *free("from_position", "to_position", "revolutions"),
    Freedom("lambert_root", Range("above -1", -1)),
]


def _solve(attempt: Attempt) -> None:
    take_force(attempt)
    attempt.refuse_if("not attracts", "{mu:named} repels, and lambert needs attraction. Make it positive.")
    retrograde = bool(attempt.question.settings.get("retrograde"))
    attempt.assume("retrograde", retrograde)
    if not attempt.asked("revolutions"):
        attempt.assume("revolutions", 0.0, "default")
    # In two goes, so that the working reaches the velocities before it turns to the orbit.
    attempt.use(TRIANGLE, ARC)
    take_givens(attempt, ["from_position", "to_position"])
    attempt.holds("long")  # rows part ways now, before there are roots to find again
    take_givens(attempt, [*_POSED, "revolutions", "lambert_root"])
    attempt.use(_THE_ORBIT)
    take_givens(attempt)
    if "lambert_root" not in attempt:  # a search takes one count of turns at a time
        attempt.facts["revolutions"] = turns = float(attempt["revolutions"][0])
        attempt.holds(attempt["revolutions"] == turns)
    settle_orbit(attempt, _FREEDOMS, preferred=("t_f",))
    if missing := [name for name in _POSED if name not in attempt]:
        raise MissingError(f"Lambert's problem needs two positions and a time. Add {attempt.flags(missing)}.")
    way = "long" if retrograde else "short"
    message = (
        f"the plane is polar, so neither way is prograde: this is the {way} way, and --retrograde turns it."
    )
    attempt.warn_if(f"z({NORMAL}) == 0", message, suspect=False)
    name_the_conic(attempt)
    if "body_radius" in attempt:
        passes = attempt.test("N > 0") | attempt.test("nu_from + theta >= 2*pi")
        warn_dips_below(attempt, np.where(passes, attempt["periapsis"], attempt.compute("min(r_from, r_to)")))
    warn_outside_model(attempt)


PROBLEM = Problem(
    "lambert",
    "The orbit that passes through two positions in a given time, on any conic.",
    _solve,
    laws=[*GRAVITY, *TRIANGLE, *ARC, *_THE_ORBIT],
    premises=premises,
    headline="from_velocity to_velocity",
    main="reason transfer_angle conic eccentricity semi_major_axis periapsis apoapsis period excess_speed "
    "inclination ascending_node argument_of_periapsis from_radius from_speed from_true_anomaly to_radius "
    "to_speed to_true_anomaly",
    needs="Give --from-position, --to-position and --flight-time.",
    settings=(Setting("retrograde", bool, "go round clockwise, as seen from +z", "Transfer"),),
)
