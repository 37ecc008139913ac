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
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def number_text(value: float, digits: int = DIGITS) -> str:
    """Rounded, with an exponent only where the zeros would be hard to count."""
    mantissa, _, power = f"{value + 0.0:.{digits - 1}e}".partition("e")
    if not math.isfinite(value):
        return mantissa
    exponent = int(power)
    if -5 < exponent < max(digits, DIGITS):
        mantissa, power = f"{float(f'{mantissa}e{power}'):.{max(digits - 1 - exponent, 0)}f}", ""
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + (power and f"e{exponent}")


def unit_text(unit: str) -> str:
    return re.sub(r"(?<=[a-zA-Z])(?<!\bg)\^?(-?\d+)", lambda power: power[1].translate(_RAISED), unit)


def value_text(value: float, kind: Kind, digits: int = DIGITS) -> str:
    """In the unit that suits its size."""
    if kind is DATE:
        return date_text(value)
    unit = kind.suited(value)
    return f"{number_text(value / size_of(unit), digits)} {unit_text(unit)}".strip()


class Message(NamedTuple):
    """A sentence about many rows, whose numbers are filled in only for a row that is read."""

    parts: "tuple[str | tuple[Array, Kind], ...]"

    def text(self, row: int = 0, write: Callable[[float, Kind], str] = value_text) -> str:
        return "".join(
            part if isinstance(part, str) else write(float(at(part[0], row)), part[1]) for part in self.parts
        )

    def texts(self, size: int, write: Callable[[float, Kind], str] = value_text) -> list[str]:
        columns = [[p] if isinstance(p, str) else [write(x, p[1]) for x in p[0].tolist()] for p in self.parts]
        return list(map("".join, zip(*(c * size if len(c) == 1 else c for c in columns), strict=True)))

    def take(self, rows: Array) -> "Message":
        return Message(tuple(p if isinstance(p, str) else (take(p[0], rows), p[1]) for p in self.parts))

    @property
    def wording(self) -> str:
        """What stays the same from row to row."""
        return "".join(part for part in self.parts if isinstance(part, str))
