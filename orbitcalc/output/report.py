"""What stderr says about many problems: each failed row, each warning once, and how far the work has got."""

import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import OrbitError
from orbitcalc.output.terminal import progress_display, say
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

MOST_ERRORS_ON_SCREEN = 20


class _Occurrence(NamedTuple):
    """A warning or a note, as it reads for one row."""

    place: int
    text: str
    is_warning: bool
    always: bool = False


class Report:
    """Reports errors as they come, and gathers warnings and notes for a summary."""

    def __init__(self, noun: str, file_warnings: Sequence[str] = (), file_notes: Sequence[str] = ()) -> None:
        """`noun` is what a row's place counts, such as "line" or "problem"."""
        self.noun, self._file_warnings, self._file_notes = noun, file_warnings, file_notes
        self.rows = self.failures = 0
        # Both are keyed by a message's wording without its numbers.
        self._counts: Counter[str] = Counter()
        self._earliest: dict[str, _Occurrence] = {}

    def add(self, solved: Solved, wanted: Sequence[str]) -> None:
        """Take in a batch. `wanted` names the results of --get, whose absence is worth a warning."""
        places, errors = solved.batch.places, sorted(solved.errors.items())
        room = max(MOST_ERRORS_ON_SCREEN - self.failures, 0) if sys.stderr.isatty() else len(errors)
        say("error", *(f"{self.noun} {places[row]}: {error}" for row, error in errors[:room]))
        self.rows += solved.batch.size
        self.failures += len(errors)
        for rows, outcome in solved.parts:
            if not isinstance(outcome, Solution):
                continue
            for notice in outcome.notices:
                marked = np.flatnonzero(np.broadcast_to(notice.rows, rows.shape))
                if marked.size:
                    first = _Occurrence(
                        places[rows[marked[0]]], notice.message.text(marked[0]), notice.suspect, notice.always
                    )
                    self._count(notice.message.wording, marked.size, first)
            for name in wanted:
                if name not in outcome.values:
                    text = f"--get: {outcome.absence(name)}"
                    self._count(text, len(rows), _Occurrence(places[rows[0]], text, is_warning=True))

    def add_row(self, place: int, error: OrbitError | None, remarks: Iterable[tuple[bool, str]]) -> None:
        """Take in one row. Each remark is whether it is a warning, and a text of the form WHERE: WHAT."""
        if error and (self.failures < MOST_ERRORS_ON_SCREEN or not sys.stderr.isatty()):
            say("error", f"{self.noun} {place}: {error}")
        self.rows += 1
        self.failures += bool(error)
        for is_warning, text in remarks:
            where, _, what = text.partition(": ")
            self._count(where + re.sub(r"[-\d.e]+", "", what), 1, _Occurrence(place, text, is_warning))

    def _count(self, wording: str, rows: int, first: _Occurrence) -> None:
        self._counts[wording] += rows
        self._earliest[wording] = min(first, self._earliest.get(wording, first))

    def summarise(self, with_notes: bool) -> None:
        say("warning", *self._file_warnings)
        say("note", *self._file_notes)
        for wording, first in sorted(self._earliest.items(), key=lambda item: item[1]):
            if first.is_warning or first.always or with_notes:
                others = self._counts[wording] - 1
                where = f"{self.noun} {first.place}" + (f" and {others:,} more" if others else "")
                say("warning" if first.is_warning else "note", f"{where}: {first.text}")
        if self.failures > 1:
            say("error", f"{self.failures:,} of {self.rows:,} rows failed.")


@contextmanager
def progress_bar() -> Iterator[Callable[[float | None, int], None] | None]:
    """Show a bar, and yield a function that takes the fraction done, if known, and the count of rows.

    This yields None if there is no terminal for a bar, or if the rows themselves appear on the screen.
    """
    if not sys.stderr.isatty() or sys.stdout.isatty():
        yield None
        return
    with progress_display() as bar:
        task = bar.add_task("", total=None)

        def advance(fraction: float | None, rows: int) -> None:
            total = None if fraction is None else 1
            bar.update(task, total=total, completed=fraction, description=f"{rows:,} rows")

        yield advance
