"""Several problems, from repeated flags, ranges or a file: solved and written a batch at a time."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import Protocol, TextIO

from orbitcalc.cli.request import Request
from orbitcalc.cli.single import print_homework
from orbitcalc.cli.status import FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.cli.writers import JsonWriter, SideBySide
from orbitcalc.core.columns import Batch, InputColumns
from orbitcalc.core.errors import InputError
from orbitcalc.core.question import PARAMETER
from orbitcalc.output.delimited import BareWriter, CsvWriter
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.report import Report, progress_bar
from orbitcalc.output.rows import MarkupWriter, TerminalWriter
from orbitcalc.output.selection import problem_labels
from orbitcalc.output.streams import prepare_for, reader_has_left
from orbitcalc.output.terminal import say, tame
from orbitcalc.reading.series import batches_of, count_problems, swept_parameters
from orbitcalc.solver.batch import Solved, solve_batch
from orbitcalc.solver.solution import Solution

# Rows in a batch: enough to spread the solver's overhead, few enough to keep memory small and flat.
FEW_RESULTS_BATCH, ALL_RESULTS_BATCH = 40_000, 10_000
MOST_DRAWN = 1000
OBJECTS_BETWEEN_COLLECTIONS = 100_000


class Writer(Protocol):
    def write(self, solved: Solved) -> None: ...


def calculate_many(request: Request) -> int:
    size = FEW_RESULTS_BATCH if request.display.wanted else ALL_RESULTS_BATCH
    if request.input is None:
        total = count_problems(request.flags)
        headers = [series.name.removeprefix(PARAMETER) for series in swept_parameters(request.flags)]
        job = _Job(request, InputColumns(headers, label=0 if headers else None), Report("problem"))
        return job.run(batches_of(request.flags, size), lambda: job.report.rows / total)
    from orbitcalc.tables import read_table
    from orbitcalc.tables.headers import Headers
    from orbitcalc.tables.stated_sigmas import keep_stated_sigmas
    from orbitcalc.tables.text import InputFile, opened

    with opened(request.input) as stream:
        file = InputFile(stream, request.input, request.encoding)
        known = Headers(request.command, request.columns, request.settings)
        table = read_table(file, known, request.flags, request.style, size)
        report = Report(table.noun, file.warnings, file.notes)
        job = _Job(request, table.columns, report, lambda solved: keep_stated_sigmas(solved, file))
        return job.run(table.batches, lambda: file.progress)


def _format(request: Request) -> str:
    if request.format:
        return request.format
    if request.display.wanted and request.input is None:
        return "bare"
    for_people = request.input is None and (request.plot or request.steps or request.claims)
    return "table" if sys.stdout.isatty() or for_people else "csv"


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Each pass of the garbage collector would visit every cell of a batch, and every module."""
    thresholds = gc.get_threshold()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    gc.freeze()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


class _Job:
    def __init__(
        self,
        request: Request,
        inputs: InputColumns,
        report: Report,
        after_solving: Callable[[Solved], None] | None = None,
    ) -> None:
        self.request, self.inputs, self.report, self._after_solving = request, inputs, report, after_solving
        self.headers, self.label = inputs.headers, inputs.label
        self.form = _format(request)
        self.all_right = True

    def run(self, batches: Iterator[Batch], progress: Callable[[], float | None]) -> int:
        request = self.request
        ahead = list(islice(batches, 2))
        complete = len(ahead) == 1
        first = self._solve(ahead.pop(0))
        if complete and not first.solutions and request.input is None:
            raise first.errors[0]
        drawing = self._drawing(first) if request.draws else None
        prepare_for(self.form, sys.stdout)
        writer = self._writer(first, complete)
        rest = map(self._solve, chain(ahead, batches))
        with ExitStack() as stack:
            stack.enter_context(_seldom_collecting())
            advance = None if complete else stack.enter_context(progress_bar())
            for solved in chain([first], rest):
                writer.write(solved)
                self._homework(solved)
                self.report.add(solved, [name for name, _ in request.display.wanted])
                if advance:
                    advance(progress(), self.report.rows)
                gc.collect()  # the solver's arrays are held in cycles
                # With no one reading, only a check still to be marked is worth more work.
                if reader_has_left() and not request.claims:
                    break
        self._finish(writer)
        if drawing:
            drawing(sys.stdout if self.form == "table" else sys.stderr)
        self.report.summarise(with_notes=not request.targets)
        return FAILED_ROWS if self.report.failures else SOLVED if self.all_right else WRONG_ANSWER

    def _solve(self, batch: Batch) -> Solved:
        solved = solve_batch(self.request.command, batch, self.request.settings)
        if self._after_solving:
            self._after_solving(solved)
        return solved

    def _writer(self, first: Solved, complete: bool) -> Writer:
        display = self.request.display
        if self.form == "csv":
            return CsvWriter(self.request.command, display, self.inputs, complete)
        if self.form == "bare":
            return BareWriter(display)
        if self.form in ("json", "jsonl"):
            return JsonWriter(self.request, self.headers, array=self.form == "json")
        if self.form in MARKUPS:
            return MarkupWriter(MARKUPS[self.form], display, self.headers, complete)
        return SideBySide.if_they_fit(first, display, self.headers, self.label) or TerminalWriter(
            display, self.headers, self.label
        )

    def _finish(self, writer: Writer) -> None:
        if isinstance(writer, JsonWriter):
            writer.finish()
            self.all_right = writer.all_right
        elif self.form in MARKUPS:
            sys.stdout.write(MARKUPS[self.form].end)
        elif isinstance(writer, TerminalWriter) and writer.left_out:
            say("note", "more results follow: choose them with --get, or see all with --format csv.")

    def _homework(self, solved: Solved) -> None:
        if not (self.request.steps or self.request.claims) or self.form in ("json", "jsonl"):
            return
        stream = sys.stdout if self.form in ("table", "markdown") else sys.stderr
        for place, outcome in zip(solved.batch.places, solved.each(), strict=True):
            if isinstance(outcome, Solution):
                checks = self.request.checks(outcome)
                self.all_right &= all(check.correct for check in checks)
                stream.write(f"\n{self.report.noun.capitalize()} {place}\n")
                print_homework(self.request, outcome, checks, stream)

    def _drawing(self, solved: Solved) -> Callable[[TextIO], None] | None:
        from orbitcalc.cli.drawing import draw

        if solved.batch.size > MOST_DRAWN:
            raise InputError(f"a picture holds at most {MOST_DRAWN:,} problems. Plot fewer, or leave it out.")
        found = {row: each for row, each in enumerate(solved.each()) if isinstance(each, Solution)}
        if not found:
            return None
        if self.label is None:
            labels = problem_labels(list(found.values()), self.request.display)
        else:
            names = (tame(solved.batch.cells[self.label][row]) for row in found)
            title = f"{self.headers[self.label]} = " if self.request.input is None else ""
            labels = [title + name for name in names]
        return draw(self.request, list(found.values()), labels)
