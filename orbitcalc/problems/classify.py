"""`classify`: which conic it is, and all about it."""

from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, ELECTRIC, GRAVITY, OWN_ORBITS, OWN_POSITIONS
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS, FROM_STATE
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.cautions import warn_below_surface, warn_outside_model
from orbitcalc.problems.force import premises, take_force
from orbitcalc.problems.orbit import (
    ORIENTATION,
    default_orientation,
    in_space,
    point_freedoms,
    use_conic,
)
from orbitcalc.problems.surroundings import (
    SURROUNDINGS,
    report_surroundings,
    settle_surrounded,
    use_surroundings,
)
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Problem

ANY_ORBIT = [*FROM_STATE, *POINT, *TIMING, *CONIC, *BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT, *OWN_POSITIONS]


def _solve(attempt: Attempt) -> None:
    take_force(attempt)
    use_conic(attempt, ANY_ORBIT)
    if in_space(attempt) and not attempt.asked("position", "velocity"):
        attempt.use(FROM_ELEMENTS, FROM_DIRECTIONS)
    use_surroundings(attempt)
    take_givens(attempt)
    settle_surrounded(attempt, point_freedoms(attempt), preferred=("e", "nu"))
    if (
        attempt.asked(*ORIENTATION, "latitude", "azimuth")
        and not in_space(attempt)
        and "true_anomaly" in attempt
    ):
        attempt.use(FROM_ELEMENTS, FROM_DIRECTIONS)
        default_orientation(attempt)
    name_the_conic(attempt)
    expect(attempt, "eccentricity", "periapsis", "specific_energy")
    warn_below_surface(attempt)
    report_surroundings(attempt)
    warn_outside_model(attempt)


PROBLEM = Problem(
    "classify",
    "Any conic, under gravity or an electric force: what it is, why, and its elements.",
    _solve,
    laws=[*GRAVITY, *ELECTRIC, *ANY_ORBIT, *SURROUNDINGS],
    premises=premises,
    headline="conic bound total_mass eccentricity specific_energy energy",
    main="reason mu semi_major_axis periapsis apoapsis periapsis_altitude semi_latus_rectum polar_equation "
    "period specific_angular_momentum minimum_specific_energy periapsis_speed excess_speed impact_parameter "
    "deflection asymptote_angle inclination ascending_node argument_of_periapsis true_anomaly "
    "time_since_periapsis radius speed flight_path_angle escape_speed force angular_momentum "
    "position velocity",
    needs="Give --position and --velocity; or --radius, --speed and --flight-path-angle; or any two "
    "of -e, --periapsis, --specific-energy and the like.",
)
