"""`propagate`: from one point of an orbit to another."""

import numpy as np

from orbitcalc.commands import dates
from orbitcalc.commands.cautions import warn_dips_below, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import (
    default_orientation,
    has_given_in,
    in_space,
    orbit_and_point_variables,
    solve_orbit,
    use_conic,
)
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, START, TO, having, is_vector, plain_name
from orbitcalc.core.errors import InputError, MissingError, listed
from orbitcalc.core.question import Question
from orbitcalc.core.roles import PLAIN
from orbitcalc.core.traits import Trait
from orbitcalc.laws.coasting import ARRIVAL, AT_THE_START, BY_ANOMALY, BY_RADIUS, BY_TIME, DATES, ELAPSED
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, ELECTRIC, GRAVITY, OWN_ORBITS, OWN_POSITIONS
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.solver.advice import require
from orbitcalc.solver.command import Command
from orbitcalc.solver.free_variables import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

_ORBIT = [*AT_THE_START, *CONIC, *BOTH_BODIES, *OWN_ORBITS]
_END = [*ARRIVAL, *BOTH_AT_POINT, *OWN_POSITIONS]
_BY_RADIUS = [*BY_RADIUS, *ELAPSED]
_TARGETS = {
    "time": BY_TIME,
    "to_true_anomaly": [*BY_ANOMALY, *ELAPSED],
    "to_radius": _BY_RADIUS,
    "to_altitude": _BY_RADIUS,
}
_AT_END = {*having(Trait.POINT), "barycentric_position1", "barycentric_position2"}
_UNDATED = QUANTITIES.keys() - {*dates.NAMES}


def _read(question: Question) -> Question:
    """A plain name such as `radius` is the start's, unless the start has givens of its own."""
    roles = PLAIN if has_given_in(START, question.givens) else START
    is_placed = any(roles[name] in START.variables for name in question.givens)
    question = dates.with_times(question, is_placed)
    targets = _targets(question)
    if len(set(targets) - {"time"}) > 1:
        raise _two_targets(question)
    if len(targets) > 1 or any(roles[name] in _AT_END for name in question.givens):
        roles |= {name: plain_name(name) for name in targets}  # a target is then one more fact about the end
    return question.in_roles(roles)


def _targets(question: Question) -> dict[str, str]:
    """Return the flag of each given that says where to stop, by the name that it was typed under."""
    labels = {given.name: given.label for given in question.givens.values()}
    return {name: labels[name] for name in _TARGETS if name in labels}


def _two_targets(question: Question) -> InputError:
    return InputError(f"{listed(_targets(question).values())} each say where to stop. Give only one of them.")


def _solve(state: SolveState) -> None:
    targets = list(_targets(state.question))
    if (
        state.asked("date")
        and state.asked("periapsis_date")
        and {*targets} - {"time"}
        and "time" not in targets
    ):
        raise InputError(
            f"--date and {listed(_targets(state.question).values())} each say where to stop. Give one."
        )
    take_force(state)
    use_conic(state, _ORBIT, START if "radius" in state.question.roles else PLAIN)
    take_givens(state, _UNDATED - _TARGETS.keys() - _AT_END)
    if state.asked(*_AT_END):
        _find_both_ends(state, targets)
    else:
        solve_orbit(state, orbit_and_point_variables(state, START), preferred=("e", "nu_0"))
        _place_start(state)
        _go_to(state, targets[0] if targets else "time")
    dates.add_dates(state)
    _refuse_through_centre(state)
    state.report.highlights += ["time", *dates.NAMES]
    if not any(map(is_vector, state.given)):
        state.report.highlights += [
            name
            for name in ("true_anomaly", "radius", "speed", "flight_path_angle")
            if TO[name] not in targets
        ]
    name_the_conic(state)
    if "body_radius" in state:
        _warn_through_surface(state)
    warn_outside_model(state)


def _go_to(state: SolveState, target: str) -> None:
    take_givens(state, _UNDATED)
    if target == "time":
        dates.take_time_to_date(state)
        if "time" not in state:
            state.assume("time", 0.0, "default")
        _refuse_through_centre(state)
    state.use(_TARGETS[target], _END)
    state.deduce()
    if target == "to_true_anomaly":
        state.warn_if("t < 0", "{nu_to:named} was passed before the start, so the time is negative.")


def _find_both_ends(state: SolveState, targets: list[str]) -> None:
    """Solve for both ends together, since what is known of the end helps to fix the orbit or the start."""
    placed = state.asked(*START.values())
    complete = "periapsis" in state and "eccentricity" in state and not state.choices.implied
    if complete and not placed and len(targets) > 1:
        raise _two_targets(state.question)
    timed = "time" in targets
    state.use(BY_TIME if timed else ELAPSED, _END)
    take_givens(state, _UNDATED)
    free_variables = [*orbit_and_point_variables(state, START), *free("time" if timed else "true_anomaly")]
    solve_orbit(state, free_variables, ("e", "nu_0", "t"), None if placed else {"initial_true_anomaly": 0.0})
    _place_start(state)
    if "time" not in state and state.branch_on("tau - tau_0 == 0"):
        state.record("Already there", "t", "t = 0", 0.0, "formula")
    require(state, "time", "radius")


def _place_start(state: SolveState) -> None:
    """Complete the start. By default it is at periapsis, on an orbit in the x-y plane."""
    if ("initial_position" in state) != ("initial_velocity" in state):
        raise MissingError("--position and --velocity go together. Add the other, or give elements instead.")
    require(state, "eccentricity", "periapsis", "specific_energy", "mu")
    if "initial_universal_anomaly" not in state:
        placed = [name for name in state.given if name in START.variables]
        if placed and not state.branch_on("e == 0"):
            raise MissingError(
                f"{state.flags(placed)} does not place the start. Add --true-anomaly or --radius."
            )
        message = "a radial path has its periapsis at the centre. Add --radius to say where it starts."
        state.refuse_if("r_p == 0", message, MissingError)
        if state.branch_on("h == 0"):
            state.assume("initial_time_since_periapsis", 0.0, "default")
        else:
            state.assume("initial_true_anomaly", 0.0, "default")
    if "initial_position" in state:
        state.deduce()
    elif in_space(state):  # a default plane might not hold the vector that was given
        state.deduce()
        require(state, "initial_position")
    else:
        default_orientation(state)


def _since_centre(state: SolveState) -> tuple[Array, Array]:
    """Return the times from the start back to the last periapsis and on to the next. They may be infinite."""
    start, period = state["initial_time_from_nearest_periapsis"], state.get("period", np.inf)
    return np.where(start >= 0, -start, -start - period), np.where(start > 0, period - start, -start)


def _refuse_through_centre(state: SolveState) -> None:
    if state.branch_on("r_p == 0"):
        last, following = _since_centre(state)
        time = state["time"]
        target = listed(_targets(state.question).values())
        for passed, limit, verb in ((time >= following, following, "reaches"), (time <= last, last, "left")):
            message = (
                f"{{target}} carries this radial path through the centre, which it {verb} at time {{limit}}. "
            )
            state.refuse_if(passed, message + "Stop short of that.", target=target, limit=(limit, kinds.TIME))


def _warn_through_surface(state: SolveState) -> None:
    last, following = _since_centre(state)
    time = state["time"]
    lowest = np.minimum(state["radius"], state["initial_radius"])
    warn_dips_below(state, np.where((time >= following) | (time <= last), state["periapsis"], lowest))


COMMAND = Command(
    "propagate",
    "Follow any conic from a state or from elements, to a time, a true anomaly or a radius.\n\n"
    "An array of N times gives positions of shape (N, 3); one time gives shape (3,).",
    _solve,
    laws=[*GRAVITY, *ELECTRIC, *_ORBIT, *_END, *DATES],
    read=_read,
    premises=premises,
    headline="position velocity",
    main="time radius altitude speed flight_path_angle true_anomaly mean_anomaly eccentric_anomaly "
    "time_since_periapsis conic eccentricity semi_major_axis periapsis period initial_true_anomaly "
    "barycentric_position1 barycentric_position2 epoch periapsis_date date",
    needs="Give --position and --velocity, or two elements such as -a and -e.",
    if_default={"time": "--true-anomaly is the start. For the time to reach a point, use --to-true-anomaly."},
    title="Motion",
)
