"""The value of one of the program's formulas, on arrays."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from orbitcalc.core.expression import Node
from orbitcalc.physics import Array, rounding, vectors


class NoRealValue(Exception):
    """A root or an inverse sine was asked of what has none, in the marked rows."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows


def _sqrt(x: Array) -> Array:
    if np.any(x < 0):
        raise NoRealValue(x < 0)
    return np.asarray(np.sqrt(x))


def _unit_interval(x: Array) -> Array:
    gap = rounding.subtract(np.asarray(1.0), np.abs(x))
    if np.any(gap < 0):
        raise NoRealValue(gap < 0)
    return np.where(gap == 0, np.sign(x), x)


CONSTANTS = {"pi": np.float64(np.pi), "true": np.True_, "false": np.False_}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": _sqrt,
    "cbrt": np.cbrt,
    "abs": np.abs,
    "sign": np.sign,
    "max": np.maximum,
    "min": np.minimum,
    "mod": np.mod,
    "sin": rounding.sin,
    "cos": rounding.cos,
    "tan": lambda x: rounding.sin(x) / rounding.cos(x),
    "cot": lambda x: rounding.cos(x) / rounding.sin(x),
    "asin": lambda x: np.arcsin(_unit_interval(x)),
    "acos": lambda x: np.arccos(_unit_interval(x)),
    "atan": np.arctan,
    "atan2": lambda y, x: np.arctan2(y + 0.0, x),  # adding zero clears a negative zero
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asinh": np.arcsinh,
    "vector": vectors.vector,
    "dot": vectors.dot,
    "cross": vectors.cross,
    "norm": vectors.norm,
    "x": operator.itemgetter(0),
    "y": operator.itemgetter(1),
    "z": operator.itemgetter(2),
}
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": rounding.add,
    "-": rounding.subtract,
    "*": operator.mul,
    "/": operator.truediv,
    "^": lambda base, power: base ** float(power),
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
}
_OPERATIONS = FUNCTIONS | OPERATORS


def evaluate(node: Node, value_of: Callable[[str], Any]) -> Any:
    return node.value(
        lambda name: CONSTANTS[name] if name in CONSTANTS else value_of(name), np.float64, _OPERATIONS
    )
