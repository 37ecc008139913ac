"""`classify`: which conic it is, and all about it."""

from orbitcalc.commands.cautions import warn_below_surface, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import (
    ORIENTATION,
    default_orientation,
    highlight_anomalies,
    in_space,
    orbit_and_point_variables,
    use_conic,
)
from orbitcalc.commands.surroundings import (
    SURROUNDINGS,
    report_surroundings,
    solve_with_surroundings,
    use_surroundings,
)
from orbitcalc.core.catalogue import having
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, ELECTRIC, GRAVITY, OWN_ORBITS, OWN_POSITIONS
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS, FROM_STATE
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

ANY_ORBIT = [*FROM_STATE, *POINT, *TIMING, *CONIC, *BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT, *OWN_POSITIONS]


def _solve(state: SolveState) -> None:
    take_force(state)
    use_conic(state, ANY_ORBIT)
    if in_space(state) and not state.asked("position", "velocity"):
        state.use(FROM_ELEMENTS, FROM_DIRECTIONS)
    use_surroundings(state)
    take_givens(state)
    solve_with_surroundings(state, orbit_and_point_variables(state), preferred=("e", "nu"))
    highlight_anomalies(state)
    if state.asked(*ORIENTATION, *having(Trait.SITE)) and not in_space(state) and "true_anomaly" in state:
        state.use(FROM_ELEMENTS, FROM_DIRECTIONS)
        default_orientation(state)
    name_the_conic(state)
    expect(state, "eccentricity", "periapsis", "specific_energy")
    warn_below_surface(state)
    report_surroundings(state, lists_elements=True)
    warn_outside_model(state)


COMMAND = Command(
    "classify",
    "Any conic, under gravity or an electric force: what it is, why, and its elements.",
    _solve,
    laws=[*GRAVITY, *ELECTRIC, *ANY_ORBIT, *SURROUNDINGS],
    premises=premises,
    headline="conic bound total_mass eccentricity specific_energy energy flight_path_angle",
    answers=6,
    main="reason mu semi_major_axis periapsis apoapsis periapsis_altitude semi_latus_rectum polar_equation "
    "period specific_angular_momentum periapsis_speed excess_speed impact_parameter "
    "deflection inclination ascending_node argument_of_periapsis true_anomaly "
    "time_since_periapsis radius speed escape_speed force angular_momentum "
    "position velocity",
    needs="Give --position and --velocity; or --radius, --speed and --flight-path-angle; or any two "
    "of -e, --periapsis, --specific-energy and the like.",
    title="Orbit",
)
