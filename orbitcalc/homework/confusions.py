"""Which quantities are taken for one another."""

from collections.abc import Iterator
from functools import cache

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.homework.comparing import differ
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE
from orbitcalc.laws.notation import title_of

# Those whose names or symbols do not already say that they are alike.
_FAMILIES = [
    {"periapsis", "apoapsis", "semi_major_axis", "semi_minor_axis", "radius", "body_radius"},
    {"semi_major_axis", "semi_latus_rectum"},
    {"apoapsis", "major_axis"},
    {"periapsis", "semi_latus_rectum", "focal_distance"},
    {"semi_major_axis", "from_radius", "to_radius", "via_radius"},
    {"periapsis", "impact_parameter"},
    {"flight_path_angle", "zenith_angle"},
    {"deflection", "asymptote_angle"},
    {"apsidal_angle", "precession"},
    {"period", "flight_time"},
    {"specific_angular_momentum", "areal_velocity"},
    {"specific_energy", "c3"},
    {"mass1", "mass2", "total_mass", "reduced_mass"},
]


def the(name: str) -> str:
    """As it stands in a sentence: "the period", but "burn 1"."""
    title = title_of(name)
    return title if title[-1].isdigit() and " of " not in title else f"the {title}"


def mistaken_for(replay: Replay, name: str) -> Iterator[tuple[float, str]]:
    """The other values of its kind in this problem, each with the rarity of the mistake."""
    solution, quantity = replay.solution, QUANTITIES[name]
    truth = solution.values[name]
    for other, value in solution.values.items():
        rival = QUANTITIES[other]
        if (
            (rival.kind, rival.vector) != (quantity.kind, quantity.vector)
            or isinstance(other, Derived)
            or other not in solution.results
        ):
            continue
        if not (differ(value, truth) and value.any()):
            continue
        at_hand = other in solution.given or other in replay.names
        named = at_hand or other in solution.command.shown
        if _akin(name, other):
            yield (CLASSIC if named else COMMON) + 0.25 * (not at_hand), other
        elif named and quantity.kind is not kinds.NUMBER:
            yield OCCASIONAL if at_hand else RARE, other


@cache
def _akin(name: str, other: str) -> bool:
    if any({name, other} <= family for family in _FAMILIES):
        return True
    stems = {QUANTITIES[each].symbol.removeprefix("Delta_").partition("_")[0] for each in (name, other)}
    last_words = {each.rpartition("_")[2].rstrip("123") for each in (name, other)}
    return len(stems) == 1 or len(last_words) == 1
