"""A part of an orbit: a launch, a propagation, a scattering, a transfer."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import value_text
from orbitcalc.physics import Array
from orbitcalc.pictures.orbits import title_of
from orbitcalc.pictures.picture import Axis, Item, Picture, circle, points, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution

SHORT_HOP = 0.6  # of the body's radius; a longer flight shows the whole body
FAR = 15  # an ellipse this many times larger than the part flown is drawn only near that part


def launch(solution: Solution) -> Picture:
    """The launch site is at the origin, up is up, and the flight goes to the right."""
    if "speed" not in solution.values:
        raise MissingError("the picture needs a flight. Add --speed or --max-altitude.")
    plane, surface = Plane(solution), value(solution, "body_radius")
    start = value(solution, "universal_anomaly")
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
    items += [*plane.velocity(start), Item("start", plane.at(start), "launch")]
    top = plane.lap / 2 if start <= plane.lap / 2 else 1.5 * plane.lap
    if plane.closed and plane.e > 0 and start < top < end:
        height = value_text(value(solution, "max_altitude"), kinds.LENGTH, 4)
        items.append(Item("top", plane.at(top), f"highest point, {height}"))
    if fate == "impact":
        items.append(Item("impact", plane.at(end), "impact"))
    frame = np.hstack([flown, points((0, surface)) if 0 < size < SHORT_HOP * surface else ground])
    site = points((0, surface))
    items = [
        item._replace(points=item.points - site * ([1, 0] if item.role == "arrow" else 1)) for item in items
    ]
    title = f"Launch{f' from {solution.body}' * bool(solution.body)}: {fate}"
    return Picture(title, items, frame - site, (Axis("ahead"), Axis("above the launch site")))


def _journey(solution: Solution, plane: Plane, start: float, end: float, title: str) -> Picture:
    """From one anomaly to another, which may be many laps on."""
    flown = plane.arc(start, start + math.copysign(min(abs(end - start), plane.lap), end - start))
    farthest = float(np.hypot(*flown).max())
    reach = plane.reach(farthest)
    near_only = plane.closed and reach > FAR * farthest
    orbit = Item("faint", plane.whole(FAR * farthest if near_only else reach), "orbit")
    items = [
        *centre_of(solution),
        Item("path", flown, "path"),
        *plane.velocity(end),
        Item("start", plane.at(start), "start"),
        Item("end", plane.at(end), "end"),
    ]
    shown = Item("faint", plane.whole(1.5 * farthest)) if near_only or not plane.closed else orbit
    return Picture(title_of(solution, title), [orbit, *items], frame_of(shown, *items), plane.axes)


def propagation(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    start, end = (value(solution, f"{point}universal_anomaly") for point in ("initial_", ""))
    if plane.closed:
        before, after = (value(solution, f"{point}time_from_nearest_periapsis") for point in ("initial_", ""))
        laps = round((value(solution, "time") - (after - before)) / value(solution, "period"))
        end += plane.lap * min(max(laps, -2), 2)
    return _journey(solution, plane, start, end, "")


def lambert(solution: Solution) -> Picture:
    plane = Plane(solution).oriented()
    start, end = (
        plane.anomaly_towards(value(solution, f"{point}_true_anomaly"), value(solution, f"{point}_radius"))
        for point in ("from", "to")
    )
    if plane.closed:
        end += plane.lap * ((end <= start) + min(value(solution, "revolutions"), 1))
    return _journey(solution, plane, start, end, "Lambert's orbit")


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
        Item("measure", points((at, 0), (at, miss)), f"impact parameter {value_text(miss, kinds.LENGTH, 4)}"),
        Item(
            "level",
            corner + polar(0.3 * reach, way * np.linspace(0, bend, 61)),
            f"deflection {math.degrees(bend):.4g}°",
        ),
        *plane.velocity(-0.9 * end),
        *plane.apsides(),
    ]
    frame = frame_of(*(item for item in items if item.role != "level" or np.abs(corner).max() < reach))
    return Picture(title_of(solution, "Scattering").replace("about", "by"), items, frame)


def half_ellipse(near: float, far: float) -> Array:
    """From +x round to −x, over the top."""
    angle = np.linspace(0, np.pi, 361)
    angle -= 0.4 * np.sin(2 * angle)
    return np.array(
        [(near + far) / 2 * np.cos(angle) + (near - far) / 2, math.sqrt(near * far) * np.sin(angle)]
    )


def transfer(solution: Solution) -> Picture:
    start, end = value(solution, "from_radius"), value(solution, "to_radius")
    via = value(solution, "via_radius", 0.0)
    arcs = [half_ellipse(start, via), -half_ellipse(via, end)] if via else [half_ellipse(start, end)]
    burns = [arcs[0][:, :1], *(arc[:, -1:] for arc in arcs)]
    sizes = (value_text(value(solution, f"burn{n + 1}"), kinds.SPEED, 4) for n in range(len(burns)))
    labels = [f"burn {number}, {size}" for number, size in enumerate(sizes, 1)]
    items = [
        *centre_of(solution),
        Item("faint", circle(start), "first orbit"),
        Item("second", circle(end), "final orbit"),
        Item("path", np.hstack(arcs), "transfer"),
        Item("other", polar(end, value(solution, "phase_angle")), "target at departure"),
        Item("start", burns[0], labels[0]),
        *([Item("top", burns[1], labels[1])] if via else []),
        Item("end", burns[-1], labels[-1]),
    ]
    title = title_of(solution, "Bi-elliptic transfer" if via else "Hohmann transfer")
    flattened = ", with the planes laid flat" * (value(solution, "plane_change", 0.0) > 0)
    return Picture(title + flattened, items, frame_of(*items))
