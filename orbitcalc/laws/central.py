"""The laws that hold under any central force, whatever its potential."""

from orbitcalc.laws.point import VELOCITY_PARTS
from orbitcalc.solver.rules import Law, Limit, Rule, provided

_AT_AN_APSIS = "Angular momentum at an apsis"

AT_A_POINT: list[Rule] = [
    Law("Angular momentum", "L = m*r*v*cos(gamma)", gives="L"),
    Law("Angular momentum", "L = m*r*v_t", gives="L v_t"),
    Law("Angular velocity", "nu_dot = L/(m*r^2)", gives="nu_dot"),
    *VELOCITY_PARTS,
]
KINETIC_ENERGY = Law("Kinetic energy", "K = m*v^2/2")
_ENERGIES: list[Rule] = [KINETIC_ENERGY, Law("Total energy", "E_tot = K + U", gives="E_tot U")]

# What follows once the turning points and the integrals between them are known.
FROM_THE_PATH: list[Rule] = [
    *provided("L > 0", Law(_AT_AN_APSIS, "v_p = L/(m*r_p)"), Law(_AT_AN_APSIS, "v_a = L/(m*r_a)")),
    Law("Rate of precession", "varpi_dot = Delta_phi/T_r"),
    Law("Angular momentum far away", "b_imp = L/(m*v_inf)"),
]

_LIMITS: list[Rule] = [
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero.", given=symbol)
        for symbol in ("r_p", "r_c", "T_r", "t_fall", "Phi", "Phi_inf")
    ),
    Limit("r_p - r_a > 0", "{r_p:named} is larger than {r_a:named}. Swap them?", given="r_p r_a"),
]
_MOMENTUM_OR_RADIUS: list[Rule] = [
    Law("Angular momentum", "L = m*r*v_t", "L > 0 and v_t > 0", gives="r"),
    Law("Angular velocity", "nu_dot = L/(m*r^2)", gives="L r", only_if={"r": "L > 0 and nu_dot > 0"}),
    Law("Angular velocity", "v_t = r*nu_dot", "v_t > 0 and nu_dot > 0", gives="r"),
    Law(_AT_AN_APSIS, "L = m*r_p*v_p", gives="L r_p", only_if={"r_p": "L > 0 and v_p > 0"}),
    Law(_AT_AN_APSIS, "L = m*r_a*v_a", gives="L r_a", only_if={"r_a": "L > 0 and v_a > 0"}),
    Law("Angular momentum far away", "L = m*v_inf*b_imp", gives="L v_inf", only_if={"v_inf": "b_imp > 0"}),
    Law("Head-on", "L = 0", "b_imp == 0", gives="L"),
    Law("Along the radius", "L = 0", "cos(gamma) == 0", gives="L"),
]

# These lead from other givens back to the energy, the angular momentum and the radius.
BACK_TO_THE_ORBIT: list[Rule] = [*_LIMITS, *AT_A_POINT, *_ENERGIES, *_MOMENTUM_OR_RADIUS]
# Where a path has a start and an end, the kinetic and potential energies are the end's, so they are left out.
BACK_TO_THE_START: list[Rule] = [*_LIMITS, *AT_A_POINT, *_MOMENTUM_OR_RADIUS]


# The rest are written out in the working. Their values come from `physics.central`.


def radial_speed_at(radius: str) -> str:
    """Return the formula for the size of the radial speed, by conservation of energy."""
    return f"sqrt(2/m*(E_tot - V({radius})) - (L/(m*{radius}))^2)"


# The rates of the time and of the polar angle with the radius, which is called rho inside an integral.
TIME_RATE = f"1/{radial_speed_at('rho')}"
ANGLE_RATE = f"L/(m*rho^2*{radial_speed_at('rho')})"
