"""Many problems as CSV, or as the tab-separated lines of --get. Both keep every digit."""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import GIVEN_MARK, InputColumns
from orbitcalc.core.plain_rows import whole_rows
from orbitcalc.output.cells import heading
from orbitcalc.output.display import Display, Shown
from orbitcalc.output.records import in_unit, plain_values
from orbitcalc.output.text_columns import (
    Piece,
    full_texts,
    holds_only,
    printable_except,
    row_blocks,
    separated,
)
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solve import gather

_SIGNED_NUMBER = re.compile(r"[-+](?:[\d.,]+(?:[eEdD][-+]?\d+)?)?")
_SPECIAL = re.compile(r'[",\n\r=@\t#+-](?:(?<![-+])|(?<=\0.)(?![\d.]+(?:[eE][-+]?\d+)?\0))[^\0]*')
_ORDINARY = printable_except('",#=@-+') + bytes(range(128, 256))
_GUARDED_START = re.compile(r",(?:[#=@]|[-+](?![\d.]+(?:[eE][-+]?\d+)?,))")
_NEEDS_QUOTES = re.compile(r'[",\n\r]|^#(?!\d)')


class CsvWriter:
    def __init__(self, command: Command, display: Display, inputs: InputColumns, complete: bool) -> None:
        """Unless the first batch is `complete`, a later row may have any result, so all get a column."""
        self._command, self._display, self._inputs, self._complete = command, display, inputs, complete
        self._columns: list[tuple[str, Shown, bool]] = []
        self._givens = {inputs.headers[index]: index for index in inputs.givens}
        self._shared: list[tuple[str, Shown, bool]] = []  # results that have an input's column already
        self._started = False

    def write(self, solved: Solved) -> None:
        if not self._started:
            self._started = True
            self._choose_columns(solved.solutions, solved.batch.late_results)
            titles = [title for column in self._columns for title in _titles(*column)]
            titles = [*self._inputs.headers, *titles, "error"]
            if self._inputs.read_back:
                titles = _each_once(titles, self._inputs)
            sys.stdout.write(",".join(_cells(titles)) + "\n")
        errors: Piece = ""
        if solved.errors:
            errors = [""] * solved.batch.size
            for row, error in solved.errors.items():
                errors[row] = _cell(str(error))
        fields = [*_passed_through(self._input_cells(solved)), *_fields(solved, self._columns, ","), errors]
        sys.stdout.writelines(row_blocks([*separated(fields, ","), "\n"], solved.batch.size))

    def _input_cells(self, solved: Solved) -> list[Sequence[str]]:
        """As they were typed, with a shared column's empty cells filled in."""
        cells = list(solved.batch.cells)
        for column in self._shared:
            for axis, index in enumerate(self._givens[title] for title in _titles(*column)):
                if "" in cells[index]:
                    found = _fields(solved, [column], ",")[0]
                    cells[index] = [
                        old or new.split(",")[axis] for old, new in zip(cells[index], found, strict=True)
                    ]
        return cells

    def _choose_columns(self, solutions: Sequence[Solution], late: frozenset[str]) -> None:
        found = {name for each in solutions for name in each.results}
        if self._complete:
            names = sorted(
                (name for name in self._command.results if name in found), key=lambda name: name in late
            )
        else:
            names = [name for name in self._command.results if name in found or name in self._command.columns]
        uncertain = {name for each in solutions for name in each.sigmas}
        for name, unit in self._display.machine_columns(solutions, names):
            columns = [(name, unit, False)]
            if name in uncertain or (uncertain and not self._complete and QUANTITIES[name].kind.numeric):
                columns.append((name, unit, True))
            # A header should stand once, unless the given is a start and the result an end.
            may_share = not self._display.wanted and f"initial_{name}" not in names
            # An optional column is the user's own, unless it was a given in every row.
            optional = self._givens.get(_titles(*columns[0])[0]) in self._inputs.optional
            if optional and not all(name in each.given for each in solutions):
                may_share = False
            for column in columns:
                shared = may_share and all(title in self._givens for title in _titles(*column))
                (self._shared if shared else self._columns).append(column)


def _each_once(titles: Sequence[str], inputs: InputColumns) -> list[str]:
    """Of two columns with one header, the earlier is marked as a given or as mere input."""
    renamed, givens = list(titles), set(inputs.givens)
    seen = Counter(titles[len(inputs.headers) :])
    for index in reversed(range(len(inputs.headers))):
        title = titles[index]
        if seen[title]:
            marked = (GIVEN_MARK if index in givens else "input ") + title
            renamed[index] = f"{marked} {seen[marked] + 1}" if seen[marked] else marked
            title = marked
        seen[title] += 1
    return renamed


class BareWriter:
    def __init__(self, display: Display) -> None:
        self._display = display

    def write(self, solved: Solved) -> None:
        columns = [(name, unit, False) for name, unit in self._display.machine_columns(solved.solutions, ())]
        fields = _fields(solved, columns, "\t")
        sys.stdout.writelines(row_blocks([*separated(fields, "\t"), "\n"], solved.batch.size))


def _titles(name: str, unit: Shown, sigma: bool) -> list[str]:
    axes = ("_x", "_y", "_z") if QUANTITIES[name].vector else ("",)
    suffix = "_uncertainty" if sigma else ""
    return [heading(name + axis + suffix, unit.unit) for axis in axes]


def _fields(
    solved: Solved, columns: Sequence[tuple[str, Shown, bool]], delimiter: str
) -> list[Sequence[str]]:
    """Columns of text. Numbers that stand side by side are written together, which is much quicker."""
    fields: list[Sequence[str]] = []
    size = solved.batch.size
    for numeric, group in groupby(columns, key=lambda column: QUANTITIES[column[0]].kind.numeric):
        if numeric:
            values = [in_unit(gather(solved.parts, name, size, sigma), unit) for name, unit, sigma in group]
            fields.append(full_texts(np.vstack(values), delimiter))
        else:
            words = (_words(solved, name, unit) for name, unit, _ in group)
            fields += map(_cells, words) if delimiter == "," else words
    return fields


def _words(solved: Solved, name: str, unit: Shown) -> list[str]:
    column = np.full(solved.batch.size, "", object)
    for rows, outcome in solved.parts:
        if isinstance(outcome, Solution) and name in outcome.values:
            if QUANTITIES[name].kind is kinds.TRUTH:
                column[rows] = np.where(outcome.values[name], "true", "false")
            else:
                column[rows] = plain_values(outcome, name, unit)
    return list(column.tolist())


def _passed_through(columns: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    rows = whole_rows(columns)
    if not rows or _may_need_guards(rows.text):
        return list(map(_cells, columns))
    lines = list(rows.lines)
    for row, cells in rows.odd.items():
        lines[row] = ",".join(map(_cell, cells))
    return [lines]


def _may_need_guards(lines: str) -> bool:
    """In lines with no quotes: whether a cell begins with a sign, as a formula or a comment would."""
    if not any(mark in lines for mark in "#=@-+"):
        return False
    return bool(_GUARDED_START.search("," + lines.replace("\n", ",") + ","))


def _cells(texts: Sequence[str]) -> Sequence[str]:
    """Few cells need a quote or a guard, so they are sought in the whole column at once."""
    if holds_only(texts, _ORDINARY):
        return texts
    joined = "\0" + "\0".join(texts)
    if joined.count("\0") != len(texts):
        return list(map(_cell, texts))
    cells, row, searched = list(texts), -1, 0
    for found in _SPECIAL.finditer(joined):
        row += joined.count("\0", searched, found.start() + 1)
        cells[row], searched = _cell(texts[row]), found.start() + 1
    return cells


def _cell(text: str) -> str:
    # A spreadsheet would run it as a formula; an apostrophe makes it text.
    if text[:1] in ("=", "+", "-", "@", "\t", "\r") and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
