"""The paths that have two stated results.

Each family of paths is surveyed on a coarse grid of its two coordinates. Newton's method then starts from the
cells in which both results cross their stated values. A root is kept if it is a real path.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central.families import Bound, Falling, Paths, Plunging, Scattered, Setup

Family = type[Bound | Scattered | Falling | Plunging]

X = np.arange(-42.1, 60, 0.4)  # the survey, in ln r: from under an attometre to beyond a gigaparsec
SURVEY_NODES, FINE_NODES = 32, 256  # of the quadrature, in the survey and in Newton's method
MOST_SEEDS, MOST_STEPS, MOST_ROOTS = 64, 24, 12
TIMED_SEEDS, TIMED_NODES = 12, 128  # fewer of each, since the time to an angle costs a dozen integrals
SURVEY_ERROR = 1e-3  # a smaller residual may have either sign, for all that the survey can tell
NUDGE = 1e-3  # the step of the finite differences
CONVERGED, FOUND = 1e-11, 1e-6  # the residual at which to stop, and the largest that counts as a root
SLIGHT = 1e-4  # radians: a smaller precession is known no better than one of this size
SAME = 1e-3  # two roots that agree this well are one
PARALLEL = 5 * NUDGE  # at a degenerate root, the sine of the angle between the two gradients is below this
MOST_DEGENERATE = 2  # so many degenerate roots may be a near tangency; more are a continuum
_DIRECTED = {"time", "fall_time"}  # these depend on whether the start is outbound


class Root(NamedTuple):
    """A path that has the stated results."""

    energy: float
    angular_momentum: float
    anchor: float  # a radius that the path reaches
    far_end: float
    outbound: bool | None  # if it matters
    family: Family
    place: Array  # its coordinates
    degenerate: bool  # the two results change almost alike near it, so that they hardly fix it

    def agrees(self, setup: Setup, stated: Mapping[str, float], tolerance: float) -> bool:
        """Return whether the path has all these results, leaving out any that its direction leaves open."""
        path = self.family(setup._replace(outbound=bool(self.outbound)), FINE_NODES, *self.place)
        unknown = _DIRECTED if self.outbound is None and setup.radius else set()
        return all(
            _has(self.family, name) and abs(_residual(path, name, target, np.zeros(1))[0]) < tolerance
            for name, target in stated.items()
            if name not in unknown
        )


class InfinitelyMany(Exception):
    """A whole range of paths has the stated results."""


def paths_with(setup: Setup, stated: Mapping[str, float], directions: tuple[bool, ...]) -> list[Root]:
    """Return the paths with these results, bound ones first and then from the innermost.

    `directions` are the directions that the start may have, with True for outbound.
    """
    directed = setup.radius is not None and not setup.at_apsis and not _DIRECTED.isdisjoint(stated)
    roots: list[Root] = []
    for family in (Bound, Scattered, Falling, Plunging):
        turns = family in (Bound, Scattered)
        if not all(_has(family, name) for name in stated) or (turns and setup.angular_momentum == 0):
            continue
        for outbound in directions if directed else directions[:1]:
            if family is Plunging and (outbound or not directed):
                continue
            for root in _roots(family, setup._replace(outbound=outbound), stated):
                root = root._replace(outbound=outbound if directed else None)
                if not any(_same(root, other) for other in roots):
                    roots.append(root)
        if len(roots) > MOST_ROOTS or sum(root.degenerate for root in roots) > MOST_DEGENERATE:
            raise InfinitelyMany
    return roots


def _has(family: Family, name: str) -> bool:
    return name == "angular_momentum" or hasattr(family, name)


def _same(first: Root, second: Root) -> bool:
    def marks(root: Root) -> tuple[float, ...]:
        if first.family is Plunging:  # which may be a falling path again, named from its start
            return root.energy, root.angular_momentum
        return root.angular_momentum, root.anchor, root.far_end

    return first.outbound == second.outbound and np.allclose(marks(first), marks(second), rtol=SAME, atol=0)


def _residual(paths: Paths, name: str, target: float, y: Array) -> Array:
    """Return how far a result is from its target: a relative error nearby, and logarithmic far away."""
    if name == "angular_momentum" and isinstance(paths, Falling | Plunging):
        return y  # which has no other use, since these take a known angular momentum as it is
    value = getattr(paths, name)
    if name in ("precession", "precession_rate"):
        lap = 1 if name == "precession" else 2 * paths.whole[0]
        return np.asarray(np.arcsinh((value - target) / np.maximum(abs(target), SLIGHT / lap)))
    if name == "climb":
        return np.asarray(np.arcsinh(value - target))
    if name == "radial_energy":
        return np.asarray(np.arcsinh((value - target) / (np.abs(paths.kinetic_energy) + target)))
    if target == 0:
        return np.asarray(np.arcsinh(value / (paths.energy_scale if name == "energy" else 1)))
    if name in ("energy", "time"):  # which may be negative
        return np.asarray(np.arcsinh((value - target) / abs(target)))
    return np.asarray(np.log(value / target))


def _residuals(family: Family, setup: Setup, stated: Mapping[str, float], points: Array, nodes: int) -> Array:
    paths = family(setup, nodes, *points)
    return np.array([_residual(paths, name, target, points[1]) for name, target in stated.items()])


def _seeds(family: Family, setup: Setup, stated: Mapping[str, float]) -> Array:
    """Return the corners of the cells in which both results are met, the best first.

    The second result is computed only where the first is met.
    """
    y_is_unused = family in (Falling, Plunging) and "angular_momentum" in stated
    ys = np.arange(2.0) if y_is_unused else family.Y
    grid = np.array(np.meshgrid(X, ys, indexing="ij"))
    rows, columns = np.indices((len(X) - 1, len(ys) - 1)).reshape(2, -1)
    for name, target in stated.items():
        corners = rows + np.array([[0], [0], [1], [1]]), columns + np.array([[0], [1], [0], [1]])
        needed, surveyed = np.zeros(grid.shape[1:], bool), np.full(grid.shape[1:], np.nan)
        needed[corners] = True
        surveyed[needed] = _residuals(family, setup, {name: target}, grid[:, needed], SURVEY_NODES)[0]
        around = surveyed[corners]
        low, high = np.fmin.reduce(around), np.fmax.reduce(around)
        # Beside the edge of the family, a root may lie beyond the corners that exist.
        slack = np.where(np.isnan(around).any(axis=0), 0.5, SURVEY_ERROR)
        met = (low < slack) & (high > -slack)
        if not met.any():
            return np.empty((2, 0))
        seeds = grid[:, corners[0][:, met].ravel(), corners[1][:, met].ravel()]
        rows, columns = rows[met], columns[met]
    seeds = np.unique(seeds, axis=1)
    sizes = np.abs(_residuals(family, setup, stated, seeds, SURVEY_NODES)).max(axis=0)
    return seeds[:, np.argsort(sizes)[: TIMED_SEEDS if "time" in stated else MOST_SEEDS]]


def _roots(family: Family, setup: Setup, stated: Mapping[str, float]) -> list[Root]:
    """Run Newton's method from all the seeds at once, and return the real paths that it finds."""
    if not (seeds := _seeds(family, setup, stated)).size:
        return []
    points, best, least = seeds, seeds.copy(), np.full(seeds.shape[1], np.inf)
    active, degenerate = np.arange(seeds.shape[1]), np.zeros(seeds.shape[1], bool)
    nodes = TIMED_NODES if "time" in stated else FINE_NODES
    for _ in range(MOST_STEPS):
        nudged = np.hstack([points, *(points + NUDGE * axis[:, None] for axis in np.eye(2))])
        here, *beside = np.split(_residuals(family, setup, stated, nudged, nodes), 3, axis=1)
        slopes = (np.array(beside) - here).T / NUDGE  # a Jacobian for each point
        size = np.abs(here).max(axis=0)

        # Each seed keeps the best point that it has reached.
        better = size < least[active]
        best[:, active[better]], least[active[better]] = points[:, better], size[better]
        steepness = np.maximum(np.linalg.norm(slopes, axis=2), SURVEY_ERROR).prod(axis=1)
        degenerate[active[better]] = (np.abs(np.linalg.det(slopes)) < PARALLEL * steepness)[better]

        # A step is at most 1 in either coordinate.
        usable = np.isfinite(slopes).all(axis=(1, 2))
        step = np.linalg.pinv(np.where(usable[:, None, None], slopes, 0), 1e-7) @ here.T[:, :, None]
        step = step[:, :, 0].T / np.maximum(np.abs(step).max(axis=(1, 2)), 1)
        # One that has left the family goes half the way back.
        points = np.where(usable, points - step, (points + best[:, active]) / 2)
        going = ~(size < CONVERGED) & np.isfinite(least[active]) & (better | (least[active] > FOUND))
        points, active = points[:, going], active[going]
        if not active.size:
            break
    found = np.argsort(least)[: np.count_nonzero(least < FOUND)]
    return _real_paths(family, setup, best[:, found], degenerate[found]) if found.size else []


def _real_paths(family: Family, setup: Setup, places: Array, degenerate: Array) -> list[Root]:
    """Return the roots that pass the start and have no barrier between their ends, the innermost first."""
    paths = family(setup, FINE_NODES, *places)
    real = np.isfinite(paths.whole[1])
    if radius := paths.setup.radius:
        low, high = np.sort([paths.anchor, paths.far_end], axis=0)
        real &= (low * (1 - FOUND) < radius) & (radius < high * (1 + FOUND))
    table = np.array([paths.energy, paths.angular_momentum, paths.anchor, paths.far_end]).T.tolist()
    roots = [
        Root._make([*table[n], None, family, places[:, [n]], degenerate[n]]) for n in np.flatnonzero(real)
    ]
    # Sorted coarsely, so that of two that are the same the better stays first.
    return sorted(roots, key=lambda root: round(np.log(root.anchor), 2))
