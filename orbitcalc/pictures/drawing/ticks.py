"""Round numbers and round dates to mark on an axis. Each function returns the ticks with their texts."""

import math

import numpy as np

from orbitcalc.core.dates import date_texts
from orbitcalc.core.kinds import DATE, Kind
from orbitcalc.core.wording import number_text

# NumPy's units of the calendar, each with the counts of it that make a round step.
_DATE_STEPS = {
    "s": (1, 10),
    "m": (1, 10),
    "h": (1, 3, 6, 12),
    "D": (1, 2, 5, 10, 14),
    "M": (1, 2, 3, 4, 6),
    "Y": (1, 2, 5, 10, 20, 50, 100, 500),
}


def ticks_for(kind: Kind, low: float, high: float, most: int) -> dict[float, str]:
    return date_ticks(low, high, most) if kind is DATE else round_ticks(low, high, most)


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
