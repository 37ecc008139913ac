"""Whole orbits: one conic, a pair of bodies, and equal areas in equal times."""

import math
from itertools import pairwise

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import InputError
from orbitcalc.core.wording import number_text, value_text
from orbitcalc.pictures.graphs import radial_velocities, vibration
from orbitcalc.pictures.picture import Item, Picture, note, note_of, points, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of, radius_to
from orbitcalc.solver.solution import Solution

SECTORS = 12


def title_of(solution: Solution, subject: str = "") -> str:
    conic = str(solution.values.get("conic", ["orbit"])[0]).replace("radial", "radial path")
    return (subject or conic.capitalize()) + (
        f" about {with_article(solution.body)}" if solution.body else ""
    )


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
    angle = value(solution, "true_anomaly", 0.0)
    items += plane.semi_axes(below=angle < math.pi)
    if (anomaly := _given_point(solution, plane)) is not None:
        place = plane.at(anomaly)
        items += [
            radius_to(place, note_of(solution, r="radius")),
            *plane.true_anomaly(angle, float(np.hypot(*place[:, 0]))),
            *plane.velocity(anomaly, note_of(solution, v="speed")),
            Item("point", place, "position"),
        ]
    title = title_of(solution) + (f", e = {_eccentricity_text(plane.e)}" if plane.e not in (0, 1) else "")
    return Picture(title, items, frame_of(*items), plane.axes)


def _eccentricity_text(e: float) -> str:
    """With enough digits to tell it from a parabola's."""
    return number_text(e, max(4, 2 - math.floor(math.log10(abs(1 - e)))))


def pair(solution: Solution) -> Picture:
    if "spring_constant" in solution.values:
        return vibration(solution)
    if "semi_major_axis" not in solution.values and "k1" in solution.values:
        return radial_velocities(solution)
    if "mass_ratio" not in solution.values:
        return _relative_orbit(solution)
    plane = Plane(solution).oriented()
    ratio = value(solution, "mass_ratio")
    shares = (-ratio / (1 + ratio), 1 / (1 + ratio))
    path = plane.whole(plane.reach(value(solution, "radius", 0.0)))
    now = plane.at(_given_point(solution, plane) or 0.0)
    first, second = (share * now for share in shares)
    items = [
        Item("second", shares[0] * path, "body 1's orbit", note=note_of(solution, a1="a1")),
        Item("path", shares[1] * path, "body 2's orbit", note=note_of(solution, a2="a2")),
        Item("dimension", np.hstack([first, second]), note=note("r = ", float(np.hypot(*now[:, 0])))),
        Item("focus", points((0, 0)), "centre of mass"),
        Item("other", first, "body 1", note=note_of(solution, _="mass1")),
        Item("point", second, "body 2", note=note_of(solution, _="mass2")),
    ]
    return Picture("Both bodies about their centre of mass", items, frame_of(*items), plane.axes)


def _relative_orbit(solution: Solution) -> Picture:
    picture, plane = conic(solution), Plane(solution).oriented()
    items = [item._replace(label="body 1") if item.role == "focus" else item for item in picture.items]
    if not plane.e:
        items.append(radius_to(plane.at(0.0), note_of(solution, a="semi_major_axis")))
    return picture._replace(title="Body 2 as seen from body 1", items=items)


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
