"""Slips in one step of the working: a formula misquoted, a wrong quantity put in it, or the wrong units."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.core.units import dimension_of, size_of
from orbitcalc.homework.comparing import differ
from orbitcalc.homework.confusions import mistaken_for, the
from orbitcalc.homework.misquoting import INVERSES, TRIGONOMETRIC, misquotes, replaced
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import CLASSIC, COMMON, Hint, Slip, Sort
from orbitcalc.physics import Array
from orbitcalc.solver.rearranging import as_text, factors_of, isolate, product_of
from orbitcalc.solver.rules import Law, names_in

DEGREE = math.pi / 180
LARGEST_EQUATION = 16  # nodes: each misquote of one that cannot be rearranged needs its own root
OTHER_LAW = 0.5  # added to the rarity where the student's law is not the one in the working
OTHER_ROUTE = 0.25  # or where it is one that only the solver took
_SYMBOL = re.compile(r"\b[A-Za-z]\w*\b(?!\()")
EARLIER_STEP = 0.05  # and for each step before the last, so that of equal slips the last is named
MOST_STEPS, MOST_FORMULAS = 24, 30
RAREST = 4.8  # a rarer slip would seldom be chosen, and there are many of them


class Formula(NamedTuple):
    """A way to find a value, which a student may have taken."""

    name: str
    law: str
    left: Node
    right: Node
    rarity: float

    def text(self, right: Node) -> str:
        return f"{as_text(self.left)} = {as_text(right)}"


def step_slips(replay: Replay, answer_scale: float, shown: bool) -> Iterator[Slip]:
    """Unless this is the route that the working shows, other laws are tried as well as its own."""
    solution = replay.solution
    values = dict(solution.values)
    if "mu" in values and "body_radius" in values:
        values.setdefault("surface_gravity", values["mu"] / values["body_radius"] ** 2)
    systems = _unit_systems(replay, answer_scale)
    formulas = sorted(_formulas(replay, shown), key=lambda formula: formula.rarity)[:MOST_FORMULAS]
    slips = [each for formula in formulas for each in _slips_in(formula, replay, values, systems)]
    yield from slips
    yield from _repeated(slips, replay)


def _formulas(replay: Replay, shown: bool) -> Iterator[Formula]:
    """The working's own, and each other law that gives the same value from what is at hand by then."""
    solution = replay.solution
    at_hand = {*replay.names, *solution.given, *solution.assumed} & solution.values.keys()
    # Or from what is one step aside.
    aside = {name for name, step in replay.all_steps.items() if step.law and {*step.inputs} <= at_hand}
    laws = [
        law for law in solution.command.laws if isinstance(law, Law) and law.name and " = " in law.equation
    ]
    named = [step for step in replay.steps if step.law and QUANTITIES[step.gives].kind.numeric]
    for back, step in enumerate(reversed(named[-MOST_STEPS:])):
        name, seen = step.gives, {step.written}
        if (sides := replay.as_written(step)) and (
            step.form == "formula" or _size(*sides) <= LARGEST_EQUATION
        ):
            yield Formula(name, step.law, *sides, back * EARLIER_STEP + (0 if shown else OTHER_ROUTE))
        symbol = QUANTITIES[name].symbol
        for law in () if shown else laws:
            inputs = {*names_in(law.equation)}
            if name not in inputs or len(inputs) < 2 or not inputs <= at_hand | aside:
                continue
            if (step.solved_form and law is step.solved_form.law) or name in replay.behind(*inputs - {name}):
                continue
            if QUANTITIES[name].vector != symbol.endswith("_vec") or _mixes_vectors(symbol, law):
                continue
            for text in (f"{symbol} = {as_text(form)}" for form in isolate(law.equation, symbol)):
                if text not in seen and (sides := replay.holding(name, text)):
                    seen.add(text)
                    rarity = back * EARLIER_STEP + OTHER_LAW * (1 + 2 * len(inputs - at_hand))
                    yield Formula(name, law.name, *sides, rarity)


def _mixes_vectors(symbol: str, law: Law) -> bool:
    """A vector cannot be divided by."""
    return not symbol.endswith("_vec") and law.equation.partition(" = ")[0].endswith("_vec")


def _size(*nodes: Node) -> int:
    return sum(1 for node in nodes for _ in node.walk())


def _slips_in(
    formula: Formula, replay: Replay, values: Mapping[str, Any], systems: list[Callable[[str], float]]
) -> Iterator[Slip]:
    name, truth = formula.name, values[formula.name]
    right = formula.text(formula.right)

    def outcome(wrong: Node, unit: Callable[[str], float] | None = None) -> Array:
        names = [BY_SYMBOL[each].name for each in symbols_in(formula.text(wrong))]
        inputs = {each: values[each] / unit(each) if unit else values[each] for each in names}
        try:
            value = replay.method_of(name, formula.left, wrong)(inputs) * (unit(name) if unit else 1)
        except (ValueError, IndexError, TypeError):  # the slip has put a number where a vector must be
            return np.full(truth.shape, np.nan)
        fits = np.ndim(value) in (truth.ndim, 0) and np.size(value) == truth.size
        return np.asarray(np.atleast_1d(value) if fits else np.full_like(truth, np.nan))

    def slip(rarity: float, sort: Sort, words: str, wrong: Node | None, value: Array) -> Slip:
        hint = Hint(words, formula.law, formula.text(wrong) if wrong else "", right)
        return Slip(formula.rarity + rarity, sort, hint, {name: value})

    explicit = formula.left.kind == "name" and formula.left.text == QUANTITIES[name].symbol
    for rarity, words, wrong in misquotes(formula.right):
        if formula.rarity + rarity > RAREST:
            continue
        value = outcome(wrong)
        yield slip(rarity, Sort.ALGEBRA, words, wrong, value)
        # Where the dimensions no longer balance, the number depends on the units it was worked in.
        for unit in systems if explicit else ():
            if differ(there := outcome(wrong, unit), value) or (np.isnan(value) > np.isnan(there)).any():
                yield slip(rarity, Sort.ALGEBRA, words, wrong, there)
    for symbol in symbols_in(as_text(formula.right)):
        used = BY_SYMBOL[symbol].name
        for rarity, other in mistaken_for(replay, used) if used != name else ():
            rarity += 0.75 if other in replay.names else 1.25
            if formula.rarity + rarity <= RAREST and name not in replay.behind(other):
                wrong = replaced(formula.right, parse(symbol), parse(QUANTITIES[other].symbol))
                words = f"{the(other)} was used in place of {the(used)}"
                if used == "semi_major_axis" and QUANTITIES[other].symbol in symbols_in(right):
                    rarity, words = rarity - 0.5, f"{words}, as on a circular orbit"
                yield slip(
                    rarity,
                    Sort.QUANTITY,
                    words,
                    wrong,
                    outcome(wrong),
                )
    if "surface_gravity" in values and (wrong := _with_constant_g(formula.right)) != formula.right:
        words = "g was taken at its surface value, but gravity weakens with height"
        yield slip(COMMON, Sort.PHYSICS, words, wrong, outcome(wrong))
    for rarity, words, wrong in _wrong_angle_units(formula):
        yield slip(rarity, Sort.UNITS, words, None, outcome(wrong))
    if QUANTITIES[name].kind is kinds.ANGLE and _ends_in_inverse(formula):
        for rarity, words, value in _other_quadrants(truth):
            hint = Hint(f"{the(name)} is {words}")
            yield Slip(formula.rarity + rarity, Sort.ALGEBRA, hint, {name: value})


def _ends_in_inverse(formula: Formula) -> bool:
    """Whether the student had a quadrant to choose. Any direction may have come from its cosine."""
    inverses = [node for node in formula.right.walk() if node.text in INVERSES]
    return bool(inverses) and (QUANTITIES[formula.name].wraps or inverses[0] is formula.right)


def _other_quadrants(angle: Array) -> Iterator[tuple[float, str, Array]]:
    """The other angles with the same cosine, sine or tangent."""
    opposite = angle + np.where(angle > math.pi / 2, -math.pi, math.pi)
    where = "in the wrong quadrant: "
    yield CLASSIC, where + "360° minus the true one, which has the same cosine", math.tau - angle
    yield CLASSIC + 0.5, where + "180° minus the true one, which has the same sine", math.pi - angle
    yield CLASSIC + 0.5, where + "180° from the true one, which has the same tangent", opposite


def _with_constant_g(node: Node) -> Node:
    """With g r² for μ, where r is the length beside it."""
    if node.kind in ("*", "/"):
        sign, above, below = factors_of(node)
        for own, other in ((above, below), (below, above)):
            lengths = [factor for factor in other if _length_in(factor)]
            if parse("mu") in own and len(lengths) == 1:
                radius, power = _length_in(lengths[0]) or ("", 0)
                own[own.index(parse("mu"))] = parse("g")
                other.remove(lengths[0])
                if power != 2:
                    (own if power < 2 else other).append(parse(radius))
                return product_of(sign, above, below)
    return node._replace(parts=tuple(map(_with_constant_g, node.parts)))


def _length_in(factor: Node) -> tuple[str, int] | None:
    base, power = (factor.parts[0], factor.parts[1].text) if factor.kind == "^" else (factor, "1")
    is_length = base.kind == "name" and base.text in BY_SYMBOL and BY_SYMBOL[base.text].kind is kinds.LENGTH
    return (base.text, int(power)) if is_length and power in ("1", "2", "3") else None


def _wrong_angle_units(formula: Formula) -> Iterator[tuple[float, str, Node]]:
    def scaled(node: Node, factor: float) -> Node:
        return Node("*", "", (node, parse(repr(factor))))

    def in_mode(node: Node, factor: float) -> Node:
        parts = tuple(in_mode(part, factor) for part in node.parts)
        return node._replace(parts=(scaled(parts[0], factor),) if node.text in TRIGONOMETRIC else parts)

    def is_angle(node: Node) -> bool:
        return node.kind == "name" and node.text in BY_SYMBOL and BY_SYMBOL[node.text].kind is kinds.ANGLE

    def bare_in_degrees(node: Node) -> Node:
        if node.text in TRIGONOMETRIC:
            return node
        if is_angle(node) or node.text in INVERSES:
            return scaled(node, 1 / DEGREE)
        return node._replace(parts=tuple(map(bare_in_degrees, node.parts)))

    right = formula.right
    if any(node.text in TRIGONOMETRIC for node in right.walk()):
        yield (
            COMMON,
            "the calculator was in degree mode, but the angle was in radians",
            in_mode(right, DEGREE),
        )
        words = "the calculator was in radian mode, but the angle was in degrees"
        yield COMMON, words, in_mode(right, 1 / DEGREE)
    if (wrong := bare_in_degrees(right)) != right and all(node.text != "pi" for node in right.walk()):
        words = "angles were put in degrees, where the formula needs radians"
        yield COMMON, words, scaled(wrong, DEGREE) if is_angle(formula.left) else wrong


def _repeated(slips: list[Slip], replay: Replay) -> Iterator[Slip]:
    """A law that is misremembered is so each time that it is used."""
    groups: dict[tuple[str, str], dict[str, Slip]] = {}
    for slip in slips:
        if slip.sort is Sort.ALGEBRA and slip.hint.wrong:
            shape = _SYMBOL.sub("x", f"{slip.hint.wrong}; {slip.hint.right}")
            groups.setdefault((slip.hint.law, shape), {}).setdefault(next(iter(slip.change)), slip)
    for group in groups.values():
        if len(group) > 1 and all(replay.behind(name) & group.keys() == {name} for name in group):
            first = min(group.values(), key=lambda slip: slip.rarity)
            change = {name: slip.change[name] for name, slip in group.items()}
            hint = first.hint._replace(words=f"{first.hint.words}, each time")
            yield first._replace(rarity=first.rarity - EARLIER_STEP, hint=hint, change=change)


def _unit_systems(replay: Replay, answer_scale: float) -> list[Callable[[str], float]]:
    """Besides SI, the units that the student may have worked in, as the size of each quantity's unit."""
    scales = {answer_scale, *(given.scale for given in replay.solution.question.givens.values())}
    systems = [("km", "s", "kg"), ("au", "yr", "Msun")]
    return [_system(*each) for each in systems if scales & {size_of(unit) for unit in each} - {1.0}]


@cache
def _system(length: str, time: str, mass: str) -> Callable[[str], float]:
    sizes = {"m": size_of(length), "s": size_of(time), "kg": size_of(mass)}

    @cache
    def unit(name: str) -> float:
        kind = QUANTITIES[name].kind
        if length == "au" and (kind is kinds.SKY_ANGLE or name == "distance"):
            return size_of("pc" if name == "distance" else "arcsec")
        powers = dimension_of(kind).powers if kind.si else ()
        return float(math.prod(sizes.get(base, 1.0) ** power for base, power in powers))

    return unit
