"""Roots of several equations in several unknowns, from many starts at once.

This is the Levenberg-Marquardt method, with the Jacobian by forward differences. Each start has its own
damping, and all those that are still making progress take their steps together, as arrays.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING

# Newton's method needs about ten. A double root, or one at the end of a range, gains a bit each.
MOST_STEPS = 90
# The step of the finite differences. The unknowns are logarithms and angles, so sizes here are relative.
DIFFERENCE = 1e-7
# Near a double root a slope drowns in rounding, so a step that fails this close gets a wider difference.
CLOSE, WIDEST_DIFFERENCE = 1e-6, 0.03
LONGEST_STEP = 4.0
# A start is given up after this many steps in a row that each gain less than this.
PATIENCE, LEAST_GAIN = 8, 0.02

# From points, and the index of the start that each came from, it gives their residuals.
Residuals = Callable[[Array, Array], Array]


class Descent(NamedTuple):
    """Where each start ended."""

    points: Array  # (unknowns, starts)
    misses: Array  # the norm of each one's residuals; infinite where there are none
    slopes: Array  # the Jacobians: (starts, residuals, unknowns)


def quasi_random_points(dimensions: int, count: int) -> Array:
    """Return starts that cover space evenly: mostly within ±3, and a few far out.

    They are a low-discrepancy sequence and not random, so that a question always gets the same answer.
    """
    ratio = 2.0
    for _ in range(30):  # it converges to the generalised golden ratio, the root of x^(d+1) = x + 1
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    strides = ratio ** -np.arange(1.0, dimensions + 1)
    uniform = np.mod(0.37 + strides[:, None] * np.arange(1, count + 1), 1)
    return np.asarray(1.5 * np.log(uniform / (1 - uniform)))


def descend(residuals: Residuals, starts: Array) -> Descent:
    """Minimise the norm of the residuals from each start. `starts` has the shape (unknowns, starts)."""
    points, count = starts.copy(), starts.shape[1]
    differences = np.full(count, DIFFERENCE)
    values, jacobians, norms = _linearised(residuals, points, np.arange(count), differences)
    damping, idle_steps = np.full(count, 0.1), np.zeros(count, int)
    for _ in range(MOST_STEPS if len(points) else 0):
        patience = np.where(norms < 100 * ROUNDING, 1, PATIENCE)
        active = np.flatnonzero(np.isfinite(norms) & (norms > 0) & (idle_steps < patience))
        if not len(active):
            break
        old_norms = norms[active]
        step = _step(values[active], jacobians[active], damping[active] * np.minimum(old_norms, 1) ** 2)
        trial = points[:, active] + step
        new_values, new_jacobians, new_norms = _linearised(residuals, trial, active, differences[active])

        better, close = new_norms < old_norms, old_norms < CLOSE
        stalled = active[close & (new_norms > old_norms / 2)]
        differences[stalled] = np.minimum(30 * differences[stalled], WIDEST_DIFFERENCE)
        idle_steps[active] = np.where(new_norms < old_norms * (1 - LEAST_GAIN), 0, idle_steps[active] + 1)
        damping[active] *= np.where(better, 0.2, 10)

        # Close to a root, a step that is no worse is taken too, for the sake of its Jacobian.
        accepted = better | (close & (new_norms < old_norms + ROUNDING))
        moved = active[accepted]
        points[:, moved], norms[moved] = trial[:, accepted], new_norms[accepted]
        values[moved], jacobians[moved] = new_values[accepted], new_jacobians[accepted]
    return Descent(points, norms, jacobians)


def _linearised(
    residuals: Residuals, points: Array, owners: Array, differences: Array
) -> tuple[Array, Array, Array]:
    """Return the residuals at each point, their Jacobian and their norm, from one call of the function."""
    unknowns, count = points.shape
    # Each point as it is, and then moved along each unknown in turn.
    offsets = np.eye(unknowns, unknowns + 1, 1)[:, :, None] * differences
    probes = (points[:, None] + offsets).reshape(unknowns, (unknowns + 1) * count)
    found = residuals(probes, np.tile(owners, unknowns + 1)).reshape(-1, unknowns + 1, count)
    values = found[:, 0].T.copy()
    jacobians = ((found[:, 1:] - found[:, :1]) / differences).transpose(2, 0, 1)
    norms = np.sqrt((values**2).sum(axis=1))
    return values, np.where(np.isfinite(jacobians), jacobians, 0.0), np.where(np.isnan(norms), np.inf, norms)


def _step(values: Array, jacobians: Array, damping: Array) -> Array:
    """Return the damped least-squares step, cut so that no unknown moves by more than LONGEST_STEP."""
    left, singular, right = np.linalg.svd(jacobians, full_matrices=False)
    gains = np.where(singular > ROUNDING, singular / (singular**2 + damping[:, None]), 0.0)
    step = -np.einsum("nsk,ns->kn", right, gains * np.einsum("nms,nm->ns", left, values))
    return np.asarray(step * LONGEST_STEP / np.maximum(np.abs(step).max(axis=0), LONGEST_STEP))
