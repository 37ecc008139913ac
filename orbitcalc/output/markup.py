"""Markdown and LaTeX, to paste into a report."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from orbitcalc.output.line_breaks import PAGE, latex_lines, latex_width
from orbitcalc.output.sheet import Sheet
from orbitcalc.output.terminal import tame
from orbitcalc.output.text_columns import holds_only, printable_except, row_blocks, separated
from orbitcalc.output.typeset import latex_number
from orbitcalc.output.working import sections
from orbitcalc.output.written import Chain, Known, Working

_LATEX_SPECIALS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",
    "]": "{]}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "±": r"$\pm$",
    "°": r"$^\circ$",
    "π": r"$\pi$",
    "ν": r"$\nu$",
    **{raised: f"$^{{{plain}}}$" for raised, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True)},
}
_NUMBER = re.compile(r"-?[\d.]+(e-?\d+)?( ± [\d.]+(e-?\d+)?)?")


_MARKDOWN_PLAIN = printable_except("\\`*_<>|$&~#!]")


def _escaped(text: str) -> str:
    for special in "\\`*_<>|$&~#!":
        text = text.replace(special, "\\" + special)
    return text.replace("](", "\\](").replace("][", "\\][")


class Markdown:
    @staticmethod
    def text(text: str) -> str:
        return _escaped(tame(text))

    def row(self, cells: Iterable[str]) -> str:
        return f"| {' | '.join(map(self.text, cells))} |\n"

    def rows(self, columns: Sequence[Sequence[str]], size: int) -> Iterable[str]:
        escaped = (
            cells if holds_only(cells, _MARKDOWN_PLAIN) else _escaped("\n".join(map(tame, cells))).split("\n")
            for cells in columns
        )
        return row_blocks(["| ", *separated(escaped, " | "), " |\n"], size)

    def start(self, headings: Sequence[str], numeric: Sequence[bool]) -> str:
        return self.row(headings) + f"|{'|'.join('---:' if right else '---' for right in numeric)}|\n"

    end = ""

    def table(self, headings: Sequence[str], numeric: Sequence[bool], rows: Iterable[Sequence[str]]) -> str:
        return self.start(headings, numeric) + "".join(map(self.row, rows)) + self.end

    def strong(self, text: str) -> str:
        return f"**{self.text(text)}**"

    def heading(self, text: str) -> str:
        return self.strong(text)

    within_step = "\n\n"

    def inline(self, maths: str) -> str:
        return f"${maths}$"

    def sentence(self, text: str) -> str:
        """Its maths stands between dollar signs."""
        return "".join(
            self.inline(part) if n % 2 else self.text(part) for n, part in enumerate(text.split("$"))
        )

    def displayed(self, lines: str) -> str:
        return f"$$\n\\begin{{aligned}}\n{lines}\n\\end{{aligned}}\n$$"

    def items(self, items: Iterable[str]) -> str:
        return "\n".join(f"- {item}" for item in items)


class Latex(Markdown):
    """Needs only amsmath."""

    @staticmethod
    def text(text: str) -> str:
        if _NUMBER.fullmatch(text):
            return f"${latex_number(text)}$"
        return "".join(_LATEX_SPECIALS.get(character, character) for character in tame(text))

    def row(self, cells: Iterable[str]) -> str:
        # After the last row's \\, a leading * would be read as a part of it.
        return re.sub(r"^\*", "{*}", " & ".join(map(self.text, cells))) + " \\\\\n"

    def rows(self, columns: Sequence[Sequence[str]], size: int) -> Iterable[str]:
        return map(self.row, zip(*columns, strict=True))

    def start(self, headings: Sequence[str], numeric: Sequence[bool]) -> str:
        columns = "".join("r" if right else "l" for right in numeric)
        return f"\\begin{{tabular}}{{{columns}}}\n\\hline\n{self.row(headings)}\\hline\n"

    end = "\\hline\n\\end{tabular}\n"

    def strong(self, text: str) -> str:
        return rf"\noindent\textbf{{{self.text(text)}}}"

    def heading(self, text: str) -> str:
        return rf"\medskip{self.strong(text)}\nopagebreak\quad"

    within_step = "\n"  # one paragraph, so that no page ends between a heading and its formulas

    def displayed(self, lines: str) -> str:
        return f"\\begin{{align*}}\n{lines}\n\\end{{align*}}"

    def items(self, items: Iterable[str]) -> str:
        return (
            "\\begin{itemize}\\raggedright\n"
            + "".join(f"\\item {item}\n" for item in items)
            + "\\end{itemize}"
        )


MARKUPS = {"markdown": Markdown(), "latex": Latex()}


def sheet_markup(markup: Markdown, sheet: Sheet) -> str:
    blocks = [markup.text(sheet.verdict) + "\n"] if sheet.verdict else []
    rows = [[row.label, *row.cells, row.unit, row.note] for row in sheet.rows]
    blocks.append(markup.table(["quantity", "value", "unit", "note"], [False, True, False, False], rows))
    for grid in sheet.grids:
        blocks.append(markup.table(grid.headings, [bool(title) for title in grid.headings], grid.rows))
    return "\n".join([*blocks, *(markup.text(remark) + "\n" for remark in sheet.remarks)])


def working_markup(markup: Markdown, working: Working) -> str:
    blocks = []
    for title, knowns in sections(working):
        blocks += [markup.heading(title), markup.items(_item(markup, known) for known in knowns)]
    for number, step in enumerate(working.steps, 1):
        parts = [markup.heading(f"{number}. {step.title}")]
        for is_maths, lines in groupby(step.lines, lambda line: isinstance(line, Chain)):
            if is_maths:
                parts.append(markup.displayed(_aligned([line for line in lines if isinstance(line, Chain)])))
            else:
                parts.append(markup.sentence(" ".join(map(str, lines))))
        blocks.append(markup.within_step.join(parts))
    if working.answers:
        blocks += [markup.heading("Answer"), markup.items(_item(markup, known) for known in working.answers)]
    return "\n\n".join(blocks) + "\n"


def _item(markup: Markdown, known: Known) -> str:
    source = known.source and f" ({markup.text(known.source)})"
    maths = " ".join(map(markup.inline, latex_lines(known.statement, PAGE / 2, PAGE / 2)))
    return f"{markup.text(known.title)}: {maths}{source}"


def _aligned(chains: Sequence[Chain]) -> str:
    """Every line starts at one margin, so that a long equation leaves the short ones their room."""
    rows = []
    for left, rights in chains:
        room = PAGE - latex_width(left) - 3
        crowded = any(latex_width(row) > room for right in rights for row in latex_lines(right, room, room))
        if left and (not rights or crowded or latex_width(left) > PAGE / 4):
            first, *rest = latex_lines(left, PAGE, PAGE - 4)
            rows += [first, *(rf"\qquad {{}}{row}" for row in rest)]
            left = r"\quad"
        room = PAGE - latex_width(left) - 3
        for right in rights:
            first, *rest = latex_lines(right, room, room - 4)
            rows.append(f"{left} = {first}".strip())
            if not left.startswith((r"\hphantom", r"\quad")):
                left = rf"\hphantom{{{left}}}"
            rows += [f"{left} {row}" if row.startswith("=") else rf"{left}\qquad {{}}{row}" for row in rest]
    return " \\\\\n".join(f"&{row}" for row in rows)
