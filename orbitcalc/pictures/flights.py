"""A part of an orbit: a launch, a propagation, a scattering."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.pictures.orbits import title_of
from orbitcalc.pictures.picture import Axis, Item, Line, Picture, circle, note, note_of, points, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of, radius_to
from orbitcalc.solver.solution import Solution

SHORT_HOP = 0.6  # of the body's radius; a longer flight shows the whole body
FAR = 15  # an ellipse this many times larger than the part flown is drawn only near that part


def launch(solution: Solution) -> Picture:
    """The ground under the launch is at the origin, up is up, and the flight goes to the right."""
    if "speed" not in solution.values:
        return _thresholds(solution)
    plane, surface = Plane(solution), value(solution, "body_radius")
    start = value(solution, "universal_anomaly", None if plane.e else 0.0)  # a circle has no periapsis
    x, y = plane.at(start)[:, 0]
    plane.turn, plane.mirrored = -math.pi / 2 - math.atan2(y, x), True
    fate = solution.values["fate"][0]
    if fate == "impact":
        end = value(solution, "impact_universal_anomaly", start)
        end += plane.lap if end < start else 0
    else:
        end = start + plane.lap if plane.closed else plane.anomaly_of(3 * value(solution, "radius"))
    flown = plane.arc(start, end)
    size = float(np.ptp(flown, axis=1).max())
    # The ground needs more points where a short hop is drawn large.
    near = np.linspace(-1, 1, 201) * min(4 * size / surface, math.pi)
    ground = polar(surface, math.pi / 2 + np.union1d(np.linspace(-math.pi, math.pi, 361), near))
    items = [Item("body", ground, solution.body or "surface"), Item("path", flown, "flight")]
    items += plane.velocity(start, note_of(solution, v="speed", γ="flight_path_angle"))
    items.append(Item("start", plane.at(start), "launch", note=_height(solution)))
    top = plane.lap / 2 if start <= plane.lap / 2 else 1.5 * plane.lap
    if plane.closed and plane.e > 0 and start < top < end:
        height = note("", value(solution, "max_altitude"))
        items.append(Item("top", plane.at(top), "highest point", note=height))
    if fate == "impact":
        items.append(Item("impact", plane.at(end), "impact", note=note_of(solution, range="ground_range")))
    frame = np.hstack([flown, points((0, surface)) if 0 < size < SHORT_HOP * surface else ground])
    return _from_the_ground(solution, str(fate), items, frame)


def _height(solution: Solution) -> Message | None:
    return note_of(solution, H="altitude") if value(solution, "altitude") else None


def _thresholds(solution: Solution) -> Picture:
    """Newton's cannon: the flight at each of the speeds that part one fate from another."""
    surface, radius, aim = (value(solution, name) for name in ("body_radius", "radius", "flight_path_angle"))
    if math.cos(aim) < 1e-6:
        raise MissingError("the picture needs a flight. Add --speed or --max-altitude.")
    items = [Item("body", circle(surface), solution.body or "surface")]
    swept = np.linspace(0, 2 * np.pi, 1441)
    roles: dict[Line, str] = {"third": "grazing_speed", "path": "circular_speed", "second": "escape_speed"}
    for role, name in roles.items():
        if speed := value(solution, name, 0.0):
            width = (radius * speed * math.cos(aim)) ** 2 / value(solution, "mu")
            radii = 1 / ((1 - np.cos(swept)) / width + np.cos(swept + aim) / (radius * math.cos(aim)))
            flying = np.logical_and.accumulate((radii > surface * (1 - 1e-6)) & (radii < 2.2 * radius))
            flying[0] = True
            path = polar(radii[flying], math.pi / 2 - swept[flying])
            items.append(Item(role, path, name.replace("_", " "), note=note("", speed, kinds.SPEED)))
    items.append(Item("start", points((0, radius)), "launch", note=_height(solution)))
    return _from_the_ground(solution, "the thresholds", items, frame_of(*items))


def _from_the_ground(solution: Solution, subject: str, items: list[Item], frame: Array) -> Picture:
    site = points((0, value(solution, "body_radius")))
    items = [
        item._replace(points=item.points - site * ([1, 0] if item.role == "arrow" else 1)) for item in items
    ]
    title = f"Launch from {with_article(solution.body)}: {subject}" if solution.body else f"Launch: {subject}"
    up = "above the ground under the launch" if value(solution, "altitude") else "above the launch site"
    return Picture(title, items, frame - site, (Axis("ahead"), Axis(up)))


def _journey(
    solution: Solution, plane: Plane, start: float, end: float, title: str, marks: list[Item]
) -> Picture:
    """From one anomaly to another, which may be many laps on."""
    flown = plane.arc(start, start + math.copysign(min(abs(end - start), plane.lap), end - start))
    farthest = float(np.hypot(*flown).max())
    reach = plane.reach(farthest)
    near_only = plane.closed and reach > FAR * farthest
    orbit = Item("faint", plane.whole(FAR * farthest if near_only else reach), "orbit")
    items = [*centre_of(solution), Item("path", flown if end >= start else flown[:, ::-1], "path"), *marks]
    shown = Item("faint", plane.whole(1.5 * farthest)) if near_only or not plane.closed else orbit
    return Picture(title_of(solution, title), [orbit, *items], frame_of(shown, *items), plane.axes)


def propagation(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    start, end = (value(solution, f"{point}universal_anomaly") for point in ("initial_", ""))
    if plane.closed:
        before, after = (value(solution, f"{point}time_from_nearest_periapsis") for point in ("initial_", ""))
        laps = round((value(solution, "time") - (after - before)) / value(solution, "period"))
        end += plane.lap * min(max(laps, -2), 2)
    marks = [
        radius_to(plane.at(end), note_of(solution, r="radius")),
        *plane.true_anomaly(value(solution, "true_anomaly", 0.0), value(solution, "radius")),
        *plane.velocity(end, note_of(solution, v="speed")),
        Item("start", plane.at(start), "start"),
        Item("end", plane.at(end), "end", note=note_of(solution, t="time")),
    ]
    return _journey(solution, plane, start, end, "", marks)


def lambert(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    start, end = (
        plane.anomaly_towards(value(solution, f"{point}_true_anomaly"), value(solution, f"{point}_radius"))
        for point in ("from", "to")
    )
    if plane.closed:
        end += plane.lap * ((end <= start) + min(value(solution, "revolutions"), 1))
    marks = [
        radius_to(plane.at(start), note_of(solution, r1="from_radius")),
        radius_to(plane.at(end), note_of(solution, r2="to_radius")),
        *plane.velocity(start, note_of(solution, v1="from_speed")),
        *plane.velocity(end, note_of(solution, v2="to_speed")),
        Item("start", plane.at(start), "start"),
        Item("end", plane.at(end), "end", note=note_of(solution, t="flight_time")),
    ]
    return _journey(solution, plane, start, end, "Lambert's orbit", marks)


def scattering(solution: Solution) -> Picture:
    """The projectile comes from the left, above the axis."""
    plane = Plane(solution)
    miss, bend = value(solution, "impact_parameter"), value(solution, "deflection")
    plane.turn, plane.mirrored = plane.asymptote_angle - math.pi, True
    reach = max(plane.reach(), 3 * miss)
    end = plane.anomaly_of(reach)
    corner = plane.placed(points((plane.periapsis - plane.a, 0)))
    way = -1 if plane.conic.mu[0] > 0 else 1
    at = -0.6 * reach
    items = [
        *centre_of(solution),
        Item("guide", points((-2 * reach, 0), (0, 0))),
        Item("guide", points((-2 * reach, miss), (2 * reach, miss)), "asymptotes"),
        Item("guide", np.hstack([corner, corner + polar(2 * reach + abs(corner[0, 0]), way * bend)])),
        Item("path", plane.arc(-end, end), "path"),
        Item("measure", points((at, 0), (at, miss)), "impact parameter", note=note("b = ", miss)),
        Item(
            "level",
            corner + polar(0.3 * reach, way * np.linspace(0, bend, 61)),
            "deflection",
            note=note("δ = ", bend, kinds.ANGLE),
        ),
        *plane.velocity(-end, note_of(solution, **{"v∞": "excess_speed"})),
        *plane.apsides(),
    ]
    frame = frame_of(*(item for item in items if item.role != "level" or np.abs(corner).max() < reach))
    return Picture(title_of(solution, "Scattering").replace("about", "by"), items, frame)
