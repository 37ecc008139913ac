"""One or a few problems laid out for reading, which the terminal, Markdown and LaTeX all draw."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import cell_texts, heading
from orbitcalc.output.display import Display, Shown
from orbitcalc.output.selection import shown_names
from orbitcalc.solver.solution import Solution

CONSTANTS_TITLE = "Constants and defaults"
# Groups come in this order, with any others in between.
_FIRST_GROUPS = (
    "Voyage", "Flyby", "Flight", "Burn", "Phasing", "Transfer",
    "Central force", "Open orbit", "Observed", "Reduction",
    "Pull", "Tides", "Balance",
    "Shape", "Motion", "Orientation", "Over the ground", "Drift", "Shadow", "State",
)  # fmt: skip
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


def make_sheet(solutions: Sequence[Solution], display: Display) -> Sheet:
    first = solutions[0]
    names = shown_names(solutions, display)
    used = set().union(*(each.behind(names) for each in solutions))
    constants = [n for n in QUANTITIES if n in used and all(n in each.assumed for each in solutions)]
    constants = [] if display.wanted else constants
    units = display.readable_units(solutions, [*names, *constants])
    alone = len(solutions) == 1 and not display.wanted
    grids = list(_grids(first, display, units)) if alone else []
    gridded = {name for row in first.command.compared for name in row} if alone else set()
    sentences = [name for name in names if QUANTITIES[name].kind is kinds.SENTENCE and not display.wanted]
    answer = {name for each in solutions for name in each.answer}
    if vectors := [n for n in names if alone and QUANTITIES[n].vector and n not in answer | gridded]:
        gridded |= set(vectors)
        grids.append(_vector_grid(first, vectors, units, display.digits))

    groups: dict[str, list[Line]] = {title: [] for title in ("Answer", *_FIRST_GROUPS)}
    for name in dict.fromkeys([*names, *constants]):
        if name in sentences or name in gridded:
            continue
        group = "Answer" if name in answer or display.wanted else QUANTITIES[name].heading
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
    reason, direction = said.pop("reason", ""), said.pop("direction", "")
    remarks = [f"{QUANTITIES[name].title}: {text}" for name, text in said.items()]
    note = first.extras.get("note", first.command.note)
    if note:
        remarks.append(note)
    if first.natural:
        remarks.append("Natural units.")
    bodies = listed(dict.fromkeys(each.body for each in solutions if each.body))
    title = first.command.name + (f", about {bodies}" if bodies else "")
    verdict = next(
        (str(first.values[name][0]) for name in ("fate", "verdict", "conic") if name in first.values), ""
    )
    leads = {"Direction": direction, verdict.capitalize(): reason}
    verdict = "\n".join(f"{subject}: {text}." for subject, text in leads.items() if text)
    return Sheet(title, verdict, [Section(title, groups[title]) for title in titles], grids, remarks)


def _lines(solutions: Sequence[Solution], name: str, unit: Shown, digits: int, note: str) -> list[Line]:
    columns = [cell_texts(each, name, unit, digits) for each in solutions]
    axes = (" x", " y", " z") if QUANTITIES[name].vector else ("",)
    return [
        Line(QUANTITIES[name].title + axis, list(cells), unit_text(unit.unit), note)
        for axis, cells in zip(axes, zip(*columns, strict=True), strict=True)
    ]


def _vector_grid(solution: Solution, names: list[str], units: dict[str, Shown], digits: int) -> Grid:
    rows = []
    for name in names:
        label = heading(QUANTITIES[name].title, unit_text(units[name].unit))
        note = "given" if name in solution.given else ""
        rows.append([label, *cell_texts(solution, name, units[name], digits), note])
    return Grid(["", "x", "y", "z", ""], rows)


def _grids(solution: Solution, display: Display, units: dict[str, Shown]) -> Iterator[Grid]:
    if solution.command.compared:
        headings, *compared = solution.command.compared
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
        alone = replace(solution, values=dict(listing.columns), sigmas={})
        own = display.readable_units([alone], names)
        yield Grid(
            [heading(QUANTITIES[name].title, unit_text(own[name].unit)) for name in names],
            [
                [cell_texts(alone, name, own[name], display.digits, row)[0] for name in names]
                for row in range(size)
            ],
        )
