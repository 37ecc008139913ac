"""Patched conics: a hyperbola out from body A, a cruise about the primary, and a hyperbola in to body B."""

from collections.abc import Iterable
from functools import cache

from orbitcalc.core.catalogue import TO
from orbitcalc.core.roles import Role
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.lambert import ARC, RESOLVED, TRIANGLE
from orbitcalc.laws.point import POINT
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.physics.ephemeris import FIRST_DATE, FIRST_YEAR, LAST_DATE, LAST_YEAR, planet_state
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Caution, Law, Limit, Rule, in_role, names_in, provided, with_symbols

_SHAPE = "Shape of the parking orbit"
_AT_PERIAPSIS = "The burn is at periapsis"
_PARKED: list[Rule] = [
    Limit("R + H_p <= 0", "{H_p:named} is at or below the centre of the body, whose radius is {R}."),
    Limit("r_p > r_a*(1 + 1e-12)", "{r_p:named} is larger than {r_a:named}. Swap them?"),
    Limit("r_p > a*(1 + 1e-12)", "{r_p:named} is too high for an orbit with {a:named}. Lower it."),
    Limit("e >= 1", "{e:named} must be under 1, since a parking orbit is closed."),
    Limit("a < 0", "{a:named} must be above zero, since a parking orbit is closed."),
    Law("Altitude", "r_p = R + H_p"),
    Law("Altitude", "r_a = R + H_a"),
    Law(_SHAPE, "r_p = a*(1 - e)"),
    Law(_SHAPE, "r_a = a*(1 + e)"),
    Law(_SHAPE, "e = (r_a - r_p)/(r_a + r_p)", gives="e"),
    Law(_SHAPE, "r_p = r_a*(1 - e)/(1 + e)", gives="r_p"),
    Law("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)", gives="T a"),
    Law("Speed in the circular parking orbit", "v_p = sqrt(mu/r_p)", "e == 0", gives="v_p r_p"),
    Law("Speed at the parking orbit's periapsis", "v_p = sqrt(mu*(1 + e)/r_p)", "e > 0", gives="v_p r_p"),
]


@cache
def parked(end: str, body: str) -> list[Rule]:
    """The orbit in which the craft waits, `from` or `to`: about the origin, destination or primary."""
    names = {name: f"{end}_{name}" for name in ("apoapsis", "apoapsis_altitude", "semi_major_axis", "period")}
    names |= {
        "eccentricity": f"{end}_eccentricity",
        "periapsis": f"{end}_radius",
        "periapsis_altitude": f"{end}_altitude",
        "periapsis_speed": f"{end}_parking_speed",
    }
    if body != "primary":
        names |= {"mu": f"{body}_mu", "body_radius": f"{body}_radius"}
    below = Caution(
        f"r_p < R*(1 - {TOUCHING})",
        f"{{r_p:named}} is below the surface, {{R}}. For a height, use --{end}-altitude.",
    )
    same = [Law(_AT_PERIAPSIS, f"r_p_{end} = r_{end}"), Law(_AT_PERIAPSIS, f"H_p_{end} = H_{end}")]
    return [*in_role([*_PARKED, below], Role(names)), *same]


@cache
def leaving(primary: bool) -> list[Rule]:
    """From a parking orbit: about the origin, which may be the primary itself."""
    burn = Law("Departure burn", "Delta_v_1 = abs(v_inj - v_park_from)", gives="Delta_v_1")
    if primary:
        return [*parked("from", "primary"), Law("The burn starts the cruise", "v_inj = v_0"), burn]
    hyperbola = "Energy on the departure hyperbola"
    return [
        *parked("from", "origin"),
        Law(hyperbola, "v_inj = sqrt(v_inf_A^2 + 2*mu_A/r_from)", gives="v_inj r_from"),
        burn,
    ]


@cache
def arriving(primary: bool) -> list[Rule]:
    burn = Law("Capture burn", "Delta_v_2 = abs(v_peri - v_park_to)", gives="Delta_v_2")
    if primary:
        return [Law("The burn ends the cruise", "v_peri = v"), burn]
    return [
        Law("Energy on the arrival hyperbola", "v_peri = sqrt(v_inf_B^2 + 2*mu_B/r_to)", gives="v_peri r_to"),
        burn,
        Law("Aiming radius", "b_imp = r_to*sqrt(1 + 2*mu_B/(r_to*v_inf_B^2))", gives="b_imp"),
    ]


# Of all the ellipses of one eccentricity, the cheapest to enter has r_p = 2 mu (1 − e)/(v_inf² (1 + e)).
CHEAPEST_CAPTURE: list[Rule] = in_role(
    [
        Limit(
            "a*v_inf_B^2 > 2*mu_B",
            "{T:flags} is too long to fix a cheapest periapsis at {v_inf_B:named}. Add --to-altitude.",
        ),
        Law("The cheapest capture for its eccentricity", "e = 2*mu_B/(a*v_inf_B^2) - 1", gives="e"),
    ],
    TO,
)
# By whether there is a parking orbit at the start, and at the end.
TOTAL = {
    (True, True): [Law("Sum of the burns", "Delta_v = Delta_v_1 + Delta_v_2")],
    (True, False): [Law("The only burn", "Delta_v = Delta_v_1")],
    (False, True): [Law("The only burn", "Delta_v = Delta_v_2")],
    (False, False): [],
}
_LAUNCH_ENERGY = Law("Launch energy", "C_3 = v_inf_A^2", gives="C_3")

# Without dates, the bodies are on circles in one plane.

_ORIGIN_SPEED = Law("Circular speed of the origin", "V_A = sqrt(mu/D_A)", gives="V_A")
_OFF_THE_CIRCLE = Law("Excess speed at departure", "v_inf_A = abs(v_0 - V_A)", gives="v_inf_A")
_SETTING_OUT = [
    Law("The transfer ellipse", "a = (D_A + D_B)/2"),
    Law("Vis-viva at departure", "v_0 = sqrt(mu*(2/D_A - 1/a))", gives="v_0"),
]
_MEANWHILE = "The destination moves on meanwhile"
_HALF_ELLIPSE = [
    Law("Cruise: half an ellipse", "t_f = pi*sqrt(a^3/mu)", gives="t_f a"),
    Law("The transfer ellipse", "e = abs(D_B - D_A)/(D_B + D_A)", gives="e"),
    Law("The transfer ellipse", "r_p = min(D_A, D_B)", gives="r_p"),
    Law("The transfer ellipse", "r_a = max(D_A, D_B)", gives="r_a"),
    Law("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)", gives="T a"),
    Law("Energy of an orbit", "epsilon = -mu/(2*a)", gives="epsilon a"),
    Law("Angular momentum", "h = D_A*v_0", gives="h"),
    Law("Half a turn", "theta = pi"),
    Law("Vis-viva at arrival", "v = sqrt(mu*(2/D_B - 1/a))", gives="v"),
    Law("Arrival", "r = D_B", gives="r"),
    Law("Arrival at apoapsis", "nu = pi", "D_B > D_A"),
    Law("Arrival at periapsis", "nu = 0", "D_B <= D_A"),
]
_TIMING = [
    Law("Kepler's third law", "T_A = 2*pi*sqrt(D_A^3/mu)", gives="T_A"),
    Law("Kepler's third law", "T_B = 2*pi*sqrt(D_B^3/mu)", gives="T_B"),
    Law(_MEANWHILE, "phi_lead = pi - 2*pi*t_f/T_B", "t_f < T_B", gives="phi_lead"),
    Law(_MEANWHILE, "phi_lead = pi - mod(2*pi*t_f/T_B, 2*pi)", "t_f >= T_B", gives="phi_lead"),
    Law("Synodic period", "T_syn = T_A*T_B/abs(T_B - T_A)", gives="T_syn"),
    Law("Wait for the return", "t_stay = mod(2*t_f*T_B/(T_A - T_B), T_syn)", gives="t_stay"),
]
_ONTO_THE_CIRCLE = [
    Law("Circular speed of the destination", "V_B = sqrt(mu/D_B)", gives="V_B"),
    Law("Excess speed at arrival", "v_inf_B = abs(V_B - v)", gives="v_inf_B"),
]

Legs = tuple[list[Law], list[Law]]  # the laws up to the departure, and those from there to the arrival
_FROM_A_BODY = [*_SETTING_OUT, _ORIGIN_SPEED, _OFF_THE_CIRCLE, _LAUNCH_ENERGY]
BETWEEN_BODIES: Legs = (_FROM_A_BODY, [*_HALF_ELLIPSE, *_TIMING, *_ONTO_THE_CIRCLE])


def _if_circular(end: str, laws: Iterable[Law]) -> list[Law]:
    return in_role(provided("e == 0", *laws), Role({"eccentricity": f"{end}_eccentricity"}))


TO_A_MOON: Legs = (
    with_symbols([*_SETTING_OUT, Law("Launch energy", "C_3 = -mu/a", gives="C_3")], D_A="r_from"),
    with_symbols(
        [*_HALF_ELLIPSE, *_TIMING[1:4], *_if_circular("from", [_TIMING[0], *_TIMING[4:]]), *_ONTO_THE_CIRCLE],
        D_A="r_from",
    ),
)
FROM_A_MOON: Legs = (
    with_symbols(_FROM_A_BODY, D_B="r_to"),
    with_symbols([*_HALF_ELLIPSE, *_if_circular("to", _TIMING)], D_B="r_to"),
)
ESCAPE: Legs = (
    [
        Law("Escape speed from the primary", "v_0 = sqrt(2*mu/D_A)", gives="v_0"),
        _ORIGIN_SPEED,
        _OFF_THE_CIRCLE,
        _LAUNCH_ENERGY,
    ],
    [
        Law("Cruise: a parabola", "r_p = D_A", gives="r_p"),
        Law("Cruise: a parabola", "e = 1"),
        Law("Cruise: a parabola", "epsilon = 0"),
        Law("Angular momentum", "h = D_A*v_0", gives="h"),
    ],
)

# With dates, they are where the ephemeris puts them.

_YEARS = f"outside the ephemeris, which covers the years {FIRST_YEAR} to {LAST_YEAR}"
DATES: list[Rule] = [
    Limit("t_B - t_A <= 0", "{t_B:named} must be later than {t_A:named}. Swap them?", given="t_A t_B"),
    Limit("t_f == 0", "{t_f:named} must be above zero."),
    Limit(f"t_f > {LAST_DATE - FIRST_DATE}", f"{{t_f:named}} leads {_YEARS}. Shorten it."),
    *(
        Limit(f"{date} < {FIRST_DATE} or {date} > {LAST_DATE}", f"{{{date}:named}} is {_YEARS}.")
        for date in ("t_A", "t_B")
    ),
    Limit(f"abs(t_L/t_f - 1) > {RESOLVED}", "{t_f:named} is too short to compute with. Check its unit."),
    Law("Time of flight", "t_f = t_B - t_A"),
]
# The voyage has its own meanings for these.
_NOT_OF_THE_CRUISE = {"c3", "impact_parameter", "excess_speed", "deflection", "asymptote_angle"}
_ARC = with_symbols(
    [law for law in (*TRIANGLE, *ARC) if isinstance(law, Law) and "H_to" not in law.equation],
    r_from="r_0",
    r_from_vec="r_0_vec",
    v_from_vec="v_0_vec",
    r_to="r",
    r_to_vec="r_vec",
    v_to="v",
    v_to_vec="v_vec",
    nu_from="nu_0",
    nu_to="nu",
)
CRUISE_ORBIT = [
    law
    for law in (*FROM_STATE, *POINT, *CONIC)
    if isinstance(law, Law) and _NOT_OF_THE_CRUISE.isdisjoint(names_in(law.equation))
]


@cache
def on_dates(origin: str, destination: str) -> Legs:
    def ephemeris(planet: str, symbol: str, part: int, date: str) -> Law:
        what = ("position", "velocity")[part]
        law = Law(
            f"Ephemeris of {planet}",
            f"{symbol} = {what}(t_A)",
            gives=symbol,
            stable_form={symbol: lambda t_A: planet_state(planet, t_A)[part]},
        )
        return law.about({"t_A": date})

    departure = [
        ephemeris(origin, "r_0_vec", 0, "t_A"),
        ephemeris(origin, "V_A_vec", 1, "t_A"),
        ephemeris(destination, "r_vec", 0, "t_B"),
        *(law for law in _ARC if not law.equation.startswith("v_vec")),
        Law("Excess speed at departure", "v_inf_A = norm(v_0_vec - V_A_vec)", gives="v_inf_A"),
        Law("Length of the velocity", "v_0 = norm(v_0_vec)"),
        _LAUNCH_ENERGY,
    ]
    arrival = [
        *(law for law in _ARC if law.equation.startswith("v_vec")),
        ephemeris(destination, "V_B_vec", 1, "t_B"),
        Law("Excess speed at arrival", "v_inf_B = norm(v_vec - V_B_vec)", gives="v_inf_B"),
    ]
    return departure, arrival
