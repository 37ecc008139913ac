"""A result as text for reading: rounded, with its uncertainty."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.question import at
from orbitcalc.core.wording import number_text, value_text
from orbitcalc.output.display import Shown
from orbitcalc.solver.solution import Solution

# A component this much smaller than its vector is what rounding left of zero.
VECTOR_NOISE = 1e-13


def heading(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def with_spread(value: float, spread: float, digits: int) -> str:
    """The uncertainty to two digits, and the value to the same place."""
    if not spread:
        return number_text(value, digits)
    spread = float(f"{spread:.1e}")
    place = math.floor(math.log10(spread)) - 1
    leading = math.floor(math.log10(max(abs(value), spread)))
    place = max(place, leading - 16)
    power = 0 if -5 < leading < 6 else leading
    centre, width = (
        f"{round(x, -place) / 10.0**power + 0.0:.{max(power - place, 0)}f}" for x in (value, spread)
    )
    return f"{centre}e{power} ± {width}e{power}" if power else f"{centre} ± {width}"


def cell_texts(solution: Solution, name: str, unit: Shown, digits: int, row: int = 0) -> list[str]:
    """One text, or a vector's three."""
    quantity = QUANTITIES[name]
    if name not in solution.values:
        return [""] * (3 if quantity.vector else 1)
    value = solution.values[name]
    if quantity.kind is kinds.SENTENCE:
        return [value.text(row, lambda number, kind: value_text(number, kind, digits))]
    numbers = np.atleast_1d(at(value, row))
    if quantity.kind is kinds.TRUTH:
        return ["yes" if numbers[0] else "no"]
    if quantity.kind is kinds.WORD:
        return [str(numbers[0])]
    numbers = numbers / unit.scale
    if quantity.vector:
        numbers = np.where(np.abs(numbers) < VECTOR_NOISE * np.abs(numbers).max(), 0.0, numbers)
    spreads = (
        np.atleast_1d(at(solution.spreads[name], row)) / unit.scale
        if name in solution.spreads
        else 0 * numbers
    )
    texts = [with_spread(float(x), float(s), digits) for x, s in zip(numbers, spreads, strict=True)]
    if name == "eccentricity" and texts == ["1"] and abs(numbers[0] - 1) > 1e-14:
        # Rounded to 1, it would contradict the conic named beside it.
        return [number_text(float(numbers[0]), min(17, 2 - math.floor(math.log10(abs(numbers[0] - 1)))))]
    return texts
