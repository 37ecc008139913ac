"""What one of many runs of a worksheet came to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from orbitcalc.core.errors import InputError, OrbitError, UnitError, quoted
from orbitcalc.core.units.dimensions import MOMENT
from orbitcalc.reading.amounts import Amount
from orbitcalc.reading.conversion import split_unit
from orbitcalc.worksheets.answers import Answer
from orbitcalc.worksheets.syntax import Line
from orbitcalc.worksheets.values import value_of

if TYPE_CHECKING:
    from orbitcalc.worksheets.settings import Row


@dataclass
class Outcome:
    row: "Row"
    answers: Sequence[Answer] = ()  # to its lines
    values: Sequence[Answer] = ()  # of --get, some of which may be errors
    shown: Sequence[Answer] = ()  # what --hint-only leaves of the answers

    @cached_property
    def error(self) -> OrbitError | None:
        """The first error, which is the cause of any that need its line."""
        for answer in (*self.answers, *self.values):
            if answer.error:
                return type(answer.error)(f"{place_of(answer.line, 'worksheet line')}{answer.error}")
        return self.row.fault


def as_multiples_of_first(blocks: Iterator[list[Outcome]]) -> Iterator[list[Outcome]]:
    """Yield the later rows, with each --get divided by the first row's."""
    first, *others = next(blocks)
    if first.error:
        raise InputError(f"--ratio: the first row has no answer: {first.error}")
    if not (others := others or next(blocks, [])):
        raise InputError("--ratio needs two rows or more. Add another.")
    for value in first.values:
        if not _amount(value).value:
            key = quoted(key_of(value.line))
            raise InputError(
                f"--ratio: the first {key} is zero, so nothing is a multiple of it. Put another first."
            )
    for block in chain([others], blocks):
        for outcome in block:
            outcome.values = list(map(_ratio, outcome.values, first.values))
        yield block


def _amount(answer: Answer) -> Amount:
    """Return the value of a --get, unless it has no ratio."""
    amount = answer.value and answer.value.amount
    if not amount or amount.is_vector or amount.dimension == MOMENT or amount.errors:
        # Runs are independent, so an error that two of them share would not cancel.
        raise InputError(
            f"--ratio needs exact numbers, and {quoted(key_of(answer.line))} is not one. "
            "Solve both in the worksheet and divide, as in high.period/low.period."
        )
    return amount


def _ratio(later: Answer, first: Answer) -> Answer:
    if later.error:
        return later
    try:
        above, below = _amount(later), _amount(first)
        if above.dimension != below.dimension:
            raise UnitError("its unit does not fit the first row's, so it has no ratio. Check the units.")
    except OrbitError as error:
        return Answer(later.line, later.display, "error", error=error)
    value = value_of(Amount(above.value / below.value))
    display = later.display._replace(wanted=((value.name, None),), units={}, preferred={})
    return replace(later, value=value, display=display)


def place_of(line: Line, noun: str = "line") -> str:
    """Return what starts a message about a line, or about a --get or a supplied name, which have none."""
    if line.number > 0:
        return f"{noun} {line.number}: "
    return f"{line.name}: " if line.number else "--get: "


def key_of(get: Line) -> str:
    """Return what a --get is called: its own name, or else its arithmetic."""
    return get.name or split_unit(get.code)[0]
