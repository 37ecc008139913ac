"""Setting up a `central` problem: its units and its mass."""

import numpy as np

from orbitcalc.commands.central.force_law import MASSES, ForceLaw
from orbitcalc.commands.central.shape import find_force
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, START
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.core.question import PARAMETER
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.physics.central import Unsolvable
from orbitcalc.reading.text import Style, bare_scale
from orbitcalc.reading.user_formula import Parameter
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Limit
from orbitcalc.solver.state import SolveState


def solve_central(state: SolveState) -> None:
    _one_orbit_at_a_time(state)
    law = ForceLaw(state.question.settings, _take_parameters(state))
    _choose_units(state, law)
    # A plain name such as `radius` is the start's, unless the start has givens of its own.
    if state.asked(*START.values()):
        state.question = state.question._replace(roles=START)
    elif state.asked("time", "polar_angle"):
        state.question = state.question.in_roles(START)
    _take_mass(state)
    law.complete(state)
    try:
        if law.role == "orbit":
            find_force(state, law)
        else:
            from orbitcalc.commands.central.solving import find_motion  # which loads SciPy

            find_motion(state, law)
    except Unsolvable as failure:
        where = (np.array([failure.radius]), kinds.LENGTH)
        state.refuse_if(
            "true",
            f"--{law.role}: {failure.message}. Check it, or change the start.",
            NumericalError,
            r=where,
        )


def _one_orbit_at_a_time(state: SolveState) -> None:
    """Split the rows until they differ only in their times."""
    for name, given in state.question.givens.items():
        if name != "time" and given.value is not None and len(given.value) > 1:
            if not np.array_equal(given.value, np.full_like(given.value, given.value[0]), equal_nan=True):
                state.branch_on(np.arange(len(given.value)) < len(given.value) // 2)
            state.question = state.question._replace(
                givens={**state.question.givens, name: given.take(slice(1))}
            )


def _take_parameters(state: SolveState) -> dict[str, Parameter]:
    givens, parameters = dict(state.question.givens), {}
    for name in [name for name in givens if name.startswith(PARAMETER)]:
        given = givens.pop(name)
        if given.value is None or not np.isfinite(given.value).all():
            raise InputError(f"{given.label} is not a finite number. Give one.")
        parameters[name.removeprefix(PARAMETER)] = Parameter(float(given.value[0]), given.unit)
    state.question = state.question._replace(givens=givens)
    return parameters


def _choose_units(state: SolveState, law: ForceLaw) -> None:
    sized = [
        given
        for name, given in state.question.givens.items()
        if QUANTITIES[name].kind not in (kinds.ANGLE, kinds.NUMBER)
    ]
    si = state.question.settings.get("si")
    united = any(not given.bare for given in sized) or any(each.unit for each in law.parameters.values())
    state.report.natural = not (si or united)
    for given in sized:
        if united and not si and given.bare and given.value is not None and given.value.any():
            bare_scale(
                QUANTITIES[given.name], f"{given.label}, like the others,", Style(), f"{given.value[0]:g}"
            )


def _take_mass(state: SolveState) -> None:
    state.assume("light", False)
    state.use(TWO_MASSES, [Limit("m == 0", "{m:named} must be above zero.")])
    take_givens(state, MASSES)
    if "reduced_mass" not in state:
        if not state.report.natural or state.asked(*MASSES):
            if state.asked(*MASSES):
                raise MissingError(
                    f"{state.flags(state.given)} alone leaves the reduced mass open. "
                    "Give both --mass1 and --mass2, or about a fixed centre just --reduced-mass."
                )
            raise MissingError(
                "the moving body needs a mass. Add --reduced-mass, or both --mass1 and --mass2."
            )
        state.assume("reduced_mass", 1.0, "default")
