"""`transfer`: from one circular orbit to another, by one half ellipse or two."""

from typing import TYPE_CHECKING, TypedDict, Unpack

import numpy as np

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError
from orbitcalc.physics import Array
from orbitcalc.physics.burns import burn_size, cheapest_split, speeds_between
from orbitcalc.problems.force import solve_under_force
from orbitcalc.problems.keywords import Gravity, Value
from orbitcalc.problems.orbit import TOUCHING, require_companions, warn_outside_model
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Caution, Formula, Limit, Rule, bookkeeping
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Route(TypedDict, total=False):
    from_altitude: Value
    from_radius: Value
    to_altitude: Value
    to_radius: Value
    via_altitude: Value
    via_radius: Value
    plane_change: Value


class TransferGivens(_Route, Gravity):
    pass


# Far points to try for a cheaper route, as multiples of the larger orbit.
_DETOURS = 2.0 ** np.array([0.25, 0.5, 0.75, *range(1, 11), 14, 20])[:, None]

_CIRCLES: list[Rule] = [
    *(
        rule
        for end in ("from", "via", "to")
        for rule in (
            Limit(f"R + H_{end} <= 0", f"{{H_{end}:named}} is at or below the centre of the body."),
            Formula("Altitude", f"r_{end} = R + H_{end}"),
            Formula("Altitude", f"H_{end} = r_{end} - R"),
            Caution(
                f"r_{end} < R*(1 - {TOUCHING})",
                f"{{r_{end}:named}} is below the surface, {{R}}. For a height, use --{end}-altitude.",
            ),
        )
    ),
    *(
        rule
        for end in ("from", "to")
        for rule in (
            Formula("Circular speed", f"v_c_{end} = sqrt(mu/r_{end})"),
            Formula("Kepler's third law", f"T_{end} = 2*pi*sqrt(r_{end}^3/mu)"),
        )
    ),
    Formula("Synodic period", "T_syn = T_from*T_to/abs(T_to - T_from)"),
]


def _vis_viva(speed: str, radius: str, other_apsis: str, axis: str) -> Formula:
    exactly = f"sqrt(mu*{other_apsis}/({radius}*{axis}))"
    return Formula("Vis-viva", f"{speed} = sqrt(mu*(2/{radius} - 1/{axis}))", exactly=exactly)


def _ellipse(far: str) -> list[Rule]:
    """The first half ellipse."""
    return [
        Formula("The transfer ellipse", f"a = (r_from + {far})/2"),
        Formula("The transfer ellipse", f"e = abs({far} - r_from)/({far} + r_from)"),
        Formula("The transfer ellipse", f"r_p = min(r_from, {far})"),
        Formula("The transfer ellipse", f"r_a = max(r_from, {far})"),
        Formula("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)"),
        Formula("Energy of an orbit", "epsilon = -mu/(2*a)"),
        Formula("Angular momentum", "h = r_from*v_from"),
        Formula("Angular momentum", "v_p = h/r_p"),
        Formula("Angular momentum", "v_a = h/r_a"),
        _vis_viva("v_from", "r_from", far, "a"),
    ]


_HOHMANN: list[Rule] = [
    *_ellipse("r_to"),
    _vis_viva("v_to", "r_to", "r_from", "a"),
    Formula("Half an ellipse", "t_f = pi*sqrt(a^3/mu)"),
    Formula("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
    Formula("The target moves on meanwhile", "phi_lead = pi - 2*pi*t_f/T_to", "t_f < T_to"),
    Formula("The target moves on meanwhile", "phi_lead = pi - mod(2*pi*t_f/T_to, 2*pi)", "t_f >= T_to"),
    bookkeeping(
        "split",
        lambda mu, r_from, r_to, Delta_i: cheapest_split(speeds_between(mu, [r_from, r_to]), Delta_i),
    ),
]
_BI_ELLIPTIC: list[Rule] = [
    *_ellipse("r_via"),
    Formula("The second ellipse", "a_II = (r_via + r_to)/2"),
    Formula("The second ellipse", "e_II = abs(r_via - r_to)/(r_via + r_to)"),
    _vis_viva("v_in", "r_via", "r_from", "a"),
    _vis_viva("v_out", "r_via", "r_to", "a_II"),
    _vis_viva("v_to", "r_to", "r_via", "a_II"),
    Formula("Two half ellipses", "t_f = pi*sqrt(a^3/mu) + pi*sqrt(a_II^3/mu)"),
    Formula("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2 + Delta_v_3"),
    Formula("The target moves on meanwhile", "phi_lead = pi - mod(pi + 2*pi*t_f/T_to, 2*pi)"),
    bookkeeping(
        "split",
        lambda mu, r_from, r_via, r_to, Delta_i: cheapest_split(
            speeds_between(mu, [r_from, r_via, r_to]), Delta_i
        ),
    ),
    Caution(
        "r_via - max(r_from, r_to) < 0",
        "{r_via:named} is not beyond both orbits, where a bi-elliptic route has its far point.",
    ),
]


def _law_of_cosines(before: str, after: str, angle: str) -> str:
    return f"sqrt({before}^2 + {after}^2 - 2*{before}*{after}*cos({angle}))"


def _burns(speeds: list[tuple[str, str]], turning: bool) -> list[Rule]:
    rules: list[Rule] = []
    for number, (before, after) in enumerate(speeds, 1):
        size, turn = f"Delta_v_{number}", f"Delta_i_{number}"
        if turning:
            written = f"{size} = {_law_of_cosines(before, after, turn)}"
            exactly = f"sqrt(({after} - {before})^2 + 4*{before}*{after}*sin({turn}/2)^2)"
            rules += [Formula("A burn that turns as well", written, exactly=exactly), _share(speeds, number)]
        else:
            rules.append(Formula("A burn along the motion", f"{size} = abs({after} - {before})"))
    return rules


def _share(speeds: list[tuple[str, str]], number: int) -> Formula:
    turn, share = f"Delta_i_{number}", f"{'xyz'[number - 1]}(split)"
    rest = "Delta_i" + "".join(f" - Delta_i_{n}" for n in range(1, min(number + 1, len(speeds))))
    if number == len(speeds):
        return Formula("The rest of the turn", f"{turn} = {rest}", exactly=share)
    # With three burns the first share is sought together with the second, for which psi stands.
    angles = (turn, rest) if number == len(speeds) - 1 else (turn, "psi", f"{rest} - psi")
    costs = (_law_of_cosines(*burn, angle) for burn, angle in zip(speeds[number - 1 :], angles, strict=True))
    return Formula("The cheapest split", f"{turn} = argmin({' + '.join(costs)})", solves=turn, exactly=share)


def _solve(attempt: Attempt) -> None:
    for end in ("from", "to"):
        if not attempt.asked(f"{end}_radius", f"{end}_altitude"):
            raise MissingError(f"a transfer needs both orbits. Add --{end}-altitude or --{end}-radius.")
    detour = attempt.asked("via_radius", "via_altitude")
    speeds = [("v_c_from", "v_from"), *[("v_in", "v_out")] * detour, ("v_to", "v_c_to")]

    def solve() -> None:
        attempt.refuse_if(
            "not attracts", "{mu:named} repels, so there are no circular orbits. Make it positive."
        )
        attempt.assume("bound", True)
        attempt.use(
            _CIRCLES, _BI_ELLIPTIC if detour else _HOHMANN, _burns(speeds, attempt.asked("plane_change"))
        )
        take_givens(attempt)

    solve_under_force(attempt, solve)
    require_companions(attempt)
    (_compare_with_hohmann if detour else _compare_with_detours)(attempt)
    warn_outside_model(attempt)


def _compare_with_detours(attempt: Attempt) -> None:
    start, end, total = attempt["from_radius"], attempt["to_radius"], attempt["delta_v"]
    far = _DETOURS * np.maximum(start, end) + 0 * total
    first, middle, last = speeds_between(attempt["mu"], [start, far, end])
    costs = (
        burn_size(first, 0) + burn_size(middle, attempt.values.get("plane_change", 0)) + burn_size(last, 0)
    )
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
    _solve,
    takes=givens_of(TransferGivens),
    gives=(
        *(
            "Masses and force",
            "burn1",
            "burn2",
            "burn3",
            "from_speed",
            "to_speed",
            "from_period",
            "to_period",
        ),
        *("specific_energy", "specific_angular_momentum", "period", "periapsis_speed", "apoapsis_speed"),
    ),
    headline=("delta_v", "burn1", "burn2", "burn3", "flight_time"),
    main=(
        *("plane_change1", "plane_change2", "plane_change3", "phase_angle", "synodic_period"),
        *("semi_major_axis", "eccentricity", "periapsis", "apoapsis", "second_semi_major_axis"),
        *("second_eccentricity", "from_radius", "from_circular_speed", "from_speed"),
        *("to_radius", "to_circular_speed", "to_speed"),
    ),
    needs="Give --from-altitude or --from-radius, and --to-altitude or --to-radius.",
    answers=5,
    note="Burns are instantaneous.",
)


@documented(PROBLEM)
def transfer(**givens: Unpack[TransferGivens]) -> "Result":
    """A Hohmann or bi-elliptic transfer between circular orbits, with the cheapest change of plane."""
    return answer(PROBLEM, givens)
