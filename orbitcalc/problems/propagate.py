"""`propagate`: from one point of an orbit to another."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_START, QUANTITIES
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.laws.coasting import ARRIVAL, BY_ANOMALY, BY_RADIUS, BY_TIME, ELAPSED, START
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, ELECTRIC, GRAVITY, OWN_ORBITS, OWN_POSITIONS
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.problems.cautions import warn_dips_below, warn_outside_model
from orbitcalc.problems.force import premises, take_force
from orbitcalc.problems.orbit import default_orientation, in_space, point_freedoms, settle_orbit, use_conic
from orbitcalc.solver.advice import require
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Problem

_ORBIT = [*START, *CONIC, *BOTH_BODIES, *OWN_ORBITS]
_END = [*ARRIVAL, *BOTH_AT_POINT, *OWN_POSITIONS]
_BY_RADIUS = [*BY_RADIUS, *ELAPSED]
_TARGETS = {
    "time": BY_TIME,
    "to_true_anomaly": [*BY_ANOMALY, *ELAPSED],
    "to_radius": _BY_RADIUS,
    "to_altitude": _BY_RADIUS,
}
_AT_END = {*AT_START, "kinetic_energy", "potential_energy", "speed1", "speed2"}
_AT_END |= {"barycentric_position1", "barycentric_position2"}


def _solve(attempt: Attempt) -> None:
    """A plain name such as `radius` is the start's, unless the start has givens of its own."""
    if not attempt.asked(*AT_START.values()):
        attempt.rename_givens(AT_START)
    targets = [name for name in _TARGETS if attempt.asked(name)]
    if len(set(targets) - {"time"}) > 1:
        raise InputError(f"{attempt.flags(targets)} each say where to stop. Give only one of them.")
    take_force(attempt)
    use_conic(attempt, _ORBIT)
    take_givens(attempt, QUANTITIES.keys() - _TARGETS.keys() - _AT_END)
    if len(targets) > 1 or not _AT_END.isdisjoint(attempt.question.givens):
        _find_both_ends(attempt, targets)
    else:
        settle_orbit(attempt, point_freedoms(attempt, "initial_"), preferred=("e", "nu_0"))
        _place_start(attempt)
        _go_to(attempt, targets[0] if targets else "time")
    _refuse_through_centre(attempt)
    attempt.highlights.append("time")
    if not any(QUANTITIES[name].vector for name in attempt.given):
        at_end = (name for name in ("true_anomaly", "radius", "speed") if f"to_{name}" not in targets)
        attempt.highlights += at_end
    name_the_conic(attempt)
    if "body_radius" in attempt:
        _warn_through_surface(attempt)
    warn_outside_model(attempt)


def _go_to(attempt: Attempt, target: str) -> None:
    take_givens(attempt)
    if target == "time":
        if "time" not in attempt:
            attempt.assume("time", 0.0, "default")
        _refuse_through_centre(attempt)
    attempt.use(_TARGETS[target], _END)
    attempt.plan()
    if target == "to_true_anomaly":
        attempt.warn_if("t < 0", "{nu_to:named} was passed before the start, so the time is negative.")


def _find_both_ends(attempt: Attempt, targets: list[str]) -> None:
    """What is known of the end helps to fix the orbit, or the start."""
    placed = attempt.asked(*AT_START.values())
    complete = "periapsis" in attempt and "eccentricity" in attempt and not attempt.choices.implied
    if complete and not placed and len(targets) > 1:
        raise InputError(f"{attempt.flags(targets)} each say where to stop. Give only one of them.")
    renamed = attempt.renamed
    attempt.rename_givens({name: name.removeprefix("to_") for name in _TARGETS})
    attempt.renamed = renamed
    timed = "time" in targets
    attempt.use(BY_TIME if timed else ELAPSED, _END)
    take_givens(attempt)
    freedoms = [*point_freedoms(attempt, "initial_"), *free("time" if timed else "true_anomaly")]
    settle_orbit(attempt, freedoms, ("e", "nu_0", "t"), None if placed else {"initial_true_anomaly": 0.0})
    _place_start(attempt)
    if "time" not in attempt and attempt.holds("tau - tau_0 == 0"):
        attempt.record("Already there", "t", "t = 0", 0.0, "formula")
    require(attempt, "time", "radius")


def _place_start(attempt: Attempt) -> None:
    if ("initial_position" in attempt) != ("initial_velocity" in attempt):
        raise MissingError("--position and --velocity go together. Add the other, or give elements instead.")
    require(attempt, "eccentricity", "periapsis", "specific_energy", "mu")
    if "initial_universal_anomaly" not in attempt:
        placed = [name for name in attempt.given if name.startswith("initial_")]
        if placed and not attempt.holds("e == 0"):
            raise MissingError(
                f"{attempt.flags(placed)} does not place the start. Add --true-anomaly or --radius."
            )
        message = "a radial path has its periapsis at the centre. Add --radius to say where it starts."
        attempt.refuse_if("r_p == 0", message, MissingError)
        if attempt.holds("h == 0"):
            attempt.assume("initial_time_since_periapsis", 0.0, "default")
        else:
            attempt.assume("initial_true_anomaly", 0.0, "default")
    if "initial_position" in attempt:
        attempt.plan()
    elif in_space(attempt):  # a default plane might not hold the vector that was given
        attempt.plan()
        require(attempt, "initial_position")
    else:
        default_orientation(attempt)


def _since_centre(attempt: Attempt) -> tuple[Array, Array]:
    """The times from the start back to the last periapsis and on to the next; infinite if there is none."""
    start, period = attempt["initial_time_from_nearest_periapsis"], attempt.get("period", np.inf)
    return np.where(start >= 0, -start, -start - period), np.where(start > 0, period - start, -start)


def _refuse_through_centre(attempt: Attempt) -> None:
    if attempt.holds("r_p == 0"):
        last, following = _since_centre(attempt)
        time = attempt["time"]
        target = attempt.flags([name for name in _TARGETS if attempt.asked(name)])
        for passed, limit, verb in ((time >= following, following, "reaches"), (time <= last, last, "left")):
            message = (
                f"{{target}} carries this radial path through the centre, which it {verb} at time {{limit}}. "
            )
            attempt.refuse_if(
                passed, message + "Stop short of that.", target=target, limit=(limit, kinds.TIME)
            )


def _warn_through_surface(attempt: Attempt) -> None:
    last, following = _since_centre(attempt)
    time = attempt["time"]
    lowest = np.minimum(attempt["radius"], attempt["initial_radius"])
    warn_dips_below(attempt, np.where((time >= following) | (time <= last), attempt["periapsis"], lowest))


PROBLEM = Problem(
    "propagate",
    "Follow any conic from a state or from elements, to a time, a true anomaly or a radius.\n\n"
    "An array of N times gives positions of shape (N, 3); one time gives shape (3,).",
    _solve,
    laws=[*GRAVITY, *ELECTRIC, *_ORBIT, *_END],
    premises=premises,
    headline="position velocity",
    main="time radius altitude speed flight_path_angle true_anomaly mean_anomaly eccentric_anomaly "
    "time_since_periapsis conic eccentricity semi_major_axis periapsis period initial_true_anomaly "
    "barycentric_position1 barycentric_position2",
    needs="Give --position and --velocity, or two elements such as -a and -e.",
    if_default={"time": "--true-anomaly is the start. For the time to reach a point, use --to-true-anomaly."},
)
