"""A circular orbit, for which books have shorter laws than an ellipse's."""

from orbitcalc.core.errors import THE_COMMAND, Suggestion
from orbitcalc.laws import shortcuts
from orbitcalc.laws.principles import CIRCULAR_SPEED, ENERGY_OF_AN_ORBIT, KEPLERS_THIRD
from orbitcalc.solver.rules import Law, Limit, Rule

_ENERGY = "Energy of a circular orbit"
ON_A_CIRCLE = KEPLERS_THIRD.at(a="r")

# These tie the radius to the orbit's size, and so serve for a circle in any role.
CIRCLE_SIZE: list[Rule] = [
    ON_A_CIRCLE,
    ENERGY_OF_AN_ORBIT.at(a="r").but(name=_ENERGY, only_if={}),
    Law("A circle's radius", "a = r"),
    Law("Diameter", "D_c = 2*r"),
    Law("Circumference of a circle", "C = 2*pi*r"),
]

CIRCLE: list[Rule] = [
    *shortcuts.CIRCLE,
    Limit(
        "epsilon >= 0",
        "{epsilon:named} must be negative on a circle.",
        suggest=(Suggestion("For open orbits, use `orbitcalc {}`.", {THE_COMMAND: "classify"}),),
    ),
    Limit("E_tot >= 0", "{E_tot:named} must be negative on a circle.", given="E_tot"),
    *(
        Limit(f"{s} <= 0", f"{{{s}:named}} must be above zero on a circle.")
        for s in ("v", "nu_dot", "h", "a")
    ),
    CIRCULAR_SPEED.at(v_c="v").but(name="Gravity supplies the centripetal force"),
    *CIRCLE_SIZE,
    Law("One lap", "T = 2*pi*r/v"),
    Law("Angular velocity", "nu_dot = 2*pi/T"),
    Law(_ENERGY, "epsilon = -v^2/2"),
    Law(_ENERGY, "E_tot = -K", gives="E_tot"),
    Law("Angular momentum", "h = r*v"),
    Law("Centripetal acceleration", "g_r = v^2/r"),
    Law("Centripetal acceleration", "g_r = r*nu_dot^2", gives="r"),
    Law("Escape speed", "v_esc = sqrt(2)*v", gives="v"),
    Law("Skimming the surface", "T = sqrt(3*pi/(G*rho_1))", "light and H == 0", unless="R"),
]
