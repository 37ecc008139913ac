"""Finding the header of a text table among titles and comments, or finding that it has none.

Each of the first lines is split by each possible delimiter, and the splits are ranked. The best names the
most givens, holds no numbers, and is as wide as the line below it.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import mode
from typing import NamedTuple

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.units import identify
from orbitcalc.tables.contents import ABSENT, numbered_title
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.layout import SPACES, WHOLE_LINE, WIDE_TITLE, Layout, cells_of, is_skipped
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import name_and_unit, with_unit

MOST_TITLE_LINES = 100
_DELIMITERS = (",", ";", "\t", "|")
_NUMBER = re.compile(r"(?!1/[a-z]|10(?:\^|\*\*|[⁰¹²³⁴-⁹⁻]))[-+−]?[.,]?\d")
_NARROW_TITLE = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?(?:\[[^\]]*\]|\([^)]*\)))?')
_DASHES = re.compile(r"[-–—−]*")


class _Candidate(NamedTuple):
    """A line that may be the header."""

    number: int
    line: str
    following: str


class _Rank(NamedTuple):
    """How good a header is. The fields are compared in this order, and more is better."""

    names_a_given: bool
    is_no_comment: bool
    givens: int
    uses_its_delimiter: bool
    all_words: bool
    fits_next_line: bool
    width: int
    earliness: int


def find_layout(file: InputFile, headers: Headers) -> Layout:
    """Return a text table's delimiter, titles and first row."""
    lines = file.head
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)  # a spreadsheet's hint
    numbers = (n for n, line in enumerate(lines) if not is_skipped(line) and not (declared and n == 0))
    content = {n: lines[n] for n in islice(numbers, MOST_TITLE_LINES)}
    if not content:
        raise InputError("--input has only comments. It needs a header, then a problem a line.")
    delimiters = [declared[1]] if declared else [*_DELIMITERS, SPACES]
    if columns := headers.numbered_indices():
        return _by_number(content, delimiters, columns, file)
    # A name that no release knew must not move the header of a file that a release could read.
    released = headers.released_only()
    layout = _likeliest(lines, content, delimiters, released)
    if released.count_recognised(layout.titles):
        headers = released
    else:
        layout = _likeliest(lines, content, delimiters, headers)
    below = {n: cells_of(line, layout) for n, line in content.items() if n >= layout.first_row}
    _refuse_if_not_a_header(layout, list(below.values()), file, headers)
    if not below:
        return layout
    number = min(below)
    return _with_units_row(layout, number, below[number], headers)


def _numeric(cells: Sequence[str]) -> list[bool]:
    """Return, for each cell, whether it begins like a number and not like a unit such as 1/s."""
    return [bool(_NUMBER.match(cell)) for cell in cells]


def _equally_wide(cells: Sequence[str], others: Sequence[str]) -> bool:
    """Return whether two lines have as many cells, apart from the empty ones that spreadsheets add."""
    filled = (max((n for n, cell in enumerate(each) if cell), default=0) for each in (cells, others))
    return len(cells) == len(others) or len(set(filled)) == 1


def _likeliest(
    lines: Sequence[str], content: dict[int, str], delimiters: Sequence[str], headers: Headers
) -> Layout:
    """Return the line and delimiter that make the best header."""
    candidates = _candidates(lines, content)
    delimited = _delimited_lines(candidates)
    begun: dict[str, int] = {}  # for each delimiter, the most titles of a table that has had a row
    headed: dict[str, int] = {}  # and the most titles of a line of words that the next line fits
    ranked = []
    for order, (number, line, following) in enumerate(candidates):
        usable = delimiters
        if number in delimited and len(delimiters) > 1:
            usable = [each for each in delimiters if each != SPACES]
        for layout in _possible_layouts(line, following, usable):
            all_words, filled = not any(_numeric(layout.titles)), sum(map(bool, layout.titles))
            under = cells_of(following, layout)
            fits_next_line = _equally_wide(under, layout.titles)
            givens = headers.count_recognised(layout.titles)
            within_a_table = number in content and filled <= begun.get(layout.delimiter, 0)
            if givens and within_a_table and not _has_given_with_unit(layout.titles, headers):
                givens = 0  # a row of that table, which happens to hold a word such as "a"
            under_a_header = number in content and len(layout.titles) <= headed.get(layout.delimiter, 0)
            if givens and under_a_header and _is_a_row_like(under, layout, headers):
                givens = 0
            if all_words and fits_next_line:
                headed[layout.delimiter] = max(filled, headed.get(layout.delimiter, 0))
            if all_words and fits_next_line and any(_numeric(under)) and layout.delimiter in _DELIMITERS:
                begun[layout.delimiter] = max(filled, begun.get(layout.delimiter, 0))
            rank = _Rank(
                names_a_given=all_words and givens > 0,
                is_no_comment=number in content,
                givens=givens,
                uses_its_delimiter=not (layout.delimiter == WHOLE_LINE and number in delimited),
                all_words=all_words,
                fits_next_line=fits_next_line,
                width=filled if not givens and layout.delimiter != SPACES else 0,
                earliness=-order,
            )
            ranked.append((rank, layout._replace(first_row=number + 1)))
    return max(ranked, key=lambda pair: pair[0])[1]


def _candidates(lines: Sequence[str], content: dict[int, str]) -> list[_Candidate]:
    """Return each line of content, and the last comment above them, where NumPy writes its header."""
    texts = list(content.values())
    candidates = list(map(_Candidate, content, texts, [*texts[1:], texts[-1]]))
    comments = (n for n in reversed(range(min(content))) if lines[n].strip(" #-="))
    if (comment := next(comments, None)) is not None:
        candidates.append(_Candidate(comment, lines[comment].replace("#", " ", 1), texts[0]))
    return candidates


def _is_a_row_like(under: Sequence[str], layout: Layout, headers: Headers) -> bool:
    """Return whether a line that names a given is only a row like the next, which has no value for it."""
    pairs = zip(layout.titles, under, strict=False)
    values = [cell for title, cell in pairs if headers.count_recognised([title])]
    if any(_numeric(values)) or any(cell.lower() in all_bodies() for cell in values):
        return False
    if any(_numeric(layout.titles)):
        return True
    # A line of words alone may be a true header, over empty cells or a row of units.
    has_words_below = any(cell.lower() not in ABSENT for cell in values) and any(_numeric(under))
    is_plain = layout.delimiter in _DELIMITERS and not _has_given_with_unit(layout.titles, headers)
    return has_words_below and is_plain and len(values) == 1


def _has_given_with_unit(titles: Sequence[str], headers: Headers) -> bool:
    known = (title for title in titles if name_and_unit(title)[1] and headers.count_recognised([title]))
    return not all(map(_has_false_unit, known))


def _has_false_unit(title: str) -> bool:
    """Return whether a title's brackets hold a word that is no unit, as in the band "V (Johnson)"."""
    unit = name_and_unit(title)[1]
    return bool(re.fullmatch(r"[^\W\d]+(?:[ -][^\W\d]+)*", unit)) and not identify(unit)


def _delimited_splits(line: str, following: str) -> Iterator[list[str]]:
    """Yield a line's cells by each delimiter that splits the next line alike, with a number in it."""
    for mark in _DELIMITERS:
        if mark in line and not (mark == "\t" and "  " in line):
            cells, under = (cells_of(each, Layout(mark, [])) for each in (line, following))
            if len(cells) > 1 and _equally_wide(cells, under) and any(_numeric(under)):
                yield cells


def _delimited_lines(candidates: Sequence[_Candidate]) -> set[int]:
    """Return the lines not to split on spaces: the rows of a CSV, and the remarks around them."""
    readings = {number: list(_delimited_splits(line, following)) for number, line, following in candidates}
    rows = {number for number, found in readings.items() if found}
    headers = [number for number in rows if not all(any(_numeric(cells)) for cells in readings[number])]
    if headers and 2 * len(rows) > len(readings):
        return set(readings)
    return rows | {number for number in readings if number < max(headers, default=-1)}


def _possible_layouts(line: str, following: str, delimiters: Sequence[str]) -> Iterator[Layout]:
    """Yield each way to split a line into titles."""
    for delimiter in delimiters:
        if delimiter == SPACES:
            for pattern in (WIDE_TITLE, _NARROW_TITLE):
                found = list(pattern.finditer(line.expandtabs()))
                if len(found) > 1:
                    spans = [each.span() for each in found] if "  " in line.strip() else []
                    yield Layout(SPACES, [each[0].strip('"') for each in found], spans=spans)
                    if len(found) == len(following.split()):
                        break  # the titles match the cells, so "Orbital radius" is not cut in two
        elif delimiter in line:
            yield Layout(delimiter, cells_of(line, Layout(delimiter, [])))
    yield Layout(WHOLE_LINE, cells_of(line, Layout(WHOLE_LINE, [])))


def _refuse_if_not_a_header(layout: Layout, rows: list[list[str]], file: InputFile, headers: Headers) -> None:
    """Raise an error if the table runs sideways, has no row that fits, or has no header."""
    titles = layout.titles
    known = [title for title in titles if headers.count_recognised([title])]
    firsts = [cells[0] for cells in (titles, *rows) if any(_numeric(cells[1:]))]
    # One letter could as well be a row's name.
    row_names = [
        cell
        for cell in firsts
        if len(cell) > 1 and (headers.meaning(cell).name or headers.count_recognised([cell]))
    ]
    if len(row_names) > 1 and set(known) <= set(row_names):
        examples = listed(map(quoted, row_names[:2]))
        raise InputError(
            f"--input: {file.name} runs sideways, with {examples} in its first column. "
            "Transpose it, so that each problem is a row."
        )
    if layout.delimiter == SPACES and rows and all(len(cells) != len(titles) for cells in rows):
        raise InputError(
            f"--input: {file.name} holds no table that I can find: no row fits line {layout.first_row} as a "
            "header. Separate the columns with commas, or line them up."
        )
    if not any(_numeric(titles)) or (known and headers.mappings):
        return
    # Some headers hold a number, such as a year. They also hold a given that no row's name would be.
    like_a_row = not rows or _numeric(titles) == _numeric(rows[0])
    recurring = {title for cells in rows for title, cell in zip(titles, cells, strict=False) if cell == title}
    telling = [title for title in known if len(title) > 1 and title not in recurring]
    if not known or (like_a_row and all(map(_has_false_unit, telling))):
        column = _numeric(titles).index(True) + 1
        raise InputError(
            f"--input: {file.name} has no header: line {layout.first_row} holds numbers. "
            f"Add one, or map the columns by number, as in --column {headers.example}=@{column}:UNIT."
        )


def _with_units_row(layout: Layout, number: int, cells: list[str], headers: Headers) -> Layout:
    """Fold a row of units under the header into it. A dash stands for no unit."""
    units = [cell.strip("[]()（）［］ ") for cell in cells] + [""] * len(layout.titles)
    units = ["" if _DASHES.fullmatch(unit) else unit for unit in units[: len(layout.titles)]]
    if any(_numeric(units)):
        return layout
    if headers.has_free_text and units[0]:  # it is a student's name, before answers in words or letters
        return layout
    pairs = list(zip(layout.titles, units, strict=True))
    of_givens = [unit for title, unit in pairs if unit and headers.count_recognised([title])]
    # With no unit under a given, only an empty first cell tells it from a named row of empty cells.
    is_units_row = any(map(identify, of_givens)) if of_givens else not units[0]
    if not is_units_row:
        return layout
    titles = [
        with_unit(title, unit) if title and not name_and_unit(title)[1] else title for title, unit in pairs
    ]
    return layout._replace(titles=titles, first_row=number + 1)


def _by_number(
    content: dict[int, str], delimiters: Sequence[str], columns: list[int], file: InputFile
) -> Layout:
    """Return the layout of a table that is mapped by number, and so may have no header.

    Its delimiter is the one that finds the most numbers in the mapped columns.
    """

    def numbers_in(cells: list[str]) -> int:
        return sum(_numeric([cells[index] for index in columns if 0 <= index < len(cells)]))

    # A comma comes late, since it may be a decimal mark; and spaces never split a line that has marks.
    texts = list(content.values())
    present = [
        mark for mark in "\t;|," if mark in delimiters and 2 * sum(mark in t for t in texts) > len(texts)
    ]
    readings = {
        delimiter: {n: cells_of(line, Layout(delimiter, [])) for n, line in content.items()}
        for delimiter in present or delimiters[-1:]
    }
    delimiter = max(readings, key=lambda each: sum(map(numbers_in, readings[each].values())))
    rows = readings[delimiter]
    width = mode(len(cells) for cells in [*filter(numbers_in, rows.values())] or rows.values())
    start, cells = next((n, cells) for n, cells in rows.items() if len(cells) == width or _is_row(cells))
    mapped = [cells[index] for index in columns if 0 <= index < len(cells)]
    if any(_numeric(cells)) or all(cell.lower() in ABSENT for cell in mapped):
        return Layout(delimiter, [numbered_title(index) for index in range(width)], start)
    file.notes.append(f"line {start + 1} holds no numbers, so it is taken as the header.")
    return Layout(delimiter, cells, start + 1)


def _is_row(cells: list[str]) -> bool:
    """Return whether a line is data. One number is too few, since a title may hold a year."""
    return sum(_numeric(cells)) > 1
