"""`ellipse`: a bound orbit from any two independent quantities."""

from typing import TYPE_CHECKING, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.laws.point import POINT
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.keywords import Gravity, Point, Shape
from orbitcalc.problems.orbit import solve_orbit, warn_below_surface, warn_outside_model
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Limit, Rule
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class EllipseGivens(Shape, Point, Gravity):
    pass


_ELSEWHERE = "For open or radial paths, use `orbitcalc classify`."
_ONLY_ELLIPSES: list[Rule] = [
    Limit("e >= 1", f"{{e:named}} must be under 1 on an ellipse. {_ELSEWHERE}", given="e"),
    Limit("e - 1 > 0", f"{{e:named}} must be under 1 on an ellipse. {_ELSEWHERE}"),
    Limit("epsilon >= 0", f"{{epsilon:named}} must be negative on an ellipse. {_ELSEWHERE}"),
    Limit("E_tot >= 0", f"{{E_tot:named}} must be negative on an ellipse. {_ELSEWHERE}", given="E_tot"),
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero on an ellipse. {_ELSEWHERE}")
        for symbol in ("a", "r_p", "p", "b", "d", "A", "h", "v_p", "v_a")
    ),
]


def _solve(attempt: Attempt) -> None:
    solve_orbit(attempt, _ONLY_ELLIPSES, POINT, TIMING, facts={"bound": True})
    expect(attempt, "semi_major_axis", "eccentricity")
    name_the_conic(attempt)
    warn_below_surface(attempt)
    warn_outside_model(attempt)


PROBLEM = Problem(
    "ellipse",
    _solve,
    takes=givens_of(EllipseGivens),
    gives=("Masses and force", "Shape", "Motion", "At the point", "Both bodies"),
    headline=(
        "total_mass",
        "radius",
        "speed",
        "semi_major_axis",
        "eccentricity",
        "period",
        "apoapsis",
        "periapsis",
    ),
    main=(
        *("mass1", "reduced_mass", "mu", "periapsis_altitude", "apoapsis_altitude", "semi_minor_axis"),
        *("semi_latus_rectum", "focal_distance", "area", "mean_motion", "specific_energy"),
        *("specific_angular_momentum", "areal_velocity", "periapsis_speed", "apoapsis_speed", "true_anomaly"),
        *("altitude", "flight_path_angle", "radial_speed", "transverse_speed", "time_since_periapsis"),
        *("energy", "angular_momentum", "a1", "a2"),
    ),
    needs="Give any two of -a, -e, --periapsis, --apoapsis, --period and the like.",
)


@documented(PROBLEM)
def ellipse(**givens: Unpack[EllipseGivens]) -> "Result":
    """A bound orbit from any two independent quantities.

    One more weighs the central body. A true anomaly, radius or altitude picks a point.
    """
    return answer(PROBLEM, givens)
