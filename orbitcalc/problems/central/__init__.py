"""`central`: motion under any central force, or the force behind an orbit's shape."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

import numpy as np

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.problems.central.potentials import NAMED_POTENTIALS
from orbitcalc.problems.keywords import Options, Value
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.solution import Problem, Setting

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Central(TypedDict, total=False):
    potential: str
    force: str
    orbit: str
    param: Mapping[str, Any] | Sequence[str]
    energy: Value
    angular_momentum: Value
    radius: Value
    speed: Value
    flight_path_angle: Value
    elevation: Value
    zenith_angle: Value
    radial_speed: Value
    transverse_speed: Value
    time: Value
    reduced_mass: Value
    mass1: Value
    mass2: Value


class CentralGivens(_Central, Options):
    pass


def _solve(attempt: Attempt) -> None:
    from orbitcalc.problems.central.start import solve_central

    with np.errstate(all="ignore"):  # a user's formula may overflow anywhere; what is used is checked
        solve_central(attempt)


def _parameters(settings: Mapping[str, Any]) -> list[str]:
    from orbitcalc.problems.central.force_law import parameters_in

    return parameters_in(settings)


_NAMED = "; ".join(f"{name} is {formula}" for name, formula in NAMED_POTENTIALS.items())
_PANEL = "The force"
PROBLEM = Problem(
    "central",
    _solve,
    takes=givens_of(CentralGivens),
    gives=(
        *("Central force", "Circular orbit", "bound", "total_mass", "kinetic_energy", "potential_energy"),
        *("angular_velocity", "initial_radius", "initial_speed", "initial_flight_path_angle"),
    ),
    headline=(
        *("polar_angle", "radius", "periapsis", "apoapsis", "radial_period", "apsidal_angle", "deflection"),
        *("fall_time", "circular_radius", "circular_energy", "circular_stable", "force_exponent"),
    ),
    main=(
        *("reason", "verdict", "precession", "precession_rate", "closes", "outgoing_angle", "excess_speed"),
        *("impact_parameter", "periapsis_speed", "apoapsis_speed", "period", "energy", "angular_momentum"),
        *("speed", "flight_path_angle", "reduced_mass", "force_law", "potential_zero"),
    ),
    needs="Give --energy and --angular-momentum; or --radius, --speed and --flight-path-angle.",
    settings=(
        Setting(
            "potential", str, f"V as a formula in r, or by name: {_NAMED}", _PANEL, tuple(NAMED_POTENTIALS)
        ),
        Setting("force", str, "the radial force as a formula in r; negative attracts", _PANEL),
        Setting("orbit", str, "r as a formula in phi, to find the force", _PANEL),
        Setting(
            "param",
            list,
            "a constant, such as k=4N/m. L and m are the angular momentum and the reduced mass. "
            "A named potential's k is G mass1 mass2 if those are given, and c is the speed of light; "
            "in natural units its constants are 1",
            _PANEL,
        ),
    ),
    parameters=_parameters,
    natural_units=True,
)


@documented(PROBLEM)
def central(**givens: Unpack[CentralGivens]) -> "Result":
    """Motion in any potential or force law, or the force that an orbit's shape needs.

    If no value has a unit, all are in natural units. `param` may be a dictionary.
    """
    return answer(PROBLEM, givens)
