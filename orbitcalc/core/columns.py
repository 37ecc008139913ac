"""The givens of many problems, whose rows may fill different columns and so ask different questions."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import OrbitError
from orbitcalc.core.question import Given
from orbitcalc.physics import Array

BLANK = -1
MOST_DRAWN = 1000  # problems in one picture
GIVEN_MARK = "given "  # before the header of a given that a result of the same name follows
INPUT_ERROR = "input_error"  # the header for a file's own column named error, since ours follows


class Column(NamedTuple):
    """One given down many rows. Rows that differ by more than a number use different variants."""

    variants: list[Given]  # each with a value for every row, or one for all
    choice: Array  # each row's variant, or BLANK


class Batch(NamedTuple):
    """A run of consecutive problems."""

    size: int
    columns: list[Column]
    places: Sequence[int]  # each row's line in the file, or its number
    faults: Mapping[int, OrbitError] = {}  # rows that could not be read
    cells: Sequence[Sequence[str]] = ()  # the file's own text, by column
    late_results: frozenset[str] = frozenset()  # whose CSV columns follow the others
    stated: Sequence[Column] = ()  # results of an earlier run, whose uncertainties are kept


class InputColumns(NamedTuple):
    """The columns that are written before the results."""

    headers: Sequence[str] = ()
    givens: Sequence[int] = ()  # those that are read
    label: int | None = None  # the one that names each row
    read_back: bool = False  # orbitcalc wrote them
    optional: Sequence[int] = ()  # those of the givens that are read only in rows that need them
    sigmas_last: bool = (
        False  # the results' uncertainties follow all their values, which so keep their places
    )


def column_of(givens: Sequence[Given | None]) -> Column:
    """Return a column made of single values, one for each row. None leaves its row blank."""
    rows_of: dict[Hashable, list[int]] = {}
    for row, given in enumerate(givens):
        if given is not None:
            rows_of.setdefault(_variant_key(given), []).append(row)
    variants, choice = [], np.full(len(givens), BLANK)
    for index, rows in enumerate(rows_of.values()):
        choice[rows] = index
        members = [given for row in rows if (given := givens[row])]
        variants.append(_variant(members, rows, len(givens)))
    return Column(variants, choice)


def _variant_key(given: Given) -> Hashable:
    """Return everything about a given that the rows of one variant must share."""
    # The type of a pending function tells what it waits for.
    waits_for = None if given.pending is None else tuple(map(type, given.pending.flat))
    return (
        given.name,
        given.word,
        given.unit,
        given.bare,
        given.warnings,
        given.primary,
        waits_for,
        given.window,
    )


def _variant(members: Sequence[Given], rows: list[int], size: int) -> Given:
    """Merge the givens of some rows into one. The other rows repeat the first value, and are never used."""

    def full_column(arrays: Sequence[Array | None]) -> Array | None:
        present = [place for place, array in enumerate(arrays) if array is not None]
        if not present:
            return None
        found = np.concatenate([array for array in arrays if array is not None], axis=-1)
        whole = np.repeat(found[..., :1], size, axis=-1)
        whole[..., rows] = 0
        whole[..., np.take(rows, present)] = found
        return whole

    return members[0]._replace(
        value=full_column([given.value for given in members]),
        sigma=full_column([given.sigma for given in members]),
        pending=full_column([given.pending for given in members]),
    )
