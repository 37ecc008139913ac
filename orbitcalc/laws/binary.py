"""A binary as it is seen from afar: its sizes on the sky, and its radial velocities."""

import numpy as np

from orbitcalc.laws.conic import ELLIPSE
from orbitcalc.laws.principles import KEPLERS_THIRD
from orbitcalc.physics.roots import companion_mass
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, with_symbols

_BALANCE = "Centre of mass"
_FUNCTION = "Mass function"

_LIMITS: list[Rule] = [
    Limit("e >= 1", "{e:named} must be under 1 for a binary."),
    Limit("a <= 0", "{a:named} must be above zero for a binary."),
    Limit("a_1 - a >= 0", "{a_1:named} must be less than {a:named}, which is a1 + a2.", given="a_1"),
    Limit("a_2 - a > 0", "{a_2:named} must be less than {a:named}, which is a1 + a2.", given="a_2"),
    Limit("f - m_2 > 0", "{m_2:named} is below {f:named}, the least that the radial velocity allows."),
]

_BODY_1: list[Rule] = [
    Limit(
        "sin(i) == 0 and K_1 > 0",
        "{i:named} is face-on, which shows no radial velocity, but {K_1:named} does.",
    ),
    Law(_BALANCE, "a_1 = a*m_2/M_tot", only_if={"a_1": "m_1 + m_2 > 0"}),
    Law(
        "Radial-velocity amplitude",
        "K_1 = 2*pi*a_1*sin(i)/(T*sqrt(1 - e^2))",
    ),
    Law(
        "Kepler's third law, for one body's orbit",
        "m_2^3/(m_1 + m_2)^2 = 4*pi^2*a_1^3/(G*T^2)",
        gives="m_2",
        stable_form={"m_2": lambda m_1, a_1, G, T: companion_mass(m_1, 4 * np.pi**2 * a_1**3 / (G * T**2))},
        rank=Rank.LAST_RESORT,
    ),
    Law(
        "Kepler's third law, for one body's orbit",
        "m_2^3/M_tot^2 = 4*pi^2*a_1^3/(G*T^2)",
        gives="M_tot",
        rank=Rank.LAST_RESORT,
    ),
    Law("One lap", "v_1 = 2*pi*a_1/T", "e == 0"),
]

BINARY: list[Rule] = [
    *_LIMITS,
    KEPLERS_THIRD.at(mu="(G*M_tot)"),
    Law("Kepler's constant", "C_K = T^2/a^3"),
    Law("Kepler's constant", "C_K = 4*pi^2/(G*M_tot)"),
    Law("Parallax", "D = au/varpi"),
    Law("Small angle", "a = alpha*D"),
    Law("Small angle", "a_1 = alpha_1*D"),
    Law(_BALANCE, "a = a_1 + a_2"),
    Law(_BALANCE, "q = a_1/a_2"),
    Law(_BALANCE, "q = alpha_1/(alpha - alpha_1)", gives="q"),
    Law(_BALANCE, "a_2 = a/(1 + q)", gives="a_2 a"),
    Law(_BALANCE, "q = K_1/K_2"),
    *_BODY_1,
    *with_symbols(_BODY_1, a_1="a_2", K_1="K_2", v_1="v_2", m_1="m_2", m_2="m_1"),
    Law(_FUNCTION, "f = T*K_1^3*(1 - e^2)^(3/2)/(2*pi*G)"),
    Law(_FUNCTION, "f = (m_2*sin(i))^3/M_tot^2"),
    Law(_FUNCTION, "m_2 = f*(1 + 1/q)^2/sin(i)^3", gives="m_2"),
    Law(
        _FUNCTION,
        "(m_2*sin(i))^3/(m_1 + m_2)^2 = f",
        "sin(i) > 0",
        gives="m_2",
        stable_form={"m_2": lambda m_1, f, i: companion_mass(m_1, f / np.sin(i) ** 3)},
    ),
    Law("Angular momentum", "h = sqrt(mu*a*(1 - e^2))"),
    Law("Energy of the relative motion", "E_tot = -k/(2*a)"),
    Law("Angular momentum", "L = m*h"),
    Law("One lap", "v = 2*pi*a/T", "e == 0"),
    *ELLIPSE,
]

# The least mass2 keeps what was given fixed, and turns the orbit edge-on.
_EDGE_ON = f"{_FUNCTION}, edge-on"
LEAST_MASS = {
    "mass1": Law(
        _EDGE_ON,
        "m_min^3/(m_1 + m_min)^2 = f",
        gives="m_min f",
        stable_form={"m_min": lambda m_1, f: companion_mass(m_1, f)},
        convention=True,
    ),
    "mass_ratio": Law(_EDGE_ON, "m_min = f*(1 + 1/q)^2", gives="m_min f", convention=True),
    "total_mass": Law(_EDGE_ON, "m_min = cbrt(f*M_tot^2)", gives="m_min f", convention=True),
}
DOUBLE_LINED = [LEAST_MASS["mass_ratio"], Law(_BALANCE, "q = m_min/m_min_1")]
