"""Reading what --get and --check name: a result, or arithmetic on results."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import ALSO_TYPED, QUANTITIES, named, normal_name, result_named
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, quoted
from orbitcalc.core.quantity import Derived, Quantity, Renamed
from orbitcalc.core.tokens import value_tokens
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import dimension_of
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import Amount
from orbitcalc.reading.arithmetic import Arithmetic
from orbitcalc.reading.conversion import Calculated, converted
from orbitcalc.reading.numbers import NO_GUESS

_AXES = {"_x": 0, "_y": 1, "_z": 2, ".x": 0, ".y": 1, ".z": 2}
UNCERTAINTY = "_uncertainty"  # after a result's name, its standard deviation
_OWN_NAME = re.compile(r"[^\W\d]\w{0,63}")
_SHORT_FOR = {"R": "body_radius", "schwarzschild": "schwarzschild_radius"}
# The word mass, where it is no part of a name or a unit such as total mass, mass-1, earth.mass or solar mass.
_PLAIN_MASS = re.compile(
    r"(?<![\w.])(?<![a-z][ -])mass(?![\w.]|-[a-z]|[ -][12]\b(?!\.)| (?!(?:in|into|to|as|per) )[a-z])",
    re.IGNORECASE,
)


def with_mass_named(text: str, name: str, is_get: bool = False) -> str:
    """Return the text of --get, --check or --unit, with this result in place of a plain `mass`."""
    if is_get:  # where what stands before an equals sign is the user's own name
        return ",".join(
            "".join([*part.rpartition("=")[:2], _PLAIN_MASS.sub(name, part.rpartition("=")[2])])
            for part in text.split(",")
        )
    results, equals, value = text.partition("=")
    return _PLAIN_MASS.sub(name, results) + equals + value


def meant_among(typed: str, names: Collection[str]) -> Quantity | None:
    """Return the quantity that a typed name means, if it is one of these. Failing a vector, velocity is
    speed.
    """
    for spelling in (typed, normal_name(typed).replace("velocity", "speed")):
        quantity = named(spelling) or ALSO_TYPED.get(spelling)
        if quantity and quantity.name in names:
            return quantity
    own = (name.quantity for name in names if isinstance(name, Derived) and name == normal_name(typed))
    return next(own, None)


def renamed(result: str, name: str, label: str) -> Renamed:
    """Return a result, or arithmetic on results, under the user's own name."""
    if not _OWN_NAME.fullmatch(name):
        raise InputError(
            f"{label}: {quoted(name)} cannot be a name. Use letters, digits and _, as in laps=1d/period."
        )
    found = Renamed(name)
    found.original, found.quantity = result, QUANTITIES[result]._replace(name=found, public=False)
    if isinstance(result, Derived):
        found.needs, found.evaluate, found.warnings = result.needs, result.evaluate, result.warnings
        found.uses_uncertainties = result.uses_uncertainties
    else:
        found.needs, found.evaluate, found.warnings = (result,), lambda values, _: values[result], ()
    return found


def plain_names(names: Iterable[str]) -> list[str]:
    """Return the results that these names need, whether they are results or arithmetic on them."""
    needed: list[str] = []
    for name in names:
        needed += name.needs if isinstance(name, Derived) else [name]
    return needed


class _ResultNames:
    """The `Names` of a command's results. Without `values` each is NaN, which still shows its dimension."""

    def __init__(
        self, results: Collection[str], label: str, natural: bool, values: Mapping[str, Any] | None = None
    ) -> None:
        self._results = results
        self._label = label
        self._natural = natural
        self._values = values
        self.used: dict[str, None] = {}  # an ordered set
        self.has_uncertainty = False

    def __call__(self, word: str) -> Amount | None:
        is_sigma = word.lower().endswith(UNCERTAINTY)
        word = word[: -len(UNCERTAINTY)] if is_sigma else word
        axis = _AXES.get(word[-2:].lower())
        stem = word if axis is None else word[:-2]
        quantity = meant_among(_SHORT_FOR.get(word, stem), self._results)
        if not quantity or (axis is not None and not quantity.vector):
            return None
        if not quantity.kind.numeric:
            raise InputError(
                f"{self._label}: {quantity.name} is {quantity.kind.noun}, so it takes no arithmetic."
            )
        self.used[quantity.name] = None
        self.has_uncertainty |= is_sigma
        if self._values is None:
            value = np.full((3, 1) if quantity.vector else 1, np.nan)
        elif is_sigma:
            value = self._values.get(quantity.name + UNCERTAINTY, np.zeros_like(self._values[quantity.name]))
        else:
            value = self._values[quantity.name]
        dimension = NONE if self._natural and quantity.kind.si != "rad" else dimension_of(quantity.kind)
        return Amount(value if axis is None else value[axis], dimension)


def read_result(
    text: str, unit: str | None, results: Collection[str], label: str, may_be_natural: bool
) -> tuple[Quantity, Calculated | None]:
    """Return the result that a text names, and None.

    If the text is arithmetic, return a quantity made for it, and its conversion to `unit`.
    """
    text = text.strip()
    # -period is arithmetic, but -a and --period are flags.
    negated = text.startswith("-") and not text.startswith("--") and len(text) > 2
    if not negated and (quantity := meant_among(text, results)):
        return quantity, None
    tokens = value_tokens(text)[:-1]
    if len(tokens) < 2 and not text.lower().endswith((*_AXES, UNCERTAINTY)):
        return result_named(text, results, label), None

    def unknown(word: str) -> str:
        words_only = all(token.kind == "name" or token.text == "-" for token in tokens)
        if words_only and did_you_mean(normal_name(text), results, ""):
            word = text  # the whole is one misspelt name
        remedy = did_you_mean(normal_name(word), results, "--all shows the names.", count=3)
        return f"{label}: {quoted(word)} is not a result of this command. {remedy}"

    arithmetic = Arithmetic(
        text, label, _ResultNames(results, label, natural=False), None, NO_GUESS, unknown, on_results=True
    )
    try:
        return _derived(arithmetic, unit, results, None)
    except UnitError as unit_error:
        if not may_be_natural or unit is not None:
            raise
        return _derived(arithmetic, unit, results, unit_error)


def _derived(
    arithmetic: Arithmetic, unit: str | None, results: Collection[str], unit_error: UnitError | None
) -> tuple[Quantity, Calculated]:
    """Declare a quantity for the arithmetic. With a `unit_error`, it holds in natural units only."""
    label, text = arithmetic.label, arithmetic.text
    names = arithmetic.names = _ResultNames(results, label, natural=bool(unit_error))
    found = converted(arithmetic, unit)
    if not names.used:
        raise InputError(f"{label}: {quoted(text)} has no result in it. --all shows the names.")
    if found.amount.errors:
        raise InputError(f"{label}: {quoted(text)} takes no ±. Put uncertainties on the givens.")

    def evaluate(values: Mapping[str, Any], natural: bool) -> Array:
        if unit_error and not natural:
            raise unit_error
        readings = arithmetic.readings(_ResultNames(results, label, bool(unit_error), values), strict=False)
        reading = next(islice(readings, found.choice, None))
        if natural and reading.needs_si:
            raise UnitError(
                f"{label}: these numbers are in natural units, so {quoted(text)} can have no unit."
            )
        return np.asarray(reading.amount.value)

    name = Derived(text)
    name.needs, name.evaluate = tuple(names.used), evaluate
    name.uses_uncertainties = names.has_uncertainty
    name.warnings = tuple(f"{label}: {warning}" for warning in found.warnings)
    of_shape = all(QUANTITIES[each].kind in (kinds.LENGTH, kinds.NUMBER) for each in name.needs)
    if of_shape and "focal_distance" in results and any(node.text == "c" for node in arithmetic.tree.walk()):
        name.warnings += (f"{label}: c is read as the speed of light. The conic's c is focal_distance.",)
    traits = QUANTITIES[name.needs[0]].traits & Trait.DRIFT  # a multiple of a slow rate is shown as one
    name.quantity = Quantity(name, name, found.kind, "", vector=found.amount.is_vector, traits=traits)
    return name.quantity, found
