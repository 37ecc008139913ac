"""The orbits before and after a manoeuvre, with an arrow for each burn."""

import math
from dataclasses import replace

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import value_text
from orbitcalc.physics import Array
from orbitcalc.pictures.orbits import title_of
from orbitcalc.pictures.picture import Item, Picture, circle, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution

FAR = 15  # an ellipse that reaches this many times farther than the burn is drawn only near the burn
SPIRAL_TURNS = 12  # a true spiral has hundreds, which would fill the picture
LAID_FLAT = ", with the planes laid flat"


def _burn(name: str, size: float, place: Array, forward: float, upward: float = 0.0) -> list[Item]:
    """An arrow, from its parts along the anticlockwise horizontal and the radius; else a mark."""
    label = f"{name}, {value_text(size, kinds.SPEED, 4)}"
    if not forward and not upward:
        return [Item("start", place, label)]
    up = place / np.hypot(*place)
    direction = upward * up + forward * np.array([-up[1], up[0]])
    return [Item("arrow", np.hstack([place, direction]), label)]


def half_ellipse(near: float, far: float) -> Array:
    """From +x round to −x, over the top."""
    angle = np.linspace(0, np.pi, 361)
    angle -= 0.4 * np.sin(2 * angle)
    return np.array(
        [(near + far) / 2 * np.cos(angle) + (near - far) / 2, math.sqrt(near * far) * np.sin(angle)]
    )


def _ellipse(near: float, far: float) -> Array:
    """With these apsides on +x and −x."""
    half = half_ellipse(near, far)
    return np.hstack([half, half[:, ::-1] * [[1], [-1]]])


def _through(solution: Solution, angle: float, mirrored: bool = False) -> Plane:
    """The orbit, turned so that its point lies at this angle."""
    plane = Plane(solution)
    x, y = plane.at(value(solution, "universal_anomaly", 0.0))[:, 0]
    plane.turn, plane.mirrored = (-angle if mirrored else angle) - math.atan2(y, x), mirrored
    return plane


def burn(solution: Solution) -> Picture:
    """The old periapsis is on +x, and the old motion anticlockwise."""
    if "initial_radius" not in solution.values:
        raise MissingError("the picture needs an orbit. Add --altitude, or leave out the plot.")
    shared = {name: each for name, each in solution.values.items() if name not in INITIAL}
    old = {name: solution.values[own] for name, own in INITIAL.items() if own in solution.values}
    radius, angle = value(solution, "initial_radius"), value(solution, "initial_true_anomaly", 0.0)
    turn = value(solution, "plane_change", 0.0)
    before = _through(replace(solution, values=shared | old), angle)
    after = _through(solution, angle, mirrored=turn > math.pi / 2)
    items = [
        *centre_of(solution),
        Item("faint", before.whole(min(before.reach(radius), FAR * radius)), "old orbit"),
        *after.onward(
            value(solution, "universal_anomaly", 0.0), min(after.reach(radius), FAR * radius), "new orbit"
        ),
        *after.apsides(),
        *_burn(
            "burn",
            value(solution, "delta_v"),
            polar(radius, angle),
            value(solution, "horizontal_burn", 0.0),
            value(solution, "radial_burn", 0.0),
        ),
    ]
    in_view = [item for item in items if item.role != "apoapsis"]
    title = title_of(solution, "One burn") + (LAID_FLAT if 0 < turn < math.pi else "")
    return Picture(title, items, frame_of(*in_view))


def phasing(solution: Solution) -> Picture:
    """Both burns are made at periapsis, on +x."""
    plane, start = Plane(solution), value(solution, "periapsis")
    far = 2 * value(solution, "phasing_semi_major_axis") - start
    lead, size = value(solution, "phase_angle"), value(solution, "burn1")
    place = polar(start, 0.0)
    items = [
        *centre_of(solution),
        Item("faint", plane.whole(plane.reach()), "shared orbit"),
        Item("path", _ellipse(start, far), "phasing orbit"),
        Item("other", polar(plane.p / (1 + plane.e * math.cos(lead)), lead), "target at departure"),
        *_burn("burn 1", size, place, -lead),
        *_burn("burn 2", size, place, lead),
        Item("end", place, "chaser, and the meeting"),
    ]
    return Picture(title_of(solution, "Phasing"), items, frame_of(*items))


def transfer(solution: Solution) -> Picture:
    """The first burn is on +x."""
    flat = LAID_FLAT if value(solution, "plane_change", 0.0) > 0 else ""
    if solution.question.settings.get("spiral"):
        return _spiral(solution, flat)
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    via = value(solution, "via_radius", 0.0)
    arcs = [half_ellipse(start, via), -half_ellipse(via, end)] if via else [half_ellipse(start, end)]
    final = _ellipse(end, value(solution, "to_other_apsis", end))
    items = [
        *centre_of(solution),
        Item("faint", _ellipse(start, value(solution, "from_other_apsis", start)), "first orbit"),
        Item("second", final if via else -final, "final orbit"),
        Item("path", np.hstack(arcs), "transfer"),
    ]
    # A burn is prograde if it raises the far side of the orbit.
    stops = [start, via, end] if via else [start, end]
    radii = [value(solution, "from_other_apsis", start), *stops, value(solution, "to_other_apsis", end)]
    for index, place in enumerate([arcs[0][:, :1], *(arc[:, -1:] for arc in arcs)]):
        size = value(solution, f"burn{index + 1}")
        items += _burn(f"burn {index + 1}", size, place, radii[index + 2] - radii[index])
    if "phase_angle" in solution.values:
        items.append(Item("other", polar(end, value(solution, "phase_angle")), "target at departure"))
        items.append(Item("end", arcs[-1][:, -1:], "target on arrival"))
    title = title_of(solution, "Bi-elliptic transfer" if via else "Hohmann transfer")
    return Picture(title + flat, items, frame_of(*items))


def _spiral(solution: Solution, flat: str) -> Picture:
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    # Under a steady thrust, 1/r² changes evenly with the angle. Here r does, so that the turns can be seen.
    part = np.linspace(0, 1, 120 * SPIRAL_TURNS + 1)
    path = polar(start + (end - start) * part, 2 * np.pi * SPIRAL_TURNS * part)
    size = value_text(value(solution, "delta_v"), kinds.SPEED, 4)
    items = [
        *centre_of(solution),
        Item("faint", circle(start), "first orbit"),
        Item("second", circle(end), "final orbit"),
        Item("path", path, f"sketch of the spiral, {size}"),
        Item("start", path[:, :1], "start"),
        Item("end", path[:, -1:], "end"),
    ]
    return Picture(title_of(solution, "Spiral transfer") + flat, items, frame_of(*items))
