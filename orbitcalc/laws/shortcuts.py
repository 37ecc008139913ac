"""Forms that books use and the solver does not, since they lose digits or leave a quadrant open.

The working shows one only where it gives the value that was computed.
"""

from orbitcalc.laws.principles import ESCAPE_SPEED, VIS_VIVA
from orbitcalc.solver.rules import Rank, Shortcut, provided

_WAYS = ("outbound", "inbound")
_ENERGY = "Conservation of energy"
_FLYBY = "Eccentricity of a flyby"

CONIC = [
    Shortcut("Mean motion", "n = sqrt(mu/a^3)", "bound", gives="n a"),
    Shortcut("Parabola", "epsilon = 0", "e == 1 and p > 0"),
    Shortcut("Vis-viva at apoapsis", VIS_VIVA.at(v="v_a", r="r_a").equation, "bound", gives="v_a"),
    *provided(
        "not bound",
        Shortcut(_FLYBY, "e = 1 + r_p*v_inf^2/mu", "attracts"),
        Shortcut(_FLYBY, "e = sqrt(1 + (b_imp*v_inf^2/mu)^2)", gives="e b_imp"),
        Shortcut(_ENERGY, "v_p^2 = v_inf^2 + 2*mu/r_p"),
        Shortcut("Energy far away", "v_inf = sqrt(-mu/a)", gives="v_inf a"),
        Shortcut("Deflection", "sin(delta/2) = 1/e", rank=Rank.TEXTBOOK),
        Shortcut("Rutherford's formula", "tan(delta/2) = a_abs/b_imp", rank=Rank.TEXTBOOK),
    ),
]

POINT = [
    *provided(
        "attracts",
        Shortcut("Orbit equation", "r = p/(1 + e*cos(nu))", "e > 0", gives="nu", choices=_WAYS),
        Shortcut("Vis-viva", "v^2 = mu*(2/r - 1/a)", gives="r"),
    ),
    Shortcut(
        "Orbit equation, far branch", "r = p/(e*cos(nu) - 1)", "not attracts", gives="nu", choices=_WAYS
    ),
    Shortcut("Angular momentum", "h = r*v*cos(gamma)", gives="gamma", choices=_WAYS),
    Shortcut("Angular momentum", "h = r*v*cos(gamma)", "gamma == 0", gives="v"),
    Shortcut(_ENERGY, "v^2 = v_inf^2 + 2*mu/r", "not bound", gives="v v_inf"),
    Shortcut("Energy at a point", "epsilon = v^2/2 - mu/r", gives="v"),
    Shortcut("Level, and faster than a circle", "nu = 0", "v_r == 0; attracts; v > sqrt(mu/r)"),
    Shortcut("Level, and slower than a circle", "nu = pi", "v_r == 0; attracts; v < sqrt(mu/r)"),
    Shortcut("The point is periapsis", "r_p = r", "nu == 0"),
    Shortcut("The point is apoapsis", "r_a = r", "nu == pi"),
    Shortcut(
        "Escape speed", ESCAPE_SPEED.at(v_esc="v").equation, "epsilon == 0", gives="v", rank=Rank.TEXTBOOK
    ),
    Shortcut("At the escape speed", "epsilon = 0", "f_esc == 1"),
    Shortcut("At the top it is at rest", "epsilon = -mu/r_a", "h == 0 and bound", gives="r_a"),
]

TIMING = [
    *provided(
        "bound",
        Shortcut("Eccentric anomaly", "tan(E/2) = sqrt((1 - e)/(1 + e))*tan(nu/2)", gives="E"),
        Shortcut("True anomaly", "tan(nu/2) = sqrt((1 + e)/(1 - e))*tan(E/2)", gives="nu"),
        Shortcut("Kepler's equation", "M = E - e*sin(E)", gives="e"),
        Shortcut("Radius from the eccentric anomaly", "r = a*(1 - e*cos(E))", gives="a e"),
        Shortcut("Eccentric anomaly", "r = a*(1 - e*cos(E))", "h == 0", gives="E", choices=_WAYS),
        # It is the longer way in numbers, but gives the shorter formula in symbols.
        Shortcut(
            "Eccentric anomaly",
            "r = a*(1 - e*cos(E))",
            "e > 0",
            gives="E",
            choices=_WAYS,
            rank=Rank.LAST_RESORT,
        ),
    ),
    *provided(
        "hyperbolic and attracts",
        Shortcut("Hyperbolic anomaly", "tanh(E/2) = sqrt((e - 1)/(e + 1))*tan(nu/2)", gives="E"),
        Shortcut("True anomaly", "tan(nu/2) = sqrt((e + 1)/(e - 1))*tanh(E/2)", gives="nu"),
    ),
]

FROM_STATE = [
    Shortcut(
        "Eccentricity vector",
        "e_vec = cross(v_vec, h_vec)/mu - r_vec/r",
        "attracts",
        gives="e_vec",
        rank=Rank.TEXTBOOK,
    ),
]

TO_STATE = [
    *provided(
        "i == 0 and Omega == 0 and omega == 0",
        Shortcut("Position in the orbit's plane", "r_vec = r*vector(cos(nu), sin(nu), 0)", gives="r_vec"),
        Shortcut(
            "Velocity in the orbit's plane",
            "v_vec = sqrt(mu/p)*vector(-sin(nu), e + cos(nu), 0)",
            gives="v_vec",
        ),
    ),
    Shortcut("Angle from the node", "u = omega + nu", gives="u"),
    Shortcut(
        "Position from the elements",
        "r_vec = r*vector(cos(Omega)*cos(u) - sin(Omega)*sin(u)*cos(i), "
        "sin(Omega)*cos(u) + cos(Omega)*sin(u)*cos(i), sin(u)*sin(i))",
        gives="r_vec",
        rank=Rank.ROUNDABOUT,
    ),
    Shortcut(
        "Velocity from the elements",
        "v_vec = sqrt(mu/p)*vector("
        "-cos(Omega)*(sin(u) + e*sin(omega)) - sin(Omega)*(cos(u) + e*cos(omega))*cos(i), "
        "cos(Omega)*(cos(u) + e*cos(omega))*cos(i) - sin(Omega)*(sin(u) + e*sin(omega)), "
        "(cos(u) + e*cos(omega))*sin(i))",
        gives="v_vec",
        rank=Rank.ROUNDABOUT,
    ),
]

_LAGRANGE = "Lagrange's coefficients"
COASTING = [
    *(
        Shortcut("No time passes", f"{x} = {x_0}", "t == 0", gives=x)
        for x, x_0 in (("nu", "nu_0"), ("r", "r_0"), ("v", "v_0"), ("r_vec", "r_0_vec"), ("v_vec", "v_0_vec"))
    ),
    Shortcut(_LAGRANGE, "f_L = 1 - mu*r*(1 - cos(nu - nu_0))/h^2", gives="f_L", rank=Rank.TEXTBOOK),
    Shortcut(_LAGRANGE, "g_L = r*r_0*sin(nu - nu_0)/h", gives="g_L", rank=Rank.TEXTBOOK),
    Shortcut(_LAGRANGE, "g_L_dot = 1 - mu*r_0*(1 - cos(nu - nu_0))/h^2", gives="g_L_dot", rank=Rank.TEXTBOOK),
    Shortcut("Position", "r_vec = f_L*r_0_vec + g_L*v_0_vec", gives="r_vec", unless="e"),
    Shortcut("Velocity", "v_vec = (g_L_dot*r_vec - r_0_vec)/g_L", gives="v_vec", unless="e"),
    Shortcut("A radial path keeps its direction", "r_vec = r*r_0_vec/r_0", "h == 0", gives="r_vec"),
    Shortcut("A radial path keeps its direction", "v_vec = v_r*r_0_vec/r_0", "h == 0", gives="v_vec"),
]

_SYMMETRY = "The way down mirrors the way up"
FLIGHT = [
    Shortcut(_ENERGY, "v^2/2 - mu/r = -mu/r_max", "v_t == 0", gives="v", rank=Rank.TEXTBOOK),
    Shortcut(
        "Orbit equation, coming down", "R = p/(1 + e*cos(nu_hit))", "hits", gives="nu_hit", choices=_WAYS
    ),
    *provided(
        "hits and H == 0 and v_r > 0",
        Shortcut(_SYMMETRY, "v_hit = v", gives="v_hit"),
        Shortcut(_SYMMETRY, "x_ground = 2*R*(pi - nu)", gives="x_ground"),
        Shortcut(_SYMMETRY, "t_f = T - 2*t_p", gives="t_f"),
    ),
]

# A second mass this small changes none of the six digits shown.
_SMALL = "gravity and m_2 < 1e-7*m_1"
_NEGLIGIBLE = "The orbiting mass is negligible"
SATELLITE = provided(
    _SMALL,
    Shortcut("Gravitational parameter", "mu = G*m_1", gives="mu", rank=Rank.TEXTBOOK),
    Shortcut(_NEGLIGIBLE, "m = m_2", gives="m"),
    Shortcut(_NEGLIGIBLE, "M_tot = m_1", gives="M_tot"),
)
_TWO_BODIES = [Shortcut("Energy of an orbit", "E_tot = -G*m_1*m_2/(2*a)", "gravity")]
BOTH_BODIES = _TWO_BODIES + provided(
    _SMALL,
    Shortcut("Energy of an orbit", "E_tot = -mu*m_2/(2*a)", rank=Rank.TEXTBOOK),
)
_TWO_AT_POINT = provided(
    "gravity",
    Shortcut("Newton's law of gravitation", "F = G*m_1*m_2/r^2"),
    Shortcut("Potential energy", "U = -G*m_1*m_2/r"),
)
BOTH_AT_POINT = _TWO_AT_POINT + provided(
    _SMALL,
    Shortcut("Inverse-square law", "F = mu*m_2/r^2", rank=Rank.TEXTBOOK),
    Shortcut("Kinetic energy", "K = m_2*v^2/2", rank=Rank.TEXTBOOK),
    Shortcut("Potential energy", "U = -mu*m_2/r", rank=Rank.TEXTBOOK),
)

CIRCLE = [
    Shortcut("Angular velocity", "v = r*nu_dot"),
    Shortcut("Gravity supplies the centripetal force", "v = sqrt(mu/r)", gives="r", rank=Rank.TEXTBOOK),
    Shortcut("Energy of a circular orbit", "E_tot = -mu*m_2/(2*r)", _SMALL, rank=Rank.TEXTBOOK),
]

_RUTHERFORD = "Rutherford's formula"
_COSINES = "Law of cosines"
# A derivation in symbols goes without these, since it builds them up from the other laws.
IN_NUMBERS = [
    *provided(
        "not attracts",
        Shortcut(_RUTHERFORD, "tan(delta/2) = k_e*q_1*q_2/(2*E_tot*b_imp)", rank=Rank.TEXTBOOK),
        Shortcut("Head-on, it stops at its closest", "E_tot = k_e*q_1*q_2/r_p", "delta == pi"),
        Shortcut("Head-on, it stops at its closest", "E_tot = k_e*q_1*q_2/r_p", "b_imp == 0"),
        Shortcut("Closest approach", "r_p = k_e*q_1*q_2*(1 + 1/sin(delta/2))/(2*E_tot)", "b_imp > 0"),
    ),
    Shortcut("Rutherford's cross section", "sigma = (k_e*q_1*q_2/(4*E_tot*sin(delta/2)^2))^2", gives="sigma"),
    Shortcut(
        "Range of a ballistic flight",
        "sin(2*gamma + x_ground/(2*R)) = (2*mu/(R*v^2) - 1)*sin(x_ground/(2*R))",
        "hits and H == 0 and v_r > 0",
        gives="gamma",
    ),
    Shortcut("Parallax", "a = au*alpha/varpi"),
    Shortcut("Parts of the velocity", "v_r = sqrt(v^2 - v_t^2)", "v_r > 0", gives="v_r"),
    Shortcut("Parts of the velocity", "v_r = -sqrt(v^2 - v_t^2)", "v_r < 0", gives="v_r"),
    Shortcut("Vis-viva", "v_0 = sqrt(mu*(2/r_0 - 1/a_0))", gives="v_0", rank=Rank.TEXTBOOK),
    Shortcut("Parts of the velocity", "v_r_0 = sqrt(v_0^2 - v_t_0^2)", "v_r_0 > 0", gives="v_r_0"),
    Shortcut("Parts of the velocity", "v_r_0 = -sqrt(v_0^2 - v_t_0^2)", "v_r_0 < 0", gives="v_r_0"),
    Shortcut(
        "A burn along the velocity",
        "v = v_0 + Delta_v",
        "Delta_v_out == 0 and Delta_v_n == 0; Delta_v_pro > 0",
        gives="v",
        rank=Rank.TEXTBOOK,
    ),
    *provided(
        "gamma_0 == 0; Delta_v_n^2 == 0 and Delta_v_r != 0 and v_0 + Delta_v_t > 0",
        Shortcut(_COSINES, "v^2 = v_0^2 + Delta_v^2 + 2*v_0*Delta_v*cos(beta_b)", gives="v beta_b"),
        Shortcut(_COSINES, "Delta_v^2 = v^2 + v_0^2 - 2*v_0*v_t", gives="Delta_v v_t"),
        Shortcut("The new horizontal speed", "v_t = v_0 + Delta_v*cos(beta_b)", gives="v_t beta_b"),
        *(
            Shortcut(
                f"Energy and angular momentum, here and at {apsis}",
                f"v^2 = (r_0*v_t/{radius})^2 + 2*mu*(1/r_0 - 1/{radius})",
                gives="v v_t",
            )
            for apsis, radius in (("periapsis", "r_p"), ("apoapsis", "r_a"))
        ),
    ),
]
