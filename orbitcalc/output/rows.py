"""Tables for people with a row for each problem: in the terminal, in Markdown or in LaTeX.

Such a table may have a million rows, and is written a batch at a time. rich takes a millisecond for each
row, so the terminal's columns are padded here.
"""

import shutil
import sys
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import unit_text
from orbitcalc.output.cells import align_points, column_texts, component_labels, heading
from orbitcalc.output.display import Display
from orbitcalc.output.markup import Markdown
from orbitcalc.output.selection import body_varies, shown_names, varies, varying_givens
from orbitcalc.output.terminal import displayable, has_colour, single_line
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

LONGEST_NAME = 28  # of a row, in the terminal
NARROWEST_TITLE = 8  # a title wraps to the width of its numbers, but to no less than this
MOST_LEADING = 2  # of a file's givens, before the results of --get
GAP = "  "
_BODY = "body"  # it stands among the results' names, for a column of the central bodies


class _TextColumn(NamedTuple):
    title: str
    unit: str
    cells: Sequence[str]


class _Selection:
    """The results to show and their units. They are chosen from the first batch, and kept for the rest."""

    def __init__(self, solutions: Sequence[Solution], display: Display) -> None:
        shown = shown_names(solutions, display) if solutions else [name for name, _ in display.wanted]
        varying = [
            name for name in varying_givens(solutions, display) if name in solutions[0].command.results
        ]
        answer = [name for each in solutions for name in each.answer]
        # These are shown however narrow the terminal is.
        self.essential = shown if display.wanted or display.everything else [*varying, *answer]
        self.has_sweep = any(not typed.text for typed in display.typed)
        if self.has_sweep or len(varying) <= MOST_LEADING:
            self.essential = [*varying, *self.essential]
        if display.wanted:
            self.computed = shown
        else:
            shown = [name for name in shown if QUANTITIES[name].kind is not kinds.SENTENCE]
            # What is the same in every row says least, so it goes last and is the first to be left out.
            shown.sort(key=lambda name: name not in self.essential and not varies(solutions, name))
            self.computed = [name for name in shown if not all(name in each.given for each in solutions)]
        self.names = list(dict.fromkeys([*varying, *shown]))
        self._units = display.readable_units(solutions, self.names)
        self._digits = display.digits
        if body_varies(solutions, display):
            self.names.insert(0, _BODY)
            self.essential = [_BODY, *self.essential]

    def columns(self, solved: Solved, name: str) -> list[_TextColumn]:
        """Return a result's column, or the three columns of a vector."""
        if name == _BODY:
            bodies = np.full(solved.batch.size, "", object)
            for rows, outcome in solved.parts:
                bodies[rows] = (outcome.body or "") if isinstance(outcome, Solution) else ""
            return [_TextColumn("central body", "", bodies.tolist())]
        unit = self._units[name]
        texts = column_texts(solved, name, unit, self._digits)
        return [
            _TextColumn(title, unit_text(unit.unit), cells)
            for title, cells in zip(component_labels(name), texts, strict=True)
        ]


class MarkupWriter:
    """Writes the rows as Markdown or LaTeX. The caller ends the table."""

    def __init__(self, markup: Markdown, display: Display, headers: Sequence[str], complete: bool) -> None:
        """Unless the first batch is `complete`, a later row may fail, so errors get a column."""
        self._markup, self._display, self._headers = markup, display, headers
        self._selection: _Selection | None = None
        self._with_errors = not complete

    def write(self, solved: Solved) -> None:
        is_first = self._selection is None
        selection = self._selection = self._selection or _Selection(solved.solutions, self._display)
        self._with_errors = self._with_errors or bool(solved.errors)
        # A file's own columns show the givens.
        names = selection.computed if self._headers and not selection.has_sweep else selection.names
        results = [column for name in names for column in selection.columns(solved, name)]
        if is_first:
            self._write_header(results)
        columns = [*solved.batch.cells, *(column.cells for column in results)]
        if self._with_errors:
            columns.append(_error_texts(solved))
        sys.stdout.writelines(self._markup.rows(columns, solved.batch.size))

    def _write_header(self, results: Sequence[_TextColumn]) -> None:
        titles = [*self._headers, *(heading(column.title, column.unit) for column in results)]
        numeric = [False] * len(self._headers) + [True] * len(results)
        if self._with_errors:
            titles.append("error")
            numeric.append(False)
        sys.stdout.write(self._markup.start(titles, numeric))


def _error_texts(solved: Solved) -> list[str]:
    texts = [""] * solved.batch.size
    for row, error in solved.errors.items():
        texts[row] = str(error)
    return texts


class _PaddedColumn(NamedTuple):
    title_lines: list[str]
    unit: str
    cells: list[str]
    width: int

    @classmethod
    def of(cls, title_lines: list[str], unit: str, cells: list[str]) -> "_PaddedColumn":
        return cls(title_lines, unit, cells, max(map(len, [*title_lines, unit, *cells])))

    def lines(self, title_height: int) -> list[str]:
        """Return the column from top to bottom, with its title at the foot of so many lines."""
        above = [""] * (title_height - len(self.title_lines))
        return [text.ljust(self.width) for text in (*above, *self.title_lines, self.unit, *self.cells)]


class TerminalWriter:
    """Writes the rows in the terminal, and leaves out the columns that do not fit."""

    def __init__(self, display: Display, headers: Sequence[str], label: int | None) -> None:
        """`label` is the index of the input column that names the rows, if there is one."""
        self._display, self._headers, self._label = display, headers, label
        self._selection: _Selection | None = None
        self.left_out = False

    def write(self, solved: Solved) -> None:
        columns = self._columns_that_fit(solved)
        title_height = max((len(column.title_lines) for column in columns), default=0)
        rows = zip(*(column.lines(title_height) for column in columns), strict=True)
        # If every row failed there may be no columns, but each error still needs its line.
        lines = [GAP.join(row).rstrip() for row in rows] or [""] * (1 + solved.batch.size)
        header = [line for line in lines[: title_height + 1] if line]
        body = lines[title_height + 1 :]
        for row, error in solved.errors.items():
            body[row] = f"{body[row]}{GAP}error: {displayable(single_line(str(error)))}".lstrip()
        if has_colour(sys.stdout):
            header = [f"\x1b[1;36m{line}\x1b[0m" for line in header]
        sys.stdout.write("\n".join(header + body) + "\n")

    def _columns_that_fit(self, solved: Solved) -> list[_PaddedColumn]:
        selection = self._selection = self._selection or _Selection(solved.solutions, self._display)
        columns = []
        if self._label is not None:
            names = [shortened(cell) for cell in solved.batch.cells[self._label]]
            columns.append(_PaddedColumn.of([shortened(self._headers[self._label])], "", names))
        for name in sorted(selection.names, key=lambda name: name not in selection.essential):
            wider = [*columns, *map(_padded, selection.columns(solved, name))]
            width = sum(column.width + len(GAP) for column in wider) - len(GAP)
            if name not in selection.essential and width > shutil.get_terminal_size().columns:
                self.left_out = True
                break
            columns = wider
        return columns


def shortened(text: str) -> str:
    text = single_line(text)
    return text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 3] + "..."


def _padded(column: _TextColumn) -> _PaddedColumn:
    cells = align_points(column.cells)
    width = max(NARROWEST_TITLE, *map(len, cells))
    title_lines = textwrap.wrap(column.title, width, break_long_words=False, break_on_hyphens=False)
    unit = f"[{displayable(column.unit)}]" if column.unit else ""
    return _PaddedColumn.of(title_lines, unit, cells)
