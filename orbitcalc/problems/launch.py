"""`launch`: what becomes of something thrown from, or above, a surface."""

from typing import TYPE_CHECKING, TypedDict, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core.catalogue import AT_IMPACT
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.laws.point import POINT
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import ballistics
from orbitcalc.problems.force import solve_under_force
from orbitcalc.problems.keywords import Gravity, Open, Value
from orbitcalc.problems.orbit import (
    SPEED_FRACTIONS,
    TOUCHING,
    require_companions,
    use_conic,
    warn_outside_model,
)
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Formula, Limit, Rule, Verdict, moved
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Launch(TypedDict, total=False):
    speed: Value
    max_altitude: Value
    flight_path_angle: Value
    elevation: Value
    zenith_angle: Value
    altitude: Value
    radius: Value


class LaunchGivens(_Launch, Gravity):
    pass


_CONSERVED = "Conservation of energy and angular momentum"
_AIM: list[Rule] = [
    Limit("H < 0", "{H:named} is below the surface. Start at or above it, or change --body-radius."),
    Limit("H_max - H < 0", "{H_max:named} is below {H:named}, where the flight starts.", given="H_max"),
    Formula("Grazing speed", "v_graze = sqrt(2*mu*R/(r*(r + R)))", "gamma == 0"),
    Formula(
        "Grazing speed",
        "v_graze = sqrt(2*mu*R*(r - R)/(r*((r*cos(gamma))^2 - R^2)))",
        # Aimed higher than this, whatever is fast enough to miss the ground has already escaped.
        "gamma < 0 and r*cos(gamma) - R > 0 or gamma > 0 and r*cos(gamma)^2 - R > 0",
    ),
]
_TO_A_HEIGHT: list[Rule] = [
    Formula("Altitude", "r_max = R + H_max"),
    Formula(_CONSERVED, "v = sqrt(2*mu*r_max/(r*(r + r_max)))", "gamma == 0"),
    Formula(
        _CONSERVED,
        "v = sqrt(2*mu*(1/r - 1/r_max)/(1 - (r*cos(gamma)/r_max)^2))",
        "gamma != 0",
        exactly="sqrt(2*mu*(H_max - H)*r_max/(r*((H_max - H)*(r_max + r) + (r*sin(gamma))^2)))",
    ),
    Formula(_CONSERVED, "gamma = acos(r_max*sqrt(v^2 - 2*mu*(1/r - 1/r_max))/(r*v))"),
    Formula(_CONSERVED, "mu = v^2*(1 - (r*cos(gamma)/r_max)^2)/(2*(1/r - 1/r_max))"),
]
_COMES_BACK = f"(bound or v_r < 0) and r_p < R*(1 - {TOUCHING})"
_HIGHEST: list[Rule] = [
    Formula("It only goes down", "H_max = H", f"v_r < 0 and {_COMES_BACK}"),
    Formula(
        "Highest point",
        "H_max = r_a - R",
        f"bound and not (v_r < 0 and {_COMES_BACK})",
        exactly=lambda H, r, v, v_r, mu, e, epsilon: H + ballistics.climb(r, v, v_r, mu, e, epsilon),
    ),
]
_FATES = [
    Verdict(
        "fate",
        "impact",
        f"not bound and {_COMES_BACK}",
        "it is fast enough to escape, but is aimed at the ground",
    ),
    Verdict("fate", "impact", "h == 0 and bound", "it moves straight up or down, too slowly to escape"),
    Verdict("fate", "impact", _COMES_BACK, "its periapsis, {r_p} from the centre, is below the surface"),
    Verdict(
        "fate", "orbit", f"bound and r_p < R*(1 + {TOUCHING})", "it is bound, and only touches the surface"
    ),
    Verdict("fate", "orbit", "bound", "it is bound, and clears the surface by {H_p}"),
    Verdict(
        "fate", "escape", "not bound", "it has at least the escape speed, {v_esc}, and misses the ground"
    ),
]
_LANDED: list[Rule] = [
    Formula("It never leaves the ground", "t_f = 0"),
    Formula("It never leaves the ground", "x_ground = 0"),
    Formula("It never leaves the ground", "v_hit = v"),
]
_FLOWN: list[Rule] = [
    Formula("At the surface", "r_hit = R"),
    Formula(
        "Conservation of energy", "v_hit = sqrt(v^2 + 2*mu*(1/R - 1/r))", exactly="sqrt(v^2 + 2*mu*H/(R*r))"
    ),
    Formula(
        "Radial speed, coming down",
        "v_r_hit = -sqrt(v_hit^2 - (h/R)^2)",
        exactly="-sqrt(max(v_r^2 + H/R*(2*mu/r - v_t^2*(r + R)/R), 0))",
    ),
    Formula("True anomaly", "nu_hit = atan2(h*v_r_hit, h^2/R - mu)", "h > 0"),
    Formula("Arc along the surface", "x_ground = R*mod(nu_hit - nu, 2*pi)"),
    Formula("Straight up or down", "x_ground = 0", "h == 0"),
    Formula(
        "Time between two points",
        "t_f = t_p_hit - t_p",
        "v_r < 0",
        exactly="max(tau_hit - tau, 0)",
    ),
    Formula("Time between two points", "t_f = t_p_hit - t_p", "v_r >= 0", exactly="T + tau_hit - tau"),
]


def _solve(attempt: Attempt) -> None:
    has_speed = attempt.asked("speed", *SPEED_FRACTIONS)
    aimed = attempt.asked("flight_path_angle", "zenith_angle")
    # With a speed and an aim about a known body, the height is only there to be checked.
    seeking = attempt.asked("max_altitude") and not (has_speed and aimed)

    def solve() -> None:
        if not attempt.asked("altitude", "radius"):
            attempt.assume("altitude", 0.0, "default")
        if not aimed and not (seeking and has_speed):
            attempt.assume("flight_path_angle", 0.0, "default")
        use_conic(attempt, _AIM, _TO_A_HEIGHT if seeking or "mu" not in attempt else _HIGHEST, POINT, TIMING)
        take_givens(attempt)

    solve_under_force(attempt, solve)
    require_companions(attempt)
    if "body_radius" not in attempt:
        raise MissingError("a launch needs the body's radius. Add --body-radius, or --body.")
    if attempt.asked("grazing_fraction") and "grazing_speed" not in attempt:
        raise InputError(
            "--speed grazing: at this elevation no orbit just grazes. Aim nearer level, or start higher."
        )
    if "speed" not in attempt:
        attempt.warn_if(
            "true",
            "with no speed, these are the thresholds. Add --speed or --max-altitude for a flight.",
            suspect=False,
        )
        return
    name_the_conic(attempt)
    attempt.decide(_FATES)
    if attempt.asked("max_altitude"):
        message = (
            "{H_max:named} is never reached: aimed downwards, the flight hits the ground first. Aim higher."
        )
        attempt.refuse_if(f"v_r < 0 and H_max - H > 0 and {_COMES_BACK}", message)
    if attempt["fate"][0] == "impact":
        attempt.use(
            *([_LANDED] if attempt.holds("H == 0 and v_r <= 0") else [_FLOWN, moved(TIMING, AT_IMPACT)])
        )
        attempt.run()
    warn_outside_model(attempt)


PROBLEM = Problem(
    "launch",
    _solve,
    takes=givens_of(LaunchGivens),
    gives=(
        "Masses and force",
        "Shape",
        "Motion",
        "At the point",
        "Both bodies",
        "Flight",
        *Open.__annotations__,
    ),
    headline=(
        "fate",
        "speed",
        "max_altitude",
        "ground_range",
        "flight_time",
        "excess_speed",
        "period",
        "grazing_speed",
        "circular_speed",
        "escape_speed",
    ),
    main=(
        *(
            "reason",
            "total_mass",
            "impact_speed",
            "conic",
            "eccentricity",
            "semi_major_axis",
            "periapsis_altitude",
            "apoapsis",
        ),
        *("specific_energy", "specific_angular_momentum", "radius", "flight_path_angle", "energy"),
    ),
    needs="Give --speed or --max-altitude.",
    note="No air, and the body does not rotate.",
)


@documented(PROBLEM)
def launch(**givens: Unpack[LaunchGivens]) -> "Result":
    """Whether a launch ends in impact, orbit or escape. No air, and no rotation."""
    return answer(PROBLEM, givens)
