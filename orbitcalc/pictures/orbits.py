"""Whole orbits: one conic, a pair of bodies, and equal areas in equal times."""

import math
from itertools import pairwise

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.core.wording import number_text, value_text
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.graphs import radial_velocities, vibration
from orbitcalc.pictures.picture import (
    Item,
    Picture,
    frame_of,
    points,
    radius_to,
)
from orbitcalc.pictures.values import centre_of, name_of_body, note, note_of, title_of, value, words
from orbitcalc.solver.solution import Solution

SECTORS = 12


def _given_point(solution: Solution, orbit: DrawnOrbit) -> float | None:
    """Return the anomaly of the point that the problem is about, or None if it has none."""
    if "universal_anomaly" in solution.values:
        return value(solution, "universal_anomaly")
    return 0.0 if orbit.e == 0 and "radius" in solution.values else None


def conic(solution: Solution) -> Picture:
    """Draw an orbit with its apsides and axes, and the body on it if the problem has a point."""
    orbit = DrawnOrbit(solution).oriented()
    reach = orbit.reach(value(solution, "radius", 0.0))
    items = [
        *centre_of(solution),
        Item("path", orbit.whole(reach), "orbit", note=note_of(solution, T="period")),
        *orbit.asymptotes(reach),
        *orbit.apsides(),
    ]
    angle = value(solution, "true_anomaly", 0.0)
    items += orbit.semi_axes(below=angle < math.pi)
    if (anomaly := _given_point(solution, orbit)) is not None:
        place = orbit.at(anomaly)
        items += [
            radius_to(place, note_of(solution, r="radius")),
            *orbit.true_anomaly(angle, float(np.hypot(*place[:, 0]))),
            *orbit.velocity(anomaly, note_of(solution, v="speed")),
            Item("point", place, "position"),
        ]
    title = title_of(solution) + (f", e = {_eccentricity_text(orbit.e)}" if orbit.e not in (0, 1) else "")
    return Picture(title, items, frame_of(*items), orbit.axes)


def _eccentricity_text(e: float) -> str:
    """Return an eccentricity with enough digits to tell it from a parabola's."""
    return number_text(e, max(4, 2 - math.floor(math.log10(abs(1 - e)))))


def pair(solution: Solution) -> Picture:
    """Draw both bodies about their centre of mass, or else as much as the givens fix."""
    if "spring_constant" in solution.values:
        return vibration(solution)
    if "semi_major_axis" not in solution.values and "k1" in solution.values:
        return radial_velocities(solution)
    if "mass_ratio" not in solution.values:
        return _relative_orbit(solution)
    orbit = DrawnOrbit(solution).oriented()
    ratio = value(solution, "mass_ratio")
    scale1, scale2 = -ratio / (1 + ratio), 1 / (1 + ratio)  # of each body's orbit to the relative orbit
    path = orbit.whole(orbit.reach(value(solution, "radius", 0.0)))
    separation = orbit.at(_given_point(solution, orbit) or 0.0)
    first, second = scale1 * separation, scale2 * separation
    one, other = name_of_body(solution, 1), name_of_body(solution, 2)
    items = [
        Item("second", scale1 * path, f"{one}'s orbit", note=note_of(solution, a1="a1")),
        Item("path", scale2 * path, f"{other}'s orbit", note=note_of(solution, a2="a2")),
        Item("dimension", np.hstack([first, second]), note=note("r = ", float(np.hypot(*separation[:, 0])))),
        Item("focus", points((0, 0)), "centre of mass"),
        Item("other", first, one, note=note_of(solution, m1="mass1") or words(one)),
        Item("point", second, other, note=note_of(solution, m2="mass2") or words(other)),
    ]
    return Picture("Both bodies about their centre of mass", items, frame_of(*items), orbit.axes)


def _relative_orbit(solution: Solution) -> Picture:
    picture, orbit = conic(solution), DrawnOrbit(solution).oriented()
    one = name_of_body(solution, 1)
    at_focus = Item("speck", points((0, 0)), one, note=words(one))
    items = [at_focus, *(item for item in picture.items if item.role not in ("focus", "body"))]
    if not orbit.e:
        items.append(radius_to(orbit.at(0.0), note_of(solution, a="semi_major_axis")))
    return picture._replace(title=f"The orbit of {name_of_body(solution, 2)} as seen from {one}", items=items)


def equal_areas(solution: Solution) -> Picture:
    """Draw Kepler's second law, by shading every second one of some sectors that take equal times."""
    orbit = DrawnOrbit(solution).oriented()
    if not orbit.p:
        raise InputError("--view areas: a radial path sweeps no area. Use --view orbit.")
    reach = orbit.reach()
    half_time = float(orbit.conic.time(np.array([orbit.anomaly_of(reach)]))[0])
    edges = orbit.conic.anomaly_after(np.linspace(-half_time, half_time, SECTORS + 1))
    step = value_text(2 * half_time / SECTORS, solution.kind_of("period"), 4)
    step = step if "mu" in solution.values else "equal times"
    focus = points((0, 0))
    sectors = [
        Item("sector", np.hstack([focus, orbit.arc(start, end), focus]), f"swept in {step}")
        for start, end in list(pairwise(edges))[::2]
    ]
    items = [*sectors, *centre_of(solution), Item("path", orbit.whole(reach), "orbit")]
    return Picture("Equal areas in equal times", items, frame_of(*items), orbit.axes)
