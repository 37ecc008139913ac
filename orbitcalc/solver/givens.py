"""Taking givens one at a time, so that each is checked against those before it."""

from collections.abc import Collection
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, InputError
from orbitcalc.core.quantity import Quantity
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.physics.vectors import norm
from orbitcalc.solver.solution import Step
from orbitcalc.solver.state import SolveState

AGREEMENT = 1e-3  # books round their figures about this much
SAME = 1e-9  # closer than this, two givens differ only by arithmetic
NEAR_ZERO = 1e-7  # an angle or ratio found through a square root of rounding error is about this big
# In SI. Wider than the universe at both ends, and narrow enough that a product of four stays finite.
SMALLEST, LARGEST = 1e-75, 1e75
DUST = 1e-40
_PLACE = {name: place for place, name in enumerate(QUANTITIES)}
# A quantity that may be zero is known only as well as the larger one that it is a part of.
_WHOLE = {kinds.LENGTH: "radius", kinds.SPEED: "speed", kinds.TIME: "period"}


def take_givens(state: SolveState, only: Collection[str] | None = None) -> None:
    _take_searched(state, only)
    state.plan()
    givens = state.question.givens
    for name in sorted(
        filter(QUANTITIES.__contains__, givens), key=lambda name: _PLACE[name.removeprefix("initial_")]
    ):
        quantity, value = QUANTITIES[name], givens[name].value
        if value is None or name in state.given + state.spare or (only is not None and name not in only):
            continue
        validate(state, quantity, value)
        value = _without_dust(value) if quantity.vector else value + 0.0
        if name not in state:
            state.given.append(name)
            state.store(name, value, [name])
            state.plan()
            continue
        check_against(state, name, state[name], state.origins[name])
        if name in state.choices.matched:  # it keeps its step, which shows that the search succeeded
            state.given.append(name)
            state.values[name] = value
        else:
            state.spare.append(name)


def _take_searched(state: SolveState, only: Collection[str] | None) -> None:
    """What a search found goes before the givens, so that the laws lead from it to them."""
    for name, value in {**state.choices.defaults, **state.choices.searched}.items():
        if state.planner.knows(name) or (only is not None and name not in only):
            continue
        if name in state.choices.defaults:
            state.assume(name, value, "default")
        else:
            store_found(state, name, value)


def store_found(state: SolveState, name: str, value: Any) -> None:
    matched = state.choices.matched
    law = "" if name == "eccentricity_gap" else "Numerical search"  # the working does not show the gap
    state.store(name, value, matched, Step(name, law, matched, recorded_form="search"))


def _without_dust(vector: Array) -> Array:
    """A component far below the others' last digit changes nothing, and its square would underflow."""
    return np.where(np.abs(vector) <= DUST * np.abs(vector).max(axis=0), 0.0, vector)


def validate(state: SolveState, quantity: Quantity, value: Array) -> None:
    label = state.label(quantity.name)
    size = np.abs(value).max(axis=0) if quantity.vector else np.abs(value)
    state.refuse_if(np.isnan(size), "{flag} is not a number. Give a finite value.", InputError, flag=label)
    for word, rows in (("large", size > LARGEST), ("small", (size < SMALLEST) & (size > 0))):
        message = (
            f"{{flag}} is too {word} to compute with. Keep it between {SMALLEST:g} and {LARGEST:g} in SI."
        )
        state.refuse_if(rows, message, InputError, flag=label)
    if not quantity.vector:
        message = f"{{flag}} must be {quantity.allowed.wording}, but is {{value}}."
        shown = (value, quantity.kind)
        state.refuse_if(~quantity.allowed.admits(value), message, InputError, flag=label, value=shown)


def check_against(state: SolveState, name: str, implied: Array, origins: Collection[str]) -> None:
    """Compare a given with the value that other givens imply."""
    quantity, value = QUANTITIES[name], state.question.givens[name].value
    assert value is not None
    length = norm if quantity.vector else np.abs
    gap = length(shortest_turn(value - implied) if turns_round(name, state) else value - implied)
    size = np.maximum(length(value), length(implied))
    if quantity.kind in (kinds.ANGLE, kinds.NUMBER):
        noise = NEAR_ZERO
    else:
        noise = SAME * 1e-3 * np.abs(state.get(_WHOLE.get(quantity.kind, ""), 0.0))
    differs = gap > np.maximum(SAME * size, noise)
    if not differs.any():
        return
    kind = quantity.kind
    others = state.flags(origins) if origins else state.assumed.get(name, "the other givens")
    if state.body and origins and _rests_on_body(state, name):
        others += f" (about {state.body})"
    fields: dict[str, Any] = {
        "flag": state.label(name),
        "typed": (length(value) if quantity.vector else value, kind),
        "implied": (length(implied) if quantity.vector else implied, kind),
        "others": others,
    }
    message = (
        "{flag} ({typed}) conflicts with {others}, by which it is {implied}. Leave one out, or correct it."
    )
    state.refuse_if(differs & (gap > AGREEMENT * size), message, ConflictError, **fields)
    message = "{flag} ({typed}) is set aside: by {others} it is {implied}, which agrees within 0.1 %."
    state.warn_if(differs, message, **fields)


def turns_round(name: str, state: SolveState) -> bool:
    """Whether it is an angle that a whole turn brings back. An open orbit's anomalies go on for ever."""
    if name.endswith(("mean_anomaly", "eccentric_anomaly")):
        return state.branch_on("bound")
    return QUANTITIES[name].kind is kinds.ANGLE


def _rests_on_body(state: SolveState, name: str) -> bool:
    step = state.steps.get(name)
    if step is None or step.form == "search":
        return name in state.assumed and name in ("mu", "mass1", "body_radius")
    return any(_rests_on_body(state, source) for source in step.inputs)
