"""Round dates to mark on an axis."""

import numpy as np

from orbitcalc.core.dates import date_texts

# NumPy's units of the calendar, each with the counts of it that make a round step.
_STEPS = {"s": (1, 10), "m": (1, 10), "h": (1, 3, 6, 12), "D": (1, 2, 5, 10, 14), "M": (1, 2, 3, 4, 6)}
_STEPS |= {"Y": (1, 2, 5, 10, 20, 50, 100, 500)}


def date_ticks(low: float, high: float, most: int) -> dict[float, str]:
    """At most so many, with their texts."""
    for unit, steps in _STEPS.items():
        first, last = np.array([low, high]).astype("int64").astype("M8[s]").astype(f"M8[{unit}]").astype(int)
        for step in steps:
            if last // step - first // step <= most:
                counts = np.arange(first // step + 1, last // step + 1) * step
                ticks = counts.astype(f"M8[{unit}]").astype("M8[s]").astype("int64")
                return dict(zip(ticks.tolist(), date_texts(ticks), strict=True))
    return {}
