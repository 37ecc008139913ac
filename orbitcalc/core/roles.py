"""Roles: which orbit, point or body a quantity belongs to, in a problem that has several.

`initial_period`, `to_period` and `phasing_period` are one quantity, the period, in three roles. A role maps
the plain names to its own. The laws are written in plain names, and `solver.rules.in_role` rewrites them.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from orbitcalc.core.quantity import Quantity, Range
from orbitcalc.core.traits import Trait


class Role(Mapping[str, str]):
    """A map from plain names to the names of one orbit's, point's or body's variables.

    A name that the role does not have stays as it is. So `FROM["mu"]` is "mu", which all orbits share.
    """

    def __init__(self, names: Mapping[str, str]) -> None:
        self._names = dict(names)
        self._key = frozenset(self._names.items())
        self.variables = frozenset(self._names.values())

    def __getitem__(self, plain: str) -> str:
        return self._names.get(plain, plain)

    def __contains__(self, plain: object) -> bool:
        return plain in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Role) and self._key == other._key

    def __or__(self, other: Mapping[str, str]) -> "Role":
        """Combine two roles, such as an orbit's and the body's that it is about."""
        return Role({**self._names, **other})


PLAIN = Role({})


class Irregular(NamedTuple):
    """What differs from the pattern, for a variable whose name or symbol is fixed by convention."""

    name: str = ""
    symbol: str = ""
    help: str = ""
    traits: Trait | None = None
    allowed: Range | None = None
    aliases: tuple[str, ...] = ()


class RoleNaming(NamedTuple):
    """How a role's variables are named and described."""

    prefix: str
    subscript: str
    heading: str
    owner: str  # it ends each variable's help, as in "of the orbit that is left"
    title: str = ""  # how the working names a variable, with {} for the quantity's own title
    keeps_precedence: bool = (
        False  # whether a copy is taken where its original is, and not where it is declared
    )

    def copy(self, quantity: Quantity, irregular: Irregular, precedence: int) -> Quantity:
        """Return the quantity in this role."""
        name = f"{self.prefix}_{quantity.name}"
        stem = quantity.symbol.removesuffix("_vec")
        symbol = f"{stem}_{self.subscript}" + ("_vec" if quantity.vector else "")
        return Quantity(
            irregular.name or name,
            irregular.symbol or symbol,
            quantity.kind,
            irregular.help or f"{quantity.help} ({self.owner})",
            irregular.allowed or quantity.allowed,
            aliases=irregular.aliases,
            vector=quantity.vector,
            traits=quantity.traits if irregular.traits is None else irregular.traits,
            public=quantity.public,
            figure=quantity.figure,
            heading=self.heading,
            role=self.prefix,
            copy_of=quantity.name,
            precedence=precedence,
        )
