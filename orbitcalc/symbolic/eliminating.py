"""Algebra for a working in numbers, in place of a search.

One variable is taken as the unknown. The laws then lead from it to a given, and that one equation is solved.
Every other variable keeps its own symbol, so the formula stays short. The algebra is done at values a little
off the problem's own, since a coincidence such as sin 45° = cos 45° must not simplify it. A formula is kept
only if it then gives the value that was computed.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.wording import number_text
from orbitcalc.solver.algebra import ZERO, joined, named, negated, replaced
from orbitcalc.solver.derivation import AGREES, Deduction, Derivation
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.special_cases import quantities_in
from orbitcalc.symbolic.book_form import BookForm
from orbitcalc.symbolic.central.calculus import solved_for
from orbitcalc.symbolic.deriving import LARGEST_FORMULA
from orbitcalc.symbolic.expressions import (
    FUNCTIONS,
    Expression,
    expression_of,
    size_of,
    symbol_named,
    value_of_tree,
)
from orbitcalc.symbolic.simplifying import Simplifier

_MOST_UNKNOWNS = 4  # that are tried
# Lengths are counted in symbols and numbers.
_LONGEST_ROOT = 45  # a search is easier to follow than a longer formula
_LONGEST_QUADRATIC = 20  # a longer root is found from the quadratic in numbers
_STEP_LENGTH = 8  # a step takes as long to read as this much of a formula
_NUDGE = 1e-4
_ITERATIONS = 6
_TOGETHER = "Solving the laws together"
_CHOICES = {"abs", "sign", "min", "max", "mod", "tan", "atan2"}  # which the simplifier settles at its values
_MASSES = [each.symbol for each in QUANTITIES.values() if each.kind.si == "kg"]


class Solved(NamedTuple):
    equation: Node  # with the definitions put in
    root: Node
    other_root: float | None  # if the equation is a quadratic


def in_place_of_search(
    derivation: Derivation, steps: Sequence[Deduction], ends: Sequence[str], digits: int
) -> Deduction | None:
    """Return a step that finds a variable by algebra, after which the ends need no search."""

    def steps_after(name: str) -> int:
        return len(derivation.steps_from(derivation.known | derivation.givens | {name}, ends))

    chains = sorted(_chains(derivation, steps, ends), key=lambda pair: len(pair[1]) + steps_after(pair[0]))
    found = filter(None, (_solving(derivation, *pair, digits) for pair in chains[:_MOST_UNKNOWNS]))
    return min(
        found,
        key=lambda step: (
            _length(step.tree) + _STEP_LENGTH * (len(step.through) + 2 * steps_after(step.gives))
        ),
        default=None,
    )


def _solving(derivation: Derivation, name: str, chain: Sequence[Deduction], digits: int) -> Deduction | None:
    """Return the step that solves a chain of laws for the variable at its start."""
    *between, last = chain
    symbol = QUANTITIES[name].symbol
    used = {name, last.gives, *(each for step in chain for each in quantities_in(step.tree))}
    values = {QUANTITIES[each].symbol: derivation.values[each].item() for each in sorted(used)}
    equation = Node("==", "", (named(QUANTITIES[last.gives].symbol), last.tree))
    solved = solve_equation(equation, symbol, values, {QUANTITIES[s.gives].symbol: s.tree for s in between})
    if solved is None:
        return None
    inner = {name, *(step.gives for step in chain)}
    needed = dict.fromkeys(each for step in chain for each in step.inputs if each not in inner)
    through = (*chain, Deduction(last.gives, "", "equation", solved.equation))
    step = Deduction(name, _TOGETHER, "formula", solved.root, (*needed, last.gives), cost=1, through=through)
    if solved.other_root is not None and _length(solved.root) > _LONGEST_QUADRATIC:
        return step._replace(
            form="equation", tree=_quadratic(symbol, values[symbol], solved.other_root, digits)
        )
    if not between:  # it is one law, rearranged
        return step._replace(law=last.law, stated=last.stated, special=last.special, through=())
    return step if _length(solved.root) <= _LONGEST_ROOT else None


def _quadratic(symbol: str, root: float, other: float, digits: int) -> Node:
    """Return the equation that has these roots. Its numbers have the digits that tell the roots apart."""
    digits += 1 + max(0, round(math.log10(abs(other / (other - root)) or 1)))
    linear, constant = (parse(number_text(each, digits)) for each in (root + other, root * other))
    terms = joined("-", parse(f"{symbol}^2"), joined("*", linear, named(symbol)))
    return Node("==", "", (joined("+", terms, constant), ZERO))


def _chains(
    derivation: Derivation, steps: Sequence[Deduction], ends: Sequence[str]
) -> Iterator[tuple[str, list[Deduction]]]:
    """Yield each variable that could be the one unknown, with the steps that depend on it, up to a given."""
    start = derivation.known | derivation.givens
    matched = [step.gives for step in steps if step.gives in derivation.givens]
    for name in dict.fromkeys([*ends, *(step.gives for step in steps)]):
        if name in start or not _is_scalar(name) or not derivation.values[name].all():
            continue
        if any(step.form == "search" for step in derivation.steps_from(start | {name}, ends)):
            continue
        for given in matched:
            before = derivation.steps_from(start - {given} | {name}, [given])
            chain: list[Deduction] = []
            for step in before:
                if not {name, *(each.gives for each in chain)}.isdisjoint(quantities_in(step.tree)):
                    chain.append(step)
            is_direct = all(step.form != "search" for step in before)
            if is_direct and chain and chain[-1].gives == given and all(map(_is_algebra, chain)):
                yield name, chain


def _is_scalar(name: str) -> bool:
    return QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector


def _is_algebra(step: Deduction) -> bool:
    names = (step.gives, *quantities_in(step.tree))
    return step.form == "formula" and _is_elementary(step.tree) and all(map(_is_scalar, names))


def _is_elementary(tree: Node) -> bool:
    """Return whether a formula has only school functions, and so no integral or path to follow."""
    return {node.text for node in tree.walk() if node.kind == "call"} <= {*FUNCTIONS, *_CHOICES}


def solve_equation(
    equation: Node, unknown: str, values: Mapping[str, float], definitions: Mapping[str, Node] = {}
) -> Solved | None:
    """Solve an equation, if school algebra can.

    `values` has every symbol's, and `definitions` are the formulas of those that are to be eliminated.
    """
    if not all(map(_is_elementary, (equation, *definitions.values()))):
        return None
    free = {symbol: value for symbol, value in values.items() if symbol not in definitions}
    nearby = _nearby(equation, unknown, free, definitions)
    if not math.isfinite(nearby[unknown]):
        return None
    simplifier = Simplifier({symbol: abs(value) for symbol, value in nearby.items()})
    # The algebra has a symbol for each variable's size, and the working has one for the variable itself.
    expressions = {symbol: int(np.sign(value)) * symbol_named(symbol) for symbol, value in free.items()}
    signed = {symbol_named(symbol): -sympy.Symbol(symbol) for symbol, value in free.items() if value < 0}

    def expression(tree: Node) -> Expression:
        found = simplifier.simplest(expression_of(tree, expressions.__getitem__, simplifier.functions))
        if found.has(sympy.nan, sympy.zoo, sympy.oo, sympy.I) or size_of(found) > LARGEST_FORMULA:
            raise OverflowError
        return found

    def written(whole: Expression) -> Node:
        forms: list[Expression] = [whole, simplifier.as_sums.get(whole, whole)]
        return BookForm(_MASSES, simplifier.grouped).shortest(each.xreplace(signed) for each in forms)

    try:
        for symbol, tree in definitions.items():
            expressions[symbol] = expression(tree)
        left, right = map(expression, equation.parts)
    except OverflowError:
        return None
    if (size := solved_for(symbol_named(unknown), left, right, simplifier)) is None:
        return None
    root = written(size if values[unknown] > 0 else -size)
    if not math.isclose(value_of_tree(root, values), values[unknown], rel_tol=AGREES):
        return None
    combined = Node("==", "", (written(left), written(right)))
    return Solved(combined, root, _other_root(combined, root, values))


def _nearby(
    equation: Node, unknown: str, values: Mapping[str, float], definitions: Mapping[str, Node]
) -> dict[str, float]:
    """Return values a little off these, at which the equation still holds. Newton's method finds them."""
    nearby = {symbol: x * (1 + _NUDGE * math.sin(n)) for n, (symbol, x) in enumerate(values.items(), 1)}

    def miss(trial: float) -> np.float64:
        known = {**nearby, unknown: trial}
        for symbol, tree in definitions.items():
            known[symbol] = value_of_tree(tree, known)
        return np.float64(value_of_tree(Node("-", "", equation.parts), known))

    for _ in range(_ITERATIONS):
        x = nearby[unknown]
        nearby[unknown] = float(x - miss(x) * x * AGREES / (miss(x * (1 + AGREES)) - miss(x)))
    return nearby


def _other_root(equation: Node, root: Node, values: Mapping[str, float]) -> float | None:
    """Return the second root of the quadratic that a formula solves: that with the square root negated."""
    calls = [n for n in root.walk() if n.kind == "call" or (n.kind == "^" and n.parts[1].kind != "number")]
    of_sums = [call for call in calls if any(part.kind in ("+", "-") for part in call.walk())]
    if [call.text for call in of_sums] != ["sqrt"] or of_sums[0] in equation.walk():
        return None
    first = value_of_tree(root, values)
    other = float(value_of_tree(replaced(root, {as_text(of_sums[0]): negated(of_sums[0])}), values))
    return other if math.isfinite(other) and not math.isclose(abs(other), abs(first)) else None


def _length(tree: Node) -> int:
    return sum(not node.parts for node in tree.walk())
