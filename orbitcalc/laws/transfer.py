"""From one circular orbit to another, by one half ellipse or two."""

from functools import cache

from orbitcalc.physics.burns import cheapest_split, speeds_between
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Caution, Law, Limit, Rule, bookkeeping

Speeds = list[tuple[str, str]]  # before and after each burn


def _height(end: str) -> list[Rule]:
    return [
        Limit(f"R + H_{end} <= 0", f"{{H_{end}:named}} is at or below the centre of the body."),
        Law("Altitude", f"r_{end} = R + H_{end}"),
        Caution(
            f"r_{end} < R*(1 - {TOUCHING})",
            f"{{r_{end}:named}} is below the surface, {{R}}. For a height, use --{end}-altitude.",
        ),
    ]


def _circle(end: str) -> list[Rule]:
    return [
        *_height(end),
        Law("Circular speed", f"v_c_{end} = sqrt(mu/r_{end})"),
        Law("Kepler's third law", f"T_{end} = 2*pi*sqrt(r_{end}^3/mu)"),
    ]


def _vis_viva(speed: str, radius: str, other_apsis: str, axis: str) -> Law:
    exact = {speed: f"sqrt(mu*{other_apsis}/({radius}*{axis}))"}
    return Law(
        "Vis-viva", f"{speed} = sqrt(mu*(2/{radius} - 1/{axis}))", gives=f"{speed} {axis}", exactly=exact
    )


def _ellipse(far: str) -> list[Rule]:
    """The first half ellipse."""
    return [
        *_circle("from"),
        *_circle("to"),
        Law("Synodic period", "T_syn = T_from*T_to/abs(T_to - T_from)"),
        Law("The transfer ellipse", f"a = (r_from + {far})/2"),
        Law("The transfer ellipse", f"e = abs({far} - r_from)/({far} + r_from)"),
        Law("The transfer ellipse", f"r_p = min(r_from, {far})"),
        Law("The transfer ellipse", f"r_a = max(r_from, {far})"),
        Law("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)"),
        Law("Energy of an orbit", "epsilon = -mu/(2*a)"),
        Law("Angular momentum", "h = r_from*v_from"),
        Law("Angular momentum", "h = r_p*v_p"),
        Law("Angular momentum", "h = r_a*v_a"),
        _vis_viva("v_from", "r_from", far, "a"),
    ]


_MEANWHILE = "The target moves on meanwhile"
_HOHMANN: list[Rule] = [
    *_ellipse("r_to"),
    _vis_viva("v_to", "r_to", "r_from", "a"),
    Law("Half an ellipse", "t_f = pi*sqrt(a^3/mu)"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
    Law(_MEANWHILE, "phi_lead = pi - 2*pi*t_f/T_to", "t_f < T_to"),
    Law(_MEANWHILE, "phi_lead = pi - mod(2*pi*t_f/T_to, 2*pi)", "t_f >= T_to"),
    bookkeeping(
        "split", lambda mu, r_from, r_to, Delta_i: cheapest_split(speeds_between(mu, [r_from, r_to]), Delta_i)
    ),
]
_BI_ELLIPTIC: list[Rule] = [
    *_ellipse("r_via"),
    *_height("via"),
    Law("The second ellipse", "a_II = (r_via + r_to)/2"),
    Law("The second ellipse", "e_II = abs(r_via - r_to)/(r_via + r_to)"),
    _vis_viva("v_in", "r_via", "r_from", "a"),
    _vis_viva("v_out", "r_via", "r_to", "a_II"),
    _vis_viva("v_to", "r_to", "r_via", "a_II"),
    Law("Two half ellipses", "t_f = pi*sqrt(a^3/mu) + pi*sqrt(a_II^3/mu)"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2 + Delta_v_3"),
    Law(_MEANWHILE, "phi_lead = pi - mod(pi + 2*pi*t_f/T_to, 2*pi)"),
    bookkeeping(
        "split",
        lambda mu, r_from, r_via, r_to, Delta_i: cheapest_split(
            speeds_between(mu, [r_from, r_via, r_to]), Delta_i
        ),
    ),
    Caution(
        "r_via - max(r_from, r_to) < 0",
        "{r_via:named} is not beyond both orbits, where a bi-elliptic route has its far point.",
    ),
]


@cache
def transfer_laws(bi_elliptic: bool, turning: bool) -> list[Rule]:
    rules = list(_BI_ELLIPTIC if bi_elliptic else _HOHMANN)
    speeds = [("v_c_from", "v_from"), *[("v_in", "v_out")] * bi_elliptic, ("v_to", "v_c_to")]
    for number, (before, after) in enumerate(speeds, 1):
        size, turn = f"Delta_v_{number}", f"Delta_i_{number}"
        if turning:
            written = f"{size} = {_law_of_cosines(before, after, turn)}"
            exact = {size: f"sqrt(({after} - {before})^2 + 4*{before}*{after}*sin({turn}/2)^2)"}
            rules += [
                Law("A burn that turns as well", written, gives=size, exactly=exact),
                _share(speeds, number),
            ]
        else:
            rules.append(Law("A burn along the motion", f"{size} = abs({after} - {before})"))
    return rules


def _law_of_cosines(before: str, after: str, angle: str) -> str:
    return f"sqrt({before}^2 + {after}^2 - 2*{before}*{after}*cos({angle}))"


def _share(speeds: Speeds, number: int) -> Law:
    turn = f"Delta_i_{number}"
    share = {turn: f"{'xyz'[number - 1]}(split)"}
    rest = "Delta_i" + "".join(f" - Delta_i_{n}" for n in range(1, min(number + 1, len(speeds))))
    if number == len(speeds):
        return Law("The rest of the turn", f"{turn} = {rest}", gives=turn, exactly=share)
    # With three burns the first share is sought together with the second, for which psi stands.
    angles = (turn, rest) if number == len(speeds) - 1 else (turn, "psi", f"{rest} - psi")
    costs = (_law_of_cosines(*burn, angle) for burn, angle in zip(speeds[number - 1 :], angles, strict=True))
    return Law("The cheapest split", f"{turn} = argmin({' + '.join(costs)})", gives=turn, exactly=share)
