"""Running a worksheet once for each row of --input, or for each value of --set."""

import re
import sys
from collections.abc import Iterator, Sequence
from itertools import chain

from orbitcalc.cli.status import FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.cli.worksheet.running import run_together
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.core.errors import InputError
from orbitcalc.output.report import Report
from orbitcalc.output.streams import prepare_for, reader_has_left
from orbitcalc.output.terminal import say
from orbitcalc.worksheets.documents import DOCUMENTS, MarkdownDocument
from orbitcalc.worksheets.listing import Listing
from orbitcalc.worksheets.outcomes import Outcome, as_multiples_of_first, place_of
from orbitcalc.worksheets.row_output import CsvRows, JsonRows, RowWriter, TextRows
from orbitcalc.worksheets.schedule import make_schedule
from orbitcalc.worksheets.scores import Summary
from orbitcalc.worksheets.settings import Row, Rows
from orbitcalc.worksheets.syntax import Line, has_check
from orbitcalc.worksheets.template import Template
from orbitcalc.worksheets.texts import Tally
from orbitcalc.worksheets.withholding import as_shown

MOST_LINES_AT_ONCE = 5000  # of all the rows that run together, since each answer is held until they end


class Pages(RowWriter):
    """Writes each row's whole worksheet under its title."""

    def __init__(self, rows: Rows, gets: Sequence[Line], writer: Listing | MarkdownDocument) -> None:
        super().__init__(rows, gets)
        self._writer = writer

    def write(self, block: Sequence[Outcome]) -> None:
        for outcome in block:
            self._writer.start_page(
                outcome.row.title or f"{self._rows.noun.capitalize()} {outcome.row.place}"
            )
            tally = Tally()
            if fault := outcome.row.fault:
                self._writer.write_text(f"error: {fault}")
            for answer in (*outcome.shown, *outcome.values):
                tally.add(answer)
                self._writer.write(answer)
            self._writer.write_tally(tally)

    def finish(self) -> None:
        self._writer.finish(Tally())


def run_rows(
    template: Template, rows: Rows, options: Options, form: str | None, ratio: bool, is_file: bool
) -> int:
    """Run and write every row, and return the exit status."""
    for line in template.lines:
        if re.search(r"(?i)[-–—]plot[-_]file", line.code):
            raise InputError(
                f"line {line.number}: each row would replace the last one's --plot-file. Remove it."
            )
    if is_file:
        form = form or ("table" if sys.stdout.isatty() else "csv")
    form = form or ("bare" if template.gets and not options.steps else "table")
    if form == "csv" and not (template.gets or rows.questions):
        say(
            "note",
            "the rows have no results. Choose some with --get, or see each in full with --format table.",
        )
    blocks: Iterator[list[Outcome]] = (
        each for block in rows.blocks for each in _run_block(template, block, options)
    )
    if ratio:
        blocks = as_multiples_of_first(blocks)
    first = next(blocks)
    prepare_for(form, sys.stdout)
    writers = _writers(template, rows, options, form)
    report, all_right = Report(rows.noun, rows.warnings, rows.notes), True
    summary = Summary(rows.questions)
    has_checks = any(map(has_check, template.lines))
    for block in chain([first], blocks):
        for writer in writers:
            writer.write(block)
        for outcome in block:
            report.add_row(outcome.row.place, outcome.error, _remarks(outcome))
            summary.add(outcome.shown)
            all_right &= all(all(answer.verdicts) for answer in outcome.answers)
        if reader_has_left() and not has_checks:
            break
    for writer in writers:
        writer.finish()
    say("note", *summary.lines())
    report.summarise(with_notes=True)
    return FAILED_ROWS if report.failures else SOLVED if all_right else WRONG_ANSWER


def _run_block(template: Template, block: Sequence[Row], options: Options) -> Iterator[list[Outcome]]:
    size = max(MOST_LINES_AT_ONCE // (len(template.lines) + 1), 1)
    for start in range(0, len(block), size):
        outcomes = [Outcome(row) for row in block[start : start + size]]
        readable = [outcome for outcome in outcomes if not outcome.row.fault]
        lines = [template.lines_with(outcome.row.values) for outcome in readable]
        sessions = [
            Session(options, make_schedule(each, template.gets), outcome.row.responses)
            for each, outcome in zip(lines, readable, strict=True)
        ]
        for outcome, session, answers in zip(readable, sessions, run_together(sessions, lines), strict=True):
            outcome.answers, outcome.values = answers, list(map(session.get, template.gets))
            shown = (as_shown(answer, in_class=bool(outcome.row.responses)) for answer in answers)
            outcome.shown = [answer for answer in shown if answer]
        yield outcomes


def _writers(template: Template, rows: Rows, options: Options, form: str) -> list[RowWriter]:
    """Return the writer for the format, and one for the working if the format has no place for it."""
    gets = template.gets
    in_full = options.steps or not (gets or rows.questions)
    if form in ("json", "jsonl"):
        return [JsonRows(rows, gets, form == "json", in_full)]
    if form == "csv":
        return [CsvRows(rows, gets), *[Pages(rows, gets, Listing(sys.stderr))] * options.steps]
    if form == "bare":
        return [RowWriter(rows, gets)]
    if in_full or (rows.questions and form in DOCUMENTS):
        return [Pages(rows, gets, Listing() if form == "table" else DOCUMENTS[form]())]
    return [TextRows(rows, gets, form)]


def _remarks(outcome: Outcome) -> Iterator[tuple[bool, str]]:
    """Yield each warning and note, after whether it is a warning."""
    for answer in (*outcome.answers, *outcome.values):
        place = place_of(answer.line, "worksheet line")
        yield from ((level == "warning", place + text) for level, text in answer.remarks)
        if not (answer.response or all(answer.verdicts)):
            yield True, f"{place}its check is wrong."
        elif answer.in_symbols and not answer.line.number:
            yield from ((False, place + note) for note in answer.in_symbols.bare_notes(sys.stderr))
