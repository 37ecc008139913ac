"""Slips before the working starts: a given that was misread, or the wrong constant."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, body_key, find_body, with_article
from orbitcalc.core.catalogue import QUANTITIES, has, plain_name
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.homework.comparing import differ
from orbitcalc.homework.confusions import the
from orbitcalc.homework.replay import Change, Replay, body_constants
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE, Category, Hint, Slip
from orbitcalc.physics import Array
from orbitcalc.solver.solution import Solution

Givens = Mapping[str, Array]  # the numeric givens, other than zeros, that the result rests on

_DEGREES = 180 / math.pi
# The pairs of units that are taken for one another, with their ratios.
CONFUSED_UNITS: dict[kinds.Kind, dict[str, float]] = {
    kinds.LENGTH: {"km and m": 1e3},
    kinds.SPEED: {"km/s and m/s": 1e3},
    kinds.TIME: {"minutes and seconds": 60, "hours and seconds": 3600, "days and seconds": 86400},
    kinds.ANGLE: {"degrees and radians": _DEGREES},
    kinds.ANGULAR_RATE: {"degrees and radians": _DEGREES},
    **{kind: {"km² and m²": 1e6} for kind in (kinds.AREA, kinds.AREA_RATE, kinds.SPECIFIC_ENERGY)},
    kinds.GRAVITATIONAL_PARAMETER: {"km³ and m³": 1e9},
}
# Givens that are overlooked, in any role: how rarely, and the value that is then taken.
_OVERLOOKED = {
    "plane_change": (CLASSIC + 0.3, 0),
    "revolutions": (CLASSIC + 0.3, 1),
    "flight_path_angle": (COMMON, 0),
    "latitude": (COMMON, 0),
    "excess_speed": (COMMON, 0),
    "eccentricity": (COMMON + 0.5, 0),
}
# On a body this many times larger, with the same g, a flight is a parabola to four digits.
_FLAT = 1e5
_EARTH_G = 9.805  # between the 9.8 and the 9.81 of books


def _slip(rarity: float, category: Category, words: str, change: Change) -> Slip:
    return Slip(rarity, category, Hint(words), change)


def is_from_the_centre(name: str) -> bool:
    """Return whether a length may be confused with a height. A semi-major axis is a mean radius."""
    return has(name, Trait.RADIUS) or plain_name(name) == "semi_major_axis"


def surface_under(solution: Solution, name: str) -> Array | None:
    """Return the radius of the body that a radius or an altitude is about, since there may be several.

    It is read from the step that turns one of those into the other. Without one it is the central body's.
    """
    for step in solution.steps.values():
        variables = (step.gives, *step.inputs)
        if name in variables and any(has(each, Trait.ALTITUDE) for each in variables):
            for each in step.inputs:
                if plain_name(each) == "body_radius":
                    return np.asarray(solution.values[each])
    return solution.values.get("body_radius")


# Givens


def misread_givens(replay: Replay) -> Iterator[Slip]:
    """Yield the ways to start from a wrong value of a given."""
    solution = replay.solution
    givens = {
        name: solution.values[name]
        for name in solution.given
        if name in replay.variables and QUANTITIES[name].kind.numeric and solution.values[name].any()
    }
    typed = solution.command.read(solution.question).givens
    scales = {name: typed[name].scale if name in typed else 1.0 for name in givens}
    yield from _heights_and_radii(replay, givens)
    for name, value in givens.items():
        yield from _mistaken_given(name, value)
        yield from _wrong_units(name, value, solution.kind_of(name), scales[name])
    if not solution.natural:
        yield from _all_in_wrong_units(replay, givens, scales)
    yield from _neglected_mass(replay, givens)


def _heights_and_radii(replay: Replay, givens: Givens) -> Iterator[Slip]:
    surfaces = {name: each for name in givens if (each := surface_under(replay.solution, name)) is not None}
    heights = [name for name in surfaces if has(name, Trait.ALTITUDE)]
    for group in _together_and_singly(heights):
        rarity = (CLASSIC if group == heights else COMMON) - 0.25
        words = "the altitude was used as the radius: add the body's radius first"
        yield _slip(rarity, Category.QUANTITY, words, {name: givens[name] - surfaces[name] for name in group})
        words = "the altitude was left out: that is the value at the surface"
        yield _slip(rarity, Category.QUANTITY, words, {name: 0 * givens[name] for name in group})
    radii = [name for name in surfaces if is_from_the_centre(name) and not has(name, Trait.BODY_SIZE)]
    for group in _together_and_singly(radii):
        rarity = CLASSIC + 0.5 if group == radii else OCCASIONAL
        words = "the radius was used as an altitude: it is from the centre already"
        yield _slip(rarity, Category.QUANTITY, words, {name: givens[name] + surfaces[name] for name in group})
    if "body_radius" in replay.variables and "body_diameter" not in givens:
        change = {"body_radius": 2 * replay.solution.values["body_radius"]}
        yield _slip(COMMON + 0.5, Category.QUANTITY, "the body's diameter was used for its radius", change)


def _together_and_singly(names: list[str]) -> list[list[str]]:
    singly = [[name] for name in names]
    return [names, *singly] if len(names) > 1 else singly


def _mistaken_given(name: str, value: Array) -> Iterator[Slip]:
    """Yield the ways to double, halve or overlook one given."""
    if is_from_the_centre(name):
        whole = "major axis" if has(name, Trait.SEMI_AXIS) else "diameter"
        for factor in (2, 0.5):
            words = f"the {whole} and {the(name)} were confused"
            yield _slip(OCCASIONAL, Category.QUANTITY, words, {name: value * factor})
    if has(name, Trait.DIAMETER):
        yield _slip(CLASSIC, Category.QUANTITY, "the diameter was used as the radius", {name: 2 * value})
    if plain_name(name) in _OVERLOOKED:
        rarity, instead = _OVERLOOKED[plain_name(name)]
        words = f"{the(name)} went unused, as if equal to {instead}"
        yield _slip(rarity, Category.PHYSICS, words, {name: np.full_like(value, instead)})


def _wrong_units(name: str, value: Array, kind: kinds.Kind, scale: float) -> Iterator[Slip]:
    """Yield the ways to take one given in the wrong unit. `scale` is the size of the unit that it came in."""
    title = the(name)
    if kind is kinds.ANGLE:
        words = f"degrees and radians were mixed up in {title}: the calculator was in radian mode"
        yield _slip(CLASSIC + 0.5, Category.UNITS, words, {name: value * _DEGREES})
        return
    confusions = CONFUSED_UNITS.get(kind, {})
    if scale != 1:
        units = next((units for units, ratio in confusions.items() if ratio == scale), None)
        words = f"{units} were mixed up in {title}" if units else f"{title} was not converted to SI units"
        yield _slip(COMMON, Category.UNITS, words, {name: value / scale})
    for units, ratio in confusions.items():
        for wrong in (value / ratio, value * ratio):
            yield _slip(RARE, Category.UNITS, f"{units} were mixed up in {title}", {name: wrong})


def _all_in_wrong_units(replay: Replay, givens: Givens, scales: Mapping[str, float]) -> Iterator[Slip]:
    unconverted = {name: givens[name] / scale for name, scale in scales.items() if scale != 1}
    if len(unconverted) > 1:
        yield _slip(COMMON + 0.5, Category.UNITS, "the givens were not converted to SI units", unconverted)
    lengths = {name: value for name, value in givens.items() if QUANTITIES[name].kind is kinds.LENGTH}
    if "body_radius" in replay.variables:
        lengths["body_radius"] = replay.solution.values["body_radius"]
    if len(lengths) > 1:
        for rarity, factor in ((COMMON, 1e-3), (OCCASIONAL, 1e3)):
            change = {name: value * factor for name, value in lengths.items()}
            yield _slip(rarity, Category.UNITS, "km and m were mixed up in the lengths", change)


def _neglected_mass(replay: Replay, givens: Givens) -> Iterator[Slip]:
    for name in ("mass2", "mass_ratio"):
        if name in givens:
            change = {name: 1e-12 * givens[name]}  # not zero, by which a formula may divide
            yield _slip(CLASSIC + 0.3, Category.PHYSICS, "the second mass was neglected", change)
    if "mass2" in givens and "reduced_mass" in replay.variables:
        words = "the second mass was used in place of the reduced mass, as if body 1 stayed still"
        yield _slip(CLASSIC, Category.PHYSICS, words, {"reduced_mass": givens["mass2"]})


# Constants


def wrong_constants(replay: Replay) -> Iterator[Slip]:
    """Yield the ways to take a wrong figure for a body."""
    yield from _flat_ground(replay)
    for owner in (owners := _constants_by_body(replay)):
        likely = ("earth", find_body(owner).primary or "sun", "sun", *owners)
        for place, other in enumerate(dict.fromkeys(key for key in map(body_key, likely) if key != owner)):
            rarity = (CLASSIC if other == "earth" else COMMON) + 0.5 * (1 + place)
            yield from _another_body(replay.solution, owners[owner], owner, other, rarity)
    yield from _other_radius(replay)
    yield from _wrong_gravity(replay)
    yield from _solar_day(replay)


def _wrong_gravity(replay: Replay) -> Iterator[Slip]:
    """Yield the slips of taking g for G, the Earth's g on another body, or 10 for the Earth's g."""
    solution, values = replay.solution, replay.solution.values
    strengths = [name for name in body_constants(solution, Trait.STRENGTH) if name in replay.variables]

    def stronger(factor: Array | float) -> dict[str, Array]:
        return {name: values[name] * factor for name in strengths}

    if solution.natural:
        return
    g_for_g = "g, the acceleration of free fall, was used for the gravitational constant G"
    elsewhere = "the Earth's g was used, but this body has its own"
    ten = "g = 10 m/s² was used, which is too rough"
    if strengths:
        yield _slip(COMMON, Category.PHYSICS, g_for_g, stronger(_EARTH_G / CONSTANTS["G"]))
    elif "gravitational_constant" in replay.variables:
        yield _slip(
            CLASSIC + 0.5, Category.PHYSICS, g_for_g, {"gravitational_constant": np.array([_EARTH_G])}
        )
    if "standard_gravity" in replay.variables:
        yield _slip(COMMON, Category.PHYSICS, ten, {"standard_gravity": np.array([10.0])})
    if "surface_gravity" in solution.given and "surface_gravity" in replay.variables:
        yield _slip(COMMON, Category.PHYSICS, elsewhere, {"surface_gravity": np.array([_EARTH_G])})
    if not (strengths and solution.body and "body_radius" in values):
        return
    body, surface = find_body(solution.body), values["body_radius"]
    if body.stands_for("Earth"):
        # Those who take g as 10 often take the radius as 6400 km.
        for radius in (surface, np.array([6.4e6])) if "body_radius" in replay.variables else ():
            change = stronger(10 * radius**2 / body.mu) | {"body_radius": radius}
            yield _slip(COMMON + 0.25, Category.PHYSICS, ten, change)
        return
    for radius in (surface, values.get("radius", surface)):
        yield _slip(CLASSIC + 0.25, Category.PHYSICS, elsewhere, stronger(_EARTH_G * radius**2 / body.mu))
    if body.orbit_radius and "body_radius" in replay.variables:
        words = f"the radius of {with_article(body.name)}'s orbit was used for its own radius"
        yield _slip(COMMON + 0.5, Category.QUANTITY, words, {"body_radius": np.array([body.orbit_radius])})


def _solar_day(replay: Replay) -> Iterator[Slip]:
    """Yield the slip of taking a planet's solar day for its sidereal one, or for its synchronous orbit."""
    solution = replay.solution
    body = find_body(solution.body or "earth")
    if not (body.rotation_period and body.orbit_radius and body_key(body.primary or "") == "sun"):
        return
    year = math.tau * math.sqrt(body.orbit_radius**3 / find_body("sun").mu)
    sidereal, surface = body.rotation_period, solution.values.get("body_radius", 0.0)
    solar = abs(1 / (1 / sidereal - 1 / year))
    true, wrong = ((body.mu * (day / math.tau) ** 2) ** (1 / 3) for day in (sidereal, solar))
    pairs = {
        kinds.TIME: [(sidereal, solar)],
        kinds.LENGTH: [(true, wrong), (true - surface, wrong - surface)],
    }
    change = {
        name: np.atleast_1d(instead)
        for name in (*solution.given, *solution.assumed)
        for due, instead in pairs.get(QUANTITIES[name].kind, ())
        if name in replay.variables and not differ(solution.values[name], np.asarray(due), 1e-4)
    }
    if change:
        yield _slip(CLASSIC, Category.PHYSICS, "the solar day was used, not the sidereal day", change)


def _flat_ground(replay: Replay) -> Iterator[Slip]:
    values = replay.solution.values
    strengths = [name for name in body_constants(replay.solution, Trait.STRENGTH) if name in replay.variables]
    if strengths and "body_radius" in replay.variables:
        change = {name: values[name] * _FLAT**2 for name in strengths}
        change["body_radius"] = values["body_radius"] * _FLAT
        words = "g was taken as constant, as over flat ground, but gravity weakens with height"
        yield _slip(CLASSIC + 0.1, Category.PHYSICS, words, change)


def _constants_by_body(replay: Replay) -> dict[str, list[str]]:
    """Return the constants that the result rests on, by the body that each was taken from."""
    constants: dict[str, list[str]] = {}
    for name, source in replay.solution.assumed.items():
        owner = body_key(source.partition(",")[0])  # as in "Earth, assumed, equatorial"
        if owner in all_bodies() and name in replay.variables:
            constants.setdefault(owner, []).append(name)
    return constants


def _another_body(
    solution: Solution, names: list[str], owner: str, other: str, rarity: float
) -> Iterator[Slip]:
    """Yield the slips of taking another body's mass, its radius or both, for the constants of their owner."""
    right, wrong, values = find_body(owner), find_body(other), solution.values
    mass = {
        name: values[name] * wrong.mu / right.mu
        for name in names
        if QUANTITIES[name].kind in (kinds.MASS, kinds.GRAVITATIONAL_PARAMETER)
    }
    radius = {
        name: np.array([wrong.radius])
        for name in names
        if wrong.radius and values[name][0] in (right.radius, right.mean_radius)
    }
    both = mass | radius if mass and radius else {}
    for what, change in (("mass was", mass), ("radius was", radius), ("mass and radius were", both)):
        if change:
            words = f"{with_article(wrong.name)}'s {what} used, not {with_article(right.name)}'s"
            yield _slip(rarity, Category.PHYSICS, words, change)


def _other_radius(replay: Replay) -> Iterator[Slip]:
    """Yield the slip of taking the mean radius where the equatorial one was asked for, or the reverse."""
    solution = replay.solution
    asked = solution.question.givens.get("body_radius")
    if "body_radius" in replay.variables and solution.body and asked and asked.word:
        body = find_body(solution.body)
        radii = {"mean": body.mean_radius, "equatorial": body.equatorial_radius}
        (mistaken,) = radii.keys() - {asked.word}
        words = f"the {mistaken} radius was used, not the {asked.word}"
        yield _slip(CLASSIC, Category.PHYSICS, words, {"body_radius": np.array([radii[mistaken]])})
