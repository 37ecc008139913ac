"""The slips that students make, each with the answer that making it would give."""

import math
from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import HALF_TURN, SOME_TURN, UP_OR_DOWN
from orbitcalc.core.question import Given, Question
from orbitcalc.physics import Array
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import solve_one

_DEGREES = 180 / math.pi
_CONFUSED_UNITS: dict[kinds.Kind, dict[str, float]] = {
    kinds.LENGTH: {"km and m": 1e3},
    kinds.SPEED: {"km/s and m/s": 1e3},
    kinds.TIME: {"minutes and seconds": 60, "hours and seconds": 3600, "days and seconds": 86400},
    kinds.ANGLE: {"degrees and radians": _DEGREES},
    kinds.ANGULAR_RATE: {"degrees and radians": _DEGREES},
    **{kind: {"km² and m²": 1e6} for kind in (kinds.AREA, kinds.AREA_RATE, kinds.SPECIFIC_ENERGY)},
    kinds.GRAVITATIONAL_PARAMETER: {"km³ and m³": 1e9},
}
_LEFT_OUT = {
    "sqrt(": "a square root",
    "cbrt(": "a cube root",
    "2*pi": "a factor of 2π",
    "4*pi^2": "a factor of (2π)²",
}
# Results that are taken for one another. Masses, and speeds, all are.
_FAMILIES = [
    {"periapsis", "apoapsis", "semi_major_axis", "semi_minor_axis"},
    {"periapsis_altitude", "apoapsis_altitude"},
    {"semi_major_axis", "a1", "a2"},
    {"periapsis", "impact_parameter"},
    {"true_anomaly", "eccentric_anomaly", "mean_anomaly"},
    {"flight_path_angle", "zenith_angle"},
    {"deflection", "asymptote_angle", "lab_deflection"},
    {"apsidal_angle", "precession"},
    {"period", "flight_time", "synodic_period"},
    {"energy", "kinetic_energy", "potential_energy", "lab_energy"},
    {"lab_kinetic_energy", "cm_kinetic_energy", "relative_kinetic_energy"},
    {"specific_angular_momentum", "areal_velocity"},
]


def slips(solution: Solution, name: str, scale: float) -> Iterator[tuple[str, Array]]:
    """Each slip's description and its value for a result, likeliest first. `scale` is the answer's unit."""
    truth = solution.values[name]
    for hint, value in _all_slips(solution, name, scale):
        if np.isfinite(value).all() and not np.allclose(value, truth, rtol=1e-9, atol=0):
            yield hint, value.reshape(-1)


def _all_slips(solution: Solution, name: str, scale: float) -> Iterator[tuple[str, Array]]:
    yield from _other_results(solution, name)
    for hint, question in _misread_givens(solution, solution.behind([name])):
        if (again := solve_one(solution.problem, question)) and name in again.values:
            yield hint, again.values[name]
    yield from _misreported(solution, name, scale)
    yield from _misremembered_formulas(solution, name)


def _is_radius(name: str) -> bool:
    return name.endswith("radius") or name in ("periapsis", "apoapsis")


def _other_results(solution: Solution, name: str) -> Iterator[tuple[str, Array]]:
    quantity = QUANTITIES[name]
    relatives = set().union(*(family for family in _FAMILIES if name in family))
    for other in solution.results:
        alike = (QUANTITIES[other].kind, QUANTITIES[other].vector) == (quantity.kind, quantity.vector)
        if alike and (other in relatives or quantity.kind in (kinds.SPEED, kinds.MASS)):
            named = other in solution.problem.shown or other.endswith("speed")
            if (other in relatives or named) and not other.startswith("initial_"):
                yield (
                    f"that is the {QUANTITIES[other].title}, not the {quantity.title}",
                    solution.values[other],
                )


def _misread_givens(solution: Solution, used: set[str]) -> Iterator[tuple[str, Question]]:
    question = solution.question
    values = {n: g.value for n, g in question.givens.items() if g.value is not None and n in QUANTITIES}
    surface = solution.values.get("body_radius")

    def changed(changes: dict[str, Array]) -> Question:
        givens = {n: Given(n, QUANTITIES[n].flag, value) for n, value in changes.items()}
        return question._replace(givens={**question.givens, **givens})

    if surface is not None:
        heights = [name for name in values if name.endswith("altitude")]
        for group in [heights, *([name] for name in heights[len(heights) == 1 :])] if heights else []:
            yield (
                "the altitude was used as the radius: add the body's radius first",
                changed({n: values[n] - surface for n in group}),
            )
            yield (
                "the altitude was left out: that is the value at the surface",
                changed(dict.fromkeys(group, 0 * surface)),
            )
        if radii := [name for name in values if _is_radius(name) and name != "body_radius"]:
            yield (
                "the radius was used as an altitude: it is from the centre already",
                changed({n: values[n] + surface for n in radii}),
            )
        if "body_radius" in used:
            yield "the body's diameter was used for its radius", changed({"body_radius": 2 * surface})
    for name, value in values.items():
        quantity = QUANTITIES[name]
        if _is_radius(name) or name == "semi_major_axis":
            whole = "major axis" if name == "semi_major_axis" else "diameter"
            for factor in (2, 0.5):
                yield f"the {whole} and the {quantity.title} were confused", changed({name: value * factor})
        for units, factor in _CONFUSED_UNITS.get(quantity.kind, {}).items():
            for wrong in (value / factor, value * factor):
                yield (
                    f"{units} were mixed up in the {quantity.title}",
                    changed({name: _in_range(name, wrong)}),
                )
        if (
            (scale := question.givens[name].scale) != 1
            and quantity.kind is not kinds.ANGLE
            and not any(
                math.isclose(scale, factor) for factor in _CONFUSED_UNITS.get(quantity.kind, {}).values()
            )
        ):
            yield f"the {quantity.title} was not converted to SI units", changed({name: value / scale})
    lengths = {name: value for name, value in values.items() if QUANTITIES[name].kind is kinds.LENGTH}
    lengths |= {} if surface is None else {"body_radius": surface}
    if len(lengths) > 1:
        for factor in (1e-3, 1e3):
            yield (
                "km and m were mixed up in the lengths",
                changed({n: value * factor for n, value in lengths.items()}),
            )
    for name in {"mass2", "mass_ratio"} & set(values):
        yield "the second mass was neglected", changed({name: 0 * values[name]})
    if solution.body and "body_radius" in solution.assumed:
        right, mistaken = (
            ("mean", "equatorial") if "body_radius" in question.givens else ("equatorial", "mean")
        )
        other = {**question.givens, "body_radius": Given("body_radius", "--body-radius", word=mistaken)}
        yield (
            f"the {mistaken} radius was used, not the {right}: add --body-radius {mistaken}",
            question._replace(givens=other),
        )


def _in_range(name: str, value: Array) -> Array:
    """An angle with the same sine or cosine, as a calculator in the wrong mode would see it."""
    allowed = QUANTITIES[name].allowed
    if allowed is UP_OR_DOWN:
        return np.asarray(np.arcsin(np.sin(value)))
    return np.asarray(np.arccos(np.cos(value))) if allowed in (HALF_TURN, SOME_TURN) else value


def _misreported(solution: Solution, name: str, scale: float) -> Iterator[tuple[str, Array]]:
    quantity, truth = QUANTITIES[name], solution.values[name]
    if (surface := solution.values.get("body_radius")) is not None:
        if _is_radius(name) or name == "semi_major_axis":
            yield "that is the altitude above the surface, not the radius from the centre", truth - surface
        if name.endswith("altitude"):
            yield "that is the radius from the centre, not the altitude above the surface", truth + surface
    if _is_radius(name):
        yield "that is the diameter, not the radius", 2 * truth
    if name.endswith("_axis"):
        yield f"that is the whole {quantity.title.removeprefix('semi-')}, not the {quantity.title}", 2 * truth
    yield "the sign is wrong", -truth
    # Angles compare modulo a turn, where a large multiple could land anywhere.
    circular = quantity.kind is kinds.ANGLE
    for units, factor in _CONFUSED_UNITS.get(quantity.kind, {}).items():
        for wrong in (truth / factor, truth * factor):
            yield f"{units} were mixed up in the answer", wrong
    if not circular:
        yield "a factor of 2π is missing", truth / (2 * math.pi)
        yield "there is an extra factor of 2π", truth * 2 * math.pi
        if not quantity.vector:
            for unit in {scale, 1.0}:
                yield "a square root is missing", truth**2 / unit


def _misremembered_formulas(solution: Solution, name: str) -> Iterator[tuple[str, Array]]:
    """Work through the printed steps again, with one piece left out of one of them."""
    needed = solution.behind([name])
    steps = [step for step in solution.steps.values() if step.gives in needed and step.law]
    for index, faulty in enumerate(steps):
        for piece, description in _LEFT_OUT.items():
            if piece not in faulty.written or any(step.form != "formula" for step in steps[index:]):
                continue
            values = dict(solution.values)
            for step in steps[index:]:
                text = step.written.partition(" = ")[2]
                text = text.replace(piece, "(" if "(" in piece else "1") if step is faulty else text
                with np.errstate(all="ignore"):
                    values[step.gives] = evaluate(text, values)
            yield (
                f"{description} is missing from the {QUANTITIES[faulty.gives].title}",
                np.atleast_1d(values[name]),
            )
