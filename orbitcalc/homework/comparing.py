"""How near an answer is to a value."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.homework.claims import Claim
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.solver.solution import Solution

# Directions that are not kept in [0, 360°), though a whole turn brings them back.
SIGNED_DIRECTIONS = ("phase_angle", "current_phase", "to_true_anomaly", "burn_angle", "apse_rotation")


def wraps(solution: Solution, name: str) -> bool:
    """Whether it is a direction, as against an angle swept, which counts its turns."""
    if name.endswith(("mean_anomaly", "eccentric_anomaly")):
        return bool(np.all(solution.values.get("bound", False)))
    return QUANTITIES[name].wraps or name in SIGNED_DIRECTIONS


def differ(first: Array, second: Array, part: float = 1e-9) -> bool:
    """Never, if either is NaN."""
    return bool((abs(first - second) > part * abs(second)).any())


class Comparison:
    """Of one answer with many values: a column each, with a row for each component."""

    def __init__(self, solution: Solution, claim: Claim) -> None:
        self.claim, self.kind = claim, QUANTITIES[claim.name].kind
        self.wraps = wraps(solution, claim.name)
        self.last_place = np.array([[each.number.last_place * each.scale] for each in claim.measures])

    def gaps(self, values: Array) -> Array:
        gap = self.claim.value[:, None] - values.reshape(len(self.claim.measures), -1)
        return np.asarray(np.abs(shortest_turn(gap) if self.wraps else gap))

    def errors(self, values: Array) -> Array:
        """Relative to each value."""
        gap = np.hypot.reduce(self.gaps(values))
        size = np.hypot.reduce(np.abs(values.reshape(len(self.claim.measures), -1)))
        # Nothing is a part of zero: a ratio or an angle is then measured against 1.
        of_zero = gap if self.kind in (kinds.ANGLE, kinds.NUMBER) else gap > 0
        with np.errstate(all="ignore"):
            return np.asarray(np.where(size == 0, of_zero, np.minimum(gap / size, 1e300)))

    def rounded_from(self, values: Array) -> Array:
        """Whether the answer is each value, rounded to the two or more digits typed."""
        gaps = self.gaps(values)
        enough = np.array([[measure.number.digits >= 2] for measure in self.claim.measures])
        return np.asarray(((gaps == 0) | (enough & (gaps <= self.last_place * (0.5 + 1e-9)))).all(axis=0))
