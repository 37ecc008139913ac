"""Reading --set NAME=VALUE. Ranges and repeats make rows, as those of a command's flags do."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from orbitcalc.core.columns import Column
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.reading.ranges import Run
from orbitcalc.reading.series import Series, batches_of, count_problems, read_series
from orbitcalc.reading.text import Style, checked_text
from orbitcalc.worksheets.answers import Response
from orbitcalc.worksheets.arithmetic import calculate
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME
from orbitcalc.worksheets.template import Template, words_of

ROWS_IN_BLOCK = 250
_DATE = "depart"  # any quantity that is a date would do
_NUMBER_AND_UNIT = re.compile(r"(-?[\d.]+(?:e[-+]?\d+)?) ?([a-zA-Z]+(?:/[a-z]+)?|)")


class Row(NamedTuple):
    """One run of a worksheet."""

    place: int
    cells: Sequence[str]  # what is written before its results
    values: Mapping[str, str]  # by the name that each sets
    fault: OrbitError | None = None
    title: str = ""  # of its page
    responses: Mapping[str, Response] = {}  # by question


class Rows(NamedTuple):
    """Many runs of a worksheet, which are read as the blocks are taken."""

    headers: Sequence[str]
    blocks: Iterator[list[Row]]
    noun: str = "problem"  # what a row's place counts
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    questions: Sequence[str] = ()  # the names whose columns hold students' answers


def read_settings(
    texts: Sequence[str], template: Template, in_symbols: bool, flag: str = "--set"
) -> list[Series]:
    """Return the values of each name. One that is no range stays as its text, in a given's `word`."""
    runs: dict[str, list[Run]] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in checked_text(text, "--set").partition("="))
        if not equals or not re.fullmatch(NAME, name):
            raise InputError(f"{flag} needs NAME=VALUE, as in h=500km, but got {quoted(text)}.")
        template.require_name(name, flag)
        label = f"{flag} {name}"
        value = " ".join(checked_text(value, label).split())
        if ".." in value:
            run = _read_range(name, value, label)
        else:
            is_any_text = in_symbols or name in template.lone_answers
            if not is_any_text and template.set_by.keys().isdisjoint({*words_of(value)} - {name}):
                require_value(value, label)
            run = Run(given := Given(name, label, word=value), given)
        template.require_unit(name, _text(run.last, 0), label, "Put it after the number.")
        runs.setdefault(name, []).append(run)
    return [Series(f"{flag} {name}", each) for name, each in runs.items()]


def require_value(text: str, label: str) -> None:
    """Refuse a text that is not a value by itself."""
    try:
        calculate(text, Names({}))
    except OrbitError as error:
        reason = re.sub(
            r"is not a name that has been set\..*", "is not a value. Type it like 500km.", str(error)
        )
        raise type(error)(f"{label}: {reason}") from None


def _read_range(name: str, text: str, label: str) -> Run:
    is_dates = re.match(r"\d{4}-\d\d-\d\d", text)
    (run,) = read_series(_DATE if is_dates else PARAMETER + name, [text], label, Style()).runs
    if run.first.window:
        raise InputError(f"{label}: a range of dates needs a count, as in {text}:10.")
    if run.first.sigma is not None or run.last.sigma is not None:
        raise InputError(f"{label}: a range takes no ±. Add it in a line, as in x = {name} ± 1%.")
    unit = _DATE if is_dates else run.first.unit
    first, last = (end._replace(name=name, unit=unit) for end in (run.first, run.last))
    return run._replace(first=first, last=last)


def _text(given: Given, row: int) -> str:
    if given.value is None:
        return given.word
    value = float(given.value[row if given.value.size > 1 else 0])
    return date_text(value) if given.unit == _DATE else f"{value / given.scale:.15g} {given.unit}".strip()


def _texts(column: Column, size: int) -> list[str]:
    choices = column.choice.tolist() * (size // len(column.choice))
    return [_text(column.variants[choice], row) for row, choice in enumerate(choices)]


def single_values(settings: Sequence[Series]) -> dict[str, str]:
    return {series.name: _text(series.runs[0].first, 0) for series in settings if series.size == 1}


def _common_unit(series: Series) -> str:
    """Return the unit that a header can hold for all of a name's values, or "" if there is none."""
    found = [_NUMBER_AND_UNIT.fullmatch(_text(run.first, 0)) for run in series.runs]
    units = {each[2] if each else "" for each in found}
    return units.pop() if len(units) == 1 else ""


def rows_of(settings: Sequence[Series]) -> Rows:
    """Return a row for each problem that the settings pose. Its cells are the values that vary."""
    count_problems(settings)  # so that its error comes before any output
    units = {series.name: _common_unit(series) for series in settings if series.size > 1}

    def blocks() -> Iterator[list[Row]]:
        for batch in batches_of(settings, ROWS_IN_BLOCK):
            columns = (_texts(column, batch.size) for column in batch.columns)
            block = []
            for place, *texts in zip(batch.places, *columns, strict=True):
                values = {series.name: text for series, text in zip(settings, texts, strict=True)}
                cells = [values[name].removesuffix(unit).strip() for name, unit in units.items()]
                title = ", ".join(f"{name} = {values[name]}" for name in units)
                block.append(Row(place, cells, values, title=title))
            yield block

    return Rows([f"{name} [{unit}]" if unit else name for name, unit in units.items()], blocks())
