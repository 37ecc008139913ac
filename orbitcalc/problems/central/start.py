"""Setting up a `central` problem: its units and its mass."""

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_START, QUANTITIES
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.reading.text import Style, bare_scale
from orbitcalc.core.user_formula import Parameter
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.physics.central import Unsolvable
from orbitcalc.problems.central.force_law import MASSES, ForceLaw
from orbitcalc.problems.central.shape import find_force
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Limit


def solve_central(attempt: Attempt) -> None:
    _one_orbit_at_a_time(attempt)
    law = ForceLaw(attempt.question.settings, _take_parameters(attempt))
    _choose_units(attempt, law)
    # A plain name such as `radius` is the start's, unless the start has givens of its own.
    if attempt.asked(*AT_START.values()):
        attempt.renamed = AT_START
    elif attempt.asked("time", "polar_angle"):
        attempt.rename_givens(AT_START)
    _take_mass(attempt)
    law.complete(attempt)
    try:
        if law.role == "orbit":
            find_force(attempt, law)
        else:
            from orbitcalc.problems.central.route import find_motion  # which loads SciPy

            find_motion(attempt, law)
    except Unsolvable as failure:
        where = (np.array([failure.radius]), kinds.LENGTH)
        attempt.refuse_if(
            "true",
            f"--{law.role}: {failure.message}. Check it, or change the start.",
            NumericalError,
            r=where,
        )


def _one_orbit_at_a_time(attempt: Attempt) -> None:
    """Split the rows until they differ only in their times."""
    for name, given in attempt.question.givens.items():
        if name != "time" and given.value is not None and len(given.value) > 1:
            if not np.array_equal(given.value, np.full_like(given.value, given.value[0]), equal_nan=True):
                attempt.holds(np.arange(len(given.value)) < len(given.value) // 2)
            attempt.question = attempt.question._replace(
                givens={**attempt.question.givens, name: given.take(slice(1))}
            )


def _take_parameters(attempt: Attempt) -> dict[str, Parameter]:
    givens, parameters = dict(attempt.question.givens), {}
    for name in [name for name in givens if name.startswith(PARAMETER)]:
        given = givens.pop(name)
        if given.value is None or not np.isfinite(given.value).all():
            raise InputError(f"{given.label} is not a finite number. Give one.")
        parameters[name.removeprefix(PARAMETER)] = Parameter(float(given.value[0]), given.unit)
    attempt.question = attempt.question._replace(givens=givens)
    return parameters


def _choose_units(attempt: Attempt, law: ForceLaw) -> None:
    sized = [
        given
        for name, given in attempt.question.givens.items()
        if QUANTITIES[name].kind not in (kinds.ANGLE, kinds.NUMBER)
    ]
    si = attempt.question.settings.get("si")
    united = any(not given.bare for given in sized) or any(each.unit for each in law.parameters.values())
    attempt.natural = not (si or united)
    for given in sized:
        if united and not si and given.bare and given.value is not None and given.value.any():
            bare_scale(
                QUANTITIES[given.name], f"{given.label}, like the others,", Style(), f"{given.value[0]:g}"
            )


def _take_mass(attempt: Attempt) -> None:
    attempt.assume("light", False)
    attempt.use(TWO_MASSES, [Limit("m == 0", "{m:named} must be above zero.")])
    take_givens(attempt, MASSES)
    if "reduced_mass" not in attempt:
        if not attempt.natural or attempt.asked(*MASSES):
            if attempt.asked(*MASSES):
                raise MissingError(
                    f"{attempt.flags(attempt.given)} alone leaves the reduced mass open. "
                    "Give both --mass1 and --mass2, or about a fixed centre just --reduced-mass."
                )
            raise MissingError(
                "the moving body needs a mass. Add --reduced-mass, or both --mass1 and --mass2."
            )
        attempt.assume("reduced_mass", 1.0, "default")
