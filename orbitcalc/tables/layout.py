"""What separates the columns of a text table, and how a line splits into cells."""

import csv
import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

SPACES = " "  # as a delimiter: any run of them
WHOLE_LINE = "\x1f"  # the delimiter of a table of one column, whose cells may hold commas
WIDE_TITLE = re.compile(r"\S+(?: \S+)*")
# A cell may begin with # too, as in #1 or #N/A.
_SKIPPED = re.compile(r"\s*#(?!\d|N/A)|```|[\s,;|\"]*$|[\s|:+]*[-=─]{3}[-=─\s|:+,;]*$")


class Layout(NamedTuple):
    """A text table's delimiter and header."""

    delimiter: str
    titles: list[str]
    first_row: int = 0  # the index of the line after the header
    spans: Sequence[tuple[int, int]] = ()  # of the titles, if the columns are aligned

    @property
    def named_width(self) -> int:
        """The number of columns before the unnamed ones at the end."""
        if self.delimiter == "|":
            return len(self.titles)
        return max((index + 1 for index, title in enumerate(self.titles) if title), default=1)


def is_skipped(line: str) -> bool:
    """Return whether a line is a comment, an empty row or a ruled line."""
    return bool(_SKIPPED.match(line))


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
    """Split a line whose columns are separated by spaces."""
    words = list(re.finditer(r'"[^"]*"|\S+', line))
    if layout.spans:
        if len(phrases := WIDE_TITLE.findall(line)) == len(layout.titles):
            return [phrase.strip('"') for phrase in phrases]
        # There is an empty cell, or a name with a space, so only the positions can tell.
        if cells := _cells_by_position(words, layout.spans):
            return cells
    return [word[0].strip('"') for word in words]


def _cells_by_position(words: Sequence[re.Match[str]], spans: Sequence[tuple[int, int]]) -> list[str] | None:
    """Put each word under the title that it overlaps. Return None if some word has no one column."""
    cells, column, end = [""] * len(spans), 0, -2
    for word in words:
        overlapped = range(
            bisect_right(spans, word.start(), key=itemgetter(1)),
            bisect_left(spans, word.end(), key=itemgetter(0)),
        )
        continues_a_cell = not overlapped and word.start() == end + 1
        if len(overlapped) == 1:
            column = overlapped[0]
        elif not continues_a_cell:
            return None
        end = word.end()
        cells[column] = f"{cells[column]} {word[0]}".strip().strip('"')
    return cells
