"""Masses, the strength of the force, and each body's share of the motion."""

from orbitcalc.laws import shortcuts
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, provided

# A mass found by subtraction that is a smaller part of the total than this is the givens' rounding.
SMALLEST_REMAINDER = 0.01
_MARGIN = f"{SMALLEST_REMAINDER}*M_tot"
_CHECK = "Check the values, or leave one out."

TWO_MASSES: list[Rule] = provided(
    "not light",
    Limit("m - m_1 >= 0", "{m:named} must be less than {m_1:named}.", given="m"),
    Limit(f"M_tot - m_1 <= -{_MARGIN}", f"{{m_1:named}} is more than {{M_tot:named}}. {_CHECK}"),
    Limit(f"M_tot - m_2 <= -{_MARGIN}", f"{{m_2:named}} is more than {{M_tot:named}}. {_CHECK}"),
    Law("Total mass", "M_tot = m_1 + m_2", gives="M_tot"),
    Law("Total mass", "m_2 = M_tot - m_1", f"M_tot - m_1 >= {_MARGIN}", gives="m_2", rank=Rank.LAST_RESORT),
    Law("Total mass", "m_1 = M_tot - m_2", f"M_tot - m_2 >= {_MARGIN}", gives="m_1", rank=Rank.LAST_RESORT),
    Law("Mass ratio", "q = m_2/m_1"),
    Law("Mass ratio", "M_tot = m_1*(1 + q)", gives="m_1"),
    Law(
        "Reduced mass",
        "m = m_1*m_2/(m_1 + m_2)",
        stable_form={"m_1": "m*m_2/(m_2 - m)", "m_2": "m*m_1/(m_1 - m)"},
    ),
    Law("Reduced mass", "m = m_2/(1 + q)", gives="m_2"),
    Law(
        "Reduced mass, with body 1 the heavier",
        "m_1 = (M_tot + sqrt(M_tot^2 - 4*m*M_tot))/2",
        gives="m_1",
        unless="m_2",
    ),
)

NEWTON: list[Rule] = [
    *shortcuts.SATELLITE,
    Law("Gravitational parameter", "mu = G*m_1", "light"),
    Law("Gravitational parameter", "mu = G*M_tot"),
    Law("Newton's law of gravitation", "k = G*m_1*m_2"),
    *TWO_MASSES,
]

# A built-in body is not quite a sphere, so its volume comes from its mean radius.
_BULK = [
    Law("Diameter", "D_1 = 2*R"),
    Law("Density", "rho_1 = 3*m_1/(4*pi*R_m^3)", gives="rho_1 m_1"),
    Law("Density", "rho_1 = 3*m_1/(4*pi*R^3)", unless="R_m"),
    Law("Surface gravity of a sphere", "g = 4*pi*G*rho_1*R/3", gives="R", unless="R_m"),
]

GRAVITY: list[Rule] = [
    Law("Surface gravity", "g = mu/R^2", "light"),
    Law("Surface gravity", "g = G*m_1/R^2"),
    *NEWTON,
    *_BULK,
    Law("Synchronous orbit", "r_sync = cbrt(mu*T_rot^2/(4*pi^2))"),
]

ELECTRIC: list[Rule] = [
    Limit("k == 0", "{k:named} means no force, and so no orbit. Give a value other than zero."),
    Limit("m == 0", "{m:named} must be above zero under this force."),
    Law("Coulomb's law", "k = -k_e*q_1*q_2"),
    Law("Reduced mass, about a fixed centre", "m = m_2", "light", gives="m"),
    Law("Reduction to one body", "mu = k/m"),
    *TWO_MASSES,
]

BOTH_BODIES = [
    *shortcuts.BOTH_BODIES,
    Law("Energy of the relative motion", "E_tot = -k/(2*a)"),
    Law("Energy of the relative motion", "E_tot = m*epsilon"),
    Law("Sign of the energy", "bound = E_tot < 0"),
    Law("Angular momentum", "L = m*h"),
]

OWN_ORBITS = provided(
    "bound",
    Law("Centre of mass", "a_1 = a*m_2/M_tot"),
    Law("Centre of mass", "a_2 = a*m_1/M_tot", only_if={"a_2": "m_2 >= 0"}),
)

FORCE_IS_A_SIZE = Limit("F <= 0", "{F:named} must be above zero: it is the size of the force.", given="F")

BOTH_AT_POINT: list[Rule] = [
    FORCE_IS_A_SIZE,
    Law("Inverse-square law", "F = k/r^2", "attracts"),
    Law("Inverse-square law", "F = -k/r^2", "not attracts"),
    *shortcuts.BOTH_AT_POINT,
    Law("Kinetic energy", "K = m*v^2/2"),
    Law("Potential energy", "U = -k/r"),
    Law("Total energy", "E_tot = K + U", rank=Rank.LAST_RESORT),
    Law("Centre of mass", "v_1 = v*m_2/M_tot"),
    Law("Centre of mass", "v_2 = v*m_1/M_tot", only_if={"v_2": "m_2 >= 0"}),
]

OWN_POSITIONS = [
    Law("Centre of mass", "s_1_vec = -m_2/M_tot*r_vec"),
    Law("Centre of mass", "s_2_vec = m_1/M_tot*r_vec", "m_2 >= 0"),
]
