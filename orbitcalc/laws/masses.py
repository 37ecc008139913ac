"""Masses, the strength of the force, and each body's share of the motion."""

from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.rules import Formula, Limit, Rule, provided

# A mass found by subtraction that is a smaller part of the total than this is the givens' rounding.
SMALLEST_REMAINDER = 0.01


def _by_subtraction(wanted: str, other: str) -> list[Rule]:
    remainder, margin = f"M_tot - {other}", f"{SMALLEST_REMAINDER}*M_tot"
    return [
        Formula("Total mass", f"{wanted} = {remainder}", f"{remainder} >= {margin}", fallback=True),
        Limit(
            f"{remainder} <= -{margin}",
            f"{{{other}:named}} is more than {{M_tot:named}}. Check the values, or leave one out.",
        ),
    ]


def lost_in_subtraction(attempt: Attempt) -> bool:
    """Say so if a mass is missing because it would be a small difference of large ones."""
    for wanted, other in (("mass2", "m_1"), ("mass1", "m_2")):
        if wanted not in attempt and attempt.holds(
            f"not light and abs(M_tot - {other}) < {SMALLEST_REMAINDER}*M_tot"
        ):
            message = f"{wanted} is left out: {{{other}:named}} is within 1 % of {{M_tot:named}}, "
            exact = attempt.asked("total_mass") & attempt.test(f"M_tot - {other} == 0")
            attempt.warn_if(~exact, message + "so their difference is only the givens' rounding.")
            return True
    return False


TWO_MASSES: list[Rule] = provided(
    "not light",
    Formula("Total mass", "M_tot = m_1 + m_2"),
    Formula("Reduced mass", "m = m_1*m_2/(m_1 + m_2)"),
    Formula("Mass ratio", "q = m_2/m_1"),
    Formula("Mass ratio", "m_2 = q*m_1"),
    Formula("Mass ratio", "m_1 = M_tot/(1 + q)"),
    Formula("Mass ratio", "m_1 = m_2/q"),
    Formula("Reduced mass", "m_2 = m*m_1/(m_1 - m)"),
    Formula("Reduced mass", "m_1 = m*m_2/(m_2 - m)"),
    Formula("Reduced mass", "m_2 = m*(1 + q)"),
    Formula(
        "Reduced mass, with body 1 the heavier", "m_1 = (M_tot + sqrt(M_tot^2 - 4*m*M_tot))/2", unless="m_2"
    ),
    Limit("m - m_1 >= 0", "{m:named} must be less than {m_1:named}.", given="m"),
    *_by_subtraction("m_2", "m_1"),
    *_by_subtraction("m_1", "m_2"),
)

GRAVITY: list[Rule] = [
    *provided(
        "light",
        Formula("Gravitational parameter", "mu = G*m_1"),
        Formula("Gravitational parameter", "m_1 = mu/G"),
        Formula("Surface gravity", "mu = g*R^2"),
        Formula("Surface gravity", "g = mu/R^2"),
    ),
    Formula("Gravitational parameter", "mu = G*M_tot"),
    Formula("Gravitational parameter", "M_tot = mu/G"),
    Formula("Surface gravity", "m_1 = g*R^2/G"),
    Formula("Surface gravity", "g = G*m_1/R^2"),
    Formula("Surface gravity", "R = sqrt(G*m_1/g)"),
    Formula("Newton's law of gravitation", "k = G*m_1*m_2"),
    Formula("Newton's law of gravitation", "m_1 = k/(G*m_2)"),
    *TWO_MASSES,
]

ELECTRIC: list[Rule] = [
    Formula("Coulomb's law", "k = -k_e*q_1*q_2"),
    Formula("Reduced mass, about a fixed centre", "m = m_2", "light"),
    Formula("Reduction to one body", "mu = k/m"),
    Formula("Reduction to one body", "k = m*mu"),
    Formula("Reduction to one body", "m = k/mu"),
    Limit("k == 0", "{k:named} means no force, and so no orbit. Give a value other than zero."),
    Limit("m == 0", "{m:named} must be above zero under this force."),
    *TWO_MASSES,
]

BOTH_BODIES: list[Rule] = [
    Formula("Energy of the relative motion", "E_tot = -k/(2*a)"),
    Formula("Energy of the relative motion", "E_tot = m*epsilon"),
    Formula("Energy per unit of reduced mass", "epsilon = E_tot/m"),
    Formula("Energy fixes the size", "a = -k/(2*E_tot)"),
    Formula("Energy fixes the size", "k = -2*a*E_tot"),
    Formula("Sign of the energy", "bound = E_tot < 0"),
    Formula("Angular momentum", "L = m*h"),
    Formula("Angular momentum per unit of reduced mass", "h = L/m"),
    Formula("Kinetic energy", "K = m*v^2/2"),
    Formula("Potential energy", "U = -k/r"),
    Formula("Centre of mass", "a_1 = a*m_2/M_tot", "bound"),
    Formula("Centre of mass", "a_2 = a*m_1/M_tot", "bound and m_2 >= 0"),
    Formula("Centre of mass", "v_1 = v*m_2/M_tot"),
    Formula("Centre of mass", "v_2 = v*m_1/M_tot", "m_2 >= 0"),
    Formula("Centre of mass", "s_1_vec = -m_2/M_tot*r_vec"),
    Formula("Centre of mass", "s_2_vec = m_1/M_tot*r_vec", "m_2 >= 0"),
]
