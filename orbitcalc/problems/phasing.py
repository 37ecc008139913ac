"""`phasing`: catch a target on one's own orbit."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Question
from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.masses import BOTH_BODIES, GRAVITY
from orbitcalc.laws.phasing import ON_CIRCLE, ON_ELLIPSE
from orbitcalc.laws.point import MOTION
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.problems.cautions import warn_below_surface, warn_outside_model
from orbitcalc.problems.circular import CIRCLE
from orbitcalc.problems.ellipse import ONLY_ELLIPSES
from orbitcalc.problems.force import premises, take_force
from orbitcalc.problems.orbit import settle_orbit, shape_freedoms, use_conic
from orbitcalc.problems.rocket import ROCKET_ANSWERS, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Premise, Problem

_ORBIT = [*MOTION, *ELLIPSE, *BOTH_BODIES]
_SIZES = {"period", "mean_motion", "semi_major_axis", "specific_energy", "energy", "diameter"}
_LEAD = Freedom("phase_angle", Range("within a turn", -2 * math.pi, 2 * math.pi))
WHOLE = 1e-6  # laps that were found are a whole number if they are this near one


def _of_orbit(question: Question) -> set[str]:
    groups = ("Shape", "Motion", "At the point", "Both bodies")
    return {name for name in question.givens if name != "body" and QUANTITIES[name].group in groups}


def _is_circle(question: Question) -> bool:
    """Whether it is given as `circular` takes it."""
    names = _of_orbit(question)
    return bool(names) and all(name in _SIZES or QUANTITIES[name].group == "At the point" for name in names)


def _premises(question: Question) -> list[Premise]:
    """One lap, unless the givens need another number. Only the orbit's own givens may weigh the body."""
    force = premises(question)
    if len(_of_orbit(question)) < (2 if _is_circle(question) else 3):
        force = force[-1:]
    if "revolutions" in question.givens:
        return force
    one_lap = [each._replace(presumed={**each.presumed, "revolutions": 1.0}) for each in force]
    found = force[-1]._replace(to_find=("revolutions",))
    return [one_lap[0]._replace(provisional=True), found, *one_lap]


def _solve(attempt: Attempt) -> None:
    take_force(attempt)
    attempt.refuse_if("not attracts", "{mu:named} repels, so there is no closed orbit. Make it positive.")
    attempt.assume("bound", True)
    attempt.assume("radial_speed", 0.0)
    circle = _is_circle(attempt.question)
    if circle:
        attempt.assume("eccentricity", 0.0)
    attempt.presume("revolutions")
    use_conic(attempt, [*CIRCLE, *ON_CIRCLE, *_ORBIT] if circle else [*ONLY_ELLIPSES, *ON_ELLIPSE, *_ORBIT])
    rocket = use_rocket(attempt)
    take_givens(attempt)
    orbit = free("radius") if circle else shape_freedoms(attempt)
    settle_orbit(
        attempt,
        [*orbit, _LEAD, Freedom("revolutions"), *rocket],
        ("abs(phi_lead)", "e"),
        None if circle or _of_orbit(attempt.question) - _SIZES else {"eccentricity": 0.0},
    )
    if "period" not in attempt or "periapsis" not in attempt:
        raise MissingError("phasing needs an orbit. Add --altitude, or --periapsis and --apoapsis.")
    if "phase_angle" not in attempt:
        raise MissingError("phasing needs a target. Add --phase-angle, which is negative if it is behind.")
    if "revolutions" in attempt.premise.to_find:
        _refuse_part_laps(attempt)
    attempt.refuse_if(
        "2*a_ph - r_p <= 0",
        "no orbit through this point is quick enough to gain {phi_lead:named}. Use more --revolutions.",
    )
    _say_which_way(attempt)
    warn_below_surface(attempt)
    finish_rocket(attempt, ("Delta_v_1", "mu", "r_p"), ("Delta_v_2", "mu", "r_p"))
    warn_outside_model(attempt)


def _refuse_part_laps(attempt: Attempt) -> None:
    laps = attempt["revolutions"]
    attempt.refuse_if(
        (np.abs(laps - np.rint(laps)) > WHOLE * laps) | (laps < 1 / 2),
        "these givens need {N} laps, which is no whole number. Give --revolutions {whole} in place of one.",
        whole=(np.ceil(laps), kinds.NUMBER),
    )


def _say_which_way(attempt: Attempt) -> None:
    if attempt.holds("phi_lead == 0"):
        words = "no burn is needed"
    elif attempt.holds("phi_lead > 0"):
        words = "retrograde onto a quicker orbit, then prograde"
    else:
        words = "prograde onto a slower orbit, then retrograde"
    attempt.store("direction", attempt.message(words))


PROBLEM = Problem(
    "phasing",
    "Catch a target on one's own orbit: burn at periapsis, make whole laps, and burn back.",
    _solve,
    laws=[*GRAVITY, *CIRCLE, *ON_ELLIPSE, *_ORBIT, *ROCKET],
    premises=_premises,
    headline=f"delta_v flight_time phasing_period {ROCKET_ANSWERS}",
    main="direction burn1 burn2 phase_angle revolutions phasing_periapsis phasing_apoapsis lead_time "
    f"eccentricity periapsis apoapsis period {ROCKET_RESULTS}",
    needs="Give the orbit, such as --altitude, and --phase-angle.",
    without="flight_path_angle zenith_angle radial_speed kinetic_energy",
    answers=9,
    note="Burns are instantaneous.",
)
