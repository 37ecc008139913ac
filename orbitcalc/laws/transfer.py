"""From one orbit to another on the same axis: by one half ellipse, by two, by a faster arc, or by a spiral.

The orbits that are left and reached are in the roles FROM and TO. The first half ellipse has the plain names,
and the points FROM and TO lie on the route, so `from_speed` is the speed just after the first burn.
"""

from functools import cache
from typing import NamedTuple

from orbitcalc.core.catalogue import FROM, HOHMANN, QUANTITIES, SECOND, TO, VIA
from orbitcalc.core.errors import THE_COMMAND, Suggestion
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.laws.apsides import HALF_PERIOD, SPEED_AT_APSIS, apsis_of, half_ellipse, shape_from_apsides
from orbitcalc.laws.circle import CIRCLE_SIZE
from orbitcalc.laws.one_tangent import one_tangent_laws
from orbitcalc.laws.point import PULL
from orbitcalc.laws.principles import ABOVE_THE_CENTRE
from orbitcalc.laws.roles import ellipse_in
from orbitcalc.laws.turning import Speeds, burn_laws, hohmann_cost, law_of_cosines, stable_law_of_cosines
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Caution, Law, Limit, Rule, auxiliary, in_role, provided


class End(NamedTuple):
    """The orbit that is left or reached."""

    role: Role
    parking_speed: str  # the name of the speed on it at the burn, if it is an ellipse
    is_ellipse: bool = False

    @property
    def speed(self) -> str:
        """The name of the speed on this orbit at the burn."""
        return self.parking_speed if self.is_ellipse else self.role["circular_speed"]

    @property
    def other_apsis(self) -> str:
        return self.role["other_apsis" if self.is_ellipse else "radius"]

    @property
    def axis(self) -> str:
        return self.role["semi_major_axis" if self.is_ellipse else "radius"]


CIRCLE_LEFT, CIRCLE_REACHED = End(FROM, "from_parking_speed"), End(TO, "to_parking_speed")


class Route(NamedTuple):
    """The kind of a transfer, which decides its laws."""

    start: End = CIRCLE_LEFT
    end: End = CIRCLE_REACHED
    bi_elliptic: bool = False
    turning: bool = False
    chosen: tuple[int, ...] = ()  # the burns whose shares of the turn are given, and not the cheapest
    one_tangent: bool = False  # the transfer orbit crosses the final circle, and need not be closed

    @property
    def speeds(self) -> Speeds:
        middle = [("v_in", "v_out")] if self.bi_elliptic else []
        return [(_symbol(self.start.speed), "v_from"), *middle, ("v_to", _symbol(self.end.speed))]

    @property
    def stops(self) -> list[Role]:
        """The places of the burns."""
        return [FROM, VIA, TO] if self.bi_elliptic else [FROM, TO]

    @property
    def half_ellipses(self) -> list[Role]:
        if self.one_tangent:
            return [HOHMANN]
        return [PLAIN, SECOND, HOHMANN] if self.bi_elliptic else [PLAIN]


def _symbol(name: str) -> str:
    return QUANTITIES[name].symbol


def _place(role: Role) -> list[Rule]:
    return in_role([ABOVE_THE_CENTRE, *PULL], role)


def _above_ground(radius: str, altitude: str) -> Caution:
    symbol, flag = _symbol(radius), QUANTITIES[altitude].flag
    message = f"{{{symbol}:named}} is below the surface, {{R}}. For a height, use {flag}."
    return Caution(f"{symbol} < R*(1 - {TOUCHING})", message)


_FROM_AS_PLAIN = {QUANTITIES[own].flag: QUANTITIES[plain].flag for plain, own in FROM.items()}
_ONE_BURN = Suggestion("For an open orbit, use `{line}`.", {THE_COMMAND: "burn", **_FROM_AS_PLAIN})
_BURN_ON_AN_ELLIPSE: list[Rule] = [
    Limit("e >= 1", "{e:named} must be under 1 at a transfer's end.", suggest=(_ONE_BURN,)),
    Limit("a < 0", "{a:named} must be above zero at a transfer's end.", suggest=(_ONE_BURN,)),
    Limit("r - r_p < 0", "{r:named} is no apsis: it is smaller than {r_p:named}."),
    Limit("r - r_a > 0", "{r:named} is no apsis: it is larger than {r_a:named}."),
    Caution(
        "r_a > r_Hill and r <= r_Hill",
        "{r_a:named} is outside the Hill sphere ({r_Hill}), where another body's pull takes over.",
    ),
    auxiliary("r_far", "r_a", "r_a - r > 0"),
    auxiliary("r_far", "r_p", "r_p - r < 0"),
    Law("The burn is at periapsis", "r = r_p", "low", gives="r"),
    Law("The burn is at apoapsis", "r = r_a", "not low", gives="r"),
    *shape_from_apsides("Geometry of the ellipse"),
    *SPEED_AT_APSIS,
]


def _both_apsides(r_p: Array, r_a: Array) -> list[Array]:
    """Return whether the burn is at periapsis: yes, and then no, unless the orbit is a circle."""
    return [r_p <= r_a, r_p >= r_a]


def _either_apsis(role: Role, when: str = "") -> list[Law]:
    way = QUANTITIES[role["radius"]].role
    choices = (f"{way} periapsis", f"{way} apoapsis")
    law = Law("", "low", stable_form={"low": _both_apsides}, choices=choices, unless="r")
    return [each.but(when=when) for each in in_role([law], role)]


def _orbit(end: End) -> list[Rule]:
    role = end.role
    if end.is_ellipse:
        burn = role | apsis_of(role, role["radius"], end.speed, end.other_apsis)
        own = [
            *in_role(_BURN_ON_AN_ELLIPSE, burn),
            _above_ground(role["periapsis"], role["periapsis_altitude"]),
        ]
    else:
        own = [*in_role(CIRCLE_SIZE, role), _above_ground(role["radius"], role["altitude"])]
    return [*_place(role), *own, *ellipse_in(role)]


def _ends(start: End, end: End) -> list[Rule]:
    return [
        *_orbit(start),
        *_orbit(end),
        Law(
            "Energy of an orbit", f"Delta_epsilon = mu/(2*{_symbol(start.axis)}) - mu/(2*{_symbol(end.axis)})"
        ),
        Law("Change of energy", "Delta_E = m*Delta_epsilon"),
    ]


def _apsides(route: Route) -> list[Rule]:
    """Return the laws of where the burns are made. Two ellipses have their periapses on the same side."""
    far = _symbol(route.start.other_apsis)
    rules: list[Rule] = [*_either_apsis(FROM)] if route.start.is_ellipse else []
    if route.end.is_ellipse:
        rules += _either_apsis(TO, f"r_from - {far} == 0")
        rules.append(
            auxiliary("low_to", f"r_from {'<' if route.bi_elliptic else '>'} {far}", f"r_from - {far} != 0")
        )
    return rules


_LEAVING, _ARRIVING = ("from_radius", "from_speed"), ("to_radius", "to_speed")
_HOHMANN: list[Rule] = [
    *half_ellipse("The transfer ellipse", PLAIN, _LEAVING, _ARRIVING),
    HALF_PERIOD,
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2"),
]

_BI_ELLIPTIC: list[Rule] = [
    *half_ellipse("The transfer ellipse", PLAIN, _LEAVING, ("via_radius", "speed_before_via")),
    *_place(VIA),
    _above_ground("via_radius", "via_altitude"),
    *half_ellipse("The second ellipse", SECOND, _ARRIVING, ("via_radius", "speed_after_via")),
    Law("Two half ellipses", "t_f = pi*sqrt(a^3/mu) + pi*sqrt(a_II^3/mu)"),
    Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2 + Delta_v_3"),
    Caution(
        "r_via - max(r_from, r_to) < 0",
        "{r_via:named} is not beyond both orbits, where a bi-elliptic route has its far point.",
    ),
]

_MEANWHILE = "The target moves on meanwhile"
HOHMANN_PHASE: list[Law] = [
    Law(_MEANWHILE, "phi_lead = pi - 2*pi*t_f/T_to", "t_f < T_to"),
    Law(_MEANWHILE, "phi_lead = pi - mod(2*pi*t_f/T_to, 2*pi)", "t_f >= T_to"),
]
_BI_ELLIPTIC_PHASE: list[Rule] = [Law(_MEANWHILE, "phi_lead = pi - mod(pi + 2*pi*t_f/T_to, 2*pi)")]
SYNODIC_PERIOD = Law("Synodic period", "T_syn = T_from*T_to/abs(T_to - T_from)")
_PHASING = Suggestion(
    "To catch the target up, use `{line}`.",
    {
        THE_COMMAND: "phasing",
        **_FROM_AS_PLAIN,
        "--to-radius": "",
        "--to-altitude": "",
        "--current-phase": "--phase-angle",
    },
)
_WAIT: list[Rule] = [
    SYNODIC_PERIOD,
    *(
        Limit(
            "T_to - T_from == 0",
            f"on one orbit the phase never changes, whatever {{{symbol}:named}}.",
            suggest=(_PHASING,),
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
    rules = [*_ends(route.start, route.end), *_apsides(route)]
    if route.one_tangent:
        rules += [*one_tangent_laws(route.speeds, route.turning, route.chosen), *_hohmann_beside(route)]
    else:
        rules += burn_laws(route.speeds, route.turning, route.chosen)
        rules += [*_BI_ELLIPTIC, *_hohmann_beside(route)] if route.bi_elliptic else _HOHMANN
        if not route.end.is_ellipse:
            rules += _BI_ELLIPTIC_PHASE if route.bi_elliptic else HOHMANN_PHASE
    if not route.start.is_ellipse and not route.end.is_ellipse:
        rules += _WAIT
    return rules + [rule for role in route.half_ellipses for rule in ellipse_in(role)]


def _hohmann_beside(route: Route) -> list[Rule]:
    """Return the laws of the direct route from the same point, which meets an ellipse at its other apsis."""
    far, final = route.end.other_apsis, route.end.speed
    rules = half_ellipse(
        "Hohmann's ellipse", HOHMANN, ("from_radius", "hohmann_from_speed"), (far, "hohmann_to_speed")
    )
    rules += in_role([HALF_PERIOD], HOHMANN | {"flight_time": "hohmann_flight_time"})
    if route.end.is_ellipse:
        final = "to_other_apsis_speed"
        rules += in_role(SPEED_AT_APSIS, apsis_of(TO, far, final, "to_radius"))
    speeds = [(_symbol(route.start.speed), "v_H_from"), ("v_H_to", _symbol(final))]
    return rules + hohmann_cost(speeds, route.turning)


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
        stable_form={"Delta_v": stable_law_of_cosines(*speeds)},
    )
    return [
        *_ends(CIRCLE_LEFT, CIRCLE_REACHED),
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
