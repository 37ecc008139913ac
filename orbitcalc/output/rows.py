"""Many problems for reading, a row each: in the terminal, Markdown or LaTeX."""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import column_texts, heading
from orbitcalc.output.display import Display, Shown
from orbitcalc.output.markup import Markdown
from orbitcalc.output.selection import shown_names, varies, varying_givens
from orbitcalc.output.table import aligned
from orbitcalc.output.terminal import displayable, has_colour, tame
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

LONGEST_NAME = 28  # of a row, in the terminal
GAP = "  "


class TextColumn(NamedTuple):
    title: str
    unit: str
    cells: Sequence[str]


class _Results:
    """The results to show and their units, chosen from the first batch."""

    def __init__(self, solutions: Sequence[Solution], display: Display) -> None:
        shown = shown_names(solutions, display) if solutions else [name for name, _ in display.wanted]
        varying = [name for name in varying_givens(solutions) if name in solutions[0].command.results]
        answer = [name for each in solutions for name in each.answer]
        self.needed = shown if display.wanted or display.everything else [*varying, *answer]
        if not display.wanted:
            shown = [name for name in shown if QUANTITIES[name].kind is not kinds.SENTENCE]
            # What is the same in every row says least, so it is the first to go.
            shown.sort(key=lambda name: name not in self.needed and not varies(solutions, name))
        self.names = list(dict.fromkeys([*varying, *shown]))
        self.units: dict[str, Shown] = display.readable_units(solutions, self.names)
        self.digits = display.digits
        self.found = [n for n in shown if display.wanted or not all(n in each.given for each in solutions)]

    def columns(self, solved: Solved, name: str) -> list[TextColumn]:
        quantity, unit = QUANTITIES[name], self.units[name]
        axes = (" x", " y", " z") if quantity.vector else ("",)
        texts = column_texts(solved, name, unit, self.digits)
        return [
            TextColumn(quantity.title + axis, unit_text(unit.unit), cells)
            for axis, cells in zip(axes, texts, strict=True)
        ]


def _errors(solved: Solved) -> list[str]:
    texts = [""] * solved.batch.size
    for row, error in solved.errors.items():
        texts[row] = str(error)
    return texts


class MarkupWriter:
    def __init__(self, markup: Markdown, display: Display, headers: Sequence[str], complete: bool) -> None:
        self._markup, self._display, self._headers = markup, display, headers
        self._results: _Results | None = None
        self._with_errors = not complete

    def write(self, solved: Solved) -> None:
        first = self._results is None
        results = self._results = self._results or _Results(solved.solutions, self._display)
        self._with_errors = self._with_errors or bool(solved.errors)
        names = results.found if self._headers else results.names  # a file's own columns show the givens
        numbers = [column for name in names for column in results.columns(solved, name)]
        errors = [_errors(solved)] if self._with_errors else []
        if first:
            titles = [*self._headers, *(heading(c.title, c.unit) for c in numbers), *["error"] * len(errors)]
            right = [False] * len(self._headers) + [True] * len(numbers) + [False] * len(errors)
            sys.stdout.write(self._markup.start(titles, right))
        columns = [*solved.batch.cells, *(column.cells for column in numbers), *errors]
        sys.stdout.writelines(self._markup.rows(columns, solved.batch.size))


class TerminalWriter:
    """Laid out by hand, since rich takes a millisecond a row. Columns that do not fit are left out."""

    def __init__(self, display: Display, headers: Sequence[str], label: int | None) -> None:
        self._display, self._headers, self._label = display, headers, label
        self._results: _Results | None = None
        self.left_out = False

    def write(self, solved: Solved) -> None:
        results = self._results = self._results or _Results(solved.solutions, self._display)
        laid: list[tuple[list[str], str, list[str]]] = []
        if self._label is not None:
            names = [_shortened(cell) for cell in solved.batch.cells[self._label]]
            laid.append(([_shortened(self._headers[self._label])], "", names))
        for name in sorted(results.names, key=lambda name: name not in results.needed):
            added = list(map(_laid_out, results.columns(solved, name)))
            width = sum(_width(*column) + len(GAP) for column in laid + added) - len(GAP)
            if name not in results.needed and width > shutil.get_terminal_size().columns:
                self.left_out = True
                break
            laid += added
        depth = max((len(title) for title, _, _ in laid), default=0)
        stacks = [_stacked(*column, depth) for column in laid]
        lines = [GAP.join(row).rstrip() for row in zip(*stacks, strict=True)]
        lines = lines or [""] * (solved.batch.size + 1)
        head, body = [line for line in lines[: depth + 1] if line], lines[depth + 1 :]
        for row, error in solved.errors.items():
            body[row] = f"{body[row]}{GAP}error: {displayable(tame(str(error)))}".lstrip()
        head = [f"\x1b[1;36m{line}\x1b[0m" for line in head] if has_colour(sys.stdout) else head
        sys.stdout.write("\n".join(head + body) + "\n")


def _shortened(text: str) -> str:
    text = tame(text)
    return text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 3] + "..."


def _laid_out(column: TextColumn) -> tuple[list[str], str, list[str]]:
    cells = aligned(column.cells)
    title = textwrap.wrap(
        column.title, max(8, *map(len, cells)), break_long_words=False, break_on_hyphens=False
    )
    return title, column.unit and f"[{displayable(column.unit)}]", cells


def _stacked(title: list[str], unit: str, cells: list[str], depth: int) -> list[str]:
    """A column from top to bottom, under a title `depth` lines deep."""
    width = _width(title, unit, cells)
    return [text.ljust(width) for text in (*[""] * (depth - len(title)), *title, unit, *cells)]


def _width(title: list[str], unit: str, cells: list[str]) -> int:
    return max(map(len, [*title, unit, *cells]))
