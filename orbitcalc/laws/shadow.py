"""The time that each orbit spends in the body's shadow, which is taken as a cylinder."""

from dataclasses import replace

from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.physics.shadow import shadow_edges
from orbitcalc.solver.rules import Law, Limit, Rule, auxiliary, provided, with_symbols

_CLEAR = f"bound; r_p >= R*(1 - {TOUCHING})"
_CROSSES = "R - a*abs(sin(beta)) > 0"
_MISSES = "The orbit misses the shadow"

_ON_A_CIRCLE: list[Rule] = provided(
    "e == 0",
    Law("Shadow with the Sun in the plane", "t_dark_max = T*asin(R/a)/pi", gives="t_dark_max"),
    Limit(
        "t_dark - t_dark_max > 0",
        "{t_dark:named} is longer than this orbit's longest, {t_dark_max} with --beta-angle 0.",
        given="t_dark",
    ),
    Law(
        "Shadow on a circle",
        "t_dark = T*acos(sqrt(a^2 - R^2)/(a*cos(beta)))/pi",
        gives="t_dark beta",
        stable_form={
            "t_dark": "T*atan2(sqrt(R^2 - (a*sin(beta))^2), sqrt(max(a^2 - R^2, 0)))/pi",
            "beta": "±asin(sqrt(max(R^2 - (a^2 - R^2)*tan(pi*t_dark/T)^2, 0))/a)",
        },
        only_if={"t_dark": _CROSSES, "beta": "t_dark - t_dark_max <= 0"},
    ),
    Law(_MISSES, "t_dark = 0", f"not ({_CROSSES})"),
)

_ENTRY = [
    Law(
        "Edge of the shadow",
        "R*(1 + e*cos(nu_in)) = p*sqrt(1 - (cos(beta)*cos(nu_in - nu_sun))^2)",
        gives="nu_in",
        stable_form={"nu_in": "x(edges)"},
    ),
    Law(
        "Eccentric anomaly",
        "E_in = 2*atan2(sqrt(1 - e)*sin(nu_in/2), sqrt(1 + e)*cos(nu_in/2))",
        gives="E_in",
    ),
]
_EXIT = with_symbols(
    [replace(_ENTRY[0], stable_form={"nu_in": "y(edges)"}), _ENTRY[1]], nu_in="nu_out", E_in="E_out"
)

_ON_AN_ELLIPSE = provided(
    "e > 0",
    auxiliary("edges", lambda e, R, p, beta, nu_sun: shadow_edges(e, R / p, beta, nu_sun)),
    Law(_MISSES, "t_dark = 0", "z(edges) == 0"),
    *provided("z(edges) > 0", *_ENTRY, *_EXIT),
    Law(
        "Kepler's equation",
        "t_dark = (mod(E_out - E_in, 2*pi) - e*(sin(E_out) - sin(E_in)))/n",
        gives="t_dark",
    ),
)

SHADOW: list[Rule] = provided(_CLEAR, *_ON_A_CIRCLE, *_ON_AN_ELLIPSE)
