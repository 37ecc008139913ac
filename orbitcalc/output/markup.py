"""Markdown and LaTeX, to paste into a report."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from orbitcalc.output.line_breaks import PAGE, latex_lines, latex_width
from orbitcalc.output.sheet import Row, Sheet
from orbitcalc.output.terminal import single_line
from orbitcalc.output.text_columns import holds_only, printable_except, row_blocks, separated
from orbitcalc.output.typeset import latex_number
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
_NUMBER = re.compile(r"-?\d[\d.]*(e-?\d+)?( ± [\d.]+(e-?\d+)?)?")
_INDENT = 4  # the width of \qquad, in digits
_MARKDOWN_PLAIN = printable_except("\\`*_<>|$&~#!]")


def _escape_markdown(text: str) -> str:
    for special in "\\`*_<>|$&~#!":
        text = text.replace(special, "\\" + special)
    return text.replace("](", "\\](").replace("][", "\\][")


def _escape_markdown_column(cells: Sequence[str]) -> Sequence[str]:
    if holds_only(cells, _MARKDOWN_PLAIN):
        return cells
    return _escape_markdown("\n".join(map(single_line, cells))).split("\n")


class Markdown:
    """How each part of a document is written in Markdown. `Latex` overrides what differs."""

    end = ""  # of a table
    within_step = "\n\n"  # between the parts of a step of the working

    @staticmethod
    def text(text: str) -> str:
        """Return plain text, escaped."""
        return _escape_markdown(single_line(text))

    def row(self, cells: Iterable[str]) -> str:
        """Return a row of plain texts."""
        return self.joined(map(self.text, cells))

    def joined(self, cells: Iterable[str]) -> str:
        """Return a row whose cells are in this markup already."""
        return f"| {' | '.join(cells)} |\n"

    def title_row(self, title: str, columns: int) -> str:
        """Return a row that heads a block of a table."""
        return f"| {self.strong(title)} |{' |' * (columns - 1)}\n"

    def rows(self, columns: Sequence[Sequence[str]], size: int) -> Iterable[str]:
        """Return the text of many rows, which is made a column at a time for speed."""
        escaped = map(_escape_markdown_column, columns)
        return row_blocks(["| ", *separated(escaped, " | "), " |\n"], size)

    def start(self, headings: Sequence[str], numeric: Sequence[bool]) -> str:
        """Return the start of a table, in which the numeric columns are aligned to the right."""
        rules = "|".join("---:" if right else "---" for right in numeric)
        return f"{self.row(headings)}|{rules}|\n"

    def table(self, headings: Sequence[str], numeric: Sequence[bool], rows: Iterable[Sequence[str]]) -> str:
        return self.start(headings, numeric) + "".join(map(self.row, rows)) + self.end

    def strong(self, text: str) -> str:
        return f"**{self.text(text)}**"

    def heading(self, text: str) -> str:
        return self.strong(text)

    def inline(self, maths: str) -> str:
        return f"${maths}$"

    def sentence(self, text: str) -> str:
        """Return a sentence whose maths stands between dollar signs, with its words escaped."""
        parts = enumerate(text.split("$"))
        return "".join(self.inline(part) if index % 2 else self.text(part) for index, part in parts)

    def displayed(self, lines: str) -> str:
        return f"$$\n\\begin{{aligned}}\n{lines}\n\\end{{aligned}}\n$$"

    def items(self, items: Iterable[str]) -> str:
        return "\n".join(f"- {item}" for item in items)


class Latex(Markdown):
    """How each part of a document is written in LaTeX. The result needs no package but amsmath."""

    end = "\\hline\n\\end{tabular}\n"
    within_step = "\n"  # one paragraph, so that no page ends between a heading and its formulas

    @staticmethod
    def text(text: str) -> str:
        if _NUMBER.fullmatch(text):
            return f"${latex_number(text)}$"
        return "".join(_LATEX_SPECIALS.get(character, character) for character in single_line(text))

    def joined(self, cells: Iterable[str]) -> str:
        # After the last row's \\, a leading * would be read as a part of it.
        return re.sub(r"^\*", "{*}", " & ".join(cells)) + " \\\\\n"

    def title_row(self, title: str, columns: int) -> str:
        return rf"\textbf{{{self.text(title)}}}{' &' * (columns - 1)} \\" + "\n"

    def rows(self, columns: Sequence[Sequence[str]], size: int) -> Iterable[str]:
        return map(self.row, zip(*columns, strict=True))

    def start(self, headings: Sequence[str], numeric: Sequence[bool]) -> str:
        columns = "".join("r" if right else "l" for right in numeric)
        return f"\\begin{{tabular}}{{{columns}}}\n\\hline\n{self.row(headings)}\\hline\n"

    def strong(self, text: str) -> str:
        return rf"\noindent\textbf{{{self.text(text)}}}"

    def heading(self, text: str) -> str:
        return rf"\medskip{self.strong(text)}\nopagebreak\quad"

    def displayed(self, lines: str) -> str:
        return f"\\begin{{align*}}\n{lines}\n\\end{{align*}}"

    def items(self, items: Iterable[str]) -> str:
        body = "".join(f"\\item {item}\n" for item in items)
        return f"\\begin{{itemize}}\\raggedright\n{body}\\end{{itemize}}"


MARKUPS = {"markdown": Markdown(), "latex": Latex()}


def sheet_markup(markup: Markdown, sheet: Sheet) -> str:
    blocks = [markup.text(sheet.verdict) + "\n"] if sheet.verdict else []
    has_formulas, has_values = any(row.formula for row in sheet.rows), any(row.cells for row in sheet.rows)
    headings = ["quantity", *["formula"] * has_formulas, *["value", "unit"] * has_values, "note"]

    def row_markup(row: Row) -> str:
        formula = [markup.sentence(f"{row.formula} {row.mark}".strip())] * has_formulas
        others = [*row.cells, *[row.unit] * has_values, row.note or row.remark]
        return markup.joined([markup.text(row.label), *formula, *map(markup.text, others)])

    table = markup.start(headings, [heading == "value" for heading in headings])
    for section in (each for each in (*sheet.sections, sheet.constants) if each.rows):
        table += markup.title_row(section.title, len(headings))
        table += "".join(map(row_markup, section.rows))
    blocks.append(table + markup.end)
    for grid in sheet.grids:
        blocks.append(markup.table(grid.headings, [bool(title) for title in grid.headings], grid.rows))
    blocks += [markup.sentence(condition) + "\n" for condition in sheet.conditions]
    return "\n".join([*blocks, *(markup.text(remark) + "\n" for remark in sheet.remarks)])


def working_markup(markup: Markdown, working: Working) -> str:
    blocks = []
    for title, knowns in working.preamble:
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
    source = f" ({markup.text(known.source)})" if known.source else ""
    maths = " ".join(map(markup.inline, latex_lines(known.statement, PAGE / 2, PAGE / 2)))
    return f"{markup.text(known.title)}: {maths}{source}"


def _aligned(chains: Sequence[Chain]) -> str:
    """Return the body of an aligned environment.

    Every line starts at one margin, and not at its equals sign, so that a long equation leaves the short
    ones their room.
    """
    return " \\\\\n".join(f"&{row}" for chain in chains for row in _chain_rows(chain))


def _chain_rows(chain: Chain) -> list[str]:
    rows, left = [], chain.left
    if left and _left_stands_alone(chain):
        first, *rest = latex_lines(left, PAGE, PAGE - _INDENT)
        rows += [first, *(rf"\qquad {{}}{row}" for row in rest)]
        left = r"\quad"
    room = _room_beside(left)
    blank = left if left.startswith(r"\quad") else rf"\hphantom{{{left}}}"
    for right in chain.rights:
        first, *rest = latex_lines(right, room, room - _INDENT)
        rows.append(f"{left} = {first}".strip())
        rows += [f"{blank} {row}" if row.startswith("=") else rf"{blank}\qquad {{}}{row}" for row in rest]
        left = blank
    return rows


def _left_stands_alone(chain: Chain) -> bool:
    """Return whether a chain's left side needs a line of its own."""
    if not chain.rights or latex_width(chain.left) > PAGE / 4:
        return True
    room = _room_beside(chain.left)
    return any(latex_width(row) > room for right in chain.rights for row in latex_lines(right, room, room))


def _room_beside(left: str) -> float:
    return PAGE - latex_width(left) - len(" = ")
