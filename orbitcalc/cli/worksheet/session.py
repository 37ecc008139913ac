"""From a worksheet's line to its answer."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import HELP, normalised
from orbitcalc.cli.request import Request, request_from
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.question import Given
from orbitcalc.output.display import Display
from orbitcalc.output.selection import problem_labels
from orbitcalc.reading.arithmetic import UnusableName
from orbitcalc.reading.results import meant_among
from orbitcalc.reading.series import Series, count_problems
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets import syntax
from orbitcalc.worksheets.answers import Answer, Mark, Remark
from orbitcalc.worksheets.correlation import TrackedSolution
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.schedule import Schedule, plan_for
from orbitcalc.worksheets.solving import Posed, solve_all
from orbitcalc.worksheets.sums import Sum, work_out
from orbitcalc.worksheets.syntax import Line
from orbitcalc.worksheets.texts import substituted
from orbitcalc.worksheets.values import result_of

MOST_PROBLEMS = 1000  # on one line


class Wishes(NamedTuple):
    """What the worksheet's own flags ask of every line."""

    display: Display = Display()
    steps: bool = False
    tolerance: float | None = None
    quiet: bool = False  # only values are wanted, so no notes on what else could be asked


class Unsolved(NamedTuple):
    """A command's line that has been read."""

    line: Line
    request: Request
    posed: list[Posed]
    remarks: list[Remark]
    earlier: Answer | None  # the line that --on names


class Session:
    def __init__(self, wishes: Wishes, plan: Schedule | None = None) -> None:
        self._wishes, self.plan = wishes, plan or plan_for([])
        self.names = Names(self.plan.first_set)

    def run(self, line: Line) -> Answer:
        """One line by itself. If it fails, its name keeps the value that it had."""
        answer = self.begin(line)
        if isinstance(answer, Unsolved):
            answer = self.finish(answer, solve_all(answer.posed))
        if line.name and not answer.error:
            self.names.answers[line.name] = answer
        return answer

    def begin(self, line: Line) -> Answer | Unsolved:
        """All of a line that needs the names."""
        self.names.start_line()
        try:
            return self._answer(line)
        except OrbitError as error:
            return self._failed(line, self.names.explained(error))

    def finish(self, unsolved: Unsolved, outcomes: Sequence[TrackedSolution | OrbitError]) -> Answer:
        problems = []
        for outcome in outcomes:
            if isinstance(outcome, OrbitError):
                return self._failed(unsolved.line, outcome)
            problems.append(outcome)
        try:
            answer = self._solved(unsolved.line, unsolved.request, problems)
        except OrbitError as error:
            return self._failed(unsolved.line, error)
        answer.remarks = list(dict.fromkeys([*unsolved.remarks, *answer.remarks]))
        answer.is_carried = bool(unsolved.earlier)
        values = problems[0].solution.values
        if "dry_mass" in values:
            answer.craft_mass = problems[0].amount("dry_mass")
        elif unsolved.earlier and "delta_v" not in values:  # after a burn with no engine it is unknown
            answer.craft_mass = unsolved.earlier.craft_mass
        return answer

    def _failed(self, line: Line, error: OrbitError) -> Answer:
        return Answer(line, self._wishes.display, "error", error=error)

    def _answer(self, line: Line) -> Answer | Unsolved:
        if not line.code:
            return Answer(line, self._wishes.display)
        syntax.check_line(line)
        if sides := syntax.check_parts(line):
            return self._check(line, *sides)
        if (words := syntax.command_words(line, COMMANDS, self.names)) is not None:
            return self._command(line, words)
        text = syntax.arithmetic_of(line)
        if text in self.names and not (earlier := self.names.answer(text)).value:
            in_full = earlier.in_full or not line.name
            return replace(
                earlier, line=line, in_full=in_full, marks=(), remarks=[], picture=None, plot_file=None
            )
        return self.arithmetic(line, text)

    def arithmetic(self, line: Line, text: str) -> Answer:
        return self._valued(line, work_out(text, self.names))

    def _valued(self, line: Line, found: Sum) -> Answer:
        display = self._display(Display(wanted=((found.value.name, found.unit),)), found.value.solution)
        return Answer(
            line,
            display,
            "value",
            value=found.value,
            remarks=[Remark("warning", text) for text in found.warnings],
            substitution=substituted(found.pieces, display.digits) if self._wishes.steps else "",
        )

    def _check(self, line: Line, arithmetic: str, claimed: str) -> Answer:
        from orbitcalc.worksheets.checks import marked

        found = work_out(arithmetic, self.names)
        mark = marked(found, arithmetic, claimed, self.names, self._wishes.tolerance)
        return replace(self._valued(line, found), kind="check", marks=[mark])

    def _command(self, line: Line, words: list[str]) -> Unsolved:
        words, on = _without_on(words)
        # A value such as k*R is worked out again later, and must find k as it is now.
        names_now = cache(self.names.__call__)
        request = request_from([self._spelt_out(word) for word in words], names_now)
        if request.plot_file is not None:
            _check_plot_file(request.plot_file)
        earlier = self.names.answer(on) if on else None
        remarks = (
            [Remark("note", "the format is the whole worksheet's, not a line's.")] if request.format else []
        )
        # Later lines may want any result.
        settings = {name: value for name, value in request.settings.items() if name != "wanted"}
        posed = []
        for givens in _each_problem(request.flags):
            if earlier:
                from orbitcalc.worksheets.carrying import start_from

                start = start_from(earlier, on, request.command, {given.name: given for given in givens})
                givens += start.givens
                remarks += [Remark("note", text) for text in start.notes]
            posed.append(Posed(request.command, givens, settings))
        return Unsolved(line, request, posed, remarks, earlier)

    def _spelt_out(self, word: str) -> str:
        """A result that is a word, such as a body's name, stands for its text."""
        try:
            value = self.names.value(word)
        except UnusableName:  # which the grammar will say, if the word is a value
            return word
        return str(value.solution.values[value.name][0]) if value and value.amount is None else word

    def _solved(self, line: Line, request: Request, problems: list[TrackedSolution]) -> Answer:
        solutions = [problem.solution for problem in problems]
        for solution in solutions:
            request.require_asked(solution)
        if request.tolerance is None:
            request = request._replace(tolerance=self._wishes.tolerance)
        used = (_result_named(typed, request) for typed in self.plan.used.get(line.number, ()))
        targets = [*request.targets, *filter(None, used)]
        for name in targets:
            problems[0].find_sigma(name)
        display = self._display(request.display, solutions[0])
        wanted = request.display.wanted
        answer = Answer(
            line,
            display,
            "command",
            problems,
            value=result_of(problems[0], wanted[0][0]) if len(wanted) == len(problems) == 1 else None,
            targets=targets,
            marks=[Mark(solution, check) for solution in solutions for check in request.checks(solution)],
            remarks=[
                Remark("warning" if notice.suspect else "note", notice.message.text())
                for solution in solutions
                for notice in solution.notices
                if notice.rows[0] and (notice.suspect or not (request.targets or self._wishes.quiet))
            ],
            steps=request.steps or self._wishes.steps,
            in_full=display.everything,
            plot_file=request.plot_file,
        )
        if request.draws:
            from orbitcalc.cli.drawing import draw

            labels = problem_labels(solutions, display) if len(solutions) > 1 else [""]
            answer.picture = draw(request._replace(display=display), solutions, labels)
        return answer

    def _display(self, own: Display, solution: Solution) -> Display:
        """A line's own flags go before the worksheet's."""
        whole = self._wishes.display
        return own._replace(
            digits=whole.digits if own.digits == Display().digits else own.digits,
            everything=own.everything or whole.everything,
            units=own.units if solution.natural else {**whole.units, **own.units},
        )


def _without_on(words: Sequence[str]) -> tuple[list[str], str]:
    """A line's words less --on, and the name that it gives. What a line may not have is refused."""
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
    """The worksheet may be a stranger's."""
    if not re.fullmatch(r"\w[\w .,+()-]*", name) or os.path.islink(name):
        raise InputError(
            f"--plot-file: a worksheet writes only in the current folder, and {quoted(name)} may lead out "
            "of it. Give a bare name, such as orbit.png."
        )


def _each_problem(flags: Sequence[Series]) -> Iterator[list[Given]]:
    count = count_problems(flags)
    if count > MOST_PROBLEMS:
        raise InputError(f"a line holds at most {MOST_PROBLEMS:,} problems. Run this one by itself.")
    for row in range(count):
        yield [_given_at(series, row) for series in flags]


def _given_at(series: Series, row: int) -> Given:
    if series.size == len(series.runs):
        return series.runs[row % series.size].first
    variants, choice = series.column(row, row + 1)
    return variants[int(choice[0])]._replace(errors=())


def _result_named(typed: str, request: Request) -> str | None:
    """What follows the dot may run on into a difference, as in a.period-b.period."""
    while typed and not (quantity := meant_among(typed, request.command.results)):
        typed = typed.rpartition("-")[0]
    return quantity.name if typed and quantity else None
