"""Aims that no burn at the point can reach, each with what it can reach."""

from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import FROM, INITIAL
from orbitcalc.core.errors import THE_COMMAND, ConflictError, InputError, Suggestion
from orbitcalc.core.quantity import flag_for
from orbitcalc.physics.burns import plane_crossings
from orbitcalc.physics.rounding import TOUCHING, shortest_turn, wrap
from orbitcalc.solver.rules import Limit, Rule
from orbitcalc.solver.state import SolveState

_STAYS = "the new orbit still passes through the point of the burn, at radius {r_0}"
_AS_DEPARTURE = {
    flag_for(each): flag_for(own) for plain, own in FROM.items() for each in (plain, INITIAL[plain])
}
_AS_TRANSFER = {THE_COMMAND: "transfer", **_AS_DEPARTURE, "--to": "", "--apse-rotation": ""}
# The new orbit keeps the apsides that were typed, or else it is the circle at the one that was.
_TWICE = tuple(
    Suggestion("To burn twice, use `{line}`.", {**_AS_TRANSFER, **circle})
    for circle in ({}, {"--to-periapsis": "--to-radius", "--to-periapsis-altitude": "--to-altitude"})
)


def _other_apsis(typed: str, meant: str) -> Suggestion:
    changes = {f"--to-{typed}{suffix}": f"--to-{meant}{suffix}" for suffix in ("", "-altitude")}
    return Suggestion(f"If it is the {meant}, use {{}}.", changes)


# How far the old velocity and the impulse fall from the new velocity: upwards, forwards and sideways.
_MISMATCH = (
    "abs(v_r_0 + Delta_v_pro*sin(gamma_0) + Delta_v_out*cos(gamma_0) - v_r)"
    " + abs(v_t_0 + Delta_v_pro*cos(gamma_0) - Delta_v_out*sin(gamma_0) - v_t*cos(Delta_i))"
    " + abs(abs(Delta_v_n) - v_t*sin(Delta_i))"
)
_MATCHED = 1e-6  # of the speeds; a double root keeps only half its digits
_OFF_THE_CROSSING = 0.02  # radians; a nearer point may be a book's rounding, and is checked as any given is

OUT_OF_REACH: list[Rule] = [
    Limit(
        f"r_a < r_0*(1 - {TOUCHING})",
        f"{{r_a:named}} is out of reach: {_STAYS}. Give at least that.",
        suggest=(_other_apsis("apoapsis", "periapsis"),),
    ),
    Limit(
        f"r_p > r_0*(1 + {TOUCHING})",
        f"{{r_p:named}} is out of reach: {_STAYS}. Give at most that, or burn farther out.",
        suggest=(_other_apsis("periapsis", "apoapsis"), *_TWICE),
    ),
    Limit(
        "e_0 == 0",
        "a circle has no line of apsides for {Delta_omega:named} to turn. Leave it out.",
        given="Delta_omega",
    ),
    Limit(
        "e == 0",
        "a circle has no line of apsides for {Delta_omega:named} to turn. Leave it out.",
        given="Delta_omega",
    ),
    *(
        Limit(
            f"e == 0 and e_0 >= 0 and {beyond}",
            f"the orbits do not cross: the circle has radius {{a}}, and the old orbit {keeps} {{{apsis}}}.",
            suggest=_TWICE,
        )
        for beyond, keeps, apsis in (
            (f"a < r_p_0*(1 - {TOUCHING})", "comes no closer than", "r_p_0"),
            (f"a > r_a_0*(1 + {TOUCHING})", "goes no farther than", "r_a_0"),
        )
    ),
]


def _aim(state: SolveState, name: str) -> Any:
    """Return an aim as it was given, before the laws have seen it. If it was not, NaN fails every test."""
    givens = state.question.givens
    return givens[name].value if name in givens else np.array([np.nan])


def refuse_out_of_reach(state: SolveState, along: bool) -> None:
    """Refuse an aim that no burn here can reach. The point must be known, and the aims not yet taken."""
    if "initial_radius" not in state or "mu" not in state:
        return
    least = state["initial_radius"] / 2
    for name, limit, kind in (
        ("semi_major_axis", least, kinds.LENGTH),
        ("period", 2 * np.pi * np.sqrt(least**3 / state["mu"]), kinds.TIME),
    ):
        state.refuse_if(
            (_aim(state, name) > 0) & (_aim(state, name) < limit * (1 - TOUCHING)),
            "{flag} is out of reach from radius {r_0}: even a dead stop there leaves {limit}. Give more.",
            flag=state.label(name),
            limit=(limit, kind),
        )
    if "initial_argument_of_latitude" in state:
        latitude = state.compute("asin(abs(sin(i_0)*sin(u_0)))")
        state.refuse_if(
            np.sin(_aim(state, "inclination")) < np.sin(latitude) - TOUCHING,
            "{flag} is out of reach: a burn at latitude {low} gives {low} to {high}. Burn nearer a node.",
            flag=state.label("inclination"),
            low=(latitude, kinds.ANGLE),
            high=(np.pi - latitude, kinds.ANGLE),
        )
    if along and "initial_flight_path_angle" in state:
        _refuse_along(state)


def _refuse_along(state: SolveState) -> None:
    start = "{flag} is out of reach of a burn along the velocity here, which "
    steer = " Add a second aim, such as --to-apoapsis, to turn the velocity too."
    if "initial_eccentricity" in state and state.asked("apse_rotation") and state.branch_on("e_0 > 0"):
        _refuse_rotation(state, start, steer)
    if state.branch_on("gamma_0 == 0"):
        return
    highest = state.compute("r_0*cos(gamma_0)")
    for name, limit in (
        ("periapsis", highest),
        ("periapsis_altitude", highest - state.get("body_radius", np.nan)),
    ):
        state.refuse_if(
            _aim(state, name) >= limit,
            start + "gives less than {limit}." + steer,
            flag=state.label(name),
            limit=(limit, kinds.LENGTH),
        )
    roundest = state.compute("abs(sin(gamma_0))")
    state.refuse_if(
        _aim(state, "eccentricity") < roundest * (1 - TOUCHING),
        start + "gives at least {limit}." + steer,
        flag=state.label("eccentricity"),
        limit=(roundest, kinds.NUMBER),
    )


def _refuse_rotation(state: SolveState, start: str, steer: str) -> None:
    flag = state.label("apse_rotation")
    state.refuse_if(
        "gamma_0 == 0",
        start + "leaves an apsis here. Add --to-periapsis and --to-apoapsis, and the point will be found.",
        InputError,
        flag=flag,
    )
    # From rest to an infinite speed, the point's true anomaly runs from 180° to the flight-path angle.
    anomaly, climb = shortest_turn(state["initial_true_anomaly"]), state["initial_flight_path_angle"]
    low, high = np.sort(np.broadcast_arrays(anomaly - np.sign(climb) * np.pi, anomaly - climb), axis=0)
    rotation = shortest_turn(_aim(state, "apse_rotation"))
    state.refuse_if(
        (rotation <= low) | (rotation >= high),
        start + "gives between {low} and {high}." + steer,
        flag=flag,
        low=(low, kinds.ANGLE),
        high=(high, kinds.ANGLE),
    )


def refuse_uncrossed(state: SolveState) -> None:
    """Refuse two known orbits that do not cross, before the point of the burn is sought."""
    needed = ("initial_semi_latus_rectum", "initial_eccentricity", "semi_latus_rectum", "eccentricity")
    if not state.asked("apse_rotation") or not all(name in state for name in needed):
        return
    # The cosine of the least rotation at which they touch.
    touch = state.compute("((p*e_0)^2 + (p_0*e)^2 - (p - p_0)^2)/(2*p*e_0*p_0*e)")
    apart = np.isfinite(touch) & (np.cos(_aim(state, "apse_rotation")) > touch + TOUCHING)
    state.refuse_if(
        apart & (touch < -1),
        "the orbits do not cross at any {flag}, so no one burn joins them.",
        suggest=_TWICE,
        flag=state.label("apse_rotation"),
    )
    state.refuse_if(
        apart,
        "the orbits do not cross at this {flag}. They do at {least} or more, either way.",
        flag=state.label("apse_rotation"),
        least=(np.arccos(np.clip(touch, -1, 1)), kinds.ANGLE),
    )


def refuse_off_the_crossing(state: SolveState) -> None:
    """Refuse a new plane that does not hold the point that was given for the burn."""
    if not state.asked("inclination") or "initial_argument_of_latitude" not in state:
        return
    old = state["initial_inclination"], state["initial_ascending_node"]
    first, second = plane_crossings(*old, _aim(state, "inclination"), _aim(state, "ascending_node"))
    ahead = np.mod(first - state["initial_argument_of_latitude"], np.pi)
    state.refuse_if(
        np.isfinite(second) & (np.sin(ahead) > _OFF_THE_CROSSING),
        "the planes do not cross at this point, but {ahead} further on, at true anomaly {anomaly}. "
        "Burn there, or leave out the point.",
        ConflictError,
        ahead=(ahead, kinds.ANGLE),
        anomaly=(wrap(state.get("initial_true_anomaly", 0.0) + ahead), kinds.ANGLE),
    )


def refuse_mismatch(state: SolveState) -> None:
    """Refuse an impulse and an aim that each led to an answer by laws of their own, if the two differ."""
    state.refuse_if(
        f"{_MISMATCH} > {_MATCHED}*(v_0 + v)",
        "no one burn fits {flags} together. Leave one out, or correct it.",
        ConflictError,
        flags=state.flags([name for name in state.given if name not in INITIAL.variables]),
    )
