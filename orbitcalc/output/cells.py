"""Results as text for people: rounded, with their uncertainties, and aligned in columns."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_texts
from orbitcalc.core.question import at
from orbitcalc.core.unit_choice import kinds_in_scene
from orbitcalc.core.wording import number_text, unit_text, value_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.display import MOST_DIGITS, Display, DisplayUnit
from orbitcalc.output.terminal import displayable
from orbitcalc.output.text_columns import rounded_texts
from orbitcalc.physics import Array
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution, shown_kind
from orbitcalc.solver.solve import gather

# A component this much smaller than its vector is a zero with rounding error.
VECTOR_NOISE = 1e-13
# An eccentricity this near to 1 is a parabola's, with rounding error.
PARABOLA_NOISE = 1e-14
_WHOLE_PART = re.compile(r"-?\d+")


def heading(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def component_labels(name: str, title: str = "") -> list[str]:
    """Return a result's title, or one for each component if it is a vector."""
    quantity = QUANTITIES[name]
    title = title or title_of(name)
    return [f"{title} {axis}" for axis in "xyz"] if quantity.vector else [title]


def whole_part_width(cells: Iterable[str]) -> int:
    """Return the most characters that any of these cells has before its decimal point."""
    return max((match.end() for cell in cells if (match := _WHOLE_PART.match(cell))), default=0)


def align_points(cells: Sequence[str], place: int | None = None) -> list[str]:
    """Pad cells on the left so that their decimal points line up, after `place` characters if that is given.

    A word ends where the whole numbers do, if it is short enough.
    """
    cells = [displayable(cell) for cell in cells]
    matches = [_WHOLE_PART.match(cell) for cell in cells]
    if place is None:
        place = max((match.end() for match in matches if match), default=0)
    return [
        " " * (place - match.end()) + cell if match else cell.rjust(place)
        for cell, match in zip(cells, matches, strict=True)
    ]


def with_sigma(value: float, sigma: float, digits: int) -> str:
    """Return "value ± sigma", with sigma rounded to two digits and the value to the same decimal place."""
    if not sigma:
        return number_text(value, digits)
    sigma = float(f"{sigma:.1e}")
    # These three are powers of ten.
    first_digit = math.floor(math.log10(max(abs(value), sigma)))
    last_digit = max(math.floor(math.log10(sigma)) - 1, first_digit - MOST_DIGITS + 1)
    is_like_a_julian_date = first_digit == 6 and last_digit <= 0  # an exponent would only lengthen it
    exponent = 0 if -5 < first_digit < 6 or is_like_a_julian_date else first_digit

    def text(number: float) -> str:
        mantissa = round(number, -last_digit) / 10.0**exponent + 0.0  # adding zero turns -0.0 into 0.0
        decimals = max(exponent - last_digit, 0)
        return f"{mantissa:.{decimals}f}" + (f"e{exponent}" if exponent else "")

    return f"{text(value)} ± {text(sigma)}"


def cell_texts(solution: Solution, name: str, unit: DisplayUnit, digits: int, row: int = 0) -> list[str]:
    """Return a result in one row as a single text, or as three if it is a vector."""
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
    sigmas = np.zeros_like(numbers)
    if name in solution.sigmas:
        sigmas = np.atleast_1d(at(solution.sigmas[name], row)) / unit.scale
    texts = [with_sigma(float(x), float(sigma), digits) for x, sigma in zip(numbers, sigmas, strict=True)]
    if name == "eccentricity" and texts == ["1"] and (excess := abs(numbers[0] - 1)) > PARABOLA_NOISE:
        # Rounded to 1, it would contradict the conic named beside it.
        return [number_text(float(numbers[0]), min(MOST_DIGITS, 2 - math.floor(math.log10(excess))))]
    return texts


def sentence_text(solution: Solution, name: str, display: Display) -> str:
    """Return a result that is a sentence, with its numbers in the units of the table."""
    scene = kinds_in_scene([solution.values])

    def write(number: float, kind: kinds.Kind) -> str:
        if solution.natural or not kind.numeric:
            return value_text(number, shown_kind(kind, solution.natural), display.digits)
        unit = display.unit_for_size(kind, abs(number), scene)
        return f"{number_text(number / unit.scale, display.digits)} {unit_text(unit.unit)}".strip()

    return str(solution.values[name].text(0, write))


def column_texts(solved: Solved, name: str, unit: DisplayUnit, digits: int) -> list[list[str]]:
    """Return what `cell_texts` would for every row of a batch, as one column or as a vector's three."""
    quantity, size = QUANTITIES[name], solved.batch.size
    parts = [
        (rows, each) for rows, each in solved.parts if isinstance(each, Solution) and name in each.values
    ]
    if quantity.kind in (kinds.WORD, kinds.TRUTH):
        words = np.full(size, "", object)
        for rows, solution in parts:
            values = solution.values[name]
            words[rows] = np.where(values, "yes", "no") if quantity.kind is kinds.TRUTH else values
        return [words.tolist()]
    if quantity.kind.numeric:
        numbers = np.atleast_2d(gather(solved.parts, name, size)) / unit.scale
        if quantity.vector:
            numbers = _without_noise(numbers)
        columns = [rounded_texts(component, digits) for component in numbers]
    else:
        columns = [[""] * size]
    for rows, solution in parts:
        for index in _special_rows(solution, name, digits):
            for column, text in zip(columns, cell_texts(solution, name, unit, digits, index), strict=True):
                column[rows[index]] = text
    return columns


def _special_rows(solution: Solution, name: str, digits: int) -> Iterable[int]:
    """Return the rows whose text is more than a rounded number, and so must be written one by one."""
    size = solution.question.size
    if name in solution.sigmas or not QUANTITIES[name].kind.numeric:
        return range(size)
    if name != "eccentricity":
        return ()
    near_one = np.abs(solution.values[name] - 1) < 10.0 ** (1 - digits)
    return np.flatnonzero(np.broadcast_to(near_one, size))


def _without_noise(vectors: Array) -> Array:
    return np.where(np.abs(vectors) < VECTOR_NOISE * np.abs(vectors).max(axis=0), 0.0, vectors)


def text_with_unit(solution: Solution, name: str, unit: DisplayUnit, digits: int) -> str:
    cells = cell_texts(solution, name, unit, digits)
    numbers = f"({', '.join(cells)})" if len(cells) > 1 else cells[0]
    return f"{numbers} {unit_text(unit.unit)}".strip()
