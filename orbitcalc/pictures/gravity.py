"""The strength of gravity against the distance from body 1."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Line,
    Mark,
    Picture,
    points,
)
from orbitcalc.pictures.values import note, note_of, value
from orbitcalc.solver.solution import Solution

POINTS = 600
SMALLEST_FRACTION = 0.01  # of the graph's width; a shorter distance would only crowd the legend
STEEPEST = 4  # the curve starts no nearer than the first mark over this, or the marks would lie on the axis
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


def _marks(solution: Solution, radius: float) -> list[tuple[float, Mark, str]]:
    """Return each notable place as its distance from body 1, its mark and its label."""
    known = solution.results
    marks = [(value(solution, name), role, label) for name, role, label in _FROM_BODY_1 if name in known]
    for name, role, label, side in _FROM_BODY_2:
        if name in known:
            marks.append((radius + side * value(solution, name), role, label))
    return marks


def field(solution: Solution) -> Picture:
    """Draw the pull of body 1, which is a point if it has no radius, and that of body 2 if they balance."""
    if solution.natural and solution.values["light"][0]:  # G and the mass may be unknown
        strength = value(solution, "mu")
    else:
        strength = value(solution, "gravitational_constant") * value(solution, "mass1")
    surface, radius = value(solution, "body_radius", 0.0), value(solution, "radius", 0.0)
    marks = _marks(solution, radius)
    farthest = max([radius, surface, *(distance for distance, _, _ in marks)])
    reach = max(1.4 * farthest, 3 * surface)
    least = SMALLEST_FRACTION * reach
    marks = [
        (distance, role, label)
        for distance, role, label in marks
        if min(distance, abs(distance - radius)) > least
    ]
    if radius:
        marks.append((radius, "point", "the point"))
    # With a null point, the scale is logarithmic so that the two pulls can be seen to cross.
    logarithmic = any(role == "focus" for _, role, _ in marks)
    nearest = max(surface, min((distance for distance, _, _ in marks), default=0) / STEEPEST)
    if surface and (logarithmic or nearest == surface):
        nearest = surface
        marks.insert(0, (surface, "top", "surface"))

    def graph(radii: Array, pull: Array) -> Array:
        return np.array([radii, np.log10(pull) if logarithmic else pull])

    def pull_of_body_1(radii: Array) -> Array:
        return graph(radii, strength * radii / np.maximum(radii, surface) ** 3)

    outside = pull_of_body_1(np.geomspace(nearest, reach, POINTS))
    bottom, top = outside[1, -1] if logarithmic else 0.0, outside[1, 0]
    items = [Item("path", outside, "body 1's pull")]
    if nearest == surface:
        items.append(Item("faint", pull_of_body_1(np.linspace(0, surface, POINTS)[1:]), "inside, if uniform"))
    if logarithmic:
        radii = np.linspace(0, reach, 2 * POINTS)
        second = graph(radii, strength * value(solution, "mass_ratio") / (radii - radius) ** 2)
        items.append(Item("second", np.where(second[1] <= top, second, np.nan), "body 2's pull"))
    for number, (name, line, label) in enumerate(_AROUND_BODY_2):
        if (extent := value(solution, name, 0.0)) > least:
            height = top - (top - bottom) * (0.1 + 0.1 * number)
            ends = np.clip([radius - extent, radius + extent], 0, reach)
            items.append(Item(line, points((ends[0], height), (ends[1], height)), label))
    for distance, role, label in marks:
        words = note_of(solution, r="radius", g="acceleration2") if role == "point" else note("", distance)
        items.append(Item(role, pull_of_body_1(np.array([distance])), label, note=words))
    log_title = "log10 of g" if solution.natural else "log10 of g in m/s2"
    pull = Axis(log_title, kinds.NUMBER) if logarithmic else Axis("g", kinds.ACCELERATION)
    frame = points((0, bottom), (reach, top))
    return Picture("Gravity", items, frame, (Axis("distance"), pull), to_scale=False)
