"""Answering a worksheet's lines.

A command takes three steps, so that many can be solved together: `Session.begin` reads the line,
`solve_all` solves its problems, and `Session.finish` makes the answer. Any other line takes only the first.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import HELP, normalised
from orbitcalc.cli.request import NOTHING_TO_COMPARE, Request, request_from
from orbitcalc.cli.trying import with_suggestions
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.question import Given
from orbitcalc.output.display import Display
from orbitcalc.output.selection import problem_labels, varying_givens
from orbitcalc.reading.arithmetic import UnusableName
from orbitcalc.reading.conversion import split_unit
from orbitcalc.reading.results import UNCERTAINTY, meant_among
from orbitcalc.reading.series import Series, count_problems
from orbitcalc.solver.ratios import as_ratios, require_ratios
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets import syntax
from orbitcalc.worksheets.answers import Answer, Mark, Remark, Response, own_name
from orbitcalc.worksheets.arithmetic import Calculation, calculate
from orbitcalc.worksheets.correlation import TrackedSolution, share_a_source
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.schedule import Schedule, make_schedule
from orbitcalc.worksheets.solving import Problem, solve_all
from orbitcalc.worksheets.syntax import Line
from orbitcalc.worksheets.texts import with_values_put_in
from orbitcalc.worksheets.values import result_of
from orbitcalc.worksheets.withholding import require_a_check

if TYPE_CHECKING:
    from orbitcalc.cli.drawing import Printer
    from orbitcalc.cli.worksheet.formula_lines import FormulaLines

MOST_PROBLEMS = 1000  # on one line


class Options(NamedTuple):
    """What the worksheet's own flags ask of every line."""

    display: Display = Display()
    steps: bool = False
    tolerance: float | None = None
    quiet: bool = False  # only values are wanted, so no notes on what else could be asked
    symbols: bool = False
    hint_only: bool = False


class ParsedCommand(NamedTuple):
    """A command's line that has been read, but not yet solved."""

    line: Line
    request: Request
    problems: list[Problem]
    remarks: list[Remark]
    earlier: Answer | None  # the line that --on names


class Session:
    """The names that are set so far, and the options under which lines are answered."""

    def __init__(
        self,
        options: Options,
        schedule: Schedule | None = None,
        responses: Mapping[str, Response] | None = None,
    ) -> None:
        """`responses` has a student's answers, by the names that stand for them in checks."""
        self._responses = responses or {}
        self._options, self.schedule = options, schedule or make_schedule([])
        self.names = Names(self.schedule.first_set)
        self._formula_lines: FormulaLines | None = None  # made by the first line in symbols

    def run(self, line: Line) -> Answer:
        """Answer one line by itself. If it fails, its name keeps the value that it had."""
        answer = self.begin(line)
        if isinstance(answer, ParsedCommand):
            answer = self.finish(answer, solve_all(answer.problems))
        if line.name and not answer.error:
            self.names.answers[line.name] = answer
        return answer

    def get(self, line: Line) -> Answer:
        """Answer a --get, whose name is only a label."""
        try:
            return self.arithmetic(line, line.body)
        except OrbitError as error:
            return Answer(line, self._options.display, "error", error=error)

    def begin(self, line: Line) -> Answer | ParsedCommand:
        """Do all of a line that needs the names, which is everything but solving a command."""
        self.names.start_line()
        try:
            found = self._answer(line)
        except OrbitError as error:
            return self._failed(line, self.names.explained(error))
        return self._finished(found) if isinstance(found, Answer) else found

    def finish(self, parsed: ParsedCommand, outcomes: Sequence[TrackedSolution | OrbitError]) -> Answer:
        """Return the answer to a command, from the outcome of each of its problems."""
        problems = []
        for outcome in outcomes:
            if isinstance(outcome, OrbitError):
                return self._failed(parsed.line, outcome)
            problems.append(outcome)
        try:
            answer = self._command_answer(parsed.line, parsed.request, problems)
        except OrbitError as error:
            return self._failed(parsed.line, error)
        answer.remarks = list(dict.fromkeys([*parsed.remarks, *answer.remarks]))
        answer.is_carried = bool(parsed.earlier)
        values = problems[0].solution.values
        if "dry_mass" in values:
            answer.craft_mass = problems[0].amount("dry_mass")
        elif parsed.earlier and "delta_v" not in values:  # after a burn with no engine it is unknown
            answer.craft_mass = parsed.earlier.craft_mass
        return self._finished(answer)

    def _is_withheld(self, line: Line) -> bool:
        has_flag = syntax.without_hint_flag(line) is not line  # the prompt has no schedule
        return self._options.hint_only or line.number in self.schedule.withheld or has_flag

    def _finished(self, answer: Answer) -> Answer:
        """Mark an answer that --hint-only withholds. Its warnings go too, since they may hold results."""
        answer.is_withheld = self._is_withheld(answer.line)
        if answer.is_withheld:
            shows_more = answer.steps or answer.shows_table or answer.plot_file is not None
            note = Remark("note", "--hint-only leaves out this line's working, table and picture.")
            answer.remarks = [note] if shows_more else []
        return answer

    def _failed(self, line: Line, error: OrbitError) -> Answer:
        if error.suggestions:
            words = syntax.command_words(syntax.without_hint_flag(line), COMMANDS, self.names) or [""]
            error = with_suggestions(error, words, partial(self._attempt, line))
        return Answer(line, self._options.display, "error", error=error, is_withheld=self._is_withheld(line))

    def _attempt(self, line: Line, words: Sequence[str]) -> bool:
        """Solve a changed line's first problem, and raise its error if it has one."""
        parsed = self._parse_command(line, list(words), is_trial=True)
        if isinstance(parsed, Answer):
            return True
        (outcome,) = solve_all(parsed.problems[:1])
        if isinstance(outcome, OrbitError):
            raise outcome
        parsed.request.require_asked(outcome.solution)
        return True

    def _answer(self, line: Line) -> Answer | ParsedCommand:
        if not line.code:
            return Answer(line, self._options.display)
        syntax.validate(line)
        typed = syntax.without_hint_flag(line)
        if typed is not line:
            require_a_check([line])
        bare = syntax.without_symbols_flag(typed, self.names)
        has_flag = bare is not typed
        if sides := syntax.check_parts(bare):
            if response := self._responses.get(sides[1]):
                return self._question(line, sides[0], response, has_flag)
            if self._is_in_symbols(sides[0], has_flag) or self._uses_formulas(sides[1]):
                return self._in_symbols().check(line, *sides)
            return self._check(line, *sides)
        words = syntax.picture_words(bare, COMMANDS, self.names)
        # After `gravity = 9.8m/s2`, `gravity --plot` is still the command.
        if words and not (words[0] in COMMANDS and words[0] in self.names.of_values()):
            return self._drawn_again(line, words[0], words[1:])
        if syntax.command_words(bare, COMMANDS, self.names) is not None:
            return self._parse_command(line, syntax.command_words(typed, COMMANDS, self.names) or [])
        text = syntax.arithmetic_of(bare)
        if text in self.names and self.names.is_in_symbols(text):
            return self._in_symbols().again(line, self.names.answer(text))
        if text in self.names and not (earlier := self.names.answer(text)).value:
            return replace(_again(earlier, line), shows_table=earlier.shows_table or not line.name)
        return self.arithmetic(line, text, has_flag)

    def _drawn_again(self, line: Line, name: str, flags: list[str]) -> Answer:
        """Answer a line such as `low --plot`, which draws what an earlier line solved."""
        earlier = self.names.answer(name)
        if not earlier.draw:
            raise InputError(f"{name} has no picture. Draw a line that is a command, in numbers.")
        request = request_from([earlier.solutions[0].command.name, *flags])
        if request.plot_file is not None:
            _check_plot_file(request.plot_file)
        return self._with_picture(replace(_again(earlier, line), steps=False, shows_table=False), request)

    def arithmetic(self, line: Line, text: str, has_symbols_flag: bool = False) -> Answer:
        if self._is_in_symbols(text, has_symbols_flag):
            return self._in_symbols().arithmetic(line, text)
        return self._value_answer(line, calculate(text, self.names))

    def _in_symbols(self) -> "FormulaLines":
        if not self._formula_lines:
            from orbitcalc.cli.worksheet.formula_lines import FormulaLines  # loads SymPy

            options = self._options
            self._formula_lines = FormulaLines(self.names, options.display, options.steps, options.quiet)
        return self._formula_lines

    def _is_in_symbols(self, arithmetic: str, has_flag: bool) -> bool:
        is_asked = has_flag or self._options.symbols
        return bool(is_asked or self._formula_lines) and self._in_symbols().takes(arithmetic, is_asked)

    def _uses_formulas(self, text: str) -> bool:
        return self._formula_lines is not None and self._formula_lines.uses_formulas(text)

    def _value_answer(self, line: Line, found: Calculation) -> Answer:
        own = Display(self._options.display.digits, wanted=((found.value.name, found.unit),))
        display = self._display(own, found.value.solution)
        return Answer(
            line,
            display,
            "value",
            value=found.value,
            remarks=[Remark("warning", text) for text in found.warnings],
            substitution=with_values_put_in(found.pieces, display.digits) if self._options.steps else "",
        )

    def _check(self, line: Line, arithmetic: str, claimed: str) -> Answer:
        from orbitcalc.worksheets.checks import mark_check

        found = calculate(arithmetic, self.names)
        mark = mark_check(found, arithmetic, claimed, self.names, self._options.tolerance)
        return replace(self._value_answer(line, found), kind="check", marks=[mark])

    def _question(self, line: Line, arithmetic: str, response: Response, has_symbols_flag: bool) -> Answer:
        """Mark a student's answer. Only a fault in the arithmetic fails the line."""
        from orbitcalc.worksheets.responses import answer_in, mark_response

        text = answer_in(response.text)
        if self._is_in_symbols(arithmetic, has_symbols_flag):
            return self._in_symbols().question(line, arithmetic, response, text)
        found = calculate(arithmetic, self.names)
        answer = replace(self._value_answer(line, found), kind="check")
        if not text:
            return replace(answer, response=response._replace(verdict="blank"))
        if isinstance(marked := mark_response(found, response, self._options.tolerance), Response):
            return replace(answer, response=marked)
        mark = Mark(found.value.solution, marked, split_unit(arithmetic)[0])
        verdict = "right" if marked.correct else "wrong"
        return replace(answer, marks=[mark], response=response._replace(verdict=verdict))

    def _parse_command(self, line: Line, words: list[str], is_trial: bool = False) -> Answer | ParsedCommand:
        """Read a command. One in symbols is answered at once, and a trial of it leaves no letters behind."""
        words, on = _without_on(words)
        if self._options.symbols:
            words[1:1] = ["--symbols"]
        # A value such as k*R is worked out again later, and must find k as it is now.
        names_now = cache(self.names.__call__)
        digits = self._options.display.digits
        earlier = self.names.answer(on) if on else None
        natural = bool(earlier and earlier.problems and _carries_natural_units(earlier.solutions[0]))
        request = request_from([self._spelt_out(word) for word in words], names_now, natural, digits)
        if request.plot_file is not None:
            _check_plot_file(request.plot_file)
        remarks = []
        if request.format:
            remarks.append(Remark("note", "the format is the whole worksheet's, not a line's."))
        if on and (request.in_symbols or self.names.is_in_symbols(on)):
            raise InputError(
                f"--on {on} carries numbers, and no formulas. Use --symbols, and give the results that "
                f"this line needs, as in --radius {on}.radius."
            )
        if request.in_symbols:
            used = (_result_named(typed, request) for typed in self.schedule.used.get(line.number, ()))
            answer = self._in_symbols().command(line, request, list(filter(None, used)), is_trial)
            return replace(answer, remarks=[*remarks, *answer.remarks])
        problems = []
        for givens in _each_problem(request.flags):
            if earlier:
                from orbitcalc.worksheets.carrying import start_from

                start = start_from(earlier, on, request.command, {given.name: given for given in givens})
                givens += [given._replace(bare=True) for given in start.givens] if natural else start.givens
                remarks += [Remark("note", text) for text in start.notes]
            problems.append(Problem(request.command, givens, _settings_of(request)))
        if request.ratio and len(problems) < 2:
            raise InputError(NOTHING_TO_COMPARE)
        sigmas = [name for name in request.settings["derived"] if name.uses_uncertainties]
        if sigmas and any(share_a_source(problem.givens) for problem in problems):
            raise InputError(
                f"--get {sigmas[0]}: these givens share an uncertainty, which is followed between lines. "
                "Ask on a later line, as in low.speed_uncertainty."
            )
        if request.knowing_mass and isinstance(first := solve_all(problems[:1])[0], TrackedSolution):
            request = request.knowing_mass([first.solution])
            problems = [problem._replace(settings=_settings_of(request)) for problem in problems]
        return ParsedCommand(line, request, problems, remarks, earlier)

    def _spelt_out(self, word: str) -> str:
        """Replace a result that is a word, such as a body's name, by its text."""
        try:
            value = self.names.value(word)
        except UnusableName:  # which the grammar will say, if the word is a value
            return word
        return str(value.solution.values[value.name][0]) if value and value.amount is None else word

    def _command_answer(self, line: Line, request: Request, problems: list[TrackedSolution]) -> Answer:
        solutions = [problem.solution for problem in problems]
        for solution in solutions:
            request.require_asked(solution)
        if request.tolerance is None:
            request = request._replace(tolerance=self._options.tolerance)
        used = (_result_named(typed, request) for typed in self.schedule.used.get(line.number, ()))
        targets = [*request.targets, *filter(None, used)]
        for name in targets:
            problems[0].find_sigma(name)
        display = self._display(request.display, solutions[0])
        wanted = request.display.wanted
        if request.ratio:
            problems = _as_ratios(problems, request)
        answer = Answer(
            line,
            display,
            "command",
            problems,
            value=result_of(problems[0], wanted[0][0]) if len(wanted) == len(solutions) == 1 else None,
            targets=targets,
            marks=[Mark(solution, check) for solution in solutions for check in request.checks(solution)],
            remarks=list(_remarks(solutions, with_notes=not (request.targets or self._options.quiet))),
            steps=request.steps or self._options.steps,
            shows_table=display.everything,
            draw=partial(_draw, request._replace(display=display), solutions),
        )
        return self._with_picture(answer, request)

    def _with_picture(self, answer: Answer, request: Request) -> Answer:
        """Add the picture that the request asks for, if any, to a command's answer."""
        if request.draws and self._is_withheld(answer.line):
            answer.plot_file = request.plot_file or ""  # which is not drawn, as a note will say
        elif request.draws and answer.draw:
            answer.plot_file = request.plot_file
            answer.picture = answer.draw(request.plot, request.plot_file, request.view)
        return answer

    def _display(self, own: Display, solution: Solution) -> Display:
        """Combine a line's display flags with the worksheet's. The line's own win."""
        whole = self._options.display
        return own._replace(
            preferred=whole.preferred,
            figures=own.figures or whole.figures,
            everything=own.everything or whole.everything,
            units=own.units if solution.natural else {**whole.units, **own.units},
        )


def _again(earlier: Answer, line: Line) -> Answer:
    """Return an earlier answer as this line's, without its marks, remarks and picture."""
    return replace(earlier, line=line, marks=(), remarks=[], picture=None, plot_file=None)


def _draw(
    request: Request, solutions: Sequence[Solution], plot: bool, plot_file: str | None, view: str | None
) -> "Printer | None":
    from orbitcalc.cli.drawing import draw

    labels = problem_labels(solutions, request.display) if len(solutions) > 1 else [""]
    return draw(request._replace(plot=plot, plot_file=plot_file, view=view), solutions, labels)


def _as_ratios(problems: Sequence[TrackedSolution], request: Request) -> list[TrackedSolution]:
    """Return the later problems, with their results as multiples of the first's."""
    first, *later = solutions = [problem.solution for problem in problems]
    wanted = [name for name, _ in request.display.wanted]
    require_ratios(first, wanted)
    if any(given.sigma is not None for problem in problems for given in problem.givens.values()):
        raise InputError(
            "--ratio cannot follow a worksheet's uncertainties. Give each problem its own line and divide, "
            "as in high.period/low.period."
        )
    kept = [name for name in varying_givens(solutions) if name not in wanted]
    return [TrackedSolution(as_ratios(each, first, (), kept), ()) for each in later]


def _settings_of(request: Request) -> dict[str, Any]:
    """Return the settings without a limit on the results, since later lines may want any."""
    return {name: value for name, value in request.settings.items() if name != "wanted"}


def _carries_natural_units(solution: Solution) -> bool:
    """Return whether a line that is --on this one takes its force, and so its natural units."""
    return solution.natural and "gravity" in solution.values


def _remarks(solutions: Sequence[Solution], with_notes: bool) -> Iterator[Remark]:
    for solution in solutions:
        for notice in solution.notices:
            if notice.rows[0] and (notice.suspect or notice.always or with_notes):
                yield Remark("warning" if notice.suspect else "note", notice.message.text())


def _without_on(words: Sequence[str]) -> tuple[list[str], str]:
    """Return a line's words without --on, and the name that it gives. Refuse --input and --help."""
    kept, names = [], []
    rest = iter(words)
    for word in rest:
        flag, equals, value = word.partition("=")
        flag = normalised(flag)
        if flag == "--input":
            raise InputError("a worksheet reads no other file, so a line takes no --input. Run it by itself.")
        if flag in HELP.flags:
            raise InputError(f"a worksheet shows no help. Run `orbitcalc {words[0]} --help` by itself.")
        if flag == "--on":
            names.append(value if equals else next(rest, ""))
        else:
            kept.append(word)
    if len(set(names)) > 1 or not all(re.fullmatch(syntax.NAME, name) for name in names):
        raise InputError("--on needs the name of one earlier line, as in --on low.")
    return kept, names[0] if names else ""


def _check_plot_file(name: str) -> None:
    """Refuse a file outside the current folder, since the worksheet may be a stranger's."""
    if not re.fullmatch(r"\w[\w .,+()-]*", name) or os.path.islink(name):
        raise InputError(
            f"--plot-file: a worksheet writes only in the current folder, and {quoted(name)} may lead out "
            "of it. Give a bare name, such as orbit.png."
        )


def _each_problem(flags: Sequence[Series]) -> Iterator[list[Given]]:
    """Yield the givens of each problem that a line's ranges and repeated flags make."""
    count = count_problems(flags)
    if count > MOST_PROBLEMS:
        raise InputError(f"a line holds at most {MOST_PROBLEMS:,} problems. Run this one by itself.")
    for row in range(count):
        yield [_given_at(series, row) for series in flags]


def _given_at(series: Series, row: int) -> Given:
    if series.size == len(series.runs):
        return series.runs[row // series.stride % series.size].first
    variants, choice = series.column(row, row + 1)
    return variants[int(choice[0])]._replace(errors=())


def _result_named(typed: str, request: Request) -> str | None:
    """Return the result that follows a dot. It may run on into a difference, as in a.period-b.period."""
    if own := own_name(request.display, typed):
        return own
    while typed and not (quantity := meant_among(typed.removesuffix(UNCERTAINTY), request.command.results)):
        typed = typed.rpartition("-")[0]
    return quantity.name if typed and quantity else None
