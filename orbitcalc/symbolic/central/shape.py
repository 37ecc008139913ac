"""The force and the potential behind an orbit's shape, in symbols.

With u = 1/r, the kinetic energy is (L²/2m)(u′² + u²). Once the angle is eliminated from that, the potential
is its negative, but for a constant. The force is minus the potential's slope, which is Binet's equation.
"""

from dataclasses import replace
from functools import cached_property
from itertools import product

import sympy

from orbitcalc.solver.derivation import Deduction
from orbitcalc.solver.plan import Step
from orbitcalc.solver.solution import Solution
from orbitcalc.symbolic.central.calculus import solved_for, terms_of
from orbitcalc.symbolic.central.problem import MOTION, VARIABLE, CentralProblem
from orbitcalc.symbolic.deriving import Deriver, NoFormula
from orbitcalc.symbolic.expressions import Expression, symbol_named

RADIUS = symbol_named("r")
IN_RADIUS = ("force", "potential_energy")
# The square of each function's derivative, in terms of the function's own value.
_SQUARED_SLOPES = {
    sympy.cos: lambda t: 1 - t**2,
    sympy.sin: lambda t: 1 - t**2,
    sympy.tan: lambda t: (1 + t**2) ** 2,
    sympy.cosh: lambda t: t**2 - 1,
    sympy.sinh: lambda t: t**2 + 1,
    sympy.tanh: lambda t: (1 - t**2) ** 2,
    sympy.exp: lambda t: t**2,
}
_PARTNERS = {sympy.cos: sympy.sin, sympy.cosh: sympy.sinh}


def at_a_point(solution: Solution, row: int) -> Solution:
    """Return a shape's solution with one row of its table as results."""
    table = solution.listings[0].columns
    row %= len(table["radius"])
    point = {name: table[name][row : row + 1] for name in IN_RADIUS}
    steps = {name: Step(name, "Binet's equation", tuple(MOTION)) for name in IN_RADIUS}
    extras = {**solution.extras, **{name: table[name][row] for name in ("radius", "polar_angle")}}
    return replace(
        solution,
        values=solution.values | point,
        steps=solution.steps | steps,
        highlights=IN_RADIUS,
        extras=extras,
    )


class ShapeDeriver(Deriver):
    problem: CentralProblem

    def obstacle(self, name: str) -> Deduction | None:
        return None

    def _derive(self, name: str) -> None:
        if name in self.solution.given or name not in (*IN_RADIUS, "force_exponent"):
            super()._derive(name)
            return
        if name == "potential_energy":
            found = self._potential
        elif name == "force":
            found = -self._potential.diff(RADIUS)
        else:
            found = RADIUS * self.expression("force").diff(RADIUS) / self.expression("force")
        found = self._checked(self.simplifier.simplest(self._checked(found)))
        if name == "force_exponent" and found.has(RADIUS):
            raise NoFormula
        self.found[name] = found

    @cached_property
    def _potential(self) -> Expression:
        motion = {name: self.expression(name) for name in MOTION}
        angle = self.simplifier.unknown(self.solution.extras["polar_angle"])
        shape = self.problem.formula.xreplace({VARIABLE: angle} | {MOTION[n]: motion[n] for n in MOTION})
        x, shape, squared_slope = self._in_one_function(shape, angle)
        if not shape.has(x) or (root := solved_for(x, shape, RADIUS, self.simplifier)) is None:
            raise NoFormula
        # The slope of ln r is simpler than that of r, where the shape is a power.
        steepness = self.simplifier.simplest(self._checked((shape.diff(x) / shape) ** 2 * squared_slope))
        kinetic = (self._substituted(steepness, x, root) + 1) / RADIUS**2
        varying = sympy.Add(*(term for term in terms_of(kinetic) if term.has(RADIUS)))
        return -(motion["angular_momentum"] ** 2) / (2 * motion["reduced_mass"]) * varying

    def _in_one_function(self, shape: Expression, angle: Expression) -> tuple[Expression, ...]:
        """Return a positive x such as cos θ, the shape in terms of x, and (dx/dθ)². At worst x is θ."""
        for total, cosine in product(shape.atoms(sympy.Add), shape.atoms(sympy.cos)):
            sine = sympy.sin(*cosine.args)
            a, b, rate = total.coeff(cosine), total.coeff(sine), cosine.args[0].diff(angle)
            if a and b and rate:  # a cos θ + b sin θ is one cosine, turned through some angle
                wave, amplitude = a * cosine + b * sine, sympy.sqrt(a**2 + b**2)
                x = self.simplifier.unknown(abs(self.simplifier.value(wave / amplitude)))
                in_x = shape.xreplace({total: total - wave + self.simplifier.sign(wave) * amplitude * x})
                if not in_x.has(angle) and not rate.has(angle):
                    return x, in_x, rate**2 * (1 - x**2)
        calls = [call for call in shape.atoms(*_SQUARED_SLOPES) if call.has(angle)]
        for call in sorted(calls, key=str):
            sign = self.simplifier.sign(call)
            x = self.simplifier.unknown(abs(self.simplifier.value(call)))
            changes, square = {call: sign * x}, _SQUARED_SLOPES[call.func](x)
            if call.func in _PARTNERS:
                partner = _PARTNERS[call.func](*call.args)
                changes[partner] = self.simplifier.sign(partner) * sympy.sqrt(square)
            in_x, rate = shape.xreplace(changes), call.args[0].diff(angle)
            if not in_x.has(angle) and not rate.has(angle):
                return x, in_x, rate**2 * square
        return angle, shape, sympy.S.One
