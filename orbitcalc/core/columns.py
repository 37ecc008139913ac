"""The givens of many problems, whose rows may fill different columns and so ask different questions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core.errors import OrbitError
from orbitcalc.core.question import Given
from orbitcalc.physics import Array

BLANK = -1
GIVEN_MARK = "given "  # before the header of a given that a result of the same name follows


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


def column_of(givens: Sequence[Given | None]) -> Column:
    """A column from single values, a row each."""
    variants: dict[tuple[object, ...], Given] = {}
    choice = np.full(len(givens), BLANK)
    for row, given in enumerate(givens):
        if given is None:
            continue
        waits = given.pending is not None
        key = (given.name, given.word, given.unit, given.bare, given.warnings, given.primary, waits)
        if key not in variants:
            variants[key] = given._replace(spread=None).transformed(
                lambda v: np.repeat(v, len(givens), axis=-1)
            )
        variant = variants[key]
        choice[row] = list(variants).index(key)
        if variant.pending is not None and given.pending is not None:
            variant.pending[..., row] = given.pending[..., 0]
        if variant.value is not None and given.value is not None:
            variant.value[..., row] = given.value[..., 0]
            if given.spread is not None:
                spread = np.zeros_like(variant.value) if variant.spread is None else variant.spread
                spread[..., row] = given.spread[..., 0]
                variants[key] = variant._replace(spread=spread)
    return Column(list(variants.values()), choice)
