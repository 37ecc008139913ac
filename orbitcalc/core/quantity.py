"""The declaration of a quantity: its names, its kind, its allowed range and its traits."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.kinds import DATE, Kind
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array


class Range(NamedTuple):
    """The values that a quantity may take, with the words that an error uses for them."""

    wording: str
    low: float = -math.inf
    high: float = math.inf
    excludes: float = math.nan  # one value that is not allowed, usually an end

    def admits(self, value: Array) -> Array:
        return np.asarray((value >= self.low) & (value <= self.high) & (value != self.excludes))


ANY = Range("a number")
POSITIVE = Range("above zero", 0, excludes=0)
NEGATIVE = Range("below zero", high=0, excludes=0)
NOT_NEGATIVE = Range("zero or more", 0)
NOT_ZERO = Range("other than zero", excludes=0)
FRACTION = Range("from 0 to 1", 0, 1)
AT_LEAST_ONE = Range("1 or more", 1)
UP_OR_DOWN = Range("from -90 to 90 deg", -math.pi / 2, math.pi / 2)
QUARTER_TURN = Range("from 0 to 90 deg", 0, math.pi / 2)
HALF_TURN = Range("from 0 to 180 deg", 0, math.pi)
SOME_TURN = Range("above 0 and at most 180 deg", 0, math.pi, excludes=0)


class Quantity(NamedTuple):
    """A quantity in a role, such as the period of the orbit that a transfer leaves.

    The catalogue declares each quantity once, with no role, and `core/roles.py` makes the copies.
    """

    name: str  # the JSON key, CSV column, Python keyword and, with hyphens, the flag
    symbol: str  # its name in formulas
    kind: Kind
    help: str
    allowed: Range = ANY
    aliases: tuple[str, ...] = ()
    short: str = ""
    vector: bool = False
    traits: Trait = Trait.NONE
    height_of: str = ""  # for an altitude, the radius that it is the height of
    public: bool = True  # otherwise it appears in the working only
    words: tuple[str, ...] = ()  # what it may be, or be given as, besides a number
    names_body: bool = False  # a word that is given, as a built-in body's name
    figure: str = ""  # which of a body's figures its name stands for here, as "density" in 2*earth
    mistaken_for: str = ""  # what may be meant instead, where this given conflicts with the others
    # Aliases for typing only. A file's column of such a name is passed through.
    also_typed: tuple[str, ...] = ()
    heading: str = ""  # where --help and the reference list it
    role: str = ""  # the name of its role, if it has one
    copy_of: str = ""  # in a role, the name of the declared quantity
    precedence: int = 0  # of two givens that say the same thing, the one with the lower number is used

    def has(self, traits: Trait) -> bool:
        """Return whether it has any of these traits."""
        return bool(self.traits.value & traits.value)

    @property
    def plain(self) -> str:
        """The name of the quantity without its role: "period" for from_period."""
        return self.copy_of or self.name

    @property
    def wraps(self) -> bool:
        return self.has(Trait.DIRECTION)

    @property
    def may_be_given(self) -> bool:
        return self.kind.numeric or self.kind is DATE or self.names_body

    @property
    def flag(self) -> str:
        return flag_for(self.name)

    @property
    def title(self) -> str:
        return self.name.replace("semi_", "semi-").replace("_", " ")


class Derived(str):
    """Arithmetic on results, such as 2*period. It serves as a result's name, and carries its declaration."""

    quantity: Quantity
    needs: tuple[str, ...]  # the results in it
    evaluate: Callable[[Mapping[str, Any], bool], Array]  # from those, and whether they are in natural units
    warnings: tuple[str, ...]  # about how it was read
    uses_uncertainties = False  # it has a name such as speed_uncertainty in it

    @property
    def arithmetic(self) -> str:
        return str(self)


class Renamed(Derived):
    """A result, or arithmetic on results, under a name of the user's own.

    It equals no plain name, so that the user may call it `time` even though the catalogue has a time.
    """

    original: str

    @property
    def arithmetic(self) -> str:
        return str(self.original)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Renamed) and str(self) == str(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((str(self),))


class Catalogue(dict[str, Quantity]):
    """Quantities by name. It answers for derived names too, without holding them."""

    def __missing__(self, name: str) -> Quantity:
        if isinstance(name, Derived):
            return name.quantity
        raise KeyError(name)


def flag_for(name: str) -> str:
    return "--" + name.replace("_", "-")
