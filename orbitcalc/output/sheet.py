"""A sheet is the content of the table for one problem, or for a few side by side.

It holds only text. `table.py` prints it in the terminal, and `markup.py` writes it as Markdown or LaTeX.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import cell_texts, component_labels, heading
from orbitcalc.output.display import Display
from orbitcalc.output.selection import shown_names
from orbitcalc.solver.solution import Listing, Solution

GIVEN = "given"  # the note beside a value that the user gave
CONSTANTS_TITLE = "Constants and defaults"
# After the answer, results stand under their quantities' headings. Any other heading goes at the dots.
_SECTION_ORDER = (
    "Voyage", "Flyby", "Flight", "Burn", "Phasing", "Transfer",
    "Central force", "Open orbit", "Observed", "Reduction",
    "Pull", "Tides", "Balance",
    "Shape", "Motion", "Orientation", "Over the ground", "Drift", "Shadow", "State",
    ...,
    "At the point", "Start", "Both bodies", "Masses and force",
)  # fmt: skip


class Row(NamedTuple):
    label: str
    cells: list[str]  # one for each problem
    unit: str = ""
    note: str = ""


class Section(NamedTuple):
    title: str
    rows: Sequence[Row] = ()
    is_answer: bool = False


class Grid(NamedTuple):
    """A small table with columns of its own."""

    headings: list[str]
    rows: list[list[str]]

    @property
    def has_labels(self) -> bool:
        """Whether the first column names the rows."""
        return not self.headings[0]


class Sheet(NamedTuple):
    """The parts of a table, in the order in which the terminal shows them."""

    title: str
    verdict: str = ""
    sections: Sequence[Section] = ()
    grids: Sequence[Grid] = ()
    constants: Section = Section(CONSTANTS_TITLE)
    remarks: Sequence[str] = ()

    @property
    def rows(self) -> list[Row]:
        return [row for section in (*self.sections, self.constants) for row in section.rows]


def make_sheet(solutions: Sequence[Solution], display: Display) -> Sheet:
    """Return the sheet for some solutions of one command, each of which holds a single problem."""
    return _SheetBuilder(solutions, display).sheet()


class _SheetBuilder:
    def __init__(self, solutions: Sequence[Solution], display: Display) -> None:
        self.solutions, self.first, self.display = solutions, solutions[0], display
        self.names = shown_names(solutions, display)
        self.constants = [] if display.wanted else _constants_behind(solutions, self.names)
        self.units = display.readable_units(solutions, [*self.names, *self.constants])
        self.answer = {name for each in solutions for name in each.answer}

    def sheet(self) -> Sheet:
        in_rows = self.names
        grids: list[Grid] = []
        sentences: dict[str, str] = {}
        if not self.display.wanted:
            in_rows = [name for name in self.names if QUANTITIES[name].kind is not kinds.SENTENCE]
            # Grids and sentences have no room for a second problem.
            if len(self.solutions) == 1:
                sentences = {name: self._cells(name)[0] for name in self.names if name not in in_rows}
                grids, in_grids = self._grids()
                in_rows = [name for name in in_rows if name not in in_grids]
        constants = [name for name in dict.fromkeys([*in_rows, *self.constants]) if name in self.constants]
        reason, direction = sentences.pop("reason", ""), sentences.pop("direction", "")
        return Sheet(
            self._title(),
            self._verdict(reason, direction),
            self._sections(name for name in in_rows if name not in constants),
            grids,
            Section(CONSTANTS_TITLE, [row for name in constants for row in self._rows(name)]),
            self._remarks(sentences),
        )

    def _title(self) -> str:
        bodies = listed(dict.fromkeys(each.body for each in self.solutions if each.body))
        return self.first.command.name + (f", about {bodies}" if bodies else "")

    def _verdict(self, reason: str, direction: str) -> str:
        """Return the sentences above the table: which way to burn, and what becomes of the body and why."""
        lines = [f"Direction: {direction}."] if direction else []
        if reason:
            values = self.first.values
            outcomes = (str(values[name][0]) for name in ("fate", "verdict", "conic") if name in values)
            lines.append(f"{next(outcomes, '').capitalize()}: {reason}.")
        return "\n".join(lines)

    def _remarks(self, sentences: dict[str, str]) -> list[str]:
        remarks = [f"{QUANTITIES[name].title}: {text}" for name, text in sentences.items()]
        if note := self.first.extras.get("note", self.first.command.note):
            remarks.append(note)
        if self.first.natural:
            remarks.append("Natural units.")
        return remarks

    def _sections(self, names: Iterable[str]) -> list[Section]:
        answer: list[Row] = []
        groups: dict[str, list[Row]] = defaultdict(list)
        for name in names:
            if name in self.answer or self.display.wanted:
                answer += self._rows(name)
            else:
                groups[QUANTITIES[name].heading] += self._rows(name)
        sections = [Section(title, groups[title]) for title in sorted(groups, key=_section_rank)]
        return [Section("Answer", answer, is_answer=True), *sections] if answer else sections

    def _rows(self, name: str) -> list[Row]:
        """Return a result's row, or the three rows of a vector."""
        columns = [cell_texts(each, name, self.units[name], self.display.digits) for each in self.solutions]
        unit, note = unit_text(self.units[name].unit), self._note(name)
        return [
            Row(label, cells, unit, note)
            for label, *cells in zip(component_labels(name), *columns, strict=True)
        ]

    def _note(self, name: str) -> str:
        if name in self.constants:
            sources = {each.assumed[name] for each in self.solutions}
            return sources.pop() if len(sources) == 1 else ""
        return GIVEN if all(name in each.given for each in self.solutions) else ""

    def _cells(self, name: str) -> list[str]:
        return cell_texts(self.first, name, self.units[name], self.display.digits)

    def _grids(self) -> tuple[list[Grid], set[str]]:
        """Return a single problem's grids, and the results that belong in them and not in rows."""
        compared = {name for row in self.first.command.compared for name in row}
        vectors = [
            name for name in self.names if QUANTITIES[name].vector and name not in self.answer | compared
        ]
        grids = [self._comparison(), *map(self._listing, self.first.listings), self._vectors(vectors)]
        return [grid for grid in grids if grid.rows], compared | set(vectors)

    def _comparison(self) -> Grid:
        """Return the results that the command sets side by side, such as those before and after a burn."""
        headings, *compared = self.first.command.compared or [()]
        rows = []
        for title, *names in compared:
            if all(name in self.names for name in names):
                unit = self.units[names[0]]
                columns = [cell_texts(self.first, name, unit, self.display.digits) for name in names]
                for label, *cells in zip(component_labels(names[0], title), *columns, strict=True):
                    rows.append([heading(label, unit_text(unit.unit)), *cells])
        return Grid(list(headings), rows)

    def _listing(self, listing: Listing) -> Grid:
        names = list(listing.columns)
        solution = replace(self.first, values=dict(listing.columns), sigmas={})
        units = self.display.readable_units([solution], names)
        headings = [heading(QUANTITIES[name].title, unit_text(units[name].unit)) for name in names]
        rows = [
            [cell_texts(solution, name, units[name], self.display.digits, row)[0] for name in names]
            for row in range(len(listing.columns[names[0]]))
        ]
        return Grid(headings, rows)

    def _vectors(self, names: Sequence[str]) -> Grid:
        rows = []
        for name in names:
            label = heading(QUANTITIES[name].title, unit_text(self.units[name].unit))
            rows.append([label, *self._cells(name), GIVEN if name in self.first.given else ""])
        return Grid(["", "x", "y", "z", ""], rows)


def _constants_behind(solutions: Sequence[Solution], names: Sequence[str]) -> list[str]:
    """Return the constants and defaults that these results rest on, and that every problem assumed."""
    used = {name for each in solutions for name in each.behind(names)}
    return [name for name in QUANTITIES if name in used and all(name in each.assumed for each in solutions)]


def _section_rank(title: str) -> int:
    return _SECTION_ORDER.index(title if title in _SECTION_ORDER else ...)
