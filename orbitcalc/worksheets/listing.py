"""A worksheet in the terminal: each line, and its answer under it."""

import sys
from textwrap import indent
from typing import TYPE_CHECKING, TextIO

from orbitcalc.output.terminal import console, displayable, has_colour, say, single_line
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.texts import (
    Tally,
    brief_rows,
    mark_lines,
    response_lines,
    unstated_body,
    value_text,
)

if TYPE_CHECKING:
    from orbitcalc.output.written import Working
    from orbitcalc.worksheets.formula_answers import FormulaAnswer

MARGIN = "    "
_BOLD, _DIM, _RED, _GREEN = "1", "2", "31", "32"


class Listing:
    """Writes lines and answers as text. It does not use rich, which takes longer than solving does."""

    def __init__(self, stream: TextIO | None = None, echo: bool = True) -> None:
        self._stream, self._echo = stream or sys.stdout, echo
        self._colour, self._started = has_colour(self._stream), False

    def _styled(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self._colour else text

    def _print(self, text: str) -> None:
        self._stream.write(displayable(text, self._stream) + "\n")

    def write(self, answer: Answer) -> None:
        if self._echo:
            self._write_line(answer)
        if answer.kind == "value":
            assert answer.value
            if answer.substitution:
                self._print(f"{MARGIN}= {answer.substitution}")
            self._print(f"{MARGIN}= {self._styled(value_text(answer.value, answer.display), _BOLD)}")
        for index, solution in enumerate(answer.solutions):
            if index:
                self._print("")
            self._write_problem(answer, solution)
        if answer.in_symbols:
            self._write_formulas(answer.in_symbols)
        self.write_marks(answer)
        if answer.picture:
            answer.picture(self._stream)

    def _write_line(self, answer: Answer) -> None:
        line = answer.line
        if line.after_gap and self._started:
            self._print("")
        self._started = True
        comments = [self._styled(f"# {single_line(text)}", _DIM) for text in line.comment.split("\n") if text]
        self._print("  ".join([single_line(line.code), *comments]) if line.code else "\n".join(comments))

    def _write_problem(self, answer: Answer, solution: Solution) -> None:
        if answer.steps:
            self._write_working(answer.working(solution))
        if answer.shows_table:
            from orbitcalc.output.sheet import make_sheet
            from orbitcalc.output.table import print_sheet

            print_sheet(console(self._stream), make_sheet([solution], answer.display))
            self._print("")
            return
        rows = brief_rows(answer, solution)
        width = max(len(title) for title, _ in rows)
        lines = [f"{MARGIN}{title:{width}}  {self._styled(value, _BOLD)}" for title, value in rows]
        if body := unstated_body(solution):
            lines[0] += self._styled(f"  ({body})", _DIM)
        self._print("\n".join(lines) + ("\n" if answer.steps else ""))

    def _write_working(self, working: "Working") -> None:
        from orbitcalc.output.working import working_text

        text = working_text(working, lambda text: displayable(text, self._stream), len(MARGIN))
        self._print("\n" + indent(text, MARGIN))

    def _write_formulas(self, answer: "FormulaAnswer") -> None:
        for index, (working, sheet, rows, notes) in enumerate(
            answer.parts(answer.notation_for(self._stream))
        ):
            if index:
                self._print("")
            if working:
                self._write_working(working)
            if sheet:
                from orbitcalc.output.table import print_sheet

                print_sheet(console(self._stream), sheet)
            for title, formula, value in rows:
                start = f"{title:{max(len(row.title) for row in rows)}}  " if title else "= "
                self._print(MARGIN + start + self._styled(formula + (f" = {value}" if value else ""), _BOLD))
            for note in notes:
                self._print(self._styled(MARGIN + note, _DIM))
            if sheet or working:
                self._print("")

    def write_marks(self, answer: Answer) -> None:
        for correct, text in answer.in_symbols.marks(None, self._stream) if answer.in_symbols else ():
            self._print(self._styled(indent(text, MARGIN), _GREEN if correct else _RED))
        for mark in answer.marks:
            text = "\n".join(MARGIN + single_line(line) for line in mark_lines(mark, answer.display.digits))
            self._print(self._styled(text, _GREEN if mark.check.correct else _RED))
        for line in response_lines(answer):
            self._print(self._styled(MARGIN + single_line(line), _RED))

    def start_page(self, title: str) -> None:
        title = single_line(title)
        self._print("\n" * self._started + self._styled(f"{title}\n{'-' * len(title)}", _BOLD))
        self._started = True

    def write_text(self, text: str) -> None:
        self._print(single_line(text))

    def finish(self, tally: Tally) -> None:
        self.write_tally(tally)

    def write_tally(self, tally: Tally) -> None:
        if text := tally.text():
            self._print("\n" + self._styled(text, _BOLD))


def report(answer: Answer, place: str) -> None:
    """Write a line's warnings and its error to stderr."""
    for level, text in answer.remarks:
        say(level, place + text)
    if answer.error:
        say("error", f"{place}{answer.error}")
