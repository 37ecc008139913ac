"""What the commands about a conic share: its laws and limits, its free variables, and solving for them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from orbitcalc.commands.force import force_variables, warn_if_weighed, warn_lost_mass
from orbitcalc.core.bodies import find_body
from orbitcalc.core.catalogue import QUANTITIES, counterpart, having, is_vector, plain_name
from orbitcalc.core.errors import THE_COMMAND, InputError, MissingError, Suggestion
from orbitcalc.core.itinerary import host_of
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import LAUNCH_ENERGY
from orbitcalc.laws.limits import CONIC_LIMITS
from orbitcalc.laws.point import SPEED_WORDS
from orbitcalc.laws.roles import with_mass_in
from orbitcalc.physics import Array
from orbitcalc.solver.free_variables import FreeVariable, free
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.rules import Rule, in_role
from orbitcalc.solver.state import SolveState

# The three angles that place an orbit in space.
ORIENTATION = tuple(name for name in having(Trait.ORIENTATION) if not is_vector(name))


class _Prerequisite(NamedTuple):
    """What a given means nothing without."""

    one_of: tuple[str, ...]
    wording: str


_RADIUS = _Prerequisite(("body_radius",), "the body's radius. Add --body-radius, or --body")
_MASS = "the orbiting mass. Add --mass2, or give"
_PREREQUISITES = {
    **dict.fromkeys((*having(Trait.ALTITUDE), "surface_gravity"), _RADIUS),
    "energy": _Prerequisite(("reduced_mass", "force_constant"), f"{_MASS} --specific-energy"),
    "energy_change": _Prerequisite(("reduced_mass",), f"{_MASS} --specific-energy-change"),
    "angular_momentum": _Prerequisite(("reduced_mass",), f"{_MASS} --specific-angular-momentum"),
    "kinetic_energy": _Prerequisite(("reduced_mass", "force_constant"), f"{_MASS} --speed"),
    "force": _Prerequisite(("force_constant",), f"{_MASS} --acceleration"),
    "potential_energy": _Prerequisite(("force_constant",), f"{_MASS} --radius"),
    "circular_fraction": _Prerequisite(
        ("circular_speed",), "a circular speed to refer to. Add --radius or --altitude"
    ),
    "escape_fraction": _Prerequisite(
        ("escape_speed",), "an escape speed to refer to. Add --radius or --altitude"
    ),
}
_SKIMMING = "H == 0 and rho_1 > 0 and T > 0"  # the period gives the density, whatever the body's size


def use_conic(state: SolveState, rules: Iterable[Rule], role: Role = PLAIN) -> None:
    """Add the laws of a conic, which are already in their role, with its limits and what its givens imply."""
    closed, open_ = (
        list(filter(state.asked, having(only, role))) for only in (Trait.BOUND_ONLY, Trait.OPEN_ONLY)
    )
    if closed and (open_ or state.branch_on(f"not {QUANTITIES[role['bound']].symbol}")):
        other = f"{state.flags(open_)} to an open one" if open_ else "repulsion allows none"
        raise InputError(f"{state.flags(closed)} belongs to a bound orbit, and {other}. Leave it out.")
    if role["bound"] not in state and (closed or open_):
        state.assume(role["bound"], bool(closed))
    state.use(rules, in_role(CONIC_LIMITS, role))
    if state.asked(role["c3"]):  # which is shown only for open orbits, but may be negative
        state.use(in_role([LAUNCH_ENERGY], role))
    if state.asked(*having(Trait.SPEED_FRACTION, role)):
        state.use(in_role(SPEED_WORDS, role))


def assume_closed(state: SolveState, role: Role) -> None:
    """Take an orbit of a manoeuvre as bound. Given the orbiting mass, it has an energy too."""
    state.assume(role["bound"], True)
    state.use(with_mass_in(role))


def solve_orbit(
    state: SolveState,
    free_variables: Sequence[FreeVariable],
    preferred: Sequence[str] = (),
    defaults: Mapping[str, float] | None = None,
) -> None:
    """Solve numerically for these free variables and the force's, and refuse any given that was of no use."""
    solve_numerically(state, [*force_variables(state), *free_variables], defaults, [*preferred, "-mu"])
    for name in state.question.givens:
        needs = _PREREQUISITES.get(plain_name(name))
        if needs is None or any(counterpart(name, each) in state for each in needs.one_of):
            continue
        if needs is _RADIUS and (host := host_of(QUANTITIES[name], state.question.givens)) and host.role:
            continue  # it is measured from a planet, whose radius is known
        if name != "altitude" or not state.branch_on(_SKIMMING):
            if needs is _RADIUS and state.report.body:
                find_body(state.report.body).needed("radius", "--body-radius")
            lacks_g = state.natural and _MASS in needs.wording and "gravitational_constant" not in state
            also = " In natural units, a mass needs -G beside it." if lacks_g else ""
            raise MissingError(f"{state.label(name)} needs {needs.wording}.{also}")
    grazing = any(plain_name(name) == "grazing_fraction" for name in state.question.givens)
    if grazing and "grazing_speed" not in state.command.variables:
        raise InputError("--speed grazing is the speed of a launch that just misses the ground.").suggesting(
            Suggestion("Use `orbitcalc {}`.", {THE_COMMAND: "launch"}),
            Suggestion("Here, give {} in its place.", {"--speed": "--periapsis-altitude 0"}),
        )
    warn_lost_mass(state)
    warn_if_weighed(state)
    if "energy" in state.command.headline.split():
        state.report.highlights.append("energy")


def highlight_anomalies(state: SolveState) -> None:
    """Put all three anomalies in the answer, if the question is Kepler's equation."""
    if state.asked("eccentric_anomaly", "mean_anomaly"):
        state.report.highlights += ["true_anomaly", "eccentric_anomaly", "mean_anomaly"]


def _closed(x: Array, piece: Array) -> tuple[Array, Array]:
    """Map a search's coordinate to e and 1 − e on an ellipse."""
    x = np.where(piece == 0, -np.inf, x)  # a search only ever creeps towards a circle, so one piece is that
    return 1 / (1 + np.exp(-x)), 1 / (1 + np.exp(x))


def _open(x: Array, piece: Array) -> tuple[Array, Array]:
    excess = np.where(piece == 1, 0.0, np.exp(x))  # and one is the parabola
    return 1 + excess, 0.0 - excess


def _either(x: Array, piece: Array) -> tuple[Array, Array]:
    e, gap = np.where(piece % 2, _open(x, piece), _closed(x, piece))
    return e, gap


@cache
def _eccentricity(role: Role, bound: bool | None) -> FreeVariable:
    names = role["eccentricity"], role["eccentricity_gap"]
    chart = {True: _closed, False: _open, None: _either}[bound]
    return FreeVariable(names[0], chart=lambda x, piece: dict(zip(names, chart(x, piece), strict=True)))


def shape_variables(state: SolveState, role: Role = PLAIN) -> list[FreeVariable]:
    """Return the free variables of a conic within its plane."""
    bound = role["bound"]
    if bound in state and bound not in state.plan.forked:
        state.facts[bound] = state.branch_on(state[bound])
    return [_eccentricity(role, state.facts.get(bound)), FreeVariable(role["periapsis"])]


def orbit_and_point_variables(state: SolveState, role: Role = PLAIN) -> list[FreeVariable]:
    """Return the free variables of an orbit and of a point on it. A radial path has no anomaly to vary."""
    vectors = role["position"], role["velocity"]
    if any(name in state.given for name in vectors):
        return free(*vectors)
    angles = free(*(role[name] for name in ORIENTATION if state.asked(role[name]) or in_space(state)))
    momentum, aim = role["specific_angular_momentum"], role["flight_path_angle"]
    if momentum in state and state.branch_on(state[momentum] == 0):
        return [*free(momentum, role["radius"], role["radial_speed"]), *angles]
    for upright in (np.pi / 2, -np.pi / 2):
        if state.branch_on(np.atleast_1d(state.get(aim, 0.0) == upright)):
            state.facts[aim] = upright
            return [*free(role["radius"], role["speed"], aim), *angles]
    return [*shape_variables(state, role), FreeVariable(role["true_anomaly"]), *angles]


def in_space(state: SolveState) -> bool:
    """Return whether any given is a vector."""
    return any(map(is_vector, state.question.givens))


def default_orientation(state: SolveState, source: str = "default") -> None:
    for name in ORIENTATION:
        if name not in state:
            state.assume(name, 0.0, source)
    state.deduce()


def has_given_in(role: Role, givens: Iterable[str]) -> bool:
    return not role.variables.isdisjoint(givens)
