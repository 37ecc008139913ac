"""Gibbs's method: the orbit through three positions, and the time that it takes from the first to the last.

Measured positions are never quite in one plane, so no orbit fits them exactly. The three velocities are each
Gibbs's own, and the elements and the time are those of the first.
"""

import numpy as np

from orbitcalc.core.errors import Suggestion
from orbitcalc.laws.lambert import ARRIVAL, NORMAL, POSSIBLE, RADII, TRANSFER_ANGLE
from orbitcalc.physics import Array
from orbitcalc.physics.kepler import ROUND_ORBIT, Conic
from orbitcalc.physics.vectors import cross, dot, norm
from orbitcalc.solver.rules import Caution, Law, Limit, Rule, auxiliary, provided

MOST_OUT_OF_PLANE = np.radians(1)  # the textbooks' limit
# The plane through the three points is tilted from the orbit's by about the relative error of the velocities.
DOUBTFUL_TILT = 0.01
SHORT_ARC = np.radians(2)  # on less, Gibbs's method magnifies errors in the positions over ten thousand times

_ALL = "{r_from_vec:flags}, {r_via_vec:flags} and {r_to_vec:flags}"
_PAIRS = (("r_from_vec", "r_via_vec"), ("r_via_vec", "r_to_vec"), ("r_from_vec", "r_to_vec"))
_GIBBS = "Gibbs's method"
_KEPLER = "Kepler's equation"
_SWAPS = tuple(
    Suggestion("Use `{line}`.", {"--via-position": end, end: "--via-position"})
    for end in ("--from-position", "--to-position")
)


def _out_of_plane(r_from_vec: Array, r_via_vec: Array, r_to_vec: Array) -> Array:
    """Return the angle of one position from the plane of the two that fix a plane best."""
    first, second, third = (each / norm(each) for each in (r_from_vec, r_via_vec, r_to_vec))
    normals = [cross(first, second), cross(second, third), cross(third, first)]
    volume, base = np.abs(dot(third, normals[0])), np.max(np.broadcast_arrays(*map(norm, normals)), axis=0)
    return np.asarray(np.arcsin(np.minimum(np.where(volume > 0, volume / base, 0.0), 1)))


_LIMITS: list[Rule] = [
    Limit("norm(r_via_vec) == 0", "{r_via_vec:flags} is zero, the centre itself. Give a point away from it."),
    *(
        Limit(
            f"norm(cross({one}, {other})) == 0 and dot({one}, {other}) > 0; norm({one} - {other}) {gap}",
            f"{{{one}:flags}} and {{{other}:flags}} {fault}. Give three points in different directions.",
        )
        for one, other in _PAIRS
        for gap, fault in (
            ("== 0", "are the same point"),
            ("> 0", "lie in one direction from the centre, and a conic has only one point there"),
        )
    ),
    auxiliary("alpha_G", _out_of_plane),
    Limit(
        f"alpha_G > {MOST_OUT_OF_PLANE}",
        f"{_ALL} are {{alpha_G}} out of one plane with the centre, and the limit is 1°. "
        "Check the signs, or give two of them and --flight-time.",
    ),
    Limit(
        "norm(D_vec) == 0",
        f"{_ALL} lie on a straight line, which no orbit follows. Give two of them and --flight-time.",
    ),
    Limit(
        "norm(D_vec) > 0 and dot(N_vec, D_vec) <= 0",
        f"the path through {_ALL} bends away from the centre, so no attraction gives it. "
        "Check them, or give two of them and --flight-time.",
    ),
]

VELOCITIES: list[Rule] = [
    *POSSIBLE,
    *_LIMITS,
    *RADII,
    Law("Length of the position", "r_mid = norm(r_via_vec)"),
    Law(
        _GIBBS,
        "N_vec = r_from*cross(r_via_vec, r_to_vec) + r_mid*cross(r_to_vec, r_from_vec) "
        "+ r_to*cross(r_from_vec, r_via_vec)",
        gives="N_vec",
        # The same sum, in differences that keep their digits on a short arc.
        stable_form={"N_vec": "r_mid*D_vec + cross(r_via_vec, S_vec)"},
    ),
    Law(
        _GIBBS,
        "D_vec = cross(r_from_vec, r_via_vec) + cross(r_via_vec, r_to_vec) + cross(r_to_vec, r_from_vec)",
        gives="D_vec",
        stable_form={"D_vec": "cross(r_via_vec - r_from_vec, r_to_vec - r_via_vec)"},
    ),
    Law(
        _GIBBS,
        "S_vec = (r_mid - r_to)*r_from_vec + (r_to - r_from)*r_via_vec + (r_from - r_mid)*r_to_vec",
        gives="S_vec",
    ),
    *(
        Law(
            _GIBBS,
            f"v_{at}_vec = sqrt(mu/(norm(N_vec)*norm(D_vec)))*(cross(D_vec, r_{at}_vec)/{radius} + S_vec)",
            gives=f"v_{at}_vec",
        )
        for at, radius in (("from", "r_from"), ("via", "r_mid"), ("to", "r_to"))
    ),
    # The vector D is along the angular momentum, since the three are passed in order.
    auxiliary("long", f"dot({NORMAL}, D_vec) < 0"),
    auxiliary("retrograde", "z(D_vec) < 0"),
    *TRANSFER_ANGLE,
    *ARRIVAL,
]

CAUTIONS: list[Rule] = [
    Caution(
        f"abs(dot(D_vec, r_via_vec)) > {DOUBTFUL_TILT}*norm(D_vec)*r_mid",
        "the positions are {alpha_G} out of one plane. For points so placed, errors of that size move the "
        "velocities by over 1 %. Give more digits, or points that are further apart.",
    ),
    Caution(
        f"theta < {SHORT_ARC}",
        "the positions span only {theta}, so their last digits set the orbit. If they are rounded, give "
        "points that are further apart, or two of them and --flight-time.",
    ),
]


def _time(mu: Array, epsilon: Array, e: Array, r_p: Array, nu_from: Array, theta: Array, N: Array) -> Array:
    """Return the flight time by the universal anomaly, which keeps its digits as e passes through 1."""
    conic, p = Conic(mu, epsilon, e, r_p), r_p * (1 + e)

    def since_periapsis(nu: Array) -> Array:
        by_radius = conic.anomaly_at(p / (1 + e * np.cos(nu)), np.sqrt(mu / p) * e * np.sin(nu))
        return conic.time(np.where(e < ROUND_ORBIT, conic.anomaly_towards(nu), by_radius))

    time = since_periapsis(nu_from + theta) - since_periapsis(nu_from)
    laps = N + (time < 0)  # the time since periapsis falls by a period at apoapsis
    return np.asarray(time + np.where(laps > 0, laps * 2 * np.pi * mu / conic.rate**3, 0.0))


def _time_law(name: str, time: str) -> Law:
    return Law(name, f"t_f = {time}", gives="t_f", stable_form={"t_f": _time})


def _at_both_ends(law: Law) -> list[Law]:
    return [law.at(nu=f"nu_{end}", E=f"E_{end}", M=f"M_{end}") for end in ("from", "to")]


_BARKER = "(tan(nu_{0}/2) + tan(nu_{0}/2)^3/3)"

FLIGHT_TIME: list[Rule] = [
    *provided(
        "epsilon >= 0",
        Limit(
            "mod(nu_from + pi, 2*pi) + theta >= 2*pi or 1 + e*cos(nu_to) <= 0",
            "the only orbit through these positions is open, and on it {r_via_vec:flags} is not between the "
            "other two. Swap it with the one that is.",
            suggest=_SWAPS,
        ),
        Limit("N > 0", "only an ellipse makes {N:named}, and the orbit through these positions is open."),
    ),
    *provided(
        "epsilon < 0",
        *_at_both_ends(
            Law("Eccentric anomaly", "E = 2*atan2(sqrt(1 - e)*sin(nu/2), sqrt(1 + e)*cos(nu/2))", gives="E")
        ),
        *_at_both_ends(Law(_KEPLER, "M = E - e*sin(E)", gives="M")),
    ),
    *provided("epsilon < 0 and nu_to > nu_from", _time_law("Time of flight", "(2*pi*N + M_to - M_from)/n")),
    *provided(
        "epsilon < 0 and nu_to <= nu_from",
        _time_law("Time of flight, past periapsis", "(2*pi*(N + 1) + M_to - M_from)/n"),
    ),
    *provided(
        "epsilon > 0",
        *_at_both_ends(Law("Hyperbolic anomaly", "E = 2*atanh(sqrt((e - 1)/(e + 1))*tan(nu/2))", gives="E")),
        *_at_both_ends(Law(f"{_KEPLER} for a hyperbola", "M = e*sinh(E) - E", gives="M")),
        _time_law("Time of flight", "(M_to - M_from)/n"),
    ),
    *provided(
        "epsilon == 0",
        _time_law("Barker's equation", f"sqrt(p^3/mu)*({_BARKER.format('to')} - {_BARKER.format('from')})/2"),
    ),
]
