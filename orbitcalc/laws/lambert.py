"""Lambert's problem. It is written with Lagrange's equation, and computed with Lancaster's variable."""

import numpy as np

from orbitcalc.core.errors import THE_COMMAND, InputError, NumericalError, Suggestion
from orbitcalc.physics import Array
from orbitcalc.physics.lambert import Lambert, Triangle
from orbitcalc.solver.rules import Law, Limit, Rule, auxiliary, provided

# A root whose time is further off than this lies beyond what the arithmetic can resolve.
RESOLVED = 1e-6
NORMAL = "cross(r_from_vec, r_to_vec)"
_HOHMANN = Suggestion(
    "For Hohmann's half ellipse between them, use `{line}`.",
    {
        THE_COMMAND: "transfer",
        "--from-position": "--from-radius {r_from}",
        "--to-position": "--to-radius {r_to}",
        "--flight-time": "",
    },
)
_UNDEFINED = "so the plane of the orbit is undefined"
_BOTH = "{r_from_vec:flags} and {r_to_vec:flags}"


def _angle(r_from_vec: Array, r_to_vec: Array, long: Array) -> Array:
    return np.asarray(2 * np.arctan2(*Triangle(r_from_vec, r_to_vec, long).half_angle))


POSSIBLE: list[Rule] = [
    *(
        Limit(f"norm({end}) == 0", f"{{{end}:flags}} is zero, the centre itself. Give a point away from it.")
        for end in ("r_from_vec", "r_to_vec")
    ),
    Limit("t_f == 0", "{t_f:named} must be above zero."),
    Limit("mod(N, 1) != 0", "{N:named} must be a whole number.", error=InputError),
]
RADII: list[Rule] = [
    Law("Length of the position", "r_from = norm(r_from_vec)"),
    Law("Length of the position", "r_to = norm(r_to_vec)"),
]
TRANSFER_ANGLE: list[Rule] = [
    Law(
        law,
        f"theta = {turn}acos(dot(r_from_vec, r_to_vec)/(r_from*r_to))",
        when,
        gives="theta",
        stable_form={"theta": _angle},
    )
    for law, turn, when in (
        ("The short way round", "", "not long"),
        ("The long way round", "2*pi - ", "long"),
    )
]
TRIANGLE: list[Rule] = [
    *POSSIBLE,
    Limit("c_12 == 0", f"{_BOTH} are the same point, {_UNDEFINED}. Move one a little."),
    Limit(
        f"norm({NORMAL}) == 0 and dot(r_from_vec, r_to_vec) < 0",
        f"{_BOTH} are opposite, {_UNDEFINED}. Move one a little off the line.",
        suggest=(_HOHMANN,),
    ),
    Limit(
        f"norm({NORMAL}) == 0 and dot(r_from_vec, r_to_vec) > 0 and c_12 > 0",
        f"{_BOTH} lie in one direction, {_UNDEFINED}. Move one a little off the line.",
    ),
    *RADII,
    auxiliary("long", f"(z({NORMAL}) < 0) != retrograde"),
    Law("Chord", "c_12 = norm(r_to_vec - r_from_vec)"),
    Law("Half the triangle's perimeter", "s_12 = (r_from + r_to + c_12)/2", gives="s_12"),
    *TRANSFER_ANGLE,
]


def _solver(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array) -> Lambert:
    return Lambert(Triangle(r_from_vec, r_to_vec, long), mu)


def _direct(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, t_f: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).direct_root(t_f)


def _least_time(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, N: Array) -> Array:
    solver = _solver(r_from_vec, r_to_vec, long, mu)
    return solver.time(solver.quickest(N), N)


def _roots(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, N: Array, t_f: Array) -> list[Array]:
    solver = _solver(r_from_vec, r_to_vec, long, mu)
    return list(solver.roots(t_f, N, solver.quickest(N)))


def _time(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, N: Array, x_L: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).time(x_L, N)


def _width(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return np.asarray(_solver(r_from_vec, r_to_vec, long, mu).angular_momentum(x_L) ** 2 / mu)


def _departure(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).velocity(x_L, at_end=False)


def _arrival(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).velocity(x_L, at_end=True)


_ROOT: list[Rule] = [
    auxiliary("x_L", _direct, "N == 0"),
    auxiliary("t_min", _least_time, "N > 0"),
    Limit(
        "t_f < t_min",
        "{t_f:named} is too short for {N:named}. The shortest time that works is {t_min}.",
        given="t_f",
    ),
    Law("", "x_L", "t_f >= t_min", stable_form={"x_L": _roots}, choices=("", "")),
    Limit("N > 0 and x_L >= 1", "only an ellipse makes {N:named}, and no ellipse fits {x_L:flags}."),
    auxiliary("t_L", _time),
    Limit(
        f"abs(t_L/t_f - 1) > {RESOLVED}",
        "{t_f:named} is out of all proportion to these positions. Check the exponents and units.",
        error=NumericalError,
    ),
]
_SIZE = {"a": "s_12/(2*(1 - x_L)*(1 + x_L))"}


def _lagrange(closed: bool, slow: bool, long_way: bool) -> list[Law]:
    """Return Lagrange's equation as textbooks write it for one of its six branches."""
    size, sine = ("a", "sin") if closed else ("abs(a)", "sinh")
    alpha = f"2*a{sine}(sqrt(s_12/(2*{size})))"
    beta = f"2*a{sine}(sqrt((s_12 - c_12)/(2*{size})))"
    first, second = (f"({x} - sin({x}))" if closed else f"(sinh({x}) - {x})" for x in (alpha, beta))
    turns = ""
    if closed:
        turns = "2*pi*(N + 1) - " if slow else "2*pi*N + "
    equation = f"t_f = sqrt({size}^3/mu)*({turns}{first} {'+' if long_way else '-'} {second})"
    reach = "sqrt(min(max(s_12 - c_12, 0)/(2*a), 1))" if closed else "sqrt(max(s_12 - c_12, 0)/(2*abs(a)))"
    side = "x_L < 0" if slow else "x_L >= 0 and x_L < 1" if closed else "x_L > 1; N == 0"
    sign, angles = "-" if long_way else "", "Lagrange's angles"
    width = f"p = 4*{size}*(s_12 - r_from)*(s_12 - r_to)*{sine}((alpha_L + beta_L)/2)^2/c_12^2"
    return provided(
        f"{side}; {'long' if long_way else 'not long'}",
        Law("Lagrange's equation", equation, gives="a t_f", stable_form={**_SIZE, "t_f": "t_L"}),
        Law(
            angles,
            f"alpha_L = 2*pi - {alpha}" if slow else f"alpha_L = {alpha}",
            gives="alpha_L",
            stable_form={"alpha_L": "2*acos(x_L)" if closed else ""},
        ),
        Law(
            angles,
            f"beta_L = {sign}{beta}",
            gives="beta_L",
            stable_form={"beta_L": f"{sign}2*a{sine}({reach})"},
        ),
        Law("Width of the conic", width, gives="p", stable_form={"p": _width}),
    )


_PARABOLA = provided(
    "x_L == 1",
    Law("The time is a parabola's, by Euler's equation", "epsilon = 0"),
    *(
        Law(
            "Width of the parabola",
            f"p = 2*(s_12 - r_from)*(s_12 - r_to)*(sqrt(s_12) {sign} sqrt(s_12 - c_12))^2/c_12^2",
            when,
            gives="p",
            stable_form={"p": _width},
        )
        for sign, when in (("+", "not long"), ("-", "long"))
    ),
)
_BRANCHES = ((True, False), (True, True), (False, False))

ARRIVAL: list[Rule] = [
    Law("Length of the velocity", "v_to = norm(v_to_vec)"),
    Law("True anomaly", "nu_to = mod(nu_from + theta, 2*pi)", "h > 0"),
]
ARC: list[Rule] = [
    *_ROOT,
    Law("Lancaster's variable", "a = s_12/(2*(1 - x_L^2))", gives="a", stable_form=_SIZE, unless="t_f"),
    *(law for branch in _BRANCHES for long_way in (False, True) for law in _lagrange(*branch, long_way)),
    *_PARABOLA,
    Law("Lagrange's coefficients", "f_L = 1 - r_to*(1 - cos(theta))/p", gives="f_L"),
    Law("Lagrange's coefficients", "g_L = r_from*r_to*sin(theta)/sqrt(mu*p)", gives="g_L"),
    Law("Lagrange's coefficients", "g_L_dot = 1 - r_from*(1 - cos(theta))/p", gives="g_L_dot"),
    Law(
        "Velocity at departure",
        "v_from_vec = (r_to_vec - f_L*r_from_vec)/g_L",
        gives="v_from_vec",
        stable_form={"v_from_vec": _departure},
    ),
    Law(
        "Velocity at arrival",
        "v_to_vec = (g_L_dot*r_to_vec - r_from_vec)/g_L",
        gives="v_to_vec",
        stable_form={"v_to_vec": _arrival},
    ),
    *ARRIVAL,
]

# A third point of the arc, for a search to move along it. Three given positions are for `gibbs.py`.
ON_THE_WAY: list[Rule] = [
    Law("Angle to the point on the way", "theta_mid = f_mid*theta", gives="theta_mid"),
    Law(
        "Orbit equation, from the start",
        "r_mid = p/(1 + (p/r_from - 1)*cos(theta_mid) - h*v_r_from*sin(theta_mid)/mu)",
        gives="r_mid",
    ),
    Law(
        "Position",
        "r_via_vec = r_mid*(cos(theta_mid)*r_from_vec + sin(theta_mid)*cross(h_vec, r_from_vec)/h)/r_from",
        gives="r_via_vec",
    ),
    Law("Velocity", "v_via_vec = mu*cross(h_vec, e_vec + r_via_vec/r_mid)/h^2", gives="v_via_vec"),
]

# By the velocity that it needs, each burn's law.
BURNS = {
    "origin_velocity": Law("Burn onto the arc", "Delta_v_1 = norm(v_from_vec - V_A_vec)", gives="Delta_v_1"),
    "destination_velocity": Law(
        "Burn off the arc", "Delta_v_2 = norm(V_B_vec - v_to_vec)", gives="Delta_v_2"
    ),
}
BOTH_BURNS = Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2")
ONE_BURN = {end: Law("The only burn", f"Delta_v = {law.gives}") for end, law in BURNS.items()}
