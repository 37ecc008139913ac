"""The orbits before and after a manoeuvre, with an arrow for each burn."""

import math

import numpy as np

from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import value_text
from orbitcalc.physics import Array
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import Item, Picture, circle, ellipse, frame_of, half_ellipse, polar
from orbitcalc.pictures.values import centre_of, title_of, value
from orbitcalc.solver.solution import Solution

FAR = 15  # an ellipse that reaches this many times farther than the burn is drawn only near the burn
SPIRAL_TURNS = 12  # a true spiral has hundreds, which would fill the picture
LAID_FLAT = ", with the planes laid flat"


def _burn(
    solution: Solution, name: str, size: float, place: Array, forward: float, upward: float = 0.0
) -> Item:
    """Return an arrow for a burn, or a mark if it has no component in the plane.

    `forward` is its component along the anticlockwise horizontal, and `upward` that along the radius.
    """
    label = f"{name}, {value_text(size, solution.kind_of('delta_v'), 4)}"
    if not forward and not upward:
        return Item("start", place, label)
    up = place / np.hypot(*place)
    direction = upward * up + forward * np.array([-up[1], up[0]])
    return Item("arrow", np.hstack([place, direction]), label)


def burn(solution: Solution) -> Picture:
    """Draw one burn, with the old periapsis on +x and the old motion anticlockwise."""
    if "initial_radius" not in solution.values:
        raise MissingError("the picture needs an orbit. Add --altitude, or leave out the plot.")
    radius, angle = value(solution, "initial_radius"), value(solution, "initial_true_anomaly", 0.0)
    old_anomaly = value(solution, "initial_universal_anomaly", 0.0)
    new_anomaly = value(solution, "universal_anomaly", 0.0)
    plane_change = value(solution, "plane_change", 0.0)
    old = DrawnOrbit(solution, INITIAL).with_point_at(old_anomaly, angle)
    new = DrawnOrbit(solution).with_point_at(new_anomaly, angle, mirrored=plane_change > math.pi / 2)
    forward, upward = value(solution, "horizontal_burn", 0.0), value(solution, "radial_burn", 0.0)
    items = [
        *centre_of(solution),
        Item("faint", old.whole(min(old.reach(radius), FAR * radius)), "old orbit"),
        *new.onward(new_anomaly, min(new.reach(radius), FAR * radius), "new orbit"),
        *new.apsides(),
        _burn(solution, "burn", value(solution, "delta_v"), polar(radius, angle), forward, upward),
    ]
    in_view = [item for item in items if item.role != "apoapsis"]
    title = title_of(solution, "One burn") + (LAID_FLAT if 0 < plane_change < math.pi else "")
    return Picture(title, items, frame_of(*in_view))


def phasing(solution: Solution) -> Picture:
    """Draw a phasing manoeuvre, with both burns at periapsis, on +x."""
    orbit, start = DrawnOrbit(solution), value(solution, "periapsis")
    other_apsis = 2 * value(solution, "phasing_semi_major_axis") - start
    lead, size = value(solution, "phase_angle"), value(solution, "burn1")
    place = polar(start, 0.0)
    items = [
        *centre_of(solution),
        Item("faint", orbit.whole(orbit.reach()), "shared orbit"),
        Item("path", ellipse(start, other_apsis), "phasing orbit"),
        Item("other", polar(orbit.p / (1 + orbit.e * math.cos(lead)), lead), "target at departure"),
        _burn(solution, "burn 1", size, place, forward=-lead),
        _burn(solution, "burn 2", size, place, forward=lead),
        Item("end", place, "chaser, and the meeting"),
    ]
    return Picture(title_of(solution, "Phasing"), items, frame_of(*items))


def transfer(solution: Solution) -> Picture:
    """Draw a transfer, with the first burn on +x."""
    if solution.question.settings.get("spiral"):
        subject, items = "Spiral transfer", _spiral(solution)
    elif value(solution, "via_radius", 0.0):
        subject, items = "Bi-elliptic transfer", _bi_elliptic(solution)
    else:
        subject, items = "Hohmann transfer", _hohmann(solution)
    items = [*centre_of(solution), *items]
    title = title_of(solution, subject) + (LAID_FLAT if value(solution, "plane_change", 0.0) > 0 else "")
    return Picture(title, items, frame_of(*items))


def _ends(solution: Solution) -> tuple[float, float, float, float]:
    """Return the first orbit's apsides and then the final orbit's, in the order of travel.

    The burns are made at the middle two. A circle's other apsis is its radius.
    """
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    return value(solution, "from_other_apsis", start), start, end, value(solution, "to_other_apsis", end)


# In both routes, a burn is prograde if it raises the far side of the orbit.


def _hohmann(solution: Solution) -> list[Item]:
    before, start, end, after = _ends(solution)
    arc = half_ellipse(start, end)
    return [
        Item("faint", ellipse(start, before), "first orbit"),
        Item("second", -ellipse(end, after), "final orbit"),
        Item("path", arc, "transfer"),
        _burn(solution, "burn 1", value(solution, "burn1"), arc[:, :1], forward=end - before),
        _burn(solution, "burn 2", value(solution, "burn2"), arc[:, -1:], forward=after - start),
        *_target(solution, arc[:, -1:]),
    ]


def _bi_elliptic(solution: Solution) -> list[Item]:
    before, start, end, after = _ends(solution)
    via = value(solution, "via_radius")
    first, second = half_ellipse(start, via), -half_ellipse(via, end)
    return [
        Item("faint", ellipse(start, before), "first orbit"),
        Item("second", ellipse(end, after), "final orbit"),
        Item("path", np.hstack([first, second]), "transfer"),
        _burn(solution, "burn 1", value(solution, "burn1"), first[:, :1], forward=via - before),
        _burn(solution, "burn 2", value(solution, "burn2"), first[:, -1:], forward=end - start),
        _burn(solution, "burn 3", value(solution, "burn3"), second[:, -1:], forward=after - via),
        *_target(solution, second[:, -1:]),
    ]


def _target(solution: Solution, arrival: Array) -> list[Item]:
    """Return marks for a body that is met on arrival, if the problem has a phase angle for it."""
    if "phase_angle" not in solution.results:
        return []
    at_departure = polar(value(solution, "to_radius"), value(solution, "phase_angle"))
    return [Item("other", at_departure, "target at departure"), Item("end", arrival, "target on arrival")]


def _spiral(solution: Solution) -> list[Item]:
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    # Under a steady thrust, 1/r² changes evenly with the angle. Here r does, so that the turns can be seen.
    fraction = np.linspace(0, 1, 120 * SPIRAL_TURNS + 1)
    path = polar(start + (end - start) * fraction, 2 * np.pi * SPIRAL_TURNS * fraction)
    size = value_text(value(solution, "delta_v"), solution.kind_of("delta_v"), 4)
    return [
        Item("faint", circle(start), "first orbit"),
        Item("second", circle(end), "final orbit"),
        Item("path", path, f"sketch of the spiral, {size}"),
        Item("start", path[:, :1], "start"),
        Item("end", path[:, -1:], "end"),
    ]
