"""Forward-mode automatic differentiation, to second order.

A jet is a value with its first two derivatives. Each operation applies the rules of calculus to all three, so
a formula that is evaluated on jets gives its derivatives without finite differences.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.physics import Array


class Jet(NamedTuple):
    value: Array
    slope: Array
    curvature: Array


def constant(value: float) -> Jet:
    return Jet(np.asarray(value, float), np.asarray(0.0), np.asarray(0.0))


def variable(value: Array) -> Jet:
    return Jet(value, np.asarray(1.0), np.asarray(0.0))


def _is_constant(a: Jet) -> bool:
    return a.value.ndim == 0 and not a.slope and not a.curvature


def _chain_rule(a: Jet, value: Array, first: Array, second: Array) -> Jet:
    """Return the jet of f(a), given the value of f and its two derivatives there."""
    if _is_constant(a):  # even where the function has no derivative
        return constant(float(value))
    return Jet(value, first * a.slope, second * a.slope**2 + first * a.curvature)


def add(a: Jet, b: Jet) -> Jet:
    return Jet(*map(np.add, a, b))


def negate(a: Jet) -> Jet:
    return Jet(*map(np.negative, a))


def multiply(a: Jet, b: Jet) -> Jet:
    if _is_constant(a) or _is_constant(b):
        factor, other = (a, b) if _is_constant(a) else (b, a)
        return Jet(*(factor.value * part for part in other))
    return Jet(
        a.value * b.value,
        a.slope * b.value + a.value * b.slope,
        a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature,
    )


def divide(a: Jet, b: Jet) -> Jet:
    value = a.value / b.value
    slope = (a.slope - value * b.slope) / b.value
    return Jet(value, slope, (a.curvature - 2 * slope * b.slope - value * b.curvature) / b.value)


def power(a: Jet, b: Jet) -> Jet:
    if not _is_constant(b):
        return FUNCTIONS["exp"](multiply(b, FUNCTIONS["ln"](a)))
    x, n = a.value, b.value
    first = n * x ** (n - 1) if n else np.zeros_like(x)
    second = n * (n - 1) * x ** (n - 2) if n not in (0, 1) else np.zeros_like(x)
    return _chain_rule(a, x**n, first, second)


def _lifted(
    value: Callable[[Array], Any], derivatives: Callable[[Array, Array], Any]
) -> Callable[[Jet], Jet]:
    """Turn a function of numbers into one of jets."""

    def apply(a: Jet) -> Jet:
        y = value(a.value)
        return _chain_rule(a, y, *derivatives(a.value, y))

    return apply


# Each function, and its two derivatives in terms of its argument x and its value y.
_DERIVATIVES: dict[str, tuple[Callable[[Array], Any], Callable[[Array, Array], Any]]] = {
    "sqrt": (np.sqrt, lambda x, y: (0.5 / y, -0.25 / (x * y))),
    "cbrt": (np.cbrt, lambda x, y: (y / (3 * x), -2 * y / (9 * x**2))),
    "abs": (np.abs, lambda x, y: (np.sign(x), 0 * y)),
    "exp": (np.exp, lambda x, y: (y, y)),
    "ln": (np.log, lambda x, y: (1 / x, -1 / x**2)),
    "log10": (np.log10, lambda x, y: (np.log10(np.e) / x, -np.log10(np.e) / x**2)),
    "sin": (np.sin, lambda x, y: (np.cos(x), -y)),
    "cos": (np.cos, lambda x, y: (-np.sin(x), -y)),
    "tan": (np.tan, lambda x, y: (1 + y**2, 2 * y * (1 + y**2))),
    "asin": (np.arcsin, lambda x, y: ((1 - x**2) ** -0.5, x * (1 - x**2) ** -1.5)),
    "acos": (np.arccos, lambda x, y: (-((1 - x**2) ** -0.5), -x * (1 - x**2) ** -1.5)),
    "atan": (np.arctan, lambda x, y: (1 / (1 + x**2), -2 * x / (1 + x**2) ** 2)),
    "sinh": (np.sinh, lambda x, y: (np.cosh(x), y)),
    "cosh": (np.cosh, lambda x, y: (np.sinh(x), y)),
    "tanh": (np.tanh, lambda x, y: (np.cosh(x) ** -2, -2 * y * np.cosh(x) ** -2)),
    "asinh": (np.arcsinh, lambda x, y: ((1 + x**2) ** -0.5, -x * (1 + x**2) ** -1.5)),
}
_ALIASES = {"log": "ln", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_DERIVATIVES |= {alias: _DERIVATIVES[name] for alias, name in _ALIASES.items()}
PLAIN_FUNCTIONS = {name: value for name, (value, _) in _DERIVATIVES.items()}
FUNCTIONS = {name: _lifted(*pair) for name, pair in _DERIVATIVES.items()}
OPERATORS: dict[str, Callable[..., Jet]] = {
    "+": add,
    "-": lambda a, b: add(a, negate(b)),
    "*": multiply,
    "/": divide,
    "^": power,
    "negate": negate,
}
