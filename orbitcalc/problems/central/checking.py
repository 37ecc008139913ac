"""Holding every given to the path that was followed, so that none is ignored."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError, ImpossibleError, InputError
from orbitcalc.physics import Array
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import AGREEMENT, NEAR_ZERO, check_against, validate

MET = 1e-4  # a given that the path was found from comes back at least this well, if the path is real


def check_givens(
    attempt: Attempt, used: frozenset[str] = frozenset(), searched: tuple[str, ...] = ()
) -> None:
    """`used` are those from which the path was found: by a search if they are `searched`, else by formula."""
    waiting = [name for name in attempt.question.givens if name not in attempt.given + attempt.spare]
    for name in sorted(waiting, key=lambda name: name not in used):
        quantity, value = QUANTITIES[name], attempt.question.givens[name].value
        assert value is not None
        validate(attempt, quantity, value)
        if name not in attempt:
            _refuse_absent(attempt, name, used)
        gap = np.abs(attempt[name] - value)
        noise = 10 * NEAR_ZERO * (quantity.kind is kinds.ANGLE or not value.any())
        if name not in used:
            if quantity.kind is kinds.ANGLE:  # these count their whole turns
                _refuse_unless(attempt, name, gap <= AGREEMENT * np.abs(value) + noise, attempt.origins[name])
            if value.any() or (attempt[name].any() and not _is_nil(attempt, name)):
                check_against(attempt, name, attempt[name], attempt.origins[name])
            attempt.spare.append(name)
            continue
        if value.any():
            _refuse_unless(attempt, name, gap <= MET * np.abs(value), used)
        attempt.given.append(name)
        attempt.values[name], attempt.origins[name] = value, frozenset([name])
        if name not in searched:
            attempt.steps.pop(name, None)


def _is_nil(attempt: Attempt, name: str) -> bool:
    """A radial speed at an apsis is the square root of rounding."""
    speed = attempt.get(name.replace("radial_", ""), 0)
    return name.endswith("radial_speed") and bool((np.abs(attempt[name]) < NEAR_ZERO * speed).all())


def _refuse_unless(attempt: Attempt, name: str, agrees: Array, others: frozenset[str]) -> None:
    attempt.refuse_if(
        ~agrees,
        f"no orbit fits {{flags}} together: the one that they lead to has {QUANTITIES[name].title} "
        "{found}. Check the values and units.",
        ImpossibleError if name in others else ConflictError,
        flags=attempt.flags({name, *others}),
        found=(attempt[name], QUANTITIES[name].kind),
    )


def _refuse_absent(attempt: Attempt, name: str, used: frozenset[str]) -> None:
    flag, title = attempt.label(name), QUANTITIES[name].title
    if name == "force_exponent":
        raise InputError(f"{flag} belongs to an --orbit with a power law. For such a force, use --force.")
    if "energy" not in attempt:
        raise InputError(f"{flag} needs an orbit to go with. {attempt.problem.needs}")
    if attempt.renamed and "time" not in attempt:
        raise InputError(f"{flag} does not say where to stop. Add --time, --polar-angle or --radius.")
    path = f" is {attempt['verdict'][0]}, and" if "verdict" in attempt else ""
    others = attempt.flags((used | attempt.origins["energy"] | attempt.origins["angular_momentum"]) - {name})
    raise ConflictError(f"{flag} does not fit {others}: the path{path} has no {title}. Check the values.")
