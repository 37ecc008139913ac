"""What the reader of every format yields: titled columns of text, a run of rows at a time."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from orbitcalc.core.errors import OrbitError
from orbitcalc.reading.series import Series

# The ways to write an empty cell, in lower case.
ABSENT = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "--", "---", "–", "—"}


class Rows(NamedTuple):
    """A run of consecutive rows, held by column."""

    places: Sequence[int]  # the line or number of each
    columns: list[Sequence[str]]
    faults: dict[int, OrbitError]  # by row within the run


class Record(NamedTuple):
    """One row, with its line or number."""

    place: int
    cells: Sequence[str]
    fault: OrbitError | None = None


class Sigma(NamedTuple):
    """A column that holds the uncertainty of a given, or of one of a vector's components."""

    axis: int
    column: int
    unit: str  # empty if it is in the cells, or is the given's own
    label: str = ""
    mapped: bool = False  # --column named it, so a fault in it is an error


class Source(NamedTuple):
    """Where one given is in the table."""

    name: str
    label: str
    indices: tuple[int, ...]  # one column, or a vector's two or three
    units: tuple[str, ...]  # each one's, or empty if it is in the cells
    setting: type | None = None  # its type, if it is a setting and not a quantity
    sigmas: tuple[Sigma, ...] = ()
    usable: Callable[[Rows], list[bool]] | None = None  # which rows count; the others are as if empty
    optional: bool = False  # it is used only in the rows that need it
    tentative: bool = False  # it is optional, but used in every row that it does not fail
    incidental: bool = False  # it is optional, and may describe the row's central body
    expected: bool = False  # it is optional, but belongs among the results, as when an earlier run found it
    loose: bool = False  # its header is only a usual wording of its name
    if_empty: str = ""  # the text that an empty cell stands for

    @property
    def columns(self) -> tuple[int, ...]:
        """The columns of its values and of their uncertainties."""
        return (*self.indices, *(sigma.column for sigma in self.sigmas))

    @property
    def is_spare(self) -> bool:
        """Whether a row is first solved without it."""
        return self.optional and not self.tentative


class Contents(NamedTuple):
    """A file's table as text, and what its format says about it."""

    titles: list[str]
    runs: Iterator[Rows]
    noun: str = "line"  # what a row's place counts
    # A format that names its columns in its own way says which givens they are, the orbit's size first.
    sources: Sequence[Source] = ()
    # It takes the flags and the names of the columns' givens, and adds what the whole file implies.
    with_implied: Callable[[Sequence[Series], Collection[str]], list[Series]] | None = None
    implied_when_mapped: bool = False  # `with_implied` applies with --column too
    # These take the place of `sources` where --date is given, so that each row starts from its own epoch.
    dated_sources: Sequence[Source] = ()
    passed: Collection[int] = ()  # columns that are no givens, whatever their titles
    decimal_points: bool = False  # the format's numbers never have a decimal comma
    all_needed: bool = False  # its columns are the givens of an earlier run of this command


def runs_of(records: Iterable[Record], width: int, run_length: int) -> Iterator[Rows]:
    """Gather records into runs, each record fitted to the width of the header."""
    remaining = iter(records)
    while run := list(islice(remaining, run_length)):
        cells = (
            each.cells if len(each.cells) == width else _padded_or_cut(each.cells, width) for each in run
        )
        faults = {row: each.fault for row, each in enumerate(run) if each.fault}
        yield Rows([each.place for each in run], list(zip(*cells, strict=True)), faults)


def _padded_or_cut(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def numbered_title(index: int) -> str:
    return f"column {index + 1}"
