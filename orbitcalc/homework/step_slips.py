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
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, has
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import dimension_of, size_of
from orbitcalc.homework.confusions import mistaken_for, the
from orbitcalc.homework.misquoting import INVERSES, angle_unit_slips, misquotes, replaced, with_constant_g
from orbitcalc.homework.replay import Function, Replay, form_and_text
from orbitcalc.homework.slips import CLASSIC, COMMON, Category, Hint, Slip
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.evaluation import with_scalars
from orbitcalc.solver.plan import Step, behind
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Law, names_in

UnitSystem: TypeAlias = Callable[[str], float]  # from a variable's name to the size of its unit, in SI
Rivals: TypeAlias = Callable[
    [str], list[tuple[float, str]]
]  # what a variable is mistaken for, and how rarely

MOST_STEPS, MOST_FORMULAS = 24, 30
LARGEST_EQUATION = 16  # nodes: each misquote of one that cannot be rearranged needs its own root
RAREST = 3.5  # a rarer slip fits more often by chance than because it was made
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
    values = with_scalars(replay.solution.values, replay.solution.values)
    if "mu" in values and "body_radius" in values:
        values.setdefault("surface_gravity", values["mu"] / values["body_radius"] ** 2)
    systems = _unit_systems(replay, answer_scale)
    rivals = cache(lambda name: list(mistaken_for(replay, name)))
    formulas = sorted(_formulas(replay, shown), key=lambda formula: formula.rarity)[:MOST_FORMULAS]
    slips = [slip for formula in formulas for slip in _SlipsIn(formula, replay, values).all(systems, rivals)]
    yield from slips
    yield from _repeated(slips, replay)


def _formulas(replay: Replay, shown: bool) -> Iterator[Formula]:
    """Yield the formulas that a student may have used for the last steps."""
    solution = replay.solution
    at_hand = {*replay.variables, *solution.given, *solution.assumed} & solution.values.keys()
    one_step_away = {
        name for name, step in replay.plan.steps.items() if step.law and {*step.inputs} <= at_hand
    }
    other_laws = [] if shown else _laws_among(solution.command, frozenset(at_hand | one_step_away))
    steps = [step for step in replay.steps if step.law and QUANTITIES[step.gives].kind.numeric]
    for back, step in enumerate(reversed(steps[-MOST_STEPS:])):
        rarity, sides = back * EARLIER_STEP, replay.sides_of(step)
        if sides and (form_and_text(step)[0] == "formula" or _size(*sides) <= LARGEST_EQUATION):
            yield Formula(step.gives, step.law, *sides, rarity + (0 if shown else OTHER_ROUTE))
        for law, sides in _other_ways(replay, step, other_laws):
            to_find = set(names_in(law.equation)) - at_hand
            yield Formula(step.gives, law.name, *sides, rarity + (OTHER_LAW + EXTRA_INPUT * len(to_find)))


@cache
def _laws_among(command: Command, variables: frozenset[str]) -> list[Law]:
    """Return the command's named equations that relate only these variables."""
    laws = (law for law in command.laws if isinstance(law, Law))
    equations = (law for law in laws if law.name and " = " in law.equation)
    return [law for law in equations if len(names := {*names_in(law.equation)}) > 1 and names <= variables]


def _other_ways(replay: Replay, step: Step, laws: list[Law]) -> Iterator[tuple[Law, tuple[Node, Node]]]:
    """Yield each other law that gives a step's value without resting on it, rearranged for it."""
    name, quantity, seen = step.gives, QUANTITIES[step.gives], {form_and_text(step)[1]}
    for law in laws:
        variables = set(names_in(law.equation))
        if name not in variables or (step.solved_form and law is step.solved_form.law):
            continue
        if name in behind(replay.plan.steps, variables - {name}):
            continue
        if not quantity.vector and _is_between_vectors(law):  # it would have to divide by one
            continue
        for text in _rearranged(law.equation, quantity.symbol):
            if text not in seen and (sides := replay.sides_if_true(name, text)):
                seen.add(text)
                yield law, sides


@cache
def _rearranged(equation: str, symbol: str) -> list[str]:
    return [f"{symbol} = {as_text(form)}" for form in isolate(equation, symbol)]


def _is_between_vectors(law: Law) -> bool:
    left = law.equation.partition(" = ")[0]
    return left in BY_SYMBOL and BY_SYMBOL[left].vector


def _size(*nodes: Node) -> int:
    return sum(1 for node in nodes for _ in node.walk())


class _Wrong(NamedTuple):
    """A formula with one slip in it. It holds no values, so every problem of a form can share it."""

    rarity: float
    category: Category
    hint: Hint
    right: Node  # the wrong formula's right side
    reads: tuple[str, ...]


def _wrong(formula: Formula, rarity: float, category: Category, hint: Hint, right: Node) -> _Wrong:
    text = formula.text(right)
    shown = "" if category is Category.UNITS else text  # a change of units is no part of a formula
    hint = hint._replace(law=formula.law, wrong=shown, right=formula.text(formula.right))
    return _Wrong(formula.rarity + rarity, category, hint, right, names_in(text))


@cache
def _misquoted(formula: Formula) -> list[_Wrong]:
    """Return the slips of algebra and of angles' units in a formula, and that of a constant g."""
    found = [
        _wrong(formula, rarity, Category.UNITS, Hint(words), right)
        for rarity, words, right, _ in angle_unit_slips(formula.left, formula.right)
    ]
    if (flat := with_constant_g(formula.right)) != formula.right:
        hint = Hint("g was taken at its surface value, but gravity weakens with height")
        found.append(_wrong(formula, COMMON, Category.PHYSICS, hint, flat))
    # The likely slips in r = R + H have hints of their own, and no one takes a height from a radius.
    if not any(has(name, Trait.ALTITUDE) for name in names_in(as_text(formula.right))):
        found += [
            _wrong(formula, rarity, Category.ALGEBRA, Hint(words, vague=vague), right)
            for rarity, words, right, vague in misquotes(formula.right)
        ]
    return [each for each in found if each.rarity <= RAREST]


@cache
def _with_another(formula: Formula, right: str, other: str, rarity: float) -> _Wrong:
    """Return the formula with another quantity in place of the right one."""
    wrong = replaced(formula.right, parse(QUANTITIES[right].symbol), parse(QUANTITIES[other].symbol))
    words = f"{the(other)} was used in place of {the(right)}"
    if right == "semi_major_axis" and other in _inputs(formula):
        rarity, words = rarity - 0.5, f"{words}, as on a circular orbit"
    return _wrong(formula, rarity, Category.QUANTITY, Hint(words), wrong)


@cache
def _inputs(formula: Formula) -> list[str]:
    return [name for name in names_in(as_text(formula.right)) if name != formula.gives]


class _SlipsIn:
    """The slips that can be made in one formula."""

    def __init__(self, formula: Formula, replay: Replay, values: Mapping[str, Any]) -> None:
        self._formula, self._replay, self._values = formula, replay, values
        self._quantity, self._truth = QUANTITIES[formula.gives], replay.solution.values[formula.gives]

    def all(self, systems: list[UnitSystem], rivals: Rivals) -> Iterator[Slip]:
        formula = self._formula
        is_explicit = formula.left == Node("name", self._quantity.symbol)
        for wrong in (*_misquoted(formula), *self._wrong_quantities(rivals)):
            if not all(name in self._values for name in wrong.reads):
                continue
            function = self._replay.function_for(formula.gives, formula.left, wrong.right)
            outcomes = [self._outcome(function, wrong.reads, _in_si)]
            # Where the dimensions no longer balance, the number depends on the units that it was worked in.
            for system in systems if is_explicit and wrong.category is Category.ALGEBRA else ():
                value = self._outcome(function, wrong.reads, system)
                if not math.isclose(value.flat[0], outcomes[0].flat[0]):
                    outcomes.append(value)
            for value in outcomes:
                if math.isfinite(value.flat[0]):
                    yield Slip(wrong.rarity, wrong.category, wrong.hint, {formula.gives: value})
        if self._has_a_quadrant_to_choose():
            vague = f"{the(formula.gives)} is in the wrong quadrant"
            for rarity, words, value in _other_quadrants(self._truth):
                hint = Hint(f"{vague}: {words}", vague=vague)
                yield Slip(formula.rarity + rarity, Category.ALGEBRA, hint, {formula.gives: value})

    def _wrong_quantities(self, rivals: Rivals) -> Iterator[_Wrong]:
        formula, replay = self._formula, self._replay
        for right in _inputs(formula):
            for rarity, other in rivals(right):
                rarity += 0.75 if other in replay.variables else 1.25
                if formula.rarity + rarity <= RAREST and formula.gives not in behind(
                    replay.plan.steps, [other]
                ):
                    yield _with_another(formula, right, other, rarity)

    def _has_a_quadrant_to_choose(self) -> bool:
        """Return whether the step ends in an inverse function. A direction may come from its cosine."""
        right = self._formula.right
        if self._quantity.kind is not kinds.ANGLE:
            return False
        inverses = [node for node in right.walk() if node.text in INVERSES]
        return bool(inverses) and (self._quantity.wraps or inverses[0] is right)

    def _outcome(self, function: Function, reads: tuple[str, ...], unit_of: UnitSystem) -> Array:
        """Return the step's value by a wrong formula, worked in some units, or NaN if it makes no sense."""
        truth, values = self._truth, self._values
        inputs = {
            name: values[name] if unit_of(name) == 1 else values[name] / unit_of(name) for name in reads
        }
        try:
            value = np.array(function(inputs) * unit_of(self._formula.gives), ndmin=1)
        except (ValueError, IndexError, TypeError):  # the slip has put a number where a vector must be
            return np.full(truth.shape, np.nan)
        return value if value.shape == truth.shape else np.full(truth.shape, np.nan)


def _in_si(name: str) -> float:
    return 1.0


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
            shape = _shape(slip.hint)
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


@cache
def _shape(hint: Hint) -> str:
    """Return a slip's formulas without their symbols, so that they are the same in every role."""
    return _SYMBOL.sub("x", f"{hint.wrong}; {hint.right}")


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
