"""Radius, speed and direction at one point of a conic."""

from orbitcalc.solver.rules import Formula, Limit, Rule, provided

_ORBIT_EQUATION = "Orbit equation"
_PARTS = "Parts of the velocity"
_MOMENTUM = "Conservation of angular momentum"
_CROSSING = ("outbound", "inbound")
# An eccentricity found through a square root may be off by 1e-8, and the apsides with it.
_SLACK = "1e-7"
# The size of the radial speed, factored so that it vanishes exactly at the apsides.
CLOSED_CLIMB = "sqrt(max(-2*epsilon*(r - r_p)*(r_a - r), 0))/r"
OPEN_CLIMB = "sqrt(max(2*(r - r_p)*(epsilon*(r + r_p) + mu), 0))/r"

SPEED_WORDS: list[Rule] = [
    rule
    for fraction, speed in (("f_c", "v_c"), ("f_esc", "v_esc"), ("f_graze", "v_graze"))
    for rule in (
        Formula("The speed asked for", f"v = {fraction}*{speed}"),
        Formula("", f"{fraction} = v/{speed}"),
    )
]

_LIMITS: list[Rule] = [
    Limit("R + H <= 0", "{H:named} is at or below the centre of the body, whose radius is {R}.", given="H"),
    Limit(
        f"r < r_p*(1 - {_SLACK})", "{r:named} is never reached: the orbit comes no closer than {r_p:named}."
    ),
    Limit(
        f"r > r_a*(1 + {_SLACK})", "{r:named} is never reached: the orbit goes no farther than {r_a:named}."
    ),
    Limit(f"bound and r > 2*a*(1 + {_SLACK})", "{r:named} is never reached: it is over twice {a:named}."),
    Limit(
        "h == 0", "a radial path has no true anomaly, so leave out {nu:named} and give a radius.", given="nu"
    ),
    Limit(
        "cos(nu) - cos(nu_inf) <= 0",
        "{nu:named} is at or beyond the asymptote. On this orbit it stays within {nu_inf} of periapsis.",
        given="nu",
    ),
    Limit("abs(v_r) - v > 0", "{v_r:named} is larger than {v:named}.", given="v_r"),
    Limit(f"v_t > v*(1 + {_SLACK})", "{v_t:named} is larger than {v:named}."),
]

_PULL: list[Rule] = [
    Formula("Altitude", "r = R + H"),
    Formula("Altitude", "H = r - R"),
    Formula("Altitude", "R = r - H"),
    Formula("Inverse-square law", "g_r = abs(mu)/r^2"),
    Formula("Inverse-square law", "r = sqrt(abs(mu)/g_r)"),
    *provided(
        "attracts",
        Formula("Inverse-square law", "mu = g_r*r^2"),
        Formula("Circular speed", "v_c = sqrt(mu/r)"),
        Formula("Circular speed", "r = mu/v_c^2"),
        Formula("Circular speed", "mu = r*v_c^2"),
        Formula("Escape speed", "v_esc = sqrt(2*mu/r)"),
        Formula("Escape speed", "r = 2*mu/v_esc^2"),
        Formula("Escape speed", "mu = r*v_esc^2/2"),
    ),
]

_VELOCITY: list[Rule] = [
    Formula("Energy at a point", "epsilon = v^2/2 - mu/r"),
    # Far out on a long ellipse the two terms of vis-viva cancel, so the velocity's parts go first.
    Formula("Vis-viva", "v = sqrt(mu*(2/r - 1/a))", exactly="sqrt(v_r^2 + v_t^2)"),
    Formula("Vis-viva", "v = sqrt(mu*(2/r - 1/a))", exactly="sqrt(max(mu*(2/r - 1/a), 0))", fragile="r"),
    Formula("Vis-viva on a parabola", "v = sqrt(2*mu/r)", "epsilon == 0"),
    Formula("Conservation of energy", "r = mu/(v^2/2 - epsilon)"),
    Formula("Conservation of energy", "mu = r*(v^2/2 - epsilon)"),
    Formula("Vis-viva", "mu = v^2/(2/r - 1/a)"),
    Formula("Conservation of energy", "mu = (v_p^2 - v^2)/(2*(1/r_p - 1/r))"),
    Formula("Conservation of energy", "mu = (v_a^2 - v^2)/(2*(1/r_a - 1/r))"),
    Formula("Zenith angle", "gamma = pi/2 - zeta"),
    Formula("Zenith angle", "zeta = pi/2 - gamma"),
    Formula("Angular momentum", "h = r*v*cos(gamma)"),
    Formula("Angular momentum", "h = r*v_t"),
    Formula(_MOMENTUM, "v_t = h/r"),
    Formula(_MOMENTUM, "r = h/v_t"),
    Formula(_MOMENTUM, "nu_dot = h/r^2"),
    Formula(_MOMENTUM, "r = sqrt(h/nu_dot)"),
    Formula("Angular velocity", "v_t = r*nu_dot"),
    Formula("Angular velocity", "r = v_t/nu_dot"),
    Formula("At rest", "v_t = 0*v", "v == 0"),
    Formula("At rest", "v_r = 0*v", "v == 0"),
    Formula(_PARTS, "v_r = v*sin(gamma)"),
    Formula(_PARTS, "v_t = v*cos(gamma)", fragile="gamma"),
    Formula(_PARTS, "v = v_t/cos(gamma)", fragile="gamma"),
    Formula(_PARTS, "v = v_r/sin(gamma)", fragile="gamma"),
    Formula(_PARTS, "v = sqrt(v_r^2 + v_t^2)", fragile="v_r"),
    Formula(_PARTS, "v_t = sqrt(v^2 - v_r^2)", fragile="v_r"),
    Formula("Flight-path angle", "gamma = atan2(v_r, v_t)", "v_r != 0 or v_t != 0"),
    Formula(
        _PARTS,
        "v_r = ±sqrt(v^2 - v_t^2)",
        "bound",
        exactly="±" + CLOSED_CLIMB,
        choices=_CROSSING,
    ),
    Formula(
        _PARTS,
        "v_r = ±sqrt(v^2 - v_t^2)",
        "not bound",
        exactly="±" + OPEN_CLIMB,
        choices=_CROSSING,
    ),
    Formula(_PARTS, "v_r = ±sqrt(v^2 - v_t^2)", choices=_CROSSING),
]

_SHAPE: list[Rule] = [
    Formula(
        "Eccentricity from one point",
        "e = sqrt((r*v^2/mu - 1)^2*cos(gamma)^2 + sin(gamma)^2)",
        "epsilon != 0",
    ),
    Formula("True anomaly", "nu = atan2(h*v_r, h^2/r - mu)", "e > 0 and h > 0"),
    Formula("Radial speed", "v_r = abs(mu)*e*sin(nu)/h", fragile="nu"),
    *provided(
        "attracts",
        Formula(
            _ORBIT_EQUATION,
            "r = p/(1 + e*cos(nu))",
            "bound",
            exactly="p/(r_p/a + 2*e*cos(nu/2)^2)",
            fragile="nu",
        ),
        Formula(
            _ORBIT_EQUATION,
            "r = p/(1 + e*cos(nu))",
            "not bound",
            exactly="p/(1 - e + 2*e*cos(nu/2)^2)",
            fragile="nu",
        ),
        Formula(_ORBIT_EQUATION, "p = r*(1 + e*cos(nu))", fragile="nu"),
        Formula(_ORBIT_EQUATION, "e = (p/r - 1)/cos(nu)"),
        Formula(_ORBIT_EQUATION, "e = (r - r_p)/(r_p - r*cos(nu))"),
        Formula(_ORBIT_EQUATION, "e = (r_a - r)/(r_a + r*cos(nu))"),
        Formula(_ORBIT_EQUATION, "e = -r*cos(nu)/(2*a) ∓ sqrt((r*cos(nu)/(2*a))^2 + 1 - r/a)"),
        Formula("Flight-path angle", "gamma = atan2(e*sin(nu), 1 + e*cos(nu))", fragile="nu"),
        Formula("Flight-path angle", "e = sin(gamma)/sin(nu - gamma)"),
        Formula(
            "Flight-path angle",
            "nu = gamma + pi/2 ∓ acos(sin(gamma)/e)",
            "e > 0 and cos(gamma) > 0 and e != 1",
        ),
        Formula(
            "Flight-path angle on a parabola", "nu = 2*gamma", "e == 1 and cos(gamma) > 0", fallback=True
        ),
        Formula("Speed at a true anomaly", "h = mu*sqrt(1 + 2*e*cos(nu) + e^2)/v", fallback=True),
        Formula("Radial speed", "h = mu*e*sin(nu)/v_r", fallback=True),
        Formula("Transverse speed", "h = mu*(1 + e*cos(nu))/v_t", fallback=True),
        *(
            Formula(
                "Conservation of energy and angular momentum",
                f"v = sqrt(2*mu*(1/{apsis} - 1/r)/((r*cos(gamma)/{apsis})^2 - 1))",
                f"r - {apsis} != 0",
                fallback=True,
            )
            for apsis in ("r_p", "r_a")
        ),
    ),
    *provided(
        "not attracts",
        Formula("Orbit equation, far branch", "r = p/(e*cos(nu) - 1)", fragile="nu"),
        Formula("Orbit equation, far branch", "p = r*(e*cos(nu) - 1)", fragile="nu"),
        Formula("Orbit equation, far branch", "e = r*cos(nu)/(2*a) ∓ sqrt((r*cos(nu)/(2*a))^2 + 1 - r/a)"),
    ),
]

POINT = [*_LIMITS, *_PULL, *_VELOCITY, *_SHAPE]
