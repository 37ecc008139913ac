"""Slips after the working is done: another quantity reported, or a wrong unit, sign or factor."""

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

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
_Misreport: TypeAlias = tuple[float, Category, str, Array]


def misreported(replay: Replay, answer_scale: float) -> Iterator[tuple[Slip, Array]]:
    """Yield each slip with the answer that it gives. `answer_scale` is the size of the answer's unit."""
    quantity, truth = QUANTITIES[replay.name], replay.solution.values[replay.name]
    for rarity, category, words, answer in (
        *_other_lengths(replay, quantity, truth),
        *_other_results(replay, quantity, truth),
        *_wrong_arithmetic(quantity._replace(kind=replay.solution.kind_of(replay.name)), truth, answer_scale),
    ):
        yield Slip(rarity, category, Hint(words), {}), answer


def _other_lengths(replay: Replay, quantity: Quantity, truth: Array) -> Iterator[_Misreport]:
    """Yield the same length measured from elsewhere."""
    if (surface := surface_under(replay.solution, replay.name)) is not None:
        if is_from_the_centre(replay.name):
            words = "that is the altitude above the surface, not the radius from the centre"
            yield CLASSIC - 0.25, Category.QUANTITY, words, truth - surface
        if quantity.has(Trait.ALTITUDE):
            words = "that is the radius from the centre, not the altitude above the surface"
            yield CLASSIC - 0.25, Category.QUANTITY, words, truth + surface
    if quantity.has(Trait.RADIUS):
        yield COMMON, Category.QUANTITY, "that is the diameter, not the radius", 2 * truth
    if quantity.has(Trait.SEMI_AXIS):
        half = QUANTITIES[quantity.plain].title
        words = f"that is the whole {half.replace('semi-', '')}, not the {half}"
        yield CLASSIC - 0.25, Category.QUANTITY, words, 2 * truth


def _other_results(replay: Replay, quantity: Quantity, truth: Array) -> Iterator[_Misreport]:
    name, values = replay.name, replay.solution.values
    if not isinstance(name, Derived):
        for rarity, other in mistaken_for(replay, name):
            yield rarity, Category.QUANTITY, f"that is {the(other)}, not {the(name)}", values[other]
    elif quantity.kind is kinds.NUMBER:
        yield CLASSIC, Category.ALGEBRA, "the ratio is upside down", 1 / truth
    if name == "potential_energy" and {"mass2", "mu", "body_radius", "altitude"} <= values.keys():
        words = "that is mgh, with g constant and zero at the surface; here it is zero far away"
        weight = values["mass2"] * values["mu"] / values["body_radius"] ** 2
        yield CLASSIC, Category.PHYSICS, words, weight * values["altitude"]


def _wrong_arithmetic(quantity: Quantity, truth: Array, answer_scale: float) -> Iterator[_Misreport]:
    algebra, units = Category.ALGEBRA, Category.UNITS
    yield CLASSIC + 0.5, algebra, "the sign is wrong", -truth
    for pair, ratio in CONFUSED_UNITS.get(quantity.kind, {}).items():
        for wrong in (truth / ratio, truth * ratio):
            yield COMMON - 0.3, units, f"{pair} were mixed up in the answer", wrong
    if quantity.kind is kinds.ANGLE:
        yield COMMON - 0.3, algebra, "that is the supplement: 180° minus the true one", math.pi - truth
        yield COMMON + 0.3, algebra, "that is the complement: 90° minus the true one", math.pi / 2 - truth
    else:
        yield OCCASIONAL, algebra, "a factor of 2π is missing", truth / math.tau
        yield OCCASIONAL, algebra, "there is an extra factor of 2π", truth * math.tau
    # These fit any result, and so come after a slip in a step, which says where the factor went.
    yield RARE - 0.5, algebra, "a factor of 2 is missing", truth / 2
    yield RARE - 0.5, algebra, "there is an extra factor of 2", truth * 2
    for power in (-3, -2, -1, 1, 2, 3):
        yield RARE - 0.5, units, "the digits are right, but the power of ten is not", truth * 10.0**power
    if not quantity.vector:
        for scale in {answer_scale, 1.0}:  # a square or a root depends on the unit that it was taken in
            yield RARE, algebra, "a square root is missing", truth**2 / scale
            yield (
                RARE + 0.5,
                algebra,
                "a square is missing, or there is an extra root",
                np.sqrt(truth * scale),
            )
