"""A result as text for reading: rounded, with its uncertainty."""

import math
from collections.abc import Iterable

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_texts
from orbitcalc.core.question import at
from orbitcalc.core.wording import number_text, value_text
from orbitcalc.output.display import Shown
from orbitcalc.physics import Array
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import gather

# A component this much smaller than its vector is what rounding left of zero.
VECTOR_NOISE = 1e-13


def heading(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def with_sigma(value: float, sigma: float, digits: int) -> str:
    """The uncertainty to two digits, and the value to the same place."""
    if not sigma:
        return number_text(value, digits)
    sigma = float(f"{sigma:.1e}")
    place = math.floor(math.log10(sigma)) - 1
    leading = math.floor(math.log10(max(abs(value), sigma)))
    place = max(place, leading - 16)
    power = 0 if -5 < leading < 6 else leading
    centre, width = (
        f"{round(x, -place) / 10.0**power + 0.0:.{max(power - place, 0)}f}" for x in (value, sigma)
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
    if quantity.kind is kinds.DATE:
        return date_texts(numbers)
    numbers = numbers / unit.scale
    if quantity.vector:
        numbers = _without_noise(numbers)
    sigmas = (
        np.atleast_1d(at(solution.sigmas[name], row)) / unit.scale if name in solution.sigmas else 0 * numbers
    )
    texts = [with_sigma(float(x), float(s), digits) for x, s in zip(numbers, sigmas, strict=True)]
    if name == "eccentricity" and texts == ["1"] and abs(numbers[0] - 1) > 1e-14:
        # Rounded to 1, it would contradict the conic named beside it.
        return [number_text(float(numbers[0]), min(17, 2 - math.floor(math.log10(abs(numbers[0] - 1)))))]
    return texts


def column_texts(solved: Solved, name: str, unit: Shown, digits: int) -> list[list[str]]:
    """What `cell_texts` gives for every row, as one column or a vector's three."""
    from orbitcalc.output.text_columns import rounded_texts  # loads orjson

    quantity, size = QUANTITIES[name], solved.batch.size
    found = [
        (rows, each) for rows, each in solved.parts if isinstance(each, Solution) and name in each.values
    ]
    if quantity.kind in (kinds.WORD, kinds.TRUTH):
        words = np.full(size, "", object)
        for rows, solution in found:
            values = solution.values[name]
            words[rows] = np.where(values, "yes", "no") if quantity.kind is kinds.TRUTH else values
        return [words.tolist()]
    if quantity.kind.numeric:
        numbers = np.atleast_2d(gather(solved.parts, name, size)) / unit.scale
        numbers = _without_noise(numbers) if quantity.vector else numbers
        columns = [rounded_texts(component, digits) for component in numbers]
    else:
        columns = [[""] * size]
    for rows, solution in found:
        for index in _not_plainly_rounded(solution, name, digits):
            for column, text in zip(columns, cell_texts(solution, name, unit, digits, index), strict=True):
                column[rows[index]] = text
    return columns


def _not_plainly_rounded(solution: Solution, name: str, digits: int) -> Iterable[int]:
    size = solution.question.size
    if name in solution.sigmas or not QUANTITIES[name].kind.numeric:
        return range(size)
    if name != "eccentricity":
        return ()
    near_one = np.abs(solution.values[name] - 1) < 10.0 ** (1 - digits)
    return np.flatnonzero(np.broadcast_to(near_one, size))


def _without_noise(vectors: Array) -> Array:
    return np.where(np.abs(vectors) < VECTOR_NOISE * np.abs(vectors).max(axis=0), 0.0, vectors)
