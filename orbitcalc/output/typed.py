"""What the user typed for each given, so that the table can repeat it and answer in the same units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.question import Given
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import unit_for

# A number in this range is easily read. Outside it, the zeros are hard to count.
SMALLEST_READABLE, LARGEST_READABLE = 0.05, 1e6
_SMALLEST_WITHOUT_EXPONENT = 1e-4

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_FIGURE = re.compile(rf"{_NUMBER}( ± {_NUMBER})?")
_PLAIN_UNIT = re.compile(r"[A-Za-z][A-Za-z0-9^/ -]*")
_IMPERIAL = re.compile(r"\b(mi|yd|ft|inch|lb|lbf|slug|ton|mile_per_hour|ft_per_second)\d?\b")
_METRIC = re.compile(r"\b([kcm]?m|k?g|t|k?N|[kMG]?J|k?m_per_\w+)\d?\b")


class Typed(NamedTuple):
    """One flag as it was typed."""

    text: str  # empty if the flag has several values
    given: Given  # its first value, as read

    @property
    def kind(self) -> kinds.Kind | None:
        """What it measures. The central body's name and a formula's constants have no kind."""
        return QUANTITIES[self.given.name].kind if self.given.name in QUANTITIES else None

    @property
    def unit(self) -> str:
        """The unit that was typed, if any. One with symbols in it, such as M☉, is spelt in plain letters."""
        unit, kind, value = self.given.typed_unit, self.kind, self.given.value
        if kind is None or kind is kinds.NUMBER or value is None:
            return ""
        if not unit:  # a bare zero needs no --si, and so says nothing of the units that are wanted
            return kind.machine if self.given.bare and value.any() else ""
        return unit if _PLAIN_UNIT.fullmatch(unit) else unit_for(unit, kind).spelling.replace("_", " ")

    @property
    def figures(self) -> list[str]:
        """The number that was typed, or a vector's three, if the text is no more than that and a unit."""
        if self.given.value is None or self.given.pending is not None:
            return []
        numbers = self.text.removesuffix(self.given.typed_unit).split(",")
        figures = [re.sub(r" ?(±|\+/?-) ?", " ± ", number.strip()) for number in numbers]
        is_plain = len(figures) == self.given.value.size and all(map(_FIGURE.fullmatch, figures))
        return figures if is_plain else []

    def suits(self, size: float) -> bool:
        """Return whether a value of this size in SI reads as well in the typed unit as the given did."""
        assert self.given.value is not None
        own, number = float(abs(self.given.value).max()) / self.given.scale, size / self.given.scale
        if number == 0 or own >= LARGEST_READABLE or 0 < own < _SMALLEST_WITHOUT_EXPONENT:
            return True  # one who types powers of ten wants them back
        return SMALLEST_READABLE * min(own or 1, 1) <= number < LARGEST_READABLE


def typed_in_a_suitable_unit(typed: Sequence[Typed], kind: kinds.Kind, size: float) -> Typed | None:
    """Return a given whose unit suits a result. The orbit's givens come before the body's."""
    fitting = [each for each in typed if each.kind is kind and each.unit and each.suits(size)]
    return min(fitting, key=lambda each: has(each.given.name, Trait.BODY), default=None)


def is_imperial(typed: Sequence[Typed]) -> bool:
    """Return whether some givens are in miles, feet or pounds, and none is metric."""
    units = " ".join(
        unit_for(each.given.typed_unit, each.kind).spelling
        for each in typed
        if each.kind and each.given.typed_unit
    )
    return bool(_IMPERIAL.search(units)) and not _METRIC.search(units)
