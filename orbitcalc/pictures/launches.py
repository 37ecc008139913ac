"""A launch. The ground under it is at the origin, up is up, and the flight goes to the right."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import with_article
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import Axis, Item, Line, Picture, circle, frame_of, points, polar
from orbitcalc.pictures.values import body_item, note, note_of, value
from orbitcalc.solver.solution import Solution

SHORT_HOP = 0.6  # of the body's radius; a longer flight shows the whole body
# An escape is drawn out to these multiples of the radius of the launch.
ESCAPE_REACH, THRESHOLD_REACH = 3, 2.2
_THRESHOLDS: dict[str, Line] = {"grazing_speed": "third", "circular_speed": "path", "escape_speed": "second"}


def launch(solution: Solution) -> Picture:
    """Draw the flight, or the three threshold flights if the problem has no speed."""
    if "speed" not in solution.values:
        return _thresholds(solution)
    orbit, surface = DrawnOrbit(solution), value(solution, "body_radius")
    start = value(solution, "universal_anomaly", None if orbit.e else 0.0)  # a circle has no periapsis
    orbit = orbit.with_point_at(start, math.pi / 2, mirrored=True)
    fate = str(solution.values["fate"][0])
    end = _last_anomaly(solution, orbit, start, fate)
    flown = orbit.arc(start, end)
    size = float(np.ptp(flown, axis=1).max())
    ground = _ground(surface, size)
    items = [
        body_item(solution.body, ground),
        Item("path", flown, "flight", note=note_of(solution, t="flight_time")),
        *orbit.velocity(start, note_of(solution, v="speed", γ="flight_path_angle")),
        Item("start", orbit.at(start), "launch", note=_height(solution)),
    ]
    top = orbit.lap / 2 if start <= orbit.lap / 2 else 1.5 * orbit.lap
    if orbit.closed and orbit.e > 0 and start < top < end:
        height = note_of(solution, H_max="max_altitude")
        items.append(Item("top", orbit.at(top), "highest point", note=height))
    if fate == "impact":
        items.append(Item("impact", orbit.at(end), "impact", note=note_of(solution, range="ground_range")))
    frame = np.hstack([flown, points((0, surface)) if 0 < size < SHORT_HOP * surface else ground])
    return _from_the_ground(solution, fate, items, frame)


def _last_anomaly(solution: Solution, orbit: DrawnOrbit, start: float, fate: str) -> float:
    if fate == "impact":
        end = value(solution, "impact_universal_anomaly", start)
        return end + orbit.lap if end < start else end
    if orbit.closed:
        return start + orbit.lap
    return orbit.anomaly_of(ESCAPE_REACH * value(solution, "radius"))


def _ground(surface: float, flight_size: float) -> Array:
    """Return the body's outline, with more points near the launch, where a short hop is drawn large."""
    near = np.linspace(-1, 1, 201) * min(4 * flight_size / surface, math.pi)
    return polar(surface, math.pi / 2 + np.union1d(np.linspace(-math.pi, math.pi, 361), near))


def _height(solution: Solution) -> Message | None:
    return note_of(solution, H="altitude") if value(solution, "altitude") else None


def _thresholds(solution: Solution) -> Picture:
    """Draw Newton's cannon: the flight at each of the speeds that separate one fate from another."""
    surface, radius = value(solution, "body_radius"), value(solution, "radius")
    elevation = value(solution, "flight_path_angle")
    if math.cos(elevation) < 1e-6:  # straight up
        raise MissingError("the picture needs a flight. Add --speed or --max-altitude.")
    items = [body_item(solution.body, circle(surface))]
    swept = np.linspace(0, 2 * np.pi, 1441)
    for name, line in _THRESHOLDS.items():
        if speed := value(solution, name, 0.0):
            # This is the orbit equation, in the angle from the launch.
            p = (radius * speed * math.cos(elevation)) ** 2 / value(solution, "mu")
            radii = 1 / ((1 - np.cos(swept)) / p + np.cos(swept + elevation) / (radius * math.cos(elevation)))
            in_view = (radii > surface * (1 - 1e-6)) & (radii < THRESHOLD_REACH * radius)
            flying = np.logical_and.accumulate(in_view)
            flying[0] = True
            path = polar(radii[flying], math.pi / 2 - swept[flying])
            quantity = QUANTITIES[name]
            items.append(
                Item(line, path, quantity.title, note=note(f"{quantity.symbol} = ", speed, kinds.SPEED))
            )
    items.append(Item("start", points((0, radius)), "launch", note=_height(solution)))
    return _from_the_ground(solution, "the thresholds", items, frame_of(*items))


def _from_the_ground(solution: Solution, subject: str, items: list[Item], frame: Array) -> Picture:
    """Return the picture with its origin moved from the body's centre to the ground under the launch."""
    site = points((0, value(solution, "body_radius")))
    moved = []
    for item in items:
        shift = site * [1, 0] if item.role == "arrow" else site  # an arrow's direction stays as it is
        moved.append(item._replace(points=item.points - shift))
    title = f"Launch from {with_article(solution.body)}: {subject}" if solution.body else f"Launch: {subject}"
    up = "above the ground under the launch" if value(solution, "altitude") else "above the launch site"
    return Picture(title, moved, frame - site, (Axis("ahead"), Axis(up)))
