"""The motion in a potential, in symbols. The solver's steps are run with the user's formula as V."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
import sympy

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node, parse
from orbitcalc.solver.algebra import named
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.special_cases import quantities_in
from orbitcalc.symbolic.central.calculus import antiderivative, coefficients, has_letter_power, solved_for
from orbitcalc.symbolic.central.problem import MOTION, VARIABLE, CentralProblem
from orbitcalc.symbolic.deriving import Deriver, Equation, NoFormula
from orbitcalc.symbolic.expressions import FUNCTIONS, Expression, expression_of

Lookup = Callable[[str], Expression]  # from a variable's name to its expression

_DERIVATIVES = ("V", "dV", "ddV")
_STIFFNESS = "3*dV(r_c) + r_c*ddV(r_c)"  # the radius times the effective potential's curvature
# Where an exponent has letters, the circle's results simplify only with L² = m r³ V′ put in.
_ON_A_CIRCLE = {
    "circular_energy": "V(r_c) + r_c*dV(r_c)/2",
    "apsidal_angle": f"pi*sqrt(dV(r_c)/({_STIFFNESS}))",
    "radial_period": "2*m*r_c^2*Phi/L",
}
_RADII = ("circular_radius", "periapsis", "apoapsis")
_SAME = 1e-7  # two radii this near, at values in no special relation, are one


class MotionDeriver(Deriver):
    problem: CentralProblem

    def circle_tests(self) -> list[Expression]:
        """Return the pull and the stiffness at the circle, whose signs say that it exists and is stable."""
        steps = (Deduction("", "", "formula", parse(text)) for text in ("dV(r_c)", _STIFFNESS))
        return [self._by_step(step, self.expression) for step in steps]

    def obstacle(self, name: str) -> Deduction | None:
        integrals = (
            step for step in Derivation(self.solution).steps_to([name]) if "integral" in _calls(step)
        )
        return next(
            (s._replace(stated=f"{QUANTITIES[s.gives].symbol} = {as_text(s.tree)}") for s in integrals), None
        )

    def priced(self, step: Deduction) -> Deduction | None:
        if step.gives in _RADII and (radius := self._given_radius(step.gives)):
            step = _restated(step._replace(law="The same radius"), named(QUANTITIES[radius].symbol))
        elif step.law in ("Small oscillations", "Energy of the circular orbit") and self._has_letter_power:
            step = _restated(step, parse(_ON_A_CIRCLE[step.gives]))
        if step.form == "verdict" or _calls(step).isdisjoint(_DERIVATIVES):
            return super().priced(step)
        if not _calls(step) <= {*FUNCTIONS, *self._functions, *_DERIVATIVES, "integral"}:
            return None
        in_formula = [name for name, symbol in MOTION.items() if self.problem.formula.has(symbol)]
        if step.gives in in_formula and step.form == "formula":  # L then stands on both sides
            step = step._replace(form="equation", tree=Node("==", "", (named("L"), step.tree)))
        inputs = (name for name in dict.fromkeys([*step.inputs, *in_formula]) if name != step.gives)
        return step._replace(inputs=tuple(inputs))

    @property
    def _has_letter_power(self) -> bool:
        return has_letter_power(self.problem.formula)

    def _given_radius(self, name: str) -> str | None:
        """Return a given that is the same radius, as --radius is on a circle."""
        values = self.solution.values
        given = (each for each in ("radius", "initial_radius", *_RADII) if each in self.solution.given)
        return next((each for each in given if np.allclose(values[each], values[name], _SAME, 0)), None)

    def _by_step(self, step: Deduction, of: Lookup) -> Expression:
        if "integral" in _calls(step):
            return self.simplifier.simplest(self._between_apsides(step.gives, of))
        if step.form == "equation":
            sign, unknown = self._unknown_for(step.gives)
            left, right = (
                self._evaluated(side, _with(of, step.gives, sign * unknown)) for side in step.tree.parts
            )
            if (root := solved_for(unknown, left, right, self.simplifier)) is None:
                raise NoFormula(Equation(step.gives, step.law, left, right, unknown, step.stated))
            return self.simplifier.simplest(sign * root)
        if not self._has_letter_power or "circular_radius" not in quantities_in(step.tree):
            return self._evaluated(step.tree, of)
        _, radius = self._unknown_for("circular_radius")
        result = self._evaluated(step.tree, _with(of, "circular_radius", radius))
        return self._substituted(result, radius, of("circular_radius")) if result.has(radius) else result

    def _evaluated(self, tree: Node, of: Lookup) -> Expression:
        calls = {name: partial(self._potential_at, order, of) for order, name in enumerate(_DERIVATIVES)}

        def meaning(symbol: str) -> Expression:
            return sympy.oo if symbol == "infinity" else of(BY_SYMBOL[symbol].name)

        found = expression_of(tree, meaning, self._functions | calls)
        return self._checked(self.simplifier.simplest(self._checked(found)))

    def _potential_at(self, order: int, of: Lookup, radius: Expression) -> Expression:
        """Return the potential, or its first or second derivative."""
        if self.problem.law.flag == "potential":
            function = self.problem.formula.diff(VARIABLE, order)
        else:
            function = -self.problem.formula.diff(VARIABLE, order - 1) if order else self._work
        if radius is sympy.oo:  # if the other terms do not die away, the solver will disagree
            function = function.as_independent(VARIABLE, as_Add=True)[0]
        motion = {symbol: of(name) for name, symbol in MOTION.items() if function.has(symbol)}
        return function.xreplace({VARIABLE: radius, **motion})

    @cached_property
    def _work(self) -> Expression:
        """The potential of a --force, with its zero where the solver has it."""
        values = self.solution.values
        stand_ins = {symbol: self.simplifier.unknown(values[name][0]) for name, symbol in MOTION.items()}
        stand_ins[VARIABLE] = self.simplifier.unknown(np.e)  # any radius that is not special
        work = antiderivative(-self.problem.formula.xreplace(stand_ins), stand_ins[VARIABLE], self.simplifier)
        if work is None:
            raise NoFormula
        work = work.xreplace({stand_in: symbol for symbol, stand_in in stand_ins.items()})
        is_from_the_centre = "centre" in values["potential_zero"].text()
        if is_from_the_centre and coefficients(work, VARIABLE) is None:
            return work - work.xreplace({VARIABLE: sympy.S.Zero})
        return work

    def _between_apsides(self, name: str, of: Lookup) -> Expression:
        """Return the radial period or the apsidal angle, in the potentials whose integrals are standard.

        These are Kepler's and the oscillator's. A term in 1/r² only adds to the centrifugal barrier.
        """
        radius = self.simplifier.unknown(1.0)
        terms = coefficients(self._potential_at(0, of, radius), radius) or {}
        powers = terms.keys() - {0, -2}
        if name not in ("radial_period", "apsidal_angle") or powers not in ({-1}, {2}):
            raise NoFormula
        mass = of("reduced_mass")
        if name == "apsidal_angle":
            barrier = 1 + 2 * mass * terms[-2] / of("angular_momentum") ** 2 if -2 in terms else 1
            return sympy.pi / sympy.sqrt(barrier * (powers.pop() + 2))
        if powers == {2}:
            return sympy.pi * sympy.sqrt(mass / (2 * terms[2]))
        return -sympy.pi * terms[-1] * sympy.sqrt(mass / (2 * (terms.get(0, 0) - of("energy")) ** 3))


def _calls(step: Deduction) -> set[str]:
    return {node.text for node in step.tree.walk() if node.kind == "call"}


def _restated(step: Deduction, tree: Node) -> Deduction:
    return step._replace(form="formula", tree=tree, inputs=tuple(dict.fromkeys(quantities_in(tree))))


def _with(of: Lookup, name: str, expression: Expression) -> Lookup:
    return lambda other: expression if other == name else of(other)
