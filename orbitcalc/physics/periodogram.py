"""A Keplerian periodogram: at each frequency, how much of χ² the best of some orbital shapes removes.

An eccentric orbit spreads its power over many harmonics, so a sine's periodogram can miss it. Here the data
are folded at each frequency into bins of phase. The sums that linear least squares needs are then matrix
products of those bins with a table of shapes, each an eccentricity and a phase of periapsis.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.observed import position_terms, velocity_terms
from orbitcalc.physics.rounding import TURN

BINS = 64  # a power of two, so that a bit mask takes the whole turns off a phase
# Each eccentricity, with how many phases of periapsis it needs. A sharper passage needs more.
PHASES = {0.0: 1, 0.3: 6, 0.55: 16, 0.75: 32, 0.88: 64}
BLOCK = 65_536  # frequencies times points, which keeps the arrays in the processor's cache
RIDGE = 1e-5  # of the total weight. It keeps a shape that the data do not sample from dividing by zero


class Signal(NamedTuple):
    """Measurements of one thing, such as one body's velocity."""

    time: Array
    value: Array
    weight: Array  # one over the variance
    instrument: Array | None  # for velocities, which offset each has. Positions have none


def periodogram(
    signals: Sequence[Signal],
    frequencies: Array,
    eccentricities: tuple[float, float],
    progress: Callable[[float], None],
) -> Array:
    """Return three rows: each frequency's fall in χ², and its best eccentricity and phase of periapsis."""
    counts = {float(np.clip(e, *eccentricities)): count for e, count in PHASES.items()}
    shapes = np.array([(e, n / count) for e, count in counts.items() for n in range(count if e else 1)])
    folders = [_Folder(signal, shapes) for signal in signals]
    found = np.empty((3, len(frequencies)))
    length = max(BLOCK // max(len(shapes), *(len(signal.time) for signal in signals)), 16)
    for start in range(0, len(frequencies), length):
        progress(start / len(frequencies))
        block = slice(start, start + length)
        falls = np.sum([folder.falls(frequencies[block]) for folder in folders], axis=0)
        found[0, block], found[1:, block] = falls.max(axis=1), shapes[falls.argmax(axis=1)].T
    return found


class _Folder:
    """One signal, ready to be folded. Single precision is enough to find the peaks, and twice as quick."""

    def __init__(self, signal: Signal, shapes: Array) -> None:
        self._time, self._has_offsets = signal.time * BINS, signal.instrument is not None
        labels = np.zeros(len(signal.time)) if signal.instrument is None else signal.instrument
        self._group = np.unique(labels, return_inverse=True)[1]
        self._weight = signal.weight / signal.weight.sum()
        self._totals = np.bincount(self._group, self._weight)
        value = signal.value
        if self._has_offsets:
            value = value - (np.bincount(self._group, self._weight * value) / self._totals)[self._group]
        spread = np.sqrt(self._weight @ value**2) or 1.0
        self._weighted, self._chi_squared = self._weight * value / spread, signal.weight @ value**2

        terms = []
        for e, phase in shapes:
            position = position_terms(TURN * ((np.arange(BINS) + 0.5) / BINS - phase), e)
            terms.append(velocity_terms(position, e) if self._has_offsets else position)
        x, y = np.stack(terms, axis=-1).astype(np.float32)
        self._terms, self._products = np.array([x, y]), np.array([x * x, x * y, y * y])

    def falls(self, frequencies: Array) -> Array:
        """Return the fall in χ², with a row for each frequency and a column for each shape."""
        count, groups = len(frequencies), len(self._totals)
        bins = np.floor(np.outer(frequencies, self._time)).astype(np.int64) & (BINS - 1)
        bins += BINS * np.arange(count)[:, None]

        def binned(values: Array, places: Array, layers: int) -> Array:
            sums = np.bincount(places.ravel(), np.tile(values, count), layers * count * BINS)
            return sums.astype(np.float32).reshape(layers, count, BINS)

        weights = binned(self._weight, bins + count * BINS * self._group, groups)
        xv, yv = binned(self._weighted, bins, 1) @ self._terms
        xx, xy, yy = weights.sum(axis=0) @ self._products
        if self._has_offsets:  # each offset takes the mean out of both terms
            for weight, total in zip(weights, self._totals.tolist(), strict=True):
                x, y = (weight / total**0.5) @ self._terms
                xx, xy, yy = xx - x * x, xy - x * y, yy - y * y
        xx, yy = xx + RIDGE, yy + RIDGE
        explained = (yy * xv**2 - 2 * xy * xv * yv + xx * yv**2) / np.maximum(xx * yy - xy**2, RIDGE**2)
        return np.asarray(self._chi_squared * explained.astype(float))
