"""Slips in one step of the working: a formula misquoted, a wrong quantity put in it, or the wrong units.

Each slip is worked out from the true inputs of its step. Its change is the wrong value of that step, which a
replay then carries on to the result.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.core.units import dimension_of, size_of
from orbitcalc.homework.comparing import differ
from orbitcalc.homework.confusions import mistaken_for, the
from orbitcalc.homework.misquoting import INVERSES, angle_unit_slips, misquotes, replaced, with_constant_g
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, Category, Hint, Slip
from orbitcalc.physics import Array
from orbitcalc.solver.plan import Step, behind
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Law, names_in

UnitSystem: TypeAlias = Callable[[str], float]  # from a variable's name to the size of its unit, in SI

MOST_STEPS, MOST_FORMULAS = 24, 30
LARGEST_EQUATION = 16  # nodes: each misquote of one that cannot be rearranged needs its own root
RAREST = 4.8  # a rarer slip would seldom be chosen, and there are many of them
# What is added to a slip's rarity:
OTHER_LAW = 0.5  # where the student's law is not the one in the working
OTHER_ROUTE = 0.25  # where it is one that only the solver took
EXTRA_INPUT = 1.0  # for each of its inputs that takes a further step to find
EARLIER_STEP = 0.05  # for each step before the last, so that of equal slips the last is named

_SYMBOL = re.compile(r"\b[A-Za-z]\w*\b(?!\()")


class Formula(NamedTuple):
    """A way to find a variable, which a student may have taken."""

    gives: str
    law: str
    left: Node
    right: Node
    rarity: float

    def text(self, right: Node) -> str:
        """Return the equation with this right side."""
        return f"{as_text(self.left)} = {as_text(right)}"


def step_slips(replay: Replay, answer_scale: float, shown: bool) -> Iterator[Slip]:
    """Yield the slips in each step. Unless the route is the one that is `shown`, other laws are tried too."""
    values = dict(replay.solution.values)
    if "mu" in values and "body_radius" in values:
        values.setdefault("surface_gravity", values["mu"] / values["body_radius"] ** 2)
    systems = _unit_systems(replay, answer_scale)
    formulas = sorted(_formulas(replay, shown), key=lambda formula: formula.rarity)[:MOST_FORMULAS]
    slips = [slip for formula in formulas for slip in _SlipsIn(formula, replay, values).all(systems)]
    yield from slips
    yield from _repeated(slips, replay)


def _formulas(replay: Replay, shown: bool) -> Iterator[Formula]:
    """Yield the formulas that a student may have used for the last steps."""
    solution = replay.solution
    at_hand = {*replay.variables, *solution.given, *solution.assumed} & solution.values.keys()
    one_step_away = {
        name for name, step in replay.plan.steps.items() if step.law and {*step.inputs} <= at_hand
    }
    other_laws = [] if shown else _laws_among(replay, at_hand | one_step_away)
    steps = [step for step in replay.steps if step.law and QUANTITIES[step.gives].kind.numeric]
    for back, step in enumerate(reversed(steps[-MOST_STEPS:])):
        rarity, sides = back * EARLIER_STEP, replay.sides_of(step)
        if sides and (step.form == "formula" or _size(*sides) <= LARGEST_EQUATION):
            yield Formula(step.gives, step.law, *sides, rarity + (0 if shown else OTHER_ROUTE))
        for law, sides in _other_ways(replay, step, other_laws):
            to_find = set(names_in(law.equation)) - at_hand
            yield Formula(step.gives, law.name, *sides, rarity + (OTHER_LAW + EXTRA_INPUT * len(to_find)))


def _laws_among(replay: Replay, variables: set[str]) -> list[Law]:
    """Return the command's named equations that relate only these variables."""
    laws = (law for law in replay.solution.command.laws if isinstance(law, Law))
    equations = (law for law in laws if law.name and " = " in law.equation)
    return [law for law in equations if len(names := {*names_in(law.equation)}) > 1 and names <= variables]


def _other_ways(replay: Replay, step: Step, laws: list[Law]) -> Iterator[tuple[Law, tuple[Node, Node]]]:
    """Yield each other law that gives a step's value without resting on it, rearranged for it."""
    name, quantity, seen = step.gives, QUANTITIES[step.gives], {step.written}
    for law in laws:
        variables = set(names_in(law.equation))
        if name not in variables or (step.solved_form and law is step.solved_form.law):
            continue
        if name in behind(replay.plan.steps, variables - {name}):
            continue
        if not quantity.vector and _is_between_vectors(law):  # it would have to divide by one
            continue
        for form in isolate(law.equation, quantity.symbol):
            text = f"{quantity.symbol} = {as_text(form)}"
            if text not in seen and (sides := replay.sides_if_true(name, text)):
                seen.add(text)
                yield law, sides


def _is_between_vectors(law: Law) -> bool:
    left = law.equation.partition(" = ")[0]
    return left in BY_SYMBOL and BY_SYMBOL[left].vector


def _size(*nodes: Node) -> int:
    return sum(1 for node in nodes for _ in node.walk())


class _SlipsIn:
    """The slips that can be made in one formula."""

    def __init__(self, formula: Formula, replay: Replay, values: Mapping[str, Any]) -> None:
        self._formula, self._replay, self._values = formula, replay, values
        self._quantity, self._truth = QUANTITIES[formula.gives], values[formula.gives]
        self._text = formula.text(formula.right)

    def all(self, systems: list[UnitSystem]) -> Iterator[Slip]:
        formula = self._formula
        yield from self._misquoted(systems)
        yield from self._wrong_quantities()
        if "surface_gravity" in self._values and (wrong := with_constant_g(formula.right)) != formula.right:
            words = "g was taken at its surface value, but gravity weakens with height"
            yield self._slip(COMMON, Category.PHYSICS, words, wrong, self._outcome(wrong))
        for rarity, words, wrong in angle_unit_slips(formula.left, formula.right):
            yield self._slip(rarity, Category.UNITS, words, None, self._outcome(wrong))
        if self._has_a_quadrant_to_choose():
            for rarity, words, value in _other_quadrants(self._truth):
                hint = Hint(f"{the(formula.gives)} is in the wrong quadrant: {words}")
                yield Slip(formula.rarity + rarity, Category.ALGEBRA, hint, {formula.gives: value})

    def _misquoted(self, systems: list[UnitSystem]) -> Iterator[Slip]:
        formula = self._formula
        is_explicit = formula.left == Node("name", self._quantity.symbol)
        for rarity, words, wrong in misquotes(formula.right):
            if formula.rarity + rarity > RAREST:
                continue
            in_si = self._outcome(wrong)
            yield self._slip(rarity, Category.ALGEBRA, words, wrong, in_si)
            # Where the dimensions no longer balance, the number depends on the units that it was worked in.
            for system in systems if is_explicit else ():
                value = self._outcome(wrong, system)
                if differ(value, in_si) or (np.isnan(in_si) & ~np.isnan(value)).any():
                    yield self._slip(rarity, Category.ALGEBRA, words, wrong, value)

    def _wrong_quantities(self) -> Iterator[Slip]:
        formula, replay = self._formula, self._replay
        for symbol in symbols_in(as_text(formula.right)):
            right = BY_SYMBOL[symbol].name
            if right == formula.gives:
                continue
            for rarity, other in mistaken_for(replay, right):
                rarity += 0.75 if other in replay.variables else 1.25
                if formula.rarity + rarity > RAREST or formula.gives in behind(replay.plan.steps, [other]):
                    continue
                wrong = replaced(formula.right, parse(symbol), parse(QUANTITIES[other].symbol))
                words = f"{the(other)} was used in place of {the(right)}"
                if right == "semi_major_axis" and other in names_in(self._text):
                    rarity, words = rarity - 0.5, f"{words}, as on a circular orbit"
                yield self._slip(rarity, Category.QUANTITY, words, wrong, self._outcome(wrong))

    def _has_a_quadrant_to_choose(self) -> bool:
        """Return whether the step ends in an inverse function. A direction may come from its cosine."""
        right = self._formula.right
        inverses = [node for node in right.walk() if node.text in INVERSES]
        if self._quantity.kind is not kinds.ANGLE or not inverses:
            return False
        return self._quantity.wraps or inverses[0] is right

    def _outcome(self, wrong: Node, unit_of: UnitSystem = lambda _: 1.0) -> Array:
        """Return the step's value with this right side, worked in some units, or NaN if it makes no sense."""
        formula, truth = self._formula, self._truth
        inputs = {}
        for name in (BY_SYMBOL[symbol].name for symbol in symbols_in(formula.text(wrong))):
            value, unit = self._values[name], unit_of(name)
            inputs[name] = value if unit == 1 else value / unit
        try:
            function = self._replay.function_for(formula.gives, formula.left, wrong)
            value = function(inputs) * unit_of(formula.gives)
        except (ValueError, IndexError, TypeError):  # the slip has put a number where a vector must be
            return np.full(truth.shape, np.nan)
        has_its_shape = np.ndim(value) in (truth.ndim, 0) and np.size(value) == truth.size
        return np.atleast_1d(value) if has_its_shape else np.full(truth.shape, np.nan)

    def _slip(self, rarity: float, category: Category, words: str, wrong: Node | None, value: Array) -> Slip:
        formula = self._formula
        hint = Hint(words, formula.law, formula.text(wrong) if wrong else "", self._text)
        return Slip(formula.rarity + rarity, category, hint, {formula.gives: value})


def _other_quadrants(angle: Array) -> Iterator[tuple[float, str, Array]]:
    """Yield the other angles with the same cosine, sine or tangent, each after its rarity and its words."""
    opposite = angle + np.where(angle > math.pi / 2, -math.pi, math.pi)
    yield CLASSIC, "360° minus the true one, which has the same cosine", math.tau - angle
    yield CLASSIC + 0.5, "180° minus the true one, which has the same sine", math.pi - angle
    yield CLASSIC + 0.5, "180° from the true one, which has the same tangent", opposite


def _repeated(slips: list[Slip], replay: Replay) -> Iterator[Slip]:
    """Yield each misquote made in all the steps that use its law, if none of them rests on another."""
    groups: dict[tuple[str, str], dict[str, Slip]] = {}
    for slip in slips:
        if slip.category is Category.ALGEBRA and slip.hint.wrong:
            shape = _SYMBOL.sub("x", f"{slip.hint.wrong}; {slip.hint.right}")  # the same in every role
            (gives,) = slip.change
            groups.setdefault((slip.hint.law, shape), {}).setdefault(gives, slip)
    for group in groups.values():
        if len(group) > 1 and all(
            behind(replay.plan.steps, [name]) & group.keys() == {name} for name in group
        ):
            first = min(group.values(), key=lambda slip: slip.rarity)
            change = {name: slip.change[name] for name, slip in group.items()}
            hint = first.hint._replace(words=f"{first.hint.words}, each time")
            yield first._replace(rarity=first.rarity - EARLIER_STEP, hint=hint, change=change)


def _unit_systems(replay: Replay, answer_scale: float) -> list[UnitSystem]:
    """Return the systems besides SI that the student may have worked in: those of which a unit was typed."""
    typed = {answer_scale, *(given.scale for given in replay.solution.question.givens.values())} - {1.0}
    systems = [("km", "s", "kg"), ("au", "yr", "Msun")]
    return [_unit_system(*units) for units in systems if not typed.isdisjoint(map(size_of, units))]


@cache
def _unit_system(length: str, time: str, mass: str) -> UnitSystem:
    sizes = {"m": size_of(length), "s": size_of(time), "kg": size_of(mass)}

    @cache
    def unit_of(name: str) -> float:
        kind = QUANTITIES[name].kind
        if length == "au" and name == "distance":  # astronomers pair the au with the parsec and the arcsecond
            return size_of("pc")
        if length == "au" and kind is kinds.SKY_ANGLE:
            return size_of("arcsec")
        powers = dimension_of(kind).powers if kind.si else ()
        return float(math.prod(sizes.get(base, 1.0) ** power for base, power in powers))

    return unit_of
