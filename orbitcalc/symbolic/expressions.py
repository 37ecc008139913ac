"""SymPy expressions: making them from our own syntax trees, taking them apart, and evaluating them."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
import sympy

from orbitcalc.core.expression import PLAIN_OPERATORS, Node
from orbitcalc.solver.evaluation import OPERATIONS

Expression: TypeAlias = Any  # SymPy has no type annotations. A vector is a matrix of three rows.
Powers: TypeAlias = dict[Expression, Expression]  # the exponent of each base in a product
Values: TypeAlias = Mapping[str, Any]  # of the symbols, by name: numbers in SI, or arrays of them

_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
FUNCTIONS: dict[str, Callable[..., Expression]] = {
    "ln": sympy.log,
    **{name: getattr(sympy, name) for name in ("sqrt", "cbrt", "exp")},
    **{prefix + name: getattr(sympy, prefix + name) for name in _TRIGONOMETRIC for prefix in ("", "a")},
}
_NUMERIC: dict[str, Callable[..., Any]] = OPERATIONS | {"acosh": np.arccosh, "cot": lambda x: 1 / np.tan(x)}
_NUMERIC["^"] = np.power  # an exponent may have a letter in it, and so be an array


def symbol_named(name: str) -> Expression:
    return sympy.Symbol(name, positive=True)


def exact(number: float) -> Expression:
    """Return the fraction that a decimal stands for, so that 0.1 is a tenth."""
    return sympy.Rational(repr(float(number)))


def expression_of(
    tree: Node, named: Callable[[str], Expression], functions: Mapping[str, Callable[..., Expression]] = {}
) -> Expression:
    """Return the expression of a tree. `named` gives that of each name, and `functions` add to the usual."""
    operations = {**PLAIN_OPERATORS, **FUNCTIONS, **functions}
    return tree.value(lambda name: sympy.pi if name == "pi" else named(name), exact, operations)


def is_vector(expression: Expression) -> bool:
    return isinstance(expression, sympy.MatrixBase)


def components_of(expression: Expression) -> list[Expression]:
    """Return a vector's three components, or else the expression alone."""
    return list(expression) if is_vector(expression) else [expression]


def names_of(expression: Expression) -> list[str]:
    return sorted(symbol.name for symbol in expression.free_symbols)


def function_name(call: Expression) -> str:
    """Return our name for the function that an expression calls."""
    name: str = call.func.__name__
    return {"log": "ln", "Abs": "abs"}.get(name, name)


def powers_in(product: Expression) -> tuple[Expression, Powers]:
    """Return a product's rational coefficient, and the powers of its other factors."""
    coefficient, factors = product.as_coeff_mul()
    powers: Powers = {}
    for factor in factors:
        base, exponent = factor.args if factor.is_Pow and factor.exp.is_Rational else (factor, sympy.S.One)
        powers[base] = powers.get(base, 0) + exponent
    return coefficient, powers


def size_of(expression: Expression) -> int:
    """Return how many symbols and numbers are written in it."""
    return sum(1 for part in sympy.preorder_traversal(expression) if part.is_Atom and part != -1)


def value_of(expression: Expression, values: Values) -> Any:
    """Evaluate an expression that is no vector. The result is NaN where it has no real value."""
    if expression.is_Symbol:
        return values[expression.name]
    if expression.is_Atom:
        return np.float64(expression if expression.is_real else np.nan)
    parts = [value_of(part, values) for part in expression.args]
    with np.errstate(all="ignore"):
        if expression.is_Add:
            return sum(parts)
        if expression.is_Mul:
            return np.prod(np.broadcast_arrays(*parts), axis=0)
        if expression.is_Pow:
            return np.power(*parts)
        return _NUMERIC[function_name(expression)](*parts)


def value_of_tree(tree: Node, values: Values) -> Any:
    """Evaluate a formula just as it is printed."""
    with np.errstate(all="ignore"):
        return tree.value(lambda name: np.pi if name == "pi" else values[name], np.float64, _NUMERIC)
