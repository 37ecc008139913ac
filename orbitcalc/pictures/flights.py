"""A part of an orbit: a propagation, Lambert's arc, or a scattering."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import Item, Picture, frame_of, points, polar, radius_to
from orbitcalc.pictures.values import centre_of, note, note_of, title_of, value, words
from orbitcalc.solver.solution import Solution

FAR = 15  # an ellipse this many times larger than the part flown is drawn only near that part


def _journey(
    solution: Solution, orbit: DrawnOrbit, start: float, end: float, marks: list[Item], subject: str = ""
) -> Picture:
    """Draw the flight from one anomaly to another, which may be many laps on, over the whole orbit."""
    flown = orbit.arc(start, start + math.copysign(min(abs(end - start), orbit.lap), end - start))
    farthest = float(np.hypot(*flown).max())
    reach = orbit.reach(farthest)
    near_only = orbit.closed and reach > FAR * farthest
    whole = Item("faint", orbit.whole(FAR * farthest if near_only else reach), "orbit")
    in_view = Item("faint", orbit.whole(1.5 * farthest)) if near_only or not orbit.closed else whole
    items = [*centre_of(solution), Item("path", flown if end >= start else flown[:, ::-1], "path"), *marks]
    return Picture(title_of(solution, subject), [whole, *items], frame_of(in_view, *items), orbit.axes)


def propagation(solution: Solution) -> Picture:
    orbit = DrawnOrbit(solution).oriented()
    start, end = value(solution, "initial_universal_anomaly"), value(solution, "universal_anomaly")
    if orbit.closed:
        # Each anomaly is measured from its own nearest periapsis, so the whole laps between are added.
        before = value(solution, "initial_time_from_nearest_periapsis")
        after = value(solution, "time_from_nearest_periapsis")
        laps = round((value(solution, "time") - (after - before)) / value(solution, "period"))
        end += orbit.lap * min(max(laps, -2), 2)
    marks = [
        radius_to(orbit.at(end), note_of(solution, r="radius")),
        *orbit.true_anomaly(value(solution, "true_anomaly", 0.0), value(solution, "radius")),
        *orbit.velocity(end, note_of(solution, v="speed")),
        Item("start", orbit.at(start), "start"),
        Item("end", orbit.at(end), "end", note=note_of(solution, t="time")),
    ]
    return _journey(solution, orbit, start, end, marks)


def lambert(solution: Solution) -> Picture:
    orbit = DrawnOrbit(solution).oriented()
    start = orbit.anomaly_towards(value(solution, "from_true_anomaly"), value(solution, "from_radius"))
    end = orbit.anomaly_towards(value(solution, "to_true_anomaly"), value(solution, "to_radius"))
    if orbit.closed:
        if end <= start:
            end += orbit.lap
        if value(solution, "revolutions"):
            end += orbit.lap  # more laps would look the same
    marks = [
        radius_to(orbit.at(start), note_of(solution, r1="from_radius")),
        radius_to(orbit.at(end), note_of(solution, r2="to_radius")),
        *orbit.velocity(start, note_of(solution, v1="from_speed")),
        *orbit.velocity(end, note_of(solution, v2="to_speed")),
        Item("start", orbit.at(start), "start"),
        Item("end", orbit.at(end), "end", note=note_of(solution, t="flight_time")),
    ]
    if "via_position" in solution.values:
        first, via = (solution.values[name][:, 0] for name in ("from_position", "via_position"))
        velocity = solution.values["from_velocity"][:, 0]
        normal = np.cross(first, velocity)
        swept = math.atan2(np.cross(first, via) @ normal / np.linalg.norm(normal), first @ via)
        place = orbit.anomaly_towards(
            value(solution, "from_true_anomaly") + swept, float(np.linalg.norm(via))
        )
        marks.append(Item("point", orbit.at(place), "on the way"))
    return _journey(solution, orbit, start, end, marks, "Lambert's orbit")


def scattering(solution: Solution) -> Picture:
    """Draw a scattering, with the projectile coming from the left, above the axis."""
    orbit = DrawnOrbit(solution)
    b, deflection = value(solution, "impact_parameter"), value(solution, "deflection")
    orbit.periapsis_angle, orbit.mirrored = orbit.asymptote_angle - math.pi, True
    reach = max(orbit.reach(), 3 * b)
    end = orbit.anomaly_of(reach)
    corner = orbit.placed(points((orbit.periapsis - orbit.a, 0)))  # where the asymptotes cross
    turn = -deflection if orbit.conic.mu[0] > 0 else deflection
    outgoing = np.hstack([corner, corner + polar(2 * reach + abs(corner[0, 0]), turn)])
    offset = points((-0.6 * reach, 0), (-0.6 * reach, b))
    arc = corner + polar(0.3 * reach, np.linspace(0, turn, 61))
    target = Item("speck", points((0, 0)), "target", note=words("target"))
    items = [
        *(centre_of(solution) if value(solution, "body_radius", 0.0) else [target]),
        Item("guide", points((-2 * reach, 0), (0, 0))),
        Item("guide", points((-2 * reach, b), (2 * reach, b)), "asymptotes"),
        Item("guide", outgoing),
        Item("path", orbit.arc(-end, end), "path"),
        Item("measure", offset, "impact parameter", note=note("b = ", b)),
        Item("level", arc, "deflection", note=note("δ = ", deflection, kinds.ANGLE)),
        *orbit.velocity(-end, note_of(solution, **{"v∞": "excess_speed"})),
        *orbit.apsides(),
    ]
    corner_is_near = np.abs(corner).max() < reach
    frame = frame_of(*(item for item in items if item.role != "level" or corner_is_near))
    return Picture(title_of(solution, "Scattering", "by"), items, frame)
