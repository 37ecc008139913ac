"""What a change of velocity costs in propellant, and how long the engine takes over it."""

import numpy as np

from orbitcalc.solver.rules import Law, Limit, Rule

ROCKET: list[Rule] = [
    Limit(
        "m_dry - m_wet > 0",
        "{m_dry:named} is more than {m_wet:named}, but a burn only loses mass. Swap them?",
    ),
    Limit("m_prop - m_wet >= 0", "{m_prop:named} must be less than {m_wet:named}.", given="m_prop"),
    Limit(
        "m_prop - m_wet >= 0",
        "{t_burn:named} at {F_T:named} burns {m_prop}, which is not less than {m_wet:named}. Shorten it.",
        given="t_burn F_T m_wet",
    ),
    Limit("f_prop == 1", "{f_prop:named} leaves no craft. Give less than 1.", given="f_prop"),
    *(
        Limit(
            f"Delta_v > 0 and {burnt} == 0 or Delta_v == 0 and {burnt} > 0",
            f"{{Delta_v:named}} does not fit {{{burnt}:named}}: if one is zero, so is the other.",
        )
        for burnt in ("m_prop", "f_prop", "t_burn")
    ),
    Law("Specific impulse", "v_e = I_sp*g_0", gives="v_e I_sp"),
    Law("Rocket equation", "Delta_v = v_e*ln(m_wet/m_dry)"),
    Law(
        "Rocket equation",
        "f_prop = 1 - exp(-Delta_v/v_e)",
        stable_form={
            "f_prop": lambda Delta_v, v_e: -np.expm1(-Delta_v / v_e),
            "Delta_v": lambda f_prop, v_e: -v_e * np.log1p(-f_prop),
            "v_e": lambda f_prop, Delta_v: -Delta_v / np.log1p(-f_prop),
        },
    ),
    Law("Propellant", "m_prop = m_wet - m_dry"),
    Law("Propellant fraction", "f_prop = m_prop/m_wet"),
    Law("Propellant fraction", "m_dry = m_wet*(1 - f_prop)", gives="m_dry m_wet"),
    Law("Total impulse", "F_T*t_burn = m_prop*v_e"),
]
