"""Two bodies as their centre of mass and one relative motion."""

from orbitcalc.solver.rules import Law, Limit, Rule

REDUCTION: list[Rule] = [
    Law("Relative position", "r_vec = r_2_vec - r_1_vec"),
    Law("Relative velocity", "v_vec = v_2_vec - v_1_vec"),
    Law("Centre of mass", "R_cm_vec = (m_1*r_1_vec + m_2*r_2_vec)/M_tot"),
    Law("Centre of mass", "V_cm_vec = (m_1*v_1_vec + m_2*v_2_vec)/M_tot"),
    Law("Centre of mass", "r_1_vec = R_cm_vec - m_2/M_tot*r_vec", gives="r_1_vec"),
    Law("Centre of mass", "v_1_vec = V_cm_vec - m_2/M_tot*v_vec", gives="v_1_vec"),
    Law("Total momentum", "P_vec = M_tot*V_cm_vec"),
    Law("Kinetic energy in the laboratory", "K_lab = (m_1*norm(v_1_vec)^2 + m_2*norm(v_2_vec)^2)/2"),
    Law("Kinetic energy of the centre of mass", "K_cm = M_tot*norm(V_cm_vec)^2/2"),
    Law("Kinetic energy of the relative motion", "K_rel = m*norm(v_vec)^2/2"),
    Law(
        "Angular momentum in the laboratory",
        "L_lab_vec = m_1*cross(r_1_vec, v_1_vec) + m_2*cross(r_2_vec, v_2_vec)",
    ),
    Law("Angular momentum of the centre of mass", "L_cm_vec = M_tot*cross(R_cm_vec, V_cm_vec)"),
    Law("Angular momentum of the relative motion", "L_rel_vec = m*cross(r_vec, v_vec)"),
]

SPRING: list[Rule] = [
    Limit("m == 0", "{m:named} must be above zero on a spring."),
    Law("Two masses on a spring", "omega_s = sqrt(k_s/m)"),
    Law("Period of the oscillation", "T = 2*pi/omega_s"),
]
