"""How a first-year textbook derives each law that is not a principle or a definition.

The principles are Newton's laws of motion and of gravitation, with its potential energy and the shell
theorem; the conservation of energy, momentum and angular momentum; and that an orbit is a conic, whose
geometry is taken as known.

A proof lists the statements that lead up to its law, and leaves out the law itself. The mass `m` is the
orbiting one, or the reduced mass if both bodies move. `v_c` is the speed on a circular orbit, whatever the
problem calls it. `derivations.py` puts a proof into the symbols of any role. Only the law's own `mu` can say
which body an orbit is about, so a law that lacks it and serves about several bodies is proved without it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from orbitcalc.solver.rules import Rank, Shortcut

# The symbols that only proofs use, and that the catalogue therefore lacks.
OWN_SYMBOLS = {
    "v_R": "the speed where a path just grazes the surface",
    "m_t": "any small mass",
    "m_in": "the mass that is nearer the centre than the point is",
}


class Statement(NamedTuple):
    """An equation, with the reason for it. Maths in the words stands between dollar signs."""

    words: str
    equation: str


class Result(Statement):
    """A law that has a proof of its own, which is shown before it."""


# The proofs of one law, by the condition under which each applies. The first that holds is taken.
Cases: TypeAlias = Mapping[str, Sequence[Statement]]
OTHERWISE = ""
_RADIAL = "h == 0"
_REPELLED = "not attracts"
_CIRCULAR = "e == 0"


def _always(*statements: Statement) -> Cases:
    return {OTHERWISE: statements}


def _unless_radial(*statements: Statement) -> Cases:
    """Return a proof that needs a periapsis. A radial path has none, and obeys the law only as a limit."""
    return {_RADIAL: (), OTHERWISE: statements}


def _centripetal(speed: str, radius: str) -> Statement:
    return Statement(
        "Gravity supplies the centripetal force, and the mass $m$ cancels",
        f"mu*m/{radius}^2 = m*{speed}^2/{radius}",
    )


def _one_lap(speed: str, radius: str, period: str = "T") -> Statement:
    return Statement("One lap takes one period", f"{speed} = 2*pi*{radius}/{period}")


def _energy_at(speed: str, radius: str) -> Statement:
    return Statement(
        "The energy per unit mass is kinetic plus potential, and is conserved",
        f"epsilon = {speed}^2/2 - mu/{radius}",
    )


def _same_energy(where: str, first: tuple[str, str], second: tuple[str, str]) -> Statement:
    """Return the conservation of energy between two points, each of which is a speed and a radius."""
    sides = (f"{speed}^2/2 - mu/{radius}" for speed, radius in (first, second))
    return Statement(f"Energy is conserved {where}", " = ".join(sides))


def _energy_from_afar(speed: str, radius: str) -> Statement:
    return Statement(
        "Energy is conserved, and far away it is all kinetic", f"v_inf^2/2 = {speed}^2/2 - mu/{radius}"
    )


def _escape(speed: str, potential_energy: str, mass: str = "m_t") -> Statement:
    return Statement(
        f"Energy is conserved, and a mass ${mass}$ that just escapes has none left far away",
        f"{mass}*{speed}^2/2 {potential_energy} = 0",
    )


def _weight(field: str, force: str) -> Statement:
    return Statement(
        "The weight of a mass $m_t$ is the pull of gravity on it, and $m_t$ cancels", f"m_t*{field} = {force}"
    )


# Circles

_ENERGY_OF_A_CIRCLE = Result("So the energy of a circular orbit is", "epsilon = -mu/(2*r)")
_MASS_OF_A_SPHERE = Statement("The mass is the density times the volume", "m_1 = 4*pi*R^3*rho_1/3")
_ESCAPE_SPEED = Result("So the escape speed is", "v_esc = sqrt(2*mu/r)")


def _skimming(period: str) -> Cases:
    return _always(
        Statement(
            "At the surface gravity supplies just the centripetal force, and the mass $m$ cancels",
            f"G*m_1*m/R^2 = m*(2*pi/{period})^2*R",
        ),
        _MASS_OF_A_SPHERE,
        Statement("Substitute the mass, and the radius cancels", f"4*pi*G*rho_1/3 = (2*pi/{period})^2"),
    )


def _period_of_a_circle(radius: str) -> list[Statement]:
    return [
        _centripetal("v_c", radius),
        _one_lap("v_c", radius),
        Statement("Substitute the speed", f"mu/{radius}^2 = 4*pi^2*{radius}/T^2"),
    ]


def _energy_of_a_circle(radius: str) -> list[Statement]:
    return [
        _centripetal("v_c", radius),
        _energy_at("v_c", radius),
        Statement("Substitute the speed", f"epsilon = mu/(2*{radius}) - mu/{radius}"),
    ]


_CIRCLES: dict[str, Cases] = {
    "v = sqrt(mu/r)": _always(_centripetal("v", "r")),
    "T = 2*pi*sqrt(r^3/mu)": _always(*_period_of_a_circle("r")),
    "epsilon = -mu/(2*r)": _always(*_energy_of_a_circle("r")),
    "epsilon = -v^2/2": _always(
        _centripetal("v", "r"),
        _energy_at("v", "r"),
        Statement("Substitute for the potential energy", "epsilon = v^2/2 - v^2"),
    ),
    "E_tot = -K": _always(
        _centripetal("v", "r"),
        Statement("So the potential energy is minus twice the kinetic energy", "U = -2*K"),
        Statement("The energy is kinetic plus potential", "E_tot = K + U"),
    ),
    "v = sqrt(2*mu/r)": _always(_escape("v", "- mu*m/r", "m")),
    "v_esc = sqrt(2)*v": _always(_ESCAPE_SPEED, _centripetal("v", "r")),
    "T = sqrt(3*pi/(G*rho_1))": _skimming("T"),
    "T_rot = sqrt(3*pi/(G*rho_1))": _skimming("T_rot"),
    "r_sync = cbrt(mu*T_rot^2/(4*pi^2))": _always(
        Statement(
            "Gravity supplies the centripetal force for one lap in each rotation, and the mass $m$ cancels",
            "mu*m/r_sync^2 = m*(2*pi/T_rot)^2*r_sync",
        ),
        Statement("Collect the radius on one side", "r_sync^3 = mu*T_rot^2/(4*pi^2)"),
    ),
    "epsilon_min = -mu^2/(2*h^2)": _unless_radial(
        Statement(
            "The least energy is a circle's, where gravity supplies the centripetal force on a mass $m$",
            "mu*m/r_c^2 = m*(h/r_c)^2/r_c",
        ),
        Statement("So that circle's radius is", "r_c = h^2/mu"),
        Statement("Its energy per unit mass is kinetic plus potential", "epsilon_min = (h/r_c)^2/2 - mu/r_c"),
    ),
}

# Conics

_ENERGY_OF_AN_ORBIT = Result("The energy of an orbit depends only on its size", "epsilon = -mu/(2*a)")
_KEPLERS_THIRD = Result("This is Kepler's third law", "T = 2*pi*sqrt(a^3/mu)")
_WIDTH = Result("So the angular momentum fixes the semi-latus rectum", "p = h^2/mu")
_REPELLED_WIDTH = Result(_WIDTH.words, "p = -h^2/mu")
_ECCENTRICITY = Result(
    "So the energy and the angular momentum fix the eccentricity", "e = sqrt(1 + 2*epsilon*h^2/mu^2)"
)
_PERIAPSIS_SPEED = Result("So the speed at periapsis is", "v_p = sqrt(mu*(1 + e)/r_p)")

_BENDING = "At periapsis a conic has radius of curvature $p$, and the force on a mass $m$ is all centripetal"
_CURVATURE = Statement(_BENDING, "mu*m/r_p^2 = m*v_p^2/p")
_MOMENTUM_AT_PERIAPSIS = Statement("At periapsis the velocity is perpendicular to the radius", "h = r_p*v_p")
_MOMENTUM_AT_APSIDES = Statement("Angular momentum is conserved between the apsides", "r_p*v_p = r_a*v_a")
_AT_PERIAPSIS = "By the geometry of the conic, periapsis is at"
_PERIAPSIS = Statement(_AT_PERIAPSIS, "r_p = p/(1 + e)")
_APSIDES = Statement("By the geometry of the ellipse", "r_a/r_p = (1 + e)/(1 - e)")
_LATUS_RECTUM = Statement("By the geometry of the conic", "p = a*(1 - e^2)")
_EQUAL_AREAS = Statement(
    "Angular momentum is conserved, so the radius sweeps the ellipse's area at the steady rate $h/2$",
    "h*T/2 = pi*a*b",
)
_FAR_ENERGY = Statement("Far away the energy is all kinetic", "epsilon = v_inf^2/2")

_FROM_THE_SHAPE = "Write the speed and the radius at periapsis in terms of $p$ and $e$"
_ATTRACTED_ENERGY = [
    _WIDTH,
    _energy_at("v_p", "r_p"),
    _PERIAPSIS,
    Statement(_FROM_THE_SHAPE, "epsilon = -mu*(1 - e^2)/(2*p)"),
]
_REPELLED_ENERGY = [
    _REPELLED_WIDTH,
    _energy_at("v_p", "r_p"),
    Statement(_AT_PERIAPSIS, "r_p = p/(e - 1)"),
    Statement(_FROM_THE_SHAPE, "epsilon = -mu*(e^2 - 1)/(2*p)"),
]
_WITHOUT_P = Statement("Substitute for $p$", "epsilon = mu^2*(e^2 - 1)/(2*h^2)")
_FROM_ONE_POINT = _unless_radial(
    _ECCENTRICITY,
    _energy_at("v", "r"),
    Statement("Only the velocity across the radius carries angular momentum", "h = r*v*cos(gamma)"),
    Statement("Substitute both", "e^2 = 1 + (r*v^2/mu - 2)*r*v^2/mu*cos(gamma)^2"),
)
_CLIMB = [
    Statement("Differentiate the orbit equation with respect to time", "v_r = r^2*nu_dot*e*sin(nu)/p"),
    Statement("Angular momentum is conserved", "h = r^2*nu_dot"),
]

_CONICS: dict[str, Cases] = {
    "p = h^2/mu": _unless_radial(_CURVATURE, _MOMENTUM_AT_PERIAPSIS),
    "p = -h^2/mu": _unless_radial(Statement(_BENDING, "-mu*m/r_p^2 = m*v_p^2/p"), _MOMENTUM_AT_PERIAPSIS),
    "h = sqrt(mu*a*(1 - e^2))": _unless_radial(_WIDTH, _LATUS_RECTUM),
    "epsilon = -mu/(2*a)": {
        "h == 0 and bound": [
            Statement("At the top of a radial path the body is at rest", "epsilon = -mu/r_a"),
            Statement("The path is a flattened ellipse, from the centre to the top", "r_a = 2*a"),
        ],
        _RADIAL: [],  # on an open radial path, this law defines a
        _REPELLED: [*_REPELLED_ENERGY, Statement(_LATUS_RECTUM.words, "p = a*(e^2 - 1)")],
        _CIRCULAR: _energy_of_a_circle("a"),
        "bound": [
            _MOMENTUM_AT_APSIDES,
            _same_energy("between the apsides", ("v_p", "r_p"), ("v_a", "r_a")),
            Statement("Eliminate the speed at apoapsis", "v_p^2/2 = mu*r_a/(r_p*(r_p + r_a))"),
            Statement("Add the potential energy at periapsis", "epsilon = -mu/(r_p + r_a)"),
            Statement("The apsides are the ends of the major axis", "r_p + r_a = 2*a"),
        ],
        OTHERWISE: [*_ATTRACTED_ENERGY, _LATUS_RECTUM],
    },
    "v = sqrt(mu*(2/r - 1/a))": _always(_ENERGY_OF_AN_ORBIT, _energy_at("v", "r")),
    "v^2 = mu*(2/r - 1/a)": _always(_ENERGY_OF_AN_ORBIT, _energy_at("v", "r")),
    "T = 2*pi*sqrt(a^3/mu)": {
        _RADIAL: [
            _ENERGY_OF_AN_ORBIT,
            Statement(
                "Add up distance over speed, out and back, with the speed from the conservation of energy",
                "T = 2*integral(1/sqrt(2*mu/rho - mu/a), 0, 2*a)",
            ),
        ],
        _CIRCULAR: _period_of_a_circle("a"),
        OTHERWISE: [
            _WIDTH,
            _EQUAL_AREAS,
            Statement(_APSIDES.words, "p = b^2/a"),
            Statement("Square the area, substitute for $h$ and $b$, and cancel $p$", "mu*T^2/4 = pi^2*a^3"),
        ],
    },
    "n = sqrt(mu/a^3)": _always(
        _KEPLERS_THIRD, Statement("The mean motion is a turn a period", "n = 2*pi/T")
    ),
    "e = sqrt(1 + 2*epsilon*h^2/mu^2)": {
        _RADIAL: [],
        _REPELLED: [*_REPELLED_ENERGY, _WITHOUT_P],
        OTHERWISE: [*_ATTRACTED_ENERGY, _WITHOUT_P],
    },
    "e = sqrt((r*v^2/mu - 1)^2*cos(gamma)^2 + sin(gamma)^2)": _FROM_ONE_POINT,
    "e^2 = (r*v^2/mu - 1)^2*cos(gamma)^2 + sin(gamma)^2": _FROM_ONE_POINT,
    "v_p = sqrt(mu*(1 + e)/r_p)": _unless_radial(_CURVATURE, _PERIAPSIS),
    "v_p = (1 + e)*sqrt(mu/(e*d))": _unless_radial(
        _CURVATURE, _PERIAPSIS, Statement("By the definition of the directrix", "p = e*d")
    ),
    "v_a = sqrt(mu*(1 - e)/r_a)": _unless_radial(_PERIAPSIS_SPEED, _MOMENTUM_AT_APSIDES, _APSIDES),
    "e = (v_p - v_a)/(v_p + v_a)": _unless_radial(
        _MOMENTUM_AT_APSIDES,
        _APSIDES,
        Statement("So the speeds are in the ratio", "v_p/v_a = (1 + e)/(1 - e)"),
    ),
    "epsilon = -v_p*v_a/2": _unless_radial(
        _MOMENTUM_AT_APSIDES,
        Statement(
            "Energy is conserved, and the potential energy goes inversely with the radius",
            "(epsilon - v_p^2/2)*r_p = (epsilon - v_a^2/2)*r_a",
        ),
        Statement("Eliminate the radii", "epsilon*(v_a - v_p) = v_p*v_a*(v_p - v_a)/2"),
    ),
    "eta = ((1 + e)/(1 - e))^2": _unless_radial(
        Statement(
            "Angular momentum is conserved, so the angular velocity is $h$ over the radius squared",
            "eta = (h/r_p^2)/(h/r_a^2)",
        ),
        _APSIDES,
    ),
    "v_r = abs(mu)*e*sin(nu)/h": {
        _RADIAL: [],
        _REPELLED: [_REPELLED_WIDTH, *_CLIMB],
        OTHERWISE: [_WIDTH, *_CLIMB],
    },
    "v_r = mu*e*sin(nu)/h": _unless_radial(_WIDTH, *_CLIMB),
    "tan(gamma) = e*sin(nu)/(1 + e*cos(nu))": _unless_radial(
        _CLIMB[0],
        Statement("Divide by the speed across the radius", "tan(gamma) = v_r/(r*nu_dot)"),
        Statement("By the orbit equation", "r/p = 1/(1 + e*cos(nu))"),
    ),
}

# Flights


def _to_an_apsis(where: str, speed: str, radius: str, end_speed: str, level: bool) -> Cases:
    """Return the proof of the speed that makes a path level at another radius."""
    across = speed if level else f"{speed}*cos(gamma)"
    ratio = f"r/{radius}" if level else f"r*cos(gamma)/{radius}"
    return _always(
        Statement(
            f"Angular momentum is conserved from the start to {where}, where the path is level",
            f"r*{across} = {radius}*{end_speed}",
        ),
        _same_energy(f"from the start to {where}", (speed, "r"), (end_speed, radius)),
        Statement(
            f"Eliminate the speed at {where}", f"{speed}^2*(1 - ({ratio})^2) = 2*mu*(1/r - 1/{radius})"
        ),
    )


_GRAZE, _TOP = "the grazing point", "the highest point"
_FLIGHTS: dict[str, Cases] = {
    "v_graze = sqrt(2*mu*R/(r*(r + R)))": _to_an_apsis(_GRAZE, "v_graze", "R", "v_R", level=True),
    "v_graze = sqrt(2*mu*R*(r - R)/(r*((r*cos(gamma))^2 - R^2)))": _to_an_apsis(
        _GRAZE, "v_graze", "R", "v_R", level=False
    ),
    "v = sqrt(2*mu*r_max/(r*(r + r_max)))": _to_an_apsis(_TOP, "v", "r_max", "v_a", level=True),
    "v = sqrt(2*mu*(1/r - 1/r_max)/(1 - (r*cos(gamma)/r_max)^2))": _to_an_apsis(
        _TOP, "v", "r_max", "v_a", level=False
    ),
    "v = sqrt(2*mu*r_a*(r_a - r)/(r*(r_a^2 - r^2*cos(gamma)^2)))": _to_an_apsis(
        "apoapsis", "v", "r_a", "v_a", level=False
    ),
    "v = sqrt(2*mu*r_p*(r_p - r)/(r*(r_p^2 - r^2*cos(gamma)^2)))": _to_an_apsis(
        "periapsis", "v", "r_p", "v_p", level=False
    ),
    "v_hit = sqrt(v^2 + 2*mu*(1/R - 1/r))": _always(
        _same_energy("from the start to the ground", ("v", "r"), ("v_hit", "R"))
    ),
    "v_r_hit = -sqrt(v_hit^2 - (h/R)^2)": _always(
        Statement("Angular momentum is conserved down to the ground", "h = R*v_t_hit"),
        Statement("The velocity has a radial and a transverse part", "v_hit^2 = v_r_hit^2 + v_t_hit^2"),
    ),
}

# Hyperbolas

_FAR_MOMENTUM = Statement("Far away the lever arm is the impact parameter", "h = b_imp*v_inf")
_DEFLECTION = Result("So the eccentricity fixes the deflection", "sin(delta/2) = 1/e")
_RUTHERFORD = Result("This is Rutherford's formula", "tan(delta/2) = a_abs/b_imp")
_KICK = Result("So the relative velocity changes by", "Delta_v_rel = 2*v_inf*sin(delta/2)")
_LAB_ENERGY = Statement("In the laboratory only the projectile moves at first", "E_lab = m_2*v_inf^2/2")

_UNBOUNDED = "Along an asymptote the orbit equation gives an infinite radius"
_BETWEEN = "The path turns from one asymptote to the other"
_NEAR_ASYMPTOTE = Statement(_UNBOUNDED, "1 + e*cos(nu_inf) = 0")
_FAR_ASYMPTOTE = Statement(_UNBOUNDED, "e*cos(nu_inf) - 1 = 0")
_TURN: Cases = {
    _REPELLED: [_FAR_ASYMPTOTE, Statement(_BETWEEN, "delta = pi - 2*nu_inf")],
    OTHERWISE: [_NEAR_ASYMPTOTE, Statement(_BETWEEN, "delta = 2*nu_inf - pi")],
}
_SEMI_MINOR_AXIS = Statement("By the geometry of the hyperbola", "b = a_abs*sqrt(e^2 - 1)")
_RELATIVE_ENERGY = _always(
    _LAB_ENERGY,
    Statement("The relative motion has the energy of the reduced mass", "E_tot = m*v_inf^2/2"),
    Statement("The reduced mass is", "m = m_1*m_2/(m_1 + m_2)"),
)
_LAB_ANGLE = _always(
    Statement(
        "Add the centre of mass's velocity to the projectile's turned share of the relative velocity",
        "tan(delta_lab) = m_1*v_inf*sin(delta)/(m_1*v_inf*cos(delta) + m_2*v_inf)",
    ),
    Statement("Write this with the mass ratio", "tan(delta_lab) = sin(delta)/(cos(delta) + q)"),
)

_HYPERBOLAS: dict[str, Cases] = {
    "v^2 = v_inf^2 + 2*mu/r": _always(_energy_from_afar("v", "r")),
    "v = sqrt(v_inf^2 + 2*mu/r)": _always(_energy_from_afar("v", "r")),
    "v_inf = sqrt(-mu/a)": _always(_ENERGY_OF_AN_ORBIT, _FAR_ENERGY),
    "e = 1 + r_p*v_inf^2/mu": _unless_radial(
        _PERIAPSIS_SPEED,
        _energy_from_afar("v_p", "r_p"),
        Statement("Substitute the speed at periapsis", "v_inf^2 = mu*(e - 1)/r_p"),
    ),
    "e = sqrt(1 + (b_imp*v_inf^2/mu)^2)": _always(_ECCENTRICITY, _FAR_ENERGY, _FAR_MOMENTUM),
    "b_imp = r_p*sqrt(1 + 2*mu/(r_p*v_inf^2))": _unless_radial(
        Statement(
            "Energy is conserved from far away to periapsis, where angular momentum gives the speed",
            "v_inf^2/2 = (b_imp*v_inf/r_p)^2/2 - mu/r_p",
        ),
        Statement("Collect the impact parameter", "b_imp^2 = r_p^2 + 2*mu*r_p/v_inf^2"),
    ),
    "b_cap = sqrt(R*(R - 2*a))": _always(
        Result("So the size of the hyperbola fixes the speed far away", "v_inf = sqrt(-mu/a)"),
        Statement("Angular momentum is conserved on the path that just grazes", "b_cap*v_inf = R*v_R"),
        _energy_from_afar("v_R", "R"),
        Statement("Eliminate the speed at the grazing point", "b_cap^2 = R^2 + 2*mu*R/v_inf^2"),
    ),
    "nu_inf = acos(-1/e)": _always(_NEAR_ASYMPTOTE),
    "nu_inf = acos(1/e)": _always(_FAR_ASYMPTOTE),
    "sin(delta/2) = 1/e": _TURN,
    "delta = 2*asin(1/e)": _TURN,
    "delta = 2*atan(a_abs/b)": _always(_DEFLECTION, _SEMI_MINOR_AXIS),
    "tan(delta/2) = a_abs/b_imp": _always(
        _DEFLECTION, _SEMI_MINOR_AXIS, Statement("An asymptote misses the focus by $b$", "b_imp = b")
    ),
    "sigma = (a_abs/(2*sin(delta/2)^2))^2": _always(
        _RUTHERFORD,
        Statement(
            "Divide the area of a thin ring of impact parameters by the solid angle that it scatters into",
            "sigma = b_imp/sin(delta)*a_abs/(2*sin(delta/2)^2)",
        ),
    ),
    "Delta_v_rel = 2*v_inf*sin(delta/2)": _always(
        Statement(
            "Energy is conserved, so the velocity only turns, and the law of cosines gives its change",
            "Delta_v_rel^2 = 2*v_inf^2*(1 - cos(delta))",
        )
    ),
    "E_tot = E_lab*m_1/M_tot": _RELATIVE_ENERGY,
    "E_tot = E_lab/(1 + q)": _RELATIVE_ENERGY,
    "delta_lab = delta/2": _LAB_ANGLE,
    "delta_lab = atan2(sin(delta), cos(delta) + q)": _LAB_ANGLE,
    "delta = delta_lab + asin(q*sin(delta_lab))": _LAB_ANGLE,
    "sin(delta - delta_lab) = q*sin(delta_lab)": _LAB_ANGLE,
    "E_rec = 4*q*E_lab*sin(delta/2)^2/(1 + q)^2": _always(
        _KICK,
        Statement(
            "Momentum is conserved, so the target recoils with its share of that change",
            "E_rec = m_1*(m_2*Delta_v_rel/(m_1 + m_2))^2/2",
        ),
        _LAB_ENERGY,
    ),
}

# Two bodies

_TOTAL_MASS = Statement("The total mass is", "M_tot = m_1 + m_2")
_BALANCE = Statement("The bodies balance about their centre of mass", "m_1*a_1 = m_2*a_2")
_OPPOSITE = Statement("They are on opposite sides of it", "a = a_1 + a_2")
_SHARES_OF_THE_ORBIT = _always(_BALANCE, _OPPOSITE, _TOTAL_MASS)
_SHARES_OF_THE_SPEED = _always(
    Statement("About the centre of mass the two momenta cancel", "m_1*v_1 = m_2*v_2"),
    Statement("The bodies move in opposite directions", "v = v_1 + v_2"),
    _TOTAL_MASS,
)
_KEPLER_FOR_A_BINARY = Result(_KEPLERS_THIRD.words, "T = 2*pi*sqrt(a^3/(G*M_tot))")
_SHARE_OF_BODY_1 = Result("So body 1's share of the orbit is", "a_1 = a*m_2/M_tot")
_SHARE_OF_BODY_2 = Result("So body 2's share of the orbit is", "a_2 = a*m_1/M_tot")
_FROM_MASS_FUNCTION = _always(
    Result("So the mass function depends only on the masses and the tilt", "f = (m_2*sin(i))^3/M_tot^2"),
    _TOTAL_MASS,
)
_WHOLE_ENERGY = Statement("The energy is that per unit mass times the reduced mass", "E_tot = m*epsilon")
_SATELLITES_ENERGY = Statement("The energy is that per unit mass times the light mass", "E_tot = m_2*epsilon")


def _amplitude(body: int) -> Cases:
    """Return the proof of one body's radial-velocity amplitude."""
    return {
        _CIRCULAR: [
            _one_lap(f"v_{body}", f"a_{body}"),
            Statement("Only the velocity along the line of sight is seen", f"K_{body} = v_{body}*sin(i)"),
        ],
        OTHERWISE: [
            Statement(
                "Along the line of sight, the body's velocity swings by its share of both apsis speeds",
                f"2*K_{body} = a_{body}/a*(v_p + v_a)*sin(i)",
            ),
            Statement("Angular momentum is conserved", "v_p + v_a = h/(a*(1 - e)) + h/(a*(1 + e))"),
            _EQUAL_AREAS,
            Statement(_APSIDES.words, "b = a*sqrt(1 - e^2)"),
        ],
    }


_TWO_BODIES: dict[str, Cases] = {
    "mu = G*M_tot": {
        "light": [],
        OTHERWISE: [
            Statement(
                "Each body pulls the other, so their relative acceleration is the sum of the two",
                "mu/r^2 = G*m_1/r^2 + G*m_2/r^2",
            ),
            _TOTAL_MASS,
        ],
    },
    "a_1 = a*m_2/M_tot": _SHARES_OF_THE_ORBIT,
    "a_2 = a*m_1/M_tot": _SHARES_OF_THE_ORBIT,
    "a_2 = a/(1 + q)": _always(_BALANCE, _OPPOSITE),
    "q = a_1/a_2": _always(_BALANCE),
    "q = alpha_1/(alpha - alpha_1)": _always(
        _BALANCE, _OPPOSITE, Statement("Angles on the sky go as the lengths", "alpha_1/alpha = a_1/a")
    ),
    "q = K_1/K_2": _always(
        Statement("The two momenta cancel, along the line of sight too", "m_1*K_1 = m_2*K_2")
    ),
    "v_1 = v*m_2/M_tot": _SHARES_OF_THE_SPEED,
    "v_2 = v*m_1/M_tot": _SHARES_OF_THE_SPEED,
    "C_K = 4*pi^2/(G*M_tot)": _always(
        _KEPLER_FOR_A_BINARY, Statement("Kepler's constant is", "C_K = T^2/a^3")
    ),
    "m_2^3/M_tot^2 = 4*pi^2*a_1^3/(G*T^2)": _always(_KEPLER_FOR_A_BINARY, _SHARE_OF_BODY_1),
    "m_1^3/M_tot^2 = 4*pi^2*a_2^3/(G*T^2)": _always(_KEPLER_FOR_A_BINARY, _SHARE_OF_BODY_2),
    "m_2^3/(m_1 + m_2)^2 = 4*pi^2*a_1^3/(G*T^2)": _always(_KEPLER_FOR_A_BINARY, _SHARE_OF_BODY_1),
    "m_1^3/(m_2 + m_1)^2 = 4*pi^2*a_2^3/(G*T^2)": _always(_KEPLER_FOR_A_BINARY, _SHARE_OF_BODY_2),
    "K_1 = 2*pi*a_1*sin(i)/(T*sqrt(1 - e^2))": _amplitude(1),
    "K_2 = 2*pi*a_2*sin(i)/(T*sqrt(1 - e^2))": _amplitude(2),
    "f = (m_2*sin(i))^3/M_tot^2": _always(
        _KEPLER_FOR_A_BINARY,
        _SHARE_OF_BODY_1,
        Result("So the radial velocity has the amplitude", "K_1 = 2*pi*a_1*sin(i)/(T*sqrt(1 - e^2))"),
        Statement("The mass function collects what is observed", "f = T*K_1^3*(1 - e^2)^(3/2)/(2*pi*G)"),
        Statement("Substitute the amplitude", "f = 4*pi^2*(a_1*sin(i))^3/(G*T^2)"),
    ),
    "m_2 = f*(1 + 1/q)^2/sin(i)^3": _FROM_MASS_FUNCTION,
    "(m_2*sin(i))^3/(m_1 + m_2)^2 = f": _FROM_MASS_FUNCTION,
    "m_min^3/(m_1 + m_min)^2 = f": _FROM_MASS_FUNCTION,
    "m_min = f*(1 + 1/q)^2": _FROM_MASS_FUNCTION,
    "m_min = cbrt(f*M_tot^2)": _FROM_MASS_FUNCTION,
    "E_tot = -k/(2*a)": _always(
        _ENERGY_OF_AN_ORBIT, _WHOLE_ENERGY, Statement("The force acts on the reduced mass", "k = mu*m")
    ),
    "E_tot = -G*m_1*m_2/(2*a)": _always(
        _ENERGY_OF_AN_ORBIT, _WHOLE_ENERGY, Statement("Gravity acts on the reduced mass", "mu*m = G*m_1*m_2")
    ),
    "E_tot = -mu*m_2/(2*a)": _always(_ENERGY_OF_AN_ORBIT, _SATELLITES_ENERGY),
    "E_tot = -mu*m_2/(2*r)": _always(_ENERGY_OF_A_CIRCLE, _SATELLITES_ENERGY),
}


def _for_a_binary(statements: Sequence[Statement]) -> list[Statement]:
    """Return the same statements with the total mass in place of mu."""
    return [each._replace(equation=each.equation.replace("mu", "(G*M_tot)")) for each in statements]


def _two_circles(distance: str) -> list[Statement]:
    """Return the proof of a circular binary's period, from the force on each body."""
    return [
        *(
            Statement(
                f"Body {body} circles the centre of mass, and gravity supplies its centripetal force",
                f"G*m_1*m_2/{distance}^2 = m_{body}*(2*pi/T)^2*a_{body}",
            )
            for body in (1, 2)
        ),
        Statement(_OPPOSITE.words, f"{distance} = a_1 + a_2"),
        _TOTAL_MASS,
        Statement("Cancel each body's own mass, and add", f"G*M_tot/{distance}^2 = (2*pi/T)^2*{distance}"),
    ]


_BINARY_PERIOD: Cases = {
    "e == 0 and m_2 == 0": _for_a_binary(_period_of_a_circle("a")),
    _CIRCULAR: _two_circles("a"),
    OTHERWISE: _for_a_binary(_CONICS[_KEPLERS_THIRD.equation][OTHERWISE]),
}

# Gravity without an orbit

_SURFACE_GRAVITY = Result("So the surface gravity is", "g = G*m_1/R^2")
_FIELD = Result("So the field is", "g_2 = G*m_1/r^2")
_FIELD_INSIDE = Result("So the field inside grows with the radius", "g_2 = g*r/R")
_WEIGHTS = Statement("The same mass is weighed in both places", "F/W_s = g_2/g")
_MASS_INSIDE = Statement("The sphere is uniform, so mass goes as volume", "m_in = m_1*r^3/R^3")
_SHELLS = "The shells above the point pull equally in all directions, so only the mass below it counts"
_DEEPER = "So the potential inside is"


def _potential_inside(mu: str) -> Cases:
    return _always(
        _FIELD_INSIDE,
        Statement(
            "From the surface down, the potential falls by the mean field times the depth",
            f"Phi_g = -{mu}/R - (g + g_2)/2*(R - r)",
        ),
    )


def _lagrange_point(distance: str, side: str) -> Cases:
    """Return the proof for L1 or L2. The side is "-" between the bodies, and "+" beyond body 2."""
    return _always(
        Statement(
            "The two pulls keep the point circling the centre of mass at the bodies' own rate",
            f"G*m_1/(r {side} {distance})^2 {side} G*m_2/{distance}^2"
            f" = G*(m_1 + m_2)/r^3*(r*m_1/(m_1 + m_2) {side} {distance})",
        )
    )


_POTENTIAL_INSIDE = Result(_DEEPER, "Phi_g = -G*m_1*(3*R^2 - r^2)/(2*R^3)")
_POTENTIAL_INSIDE_BY_MU = Result(_DEEPER, "Phi_g = -mu*(3*R^2 - r^2)/(2*R^3)")
_GRAVITY: dict[str, Cases] = {
    "g = mu/R^2": _always(_weight("g", "mu*m_t/R^2")),
    "g = G*m_1/R^2": _always(_weight("g", "G*m_1*m_t/R^2")),
    "g = 4*pi*G*rho_1*R/3": _always(_SURFACE_GRAVITY, _MASS_OF_A_SPHERE),
    "g_r = mu/r^2": _always(_weight("g_r", "mu*m_t/r^2")),
    "g_2 = mu/r^2": _always(_weight("g_2", "mu*m_t/r^2")),
    "g_2 = G*m_1/r^2": _always(_weight("g_2", "G*m_1*m_t/r^2")),
    "g_1 = G*m_2/r^2": _always(Statement("Gravity accelerates body 1 too", "m_1*g_1 = G*m_1*m_2/r^2")),
    "g_2 = g*R^2/r^2": _always(_FIELD, _SURFACE_GRAVITY),
    "F = W_s*R^2/r^2": _always(_FIELD, _SURFACE_GRAVITY, _WEIGHTS),
    "v_esc = sqrt(2*G*m_1/r)": _always(_escape("v_esc", "- G*m_1*m_t/r")),
    "v_esc = sqrt(2*g_2*r)": _always(_FIELD, _escape("v_esc", "- G*m_1*m_t/r")),
    "r_S = 2*G*m_1/c_light^2": _always(
        Statement(
            "At this radius a mass $m_t$ needs the speed of light to escape, as relativity confirms",
            "m_t*c_light^2/2 - G*m_1*m_t/r_S = 0",
        )
    ),
    "g_2 = g*r/R": _always(_SURFACE_GRAVITY, _MASS_INSIDE, Statement(_SHELLS, "g_2 = G*m_in/r^2")),
    "g_1 = G*m_2*r/R^3": _always(_MASS_INSIDE, Statement(_SHELLS, "m_1*g_1 = G*m_in*m_2/r^2")),
    "F = W_s*r/R": _always(_FIELD_INSIDE, _WEIGHTS),
    _POTENTIAL_INSIDE.equation: _potential_inside("G*m_1"),
    _POTENTIAL_INSIDE_BY_MU.equation: _potential_inside("mu"),
    "U = -G*m_1*m_2*(3*R^2 - r^2)/(2*R^3)": _always(
        _POTENTIAL_INSIDE, Statement("The potential is the energy per unit mass", "U = m_2*Phi_g")
    ),
    "v_esc = sqrt(G*m_1*(3*R^2 - r^2)/R^3)": _always(_POTENTIAL_INSIDE, _escape("v_esc", "+ m_t*Phi_g")),
    "v_esc = sqrt(mu*(3*R^2 - r^2)/R^3)": _always(_POTENTIAL_INSIDE_BY_MU, _escape("v_esc", "+ m_t*Phi_g")),
    "r_null = r/(1 + sqrt(q))": _always(
        Statement("The two pulls on a mass $m_t$ cancel", "G*m_1*m_t/r_null^2 = G*m_2*m_t/(r - r_null)^2"),
        Statement("Take the square root, for the point between the bodies", "(r - r_null)/r_null = sqrt(q)"),
    ),
    "r_H = r*cbrt(q/3)": _always(
        Statement(
            "Body 2's pull balances body 1's tide and the centrifugal term, to first order in the distance",
            "G*m_2/r_H^2 = 2*G*m_1*r_H/r^3 + G*m_1*r_H/r^3",
        )
    ),
    "1/(r - d_L1)^2 - q/d_L1^2 = (r - (1 + q)*d_L1)/r^3": _lagrange_point("d_L1", "-"),
    "1/(r + d_L2)^2 + q/d_L2^2 = (r + (1 + q)*d_L2)/r^3": _lagrange_point("d_L2", "+"),
}

# Manoeuvres


def _change_of_energy(start: str, end: str) -> Cases:
    return _always(
        Result("So the orbit that is left has the energy", f"epsilon_from = -mu/(2*{start})"),
        Result("So the orbit that is reached has the energy", f"epsilon_to = -mu/(2*{end})"),
        Statement("The change is their difference", "Delta_epsilon = epsilon_to - epsilon_from"),
    )


_MANOEUVRES: dict[str, Cases] = {
    "t_f = pi*sqrt(a^3/mu)": _always(
        _KEPLERS_THIRD, Statement("From one apsis to the other is half a lap", "t_f = T/2")
    ),
    "t_f = pi*sqrt(a^3/mu) + pi*sqrt(a_II^3/mu)": _always(
        _KEPLERS_THIRD,
        Result(_KEPLERS_THIRD.words, "T_II = 2*pi*sqrt(a_II^3/mu)"),
        Statement("The route is half a lap of each ellipse", "t_f = T/2 + T_II/2"),
    ),
    **{
        f"Delta_epsilon = mu/(2*{start}) - mu/(2*{end})": _change_of_energy(start, end)
        for start in ("r_from", "a_from")
        for end in ("r_to", "a_to")
    },
    "C_3 = -mu/a": _always(_ENERGY_OF_AN_ORBIT, Statement("C3 is twice that energy", "C_3 = 2*epsilon")),
    "T_syn = T_from*T_to/abs(T_to - T_from)": _always(
        Statement(
            "In one synodic period the faster body gains a whole lap", "abs(T_syn/T_from - T_syn/T_to) = 1"
        )
    ),
    "phi_lead = pi - 2*pi*t_f/T_to": _always(
        Statement("The target must arrive half a turn on, with the craft", "phi_lead + 2*pi*t_f/T_to = pi")
    ),
    "Delta_v = v_e*ln(m_wet/m_dry)": _always(
        Statement(
            "Momentum is conserved, so each bit of exhaust adds its speed times its fraction of the mass",
            "Delta_v = integral(v_e/rho, m_dry, m_wet)",
        )
    ),
}

# Straight from the conservation laws


def _between_apsides(speed: str, radius: str, far_speed: str, far_radius: str) -> dict[str, Cases]:
    """Return the law of the speed at one apsis from the two radii, with its proof."""
    proof = _always(
        Statement(
            "Angular momentum is conserved between the apsides",
            f"{radius}*{speed} = {far_radius}*{far_speed}",
        ),
        _same_energy("between them", (speed, radius), (far_speed, far_radius)),
        Statement(
            f"Eliminate ${far_speed}$",
            f"{speed}^2*(1 - ({radius}/{far_radius})^2) = 2*mu*(1/{radius} - 1/{far_radius})",
        ),
    )
    return {f"{speed} = sqrt(2*mu*{far_radius}/({radius}*({radius} + {far_radius})))": proof}


def _apsis(where: str, speed: str, radius: str, root: str) -> Cases:
    """Return the proof of an apsis's radius from the energy and the angular momentum."""
    return _unless_radial(
        Statement(
            f"Angular momentum is conserved, and at {where} the path is level", f"h = {radius}*{speed}"
        ),
        _energy_at(speed, radius),
        Statement(
            f"Eliminate ${speed}$. That leaves a quadratic, whose {root} root is {where}",
            f"2*epsilon*{radius}^2 + 2*mu*{radius} = h^2",
        ),
    )


_DIRECT: dict[str, Cases] = {
    **_between_apsides("v_p", "r_p", "v_a", "r_a"),
    **_between_apsides("v_a", "r_a", "v_p", "r_p"),
    **_between_apsides("v_from", "r_from", "v_to", "r_to"),
    "r_a = -(mu + sqrt(mu^2 + 2*epsilon*h^2))/(2*epsilon)": _apsis("apoapsis", "v_a", "r_a", "larger"),
    "r_p = (sqrt(mu^2 + 2*epsilon*h^2) - mu)/(2*epsilon)": _apsis(
        "periapsis", "v_p", "r_p", "least positive"
    ),
}
# Only a derivation uses these laws, and only where they give the value that was computed.
DIRECT_LAWS = [
    *(
        Shortcut(
            "Conservation of energy and angular momentum",
            law,
            "h > 0",
            gives=law.split()[0],
            rank=Rank.TEXTBOOK,
        )
        for law in _DIRECT
    ),
    Shortcut("Energy at periapsis", "epsilon = v_p^2/2 - mu/r_p", "h > 0", gives="epsilon"),
    Shortcut("Energy at apoapsis", "epsilon = v_a^2/2 - mu/r_a", "h > 0", gives="epsilon"),
    Shortcut("Conservation of angular momentum", "r_p*v_p = r_a*v_a", "h > 0", gives="v_p v_a"),
    Shortcut("Conservation of angular momentum", "r_from*v_from = r_to*v_to", "h > 0", gives="v_to"),
]

# An equation takes the first law that it matches, so a binary's period comes before that of any orbit.
PROOFS: dict[str, Cases] = {
    _KEPLER_FOR_A_BINARY.equation: _BINARY_PERIOD,
    "T = 2*pi*sqrt(r^3/(G*M_tot))": _always(*_two_circles("r")),
    **_CIRCLES,
    **_CONICS,
    **_FLIGHTS,
    **_HYPERBOLAS,
    **_TWO_BODIES,
    **_GRAVITY,
    **_MANOEUVRES,
    **_DIRECT,
}
