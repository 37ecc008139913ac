"""Radius, speed and direction at one point of a conic."""

from orbitcalc.laws import shortcuts
from orbitcalc.laws.principles import (
    ABOVE_THE_CENTRE,
    ALTITUDE,
    CIRCULAR_SPEED,
    ESCAPE_SPEED,
    POTENTIAL,
    VIS_VIVA,
)
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, provided

_PARTS = "Parts of the velocity"
_MOMENTUM = "Conservation of angular momentum"
# An eccentricity found through a square root may be off by 1e-8, and the apsides with it.
_SLACK = "1e-7"
# The size of the radial speed, factored so that it vanishes exactly at the apsides.
CLOSED_CLIMB = "sqrt(max(-2*epsilon*(r - r_p)*(r_a - r), 0))/r"
OPEN_CLIMB = "sqrt(max(2*(r - r_p)*(epsilon*(r + r_p) + mu), 0))/r"

SPEED_WORDS = [
    Law("The speed asked for", "v = f_c*v_c"),
    Law("The speed asked for", "v = f_esc*v_esc"),
    Law("The speed asked for", "v = f_graze*v_graze"),
]

_LIMITS: list[Rule] = [
    ABOVE_THE_CENTRE,
    Limit(
        f"r < r_p*(1 - {_SLACK})", "{r:named} is never reached: the orbit comes no closer than {r_p:named}."
    ),
    Limit(
        f"r > r_a*(1 + {_SLACK})", "{r:named} is never reached: the orbit goes no farther than {r_a:named}."
    ),
    Limit(f"bound and r > 2*a*(1 + {_SLACK})", "{r:named} is never reached: it is over twice {a:named}."),
    Limit(
        "h == 0", "a radial path has no true anomaly, so leave out {nu:named} and give a radius.", given="nu"
    ),
    Limit(
        "cos(nu) - cos(nu_inf) <= 0",
        "{nu:named} is at or beyond the asymptote. On this orbit it stays within {nu_inf} of periapsis.",
        given="nu",
    ),
    Limit("abs(v_r) - v > 0", "{v_r:named} is larger than {v:named}.", given="v_r"),
    Limit(f"v_t > v*(1 + {_SLACK})", "{v_t:named} is larger than {v:named}."),
]

PULL = [
    ALTITUDE,
    Law("Inverse-square law", "g_r = mu/r^2", "attracts"),
    Law("Inverse-square law", "g_r = -mu/r^2", "not attracts"),
    *provided("attracts", CIRCULAR_SPEED, ESCAPE_SPEED),
    *provided("gravity", POTENTIAL, Law(POTENTIAL.name, "Phi_g = -mu/r", "light")),
]

VELOCITY_PARTS = [
    Law("Zenith angle", "zeta = pi/2 - gamma"),
    Law("At rest", "v_t = 0*v", "v == 0", gives="v_t"),
    Law("At rest", "v_r = 0*v", "v == 0", gives="v_r"),
    Law(_PARTS, "v_r = v*sin(gamma)", gives="v_r v", only_if={"v": "sin(gamma) != 0"}),
    Law(_PARTS, "v_t = v*cos(gamma)", gives="v_t v", fragile="gamma"),
    Law(_PARTS, "v = sqrt(v_r^2 + v_t^2)", gives="v v_t", fragile="v_r"),
    Law("Flight-path angle", "gamma = atan2(v_r, v_t)", "v_r != 0 or v_t != 0"),
]

_CONSERVED = [
    Law("Energy at a point", "epsilon = v^2/2 - mu/r", only_if={"v": "epsilon == 0"}),
    # Far out on a long ellipse the two terms of vis-viva cancel, so the velocity's parts go first.
    VIS_VIVA.but(
        gives="v mu",
        stable_form={"v": ("sqrt(v_r^2 + v_t^2)", "sqrt(max(mu*(2/r - 1/a), 0))")},
    ),
    Law("Angular momentum", "h = r*v*cos(gamma)", gives="h"),
    Law(_MOMENTUM, "h = r*v_t"),
    Law(_MOMENTUM, "h = r^2*nu_dot"),
    Law("Angular velocity", "v_t = r*nu_dot"),
]

_CROSSING = Law(
    _PARTS,
    "v^2 = v_r^2 + v_t^2",
    gives="v_r",
    stable_form={"v_r": ("±" + CLOSED_CLIMB, "±" + OPEN_CLIMB, "")},
    choices=("outbound", "inbound"),
    unless="r_to",  # which asks for the next crossing
)

_SHAPE = [
    *shortcuts.POINT,
    Law(
        "Eccentricity from one point",
        "e = sqrt((r*v^2/mu - 1)^2*cos(gamma)^2 + sin(gamma)^2)",
        "epsilon != 0",
        gives="e",
    ),
    Law("Parabola", "epsilon = 0", "gap == 0 and cos(gamma) > 0", rank=Rank.LAST_RESORT, unless="h"),
    Law("A circle's radius", "r = a", "e == 0", rank=Rank.LAST_RESORT),
    Law("True anomaly", "nu = atan2(h*v_r, h^2/r - mu)", "e > 0 and h > 0"),
    Law("Radial speed", "v_r = abs(mu)*e*sin(nu)/h", gives="v_r", fragile="nu"),
    Law("Orbit equation, far branch", "r = p/(e*cos(nu) - 1)", "not attracts", gives="r p e", fragile="nu"),
    *provided(
        "attracts",
        Law(
            "Orbit equation",
            "r = p/(1 + e*cos(nu))",
            gives="r p e",
            stable_form={"r": "p/(gap + 2*e*cos(nu/2)^2)"},
            fragile="nu",
        ),
        Law(
            "Orbit equation",
            "r = r_p*(1 + e)/(1 + e*cos(nu))",
            gives="e",
            stable_form={"e": "(r - r_p)/(r_p - r*cos(nu))"},
        ),
        Law(
            "Flight-path angle",
            "tan(gamma) = e*sin(nu)/(1 + e*cos(nu))",
            stable_form={
                "gamma": "atan2(e*sin(nu), 1 + e*cos(nu))",
                "e": "sin(gamma)/sin(nu - gamma)",
                "nu": "gamma + pi/2 ∓ acos(sin(gamma)/e)",
            },
            only_if={"nu": "e > 0 and cos(gamma) > 0 and e < 1"},
            fragile="nu",
        ),
    ),
]

MOTION: list[Rule] = [*_LIMITS, *PULL, *_CONSERVED, *VELOCITY_PARTS]
POINT: list[Rule] = [*MOTION, _CROSSING, *_SHAPE]
