"""`phasing`: catch a target on one's own orbit."""

import math

import numpy as np

from orbitcalc.commands.cautions import warn_below_surface, warn_outside_model
from orbitcalc.commands.ellipse import ONLY_ELLIPSES
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import assume_closed, shape_variables, solve_orbit, use_conic
from orbitcalc.commands.rocket import ROCKET_ANSWERS, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import PHASING, has, having
from orbitcalc.core.errors import MissingError
from orbitcalc.core.quantity import Range
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.laws.circle import CIRCLE
from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.masses import BOTH_BODIES, GRAVITY
from orbitcalc.laws.phasing import ON_CIRCLE, ON_ELLIPSE
from orbitcalc.laws.point import MOTION
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.roles import with_mass_in
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_defaults, take_givens
from orbitcalc.solver.state import SolveState

_ORBIT = [*MOTION, *ELLIPSE, *BOTH_BODIES]
_LEAD = FreeVariable("phase_angle", Range("within a turn", -2 * math.pi, 2 * math.pi))
WHOLE = 1e-6  # laps that were found are a whole number if they are this near one


def _of_orbit(question: Question) -> set[str]:
    return question.givens.keys() & having(Trait.ELEMENT | Trait.POINT)


def _is_circle(question: Question) -> bool:
    """Return whether the orbit is given as `circular` takes it."""
    names = _of_orbit(question)
    return bool(names) and all(has(name, Trait.SIZE | Trait.POINT) for name in names)


def _premises(question: Question) -> list[Premise]:
    """The orbit is a circle and there is one lap, unless the givens need otherwise.

    The laps give way first.
    """
    force, names = premises(question), _of_orbit(question)
    if len(names) < (2 if _is_circle(question) else 3):
        force = force[-1:]  # only the orbit's own givens may weigh the body
    found = force
    if "revolutions" not in question.givens:
        one_lap = [each._replace(presumed={**each.presumed, "revolutions": 1.0}) for each in force]
        found = [
            one_lap[0]._replace(provisional=True),
            force[-1]._replace(to_find=("revolutions",)),
            *one_lap,
        ]
    if names and all(has(name, Trait.SIZE) for name in names):
        return [*found, found[-1]._replace(to_find=("eccentricity",))]
    return found


def _solve(state: SolveState) -> None:
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} repels, so there is no closed orbit. Make it positive.")
    state.assume("bound", True)
    state.assume("radial_speed", 0.0)
    assume_closed(state, PHASING)
    finds_shape = "eccentricity" in state.premise.to_find
    circle = _is_circle(state.question) and not finds_shape
    if circle:
        state.assume("eccentricity", 0.0)
    take_defaults(state, "revolutions")
    use_conic(state, [*CIRCLE, *ON_CIRCLE, *_ORBIT] if circle else [*ONLY_ELLIPSES, *ON_ELLIPSE, *_ORBIT])
    rocket = use_rocket(state)
    take_givens(state)
    orbit = free("radius") if circle else shape_variables(state)
    solve_orbit(
        state,
        [*orbit, _LEAD, FreeVariable("revolutions"), *rocket],
        ("abs(phi_lead)", "e"),
        None
        if circle or finds_shape or _of_orbit(state.question) - {*having(Trait.SIZE)}
        else {"eccentricity": 0.0},
    )
    if "period" not in state or "periapsis" not in state:
        raise MissingError("phasing needs an orbit. Add --altitude, or --periapsis and --apoapsis.")
    if "phase_angle" not in state:
        raise MissingError("phasing needs a target. Add --phase-angle, which is negative if it is behind.")
    if "revolutions" in state.premise.to_find:
        _refuse_part_laps(state)
    if finds_shape:
        state.warn_if("e > 0", "no circular orbit fits these givens: this one has eccentricity {e}.")
    _say_which_way(state)
    warn_below_surface(state)
    finish_rocket(state, ("Delta_v_1", "mu", "r_p"), ("Delta_v_2", "mu", "r_p"))
    warn_outside_model(state)


def _refuse_part_laps(state: SolveState) -> None:
    laps = state["revolutions"]
    state.refuse_if(
        (np.abs(laps - np.rint(laps)) > WHOLE * laps) | (laps < 1 / 2),
        "these givens need {N} laps, which is no whole number. Give --revolutions {whole} in place of one.",
        whole=(np.ceil(laps), kinds.NUMBER),
    )


def _say_which_way(state: SolveState) -> None:
    if state.branch_on("phi_lead == 0"):
        words = "no burn is needed"
    elif state.branch_on("phi_lead > 0"):
        words = "retrograde onto a quicker orbit, then prograde"
    else:
        words = "prograde onto a slower orbit, then retrograde"
    state.store("direction", state.message(words))


COMMAND = Command(
    "phasing",
    "Catch a target on one's own orbit: burn at periapsis, make whole laps, and burn back.",
    _solve,
    laws=[*GRAVITY, *CIRCLE, *ON_ELLIPSE, *_ORBIT, *with_mass_in(PHASING), *ROCKET],
    premises=_premises,
    headline=f"delta_v flight_time phasing_period {ROCKET_ANSWERS}",
    main="direction burn1 burn2 phase_angle revolutions phasing_periapsis phasing_apoapsis lead_time "
    f"eccentricity periapsis apoapsis period {ROCKET_RESULTS}",
    needs="Give the orbit, such as --altitude, and --phase-angle.",
    without="flight_path_angle zenith_angle radial_speed kinetic_energy",
    answers=9,
    note="Burns are instantaneous.",
    title="Phasing",
)
