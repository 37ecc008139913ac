"""From one orbit to another on the same axis: by one half ellipse, by two, or by a slow spiral."""

from functools import cache
from typing import NamedTuple

from orbitcalc.laws.turning import Speeds, burn_laws, hohmann_cost, law_of_cosines, law_of_cosines_exactly
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Caution, Law, Limit, Rank, Rule, auxiliary, provided, with_symbols


class End(NamedTuple):
    """The orbit that is left or reached, and its symbols."""

    name: str  # from or to
    ellipse: bool = False

    @property
    def axis(self) -> str:
        return f"a_{self.name}" if self.ellipse else f"r_{self.name}"

    @property
    def other_apsis(self) -> str:
        return f"r_far_{self.name}" if self.ellipse else f"r_{self.name}"

    @property
    def speed(self) -> str:
        """At the burn."""
        return f"v_park_{self.name}" if self.ellipse else f"v_c_{self.name}"


class Route(NamedTuple):
    start: End = End("from")
    end: End = End("to")
    bi_elliptic: bool = False
    turning: bool = False
    chosen: tuple[int, ...] = ()  # the burns whose shares of the turn are given, and not the cheapest

    @property
    def speeds(self) -> Speeds:
        middle = [("v_in", "v_out")] if self.bi_elliptic else []
        return [(self.start.speed, "v_from"), *middle, ("v_to", self.end.speed)]


def _height(end: str) -> list[Rule]:
    return [
        Limit(f"R + H_{end} <= 0", f"{{H_{end}:named}} is at or below the centre of the body."),
        Law("Altitude", f"r_{end} = R + H_{end}"),
    ]


def _above_ground(end: str, flag: str) -> Caution:
    message = f"{{r_{end}:named}} is below the surface, {{R}}. For a height, use --{flag}-altitude."
    return Caution(f"r_{end} < R*(1 - {TOUCHING})", message)


def _vis_viva(speed: str, radius: str, other_apsis: str, axis: str) -> Law:
    exact = {speed: f"sqrt(mu*{other_apsis}/({radius}*{axis}))"}
    return Law(
        "Vis-viva", f"{speed} = sqrt(mu*(2/{radius} - 1/{axis}))", gives=f"{speed} {axis}", stable_form=exact
    )


_GEOMETRY = "Geometry of the ellipse"
_ELLIPSE_LEFT: list[Rule] = [
    Limit("e_from >= 1", "{e_from:named} must be under 1. For an open orbit, use `orbitcalc burn`."),
    Limit("a_from < 0", "{a_from:named} must be above zero. For an open orbit, use `orbitcalc burn`."),
    Limit("r_p_from - r_a_from > 0", "{r_p_from:named} is larger than {r_a_from:named}. Swap them?"),
    Limit("r_p_from - a_from > 0", "{r_p_from:named} is larger than {a_from:named}. Is it the apoapsis?"),
    Limit("r_a_from - a_from < 0", "{r_a_from:named} is smaller than {a_from:named}. Is it the periapsis?"),
    Limit("r_from - r_p_from < 0", "{r_from:named} is no apsis: it is smaller than {r_p_from:named}."),
    Limit("r_from - r_a_from > 0", "{r_from:named} is no apsis: it is larger than {r_a_from:named}."),
    Caution(
        "r_a_from > r_Hill and r_from <= r_Hill",
        "{r_a_from:named} is outside the Hill sphere ({r_Hill}), where another body's pull takes over.",
    ),
    Law(_GEOMETRY, "a_from = (r_p_from + r_a_from)/2"),
    Law(_GEOMETRY, "e_from = (r_a_from - r_p_from)/(r_a_from + r_p_from)"),
    Law(_GEOMETRY, "r_p_from = a_from*(1 - e_from)"),
    Law(_GEOMETRY, "r_a_from = a_from*(1 + e_from)"),
    Law(_GEOMETRY, "a_from = (r_from + r_far_from)/2", rank=Rank.ROUNDABOUT),
    auxiliary("r_far_from", "r_a_from", "r_a_from - r_from > 0"),
    auxiliary("r_far_from", "r_p_from", "r_p_from - r_from < 0"),
    Law("The nearer apsis", "r_p_from = min(r_from, r_far_from)", gives="r_p_from"),
    Law("The farther apsis", "r_a_from = max(r_from, r_far_from)", gives="r_a_from"),
    Law("The burn is at periapsis", "r_from = r_p_from", "low_from", gives="r_from"),
    Law("The burn is at apoapsis", "r_from = r_a_from", "not low_from", gives="r_from"),
    _vis_viva("v_park_from", "r_from", "r_far_from", "a_from"),
]


def _both_apsides(periapsis: Array, apoapsis: Array) -> list[Array]:
    """Whether the burn is at periapsis: yes, and then no, unless the orbit is a circle."""
    return [periapsis <= apoapsis, periapsis >= apoapsis]


def _either_apsis(end: str, when: str = "") -> Law:
    return Law(
        "",
        f"low_{end}",
        when,
        stable_form={f"low_{end}": _both_apsides},
        arguments={"periapsis": f"r_p_{end}", "apoapsis": f"r_a_{end}"},
        choices=(f"{end} periapsis", f"{end} apoapsis"),
        unless=f"r_{end}",
    )


def _orbit(end: End) -> list[Rule]:
    name = end.name
    rules = [
        *_height(name),
        Law("Circular speed", f"v_c_{name} = sqrt(mu/r_{name})"),
        Law("Kepler's third law", f"T_{name} = 2*pi*sqrt({end.axis}^3/mu)"),
    ]
    if not end.ellipse:
        return [*rules, _above_ground(name, name)]
    stems = ("r", "r_p", "r_a", "r_far", "a", "e", "low", "v_park")
    return [
        *with_symbols(_ELLIPSE_LEFT, **{f"{stem}_from": f"{stem}_{name}" for stem in stems}),
        *rules,
        *_height(f"p_{name}"),
        *_height(f"a_{name}"),
        _above_ground(f"p_{name}", f"{name}-periapsis"),
    ]


def _ends(start: End, end: End) -> list[Rule]:
    return [
        *_orbit(start),
        *_orbit(end),
        Law("Energy of an orbit", f"Delta_epsilon = mu/(2*{start.axis}) - mu/(2*{end.axis})"),
        Law("Change of energy", "Delta_E = m*Delta_epsilon"),
    ]


def _apsides(route: Route) -> list[Rule]:
    """Where the burns are made. Two ellipses have their periapses on the same side."""
    far = route.start.other_apsis
    rules: list[Rule] = [_either_apsis("from")] if route.start.ellipse else []
    if route.end.ellipse:
        rules += [
            _either_apsis("to", f"r_from - {far} == 0"),
            auxiliary("low_to", f"r_from {'<' if route.bi_elliptic else '>'} {far}", f"r_from - {far} != 0"),
        ]
    return rules


def _first_half(far: str) -> list[Rule]:
    return [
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


_HOHMANN: list[Rule] = [
    *_first_half("r_to"),
    _vis_viva("v_to", "r_to", "r_from", "a"),
    Law("Half an ellipse", "t_f = pi*sqrt(a^3/mu)"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
]
_BI_ELLIPTIC: list[Rule] = [
    *_first_half("r_via"),
    *_height("via"),
    _above_ground("via", "via"),
    Law("The second ellipse", "a_II = (r_via + r_to)/2"),
    Law("The second ellipse", "e_II = abs(r_via - r_to)/(r_via + r_to)"),
    _vis_viva("v_in", "r_via", "r_from", "a"),
    _vis_viva("v_out", "r_via", "r_to", "a_II"),
    _vis_viva("v_to", "r_to", "r_via", "a_II"),
    Law("Two half ellipses", "t_f = pi*sqrt(a^3/mu) + pi*sqrt(a_II^3/mu)"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2 + Delta_v_3"),
    Caution(
        "r_via - max(r_from, r_to) < 0",
        "{r_via:named} is not beyond both orbits, where a bi-elliptic route has its far point.",
    ),
]

_MEANWHILE = "The target moves on meanwhile"
_HOHMANN_PHASE: list[Rule] = [
    Law(_MEANWHILE, "phi_lead = pi - 2*pi*t_f/T_to", "t_f < T_to"),
    Law(_MEANWHILE, "phi_lead = pi - mod(2*pi*t_f/T_to, 2*pi)", "t_f >= T_to"),
]
_BI_ELLIPTIC_PHASE: list[Rule] = [Law(_MEANWHILE, "phi_lead = pi - mod(pi + 2*pi*t_f/T_to, 2*pi)")]
_WAIT: list[Rule] = [
    Law("Synodic period", "T_syn = T_from*T_to/abs(T_to - T_from)"),
    *(
        Limit(
            "T_to - T_from == 0",
            f"on one orbit the phase never changes, whatever {{{symbol}:named}}. Use `orbitcalc phasing`.",
        )
        for symbol in ("phi_now", "t_wait")
    ),
    Limit("t_wait - T_syn >= 0", "{t_wait:named} must be under {T_syn:named}, when the phase comes again."),
    *provided(
        "T_to > T_from",
        Law("The craft gains on the target", "t_wait = T_syn*mod(phi_now - phi_lead, 2*pi)/(2*pi)"),
        Law("The craft gains on the target", "phi_now = phi_lead + 2*pi*t_wait/T_syn", gives="phi_now"),
    ),
    *provided(
        "T_to < T_from",
        Law("The target gains on the craft", "t_wait = T_syn*mod(phi_lead - phi_now, 2*pi)/(2*pi)"),
        Law("The target gains on the craft", "phi_now = phi_lead - 2*pi*t_wait/T_syn", gives="phi_now"),
    ),
]


@cache
def transfer_laws(route: Route) -> list[Rule]:
    rules = [
        *_ends(route.start, route.end),
        *_apsides(route),
        *burn_laws(route.speeds, route.turning, route.chosen),
    ]
    rules += [*_BI_ELLIPTIC, *_hohmann_beside(route)] if route.bi_elliptic else _HOHMANN
    if not route.end.ellipse:
        rules += _BI_ELLIPTIC_PHASE if route.bi_elliptic else _HOHMANN_PHASE
    if not route.start.ellipse and not route.end.ellipse:
        rules += _WAIT
    return rules


def _hohmann_beside(route: Route) -> list[Rule]:
    """The direct route from the same point, which meets an ellipse at its other apsis."""
    far, final = route.end.other_apsis, route.end.speed
    rules: list[Rule] = [
        Law("Hohmann's ellipse", f"a_H = (r_from + {far})/2"),
        _vis_viva("v_H_from", "r_from", far, "a_H"),
        _vis_viva("v_H_to", far, "r_from", "a_H"),
        Law("Half an ellipse", "t_H = pi*sqrt(a_H^3/mu)"),
    ]
    if route.end.ellipse:
        final = "v_far_to"
        rules.append(_vis_viva(final, far, "r_to", "a_to"))
    return rules + hohmann_cost([(route.start.speed, "v_H_from"), ("v_H_to", final)], route.turning)


# Thrust over gravity on the outer circle. Beyond this the path is no longer a string of near circles.
STRONGEST_SPIRAL = 0.1


@cache
def spiral_laws(turning: bool) -> list[Rule]:
    speeds = ("v_c_from", "v_c_to", "(pi*Delta_i/2)")
    edelbaum = Law(
        "Edelbaum's equation",
        f"Delta_v = {law_of_cosines('v_c_from', 'v_c_to', 'pi*Delta_i/2')}",
        "Delta_i <= 2",
        gives="Delta_v",
        stable_form={"Delta_v": law_of_cosines_exactly(*speeds)},
    )
    return [
        *_ends(End("from"), End("to")),
        Limit(
            "Delta_i > 2",
            "{Delta_i:named} is over 114.59 deg, where Edelbaum's spiral runs out to infinity and back. "
            "Give less, or leave out --spiral.",
        ),
        edelbaum if turning else Law("A slow spiral", "Delta_v = abs(v_c_from - v_c_to)"),
        Law("The engine runs all the way", "t_f = t_burn"),
        Caution(
            f"F_T/m_dry > {STRONGEST_SPIRAL}*mu/max(r_from, r_to)^2",
            "{F_T:named} is too strong for a slow spiral: it is over a tenth of the craft's weight on the "
            "outer orbit, so these figures are rough.",
        ),
    ]
