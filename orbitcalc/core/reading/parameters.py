"""The constants of a user's formula. Each is a given like any other, but brings its own dimension."""

import math
import re
from collections.abc import Iterable

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.reading.numbers import PLUS_MINUS, split_number
from orbitcalc.core.units import Unit, identify

_PLAIN = Unit("", 1.0, "")


def by_parameter(texts: Iterable[str]) -> dict[str, list[str]]:
    """The values of each NAME=VALUE, under its name as a given."""
    found: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"--param needs NAME=VALUE, as in k=4, but got {quoted(text)}.")
        found.setdefault(parameter_name(name.strip()), []).append(value)
    return found


def parameter_name(typed: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,39}", typed):
        raise InputError(f"--param: {quoted(typed)} cannot be a name. Use a word such as k or r0.")
    return PARAMETER + typed


def any_unit(spelling: str, label: str) -> Unit:
    if not (unit := identify(spelling.lstrip("* ")) if spelling else _PLAIN):
        raise UnitError(f"{label}: {quoted(spelling)} is not a unit I know. Write it like 4N/m.")
    return unit


def read_parameter(name: str, text: str, label: str, default_unit: str, decimal_mark: str) -> Given:
    if body := all_bodies().get(text.lower()):
        return Given(name, label, np.array([body.mass]), unit="kg")
    pieces = [
        split_number(piece.strip(), label, decimal_mark) for piece in PLUS_MINUS.split(text, maxsplit=1)
    ]
    parts = [(piece[0].value, piece[1]) for piece in pieces if piece]
    if len(parts) < len(pieces) or any(size < 0 for size, _ in parts[1:]):
        raise InputError(f"{label}: {quoted(text)} is not a number. Write it like 4, 4N/m or 4+-0.1N/m.")
    (centre, spelling), (width, width_spelling) = [*parts, (0.0, "")][:2]
    relative = width_spelling == "%"
    unit = any_unit(spelling or ("" if relative else width_spelling) or default_unit, label)
    width_unit = any_unit(width_spelling, label) if width_spelling and not relative else unit
    if width_unit.dimension != unit.dimension:
        raise UnitError(f"{label}: the uncertainty in {quoted(text)} needs a unit like the value's.")
    value = centre * unit.scale
    spread = abs(value) * width / 100 if relative else width * width_unit.scale
    if not math.isfinite(value + spread):
        raise InputError(f"{label}: {quoted(text)} is too large to compute with. Check the exponent.")
    uncertain = np.array([spread]) if spread else None
    return Given(
        name, label, np.array([value]), uncertain, scale=unit.scale, bare=unit is _PLAIN, unit=unit.spelling
    )
