"""The exact motion of a chaser near a target on a circle, in the frame that turns with the target."""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.physics.states import eccentricity_vector, specific_energy
from orbitcalc.physics.vectors import cross, dot, norm, vector


def exact_offset(mu: Array, radius: Array, offset: Array, offset_velocity: Array, time: Array) -> Array:
    """Return the chaser's offset after a time, on its own conic. x is outward and y along the motion."""
    rate = np.sqrt(mu / radius**3)
    x, y, z, time, mu = np.broadcast_arrays(offset[0] + radius, offset[1], offset[2], time, mu)
    position = vector(x, y, z)
    velocity = offset_velocity + rate * vector(-y, x, np.zeros_like(x))
    spin = cross(position, velocity)
    r, h, e = norm(position), norm(spin), norm(eccentricity_vector(position, velocity, mu))
    conic = Conic(mu, specific_energy(position, velocity, mu), e, h**2 / (mu * (1 + e)))

    start = conic.anomaly_at(r, dot(position, velocity) / r)
    end = conic.anomaly_after(conic.nearest_passage(conic.time(start), time))
    swept = conic.true_anomaly(end, h) - conic.true_anomaly(start, h)
    outward = position / r
    x, y, z = conic.radius(end) * (np.cos(swept) * outward + np.sin(swept) * cross(spin, outward) / h)
    cosine, sine = np.cos(rate * time), np.sin(rate * time)
    return vector(x * cosine + y * sine - radius, y * cosine - x * sine, z)
