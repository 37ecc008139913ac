"""`transfer`: from one circular orbit to another."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError
from orbitcalc.core.question import Question
from orbitcalc.laws.masses import GRAVITY
from orbitcalc.laws.rocket import ROCKET
from orbitcalc.laws.transfer import transfer_laws
from orbitcalc.physics import Array
from orbitcalc.physics.burns import burn_size, cheapest_split, speeds_between
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.problems.cautions import warn_outside_model
from orbitcalc.problems.force import premises, take_force
from orbitcalc.problems.orbit import settle_orbit
from orbitcalc.problems.rocket import ROCKET_ANSWERS, ROCKET_RESULTS, finish_rocket, use_rocket
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Premise, Problem

# Far points to try for a cheaper route, as multiples of the larger orbit.
_DETOURS = 2.0 ** np.array([0.25, 0.5, 0.75, *range(1, 11), 14, 20])[:, None]
_BI_ELLIPTIC = (
    "via_radius",
    "via_altitude",
    "burn3",
    "plane_change3",
    "second_semi_major_axis",
    "second_eccentricity",
)
_TURNS = ("plane_change", "plane_change1", "plane_change2", "plane_change3")
_BURNS = {"delta_v", "burn1", "burn2", "burn3"}
# Above the surface first, then outwards, then the nearer orbit.
_PREFERRED = ("min(r_from, r_to) < R", "r_to < r_from", "abs(ln(r_to/r_from))")


def _premises(question: Question) -> list[Premise]:
    """The orbits share a plane, unless a burn is too large for that."""
    asked = question.givens.keys()
    return premises(
        question, [{"plane_change": 0.0}, {}] if asked & _BURNS and asked.isdisjoint(_TURNS) else [{}]
    )


def _solve(attempt: Attempt) -> None:
    take_force(attempt)
    attempt.refuse_if("not attracts", "{mu:named} repels, so there are no circular orbits. Make it positive.")
    attempt.assume("bound", True)
    detour = attempt.asked(*_BI_ELLIPTIC)
    turning = attempt.asked(*_TURNS) or "plane_change" in attempt.premise.to_find
    attempt.use(transfer_laws(detour, turning))
    rocket = use_rocket(attempt)
    take_givens(attempt)
    radii = ["from_radius", "to_radius", *["via_radius"] * detour]
    settle_orbit(attempt, [*free(*radii, *["plane_change"] * turning), *rocket], _PREFERRED)
    for end in (name.removesuffix("_radius") for name in radii if name not in attempt):
        raise MissingError(f"a transfer needs both orbits. Add --{end}-altitude or --{end}-radius.")
    if turning and "plane_change" not in attempt:
        raise MissingError("the givens do not settle the change of plane. Add --plane-change.")
    if "plane_change" in attempt.premise.to_find:
        attempt.warn_if("true", "no transfer in one plane fits these givens: this one turns by {Delta_i}.")
    (_compare_with_hohmann if detour else _compare_with_detours)(attempt)
    stops = ["r_from", "r_via", "r_to"] if detour else ["r_from", "r_to"]
    finish_rocket(attempt, *((f"Delta_v_{n}", "mu", radius) for n, radius in enumerate(stops, 1)))
    warn_outside_model(attempt)


def _compare_with_detours(attempt: Attempt) -> None:
    start, end, total = attempt["from_radius"], attempt["to_radius"], attempt["delta_v"]
    far = _DETOURS * np.maximum(start, end) + 0 * total
    first, middle, last = speeds_between(attempt["mu"], [start, far, end])
    costs = burn_size(first, 0) + burn_size(middle, attempt.get("plane_change", 0)) + burn_size(last, 0)
    saving = total - costs
    # The nearest far point that gets half of what can be saved.
    best = np.argmax(saving >= saving.max(axis=0) / 2, axis=0), np.arange(far.shape[1])
    attempt.warn_if(
        saving.max(axis=0) > TOUCHING * attempt["from_circular_speed"],
        "a bi-elliptic route is cheaper, though slower: with --via-radius {far} it takes at most {cost}.",
        far=(far[best], kinds.LENGTH),
        cost=(costs[best], kinds.SPEED),
    )


def _compare_with_hohmann(attempt: Attempt) -> None:
    burns = speeds_between(attempt["mu"], [attempt["from_radius"], attempt["to_radius"]])
    turns = cheapest_split(burns, attempt["plane_change"]) if "plane_change" in attempt else np.zeros(2)
    direct: Array = burn_size(burns[0], turns[0]) + burn_size(burns[1], turns[1])
    attempt.warn_if(
        direct < attempt["delta_v"] * (1 - TOUCHING),
        "a Hohmann transfer is cheaper here, at {cost}.",
        suspect=False,
        cost=(direct, kinds.SPEED),
    )


PROBLEM = Problem(
    "transfer",
    "A Hohmann or bi-elliptic transfer between circular orbits, with the cheapest change of plane.",
    _solve,
    laws=[*GRAVITY, *transfer_laws(True, True), *ROCKET],
    premises=_premises,
    headline=f"delta_v burn1 burn2 burn3 flight_time {ROCKET_ANSWERS}",
    main=f"{ROCKET_RESULTS} plane_change1 plane_change2 plane_change3 phase_angle synodic_period "
    "semi_major_axis eccentricity "
    "periapsis apoapsis second_semi_major_axis second_eccentricity from_radius from_circular_speed "
    "from_speed to_radius to_circular_speed to_speed",
    needs="Give --from-altitude or --from-radius, and --to-altitude or --to-radius.",
    answers=9,
    note="Burns are instantaneous.",
)
