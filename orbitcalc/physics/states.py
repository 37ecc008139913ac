"""The constants of the motion, from a position and a velocity."""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING, subtract
from orbitcalc.physics.vectors import cross, norm

# A circular state written in doubles has an eccentricity of up to a few 1e-15, pointing anywhere.
CIRCULAR = 4 * ROUNDING


def specific_energy(position: Array, velocity: Array, mu: Array) -> Array:
    # Extended precision: the terms nearly cancel on a long ellipse, and the period inherits the error.
    r, v = position.astype(np.longdouble), velocity.astype(np.longdouble)
    return np.asarray(subtract((v**2).sum(axis=0) / 2, mu / norm(r)), float)


def eccentricity_vector(position: Array, velocity: Array, mu: Array) -> Array:
    """Return the vector of length e that points to periapsis, under repulsion too."""
    towards = subtract(cross(velocity, cross(position, velocity)), mu * position / norm(position))
    return np.where(norm(towards) < CIRCULAR * np.abs(mu), 0.0, towards / np.abs(mu))


def inclination(angular_momentum: Array) -> Array:
    """Return the inclination. It is exactly 0 or π for a plane that is flat to within rounding."""
    x, y, z = angular_momentum
    tilt = np.hypot(x, y)
    return np.asarray(np.arctan2(np.where(tilt < ROUNDING * np.abs(z), 0.0, tilt), z))
