"""A worksheet as one whole document in Markdown or LaTeX, with its comments as the text."""

import re
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from orbitcalc.output.markup import MARKUPS, sheet_markup, working_markup
from orbitcalc.output.sheet import make_sheet
from orbitcalc.output.terminal import single_line
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.latex_characters import for_pdflatex
from orbitcalc.worksheets.syntax import LONGEST_LINE
from orbitcalc.worksheets.texts import (
    Tally,
    brief_rows,
    mark_lines,
    response_lines,
    unstated_body,
    value_text,
)

if TYPE_CHECKING:
    from orbitcalc.worksheets.formula_answers import FormulaAnswer

TEX_LINE = 500  # characters. TeX reads a line whole, into a buffer of fixed size
_PREAMBLE = r"""\documentclass[fleqn]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=2.2cm]{geometry}
\usepackage{amsmath,graphicx,longtable}
\frenchspacing
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\newcommand{\worksheetline}[1]{{\ttfamily\hangindent=2em #1\par}\nopagebreak}
\newenvironment{answer}{\begin{list}{}{\leftmargin=2em\topsep=0pt\partopsep=0pt}\item\relax}{\end{list}}
\makeatletter\@beginparpenalty=10000\makeatother % no page ends between a line and its answer
\begin{document}
\raggedright
\noindent\null\par
"""


class MarkdownDocument:
    """Writes each line and its answer as Markdown. A subclass overrides how each kind of block is set."""

    format = "markdown"
    markup = MARKUPS[format]

    def write(self, answer: Answer) -> None:
        for block in self._blocks(answer):
            self._print(block)
        if answer.picture:
            answer.picture(sys.stderr)

    def start_page(self, title: str) -> None:
        self._print(f"## {self._text(title)}")

    def write_text(self, text: str) -> None:
        self._print(self._paragraph([text]))

    def finish(self, tally: Tally) -> None:
        self.write_tally(tally)

    def write_tally(self, tally: Tally) -> None:
        if text := tally.text():
            self._print(self.markup.strong(text))

    def _blocks(self, answer: Answer) -> Iterator[str]:
        line, text = answer.line, self._text
        if line.code:
            yield self._code(single_line(line.code), ruled=answer.steps or answer.shows_table)
        if line.comment:
            yield self._paragraph(line.comment.split("\n"))
        if answer.kind == "value":
            assert answer.value
            working = [self._numbers(f"= {answer.substitution}")] if answer.substitution else []
            yield self._answer([*working, self._strong(f"= {value_text(answer.value, answer.display)}")])
        for solution in answer.solutions:
            if answer.steps:
                yield working_markup(self.markup, answer.working(solution, latex=True))
            if answer.shows_table:
                yield self._table(sheet_markup(self.markup, make_sheet([solution], answer.display)))
                continue
            rows = [f"{text(title)}: {self._strong(value)}" for title, value in brief_rows(answer, solution)]
            if body := unstated_body(solution):
                rows[0] += text(f" ({body})")
            yield self._answer(rows)
        if answer.in_symbols:
            yield from self._formula_blocks(answer.in_symbols)
        notes = [each.strip() for mark in answer.marks for each in mark_lines(mark, answer.display.digits)]
        notes += [each.strip() for each in response_lines(answer)]
        notes += [f"{level}: {remark}" for level, remark in answer.remarks]
        notes += [f"error: {answer.error}"] if answer.error else []
        if notes:
            yield self._answer([text(note) for note in notes])
        if answer.plot_file and re.fullmatch(r"[A-Za-z0-9_-]+\.\w+", answer.plot_file):
            yield self._figure(answer.plot_file)

    def _formula_blocks(self, answer: "FormulaAnswer") -> Iterator[str]:
        for working, sheet, rows, notes in answer.parts("latex"):
            if working:
                yield working_markup(self.markup, working)
            if sheet:
                yield self._table(sheet_markup(self.markup, sheet))
            lines = [
                (f"{self._text(title)}: " if title else "= ")
                + self.markup.sentence(formula)
                + (f" = {self._strong(value)}" if value else "")
                for title, formula, value in rows
            ]
            if lines := [*lines, *map(self.markup.sentence, notes)]:
                yield self._answer(lines)
        yield from (text for _, text in answer.marks(self.format, sys.stdout))

    def _print(self, block: str) -> None:
        if block:
            sys.stdout.write(block.rstrip("\n") + "\n\n")

    def _text(self, text: str) -> str:
        """Escape text, and any start of a line that would make it a list, a rule or a link's target."""
        return re.sub(r"^(\d*)(?=[-+\[]|=+$|(?<=\d)[.)](?: |$))", r"\1\\", self.markup.text(text))

    def _numbers(self, text: str) -> str:
        """Escape text that holds numbers. In LaTeX, each power of ten is also set as one."""
        return self._text(text)

    def _strong(self, text: str) -> str:
        return self.markup.strong(text)

    def _paragraph(self, lines: Sequence[str]) -> str:
        return "  \n".join(map(self._text, lines))

    def _code(self, code: str, ruled: bool) -> str:
        longest = max(map(len, re.findall("`+", code)), default=0)
        fence = "`" * max(3, longest + 1)
        return f"{fence}\n{code}\n{fence}"

    def _answer(self, lines: Sequence[str]) -> str:
        return "  \n".join(f"> {line}" for line in lines)

    def _table(self, table: str) -> str:
        return table

    def _figure(self, file: str) -> str:
        return "" if file.lower().endswith(".pdf") else f"![]({file})"


class LatexDocument(MarkdownDocument):
    """Writes a document that pdflatex compiles as it is."""

    format = "latex"
    markup = MARKUPS[format]

    def __init__(self) -> None:
        sys.stdout.write(_PREAMBLE)
        self._new_page = ""  # none is needed before the first

    def start_page(self, title: str) -> None:
        self._print(rf"{self._new_page}\section*{{{self._text(title[:TEX_LINE])}}}")
        self._new_page = r"\newpage"

    def finish(self, tally: Tally) -> None:
        super().finish(tally)
        sys.stdout.write("\\end{document}\n")

    def _print(self, block: str) -> None:
        # A new paragraph before a formula would let a page end between it and its title.
        super()._print(for_pdflatex(block.replace("\n\n\\begin{align", "\n\\begin{align")))

    def _text(self, text: str) -> str:
        """Escape text, and break the ligatures that would make a dash of a flag's two hyphens."""
        return re.sub(r"(?<=[-,`'!?])(?=[-,`'])", "{}", self.markup.text(text))

    def _numbers(self, text: str) -> str:
        return "".join(map(self._text, re.split(r"(-?\d[\d.]*e-?\d+)", text)))

    def _strong(self, text: str) -> str:
        return rf"{{\bfseries\boldmath {self._numbers(text)}}}"

    def _paragraph(self, lines: Sequence[str]) -> str:
        wrapped = []
        for line in lines:
            pieces = (line[start : start + TEX_LINE] for start in range(0, len(line), TEX_LINE))
            wrapped.append("%\n{}".join(map(self._text, pieces)))
        return "\\medskip\n" + "\\newline\n".join(wrapped)

    def _code(self, code: str, ruled: bool) -> str:
        rule = "\\bigskip\\pagebreak[2]\\hrule\\nobreak\n" if ruled else "\\medskip\n"
        return rf"{rule}\worksheetline{{{self._text(code[:LONGEST_LINE])}}}"

    def _answer(self, lines: Sequence[str]) -> str:
        return "\\begin{answer}\n" + "\\newline\n".join(lines) + "\n\\end{answer}"

    def _table(self, table: str) -> str:
        return table.replace("{tabular}", "{longtable}")  # which may run over a page

    def _figure(self, file: str) -> str:
        if file.lower().endswith(".svg"):
            return ""
        picture = rf"\includegraphics[width=0.7\linewidth,height=0.4\textheight,keepaspectratio]{{{file}}}"
        return rf"\IfFileExists{{{file}}}{{\begin{{center}}{picture}\end{{center}}}}{{}}"


DOCUMENTS = {"markdown": MarkdownDocument, "latex": LatexDocument}
