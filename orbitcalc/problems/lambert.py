"""`lambert`: the orbit through two positions in a given time."""

from typing import TYPE_CHECKING, TypedDict, Unpack

import numpy as np

from orbitcalc.api.functions import answer, documented, givens_of
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import AT_DEPARTURE
from orbitcalc.core.errors import InputError, MissingError, NumericalError
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.masses import BOTH_BODIES
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.verdict import name_the_conic
from orbitcalc.physics import Array
from orbitcalc.physics.lambert import Lambert, Triangle
from orbitcalc.physics.rounding import TURN
from orbitcalc.problems.force import solve_under_force
from orbitcalc.problems.keywords import Gravity, Open, Value
from orbitcalc.problems.orbit import require_companions, warn_dips_below, warn_outside_model
from orbitcalc.solver.attempt import Attempt
from orbitcalc.solver.givens import take_givens
from orbitcalc.solver.rules import Formula, Limit, Rule, moved
from orbitcalc.solver.solution import Problem, Setting
from orbitcalc.solver.solve import wanted_solution

if TYPE_CHECKING:
    from orbitcalc.api.result import Result


class _Flight(TypedDict, total=False):
    from_position: Value
    to_position: Value
    flight_time: Value
    revolutions: Value
    retrograde: bool


class LambertGivens(_Flight, Gravity):
    pass


# A root whose time is further off than this lies beyond what the arithmetic can resolve.
RESOLVED = 1e-6
_NORMAL = "cross(r_from_vec, r_to_vec)"
_UNDEFINED = "so the plane of the orbit is undefined"
_BOTH = "{r_from_vec:flags} and {r_to_vec:flags}"


def _angle(r_from_vec: Array, r_to_vec: Array, long: Array) -> Array:
    return np.asarray(2 * np.arctan2(*Triangle(r_from_vec, r_to_vec, long).half_angle))


_TRIANGLE: list[Rule] = [
    *(
        Limit(f"norm({end}) == 0", f"{{{end}:flags}} is zero, the centre itself. Give a point away from it.")
        for end in ("r_from_vec", "r_to_vec")
    ),
    Limit("t_f == 0", "{t_f:named} must be above zero."),
    Limit("mod(N, 1) != 0", "{N:named} must be a whole number.", error=InputError),
    Limit("c_12 == 0", f"{_BOTH} are the same point, {_UNDEFINED}. For whole laps, use `orbitcalc ellipse`."),
    Limit(
        f"norm({_NORMAL}) == 0 and dot(r_from_vec, r_to_vec) < 0",
        f"{_BOTH} are opposite, {_UNDEFINED}. Move one a little off the line, or use `orbitcalc transfer`.",
    ),
    Limit(
        f"norm({_NORMAL}) == 0 and dot(r_from_vec, r_to_vec) > 0 and c_12 > 0",
        f"{_BOTH} lie in one direction, {_UNDEFINED}. Move one a little off the line.",
    ),
    Formula("Length of the position", "r_from = norm(r_from_vec)"),
    Formula("Length of the position", "r_to = norm(r_to_vec)"),
    Formula("Altitude", "H_to = r_to - R"),
    Formula("Chord", "c_12 = norm(r_to_vec - r_from_vec)"),
    Formula("Half the triangle's perimeter", "s_12 = (r_from + r_to + c_12)/2"),
    *(
        Formula(law, f"theta = {turn}acos(dot(r_from_vec, r_to_vec)/(r_from*r_to))", when, exactly=_angle)
        for law, turn, when in (
            ("The short way round", "", "not long"),
            ("The long way round", "2*pi - ", "long"),
        )
    ),
]


def _solver(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array) -> Lambert:
    return Lambert(Triangle(r_from_vec, r_to_vec, long), mu)


def _width(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return np.asarray(_solver(r_from_vec, r_to_vec, long, mu).angular_momentum(x_L) ** 2 / mu)


def _departure(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).velocity(x_L, at_end=False)


def _arrival(r_from_vec: Array, r_to_vec: Array, long: Array, mu: Array, x_L: Array) -> Array:
    return _solver(r_from_vec, r_to_vec, long, mu).velocity(x_L, at_end=True)


def _lagrange(closed: bool, slow: bool, long_way: bool) -> list[Rule]:
    """Lagrange's equation as textbooks write it for one of its six branches."""
    size, sine = ("a", "sin") if closed else ("abs(a)", "sinh")
    alpha = f"2*a{sine}(sqrt(s_12/(2*{size})))"
    beta = f"2*a{sine}(sqrt((s_12 - c_12)/(2*{size})))"
    first, second = (f"({x} - sin({x}))" if closed else f"(sinh({x}) - {x})" for x in (alpha, beta))
    turns = ("2*pi*(N + 1) - " if slow else "2*pi*N + ") * closed
    equation = f"t_f = sqrt({size}^3/mu)*({turns}{first} {'+' if long_way else '-'} {second})"
    inverse = "asin" if closed else "asinh"
    reach = "sqrt(min(max(s_12 - c_12, 0)/(2*a), 1))" if closed else "sqrt(max(s_12 - c_12, 0)/(2*abs(a)))"
    return [
        Formula("Lagrange's equation", equation, solves="a", exactly="s_12/(2*(1 - x_L)*(1 + x_L))"),
        Formula(
            "Lagrange's angles",
            f"alpha_L = {'2*pi - ' * slow}{alpha}",
            exactly="2*acos(x_L)" if closed else "",
        ),
        Formula(
            "Lagrange's angles",
            f"beta_L = {'-' * long_way}{beta}",
            exactly=f"{'-' * long_way}2*{inverse}({reach})",
        ),
        Formula(
            "Width of the conic",
            f"p = 4*{size}*(s_12 - r_from)*(s_12 - r_to)*{sine}((alpha_L + beta_L)/2)^2/c_12^2",
            exactly=_width,
        ),
    ]


_PARABOLA: list[Rule] = [
    Formula("The time is a parabola's, by Euler's equation", "epsilon = 0"),
    *(
        Formula(
            "Width of the parabola",
            f"p = 2*(s_12 - r_from)*(s_12 - r_to)*(sqrt(s_12) {sign} sqrt(s_12 - c_12))^2/c_12^2",
            when,
            exactly=_width,
        )
        for sign, when in (("+", "not long"), ("-", "long"))
    ),
]
_VELOCITIES: list[Rule] = [
    Formula("Lagrange's coefficients", "f_L = 1 - r_to*(1 - cos(theta))/p"),
    Formula("Lagrange's coefficients", "g_L = r_from*r_to*sin(theta)/sqrt(mu*p)"),
    Formula("Lagrange's coefficients", "g_L_dot = 1 - r_from*(1 - cos(theta))/p"),
    Formula("Velocity at departure", "v_from_vec = (r_to_vec - f_L*r_from_vec)/g_L", exactly=_departure),
    Formula("Velocity at arrival", "v_to_vec = (g_L_dot*r_to_vec - r_from_vec)/g_L", exactly=_arrival),
]
_THE_ORBIT: list[Rule] = [
    Formula("Length of the velocity", "v_to = norm(v_to_vec)"),
    Formula("True anomaly", "nu_to = mod(nu_from + theta, 2*pi)", "h > 0"),
    *moved([*FROM_STATE, *POINT], AT_DEPARTURE),
    *CONIC,
    *BOTH_BODIES,
]


def _solve(attempt: Attempt) -> None:
    if missing := [
        name for name in ("from_position", "to_position", "flight_time") if not attempt.asked(name)
    ]:
        raise MissingError(f"Lambert's problem needs two positions and a time. Add {attempt.flags(missing)}.")

    def solve() -> None:
        attempt.refuse_if(
            "not attracts", "{mu:named} repels, and lambert needs attraction. Make it positive."
        )
        if not attempt.asked("revolutions"):
            attempt.assume("revolutions", 0.0, "default")
        attempt.use(_TRIANGLE)
        take_givens(attempt)

    solve_under_force(attempt, solve)
    require_companions(attempt)
    retrograde = bool(attempt.question.settings.get("retrograde"))
    attempt.assume("retrograde", retrograde)
    attempt.assume("long_way", attempt.holds(f"z({_NORMAL}) < 0") != retrograde)
    way = "long" if retrograde else "short"
    message = (
        f"the plane is polar, so neither way is prograde: this is the {way} way, and --retrograde turns it."
    )
    attempt.warn_if(f"z({_NORMAL}) == 0", message, suspect=False)
    attempt.assume("lambert_root", _root(attempt))
    conic = (
        _PARABOLA
        if attempt.holds("x_L == 1")
        else _lagrange(attempt.holds("x_L < 1"), attempt.holds("x_L < 0"), attempt.holds("long"))
    )
    # In two goes, so that the working reaches the velocities before it turns to the orbit.
    for rules in (conic + _VELOCITIES, _THE_ORBIT):
        attempt.use(rules)
        attempt.run()
    name_the_conic(attempt)
    if "body_radius" in attempt:
        passes = attempt.test("N > 0") | attempt.test(f"nu_from + theta >= {TURN}")
        warn_dips_below(attempt, np.where(passes, attempt["periapsis"], attempt.compute("min(r_from, r_to)")))
    warn_outside_model(attempt)


def _root(attempt: Attempt) -> Array:
    solver = _solver(attempt["from_position"], attempt["to_position"], attempt["long_way"], attempt["mu"])
    time, turns, wanted = (
        attempt["flight_time"],
        attempt["revolutions"],
        attempt.question.settings.get("solution"),
    )
    count = 2 if attempt.holds("N > 0") else 1
    attempt.chose_solution = True
    index = wanted_solution(attempt.question, count)
    with np.errstate(all="ignore"):
        if count == 1:
            root = solver.direct_root(time)
        else:
            quickest = solver.quickest(turns)
            least = solver.time(quickest, turns)
            message = "{t_f:named} is too short for {N:named}. The shortest time that works is {least}."
            attempt.refuse_if(time < least, message, least=(least, kinds.TIME))
            roots = solver.roots(time, turns, quickest)
            root = roots[index]
            small, large = ((solver.size / (2 * (1 - x**2)), kinds.LENGTH) for x in roots)
            message = "2 solutions fit. This one has semi-major axis {small}; --solution 2 has {large}."
            attempt.warn_if(np.array([wanted is None]), message, small=small, large=large)
        resolved = np.abs(solver.time(root, turns) / time - 1) < RESOLVED
    message = "{t_f:named} is out of all proportion to these positions. Check the exponents and units."
    attempt.refuse_if(~resolved, message, NumericalError)
    return root


PROBLEM = Problem(
    "lambert",
    _solve,
    takes=givens_of(LambertGivens),
    gives=(
        *("Masses and force", "Shape", "Motion", "Orientation", *Open.__annotations__),
        *("retrograde", "from_altitude", "to_altitude", "energy", "angular_momentum"),
    ),
    headline=("from_velocity", "to_velocity"),
    main=(
        *("reason", "transfer_angle", "conic", "eccentricity", "semi_major_axis", "periapsis", "apoapsis"),
        *("period", "excess_speed", "inclination", "ascending_node", "argument_of_periapsis"),
        *("from_radius", "from_speed", "from_true_anomaly", "to_radius", "to_speed", "to_true_anomaly"),
    ),
    needs="Give --from-position, --to-position and --flight-time.",
    settings=(Setting("retrograde", bool, "go round clockwise, as seen from +z", "Transfer"),),
)


@documented(PROBLEM)
def lambert(**givens: Unpack[LambertGivens]) -> "Result":
    """The orbit that passes through two positions in a given time, on any conic."""
    return answer(PROBLEM, givens)
