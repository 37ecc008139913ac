"""Putting expressions in place of symbols, within the limits that a typed formula has."""

from collections.abc import Callable

import sympy

from orbitcalc.core.errors import InputError
from orbitcalc.symbolic.expressions import FUNCTIONS, Expression, exact, function_name, size_of
from orbitcalc.symbolic.reading import LARGEST_EXPONENT, LARGEST_NUMBER

LONGEST = 600  # symbols and numbers


def substituted(
    expression: Expression, value_for: Callable[[Expression], Expression], label: str
) -> Expression:
    """Return an expression built afresh, with `value_for` each symbol, and a fraction for each decimal."""
    too_large = InputError(f"{label}: the formula has too large a number or power. Use a letter for it.")
    not_real = InputError(f"{label}: the formula has no real value.")

    def exceeds(number: Expression, limit: float) -> bool:
        return bool(number.is_Rational and max(abs(number.p), number.q) > limit)

    def built(part: Expression) -> Expression:
        if part.is_Symbol:
            return value_for(part)
        if part.is_Float and abs(part) > LARGEST_NUMBER:
            raise too_large
        if part.is_Float or part.is_Rational or part in (sympy.pi, sympy.E):
            return exact(part) if part.is_Float else part
        if part.is_Atom and part.is_number:
            raise not_real
        if not (part.is_Add or part.is_Mul or part.is_Pow or function_name(part) in (*FUNCTIONS, "abs")):
            raise InputError(
                f"{label}: a formula cannot hold {function_name(part)}. "
                "Use arithmetic, roots, exp, log and trigonometry."
            )
        parts = [built(each) for each in part.args]
        if part.is_Pow and exceeds(parts[1], LARGEST_EXPONENT):
            raise too_large
        whole = part.func(*parts)
        if any(exceeds(each, LARGEST_NUMBER) for each in whole.atoms(sympy.Rational)) or any(
            exceeds(power.exp, LARGEST_EXPONENT) for power in whole.atoms(sympy.Pow)
        ):
            raise too_large
        return whole

    found = built(expression)
    if found.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
        raise not_real
    if size_of(found) > LONGEST:
        raise InputError(f"{label}: the formula is too long. Use a letter for a part of it.")
    return found
