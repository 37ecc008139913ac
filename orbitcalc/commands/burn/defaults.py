"""What a burn presumes: a circle, periapsis, along the velocity and in the plane, where the givens let it.

The old orbit and the point on it take three numbers, the impulse within the plane two, and out of it one.
Counting finds the defaults for an everyday question without the cost of `settle`'s closer look.
"""

import math
from typing import NamedTuple

from orbitcalc.commands.burn.reading import OUT_OF_PLANE, aims_in, impulse_in, of_new_orbit, of_old_orbit
from orbitcalc.core.quantity import Range
from orbitcalc.laws.burn import ALONG, NEAREST_SPEED, SAME_SHAPE
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.state import SolveState

CHECKING = "checking"  # the premise that an impulse beside an aim says nothing new
_SIZES = {"radius", "specific_energy", "speed"}  # one of these alone is a circle's
_EITHER_WAY = Range("within half a turn", -math.pi, math.pi)


class Presumed(NamedTuple):
    defaults: dict[str, float]
    along: bool  # the velocity keeps its angle to the horizontal
    same_shape: bool
    finds_point: bool

    def take(self, state: SolveState) -> None:
        for name, value in self.defaults.items():
            if name not in state.assumed:
                state.assume(name, value, "default")
        state.use(SAME_SHAPE if self.same_shape else ALONG if self.along else [])
        if self.along and state.asked("periapsis", "apoapsis", "periapsis_altitude", "apoapsis_altitude"):
            state.use(NEAREST_SPEED)

    def free_variables(self, state: SolveState, oriented: bool) -> list[FreeVariable]:
        """The impulse's."""
        turn = FreeVariable("plane_change")
        if oriented and "plane_change" not in self.defaults:
            turn = FreeVariable("plane_tilt", _EITHER_WAY)
        if self.same_shape:
            return [turn]
        if self.along:
            return [FreeVariable("speed"), turn]
        if "plane_change" in self.defaults or state.asked("plane_change"):
            return [*free("speed", "flight_path_angle"), turn]
        return free("prograde", "outward", "normal")


def presumed(state: SolveState, usual_form: bool) -> Presumed:
    givens = state.question.givens
    old = of_old_orbit(givens)
    # With no orbit at all, an impulse beside an aim finds the circle, and so not the direction.
    checking = CHECKING in state.premise.presumed or (usual_form and not old.numbers)
    impulse, aims = impulse_in(givens), _aims(state)
    turns = [name for name in OUT_OF_PLANE if name in givens]
    defaults: dict[str, float] = {}
    along = same_shape = False

    known = aims + len(impulse) + ("normal" in turns and len(turns) > 1)
    if checking:
        steering = [name for name in impulse if name in ("outward", "burn_angle")]
        known = max(aims, min(aims + len(steering), 2)) if len(impulse) < 2 else 2
    elif usual_form and aims == 1 and impulse in (["prograde"], ["delta_v"]):
        # An impulse that misses its aim is a mistake, unless only its size was given.
        along = "delta_v" not in givens and "normal" not in givens
        known += along

    said, count = (old.shape | old.point) - {"true_anomaly"}, old.numbers
    if len(said) <= 1 and said <= _SIZES and (usual_form or count + known <= 3):
        defaults["initial_eccentricity"] = 0.0
        count = 2 + len(said)
        if not old.point - _SIZES:
            defaults["initial_true_anomaly"] = 0.0
    elif _is_zero(state, "initial_eccentricity"):
        count = 2 + (len(said) > 1)
        if not old.point - _SIZES:
            defaults["initial_true_anomaly"] = 0.0

    if known < 2 and count + known < 5:
        if known == 0 and turns == ["normal"]:
            defaults |= {"prograde": 0.0, "outward": 0.0}
        elif known == 0:
            same_shape = bool(turns)
        elif impulse == ["outward"]:
            defaults["prograde"] = 0.0
        elif "normal" in turns or (not aims and (not turns or impulse == ["prograde"])):
            defaults |= {} if impulse == ["burn_angle"] else {"outward": 0.0}
        else:
            along = impulse != ["burn_angle"]
        known = 2

    finds_point = False
    if count == 2 and "initial_eccentricity" not in defaults and old.point <= _SIZES:
        if count + known >= 5:
            finds_point = not old.point
        elif old.point and "eccentricity" not in old.shape:
            defaults["initial_flight_path_angle"] = 0.0
        else:
            defaults["initial_true_anomaly"] = 0.0

    may_turn = count + known > 5 and not checking and not along and ("delta_v" in givens or not usual_form)
    if not turns and not may_turn:
        defaults["plane_change" if aims and len(impulse) < 2 else "normal"] = 0.0
    return Presumed(defaults, along, same_shape, finds_point)


def _aims(state: SolveState) -> int:
    """A circle takes two: the speed, and its direction."""
    givens = state.question.givens
    if _is_zero(state, "eccentricity"):
        return 2 + (of_new_orbit(givens).numbers > 1)
    return aims_in(givens)


def _is_zero(state: SolveState, name: str) -> bool:
    given = state.question.givens.get(name)
    return given is not None and given.value is not None and state.branch_on(given.value == 0)
