"""Warnings that rounding decides the answer."""

import numpy as np

from orbitcalc.commands.what_if import is_what_if, result_if
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, having
from orbitcalc.core.question import Given, take
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import ROUNDING, TURN
from orbitcalc.physics.vectors import norm
from orbitcalc.solver.state import SolveState

SURE_TURNS = 1e9  # after so many, the rounding of a double has reached the sixth digit of the phase
FEWEST_DIGITS, MOST_DIGITS = 3, 13  # a shorter figure is a round one, meant exactly; a longer was computed
MOST_ROUNDED = 0.005  # of itself: what rounding to three digits can do to a figure
NEARLY_PARABOLIC = 0.03  # in the energy over the potential: farther off, no such change turns the verdict
NEARLY_OPPOSITE = 1e-3  # radians
SURE_PLANE = 10  # in last digits: nearer the line than this, one of them tilts the plane by over 5 degrees


def warn_of_rounding(state: SolveState) -> None:
    if not is_what_if(state):
        _warn_of_lost_phase(state)
        _warn_of_loose_plane(state)
        _warn_of_close_verdict(state)


def _last_place(given: Given, rows: Array) -> Array:
    """Return what one in the last digit is worth, in SI. Of a vector, that is in its finest component.

    It is read from the value, so that a flag, a cell and a Python float are treated alike.
    """
    assert given.value is not None
    typed = np.atleast_2d(take(given.value, rows)) / given.scale
    size = np.abs(typed).max(axis=0)
    leading = 10 ** np.floor(np.log10(size))
    place = np.zeros_like(size)
    for digits in range(MOST_DIGITS, 0, -1):
        step = leading / 10 ** (digits - 1)
        whole = np.abs(typed - np.rint(typed / step) * step) <= ROUNDING * size
        place = np.where(whole.all(axis=0), step, place)
    return np.asarray(place * given.scale)


def _warn_of_lost_phase(state: SolveState) -> None:
    for name in state.given:
        quantity = QUANTITIES[name]
        repeats = quantity.has(Trait.PHASE | Trait.SIGNED_DIRECTION) and quantity.has(Trait.MOTION)
        if quantity.wraps or (repeats and quantity.kind is kinds.ANGLE and "period" in state):
            turn = TURN
        elif (repeats or name == "time") and "conic" in state and "period" in state:
            turn = state["period"]
        else:
            continue
        state.warn_if(
            np.abs(state[name]) > SURE_TURNS * turn,
            "{flag} is over a billion turns, so rounding blurs the phase: "
            "the last digits of the point reached, or all of them, are not to be trusted.",
            flag=state.label(name),
        )


def _warn_of_loose_plane(state: SolveState) -> None:
    ends = ("from_position", "to_position")
    if not (all(name in state.given for name in ends) and "transfer_angle" in state):
        return
    if "via_position" in state.given:  # it sets the plane
        return
    off_line = np.abs(state["transfer_angle"] - np.pi)
    if (rows := np.flatnonzero(off_line < NEARLY_OPPOSITE)).size:
        blur = np.full(len(rows), 10.0 ** (2 - MOST_DIGITS))
        for name in ends:
            place = _last_place(state.question.givens[name], rows)
            blur = np.maximum(blur, place / norm(take(state[name], rows)))
        loose = np.zeros(len(off_line), bool)
        loose[rows] = off_line[rows] < SURE_PLANE * blur
        state.warn_if(
            loose,
            "{flags} are within {angle} of opposite, so their last digits set the plane of the orbit, "
            "and with it the directions of the velocities.",
            flags=state.flags(ends),
            angle=(off_line, kinds.ANGLE),
        )


def _warn_of_close_verdict(state: SolveState) -> None:
    if "conic" not in state or "bound" not in state.plan.steps or "specific_energy" not in state:
        return
    behind = state.plan.origins["specific_energy"]
    radii = (name for name in ("initial_radius", "from_radius", "radius", "periapsis") if name in state)
    # An eccentricity or a size says by itself whether the orbit is bound.
    is_stated = any(name == "eccentricity" or name in having(Trait.SIZE) for name in behind)
    if is_stated or "mu" not in state or not (radius := next(radii, None)):
        return
    excess = state["specific_energy"] * state[radius] / state["mu"]
    untold = (np.abs(excess) < NEARLY_PARABOLIC) & (excess != 0)
    for name in filter(behind.__contains__, state.given) if untold.any() else ():
        turned = _turned_by(state, name, excess, np.flatnonzero(untold))
        untold &= ~turned
        state.warn_if(
            turned,
            "the last digit of {flag} decides between an ellipse and a hyperbola: within its rounding, "
            "the orbit may be bound or not.",
            flag=state.label(name),
        )


def _turned_by(state: SolveState, name: str, excess: Array, rows: Array) -> Array:
    """Return the rows in which one more or less in this given's last digit changes the sign of the energy."""
    given, turned = state.question.givens[name], np.zeros(len(excess), bool)
    if given.value is None or given.sigma is not None or given.word or not rows.size:
        return turned
    size = np.abs(np.atleast_2d(take(given.value, rows))).max(axis=0)
    place = _last_place(given, rows)
    rounded = size >= place * (10 ** (FEWEST_DIGITS - 1) - 0.5)
    step = np.broadcast_to(np.where(rounded, np.minimum(place, MOST_ROUNDED * size), 0), rows.shape)
    within_reach = np.abs(excess[rows]) < NEARLY_PARABOLIC / MOST_ROUNDED * step / size
    rows, step = rows[within_reach], step[within_reach]
    axes = np.eye(3)[:, :, None] if given.value.ndim > 1 else np.ones(1)
    for way in (*axes, *-axes) if rows.size else ():
        energy = result_if(state, "specific_energy", rows, {name: way * step})
        turned[rows] |= energy * excess[rows] < 0
    return turned
