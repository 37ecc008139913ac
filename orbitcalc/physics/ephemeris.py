"""The planets' positions and velocities, from ERFA's series, which are astropy's built-in ephemeris.

ERFA is called directly: astropy's `Time` may download leap seconds, and warns of far dates.
A date is in seconds from 1970, with 86,400 to every day.
"""

import numpy as np

from orbitcalc.physics import Array

PLANETS = ("Mercury", "Venus", "Earth", "Mars", "Jupiter", "Saturn", "Uranus", "Neptune")
DAY = 86400.0
FIRST_YEAR, LAST_YEAR = 1000, 2999  # the series hold for a thousand years either side of 2000
FIRST_DATE = float(np.datetime64(f"{FIRST_YEAR}", "s").astype(int))
LAST_DATE = float(np.datetime64(f"{LAST_YEAR}-12-31T23:59:59", "s").astype(int))
_JULIAN_DATE_OF_1970 = 2440587.5
_TT_MINUS_TAI = 32.184
_OBLIQUITY = np.radians(84381.448 / 3600)  # at J2000, as JPL's ecliptic frame has it
_COS, _SIN = np.cos(_OBLIQUITY), np.sin(_OBLIQUITY)
_TO_ECLIPTIC = np.array([[1, 0, 0], [0, _COS, _SIN], [0, -_SIN, _COS]])


def planet_state(planet: str, dates: Array) -> tuple[Array, Array]:
    """Return the position and velocity about the Sun, in the ecliptic frame of J2000.

    They are NaN outside the years for which the series hold.
    """
    import erfa

    valid = (dates >= FIRST_DATE) & (dates <= LAST_DATE)
    # The Earth's series is long, and a table repeats its dates.
    days, rows = np.unique(np.where(valid, dates, 0.0) / DAY, return_inverse=True)
    # The ufunc forms return a status where the plain ones would warn.
    year, month, day, fraction, _ = erfa.ufunc.jd2cal(_JULIAN_DATE_OF_1970, days)
    leap_seconds, _ = erfa.ufunc.dat(year, month, day, fraction)
    days = days + (leap_seconds + _TT_MINUS_TAI) / DAY
    if planet == "Earth":  # the other series has only the centre of mass of the Earth and the Moon
        state = erfa.ufunc.epv00(_JULIAN_DATE_OF_1970, days)[0]
    else:
        state = erfa.ufunc.plan94(_JULIAN_DATE_OF_1970, days, PLANETS.index(planet) + 1)[0]
    position, velocity = (
        np.where(valid, (_TO_ECLIPTIC @ state[part].T)[:, rows] * erfa.DAU, np.nan) for part in "pv"
    )
    return position, velocity / DAY


class Track:
    """A planet's states over a span by cubic interpolation, which is much quicker for a search's dates."""

    def __init__(self, planet: str, first: float, last: float, step: float) -> None:
        count = max(int(np.ceil((last - first) / step)), 3) + 1
        if last - first < DAY:
            first, last = max(first - DAY, FIRST_DATE), min(last + DAY, LAST_DATE)
        self._first, self._step = first, (last - first) / (count - 1)
        self._states = np.vstack(planet_state(planet, np.linspace(first, last, count)))

    def __call__(self, dates: Array) -> tuple[Array, Array]:
        place = (dates - self._first) / self._step
        start = np.clip(np.floor(place).astype(int) - 1, 0, self._states.shape[1] - 4)
        a, b, c, d = (place - start - node for node in range(4))
        # Lagrange's weights for the four nearest samples.
        weights = (-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6)
        state = np.zeros((6, len(dates)))
        for node, weight in enumerate(weights):
            state += weight * self._states.take(start + node, axis=1)
        return state[:3], state[3:]
