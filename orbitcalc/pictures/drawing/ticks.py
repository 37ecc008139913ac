"""Round numbers and round dates to mark on an axis. Each function returns the ticks with their texts."""

import math
from collections.abc import Sequence

import numpy as np

from orbitcalc.core.dates import date_texts
from orbitcalc.core.kinds import DATE
from orbitcalc.core.wording import number_text
from orbitcalc.pictures.picture import Axis

# NumPy's units of the calendar, each with the counts of it that make a round step.
_DATE_STEPS = {
    "s": (1, 10),
    "m": (1, 10),
    "h": (1, 3, 6, 12),
    "D": (1, 2, 5, 10, 14),
    "M": (1, 2, 3, 4, 6),
    "Y": (1, 2, 5, 10, 20, 50, 100, 500),
}


def ticks_for(axis: Axis, low: float, high: float, most: int) -> dict[float, str]:
    """Return about so many ticks for an axis of a prepared picture. Every category has one."""
    if axis.categories:
        return dict(enumerate(axis.categories))
    if axis.logarithmic:
        return logarithmic_ticks(low, high, most)
    return date_ticks(low, high, most) if axis.kind is DATE else round_ticks(low, high, most)


def logarithmic_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """Return at most so many round numbers, each at its logarithm. The limits are logarithms too."""
    if high - low < 1:
        return {math.log10(x): text for x, text in round_ticks(10**low, 10**high, most).items()}
    for factors in ((1, 2, 5), (1, 3), (1,)):
        places = in_each_decade(low, high, factors)
        if len(places) <= most:
            break
    else:
        step = math.ceil(len(places) / most)
        places = [place for place in places if place % step == 0]
    return {place: number_text(10**place, 1) for place in places}


def in_each_decade(low: float, high: float, factors: Sequence[int]) -> list[float]:
    """Return the logarithms of these multiples of each power of ten, between two logarithms."""
    powers = range(math.floor(low), math.ceil(high) + 1)
    places = (power + math.log10(factor) for power in powers for factor in factors)
    return [place for place in places if low - 1e-9 <= place <= high + 1e-9]


def round_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """Return at most so many multiples of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    for step in (power * factor for factor in (1, 2, 5, 10, 20)):
        counts = range(math.ceil(low / step), math.floor(high / step) + 1)
        if len(counts) <= most:
            break
    digits = min(math.ceil(math.log10(max(abs(low), abs(high)) / power)) + 1, 15)
    return {count * step: number_text(count * step, digits) for count in counts}


def date_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """Return at most so many dates that are evenly spaced on the calendar."""
    ends = np.array([low, high]).astype("int64").astype("datetime64[s]")
    for unit, steps in _DATE_STEPS.items():
        first, last = ends.astype(f"datetime64[{unit}]").astype(int)
        for step in steps:
            if last // step - first // step <= most:
                counts = np.arange(first // step + 1, last // step + 1) * step
                ticks = counts.astype(f"datetime64[{unit}]").astype("datetime64[s]").astype("int64")
                return dict(zip(ticks.tolist(), date_texts(ticks), strict=True))
    return {}
