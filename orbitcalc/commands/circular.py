"""`circular`: a circular orbit from any one of its quantities."""

from orbitcalc.commands.cautions import warn_below_surface, warn_outside_model
from orbitcalc.commands.force import premises, take_force
from orbitcalc.commands.orbit import use_conic
from orbitcalc.commands.surroundings import (
    SURROUNDINGS,
    SURROUNDINGS_SHOWN,
    report_surroundings,
    solve_with_surroundings,
    use_surroundings,
)
from orbitcalc.core.question import Question
from orbitcalc.laws.circle import CIRCLE
from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, GRAVITY, OWN_ORBITS
from orbitcalc.laws.point import MOTION
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.defaults import Premise
from orbitcalc.solver.free_variables import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.state import SolveState

_LAWS = [*CIRCLE, *MOTION, *ELLIPSE, *BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT]


def _premises(question: Question) -> list[Premise]:
    """An orbit that skims the surface weighs no body, but it does give the density, if that is asked for."""
    found = premises(question)
    if "density" in question.named and "altitude" in question.givens and "body" in found[0].presumed:
        found.insert(-1, Premise(to_find=("density",), provisional=True))
    return found


def _solve(state: SolveState) -> None:
    take_force(state)
    for fact, value in (("bound", True), ("eccentricity", 0.0), ("radial_speed", 0.0)):
        if fact not in state:
            state.assume(fact, value)
    use_conic(state, _LAWS)
    use_surroundings(state)
    take_givens(state)
    solve_with_surroundings(state, free("radius"))
    expect(state, "radius", "period")
    name_the_conic(state)
    warn_below_surface(state)
    report_surroundings(state)
    warn_outside_model(state)


COMMAND = Command(
    "circular",
    "A circular orbit from any one of its quantities. Two of them weigh the central body.",
    _solve,
    laws=[*GRAVITY, *_LAWS, *SURROUNDINGS],
    premises=_premises,
    headline="total_mass period speed altitude radius energy",
    main="mass1 reduced_mass mu angular_velocity acceleration escape_speed specific_energy "
    "specific_angular_momentum kinetic_energy potential_energy force angular_momentum "
    "a1 a2 speed1 speed2 " + SURROUNDINGS_SHOWN + " circumference",
    without="argument_of_periapsis true_anomaly",
    needs="Give one of --altitude, --radius, --period, --speed or --angular-velocity.",
    title="Circular orbit",
)
