"""What holds under any central force, whatever its potential."""

from orbitcalc.laws.point import VELOCITY_PARTS
from orbitcalc.solver.rules import Law, Limit, Rule

AT_A_POINT: list[Rule] = [
    Law("Angular momentum", "L = m*r*v*cos(gamma)", gives="L"),
    Law("Angular momentum", "L = m*r*v_t", gives="L v_t"),
    Law("Angular velocity", "nu_dot = L/(m*r^2)", gives="nu_dot"),
    *VELOCITY_PARTS,
]
KINETIC_ENERGY = Law("Kinetic energy", "K = m*v^2/2")

# The same, and more, in the directions that lead back to the energy, the angular momentum and the radius.
BACK_TO_THE_ORBIT: list[Rule] = [
    *(
        Limit(f"{symbol} <= 0", f"{{{symbol}:named}} must be above zero.", given=symbol)
        for symbol in ("r_p", "r_c", "T_r", "t_fall", "Phi", "Phi_inf")
    ),
    Limit("r_p - r_a > 0", "{r_p:named} is larger than {r_a:named}. Swap them?", given="r_p r_a"),
    *AT_A_POINT,
    KINETIC_ENERGY,
    Law("Total energy", "E_tot = K + U", gives="E_tot U"),
    Law("Angular momentum", "L = m*r*v_t", "L > 0 and v_t > 0", gives="r"),
    Law("Angular velocity", "nu_dot = L/(m*r^2)", gives="L r", only_if={"r": "L > 0 and nu_dot > 0"}),
    Law("Angular velocity", "v_t = r*nu_dot", "v_t > 0 and nu_dot > 0", gives="r"),
    Law("Angular momentum at an apsis", "L = m*r_p*v_p", gives="L r_p", only_if={"r_p": "L > 0 and v_p > 0"}),
    Law("Angular momentum at an apsis", "L = m*r_a*v_a", gives="L r_a", only_if={"r_a": "L > 0 and v_a > 0"}),
    Law("Angular momentum far away", "L = m*v_inf*b_imp", gives="L v_inf", only_if={"v_inf": "b_imp > 0"}),
    Law("Head-on", "L = 0", "b_imp == 0", gives="L"),
    Law("Along the radius", "L = 0", "cos(gamma) == 0", gives="L"),
]
