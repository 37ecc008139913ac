"""A gravity assist: the two orbits, and the triangles of velocities."""

import math
from dataclasses import replace

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import INITIAL
from orbitcalc.core.errors import MissingError
from orbitcalc.core.wording import value_text
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import Axis, Item, Line, Picture, circle, note_of, points, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution

REACH = 3  # times the radius of the planet's orbit; a larger orbit is cut off there


def _title(solution: Solution) -> str:
    if "side" not in solution.values:
        raise MissingError("the picture needs the closest approach. Add --flyby-altitude or --flyby-radius.")
    return f"Flyby of {solution.values['planet'][0]}, on the {solution.values['side'][0]} side"


def _through_the_planet(solution: Solution, retrograde: bool, reach: float) -> tuple[Plane, Array]:
    """Turned so that the point lies on +x."""
    plane = Plane(solution)
    plane.turn, plane.mirrored = -value(solution, "true_anomaly", 0.0), retrograde
    return plane, plane.whole(reach)


def orbits(solution: Solution) -> Picture:
    title, values, radius = _title(solution), solution.values, value(solution, "radius")
    before = {name: each for name, each in values.items() if name not in INITIAL}
    before |= {name: values[old] for name, old in INITIAL.items() if old in values}
    reach = REACH * radius
    _, old = _through_the_planet(
        replace(solution, values=before), bool(values["initial_retrograde"][0]), reach
    )
    plane, _ = _through_the_planet(solution, bool(values["retrograde"][0]), reach)
    here = plane.anomaly_towards(value(solution, "true_anomaly", 0.0), radius)
    items = [
        *centre_of(solution),
        Item("faint", circle(radius), f"{values['planet'][0]}'s orbit"),
        Item("second", old, "before"),
        *plane.onward(here, reach, "after"),
        *plane.velocity(here, note_of(solution, before="initial_speed", after="speed")),
        Item("point", points((radius, 0)), "flyby"),
    ]
    return Picture(title, items, frame_of(*items))


def _arrow(role: Line, tail: Array, tip: Array, label: str, barb: float) -> Item:
    """To scale, with its length in its label."""
    x, y = (tip - tail)[:, 0]
    barbs = tip - polar(min(barb, math.hypot(x, y) / 3), math.atan2(y, x) + np.array([-0.3, 0.3]))
    label = f"{label}, {value_text(math.hypot(x, y), kinds.SPEED, 4)}"
    return Item(role, np.hstack([tail, tip, barbs[:, :1], tip, barbs[:, 1:]]), label)


def velocities(solution: Solution) -> Picture:
    """The relative velocity only turns, so its tip stays on a circle about the tip of the planet's."""
    title, excess = _title(solution), value(solution, "flyby_excess_speed")
    origin, planet = points((0, 0)), points((value(solution, "planet_speed"), 0))
    first, last = value(solution, "approach_angle"), value(solution, "departure_angle")
    before, after = (planet + polar(excess, angle) for angle in (first, last))
    barb = 0.03 * (planet[0, 0] + excess)
    items = [
        Item("guide", planet + circle(excess), f"excess speed, {value_text(excess, kinds.SPEED, 4)}"),
        Item("faint", np.hstack([before, planet, after]), "relative to the planet"),
        Item(
            "level",
            planet + polar(excess / 2, np.linspace(first, last, 61)),
            f"deflection, {math.degrees(abs(last - first)):.4g}°",
        ),
        _arrow("measure", origin, planet, str(solution.values["planet"][0]), barb),
        _arrow("second", origin, before, "before", barb),
        _arrow("path", origin, after, "after", barb),
    ]
    axes = (Axis("along the planet's motion", kinds.SPEED), Axis("outward", kinds.SPEED))
    return Picture(title, items, np.hstack([item.points for item in items]), axes)
