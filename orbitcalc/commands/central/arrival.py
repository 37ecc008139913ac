"""The end of a `central` path: when it reaches a polar angle or a radius, and where it is at a time."""

import numpy as np

from orbitcalc.commands.central.motion import Trajectory
from orbitcalc.commands.central.region import holds
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.laws.central import ANGLE_RATE, TIME_RATE, radial_speed_at
from orbitcalc.physics import Array
from orbitcalc.physics.central.motion import Oscillation, Path
from orbitcalc.solver.givens import validate
from orbitcalc.solver.plan import Step
from orbitcalc.solver.state import SolveState

# A period errs by up to 1e-10, so after this many the sixth digit of the phase is in doubt.
SURE_LAPS = 1e5


def find_time(state: SolveState, trajectory: Trajectory, target: Given | None) -> None:
    """Find when the path reaches the target, a polar angle or a radius. With none, the end is the start."""
    if target is None or target.value is None:
        state.assume("time", 0.0, "default")
        return
    validate(state, QUANTITIES[target.name], target.value)
    if target.name == "polar_angle":
        time = _time_to_angle(state, trajectory, target.value, target.label)
    else:
        time = _time_to_radius(state, trajectory, float(target.value[0]), target.label)
    step = Step("time", "Numerical search", (target.name,), recorded_form="search")
    state.store("time", time, {target.name, *state.plan.origins["energy"]}, step)


def _time_to_angle(state: SolveState, trajectory: Trajectory, angle: Array, flag: str) -> Array:
    well, path, region, start = trajectory
    state.refuse_if("L == 0", "a radial path does not turn, so {flag} fixes no time.", flag=flag)
    if isinstance(path, Oscillation):
        return np.asarray(path.time_to_angle(angle))
    # On this path the time and the angle have changed places.
    by_angle = Path(well, float(state["energy"][0]), region, start, by_angle=True)
    for sign in (-1, 1):
        if (sign * angle > 0).any():
            limit, _ = by_angle.end(future=sign > 0)
            state.refuse_if(
                sign * angle >= limit,
                "{flag} is never reached: the path turns through only {limit}.",
                flag=flag,
                limit=(np.array([sign * limit]), kinds.ANGLE),
            )
    return by_angle.state(angle).angle


def _time_to_radius(state: SolveState, trajectory: Trajectory, radius: float, flag: str) -> Array:
    time = np.array([trajectory.path.time_to_radius(radius) if holds(trajectory.region, radius) else np.inf])
    state.refuse_if(~np.isfinite(time), "{flag} is never reached from this start.", flag=flag)
    return time


def record_end(state: SolveState, trajectory: Trajectory) -> None:
    """Record the radius, the polar angle and the radial speed at the state's time."""
    path, time = trajectory.path, state["time"]
    if "initial_radius" not in state:
        apsis = "periapsis" if "periapsis" in state else "apoapsis"
        state.assume("initial_radius", trajectory.start.radius, f"default: {apsis}")
    if isinstance(path, Path):
        _refuse_past_the_end(state, path)
    if isinstance(path, Oscillation) or path.repeats:
        state.warn_if(
            np.abs(time) > SURE_LAPS * 2 * path.half_time,
            f"{{t:named}} is over {SURE_LAPS:,.0f} radial periods, so rounding blurs the phase: "
            "the last digits of the point reached, or all of them, are not to be trusted.",
        )
    end = path.state(time)
    # `along` is an integral that follows the path through any turning points.
    state.record("Time along the path", "r", f"t = along({TIME_RATE}, r_0, r)", end.radius)
    state.record("Angle along the path", "phi", f"phi = along({ANGLE_RATE}, r_0, r)", end.angle)
    radial_speed = end.radial_speed + 0.0  # never a negative zero
    state.record("Radial speed", "v_r", f"abs(v_r) = {radial_speed_at('r')}", radial_speed)


def _refuse_past_the_end(state: SolveState, path: Path) -> None:
    for sign in (-1, 1):
        span = sign * state["time"]
        if (span > 0).any():
            limit, at_infinity = path.end(future=sign > 0)
            end = "infinity" if at_infinity else "the centre"
            state.refuse_if(
                span >= limit,
                f"{{t:named}} is past {{limit}}, when the path is at {end}. Stop short of that.",
                limit=(np.array([sign * limit]), kinds.TIME),
            )
