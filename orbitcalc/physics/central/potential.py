"""A potential from a force, and a potential's limits at the centre and far away."""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central import PER_DECADE, RADII, Potential, Unsolvable, gauss
from orbitcalc.physics.jets import Jet

_NODES, _WEIGHTS = gauss(8)
# r F must fall at least as this power of r for the work out to an end of the range to count as finite.
LEAST_DECAY = 1e-3
# A formula has lost digits where a step of PROBE in ln r strays from its own derivatives by NOISY.
PROBE, NOISY = 1e-7, 1e-12
CONSISTENT = 1e-10  # two estimates of the potential at the centre agree this well if it is finite there


def potential_of(force: Callable[[Array], Jet]) -> tuple[Potential, float]:
    """Return a force's potential, and the radius of its zero: infinity, else the centre, else 1 or near it.

    The work is tabulated between the searched radii, and integrated from the nearest of them.
    """

    def work(low: Array, high: Array) -> Array:
        width = np.log(high / low)
        radii = low[..., None] * np.exp(width[..., None] * _NODES)
        return np.asarray(width * ((force(radii).value * radii) @ _WEIGHTS))

    def tail(index: int, outwards: int) -> float | None:
        """Return the work beyond an end of the range, if finite, taking the force there as a power law."""
        radii = RADII[[index, index - outwards * PER_DECADE]]
        pulls = force(radii).value
        if pulls[0] == 0:
            return 0.0
        power = 1 + _power_between(radii, pulls)
        return float(radii[0] * pulls[0] / abs(power)) if power * outwards < -LEAST_DECAY else None

    with np.errstate(all="ignore"):
        steps = work(RADII[:-1], RADII[1:])
        if (beyond := tail(-1, 1)) is not None:
            start, level, zero = len(steps), beyond, np.inf
        elif (within := tail(0, -1)) is not None:
            start, level, zero = 0, -within, 0.0
        elif (usable := np.flatnonzero(np.isfinite(steps))).size:
            start = int(usable[np.argmin(np.abs(np.log(RADII[usable])))])
            level, zero = 0.0, float(RADII[start])
        else:
            raise Unsolvable("it has no finite value at any radius")
        # Summed away from the zero, so that small values keep their digits.
        inner, outer = np.cumsum(steps[:start][::-1])[::-1], -np.cumsum(steps[start:])
        table = level + np.concatenate([inner, [0.0], outer])

    def potential(radius: Array) -> Jet:
        radius = np.atleast_1d(radius)
        index = np.clip(np.searchsorted(RADII, radius) - (radius > zero), 0, len(RADII) - 1)
        pull = force(radius)
        with np.errstate(all="ignore"):
            return Jet(table[index] - work(RADII[index], radius), -pull.value, -pull.slope)

    return potential, zero


def with_smooth_core(potential: Potential) -> Potential:
    """Where rounding wrecks a formula near the centre, as in ln(1+r)/r, continue it by its Taylor series."""
    here, steps = potential(RADII), RADII * PROBE
    error = np.abs(potential(RADII + steps).value - _extrapolated(here, steps).value)
    noisy = error > NOISY * np.abs(here.value)
    if not noisy[0]:
        return potential
    places = np.flatnonzero(noisy)
    last = places[np.argmax(np.diff(places, append=np.inf) > PER_DECADE)]  # before the first clean decade
    edges = RADII[last] * np.array([1.0, 2.0])
    centre, check = _extrapolated(potential(edges), -edges).value
    if not abs(centre - check) < CONSISTENT * abs(centre):
        return potential
    edge = potential(edges[:1])

    def smooth(radius: Array) -> Jet:
        parts = zip(_extrapolated(edge, radius - edges[0]), potential(radius), strict=True)
        return Jet(*(np.where(radius < edges[0], inner, outer) for inner, outer in parts))

    return smooth


def _extrapolated(jet: Jet, step: Array) -> Jet:
    """Return the second-order Taylor series of a jet, a step away."""
    value = jet.value + step * (jet.slope + step * jet.curvature / 2)
    return Jet(value, jet.slope + step * jet.curvature, jet.curvature)


def limit_at_infinity(potential: Potential) -> float:
    """Return what a potential rises to, if it keeps the power law that it has at the last radius."""
    radii = RADII[[-1, -1 - PER_DECADE]]
    values, slopes, _ = potential(radii)
    if not (slopes > 0).all():
        return float(values[0])
    power = 1 + _power_between(radii, slopes)
    return float(values[0] - radii[0] * slopes[0] / power) if power < -NOISY else np.inf


def _power_between(radii: Array, values: Array) -> float:
    """Return the exponent of the power law through two values. A derivative would underflow sooner."""
    return float(np.log(values[0] / values[1]) / np.log(radii[0] / radii[1]))
