"""Taking the givens one at a time, so that each is checked against what those before it imply."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, SCALE_OF_KIND, altitude_for, counterpart, cycle_of, has
from orbitcalc.core.errors import ConflictError, InputError, Suggestion
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.physics.vectors import norm
from orbitcalc.solver.plan import Step, behind
from orbitcalc.solver.state import SolveState

AGREEMENT = 1e-3  # books round their figures about this much
SAME = 1e-9  # closer than this, two givens differ only by arithmetic
NEAR_ZERO = 1e-7  # an angle or an eccentricity that is the square root of rounding error is about this big
LOST_IN_SCALE = 1e-12  # this part of a length, speed or time is rounding error in a difference of two such
# In SI. These are wider than the universe at both ends, and narrow enough that a product of four is finite.
SMALLEST, LARGEST = 1e-75, 1e75
NEGLIGIBLE_COMPONENT = 1e-40  # of a vector's largest. It changes nothing, and its square would underflow


def take_defaults(state: SolveState, *names: str) -> None:
    """Assume those of these defaults that the premise keeps."""
    for name in names:
        if name in state.premise.presumed:
            state.assume(name, state.premise.presumed[name], "default")


def take_givens(state: SolveState, only: Collection[str] | None = None) -> None:
    """Take all the givens that are not yet taken, or only some, and deduce what follows from each."""
    _take_searched(state, only)
    state.deduce()
    givens = state.question.givens
    for name in sorted(filter(QUANTITIES.__contains__, givens), key=lambda name: QUANTITIES[name].precedence):
        quantity, value = QUANTITIES[name], givens[name].value
        if value is None or name in state.given + state.spare or (only is not None and name not in only):
            continue
        validate(state, quantity, value)
        value = _without_negligible_parts(value) if quantity.vector else value + 0.0
        if name not in state:
            state.given.append(name)
            state.store(name, value, [name])
            state.deduce()
            continue
        check_against(state, name, state[name], state.plan.origins[name])
        if name in state.choices.matched:  # it keeps its step, which shows that the search succeeded
            state.given.append(name)
            state.values[name] = value
        else:
            state.spare.append(name)


def _take_searched(state: SolveState, only: Collection[str] | None) -> None:
    """Take what a search found before the givens, so that the laws lead from it to them."""
    for name, value in {**state.choices.defaults, **state.choices.searched}.items():
        if state.plan.knows(name) or (only is not None and name not in only):
            continue
        if name in state.choices.defaults:
            state.assume(name, value, "default")
        else:
            store_found(state, name, value)


def store_found(state: SolveState, name: str, value: Any) -> None:
    """Enter a value that a numerical search found."""
    matched = state.choices.matched
    law = "" if has(name, Trait.AUXILIARY) else "Numerical search"
    state.store(name, value, matched, Step(name, law, matched, recorded_form="search"))


def _without_negligible_parts(vector: Array) -> Array:
    return np.where(np.abs(vector) <= NEGLIGIBLE_COMPONENT * np.abs(vector).max(axis=0), 0.0, vector)


def validate(state: SolveState, quantity: Quantity, value: Array) -> None:
    """Refuse a given that is not a number, is too large or small to compute with, or is out of range."""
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
    """Compare a given with the value that other givens imply. Refuse it, or warn that it is set aside."""
    quantity, value = QUANTITIES[name], state.question.givens[name].value
    assert value is not None
    length = norm if quantity.vector else np.abs
    gap = length(shortest_turn(value - implied) if repeats_each_turn(state, name) else value - implied)
    size = np.maximum(length(value), length(implied))
    differs = gap > np.maximum(SAME * size, noise_in(state, quantity))
    if not differs.any():
        return
    others = state.flags(origins) if origins else state.assumed.get(name, "the other givens")
    if state.report.body and origins and _rests_on_body(state, name):
        others += f" (about {state.report.body})"
    fields: dict[str, Any] = {
        "flag": state.label(name),
        "typed": (length(value) if quantity.vector else value, quantity.kind),
        "implied": (length(implied) if quantity.vector else implied, quantity.kind),
        "others": others,
    }
    message = (
        "{flag} ({typed}) conflicts with {others}, by which it is {implied}. Leave one out, or correct it."
    )
    state.refuse_if(
        differs & (gap > AGREEMENT * size),
        message,
        ConflictError,
        _look_alikes(state, [name, *origins]),
        **fields,
    )
    message = "{flag} ({typed}) is set aside: by {others} it is {implied}, which agrees within 0.1 %."
    state.warn_if(differs, message, **fields)


def _look_alikes(state: SolveState, names: Iterable[str]) -> Iterator[Suggestion]:
    """Suggest, for each of some givens that conflict, the flag that it is often typed in place of."""
    for given in filter(None, map(state.question.givens.get, sorted(names))):
        quantity = QUANTITIES.get(given.name)
        meant = quantity and (quantity.mistaken_for or altitude_for(quantity.name))
        if quantity and meant and meant in state.command.takes:
            sentence = (
                f"If you mean {QUANTITIES[QUANTITIES[meant].plain].help}, use {{}} in place of {given.label}."
            )
            yield Suggestion(sentence, {quantity.flag: QUANTITIES[meant].flag})


def noise_in(state: SolveState, quantity: Quantity) -> Array:
    """Return how far from zero rounding may leave a quantity. Without a natural scale, that is nothing."""
    if quantity.kind is kinds.ANGLE or (
        quantity.kind is kinds.NUMBER and quantity.has(Trait.ORBIT | Trait.POINT)
    ):
        return np.array(NEAR_ZERO)
    if (whole := SCALE_OF_KIND.get(quantity.kind)) is None:
        return np.array(0.0)
    scale = state.get(counterpart(quantity.name, whole), state.get(whole, 0.0))
    return np.asarray(LOST_IN_SCALE * np.abs(scale))


def repeats_each_turn(state: SolveState, name: str) -> bool:
    """Return whether it is an angle that a whole turn brings back. A phase does so only on a closed path."""
    if QUANTITIES[name].kind is not kinds.ANGLE:
        return False
    if not has(name, Trait.PHASE):
        return True
    return state.branch_on(QUANTITIES[cycle_of(name, state.command.variables).closed].symbol)


def _rests_on_body(state: SolveState, name: str) -> bool:
    """Return whether a value rests on the mass or the size of a built-in body."""
    steps = {each: step for each, step in state.plan.steps.items() if step.recorded_form != "search"}
    return any(
        each in state.assumed and has(each, Trait.STRENGTH | Trait.BODY_SIZE)
        for each in behind(steps, [name])
    )
