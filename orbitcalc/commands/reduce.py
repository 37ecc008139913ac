"""`reduce`: two bodies as a centre of mass and one relative motion."""

from orbitcalc.commands.cautions import warn_outside_model
from orbitcalc.commands.classify import ANY_ORBIT
from orbitcalc.commands.force import force_variables, gravity, mass_variables
from orbitcalc.commands.orbit import in_space, orbit_and_point_variables, use_conic
from orbitcalc.core.catalogue import having
from orbitcalc.core.errors import MissingError
from orbitcalc.core.traits import Trait
from orbitcalc.laws.masses import NEWTON, OWN_POSITIONS, TWO_MASSES
from orbitcalc.laws.reduction import REDUCTION, SPRING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.solver.advice import expect
from orbitcalc.solver.command import Command
from orbitcalc.solver.free_variables import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.numerical import solve_numerically
from orbitcalc.solver.rules import Limit
from orbitcalc.solver.state import SolveState

_APART = Limit(
    "norm(r_vec) == 0",
    "{r_vec:flags} are the same point. Move one, or leave both out for the energies alone.",
)
_STATE = ("position1", "velocity1", "position2", "velocity2")


def _in_a_frame(state: SolveState) -> bool:
    """Return whether the givens involve a frame. If not, there are far fewer free variables to search."""
    return in_space(state) or state.asked(*having(Trait.FRAME))


def _solve(state: SolveState) -> None:
    state.use(REDUCTION)
    on_spring = state.asked("spring_constant", "angular_frequency")
    if on_spring:
        state.assume("light", False)
        state.use(SPRING, TWO_MASSES, OWN_POSITIONS)
    else:
        gravity(state, None, light=False)
        use_conic(state, [_APART, *ANY_ORBIT])
    take_givens(state)
    force = [*mass_variables(state), *free("spring_constant")] if on_spring else force_variables(state)
    motion = free(*_STATE) if on_spring or _in_a_frame(state) else orbit_and_point_variables(state)
    solve_numerically(state, [*force, *motion], preferred=("q > 1",))
    if not state.asked(*_STATE):
        expect(state, "reduced_mass", subjects=state.given)
    elif missing := [name for name in ("mass1", "mass2", *_STATE) if name not in state]:
        if not any(step.law for step in state.plan.steps.values()):
            raise MissingError(f"too little is given. Add {state.flags(missing)}.")
        state.fall_short(f"for the whole reduction, add {state.flags(missing)}.")
    if not on_spring:
        name_the_conic(state)
        warn_outside_model(state)


_FRAMES = ("lab", "cm", "relative")
COMMAND = Command(
    "reduce",
    "Split two bodies' motion into that of their centre of mass and that of one reduced mass.",
    _solve,
    laws=[*NEWTON, *REDUCTION, *SPRING, *ANY_ORBIT],
    without="body_radius altitude periapsis_altitude apoapsis_altitude",
    headline="reduced_mass angular_frequency spring_constant cm_position cm_velocity",
    main="total_mass position velocity momentum conic eccentricity semi_major_axis periapsis period energy "
    "a1 a2",
    needs="Give --mass1 and --mass2, with each body's position and velocity or a --spring-constant.",
    compared=(
        ("", "laboratory", "centre of mass", "relative"),
        ("kinetic energy", *(f"{frame}_kinetic_energy" for frame in _FRAMES)),
        ("angular momentum", *(f"{frame}_angular_momentum" for frame in _FRAMES)),
    ),
    title="Two bodies as one",
)
