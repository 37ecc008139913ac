"""The time at which a `central` path reaches a polar angle or a radius."""

import numpy as np

from orbitcalc.commands.central.motion import advance
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.physics import Array
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.motion import Path
from orbitcalc.solver.givens import validate
from orbitcalc.solver.plan import Step
from orbitcalc.solver.state import SolveState


def arrive(state: SolveState, target: Given | None) -> None:
    """With no target, the end is the start."""
    path, start = state.report.extras["path"], state.report.extras["start"]
    if target is None or target.value is None:
        state.assume("time", 0.0, "default")
    else:
        validate(state, QUANTITIES[target.name], target.value)
        time = (_to_angle if target.name == "polar_angle" else _to_radius)(state, target)
        step = Step("time", "Numerical search", (target.name,), recorded_form="search")
        state.store("time", time, {target.name, *state.plan.origins["energy"]}, step)
    advance(state, path, start.radius)


def _to_angle(state: SolveState, target: Given) -> Array:
    path, angle = state.report.extras["path"], np.asarray(target.value)
    state.refuse_if("L == 0", "a radial path does not turn, so {flag} fixes no time.", flag=target.label)
    if not isinstance(path, Path):
        return np.asarray(path.time_to_angle(angle))
    by_angle = Path(
        state.report.extras["well"], float(state["energy"][0]), path.region, path.start, by_angle=True
    )
    for sign in (-1, 1):
        if (sign * angle > 0).any():
            limit = by_angle.end(future=sign > 0)[0]
            state.refuse_if(
                sign * angle >= limit,
                "{flag} is never reached: the path turns through only {limit}.",
                flag=target.label,
                limit=(np.array([sign * limit]), kinds.ANGLE),
            )
    return by_angle.state(angle).angle


def _to_radius(state: SolveState, target: Given) -> Array:
    region, radius = state.report.extras["region"], float(np.asarray(target.value)[0])
    inside = region.inner * (1 - ACCEPTED) <= radius <= region.outer * (1 + ACCEPTED)
    time = np.array([state.report.extras["path"].time_to_radius(radius) if inside else np.inf])
    state.refuse_if(~np.isfinite(time), "{flag} is never reached from this start.", flag=target.label)
    return time
