"""A burn that moves the ascending node. It is made where the old plane and the new one cross.

The two planes and the equator make a spherical triangle. The planes cross at two opposite points, at one of
which the velocity turns towards the angular momentum, and at the other away from it.
"""

from orbitcalc.physics.burns import plane_crossings
from orbitcalc.solver.rules import Law, Limit, Rank, Rule

_CROSS = "Where the planes cross"
_BETWEEN = "Angle between the planes"
_SHIFT = "(Omega - Omega_0)"
# The new plane's normal has these parts in the old plane: along the old node, and a quarter turn behind it.
_ALONG = f"sin(i)*sin{_SHIFT}"
_BEHIND = f"sin(i)*cos(i_0)*cos{_SHIFT} - cos(i)*sin(i_0)"
_COSINE = f"cos(i_0)*cos(i) + sin(i_0)*sin(i)*cos{_SHIFT}"

_POINT: list[Rule] = [
    Law(
        _CROSS,
        f"tan(u_0) = {_ALONG}/({_BEHIND})",
        gives="u_0",
        stable_form={"u_0": plane_crossings},
        choices=("", ""),
        convention=True,
    ),
    Law("Angle from the node", "u_0 = omega_0 + nu_0", gives="nu_0", rank=Rank.TEXTBOOK),
]
_TURN: list[Rule] = [
    Law(
        _BETWEEN,
        f"Delta_i = acos({_COSINE})",
        gives="Delta_i",
        stable_form={"Delta_i": f"atan2(sqrt(({_ALONG})^2 + ({_BEHIND})^2), {_COSINE})"},
        rank=Rank.TEXTBOOK,
    ),
    Law(
        "Which way the plane turns",
        f"chi = Delta_i*sign(sin(u_0)*{_ALONG} + cos(u_0)*({_BEHIND}))",
        "sin(Delta_i) != 0",
        gives="chi",
    ),
]

TO_A_PLANE: list[Rule] = [*_POINT, *_TURN]
AT_THE_SAME_INCLINATION: list[Rule] = [
    Limit(
        "sin(i_0) == 0",
        "an equatorial orbit has no node for {Omega:named} to move. Add --inclination or --to-inclination.",
    ),
    Law("The inclination is kept", "i = i_0", gives="i"),
    Law(
        _BETWEEN,
        f"Delta_i = 2*asin(sin(i_0)*abs(sin({_SHIFT}/2)))",
        gives="Delta_i",
        rank=Rank.TEXTBOOK,
    ),
    *TO_A_PLANE,
]
# With the point given, the plane can only turn about its radius, so the node fixes the inclination.
FROM_A_POINT: list[Rule] = [
    Limit(
        f"sin(i_0)*sin(u_0) == 0 and sin{_SHIFT} != 0",
        "{Omega:named} is out of reach: a burn over the equator is at a node of the new orbit too. "
        "Leave out the point, and it will be found.",
    ),
    Law(
        "The new plane holds the point",
        f"i = mod(atan2(sin(i_0)*sin(u_0), cos(i_0)*sin(u_0)*cos{_SHIFT} - cos(u_0)*sin{_SHIFT}), pi)",
        "sin(i_0)*sin(u_0) != 0",
        gives="i",
    ),
    *_TURN,
]
