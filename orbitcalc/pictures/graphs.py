"""Graphs: the effective potential, a binary's radial velocities, and two masses on a spring."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.pictures.picture import Axis, Item, Picture, note, points, value
from orbitcalc.pictures.plane import Plane
from orbitcalc.solver.solution import Solution, shown_kind

POINTS = 1200


def _potential(
    potential: Callable[[Array], Array],
    barrier: float,
    energy: float | None,
    turns: Sequence[float],
    circles: Sequence[float],
    axes: tuple[Axis, Axis],
) -> Picture:
    """The centrifugal term is barrier/r². `turns` and `circles` are the radii to mark."""

    def height(radii: Array) -> Array:
        return np.asarray(potential(radii) + barrier / radii**2)

    length, kind = (axis.kind for axis in axes)
    marked = np.array([*turns, *circles] or [1.0])
    reach = marked.max() * (1.3 if len(set(turns)) > 1 else 4)
    radii = np.union1d(np.linspace(0, reach, POINTS)[1:], np.geomspace(marked.min() / 50, reach, POINTS))
    # Zero, and both terms at the outermost circle, or else at the outermost mark.
    sample = np.array([max(circles or marked)])
    levels = np.concatenate(
        [height(np.append(marked, reach)), [0, energy or 0], potential(sample), barrier / sample**2]
    )
    if not circles and turns and height(marked[:1] / 3)[0] < levels[0]:
        levels = np.append(levels, height(marked[:1] / 3))  # a slope that falls to the centre
    levels = levels[np.isfinite(levels)]
    room = np.ptp(levels) or 1.0
    items = [
        Item("guide", points((0, 0), (reach, 0))),
        Item("path", np.array([radii, height(radii)]), "effective potential"),
    ]
    if barrier:
        items.append(Item("second", np.array([radii, potential(radii)]), "potential V"))
        items.append(Item("third", np.array([radii, barrier / radii**2]), "centrifugal term"))
    if energy is not None:
        items.append(
            Item("level", points((0, energy), (reach, energy)), "energy", note=note("E = ", energy, kind))
        )
        items += [
            Item("point", points((r, energy)), "turning point", note=note("", r, length)) for r in turns
        ]
    for r in circles:
        words = None if np.isclose(r, turns, rtol=1e-6, atol=0).any() else note("", r, length)
        items.append(Item("other", np.array([[r], height(np.array([r]))]), "circular orbit", note=words))
    frame = points((0, levels.min()), (reach, levels.max() + 0.15 * room))
    return Picture("Effective potential", items, frame, axes, to_scale=False)


def conic_potential(solution: Solution) -> Picture:
    plane = Plane(solution)
    whole = value(solution, "force_constant", 0.0) != 0
    strength = value(solution, "force_constant" if whole else "mu")
    axis = Axis("energy", kinds.ENERGY) if whole else Axis("energy per mass", kinds.SPECIFIC_ENERGY)
    return _potential(
        lambda r: -strength / r,
        abs(strength) * plane.p / 2,
        -strength / (2 * plane.a),
        [radius for radius in sorted({plane.periapsis, plane.apoapsis}) if 0 < radius < math.inf],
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
    barrier, axes = (
        well.angular_momentum**2 / (2 * well.mass),
        (Axis("radius", length), Axis("energy", energy)),
    )
    return _potential(lambda r: well.potential(r).value + 0 * r, barrier, level, turns, circles, axes)


def radial_velocities(solution: Solution) -> Picture:
    """Over one period from periapsis, which is put on the node: a binary's givens do not place it."""
    period, e = value(solution, "period"), value(solution, "eccentricity")
    amplitudes = {n: value(solution, f"k{n}") for n in (1, 2) if f"k{n}" in solution.values}
    title = "Radial velocities, with periapsis on the node" if e > 0 else "Radial velocities"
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
            note=note(f"K{n} = ", size, kinds.SPEED),
        )
        for n, size in amplitudes.items()
    ]
    frame = np.hstack([item.points for item in items])
    axes = (Axis("time", kinds.TIME), Axis("radial velocity", kinds.SPEED))
    return Picture(title, [Item("guide", points((0, 0), (period, 0))), *items], frame, axes, to_scale=False)


def vibration(solution: Solution) -> Picture:
    """Over one period from the greatest stretch, whose size the givens leave open."""
    period, ratio = value(solution, "period"), value(solution, "mass_ratio")
    times = np.linspace(0, period, POINTS)
    stretch = np.cos(2 * np.pi * times / period)
    items = [
        Item("guide", points((0, 0), (period, 0)), note=note("T = ", period, kinds.TIME)),
        Item("second", np.array([times, -ratio / (1 + ratio) * stretch]), "body 1"),
        Item("path", np.array([times, stretch / (1 + ratio)]), "body 2"),
    ]
    axes = (Axis("time", kinds.TIME), Axis("displacement / greatest stretch", kinds.NUMBER))
    frame = np.hstack([item.points for item in items])
    return Picture("Both masses about their centre of mass", items, frame, axes, to_scale=False)
