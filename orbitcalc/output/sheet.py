"""One or a few problems laid out for reading, which the terminal, Markdown and LaTeX all draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.phrase import number_text, unit_text, value_text
from orbitcalc.core.question import at
from orbitcalc.core.solution import Solution
from orbitcalc.output.display import Display, Shown

# A component this much smaller than its vector is what rounding left of zero.
VECTOR_NOISE = 1e-13
CONSTANTS_TITLE = "Constants and defaults"
# Groups come in this order, with any others in between.
_FIRST_GROUPS = (
    *("Flight", "Transfer", "Central force", "Open orbit", "Observed", "Reduction"),
    *("Shape", "Motion", "Orientation", "State"),
)
_LAST_GROUPS = ("At the point", "Start", "Both bodies", "Masses and force")


class Line(NamedTuple):
    label: str
    cells: list[str]  # a problem each
    unit: str = ""
    note: str = ""


class Section(NamedTuple):
    title: str
    lines: list[Line]


class Grid(NamedTuple):
    """A small table of its own."""

    headings: list[str]
    rows: list[list[str]]


class Sheet(NamedTuple):
    title: str
    verdict: str
    sections: list[Section]
    grids: list[Grid]
    remarks: list[str]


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


def shown_names(solutions: Sequence[Solution], display: Display) -> list[str]:
    """What a reader is shown: the answer first, then the givens and the main results."""
    if display.wanted:
        return list(dict.fromkeys(name for name, _ in display.wanted))
    problem = solutions[0].problem
    found = [name for name in problem.results if any(name in each.values for each in solutions)]
    answer = dict.fromkeys(name for each in solutions for name in each.answer)
    usual = {*problem.main, *problem.headline, *(name for each in solutions for name in each.given)}
    usual |= {name for row in problem.compared for name in row}
    if all(each.values.get("light", [False])[0] for each in solutions):  # then they only repeat mu
        usual -= {"mass1", "total_mass"} - {name for each in solutions for name in each.given}
    return [
        *answer,
        *(name for name in found if name not in answer and (display.everything or name in usual)),
    ]


def varies(solutions: Sequence[Solution], name: str) -> bool:
    if not all(name in each.values for each in solutions):
        return True
    values = np.concatenate([each.values[name] for each in solutions], axis=-1)
    return bool((values != values[..., :1]).any())


def varying_givens(solutions: Sequence[Solution]) -> list[str]:
    """The givens that tell the problems apart."""
    names = dict.fromkeys(name for each in solutions for name in each.given)
    return [n for n in names if varies(solutions, n) or not all(n in each.given for each in solutions)]


def problem_labels(solutions: Sequence[Solution], display: Display) -> list[str]:
    """A few words for each single problem, for a legend."""
    names = varying_givens(solutions)
    units = display.readable_units(solutions, names)
    bodies = len({each.body for each in solutions}) > 1

    def label(solution: Solution) -> str:
        givens = (
            f"{QUANTITIES[name].title} {', '.join(cell_texts(solution, name, units[name], 4))} "
            + unit_text(units[name].unit)
            for name in names
            if name in solution.given
        )
        return ", ".join([*[solution.body or "no body"] * bodies, *map(str.strip, givens)])

    return list(map(label, solutions))


def make_sheet(solutions: Sequence[Solution], display: Display) -> Sheet:
    first = solutions[0]
    names = shown_names(solutions, display)
    used = set().union(*(each.behind(names) for each in solutions))
    constants = [n for n in QUANTITIES if n in used and all(n in each.assumed for each in solutions)]
    constants = [] if display.wanted else constants
    units = display.readable_units(solutions, [*names, *constants])
    alone = len(solutions) == 1 and not display.wanted
    grids = list(_grids(first, display, units)) if alone else []
    gridded = {name for row in first.problem.compared for name in row} if alone else set()
    sentences = [name for name in names if QUANTITIES[name].kind is kinds.SENTENCE and not display.wanted]
    answer = {name for each in solutions for name in each.answer}
    if vectors := [n for n in names if alone and QUANTITIES[n].vector and n not in answer | gridded]:
        gridded |= set(vectors)
        grids.append(_vector_grid(first, vectors, units, display.digits))

    groups: dict[str, list[Line]] = {title: [] for title in ("Answer", *_FIRST_GROUPS)}
    for name in dict.fromkeys([*names, *constants]):
        if name in sentences or name in gridded:
            continue
        group = "Answer" if name in answer or display.wanted else QUANTITIES[name].group
        note = "given" if all(name in each.given for each in solutions) else ""
        if name in constants:
            sources = {each.assumed[name] for each in solutions}
            group, note = CONSTANTS_TITLE, sources.pop() if len(sources) == 1 else ""
        groups.setdefault(group, []).extend(_lines(solutions, name, units[name], display.digits, note))
    order = [*_LAST_GROUPS, CONSTANTS_TITLE]
    titles = sorted(
        (title for title in groups if groups[title]), key=lambda t: order.index(t) if t in order else -1
    )

    said = {name: cell_texts(first, name, units[name], display.digits)[0] for name in sentences if alone}
    reason = said.pop("reason", "")
    remarks = [f"{QUANTITIES[name].title}: {text}" for name, text in said.items()]
    remarks += [first.problem.note] * bool(first.problem.note) + ["Natural units."] * first.natural
    bodies = listed(dict.fromkeys(each.body for each in solutions if each.body))
    title = first.problem.command + (f", about {bodies}" if bodies else "")
    verdict = next(
        (str(first.values[name][0]) for name in ("fate", "verdict", "conic") if name in first.values), ""
    )
    verdict = reason and f"{verdict.capitalize()}: {reason}."
    return Sheet(title, verdict, [Section(title, groups[title]) for title in titles], grids, remarks)


def _lines(solutions: Sequence[Solution], name: str, unit: Shown, digits: int, note: str) -> list[Line]:
    columns = [cell_texts(each, name, unit, digits) for each in solutions]
    axes = (" x", " y", " z") if QUANTITIES[name].vector else ("",)
    return [
        Line(QUANTITIES[name].title + axis, list(cells), unit_text(unit.unit), note)
        for axis, cells in zip(axes, zip(*columns, strict=True), strict=True)
    ]


def heading(label: str, unit: str) -> str:
    return f"{label} [{unit}]" if unit else label


def _vector_grid(solution: Solution, names: list[str], units: dict[str, Shown], digits: int) -> Grid:
    rows = []
    for name in names:
        label = heading(QUANTITIES[name].title, unit_text(units[name].unit))
        note = "given" if name in solution.given else ""
        rows.append([label, *cell_texts(solution, name, units[name], digits), note])
    return Grid(["", "x", "y", "z", ""], rows)


def _grids(solution: Solution, display: Display, units: dict[str, Shown]) -> Iterator[Grid]:
    if solution.problem.compared:
        headings, *compared = solution.problem.compared
        rows = []
        for label, *names in compared:
            if all(name in solution.values for name in names):
                unit = units[names[0]]
                columns = [cell_texts(solution, name, unit, display.digits) for name in names]
                axes = (" x", " y", " z") if len(columns[0]) == 3 else ("",)
                for axis, *cells in zip(axes, *columns, strict=True):
                    rows.append([heading(label + axis, unit_text(unit.unit)), *cells])
        if rows:
            yield Grid(list(headings), rows)
    for listing in solution.listings:
        names, size = list(listing.columns), len(next(iter(listing.columns.values())))
        alone = replace(solution, values=dict(listing.columns), spreads={})
        own = display.readable_units([alone], names)
        yield Grid(
            [heading(QUANTITIES[name].title, unit_text(own[name].unit)) for name in names],
            [
                [cell_texts(alone, name, own[name], display.digits, row)[0] for name in names]
                for row in range(size)
            ],
        )
