"""The orbits before and after a manoeuvre, with an arrow for each burn."""

import math
from dataclasses import replace

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import value_text
from orbitcalc.laws.burn import BEFORE
from orbitcalc.physics import Array
from orbitcalc.pictures.flights import half_ellipse
from orbitcalc.pictures.orbits import title_of
from orbitcalc.pictures.picture import Item, Picture, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution

FAR = 15  # an ellipse that reaches this many times farther than the burn is drawn only near the burn
LAID_FLAT = ", with the planes laid flat"


def _burn(name: str, size: float, place: Array, forward: float, upward: float = 0.0) -> list[Item]:
    """An arrow, from its parts along the anticlockwise horizontal and the radius; else a mark."""
    label = f"{name}, {value_text(size, kinds.SPEED, 4)}"
    if not forward and not upward:
        return [Item("start", place, label)]
    up = place / np.hypot(*place)
    direction = upward * up + forward * np.array([-up[1], up[0]])
    return [Item("arrow", np.hstack([place, direction]), label)]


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
    shared = {name: each for name, each in solution.values.items() if name not in BEFORE}
    old = {name: solution.values[own] for name, own in BEFORE.items() if own in solution.values}
    radius, angle = value(solution, "initial_radius"), value(solution, "initial_true_anomaly", 0.0)
    turn = value(solution, "plane_change", 0.0)
    before = _through(replace(solution, values=shared | old), angle)
    after = _through(solution, angle, mirrored=turn > math.pi / 2)
    items = [
        *centre_of(solution),
        Item("faint", before.whole(min(before.reach(radius), FAR * radius)), "old orbit"),
        Item("path", after.whole(min(after.reach(radius), FAR * radius)), "new orbit"),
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
    half = half_ellipse(start, 2 * value(solution, "phasing_semi_major_axis") - start)
    lead, size = value(solution, "phase_angle"), value(solution, "burn1")
    place = polar(start, 0.0)
    items = [
        *centre_of(solution),
        Item("faint", plane.whole(plane.reach()), "shared orbit"),
        Item("path", np.hstack([half, half[:, ::-1] * [[1], [-1]]]), "phasing orbit"),
        Item("other", polar(plane.p / (1 + plane.e * math.cos(lead)), lead), "target at departure"),
        *_burn("burn 1", size, place, -lead),
        *_burn("burn 2", size, place, lead),
        Item("end", place, "chaser, and the meeting"),
    ]
    return Picture(title_of(solution, "Phasing"), items, frame_of(*items))
