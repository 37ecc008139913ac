"""`fit`: `binary-mass`, with the results of a fit besides. `fitting` finds those, and this finds the rest."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from orbitcalc.commands import binary_mass
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.quantity import Derived
from orbitcalc.physics import Array
from orbitcalc.solver.command import Command
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

ELEMENTS = (
    "period eccentricity k1 k2 angular_separation inclination ascending_node argument_of_periapsis "
    "periapsis_time systemic_velocity"
)
# What the user may know of the masses, or of the orbit's true size.
SCALES = "mass1 mass2 mass_ratio total_mass parallax distance semi_major_axis wobble_angle"
STATISTICS = "points chi_squared velocity_rms position_rms period_rms false_alarm_probability"


def _solve(state: SolveState) -> None:
    """Solve as `binary-mass` does, and only then take the givens that none of its laws mention."""
    question, weighing = state.question, binary_mass.COMMAND
    assert callable(weighing.solve)
    state.question = question._replace(
        givens={n: g for n, g in question.givens.items() if n in weighing.takes}
    )
    weighing.solve(state)
    state.question = question
    take_givens(state, only=question.givens.keys() - weighing.takes)


_UNRESTRICTED = replace(
    binary_mass.COMMAND,
    solve=_solve,
    name="fit",
    summary="Fit an orbit to measurements, and weigh it.",
    headline=f"total_mass mass1 mass2 minimum_mass1 minimum_mass2 exponent {ELEMENTS} "
    "periapsis_date distance",
    main=f"mass_function mass_ratio semi_major_axis a1 a2 kepler_constant {STATISTICS}",
    answers=len(QUANTITIES),
)


def _result(name: str, values: Mapping[str, Any], natural: bool) -> Array:
    value: Array = values[name]
    return value


@cache
def command_with_rms(name: str) -> Command:
    """Return the command in which `rms` means this result, since its unit is that of the measurements."""
    rms = Derived("rms")
    rms.needs, rms.evaluate, rms.warnings = (name,), partial(_result, name), ()
    rms.quantity = QUANTITIES[name]._replace(name=rms)
    flags = f"{ELEMENTS} {SCALES} gravitational_constant".split()
    others = [each for each in (*_UNRESTRICTED.takes, rms) if each not in flags]
    return replace(_UNRESTRICTED, never_given=" ".join(others), derived=(rms,))


COMMAND = command_with_rms("velocity_rms")
