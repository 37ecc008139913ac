"""Meeting a target on one's own orbit: wait on another for whole laps, while the target comes round."""

import numpy as np

from orbitcalc.core.catalogue import PHASING
from orbitcalc.core.errors import Suggestion
from orbitcalc.laws.apsides import SPEED_AT_APSIS, shape_from_apsides
from orbitcalc.laws.roles import ellipse_in
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TOUCHING, TURN
from orbitcalc.solver.rules import Caution, Law, Limit, Rank, Rule, auxiliary, in_role, with_symbols


def _fewest_laps(t_lead: Array, T: Array, r_p: Array, R: Array, mu: Array) -> Array:
    """Return the fewest laps with which the phasing orbit clears the surface."""
    grazing = TURN * np.sqrt(((r_p + R) / 2) ** 3 / mu)
    return np.asarray(np.maximum(np.ceil(t_lead / (T - grazing) * (1 - TOUCHING)), 1))


_TOO_TIGHT = "no orbit through this point is quick enough to gain {phi_lead:named} with --revolutions {N}."
_FALL_BACK = "A negative --phase-angle lets the target catch up instead."

# The burns are made at r_p, where the speed is v_p.
_WAITING: list[Rule] = [
    Limit("N < 1 or mod(N, 1) != 0", "{N:named} must be a whole number of laps, from 1.", given="N"),
    Limit("abs(phi_lead) >= 2*pi", "{phi_lead:named} must be less than a whole turn, either way."),
    auxiliary("N_min", _fewest_laps, "r_p > R"),
    Limit(
        "2*a_ph - r_p <= 0",
        f"{_TOO_TIGHT} It takes {{N_min}} laps to clear the surface. {_FALL_BACK}",
        suggest=(Suggestion("To gain on it, use {}.", {"--revolutions": "--revolutions {N_min}"}),),
    ),
    Limit(
        "2*a_ph - r_p <= 0",
        "no orbit through this point is quick enough to gain {phi_lead:named}. It takes more --revolutions.",
    ),
    Law("The chaser's laps take as long as the target's", "t_f = N*T - t_lead"),
    Law("The phasing orbit's laps", "t_f = N*T_ph"),
    Law("The phasing orbit's laps", "t_lead = N*(T - T_ph)", gives="T N", rank=Rank.ROUNDABOUT),
    *in_role([*shape_from_apsides("The phasing orbit"), *SPEED_AT_APSIS], PHASING | {"radius": "periapsis"}),
    Law("A burn along the motion", "Delta_v_1 = abs(v_ph - v_p)"),
    Law("The second burn undoes the first", "Delta_v_2 = Delta_v_1"),
    Law("Two equal burns", "Delta_v = 2*Delta_v_1"),
    Caution(
        f"r_p_ph < R*(1 - {TOUCHING})",
        "the phasing orbit passes below the surface: its periapsis is {r_p_ph}, and the body's radius {R}. "
        f"Use --revolutions {{N_min}} or more. {_FALL_BACK}",
    ),
    Caution(
        "r_a_ph > r_Hill and r_a <= r_Hill",
        "the phasing orbit reaches {r_a_ph}, outside the Hill sphere ({r_Hill}). Use more --revolutions.",
    ),
]

ON_CIRCLE: list[Rule] = [
    Law("The target's lead, as a time", "t_lead = T*phi_lead/(2*pi)"),
    *with_symbols(_WAITING, r_p="r", v_p="v"),
    *ellipse_in(PHASING),
]

_AT_PERIAPSIS = "The chaser is at periapsis"
ON_ELLIPSE: list[Rule] = [
    Law(_AT_PERIAPSIS, "r = r_p"),
    Law(_AT_PERIAPSIS, "v = v_p"),
    Law(
        "The target's eccentric anomaly",
        "E_lead = 2*atan2(sqrt(1 - e)*sin(phi_lead/2), sqrt(1 + e)*cos(phi_lead/2))",
        gives="E_lead",
        stable_form={"E_lead": "2*atan2(sqrt(gap)*sin(phi_lead/2), sqrt(1 + e)*cos(phi_lead/2))"},
    ),
    Law("Kepler's equation", "t_lead = T*(E_lead - e*sin(E_lead))/(2*pi)", gives="t_lead T"),
    *_WAITING,
    *ellipse_in(PHASING),
]
