"""A formula that a user typed, such as a potential. It is parsed and checked, and never run as Python."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.errors import InputError, UnitError, did_you_mean, listed, quoted
from orbitcalc.core.expression import PLAIN_OPERATORS, FormulaSyntaxError, Node, parse_arithmetic
from orbitcalc.physics import Array, jets
from orbitcalc.reading.text import checked_text

_JET_OPERATIONS = jets.OPERATORS | jets.FUNCTIONS
_TYPOGRAPHY = str.maketrans({"π": "pi", "φ": "phi", "ϕ": "phi", "θ": "theta", "×": "*", "·": "*"})


class Parameter(NamedTuple):
    value: float  # SI
    unit: str = ""  # as astropy reads it


class UserFormula:
    """A function of one variable. Every other name in it is a parameter."""

    def __init__(self, text: str, label: str, variables: Collection[str]) -> None:
        """Parse the text. `variables` are the names by which it may refer to its one variable."""
        self.label, self._variables = label, variables
        text = checked_text(text, label).translate(_TYPOGRAPHY)
        self.text = re.sub(r"^[A-Za-z](\(\w+\))? ?= ?", "", text)  # V(r) = ...
        try:
            self._tree = parse_arithmetic(self.text)
        except FormulaSyntaxError as error:
            function = re.search(r"\w*$", self.text[: error.position].strip())
            unbracketed = function and function[0] in jets.FUNCTIONS
            problem = "a function needs its argument in brackets" if unbracketed else error.problem
            raise InputError(f"{label}: {error.place_in(self.text)}: {problem}.") from None
        for node in self._tree.walk():
            self._check(node)
        names = [node.text for node in self._tree.walk() if node.kind == "name"]
        self.parameters = [name for name in dict.fromkeys(names) if name not in (*variables, "pi")]
        # Anywhere but in e^(...r...), e is as likely a charge or an eccentricity.
        exponentials = [node for node in self._tree.walk() if self._is_exponential(node)]
        self.e_is_eulers = names.count("e") == len(exponentials)

    def _is_exponential(self, node: Node) -> bool:
        """Return whether the node is e to a power that has the variable in it."""
        if node.kind != "^":
            return False
        base, exponent = node.parts
        return base.text == "e" and any(each.text in self._variables for each in exponent.walk())

    def _check(self, node: Node) -> None:
        if node.kind == "number" and math.isinf(float(node.text)):
            raise InputError(f"{self.label}: {quoted(node.text)} is too large to compute with.")
        if node.kind == "call" and node.text not in jets.FUNCTIONS:
            remedy = did_you_mean(node.text, jets.FUNCTIONS, "For a product, put * before the bracket.")
            raise InputError(f"{self.label}: {quoted(node.text)} is not a function I know. {remedy}")
        if node.kind == "call" and len(node.parts) != 1:
            raise InputError(f"{self.label}: {node.text} takes one argument. Use a point for decimals.")
        if node.kind == "name" and node.text in ("and", "or", "not"):
            raise InputError(f"{self.label}: {quoted(node.text)} is not allowed in a formula.")
        if node.kind == "name" and node.text in jets.FUNCTIONS:
            raise InputError(f"{self.label}: {node.text} needs its argument in brackets.")

    def function(self, values: Mapping[str, float]) -> Callable[[Array], jets.Jet]:
        """Return the formula as a function that also gives two derivatives, or NaN where it has no value."""
        constants = {name: jets.constant(value) for name, value in {**values, "pi": math.pi}.items()}

        def at(x: Array) -> jets.Jet:
            x = np.atleast_1d(x)
            names = constants | dict.fromkeys(self._variables, jets.variable(x))
            with np.errstate(all="ignore"):
                found = self._tree.value(names.__getitem__, jets.constant, _JET_OPERATIONS)
            return jets.Jet(*(np.broadcast_to(part, x.shape) for part in found))

        return at

    def check_dimension(
        self, parameters: Mapping[str, Parameter], variable: str, wanted: str, noun: str
    ) -> None:
        """Refuse the formula unless it comes out in the `wanted` unit when its variable is in `variable`."""
        from orbitcalc.core.units import authority

        def with_units(units: dict[str, Any]) -> Any:
            values = {name: parameter.value for name, parameter in parameters.items()}
            names = {name: values.get(name, 1.0) * unit for name, unit in units.items()}
            names["pi"] = np.float64(math.pi)
            return self._tree.value(names.__getitem__, np.float64, PLAIN_OPERATORS | jets.PLAIN_FUNCTIONS)

        spellings = {name: parameters[name].unit for name in self.parameters}
        all_spellings = spellings | dict.fromkeys(self._variables, variable)
        if fault := authority.dimension_fault(with_units, all_spellings, wanted):
            units = listed(f"{name} has {unit or 'none'}" for name, unit in list(spellings.items())[:6])
            remedy = (
                f"Check the units: {units}." if spellings else "Write its constants as --param, with units."
            )
            raise UnitError(f"{self.label} must be {noun}, but {fault}. {remedy}")
