"""`rendezvous`: drift near a target on a circle, and the two burns that meet it."""

from typing import Any

import numpy as np

from orbitcalc.commands.cautions import warn_below_surface, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import solve_orbit, use_conic
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import has, having
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.core.quantity import POSITIVE
from orbitcalc.core.question import Question
from orbitcalc.core.traits import Trait
from orbitcalc.laws.circle import CIRCLE
from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.point import MOTION
from orbitcalc.laws.relative_motion import DRIFT, MEETING, MISSES_ACROSS, MISSES_WITHIN
from orbitcalc.physics.relative_motion import exact_offset
from orbitcalc.physics.vectors import norm
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

_LAWS = [*CIRCLE, *MOTION, *ELLIPSE, *DRIFT, *MEETING]
_START = ("offset", "offset_velocity")
_OF_THE_MEETING = ("required_velocity", *having(Trait.BURN_COST))
LINEAR = 0.01  # the exact path may end this far from the linear one, as a part of the offset
ROUNDING = 1e-12  # of the radius; it is what the exact path is good to


def _premises(question: Question) -> list[Premise]:
    """Only the target's own givens may weigh the body."""
    of_the_target = [
        name for name in question.givens if name != "body" and has(name, Trait.SIZE | Trait.POINT)
    ]
    found = premises(question)
    return found if len(of_the_target) > 1 else found[-1:]


def _solve(state: SolveState) -> None:
    take_force(state)
    state.refuse_if("not attracts", "{mu:named} repels, so there is no circle. Make it positive.")
    for fact, value in (("bound", True), ("eccentricity", 0.0), ("radial_speed", 0.0)):
        state.assume(fact, value)
    use_conic(state, _LAWS)
    take_givens(state)
    variables = [*free("radius", *_START), FreeVariable("time", POSITIVE)]
    at_the_target: dict[str, Any] = {name: np.zeros((3, 1)) for name in _START}
    solve_orbit(state, variables, ("t",), at_the_target)
    if "radius" not in state:
        raise MissingError("a rendezvous needs the target's circle. Add --altitude, --radius or --period.")
    if "time" not in state:
        raise MissingError("a rendezvous needs the time to drift, or to meet in. Add --time.")
    if state.assumed.keys() >= {*_START}:
        raise MissingError("the chaser starts at the target, and at rest. Add --offset or --offset-velocity.")
    _say_if_no_meeting(state)
    _warn_if_not_linear(state)
    warn_below_surface(state)
    warn_outside_model(state)


def _say_if_no_meeting(state: SolveState) -> None:
    """The drift is still given, unless it is the meeting that was asked for."""
    reasons = {
        "t <= 0": "a meeting needs a time above zero.",
        MISSES_WITHIN: "no two burns meet the target after {t}, with a period of {T}: at that time no "
        "first burn can set both the chaser's height and its lead. Try a time such as {sooner}.",
        MISSES_ACROSS: "no two burns meet the target after {t}, with a period of {T}: after each half "
        "lap the chaser is as far out of the plane as it began. Try a time such as {sooner}.",
    }
    for condition, reason in reasons.items():
        if state.branch_on(condition):
            time, period = state["time"], state["period"]
            fields: dict[str, Any] = {"sooner": (time - period / 4, kinds.TIME)}
            state.refuse_if(np.array([state.called_for(*_OF_THE_MEETING)]), reason, ImpossibleError, **fields)
            state.warn_if("true", reason, **fields)
            return


def _warn_if_not_linear(state: SolveState) -> None:
    offset = state["offset"]
    paths = [("drift", state["offset_velocity"], state["final_offset"])]
    if "required_velocity" in state:
        paths.append(("path to the target", state["required_velocity"], np.zeros((3, 1))))
    for name, velocity, linear_end in paths:
        gap = norm(exact_offset(state["mu"], state["radius"], offset, velocity, state["time"]) - linear_end)
        size = np.maximum(norm(offset), norm(linear_end))
        size = np.where(size > 0, size, norm(velocity) / state["mean_motion"])  # it went out and came back
        state.warn_if(
            ~(gap <= LINEAR * size + ROUNDING * state["radius"]),
            f"the exact two-body {name} ends {{gap}} from the linear one: over 1 % of the offset. "
            "For such distances, use `orbitcalc lambert` or `orbitcalc propagate`.",
            gap=(gap, kinds.LENGTH),
        )


COMMAND = Command(
    "rendezvous",
    "Drift near a target on a circle, and the two burns that meet it, by the Clohessy-Wiltshire equations."
    "\n\nIn the target's turning frame x is outward, y along the motion, and z along the angular momentum.",
    _solve,
    laws=[*GRAVITY, *_LAWS],
    premises=_premises,
    headline="final_offset final_offset_velocity required_velocity burn1 burn2 delta_v",
    answers=6,
    main="offset offset_velocity time altitude radius period mean_motion",
    without="flight_path_angle zenith_angle radial_speed true_anomaly",
    needs="Give the target's circle, such as --altitude, and --offset and --time.",
    note="x is outward, y along the motion, and z along the angular momentum. The equations are linear.",
    title="Rendezvous",
)
