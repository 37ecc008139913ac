"""The slip of rounding a value on the way, which matters most where close numbers are then subtracted."""

import math
from collections.abc import Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.homework.confusions import the
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import OCCASIONAL, Category, Hint, Slip
from orbitcalc.physics import Array

_ADVICE = "rounded too early: keep more digits until the end"


def rounded_early(replay: Replay) -> Iterator[Slip]:
    """Yield the slips of keeping only two or three digits, in every step and in each one alone."""
    values = replay.solution.values
    steps = [step for step in replay.steps if step.gives != replay.name and _is_scalar(step.gives)]
    for digits in (2, 3):
        change: dict[str, Array] = {}
        for step in steps:
            name, function = step.gives, replay.method(step).function
            found = function(values | change) if function and change else values[name]
            change[name] = _rounded(replay, name, np.atleast_1d(found), digits)
            alone = {name: _rounded(replay, name, values[name], digits)}
            yield Slip(OCCASIONAL, Category.ROUNDING, Hint(f"{the(name)} was {_ADVICE}"), alone)
        if len(change) > 1:
            yield Slip(OCCASIONAL - 0.25, Category.ROUNDING, Hint(f"the steps were {_ADVICE}"), change)
        last = replay.plan.steps.get(replay.name)
        inputs = [name for name in (last.inputs if last else ()) if name in change]
        if len(inputs) > 1:
            both = {name: _rounded(replay, name, values[name], digits) for name in inputs}
            yield Slip(OCCASIONAL - 0.25, Category.ROUNDING, Hint(f"the steps were {_ADVICE}"), both)


def _is_scalar(name: str) -> bool:
    return QUANTITIES[name].kind.numeric and not QUANTITIES[name].vector


def _rounded(replay: Replay, name: str, value: Array, digits: int) -> Array:
    """Round a value in the unit of a given of its kind, or else in SI or degrees."""
    kind, givens = QUANTITIES[name].kind, replay.solution.question.givens
    typed = (
        givens[each].scale
        for each in replay.solution.given
        if each in givens and QUANTITIES[each].kind is kind
    )
    scale = next(typed, math.radians(1) if kind is kinds.ANGLE else 1.0)
    return np.array([float(f"{value[0] / scale:.{digits - 1}e}") * scale])
