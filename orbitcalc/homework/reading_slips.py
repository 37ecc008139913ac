"""Slips before the working and after it: a given misread, the wrong constant, or the wrong thing reported."""

import math
from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, find_body, with_article
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.homework.confusions import mistaken_for, the
from orbitcalc.homework.replay import Change, Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE, Hint, Slip, Sort
from orbitcalc.physics import Array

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
# Givens that are overlooked: how rarely, and the value that is then taken.
_NEGLECTED = {
    "plane_change": (CLASSIC + 0.3, 0),
    "revolutions": (CLASSIC + 0.3, 1),
    "flight_path_angle": (COMMON, 0),
    "latitude": (COMMON, 0),
    "excess_speed": (COMMON, 0),
    "eccentricity": (COMMON + 0.5, 0),
}
# On a body this many times larger, with the same g, a flight is a parabola to four digits.
_FLAT = 1e5


def _slip(rarity: float, sort: Sort, words: str, change: Change) -> Slip:
    return Slip(rarity, sort, Hint(words), change)


def _is_radius(name: str) -> bool:
    return name.endswith(("radius", "periapsis", "apoapsis")) and QUANTITIES[name].kind is kinds.LENGTH


def misread_givens(replay: Replay) -> Iterator[Slip]:
    solution = replay.solution
    values = {name: solution.values[name] for name in solution.given if name in replay.names}
    values = {name: value for name, value in values.items() if QUANTITIES[name].kind.numeric and value.any()}
    yield from _heights_and_radii(replay, values)
    scales = {}
    for name, value in values.items():
        kind, title = QUANTITIES[name].kind, the(name)
        if _is_radius(name) or name == "semi_major_axis":
            whole = "major axis" if name == "semi_major_axis" else "diameter"
            for factor in (2, 0.5):
                words = f"the {whole} and {title} were confused"
                yield _slip(OCCASIONAL, Sort.QUANTITY, words, {name: value * factor})
        given = solution.question.givens.get(name) or solution.question.givens.get(
            name.removeprefix("initial_")
        )
        scale = scales[name] = given.scale if given else 1.0
        if name.removeprefix("initial_") in _NEGLECTED:
            rarity, plain = _NEGLECTED[name.removeprefix("initial_")]
            words = f"{title} went unused, as if equal to {plain}"
            yield _slip(rarity, Sort.PHYSICS, words, {name: 0 * value + plain})
        if kind is kinds.ANGLE:
            words = f"degrees and radians were mixed up in {title}: the calculator was in radian mode"
            yield _slip(CLASSIC + 0.5, Sort.UNITS, words, {name: value * _DEGREES})
            continue
        confusions = {units: size for units, size in _CONFUSED_UNITS.get(kind, {}).items() if size == scale}
        words = f"{next(iter(confusions))} were mixed up in {title}" if confusions else ""
        if scale != 1:
            words = words or f"{title} was not converted to SI units"
            yield _slip(COMMON, Sort.UNITS, words, {name: value / scale})
        for units, factor in _CONFUSED_UNITS.get(kind, {}).items():
            for wrong in (value / factor, value * factor):
                yield _slip(RARE, Sort.UNITS, f"{units} were mixed up in {title}", {name: wrong})
    if len(unconverted := {name: values[name] / scale for name, scale in scales.items() if scale != 1}) > 1:
        yield _slip(COMMON + 0.5, Sort.UNITS, "the givens were not converted to SI units", unconverted)
    for name in (name for name in values if name.endswith("diameter")):
        yield _slip(CLASSIC, Sort.QUANTITY, "the diameter was used as the radius", {name: 2 * values[name]})
    lengths = {name: value for name, value in values.items() if QUANTITIES[name].kind is kinds.LENGTH}
    if "body_radius" in replay.names:
        lengths["body_radius"] = solution.values["body_radius"]
    for rarity, factor in ((COMMON, 1e-3), (OCCASIONAL, 1e3)) if len(lengths) > 1 else ():
        change = {name: value * factor for name, value in lengths.items()}
        yield _slip(rarity, Sort.UNITS, "km and m were mixed up in the lengths", change)
    for name in {"mass2", "mass_ratio"} & {*values}:
        yield _slip(
            CLASSIC + 0.3, Sort.PHYSICS, "the second mass was neglected", {name: 1e-12 * values[name]}
        )
    if "mass2" in values and "reduced_mass" in replay.names:
        words = "the second mass was used in place of the reduced mass, as if body 1 stayed still"
        yield _slip(CLASSIC, Sort.PHYSICS, words, {"reduced_mass": values["mass2"]})


def _surface_under(replay: Replay, name: str) -> Array | None:
    """The radius of the body from which a height is measured, where a problem has several bodies."""
    solution = replay.solution
    for step in solution.steps.values():
        if step.law == "Altitude" and name in (step.gives, *step.inputs):
            for each in step.inputs:
                if each in solution.assumed and each.endswith("radius"):
                    return np.asarray(solution.values[each])
    return solution.values.get("body_radius")


def _heights_and_radii(replay: Replay, values: dict[str, Array]) -> Iterator[Slip]:
    surfaces = {name: each for name in values if (each := _surface_under(replay, name)) is not None}
    heights = [name for name in surfaces if name.endswith("altitude")]
    for group in _together_and_singly(heights):
        rarity = CLASSIC if group == heights else COMMON
        words = "the altitude was used as the radius: add the body's radius first"
        yield _slip(rarity - 0.25, Sort.QUANTITY, words, {n: values[n] - surfaces[n] for n in group})
        words = "the altitude was left out: that is the value at the surface"
        yield _slip(rarity - 0.25, Sort.QUANTITY, words, {n: 0 * values[n] for n in group})
    radii = [n for n in surfaces if (_is_radius(n) or n == "semi_major_axis") and n != "body_radius"]
    for group in _together_and_singly(radii):
        words = "the radius was used as an altitude: it is from the centre already"
        change = {name: values[name] + surfaces[name] for name in group}
        yield _slip(CLASSIC + 0.5 if group == radii else OCCASIONAL, Sort.QUANTITY, words, change)
    if "body_radius" in replay.names and "body_diameter" not in values:
        words = "the body's diameter was used for its radius"
        yield _slip(
            COMMON + 0.5, Sort.QUANTITY, words, {"body_radius": 2 * replay.solution.values["body_radius"]}
        )


def _together_and_singly(names: list[str]) -> list[list[str]]:
    return [names, *([name] for name in names)] if len(names) > 1 else [[name] for name in names]


def wrong_constants(replay: Replay) -> Iterator[Slip]:
    solution = replay.solution
    values = solution.values
    strength = [name for name in ("mu", "mass1") if name in solution.assumed and name in replay.names]
    sized = "body_radius" in replay.names
    if strength and sized:
        flat = {"body_radius": values["body_radius"] * _FLAT, strength[0]: values[strength[0]] * _FLAT**2}
        words = "g was taken as constant, as over flat ground, but gravity weakens with height"
        yield _slip(CLASSIC + 0.1, Sort.PHYSICS, words, flat)
    yield from _other_bodies(replay)
    if sized and solution.body and (asked := solution.question.givens.get("body_radius")) and asked.word:
        (mistaken,) = {"mean", "equatorial"} - {asked.word}
        radius = np.array([getattr(find_body(solution.body), f"{mistaken}_radius")])
        words = f"the {mistaken} radius was used, not the {asked.word}"
        yield _slip(CLASSIC, Sort.PHYSICS, words, {"body_radius": radius})


def _other_bodies(replay: Replay) -> Iterator[Slip]:
    solution = replay.solution
    constants: dict[str, list[str]] = {}
    for name, source in solution.assumed.items():
        if (owner := source.partition(",")[0].lower()) in all_bodies() and name in replay.names:
            constants.setdefault(owner, []).append(name)
    for owner, names in constants.items():
        body, values = find_body(owner), solution.values
        masses = [n for n in names if QUANTITIES[n].kind in (kinds.MASS, kinds.GRAVITATIONAL_PARAMETER)]
        radii = [n for n in names if values[n][0] in (body.radius, body.mean_radius)]
        others = dict.fromkeys(each.lower() for each in ("earth", body.primary or "sun", "sun", *constants))
        for place, other in enumerate(find_body(each) for each in others if each != owner):
            mass = {name: values[name] * other.mu / body.mu for name in masses}
            radius = {name: np.array([other.radius]) for name in radii}
            changes = {"mass was": mass, "radius was": radius}
            if mass and radius:
                changes["mass and radius were"] = mass | radius
            rarity = (CLASSIC if other.name == "Earth" else COMMON) + 0.5 * (1 + place)
            for what, change in changes.items():
                words = f"{with_article(other.name)}'s {what} used, not {with_article(body.name)}'s"
                yield from [_slip(rarity, Sort.PHYSICS, words, change)] if change else []


def misreported(replay: Replay, answer_scale: float) -> Iterator[tuple[Slip, Array]]:
    """Each with the answer that it gives."""
    for rarity, sort, words, value in _misreported(replay, answer_scale):
        yield _slip(rarity, sort, words, {}), value


def _misreported(replay: Replay, answer_scale: float) -> Iterator[tuple[float, Sort, str, Array]]:
    name, values = replay.name, replay.solution.values
    quantity, truth = QUANTITIES[name], values[name]
    if (surface := _surface_under(replay, name)) is not None:
        if _is_radius(name) or name == "semi_major_axis":
            words = "that is the altitude above the surface, not the radius from the centre"
            yield CLASSIC - 0.25, Sort.QUANTITY, words, truth - surface
        if name.endswith("altitude"):
            words = "that is the radius from the centre, not the altitude above the surface"
            yield CLASSIC - 0.25, Sort.QUANTITY, words, truth + surface
    if _is_radius(name):
        yield COMMON, Sort.QUANTITY, "that is the diameter, not the radius", 2 * truth
    if name.endswith("_axis") and name.startswith("semi_"):
        words = f"that is the whole {quantity.title.removeprefix('semi-')}, not the {quantity.title}"
        yield CLASSIC - 0.25, Sort.QUANTITY, words, 2 * truth
    if not isinstance(name, Derived):
        for rarity, other in mistaken_for(replay, name):
            yield (
                rarity,
                Sort.QUANTITY,
                f"that is {the(other)}, not {the(name)}",
                values[other],
            )
    elif quantity.kind is kinds.NUMBER:
        yield CLASSIC, Sort.ALGEBRA, "the ratio is upside down", 1 / truth
    if name == "potential_energy" and {"mass2", "mu", "body_radius", "altitude"} <= values.keys():
        words = "that is mgh, with g constant and zero at the surface; here it is zero far away"
        weight = values["mass2"] * values["mu"] / values["body_radius"] ** 2
        yield CLASSIC, Sort.PHYSICS, words, weight * values["altitude"]
    yield CLASSIC + 0.5, Sort.ALGEBRA, "the sign is wrong", -truth
    for units, factor in _CONFUSED_UNITS.get(quantity.kind, {}).items():
        for wrong in (truth / factor, truth * factor):
            yield COMMON - 0.3, Sort.UNITS, f"{units} were mixed up in the answer", wrong
    if quantity.kind is kinds.ANGLE:
        yield (
            COMMON - 0.3,
            Sort.ALGEBRA,
            "that is the supplement: 180° minus the true one",
            math.pi - truth,
        )
        yield (
            COMMON + 0.3,
            Sort.ALGEBRA,
            "that is the complement: 90° minus the true one",
            math.pi / 2 - truth,
        )
    else:
        yield OCCASIONAL, Sort.ALGEBRA, "a factor of 2π is missing", truth / math.tau
        yield OCCASIONAL, Sort.ALGEBRA, "there is an extra factor of 2π", truth * math.tau
    # These fit any result, and so come after a slip in a step, which says where the factor went.
    yield RARE - 0.5, Sort.ALGEBRA, "a factor of 2 is missing", truth / 2
    yield RARE - 0.5, Sort.ALGEBRA, "there is an extra factor of 2", truth * 2
    for power in (-3, -2, -1, 1, 2, 3):
        yield RARE - 0.5, Sort.UNITS, "the digits are right, but the power of ten is not", truth * 10.0**power
    for unit in {answer_scale, 1.0} if not quantity.vector else ():
        yield RARE, Sort.ALGEBRA, "a square root is missing", truth**2 / unit
        yield (
            RARE + 0.5,
            Sort.ALGEBRA,
            "a square is missing, or there is an extra root",
            np.sqrt(truth * unit),
        )
