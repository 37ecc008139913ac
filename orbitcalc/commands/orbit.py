"""What the commands about one conic have in common."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from orbitcalc.commands.force import force_freedoms, warn_lost_mass
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.laws.conic import LAUNCH_ENERGY
from orbitcalc.laws.limits import CONIC_LIMITS
from orbitcalc.laws.point import SPEED_WORDS
from orbitcalc.physics import Array
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.rules import Rule, moved
from orbitcalc.solver.state import SolveState

ORIENTATION = ("inclination", "ascending_node", "argument_of_periapsis")
SPEED_FRACTIONS = ("circular_fraction", "escape_fraction", "grazing_fraction")
_ANOMALIES = ("true_anomaly", "eccentric_anomaly", "mean_anomaly")
_ONLY_IF_BOUND = (
    "apoapsis",
    "apoapsis_altitude",
    "apoapsis_speed",
    "period",
    "area",
    "major_axis",
    "minor_axis",
    "angular_velocity_ratio",
)
_ONLY_IF_OPEN = ("excess_speed", "impact_parameter", "deflection", "asymptote_angle")

_RADIUS = (("body_radius",), "the body's radius. Add --body-radius, or --body")
_MASS = "the orbiting mass. Add --mass2"
_SKIMMING = "H == 0 and rho_1 > 0 and T > 0"  # the period gives the density, whatever the body's size
# A given that means nothing unless one of these is known.
_COMPANIONS = {
    **{name: _RADIUS for name in QUANTITIES if name.endswith(("altitude", "surface_gravity"))},
    "energy": (("reduced_mass", "force_constant"), f"{_MASS}, or give --specific-energy"),
    "energy_change": (("reduced_mass",), f"{_MASS}, or give --specific-energy-change"),
    "angular_momentum": (("reduced_mass",), f"{_MASS}, or give --specific-angular-momentum"),
    "kinetic_energy": (("reduced_mass", "force_constant"), f"{_MASS}, or give --speed"),
    "force": (("force_constant",), f"{_MASS}, or give --acceleration"),
    "potential_energy": (("force_constant",), f"{_MASS}, or give --radius"),
    "circular_fraction": (("circular_speed",), "a circular speed to refer to. Add --radius or --altitude"),
    "escape_fraction": (("escape_speed",), "an escape speed to refer to. Add --radius or --altitude"),
}


def use_conic(state: SolveState, rules: Iterable[Rule]) -> None:
    closed = [name for name in _ONLY_IF_BOUND if state.asked(name)]
    open_ = [name for name in _ONLY_IF_OPEN if state.asked(name)]
    if closed and (open_ or state.branch_on("not bound")):
        other = f"{state.flags(open_)} to an open one" if open_ else "repulsion allows none"
        raise InputError(f"{state.flags(closed)} belongs to a bound orbit, and {other}. Leave it out.")
    if state.own("bound") not in state and (closed or open_):
        state.assume(state.own("bound"), bool(closed))
    state.use(rules, moved(CONIC_LIMITS, state.renamed) if "bound" in state.renamed else CONIC_LIMITS)
    if state.asked("c3"):  # which is shown only for open orbits, but may be negative
        state.use(moved([LAUNCH_ENERGY], state.renamed))
    if state.asked(*SPEED_FRACTIONS):
        state.use(moved(SPEED_WORDS, state.renamed))


def settle_orbit(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    preferred: Sequence[str] = (),
    defaults: Mapping[str, float] | None = None,
) -> None:
    """As `settle`, with the force's own freedoms."""
    solve_numerically(state, [*force_freedoms(state), *free_variables], defaults, [*preferred, "-mu"])
    for name, (companions, remedy) in _COMPANIONS.items():
        if name == "altitude" and state.asked(name) and state.branch_on(_SKIMMING):
            continue
        if state.asked(name) and not any(state.own(each) in state for each in companions):
            raise MissingError(f"{state.label(state.own(name))} needs {remedy}.")
    if state.asked("grazing_fraction") and state.command.name != "launch":
        raise InputError("--speed grazing belongs to `orbitcalc launch`. Here, give --periapsis-altitude 0.")
    warn_lost_mass(state)
    if state.asked(*_ANOMALIES[1:]) and state.command.name in ("ellipse", "classify"):
        state.highlights += _ANOMALIES  # the question is Kepler's equation
    if "energy" in state.command.headline.split():
        state.highlights.append("energy")


def _closed(x: Array, piece: Array) -> dict[str, Array]:
    x = np.where(piece == 0, -np.inf, x)  # a search only ever creeps towards a circle
    return {"eccentricity": 1 / (1 + np.exp(-x)), "eccentricity_gap": 1 / (1 + np.exp(x))}


def _open(x: Array, piece: Array) -> dict[str, Array]:
    excess = np.where(piece == 1, 0.0, np.exp(x))
    return {"eccentricity": 1 + excess, "eccentricity_gap": 0.0 - excess}


def _either(x: Array, piece: Array) -> dict[str, Array]:
    closed, open_ = _closed(x, piece), _open(x, piece)
    return {name: np.where(piece % 2, open_[name], closed[name]) for name in closed}


@cache
def _eccentricity(name: str, bound: bool | None) -> FreeVariable:
    chart, prefix = {True: _closed, False: _open, None: _either}[bound], name.removesuffix("eccentricity")
    return FreeVariable(
        name, chart=lambda x, piece: {prefix + n: value for n, value in chart(x, piece).items()}
    )


def shape_freedoms(state: SolveState) -> list[FreeVariable]:
    bound = state.own("bound")
    if bound in state and bound not in state.forked:
        state.facts[bound] = state.branch_on(state[bound])
    eccentricity = _eccentricity(state.own("eccentricity"), state.facts.get(bound))
    return [eccentricity, FreeVariable(state.own("periapsis"))]


def point_freedoms(state: SolveState, prefix: str = "") -> list[FreeVariable]:
    """An orbit and a point on it. The prefix names the point, where a command has two."""
    vectors = (f"{prefix}position", f"{prefix}velocity")
    if any(name in state.given for name in vectors):
        return free(*vectors)
    turned = free(*(state.own(name) for name in ORIENTATION if state.asked(name) or in_space(state)))
    momentum = state.own("specific_angular_momentum")
    if momentum in state and state.branch_on(state[momentum] == 0):
        return [*free(momentum, f"{prefix}radius", f"{prefix}radial_speed"), *turned]
    aim = f"{prefix}flight_path_angle"
    for upright in (np.pi / 2, -np.pi / 2):
        if state.branch_on(np.atleast_1d(state.get(aim, 0.0) == upright)):
            state.facts[aim] = upright
            return [*free(f"{prefix}radius", f"{prefix}speed", aim), *turned]
    return [*shape_freedoms(state), FreeVariable(f"{prefix}true_anomaly"), *turned]


def in_space(state: SolveState) -> bool:
    return any(QUANTITIES[name].vector for name in state.question.givens if name != "body")


def default_orientation(state: SolveState) -> None:
    for name in ORIENTATION:
        if name not in state:
            state.assume(name, 0.0, "default")
    state.plan()
