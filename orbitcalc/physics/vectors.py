"""Three-vectors of shape (3, N)."""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import add, subtract


def vector(x: Array, y: Array, z: Array) -> Array:
    return np.array(np.broadcast_arrays(*np.atleast_1d(x, y, z)))


def dot(a: Array, b: Array) -> Array:
    return add(add(a[0] * b[0], a[1] * b[1]), a[2] * b[2])


def cross(a: Array, b: Array) -> Array:
    """Return the cross product. It is exactly zero for vectors that are parallel to within rounding."""
    return vector(*(subtract(a[i] * b[j], a[j] * b[i]) for i, j in ((1, 2), (2, 0), (0, 1))))


def norm(a: Array) -> Array:
    return np.asarray(np.sqrt(a[0] ** 2 + a[1] ** 2 + a[2] ** 2))
