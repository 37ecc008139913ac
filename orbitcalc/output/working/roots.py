"""What the working shows of an equation that cannot be rearranged."""

import math
from collections import Counter

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node
from orbitcalc.solver.algebra import joined, named, replaced, symbols_of
from orbitcalc.solver.differentiation import Unwieldy, derivative
from orbitcalc.solver.evaluation import can_evaluate, compiled
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.special_cases import AllValues

MOST_ITERATIONS = 5
_LONG = 9  # nodes, in a part that is worth a letter of its own
_LETTERS = ("X_", "Y_", "Z_")  # the underscore keeps them apart from the quantities' symbols


def abbreviated(equation: Node) -> tuple[Node, dict[str, Node]]:
    """Return the equation with a letter for each long repeated part, and what the letters stand for."""
    letters: dict[str, Node] = {}
    for letter in _LETTERS:
        long = [part for part in equation.walk() if len(list(part.walk())) >= _LONG]
        counts = Counter(map(as_text, long))
        if repeated := next((part for part in long if counts[as_text(part)] > 1), None):
            letters[letter] = repeated
            equation = replaced(equation, {as_text(repeated): named(letter)})
    return equation, letters


def newtons_method(
    equation: Node, symbol: str, values: AllValues, digits: int
) -> tuple[Node, list[float]] | None:
    """Return Newton's formula for a better value of `symbol`, and its first few iterates.

    This is only for an equation like Kepler's, which relates two angles. For any other it returns None.
    """
    known, function = equation.parts
    angles = [BY_SYMBOL.get(each) for each in (symbol, known.text)]
    if known.kind != "name" or not all(each and each.kind is kinds.ANGLE for each in angles):
        return None
    if symbol not in symbols_of(function):
        return None
    try:
        slope = derivative(function, symbol)
    except Unwieldy:
        return None
    rule = joined("-", named(symbol), joined("/", joined("-", function, known), slope))
    improve, name = compiled(rule), BY_SYMBOL[symbol].name
    mean, root = values.of(known).item(), values[name].item()

    def iterates(start: float) -> list[float]:
        found = [start]
        while len(found) <= MOST_ITERATIONS and not math.isclose(found[-1], root, rel_tol=0.1**digits):
            found.append(improve({**values, name: np.array(found[-1:])}).item())
        return found

    # The mean anomaly is the book's start. The others are for orbits near a parabola, and far along one.
    nears_periapsis = mean > math.pi and "sinh" not in as_text(function)
    turn = 2 * math.pi if nears_periapsis else 0.0
    starts = (mean, math.asinh(mean), turn + float(np.cbrt(6 * (mean - turn))))
    runs = [run for run in map(iterates, starts) if np.isfinite(run).all()]
    if not runs:
        return None
    if runs[0][0] == mean and len(runs[0]) <= MOST_ITERATIONS:
        return rule, runs[0]
    return rule, min(runs, key=lambda run: (len(run), abs(run[-1] - root)))


def by_repetition(
    equation: Node, symbol: str, values: AllValues, digits: int
) -> tuple[Node, list[float]] | None:
    """Return a formula that gives a better value of `symbol` from the last, and its iterates from zero.

    This is for a quotient whose denominator the symbol barely changes, as a planet's mass does in the mass
    function. For any other equation it returns None.
    """
    left, right = equation.parts
    if left.kind != "/" or not can_evaluate(equation):
        return None
    above, below = left.parts
    rules = isolate(f"{as_text(above)} = ({as_text(right)})*X_", symbol)
    if len(rules) != 1:
        return None
    rule, name = replaced(rules[0], {"X_": below}), BY_SYMBOL[symbol].name
    improve, found = compiled(rule), [0.0]
    while not math.isclose(found[-1], values[name].item(), rel_tol=0.1**digits):
        if len(found) > MOST_ITERATIONS:
            return None
        found.append(improve({**values, name: np.array(found[-1:])}).item())
    return rule, found
