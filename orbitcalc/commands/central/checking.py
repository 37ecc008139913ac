"""Comparing every given with the path that was followed, so that none is ignored."""

from typing import NoReturn

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, counterpart, plain_name
from orbitcalc.core.errors import ConflictError, ImpossibleError, InputError
from orbitcalc.physics import Array
from orbitcalc.solver.givens import AGREEMENT, NEAR_ZERO, check_against, validate
from orbitcalc.solver.state import SolveState

# A given that the path was found from comes back at least this well, if the path is real.
REPRODUCED = 1e-4


def check_givens(state: SolveState, used: frozenset[str] = frozenset()) -> None:
    """Check the givens that the state has not taken. `used` are those from which the path was found."""
    waiting = [name for name in state.question.givens if name not in state.given + state.spare]
    for name in sorted(waiting, key=lambda name: name not in used):
        value = state.question.givens[name].value
        assert value is not None
        validate(state, QUANTITIES[name], value)
        if name not in state:
            _refuse_absent(state, name, used)
        if name in used:
            _check_used(state, name, value, used)
        else:
            _check_spare(state, name, value)


def _check_used(state: SolveState, name: str, value: Array, used: frozenset[str]) -> None:
    """Refuse a path that does not reproduce this given. Otherwise keep the value as it was typed."""
    if value.any():
        _refuse_unless(state, name, np.abs(state[name] - value) <= REPRODUCED * np.abs(value), used)
    state.given.append(name)
    state.values[name] = value


def _check_spare(state: SolveState, name: str, value: Array) -> None:
    origins = state.plan.origins[name]
    if QUANTITIES[name].kind is kinds.ANGLE:  # these count their whole turns, which `check_against` drops
        agrees = np.abs(state[name] - value) <= AGREEMENT * np.abs(value) + 10 * NEAR_ZERO
        _refuse_unless(state, name, agrees, origins)
    if value.any() or not _is_zero(state, name):
        check_against(state, name, state[name], origins)
    state.spare.append(name)


def _is_zero(state: SolveState, name: str) -> bool:
    """Return whether a value is zero, allowing that a radial speed at an apsis is the root of rounding."""
    if not state[name].any():
        return True
    if plain_name(name) != "radial_speed":
        return False
    return bool((np.abs(state[name]) < NEAR_ZERO * state.get(counterpart(name, "speed"), 0)).all())


def _refuse_unless(state: SolveState, name: str, agrees: Array, others: frozenset[str]) -> None:
    state.refuse_if(
        ~agrees,
        f"no orbit fits {{flags}} together: the one that they lead to has {QUANTITIES[name].title} "
        "{found}. Check the values and units.",
        ImpossibleError if name in others else ConflictError,
        flags=state.flags({name, *others}),
        found=(state[name], QUANTITIES[name].kind),
    )


def _refuse_absent(state: SolveState, name: str, used: frozenset[str]) -> NoReturn:
    """Say why the path has no value for this given."""
    flag, title = state.label(name), QUANTITIES[name].title
    if name == "force_exponent":
        raise InputError(f"{flag} belongs to an --orbit with a power law. For such a force, use --force.")
    if "energy" not in state:
        raise InputError(f"{flag} needs an orbit to go with. {state.command.needs}")
    if state.question.roles and "time" not in state:
        raise InputError(f"{flag} does not say where to stop. Add --time, --polar-angle or --radius.")
    verdict = f" is {state['verdict'][0]}, and" if "verdict" in state else ""
    others = state.flags((used | state.plan.origins_of(["energy", "angular_momentum"])) - {name})
    raise ConflictError(f"{flag} does not fit {others}: the path{verdict} has no {title}. Check the values.")
