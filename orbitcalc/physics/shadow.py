"""Where an ellipse enters and leaves the central body's cylindrical shadow."""

import numpy as np

from orbitcalc.physics import Array

# The least leading coefficient, relative to the largest. A smaller one only means a root far from midnight.
_LEAST_LEAD = 1e-13


def shadow_edges(e: Array, width: Array, beta: Array, sun_anomaly: Array) -> Array:
    """Return the true anomalies of entry and exit, and the angle between them, which is zero for a miss.

    `width` is the body's radius over the semi-latus rectum, and `beta` is the Sun's angle from the orbit's
    plane. An orbit that clears the surface has one dark arc at most.
    """
    e, width, beta, midnight = np.broadcast_arrays(e, width, beta, sun_anomaly + np.pi)
    along, across, tilt = e * np.cos(midnight), e * np.sin(midnight), np.sin(beta) ** 2

    # At an angle θ from midnight it is dark if sin²θ + sin²β cos²θ < (R/r)². In t = tan(θ/2) the edges of
    # the shadow are roots of a quartic, and the night side is from t = −1 to 1.
    a, b, c = width * (1 - along), -2 * width * across, width * (1 + along)
    quartic = np.array([a**2 - tilt, 2 * a * b, b**2 + 2 * a * c - 4 + 2 * tilt, 2 * b * c, c**2 - tilt])
    # The roots cut the night side into arcs, each of which is dark or lit throughout.
    ends = np.ones((1, len(e)))
    cuts = np.sort(np.vstack([-ends, np.clip(_real_parts_of_roots(quartic), -1, 1), ends]), axis=0)
    middles = (cuts[:-1] + cuts[1:]) / 2
    dark = sum(coefficient * middles ** (4 - n) for n, coefficient in enumerate(quartic)) > 0
    dark &= cuts[1:] > cuts[:-1]
    entry = 2 * np.arctan(np.where(dark, cuts[:-1], 1).min(axis=0))
    leaving = 2 * np.arctan(np.where(dark, cuts[1:], -1).max(axis=0))
    return np.array([midnight + entry, midnight + leaving, np.maximum(leaving - entry, 0)])


def _real_parts_of_roots(quartic: Array) -> Array:
    """Return the real parts of the roots, as eigenvalues of the companion matrix.

    That of a complex root only cuts an arc in two, which does no harm.
    """
    least = _LEAST_LEAD * np.abs(quartic).max(axis=0)
    lead = np.where(np.abs(quartic[0]) < least, least, quartic[0])
    companion = np.tile(np.eye(4, k=-1), (quartic.shape[1], 1, 1))
    companion[:, 0] = np.nan_to_num(-quartic[1:] / lead, posinf=0, neginf=0).T
    return np.asarray(np.linalg.eigvals(companion).real.T)
