"""What stderr says of many problems: each failed row, each warning once, and how far the work has got."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from orbitcalc.output.terminal import console, say
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import Solution

MOST_ERRORS_ON_SCREEN = 20


class Report:
    def __init__(self, noun: str, file_warnings: Sequence[str] = (), file_notes: Sequence[str] = ()) -> None:
        """`noun` is what a row's place counts: lines or problems."""
        self.noun, self._file_warnings, self._file_notes = noun, file_warnings, file_notes
        self.rows = self.failures = 0
        self._counts: Counter[str] = Counter()
        self._firsts: dict[str, tuple[int, str, bool]] = {}  # place, text, and whether suspect

    def add(self, solved: Solved, wanted: Sequence[str]) -> None:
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
                    first = (places[rows[marked[0]]], notice.message.text(marked[0]), notice.suspect)
                    self._count(notice.message.wording, marked.size, first)
            for name in wanted:
                if name not in outcome.values:
                    text = f"--get: {outcome.absence(name)}"
                    self._count(text, len(rows), (places[rows[0]], text, True))

    def _count(self, key: str, rows: int, first: tuple[int, str, bool]) -> None:
        self._counts[key] += rows
        self._firsts[key] = min(first, self._firsts.get(key, first))

    def summarise(self, with_notes: bool) -> None:
        say("warning", *self._file_warnings)
        say("note", *self._file_notes)
        for key, (place, text, suspect) in sorted(self._firsts.items(), key=lambda item: item[1]):
            others = f" and {self._counts[key] - 1:,} more" if self._counts[key] > 1 else ""
            if suspect or with_notes:
                say("warning" if suspect else "note", f"{self.noun} {place}{others}: {text}")
        if self.failures > 1:
            say("error", f"{self.failures:,} of {self.rows:,} rows failed.")


@contextmanager
def progress_bar() -> Iterator[Callable[[float | None, int], None] | None]:
    """Gives a function of the part done and the rows done. Rows on the screen are progress enough."""
    if not sys.stderr.isatty() or sys.stdout.isatty():
        yield None
        return
    from rich import progress

    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TextColumn("{task.description}"))
    with progress.Progress(
        *columns, console=console(sys.stderr), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda part, rows: bar.update(
            task, total=None if part is None else 1, completed=part, description=f"{rows:,} rows"
        )
