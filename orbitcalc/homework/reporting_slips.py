"""Slips after the working is done: another quantity reported, or a wrong unit, sign or factor."""

import math
from collections.abc import Iterator
from typing import TypeAlias

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived, Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.homework.confusions import mistaken_for, the
from orbitcalc.homework.reading_slips import CONFUSED_UNITS, is_from_the_centre, surface_under
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE, Category, Hint, Slip
from orbitcalc.physics import Array

# A slip's rarity, its category and its hint, and the answer that it gives.
_Misreport: TypeAlias = tuple[float, Category, Hint, Array]

# What is said in place of a hint that would tell how to fix the answer.
_UNITS, _FACTORS = "check the units", "check the factors"
_ANGLE = "check from where the angle is measured"


def misreported(replay: Replay, answer_scale: float) -> Iterator[tuple[Slip, Array]]:
    """Yield each slip with the answer that it gives. `answer_scale` is the size of the answer's unit."""
    quantity, truth = QUANTITIES[replay.name], replay.solution.values[replay.name]
    for rarity, category, hint, answer in (
        *_other_lengths(replay, quantity, truth),
        *_other_results(replay, quantity, truth),
        *_wrong_arithmetic(quantity._replace(kind=replay.solution.kind_of(replay.name)), truth, answer_scale),
    ):
        yield Slip(rarity, category, hint, {}), answer


def _other_lengths(replay: Replay, quantity: Quantity, truth: Array) -> Iterator[_Misreport]:
    """Yield the same length measured from elsewhere."""
    if (surface := surface_under(replay.solution, replay.name)) is not None:
        if is_from_the_centre(replay.name):
            words = "that is the altitude above the surface, not the radius from the centre"
            yield CLASSIC - 0.25, Category.QUANTITY, Hint(words), truth - surface
        if quantity.has(Trait.ALTITUDE):
            words = "that is the radius from the centre, not the altitude above the surface"
            yield CLASSIC - 0.25, Category.QUANTITY, Hint(words), truth + surface
    vague = _check_the_meaning(replay.name)
    if quantity.has(Trait.RADIUS):
        yield COMMON, Category.QUANTITY, Hint("that is the diameter, not the radius", vague=vague), 2 * truth
    if quantity.has(Trait.SEMI_AXIS):
        half = QUANTITIES[quantity.plain].title
        words = f"that is the whole {half.replace('semi-', '')}, not the {half}"
        yield CLASSIC - 0.25, Category.QUANTITY, Hint(words, vague=vague), 2 * truth


def _check_the_meaning(name: str) -> str:
    return f"that is another quantity: check what {the(name)} measures"


def _other_results(replay: Replay, quantity: Quantity, truth: Array) -> Iterator[_Misreport]:
    name, values = replay.name, replay.solution.values
    if not isinstance(name, Derived):
        for rarity, other in mistaken_for(replay, name):
            gives_it_away = round(abs(float(values[other].flat[0] / truth.flat[0])), 9) in (0.5, 1, 2)
            vague = _check_the_meaning(name) if gives_it_away else ""
            yield (
                rarity,
                Category.QUANTITY,
                Hint(f"that is {the(other)}, not {the(name)}", vague=vague),
                values[other],
            )
    elif quantity.kind is kinds.NUMBER:
        yield CLASSIC, Category.ALGEBRA, Hint("the ratio is upside down", vague="check the ratio"), 1 / truth
    if name == "potential_energy" and {"mass2", "mu", "body_radius", "altitude"} <= values.keys():
        words = "that is mgh, with g constant and zero at the surface; here it is zero far away"
        weight = values["mass2"] * values["mu"] / values["body_radius"] ** 2
        yield CLASSIC, Category.PHYSICS, Hint(words), weight * values["altitude"]


def _wrong_arithmetic(quantity: Quantity, truth: Array, answer_scale: float) -> Iterator[_Misreport]:
    algebra, units = Category.ALGEBRA, Category.UNITS
    yield CLASSIC + 0.5, algebra, Hint("the sign is wrong", vague="check the signs and the terms"), -truth
    for pair, ratio in CONFUSED_UNITS.get(quantity.kind, {}).items():
        for wrong in (truth / ratio, truth * ratio):
            yield COMMON - 0.3, units, Hint(f"{pair} were mixed up in the answer", vague=_UNITS), wrong
    if quantity.kind is kinds.ANGLE:
        for rarity, word, whole in ((COMMON - 0.3, "supplement", 180), (COMMON + 0.3, "complement", 90)):
            hint = Hint(f"that is the {word}: {whole}° minus the true one", vague=_ANGLE)
            yield rarity, algebra, hint, math.radians(whole) - truth
    # These fit any result, and so come after a slip in a step, which says where the factor went.
    factors = [(RARE - 0.5, "2", 2.0)]
    if quantity.kind in (kinds.TIME, kinds.ANGULAR_RATE, kinds.SPEED):
        factors.append((OCCASIONAL, "2π", math.tau))
    for rarity, text, factor in factors:
        yield rarity, algebra, Hint(f"a factor of {text} is missing", vague=_FACTORS), truth / factor
        yield rarity, algebra, Hint(f"there is an extra factor of {text}", vague=_FACTORS), truth * factor
    hint = Hint("the digits are right, but the power of ten is not", vague=_UNITS)
    for power in (-3, -2, -1, 1, 2, 3):
        yield RARE - 0.5, units, hint, truth * 10.0**power
    hint = Hint("a square root is missing", vague="check the powers and the roots")
    for scale in (
        () if quantity.vector else {answer_scale, 1.0}
    ):  # a square depends on the unit it was taken in
        yield RARE, algebra, hint, truth**2 / scale
