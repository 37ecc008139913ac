"""Arithmetic that returns zero, not noise, when a result is all rounding error.

This is what makes the escape speed give an exact parabola, and 90 degrees an exactly radial path.
"""

import math
import sys

import numpy as np

from orbitcalc.physics import Array

# What a chain of a dozen operations can lose. Differences below it carry no information.
ROUNDING = 16 * sys.float_info.epsilon
TURN = 2 * math.pi
# A path that dips less than this fraction of the radius only touches the surface.
TOUCHING = 1e-12


def _unless_noise(result: Array, size: Array) -> Array:
    """Replace a result by zero where it is within the rounding error of a number of this size."""
    noise = abs(result) < ROUNDING * abs(size)
    if isinstance(result, np.float64) and not noise:  # a scalar stays one, which keeps it quick
        return result
    return np.where(noise, 0.0, result) if np.count_nonzero(noise) else np.asarray(result)


def add(left: Array, right: Array) -> Array:
    return _unless_noise(left + right, left)


def subtract(left: Array, right: Array) -> Array:
    return _unless_noise(left - right, left)


# An angle has met fewer operations than a sum, so it is trusted further.
def sin(angle: Array) -> Array:
    return _unless_noise(np.sin(angle), angle / 8)


def cos(angle: Array) -> Array:
    return _unless_noise(np.cos(angle), angle / 8)


def wrap(angle: Array) -> Array:
    """Return the same direction in [0, 2π). What is a whole turn but for rounding becomes zero."""
    if not np.count_nonzero(abs(angle) >= TURN):
        wrapped = np.asarray(angle + TURN * (angle < 0))  # the usual case, and much quicker than mod
    else:
        wrapped = np.asarray(np.mod(angle, TURN))
    wrapped[wrapped > TURN * (1 - ROUNDING / 4)] = 0.0
    return wrapped


def shortest_turn(angle: Array) -> Array:
    """Return the same direction in [−π, π]."""
    return np.asarray(angle - TURN * np.rint(angle / TURN))
