"""The size, shape and pace of a conic. The semi-major axis is signed, and absent on a parabola.

Whatever holds 1 − e is marked fragile: near a parabola a computed e has lost the digits of that
difference, and some other formula here has kept them.
"""

import numpy as np

from orbitcalc.solver.rules import Formula, Rule, provided

_GEOMETRY = "Geometry of the conic"
_THIRD_LAW = "Kepler's third law"
_MOMENTUM = "Angular momentum at an apsis"
_RATIO = "Ratio of the angular velocities"

_BOUND_OR_NOT: list[Rule] = [
    Formula("Sign of the energy", "bound = epsilon < 0"),
    Formula("Sign of the semi-major axis", "bound = a > 0", "attracts"),
    Formula("Eccentricity", "bound = e < 1", "e - 1 != 0", fragile="e"),
    Formula("Parabola", "bound = false", "e - 1 == 0 and p > 0", fallback=True),
    Formula("Parabola", "epsilon = 0", "not bound and e - 1 == 0 and p > 0", fallback=True, unless="a"),
    Formula("Zero energy", "e = 1", "epsilon == 0"),
    Formula("No angular momentum", "e = 1", "h == 0"),
    Formula("The focus is the centre", "e = 0", "c == 0"),
    Formula(_GEOMETRY, "e = c/abs(a)"),  # before the other ways to e, since it subtracts nothing
]

_CLOSED: list[Rule] = provided(
    "bound",
    Formula("Altitude", "r_a = R + H_a"),
    Formula("Altitude", "H_a = r_a - R"),
    Formula("Altitude", "R = r_a - H_a"),
    Formula(_GEOMETRY, "a = (r_p + r_a)/2"),
    Formula(_GEOMETRY, "e = (r_a - r_p)/(r_a + r_p)"),
    Formula(_GEOMETRY, "r_a = 2*a - r_p"),
    Formula(_GEOMETRY, "r_a = a*(1 + e)"),
    Formula(_GEOMETRY, "a = r_a/(1 + e)"),
    Formula(_GEOMETRY, "e = r_a/a - 1"),
    Formula(_GEOMETRY, "e = 1 - p/r_a"),
    Formula(_GEOMETRY, "e = sqrt(1 - b^2/a^2)", fragile="b"),
    Formula(_GEOMETRY, "b = a*sqrt(1 - e^2)", exactly="a*sqrt((1 - e)*(1 + e))", fragile="e"),
    Formula(_GEOMETRY, "a = b/sqrt(1 - e^2)", exactly="b/sqrt((1 - e)*(1 + e))", fragile="e"),
    Formula(_GEOMETRY, "b = sqrt(r_p*r_a)"),
    Formula(_GEOMETRY, "r_a = b^2/r_p"),
    Formula(_GEOMETRY, "r_p = b^2/r_a"),
    Formula(_GEOMETRY, "a = b^2/p"),
    Formula(_GEOMETRY, "a = c/e"),
    Formula(_GEOMETRY, "a = r_p + c"),
    Formula(_GEOMETRY, "a = r_a - c"),
    Formula(_GEOMETRY, "a = sqrt(b^2 + c^2)"),
    Formula("Area of an ellipse", "A = pi*a*b"),
    Formula("Area of an ellipse", "b = A/(pi*a)"),
    Formula("Area of an ellipse", "a = A/(pi*b)"),
    Formula("Area of an ellipse", "a = cbrt(A^2/(pi^2*p))"),
    Formula("Area of an ellipse", "a = sqrt(A/(pi*sqrt(1 - e^2)))", fragile="e"),
    Formula(_THIRD_LAW, "T = 2*pi*sqrt(a^3/mu)"),
    Formula(_THIRD_LAW, "a = cbrt(mu*T^2/(4*pi^2))"),
    Formula(_THIRD_LAW, "mu = 4*pi^2*a^3/T^2"),
    Formula(_THIRD_LAW, "a = T*sqrt(-2*epsilon)/(2*pi)"),
    Formula("Mean motion", "n = 2*pi/T"),
    Formula("Mean motion", "T = 2*pi/n"),
    Formula("Mean motion", "n = sqrt(mu/a^3)"),
    Formula("Kepler's second law", "A = h*T/2"),
    Formula("Kepler's second law", "h = 2*A/T"),
    Formula("Kepler's second law", "T = 2*A/h"),
    Formula(_MOMENTUM, "v_a = h/r_a"),
    Formula(_MOMENTUM, "h = r_a*v_a"),
    Formula(_MOMENTUM, "r_a = h/v_a"),
    Formula("Speeds at the apsides", "e = (v_p - v_a)/(v_p + v_a)"),
    Formula("Speeds at the apsides", "epsilon = -v_p*v_a/2"),
    Formula("Speeds at the apsides", "v_a = -2*epsilon/v_p"),
    Formula("Speeds at the apsides", "v_p = -2*epsilon/v_a"),
    Formula("Speed at apoapsis", "a = cbrt(mu*b^2/(v_a*(1 + e))^2)"),
    Formula("Speed at apoapsis", "a = (mu*(A/(pi*v_a*(1 + e)))^2)^(1/5)"),
    Formula("Speed at apoapsis", "epsilon = v_a^2*(e + 1)/(2*(e - 1))", fragile="e"),
    Formula(_RATIO, "eta = (r_a/r_p)^2", exactly="max(r_a/r_p, 1)^2"),
    Formula(_RATIO, "eta = ((1 + e)/(1 - e))^2", fragile="e"),
    Formula(_RATIO, "e = (sqrt(eta) - 1)/(sqrt(eta) + 1)"),
    Formula(_RATIO, "r_p = 2*a/(1 + sqrt(eta))"),
    Formula(_RATIO, "r_a = r_p*sqrt(eta)"),
    Formula(_RATIO, "r_a = b*eta^(1/4)"),
    Formula(_RATIO, "a = sqrt(A*(1 + sqrt(eta))/(2*pi*eta^(1/4)))"),
    Formula(_RATIO, "v_p = v_a*sqrt(eta)"),
)

_ATTRACTED: list[Rule] = provided(
    "attracts",
    Formula(_GEOMETRY, "r_p = a*(1 - e)", fragile="e"),
    Formula(_GEOMETRY, "a = r_p/(1 - e)", fragile="e"),
    Formula(_GEOMETRY, "p = a*(1 - e^2)", exactly="a*(1 - e)*(1 + e)", fragile="e"),
    Formula(_GEOMETRY, "a = p/(1 - e^2)", exactly="p/((1 - e)*(1 + e))", fragile="e"),
    Formula(_GEOMETRY, "p = r_p*(1 + e)"),
    Formula(_GEOMETRY, "r_p = p/(1 + e)"),
    Formula(_GEOMETRY, "e = 1 - r_p/a"),
    Formula(_GEOMETRY, "e = p/r_p - 1"),
    Formula(_GEOMETRY, "e = sqrt(1 - p/a)", fragile="p"),
    Formula("Angular momentum fixes the width", "mu = h^2/p"),
    Formula("Angular momentum", "h = sqrt(mu*p)"),
    Formula("Angular momentum fixes the width", "p = h^2/mu"),
    Formula("Vis-viva at periapsis", "v_p = sqrt(mu*(2/r_p - 1/a))"),
    Formula("Speed at periapsis", "r_p = mu*(1 + e)/v_p^2"),
    Formula("Speed at periapsis", "epsilon = v_p^2*(e - 1)/(2*(e + 1))", fragile="e", unless="a"),
    Formula("The circle has the least energy", "epsilon_min = -mu^2/(2*h^2)"),
    *provided(
        "not bound",
        Formula(_GEOMETRY, "a = -b^2/p"),
        Formula(_GEOMETRY, "a = -c/e"),
        Formula(_GEOMETRY, "a = -b/sqrt(e^2 - 1)", fragile="e"),
        Formula("Deflection", "a = -b*tan(delta/2)", fragile="delta"),
        Formula("Mean motion", "a = -sqrt(2*epsilon)/n"),
        Formula("Asymptote", "nu_inf = acos(-1/e)", exactly="(pi + delta)/2"),
        Formula("Asymptote", "delta = 2*nu_inf - pi"),
    ),
)

_REPELLED: list[Rule] = provided(
    "not attracts",
    Formula(_GEOMETRY, "r_p = a*(e + 1)"),
    Formula(_GEOMETRY, "a = r_p/(e + 1)"),
    Formula(_GEOMETRY, "p = a*(e^2 - 1)", exactly="a*(e - 1)*(e + 1)", fragile="e"),
    Formula(_GEOMETRY, "a = p/(e^2 - 1)", exactly="p/((e - 1)*(e + 1))", fragile="e"),
    Formula(_GEOMETRY, "e = r_p/a - 1"),
    Formula(_GEOMETRY, "e = 1 + p/r_p"),
    Formula(_GEOMETRY, "e = sqrt(1 + p/a)"),
    Formula(_GEOMETRY, "a = b^2/p"),
    Formula(_GEOMETRY, "a = c/e"),
    Formula(_GEOMETRY, "a = b/sqrt(e^2 - 1)", fragile="e"),
    Formula("Deflection", "a = b*tan(delta/2)", fragile="delta"),
    Formula("Angular momentum", "h = sqrt(-mu*p)"),
    Formula("Angular momentum fixes the width", "p = -h^2/mu"),
    Formula("Angular momentum fixes the width", "mu = -h^2/p"),
    Formula("Speed at periapsis", "epsilon = v_p^2*(e + 1)/(2*(e - 1))", fragile="e", unless="a"),
    Formula("Asymptote", "nu_inf = acos(1/e)", exactly="(pi - delta)/2"),
    Formula("Asymptote", "delta = pi - 2*nu_inf"),
)

_OPEN: list[Rule] = provided(
    "not bound",
    Formula("Energy far away", "v_inf = sqrt(2*epsilon)"),
    Formula("Characteristic energy", "C_3 = 2*epsilon"),
    Formula("The impact parameter is the semi-minor axis", "b_imp = b"),
    Formula("The impact parameter is the semi-minor axis", "b = b_imp"),
    Formula("Angular momentum far away", "h = b_imp*v_inf"),
    Formula(_GEOMETRY, "e = sqrt(1 + b^2/a^2)"),
    Formula(_GEOMETRY, "b = sqrt(r_p*(r_p - 2*a))", fragile="r_p"),
    Formula(_GEOMETRY, "a = (r_p^2 - b^2)/(2*r_p)", fragile="r_p"),
    Formula("Deflection", "delta = 2*asin(1/e)", fragile="e"),
    Formula(
        "Rutherford's formula", "delta = 2*atan(abs(a)/b)", exactly=lambda a, b: 2 * np.arctan2(abs(a), b)
    ),
    Formula("Rutherford's formula", "b = abs(a)*cot(delta/2)", fragile="delta"),
    Formula("Deflection", "e = 1/sin(delta/2)"),
    Formula("Mean motion", "n = sqrt(-mu/a^3)"),
    Formula("Mean motion", "a = -cbrt(mu/n^2)"),
    Formula("Mean motion", "mu = -n^2*a^3"),
)

_ANY: list[Rule] = [
    Formula("Altitude", "r_p = R + H_p"),
    Formula("Altitude", "H_p = r_p - R"),
    Formula("Altitude", "R = r_p - H_p"),
    Formula("Energy of an orbit", "epsilon = -mu/(2*a)"),
    Formula("Energy fixes the size", "a = -mu/(2*epsilon)"),
    Formula("Energy fixes the size", "mu = -2*a*epsilon"),
    Formula("Energy far away", "epsilon = v_inf^2/2"),
    Formula("Characteristic energy", "epsilon = C_3/2"),
    Formula("Eccentricity from energy and angular momentum", "e = sqrt(1 + 2*epsilon*h^2/mu^2)", fragile="h"),
    Formula(_GEOMETRY, "b = sqrt(abs(a)*p)"),
    Formula(_GEOMETRY, "p = b^2/abs(a)"),
    Formula(_GEOMETRY, "c = abs(a)*e"),
    Formula("Directrix", "d = p/e"),
    Formula("Directrix", "p = e*d"),
    Formula("Directrix", "e = p/d"),
    Formula("Energy and angular momentum", "b = h/sqrt(2*abs(epsilon))", unless="mu"),
    Formula("Kepler's second law", "A_dot = h/2"),
    Formula("Kepler's second law", "h = 2*A_dot"),
    Formula(_MOMENTUM, "v_p = h/r_p"),
    Formula(_MOMENTUM, "h = r_p*v_p"),
    Formula(_MOMENTUM, "r_p = h/v_p"),
]

CONIC = [*_BOUND_OR_NOT, *_CLOSED, *_ATTRACTED, *_REPELLED, *_OPEN, *_ANY]
