"""`classify`: which conic it is, and all about it."""

from typing import TYPE_CHECKING, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS, FROM_STATE
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.keywords import Electric, Gravity, Open, Point, Shape, Space
from orbitcalc.problems.orbit import solve_orbit, warn_below_surface, warn_outside_model
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class ClassifyGivens(Point, Shape, Open, Space, Gravity, Electric):
    pass


ORIENTATION = ("inclination", "ascending_node", "argument_of_periapsis")


def default_orientation(attempt: Attempt) -> None:
    for name in ORIENTATION:
        if name not in attempt:
            attempt.assume(name, 0.0, "default")
    attempt.run()


def _solve(attempt: Attempt) -> None:
    solve_orbit(attempt, FROM_STATE, POINT, TIMING)
    if (
        attempt.asked(*ORIENTATION)
        and not attempt.asked("position", "velocity")
        and "true_anomaly" in attempt
    ):
        attempt.use(FROM_ELEMENTS, FROM_DIRECTIONS)
        default_orientation(attempt)
    name_the_conic(attempt)
    expect(attempt, "eccentricity", "periapsis", "specific_energy")
    warn_below_surface(attempt)
    warn_outside_model(attempt)


PROBLEM = Problem(
    "classify",
    _solve,
    takes=givens_of(ClassifyGivens),
    gives=(
        "Masses and force",
        "Shape",
        "Motion",
        "At the point",
        "Both bodies",
        "Orientation",
        *Open.__annotations__,
        "barycentric_position1",
        "barycentric_position2",
    ),
    headline=("conic", "bound", "total_mass", "eccentricity", "specific_energy"),
    main=(
        *(
            "reason",
            "mu",
            "semi_major_axis",
            "periapsis",
            "apoapsis",
            "periapsis_altitude",
            "semi_latus_rectum",
        ),
        *(
            "polar_equation",
            "period",
            "specific_angular_momentum",
            "minimum_specific_energy",
            "periapsis_speed",
        ),
        *("excess_speed", "impact_parameter", "deflection", "asymptote_angle", *ORIENTATION),
        *("true_anomaly", "time_since_periapsis", "radius", "speed", "flight_path_angle", "escape_speed"),
        *("energy", "angular_momentum", "position", "velocity"),
    ),
    needs="Give --position and --velocity; or --radius, --speed and --flight-path-angle; or any two "
    "of -e, --periapsis, --specific-energy and the like.",
)


@documented(PROBLEM)
def classify(**givens: Unpack[ClassifyGivens]) -> "Result":
    """Any conic, under gravity or an electric force: what it is, why, and its elements."""
    return answer(PROBLEM, givens)
