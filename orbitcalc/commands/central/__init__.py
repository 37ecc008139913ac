"""`central`: motion under any central force, or the force behind an orbit's shape.

A user's formula stands in place of the laws, so this command has a solver of its own, in `solver.py`. Its
modules are imported only when it runs, which keeps them and SciPy off the start-up path.
"""

from collections.abc import Mapping
from typing import Any

from orbitcalc.commands.central.potentials import NAMED_POTENTIALS
from orbitcalc.core.catalogue import START
from orbitcalc.core.question import Question
from orbitcalc.laws.central import AT_A_POINT, BACK_TO_THE_ORBIT
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.solver.command import Command, OwnSolver, Setting
from orbitcalc.solver.rules import in_role
from orbitcalc.solver.solution import Solution


def _read(question: Question) -> Question:
    """Decide whether the question is about one point, or about a start and an end.

    A plain name such as `radius` is the start's, unless the start has givens of its own.
    """
    if not START.variables.isdisjoint(question.givens):
        return question._replace(roles=START)
    if "time" in question.givens or "polar_angle" in question.givens:
        return question.in_roles(START)
    return question


def _solve(command: Command, question: Question) -> Solution:
    from orbitcalc.commands.central.solver import solve_central

    return solve_central(command, question)


def _parameters(settings: Mapping[str, Any]) -> list[str]:
    from orbitcalc.commands.central.force_law import parameters_in

    return parameters_in(settings)


_NAMED = "; ".join(f"{name} is {formula}" for name, formula in NAMED_POTENTIALS.items())
_PANEL = "The force"
COMMAND = Command(
    "central",
    "Motion in any potential or force law, or the force that an orbit's shape needs.\n\n"
    "If no value has a unit, all are in natural units. `param` may be a dictionary.",
    OwnSolver(_solve, may_vary=["time"]),
    laws=[*TWO_MASSES, *BACK_TO_THE_ORBIT, *in_role(AT_A_POINT, START)],
    without="mass_ratio",
    headline="time polar_angle radius periapsis apoapsis radial_period apsidal_angle deflection fall_time "
    "circular_radius circular_energy circular_stable force_exponent",
    main="reason verdict precession precession_rate closes outgoing_angle excess_speed impact_parameter "
    "periapsis_speed apoapsis_speed period energy angular_momentum speed flight_path_angle reduced_mass "
    "force_law potential_law potential_zero",
    needs="Give --energy and --angular-momentum; --periapsis and --apoapsis; "
    "or --radius, --speed and --flight-path-angle.",
    read=_read,
    settings=(
        Setting(
            "potential", str, f"V as a formula in r, or by name: {_NAMED}", _PANEL, tuple(NAMED_POTENTIALS)
        ),
        Setting("force", str, "the radial force as a formula in r; negative attracts", _PANEL),
        Setting("orbit", str, "r as a formula in phi, to find the force and the potential", _PANEL),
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
    title="Motion under a central force",
)
