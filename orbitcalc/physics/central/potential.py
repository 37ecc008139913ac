"""A potential from a force."""

from collections.abc import Callable

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Potential, Unsolvable, gauss
from orbitcalc.physics.jets import Jet

_NODES, _WEIGHTS = gauss(8)
# r F must fall at least as this power of r for the work out to an end of the range to count as finite.
LEAST_DECAY = 1e-3


def potential_of(force: Callable[[Array], Jet]) -> tuple[Potential, float]:
    """Also gives the radius of its zero: infinity if it can be, else the centre, else 1 or near it."""

    def work(low: Array, high: Array) -> Array:
        width = np.log(high / low)
        radii = low[..., None] * np.exp(width[..., None] * _NODES)
        return np.asarray(width * ((force(radii).value * radii) @ _WEIGHTS))

    def tail(index: int, outwards: int) -> float | None:
        """The work done beyond an end of the range, where the force is a power law or nothing."""
        radius, (pull, slope, _) = RADII[index], force(RADII[[index]])
        if pull[0] == 0:
            return 0.0
        power = 1 + radius * slope[0] / pull[0]
        return float(radius * pull[0] / abs(power)) if power * outwards < -LEAST_DECAY else None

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
