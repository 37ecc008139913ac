"""Reading a worksheet's --input: a table whose columns set its names, or hold students' answers."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import chain

from orbitcalc.core.errors import InputError, OrbitError, listed, nearest, quoted
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.reading.arithmetic import Arithmetic, checked_text
from orbitcalc.reading.numbers import NO_GUESS
from orbitcalc.reading.parameters import any_unit
from orbitcalc.tables import contents, warn_of_a_summary
from orbitcalc.tables.cells import files_decimal_mark, with_point
from orbitcalc.tables.contents import ABSENT, Source
from orbitcalc.tables.formats import read_contents
from orbitcalc.tables.headers import Headers, Meaning
from orbitcalc.tables.mappings import mapped
from orbitcalc.tables.text import InputFile
from orbitcalc.tables.titles import first_few, half_width, name_and_unit
from orbitcalc.worksheets.answers import Response
from orbitcalc.worksheets.settings import ROWS_IN_BLOCK, Row, Rows, require_value
from orbitcalc.worksheets.template import Template
from orbitcalc.worksheets.values import ARITHMETIC

NEAR_MISS = 0.75  # how like a name a header must be, to be taken for a misspelling of it
_FIGURES = re.compile(r"\d[\d.,]*\d")
_NUMBER = re.compile(r"[-+]?[\d.]+(?:[eE][-+]?\d+)?")


class NameHeaders(Headers):
    """What a file's headers mean to a worksheet. The readers use it to find the header's line."""

    def __init__(self, template: Template, columns: Sequence[str]) -> None:
        """`columns` are the texts of --column."""
        self.command, self._template = ARITHMETIC, template
        self.own_names = sorted({*template.set_by, *template.lone_answers})
        self.has_free_text = bool(template.lone_answers)
        self.mappings = []
        for text in columns:
            name, equals, target = (part.strip() for part in checked_text(text, "--column").partition("="))
            if not equals or not target:
                raise InputError(f"--column needs NAME=HEADER[:UNIT], as in h=height:km, not {quoted(text)}.")
            template.require_name(name, "--column")
            self.mappings.append((name, target))

    def released_only(self) -> Headers:
        return self

    def is_given(self, name: str) -> bool:
        return name in self._template.names

    def meaning(self, title: str) -> Meaning:
        """Return the name in a header. Its case matters only where it is one letter, as R and r differ."""
        stem = name_and_unit(title)[0].strip()
        if stem in self._template.names:
            return Meaning(stem)
        loose = re.sub("[- ]", "_", stem.lower())
        alike = [name for name in self.own_names if name.lower() == loose and len(name) > 1]
        return Meaning(alike[0] if len(alike) == 1 else "")

    def count_recognised(self, titles: Sequence[str]) -> int:
        named = sum(bool(self.meaning(title).name) for title in titles)
        return named + (super().count_recognised(titles) if self.mappings else 0)

    @property
    def example(self) -> str:
        return next(iter([*self._template.lone_answers, *self._template.set_by]), "NAME")


def read_roster(
    file: InputFile, template: Template, columns: Sequence[str], fixed: Mapping[str, str], decimal_mark: str
) -> Rows:
    """Start to read a file, and raise any fault in it as a whole. `fixed` has the values of --set."""
    headers = NameHeaders(template, columns)
    table = read_contents(file, headers, ROWS_IN_BLOCK)
    if (first := next(table.runs, None)) is None:
        raise InputError(f"--input: {file.name} has a header but no rows. Add a problem a line.")
    read = _sources(table.titles, headers, fixed, file)
    sources = [source for source in read if source.name not in template.questions]
    answers = {source.name: source for source in read if source.name in template.questions}
    for name in answers:
        template.require_question(name)
    # A word such as circle or geo may be a check's own answer, but q1 or part_b is none.
    missing = {
        name: line
        for name, line in template.lone_answers.items()
        if name not in answers and name not in fixed and re.search(r"[\d_]", name) and name != "g0"
    }
    if missing and template.gets and not answers:  # an answer key, from the worksheet that will mark
        template.lines = [line for line in template.lines if line not in missing.values()]
        file.notes.append(f"nothing is marked, since no column holds {listed(missing, 'or')}.")
    elif missing:
        name, line = next(iter(missing.items()))
        raise InputError(
            f"--input: worksheet line {line.number} checks {name}, and no column has that name, among "
            f"{first_few(table.titles)}. Rename one, or map it, as in --column {name}=HEADER."
        )
    for source in read:
        _check_unit(source, first, template)
    file.warnings += template.set_again([source.name for source in sources])
    mark = "" if table.decimal_points else decimal_mark
    mark = mark or files_decimal_mark(first, [source.indices[0] for source in sources])

    @cache
    def value(source: Source, cell: str) -> str:
        return _value_text(source, cell, mark)

    label = _label_column(table.titles, read)

    def row(place: int, cells: Sequence[str], fault: OrbitError | None) -> Row:
        values = dict(fixed)
        try:
            values |= {source.name: value(source, cells[source.indices[0]]) for source in sources}
        except OrbitError as error:
            fault = fault or error
        responses = {
            name: Response(name, cells[source.indices[0]], source.units[0], decimal_mark)
            for name, source in answers.items()
        }
        return Row(place, cells, values, fault, "" if label is None else cells[label], responses)

    def block(rows: contents.Rows) -> list[Row]:
        value.cache_clear()
        warn_of_a_summary(rows, file, table.noun)
        each_row = enumerate(zip(rows.places, *rows.columns, strict=True))
        return [row(place, cells, rows.faults.get(index)) for index, (place, *cells) in each_row]

    blocks = map(block, chain([first], table.runs))
    questions = [name for name in template.questions if name in answers]
    return Rows(table.titles, blocks, table.noun, file.warnings, file.notes, questions)


def _sources(
    titles: Sequence[str], headers: NameHeaders, fixed: Collection[str], file: InputFile
) -> list[Source]:
    """Return the column of each name: the one that --column maps, or else the one that is named for it."""
    # No name is a vector by its spelling, so `mapped` is not told the name.
    sources = [mapped("", target, titles, name)._replace(name=name) for name, target in headers.mappings]
    is_mapped = {each for source in sources for each in (source.name, *source.indices)}
    unused = []
    for index, title in enumerate(titles):
        name = headers.meaning(title).name
        if index in is_mapped or name in is_mapped:
            continue
        if name:
            sources.append(Source(name, f"column {quoted(title)}", (index,), (name_and_unit(title)[1],)))
        else:
            unused.append(title)
    by_name: dict[str, Source] = {}
    for source in sources:
        if source.name in fixed:
            raise InputError(f"--set {source.name} and {source.label} both set {source.name}. Keep one.")
        if (other := by_name.setdefault(source.name, source)) != source:
            both = listed([other.label, source.label])
            raise InputError(f"--input: {both} both set {source.name}. Choose one with --column.")
    if not sources:
        raise InputError(
            f"--input: no column has one of the worksheet's names, among {first_few(titles)}. "
            f"Rename one, or map it, as in --column {headers.example}=HEADER:UNIT."
        )
    unset = [name for name in headers.own_names if name not in by_name and name not in fixed]
    for title in unused:
        stem = name_and_unit(title)[0]
        if stem.swapcase() in unset:  # passing it by would give every row the worksheet's own value
            raise InputError(
                f"--input: column {quoted(title)} may or may not be {stem.swapcase()}, since a letter keeps "
                f"its case. Rename it, or add --column {stem.swapcase()}={stem}."
            )
        if close := nearest(stem, unset, cutoff=NEAR_MISS):
            file.warn(f"column {quoted(title)} is not used. Did you mean {close[0]}?")
        elif re.search(r"(?i)uncertainty|sigma|_err|±", stem):
            file.warn(f"column {quoted(title)} is not used. Put an uncertainty in its cell, as in 400±5.")
    return sources


def _label_column(titles: Sequence[str], sources: Sequence[Source]) -> int | None:
    """Return the column that names each row: one whose header says so, or else the first that is not read."""
    unread = sorted(set(range(len(titles))) - {source.indices[0] for source in sources})
    naming = [index for index in unread if re.search("(?i)name|student", titles[index])]
    return next(iter([*naming, *unread]), None)


def _check_unit(source: Source, first: contents.Rows, template: Template) -> None:
    """Refuse a header's unknown unit, or the lack of one that every cell needs."""
    if unit := source.units[0]:
        any_unit(unit, f"--input: {source.label}")
        return
    cells = [cell for cell in first.columns[source.indices[0]] if cell.lower() not in ABSENT]
    if cells and all(_NUMBER.fullmatch(cell.replace(",", "")) for cell in cells):
        remedy = f'Put it in the header, as in "{source.name} [UNIT]", or add --column NAME=HEADER:UNIT.'
        template.require_unit(source.name, max(cells), f"--input: {source.label}", remedy)


def _value_text(source: Source, cell: str, mark: str) -> str:
    """Return a cell as a line would have it: with a decimal point, and with its header's unit."""
    if cell.lower() in ABSENT:
        raise InputError(f"{source.label} is empty. Give it a value.")
    text = " ".join(checked_text(half_width(re.sub(r"^'(?=[-+])", "", cell)), source.label).split())
    unit = source.units[0]
    if text.startswith("["):  # a vector, whose commas separate its components
        text += f" {unit}" if unit and text.endswith("]") else ""
    elif not re.match(r"\d{4}-\d\d-\d\d", text):
        if mark == ",":
            text = _FIGURES.sub(lambda figures: with_point(figures[0]), text)
        elif mark == ".":
            text = re.sub(r"(?<=[1-9]),(?=\d{3}(?!\d))|(?<=\d\d),(?=\d{3}(?!\d))", "", text)
        if _NUMBER.fullmatch(text):
            text = f"{text} {unit}".strip()
        elif _is_bare(text, source.label) and unit:
            text = f"({text})*(1 {unit})"
    require_value(text, source.label)
    return text


def _is_bare(text: str, label: str) -> bool:
    def unknown(word: str) -> str:
        return f"{label}: {quoted(word)} is not a value. Write it like 400 or 400km."

    amount = next(Arithmetic(text, label, decimal_mark=NO_GUESS, unknown=unknown).readings()).amount
    return amount.bare and amount.dimension == NONE
