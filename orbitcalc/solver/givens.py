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
from orbitcalc.solver.attempt import Attempt

AGREEMENT = 1e-3  # books round their figures about this much
SAME = 1e-9  # closer than this, two givens differ only by arithmetic
NEAR_ZERO = 1e-7  # an angle or ratio found through a square root of rounding error is about this big
# In SI. Wider than the universe at both ends, and narrow enough that a product of four stays finite.
SMALLEST, LARGEST = 1e-75, 1e75
DUST = 1e-40
# A quantity that may be zero is known only as well as the larger one that it is a part of.
_WHOLE = {kinds.LENGTH: "radius", kinds.SPEED: "speed", kinds.TIME: "period"}


def take_givens(attempt: Attempt, only: Collection[str] | None = None) -> None:
    attempt.run()
    for name, quantity in QUANTITIES.items():
        given = attempt.question.givens.get(name)
        if given is None or given.value is None or (only is not None and name not in only):
            continue
        if name in attempt.given:
            continue
        validate(attempt, quantity, given.value)
        if name in attempt:
            _check_against_others(attempt, quantity, given.value)
        else:
            attempt.given.append(name)
            attempt.store(name, _without_dust(given.value) if quantity.vector else given.value + 0.0, [name])
            attempt.run()


def _without_dust(vector: Array) -> Array:
    """A component far below the others' last digit changes nothing, and its square would underflow."""
    return np.where(np.abs(vector) <= DUST * np.abs(vector).max(axis=0), 0.0, vector)


def validate(attempt: Attempt, quantity: Quantity, value: Array) -> None:
    label = attempt.label(quantity.name)
    size = np.abs(value).max(axis=0) if quantity.vector else np.abs(value)
    attempt.refuse_if(np.isnan(size), "{flag} is not a number. Give a finite value.", InputError, flag=label)
    for word, rows in (("large", size > LARGEST), ("small", (size < SMALLEST) & (size > 0))):
        message = (
            f"{{flag}} is too {word} to compute with. Keep it between {SMALLEST:g} and {LARGEST:g} in SI."
        )
        attempt.refuse_if(rows, message, InputError, flag=label)
    if not quantity.vector:
        message = f"{{flag}} must be {quantity.allowed.wording}, but is {{value}}."
        shown = (value, quantity.kind)
        attempt.refuse_if(~quantity.allowed.admits(value), message, InputError, flag=label, value=shown)


def _check_against_others(attempt: Attempt, quantity: Quantity, value: Array) -> None:
    name, implied = quantity.name, attempt[quantity.name]
    length = norm if quantity.vector else np.abs
    gap = length(shortest_turn(value - implied) if quantity.kind is kinds.ANGLE else value - implied)
    size = np.maximum(length(value), length(implied))
    if quantity.kind in (kinds.ANGLE, kinds.NUMBER):
        noise = NEAR_ZERO
    else:
        noise = SAME * 1e-3 * np.abs(attempt.values.get(_WHOLE.get(quantity.kind, ""), 0.0))
    differs = gap > np.maximum(SAME * size, noise)
    if not differs.any():
        return
    kind = quantity.kind
    others = (
        attempt.flags(attempt.origins[name])
        if attempt.origins[name]
        else attempt.assumed.get(name, "this command")
    )
    if attempt.body and attempt.origins[name] and _rests_on_body(attempt, name):
        others += f" (about {attempt.body})"
    fields: dict[str, Any] = {
        "flag": attempt.label(name),
        "typed": (length(value) if quantity.vector else value, kind),
        "implied": (length(implied) if quantity.vector else implied, kind),
        "others": others,
    }
    message = (
        "{flag} ({typed}) conflicts with {others}, by which it is {implied}. Leave one out, or correct it."
    )
    attempt.refuse_if(differs & (gap > AGREEMENT * size), message, ConflictError, **fields)
    message = "{flag} ({typed}) is set aside: by {others} it is {implied}, which agrees within 0.1 %."
    attempt.warn_if(differs, message, **fields)


def _rests_on_body(attempt: Attempt, name: str) -> bool:
    step = attempt.steps.get(name)
    if step is None:
        return name in attempt.assumed and name in ("mu", "mass1", "body_radius")
    return any(_rests_on_body(attempt, source) for source in step.inputs)
