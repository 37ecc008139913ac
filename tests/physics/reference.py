"""Kepler's problem in 50-digit arithmetic, by Lagrange's f and g from the start: not the program's method."""

from math import factorial

import mpmath as mp
import numpy as np


def _stumpff(z):
    if abs(z) < 1e-8:  # elsewhere the closed forms keep over forty digits
        return [mp.fsum((-z) ** n / factorial(2 * n + k) for n in range(6)) for k in (2, 3)]
    x = mp.sqrt(mp.mpc(z))
    return [mp.re((1 - mp.cos(x)) / z), mp.re((x - mp.sin(x)) / x**3)]


@mp.workdps(50)
def position_after(mu, position, velocity, time):
    mu, time = mp.mpf(float(mu)), mp.mpf(float(time))
    r, v = (mp.matrix([float(x) for x in vector]) for vector in (position, velocity))
    radius, climb = mp.norm(r), mp.fdot(r, v)
    beta = 2 * mu / radius - mp.fdot(v, v)

    def terms(s):
        c2, c3 = _stumpff(beta * s * s)
        return s * s * c2, s**3 * c3

    def late(s):
        g2, g3 = terms(s)
        return radius * (s - beta * g3) + climb * g2 + mu * g3 - time

    low, high = mp.mpf(0), time / radius / 1e6
    while late(high) * time < 0:
        low, high = high, 2 * high
    for _ in range(110):
        middle = (low + high) / 2
        low, high = (middle, high) if late(middle) * time < 0 else (low, middle)
    g2, g3 = terms(low)
    return np.array([float(x) for x in (1 - mu * g2 / radius) * r + (time - mu * g3) * v])


def relative_error(found, truth):
    return np.linalg.norm(found - truth, axis=-1) / np.linalg.norm(truth, axis=-1)
