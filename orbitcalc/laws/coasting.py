"""From one point of an orbit to another. The start's symbols end in 0."""

import numpy as np

from orbitcalc.core.catalogue import START, TO
from orbitcalc.laws import shortcuts
from orbitcalc.laws.point import CLOSED_CLIMB, OPEN_CLIMB, POINT
from orbitcalc.laws.principles import ALTITUDE
from orbitcalc.laws.space import FROM_DIRECTIONS, FROM_ELEMENTS, FROM_STATE
from orbitcalc.laws.timing import TIMING, mean_anomaly
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import Conic
from orbitcalc.physics.rounding import subtract
from orbitcalc.solver.rules import Law, Limit, Rule, auxiliary, in_role

AT_THE_START: list[Rule] = [
    Law("Outward direction", "u_r_0_vec = r_0_vec/r_0", gives="u_r_0_vec"),
    Law("Horizontal direction", "u_t_0_vec = cross(h_vec, u_r_0_vec)/h"),
    *in_role([*FROM_STATE, *POINT, *TIMING, *FROM_ELEMENTS, *FROM_DIRECTIONS], START),
]
ARRIVAL: list[Rule] = [
    *shortcuts.COASTING,
    Law(
        "Turn the outward direction",
        "u_r_vec = cos(nu - nu_0)*u_r_0_vec + sin(nu - nu_0)*u_t_0_vec",
        gives="u_r_vec",
    ),
    Law(
        "Turn the horizontal direction",
        "u_t_vec = cos(nu - nu_0)*u_t_0_vec - sin(nu - nu_0)*u_r_0_vec",
        gives="u_t_vec",
        stable_form={"u_t_vec": "cross(cross(u_r_0_vec, u_t_0_vec), u_r_vec)"},  # for speed: it has no sines
    ),
    Law("A radial path keeps its direction", "u_r_vec = u_r_0_vec", "h == 0", gives="u_r_vec"),
    *FROM_DIRECTIONS,
    *TIMING,
    *POINT,
]
BY_TIME: list[Rule] = [
    auxiliary("tau", lambda path, tau_0, t: Conic(*path).nearest_passage(tau_0, t)),
    Law("The mean anomaly grows steadily", "M = M_0 + n*t", gives="M", stable_form={"M": mean_anomaly}),
    Law("Time since periapsis", "t_p = t_p_0 + t", "epsilon == 0", gives="t_p"),
]


def _wait(tau: Array, tau_0: Array, T: Array) -> Array:
    gap = subtract(tau, tau_0)
    return np.where(gap > 0, gap, gap + T)


ELAPSED: list[Rule] = [
    Law(
        "Time between two points",
        "t = mod(t_p - t_p_0, T)",
        "bound and tau - tau_0 != 0",
        stable_form={"t": _wait},
    ),
    Law("Time between two points", "t = t_p - t_p_0", "not bound", gives="t"),
]
# A date so far off is beyond any calendar, and is left out.
_FURTHEST = "1e15"
DATES: list[Rule] = [
    Law("Time between two dates", "t = t_end - t_start", f"abs(t) < {_FURTHEST}", gives="t_end t_start"),
    Law(
        "Time since periapsis",
        "t_p_0 = t_start - t_peri",
        f"abs(t_p_0) < {_FURTHEST}",
        gives="t_start t_peri",
    ),
]
BY_ANOMALY: list[Rule] = [
    Limit("h == 0", "a radial path has no true anomaly, so {nu_to:named} means nothing. Use --to-radius."),
    Limit(
        "cos(nu_to) - cos(nu_inf) <= 0",
        "{nu_to:named} is at or beyond the asymptote. On this orbit it stays within {nu_inf} of periapsis.",
    ),
    Law("The target", "nu = nu_to", gives="nu"),
    Law("Already there", "t = 0", "bound and tau - tau_0 == 0 and nu_to - nu_0 < pi"),
    Law("One whole turn", "t = T", "bound and tau - tau_0 == 0 and nu_to - nu_0 >= pi"),
]
_OUTBOUND = "(r - r_0 > 0 or r - r_0 == 0 and v_r_0 < 0)"
BY_RADIUS: list[Rule] = [
    Limit("r_to < r_p*(1 - 1e-12)", "{r_to:named} is never reached: the orbit comes no closer than {r_p}."),
    Limit("r_to > r_a*(1 + 1e-12)", "{r_to:named} is never reached: the orbit goes no farther than {r_a}."),
    Limit(
        "not bound and v_r_0 >= 0 and r_to - r_0 < 0 or not bound and v_r_0 > 0 and r_to - r_0 == 0",
        "{r_to:named} is never reached again: the body is at {r_0} and leaving. "
        "To go back, give a negative --time.",
    ),
    *in_role([ALTITUDE], TO),
    Law("The target", "r = r_to", gives="r"),
    Law("A circle is always there", "nu = nu_0", "e == 0 and r > 0", gives="nu", convention=True),
    Law("Already there", "t = 0", "e == 0 and r > 0"),
    Law("One whole turn", "t = T", "bound and e > 0 and tau - tau_0 == 0"),
    *(
        Law(
            f"Radial speed, {way}",
            f"v_r = {sign}sqrt(v^2 - v_t^2)",
            f"{closed} and {side}",
            gives="v_r",
            stable_form={"v_r": sign + climb},
        )
        for closed, climb in (("bound", CLOSED_CLIMB), ("not bound", OPEN_CLIMB))
        for way, sign, side in (("outbound", "", _OUTBOUND), ("inbound", "-", f"not {_OUTBOUND}"))
    ),
]
