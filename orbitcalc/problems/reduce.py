"""`reduce`: two bodies as a centre of mass and one relative motion."""

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import MissingError
from orbitcalc.laws.masses import NEWTON, OWN_POSITIONS, TWO_MASSES
from orbitcalc.laws.reduction import REDUCTION, SPRING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.cautions import warn_outside_model
from orbitcalc.problems.classify import ANY_ORBIT
from orbitcalc.problems.force import force_freedoms, gravity, mass_freedoms
from orbitcalc.problems.orbit import in_space, point_freedoms, use_conic
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.freedoms import free
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.problem import Problem
from orbitcalc.solver.rules import Limit
from orbitcalc.solver.settling import settle

_APART = Limit(
    "norm(r_vec) == 0",
    "{r_vec:flags} are the same point. Move one, or leave both out for the energies alone.",
)
_STATE = ("position1", "velocity1", "position2", "velocity2")


def _in_a_frame(attempt: Attempt) -> bool:
    """Otherwise the givens tell of the orbit alone, which leaves far fewer freedoms to search."""
    of_frames = (name for name, quantity in QUANTITIES.items() if quantity.group == "Reduction")
    return in_space(attempt) or attempt.asked(*of_frames)


def _solve(attempt: Attempt) -> None:
    attempt.use(REDUCTION)
    on_spring = attempt.asked("spring_constant", "angular_frequency")
    if on_spring:
        attempt.assume("light", False)
        attempt.use(SPRING, TWO_MASSES, OWN_POSITIONS)
    else:
        gravity(attempt, None, light=False)
        use_conic(attempt, [_APART, *ANY_ORBIT])
    take_givens(attempt)
    force = [*mass_freedoms(attempt), *free("spring_constant")] if on_spring else force_freedoms(attempt)
    motion = free(*_STATE) if on_spring or _in_a_frame(attempt) else point_freedoms(attempt)
    settle(attempt, [*force, *motion], preferred=("q > 1",))
    if not attempt.asked(*_STATE):
        expect(attempt, "reduced_mass", subjects=attempt.given)
    elif missing := [name for name in ("mass1", "mass2", *_STATE) if name not in attempt]:
        if not any(step.law for step in attempt.steps.values()):
            raise MissingError(f"too little is given. Add {attempt.flags(missing)}.")
        attempt.fall_short(f"for the whole reduction, add {attempt.flags(missing)}.")
    if not on_spring:
        name_the_conic(attempt)
        warn_outside_model(attempt)


_FRAMES = ("lab", "cm", "relative")
PROBLEM = Problem(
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
)
