"""Simplifying on the branch that the sample lies on.

An expression is kept as a product of powers of irreducible factors, each of which is positive at the sample.
So equal factors cancel, a root can be taken of each factor by itself, and no absolute value is needed. The
factors that were taken as positive are the candidates for a formula's conditions.

Every step is bounded: a sum that would expand into too many terms is left as it stands.
"""

import math
from collections.abc import Callable

import sympy

from orbitcalc.symbolic.expressions import Expression, is_vector, powers_in, size_of, value_of
from orbitcalc.symbolic.polynomials import (
    MOST_TERMS,
    by_identities,
    common_factor,
    expanded,
    factorised,
    has_sum_below,
    is_half_angle,
    is_plainly_positive,
    product_of,
    terms_when_expanded,
)

ROUNDING = 1e-12  # a sum this much smaller than its terms, at values in no special relation, is zero
_INVERSES = (sympy.asin, sympy.acos, sympy.atan, sympy.asinh, sympy.acosh, sympy.atanh)
_SINES = (sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
_RATIOS = {sympy.tan: _SINES[:2], sympy.cot: _SINES[1::-1], sympy.tanh: _SINES[2:]}
_WORTH_OF_A_DIFFERENCE = 5  # symbols and numbers
MOST_TERMS_TO_GROUP = 12
_HALF = sympy.S.Half


class Simplifier:
    def __init__(self, values: dict[str, float]) -> None:
        self.values = values  # of the symbols, at the sample
        self.taken_as_positive: dict[Expression, None] = {}  # an ordered set
        self.grouped: dict[Expression, Expression] = {}  # for an expanded sum, as short a form with brackets
        self.as_sums: dict[Expression, Expression] = {}  # for a product, the sum that it was factorised from
        self._brackets: dict[Expression, None] = {}
        self._simplest: dict[Expression, Expression] = {}

    @property
    def functions(self) -> dict[str, Callable[..., Expression]]:
        """The laws' functions that choose by a value, or that act on vectors."""
        return {
            "abs": lambda x: self.sign(x) * x,
            "sign": self.sign,
            "max": lambda x, y: x if self.sign(x - y) >= 0 else y,
            "min": lambda x, y: y if self.sign(x - y) >= 0 else x,
            "mod": lambda x, y: x - math.floor(self.value(x) / self.value(y)) * y,
            "tan": lambda x: sympy.sin(x) / sympy.cos(x),
            "atan2": self._direction,
            "vector": lambda *parts: sympy.ImmutableMatrix(parts),
            "dot": lambda u, v: u.dot(v),
            "cross": lambda u, v: sympy.ImmutableMatrix(u.cross(v)),
            "norm": lambda u: sympy.sqrt(u.dot(u)),
            **{axis: lambda u, index=index: u[index] for index, axis in enumerate("xyz")},
        }

    def value(self, expression: Expression) -> float:
        return float(value_of(expression, self.values))

    def unknown(self, value: float) -> Expression:
        """Return a new positive symbol, which has this value at the sample."""
        name = f"unknown{len(self.values)}"
        self.values[name] = value
        return sympy.Dummy(name, positive=True)

    def sign(self, expression: Expression) -> Expression:
        value = self.value(self.simplest(expression))
        return sympy.Integer((value > 0) - (value < 0))

    def simplest(self, expression: Expression) -> Expression:
        if is_vector(expression):
            return expression.applyfunc(self.simplest)
        if expression.is_Atom:
            return expression
        if expression not in self._simplest:
            self._simplest[expression] = expression  # which ends any circle of rewritings
            found = self._simplest[expression] = self._simplified(expression)
            self._simplest.setdefault(found, found)
        return self._simplest[expression]

    def _simplified(self, expression: Expression) -> Expression:
        parts = [self.simplest(part) for part in expression.args]
        if expression.is_Add:
            return self._sum(sympy.Add(*parts))
        if expression.is_Mul:
            return self._shortened(product_of(parts))
        if expression.is_Pow:
            return self._shortened(self._power(*parts))
        if isinstance(expression, sympy.Abs):
            return product_of([self.sign(parts[0]), parts[0]])
        if isinstance(expression, _INVERSES):
            return self._inverse(expression.func, parts[0])
        if expression.func in _RATIOS:
            above, below = _RATIOS[expression.func]
            return self.simplest(above(parts[0]) / below(parts[0]))
        if isinstance(expression, _SINES):
            return self._sine(expression.func, parts[0])
        return expression.func(*parts)

    def _positive(self, factor: Expression) -> tuple[int, Expression]:
        """Return a factor's sign at the sample, and its absolute value."""
        sign = -1 if self.value(factor) < 0 else 1
        if factor.free_symbols and not is_plainly_positive(sign * factor):
            self.taken_as_positive[sign * factor] = None
        return sign, sign * factor

    def _power(self, base: Expression, exponent: Expression) -> Expression:
        if not exponent.is_Rational:
            return base**exponent
        coefficient, powers = powers_in(base)
        factors = []
        for factor, power in powers.items():
            if not exponent.is_Integer:
                sign, factor = self._positive(factor)
                coefficient *= sign**power
            factors.append(factor ** (power * exponent))
        if coefficient < 0 and exponent.q % 2 and not exponent.is_Integer:  # the real cube root
            return product_of([(-1) ** exponent.p, (-coefficient) ** exponent, *factors])
        return product_of([coefficient**exponent, *factors])

    def _sum(self, total: Expression) -> Expression:
        if not total.is_Add:
            return total
        if abs(self.value(total)) < ROUNDING * sum(abs(self.value(term)) for term in total.args):
            return sympy.S.Zero
        # Nothing cancels against an angle such as the E of E - e sin E, so it keeps a term of its own.
        is_mixed = total.has(*_INVERSES)
        common = common_factor(total, clears_sums=not is_mixed)
        rest = sympy.Add(*(product_of([term, 1 / common]) for term in total.args))
        if terms_when_expanded(rest) > MOST_TERMS or any(map(has_sum_below, rest.args)):
            factors = [(rest, sympy.S.One)]
        else:
            polynomials = list(by_identities(expanded(rest)))
            forms = list(map(factorised, polynomials))
            if any(power.q > 1 for term in rest.args for power in powers_in(term)[1].values()):
                # With roots as variables, even a^(3/2) - b^(3/2) has factors, and is the worse for it.
                forms += [
                    [(part, sympy.S.One) for part in each.as_content_primitive()] for each in polynomials
                ]
            factors = min(forms, key=lambda form: sum(size_of(factor) for factor, _ in form))
        parts = [common]
        for factor, power in factors:
            sign, factor = self._positive(factor) if not factor.is_Rational else (1, factor)
            parts += [sympy.Integer(sign) ** power, factor**power]
            self._group_in_known_brackets(factor)
        coefficient, powers = powers_in(product_of(parts[1:]))
        if list(powers.values()) == [1]:
            self._note_grouping(
                next(iter(powers)), [product_of([term, 1 / coefficient]) for term in rest.args]
            )
        whole = self._shortened(product_of(parts))
        self.as_sums[whole] = min(self.as_sums.get(whole, total), total, key=size_of)
        return whole

    def _shortened(self, product: Expression) -> Expression:
        """Return a product in the shortest of the forms that cancelling among its factors can give."""
        product = self._without_trigonometric_ratios(product)
        for base, power in powers_in(product)[1].items():
            if base.is_Add and power < 0:
                product = self._rationalised(product, base, power)
            elif isinstance(base, sympy.sin) and is_half_angle(angle := base.args[0]):
                product = self._with_whole_angle(product, angle, power)
        return product

    def _rationalised(self, product: Expression, below: Expression, power: Expression) -> Expression:
        """Move a root from below the line to above it, unless that makes the product longer."""
        if (conjugate := _conjugate(below)) is None:
            return product
        square = self.simplest(expanded(sympy.Mul(below, conjugate)))
        reciprocal = product_of([self.simplest(conjugate), 1 / square])
        changed = product_of([product, below**-power, self._power(reciprocal, -power)])
        # A difference below the line may be 0/0 at some values, so it is worth a little to lose it.
        allowance = 0 if is_plainly_positive(below) else _WORTH_OF_A_DIFFERENCE
        return changed if size_of(changed) < size_of(product) + allowance else product

    def _with_whole_angle(self, product: Expression, half: Expression, power: Expression) -> Expression:
        """Write 2 sin(θ/2) cos(θ/2) as sin θ."""
        if powers_in(product)[1].get(sympy.cos(half)) != power:
            return product
        one = product_of([self.simplest(sympy.sin(2 * half)), 1 / (2 * sympy.sin(half) * sympy.cos(half))])
        return product_of([product, self._power(one, power)])

    def _group_in_known_brackets(self, factor: Expression) -> None:
        """Look in a sum for a bracket of two letters that has been met before, such as R + h."""
        if not factor.is_Add or len(factor.args) > MOST_TERMS_TO_GROUP:
            return
        if len(factor.args) == 2 and all(term.is_Symbol for term in factor.args):
            self._brackets[factor] = None
        for bracket in self._brackets if len(factor.args) > 2 else ():
            one, other = bracket.args
            whole = sympy.Dummy()
            terms = sympy.Add.make_args(factor)
            if all(not base.has(one) or base == one for term in terms for base in powers_in(term)[1]):
                in_whole = sympy.Add.make_args(expanded(factor.xreplace({one: whole - other})))
                self._note_grouping(factor, [_with_bracket(term, whole, bracket) for term in in_whole])

    def _note_grouping(self, polynomial: Expression, terms: list[Expression]) -> None:
        """Remember the brackets that a sum came with, as a(1 - e) - R has, if they make it no longer."""
        terms = [part for term in terms for part in sympy.Add.make_args(_spread(term))]
        grouped = sympy.Add(*terms, evaluate=False)
        best: Expression = self.grouped.get(polynomial, polynomial)
        if polynomial.is_Add and len(terms) < len(best.args) and size_of(grouped) <= size_of(best):
            self.grouped[polynomial] = grouped

    def _without_trigonometric_ratios(self, product: Expression) -> Expression:
        """Cancel as in cos²θ/(1 - sin θ) = 1 + sin θ, and gather (1 - sin θ)(1 + sin θ) into cos²θ."""
        for one, other in ((sympy.sin, sympy.cos), (sympy.cos, sympy.sin)):
            for call in sorted(product.atoms(one), key=str):
                powers = powers_in(product)[1]
                for power in {powers[each] for each in (1 - call, 1 + call) if each in powers}:
                    _, partner = self._positive(other(*call.args))
                    changed = product_of(
                        [product, partner ** (2 * power), *((1 + x) ** -power for x in (call, -call))]
                    )
                    product = min(product, changed, key=size_of)
        return product

    def _sine(self, function: Callable[[Expression], Expression], angle: Expression) -> Expression:
        """Simplify a sine or cosine. That of an inverse function, or of half of one, is algebraic."""
        angle = expanded(angle)
        call = function(angle)
        has_eighth_turn = angle.free_symbols and (angle.coeff(sympy.pi) * 4) % 2 == 1
        if has_eighth_turn or (
            isinstance(angle.as_coeff_Mul()[1], _INVERSES) and angle.as_coeff_Mul()[0].q == 2
        ):
            return self._of_half_angle(function, angle)
        if angle.has(*_INVERSES):
            call = sympy.expand_trig(call)
        if call.func is not function or call.args != (angle,):
            return self.simplest(call)
        self._positive(call)
        return call

    def _of_half_angle(self, function: Callable[[Expression], Expression], half: Expression) -> Expression:
        cosine = (sympy.cos if function in _SINES[:2] else sympy.cosh)(expanded(2 * half))
        square = {sympy.sin: 1 - cosine, sympy.sinh: cosine - 1}.get(function, 1 + cosine) / 2
        return self.simplest((1 if self.value(function(half)) > 0 else -1) * sympy.sqrt(square))

    def _inverse(self, function: Callable[[Expression], Expression], argument: Expression) -> Expression:
        """Simplify an inverse function. An angle such as arccos(sin θ) is recognised by its value."""
        value = self.value(function(argument, evaluate=False))  # type: ignore[call-arg]
        for call in sorted(argument.atoms(sympy.sin, sympy.cos), key=str):
            for multiple in (0, 1, -1, 2, -2, _HALF, -_HALF):
                quarters = (value - self.value(multiple * call.args[0])) / (math.pi / 2)
                if abs(quarters - round(quarters)) < 1e3 * ROUNDING:
                    return self.simplest(multiple * call.args[0] + round(quarters) * sympy.pi / 2)
        if self.value(argument) < 0 and function is sympy.acos:
            return self.simplest(sympy.pi - function(product_of([-1, argument])))
        if self.value(argument) < 0:  # the others are odd
            return -self._inverse(function, product_of([-1, argument]))
        # SymPy would take the sign out of a difference, by the order of its letters.
        return function(argument, evaluate=not argument.free_symbols)  # type: ignore[call-arg]

    def _direction(self, y: Expression, x: Expression) -> Expression:
        """Return the angle of the point (x, y), in the quadrant that it has at the sample."""
        up, right = self.sign(y), self.sign(x)
        if not right:
            return up * sympy.pi / 2
        angle = self._inverse(sympy.atan, self.simplest(product_of([y, 1 / x])))
        return angle if right > 0 else angle + (up or 1) * sympy.pi


def _with_bracket(term: Expression, symbol: Expression, bracket: Expression) -> Expression:
    power = powers_in(term)[1].get(symbol, 0)
    return product_of([term / symbol**power, bracket**power])


def _spread(term: Expression) -> Expression:
    """Return -(a - b) as b - a, and any other term as it is."""
    coefficient, rest = term.as_coeff_Mul()
    return -rest if coefficient == -1 and rest.is_Add else term


def _conjugate(total: Expression) -> Expression | None:
    """Return a - √b for a + √b, if the sum has just one square root of a sum."""
    roots = {
        base
        for term in total.args
        for base, power in powers_in(term)[1].items()
        if base.is_Add and power.q == 2
    }
    if len(roots) != 1 or total.has(*_INVERSES) or terms_when_expanded(total) ** 2 > MOST_TERMS:
        return None
    return sympy.Add(*(-term if roots & powers_in(term)[1].keys() else term for term in total.args))
