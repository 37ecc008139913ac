"""Graphs: the effective potential, a binary's radial velocities, and two masses on a spring."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Line,
    Picture,
    points,
)
from orbitcalc.pictures.values import note, value
from orbitcalc.solver.solution import Solution, shown_kind

POINTS = 1200


def _potential(
    potential: Callable[[Array], Array],
    barrier: float,
    energy: float | None,
    turns: Mapping[str, float],
    circles: Sequence[float],
    axes: tuple[Axis, Axis],
) -> Picture:
    """Draw the effective potential, which is the potential plus the centrifugal term barrier/r².

    `turns` has the radii of the turning points by their symbols, and `circles` those of the circular orbits.
    """

    def effective(radii: Array) -> Array:
        return np.asarray(potential(radii) + barrier / radii**2)

    length, energy_kind = axes[0].kind, axes[1].kind
    marked = np.array([*turns.values(), *circles] or [1.0])
    reach = marked.max() * (1.3 if len(turns) > 1 else 4)
    radii = np.union1d(np.linspace(0, reach, POINTS)[1:], np.geomspace(marked.min() / 50, reach, POINTS))
    # The view must hold the marks, zero, the energy, and both terms at the outermost circle or mark.
    sample = np.array([max(circles or marked)])
    levels = np.concatenate(
        [effective(np.append(marked, reach)), [0, energy or 0], potential(sample), barrier / sample**2]
    )
    if not circles and turns and effective(marked[:1] / 3)[0] < levels[0]:
        levels = np.append(levels, effective(marked[:1] / 3))  # a slope that falls to the centre
    levels = levels[np.isfinite(levels)]
    room = np.ptp(levels) or 1.0
    items = [
        Item("guide", points((0, 0), (reach, 0))),
        Item("path", np.array([radii, effective(radii)]), "effective potential"),
    ]
    if barrier:
        items.append(Item("second", np.array([radii, potential(radii)]), "potential V"))
        items.append(Item("third", np.array([radii, barrier / radii**2]), "centrifugal term"))
    if energy is not None:
        line = points((0, energy), (reach, energy))
        items.append(Item("level", line, "energy", note=note("E = ", energy, energy_kind)))
        items += [
            Item("point", points((r, energy)), "turning point", note=note(f"{symbol} = ", r, length))
            for symbol, r in turns.items()
        ]
    for r in circles:
        is_noted = np.isclose(r, list(turns.values()), rtol=1e-6, atol=0).any()  # as a turning point
        words = None if is_noted else note("r_c = ", r, length)
        items.append(Item("other", np.array([[r], effective(np.array([r]))]), "circular orbit", note=words))
    frame = points((0, levels.min()), (reach, levels.max() + 0.15 * room))
    return Picture("Effective potential", items, frame, axes, to_scale=False)


def _turns(periapsis: float, apoapsis: float) -> dict[str, float]:
    radii = {"r": periapsis} if periapsis == apoapsis else {"r_p": periapsis, "r_a": apoapsis}
    return {symbol: radius for symbol, radius in radii.items() if 0 < radius < math.inf}


def conic_potential(solution: Solution) -> Picture:
    """Draw an inverse-square force's effective potential. It is per unit of mass if there is no mass."""
    orbit = DrawnOrbit(solution)
    if strength := value(solution, "force_constant", 0.0):
        energy_axis = Axis("energy", kinds.ENERGY)
    else:
        strength, energy_axis = value(solution, "mu"), Axis("energy per mass", kinds.SPECIFIC_ENERGY)
    # The circular orbit lies at r = p, which is out of sight on a very eccentric hyperbola.
    in_sight = (20 if orbit.closed else 10) * orbit.periapsis
    return _potential(
        lambda r: -strength / r,
        barrier=abs(strength) * orbit.p / 2,
        energy=-strength / (2 * orbit.a),
        turns=_turns(orbit.periapsis, orbit.apoapsis if orbit.e else orbit.periapsis),
        circles=[orbit.p] if strength > 0 and 0 < orbit.p < in_sight else [],
        axes=(Axis("radius"), energy_axis),
    )


def central_potential(solution: Solution) -> Picture:
    """Draw the effective potential of the user's own potential or force."""
    if "well" not in solution.extras:
        raise InputError("--view potential needs --potential or --force. With --orbit, use --view orbit.")
    well, values = solution.extras["well"], solution.values
    turns = _turns(value(solution, "periapsis", 0.0), value(solution, "apoapsis", math.inf))
    radii = list(turns.values()) or [value(solution, "circular_radius", value(solution, "radius", 1.0))]
    radius_axis = Axis("radius", shown_kind(kinds.LENGTH, solution.natural))
    energy_axis = Axis("energy", shown_kind(kinds.ENERGY, solution.natural))
    return _potential(
        lambda r: well.potential(r).value + 0 * r,  # even a constant potential must give an array
        barrier=well.angular_momentum**2 / (2 * well.mass),
        energy=value(solution, "energy") if "energy" in values else None,
        turns=turns,
        circles=[each.radius for each in well.circles if min(radii) / 5 < each.radius < 3 * max(radii)],
        axes=(radius_axis, energy_axis),
    )


class _Star(NamedTuple):
    """One body of a binary: the names of its variables, and how its curve is drawn."""

    number: int
    amplitude: str
    semi_major_axis: str
    line: Line
    sign: int


_STARS = (_Star(1, "k1", "a1", "second", 1), _Star(2, "k2", "a2", "path", -1))


def radial_velocities(solution: Solution) -> Picture:
    """Draw one period from periapsis, which is put on the node, since a binary's givens do not place it."""
    period, e = value(solution, "period"), value(solution, "eccentricity")
    title = "Radial velocities, with periapsis on the node" if e > 0 else "Radial velocities"
    amplitudes = {
        star: value(solution, star.amplitude) for star in _STARS if star.amplitude in solution.values
    }
    if not amplitudes:
        if e >= 1 or not value(solution, "mass_ratio"):
            raise InputError("--view velocity needs two bodies that orbit each other. Use --view orbit.")
        for star in _STARS:
            a = value(solution, star.semi_major_axis)
            amplitudes[star] = 2 * math.pi * a / (period * math.sqrt(1 - e**2))
        title += ", seen edge-on"
    # With mu = a = 1, the universal anomaly is the eccentric anomaly, and the time is the mean anomaly.
    conic = Conic(*(np.array([x]) for x in (1.0, -0.5, e, 1 - e)))
    anomaly = np.linspace(0, 2 * np.pi, POINTS)
    anomaly -= 0.9 * np.sin(anomaly)  # the points crowd towards periapsis, where the curves are steep
    times = conic.time(anomaly) * period / (2 * np.pi)
    shape = np.cos(conic.true_anomaly(anomaly, np.array([math.sqrt(1 - e**2)]))) + e
    items = []
    for star, amplitude in amplitudes.items():
        curve = np.array([times, star.sign * amplitude * shape])
        words = note(f"K{star.number} = ", amplitude, kinds.SPEED)
        items.append(Item(star.line, curve, f"body {star.number}", note=words))
    frame = np.hstack([item.points for item in items])
    axes = (Axis("time", kinds.TIME), Axis("radial velocity", kinds.SPEED))
    return Picture(title, [Item("guide", points((0, 0), (period, 0))), *items], frame, axes, to_scale=False)


def vibration(solution: Solution) -> Picture:
    """Draw two masses on a spring, for one period from the greatest stretch, whose size is left open."""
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
