"""A question holds what was asked: the givens and settings of one problem or of many."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError
from orbitcalc.core.quantity import Derived
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.physics import Array

# A given with this before its name is a constant of the user's formula, not a declared quantity.
PARAMETER = "param "


class Given(NamedTuple):
    """One value that the user supplied, with how it was typed."""

    name: str
    label: str  # how the user named it: a flag, a column or a keyword
    value: "Array | None" = None  # SI, one for all rows or one for each; None for a mere word
    sigma: "Array | None" = None  # the standard deviation
    word: str = ""  # a body's name, mean or equatorial, or a setting's text
    scale: float = 1.0  # the SI size of the unit it was typed in
    typed_unit: str = ""  # that unit as it was spelt, if the value has just one
    bare: bool = False  # typed without a unit
    unit: str = ""  # a parameter's, as astropy reads it
    warnings: tuple[str, ...] = ()  # about how it was read
    primary: str = ""  # the central body that it implies, as "moon" implies the Earth
    # Where it rests on the central body, as 3R does: a function for each element of `value`, which until
    # `central_body.resolve_pending` has run is only that function's argument.
    pending: "Array | None" = None
    optional: bool = False  # a file's column, used only in rows that need it
    tentative: bool = False  # an optional one that is instead used in every row that it does not fail
    incidental: bool = False  # an optional one that may describe the central body, so it displaces no default
    expected: bool = False  # an optional one that an earlier run found, and that this one should find too
    fault: str = ""  # why an optional one has no value
    window: tuple[float, float] | None = None  # a range to search, in place of a value
    # For each component of a single typed value, its standard deviation by sources: a `Measure.errors`.
    errors: tuple[Any, ...] = ()

    def transformed(self, change: Callable[[Array], Array]) -> "Given":
        arrays = (self.value, self.sigma, self.pending)
        value, sigma, pending = (None if array is None else change(array) for array in arrays)
        return self._replace(value=value, sigma=sigma, pending=pending)

    def take(self, rows: "Array | slice") -> "Given":
        return self.transformed(lambda array: take(array, rows))


class Rowwise(Protocol):
    def take(self, rows: Array) -> "Rowwise": ...


class Question(NamedTuple):
    """One or more problems that name the same givens, a row each."""

    givens: Mapping[str, Given]
    settings: Mapping[str, Any]  # what is not a quantity, such as `solution`
    size: int = 1
    roles: Role = PLAIN  # the variable that each flag stands for here, as initial_radius for --radius
    near: Rowwise | None = None  # the root of a similar problem, to which a search keeps
    natural: bool = False  # the numbers have no units

    @property
    def wanted(self) -> Sequence[str]:
        """The results to compute, if not all."""
        wanted: Sequence[str] = self.settings.get("wanted", ())
        return wanted

    @property
    def named(self) -> Sequence[str]:
        """The results that are asked for or checked by name."""
        named: Sequence[str] = self.settings.get("named", ())
        return named

    @property
    def derived(self) -> tuple[Derived, ...]:
        """The arithmetic on results that is asked for."""
        return tuple(self.settings.get("derived", ()))

    def take(self, rows: Array) -> "Question":
        givens = {name: given.take(rows) for name, given in self.givens.items()}
        return self._replace(givens=givens, size=len(rows), near=self.near and self.near.take(rows))

    def in_roles(self, roles: Role) -> "Question":
        """Return the question with each given under the name of the variable that it stands for."""
        givens: dict[str, Given] = {}
        for name, given in self.givens.items():
            first = givens.setdefault(roles[name], given)
            if first is not given and not np.array_equal(np.asarray(first.value), np.asarray(given.value)):
                title = QUANTITIES[roles[name]].title
                raise ConflictError(f"{first.label} and {given.label} both set the {title}. Leave one out.")
        return self._replace(givens=givens, roles=roles)

    def with_value(self, name: str, value: Array) -> "Question":
        return self._replace(givens={**self.givens, name: self.givens[name]._replace(value=value, word="")})


def take(array: Array, rows: "Array | slice") -> Array:
    """Return some rows of an array. A single row stands for all of them."""
    return array if array.shape[-1] == 1 else array[..., rows]


def at(array: Array, row: int) -> Any:
    return array[..., row if array.shape[-1] > 1 else 0]
