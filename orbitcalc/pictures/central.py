"""The path under any central force."""

import math

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.errors import MissingError, NumericalError
from orbitcalc.physics import Array
from orbitcalc.physics.central import RADII, Unsolvable
from orbitcalc.pictures.picture import Axis, Item, Picture, circle, points, polar, value
from orbitcalc.pictures.plane import frame_of
from orbitcalc.solver.solution import Solution, shown_kind

LAPS, MOST_LAPS = 8, 12  # radial periods to draw: of a rosette that does not close, and of one that does
# An apoapsis this many times farther than the motion asked about would shrink that motion to a dot.
OUT_OF_SIGHT = 100
FINEST_TURN = math.radians(1)


def rosette(solution: Solution) -> Picture:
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
        items = [Item("path", circle(value(solution, "circular_radius")), "circular orbit")]
    else:
        raise MissingError("the picture needs a start. Add --radius, or use --view potential.")
    items.append(Item("focus", points((0, 0)), "centre of force"))
    return Picture(
        "Path in the central force", items, frame_of(*items), (Axis("x", length), Axis("y", length))
    )


def _typed_shape(solution: Solution) -> list[Item]:
    angles = np.linspace(0, 2 * np.pi, 1441)
    radii = solution.extras["shape"](angles).value
    shown = (radii > 0) & (radii < 20 * np.median(solution.listings[0].columns["radius"]))
    return [Item("path", np.where(shown, polar(radii, angles), np.nan), "orbit")]


def _motion(solution: Solution) -> list[Item]:
    from orbitcalc.physics.central.motion import Oscillation  # loads SciPy

    path, region, start = (solution.extras[name] for name in ("path", "region", "start"))
    inner, outer = region.inner, region.outer
    timed = "polar_angle" in solution.values
    now = value(solution, "radius", start.radius)
    farthest = max(5 * inner, 1.5 * start.radius, 1.2 * now)
    if outer < (OUT_OF_SIGHT * farthest if timed else math.inf):
        farthest = outer
    if not math.isfinite(path.half_angle):  # an unstable circle
        radii, angles = np.full(2, inner), np.array([0, 2 * np.pi])
    elif isinstance(path, Oscillation):
        radii, angles = path.outline(_laps(path.half_angle))
    elif path.through_centre:
        radii, angles = path.outline(RADII[0], farthest, laps=2)
    else:
        radii, angles = path.outline(inner or min(start.radius / 200, now), farthest, _laps(path.half_angle))
    items = [
        Item("faint", circle(r), "turning points")
        for r in {inner, outer}
        if 0 < r <= farthest and inner < outer
    ]
    items.append(Item("path", _smooth(radii, angles), "path"))
    items.append(Item("start", polar(np.array([start.radius]), 0.0), "start"))
    if timed:
        items.append(Item("end", polar(now, value(solution, "polar_angle")), "end"))
    return items


def _laps(apsidal_angle: float) -> int:
    turns = np.arange(1, MOST_LAPS + 1) * apsidal_angle / np.pi
    closing = np.flatnonzero(np.abs(turns - np.rint(turns)) < 1e-3)
    return int(closing[0]) + 1 if closing.size else LAPS


def _smooth(radii: Array, angles: Array) -> Array:
    """With points added where the path winds."""
    pieces = np.clip(np.abs(np.diff(angles)) / FINEST_TURN, 1, 360)
    along = np.append(0, np.cumsum(np.ceil(pieces)))
    even = np.linspace(0, along[-1], min(int(along[-1]) + 1, 50_000))
    return polar(np.interp(even, along, radii), np.interp(even, along, angles))
