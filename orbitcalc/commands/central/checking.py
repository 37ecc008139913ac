"""Holding every given to the path that was followed, so that none is ignored."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, ImpossibleError, InputError
from orbitcalc.physics import Array
from orbitcalc.solver.givens import AGREEMENT, NEAR_ZERO, check_against, validate
from orbitcalc.solver.state import SolveState

MET = 1e-4  # a given that the path was found from comes back at least this well, if the path is real


def check_givens(
    state: SolveState, used: frozenset[str] = frozenset(), searched: tuple[str, ...] = ()
) -> None:
    """`used` are those from which the path was found: by a search if they are `searched`, else by formula."""
    waiting = [name for name in state.question.givens if name not in state.given + state.spare]
    for name in sorted(waiting, key=lambda name: name not in used):
        quantity, value = QUANTITIES[name], state.question.givens[name].value
        assert value is not None
        validate(state, quantity, value)
        if name not in state:
            _refuse_absent(state, name, used)
        gap = np.abs(state[name] - value)
        noise = 10 * NEAR_ZERO * (quantity.kind is kinds.ANGLE or not value.any())
        if name not in used:
            if quantity.kind is kinds.ANGLE:  # these count their whole turns
                _refuse_unless(
                    state, name, gap <= AGREEMENT * np.abs(value) + noise, state.plan.origins[name]
                )
            if value.any() or (state[name].any() and not _is_nil(state, name)):
                check_against(state, name, state[name], state.plan.origins[name])
            state.spare.append(name)
            continue
        if value.any():
            _refuse_unless(state, name, gap <= MET * np.abs(value), used)
        state.given.append(name)
        state.values[name] = value
        steps = {each: step for each, step in state.plan.steps.items() if each != name or name in searched}
        state.rewrite_working(steps, {**state.plan.origins, name: frozenset([name])})


def _is_nil(state: SolveState, name: str) -> bool:
    """A radial speed at an apsis is the square root of rounding."""
    speed = state.get(name.replace("radial_", ""), 0)
    return name.endswith("radial_speed") and bool((np.abs(state[name]) < NEAR_ZERO * speed).all())


def _refuse_unless(state: SolveState, name: str, agrees: Array, others: frozenset[str]) -> None:
    state.refuse_if(
        ~agrees,
        f"no orbit fits {{flags}} together: the one that they lead to has {QUANTITIES[name].title} "
        "{found}. Check the values and units.",
        ImpossibleError if name in others else ConflictError,
        flags=state.flags({name, *others}),
        found=(state[name], QUANTITIES[name].kind),
    )


def _refuse_absent(state: SolveState, name: str, used: frozenset[str]) -> None:
    flag, title = state.label(name), QUANTITIES[name].title
    if name == "force_exponent":
        raise InputError(f"{flag} belongs to an --orbit with a power law. For such a force, use --force.")
    if "energy" not in state:
        raise InputError(f"{flag} needs an orbit to go with. {state.command.needs}")
    if state.question.roles and "time" not in state:
        raise InputError(f"{flag} does not say where to stop. Add --time, --polar-angle or --radius.")
    path = f" is {state['verdict'][0]}, and" if "verdict" in state else ""
    others = state.flags(
        (used | state.plan.origins["energy"] | state.plan.origins["angular_momentum"]) - {name}
    )
    raise ConflictError(f"{flag} does not fit {others}: the path{path} has no {title}. Check the values.")
