"""The few laws that many chapters use.

Each is stated here once, and applied there to an apsis or a circle.
"""

from orbitcalc.solver.rules import Law, Limit

POTENTIAL = Law("Gravitational potential", "Phi_g = -G*m_1/r")
ALTITUDE = Law("Altitude", "r = R + H")
ABOVE_THE_CENTRE = Limit(
    "R + H <= 0", "{H:named} is at or below the centre of the body, whose radius is {R}.", given="H"
)
KEPLERS_THIRD = Law("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)")
VIS_VIVA = Law("Vis-viva", "v = sqrt(mu*(2/r - 1/a))")
ENERGY_OF_AN_ORBIT = Law("Energy of an orbit", "epsilon = -mu/(2*a)", only_if={"a": "epsilon != 0"})
CIRCULAR_SPEED = Law("Circular speed", "v_c = sqrt(mu/r)")
ESCAPE_SPEED = Law("Escape speed", "v_esc = sqrt(2*mu/r)")
