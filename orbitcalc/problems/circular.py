"""`circular`: a circular orbit from any one of its quantities."""

from typing import TYPE_CHECKING, TypedDict, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.laws.point import POINT
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.keywords import Gravity, Value
from orbitcalc.problems.orbit import (
    solve_orbit,
    warn_below_surface,
    warn_outside_model,
)
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Formula, Limit, Rule
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Circle(TypedDict, total=False):
    altitude: Value
    radius: Value
    period: Value
    speed: Value
    angular_velocity: Value
    specific_energy: Value
    specific_angular_momentum: Value
    acceleration: Value
    mean_motion: Value
    semi_major_axis: Value
    escape_speed: Value
    energy: Value
    angular_momentum: Value


class CircularGivens(_Circle, Gravity):
    pass


_BALANCE = "Gravity supplies the centripetal force"
_LAP = "One lap"
CIRCLE: list[Rule] = [
    Formula(_BALANCE, "v = sqrt(mu/r)"),
    Formula(_BALANCE, "r = mu/v^2"),
    Formula(_BALANCE, "mu = r*v^2"),
    Formula("Kepler's third law", "T = 2*pi*sqrt(r^3/mu)"),
    Formula("Kepler's third law", "r = cbrt(mu*T^2/(4*pi^2))"),
    Formula("Kepler's third law", "mu = 4*pi^2*r^3/T^2"),
    Formula(_LAP, "T = 2*pi*r/v"),
    Formula(_LAP, "v = 2*pi*r/T"),
    Formula(_LAP, "r = v*T/(2*pi)"),
    Formula("Angular velocity", "nu_dot = 2*pi/T"),
    Formula("Angular velocity", "T = 2*pi/nu_dot"),
    Formula("Energy of a circular orbit", "epsilon = -mu/(2*r)"),
    Formula("Energy of a circular orbit", "r = -mu/(2*epsilon)"),
    Formula("Energy of a circular orbit", "v = sqrt(-2*epsilon)"),
    Formula("Energy of a circular orbit", "epsilon = -v^2/2"),
    Formula("Angular momentum", "h = r*v"),
    Formula("Angular momentum", "r = h^2/mu"),
    Formula("Angular momentum", "r = h/v"),
    Formula("Centripetal acceleration", "r = v^2/g_r"),
    Formula("Centripetal acceleration", "r = g_r/nu_dot^2"),
    Formula("Centripetal acceleration", "v = cbrt(g_r*h)"),
    Formula("Escape speed", "v = v_esc/sqrt(2)"),
    Formula("A circle's radius", "a = r"),
    Formula("A circle's radius", "r = a"),
    Limit(
        "epsilon >= 0",
        "{epsilon:named} must be negative on a circle. For open orbits, use `orbitcalc classify`.",
    ),
    Limit("E_tot >= 0", "{E_tot:named} must be negative on a circle.", given="E_tot"),
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero on a circle.")
        for symbol in ("v", "nu_dot", "h", "a")
    ),
]


def _solve(attempt: Attempt) -> None:
    solve_orbit(attempt, CIRCLE, POINT, facts={"bound": True, "eccentricity": 0.0, "radial_speed": 0.0})
    expect(attempt, "radius", "period")
    name_the_conic(attempt)
    warn_below_surface(attempt)
    warn_outside_model(attempt)


PROBLEM = Problem(
    "circular",
    _solve,
    takes=givens_of(CircularGivens),
    gives=("Masses and force", "Shape", "Motion", "At the point", "Both bodies"),
    headline=("total_mass", "period", "speed", "altitude", "radius"),
    main=(
        *(
            "mass1",
            "reduced_mass",
            "mu",
            "angular_velocity",
            "acceleration",
            "escape_speed",
            "specific_energy",
        ),
        *("specific_angular_momentum", "energy", "kinetic_energy", "potential_energy", "angular_momentum"),
        *("a1", "a2", "speed1", "speed2"),
    ),
    needs="Give one of --altitude, --radius, --period, --speed or --angular-velocity.",
)


@documented(PROBLEM)
def circular(**givens: Unpack[CircularGivens]) -> "Result":
    """A circular orbit from any one of its quantities. Two of them weigh the central body."""
    return answer(PROBLEM, givens)
