"""A gravity assist in one plane. The old orbit's symbols end in 0."""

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
]
PLANETS_CIRCLE = CIRCULAR_SPEED.at(v_c="V_P", r="D_P").but(name="Circular speed of the planet", gives="V_P")


def _approach(forward: str, backward: str, across: str) -> list[Rule]:
    """Return the laws of the relative velocity, from the craft's velocity along the planet's and across it.

    The first is `backward` if the old orbit is retrograde.
    """
    along = "Relative velocity along the planet's motion"
    return [
        Law(along, f"u_in = {forward} - V_P", "not retrograde_0", gives="u_in"),
        Law(along, f"u_in = {backward} - V_P", "retrograde_0", gives="u_in"),
        Law("Excess speed", f"v_inf_P = sqrt(u_in^2 + {across}^2)", gives="v_inf_P"),
        Limit(
            f"v_inf_P < {TOUCHING}*V_P",
            "the craft keeps pace with the planet, so it never flies by. Give it another orbit.",
        ),
        Law(
            "Direction of approach, from the planet's motion",
            f"phi_in = atan2({across}, u_in)",
            gives="phi_in",
        ),
    ]


_HYPERBOLA: list[Rule] = [
    Limit(
        f"r_fly < R_P*(1 - {TOUCHING})",
        "{r_fly:named} is inside the planet, whose radius is {R_P}. Pass above the surface.",
        if_dropped="another solution is dropped, since it passes inside the planet: {r_fly} from its centre.",
    ),
    Limit("H_fly < 0", "{H_fly:named} is below the surface. Give zero or more.", given="H_fly"),
    Limit("e_fly <= 1", "{e_fly:named} must be over 1, since the path past the planet is a hyperbola."),
    *hyperbola_in(about(FLYBY, PLANET), "the hyperbola"),
    Law("Change of velocity", "Delta_v_rel = 2*v_inf_P*sin(delta_fly/2)", gives="Delta_v_rel delta_fly"),
]


def _turn(side: str, when: str, sign: str) -> Law:
    return Law(f"The turn on the {side} side", f"phi_out = phi_in {sign} delta_fly", when, gives="phi_out")


def _turns(across: str) -> list[Law]:
    """Return the laws of the turn. A pass behind the planet turns the relative velocity towards its own."""
    outside, inside = f"{across} >= 0", f"{across} < 0"
    return [
        *provided("trailing", _turn("trailing", outside, "-"), _turn("trailing", inside, "+")),
        *provided("not trailing", _turn("leading", outside, "+"), _turn("leading", inside, "-")),
    ]


def _departure(radial: str, horizontal: str) -> list[Rule]:
    afterwards = "The planet's velocity plus the turned one"
    return [
        Law(afterwards, f"v_r = {radial}", gives="v_r"),
        Law(afterwards, f"v_t = abs({horizontal})", gives="v_t"),
        Law("Parts of the velocity", "v = sqrt(v_r^2 + v_t^2)", gives="v", rank=Rank.TEXTBOOK),
        auxiliary("retrograde", f"{horizontal} < 0"),
        Law("It goes the planet's way round", "i = 0", "not retrograde"),
        Law("It goes the other way round", "i = pi", "retrograde"),
        Law("Gain in speed", "Delta_v_gain = v - v_0", gives="Delta_v_gain"),
    ]


ENCOUNTER_ON_A_CIRCLE: list[Rule] = [
    *_approach("v_t_0", "-v_t_0", "v_r_0"),
    *_HYPERBOLA,
    *_turns("v_r_0"),
    *_departure("v_inf_P*sin(phi_out)", "V_P + v_inf_P*cos(phi_out)"),
]
_ACROSS = "Relative velocity across the planet's motion"
ENCOUNTER_OFF_A_CIRCLE: list[Rule] = [
    Law(_ACROSS, "w_in = v_r_0*cos(gamma_P) - v_t_0*sin(gamma_P)", "not retrograde_0", gives="w_in"),
    Law(_ACROSS, "w_in = v_r_0*cos(gamma_P) + v_t_0*sin(gamma_P)", "retrograde_0", gives="w_in"),
    *_approach("v_r_0*sin(gamma_P) + v_t_0*cos(gamma_P)", "v_r_0*sin(gamma_P) - v_t_0*cos(gamma_P)", "w_in"),
    *_HYPERBOLA,
    *_turns("w_in"),
    *_departure(
        "V_P*sin(gamma_P) + v_inf_P*sin(phi_out + gamma_P)",
        "V_P*cos(gamma_P) + v_inf_P*cos(phi_out + gamma_P)",
    ),
]
EITHER_SIDE = Law(
    "",
    "trailing",
    stable_form={"trailing": lambda phi_in: [np.True_, np.False_]},
    choices=("trailing", "leading"),
)
