"""Warnings that an orbit, though it obeys the laws, is not likely to be the one meant."""

from orbitcalc.commands.heights import warn_of_heights
from orbitcalc.commands.last_digits import warn_of_rounding
from orbitcalc.core import kinds
from orbitcalc.core.bodies import FILE_CENTRE, find_body, with_article
from orbitcalc.core.units import CONSTANTS
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.state import SolveState

# Beyond this speed, relativity changes the answer by about a part in a hundred.
RELATIVISTIC = 0.1 * CONSTANTS["c"]


def warn_below_surface(state: SolveState) -> None:
    lowest = next(
        (s for s, name in (("r_p", "periapsis"), ("r", "radius"), ("a", "period")) if name in state), None
    )
    if lowest is None:
        return
    remedy = ""
    if state.facts.get("eccentricity") == 0 and "radius" in state:
        lowest = "r"
        if state.asked("radius"):
            remedy = " For a height above the surface, use --altitude."
    elif not state.asked("periapsis_altitude", "position", "position1"):
        remedy = " For a height above the surface, use --periapsis-altitude."
    state.warn_if(
        f"{lowest} < R*(1 - {TOUCHING})",
        f"the orbit passes below the surface: {{{lowest}:named}} is inside the body's radius, {{R}}.{remedy}",
    )


def warn_dips_below(state: SolveState, lowest: Array) -> None:
    """Warn if the `lowest` radius on a part of an orbit is inside the body."""
    state.warn_if(
        lowest < state["body_radius"] * (1 - TOUCHING),
        "the path goes below the surface on the way: it comes within {lowest} of the centre, "
        "and the body's radius is {R}.",
        lowest=(lowest, kinds.LENGTH),
    )


def warn_outside_model(state: SolveState) -> None:
    """Warn where the answer says more than the model or the givens can. Every command ends with this."""
    if not state.natural:
        _warn_of_other_physics(state)
    warn_of_heights(state)
    warn_of_rounding(state)


def _warn_of_other_physics(state: SolveState) -> None:
    """Warn where a third body or relativity would matter."""
    if "body_hill_radius" in state and state.report.body:
        sizes = ("r_a", "a", "r") if state.branch_on("bound") else ("r_p", "r")
        reach = next((symbol for symbol in sizes if state.test(f"{symbol} >= 0").any()), "r")
        primary = str(find_body(state.report.body).primary)
        remedy = f"Did you mean --body {primary.lower()}?"
        if state.asked("body") and state.label("body") == FILE_CENTRE:
            remedy = f"Ask Horizons to export the table again about {with_article(primary)}."
        state.warn_if(
            f"{reach} > r_Hill",
            f"the orbit reaches {{{reach}}}, outside {state.report.body}'s Hill sphere ({{r_Hill}}), "
            f"where another body's pull takes over. {remedy}",
        )
    # A speed at a periapsis deep inside the body is never reached.
    real = "r_p > R" if "body_radius" in state else "true"
    fast = (state.test(f"{speed} > {RELATIVISTIC}") for speed in ("v", "v_from", "v_inf", "K_1", "K_2"))
    rows = state.test(f"v_p > {RELATIVISTIC} and {real}")
    for each in fast:
        rows = rows | each
    state.warn_if(
        rows, "the speed passes a tenth of the speed of light, where Newton's mechanics is not accurate."
    )
