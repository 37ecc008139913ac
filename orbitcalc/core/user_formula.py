"""A formula that a user typed, and its parameters: checked against an allowed list, never run as Python."""

import math
import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, quoted
from orbitcalc.core.expression import CONSTANT_NAMES, FormulaSyntaxError, Node, parse_arithmetic
from orbitcalc.core.reading.numbers import split_number
from orbitcalc.core.reading.text import checked_text
from orbitcalc.core.units import identify
from orbitcalc.core.units.spellings import plain_digits
from orbitcalc.physics import Array, jets

_PLAIN_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
}
_TYPOGRAPHY = str.maketrans({"π": "pi", "φ": "phi", "ϕ": "phi", "θ": "theta", "×": "*", "·": "*"})
_CONTEXT = 20  # characters shown each side of a syntax error


class Parameter(NamedTuple):
    value: float  # SI
    unit: str = ""  # as astropy reads it


def read_parameter(name: str, value: Any) -> Parameter:
    label = f"--param {quoted(name)[1:-1]}"
    reserved = {"r", "phi", "and", "or", "not", *jets.FUNCTIONS, *CONSTANT_NAMES} - {"rho", "psi"}
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name) or name in reserved:
        raise InputError(f"{label}: that name cannot be a parameter's. Use a word such as k or r0.")
    if hasattr(value, "unit") and np.ndim(value) == 0:
        value = f"{float(value.value)!r} {value.unit}"
    text = checked_text(str(value), label)
    if body := all_bodies().get(text.lower()):
        return Parameter(body.mass, "kg")
    found = split_number(text, label)
    if not found or re.search(r"±|\+/?-|\.\.", text):
        raise InputError(f"{label}: {quoted(text)} is not one number. Write it like 4 or 4N/m.")
    number, spelling = found
    unit = identify(spelling.lstrip("* ")) if spelling else None
    if spelling and not unit:
        raise UnitError(f"{label}: {quoted(spelling)} is not a unit I know. Write it like 4N/m.")
    if unit and not math.isfinite(number.value * unit.scale):
        raise InputError(f"{label}: {quoted(text)} is too large to compute with. Check the exponent.")
    return Parameter(number.value * unit.scale, unit.spelling) if unit else Parameter(number.value)


class UserFormula:
    def __init__(self, text: str, label: str, variables: Collection[str]) -> None:
        """The `variables` are other names for the one that it is a function of."""
        self.label, self._variables = label, variables
        text = checked_text(text, label).translate(_TYPOGRAPHY)
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: "^" + plain_digits(raised[0]), text)
        self.text = re.sub(r"^[A-Za-z](\(\w+\))? ?= ?", "", text)  # V(r) = ...
        try:
            self._tree = parse_arithmetic(self.text)
        except FormulaSyntaxError as error:
            start = max(error.position - _CONTEXT, 0)
            before, after = self.text[start : error.position], self.text[error.position :][:_CONTEXT]
            where = f"at {quoted(after)}" if after else "at the end"
            where += f", after {quoted(before)}" if before else ""
            raise InputError(f"{label}: character {error.position + 1}, {where}: {error.problem}.") from None
        for node in self._tree.walk():
            self._check(node)
        names = (node.text for node in self._tree.walk() if node.kind == "name")
        self.parameters = [name for name in dict.fromkeys(names) if name not in (*variables, "pi")]

    def _check(self, node: Node) -> None:
        if node.kind == "number" and math.isinf(float(node.text)):
            raise InputError(f"{self.label}: {quoted(node.text)} is too large to compute with.")
        if node.kind == "call" and node.text not in jets.FUNCTIONS:
            remedy = did_you_mean(node.text, jets.FUNCTIONS, "For a product, put * before the bracket.")
            raise InputError(f"{self.label}: {quoted(node.text)} is not a function I know. {remedy}")
        if node.kind == "call" and len(node.parts) != 1:
            raise InputError(f"{self.label}: {node.text} takes one argument. Use a point for decimals.")
        if node.kind == "name" and node.text in jets.FUNCTIONS:
            raise InputError(f"{self.label}: {node.text} needs its argument in brackets.")

    def function(self, values: Mapping[str, float]) -> Callable[[Array], jets.Jet]:
        """With its derivatives. NaN where it has no value."""
        constants = {name: jets.constant(value) for name, value in {**values, "pi": math.pi}.items()}

        def at(x: Array) -> jets.Jet:
            x = np.atleast_1d(x)
            names = constants | dict.fromkeys(self._variables, jets.variable(x))
            with np.errstate(all="ignore"):
                found = _evaluate(self._tree, names, jets.constant, jets.OPERATORS | jets.FUNCTIONS)
            return jets.Jet(*(np.broadcast_to(part, x.shape) for part in found))

        return at

    def check_dimension(
        self, parameters: Mapping[str, Parameter], variable: str, wanted: str, noun: str
    ) -> None:
        """`variable` and `wanted` are the units of what goes in and what must come out."""
        from orbitcalc.core.units import authority

        def with_units(units: dict[str, Any]) -> Any:
            names = {n: (parameters[n].value if n in parameters else 1.0) * unit for n, unit in units.items()}
            operations = _PLAIN_OPERATORS | jets.PLAIN_FUNCTIONS
            return _evaluate(self._tree, names | {"pi": np.float64(math.pi)}, np.float64, operations)

        spellings = {name: parameters[name].unit for name in self.parameters}
        if fault := authority.has_dimension(
            with_units, spellings | dict.fromkeys(self._variables, variable), wanted
        ):
            raise UnitError(
                f"{self.label} must be {noun}, but {fault}. Give constants their units: --param k=4N/m."
            )


def _evaluate(
    node: Node,
    names: Mapping[str, Any],
    number: Callable[[float], Any],
    operations: Mapping[str, Callable[..., Any]],
) -> Any:
    if node.kind == "name":
        return names[node.text]
    if node.kind == "number":
        return number(float(node.text))
    parts = (_evaluate(part, names, number, operations) for part in node.parts)
    return operations[node.text if node.kind == "call" else node.kind](*parts)
