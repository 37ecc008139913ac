"""`ellipse`: a bound orbit from any two independent quantities."""

from orbitcalc.commands.cautions import warn_below_surface, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import (
    ORIENTATION,
    default_orientation,
    highlight_anomalies,
    orbit_and_point_variables,
    use_conic,
)
from orbitcalc.commands.surroundings import (
    SURROUNDINGS,
    SURROUNDINGS_SHOWN,
    report_surroundings,
    solve_with_surroundings,
    use_surroundings,
)
from orbitcalc.core.errors import THE_COMMAND, MissingError, Suggestion, listed
from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, GRAVITY, OWN_ORBITS
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS
from orbitcalc.laws.timing import TIMING_ON_ELLIPSE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Limit, Rule
from orbitcalc.solver.state import SolveState

_CLASSIFY = (Suggestion("For open or radial paths, use `orbitcalc {}`.", {THE_COMMAND: "classify"}),)
_HYPERBOLA = Suggestion(
    "A hyperbola's semi-major axis is negative, as in `{line}`.",
    {THE_COMMAND: "classify", "--semi-major-axis": "--semi-major-axis -{}"},
)
_UNDER_ONE = "{e:named} must be under 1 on an ellipse."
_NEGATIVE, _ABOVE_ZERO = "must be negative on an ellipse.", "must be above zero on an ellipse."
ONLY_ELLIPSES: list[Rule] = [
    Limit("e >= 1", _UNDER_ONE, given="e", suggest=(*_CLASSIFY, _HYPERBOLA)),
    Limit("e - 1 > 0", _UNDER_ONE, suggest=_CLASSIFY),
    Limit("epsilon >= 0", f"{{epsilon:named}} {_NEGATIVE}", suggest=_CLASSIFY),
    Limit("E_tot >= 0", f"{{E_tot:named}} {_NEGATIVE}", given="E_tot", suggest=_CLASSIFY),
    *(Limit(f"{s} <= 0", f"{{{s}:named}} {_ABOVE_ZERO}", suggest=_CLASSIFY) for s in ("a", "r_p", "p", "h")),
    *(
        Limit(f"{s} <= 0", f"{{{s}:named}} {_ABOVE_ZERO}", given=s, suggest=_CLASSIFY)
        for s in ("b", "d", "A", "v_p", "v_a")
    ),
]
_LAWS = [*ONLY_ELLIPSES, *POINT, *TIMING_ON_ELLIPSE, *ELLIPSE, *BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT]
_STATE = ("position", "velocity")


def _solve(state: SolveState) -> None:
    take_force(state)
    if "bound" not in state:
        state.assume("bound", True)
    use_conic(state, _LAWS)
    use_surroundings(state)
    take_givens(state)
    solve_with_surroundings(state, orbit_and_point_variables(state), preferred=("e", "nu"))
    highlight_anomalies(state)
    expect(state, "semi_major_axis", "eccentricity")
    name_the_conic(state)
    warn_below_surface(state)
    report_surroundings(state, lists_elements=state.asked("ascending_node"))
    _place_in_space(state)
    warn_outside_model(state)


def _place_in_space(state: SolveState) -> None:
    """Find the position and the velocity, given a point and any angle of the orientation."""
    oriented = any(state.plan.knows(name) and name not in state.assumed for name in ORIENTATION)
    needs = {"--inclination": oriented, "--true-anomaly": state.plan.knows("true_anomaly")}
    lacking = [flag for flag, is_met in needs.items() if not is_met]
    message = f"the position and velocity need an orientation and a point. Add {listed(lacking)}."
    if state.called_for(*_STATE, "ascending_node"):
        if not lacking:
            state.use(FROM_ELEMENTS, FROM_DIRECTIONS)
            default_orientation(state)
            state.report.highlights += _STATE
        elif state.called_for(*_STATE):
            raise MissingError(message)
        elif state.asked("ascending_node") and not state.question.givens["ascending_node"].optional:
            state.warn_if("true", message, suspect=False)
    elif not (lacking or state.question.wanted) and all(map(state.plan.knows, state.question.named)):
        # The tilt may be given for the drift alone. The other angles' defaults then serve only the state:
        # they add no other result, and no column of a file takes their place.
        earlier = set(state.plan.origins)
        state.use(FROM_ELEMENTS, FROM_DIRECTIONS)
        default_orientation(state, "default, for the position")
        state.report.on_request |= state.plan.origins.keys() - earlier - {*_STATE}


COMMAND = Command(
    "ellipse",
    "A bound orbit from any two independent quantities.\n\n"
    "One more weighs the central body. A true anomaly, radius or altitude picks a point, "
    "and with an orientation gives its position and velocity.",
    _solve,
    laws=[*GRAVITY, *_LAWS, *SURROUNDINGS, *FROM_ELEMENTS, *FROM_DIRECTIONS],
    premises=premises,
    headline="total_mass radius altitude speed flight_path_angle true_anomaly semi_major_axis eccentricity "
    "period periapsis apoapsis periapsis_altitude apoapsis_altitude periapsis_speed apoapsis_speed energy",
    answers=14,
    main="mass1 reduced_mass mu semi_minor_axis semi_latus_rectum area specific_energy "
    "specific_angular_momentum radial_speed transverse_speed time_since_periapsis force angular_momentum "
    f"a1 a2 {SURROUNDINGS_SHOWN} circumference ascending_node position velocity",
    never_given=" ".join(_STATE),  # --velocity is the speed here, and `classify` starts from a state
    needs="Give any two of -a, -e, --periapsis, --apoapsis, --period and the like.",
    title="Elliptical orbit",
)
