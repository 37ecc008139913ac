"""`propagate`: from one point of an orbit to another."""

from typing import TYPE_CHECKING, TypedDict, Unpack

import numpy as np

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_START
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.laws.point import CLOSED_CLIMB, OPEN_CLIMB, POINT
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS, FROM_STATE
from orbitcalc.laws.timing import TIMING, mean_anomaly
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.physics.rounding import subtract
from orbitcalc.problems.classify import default_orientation
from orbitcalc.problems.keywords import Electric, Gravity, Open, Point, Shape, Space, Value
from orbitcalc.problems.orbit import (
    solve_orbit,
    warn_dips_below,
    warn_outside_model,
)
from orbitcalc.solver.advice import require
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Formula, Limit, Rule, bookkeeping, moved
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Target(TypedDict, total=False):
    time: Value
    to_true_anomaly: Value
    to_radius: Value
    to_altitude: Value


class PropagateGivens(Shape, Point, Open, Space, _Target, Gravity, Electric):
    pass


_START: list[Rule] = [
    Formula("Outward direction", "u_r_0_vec = r_0_vec/r_0"),
    Formula("Horizontal direction", "u_t_0_vec = cross(h_vec, u_r_0_vec)/h"),
    *moved([*FROM_STATE, *POINT, *TIMING, *FROM_ELEMENTS, *FROM_DIRECTIONS], AT_START),
]
_ARRIVAL: list[Rule] = [
    Formula("Turn the outward direction", "u_r_vec = cos(nu - nu_0)*u_r_0_vec + sin(nu - nu_0)*u_t_0_vec"),
    Formula("Turn the horizontal direction", "u_t_vec = cos(nu - nu_0)*u_t_0_vec - sin(nu - nu_0)*u_r_0_vec"),
    Formula("A radial path keeps its direction", "u_r_vec = u_r_0_vec", "h == 0"),
    *FROM_DIRECTIONS,
    *TIMING,
    *POINT,
]
_BY_TIME: list[Rule] = [
    bookkeeping("tau", lambda path, tau_0, t: Conic(*path).nearest_passage(tau_0, t)),
    Formula("The mean anomaly grows steadily", "M = M_0 + n*t", exactly=mean_anomaly),
    Formula("Time since periapsis", "t_p = t_p_0 + t", "epsilon == 0"),
]


def _wait(tau: Array, tau_0: Array, T: Array) -> Array:
    gap = subtract(tau, tau_0)
    return np.where(gap > 0, gap, gap + T)


_ELAPSED: list[Rule] = [
    Formula(
        "Time between two points", "t = mod(t_p - t_p_0, T)", "bound and tau - tau_0 != 0", exactly=_wait
    ),
    Formula("Time between two points", "t = t_p - t_p_0", "not bound"),
]
_BY_ANOMALY: list[Rule] = [
    Limit("h == 0", "a radial path has no true anomaly, so {nu_to:named} means nothing. Use --to-radius."),
    Limit(
        "cos(nu_to) - cos(nu_inf) <= 0",
        "{nu_to:named} is at or beyond the asymptote. On this orbit it stays within {nu_inf} of periapsis.",
    ),
    Formula("The target", "nu = nu_to"),
    Formula("Already there", "t = 0", "bound and tau - tau_0 == 0 and nu_to - nu_0 < pi"),
    Formula("One whole turn", "t = T", "bound and tau - tau_0 == 0 and nu_to - nu_0 >= pi"),
]
_OUTBOUND = "(r - r_0 > 0 or r - r_0 == 0 and v_r_0 < 0)"
_BY_RADIUS: list[Rule] = [
    Limit("r_to < r_p*(1 - 1e-12)", "{r_to:named} is never reached: the orbit comes no closer than {r_p}."),
    Limit("r_to > r_a*(1 + 1e-12)", "{r_to:named} is never reached: the orbit goes no farther than {r_a}."),
    Limit(
        "not bound and v_r_0 >= 0 and r_to - r_0 < 0 or not bound and v_r_0 > 0 and r_to - r_0 == 0",
        "{r_to:named} is never reached again: the body is at {r_0} and leaving. "
        "To go back, give a negative --time.",
    ),
    Formula("Altitude", "r_to = R + H_to"),
    Formula("The target", "r = r_to"),
    Formula("A circle is always there", "nu = nu_0", "e == 0 and r > 0"),
    Formula("Already there", "t = 0", "e == 0 and r > 0"),
    Formula("One whole turn", "t = T", "bound and e > 0 and tau - tau_0 == 0"),
    *(
        Formula(
            f"Radial speed, {way}",
            f"v_r = {sign}sqrt(v^2 - v_t^2)",
            f"{closed} and {side}",
            exactly=sign + climb,
        )
        for closed, climb in (("bound", CLOSED_CLIMB), ("not bound", OPEN_CLIMB))
        for way, sign, side in (("outbound", "", _OUTBOUND), ("inbound", "-", f"not {_OUTBOUND}"))
    ),
]
_TARGETS = {
    "time": _BY_TIME,
    "to_true_anomaly": _BY_ANOMALY,
    "to_radius": _BY_RADIUS,
    "to_altitude": _BY_RADIUS,
}


def _solve(attempt: Attempt) -> None:
    targets = [name for name in _TARGETS if attempt.asked(name)]
    if len(targets) > 1:
        raise InputError(f"{attempt.flags(targets)} each say where to stop. Give only one of them.")
    if attempt.asked("position") != attempt.asked("velocity"):
        raise MissingError("--position and --velocity go together. Add the other, or give elements instead.")
    attempt.rename_givens(AT_START)
    _find_start(attempt)
    if not targets:
        attempt.assume("time", 0.0, "default")
    by_time = targets in ([], ["time"])
    if by_time:
        _refuse_through_centre(attempt)
    attempt.use(_BY_TIME if by_time else [*_TARGETS[targets[0]], *_ELAPSED], _ARRIVAL)
    attempt.run()
    if not by_time:
        _refuse_through_centre(attempt)
        attempt.warn_if("t < 0", "{nu_to:named} was passed before the start, so the time is negative.")
    name_the_conic(attempt)
    if "body_radius" in attempt:
        _warn_through_surface(attempt)
    warn_outside_model(attempt)


def _find_start(attempt: Attempt) -> None:
    solve_orbit(attempt, _START)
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
    if attempt.asked("position"):
        attempt.run()
    else:
        default_orientation(attempt)


def _since_centre(attempt: Attempt) -> tuple[Array, Array]:
    """The times from the start back to the last periapsis and on to the next; infinite if there is none."""
    start, period = attempt["initial_time_from_nearest_periapsis"], attempt.values.get("period", np.inf)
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
    _solve,
    takes=givens_of(PropagateGivens),
    gives=(
        "Masses and force",
        "Shape",
        "Motion",
        "At the point",
        "Both bodies",
        "Orientation",
        "Start",
        "barycentric_position1",
        "barycentric_position2",
    ),
    headline=("time", "position", "velocity"),
    main=(
        *(
            "radius",
            "altitude",
            "speed",
            "flight_path_angle",
            "true_anomaly",
            "mean_anomaly",
            "eccentric_anomaly",
        ),
        *("time_since_periapsis", "conic", "eccentricity", "semi_major_axis", "periapsis", "period"),
        *("initial_true_anomaly", "barycentric_position1", "barycentric_position2"),
    ),
    needs="Give --position and --velocity, or two elements such as -a and -e.",
)


@documented(PROBLEM)
def propagate(**givens: Unpack[PropagateGivens]) -> "Result":
    """Follow any conic from a state or from elements, to a time, a true anomaly or a radius.

    An array of N times gives positions of shape (N, 3); one time gives shape (3,).
    """
    return answer(PROBLEM, givens)
