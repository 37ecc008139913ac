"""Running `orbitcalc worksheet`, from its flags to its exit status."""

import sys
from collections.abc import Sequence
from typing import Protocol

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.options import DECIMAL_MARKS
from orbitcalc.cli.preferences import ANY_RESULT, with_preferences
from orbitcalc.cli.status import BAD_INPUT, FAILED_ROWS, SOLVED, WRONG_ANSWER
from orbitcalc.cli.worksheet.running import run_all
from orbitcalc.cli.worksheet.session import Options, Session
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.core.wording import DIGITS
from orbitcalc.output.display import checked_digits, read_display
from orbitcalc.output.streams import prepare_for
from orbitcalc.output.terminal import say
from orbitcalc.reading.series import as_grid
from orbitcalc.reading.text import checked_text
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.listing import Listing, report
from orbitcalc.worksheets.outcomes import place_of
from orbitcalc.worksheets.records import CsvRecords, JsonRecords, bare_text
from orbitcalc.worksheets.schedule import make_schedule
from orbitcalc.worksheets.syntax import Line, read_lines, split_lines, without_hint_flag
from orbitcalc.worksheets.texts import Tally
from orbitcalc.worksheets.withholding import as_shown, require_a_check

_GOES_WITH = {"column": "input", "decimal": "input", "grid": "set", "ratio": "get"}
_NOTHING_TO_COMPARE = "--ratio needs two runs or more. Repeat --set, as in --set r=1au --set r=4au."


class Writer(Protocol):
    """An output format."""

    def write(self, answer: Answer) -> None: ...

    def finish(self, tally: Tally) -> None: ...


def run_worksheet(arguments: Arguments) -> int:
    options, gets = _options(arguments), _gets(arguments)
    for name, needed in _GOES_WITH.items():
        if name in arguments.values and needed not in arguments.values:
            raise InputError(f"--{name} goes with --{needed}. Add that, or leave it out.")
    is_template = bool(arguments.every("set") or arguments.every("input"))
    if arguments.switch("ratio") and not is_template:
        raise InputError(_NOTHING_TO_COMPARE)
    if gets and arguments.values.keys() & {"digits", "round", "format", "json", "input", "steps"} == {
        "digits"
    }:
        say("note", "--digits is for tables, and --get keeps every digit. To round it, use --round.")
    if not (arguments.operands or arguments.every("line")) and sys.stdin and sys.stdin.isatty():
        if is_template:
            raise InputError("--set and --input need lines to run. Name a file, or add -c LINE.")
        if gets or arguments.format not in (None, "table"):
            raise InputError("--get and --format need lines to run. Name a file, or add -c LINE.")
        _check_withholding(arguments, [], gets)
        from orbitcalc.cli.worksheet.prompt import Prompt

        return Prompt(options).run()
    lines = read_lines(_texts(arguments))
    if not lines:
        raise InputError('the worksheet is empty. Give it a line, such as -c "circular --altitude 409km".')
    _check_withholding(arguments, lines, gets)
    if is_template:
        return _run_template(arguments, options, lines, gets)
    return _run_once(arguments, options, lines, gets)


def _check_withholding(arguments: Arguments, lines: list[Line], gets: list[Line]) -> None:
    """Refuse --hint-only where it has nothing to mark, and whatever would give its answers away."""
    shows = [f"--{name}" for name in ("get", "steps", "all") if name in arguments.values]
    if arguments.switch("hint_only"):
        if lines:  # the prompt has none yet
            require_a_check(lines)
    elif gets and any(without_hint_flag(line) is not line for line in lines):
        schedule = make_schedule(lines, gets)
        withheld = {line.name for line in lines if line.number in schedule.withheld}
        shows = ["--get"] if withheld & schedule.needs[0] else []
    else:
        return
    if shows:
        raise InputError(f"{shows[0]} would show what --hint-only keeps back. Leave one out.")


def _run_template(arguments: Arguments, options: Options, lines: list[Line], gets: list[Line]) -> int:
    from orbitcalc.worksheets.settings import read_settings, rows_of, single_values
    from orbitcalc.worksheets.template import Template

    template, path = Template(lines, gets), arguments.one("input")
    settings = read_settings(arguments.every("set"), template, options.symbols)
    say("warning", *template.set_again([series.name for series in settings]))
    several = [series for series in settings if series.size > 1]
    ratio = arguments.switch("ratio")
    if ratio and options.steps:
        raise InputError("--ratio cannot go with --steps. Ask for the working without it.")
    if path is None and not several:
        if ratio:
            raise InputError(_NOTHING_TO_COMPARE)
        return _run_once(arguments, options, template.lines_with(single_values(settings)), gets)
    from orbitcalc.cli.worksheet.rows import run_rows

    if path is None:
        if arguments.switch("grid"):
            settings = as_grid(settings)
        elif sum(series.size > len(series.runs) for series in several) > 1 and sys.stderr.isatty():
            say("note", "the ranges of --set pair up. For every combination, add --grid.")
        return run_rows(template, rows_of(settings), options, arguments.format, ratio, is_file=False)
    if several:
        raise InputError(f"{several[0].label} goes with every row of --input, so it takes only one value.")
    from orbitcalc.tables.text import InputFile, opened
    from orbitcalc.worksheets.roster import read_roster

    mark = DECIMAL_MARKS.get(arguments.choice("decimal", DECIMAL_MARKS) or "", "")
    with opened(path) as stream:
        file = InputFile(stream, path, arguments.one("encoding"))
        rows = read_roster(file, template, arguments.every("column"), single_values(settings), mark)
        return run_rows(template, rows, options, arguments.format, ratio, is_file=True)


def _run_once(arguments: Arguments, options: Options, lines: list[Line], gets: list[Line]) -> int:
    form = arguments.format or ("bare" if gets else "table")
    prepare_for(form, sys.stdout)
    session, tally = Session(options, make_schedule(lines, gets)), Tally()
    # --get leaves out the lines, unless their working is asked for.
    with_hints = options.hint_only or bool(session.schedule.withheld)
    writer = _writer(form, with_hints) if not gets or options.steps else None
    for answer in run_all(session, lines):
        tally.add(answer)
        if (shown := as_shown(answer)) and writer:
            writer.write(shown)
        elif shown and shown.verdicts:
            Listing(sys.stderr).write_marks(shown)
        report(answer, place_of(answer.line))
    return _finish(session, gets, form, writer, tally)


def _finish(session: Session, gets: Sequence[Line], form: str, writer: Writer | None, tally: Tally) -> int:
    """Write the values of --get and the summary, and return the exit status."""
    status = WRONG_ANSWER if tally.wrong else SOLVED
    values = list(map(session.get, gets))
    if error := next((value.error for value in values if value.error), None):
        if not (writer or tally.failures):
            raise type(error)(f"--get: {error}")
        say("error", f"--get: {error}")
        values, status = [], BAD_INPUT
    if form != "bare":
        writer = writer or _writer(form)
        for value in values:
            writer.write(value)
    (writer or Listing(sys.stderr)).finish(tally)
    if form == "bare" and values:
        print("\t".join(map(bare_text, values)))
        formulas = [each.in_symbols for each in values if each.in_symbols]
        say("note", *dict.fromkeys(note for each in formulas for note in each.bare_notes(sys.stderr)))
    for value in values:
        report(value, "--get: ")
    if tally.failures > 1:
        say("error", f"{tally.failures:,} lines failed.")
    return FAILED_ROWS if tally.failures else status


def _gets(arguments: Arguments) -> list[Line]:
    """Return each --get as a line with no number, which has a name if the user gave it one."""
    gets: list[Line] = []
    for text in arguments.every("get"):
        parts = split_outside_brackets(checked_text(text, "--get"), ",")
        gets += (Line(0, part.strip()) for part in parts)
    for get in gets:
        if "=" in get.body or (get.name and not get.body):
            raise InputError(f"--get: {quoted(get.code)} is unclear. Name a value as in v=low.speed:km/s.")
        if get.name and [each.name or each.code for each in gets].count(get.name) > 1:
            raise InputError(f"--get: two results are called {get.name}. Give each its own name.")
    return gets


def _options(arguments: Arguments) -> Options:
    figures = checked_digits(arguments.integer("round"), default=0, flag="--round")
    if figures and arguments.switch("symbols"):
        raise InputError("--round cannot go with --symbols. A formula is exact.")
    digits = checked_digits(arguments.integer("digits"), default=figures or DIGITS)
    display = read_display(ANY_RESULT, [], arguments.every("unit"), digits, arguments.switch("all"))
    display = with_preferences(display, arguments)._replace(figures=figures or None)
    tolerance = None
    if (text := arguments.one("tolerance")) is not None:
        from orbitcalc.homework.checking import read_tolerance

        if arguments.switch("symbols"):
            raise InputError("--tolerance needs numbers, so it cannot go with --symbols. Leave one out.")
        tolerance = read_tolerance(text)
    quiet = bool(arguments.every("get"))
    return Options(
        display,
        arguments.switch("steps"),
        tolerance,
        quiet,
        arguments.switch("symbols"),
        arguments.switch("hint_only"),
    )


def _texts(arguments: Arguments) -> list[str]:
    """Return the file's lines and then those of -c, or with neither, those of standard input."""
    typed = [line for text in arguments.every("line") for line in split_lines(text)]
    if len(arguments.operands) > 1:
        raise InputError("worksheet takes one file. To run a line, quote it and put -c before it.")
    if arguments.every("line") and not arguments.operands:
        return typed
    from orbitcalc.worksheets.files import read_file

    path = next(iter(arguments.operands), "-")
    if path == "-" == arguments.one("input"):
        raise InputError("the worksheet and --input cannot both be standard input. Name a file for one.")
    texts, warnings = read_file(path, arguments.one("encoding"))
    say("warning", *warnings)
    return [*texts, *typed]


def _writer(form: str, with_hints: bool = False) -> Writer:
    if form in ("table", "bare"):
        return Listing()
    if form in ("markdown", "latex"):
        from orbitcalc.worksheets.documents import DOCUMENTS

        return DOCUMENTS[form]()
    return CsvRecords(with_hints) if form == "csv" else JsonRecords(array=form == "json")
