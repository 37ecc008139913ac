"""The path under any central force."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError, NumericalError
from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.pictures.picture import (
    Axis,
    Item,
    Picture,
    circle,
    frame_of,
    points,
    polar,
    radius_to,
)
from orbitcalc.pictures.values import note, note_of, value
from orbitcalc.solver.solution import Solution, shown_kind

LAPS, MOST_LAPS = 8, 12  # radial periods to draw: of a rosette that does not close, and of one that does
MOST_LAPS_TIMED = 40  # to reach the end of a flight of a given time
# An apoapsis this many times farther than the motion asked about would shrink that motion to a dot.
OUT_OF_SIGHT = 100
FINEST_TURN = math.radians(1)  # between two points of the path


def rosette(solution: Solution) -> Picture:
    """Draw the shape that the user typed, or else the motion from a start, or else the circular orbit."""
    length = shown_kind(kinds.LENGTH, solution.natural)
    if "shape" in solution.extras:
        items = _typed_shape(solution)
    elif "path" in solution.extras:
        try:
            items = _motion(solution)
        except Unsolvable:
            raise NumericalError(
                "this path cannot be followed closely enough to draw. Use --view potential."
            ) from None
    elif "circular_radius" in solution.values and "energy" not in solution.values:
        radius = value(solution, "circular_radius")
        items = [
            Item("path", circle(radius), "circular orbit"),
            radius_to(polar(radius, 0.0), note("r = ", radius, length)),
        ]
    else:
        raise MissingError("the picture needs a start. Add --radius, or use --view potential.")
    items.append(Item("focus", points((0, 0)), "centre of force"))
    axes = (Axis("x", length), Axis("y", length))
    return Picture("Path in the central force", items, frame_of(*items), axes)


def _typed_shape(solution: Solution) -> list[Item]:
    angles = np.linspace(0, 2 * np.pi, 1441)
    radii = solution.extras["shape"](angles).value
    # An open orbit runs off to infinity, so it is cut off at a multiple of its typical radius.
    shown = (radii > 0) & (radii < 20 * np.median(solution.listings[0].columns["radius"]))
    items = [Item("path", np.where(shown, polar(radii, angles), np.nan), "orbit")]
    if shown[0]:
        words = note("r = ", float(radii[0]), shown_kind(kinds.LENGTH, solution.natural))
        items.append(Item("start", polar(radii[:1], 0.0), "φ = 0", note=words))
    return items


def _motion(solution: Solution) -> list[Item]:
    from orbitcalc.physics.central.motion import Oscillation  # loads SciPy

    path, region, start = solution.extras["path"], solution.extras["region"], solution.extras["start"]
    inner, outer = region.inner, region.outer
    timed = "polar_angle" in solution.values
    end_radius = value(solution, "radius", start.radius)
    farthest = max(5 * inner, 1.5 * start.radius, 1.2 * end_radius)
    if outer < (OUT_OF_SIGHT * farthest if timed else math.inf):
        farthest = outer
    backwards = timed and value(solution, "time", 0.0) < 0
    length = shown_kind(kinds.LENGTH, solution.natural)
    laps = _laps(path.half_angle, abs(value(solution, "polar_angle", 0.0)))

    def outline(past: bool) -> Array:
        """Return the path after the start, or before it if `past`, in the order of time."""
        if not math.isfinite(path.half_angle):  # an unstable circle
            radii, angles = np.full(2, inner), np.array([0, -2 * np.pi if past else 2 * np.pi])
        elif isinstance(path, Oscillation):
            radii, angles = path.outline(laps, past)
        elif path.through_centre:
            radii, angles = path.outline(RADII[0], farthest, 2, past)
        else:
            radii, angles = path.outline(inner or min(start.radius / 200, end_radius), farthest, laps, past)
        from_start = _smooth(np.append(start.radius, radii), np.append(0, angles))
        return from_start[:, ::-1] if past else from_start

    items = [
        Item("faint", circle(r), "turning points", note=note(f"{symbol} = ", r, length))
        for symbol, r in (("r_p", inner), ("r_a", outer))
        if 0 < r <= farthest and inner < outer
    ]
    repeats = outer <= farthest and (inner > 0 or path.through_centre)
    if repeats or timed or "radius" in solution.given:
        flown = outline(backwards)
        items.append(Item("path", flown, "path"))
        if not backwards:
            items += _setting_out(flown)
        items.append(Item("start", polar(start.radius, 0.0), "start"))
        if not repeats:
            items.append(Item("guide", outline(not backwards), "later" if backwards else "before the start"))
    else:  # the question names no start
        items.append(Item("path", np.hstack([outline(past=True), outline(past=False)]), "path"))
    if timed:
        place = polar(end_radius, value(solution, "polar_angle"))
        items.append(Item("end", place, "end", note=note_of(solution, t="time", r="radius")))
    return items


def _setting_out(path: Array) -> list[Item]:
    """Return an arrow that picks out the first strand of a rosette."""
    steps = path - path[:, :1]
    moved = np.flatnonzero(np.hypot(*steps) > 1e-3 * np.hypot(*path[:, 0]))[:1]
    return [Item("arrow", np.hstack([path[:, :1], steps[:, moved]]), "setting out")] if moved.size else []


def _laps(apsidal_angle: float, swept: float) -> int:
    """Return enough radial periods for the path to close, or else to reach the angle asked about."""
    turns = np.arange(1, MOST_LAPS + 1) * apsidal_angle / np.pi
    closing = np.flatnonzero(np.abs(turns - np.rint(turns)) < 1e-3)
    if closing.size:
        return int(closing[0]) + 1
    needed = math.ceil(swept / (2 * apsidal_angle)) if apsidal_angle > 0 else 0
    return max(LAPS, min(needed, MOST_LAPS_TIMED))


def _smooth(radii: Array, angles: Array) -> Array:
    """Return the path through these polar coordinates, with points added where it winds."""
    pieces = np.clip(np.abs(np.diff(angles)) / FINEST_TURN, 1, 360)
    along = np.append(0, np.cumsum(np.ceil(pieces)))
    even = np.linspace(0, along[-1], min(int(along[-1]) + 1, 50_000))
    return polar(np.interp(even, along, radii), np.interp(even, along, angles))
