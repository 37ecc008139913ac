"""The orbit's place in space: from a state to the elements, and back.

An equatorial orbit has its node on +x, and a circular one its periapsis on the node. Both angles
run with the motion.
"""

from orbitcalc.laws import shortcuts
from orbitcalc.physics import states
from orbitcalc.solver.rules import Law, Limit, Rule, provided

FROM_STATE: list[Rule] = [
    *shortcuts.FROM_STATE,
    Limit(
        "norm(r_vec) == 0", "{r_vec:flags} is zero, the centre of force itself. Give a point away from it."
    ),
    Law("Length of the position", "r = norm(r_vec)"),
    Law("Length of the velocity", "v = norm(v_vec)"),
    Law("Angular momentum", "h_vec = cross(r_vec, v_vec)"),
    Law("Angular momentum", "h = norm(h_vec)"),
    Law("Radial speed", "v_r = dot(r_vec, v_vec)/r", gives="v_r"),
    Law(
        "Energy at a point",
        "epsilon = v^2/2 - mu/r",
        gives="epsilon",
        stable_form={"epsilon": lambda r_vec, v_vec, mu: states.specific_energy(r_vec, v_vec, mu)},
    ),
    Law(
        "Laplace-Runge-Lenz vector",
        "e_vec = (cross(v_vec, h_vec) - mu*r_vec/r)/abs(mu)",
        stable_form={"e_vec": lambda r_vec, v_vec, mu: states.eccentricity_vector(r_vec, v_vec, mu)},
    ),
    Law("Length of the eccentricity vector", "e = norm(e_vec)", "epsilon != 0 and h > 0"),
    *provided(
        "norm(h_vec) > 0",
        Law(
            "Inclination",
            "i = acos(z(h_vec)/h)",
            gives="i",
            stable_form={"i": lambda h_vec: states.inclination(h_vec)},
        ),
        Law("Ascending node", "Omega = atan2(x(h_vec), -y(h_vec))", "sin(i) != 0"),
        Law("An equatorial orbit has its node on +x", "Omega = 0", "sin(i) == 0", convention=True),
        Law(
            "Angle from the node",
            "u = atan2((y(r_vec)*cos(Omega) - x(r_vec)*sin(Omega))*cos(i) + z(r_vec)*sin(i), "
            "x(r_vec)*cos(Omega) + y(r_vec)*sin(Omega))",
        ),
        Law("A circle has its periapsis on the node", "nu = u", "e == 0", gives="nu", convention=True),
        Law("Argument of periapsis", "omega = u - nu", gives="omega nu"),
    ),
]

FROM_ELEMENTS: list[Rule] = [
    Law("Angle from the node", "u = omega + nu", gives="u"),
    Law("A radial path lies along the line of apsides", "u = omega", "h == 0", gives="u", convention=True),
    Law(
        "Outward direction",
        "u_r_vec = vector(cos(Omega)*cos(u) - sin(Omega)*sin(u)*cos(i), "
        "sin(Omega)*cos(u) + cos(Omega)*sin(u)*cos(i), sin(u)*sin(i))",
        unless="r_vec",
    ),
    Law(
        "Horizontal direction",
        "u_t_vec = vector(-cos(Omega)*sin(u) - sin(Omega)*cos(u)*cos(i), "
        "cos(Omega)*cos(u)*cos(i) - sin(Omega)*sin(u), cos(u)*sin(i))",
        unless="v_vec",
    ),
]

FROM_DIRECTIONS: list[Rule] = [
    *shortcuts.TO_STATE,
    Law("Position", "r_vec = r*u_r_vec", gives="r_vec"),
    Law("Velocity", "v_vec = v_r*u_r_vec + v_t*u_t_vec", gives="v_vec"),
    Law("Velocity", "v_vec = v_r*u_r_vec", "h == 0", gives="v_vec"),
]
