"""The time at which a `central` path reaches a polar angle or a radius."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import Given
from orbitcalc.physics import Array
from orbitcalc.physics.central.legs import ACCEPTED
from orbitcalc.physics.central.motion import Path
from orbitcalc.problems.central.motion import advance
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import validate
from orbitcalc.solver.solution import Step


def arrive(attempt: Attempt, target: Given | None) -> None:
    """With no target, the end is the start."""
    path, start = attempt.extras["path"], attempt.extras["start"]
    if target is None or target.value is None:
        attempt.assume("time", 0.0, "default")
    else:
        validate(attempt, QUANTITIES[target.name], target.value)
        time = (_to_angle if target.name == "polar_angle" else _to_radius)(attempt, target)
        step = Step("time", "Numerical search", (target.name,), recorded_form="search")
        attempt.store("time", time, {target.name, *attempt.origins["energy"]}, step)
    advance(attempt, path, start.radius)


def _to_angle(attempt: Attempt, target: Given) -> Array:
    path, angle = attempt.extras["path"], np.asarray(target.value)
    attempt.refuse_if("L == 0", "a radial path does not turn, so {flag} fixes no time.", flag=target.label)
    if not isinstance(path, Path):
        return np.asarray(path.time_to_angle(angle))
    by_angle = Path(
        attempt.extras["well"], float(attempt["energy"][0]), path.region, path.start, by_angle=True
    )
    for sign in (-1, 1):
        if (sign * angle > 0).any():
            limit = by_angle.end(future=sign > 0)[0]
            attempt.refuse_if(
                sign * angle >= limit,
                "{flag} is never reached: the path turns through only {limit}.",
                flag=target.label,
                limit=(np.array([sign * limit]), kinds.ANGLE),
            )
    return by_angle.state(angle).angle


def _to_radius(attempt: Attempt, target: Given) -> Array:
    region, radius = attempt.extras["region"], float(np.asarray(target.value)[0])
    inside = region.inner * (1 - ACCEPTED) <= radius <= region.outer * (1 + ACCEPTED)
    time = np.array([attempt.extras["path"].time_to_radius(radius) if inside else np.inf])
    attempt.refuse_if(~np.isfinite(time), "{flag} is never reached from this start.", flag=target.label)
    return time
