"""Values for letters that are likely to pose a real orbit: a bound one, a little above the central body."""

import math
from collections import Counter
from collections.abc import Mapping

from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, find_body
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import CONSTANTS
from orbitcalc.core.units.dimensions import Dimension
from orbitcalc.symbolic.dimensions import dimension_for

# No two of these figures are in a simple ratio, so that no term vanishes by chance.
_LENGTH, _TIME, _MASS = (
    1.3127,
    1.2181,
    0.3079,
)  # in the body's own units; the speed lies between orbit and escape
_NUMBER, _ANGLE = 0.3163, 0.5417
_GROWTH = 1.6931  # from one letter to the next of the same kind
_BY_TRAIT = {Trait.ALTITUDE: 0.1171, Trait.ORBIT_PERIOD: 12.37, Trait.DAY: 71.3, Trait.IMPULSE: 0.0713}
_BY_TRAIT |= {Trait.TIDE: 0.0137}
_BY_NAME = {"depth": 0.21, "semi_major_axis": 1.77, "acceleration2": 0.57, "max_altitude": 0.37, "isp": 0.31}


class Scales:
    """The typical sizes of things about one central body."""

    def __init__(self, body: Body) -> None:
        earth = find_body("earth")
        radius = body.radius or earth.needed("radius", "")
        mass, gravitational_constant = body.mass, body.mu / body.mass
        self.of_the_body = {
            "gravitational_constant": gravitational_constant,
            "mass1": mass,
            "body_radius": radius,
        }
        time = math.sqrt(radius**3 / body.mu)
        charge = mass * math.sqrt(gravitational_constant / CONSTANTS["coulomb"])  # as strong as gravity
        self._units = {"m": radius, "s": time, "kg": mass, "A": charge / time}
        self._taken: Counter[object] = Counter()

    @staticmethod
    def of(givens: Mapping[str, Given]) -> "Scales":
        return Scales(find_body(givens["body"].word if "body" in givens else "earth"))

    def size_of(self, dimension: Dimension) -> float:
        """Return the body's own unit of some dimension."""
        return math.prod(self._units.get(base, 1.0) ** power for base, power in dimension.powers)

    def next_with(self, dimension: Dimension, family: object = None) -> float:
        """Return a value for a letter of this dimension. Each of one `family` is larger than the last."""
        factors = {"m": _LENGTH, "s": _TIME, "kg": _MASS}
        size = math.prod(factors.get(base, 1.0) ** power for base, power in dimension.powers)
        self._taken[dimension, family] += 1
        growth = _GROWTH ** (self._taken[dimension, family] - 1)
        return float(self.size_of(dimension) * (size if dimension.powers else _NUMBER) * growth)

    def next_for(self, quantity: Quantity) -> float:
        """Return a value for a letter that stands for this quantity."""
        dimension = dimension_for(quantity.kind)
        if quantity.has(Trait.STRENGTH | Trait.BODY_SIZE) or quantity.kind is kinds.GRAVITATIONAL_CONSTANT:
            return (
                self.size_of(dimension) * (2 if quantity.has(Trait.DIAMETER) else 1) * self._slightly_more()
            )
        trait = next((trait for trait in _BY_TRAIT if quantity.has(trait)), None)
        factor = _BY_NAME.get(quantity.plain) or (_BY_TRAIT[trait] if trait else 1.0)
        if quantity.kind is kinds.ANGLE:
            factor = _ANGLE / _NUMBER
        elif quantity.kind is kinds.NUMBER and (quantity.allowed.low or quantity.has(Trait.SPEED_FRACTION)):
            factor = 3.67  # which makes it a little more than one
        return self.next_with(dimension, factor) * factor

    def _slightly_more(self) -> float:
        self._taken["body"] += 1
        return 1 + 0.0173 * self._taken["body"]
