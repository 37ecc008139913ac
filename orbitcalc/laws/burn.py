"""One impulse. The old orbit's symbols end in 0, and so do those of the place, which both orbits share."""

import numpy as np

from orbitcalc.core.catalogue import INITIAL, QUANTITIES, part_of
from orbitcalc.core.traits import Trait
from orbitcalc.laws.coasting import AT_THE_START
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_AT_POINT, BOTH_BODIES, OWN_ORBITS
from orbitcalc.laws.point import POINT
from orbitcalc.laws.principles import CIRCULAR_SPEED, VIS_VIVA
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.timing import TIMING
from orbitcalc.physics import Array
from orbitcalc.physics.burns import burn_size, crossings, tilts
from orbitcalc.physics.rounding import cos, shortest_turn, sin, subtract
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, auxiliary, in_role, provided

PLACE = part_of(INITIAL, Trait.PLACE)


def _apsis(radius: str, side: str) -> list[Rule]:
    """Return the laws for the speed that puts an apsis at this radius, on that side of the point."""
    return [
        Law(
            "The point is the other apsis",
            f"a = (r + {radius})/2",
            f"gamma == 0 and {radius} - r {side} 0",
            gives="a",
            rank=Rank.TEXTBOOK,
        ),
        Law(
            "Energy and angular momentum, here and at the apsis",
            f"v = sqrt(2*mu*{radius}*({radius} - r)/(r*({radius}^2 - r^2*cos(gamma)^2)))",
            f"gamma != 0 and {radius} - r {side} 0",
            gives="v",
            fragile="gamma",
            rank=Rank.ROUNDABOUT,
        ),
    ]


# Most burns are made on a circle or at an apsis, where the working is much shorter.
_SIMPLE_CASES: list[Rule] = [
    CIRCULAR_SPEED.at(v_c="v").but(when="e == 0", gives="v r", rank=Rank.TEXTBOOK),
    Law("The point is periapsis", "r = r_p", "nu == 0", gives="r", rank=Rank.TEXTBOOK),
    Law("The point is apoapsis", "r = r_a", "cos(nu) == -1 and sin(nu) == 0", gives="r", rank=Rank.TEXTBOOK),
    VIS_VIVA.but(
        when="r < a",  # farther out, its two terms may cancel
        gives="v",
        stable_form={"v": lambda mu, r, a: np.sqrt(mu * (2 / r - 1 / a))},
        rank=Rank.TEXTBOOK,
    ),
    auxiliary("gamma", "0", "e == 0"),
    auxiliary("gamma", "0", "sin(nu) == 0 and r_p > 0"),
    auxiliary("v_r", "0", "gamma == 0"),
    auxiliary("v_t", "v", "gamma == 0"),
    *_apsis("r_a", ">"),
    *_apsis("r_p", "<"),
]

OLD: list[Rule] = [
    *in_role(_SIMPLE_CASES, INITIAL),
    *in_role([*AT_THE_START, *CONIC], part_of(INITIAL, Trait.ORBIT)),
]
NEW: list[Rule] = [
    *in_role([*_SIMPLE_CASES, *FROM_STATE, *POINT, *TIMING, *CONIC], PLACE),
    *(auxiliary(QUANTITIES[plain].symbol, QUANTITIES[old].symbol) for plain, old in PLACE.items()),
]
_MASSIVE = [*BOTH_BODIES, *OWN_ORBITS, *BOTH_AT_POINT]
WITH_MASS: list[Rule] = [
    *in_role(_MASSIVE, INITIAL),
    *in_role(_MASSIVE, PLACE),
    Law("Change of energy", "Delta_E = m*Delta_epsilon"),
]

SIZE = Law("Size of the burn", "Delta_v = sqrt(Delta_v_pro^2 + Delta_v_out^2 + Delta_v_n^2)")
_PARTS = "Parts of the burn"
_FORWARD = "v_t_0 + Delta_v_t"
_TANGENT = "A burn along the velocity"

IMPULSE: list[Rule] = [
    *(
        Limit(f"abs({part}) - Delta_v > 0", f"{{{part}:named}} is larger than {{Delta_v:named}}.", given=part)
        for part in ("Delta_v_pro", "Delta_v_out", "Delta_v_n")
    ),
    *provided(
        "Delta_v_out == 0 and Delta_v_n == 0",
        Law(_TANGENT, "Delta_v = abs(Delta_v_pro)", gives="Delta_v", rank=Rank.TEXTBOOK),
        Law(_TANGENT, "v = v_0 + Delta_v_pro", "v_0 + Delta_v_pro >= 0", gives="v", rank=Rank.TEXTBOOK),
        auxiliary("gamma", "gamma_0", "v_0 + Delta_v_pro > 0"),
    ),
    SIZE,
    Law("The new speed", "v = sqrt((v_0 + Delta_v_pro)^2 + Delta_v_out^2 + Delta_v_n^2)", gives="v"),
    *provided(
        "gamma_0 == 0",
        auxiliary("Delta_v_t", "Delta_v_pro"),
        auxiliary("Delta_v_r", "Delta_v_out"),
        auxiliary("Delta_v_pro", "Delta_v_t"),
        auxiliary("Delta_v_out", "Delta_v_r"),
    ),
    Law(_PARTS, "Delta_v_t = Delta_v_pro*cos(gamma_0) - Delta_v_out*sin(gamma_0)", gives="Delta_v_t"),
    Law(_PARTS, "Delta_v_r = Delta_v_pro*sin(gamma_0) + Delta_v_out*cos(gamma_0)", gives="Delta_v_r"),
    Law(_PARTS, "Delta_v_pro = Delta_v_t*cos(gamma_0) + Delta_v_r*sin(gamma_0)", gives="Delta_v_pro"),
    Law(_PARTS, "Delta_v_out = Delta_v_r*cos(gamma_0) - Delta_v_t*sin(gamma_0)", gives="Delta_v_out"),
    *provided(
        "Delta_v_n == 0",
        Law(_PARTS, "Delta_v_t = Delta_v*cos(beta_b)", gives="Delta_v_t"),
        Law(_PARTS, "Delta_v_r = Delta_v*sin(beta_b)", gives="Delta_v_r"),
        Law("Size of the burn", "Delta_v = sqrt(Delta_v_r^2 + Delta_v_t^2)", gives="Delta_v"),
        Law("The new horizontal speed", f"v_t = {_FORWARD}", f"{_FORWARD} >= 0", gives="v_t"),
        auxiliary("Delta_i", "0", f"{_FORWARD} >= 0"),
    ),
    *provided(
        "Delta_v_n != 0",
        Law(_PARTS, "Delta_v_t = sqrt(Delta_v^2 - Delta_v_n^2)*cos(beta_b)", gives="Delta_v_t"),
        Law(_PARTS, "Delta_v_r = sqrt(Delta_v^2 - Delta_v_n^2)*sin(beta_b)", gives="Delta_v_r"),
    ),
    Law("Direction of the burn", "beta_b = atan2(Delta_v_r, Delta_v_t)", "Delta_v_r != 0 or Delta_v_t != 0"),
    Law("Change of radial speed", "Delta_v_r = v_r - v_r_0"),
    Law("The new horizontal speed", f"v_t = sqrt(({_FORWARD})^2 + Delta_v_n^2)", gives="v_t"),
    Law("Change of plane", f"Delta_i = atan2(abs(Delta_v_n), {_FORWARD})", gives="Delta_i"),
    Law("Change of horizontal speed", "Delta_v_t = v_t - v_t_0", "Delta_i == 0"),
    auxiliary("Delta_v_n", "0", "sin(Delta_i) == 0"),
    *provided(
        "Delta_i != 0",
        Law("Change of horizontal speed", "Delta_v_t = v_t*cos(Delta_i) - v_t_0", gives="Delta_v_t"),
        Law(
            "Law of cosines",
            "Delta_v = sqrt(v_0^2 + v^2 - 2*v_0*v*cos(Delta_i))",
            "gamma == 0 and gamma_0 == 0",
            gives="Delta_v",
            stable_form={"Delta_v": lambda v_0, v, Delta_i: burn_size((v_0, v), Delta_i)},
            rank=Rank.TEXTBOOK,
        ),
    ),
    Law("Change of energy", "Delta_epsilon = epsilon - epsilon_0"),
]


def _speeds_for_eccentricity(mu: Array, r_0: Array, e: Array, gamma: Array) -> list[Array]:
    discriminant = np.sqrt(subtract(e**2, sin(gamma) ** 2)) / cos(gamma)
    return [
        np.sqrt(mu / r_0 * (1 + discriminant)),
        np.sqrt(mu / r_0 * np.where(e < 1, 1 - discriminant, np.nan)),
    ]


# With one aim, the velocity keeps its angle to the horizontal.
ALONG: list[Rule] = [
    auxiliary("gamma", "gamma_0"),
    *provided(
        "Delta_i == 0",
        auxiliary("Delta_v_out", "0"),
        Law(_TANGENT, "Delta_v_pro = v - v_0", rank=Rank.TEXTBOOK),
    ),
    Law(
        "Eccentricity from one point",
        "e^2 = (r_0*v^2/mu - 1)^2*cos(gamma)^2 + sin(gamma)^2",
        gives="v",
        stable_form={"v": _speeds_for_eccentricity},
        choices=("faster than a circle", "slower than a circle"),
    ),
]
# If the one aim is an apsis at the point, any speed on one side of the circular speed would do.
NEAREST_SPEED: list[Rule] = [
    Law(
        "The point becomes periapsis",
        "v = max(v_0, v_c_0)",
        "gamma == 0 and r_p - r_0 == 0",
        gives="v",
        convention=True,
    ),
    Law(
        "The point becomes apoapsis",
        "v = min(v_0, v_c_0)",
        "gamma == 0 and r_a - r_0 == 0",
        gives="v",
        convention=True,
    ),
]

SAME_SHAPE: list[Rule] = [
    *(auxiliary(symbol, f"{symbol}_0") for symbol in ("v", "gamma", "e", "gap", "r_p", "epsilon")),
    auxiliary("nu", "nu_0", "e > 0"),
    Law("A turn at the same speed", "Delta_v = 2*v_t_0*sin(Delta_i/2)", rank=Rank.TEXTBOOK),
]

_ORBIT_EQUATION = "Orbit equation"
APSE_LINE: list[Rule] = [
    Law(
        "The point stays, and periapsis moves",
        "Delta_omega = nu_0 - nu",
        "e_0 > 0",
        stable_form={"Delta_omega": lambda nu_0, nu: shortest_turn(subtract(nu_0, nu))},
        only_if={"Delta_omega": "e > 0"},
    ),
    Law(
        _ORBIT_EQUATION,
        "r_0 = r_a*(1 - e)/(1 + e*cos(nu))",
        gives="e",
        stable_form={"e": "(r_a - r_0)/(r_a + r_0*cos(nu))"},
        rank=Rank.ROUNDABOUT,
    ),
    Law(
        _ORBIT_EQUATION,
        "r_0 = a*(1 - e^2)/(1 + e*cos(nu))",
        gives="e",
        stable_form={"e": "(-r_0*cos(nu) ± sqrt(r_0^2*cos(nu)^2 - 4*a*(r_0 - a)))/(2*a)"},
    ),
    Law(
        "Where the orbits cross",
        "p_0/(1 + e_0*cos(nu_0)) = p/(1 + e*cos(nu_0 - Delta_omega))",
        gives="nu_0",
        stable_form={"nu_0": lambda p_0, e_0, p, e, Delta_omega: crossings(p_0, e_0, p, e, Delta_omega)},
        choices=("", ""),
    ),
]

# With no axes given, the two ways to turn the plane are mirror images.
UNORIENTED: list[Rule] = [Law(_PARTS, "Delta_v_n = v_t*sin(Delta_i)", gives="Delta_v_n", convention=True)]
_NORMAL = "cross(u_r_0_vec, u_t_0_vec)"
EITHER_WAY = Law(
    "Either way about the radius",
    "abs(chi) = Delta_i",
    "sin(Delta_i) != 0",
    gives="chi",
    stable_form={"chi": "±Delta_i"},
    choices=("normal", "anti-normal"),
    unless="Delta_v_n",
)
ORIENTED: list[Rule] = [
    Law(
        "The new inclination",
        "cos(i) = cos(i_0)*cos(chi) - sin(i_0)*cos(u_0)*sin(chi)",
        gives="chi",
        stable_form={"chi": lambda i_0, u_0, i: tilts(i_0, u_0, i)},
        choices=("", ""),
        unless="Delta_v_n",
    ),
    auxiliary("chi", "Delta_i", "sin(Delta_i) == 0"),
    Law("Change of plane", "Delta_i = abs(chi)", gives="Delta_i"),
    Law(_PARTS, "Delta_v_n = v_t*sin(chi)", gives="Delta_v_n"),
    Law(
        "The burn as a vector",
        f"Delta_v_vec = Delta_v_r*u_r_0_vec + Delta_v_t*u_t_0_vec + Delta_v_n*{_NORMAL}",
        gives="Delta_v_vec",
    ),
    Law(
        "The burn as a vector",
        "Delta_v_vec = Delta_v_r*u_r_0_vec",
        "Delta_v_t == 0 and Delta_v_n == 0",
        gives="Delta_v_vec",
    ),
    Law("The new velocity", "v_vec = v_0_vec + Delta_v_vec"),
    Law("Size of the burn", "Delta_v = norm(Delta_v_vec)"),
    Law(_PARTS, "Delta_v_r = dot(Delta_v_vec, u_r_0_vec)", gives="Delta_v_r"),
    Law(_PARTS, "Delta_v_t = dot(Delta_v_vec, u_t_0_vec)", gives="Delta_v_t"),
    Law(_PARTS, f"Delta_v_n = dot(Delta_v_vec, {_NORMAL})", gives="Delta_v_n"),
]
