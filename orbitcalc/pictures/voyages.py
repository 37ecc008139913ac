"""A voyage's cruise, among the orbits of the bodies that it joins."""

import math

import numpy as np

from orbitcalc.core.bodies import find_body
from orbitcalc.core.dates import date_text
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.physics.ephemeris import FIRST_DATE, planet_state
from orbitcalc.pictures.drawn_orbit import DrawnOrbit
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Picture,
    angle_from_x,
    circle,
    frame_of,
    half_ellipse,
    points,
    polar,
)
from orbitcalc.pictures.values import centre_of, note_of, value, words
from orbitcalc.solver.solution import Solution


def ends_of(solution: Solution) -> tuple[str, str]:
    return str(solution.values["origin"][0]), str(solution.values["destination"][0])


def cruise(solution: Solution) -> Picture:
    return _on_dates(solution) if "depart" in solution.values else _between_circles(solution)


def _between_circles(solution: Solution) -> Picture:
    """Draw a voyage that has no dates, with its departure on +x."""
    origin, destination = ends_of(solution)
    # An end that is the central body has no orbit of its own, so its parking orbit is drawn.
    start = value(solution, "origin_orbit_radius", value(solution, "from_radius", 0.0))
    items = [*centre_of(solution), Item("faint", circle(start), _orbit_label(solution, origin))]
    if destination == "escape":
        angle = np.linspace(0, 2.1, 361)  # out to four times the radius at the start
        items.append(Item("path", polar(2 * start / (1 + np.cos(angle)), angle), "escape parabola"))
    else:
        end = value(solution, "destination_orbit_radius", value(solution, "to_radius", 0.0))
        items += [
            Item("second", circle(end), _orbit_label(solution, destination)),
            Item("path", half_ellipse(start, end), "cruise", note=note_of(solution, t="flight_time")),
            Item("end", points((-end, 0)), "arrival", note=_speed_note(solution, "burn2", "to_excess_speed")),
        ]
        if destination != solution.body:
            lead = value(solution, "phase_angle")
            items.append(
                Item("other", polar(end, lead), f"{destination} at departure", note=words(destination))
            )
            items += angle_from_x(end, lead, note_of(solution, φ="phase_angle"))
    leaving = _speed_note(solution, "burn1", "from_excess_speed")
    leaving = leaving if origin == solution.body else words(origin, leaving)
    items.append(Item("start", points((start, 0)), "departure", note=leaving))
    return Picture(f"Voyage from {origin} to {destination}", items, frame_of(*items))


def _speed_note(solution: Solution, burn: str, excess_speed: str) -> Message | None:
    """Return a note of the burn at one end, or of the excess speed if no burn is made there."""
    return note_of(solution, Δv=burn) or note_of(solution, **{"v∞": excess_speed})


def _orbit_label(solution: Solution, body: str) -> str:
    return "radius of the parking orbit" if body == solution.body else f"{body}'s orbit"


def _on_dates(solution: Solution) -> Picture:
    """Draw a voyage on real dates, as seen from the ecliptic's north pole."""
    (origin, destination), orbit = ends_of(solution), DrawnOrbit(solution)
    depart, arrive = value(solution, "depart"), value(solution, "arrive")
    last = value(solution, "true_anomaly")
    first = last - value(solution, "transfer_angle")
    start = orbit.anomaly_towards(first, value(solution, "initial_radius"))
    end = orbit.anomaly_towards(last, value(solution, "radius"))
    orbit.periapsis_angle = value(solution, "argument_of_periapsis")
    x, y = orbit.arc(start, end + orbit.lap if end <= start else end)
    # Project the arc on the ecliptic, and turn it about the pole, as complex numbers.
    projected = x + 1j * y * math.cos(value(solution, "inclination"))
    path = projected * np.exp(1j * value(solution, "ascending_node"))
    items = [
        *centre_of(solution),
        Item("faint", _planet_orbit(origin, depart), f"{origin}'s orbit"),
        Item("second", _planet_orbit(destination, arrive), f"{destination}'s orbit"),
        Item("path", np.array([path.real, path.imag]), "cruise", note=note_of(solution, t="flight_time")),
        Item("other", planet_state(destination, np.array([depart]))[0][:2], f"{destination} at departure"),
        Item(
            "start",
            solution.values["initial_position"][:2],
            "departure",
            note=words(f"{origin}: {date_text(depart)}"),
        ),
        Item(
            "end",
            solution.values["position"][:2],
            "arrival",
            note=words(f"{destination}: {date_text(arrive)}"),
        ),
    ]
    axes = (Axis("ecliptic x"), Axis("ecliptic y"))
    return Picture(f"Voyage from {origin} to {destination}", items, frame_of(*items), axes)


def _planet_orbit(planet: str, date: float) -> Array:
    """Return a planet's path over the period before a date, or as near to that as the ephemeris reaches."""
    period = find_body(planet).period or 0.0
    first = max(date - period, FIRST_DATE)
    return planet_state(planet, np.linspace(first, first + period, 361))[0][:2]
