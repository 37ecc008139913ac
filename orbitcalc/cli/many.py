"""Several problems, from repeated flags, ranges or a file: solved and written a batch at a time."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, Protocol, TextIO

from orbitcalc.cli.request import NOTHING_TO_COMPARE, Request
from orbitcalc.cli.single import print_homework
from orbitcalc.cli.status import FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.cli.writers import JsonWriter, SideBySide
from orbitcalc.core.columns import INPUT_ERROR, MOST_DRAWN, Batch, InputColumns
from orbitcalc.core.errors import InputError, listed
from orbitcalc.core.question import PARAMETER
from orbitcalc.output.delimited import BareWriter, CsvWriter
from orbitcalc.output.markup import MARKUPS
from orbitcalc.output.report import Report, progress_bar
from orbitcalc.output.rows import MarkupWriter, TerminalWriter
from orbitcalc.output.selection import problem_labels, varying_givens
from orbitcalc.output.streams import prepare_for, reader_has_left
from orbitcalc.output.terminal import say, single_line
from orbitcalc.reading.series import batches_of, count_problems, swept_parameters
from orbitcalc.solver.batch import Solved, solve_batch
from orbitcalc.solver.natural_units import are_all_bare
from orbitcalc.solver.ratios import as_ratios, require_ratios
from orbitcalc.solver.solution import RowGroup, Solution

if TYPE_CHECKING:
    from orbitcalc.cli.drawing import Graph
    from orbitcalc.tables import Table
    from orbitcalc.tables.text import InputFile

# Rows in a batch: enough to spread the solver's overhead, few enough to keep memory small and flat.
FEW_RESULTS_BATCH, ALL_RESULTS_BATCH = 40_000, 10_000
OBJECTS_BETWEEN_COLLECTIONS = 100_000


class Writer(Protocol):
    def write(self, solved: Solved) -> None: ...


def calculate_many(request: Request) -> int:
    """Solve and write every problem, and return the exit status."""
    batch_size = FEW_RESULTS_BATCH if request.display.wanted else ALL_RESULTS_BATCH
    if request.input is None:
        return _calculate_series(request, batch_size)
    return _calculate_file(request, request.input, batch_size)


def _calculate_series(request: Request, batch_size: int) -> int:
    total = count_problems(request.flags)
    headers = [series.name.removeprefix(PARAMETER) for series in swept_parameters(request.flags)]
    ranges = [series.label for series in request.flags if series.size > len(series.runs)]
    if len(ranges) > 1 and not request.grid and sys.stderr.isatty():
        say("note", f"the values of {listed(ranges)} pair up. For every combination, add --grid.")
    first = next(batches := batches_of(request.flags, batch_size))
    job = _Job(
        request.for_batch(first), InputColumns(headers, label=0 if headers else None), Report("problem")
    )
    return job.run(chain([first], batches), lambda: job.report.rows / total)


@contextmanager
def opened_table(request: Request, path: str, batch_size: int) -> "Iterator[tuple[InputFile, Table]]":
    from orbitcalc.tables import read_table
    from orbitcalc.tables.headers import Headers
    from orbitcalc.tables.text import InputFile, opened

    with opened(path) as stream:
        file = InputFile(stream, path, request.encoding)
        headers = Headers(request.command, request.columns, request.settings)
        yield file, read_table(file, headers, request.flags, request.style, batch_size)


def _calculate_file(request: Request, path: str, batch_size: int) -> int:
    with opened_table(request, path, batch_size) as (file, table):
        first = next(table.batches)
        _refuse_units_beside_bare_mu(request, first)
        request = request.for_batch(first)
        named = [*request.settings["named"], *table.extra_results]
        request = request._replace(settings={**request.settings, "named": named})
        report = Report(table.noun, file.warnings, file.notes)
        job = _Job(request, table.columns, report, table.after_solving)
        return job.run(chain([first], table.batches), lambda: file.progress)


def _refuse_units_beside_bare_mu(request: Request, batch: Batch) -> None:
    """Refuse the whole file, and not each of its rows, since the fault is the flag's."""
    if request.command.natural_units and any(series.name == "mu" for series in request.flags):
        are_all_bare(given for column in batch.columns for given in column.variants if not given.optional)


def _output_format(request: Request) -> str:
    """Return the format that was asked for, or else the one that suits the reader of the output."""
    if request.format:
        return request.format
    if request.display.wanted and request.input is None:
        return "bare"
    for_people = request.input is None and (request.plot or request.steps or request.claims)
    return "table" if sys.stdout.isatty() or for_people else "csv"


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Make the garbage collector run seldom, since each pass visits every cell and every module."""
    thresholds = gc.get_threshold()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    gc.freeze()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


class _Job:
    """One run over many problems, which holds only a batch or two in memory at a time."""

    def __init__(
        self,
        request: Request,
        inputs: InputColumns,
        report: Report,
        after_solving: Callable[[Solved], None] | None = None,
    ) -> None:
        self.request, self.inputs, self.report = request, inputs, report
        self._after_solving = after_solving
        self.headers, self.label = inputs.headers, inputs.label
        self.form = _output_format(request)
        self.all_right = True  # no check has failed so far

    def run(self, batches: Iterator[Batch], progress: Callable[[], float | None]) -> int:
        """Solve and write each batch, and return the exit status. `progress` gives the fraction done."""
        request = self.request
        if request.hint_only:
            from orbitcalc.cli.verdicts import mark_many

            request = request._replace(format=self.form)
            return mark_many(request, map(self._solve, batches), self.report.noun, self.headers)
        read_ahead = list(islice(batches, 2))
        complete = len(read_ahead) == 1  # the first batch is the only one
        first = self._solve(read_ahead.pop(0))
        if complete and not first.solutions and request.input is None:
            raise first.errors[0]
        rest: Iterator[Solved] = map(self._solve, chain(read_ahead, batches))
        to_ratios = self._ratios_to(first, complete) if request.ratio else None
        print_plot, graph = None, self._graph(first) if request.draws else None
        if graph:

            def graphed(solved: Solved) -> Solved:
                graph.add(solved.parts, solved.batch.size, to_ratios(solved).parts if to_ratios else None)
                return solved

            first, rest = graphed(first), map(graphed, rest)
            print_plot = graph.draw() if complete else None
        elif request.draws:
            print_plot = self._draw(first)
        prepare_for(self.form, sys.stdout)
        writer: Writer | None = None
        if self.form == "table":
            writer = SideBySide.if_it_fits(first, request, self.headers, self.label)
        if to_ratios and not writer:  # side by side, the ratios have a column of their own
            first, rest = to_ratios(first.without_first()), map(to_ratios, rest)
        writer = writer or self._choose_writer(complete)
        with ExitStack() as stack:
            stack.enter_context(_seldom_collecting())
            advance = None if complete else stack.enter_context(progress_bar())
            homework = stack.enter_context(self._homework_stream())
            for solved in chain([first], rest):
                writer.write(solved)
                self._print_homework(solved, homework)
                self.report.add(solved, [name for name, _ in request.display.wanted])
                if advance:
                    advance(progress(), self.report.rows)
                gc.collect()  # the solver's arrays are held in cycles
                # With no one reading, only a check or a graph is worth more work.
                if reader_has_left() and not (request.claims or graph):
                    break
            self._finish(writer)
        if graph and not complete:
            print_plot = graph.draw()
        if print_plot:
            print_plot(sys.stdout if self.form == "table" else sys.stderr)
        self.report.summarise(with_notes=not request.targets)
        if self.report.failures:
            return FAILED_ROWS
        return SOLVED if self.all_right else WRONG_ANSWER

    def _solve(self, batch: Batch) -> Solved:
        solved = solve_batch(self.request.command, batch, self.request.settings)
        if self._after_solving:
            self._after_solving(solved)
        return solved

    def _ratios_to(self, solved: Solved, complete: bool) -> Callable[[Solved], Solved]:
        """Return a function that makes a batch's results multiples of those of this batch's first problem."""
        request = self.request
        if complete and solved.batch.size == 1:
            raise InputError(NOTHING_TO_COMPARE)
        rows, outcome = min(solved.parts, key=lambda part: part.rows.min())
        if not isinstance(outcome, Solution):
            raise InputError(f"--ratio: the first problem has no answer: {solved.errors[0]}")
        first, wanted = outcome.row(int(rows.argmin())), [name for name, _ in request.display.wanted]
        require_ratios(first, wanted)
        # People tell the rows apart by the givens, so those keep their values.
        is_for_people = self.form == "table" or self.form in MARKUPS
        kept = {*varying_givens(solved.solutions, request.display)} - {*wanted} if is_for_people else set()

        def to_ratios(later: Solved) -> Solved:
            parts = [
                RowGroup(
                    rows,
                    as_ratios(each, first, request.shared_givens, kept)
                    if isinstance(each, Solution)
                    else each,
                )
                for rows, each in later.parts
            ]
            return Solved(later.batch, parts)

        return to_ratios

    def _choose_writer(self, complete: bool) -> Writer:
        """Return the writer of a row for each problem, in the format."""
        display = self.request.display
        if self.form == "csv":
            return CsvWriter(self.request.command, display, self.inputs, complete)
        if self.form == "bare":
            return BareWriter(display)
        if self.form in ("json", "jsonl"):
            return JsonWriter(self.request, self.headers, array=self.form == "json")
        if self.form in MARKUPS:
            headers = [INPUT_ERROR if header == "error" else header for header in self.headers]
            return MarkupWriter(MARKUPS[self.form], display, headers, complete)
        return TerminalWriter(display, self.headers, self.label)

    def _finish(self, writer: Writer) -> None:
        if isinstance(writer, JsonWriter):
            writer.finish()
            self.all_right = writer.all_right
        elif self.form in MARKUPS:
            sys.stdout.write(MARKUPS[self.form].end)
        elif isinstance(writer, TerminalWriter) and writer.left_out:
            say("note", "more results follow: choose them with --get, or see all with --format csv.")

    @contextmanager
    def _homework_stream(self) -> Iterator[TextIO]:
        """Yield the stream for the working and checks. In a markup they wait for the end of the table."""
        if self.form not in MARKUPS or not (self.request.steps or self.request.claims):
            yield sys.stdout if self.form == "table" else sys.stderr
            return
        import tempfile

        with tempfile.TemporaryFile("w+", encoding="utf-8") as waiting:
            yield waiting
            waiting.seek(0)
            sys.stdout.writelines(waiting)

    def _print_homework(self, solved: Solved, stream: TextIO) -> None:
        if not (self.request.steps or self.request.claims) or self.form in ("json", "jsonl"):
            return
        markup = MARKUPS.get(self.form)
        for place, outcome in zip(solved.batch.places, solved.each(), strict=True):
            if isinstance(outcome, Solution):
                checks = self.request.checks(outcome)
                self.all_right &= all(check.correct for check in checks)
                title = f"{self.report.noun.capitalize()} {place}"
                stream.write(f"\n{markup.heading(title)}\n\n" if markup else f"\n{title}\n")
                print_homework(self.request, outcome, checks, stream)

    def _graph(self, first: Solved) -> "Graph | None":
        from orbitcalc.cli.drawing import Graph, wants_graph

        return Graph(self.request, first.solutions) if wants_graph(self.request, first.batch.size) else None

    def _draw(self, solved: Solved) -> Callable[[TextIO], None] | None:
        """Save the picture of a batch if asked to, and return a function that prints its plot."""
        from orbitcalc.cli.drawing import draw

        if solved.batch.size > MOST_DRAWN:
            raise InputError(
                f"a picture holds at most {MOST_DRAWN:,} problems. Plot fewer, or use --view graph."
            )
        found = {row: each for row, each in enumerate(solved.each()) if isinstance(each, Solution)}
        if not found:
            return None
        if self.label is None:
            labels = problem_labels(list(found.values()), self.request.display)
        else:
            names = (single_line(solved.batch.cells[self.label][row]) for row in found)
            title = f"{self.headers[self.label]} = " if self.request.input is None else ""
            labels = [title + name for name in names]
        return draw(self.request, list(found.values()), labels)
