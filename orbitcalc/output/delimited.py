"""Many problems as CSV, or as the tab-separated lines of --get. Both keep every digit.

A CSV row has the input's own cells, then the results, then an error if the row failed. Text is escaped in
two ways: it is quoted where CSV needs that, and it gets a leading apostrophe where a spreadsheet would run
it as a formula. Few cells need either, so whole columns are searched at once, and not cell by cell.
"""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL, QUANTITIES
from orbitcalc.core.columns import GIVEN_MARK, INPUT_ERROR, InputColumns
from orbitcalc.core.lazy_csv import whole_rows
from orbitcalc.core.quantity import Derived
from orbitcalc.output.cells import heading
from orbitcalc.output.display import Display, DisplayUnit
from orbitcalc.output.records import in_unit, plain_values
from orbitcalc.output.text_columns import (
    Piece,
    full_texts,
    holds_only,
    printable_except,
    row_blocks,
    separated,
)
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import DEFAULT, Solution
from orbitcalc.solver.solve import gather

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SIGNED_NUMBER = re.compile(r"[-+](?:[\d.,]+(?:[eEdD][-+]?\d+)?)?")
_NEEDS_QUOTES = re.compile(r'[",\n\r]|^#(?!\d)')
_NEVER_ESCAPED = printable_except('",#=@-+') + bytes(range(128, 256))
# In cells joined by NUL, this finds those that may need escaping. It opens with a plain set of characters,
# which the regular-expression engine scans for quickly.
_SUSPECT_CELL = re.compile(
    r"""
    [",\n\r=@\t\#+-]
    (?: (?<![-+])                                   # any of them but a sign,
      | (?<=\0.) (?![\d.]+(?:[eE][-+]?\d+)?\0)      # or a sign that starts a cell which is not a number
    )
    [^\0]*                                          # the rest of the cell
    """,
    re.VERBOSE,
)
# In cells joined by commas, this finds one that starts like a formula or a comment.
_SUSPECT_START = re.compile(r",(?:[#=@]|[-+](?![\d.]+(?:[eE][-+]?\d+)?,))")


class _Column(NamedTuple):
    """A result, or its uncertainty. A vector takes three columns of the file."""

    name: str
    unit: DisplayUnit
    is_sigma: bool = False

    @property
    def headers(self) -> list[str]:
        axes = ("_x", "_y", "_z") if QUANTITIES[self.name].vector else ("",)
        suffix = UNCERTAINTY if self.is_sigma else ""
        return [heading(self.name + axis + suffix, self.unit.unit) for axis in axes]


class CsvWriter:
    def __init__(self, command: Command, display: Display, inputs: InputColumns, complete: bool) -> None:
        """Unless the first batch is `complete`, a later row may have any result, so all get a column."""
        self._command, self._display, self._inputs, self._complete = command, display, inputs, complete
        self._given_index = {inputs.headers[index]: index for index in inputs.givens}
        self._columns: list[_Column] = []
        self._shared: list[_Column] = []  # results that go in an input's column, which has their header
        self._started = False

    def write(self, solved: Solved) -> None:
        if not self._started:
            self._started = True
            self._choose_columns(solved.solutions, solved.batch.late_results)
            self._write_header()
        inputs = _escape_inputs(self._input_cells(solved))
        fields = [*inputs, *_fields(solved, self._columns, ","), _error_field(solved)]
        sys.stdout.writelines(row_blocks([*separated(fields, ","), "\n"], solved.batch.size))

    def _write_header(self) -> None:
        results = [header for column in self._columns for header in column.headers]
        headers = [*self._inputs.headers, *results, "error"]
        headers = made_unique(headers, self._inputs)
        sys.stdout.write(",".join(_escape_column(headers)) + "\n")

    def _input_cells(self, solved: Solved) -> list[Sequence[str]]:
        """Return the input's columns as they were typed, with results in the empty cells of shared ones."""
        cells = list(solved.batch.cells)
        for column in self._shared:
            for axis, header in enumerate(column.headers):
                index = self._given_index[header]
                if "" in cells[index]:
                    (results,) = _fields(solved, [column], ",")
                    pairs = zip(cells[index], results, strict=True)
                    cells[index] = [typed or result.split(",")[axis] for typed, result in pairs]
        return cells

    def _choose_columns(self, solutions: Sequence[Solution], late: frozenset[str]) -> None:
        names = self._result_names(solutions, late)
        uncertain = {name for each in solutions for name in each.sigmas}
        asked = {str(name) for name, _ in self._display.wanted}
        any_may_be_uncertain = bool(uncertain) and not self._complete
        for name, unit in self._display.machine_columns(solutions, names):
            columns = [_Column(name, unit)]
            may_be_uncertain = name in uncertain or (any_may_be_uncertain and QUANTITIES[name].kind.numeric)
            is_a_sigma = isinstance(name, Derived) and name.uses_uncertainties
            if may_be_uncertain and not is_a_sigma and f"{name}{UNCERTAINTY}" not in asked:
                columns.append(_Column(name, unit, is_sigma=True))
            may_share = self._may_share(columns[0], names, solutions)
            for column in columns:
                if may_share and all(header in self._given_index for header in column.headers):
                    self._shared.append(column)
                else:
                    self._columns.append(column)
        if self._inputs.sigmas_last:
            self._columns.sort(key=lambda column: column.is_sigma)

    def _result_names(self, solutions: Sequence[Solution], late: frozenset[str]) -> list[str]:
        found = {name for each in solutions for name in each.results}
        if not self._complete:
            return [name for name in self._command.results if name in found or name in self._command.columns]
        names = [name for name in self._command.results if name in found]
        # What needs a default for body 2 follows what the givens settle alone, whose places scripts rely on.
        for each in solutions:
            if each.assumed.get("mass2") == DEFAULT:
                late |= {name for name in names if "mass2" in each.behind([name])}
        return sorted(names, key=lambda name: (not self._command.is_released(name), name in late))

    def _may_share(self, column: _Column, names: Sequence[str], solutions: Sequence[Solution]) -> bool:
        """Return whether a result may go in the input column that has its header, and not repeat it."""
        name = column.name
        if self._display.wanted or any(each.ratios for each in solutions):
            return False
        if name in INITIAL and INITIAL[name] in names:  # the given is the start, and the result is the end
            return False
        # An optional column is the user's own, unless it was a given in every row.
        is_optional = self._given_index.get(column.headers[0]) in self._inputs.optional
        return not is_optional or all(name in each.given for each in solutions)


class BareWriter:
    """Writes the values of --get, with tabs between them and no header."""

    def __init__(self, display: Display) -> None:
        self._display = display

    def write(self, solved: Solved) -> None:
        columns = [_Column(name, unit) for name, unit in self._display.machine_columns(solved.solutions, ())]
        fields = _fields(solved, columns, "\t")
        sys.stdout.writelines(row_blocks([*separated(fields, "\t"), "\n"], solved.batch.size))


def made_unique(headers: Sequence[str], inputs: InputColumns) -> list[str]:
    """Rename the earlier of two columns with one header, marking it as a given or as mere input.

    A user's own file keeps its headers, except `error`, which says of every row whether it failed.
    """
    renamed, givens = list(headers), set(inputs.givens)
    seen = Counter(headers[len(inputs.headers) :])
    for index in reversed(range(len(inputs.headers))):
        header = headers[index]
        if seen[header] and (inputs.read_back or header == "error"):
            mark = GIVEN_MARK if index in givens else "input "
            header = INPUT_ERROR if header == "error" else mark + header
            renamed[index] = f"{header} {seen[header] + 1}" if seen[header] else header
        seen[header] += 1
    return renamed


def _fields(solved: Solved, columns: Sequence[_Column], delimiter: str) -> list[Sequence[str]]:
    """Return the columns as text. Neighbouring numbers come joined into one field, which is much quicker."""
    fields: list[Sequence[str]] = []
    size = solved.batch.size
    for numeric, group in groupby(columns, key=lambda column: QUANTITIES[column.name].kind.numeric):
        if numeric:
            values = [in_unit(gather(solved.parts, name, size, sigma), unit) for name, unit, sigma in group]
            fields.append(full_texts(np.vstack(values), delimiter))
        else:
            for column in group:
                words = _words(solved, column)
                fields.append(_escape_column(words) if delimiter == "," else words)
    return fields


def _words(solved: Solved, column: _Column) -> list[str]:
    words = np.full(solved.batch.size, "", object)
    for rows, outcome in solved.parts:
        if isinstance(outcome, Solution) and column.name in outcome.values:
            if QUANTITIES[column.name].kind is kinds.TRUTH:
                words[rows] = np.where(outcome.values[column.name], "true", "false")
            else:
                words[rows] = plain_values(outcome, column.name, column.unit)
    return list(words.tolist())


def _error_field(solved: Solved) -> Piece:
    if not solved.errors:
        return ""
    cells = [""] * solved.batch.size
    for row, error in solved.errors.items():
        cells[row] = escape(str(error))
    return cells


def _escape_inputs(columns: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Return the input's columns, escaped. Lines that need no escaping are passed on whole, as one field."""
    rows = whole_rows(columns)
    if not rows or _has_suspect_start(rows.text):
        return [_escape_column(column) for column in columns]
    lines = list(rows.lines)
    for row, cells in rows.odd.items():
        lines[row] = ",".join(map(escape, cells))
    return [lines]


def _has_suspect_start(lines: str) -> bool:
    """Return whether any cell in these lines, which have no quotes, starts like a formula or a comment."""
    if not any(mark in lines for mark in "#=@-+"):
        return False
    return bool(_SUSPECT_START.search("," + lines.replace("\n", ",") + ","))


def _escape_column(texts: Sequence[str]) -> Sequence[str]:
    if holds_only(texts, _NEVER_ESCAPED):
        return texts
    joined = "\0" + "\0".join(texts)
    if joined.count("\0") != len(texts):  # a cell holds the separator
        return [escape(text) for text in texts]
    cells, row, counted_to = list(texts), -1, 0
    for match in _SUSPECT_CELL.finditer(joined):
        row += joined.count("\0", counted_to, match.start() + 1)
        counted_to = match.start() + 1
        cells[row] = escape(texts[row])
    return cells


def escape(text: str) -> str:
    if text.startswith(_FORMULA_STARTS) and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
