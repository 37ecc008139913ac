"""What the reader of every format yields: titled columns of text, a run of rows at a time."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from orbitcalc.core.errors import OrbitError
from orbitcalc.reading.series import Series

ABSENT = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "--", "---", "–", "—"}


class Rows(NamedTuple):
    places: Sequence[int]  # the line or number of each
    columns: list[Sequence[str]]
    faults: dict[int, OrbitError]


class Record(NamedTuple):
    """One row."""

    place: int
    cells: Sequence[str]
    fault: OrbitError | None = None


class Source(NamedTuple):
    """Where one given is in the table."""

    name: str
    label: str
    indices: tuple[int, ...]  # one column, or a vector's two or three
    units: tuple[str, ...]  # each one's, or empty if it is in the cells
    setting: type | None = None  # if it is not a quantity
    sigmas: tuple[int, ...] = ()  # the columns of its uncertainty
    usable: Callable[[Rows], list[bool]] | None = None  # the other rows count as empty
    optional: bool = False  # it is used only in the rows that need it
    expected: bool = False  # as in a Given


class Contents(NamedTuple):
    titles: list[str]
    runs: Iterator[Rows]
    noun: str = "line"  # what a row's place counts
    # A format that names its columns in its own way says which givens they are, the orbit's size first.
    sources: Sequence[Source] = ()
    # From the flags and the names of the columns' givens: the flags, with what the whole file implies.
    with_implied: Callable[[Sequence[Series], Collection[str]], list[Series]] | None = None
    implied_when_mapped: bool = False  # that holds with --column too
    passed: Collection[int] = ()  # columns that are no givens, whatever their titles
    decimal_points: bool = False  # the format's numbers never have a decimal comma
    all_needed: bool = False  # its columns are the givens of an earlier run of this command


def runs_of(records: Iterable[Record], width: int, most: int) -> Iterator[Rows]:
    remaining = iter(records)
    while run := list(islice(remaining, most)):
        cells = (each.cells if len(each.cells) == width else _fitted(each.cells, width) for each in run)
        faults = {row: each.fault for row, each in enumerate(run) if each.fault}
        yield Rows([each.place for each in run], list(zip(*cells, strict=True)), faults)


def _fitted(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def numbered_title(index: int) -> str:
    return f"column {index + 1}"
