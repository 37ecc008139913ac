"""Roots of several equations in several unknowns, from many starts at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING

# Newton's method needs about ten. A double root, or one at the end of a range, gains a bit each.
MOST_STEPS = 90
# The unknowns are logarithms and angles, so sizes here are relative.
NUDGE = 1e-7
# Near a double root a slope drowns in rounding, so a step that fails this close is tried with a wider nudge.
CLOSE, WIDEST_NUDGE = 1e-6, 0.03
LONGEST_STEP = 4.0
# A start is given up after this many steps in a row that each gain less than this.
PATIENCE, LEAST_GAIN = 8, 0.02


class Descent(NamedTuple):
    points: Array  # (unknowns, starts)
    misses: Array  # the length of each one's residuals; infinite where there are none
    slopes: Array  # (starts, residuals, unknowns)


def scattered(dimensions: int, count: int) -> Array:
    """Evenly spread starts, mostly within ±3 and a few far out. Always the same, so that answers are."""
    ratio = 2.0
    for _ in range(30):  # to the golden ratio's kin in this many dimensions
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    even = np.mod(0.37 + ratio ** -np.arange(1.0, dimensions + 1)[:, None] * np.arange(1, count + 1), 1)
    return np.asarray(1.5 * np.log(even / (1 - even)))


def descend(residuals: Callable[[Array, Array], Array], starts: Array) -> Descent:
    """By the Levenberg-Marquardt method. `residuals` takes points, and the start that each came from."""
    points, active = starts.copy(), np.arange(starts.shape[1])
    nudges = np.full(len(active), NUDGE)
    values, slopes, misses = _linearised(residuals, points, active, nudges)
    damping, idle = np.full(len(active), 0.1), np.zeros(len(active), int)
    for _ in range(MOST_STEPS if len(points) else 0):
        patience = np.where(misses < 100 * ROUNDING, 1, PATIENCE)
        active = np.flatnonzero(np.isfinite(misses) & (misses > 0) & (idle < patience))
        if not len(active):
            break
        step = _step(values[active], slopes[active], damping[active] * np.minimum(misses[active], 1) ** 2)
        trial = points[:, active] + step
        new_values, new_slopes, new_misses = _linearised(residuals, trial, active, nudges[active])
        better = new_misses < misses[active]
        stalled = active[(new_misses > misses[active] / 2) & (misses[active] < CLOSE)]
        nudges[stalled] = np.minimum(30 * nudges[stalled], WIDEST_NUDGE)
        idle[active] = np.where(new_misses < misses[active] * (1 - LEAST_GAIN), 0, idle[active] + 1)
        damping[active] *= np.where(better, 0.2, 10)
        better |= (misses[active] < CLOSE) & (new_misses < misses[active] + ROUNDING)  # for its slopes
        moved = active[better]
        points[:, moved], misses[moved] = trial[:, better], new_misses[better]
        values[moved], slopes[moved] = new_values[better], new_slopes[better]
    return Descent(points, misses, slopes)


def _linearised(
    residuals: Callable[[Array, Array], Array], points: Array, owners: Array, nudges: Array
) -> tuple[Array, Array, Array]:
    unknowns, count = points.shape
    nudged = (points[:, None] + np.eye(unknowns, unknowns + 1, 1)[:, :, None] * nudges).reshape(
        unknowns, (unknowns + 1) * count
    )
    found = residuals(nudged, np.tile(owners, unknowns + 1)).reshape(-1, unknowns + 1, count)
    values, slopes = found[:, 0].T.copy(), ((found[:, 1:] - found[:, :1]) / nudges).transpose(2, 0, 1)
    misses = np.sqrt((values**2).sum(axis=1))
    return values, np.where(np.isfinite(slopes), slopes, 0.0), np.where(np.isnan(misses), np.inf, misses)


def _step(values: Array, slopes: Array, damping: Array) -> Array:
    left, sizes, right = np.linalg.svd(slopes, full_matrices=False)
    gains = np.where(sizes > ROUNDING, sizes / (sizes**2 + damping[:, None]), 0.0)
    step = -np.einsum("nsk,ns->kn", right, gains * np.einsum("nms,nm->ns", left, values))
    return np.asarray(step * LONGEST_STEP / np.maximum(np.abs(step).max(axis=0), LONGEST_STEP))
