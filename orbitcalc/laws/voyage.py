"""Patched conics: a hyperbola out from body A, a cruise about the primary, and a hyperbola in to body B.

The cruise has the plain names. The parking orbits are in the roles FROM and TO, and each shares its
periapsis with a hyperbola, DEPARTURE or ARRIVAL.
"""

from collections.abc import Iterable
from functools import cache

from orbitcalc.core.catalogue import (
    ARRIVAL,
    DEPARTURE,
    DESTINATION,
    FROM,
    ORIGIN,
    QUANTITIES,
    TO,
    having,
    part_of,
)
from orbitcalc.core.roles import PLAIN, Role
from orbitcalc.core.traits import Trait
from orbitcalc.laws.apsides import HALF_PERIOD, SPEED_AT_APSIS, apsis_of, shape_from_apsides
from orbitcalc.laws.circle import ON_A_CIRCLE
from orbitcalc.laws.conic import CONIC
from orbitcalc.laws.lambert import ARC, RESOLVED, TRIANGLE
from orbitcalc.laws.point import POINT
from orbitcalc.laws.principles import CIRCULAR_SPEED, ESCAPE_SPEED
from orbitcalc.laws.roles import about, ellipse_in, hyperbola_in, same_as
from orbitcalc.laws.space import FROM_STATE
from orbitcalc.laws.transfer import HOHMANN_PHASE, SYNODIC_PERIOD
from orbitcalc.physics.ephemeris import FIRST_DATE, FIRST_YEAR, LAST_DATE, LAST_YEAR, planet_state
from orbitcalc.physics.rounding import TOUCHING
from orbitcalc.solver.rules import Caution, Law, Limit, Rank, Rule, in_role, names_in, provided, with_symbols

_PARKED: list[Rule] = [
    Limit("R + H_p <= 0", "{H_p:named} is at or below the centre of the body, whose radius is {R}."),
    Limit("r_p > a*(1 + 1e-12)", "{r_p:named} is too high for an orbit with {a:named}. Lower it."),
    Limit("e >= 1", "{e:named} must be under 1, since a parking orbit is closed."),
    Limit("a < 0", "{a:named} must be above zero, since a parking orbit is closed."),
    CIRCULAR_SPEED.at(v_c="v_p", r="r_p").but(
        name="Speed in the circular parking orbit", when="e == 0", gives="v_p r_p", rank=Rank.TEXTBOOK
    ),
    Law("Speed at the parking orbit's periapsis", "v_p = sqrt(mu*(1 + e)/r_p)", "e > 0", gives="v_p r_p"),
]
_PARKING_SPEEDS = {FROM: "from_parking_speed", TO: "to_parking_speed"}


def _burn_point(end: Role) -> dict[str, str]:
    """Return the variables that the orbits at one end share. The burn is at the periapsis of each."""
    return {"periapsis": end["radius"], "periapsis_altitude": end["altitude"]}


@cache
def parked(end: Role, body: Role) -> list[Rule]:
    """Return the laws of the orbit in which the craft waits. Its `body` is PLAIN if that is the primary."""
    shared = {**_burn_point(end), "periapsis_speed": _PARKING_SPEEDS[end]}
    role = about(end, body) | shared
    below = Caution(
        f"r_p < R*(1 - {TOUCHING})",
        f"{{r_p:named}} is below the surface, {{R}}. For a height, use {QUANTITIES[end['altitude']].flag}.",
    )
    return [*in_role([*_PARKED, below], role), *ellipse_in(role), *same_as(end, shared)]


def _hyperbola(orbit: Role, body: Role, shared: dict[str, str], title: str) -> list[Rule]:
    own = {plain: name for plain, name in shared.items() if plain in orbit}
    return [*hyperbola_in(about(orbit, body) | shared, title), *same_as(orbit, own)]


@cache
def leaving(primary: bool) -> list[Rule]:
    """Return the laws of the departure from a parking orbit about the origin, which may be the `primary`."""
    burn = Law("Departure burn", "Delta_v_1 = abs(v_inj - v_park_from)", gives="Delta_v_1")
    if primary:
        return [*parked(FROM, PLAIN), Law("The burn starts the cruise", "v_inj = v_0"), burn]
    return [
        *parked(FROM, ORIGIN),
        *_hyperbola(DEPARTURE, ORIGIN, _burn_point(FROM), "the departure hyperbola"),
        burn,
    ]


@cache
def arriving(primary: bool) -> list[Rule]:
    burn = Law("Capture burn", "Delta_v_2 = abs(v_peri - v_park_to)", gives="Delta_v_2")
    if primary:
        return [Law("The burn ends the cruise", "v_peri = v"), burn]
    shared = {**_burn_point(TO), "excess_speed": "to_excess_speed", "impact_parameter": "impact_parameter"}
    return [*_hyperbola(ARRIVAL, DESTINATION, shared, "the arrival hyperbola"), burn]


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

# The plain names of an open orbit's figures belong to the hyperbolas at the ends, and not to the cruise.
_OF_THE_ENDS = {"c3", *having(Trait.OPEN_ONLY)}


def _of_the_cruise(rules: Iterable[Rule]) -> list[Law]:
    return [law for law in rules if isinstance(law, Law) and _OF_THE_ENDS.isdisjoint(names_in(law.equation))]


CRUISE_CONIC = _of_the_cruise(CONIC)
CRUISE_FROM_STATE = _of_the_cruise([*FROM_STATE, *POINT])


# Without dates, the bodies are on circles in one plane.
def _orbital_speed(body: Role, title: str) -> list[Law]:
    law = CIRCULAR_SPEED.at(v_c="v").but(name=f"Circular speed of the {title}", gives="v")
    return in_role([law], part_of(body, Trait.POINT))


_START = apsis_of(PLAIN, "origin_orbit_radius", "initial_speed", "destination_orbit_radius")
_END = apsis_of(PLAIN, "destination_orbit_radius", "speed", "origin_orbit_radius")
_SETTING_OUT = in_role([*shape_from_apsides("The transfer ellipse"), *SPEED_AT_APSIS], _START)
_OFF_THE_CIRCLE = [
    *_orbital_speed(ORIGIN, "origin"),
    Law("Excess speed at departure", "v_inf_A = abs(v_0 - V_A)", gives="v_inf_A"),
    _LAUNCH_ENERGY,
]
_HALF_ELLIPSE = [
    HALF_PERIOD.but(name="Cruise: half an ellipse"),
    Law("Half a turn", "theta = pi"),
    *in_role(SPEED_AT_APSIS, _END),
    Law("Arrival", "r = D_B", gives="r"),
    Law("Arrival at apoapsis", "nu = pi", "D_B > D_A"),
    Law("Arrival at periapsis", "nu = 0", "D_B <= D_A"),
    *CRUISE_CONIC,
]
_YEAR = ON_A_CIRCLE.but(gives="T")
_LEAD = [
    *in_role([_YEAR], part_of(DESTINATION, Trait.POINT | Trait.ORBIT)),
    *(law.at(T_to="T_B").but(gives="phi_lead") for law in HOHMANN_PHASE),
]
_WAITS = [
    *in_role([_YEAR], part_of(ORIGIN, Trait.POINT | Trait.ORBIT)),
    SYNODIC_PERIOD.at(T_from="T_A", T_to="T_B").but(gives="T_syn"),
    Law("Wait for the return", "t_stay = mod(2*t_f*T_B/(T_A - T_B), T_syn)", gives="t_stay"),
]
_ONTO_THE_CIRCLE = [
    *_orbital_speed(DESTINATION, "destination"),
    Law("Excess speed at arrival", "v_inf_B = abs(V_B - v)", gives="v_inf_B"),
]

Legs = tuple[list[Law], list[Law]]  # the laws up to the departure, and those from there to the arrival

BETWEEN_BODIES: Legs = (
    [*_SETTING_OUT, *_OFF_THE_CIRCLE],
    [*_HALF_ELLIPSE, *_LEAD, *_WAITS, *_ONTO_THE_CIRCLE],
)
# Where one end is the primary, its parking orbit takes the place of a body's orbit.
TO_A_MOON: Legs = (
    with_symbols([*_SETTING_OUT, Law("Launch energy", "C_3 = -mu/a", gives="C_3")], D_A="r_from"),
    with_symbols(
        [*_HALF_ELLIPSE, *_LEAD, *provided("e_from == 0", *_WAITS), *_ONTO_THE_CIRCLE], D_A="r_from"
    ),
)
FROM_A_MOON: Legs = (
    with_symbols([*_SETTING_OUT, *_OFF_THE_CIRCLE], D_B="r_to"),
    with_symbols([*_HALF_ELLIPSE, *provided("e_to == 0", *_LEAD, *_WAITS)], D_B="r_to"),
)
ESCAPE: Legs = (
    [
        ESCAPE_SPEED.at(v_esc="v_0", r="D_A").but(name="Escape speed from the primary", gives="v_0"),
        *_OFF_THE_CIRCLE,
    ],
    [
        Law("Cruise: a parabola", "r_p = D_A", gives="r_p"),
        Law("Cruise: a parabola", "e = 1"),
        Law("Cruise: a parabola", "epsilon = 0"),
        Law("Angular momentum", "h = D_A*v_0", gives="h"),
        *CRUISE_CONIC,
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
_ARC = with_symbols(
    [law for law in (*TRIANGLE, *ARC) if isinstance(law, Law)],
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


@cache
def on_dates(origin: str, destination: str) -> Legs:
    """Return the laws of Lambert's arc between two planets, where the ephemeris puts them."""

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
        *(law for law in _ARC if law.gives != "v_vec"),
        Law("Excess speed at departure", "v_inf_A = norm(v_0_vec - V_A_vec)", gives="v_inf_A"),
        Law("Length of the velocity", "v_0 = norm(v_0_vec)"),
        _LAUNCH_ENERGY,
    ]
    arrival = [
        *(law for law in _ARC if law.gives == "v_vec"),
        ephemeris(destination, "V_B_vec", 1, "t_B"),
        Law("Excess speed at arrival", "v_inf_B = norm(v_vec - V_B_vec)", gives="v_inf_B"),
    ]
    return departure, arrival
