"""Which results are true, but not worth a reader's attention in this problem.

A comet has an altitude above the Sun, a thrown ball has a periapsis, and a baby has a Hill sphere. The table
leaves such results out. They are still in --all, --get and the machine formats.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.kinds import ANGLE
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.core.unit_choice import LIGHTEST_STAR
from orbitcalc.core.units import CONSTANTS

Values = Mapping[str, Any]

FAR_FROM_A_STAR = 10  # radii; Mercury comes no nearer to the Sun than 66, and a sungrazer comes within 2
NEGLIGIBLE_RATIO = (
    1e-10  # of the masses; Ceres has 5e-10 of the Sun's, and a space station 1e-19 of the Earth's
)
MOST_SATELLITE_RATIO = 0.15  # Charon, with 0.12 of Pluto's mass, is still called a satellite
LIGHTEST_WORLD = 1e9  # kg; nothing lighter than a small asteroid holds anything by its gravity
LONGEST_HOP = 0.05  # radii; over such a distance the ground is nearly flat
SAME = 1e-6  # two results this close agree in every digit that the table shows by default

# The results of one group often coincide, and then the first one says it all.
_LOOKALIKES = (
    {"surface_gravity", "acceleration2"},
    {"body_radius", "radius"},
    {"semi_major_axis", "a2"},
    {"radius", "a2"},
    {"speed", "speed2"},
    {"circular_speed", "grazing_speed"},
    {"mass1", "total_mass"},
    {"force", "surface_weight"},
    {"mass2", "reduced_mass"},
)
# A result adds little where the one that it maps to is shown.
_SUPERSEDED_BY = {"specific_energy": "energy", "specific_angular_momentum": "angular_momentum", "mu": "mass1"}


def is_relevant(name: str, values: Values) -> bool:
    """Return whether a result means something in at least one of these problems."""
    quantity = QUANTITIES[name]
    return not any(np.all(is_absurd(quantity, values)) for is_absurd in _ABSURDITIES)


def without_repeats(names: Iterable[str], values: Values, beside: Iterable[str] = ()) -> list[str]:
    """Leave out each result that only repeats an earlier one, or one of those shown `beside` them."""
    kept, seen = [], set(beside)
    for name in names:
        twins = (twin for group in _LOOKALIKES if name in group for twin in group & seen)
        if not any(_agree(values, name, twin) for twin in twins):
            kept.append(name)
            seen.add(name)
    return kept


def without_superseded(names: Sequence[str], beside: Iterable[str]) -> list[str]:
    """Leave out each result that a fuller one makes needless, as the energy does the specific energy."""
    shown = {*names, *beside}
    return [name for name in names if _SUPERSEDED_BY.get(name) not in shown]


def _agree(values: Values, one: str, other: str) -> bool:
    return bool(np.allclose(_value(values, one), _value(values, other), rtol=SAME, atol=0))


def _value(values: Values, name: str) -> Any:
    """Return a value, or if there is none a NaN, with which every comparison is false."""
    return values.get(name, np.nan)


def _mass_ratio(values: Values) -> Any:
    return _value(values, "mass2") / _value(values, "mass1")


def _is_altitude_above_a_far_star(quantity: Quantity, values: Values) -> Any:
    if not quantity.has(Trait.ALTITUDE):
        return False
    is_star = _value(values, "mu") / CONSTANTS["G"] >= LIGHTEST_STAR
    nearest = values.get("periapsis", _value(values, "radius"))
    return is_star & (nearest > FAR_FROM_A_STAR * _value(values, "body_radius"))


def _is_altitude_underground(quantity: Quantity, values: Values) -> Any:
    return quantity.name == "altitude" and _value(values, "depth") > 0


def _is_effect_of_a_negligible_mass(quantity: Quantity, values: Values) -> Any:
    return quantity.has(Trait.REFLEX | Trait.BALANCE) and _mass_ratio(values) < NEGLIGIBLE_RATIO


def _is_domain_of_no_satellite(quantity: Quantity, values: Values) -> Any:
    if not quantity.has(Trait.DOMAIN):
        return False
    return (_mass_ratio(values) > MOST_SATELLITE_RATIO) | (_value(values, "mass2") < LIGHTEST_WORLD)


def _is_escape_from_a_small_thing(quantity: Quantity, values: Values) -> Any:
    if quantity.name != "escape_speed" or "conic" in values:
        return False
    return _value(values, "mass1") < LIGHTEST_WORLD


def _is_weight_of_a_world(quantity: Quantity, values: Values) -> Any:
    if quantity.name != "surface_weight":
        return False
    return (_value(values, "mass2") >= LIGHTEST_WORLD) | (_value(values, "mass1") < LIGHTEST_WORLD)


def _is_periapsis_of_a_circle(quantity: Quantity, values: Values) -> Any:
    return quantity.name == "periapsis_date" and _value(values, "eccentricity") == 0


def _is_no_turn(quantity: Quantity, values: Values) -> Any:
    is_angle_of_a_burn = quantity.has(Trait.TURN | Trait.IMPULSE) and quantity.kind is ANGLE
    return is_angle_of_a_burn and _value(values, quantity.name) == 0


def _lies_beyond_the_impact(quantity: Quantity, values: Values) -> Any:
    is_never_reached = quantity.name in ("period", "periapsis_altitude", "excess_speed")
    return is_never_reached and values.get("hits", False)


def _is_orbit_of_a_hop(quantity: Quantity, values: Values) -> Any:
    if "ground_range" not in values or quantity.has(Trait.SECOND_MASS):
        return False
    is_of_the_orbit = quantity.has(Trait.ELEMENT | Trait.PLACE) and not quantity.has(Trait.ALTITUDE)
    if not is_of_the_orbit and quantity.name not in ("conic", "grazing_speed", "reason"):
        return False
    reach = np.fmax(values["ground_range"], values.get("max_altitude", _value(values, "altitude")))
    return reach < LONGEST_HOP * values["body_radius"]


_ABSURDITIES: tuple[Callable[[Quantity, Values], Any], ...] = (
    _is_altitude_above_a_far_star,
    _is_altitude_underground,
    _is_effect_of_a_negligible_mass,
    _is_domain_of_no_satellite,
    _is_escape_from_a_small_thing,
    _is_weight_of_a_world,
    _is_periapsis_of_a_circle,
    _is_no_turn,
    _lies_beyond_the_impact,
    _is_orbit_of_a_hop,
)
