"""A chaser's paths in the frame that turns with its target."""

import numpy as np

from orbitcalc.core.errors import InputError
from orbitcalc.laws.relative_motion import DRIFTED_OFFSET
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import Axis, Item, Picture, frame_of, points
from orbitcalc.pictures.values import note_of, title_of, value
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.solution import Solution

POINTS_A_LAP, MOST_POINTS = 200, 20_000


def rendezvous(solution: Solution) -> Picture:
    """Draw the drift and the path to the target, within the orbit's plane and with outward up."""
    drift = _path(solution, "offset_velocity")
    items = [
        Item("second", drift, "drift"),
        Item("end", drift[:, -1:], "after the drift", note=note_of(solution, t="time")),
    ]
    burn = None
    if "required_velocity" in solution.values and solution.values["offset"].any():
        items.append(Item("path", _path(solution, "required_velocity"), "path to the target"))
        burn = note_of(solution, Δv1="burn1")
    items += [
        Item("start", drift[:, :1], "chaser", note=burn),
        Item("focus", points((0, 0)), "target", note=burn and note_of(solution, Δv2="burn2")),
    ]
    axes = Axis("y, along the motion"), Axis("x, outward")
    if not np.ptp(frame_of(*items), axis=1).any():  # all the motion is across the plane
        raise InputError("the chaser moves only along z, so the picture of the x-y plane would be empty.")
    return Picture(title_of(solution, "Rendezvous"), items, frame_of(*items), axes)


def _path(solution: Solution, velocity: str) -> Array:
    rate = 2 * np.pi / value(solution, "period")
    turned = rate * value(solution, "time")
    count = int(min(POINTS_A_LAP * (1 + abs(turned) / (2 * np.pi)), MOST_POINTS))
    values = {
        "offset": solution.values["offset"],
        "offset_velocity": solution.values[velocity],
        "mean_motion": rate,
        "angle_turned": np.linspace(0, turned, count),
    }
    x, y, _ = evaluate(DRIFTED_OFFSET.equation.partition(" = ")[2], values)
    return np.array([y, x])
