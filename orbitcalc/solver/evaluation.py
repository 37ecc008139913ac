"""Evaluating the program's own expressions on arrays. A value is NaN where there is no real one."""

import operator
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any, Protocol, TypeAlias

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node, parse
from orbitcalc.physics import Array, rounding, vectors


class Values(Protocol):
    """Anything that gives a variable's value by its name."""

    def __getitem__(self, name: str, /) -> Any: ...


def _unit_interval(x: Array) -> Array:
    """Make a sine or cosine that is ±1 but for rounding exactly so."""
    return np.where(rounding.subtract(np.asarray(1.0), np.abs(x)) == 0, np.sign(x), x)


def _power(base: Array, exponent: np.float64) -> Array:
    # On a scalar, ** rounds otherwise than on an array, and a row must be the same alone as in a table.
    return base * base if exponent == 2 else np.power(base, exponent)


_CONSTANTS = {"pi": np.float64(np.pi), "true": np.True_, "false": np.False_}
OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": rounding.add,
    "-": rounding.subtract,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negate": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "and": operator.and_,
    "or": operator.or_,
    "not": np.logical_not,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "exp": np.exp,
    "ln": np.log,
    "abs": np.abs,
    "sign": np.sign,
    "max": np.maximum,
    "min": np.minimum,
    "mod": np.mod,
    "sin": rounding.sin,
    "cos": rounding.cos,
    "tan": lambda x: rounding.sin(x) / rounding.cos(x),
    "asin": lambda x: np.arcsin(_unit_interval(x)),
    "acos": lambda x: np.arccos(_unit_interval(x)),
    "atan": np.arctan,
    "atan2": lambda y, x: np.arctan2(y + 0.0, x),  # adding zero clears a negative zero
    "sinh": np.sinh,
    "cosh": np.cosh,
    "asinh": np.arcsinh,
    "tanh": np.tanh,
    "atanh": np.arctanh,
    "vector": vectors.vector,
    "dot": vectors.dot,
    "cross": vectors.cross,
    "norm": vectors.norm,
    "x": operator.itemgetter(0),
    "y": operator.itemgetter(1),
    "z": operator.itemgetter(2),
}


Compiled: TypeAlias = Callable[[Values], Any]


def compiled(node: Node) -> Compiled:
    """Return a function that evaluates the expression, given the values of its variables."""
    function: Compiled = node.value(_variable, lambda number: _constant(np.float64(number)), _COMPOSERS)
    return function


def _variable(symbol: str) -> Compiled:
    return (
        _constant(_CONSTANTS[symbol]) if symbol in _CONSTANTS else operator.itemgetter(BY_SYMBOL[symbol].name)
    )


def _constant(value: Any) -> Compiled:
    return lambda _: value


def _composed(operation: Callable[..., Any], *parts: Compiled) -> Compiled:
    if len(parts) == 1:  # one or two operands are the commonest, and are quicker without the list
        (only,) = parts
        return lambda values: operation(only(values))
    if len(parts) == 2:
        first, second = parts
        return lambda values: operation(first(values), second(values))
    return lambda values: operation(*[part(values) for part in parts])


_COMPOSERS = {name: partial(_composed, operation) for name, operation in OPERATIONS.items()}


def with_scalars(values: Values, names: Iterable[str]) -> dict[str, Any]:
    """Return these values, with a single row as a scalar, on which arithmetic is ten times quicker."""
    found = {}
    for name in names:
        value = values[name]
        found[name] = value[0] if isinstance(value, np.ndarray) and value.shape == (1,) else value
    return found


def can_evaluate(node: Node) -> bool:
    """Return whether it is plain arithmetic, with no integral, minimum or function of a command's own."""
    return all(part.text in OPERATIONS for part in node.walk() if part.kind == "call")


@cache
def _compiled_text(text: str) -> Compiled:
    return compiled(parse(text))


def evaluate(text: str, values: Values) -> Any:
    return _compiled_text(text)(values)


def lacks_real_value(node: Node, values: Values) -> Array:
    """Return the rows in which a root or an inverse sine is asked of what has none, as against 0/0."""
    rows = np.array([False])
    for part in node.walk():
        if part.kind == "call" and part.text in ("sqrt", "asin", "acos", "ln"):
            rows = rows | (np.isfinite(compiled(part.parts[0])(values)) & np.isnan(compiled(part)(values)))
    return rows
