"""A gravity assist: the two orbits, the hyperbola that joins them, and the triangles of velocities."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Line,
    Picture,
    circle,
    frame_of,
    points,
    polar,
)
from orbitcalc.pictures.values import centre_of, note, note_of, value, words
from orbitcalc.solver.solution import Solution

CLOSE_UP_REACH = 7  # times the closest approach
REACH = 2.2  # times the radius of the planet's orbit; a larger orbit is cut off there


def _title(solution: Solution) -> str:
    if "side" not in solution.values:
        raise MissingError("the picture needs the closest approach. Add --flyby-altitude or --flyby-radius.")
    return f"Flyby of {solution.values['planet'][0]}, on the {solution.values['side'][0]} side"


def _through_the_planet(solution: Solution, role: Role, retrograde: bool) -> DrawnOrbit:
    """Return the orbit before or after the flyby, turned so that the planet lies on +x."""
    orbit = DrawnOrbit(solution, role)
    orbit.periapsis_angle, orbit.mirrored = -value(solution, "true_anomaly", 0.0, role), retrograde
    return orbit


def _planets_orbit(solution: Solution, reach: float) -> Array:
    """Return the part of the planet's orbit that is within reach, with the planet on +x."""
    radius, climb = value(solution, "radius"), value(solution, "planet_flight_path_angle", 0.0)
    p = (radius * value(solution, "planet_speed") * math.cos(climb)) ** 2 / value(solution, "mu")
    angles = np.linspace(-math.pi, math.pi, 721)
    # Binet's form of a conic: 1/r, from its value and its slope at the planet.
    inverse = (1 - np.cos(angles)) / p + (np.cos(angles) - math.tan(climb) * np.sin(angles)) / radius
    return polar(1 / np.where(inverse > 1 / reach, inverse, np.nan), angles)


def orbits(solution: Solution) -> Picture:
    """Draw the orbits before and after the flyby, with the planet's own, and a close-up of the encounter."""
    title, values, radius = _title(solution), solution.values, value(solution, "radius")
    reach, planet = REACH * radius, str(values["planet"][0])
    before = _through_the_planet(solution, INITIAL, bool(values["initial_retrograde"][0]))
    after = _through_the_planet(solution, PLAIN, bool(values["retrograde"][0]))
    arriving = before.anomaly_towards(value(solution, "true_anomaly", 0.0, INITIAL), radius)
    leaving = after.anomaly_towards(value(solution, "true_anomaly", 0.0), radius)
    # An orbit that leaves the view is drawn only as far as it is flown.
    flown = (
        before.arc(-before.anomaly_of(reach), arriving) if before.apoapsis > reach else before.whole(reach)
    )
    arrows = after.velocity(leaving, note_of(solution, v_after="speed"))
    arrows += before.velocity(arriving, note_of(solution, v_before="initial_speed"))
    items = [
        *centre_of(solution),
        Item("faint", _planets_orbit(solution, reach), f"{planet}'s orbit"),
        Item("second", flown, "before"),
        *(item for item in after.onward(leaving, reach, "after") if item.role == "path"),
        # The series give the two arrows the colours of their orbits.
        *(arrow._replace(label="", series=series) for series, arrow in enumerate(arrows)),
        Item("point", points((radius, 0)), planet, note=words(planet)),
    ]
    return Picture(title, items, frame_of(*items), close_up=_encounter(solution, planet))


def _encounter(solution: Solution, planet: str) -> Picture:
    """Draw the hyperbola about the planet, turned as the orbits are."""
    e, periapsis = value(solution, "flyby_eccentricity"), value(solution, "flyby_radius")
    excess, deflection = value(solution, "flyby_excess_speed"), value(solution, "flyby_deflection")
    heading = math.pi / 2 - value(solution, "planet_flight_path_angle", 0.0)  # the planet's own
    # These two are the polar angles of the relative velocity, long before and long after.
    first, last = (heading - value(solution, name) for name in ("approach_angle", "departure_angle"))
    turn = math.copysign(deflection, math.sin(last - first))
    to_periapsis = first + turn / 2 - math.copysign(math.pi / 2, turn)
    reach, p = CLOSE_UP_REACH * periapsis, periapsis * (1 + e)
    anomalies = math.copysign(math.acos((p / reach - 1) / e), turn) * np.linspace(-1, 1, 721)
    path = polar(p / (1 + e * np.cos(anomalies)), to_periapsis + anomalies)
    items = [
        Item("path", path, "hyperbola"),
        Item(
            "arrow", np.hstack([path[:, :1], polar(excess, first)]), "excess velocity", note=_excess(solution)
        ),
        Item("arrow", np.hstack([path[:, -1:], polar(excess, last)]), "excess velocity"),
        Item("periapsis", polar(periapsis, to_periapsis), "periapsis", note=note("r_p = ", periapsis)),
        _vector(
            "measure",
            points((0, 0)),
            polar(0.45 * reach, heading),
            f"direction of {planet}'s motion",
            None,
            0.06 * reach,
        ),
    ]
    surface = value(solution, "planet_radius", 0.0)
    if surface > 0.02 * reach:
        items.append(Item("body", circle(surface), planet, note=words(planet)))
    else:
        items.append(Item("speck", points((0, 0)), f"{planet}, not to scale", note=words(planet)))
    corner = polar(periapsis * e / (e - 1), to_periapsis)  # where the asymptotes cross
    length = 2 * reach + float(np.hypot(*corner[:, 0]))
    incoming = corner + polar(np.array([-length, 0.4 * reach]), first)
    items += [
        Item("guide", incoming, "asymptotes"),
        Item("guide", corner + polar(np.array([0, length]), last)),
    ]
    if np.abs(corner).max() < reach:
        items.append(
            Item("level", corner + polar(0.3 * reach, first + np.linspace(0, turn, 61)), "deflection")
        )
    title = f"As seen from {planet}, deflected by {math.degrees(deflection):.4g}°"
    return Picture(title, items, frame_of(*items))


def _excess(solution: Solution) -> Message | None:
    return note_of(solution, **{"v∞": "flyby_excess_speed"})


def _vector(role: Line, tail: Array, tip: Array, label: str, text: Message | None, barb: float) -> Item:
    """Return an arrow between two points, as a line with two barbs."""
    x, y = (tip - tail)[:, 0]
    barbs = tip - polar(min(barb, math.hypot(x, y) / 3), math.atan2(y, x) + np.array([-0.3, 0.3]))
    return Item(role, np.hstack([tail, tip, barbs[:, :1], tip, barbs[:, 1:]]), label, note=text)


def velocities(solution: Solution) -> Picture:
    """Draw the velocities before and after the flyby.

    The relative velocity only turns, so its tip stays on a circle about the tip of the planet's velocity.
    """
    title, excess = _title(solution), value(solution, "flyby_excess_speed")
    origin, planet = points((0, 0)), points((value(solution, "planet_speed"), 0))
    first, last = value(solution, "approach_angle"), value(solution, "departure_angle")
    before, after = (planet + polar(excess, angle) for angle in (first, last))
    arc = planet + polar(excess / 2, np.linspace(first, last, 61))
    axes = (Axis("along the planet's motion", kinds.SPEED), Axis("across it, outward", kinds.SPEED))

    def triangles(barb: float) -> list[Item]:
        return [
            Item("guide", planet + circle(excess), "every possible tip"),
            _vector("faint", planet, before, "relative to the planet", _excess(solution), barb),
            _vector("faint", planet, after, "", None, barb),
            Item("level", arc, "deflection", note=note_of(solution, δ="flyby_deflection")),
            _vector(
                "measure",
                origin,
                planet,
                str(solution.values["planet"][0]),
                note_of(solution, V="planet_speed"),
                barb,
            ),
            _vector("second", origin, before, "before", note_of(solution, v_before="initial_speed"), barb),
            _vector("path", origin, after, "after", note_of(solution, v_after="speed"), barb),
        ]

    items = triangles(0.03 * (planet[0, 0] + excess))
    picture = Picture(title, items, np.hstack([item.points for item in items]), axes)
    if excess > planet[0, 0] / 4:
        return picture
    # The triangles are slivers, so the numbers of the turn go on a close-up of their tips.
    small = ("faint", "level")
    close = [
        item._replace(note=item.note if item.role in small else None, label="")
        for item in triangles(0.12 * excess)
    ]
    return picture._replace(
        items=[item._replace(note=None) if item.role in small else item for item in items],
        close_up=Picture("The tips, enlarged", close, planet + circle(excess), axes),
    )
