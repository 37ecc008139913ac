"""The size, shape and pace of a conic. The semi-major axis is signed, and absent on a parabola."""

from dataclasses import replace

from orbitcalc.core.expression import symbols_in
from orbitcalc.laws import shortcuts
from orbitcalc.laws.principles import ALTITUDE, ENERGY_OF_AN_ORBIT, KEPLERS_THIRD, VIS_VIVA
from orbitcalc.physics.perimeter import unit_perimeter
from orbitcalc.solver.rules import Law, Rank, auxiliary, provided, with_symbols

_GEOMETRY = "Geometry of the conic"
_MOMENTUM = "Angular momentum at an apsis"
_IN_GAP = {
    "(1 - e)": "(gap)",
    "(e - 1)": "(-gap)",
    "(1 - e^2)": "(gap*(1 + e))",
    "(e^2 - 1)": "(-gap*(1 + e))",
}


def _with_gap(*laws: Law) -> list[Law]:
    """Give the laws stable forms with `gap` for 1 − e, whose digits a computed e has lost near a parabola."""
    found = []
    for law in laws:
        exact = law.equation
        for written, kept in _IN_GAP.items():
            exact = exact.replace(written, kept)
        forms = {symbol: exact for symbol in symbols_in(exact) if symbol != "e" and exact != law.equation}
        found.append(replace(law, stable_form={**forms, **law.stable_form}))
    return found


_ANY = [
    *shortcuts.CONIC,
    Law("Sign of the energy", "bound = epsilon < 0"),
    Law("Sign of the semi-major axis", "bound = a > 0", "attracts"),
    Law("Eccentricity", "bound = e < 1", "gap != 0", stable_form={"bound": "gap > 0"}),
    Law("Parabola", "bound = false", "gap == 0 and p > 0", rank=Rank.LAST_RESORT),
    Law("Parabola", "epsilon = 0", "not bound and gap == 0 and p > 0", rank=Rank.LAST_RESORT, unless="a"),
    Law("Zero energy", "e = 1", "epsilon == 0"),
    Law("No angular momentum", "e = 1", "h == 0"),
    Law("The focus is the centre", "e = 0", "c == 0"),
    auxiliary("gap", "1 - e"),
    auxiliary("gap", "r_p/a", "attracts"),
    auxiliary("gap", "p/(a*(1 + e))", "attracts"),
    auxiliary("gap", "0", "epsilon == 0"),
    ALTITUDE.at(r="r_p", H="H_p"),
    ENERGY_OF_AN_ORBIT,
    Law("Kepler's second law", "A_dot = h/2"),
    Law(_MOMENTUM, "h = r_p*v_p", only_if={"v_p": "r_p > 0"}),
    Law("Directrix", "p = e*d", only_if={"d": "e > 0"}),
    Law(
        "Eccentricity from energy and angular momentum",
        "e = sqrt(1 + 2*epsilon*h^2/mu^2)",
        gives="e",
        fragile="h",
    ),
]

_AXES = [Law(_GEOMETRY, "c = a*e"), Law(_GEOMETRY, "p = b^2/a")]

_ATTRACTED = provided(
    "attracts",
    *_with_gap(
        Law(_GEOMETRY, "r_p = a*(1 - e)", only_if={"a": "gap != 0"}),
        Law(_GEOMETRY, "p = a*(1 - e^2)", only_if={"a": "gap != 0"}),
        Law(_GEOMETRY, "p = r_p*(1 + e)"),
        Law("Angular momentum fixes the width", "p = h^2/mu"),
        VIS_VIVA.at(v="v_p", r="r_p").but(
            name="Vis-viva at periapsis",
            gives="v_p r_p mu",
            only_if={"v_p": "r_p > 0"},
        ),
        Law("Speed at periapsis", "v_p = sqrt(mu*(1 + e)/r_p)", gives="r_p", rank=Rank.ROUNDABOUT),
        # Nearly a double root on a long orbit, where a search would lose half the digits.
        Law(
            "Speed at periapsis",
            "v_p = (1 + e)*sqrt(mu/(e*d))",
            gives="e",
            stable_form={"e": "2/(v_p^2*d/mu - 2 ± sqrt(v_p^2*d/mu*(v_p^2*d/mu - 4)))"},
        ),
        Law(
            "The circle has the least energy",
            "epsilon_min = -mu^2/(2*h^2)",
            gives="epsilon_min h",
            only_if={"epsilon_min": "h > 0"},
            rank=Rank.TEXTBOOK,
        ),
    ),
)


_CLOSED = provided(
    "bound",
    *_AXES,
    Law("The whole axis", "l_a = 2*a"),
    Law("The whole axis", "l_b = 2*b"),
    Law("Circumference of a circle", "C = 2*pi*a", "e == 0"),
    Law(
        "Perimeter of an ellipse",
        "C = 4*a*integral(sqrt(1 - e^2*sin(rho)^2), 0, pi/2)",
        "e > 0",
        gives="C a",
        stable_form={"C": lambda a, e: a * unit_perimeter(e), "a": lambda C, e: C / unit_perimeter(e)},
    ),
    auxiliary("gap", "p/r_a"),
    auxiliary("gap", "2*r_p/(r_p + r_a)"),
    auxiliary("gap", "2*v_a/(v_p + v_a)"),
    auxiliary("gap", "2/(1 + sqrt(eta))"),
    *_with_gap(
        ALTITUDE.at(r="r_a", H="H_a"),
        Law(_GEOMETRY, "a = (r_p + r_a)/2"),
        Law(_GEOMETRY, "e = (r_a - r_p)/(r_a + r_p)"),
        Law(_GEOMETRY, "r_a = a*(1 + e)"),
        Law(_GEOMETRY, "r_a = p/(1 - e)"),
        Law(_GEOMETRY, "b = a*sqrt(1 - e^2)"),
        Law(_GEOMETRY, "b = sqrt(r_p*r_a)"),
        Law(_GEOMETRY, "a = r_p + c", gives="a"),
        Law(_GEOMETRY, "r_a = a + c", gives="a"),
        Law(_GEOMETRY, "a = sqrt(b^2 + c^2)", gives="a"),
        Law("Area of an ellipse", "A = pi*a*b"),
        KEPLERS_THIRD,
        Law("Mean motion", "n = 2*pi/T"),
        Law("Kepler's second law", "A = h*T/2"),
        Law(_MOMENTUM, "h = r_a*v_a"),
        Law("Speed at apoapsis", "v_a = sqrt(mu*(1 - e)/r_a)", gives="r_a", rank=Rank.ROUNDABOUT),
        Law("Speeds at the apsides", "e = (v_p - v_a)/(v_p + v_a)"),
        Law(
            "Speeds at the apsides", "epsilon = -v_p*v_a/2", only_if={"v_p": "v_a > 0"}, rank=Rank.ROUNDABOUT
        ),
        Law(
            "Ratio of the angular velocities",
            "eta = ((1 + e)/(1 - e))^2",
            stable_form={"eta": "max((1 + e)/gap, 1)^2", "e": "(sqrt(eta) - 1)/(sqrt(eta) + 1)"},
            only_if={"eta": "gap > 0"},
        ),
    ),
)

_OPEN = provided(
    "not bound",
    auxiliary("a_abs", "abs(a)"),
    auxiliary("a", "-a_abs", "attracts"),
    auxiliary("a", "a_abs", "not attracts"),
    auxiliary("gap", "-2*sin((pi - delta)/4)^2/sin(delta/2)", fragile="delta"),
    auxiliary("gap", "-(b/a)^2/(1 + e)"),
    *with_symbols(_AXES, a="a_abs"),
    *_with_gap(
        Law("Energy far away", "epsilon = v_inf^2/2"),
        Law("The impact parameter is the semi-minor axis", "b_imp = b"),
        Law("Angular momentum far away", "h = b_imp*v_inf", only_if={"b_imp": "v_inf > 0"}),
        Law(_GEOMETRY, "b = a_abs*sqrt(e^2 - 1)"),
        Law(_GEOMETRY, "b = sqrt(r_p*(r_p - 2*a))"),
        Law("Deflection", "delta = 2*asin(1/e)", stable_form={"delta": "2*atan2(1, sqrt(-gap*(1 + e)))"}),
        Law(
            "Rutherford's formula",
            "delta = 2*atan(a_abs/b)",
            stable_form={"delta": "2*atan2(a_abs, b)"},
            fragile="delta",
        ),
        Law("Mean motion", "n = sqrt(-mu/a^3)"),
    ),
    Law(
        "Asymptote",
        "nu_inf = acos(-1/e)",
        "attracts",
        gives="nu_inf",
        stable_form={"nu_inf": "(pi + delta)/2"},
    ),
    Law("Asymptote", "delta = 2*nu_inf - pi", "attracts", gives="delta"),
)

_REPELLED = provided(
    "not attracts",
    auxiliary("gap", "-p/r_p"),
    *_with_gap(
        Law(_GEOMETRY, "r_p = a*(e + 1)"),
        Law(_GEOMETRY, "p = a*(e^2 - 1)"),
        Law(_GEOMETRY, "p = r_p*(e - 1)"),
        Law("Angular momentum fixes the width", "p = -h^2/mu"),
    ),
    Law("Asymptote", "nu_inf = acos(1/e)", gives="nu_inf", stable_form={"nu_inf": "(pi - delta)/2"}),
    Law("Asymptote", "delta = pi - 2*nu_inf", gives="delta"),
)

ELLIPSE = [*_ANY, *_CLOSED, *_ATTRACTED]
LAUNCH_ENERGY = Law("Characteristic energy", "C_3 = 2*epsilon")
_FAR_AWAY = [*_OPEN, *provided("not bound", LAUNCH_ENERGY)]
HYPERBOLA = [*_ANY, *_ATTRACTED, *_REPELLED, *_FAR_AWAY]
CONIC = [*_ANY, *_CLOSED, *_ATTRACTED, *_REPELLED, *_FAR_AWAY]


def pass_by_a_planet(title: str) -> list[Law]:
    """Return a hyperbola's laws, with a book's direct ones between the excess speed and the periapsis."""
    direct = [
        Law(f"Eccentricity of {title}", "e = 1 + r_p*v_inf^2/mu", gives="e r_p", rank=Rank.TEXTBOOK),
        Law(f"Energy on {title}", "v_p = sqrt(v_inf^2 + 2*mu/r_p)", gives="v_p r_p", rank=Rank.TEXTBOOK),
        Law("Aiming radius", "b_imp = r_p*sqrt(1 + 2*mu/(r_p*v_inf^2))", "v_inf > 0", gives="b_imp"),
        auxiliary("gap", "-r_p*v_inf^2/mu"),
    ]
    return [*direct, *_ANY, *_ATTRACTED, *_FAR_AWAY]
