"""A warning about heights typed as radii: they weigh a strange body, and as altitudes a built-in one."""

import numpy as np

from orbitcalc.commands.what_if import is_what_if, result_if
from orbitcalc.core import kinds
from orbitcalc.core.bodies import Body, built_in_bodies, find_body, with_article
from orbitcalc.core.catalogue import QUANTITIES, altitude_for
from orbitcalc.core.errors import listed
from orbitcalc.physics import Array
from orbitcalc.solver.state import SolveState

# The altitudes must bring the mass this many times nearer to the body's, or the match may be chance.
NEARER = 5
# Heights under this part of a body's radius are as good as none, so any g near its surface's would match.
LEAST_HEIGHT = 0.01


def _is_likely(body: Body) -> bool:
    """Return whether heights above a body are often typed: it is the Moon, or a planet.

    Among the many small bodies some one would fit by chance. So would the Sun, for many a star's planet.
    """
    return body.name == "Moon" or (body.primary == "Sun" and body.mu > find_body("moon").mu)


def _tolerance(body: Body) -> float:
    """Return how near its mass must be.

    The likelier the body, the rounder the figures may be: 400 km and 90 min miss by 6 %.
    """
    if body.name == "Earth":
        return 0.07
    return 0.02 if body.primary == "Sun" or body.name == "Moon" else 0.003


def warn_of_heights(state: SolveState) -> None:
    if state.report.body or "mu" not in state.plan.steps or is_what_if(state):
        return
    # Beside apsides, a catalogue's semi-major axis is a true one. Alone, it may be a mean height.
    givens = state.question.givens
    heights = list(filter(altitude_for, filter(QUANTITIES.__contains__, givens))) or [
        name for name in givens if name == "semi_major_axis"
    ]
    if state.plan.origins["mu"].isdisjoint(heights):
        return
    mu, *lengths = np.broadcast_arrays(state["mu"], *(np.asarray(givens[name].value) for name in heights))
    lowest, highest = np.minimum.reduce(lengths), np.maximum.reduce(lengths)
    least, most, nearest = mu.min(), mu.max(), lowest.min()
    bodies = [
        body
        for body in filter(_is_likely, built_in_bodies().values())
        if _may_fit(body, least, most, nearest)
    ]
    strange = (mu > 0) & (lowest > 0)
    for body in built_in_bodies().values() if bodies else ():
        if _may_fit(body, least, most, np.inf):
            strange &= (np.abs(mu / body.mu - 1) > _tolerance(body)) | (lowest < body.radius)
    for body in sorted(bodies, key=_tolerance, reverse=True):
        if not strange.any():
            break
        assert body.radius  # every built-in body has one
        gap = np.abs(np.log(mu / body.mu))
        in_reach = gap < 3 * np.log1p(body.radius / lowest) + _tolerance(body)
        rows = np.flatnonzero(strange & in_reach & (highest > LEAST_HEIGHT * body.radius))
        if rows.size:
            raised = result_if(state, "mu", rows, dict.fromkeys(heights, np.array([body.radius])))
            fits = np.zeros_like(strange)
            fits[rows] = np.abs(np.log(raised / body.mu)) < np.minimum(_tolerance(body), gap[rows] / NEARER)
            strange &= ~fits
            _warn(state, fits, heights, body)


def _may_fit(body: Body, least: float, most: float, nearest: float) -> bool:
    """Return whether the body could be meant.

    A mass goes at most as the cube of the lengths that weigh it.
    """
    assert body.radius  # every built-in body has one
    reach = (1 + body.radius / nearest) ** 3 * (1 + _tolerance(body))
    return bool(least / reach < body.mu < most * reach)


def _warn(state: SolveState, rows: Array, heights: list[str], body: Body) -> None:
    twins = [altitude_for(state.question.givens[name].name) for name in heights]
    if all(twin in state.command.takes for twin in twins):
        flags = [QUANTITIES[twin].flag for twin in twins if twin]
        remedy = f"use {listed([*flags, f'--body {body.name.lower()}'])}"
    else:
        remedy = "add its radius, {radius}"
    reading = "were altitudes, not distances" if len(heights) > 1 else "were an altitude, not a distance"
    state.warn_if(
        rows,
        f"these givens weigh a strange body, but would weigh {with_article(body.name)} if {{flags}} "
        f"{reading} from the centre. If so, {remedy}.",
        flags=state.flags(heights),
        radius=(np.array([body.radius]), kinds.LENGTH),
    )
