"""`binary-mass`: Kepler's third law in any direction."""

from typing import TYPE_CHECKING, TypedDict, Unpack

import numpy as np

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core.units import size_of
from orbitcalc.laws.masses import lost_in_subtraction
from orbitcalc.physics.roots import companion_mass
from orbitcalc.problems.force import gravity
from orbitcalc.problems.keywords import Masses, Options, Value
from orbitcalc.problems.orbit import (
    warn_outside_model,
)
from orbitcalc.solver.advice import expect
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Formula, Limit, Rule
from orbitcalc.solver.solution import Problem

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Binary(TypedDict, total=False):
    period: Value
    semi_major_axis: Value
    separation: Value
    a1: Value
    a2: Value
    angular_separation: Value
    parallax: Value
    distance: Value
    wobble_angle: Value
    k1: Value
    k2: Value
    inclination: Value
    eccentricity: Value
    mass_function: Value
    kepler_constant: Value


class BinaryGivens(_Binary, Masses, Options):
    pass


_THIRD_LAW = "Kepler's third law"
_ONE_ORBIT = "Kepler's third law, for one body's orbit"
_BALANCE = "Centre of mass"
_DOPPLER = "Radial-velocity amplitude"
_FUNCTION = "Mass function"

_LIMITS: list[Rule] = [
    Limit("e >= 1", "{e:named} must be under 1 for a binary."),
    Limit("a <= 0", "{a:named} must be above zero for a binary."),
    Limit("a_1 - a >= 0", "{a_1:named} must be less than {a:named}, which is a1 + a2.", given="a_1"),
    Limit("a_2 - a > 0", "{a_2:named} must be less than {a:named}, which is a1 + a2.", given="a_2"),
    *(
        Limit(
            f"sin(i) == 0 and {s} > 0",
            f"{{i:named}} is face-on, which shows no radial velocity, but {{{s}:named}} does.",
        )
        for s in ("K_1", "K_2")
    ),
    Limit("f - m_2 > 0", "{m_2:named} is below {f:named}, the least that the radial velocity allows."),
]

_SIZES: list[Rule] = [
    Formula(_THIRD_LAW, "M_tot = 4*pi^2*a^3/(G*T^2)"),
    Formula(_THIRD_LAW, "T = 2*pi*sqrt(a^3/(G*M_tot))"),
    Formula(_THIRD_LAW, "a = cbrt(G*M_tot*T^2/(4*pi^2))"),
    Formula("Kepler's constant", "C_K = T^2/a^3"),
    Formula("Kepler's constant", "C_K = 4*pi^2/(G*M_tot)"),
    Formula("Kepler's constant", "M_tot = 4*pi^2/(G*C_K)"),
    Formula("Parallax", "D = au/varpi"),
    Formula("Parallax", "varpi = au/D"),
    *(
        Formula("Small angle", written)
        for size, angle in (("a", "alpha"), ("a_1", "alpha_1"))
        for written in (f"{size} = {angle}*D", f"{angle} = {size}/D", f"D = {size}/{angle}")
    ),
    Formula(_BALANCE, "a = a_1 + a_2"),
    Formula(_BALANCE, "q = a_1/a_2"),
    Formula(_BALANCE, "q = alpha_1/(alpha - alpha_1)"),
    Formula(_BALANCE, "a_1 = a*m_2/M_tot"),
    Formula(_BALANCE, "a_2 = a*m_1/M_tot", "m_2 >= 0"),
    Formula(_BALANCE, "a_1 = a*q/(1 + q)"),
    Formula(_BALANCE, "a_2 = a/(1 + q)"),
    Formula(_BALANCE, "a_2 = a_1/q"),
    Formula(_BALANCE, "a_1 = q*a_2"),
    Formula(_BALANCE, "a_2 = a - a_1"),
    Formula(_BALANCE, "a_1 = a - a_2"),
    Formula(_ONE_ORBIT, "M_tot = sqrt(G*T^2*m_2^3/(4*pi^2*a_1^3))", fallback=True),
    Formula(_ONE_ORBIT, "M_tot = sqrt(G*T^2*m_1^3/(4*pi^2*a_2^3))", fallback=True),
    Formula(
        _ONE_ORBIT,
        "m_2^3/(m_1 + m_2)^2 = 4*pi^2*a_1^3/(G*T^2)",
        solves="m_2",
        exactly=lambda m_1, a_1, G, T: companion_mass(m_1, 4 * np.pi**2 * a_1**3 / (G * T**2)),
        fallback=True,
    ),
    Formula(
        _ONE_ORBIT,
        "m_1^3/(m_1 + m_2)^2 = 4*pi^2*a_2^3/(G*T^2)",
        solves="m_1",
        exactly=lambda m_2, a_2, G, T: companion_mass(m_2, 4 * np.pi**2 * a_2**3 / (G * T**2)),
        fallback=True,
    ),
]

_RADIAL_VELOCITIES: list[Rule] = [
    Formula(_BALANCE, "q = K_1/K_2"),
    Formula(_BALANCE, "K_2 = K_1/q"),
    Formula(_BALANCE, "K_1 = q*K_2"),
    *(
        rule
        for amplitude, orbit in (("K_1", "a_1"), ("K_2", "a_2"))
        for rule in (
            Formula(_DOPPLER, f"{orbit} = {amplitude}*T*sqrt(1 - e^2)/(2*pi*sin(i))"),
            Formula(_DOPPLER, f"{amplitude} = 2*pi*{orbit}*sin(i)/(T*sqrt(1 - e^2))"),
            Formula(_DOPPLER, f"T = 2*pi*{orbit}*sin(i)/({amplitude}*sqrt(1 - e^2))"),
            Formula(_DOPPLER, f"i = asin({amplitude}*T*sqrt(1 - e^2)/(2*pi*{orbit}))", fallback=True),
        )
    ),
    Formula(_FUNCTION, "f = T*K_1^3*(1 - e^2)^(3/2)/(2*pi*G)"),
    Formula(_FUNCTION, "f = (m_2*sin(i))^3/M_tot^2"),
    Formula(_FUNCTION, "T = 2*pi*G*f/(K_1^3*(1 - e^2)^(3/2))"),
    Formula(_FUNCTION, "K_1 = cbrt(2*pi*G*f/T)/sqrt(1 - e^2)"),
    Formula(_FUNCTION, "m_2 = cbrt(f*M_tot^2)/sin(i)"),
    Formula(_FUNCTION, "M_tot = sqrt((m_2*sin(i))^3/f)"),
    Formula(_FUNCTION, "m_2 = f*(1 + 1/q)^2/sin(i)^3"),
    Formula(
        _FUNCTION,
        "(m_2*sin(i))^3/(m_1 + m_2)^2 = f",
        "sin(i) > 0",
        solves="m_2",
        exactly=lambda m_1, f, i: companion_mass(m_1, f / np.sin(i) ** 3),
    ),
]

# The least mass2 keeps what was given fixed and turns the orbit edge-on.
_EDGE_ON = f"{_FUNCTION}, edge-on"
_LEAST_MASS = {
    "mass1": Formula(
        _EDGE_ON, "m_min^3/(m_1 + m_min)^2 = f", solves="m_min", exactly=lambda m_1, f: companion_mass(m_1, f)
    ),
    "mass_ratio": Formula(_EDGE_ON, "m_min = f*(1 + 1/q)^2"),
    "total_mass": Formula(_EDGE_ON, "m_min = cbrt(f*M_tot^2)"),
}

_THE_REST: list[Rule] = [
    Formula("Geometry of the conic", "r_p = a*(1 - e)"),
    Formula("Geometry of the conic", "r_a = a*(1 + e)"),
    Formula("Mean motion", "n = 2*pi/T"),
    Formula("Energy of an orbit", "epsilon = -mu/(2*a)"),
    Formula("Angular momentum", "h = sqrt(mu*a*(1 - e^2))"),
    Formula("Energy of the relative motion", "E_tot = -k/(2*a)"),
    Formula("Angular momentum", "L = m*h"),
    *(
        Formula("One lap", f"{speed} = 2*pi*{orbit}/T", "e == 0")
        for speed, orbit in (("v", "a"), ("v_1", "a_1"), ("v_2", "a_2"))
    ),
]


def _solve(attempt: Attempt) -> None:
    attempt.use(_LIMITS, _SIZES, _RADIAL_VELOCITIES, _THE_REST)
    attempt.assume("astronomical_unit", size_of("au"), "IAU")
    if not attempt.asked("eccentricity"):
        attempt.assume("eccentricity", 0.0, "default")
    gravity(attempt, None, light=False)
    take_givens(attempt)
    held = "mass1" if attempt.asked("mass1") else "mass_ratio" if attempt.asked("k2", "mass_ratio") else None
    attempt.use([_LEAST_MASS[held]] if held else _LEAST_MASS.values())
    attempt.run()
    if "mass1" in attempt.steps and set(attempt.steps["mass1"].inputs) == {"total_mass", "reduced_mass"}:
        attempt.warn_if(
            "m_1 - m_2 > 0", "a reduced mass does not say which body is which: 1 is taken as the heavier."
        )
    lost = lost_in_subtraction(attempt)
    goals = ("total_mass", "semi_major_axis", "period")
    settled = all(goal in attempt for goal in goals)
    expect(attempt, *(("mass1", "mass2") if settled and not lost else goals), subjects=attempt.given)
    warn_outside_model(attempt)


PROBLEM = Problem(
    "binary-mass",
    _solve,
    takes=givens_of(BinaryGivens),
    gives=(
        "Observed",
        "Both bodies",
        "force_constant",
        "periapsis",
        "apoapsis",
        "mean_motion",
        "specific_energy",
        "specific_angular_momentum",
        "speed",
    ),
    headline=("total_mass", "mass1", "mass2", "period", "semi_major_axis", "minimum_mass2", "mass_function"),
    main=(
        *("mass_ratio", "reduced_mass", "mu", "a1", "a2", "speed1", "speed2", "inclination", "distance"),
        *("angular_separation", "wobble_angle", "k1", "k2", "kepler_constant"),
    ),
    needs="Give two of --period, --separation and --total-mass; or --period and --k1.",
)


@documented(PROBLEM)
def binary_mass(**givens: Unpack[BinaryGivens]) -> "Result":
    """Weigh a binary from its orbit, or find its orbit from its masses."""
    return answer(PROBLEM, givens)
