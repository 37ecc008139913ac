"""Taking givens one at a time, so that each is checked against those before it."""

from collections.abc import Collection
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, InputError
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.work import Work
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.physics.vectors import norm

AGREEMENT = 1e-3  # books round their figures about this much
SAME = 1e-9  # closer than this, two givens differ only by arithmetic
NEAR_ZERO = 1e-7  # an angle or ratio found through a square root of rounding error is about this big
# In SI. Wider than the universe at both ends, and narrow enough that a product of four stays finite.
SMALLEST, LARGEST = 1e-75, 1e75
DUST = 1e-40
# A quantity that may be zero is known only as well as the larger one that it is a part of.
_WHOLE = {kinds.LENGTH: "radius", kinds.SPEED: "speed", kinds.TIME: "period"}


def take_givens(work: Work, only: Collection[str] | None = None) -> None:
    work.run()
    for name, quantity in QUANTITIES.items():
        given = work.question.givens.get(name)
        if given is None or given.value is None or (only is not None and name not in only):
            continue
        if name in work.given:
            continue
        validate(work, quantity, given.value)
        if name in work:
            _check_against_others(work, quantity, given.value)
        else:
            work.given.append(name)
            work.store(name, _without_dust(given.value) if quantity.vector else given.value + 0.0, [name])
            work.run()


def _without_dust(vector: Array) -> Array:
    """A component far below the others' last digit changes nothing, and its square would underflow."""
    return np.where(np.abs(vector) <= DUST * np.abs(vector).max(axis=0), 0.0, vector)


def validate(work: Work, quantity: Quantity, value: Array) -> None:
    label = work.label(quantity.name)
    size = np.abs(value).max(axis=0) if quantity.vector else np.abs(value)
    work.refuse_if(np.isnan(size), "{flag} is not a number. Give a finite value.", InputError, flag=label)
    for word, rows in (("large", size > LARGEST), ("small", (size < SMALLEST) & (size > 0))):
        message = (
            f"{{flag}} is too {word} to compute with. Keep it between {SMALLEST:g} and {LARGEST:g} in SI."
        )
        work.refuse_if(rows, message, InputError, flag=label)
    if not quantity.vector:
        message = f"{{flag}} must be {quantity.allowed.wording}, but is {{value}}."
        shown = (value, quantity.kind)
        work.refuse_if(~quantity.allowed.admits(value), message, InputError, flag=label, value=shown)


def _check_against_others(work: Work, quantity: Quantity, value: Array) -> None:
    name, implied = quantity.name, work[quantity.name]
    length = norm if quantity.vector else np.abs
    gap = length(shortest_turn(value - implied) if quantity.kind is kinds.ANGLE else value - implied)
    size = np.maximum(length(value), length(implied))
    if quantity.kind in (kinds.ANGLE, kinds.NUMBER):
        noise = NEAR_ZERO
    else:
        noise = SAME * 1e-3 * np.abs(work.values.get(_WHOLE.get(quantity.kind, ""), 0.0))
    differs = gap > np.maximum(SAME * size, noise)
    if not differs.any():
        return
    kind = quantity.kind
    others = work.flags(work.origins[name]) if work.origins[name] else work.assumed.get(name, "this command")
    if work.body and work.origins[name] and _rests_on_body(work, name):
        others += f" (about {work.body})"
    fields: dict[str, Any] = {
        "flag": work.label(name),
        "typed": (length(value) if quantity.vector else value, kind),
        "implied": (length(implied) if quantity.vector else implied, kind),
        "others": others,
    }
    message = (
        "{flag} ({typed}) conflicts with {others}, by which it is {implied}. Leave one out, or correct it."
    )
    work.refuse_if(differs & (gap > AGREEMENT * size), message, ConflictError, **fields)
    message = "{flag} ({typed}) is set aside: by {others} it is {implied}, which agrees within 0.1 %."
    work.warn_if(differs, message, **fields)


def _rests_on_body(work: Work, name: str) -> bool:
    step = work.steps.get(name)
    if step is None:
        return name in work.assumed and name in ("mu", "mass1", "body_radius")
    return any(_rests_on_body(work, source) for source in step.inputs)
