"""Dimensions, and their products and powers. The radian counts as a base unit."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_BASE_UNIT = re.compile(r"(kg|m|s|A|rad)(-?[1-9]\d?|\(-?[1-9]\d?/[1-9]\d?\))?", re.ASCII)
_LARGEST_DENOMINATOR = 1000  # so that the 0.333333 of a cube root is a third


def _fraction(power: float) -> tuple[int, int]:
    from fractions import Fraction  # slow to import, and seldom needed

    return Fraction(power).limit_denominator(_LARGEST_DENOMINATOR).as_integer_ratio()


def _rounded_to_fraction(power: float) -> float:
    if not power % 1:
        return power
    numerator, denominator = _fraction(power)
    return numerator / denominator


class Dimension(NamedTuple):
    """The power of each base unit in a quantity, such as length to the 1 and time to the -1."""

    powers: tuple[tuple[str, float], ...] = ()  # sorted by base, and none of them zero

    @staticmethod
    def _summed(powers: Iterable[tuple[str, float]]) -> "Dimension":
        total: dict[str, float] = {}
        for base, power in powers:
            total[base] = total.get(base, 0.0) + power
        exact = ((base, _rounded_to_fraction(power)) for base, power in total.items())
        return Dimension(tuple(sorted((base, power) for base, power in exact if power)))

    @staticmethod
    @lru_cache(maxsize=1024)
    def of(key: str) -> "Dimension":
        """Read the form that the table of units keeps, such as "m1 s-2"."""
        pairs = re.findall(r"(\S+?)(-?[\d.]+(?:e[-+]\d+)?)(?: |$)", key)
        return Dimension._summed((base, float(power)) for base, power in pairs)

    @staticmethod
    def of_base_units(spelling: str) -> "Dimension | None":
        """Read the form that `unit` writes. Return None for any other spelling."""
        powers = []
        for word in spelling.split(" "):
            if not (found := _BASE_UNIT.fullmatch(word)):
                return None
            top, _, bottom = (found[2] or "1").strip("()").partition("/")
            powers.append((found[1], int(top) / int(bottom or 1)))
        return Dimension._summed(powers)

    @property
    def key(self) -> str:
        """The form that the table of units keeps."""
        return " ".join(f"{base}{power:g}" for base, power in self.powers)

    @property
    def unit(self) -> str:
        """The SI unit, spelt as astropy reads it."""
        words = []
        for base, power in sorted(self.powers, key=lambda pair: pair[1] < 0):
            written = "({}/{})".format(*_fraction(power)) if power % 1 else f"{power:.0f}"
            words.append(base if power == 1 else base + written)
        return " ".join(words)

    @property
    def radians(self) -> float:
        """The power of the radian."""
        return dict(self.powers).get("rad", 0.0)

    @property
    def without_angle(self) -> "Dimension":
        return Dimension(tuple(pair for pair in self.powers if pair[0] != "rad"))

    def __mul__(self, other: "Dimension") -> "Dimension":  # type: ignore[override]
        if not (self.powers and other.powers):
            return self if self.powers else other
        return Dimension._summed(self.powers + other.powers)

    def __pow__(self, exponent: float) -> "Dimension":
        return Dimension._summed((base, power * exponent) for base, power in self.powers)


NONE = Dimension()
ANGLE = Dimension.of("rad1")
# The dimension of a date. A time may be added to it, and the difference of two is a time.
MOMENT = Dimension((("date", 1.0),))
TIME = Dimension.of("s1")
