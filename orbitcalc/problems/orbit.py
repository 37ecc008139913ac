"""What the commands about one conic have in common."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, MissingError
from orbitcalc.laws.conic import LAUNCH_ENERGY
from orbitcalc.laws.limits import CONIC_LIMITS
from orbitcalc.laws.point import SPEED_WORDS
from orbitcalc.physics import Array
from orbitcalc.problems.force import force_freedoms, warn_lost_mass
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import Freedom, free
from orbitcalc.solver.rules import Rule, moved
from orbitcalc.solver.settling import settle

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


def use_conic(attempt: Attempt, rules: Iterable[Rule]) -> None:
    closed = [name for name in _ONLY_IF_BOUND if attempt.asked(name)]
    open_ = [name for name in _ONLY_IF_OPEN if attempt.asked(name)]
    if closed and (open_ or attempt.holds("not bound")):
        other = f"{attempt.flags(open_)} to an open one" if open_ else "repulsion allows none"
        raise InputError(f"{attempt.flags(closed)} belongs to a bound orbit, and {other}. Leave it out.")
    if attempt.own("bound") not in attempt and (closed or open_):
        attempt.assume(attempt.own("bound"), bool(closed))
    attempt.use(rules, moved(CONIC_LIMITS, attempt.renamed) if "bound" in attempt.renamed else CONIC_LIMITS)
    if attempt.asked("c3"):  # which is shown only for open orbits, but may be negative
        attempt.use(moved([LAUNCH_ENERGY], attempt.renamed))
    if attempt.asked(*SPEED_FRACTIONS):
        attempt.use(moved(SPEED_WORDS, attempt.renamed))


def settle_orbit(
    attempt: Attempt,
    freedoms: Sequence[Freedom],
    preferred: Sequence[str] = (),
    defaults: Mapping[str, float] | None = None,
) -> None:
    """As `settle`, with the force's own freedoms."""
    settle(attempt, [*force_freedoms(attempt), *freedoms], defaults, [*preferred, "-mu"])
    for name, (companions, remedy) in _COMPANIONS.items():
        if name == "altitude" and attempt.asked(name) and attempt.holds(_SKIMMING):
            continue
        if attempt.asked(name) and not any(attempt.own(each) in attempt for each in companions):
            raise MissingError(f"{attempt.label(attempt.own(name))} needs {remedy}.")
    if attempt.asked("grazing_fraction") and attempt.problem.command != "launch":
        raise InputError("--speed grazing belongs to `orbitcalc launch`. Here, give --periapsis-altitude 0.")
    warn_lost_mass(attempt)
    if attempt.asked(*_ANOMALIES[1:]) and attempt.problem.command in ("ellipse", "classify"):
        attempt.highlights += _ANOMALIES  # the question is Kepler's equation
    if "energy" in attempt.problem.headline.split():
        attempt.highlights.append("energy")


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
def _eccentricity(name: str, bound: bool | None) -> Freedom:
    chart, prefix = {True: _closed, False: _open, None: _either}[bound], name.removesuffix("eccentricity")
    return Freedom(name, chart=lambda x, piece: {prefix + n: value for n, value in chart(x, piece).items()})


def shape_freedoms(attempt: Attempt) -> list[Freedom]:
    bound = attempt.own("bound")
    if bound in attempt and bound not in attempt.forked:
        attempt.facts[bound] = attempt.holds(attempt[bound])
    eccentricity = _eccentricity(attempt.own("eccentricity"), attempt.facts.get(bound))
    return [eccentricity, Freedom(attempt.own("periapsis"))]


def point_freedoms(attempt: Attempt, prefix: str = "") -> list[Freedom]:
    """An orbit and a point on it. The prefix names the point, where a command has two."""
    state = (f"{prefix}position", f"{prefix}velocity")
    if any(name in attempt.given for name in state):
        return free(*state)
    turned = free(*(attempt.own(name) for name in ORIENTATION if attempt.asked(name) or in_space(attempt)))
    momentum = attempt.own("specific_angular_momentum")
    if momentum in attempt and attempt.holds(attempt[momentum] == 0):
        return [*free(momentum, f"{prefix}radius", f"{prefix}radial_speed"), *turned]
    aim = f"{prefix}flight_path_angle"
    for upright in (np.pi / 2, -np.pi / 2):
        if attempt.holds(np.atleast_1d(attempt.get(aim, 0.0) == upright)):
            attempt.facts[aim] = upright
            return [*free(f"{prefix}radius", f"{prefix}speed", aim), *turned]
    return [*shape_freedoms(attempt), Freedom(f"{prefix}true_anomaly"), *turned]


def in_space(attempt: Attempt) -> bool:
    return any(QUANTITIES[name].vector for name in attempt.question.givens if name != "body")


def default_orientation(attempt: Attempt) -> None:
    for name in ORIENTATION:
        if name not in attempt:
            attempt.assume(name, 0.0, "default")
    attempt.plan()
