"""The variables of a path's start, which have the plain names unless the question has an end too."""

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.solver.state import SolveState


def start_symbol(state: SolveState, plain: str) -> str:
    """Return a quantity's symbol at the start, such as r or r_0."""
    return QUANTITIES[state.question.roles[plain]].symbol


def known(state: SolveState, plain: str) -> float | None:
    """Return a quantity's value, if it has one. For a quantity of a point, that is its value at the start."""
    value = state.get(state.question.roles[plain])
    return None if value is None else float(value[0])


def climb_of(state: SolveState) -> float | None:
    """Return a number with the sign of the radial speed at the start, if that is known."""
    radial_speed = known(state, "radial_speed")
    return known(state, "flight_path_angle") if radial_speed is None else radial_speed
