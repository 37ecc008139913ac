"""Whole orbits: one conic, a pair of bodies, and equal areas in equal times."""

from itertools import pairwise

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError
from orbitcalc.core.wording import value_text
from orbitcalc.pictures.picture import Item, Picture, points, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution

SECTORS = 12


def title_of(solution: Solution, subject: str = "") -> str:
    conic = str(solution.values.get("conic", ["orbit"])[0]).replace("radial", "radial path")
    return (subject or conic.capitalize()) + (f" about {solution.body}" if solution.body else "")


def _given_point(solution: Solution, plane: Plane) -> float | None:
    if "universal_anomaly" in solution.values:
        return value(solution, "universal_anomaly")
    return 0.0 if plane.e == 0 and "radius" in solution.values else None


def conic(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    reach = plane.reach(value(solution, "radius", 0.0))
    items = [
        *centre_of(solution),
        Item("path", plane.whole(reach), "orbit"),
        *plane.asymptotes(reach),
        *plane.apsides(),
    ]
    if (anomaly := _given_point(solution, plane)) is not None:
        items += [*plane.velocity(anomaly), Item("point", plane.at(anomaly), "position")]
    return Picture(title_of(solution), items, frame_of(*items), plane.axes)


def pair(solution: Solution) -> Picture:
    if "spring_constant" in solution.values:
        raise InputError("masses on a spring have no orbit to draw. Leave out the plot, or the spring.")
    plane = Plane(solution).oriented()
    ratio = value(solution, "mass_ratio")
    shares = (-ratio / (1 + ratio), 1 / (1 + ratio))
    relative = plane.whole(plane.reach(value(solution, "radius", 0.0)))
    now = plane.at(_given_point(solution, plane) or 0.0)
    items = [
        Item("second", shares[0] * relative, "body 1's orbit"),
        Item("path", shares[1] * relative, "body 2's orbit"),
        Item("focus", points((0, 0)), "centre of mass"),
        Item("other", shares[0] * now, "body 1"),
        Item("point", shares[1] * now, "body 2"),
    ]
    return Picture("Both bodies about their centre of mass", items, frame_of(*items), plane.axes)


def equal_areas(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    if not plane.p:
        raise InputError("--view areas: a radial path sweeps no area. Use --view orbit.")
    reach = plane.reach()
    half = float(plane.conic.time(np.array([plane.anomaly_of(reach)]))[0])
    edges = plane.conic.anomaly_after(np.linspace(-half, half, SECTORS + 1))
    step = value_text(2 * half / SECTORS, kinds.TIME, 4) if "mu" in solution.values else "equal times"
    focus = points((0, 0))
    sectors = [
        Item("sector", np.hstack([focus, plane.arc(start, end), focus]), f"swept in {step}")
        for start, end in list(pairwise(edges))[::2]
    ]
    items = [*sectors, centre_of(solution)[-1], Item("path", plane.whole(reach), "orbit")]
    return Picture("Equal areas in equal times", items, frame_of(*items), plane.axes)
