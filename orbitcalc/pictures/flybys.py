"""A gravity assist: the two orbits, and the triangles of velocities."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.wording import value_text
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
from orbitcalc.pictures.values import centre_of, note_of, value
from orbitcalc.solver.solution import Solution

REACH = 3  # times the radius of the planet's orbit; a larger orbit is cut off there


def _title(solution: Solution) -> str:
    if "side" not in solution.values:
        raise MissingError("the picture needs the closest approach. Add --flyby-altitude or --flyby-radius.")
    return f"Flyby of {solution.values['planet'][0]}, on the {solution.values['side'][0]} side"


def _through_the_planet(solution: Solution, role: Role, retrograde: bool) -> DrawnOrbit:
    """Return the orbit before or after the flyby, turned so that the planet lies on +x."""
    orbit = DrawnOrbit(solution, role)
    orbit.periapsis_angle, orbit.mirrored = -value(solution, "true_anomaly", 0.0, role), retrograde
    return orbit


def orbits(solution: Solution) -> Picture:
    """Draw the orbits before and after the flyby, with the planet's own."""
    title, values, radius = _title(solution), solution.values, value(solution, "radius")
    reach = REACH * radius
    before = _through_the_planet(solution, INITIAL, bool(values["initial_retrograde"][0]))
    after = _through_the_planet(solution, PLAIN, bool(values["retrograde"][0]))
    here = after.anomaly_towards(value(solution, "true_anomaly", 0.0), radius)
    items = [
        *centre_of(solution),
        Item("faint", circle(radius), f"{values['planet'][0]}'s orbit"),
        Item("second", before.whole(reach), "before"),
        *after.onward(here, reach, "after"),
        *after.velocity(here, note_of(solution, before="initial_speed", after="speed")),
        Item("point", points((radius, 0)), "flyby"),
    ]
    return Picture(title, items, frame_of(*items))


def _arrow(role: Line, tail: Array, tip: Array, label: str, barb: float) -> Item:
    """Return an arrow that is drawn to scale as a line with two barbs, and has its length in its label."""
    x, y = (tip - tail)[:, 0]
    barbs = tip - polar(min(barb, math.hypot(x, y) / 3), math.atan2(y, x) + np.array([-0.3, 0.3]))
    label = f"{label}, {value_text(math.hypot(x, y), kinds.SPEED, 4)}"
    return Item(role, np.hstack([tail, tip, barbs[:, :1], tip, barbs[:, 1:]]), label)


def velocities(solution: Solution) -> Picture:
    """Draw the velocities before and after the flyby.

    The relative velocity only turns, so its tip stays on a circle about the tip of the planet's velocity.
    """
    title, excess = _title(solution), value(solution, "flyby_excess_speed")
    origin, planet = points((0, 0)), points((value(solution, "planet_speed"), 0))
    first, last = value(solution, "approach_angle"), value(solution, "departure_angle")
    before, after = (planet + polar(excess, angle) for angle in (first, last))
    arc = planet + polar(excess / 2, np.linspace(first, last, 61))
    barb = 0.03 * (planet[0, 0] + excess)
    items = [
        Item("guide", planet + circle(excess), f"excess speed, {value_text(excess, kinds.SPEED, 4)}"),
        Item("faint", np.hstack([before, planet, after]), "relative to the planet"),
        Item("level", arc, f"deflection, {math.degrees(abs(last - first)):.4g}°"),
        _arrow("measure", origin, planet, str(solution.values["planet"][0]), barb),
        _arrow("second", origin, before, "before", barb),
        _arrow("path", origin, after, "after", barb),
    ]
    axes = (Axis("along the planet's motion", kinds.SPEED), Axis("outward", kinds.SPEED))
    return Picture(title, items, np.hstack([item.points for item in items]), axes)
