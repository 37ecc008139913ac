"""Finding the header of a text table among titles and comments, or finding that it has none."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import mode

from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.core.units import identify
from orbitcalc.tables.contents import ABSENT, numbered_title
from orbitcalc.tables.headers import Headers
from orbitcalc.tables.layout import SPACES, WHOLE_LINE, WIDE_TITLE, Layout, cells_of, skipped
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import name_and_unit

MOST_TITLE_LINES = 100
_MARKS = (",", ";", "\t", "|")
_NUMBER = re.compile(r"(?!1/[a-z]|10(?:\^|\*\*|[⁰¹²³⁴-⁹⁻]))[-+−]?[.,]?\d")
_NARROW_TITLE = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?(?:\[[^\]]*\]|\([^)]*\)))?')
_DASHES = re.compile(r"[-–—−]*")


def find_layout(file: InputFile, headers: Headers) -> Layout:
    lines = file.head
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)  # a spreadsheet's hint
    numbers = (n for n, line in enumerate(lines) if not skipped(line) and not (declared and n == 0))
    content = {n: lines[n] for n in islice(numbers, MOST_TITLE_LINES)}
    if not content:
        raise InputError("--input has only comments. It needs a header, then a problem a line.")
    delimiters = [declared[1]] if declared else [*_MARKS, SPACES]
    if columns := headers.numbered():
        return _by_number(content, delimiters, columns, file)
    layout = _likeliest(lines, content, delimiters, headers)
    below = {n: cells_of(line, layout) for n, line in content.items() if n >= layout.first_row}
    _refuse_if_not_a_header(layout, list(below.values()), file, headers)
    return _with_units_row(layout, *next(iter(below.items())), headers) if below else layout


def _numeric(cells: Sequence[str]) -> list[bool]:
    return [bool(_NUMBER.match(cell)) for cell in cells]


def _as_wide(cells: Sequence[str], others: Sequence[str]) -> bool:
    """Spreadsheets end their lines with any number of empty cells."""
    filled = (max((n for n, cell in enumerate(each) if cell), default=0) for each in (cells, others))
    return len(cells) == len(others) or len(set(filled)) == 1


def _likeliest(
    lines: Sequence[str], content: dict[int, str], delimiters: Sequence[str], headers: Headers
) -> Layout:
    texts = list(content.values())
    candidates = list(zip(content, texts, [*texts[1:], texts[-1]], strict=True))
    comments = (n for n in reversed(range(min(content))) if lines[n].strip(" #-="))
    if (comment := next(comments, None)) is not None:
        candidates.append((comment, lines[comment].replace("#", " ", 1), texts[0]))  # as NumPy writes it
    marked_lines = _marked_lines(candidates)
    begun: dict[str, int] = {}  # for each delimiter, the most titles of a table that has had a row
    ranked = []
    for order, (number, line, following) in enumerate(candidates):
        marked = number in marked_lines
        usable = [each for each in delimiters if each != SPACES or not marked or len(delimiters) == 1]
        for layout in _readings(line, usable):
            wordy, filled = not any(_numeric(layout.titles)), sum(map(bool, layout.titles))
            under = cells_of(following, layout)
            agrees = _as_wide(under, layout.titles)
            score = headers.recognised(layout.titles)
            within = number in content and filled <= begun.get(layout.delimiter, 0)
            if score and within and not _has_given_with_unit(layout.titles, headers):
                score = 0  # a row of that table, which happens to hold a word such as "a"
            if wordy and agrees and any(_numeric(under)) and layout.delimiter in _MARKS:
                begun[layout.delimiter] = max(filled, begun.get(layout.delimiter, 0))
            width = filled if not score and layout.delimiter != SPACES else 0
            whole = layout.delimiter == WHOLE_LINE
            rank = (wordy and score > 0, number in content, score, not (whole and marked))
            ranked.append(((*rank, wordy, agrees, width, -order), layout._replace(first_row=number + 1)))
    return max(ranked, key=lambda pair: pair[0])[1]


def _has_given_with_unit(titles: Sequence[str], headers: Headers) -> bool:
    return headers.recognised([title for title in titles if name_and_unit(title)[1]]) > 0


def _marked_readings(line: str, following: str) -> Iterator[list[str]]:
    """The line's cells, by each mark that parts it like the next line and leaves a number there."""
    for mark in _MARKS:
        if mark in line and not (mark == "\t" and "  " in line):
            cells, under = (cells_of(each, Layout(mark, [])) for each in (line, following))
            if len(cells) > 1 and _as_wide(cells, under) and any(_numeric(under)):
                yield cells


def _marked_lines(candidates: Sequence[tuple[int, str, str]]) -> set[int]:
    """Those that must not be split on spaces: the rows of a CSV, and the titles and remarks around them."""
    readings = {number: list(_marked_readings(line, following)) for number, line, following in candidates}
    rows = {number for number, found in readings.items() if found}
    headers = [number for number in rows if not all(any(_numeric(cells)) for cells in readings[number])]
    if headers and 2 * len(rows) > len(readings):
        return set(readings)
    return rows | {number for number in readings if number < max(headers, default=-1)}


def _readings(line: str, delimiters: Sequence[str]) -> Iterator[Layout]:
    for delimiter in delimiters:
        if delimiter == SPACES:
            for pattern in (WIDE_TITLE, _NARROW_TITLE):
                found = list(pattern.finditer(line.expandtabs()))
                if len(found) > 1:
                    spans = [each.span() for each in found] if "  " in line.strip() else []
                    yield Layout(SPACES, [each[0].strip('"') for each in found], spans=spans)
        elif delimiter in line:
            yield Layout(delimiter, cells_of(line, Layout(delimiter, [])))
    yield Layout(WHOLE_LINE, cells_of(line, Layout(WHOLE_LINE, [])))


def _refuse_if_not_a_header(layout: Layout, rows: list[list[str]], file: InputFile, headers: Headers) -> None:
    titles = layout.titles
    known = [title for title in titles if headers.recognised([title])]
    firsts = [cells[0] for cells in (titles, *rows) if any(_numeric(cells[1:]))]
    # One letter could as well be a row's name.
    down = [
        cell for cell in firsts if len(cell) > 1 and (headers.meaning(cell)[0] or headers.recognised([cell]))
    ]
    if len(down) > 1 and set(known) <= set(down):
        raise InputError(
            f"--input: {file.name} runs sideways, with {listed(map(quoted, down[:2]))} in its first column. "
            "Transpose it, so that each problem is a row."
        )
    if layout.delimiter == SPACES and rows and all(len(cells) != len(titles) for cells in rows):
        raise InputError(
            f"--input: {file.name} holds no table that I can find: no row fits line {layout.first_row} as a "
            "header. Part the columns with commas, or line them up."
        )
    if not any(_numeric(titles)) or (known and headers.mappings):
        return
    # Some headers hold a number, such as a year. They also hold a given that no row's name would be.
    like_a_row = not rows or _numeric(titles) == _numeric(rows[0])
    if not known or (like_a_row and not any(len(title) > 1 for title in known)):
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
    pairs = list(zip(layout.titles, units, strict=True))
    of_givens = [unit for title, unit in pairs if unit and headers.recognised([title])]
    # With no unit under a given, only an empty first cell tells it from a named row of empty cells.
    if not (any(map(identify, of_givens)) if of_givens else not units[0]):
        return layout
    titles = [f"{t} [{unit}]" if t and unit and not name_and_unit(t)[1] else t for t, unit in pairs]
    return layout._replace(titles=titles, first_row=number + 1)


def _by_number(
    content: dict[int, str], delimiters: Sequence[str], columns: list[int], file: InputFile
) -> Layout:
    """Mapped by number, the table may have no header. Its delimiter is the one that finds the numbers."""

    def numbers_in(cells: list[str]) -> int:
        return sum(_numeric([cells[index] for index in columns if 0 <= index < len(cells)]))

    # A comma comes late, since it may be a decimal mark; and spaces never part a line that has marks.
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
    """As against a title, which may hold a year."""
    return sum(_numeric(cells)) > 1
