"""`reduce`: two bodies as a centre of mass and one relative motion."""

from typing import TYPE_CHECKING, TypedDict, Unpack

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core.errors import MissingError
from orbitcalc.laws.masses import TWO_MASSES
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.problems.force import gravity
from orbitcalc.problems.keywords import Open, Options, Value
from orbitcalc.problems.orbit import (
    use_conic,
    warn_outside_model,
)
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Formula, Limit, Rule
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Pair(TypedDict, total=False):
    mass1: Value
    mass2: Value
    position1: Value
    velocity1: Value
    position2: Value
    velocity2: Value
    spring_constant: Value
    angular_frequency: Value
    mass_ratio: Value
    total_mass: Value
    reduced_mass: Value
    gravitational_constant: Value


class ReduceGivens(_Pair, Options):
    pass


_REDUCTION: list[Rule] = [
    Formula("Relative position", "r_vec = r_2_vec - r_1_vec"),
    Formula("Relative velocity", "v_vec = v_2_vec - v_1_vec"),
    Formula("Centre of mass", "R_cm_vec = (m_1*r_1_vec + m_2*r_2_vec)/M_tot"),
    Formula("Centre of mass", "V_cm_vec = (m_1*v_1_vec + m_2*v_2_vec)/M_tot"),
    Formula("Total momentum", "P_vec = M_tot*V_cm_vec"),
    Formula("Kinetic energy in the laboratory", "K_lab = (m_1*norm(v_1_vec)^2 + m_2*norm(v_2_vec)^2)/2"),
    Formula("Kinetic energy of the centre of mass", "K_cm = M_tot*norm(V_cm_vec)^2/2"),
    Formula("Kinetic energy of the relative motion", "K_rel = m*norm(v_vec)^2/2"),
    Formula(
        "Angular momentum in the laboratory",
        "L_lab_vec = m_1*cross(r_1_vec, v_1_vec) + m_2*cross(r_2_vec, v_2_vec)",
    ),
    Formula("Angular momentum of the centre of mass", "L_cm_vec = M_tot*cross(R_cm_vec, V_cm_vec)"),
    Formula("Angular momentum of the relative motion", "L_rel_vec = m*cross(r_vec, v_vec)"),
]
_SPRING: list[Rule] = [
    Limit("m == 0", "{m:named} must be above zero on a spring."),
    Formula("Two masses on a spring", "omega_s = sqrt(k_s/m)"),
    Formula("Two masses on a spring", "k_s = m*omega_s^2"),
    Formula("Two masses on a spring", "m = k_s/omega_s^2"),
    Formula("Period of the oscillation", "T = 2*pi/omega_s"),
    Formula("Centre of mass", "s_1_vec = -m_2/M_tot*r_vec"),
    Formula("Centre of mass", "s_2_vec = m_1/M_tot*r_vec"),
]
_APART = Limit(
    "norm(r_vec) == 0",
    "{r_vec:flags} are the same point. Move one, or leave both out for the energies alone.",
)
_STATE = ("position1", "velocity1", "position2", "velocity2")


def _solve(attempt: Attempt) -> None:
    attempt.use(_REDUCTION)
    on_spring = attempt.asked("spring_constant", "angular_frequency")
    if on_spring:
        attempt.assume("light", False)
        attempt.use(_SPRING, TWO_MASSES)
    else:
        gravity(attempt, None, light=False)
        use_conic(attempt, [_APART], FROM_STATE, POINT, TIMING)
    take_givens(attempt)
    if not attempt.asked(*_STATE):
        expect(attempt, "reduced_mass", subjects=attempt.given)
    elif missing := [name for name in ("mass1", "mass2", *_STATE) if name not in attempt]:
        if not any(step.law for step in attempt.steps.values()):
            raise MissingError(f"too little is given. Add {attempt.flags(missing)}.")
        attempt.warn_if(
            "true", "for the whole reduction, add {missing}.", suspect=False, missing=attempt.flags(missing)
        )
    if not on_spring:
        name_the_conic(attempt)
        warn_outside_model(attempt)


_FRAMES = ("lab", "cm", "relative")
PROBLEM = Problem(
    "reduce",
    _solve,
    takes=givens_of(ReduceGivens),
    gives=(
        "Masses and force",
        "State",
        "Reduction",
        "Shape",
        "Motion",
        "At the point",
        "Both bodies",
        "Orientation",
        *Open.__annotations__,
    ),
    headline=("reduced_mass", "angular_frequency", "spring_constant", "cm_position", "cm_velocity"),
    main=(
        "total_mass",
        "position",
        "velocity",
        "momentum",
        "conic",
        "eccentricity",
        "semi_major_axis",
        "periapsis",
        "period",
        "energy",
    ),
    needs="Give --mass1 and --mass2, with each body's position and velocity or a --spring-constant.",
    compared=(
        ("", "laboratory", "centre of mass", "relative"),
        ("kinetic energy", *(f"{frame}_kinetic_energy" for frame in _FRAMES)),
        ("angular momentum", *(f"{frame}_angular_momentum" for frame in _FRAMES)),
    ),
)


@documented(PROBLEM)
def reduce(**givens: Unpack[ReduceGivens]) -> "Result":
    """Split two bodies' motion into that of their centre of mass and that of one reduced mass."""
    return answer(PROBLEM, givens)
