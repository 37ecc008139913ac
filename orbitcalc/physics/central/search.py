"""The paths that have two stated results: a survey of a grid, then Newton's method from where both cross."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from orbitcalc.physics import Array
from orbitcalc.physics.central.sketch import Bound, Falling, Plunging, Scattered, Scene, Sketch

Family = type[Bound | Scattered | Falling | Plunging]

X = np.arange(-42.1, 60, 0.4)  # in ln r: from under an attometre to beyond a gigaparsec
SURVEY_NODES, FINE_NODES = 32, 256
MOST_SEEDS, MOST_STEPS, MOST_ROOTS = 64, 24, 12
TIMED_SEEDS, TIMED_NODES = 12, 128  # since the time to an angle costs a dozen integrals
LEVEL = 1e-3  # a smaller miss may have either sign, for all that the survey can tell
NUDGE, CONVERGED = 1e-3, 1e-11
FOUND = 1e-6
SLIGHT = 1e-4  # radians: a smaller precession is known no better than one of this size
SAME = 1e-3
PARALLEL, MOST_LOOSE = 5 * NUDGE, 2  # so many loose roots may be a near tangency; more are a continuum
_SIGNED = ("energy", "time")


class Root(NamedTuple):
    energy: float
    angular_momentum: float
    within: float  # a radius that the path reaches
    far_end: float
    outbound: bool | None  # if it matters
    family: Family
    place: Array  # its coordinates
    loose: bool  # the two results hardly differ in how they change near it

    def agrees(self, scene: Scene, stated: Mapping[str, float], tolerance: float) -> bool:
        path = self.family(scene._replace(outbound=bool(self.outbound)), FINE_NODES, *self.place)
        directed = {"time", "fall_time"} if self.outbound is None and scene.radius else set()
        return all(
            _has(self.family, name) and abs(_miss(path, name, target, np.zeros(1))[0]) < tolerance
            for name, target in stated.items()
            if name not in directed
        )


class Endless(Exception):
    """A whole range of paths has the stated results."""


def paths_with(scene: Scene, stated: Mapping[str, float], ways: tuple[bool, ...]) -> list[Root]:
    """Bound ones first, then the innermost. `ways` are the directions that the start may have."""
    directed = scene.radius is not None and not scene.at_apsis and bool({"time", "fall_time"} & stated.keys())
    roots: list[Root] = []
    for family in (Bound, Scattered, Falling, Plunging):
        turns = family in (Bound, Scattered)
        if not all(_has(family, name) for name in stated) or (turns and scene.angular_momentum == 0):
            continue
        for outbound in ways if directed else ways[:1]:
            if family is Plunging and (outbound or not directed):
                continue
            for root in _roots(family, scene._replace(outbound=outbound), stated):
                root = root._replace(outbound=outbound if directed else None)
                if not any(_same(root, other) for other in roots):
                    roots.append(root)
        if len(roots) > MOST_ROOTS or sum(root.loose for root in roots) > MOST_LOOSE:
            raise Endless
    return roots


def _has(family: Family, name: str) -> bool:
    return name == "angular_momentum" or hasattr(family, name)


def _same(first: Root, second: Root) -> bool:
    if first.family is Plunging:  # which may be a falling path again, named from its start
        return first.outbound == second.outbound and np.allclose(first[:2], second[:2], rtol=SAME, atol=0)
    return first.outbound == second.outbound and np.allclose(first[1:4], second[1:4], rtol=SAME, atol=0)


def _miss(paths: Sketch, name: str, target: float, y: Array) -> Array:
    if name == "angular_momentum" and isinstance(paths, Falling | Plunging):
        return y  # which is idle, since these take a known angular momentum as it is
    value = getattr(paths, name)
    if name.startswith("precession"):
        lap = 1 if name == "precession" else 2 * paths.whole[0]
        return np.asarray(np.arcsinh((value - target) / np.maximum(abs(target), SLIGHT / lap)))
    if name == "climb":
        return np.asarray(np.arcsinh(value - target))
    if name == "radial_energy":
        return np.asarray(np.arcsinh((value - target) / (np.abs(paths.kinetic_energy) + target)))
    if target == 0:
        return np.asarray(np.arcsinh(value / (paths.energy_scale if name == "energy" else 1)))
    return np.asarray(
        np.arcsinh((value - target) / abs(target)) if name in _SIGNED else np.log(value / target)
    )


def _misses(family: Family, scene: Scene, stated: Mapping[str, float], points: Array, nodes: int) -> Array:
    paths = family(scene, nodes, *points)
    return np.array([_miss(paths, name, target, points[1]) for name, target in stated.items()])


def _seeds(family: Family, scene: Scene, stated: Mapping[str, float]) -> Array:
    """The corners of the cells in which both results are met. The second is tried only where the first is."""
    idle = family in (Falling, Plunging) and "angular_momentum" in stated
    ys = np.arange(2.0) if idle else family.Y
    grid = np.array(np.meshgrid(X, ys, indexing="ij"))
    rows, columns = np.indices((len(X) - 1, len(ys) - 1)).reshape(2, -1)
    for name, target in stated.items():
        corners = rows + np.array([[0], [0], [1], [1]]), columns + np.array([[0], [1], [0], [1]])
        needed, surveyed = np.zeros(grid.shape[1:], bool), np.full(grid.shape[1:], np.nan)
        needed[corners] = True
        surveyed[needed] = _misses(family, scene, {name: target}, grid[:, needed], SURVEY_NODES)[0]
        around = surveyed[corners]
        low, high = np.fmin.reduce(around), np.fmax.reduce(around)
        # Beside the edge of the family, a root may lie beyond the corners that exist.
        slack = np.where(np.isnan(around).any(axis=0), 0.5, LEVEL)
        met = (low < slack) & (high > -slack)
        if not met.any():
            return np.empty((2, 0))
        seeds = grid[:, corners[0][:, met].ravel(), corners[1][:, met].ravel()]
        rows, columns = rows[met], columns[met]
    seeds = np.unique(seeds, axis=1)
    sizes = np.abs(_misses(family, scene, stated, seeds, SURVEY_NODES)).max(axis=0)
    return seeds[:, np.argsort(sizes)[: TIMED_SEEDS if "time" in stated else MOST_SEEDS]]


def _roots(family: Family, scene: Scene, stated: Mapping[str, float]) -> list[Root]:
    if not (seeds := _seeds(family, scene, stated)).size:
        return []
    points, best, least = seeds, seeds.copy(), np.full(seeds.shape[1], np.inf)
    active, loose = np.arange(seeds.shape[1]), np.zeros(seeds.shape[1], bool)
    for _ in range(MOST_STEPS):
        nudged = np.hstack([points, *(points + NUDGE * axis[:, None] for axis in np.eye(2))])
        here, *beside = np.split(
            _misses(family, scene, stated, nudged, TIMED_NODES if "time" in stated else FINE_NODES), 3, axis=1
        )
        slopes, size = (np.array(beside) - here).T / NUDGE, np.abs(here).max(axis=0)
        better = size < least[active]
        best[:, active[better]], least[active[better]] = points[:, better], size[better]
        steepness = np.maximum(np.linalg.norm(slopes, axis=2), LEVEL).prod(axis=1)
        loose[active[better]] = (np.abs(np.linalg.det(slopes)) < PARALLEL * steepness)[better]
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
    return _real(family, scene, best[:, found], loose[found]) if found.size else []


def _real(family: Family, scene: Scene, places: Array, loose: Array) -> list[Root]:
    """Those with no barrier between their ends, and that pass the start. The innermost is first."""
    paths = family(scene, FINE_NODES, *places)
    real = np.isfinite(paths.whole[1])
    if radius := paths.scene.radius:
        low, high = np.sort([paths.anchor, paths.far_end], axis=0)
        real &= (low * (1 - FOUND) < radius) & (radius < high * (1 + FOUND))
    table = np.array([paths.energy, paths.angular_momentum, paths.anchor, paths.far_end]).T.tolist()
    roots = [Root._make([*table[n], None, family, places[:, [n]], loose[n]]) for n in np.flatnonzero(real)]
    # Sorted coarsely, so that of two that are the same the better stays first.
    return sorted(roots, key=lambda root: round(np.log(root.within), 2))
