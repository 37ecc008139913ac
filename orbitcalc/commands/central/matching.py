"""A numerical search for the energy and the angular momentum that match two givens, where no formula does."""

import math
from itertools import combinations
from typing import NamedTuple

from orbitcalc.commands.central.choice import Chooser, Description, measure
from orbitcalc.commands.central.starting_point import climb_of, known
from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.physics.central.families import Potentials, Setup
from orbitcalc.physics.central.search import InfinitelyMany, Root, paths_with
from orbitcalc.solver.givens import AGREEMENT
from orbitcalc.solver.state import SolveState

# What a search can match, the cheapest and best conditioned first.
_MATCHABLE = (
    "angular_momentum", "periapsis", "apoapsis", "energy", "periapsis_speed", "apoapsis_speed",
    "excess_speed", "impact_parameter", "speed", "radial_speed", "flight_path_angle", "radial_period",
    "fall_time", "deflection", "outgoing_angle", "apsidal_angle", "precession", "precession_rate", "time",
)  # fmt: skip
# The velocity at the start is matched by these results, which go on smoothly where the start is out of reach.
_OF_THE_START = {"speed": "kinetic_energy", "radial_speed": "radial_energy", "flight_path_angle": "climb"}
MOST_PAIRS = 4  # a pair may say one thing twice, as the energy and the period do under gravity


class Target(NamedTuple):
    """A known value, as the search sees it."""

    result: str  # a property of the families of paths
    value: float


class Match(NamedTuple):
    root: Root
    givens: tuple[str, ...]  # those that it was made to fit


def match_givens(state: SolveState, potentials: Potentials, chooser: Chooser) -> Match | None:
    """Return a path that fits two independent values of the state, if it has two that single one out."""
    targets, climb = _targets(state), climb_of(state)
    setup = Setup(
        potentials,
        float(state["reduced_mass"][0]),
        known(state, "angular_momentum"),
        known(state, "radius"),
        at_apsis=climb == 0,
        polar_angle=known(state, "polar_angle") or 0.0,
    )
    directions = (True, False) if climb is None and setup.radius else (climb is None or climb >= 0,)
    origins = {name: state.plan.origins[state.question.roles[name]] for name in targets}
    pairs = [pair for pair in combinations(targets, 2) if origins[pair[0]] != origins[pair[1]]]
    givens: tuple[str, ...] = ()
    for pair in pairs[:MOST_PAIRS]:
        givens = _givens_behind(state, pair)
        try:
            roots = paths_with(setup, dict(targets[name] for name in pair), directions)
        except InfinitelyMany:
            continue
        if not roots:
            raise ImpossibleError(
                f"a numerical search found no orbit in this potential to fit {state.flags(givens)}. "
                "Check the values and units."
            )
        # A spare given may tell them apart.
        roots = [root for root in roots if root.agrees(setup, dict(targets.values()), AGREEMENT)] or roots
        return Match(roots[chooser.choose([_described(state, root) for root in roots], "orbits fit")], givens)
    if pairs and "angular_momentum" not in state:
        raise MissingError(
            f"many orbits in this potential fit {state.flags(givens)}. Add --angular-momentum."
        )
    return None


def _targets(state: SolveState) -> dict[str, Target]:
    """Return what a search could match, by the plain names of the quantities."""
    targets = {}
    for name in _MATCHABLE:
        value = known(state, name)
        if value is None or (name in _OF_THE_START and known(state, "radius") is None):
            continue
        if name == "time":
            if "polar_angle" not in state:
                continue
            state.branch_on(state["time"] == value)  # each time then has an orbit of its own
        elif name == "flight_path_angle":
            value = math.sin(value) ** 2
            if value == 1:  # which says only that there is no angular momentum
                continue
        elif name in _OF_THE_START:
            value = float(state["reduced_mass"][0]) * value**2 / 2
        targets[name] = Target(_OF_THE_START.get(name, name), value)
    if "energy" in targets:
        targets.pop("speed", None)  # which says the same
    return targets


def _givens_behind(state: SolveState, pair: tuple[str, str]) -> tuple[str, ...]:
    """Return the givens that a search for this pair would match."""
    roles = state.question.roles
    used = set(state.plan.origins_of(roles[name] for name in pair))
    if "time" in pair:
        used.add("polar_angle")
    if roles["radius"] in state and not {"time", "fall_time", *_OF_THE_START}.isdisjoint(pair):
        used |= state.plan.origins[roles["radius"]]
    return tuple(name for name in state.given if name in used)


def _described(state: SolveState, root: Root) -> Description:
    energy = measure(state, root.energy, kinds.ENERGY)
    momentum = measure(state, root.angular_momentum, kinds.ANGULAR_MOMENTUM)
    direction = {None: "", True: ", outbound", False: ", inbound"}[root.outbound]
    return "at energy ", energy, " and angular momentum ", momentum, direction
