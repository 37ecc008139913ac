"""Which quantities a student takes for one another."""

import math
from collections.abc import Iterator
from functools import cache

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE
from orbitcalc.laws.notation import title_of

# Two quantities that share one of these traits are alike.
_MEASURED_ALIKE = Trait.RADIUS | Trait.DIAMETER | Trait.ALTITUDE | Trait.BURN_COST | Trait.TURN
# So are these, in any roles, though neither a trait nor their letters say so.
_OFTEN_CONFUSED = [
    {"periapsis", "apoapsis", "semi_major_axis", "semi_minor_axis", "radius", "body_radius"},
    {"semi_major_axis", "semi_minor_axis", "major_axis", "minor_axis"},
    {"semi_major_axis", "semi_latus_rectum"},
    {"apoapsis", "major_axis"},
    {"periapsis", "semi_latus_rectum", "focal_distance"},
    {"periapsis", "impact_parameter"},
    {"true_anomaly", "eccentric_anomaly", "mean_anomaly"},
    {"flight_path_angle", "zenith_angle"},
    {"deflection", "asymptote_angle"},
    {"apsidal_angle", "precession"},
    {"apsidal_angle", "outgoing_angle", "polar_angle"},
    {"node_rate", "periapsis_rate"},
    {"period", "flight_time"},
    {"specific_angular_momentum", "areal_velocity"},
    {"specific_energy", "c3"},
    {"energy", "kinetic_energy", "potential_energy"},
    {"mass1", "mass2", "total_mass", "reduced_mass"},
    {"position", "position1", "position2", "barycentric_position1", "barycentric_position2", "cm_position"},
    {"velocity", "velocity1", "velocity2", "cm_velocity"},
]


def the(name: str) -> str:
    """Return a variable's title as it stands in a sentence: "the period", but "burn 1"."""
    title = title_of(name)
    is_numbered = title[-1].isdigit() and " of " not in title
    return title if is_numbered else f"the {title}"


def mistaken_for(replay: Replay, name: str) -> Iterator[tuple[float, str]]:
    """Yield the other results that could be taken for a variable, each after the rarity of that mistake."""
    solution, quantity = replay.solution, QUANTITIES[name]
    own = solution.values[name].ravel().tolist()
    for other, components in replay.results_by_kind.get((quantity.kind, quantity.vector), {}).items():
        if all(map(math.isclose, components, own)):
            continue
        is_at_hand = other in solution.given or other in replay.variables
        is_shown = other in solution.command.shown
        if _are_alike(name, other):
            if is_at_hand:
                yield CLASSIC, other
            else:
                yield (CLASSIC if is_shown else COMMON) + 0.25, other
        elif (is_at_hand or is_shown) and quantity.kind is not kinds.NUMBER:
            yield (OCCASIONAL if is_at_hand else RARE), other


@cache
def _are_alike(name: str, other: str) -> bool:
    """Return whether two variables of one kind are easily confused."""
    first, second = QUANTITIES[name], QUANTITIES[other]
    return (
        bool(first.traits & second.traits & _MEASURED_ALIKE)
        or _letter(first) == _letter(second)
        or any({first.plain, second.plain} <= group for group in _OFTEN_CONFUSED)
    )


def _letter(quantity: Quantity) -> str:
    """Return the letter by which a book writes a quantity, without its subscript or a Δ."""
    return QUANTITIES[quantity.plain].symbol.removeprefix("Delta_").partition("_")[0]
