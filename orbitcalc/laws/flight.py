"""A flight from or above a surface: how high it goes, and where it comes down."""

from orbitcalc.core.catalogue import IMPACT
from orbitcalc.laws import shortcuts
from orbitcalc.laws.principles import ALTITUDE
from orbitcalc.laws.timing import TIMING
from orbitcalc.physics import ballistics
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Law, Limit, Rule, auxiliary, in_role, provided

_CONSERVED = "Conservation of energy and angular momentum"

FLIGHT: list[Rule] = [
    *shortcuts.FLIGHT,
    Limit("H < 0", "{H:named} is below the surface. Start at or above it, or change --body-radius."),
    Limit("H_max - H < 0", "{H_max:named} is below {H:named}, where the flight starts.", given="H_max"),
    Limit(
        "v_r < 0 and H_max - H > 0 and hits",
        "{H_max:named} is never reached: aimed downwards, the flight hits the ground first. Aim higher.",
        given="H_max",
    ),
    auxiliary("hits", f"(bound or v_r < 0) and r_p < R*(1 - {TOUCHING})"),
    Law("Grazing speed", "v_graze = sqrt(2*mu*R/(r*(r + R)))", "gamma == 0", gives="v_graze"),
    Law(
        "Grazing speed",
        "v_graze = sqrt(2*mu*R*(r - R)/(r*((r*cos(gamma))^2 - R^2)))",
        # Aimed higher than this, whatever is fast enough to miss the ground has already escaped.
        "gamma < 0 and r*cos(gamma) - R > 0 or gamma > 0 and r*cos(gamma)^2 - R > 0",
        gives="v_graze",
    ),
    Law("It only goes down", "H_max = H", "v_r < 0 and hits", gives="H_max"),
    Law(
        "Highest point",
        "H_max = r_a - R",
        "bound and not (v_r < 0 and hits)",
        gives="H_max",
        stable_form={
            "H_max": lambda H, r, v, v_r, mu, e, epsilon: H + ballistics.climb(r, v, v_r, mu, e, epsilon)
        },
    ),
    ALTITUDE.at(r="r_max", H="H_max").but(gives="r_max", unless="hits"),
    Law(_CONSERVED, "v = sqrt(2*mu*r_max/(r*(r + r_max)))", "gamma == 0", gives="v"),
    Law(
        _CONSERVED,
        "v = sqrt(2*mu*(1/r - 1/r_max)/(1 - (r*cos(gamma)/r_max)^2))",
        gives="v gamma mu",
        stable_form={
            "v": "sqrt(2*mu*(H_max - H)*r_max/(r*((H_max - H)*(r_max + r) + (r*sin(gamma))^2)))",
            "gamma": "acos(r_max*sqrt(v^2 - 2*mu*(1/r - 1/r_max))/(r*v))",
        },
        only_if={"v": "gamma != 0"},
    ),
]

_LANDED = provided(
    "hits; H == 0 and v_r <= 0",
    *(Law("It never leaves the ground", law) for law in ("t_f = 0", "x_ground = 0")),
    Law("It never leaves the ground", "v_hit = v", gives="v_hit"),
)
_FLOWN = provided(
    "hits; H > 0 or v_r > 0",
    Law("At the surface", "r_hit = R", gives="r_hit"),
    Law(
        "Conservation of energy",
        "v_hit = sqrt(v^2 + 2*mu*(1/R - 1/r))",
        gives="v_hit",
        stable_form={"v_hit": "sqrt(v^2 + 2*mu*H/(R*r))"},
    ),
    Law(
        "Radial speed, coming down",
        "v_r_hit = -sqrt(v_hit^2 - (h/R)^2)",
        gives="v_r_hit",
        stable_form={"v_r_hit": "-sqrt(max(v_r^2 + H/R*(2*mu/r - v_t^2*(r + R)/R), 0))"},
    ),
    Law("True anomaly", "nu_hit = atan2(h*v_r_hit, h^2/R - mu)", "h > 0"),
    Law("Arc along the surface", "x_ground = R*mod(nu_hit - nu, 2*pi)", gives="x_ground"),
    Law("Straight up or down", "x_ground = 0", "h == 0"),
    *(
        Law("Time between two points", "t_f = t_p_hit - t_p", when, gives="t_f", stable_form={"t_f": exact})
        for when, exact in (("v_r < 0", "max(tau_hit - tau, 0)"), ("v_r >= 0", "T + tau_hit - tau"))
    ),
)
LANDING: list[Rule] = [*_LANDED, *_FLOWN, *in_role(TIMING, IMPACT)]
