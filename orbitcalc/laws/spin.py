"""An orbit over a body that spins about +z. The speed and the azimuth are inertial."""

from orbitcalc.solver.rules import Law, Limit, Rank, Rule, provided

_TRIANGLE = "Spherical triangle from the node"

SITE: list[Rule] = [
    Limit(
        "cos(phi_lat) - abs(cos(i)) < 0",
        "{i:named} never reaches {phi_lat:named}. The inclination must be at least the latitude, "
        "and at most 180 deg less the latitude.",
    ),
    Limit(
        "cos(i)*sin(A_z) < 0 or abs(sin(A_z)) - abs(cos(i)) < 0",
        "{i:named} never has {A_z:named}: it heads nearest the poles at the equator, where "
        "sin(azimuth) = cos(inclination).",
    ),
    Law(
        _TRIANGLE,
        "cos(i) = cos(phi_lat)*sin(A_z)",
        gives="i phi_lat",
        stable_form={"i": "atan2(sqrt(sin(phi_lat)^2 + (cos(phi_lat)*cos(A_z))^2), cos(phi_lat)*sin(A_z))"},
        choices=("north", "south"),
    ),
    Law(_TRIANGLE, "cos(i) = cos(phi_lat)*sin(A_z)", gives="A_z", choices=("northerly", "southerly")),
    Law("An equatorial orbit", "phi_lat = 0", "sin(i) == 0"),
    *provided(
        "sin(i) != 0",
        Law("Angle from the node", "u = atan2(sin(phi_lat), cos(phi_lat)*cos(A_z))"),
        Law(
            _TRIANGLE,
            "phi_lat = asin(sin(i)*sin(u))",
            gives="phi_lat",
            stable_form={"phi_lat": "atan2(sin(i)*sin(u), sqrt(cos(i)^2 + (sin(i)*cos(u))^2))"},
        ),
        Law(_TRIANGLE, "A_z = atan2(cos(i), sin(i)*cos(u))"),
    ),
]

PERIAPSIS_FROM_SITE = [
    Law("Angle from the node", "u = omega + nu"),
    Law(
        "A circle has its periapsis on the node",
        "nu = u",
        "e == 0",
        gives="nu",
        rank=Rank.LAST_RESORT,
        unless="omega",
    ),
]

TURNING: list[Rule] = [
    Law("Speed of the turning frame", "v_spin = 2*pi*r*cos(phi_lat)/T_rot", gives="v_spin T_rot"),
    Law(
        "Velocity in the turning frame",
        "v_rel = sqrt(v^2 - 2*v_t*v_spin*sin(A_z) + v_spin^2)",
        gives="v_rel",
        # By components, since all but the last digits cancel near the synchronous orbit.
        stable_form={"v_rel": "sqrt(max(v^2 - v_t^2, 0) + (v_t*sin(A_z) - v_spin)^2 + (v_t*cos(A_z))^2)"},
    ),
]

_PASSES = "The orbit gains a turn on the ground"
OVERHEAD: list[Rule] = [
    Limit("e > 0", "{T_over:named} needs a circle, but the orbit has {e:named}.", given="T_over"),
    Limit(
        "sin(i) != 0",
        "{T_over:named} needs an orbit over the equator, but this has {i:named}. Use 0 or 180.",
        given="T_over",
    ),
    Law(
        _PASSES,
        "T_over = 1/abs(1/T - cos(i)/T_rot)",
        "sin(i) == 0",
        gives="T_over T T_rot",
        stable_form={"T": "1/(cos(i)/T_rot ± 1/T_over)", "T_rot": "cos(i)/(1/T ∓ 1/T_over)"},
        only_if={"T_over": "e == 0"},
        choices=("ahead of the ground", "behind the ground"),
    ),
]
