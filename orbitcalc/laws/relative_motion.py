"""Motion near a target on a circle, by the Clohessy-Wiltshire equations.

The frame turns with the target: x is outward, y along the motion, and z along the angular momentum.
"""

from orbitcalc.solver.rules import Law, Rule, provided, with_symbols

# This near to a time with no meeting, in radians of the orbit, the burns would outgrow the orbital speed.
NEAR = 1e-6
_NAME = "Clohessy-Wiltshire equations"

DRIFTED_OFFSET = Law(
    _NAME,
    "d_vec = vector("
    "(4 - 3*cos(theta_n))*x(d_0_vec) + (sin(theta_n)*x(w_0_vec) + 2*(1 - cos(theta_n))*y(w_0_vec))/n, "
    "6*(sin(theta_n) - theta_n)*x(d_0_vec) + y(d_0_vec)"
    " + ((4*sin(theta_n) - 3*theta_n)*y(w_0_vec) - 2*(1 - cos(theta_n))*x(w_0_vec))/n, "
    "cos(theta_n)*z(d_0_vec) + sin(theta_n)*z(w_0_vec)/n)",
    gives="d_vec",
)
_DRIFTED_VELOCITY = Law(
    _NAME,
    "w_vec = vector("
    "3*n*sin(theta_n)*x(d_0_vec) + cos(theta_n)*x(w_0_vec) + 2*sin(theta_n)*y(w_0_vec), "
    "(4*cos(theta_n) - 3)*y(w_0_vec) - 2*sin(theta_n)*x(w_0_vec) - 6*n*(1 - cos(theta_n))*x(d_0_vec), "
    "cos(theta_n)*z(w_0_vec) - n*sin(theta_n)*z(d_0_vec))",
    gives="w_vec",
)
DRIFT: list[Rule] = [Law("Angle turned by the target", "theta_n = n*t"), DRIFTED_OFFSET, _DRIFTED_VELOCITY]

# The start's velocity has no say in where the chaser is, across the plane after each half lap, and within
# the plane where the determinant vanishes, as it does after each whole lap.
_ACROSS_IS_FREE = f"abs(sin(theta_n)) > {NEAR}*min(theta_n, 1)"
_WITHIN_IS_FREE = f"abs(D_cw) > {NEAR}*theta_n*min(theta_n, 3)"
_IN_THE_PLANE = "z(d_0_vec) == 0"
_ON_THE_ORBIT = "x(d_0_vec) == 0 and (y(d_0_vec) == 0 or cos(theta_n) > 1 - 1e-6)"
MISSES_ACROSS = f"not ({_ACROSS_IS_FREE}) and not {_IN_THE_PLANE}"
MISSES_WITHIN = f"not ({_WITHIN_IS_FREE}) and not ({_ON_THE_ORBIT})"

_BEHIND = "(6*(theta_n - sin(theta_n))*x(d_0_vec) - y(d_0_vec))"  # with no velocity at the start
_ABOVE = "(4 - 3*cos(theta_n))*x(d_0_vec)"
_WITHIN = {
    _WITHIN_IS_FREE: f"n*({_ABOVE}*(3*theta_n - 4*sin(theta_n)) - 2*(1 - cos(theta_n))*{_BEHIND})/D_cw, "
    f"n*(sin(theta_n)*{_BEHIND} - 2*(1 - cos(theta_n))*{_ABOVE})/D_cw",
    f"not ({_WITHIN_IS_FREE}); {_ON_THE_ORBIT}": "0, n*y(d_0_vec)/(3*theta_n)",  # it is a phasing orbit
}
_ACROSS = {f"not {_IN_THE_PLANE}; {_ACROSS_IS_FREE}": "-n*z(d_0_vec)/tan(theta_n)", _IN_THE_PLANE: "0"}

MEETING: list[Rule] = provided(
    "t > 0",
    Law("Determinant of the motion", "D_cw = 8*(1 - cos(theta_n)) - 3*theta_n*sin(theta_n)", gives="D_cw"),
    *(
        Law(
            f"{_NAME}, for a final offset of zero",
            f"w_req_vec = vector({within}, {across})",
            f"{one}; {other}",
            gives="w_req_vec",
        )
        for one, within in _WITHIN.items()
        for other, across in _ACROSS.items()
    ),
    *with_symbols([_DRIFTED_VELOCITY], w_vec="w_meet_vec", w_0_vec="w_req_vec"),
    Law("The first burn aims the chaser", "Delta_v_1 = norm(w_req_vec - w_0_vec)", gives="Delta_v_1"),
    Law("The second burn stops it", "Delta_v_2 = norm(w_meet_vec)", gives="Delta_v_2"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
)
