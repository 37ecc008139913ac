"""Graphs: the effective potential, and a binary's radial velocities."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.pictures.picture import Axis, Item, Picture, points, value
from orbitcalc.pictures.plane import Plane
from orbitcalc.solver.solution import Solution, shown_kind

POINTS = 1200


def _potential(
    height: Callable[[Array], Array],
    energy: float | None,
    turns: Sequence[float],
    circles: Sequence[float],
    axes: tuple[Axis, Axis],
) -> Picture:
    """`turns` and `circles` are the radii of the turning points and the circular orbits to show."""
    marked = np.array([*turns, *circles] or [1.0])
    reach = marked.max() * (1.3 if len(set(turns)) > 1 else 4)
    radii = np.union1d(np.linspace(0, reach, POINTS)[1:], np.geomspace(marked.min() / 50, reach, POINTS))
    levels = np.concatenate([height(np.append(marked, reach)), [] if energy is None else [energy]])
    if not circles and turns and height(marked[:1] / 3)[0] < levels[0]:
        levels = np.append(levels, height(marked[:1] / 3))  # a slope that falls to the centre
    levels = levels[np.isfinite(levels)] if np.isfinite(levels).any() else np.zeros(1)
    room = np.ptp(levels) or abs(levels[0]) or 1.0
    items = [Item("path", np.array([radii, height(radii)]), "effective potential")]
    if energy is not None:
        items.append(Item("level", points((0, energy), (reach, energy)), "energy"))
        items += [Item("point", points((radius, energy)), "turning point") for radius in turns]
    items += [Item("other", np.array([[r], height(np.array([r]))]), "circular orbit") for r in circles]
    frame = points((0, levels.min()), (reach, levels.max() + 0.4 * room))
    return Picture("Effective potential", items, frame, axes, to_scale=False)


def conic_potential(solution: Solution) -> Picture:
    plane = Plane(solution)
    whole = value(solution, "force_constant", 0.0) != 0
    strength = value(solution, "force_constant" if whole else "mu")
    axis = Axis("energy", kinds.ENERGY) if whole else Axis("energy per mass", kinds.SPECIFIC_ENERGY)
    return _potential(
        lambda r: (abs(strength) * plane.p / (2 * r) - strength) / r,
        -strength / (2 * plane.a),
        [radius for radius in (plane.periapsis, plane.apoapsis) if 0 < radius < math.inf],
        [plane.p] if strength > 0 and 0 < plane.p < 10 * plane.periapsis * (1 + plane.closed) else [],
        (Axis("radius"), axis),
    )


def central_potential(solution: Solution) -> Picture:
    if "well" not in solution.extras:
        raise InputError("--view potential needs --potential or --force. With --orbit, use --view orbit.")
    well, values = solution.extras["well"], solution.values
    turns = [value(solution, name) for name in ("periapsis", "apoapsis") if name in values]
    focus = turns or [value(solution, "circular_radius", value(solution, "radius", 1.0))]
    circles = [each.radius for each in well.circles if min(focus) / 5 < each.radius < 3 * max(focus)]
    length, energy = (shown_kind(kind, solution.natural) for kind in (kinds.LENGTH, kinds.ENERGY))
    level = value(solution, "energy") if "energy" in values else None
    return _potential(well.height, level, turns, circles, (Axis("radius", length), Axis("energy", energy)))


def radial_velocities(solution: Solution) -> Picture:
    """Over one period from periapsis, which is put on the node: a binary's givens do not place it."""
    period, e = value(solution, "period"), value(solution, "eccentricity")
    amplitudes = {n: value(solution, f"k{n}") for n in (1, 2) if f"k{n}" in solution.values}
    title = "Radial velocities" + ", with periapsis on the node" * (e > 0)
    if not amplitudes:
        if e >= 1 or not value(solution, "mass_ratio"):
            raise InputError("--view velocity needs two bodies that orbit each other. Use --view orbit.")
        amplitudes = {
            n: 2 * math.pi * value(solution, f"a{n}") / (period * math.sqrt(1 - e**2)) for n in (1, 2)
        }
        title += ", seen edge-on"
    unit = Conic(
        *(np.array([x]) for x in (1.0, -0.5, e, 1 - e))
    )  # a = 1, so its anomaly is the eccentric one
    anomaly = np.linspace(0, 2 * np.pi, POINTS)
    anomaly -= 0.9 * np.sin(anomaly)
    times = unit.time(anomaly) * period / (2 * np.pi)
    swing = np.cos(unit.true_anomaly(anomaly, np.array([math.sqrt(1 - e**2)]))) + e
    items = [
        Item(
            "second" if n == 1 else "path",
            np.array([times, size * swing * (1 if n == 1 else -1)]),
            f"body {n}",
        )
        for n, size in amplitudes.items()
    ]
    frame = np.hstack([item.points for item in items])
    axes = (Axis("time", kinds.TIME), Axis("radial velocity", kinds.SPEED))
    return Picture(title, [Item("guide", points((0, 0), (period, 0))), *items], frame, axes, to_scale=False)
