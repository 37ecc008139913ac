"""The steps that a working in numbers shows.

The solver's `Derivation` takes the fewest steps among the laws as they are stated. Here those laws are first
put as the student of this problem would have them: with μ or with GM, but with no step from one to the other,
and with Kepler's third law in au, years and solar masses if the problem is in those units.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, has
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.traits import Trait
from orbitcalc.core.wording import DIGITS
from orbitcalc.laws import shortcuts
from orbitcalc.output.display import Display, shown_in
from orbitcalc.solver.algebra import named, replaced
from orbitcalc.solver.derivation import AGREES, Deduction, Derivation
from orbitcalc.solver.rearranging import as_text, factors_of, isolate, product_of
from orbitcalc.solver.rules import Rank, names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.special_cases import quantities_in

_ORBIT_UNITS = {kinds.LENGTH: shown_in("au"), kinds.TIME: shown_in("yr"), kinds.MASS: shown_in("Msun")}
SOLAR_UNITS = {**_ORBIT_UNITS, kinds.SKY_ANGLE: shown_in("arcsec")}
# An orbit of 1 au about the Sun takes 1.00002 years, so T² = a³/M holds to this many digits.
SOLAR_DIGITS = 4
_LIGHTEST_STAR = 0.01 * SOLAR_UNITS[kinds.MASS].scale
_KEPLERS_THIRD = re.compile(r"(\w+) = (2\*)?pi\*sqrt\((\w+)\^3/(mu|\(G\*\w+\))\)")
_CIRCULAR_BINARY = parse("e == 0 and m_2 > 0.01*m_1")
_DETOUR = 8  # steps
_G = named("G")


class Route:
    """The way from a problem's givens to some of its results."""

    def __init__(self, solution: Solution, ends: Sequence[str], display: Display) -> None:
        plan = solution.plan
        usable = [law for law in shortcuts.IN_NUMBERS if all(map(plan.knows, names_in(law.equation)))]
        plan = replace(plan, shortcuts=(*plan.shortcuts, *usable))
        self.derivation = derivation = Derivation(replace(solution, plan=plan))
        self.sources = dict(solution.assumed)  # of the constants
        self.keplers: list[Deduction] = []  # the forms of T² = a³/M
        if mass := self._central_mass():
            if display.digits <= DIGITS and self._is_in_solar_units(mass, display):
                self.keplers = list(self._keplers_in_solar_units(mass))
            self._write_mu_in_one_way(mass, ends)
        if derivation.values.holds(_CIRCULAR_BINARY):
            derivation.options = list(map(_priced_for_a_circular_binary, derivation.options))
        derivation.options[:0] = self.keplers
        self.steps = derivation.steps_to(ends)
        if any(step.form == "search" for step in self.steps):
            from orbitcalc.symbolic.eliminating import in_place_of_search  # it loads SymPy

            if solved := in_place_of_search(derivation, self.steps, ends, display.digits):
                derivation.options.append(solved)
                self.steps = derivation.steps_to(ends)

    @cached_property
    def in_solar_units(self) -> set[str]:
        """The results of the steps that are worked in au, years and solar masses."""
        if not any(step in self.keplers for step in self.steps):
            return set()
        # An angle on the sky can be in arcseconds only where it is divided by another.
        plain = {*SOLAR_UNITS, kinds.NUMBER, kinds.ANGLE}
        return {
            step.gives
            for step in self.steps
            if step.form == "formula"
            and sum(QUANTITIES[name].kind is kinds.SKY_ANGLE for name in (step.gives, *step.inputs)) != 1
            and all(QUANTITIES[name].kind in plain for name in (step.gives, *quantities_in(step.tree)))
        }

    def needs_si(self, name: str) -> bool:
        """Return whether a variable's value is wanted in SI, as it is unless all its steps are in au."""
        solar = self.in_solar_units
        return not solar or any(name in step.inputs for step in self.steps if step.gives not in solar)

    def _central_mass(self) -> str | None:
        """Return the mass M for which μ = GM, if the force is gravity."""
        values = self.derivation.values
        for name in ("mass1", "total_mass"):
            ratio = values.of(parse(f"G*{QUANTITIES[name].symbol}/mu"))
            if np.abs(ratio - 1).max() < AGREES / 10:
                return name
        return None

    def _is_in_solar_units(self, mass: str, display: Display) -> bool:
        """Return whether the problem is about a star, and gives its orbit in au, years or solar masses."""
        typed = [
            each
            for each in display.typed
            if each.kind in _ORBIT_UNITS and (each.kind is kinds.MASS or not has(each.given.name, Trait.BODY))
        ]
        fits = [each.kind and np.isclose(each.given.scale, SOLAR_UNITS[each.kind].scale) for each in typed]
        orbit = [fit for each, fit in zip(typed, fits, strict=True) if each.kind is not kinds.MASS]
        is_star = self.derivation.values[mass].min() > _LIGHTEST_STAR
        has_usual_constants = {"gravitational_constant", "mu"}.isdisjoint(self.derivation.givens)
        return bool(is_star and has_usual_constants and any(fits) and all(orbit))

    def _keplers_in_solar_units(self, mass: str) -> Iterator[Deduction]:
        for step in self.derivation.options:
            if step.form == "formula" and (found := _KEPLERS_THIRD.fullmatch(step.stated)):
                time, is_whole_lap, axis, strength = found.groups()
                own_mass = QUANTITIES[mass].symbol if strength == "mu" else strength[3:-1]
                stated = f"{time if is_whole_lap else f'(2*{time})'}^2 = {axis}^3/{own_mass}"
                name = BY_SYMBOL[own_mass].name if step.gives == "mu" else step.gives
                for tree in isolate(stated, QUANTITIES[name].symbol)[:1]:
                    inputs = tuple(quantities_in(tree))
                    yield Deduction(name, step.law, "formula", tree, inputs, (), stated, cost=Rank.TEXTBOOK)

    def _write_mu_in_one_way(self, mass: str, ends: Sequence[str]) -> None:
        """Write GM as μ in every law if μ is known at the start, and otherwise μ as GM."""
        derivation, symbol = self.derivation, named(QUANTITIES[mass].symbol)
        if "mu" in derivation.known | derivation.givens:
            if mass in ends:
                return
            if "mu" in self.sources and mass not in derivation.known:  # a body's mass is looked up too
                derivation.known.add(mass)
                self.sources[mass] = self.sources["mu"]
            derivation.options = [
                _rewritten(step, lambda tree: _with_mu(tree, symbol)) for step in derivation.options
            ]
        elif "mu" not in ends:
            product = {"mu": Node("*", "", (_G, symbol))}
            weighings = [
                step._replace(gives=mass, tree=_over_g(step.tree), inputs=(*step.inputs, BY_SYMBOL["G"].name))
                for step in derivation.options
                if step.gives == "mu" and step.form == "formula" and mass not in step.inputs
            ]
            derivation.options = [
                _rewritten(step, lambda tree: replaced(tree, product))
                for step in (*derivation.options, *weighings)
            ]


def _priced_for_a_circular_binary(step: Deduction) -> Deduction:
    """Make the steps dear that would go round v = 2πa/T."""
    finds_speed = step.gives in ("speed", "speed1", "speed2") and step.law not in (
        "One lap",
        "Centre of mass",
    )
    return step._replace(cost=step.cost + _DETOUR) if finds_speed or step.law == "Mass function" else step


def _rewritten(step: Deduction, change: Callable[[Node], Node]) -> Deduction:
    """Return a step with the same change made to each of its formulas."""
    if step.form not in ("formula", "equation") or not step.stated or step.gives == "mu":
        return step
    sides = list(map(parse, step.stated.split(" = ")))
    tree, because = change(step.tree), tuple(map(change, step.because))
    if (tree, because) == (step.tree, step.because) and list(map(change, sides)) == sides:
        return step
    stated = " = ".join(as_text(change(side)) for side in sides)
    used = [*(name for each in (tree, *because) for name in quantities_in(each)), *step.special]
    if step.form == "formula" and (step.gives in used or step.gives not in names_in(stated)):
        return step  # it is the law that relates μ and the mass
    inputs = tuple(name for name in dict.fromkeys(used) if name != step.gives)
    return step._replace(tree=tree, because=because, stated=stated, inputs=inputs)


def _with_mu(tree: Node, mass: Node) -> Node:
    """Return a formula with μ for each product of G and the mass."""
    sign, above, below = factors_of(tree)
    for factors in (above, below):
        if _G in factors and mass in factors:
            factors[factors.index(_G)] = named("mu")
            factors.remove(mass)
            return product_of(sign, above, below)
    return tree._replace(parts=tuple(_with_mu(part, mass) for part in tree.parts))


def _over_g(tree: Node) -> Node:
    sign, above, below = factors_of(tree)
    return product_of(sign, above, [_G, *below])
