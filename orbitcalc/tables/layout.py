"""What parts the columns of a text table, and a line's cells."""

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
    delimiter: str
    titles: list[str]
    first_row: int = 0  # the index of the line after the header
    spans: Sequence[tuple[int, int]] = ()  # of the titles, if the columns are aligned

    @property
    def named(self) -> int:
        """How many columns there are before the unnamed ones at the end."""
        if self.delimiter == "|":
            return len(self.titles)
        return max((index + 1 for index, title in enumerate(self.titles) if title), default=1)


def skipped(line: str) -> bool:
    """A comment, an empty row or a ruled line."""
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
    words = list(re.finditer(r'"[^"]*"|\S+', line))
    if layout.spans:
        if len(phrases := WIDE_TITLE.findall(line)) == len(layout.titles):
            return [phrase.strip('"') for phrase in phrases]
        # An empty cell, or a name with a space: only the positions can tell.
        cells, column, end = [""] * len(layout.spans), 0, -2
        for word in words:
            under = range(
                bisect_right(layout.spans, word.start(), key=itemgetter(1)),
                bisect_left(layout.spans, word.end(), key=itemgetter(0)),
            )
            if len(under) != 1 and (under or word.start() != end + 1):
                break
            column, end = under[0] if under else column, word.end()
            cells[column] = f"{cells[column]} {word[0]}".strip().strip('"')
        else:
            return cells
    return [word[0].strip('"') for word in words]
