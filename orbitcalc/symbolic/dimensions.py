"""The dimension of each symbol, which follows from where it stands.

The powers of the base units in a product are linear in those of its symbols. So each place that must have
some dimension gives a linear equation, and the equations are solved by elimination as they come. An angle
counts as a plain number.
"""

from collections.abc import Iterable
from fractions import Fraction

import sympy

from orbitcalc.core.kinds import Kind
from orbitcalc.core.units import dimension_of
from orbitcalc.core.units.dimensions import NONE, Dimension
from orbitcalc.symbolic.expressions import Expression, components_of

# The power of each base unit, which is a string, and of each symbol whose dimension is still open.
_Form = dict[str | Expression, Fraction]


class Mismatch(Exception):
    """An expression cannot have the dimension that its place needs."""

    def __init__(self, is_within: bool) -> None:
        self.is_within = is_within  # the fault is among its own terms, or in a function's argument


def dimension_for(kind: Kind) -> Dimension:
    return dimension_of(kind).without_angle if kind.si else NONE


class Dimensions:
    """What is known so far of the symbols' dimensions."""

    def __init__(self) -> None:
        self._solved: dict[Expression, _Form] = {}

    def require(self, expression: Expression, dimension: Dimension) -> None:
        """Note that an expression has this dimension. If it cannot, raise Mismatch, and note nothing."""
        before = dict(self._solved)
        wanted: _Form = {base: Fraction(power).limit_denominator() for base, power in dimension.powers}
        try:
            for component in filter(None, components_of(expression)):  # zero has every dimension
                self._equate(self._form(component), wanted, is_within=False)
        except Mismatch:
            self._solved = before
            raise

    def of(self, expression: Expression) -> Dimension:
        """Return an expression's dimension. A symbol whose own is still open counts as a plain number."""
        form = self._reduced(self._form(expression))
        return Dimension(
            tuple(sorted((key, float(power)) for key, power in form.items() if isinstance(key, str)))
        )

    def _form(self, expression: Expression) -> _Form:
        if expression.is_Symbol:
            return {expression: Fraction(1)}
        if expression.is_Pow and expression.exp.is_Rational:
            return _combined([(self._form(expression.base), Fraction(expression.exp.p, expression.exp.q))])
        forms = [self._form(part) for part in expression.args]
        if expression.is_Mul:
            return _combined((form, Fraction(1)) for form in forms)
        shared = forms[0] if expression.is_Add or isinstance(expression, sympy.Abs) else {}
        for form in forms:
            self._equate(form, shared, is_within=True)
        return shared

    def _reduced(self, form: _Form) -> _Form:
        """Return the form with no symbol in it whose dimension has been solved for."""
        return _combined(
            (self._reduced(self._solved[key]) if key in self._solved else {key: Fraction(1)}, power)
            for key, power in form.items()
        )

    def _equate(self, one: _Form, other: _Form, is_within: bool) -> None:
        difference = self._reduced(_combined([(one, Fraction(1)), (other, Fraction(-1))]))
        if not difference:
            return
        open_symbols = sorted((key for key in difference if not isinstance(key, str)), key=str)
        if not open_symbols:
            raise Mismatch(is_within)
        power = difference.pop(symbol := open_symbols[-1])
        self._solved[symbol] = _combined([(difference, -1 / power)])


def _combined(terms: Iterable[tuple[_Form, Fraction]]) -> _Form:
    """Return the form of a product, from each factor's form and exponent."""
    total: _Form = {}
    for form, exponent in terms:
        for key, power in form.items():
            total[key] = total.get(key, Fraction(0)) + power * exponent
    return {key: power for key, power in total.items() if power}
