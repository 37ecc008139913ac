"""Finding the header among titles and comments, and what parts its columns."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from orbitcalc.core.errors import InputError
from orbitcalc.core.units import identify
from orbitcalc.tables.headers import Headers, name_and_unit

SPACES = " "  # as a delimiter: any run of them
WHOLE_LINE = "\x1f"  # the delimiter of a table of one column, whose cells may hold commas
MOST_TITLE_LINES = 100
_DELIMITERS = (",", ";", "\t", "|", SPACES)
_NUMBER = re.compile(r"(?!1/[a-z])[-+−]?[.,]?\d")
_WIDE_TITLE = re.compile(r"\S+(?: \S+)*")
_NARROW_TITLE = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?(?:\[[^\]]*\]|\([^)]*\)))?')
# A cell may begin with # too, as in #1 or #N/A.
_SKIPPED = re.compile(r"\s*#(?!\d|N/A)|```|[\s,;|\"]*$|[\s|:+]*[-=─]{3}[-=─\s|:+]*$")


class Layout(NamedTuple):
    delimiter: str
    titles: list[str]
    first_row: int = 0  # the index of the line after the header
    spans: Sequence[tuple[int, int]] = ()  # of the titles, if the columns are aligned


def skipped(line: str) -> bool:
    """A comment, an empty row or a ruled line."""
    return bool(_SKIPPED.match(line))


def find_layout(lines: Sequence[str], headers: Headers) -> Layout:
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "))  # a spreadsheet's hint
    content = (n for n, line in enumerate(lines) if not skipped(line) and not (declared and n == 0))
    numbers = list(islice(content, MOST_TITLE_LINES))
    if not numbers:
        raise InputError("--input has only comments. It needs a header, then a problem a line.")
    candidates = [(n, lines[n]) for n in numbers]
    if comment := next((n + 1 for n in reversed(range(numbers[0])) if lines[n].strip(" #-=")), 0):
        candidates.append((comment - 1, lines[comment - 1].replace("#", " ", 1)))  # as NumPy writes it
    ranked = []
    for order, (number, line) in enumerate(candidates):
        following = next((lines[n] for n in numbers if n > number), line)
        for layout in _readings(line, declared[1] if declared else _DELIMITERS):
            wordy = not any(_NUMBER.match(title) for title in layout.titles)
            agrees = len(cells_of(following, layout)) == len(layout.titles)
            score = headers.recognised(layout.titles)
            width = 0 if score else sum(map(bool, layout.titles)) * (layout.delimiter != SPACES)
            rank = (wordy and score > 0, number in numbers, wordy, score, agrees, width, -order)
            ranked.append((rank, layout._replace(first_row=number + 1)))
    layout = max(ranked, key=lambda pair: pair[0])[1]
    while len(layout.titles) > 1 and not layout.titles[-1] and layout.delimiter != "|":
        layout.titles.pop()
    below = next((n for n in numbers if n >= layout.first_row), None)
    return layout if below is None else _with_units_row(layout, lines[below], below, headers)


def _readings(line: str, delimiters: Sequence[str]) -> Iterator[Layout]:
    for delimiter in delimiters:
        if delimiter == SPACES:
            for pattern in (_WIDE_TITLE, _NARROW_TITLE):
                found = list(pattern.finditer(line.expandtabs()))
                if len(found) > 1:
                    spans = [each.span() for each in found] if "  " in line.strip() else []
                    yield Layout(SPACES, [each[0].strip('"') for each in found], spans=spans)
        elif delimiter in line:
            yield Layout(delimiter, cells_of(line, Layout(delimiter, [])))
    yield Layout(WHOLE_LINE, cells_of(line, Layout(WHOLE_LINE, [])))


def _with_units_row(layout: Layout, line: str, number: int, headers: Headers) -> Layout:
    """Fold a row of units under the header into it."""
    cells = [cell.strip("[]() ") for cell in cells_of(line, layout)] + [""] * len(layout.titles)
    units = {title: cell for title, cell in zip(layout.titles, cells, strict=False) if cell not in ("", "-")}
    if any(map(_NUMBER.match, cells)) or not any(
        headers.recognised([title]) and identify(unit) for title, unit in units.items()
    ):
        return layout
    titles = [f"{t} [{units[t]}]" if t in units and not name_and_unit(t)[1] else t for t in layout.titles]
    return layout._replace(titles=titles, first_row=number + 1)


def cells_of(line: str, layout: Layout) -> list[str]:
    if layout.delimiter == SPACES:
        return _aligned_cells(line.expandtabs(), layout)
    if layout.delimiter == "|" and line.lstrip().startswith("|"):
        line = line.strip()[1:].removesuffix("|")
    try:
        cells = next(csv.reader([line], delimiter=layout.delimiter, skipinitialspace=True, strict=True))
    except csv.Error:  # a stray quote is then only a character
        cells = [re.sub(r'^"(.*)"$', r"\1", cell.strip()) for cell in line.split(layout.delimiter)]
    return [cell.strip() for cell in cells]


def _aligned_cells(line: str, layout: Layout) -> list[str]:
    words = list(re.finditer(r'"[^"]*"|\S+', line))
    if layout.spans:
        if len(phrases := _WIDE_TITLE.findall(line)) == len(layout.titles):
            return [phrase.strip('"') for phrase in phrases]
        # An empty cell, or a name with a space: only the positions can tell.
        cells, column, end = [""] * len(layout.spans), 0, -2
        for word in words:
            under = [n for n, (a, b) in enumerate(layout.spans) if a < word.end() and word.start() < b]
            if len(under) != 1 and (under or word.start() != end + 1):
                break
            column, end = under[0] if under else column, word.end()
            cells[column] = f"{cells[column]} {word[0]}".strip().strip('"')
        else:
            return cells
    return [word[0].strip('"') for word in words]
