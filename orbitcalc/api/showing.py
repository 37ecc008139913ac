"""A result's table and working, as text for the Python prompt and as markup for a notebook."""

import html
import io
import re
import shutil
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.console import Console

from orbitcalc.api.problems import Problems
from orbitcalc.core.errors import InputError
from orbitcalc.output.markup import MARKUPS, working_markup
from orbitcalc.output.sheet import Row, Sheet, make_sheet
from orbitcalc.output.table import print_sheet
from orbitcalc.output.working import Working, working_text, write_working
from orbitcalc.reading.config import using_config

MOST_SIDE_BY_SIDE = 3  # of more problems, only the first two and the last are shown
MOST_WORKINGS = 100
_GAP = "..."


class Shown(NamedTuple):
    """A result as people see it. It is only text, so it can be pickled."""

    text: str
    html: str


class Steps(str):
    """The working as text, which a notebook typesets."""

    markdown = ""

    def __repr__(self) -> str:
        return self.rstrip("\n")

    def _repr_markdown_(self) -> str:
        return self.markdown


def steps_from(workings: Iterable[tuple[str, Working, Working]]) -> Steps:
    """Join some workings. Each has a title, which may be empty, a plain form and a form in LaTeX."""
    markup, texts, typeset = MARKUPS["markdown"], [], []
    for title, plain, latex in workings:
        texts += [title, working_text(plain)]
        typeset += [title and markup.heading(title) + "\n", working_markup(markup, latex)]
    steps = Steps("\n".join(filter(None, texts)))
    steps.markdown = "\n".join(filter(None, typeset))
    return steps


def steps_of(problems: Problems) -> Steps:
    if problems.size > MOST_WORKINGS:
        raise InputError(f"steps are for at most {MOST_WORKINGS} problems. Make a call with fewer.")
    with using_config(problems.config):
        return steps_from(
            (
                f"Problem {problems.index_text(row)}" if problems.shape else "",
                write_working(solution, (), problems.display),
                write_working(solution, (), problems.display, latex=True),
            )
            for row, solution in enumerate(problems.at(range(problems.size)))
        )


def shown(problems: Problems) -> Shown:
    """Return the table. An array's problems stand side by side, and a long one is cut as NumPy cuts it."""
    size = problems.size
    rows = range(size) if size <= MOST_SIDE_BY_SIDE else [0, 1, size - 1]
    with using_config(problems.config):
        sheet = make_sheet(problems.at(rows), problems.display)
    headings = [problems.index_text(row) for row in rows] if problems.shape else []
    if size > 1:
        count = " × ".join(f"{length:,}" for length in problems.shape)
        sheet = sheet._replace(title=f"{sheet.title}: {count} problems")
        if len({each.body for each in problems.solutions}) > 1:  # the title would name only those shown
            sheet = sheet._replace(title=f"{problems.solutions[0].command.title}: {count} problems")
    if size > len(rows):
        headings.insert(-1, _GAP)
        sections = [each._replace(rows=list(map(_with_gap, each.rows))) for each in sheet.sections]
        sheet = sheet._replace(sections=sections)
    return Shown(answer_text(sheet, headings), sheet_html(sheet, headings))


def _with_gap(row: Row) -> Row:
    return row._replace(cells=[*row.cells[:-1], _GAP, row.cells[-1]])


def answer_text(sheet: Sheet, headings: Sequence[str] = ()) -> str:
    """Return the sheet down to the end of its Answer block, or all of it if it has none."""
    ends = [place for place, section in enumerate(sheet.sections, 1) if section.is_answer]
    if ends:
        sheet = Sheet(sheet.title, sheet.verdict, sheet.sections[: ends[0]], conditions=sheet.conditions)
    page, width = io.StringIO(), shutil.get_terminal_size().columns
    console = Console(file=page, width=width, color_system=None, force_jupyter=False)
    print_sheet(console, sheet._replace(tip=""), headings)
    return page.getvalue().replace("\n\n", "\n", 1).rstrip("\n")


def sheet_html(sheet: Sheet, headings: Sequence[str] = ()) -> str:
    has_formulas = any(row.formula for row in sheet.rows)
    lines = [_html_row(["", *map(_escaped, headings)], "th")] if headings else []
    for section in sheet.sections:
        lines.append(_html_row([_escaped(section.title)], "th"))
        for row in section.rows:
            formula = [_with_maths(f"{row.formula} {row.mark}".strip())] * has_formulas
            others = map(_escaped, [*row.cells, row.unit, row.note or row.remark])
            lines.append(_html_row([_escaped(row.label), *formula, *others]))
    tables = [lines]
    for grid in sheet.grids:
        body = [_html_row(map(_escaped, row)) for row in grid.rows]
        tables.append([_html_row(map(_escaped, grid.headings), "th"), *body])
    above = [f"<strong>{_escaped(sheet.title)}</strong>", *map(_escaped, sheet.verdict.splitlines())]
    below = [*map(_with_maths, sheet.conditions), *map(_escaped, sheet.remarks)]
    blocks = [f"<p>{text}</p>" for text in above]
    blocks += ["\n".join(["<table>", *rows, "</table>"]) for rows in tables]
    return "\n".join([*blocks, *(f"<p>{text}</p>" for text in below)])


def _html_row(cells: Iterable[str], tag: str = "td") -> str:
    return "<tr>" + "".join(f'<{tag} style="text-align: left">{cell}</{tag}>' for cell in cells) + "</tr>"


def _escaped(text: str) -> str:
    # A notebook typesets what lies between $ signs or after \(, unless an element encloses the sign.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def _with_maths(text: str) -> str:
    """Return a text of ours whose maths stands between dollar signs."""
    parts = enumerate(text.split("$"))
    return "".join(f"${html.escape(part)}$" if index % 2 else _escaped(part) for index, part in parts)
