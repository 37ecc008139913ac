"""An orbit as it is seen from afar: its radial velocity, and its place on the sky.

At a given phase and eccentricity, each is a sum of two terms with constant coefficients. So a fit has to
search only for the period, the phase and the eccentricity.
"""

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.physics.rounding import shortest_turn


def position_terms(mean_anomaly: Array, eccentricity: float) -> Array:
    """Return x and y in the plane of an ellipse whose semi-major axis is 1, with periapsis on +x."""
    e = np.array([eccentricity])
    ellipse = Conic(mu=np.ones(1), energy=np.array([-0.5]), eccentricity=e, periapsis=1 - e)
    anomaly = ellipse.anomaly_after(shortest_turn(mean_anomaly))
    return np.array([np.cos(anomaly) - e, np.sqrt(1 - e**2) * np.sin(anomaly)])


def velocity_terms(position: Array, eccentricity: float) -> Array:
    """Return cos ν + e and −sin ν, whose coefficients in the radial velocity are K cos ω and K sin ω."""
    cosine, sine = position / np.hypot(*position)
    return np.array([cosine + eccentricity, -sine])


def thiele_innes(size: float, inclination: float, node: float, argument: float) -> Array:
    """Return the matrix [[A, F], [B, G]], which takes `position_terms` to north and east."""
    return np.asarray(size * _rotation(node) @ np.diag([1, np.cos(inclination)]) @ _rotation(argument))


def campbell(matrix: Array) -> tuple[float, float, float, float]:
    """Return the arguments of `thiele_innes` that give a matrix, with the node under half a turn.

    Adding half a turn to both the node and the argument of periapsis gives the same matrix.
    """
    (a, f), (b, g) = matrix
    direct, retrograde = complex(a + g, b - f), complex(a - g, b + f)
    size = (abs(direct) + abs(retrograde)) / 2
    inclination = 2 * np.arctan2(np.sqrt(abs(retrograde)), np.sqrt(abs(direct)))
    node = (np.angle(direct) + np.angle(retrograde)) / 2 % np.pi
    return size, float(inclination), float(node), float(np.angle(direct) - node)


def _rotation(angle: float) -> Array:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
