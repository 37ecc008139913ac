"""Running `orbitcalc worksheet`, from its flags to its exit status."""

import sys
from collections.abc import Sequence
from typing import Protocol

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.preferences import ANY_RESULT, with_preferences
from orbitcalc.cli.status import BAD_INPUT, FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.cli.worksheet.running import run_all
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.output.display import checked_digits, read_display
from orbitcalc.output.records import bare_values
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import say
from orbitcalc.reading.text import checked_text
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.listing import Listing, report
from orbitcalc.worksheets.schedule import make_schedule
from orbitcalc.worksheets.syntax import Line, read_lines, split_lines
from orbitcalc.worksheets.texts import Tally


class Writer(Protocol):
    """An output format."""

    def write(self, answer: Answer) -> None: ...

    def finish(self, tally: Tally) -> None: ...


def run_worksheet(arguments: Arguments) -> int:
    options = _options(arguments)
    gets: list[str] = []
    for text in arguments.every("get"):
        gets += split_outside_brackets(checked_text(text, "--get"), ",")
    if not (arguments.operands or arguments.every("line")) and sys.stdin and sys.stdin.isatty():
        if gets or arguments.format not in (None, "table"):
            raise InputError("--get and --format need lines to run. Name a file, or add -c LINE.")
        from orbitcalc.cli.worksheet.prompt import Prompt

        return Prompt(options).run()
    lines = read_lines(_texts(arguments))
    if not lines:
        raise InputError('the worksheet is empty. Give it a line, such as -c "circular --altitude 409km".')
    form = arguments.format or ("bare" if gets else "table")
    prepare_for(form, sys.stdout)
    session, tally = Session(options, make_schedule(lines, gets)), Tally()
    # --get leaves out the lines, unless their working is asked for.
    writer = _writer(form) if not gets or options.steps else None
    for answer in run_all(session, lines):
        tally.add(answer)
        if writer:
            writer.write(answer)
        elif answer.verdicts:
            Listing(sys.stderr).write_marks(answer)
        report(answer, f"line {answer.line.number}: ")
    return _finish(session, gets, form, writer, tally)


def _finish(session: Session, gets: Sequence[str], form: str, writer: Writer | None, tally: Tally) -> int:
    """Write the values of --get and the summary, and return the exit status."""
    status = WRONG_ANSWER if tally.wrong else SOLVED
    try:
        values = [session.arithmetic(Line(0, text), text) for text in gets]
    except OrbitError as error:
        if not (writer or tally.failures):
            raise type(error)(f"--get: {error}") from None
        say("error", f"--get: {error}")
        values, status = [], BAD_INPUT
    if form != "bare":
        writer = writer or _writer(form)
        for value in values:
            writer.write(value)
    (writer or Listing(sys.stderr)).finish(tally)
    if form == "bare" and values:
        print("\t".join(map(_bare, values)))
        formulas = [each.in_symbols for each in values if each.in_symbols]
        say("note", *dict.fromkeys(note for each in formulas for note in each.bare_notes(sys.stderr)))
    for value in values:
        report(value, "--get: ")
    if tally.failures > 1:
        say("error", f"{tally.failures:,} lines failed.")
    return FAILED_ROWS if tally.failures else status


def _bare(answer: Answer) -> str:
    if answer.in_symbols:
        return answer.in_symbols.bare_text()
    assert answer.value
    return bare_values(answer.value.solution, answer.display)[:-1]


def _options(arguments: Arguments) -> Options:
    digits = checked_digits(arguments.integer("digits"))
    display = read_display(ANY_RESULT, [], arguments.every("unit"), digits, arguments.switch("all"))
    display = with_preferences(display, arguments)
    tolerance = None
    if (text := arguments.one("tolerance")) is not None:
        from orbitcalc.homework.checking import read_tolerance

        if arguments.switch("symbols"):
            raise InputError("--tolerance needs numbers, so it cannot go with --symbols. Leave one out.")
        tolerance = read_tolerance(text)
    quiet = bool(arguments.every("get"))
    return Options(display, arguments.switch("steps"), tolerance, quiet, arguments.switch("symbols"))


def _texts(arguments: Arguments) -> list[str]:
    """Return the file's lines and then those of -c, or with neither, those of standard input."""
    typed = [line for text in arguments.every("line") for line in split_lines(text)]
    if len(arguments.operands) > 1:
        raise InputError("worksheet takes one file. To run a line, quote it and put -c before it.")
    if arguments.every("line") and not arguments.operands:
        return typed
    from orbitcalc.worksheets.files import read_file

    texts, warnings = read_file(next(iter(arguments.operands), "-"), arguments.one("encoding"))
    say("warning", *warnings)
    return [*texts, *typed]


def _writer(form: str) -> Writer:
    if form in ("table", "bare"):
        return Listing()
    if form in ("markdown", "latex"):
        from orbitcalc.worksheets.documents import DOCUMENTS

        return DOCUMENTS[form]()
    from orbitcalc.worksheets.records import CsvRecords, JsonRecords

    return CsvRecords() if form == "csv" else JsonRecords(array=form == "json")
