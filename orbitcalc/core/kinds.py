"""The kinds of quantity: each one's SI unit, and the units that suit each size."""

from typing import NamedTuple


class Kind(NamedTuple):
    """What a quantity measures, such as a length or a time."""

    noun: str
    si: str  # the unit in which its numbers are held
    usual: str = ""  # the unit to suggest
    ladder: tuple[tuple[float, str], ...] = ()  # from this size in SI upwards, show this unit

    @property
    def machine(self) -> str:
        """The unit that machine formats use: SI, but with angles in degrees."""
        return "deg" if self.si == "rad" else self.si

    @property
    def numeric(self) -> bool:
        return self not in (WORD, TRUTH, SENTENCE, DATE)

    def unit_for_size(self, size: float) -> str:
        """Return the unit that suits a value of this size in SI."""
        for threshold, unit in reversed(self.ladder):
            if abs(size) >= threshold:
                return unit
        return self.machine


WORD = Kind("a word", "")
TRUTH = Kind("true or false", "")
SENTENCE = Kind("text", "")
DATE = Kind("a date", "")  # held as seconds from 1970, but read and written as ISO text
NUMBER = Kind("a plain number", "")
ANGLE = Kind("an angle", "rad", "deg")
SKY_ANGLE = Kind("a small angle", "rad", "mas", ((0, "uas"), (4.8e-10, "mas"), (4.8e-6, "arcsec")))
LENGTH = Kind(
    "a length",
    "m",
    "km",
    ((1e-18, "fm"), (1e-11, "pm"), (1e-9, "nm"), (1e-6, "m"), (1e4, "km"), (5e9, "au"), (1.5e16, "pc")),
)
AREA = Kind("an area", "m2", "km2", ((1e8, "km2"), (1e20, "au2")))
TIME = Kind("a time", "s", "min", ((300, "min"), (18e3, "h"), (259.2e3, "d"), (63.2e6, "yr")))
EPOCH = Kind("a time", "s", "d", ((0, "d"),))  # a moment, counted from the zero of a table's times
SPECIFIC_IMPULSE = Kind("a time", "s", "s")
MASS = Kind("a mass", "kg", "kg", ((1e-28, "u"), (1e-23, "kg"), (1e29, "Msun")))
DENSITY = Kind("a density", "kg/m3", "kg/m3")
SPEED = Kind("a speed", "m/s", "km/s", ((1e3, "km/s"),))
ACCELERATION = Kind("an acceleration", "m/s2", "m/s2")
ANGULAR_RATE = Kind(
    "an angular rate",
    "rad/s",
    "rad/s",
    ((1e-30, "arcsec/century"), (3e-13, "deg/yr"), (2e-9, "deg/d"), (1e-5, "rad/s")),
)
ENERGY = Kind("an energy", "J", "J", ((1e-24, "eV"), (1.6e-16, "keV"), (1.6e-14, "MeV"), (1e-8, "J")))
SPECIFIC_ENERGY = Kind("an energy per mass", "m2/s2", "km2/s2", ((1e4, "km2/s2"),))
AREA_RATE = Kind("an area per time", "m2/s", "km2/s", ((1e6, "km2/s"), (1e14, "au2/yr")))
MOMENTUM = Kind("a momentum", "kg m/s", "kg*m/s")
ANGULAR_MOMENTUM = Kind("an angular momentum", "kg m2/s", "kg*m2/s")
GRAVITATIONAL_PARAMETER = Kind("a volume per time squared", "m3/s2", "km3/s2", ((1e7, "km3/s2"),))
GRAVITATIONAL_CONSTANT = Kind("a constant like G", "m3/(kg s2)", "N*m2/kg2")
KEPLER_CONSTANT = Kind("a time squared per volume", "s2/m3", "yr2/au3")
CHARGE = Kind("a charge", "C", "e", ((1e-21, "e"), (1e-15, "C")))
COULOMB_CONSTANT = Kind("a constant like Coulomb's", "N m2/C2", "N*m2/C2")
FORCE = Kind("a force", "N", "N")
FORCE_CONSTANT = Kind("a force times an area", "N m2", "N*m2", ((1e-30, "MeV fm"), (1e-22, "N m2")))
STIFFNESS = Kind("a force per length", "N/m", "N/m")
CROSS_SECTION = Kind(
    "an area per solid angle", "m2/sr", "barn/sr", ((1e-40, "barn/sr"), (1e-19, "m2/sr"), (1e8, "km2/sr"))
)

NUMERIC_KINDS = [kind for kind in list(globals().values()) if isinstance(kind, Kind) and kind.numeric]
VOLUME = Kind("a volume", "m3", "km3", ((1e12, "km3"), (1e30, "au3")))  # only a working has one
RATIO = Kind("a ratio", "")  # no quantity is of this kind, but any may be shown as one
