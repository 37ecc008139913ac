"""Where no formula gives the energy and the angular momentum: a search for those that match two givens."""

import math
from itertools import combinations
from typing import Any

import numpy as np

from orbitcalc.commands.central.choice import pick_once
from orbitcalc.core import kinds
from orbitcalc.core.errors import ImpossibleError, MissingError
from orbitcalc.physics.central.search import Endless, Root, paths_with
from orbitcalc.physics.central.sketch import Potentials, Scene
from orbitcalc.solver.givens import AGREEMENT, store_found
from orbitcalc.solver.solution import shown_kind
from orbitcalc.solver.state import SolveState

# What a search can match, the cheapest and best conditioned first.
_MATCHED = (
    "angular_momentum", "periapsis", "apoapsis", "energy", "periapsis_speed", "apoapsis_speed",
    "excess_speed", "impact_parameter", "speed", "radial_speed", "flight_path_angle", "radial_period",
    "fall_time", "deflection", "outgoing_angle", "apsidal_angle", "precession", "precession_rate", "time",
)  # fmt: skip
_AT_THE_START = {"speed": "kinetic_energy", "radial_speed": "radial_energy", "flight_path_angle": "climb"}
MOST_PAIRS = 4  # a pair may say one thing twice, as the energy and the period do under gravity


def known(work: SolveState, name: str) -> float | None:
    return float(work[work.question.roles[name]][0]) if work.question.roles[name] in work else None


def climb_of(work: SolveState) -> float | None:
    """Something with the sign of the radial speed at the start."""
    climb = known(work, "radial_speed")
    return known(work, "flight_path_angle") if climb is None else climb


def match_givens(state: SolveState, work: SolveState, potentials: Potentials) -> None:
    """What is found goes into `work`; `attempt` hears of other solutions."""
    stated, climb = _stated(work), climb_of(work)
    scene = Scene(
        potentials,
        float(work["reduced_mass"][0]),
        known(work, "angular_momentum"),
        known(work, "radius"),
        at_apsis=climb == 0,
        polar_angle=known(work, "polar_angle") or 0.0,
    )
    ways = (True, False) if climb is None and scene.radius else ((climb or 0) >= 0,)
    origins = {name: work.plan.origins[work.question.roles[name]] for name in stated}
    pairs = [(a, b) for a, b in combinations(stated, 2) if origins[a] != origins[b]]
    flags = ""
    for pair in pairs[:MOST_PAIRS]:
        used = {*origins[pair[0]], *origins[pair[1]]}
        if "time" in pair:
            used.add("polar_angle")
        if scene.radius and not {"time", "fall_time", *_AT_THE_START}.isdisjoint(pair):
            used |= work.plan.origins[work.question.roles["radius"]]
        matched = tuple(name for name in work.given if name in used)
        flags = work.flags(matched)
        try:
            roots = paths_with(scene, dict(stated[name] for name in pair), ways)
        except Endless:
            continue
        if not roots:
            raise ImpossibleError(
                f"a numerical search found no orbit in this potential to fit {flags}. "
                "Check the values and units."
            )
        # A spare given may tell them apart.
        roots = [root for root in roots if root.agrees(scene, dict(stated.values()), AGREEMENT)] or roots
        root = roots[pick_once(state, [_described(work, root) for root in roots], "orbits fit")]
        _adopt(state, work, root, matched)
        return
    if flags and "angular_momentum" not in work:
        raise MissingError(f"many orbits in this potential fit {flags}. Add --angular-momentum.")


def _stated(work: SolveState) -> dict[str, tuple[str, float]]:
    """For each quantity that a search could match, what a sketch calls it, and its value there."""
    stated = {}
    for name in _MATCHED:
        value = known(work, name)
        if value is None or (name in _AT_THE_START and work.question.roles["radius"] not in work):
            continue
        if name == "time":
            if "polar_angle" not in work:
                continue
            work.branch_on(work["time"] == value)  # each time then has an orbit of its own
        elif name == "flight_path_angle":
            value = math.sin(value) ** 2
        elif name in _AT_THE_START:
            value = float(work["reduced_mass"][0]) * value**2 / 2
        stated[name] = _AT_THE_START.get(name, name), value
    if "energy" in stated:
        stated.pop("speed", None)  # which says the same
    if "flight_path_angle" in stated and abs(stated["flight_path_angle"][1]) == 1:
        del stated["flight_path_angle"]  # which said only that there is no angular momentum
    return stated


def _described(work: SolveState, root: Root) -> tuple[Any, ...]:
    energy = np.array([root.energy]), shown_kind(kinds.ENERGY, work.report.natural)
    momentum = np.array([root.angular_momentum]), shown_kind(kinds.ANGULAR_MOMENTUM, work.report.natural)
    way = {None: "", True: ", outbound", False: ", inbound"}[root.outbound]
    return "at energy ", energy, " and angular momentum ", momentum, way


def _adopt(state: SolveState, work: SolveState, root: Root, matched: tuple[str, ...]) -> None:
    work.choices = work.choices._replace(matched=matched)
    for name, value in (("energy", root.energy), ("angular_momentum", root.angular_momentum)):
        if name not in work:
            store_found(work, name, np.array([value]))
    work.deduce()
    state.report.extras["within"] = root.within
    if root.outbound is not None:
        state.report.extras["outbound"] = root.outbound
