"""Numbers, units and sentences for people to read."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from orbitcalc.core.dates import date_text
from orbitcalc.core.kinds import DATE, Kind
from orbitcalc.core.question import at, take
from orbitcalc.core.units import size_of
from orbitcalc.physics import Array

DIGITS = 6
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def number_text(value: float, digits: int = DIGITS) -> str:
    """Write a rounded number, with an exponent only where the zeros would be hard to count."""
    scientific = f"{value + 0.0:.{digits - 1}e}"  # adding zero clears a negative zero
    if not math.isfinite(value):
        return scientific
    mantissa, _, power = scientific.partition("e")
    exponent = int(power)
    if -5 < exponent < max(digits, DIGITS):
        decimals = max(digits - 1 - exponent, 0)
        return _without_trailing_zeros(f"{float(scientific):.{decimals}f}")
    return f"{_without_trailing_zeros(mantissa)}e{exponent}"


def _without_trailing_zeros(figures: str) -> str:
    return figures.rstrip("0").rstrip(".") if "." in figures else figures


def unit_text(unit: str) -> str:
    """Write a unit with raised exponents, as in km³/s². The 0 of g0 is not one."""
    return re.sub(r"(?<=[a-zA-Z])(?<!\bg)\^?(-?\d+)", lambda power: power[1].translate(_SUPERSCRIPTS), unit)


def value_text(value: float, kind: Kind, digits: int = DIGITS) -> str:
    """Write a value in the unit that suits its size."""
    if kind is DATE:
        return date_text(value)
    unit = kind.unit_for_size(value)
    return f"{number_text(value / size_of(unit), digits)} {unit_text(unit)}".strip()


class Message(NamedTuple):
    """A sentence about many rows, whose numbers are filled in only for a row that is read."""

    parts: "tuple[str | tuple[Array, Kind], ...]"  # fixed text, or a value for each row with its kind

    def text(self, row: int = 0, write: Callable[[float, Kind], str] = value_text) -> str:
        """Return the sentence for one row."""
        pieces = []
        for part in self.parts:
            if isinstance(part, str):
                pieces.append(part)
            else:
                values, kind = part
                pieces.append(write(float(at(values, row)), kind))
        return "".join(pieces)

    def texts(self, size: int, write: Callable[[float, Kind], str] = value_text) -> list[str]:
        """Return the sentences for all `size` rows. What the rows share is written only once."""
        columns = []
        for part in self.parts:
            if isinstance(part, str):
                column = [part]
            else:
                values, kind = part
                column = [write(value, kind) for value in values.tolist()]
            columns.append(column * size if len(column) == 1 else column)
        return ["".join(pieces) for pieces in zip(*columns, strict=True)]

    def take(self, rows: Array) -> "Message":
        """Return the message about some of the rows."""
        parts = (part if isinstance(part, str) else (take(part[0], rows), part[1]) for part in self.parts)
        return Message(tuple(parts))

    @property
    def wording(self) -> str:
        """The text that stays the same from row to row."""
        return "".join(part for part in self.parts if isinstance(part, str))
