"""A voyage's cruise, among the orbits of the bodies that it joins."""

import math

import numpy as np

from orbitcalc.core.bodies import find_body
from orbitcalc.core.dates import date_text
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import FIRST_DATE, planet_state
from orbitcalc.pictures.manoeuvres import half_ellipse
from orbitcalc.pictures.picture import Axis, Item, Picture, circle, note_of, points, polar, value
from orbitcalc.pictures.plane import Plane, centre_of, frame_of
from orbitcalc.solver.solution import Solution


def ends_of(solution: Solution) -> tuple[str, str]:
    return str(solution.values["origin"][0]), str(solution.values["destination"][0])


def cruise(solution: Solution) -> Picture:
    origin, destination = ends_of(solution)
    if "depart" in solution.values:
        return _on_dates(solution)
    start = value(solution, "origin_orbit_radius", value(solution, "from_radius", 0.0))
    items = [*centre_of(solution), Item("faint", circle(start), _orbit_label(solution, origin))]
    if destination == "escape":
        angle = np.linspace(0, 2.1, 361)
        items.append(Item("path", polar(2 * start / (1 + np.cos(angle)), angle), "escape parabola"))
    else:
        end = value(solution, "destination_orbit_radius", value(solution, "to_radius", 0.0))
        items += [
            Item("second", circle(end), _orbit_label(solution, destination)),
            Item("path", half_ellipse(start, end), "cruise", note=note_of(solution, t="flight_time")),
            Item("end", points((-end, 0)), "arrival", note=_speed_at(solution, "to", "burn2")),
        ]
        if destination != solution.body:
            items.append(
                Item(
                    "other",
                    polar(end, value(solution, "phase_angle")),
                    f"{destination} at departure",
                    note=note_of(solution, φ="phase_angle"),
                )
            )
    items.append(Item("start", points((start, 0)), "departure", note=_speed_at(solution, "from", "burn1")))
    return Picture(f"Voyage from {origin} to {destination}", items, frame_of(*items))


def _speed_at(solution: Solution, end: str, burn: str) -> Message | None:
    return note_of(solution, Δv=burn) or note_of(solution, **{"v∞": f"{end}_excess_speed"})


def _orbit_label(solution: Solution, body: str) -> str:
    return "radius of the parking orbit" if body == solution.body else f"{body}'s orbit"


def _on_dates(solution: Solution) -> Picture:
    """As seen from the ecliptic's north pole."""
    (origin, destination), plane = ends_of(solution), Plane(solution)
    depart, arrive = value(solution, "depart"), value(solution, "arrive")
    last = value(solution, "true_anomaly")
    first = last - value(solution, "transfer_angle")
    start = plane.anomaly_towards(first, value(solution, "initial_radius"))
    end = plane.anomaly_towards(last, value(solution, "radius"))
    plane.turn = value(solution, "argument_of_periapsis")
    x, y = plane.arc(start, end + plane.lap if end <= start else end)
    path = (x + 1j * y * math.cos(value(solution, "inclination"))) * np.exp(
        1j * value(solution, "ascending_node")
    )
    items = [
        *centre_of(solution),
        Item("faint", _lap(origin, depart), f"{origin}'s orbit"),
        Item("second", _lap(destination, arrive), f"{destination}'s orbit"),
        Item("path", np.array([path.real, path.imag]), "cruise"),
        Item("other", planet_state(destination, np.array([depart]))[0][:2], f"{destination} at departure"),
        Item("start", solution.values["initial_position"][:2], f"departure, {date_text(depart)}"),
        Item("end", solution.values["position"][:2], f"arrival, {date_text(arrive)}"),
    ]
    axes = (Axis("ecliptic x"), Axis("ecliptic y"))
    return Picture(f"Voyage from {origin} to {destination}", items, frame_of(*items), axes)


def _lap(planet: str, date: float) -> Array:
    period = find_body(planet).period or 0.0
    first = max(date - period, FIRST_DATE)
    return planet_state(planet, np.linspace(first, first + period, 361))[0][:2]
