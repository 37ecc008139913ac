"""The orbit's place in space: from a state to the elements, and back.

An equatorial orbit has its node on +x, and a circular one its periapsis on the node. Both angles
run with the motion.
"""

from orbitcalc.physics import states
from orbitcalc.solver.rules import Formula, Limit, Rule, provided

FROM_STATE: list[Rule] = [
    Limit(
        "norm(r_vec) == 0", "{r_vec:flags} is zero, the centre of force itself. Give a point away from it."
    ),
    Formula("Length of the position", "r = norm(r_vec)"),
    Formula("Length of the velocity", "v = norm(v_vec)"),
    Formula("Angular momentum", "h_vec = cross(r_vec, v_vec)"),
    Formula("Angular momentum", "h = norm(h_vec)"),
    Formula("Radial speed", "v_r = dot(r_vec, v_vec)/r"),
    Formula(
        "Energy at a point",
        "epsilon = v^2/2 - mu/r",
        exactly=lambda r_vec, v_vec, mu: states.specific_energy(r_vec, v_vec, mu),
    ),
    Formula(
        "Laplace-Runge-Lenz vector",
        "e_vec = (cross(v_vec, h_vec) - mu*r_vec/r)/abs(mu)",
        exactly=lambda r_vec, v_vec, mu: states.eccentricity_vector(r_vec, v_vec, mu),
    ),
    Formula("Length of the eccentricity vector", "e = norm(e_vec)", "epsilon != 0 and h > 0"),
    *provided(
        "norm(h_vec) > 0",
        Formula("Inclination", "i = acos(z(h_vec)/h)", exactly=lambda h_vec: states.inclination(h_vec)),
        Formula("Ascending node", "Omega = atan2(x(h_vec), -y(h_vec))", "sin(i) != 0"),
        Formula("An equatorial orbit has its node on +x", "Omega = 0", "sin(i) == 0"),
        Formula(
            "Angle from the node",
            "u = atan2((y(r_vec)*cos(Omega) - x(r_vec)*sin(Omega))*cos(i) + z(r_vec)*sin(i), "
            "x(r_vec)*cos(Omega) + y(r_vec)*sin(Omega))",
        ),
        Formula("A circle has its periapsis on the node", "nu = u", "e == 0"),
        Formula("Argument of periapsis", "omega = u - nu"),
    ),
]

FROM_ELEMENTS: list[Rule] = [
    Formula("Angle from the node", "u = omega + nu"),
    Formula("A radial path lies along the line of apsides", "u = omega", "h == 0"),
    Formula(
        "Outward direction",
        "u_r_vec = vector(cos(Omega)*cos(u) - sin(Omega)*sin(u)*cos(i), "
        "sin(Omega)*cos(u) + cos(Omega)*sin(u)*cos(i), sin(u)*sin(i))",
        unless="r_vec",
    ),
    Formula(
        "Horizontal direction",
        "u_t_vec = vector(-cos(Omega)*sin(u) - sin(Omega)*cos(u)*cos(i), "
        "cos(Omega)*cos(u)*cos(i) - sin(Omega)*sin(u), cos(u)*sin(i))",
        unless="v_vec",
    ),
]

FROM_DIRECTIONS: list[Rule] = [
    Formula("Position", "r_vec = r*u_r_vec"),
    Formula("Velocity", "v_vec = v_r*u_r_vec + v_t*u_t_vec"),
    Formula("Velocity", "v_vec = v_r*u_r_vec", "h == 0"),
]
