"""The strength of gravity against the distance from body 1."""

from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, with_article
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.wording import Message
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Line,
    Mark,
    Picture,
    points,
)
from orbitcalc.pictures.values import body_item, name_of_body, note, note_of, value, words
from orbitcalc.solver.solution import Solution

POINTS = 600
SMALLEST_FRACTION = 0.01  # of the graph's width; a shorter distance would only crowd the legend
NEAR = 6  # radii of the body. A graph that reaches farther is logarithmic, or its curve would lie on the axes
POINT_MASS_SPAN = 4  # the curve of a point mass starts at the first mark over this
# Each entry has a result, how it is drawn, and its label. A distance from body 2 also has its side.
_FROM_BODY_1: tuple[tuple[str, Mark, str], ...] = (
    ("schwarzschild_radius", "impact", "Schwarzschild radius"),
    ("roche_limit", "start", "Roche limit"),
    ("rigid_roche_limit", "other", "rigid Roche limit"),
    ("null_point", "focus", "null point"),
)
_FROM_BODY_2: tuple[tuple[str, Mark, str, int], ...] = (
    ("l1_distance", "periapsis", "L1", -1),
    ("l2_distance", "apoapsis", "L2", 1),
)
_AROUND_BODY_2: tuple[tuple[str, Line, str], ...] = (
    ("hill_radius", "level", "Hill sphere"),
    ("sphere_of_influence", "guide", "sphere of influence"),
)


class _Place(NamedTuple):
    distance: float  # from body 1
    mark: Mark
    label: str
    note: Message | None


def _places(solution: Solution, radius: float) -> list[_Place]:
    places = []
    for name, mark, label in _FROM_BODY_1:
        if name in solution.results:
            distance = value(solution, name)
            places.append(_Place(distance, mark, label, note(f"{QUANTITIES[name].symbol} = ", distance)))
    for name, mark, label, side in _FROM_BODY_2:
        if name in solution.results:
            distance = radius + side * value(solution, name)
            places.append(_Place(distance, mark, label, note(f"r_{label} = ", distance)))
    return places


def _radius_of(name: str) -> float:
    return next((body.equatorial_radius or 0.0 for body in all_bodies().values() if body.name == name), 0.0)


def field(solution: Solution) -> Picture:
    """Draw the pull of body 1, which is a point if it has no radius, and that of body 2 if they balance."""
    if solution.natural and solution.values["light"][0]:  # G and the mass may be unknown
        strength = value(solution, "mu")
    else:
        strength = value(solution, "gravitational_constant") * value(solution, "mass1")
    surface, radius = value(solution, "body_radius", 0.0), value(solution, "radius", 0.0)
    one, other = name_of_body(solution, 1), name_of_body(solution, 2)
    if not surface and _radius_of(one) < radius:  # a body that was named only for its mass
        surface = _radius_of(one)

    def pull(radii: Array) -> Array:
        return np.array([radii, strength * radii / np.maximum(radii, surface) ** 3])

    places = _places(solution, radius)
    reach = max(1.4 * max([radius, *(each.distance for each in places)]), 3 * surface)
    least = SMALLEST_FRACTION * reach
    places = [each for each in places if min(each.distance, abs(each.distance - radius)) > least]
    both_pull = any(each.mark == "focus" for each in places)
    if radius:
        label = other if both_pull or other != "body 2" else "the point"
        here = note_of(solution, r="radius", g="acceleration2")
        places.append(_Place(radius, "point", label, here if label == "the point" else words(label, here)))
    nearest = surface or min(each.distance for each in places) / POINT_MASS_SPAN
    if surface and surface != radius:
        at_surface = note("g = ", strength / surface**2, kinds.ACCELERATION)
        places.append(_Place(surface, "top", "surface", words("surface", at_surface)))
    # Two pulls are drawn against an even scale of distance, which keeps the places near body 2 apart.
    logarithmic_g = both_pull or bool(surface and reach > NEAR * surface)
    logarithmic_r = logarithmic_g and not both_pull
    left = surface / 3 if logarithmic_r else 0.0
    outside = pull(np.geomspace(nearest, reach, POINTS))
    bottom, top = outside[1, -1] if logarithmic_g else 0.0, outside[1, 0]
    items = [Item("path", outside, f"{one}'s pull")]
    if surface:
        # The body runs out of the frame, above and below.
        low, high = (bottom**2 / top, top**2 / bottom) if logarithmic_g else (-top, 2 * top)
        items.append(
            body_item(one, points((left, low), (surface, low), (surface, high), (left, high), (left, low)))
        )
        if not both_pull:
            items.append(Item("faint", pull(np.linspace(left, surface, POINTS)), "inside, if uniform"))
    if both_pull:
        radii = np.linspace(0, reach, 4 * POINTS)
        second = strength * value(solution, "mass_ratio") / (radii - radius) ** 2
        shown = (second <= top) & (np.abs(radii - radius) >= _radius_of(other))
        items.append(Item("second", np.array([radii, np.where(shown, second, np.nan)]), f"{other}'s pull"))
    for number, (name, line, label) in enumerate(_AROUND_BODY_2):
        if (extent := value(solution, name, 0.0)) > least:
            down = 0.1 + 0.12 * number
            height = top * (bottom / top) ** down if logarithmic_g else top * (1 - down)
            ends = np.clip([radius - extent, radius + extent], left, reach)
            size = note(f"{QUANTITIES[name].symbol} = ", extent)
            items.append(Item(line, np.array([ends, [height, height]]), label, note=size))
    items += [Item(each.mark, pull(np.array([each.distance])), each.label, note=each.note) for each in places]
    axes = (
        Axis("distance from the centre", logarithmic=logarithmic_r),
        Axis("g", kinds.ACCELERATION, logarithmic_g),
    )
    title = "Gravity" if both_pull or one == "body 1" else f"Gravity of {with_article(one)}"
    return Picture(title, items, points((left, bottom), (reach, top)), axes, to_scale=False)
