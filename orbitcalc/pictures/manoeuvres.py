"""The orbits before and after a manoeuvre, with an arrow for each burn."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.physics import Array
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import (
    Item,
    Picture,
    angle_from_x,
    circle,
    ellipse,
    frame_of,
    half_ellipse,
    polar,
    radius_to,
)
from orbitcalc.pictures.values import centre_of, note, note_of, title_of, value, words
from orbitcalc.solver.solution import Solution

FAR = 15  # an ellipse that reaches this many times farther than the burn is drawn only near the burn
SPIRAL_TURNS = 12  # a true spiral has hundreds, which would fill the picture
LAID_FLAT = ", with the planes laid flat"


def _burn(solution: Solution, name: str, place: Array, forward: float, upward: float = 0.0) -> Item:
    """Return an arrow as long as the burn of this name, or a mark if it has no component in the plane.

    Its direction is `forward` along the anticlockwise horizontal, and `upward` along the radius.
    """
    size = value(solution, name)
    label = note(f"Δv{name.removeprefix('burn').removeprefix('delta_v')} = ", size, kinds.SPEED)
    if not size or not (forward or upward):
        return Item("start", place, "burn", note=label)
    up = place / np.hypot(*place)
    direction = (upward * up + forward * np.array([-up[1], up[0]])) / math.hypot(forward, upward)
    return Item("arrow", np.hstack([place, size * direction]), "burn", note=label)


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
        _burn(solution, "delta_v", polar(radius, angle), forward, upward),
    ]
    in_view = [item for item in items if item.role != "apoapsis"]
    title = title_of(solution, "One burn") + (LAID_FLAT if 0 < plane_change < math.pi else "")
    return Picture(title, items, frame_of(*in_view))


def phasing(solution: Solution) -> Picture:
    """Draw a phasing manoeuvre, with both burns at periapsis, on +x."""
    orbit, start = DrawnOrbit(solution), value(solution, "periapsis")
    other_apsis = 2 * value(solution, "phasing_semi_major_axis") - start
    lead = value(solution, "phase_angle")
    place, target_radius = polar(start, 0.0), orbit.p / (1 + orbit.e * math.cos(lead))
    items = [
        *centre_of(solution),
        Item("faint", orbit.whole(orbit.reach()), "shared orbit", note=note_of(solution, T="period")),
        Item(
            "path",
            ellipse(start, other_apsis),
            "phasing orbit",
            note=note_of(solution, T_phasing="phasing_period"),
        ),
        Item("other", polar(target_radius, lead), "target at departure", note=words("target")),
        *angle_from_x(target_radius, lead, note_of(solution, φ="phase_angle")),
        _burn(solution, "burn1", place, forward=-lead),
        _burn(solution, "burn2", place, forward=lead),
        Item("end", place, "chaser, and the meeting", note=words("chaser")),
    ]
    return Picture(title_of(solution, "Phasing"), items, frame_of(*items))


def transfer(solution: Solution) -> Picture:
    """Draw a transfer, with the first burn on +x."""
    if solution.question.settings.get("spiral"):
        subject, items = "Spiral transfer", _spiral(solution)
    elif value(solution, "via_radius", 0.0):
        subject, items = "Bi-elliptic transfer", _bi_elliptic(solution)
    elif "true_anomaly" in solution.values:
        subject, items = "One-tangent transfer", _one_tangent(solution)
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


def _body_at(solution: Solution, name: str) -> str | None:
    """Return the body whose orbit has this radius, as Mars's has after --to mars."""
    radius = value(solution, name)
    orbiting = (body for body in all_bodies().values() if body.primary and body.primary == solution.body)
    return next((body.name for body in orbiting if body.orbit_radius == radius), None)


def _orbit_names(solution: Solution) -> tuple[str, str]:
    first, final = _body_at(solution, "from_radius"), _body_at(solution, "to_radius")
    return f"{first}'s orbit" if first else "first orbit", f"{final}'s orbit" if final else "final orbit"


# In both routes, a burn is prograde if it raises the far side of the orbit.


def _hohmann(solution: Solution) -> list[Item]:
    before, start, end, after = _ends(solution)
    first_name, final_name = _orbit_names(solution)
    arc = half_ellipse(start, end)
    return [
        Item("faint", ellipse(start, before), first_name),
        Item("second", -ellipse(end, after), final_name),
        Item("path", arc, "transfer", note=note_of(solution, t="flight_time")),
        radius_to(arc[:, :1], note("r1 = ", start)),
        radius_to(arc[:, -1:], note("r2 = ", end)),
        _burn(solution, "burn1", arc[:, :1], forward=end - before),
        _burn(solution, "burn2", arc[:, -1:], forward=after - start),
        *_target(solution, arc[:, -1:]),
    ]


def _bi_elliptic(solution: Solution) -> list[Item]:
    before, start, end, after = _ends(solution)
    first_name, final_name = _orbit_names(solution)
    via = value(solution, "via_radius")
    first, second = half_ellipse(start, via), -half_ellipse(via, end)
    return [
        Item("faint", ellipse(start, before), first_name),
        Item("second", ellipse(end, after), final_name),
        Item("path", np.hstack([first, second]), "transfer", note=note_of(solution, t="flight_time")),
        radius_to(first[:, :1], note("r1 = ", start)),
        radius_to(first[:, -1:], note("r_b = ", via)),
        # On a circle, this one is turned aside so as not to lie along the first.
        radius_to(polar(end, -1.0 if end == after else 0.0), note("r2 = ", end)),
        _burn(solution, "burn1", first[:, :1], forward=via - before),
        _burn(solution, "burn2", first[:, -1:], forward=end - start),
        _burn(solution, "burn3", second[:, -1:], forward=after - via),
        *_target(solution, second[:, -1:]),
    ]


def _one_tangent(solution: Solution) -> list[Item]:
    before, start, end, _ = _ends(solution)
    first_name, final_name = _orbit_names(solution)
    angles = np.linspace(0, value(solution, "transfer_angle"), 721)
    e = math.copysign(value(solution, "eccentricity"), end - start)  # going down, +x is apoapsis
    arc = polar(start * (1 + e) / (1 + e * np.cos(angles)), angles)
    speeding_up = value(solution, "from_speed") - value(solution, "from_parking_speed", 0.0)
    forward = value(solution, "to_circular_speed") - value(solution, "transverse_speed")
    return [
        Item("faint", ellipse(start, before), first_name),
        Item("second", circle(end), final_name),
        Item("path", arc, "transfer", note=note_of(solution, t="flight_time")),
        radius_to(arc[:, :1], note("r1 = ", start)),
        radius_to(arc[:, -1:], note("r2 = ", end)),
        _burn(solution, "burn1", arc[:, :1], forward=end - start if before == start else speeding_up),
        _burn(solution, "burn2", arc[:, -1:], forward, -value(solution, "radial_speed")),
        *_target(solution, arc[:, -1:]),
    ]


def _target(solution: Solution, arrival: Array) -> list[Item]:
    """Return marks for a body that is met on arrival, if the problem has a phase angle for it."""
    if "phase_angle" not in solution.results:
        return []
    name = _body_at(solution, "to_radius") or "target"
    at_departure = polar(value(solution, "to_radius"), value(solution, "phase_angle"))
    return [
        Item(
            "other",
            at_departure,
            f"{name} at departure",
            note=words(name, note_of(solution, φ="phase_angle")),
        ),
        Item("end", arrival, f"{name} on arrival"),
    ]


def _spiral(solution: Solution) -> list[Item]:
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    # Under a steady thrust, 1/r² changes evenly with the angle. Here r does, so that the turns can be seen.
    fraction = np.linspace(0, 1, 120 * SPIRAL_TURNS + 1)
    path = polar(start + (end - start) * fraction, 2 * np.pi * SPIRAL_TURNS * fraction)
    first_name, final_name = _orbit_names(solution)
    return [
        Item("faint", circle(start), first_name),
        Item("second", circle(end), final_name),
        Item("path", path, "sketch of the spiral", note=note_of(solution, Δv="delta_v")),
        Item("start", path[:, :1], "start", note=note("r1 = ", start)),
        Item("end", path[:, -1:], "end", note=note("r2 = ", end)),
    ]
