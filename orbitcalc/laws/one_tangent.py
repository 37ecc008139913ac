"""A one-tangent transfer: the first burn is along the motion, and the second is where two orbits cross.

The transfer orbit has the plain names, and so has the point of arrival, but for its place and its speed. It
starts at periapsis if it goes up, which `low` says, and at apoapsis if it goes down.
"""

from orbitcalc.core.catalogue import TO, part_of
from orbitcalc.core.traits import Trait
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.point import POINT
from orbitcalc.laws.principles import VIS_VIVA
from orbitcalc.laws.timing import TIMING
from orbitcalc.laws.turning import Speeds, law_of_cosines, stable_law_of_cosines
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Law, Limit, Rank, Rule, auxiliary, in_role, provided

_ARRIVAL = part_of(TO, Trait.PLACE) | {"speed": "to_speed"}
_LESS, _MORE = f"*(1 - {TOUCHING})", f"*(1 + {TOUCHING})"


def _never(when: str, symbol: str, remedy: str) -> Limit:
    return Limit(when, f"with {{{symbol}:named}} the transfer orbit never reaches radius {{r_to}}. {remedy}")


_WIDER = "Going up, it needs a semi-major axis of at least {a_H}, or an eccentricity of at least {e_H}."
_NARROWER = (
    "Going down, it needs a semi-major axis of at most {a_H}, and over half of {r_from}; "
    "or an eccentricity from {e_H} to under 1."
)
_LIMITS: list[Rule] = [
    Limit(
        "r_to - r_from == 0", "{r_to:named} is where the transfer starts. To come back there, use `phasing`."
    ),
    _never(f"low and a > 0 and a < a_H{_LESS}", "a", _WIDER),
    _never(f"low and e < e_H{_LESS}", "e", _WIDER),
    _never(f"low and r_a < r_to{_LESS}", "r_a", "Going up, its apoapsis must be at least that."),
    _never(f"not low and (a > a_H{_MORE} or 2*a <= r_from)", "a", _NARROWER),
    _never(f"not low and (e < e_H{_LESS} or e >= 1)", "e", _NARROWER),
    _never(f"not low and r_p > r_to{_MORE}", "r_p", "Going down, its periapsis must be at most that."),
    Limit(
        "low and cos(nu) - r_from/r_to >= 0",
        "no transfer orbit reaches {r_to:named} as soon as {nu:named}: even a straight line takes {nu_min}. "
        "Give more, up to 180 deg.",
    ),
    Limit(
        "low and sin(nu) < 0 and cos(nu) - (2*r_from/r_to - 1) >= 0",
        "at {nu:named} the transfer orbit would be open, and never come back to {r_to:named}. "
        "For the way out, give from {nu_min} to 180 deg.",
    ),
    Limit(
        "not low and cos(nu) == -1",
        "going down, the transfer starts at {nu:named}, its apoapsis. It arrives between that and 360 deg.",
    ),
    Limit(
        "not low and t_f <= t_min",
        "{t_f:named} is too short: going down, even a fall from rest takes {t_min}. Give more.",
        given="t_f",
    ),
    auxiliary(
        "t_min",
        "sqrt(r_from^3/(2*mu))*(acos(sqrt(r_to/r_from)) + sqrt(r_to*(r_from - r_to))/r_from)",
        "r_to < r_from",
    ),
    auxiliary("nu_min", "acos(r_from/r_to)", "r_to > r_from"),
]

_START = "The transfer starts at an apsis"
_CROSSING = "Where it crosses the final orbit"
_TIME = "Time from the first burn"
_ARC: list[Rule] = [
    auxiliary("low", "r_to > r_from"),
    auxiliary("low", "v_from > v_c_from"),
    VIS_VIVA.at(v="v_from", r="r_from").but(gives="v_from a", rank=Rank.TEXTBOOK),
    Law("Angular momentum", "h = r_from*v_from"),
    *provided(
        "low",
        Law(_START, "r_p = r_from", rank=Rank.TEXTBOOK),
        Law(_CROSSING, "nu = acos((p/r_to - 1)/e)", gives="nu", convention=True),
        Law("The angle from periapsis", "theta = nu"),
        Law(_TIME, "t_f = t_p"),
    ),
    *provided(
        "not low",
        auxiliary("bound", "true"),
        Law(_START, "r_a = r_from", rank=Rank.TEXTBOOK),
        Law(
            "Orbit equation",
            "r_to = r_a*(1 - e)/(1 + e*cos(nu))",
            gives="e",
            stable_form={"e": "(r_a - r_to)/(r_a + r_to*cos(nu))"},
        ),
        Law(_CROSSING, "nu = 2*pi - acos((p/r_to - 1)/e)", gives="nu", convention=True),
        Law("The angle from apoapsis", "theta = mod(nu - pi, 2*pi)", gives="theta"),
        Law(_TIME, "t_f = mod(t_p - T/2, T)", gives="t_f"),
    ),
    Law(
        "The target moves on meanwhile",
        "phi_lead = mod(theta - 2*pi*t_f/T_to + pi, 2*pi) - pi",
        gives="phi_lead",
    ),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
]


def _burn(name: str, size: str, speeds: tuple[str, str], angle: str) -> Law:
    exact = {size: stable_law_of_cosines(*speeds, angle)}
    return Law(name, f"{size} = {law_of_cosines(*speeds, angle)}", gives=size, stable_form=exact)


def _burns(speeds: Speeds, turning: bool, chosen: tuple[int, ...]) -> list[Rule]:
    """Return the laws of the two burns. They are on no one line of nodes, so only one can turn the plane."""
    first, second = speeds
    along = f"abs({first[1]} - {first[0]})"
    if not turning:
        return [
            Law("A burn along the motion", f"Delta_v_1 = {along}"),
            _burn("A burn that levels the path", "Delta_v_2", second, "gamma"),
        ]

    def levelling(turn: str) -> str:
        return f"sqrt(v_to^2 + v_c_to^2 - 2*v_to*v_c_to*cos(gamma)*cos({turn}))"

    rules: list[Rule] = [
        Limit(
            "Delta_i_1 < 0 or Delta_i_2 < 0 or Delta_i_1*Delta_i_2 > 0",
            "a one-tangent transfer turns at one burn only, since the other is not at a node. "
            "Give --plane-change1 0 or --plane-change2 0.",
        ),
        Law("The shares of the turn", "Delta_i = Delta_i_1 + Delta_i_2"),
        _burn("A burn that turns as well", "Delta_v_1", first, "Delta_i_1"),
        Law(
            "A burn that levels the path and turns",
            f"Delta_v_2 = {levelling('Delta_i_2')}",
            gives="Delta_v_2",
            stable_form={
                "Delta_v_2": f"sqrt(v_r^2 + {stable_law_of_cosines('v_t', 'v_c_to', 'Delta_i_2')}^2)"
            },
        ),
    ]
    if not chosen:
        early, late = (
            f"{law_of_cosines(*first, 'Delta_i')} + {levelling('0')}",
            f"{along} + {levelling('Delta_i')}",
        )
        rules += [
            Law("The turn is cheaper at burn 2", "Delta_i_1 = 0", f"{late} <= {early}"),
            Law("The turn is cheaper at burn 1", "Delta_i_2 = 0", f"{late} > {early}"),
        ]
    return rules


def one_tangent_laws(speeds: Speeds, turning: bool, chosen: tuple[int, ...]) -> list[Rule]:
    orbit = [*in_role([*POINT, *TIMING], _ARRIVAL), *CONIC]
    return [*_LIMITS, *_ARC, *_burns(speeds, turning, chosen), *orbit]
