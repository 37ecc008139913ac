"""A gravity assist in one plane. The planet is on a circle, and the old orbit's symbols end in 0."""

import numpy as np

from orbitcalc.core.catalogue import FLYBY, INITIAL, PLANET
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.point import POINT
from orbitcalc.laws.principles import CIRCULAR_SPEED
from orbitcalc.laws.roles import about, hyperbola_in
from orbitcalc.laws.timing import TIMING
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, auxiliary, in_role, provided

NEW_ORBIT: list[Rule] = [*POINT, *TIMING, *CONIC]
_THROUGH_THE_POINT = Law(
    "Orbit equation",
    "r = r_a*(1 - e)/(1 + e*cos(nu))",
    gives="e",
    stable_form={"e": "(r_a - r)/(r_a + r*cos(nu))"},
)
_CLIMB = Law("Radial speed", "v_r = mu*e*sin(nu)/h", gives="v_r", fragile="nu", rank=Rank.TEXTBOOK)
OLD_ORBIT_LAWS = in_role([*NEW_ORBIT, _THROUGH_THE_POINT, _CLIMB], INITIAL)

_NEVER = "the craft never meets the planet, whose orbit has radius {D_P}"
MEETING: list[Rule] = [
    Limit("D_P < r_p_0*(1 - 1e-7)", f"{_NEVER}: it comes no closer than {{r_p_0:named}}."),
    Limit("D_P > r_a_0*(1 + 1e-7)", f"{_NEVER}: it reaches no farther than {{r_a_0:named}}."),
    Law("The craft meets the planet", "r_0 = D_P", gives="r_0"),
    Law("The craft leaves the planet", "r = D_P", gives="r"),
    CIRCULAR_SPEED.at(v_c="V_P", r="D_P").but(name="Circular speed of the planet", gives="V_P"),
]

_ALONG = "Relative velocity along the planet's motion"
_APPROACH: list[Rule] = [
    Law(_ALONG, "u_in = v_t_0 - V_P", "not retrograde_0", gives="u_in"),
    Law(_ALONG, "u_in = -v_t_0 - V_P", "retrograde_0", gives="u_in"),
    Law("Excess speed", "v_inf_P = sqrt(u_in^2 + v_r_0^2)", gives="v_inf_P"),
    Limit(
        f"v_inf_P < {TOUCHING}*V_P",
        "the craft keeps pace with the planet, so it never flies by. Give it another orbit.",
    ),
    Law("Direction of approach, from the planet's motion", "phi_in = atan2(v_r_0, u_in)", gives="phi_in"),
]

_HYPERBOLA: list[Rule] = [
    Limit(
        f"r_fly < R_P*(1 - {TOUCHING})",
        "{r_fly:named} is inside the planet, whose radius is {R_P}. Pass above the surface.",
    ),
    Limit("H_fly < 0", "{H_fly:named} is below the surface. Give zero or more.", given="H_fly"),
    Limit("e_fly <= 1", "{e_fly:named} must be over 1, since the path past the planet is a hyperbola."),
    *hyperbola_in(about(FLYBY, PLANET), "the hyperbola"),
    Law("Change of velocity", "Delta_v_rel = 2*v_inf_P*sin(delta_fly/2)", gives="Delta_v_rel delta_fly"),
]


def _turn(side: str, when: str, sign: str) -> Law:
    return Law(f"The turn on the {side} side", f"phi_out = phi_in {sign} delta_fly", when, gives="phi_out")


# A pass behind the planet turns the relative velocity towards the planet's own.
_TURNS = [
    *provided("trailing", _turn("trailing", "v_r_0 >= 0", "-"), _turn("trailing", "v_r_0 < 0", "+")),
    *provided("not trailing", _turn("leading", "v_r_0 >= 0", "+"), _turn("leading", "v_r_0 < 0", "-")),
]
_AFTERWARDS = "The planet's velocity plus the turned one"
_DEPARTURE: list[Rule] = [
    Law(_AFTERWARDS, "v_r = v_inf_P*sin(phi_out)", gives="v_r"),
    Law(_AFTERWARDS, "v_t = abs(V_P + v_inf_P*cos(phi_out))", gives="v_t"),
    Law("Parts of the velocity", "v = sqrt(v_r^2 + v_t^2)", gives="v", rank=Rank.TEXTBOOK),
    auxiliary("retrograde", "V_P + v_inf_P*cos(phi_out) < 0"),
    Law("It goes the planet's way round", "i = 0", "not retrograde"),
    Law("It goes the other way round", "i = pi", "retrograde"),
    Law("Gain in speed", "Delta_v_gain = v - v_0", gives="Delta_v_gain"),
]

ENCOUNTER: list[Rule] = [*_APPROACH, *_HYPERBOLA, *_TURNS, *_DEPARTURE]
EITHER_SIDE = Law(
    "",
    "trailing",
    stable_form={"trailing": lambda phi_in: [np.True_, np.False_]},
    choices=("trailing", "leading"),
)
