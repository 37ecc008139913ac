"""How a body's equatorial bulge turns an orbit: the secular rates, to first order in J2."""

from orbitcalc.solver.rules import Law, Limit, Rule, auxiliary, provided

_SCALE = "Drift from the bulge"
_TOO_FAST = "k_J - abs(Omega_dot) < 0"
_NONE_FITS = "no inclination fits {Omega_dot:named}: J2 turns this orbit's node by at most {k_J}. "

DRIFT: list[Rule] = [
    Limit("J_2 > 0.5", "{J_2:named} is more than a ring's, 0.5. Check the exponent: the Earth's is 1.08e-3."),
    Limit(
        "Omega_dot*cos(i) > 0",
        "{Omega_dot:named} has the wrong sign for {i:named}. The node moves west, at a negative rate, "
        "under 90 deg, and east over it.",
    ),
    Limit(
        f"{_TOO_FAST}; H_J > 0",
        _NONE_FITS + "The semi-major axis can be at most {a_J}, a mean altitude of {H_J}.",
        given="Omega_dot",
    ),
    Limit(f"{_TOO_FAST}; H_J <= 0", _NONE_FITS + "No orbit above the surface will do.", given="Omega_dot"),
    Limit(
        "omega_dot - 2*k_J > 0 or omega_dot + k_J/2 < 0",
        "no inclination fits {omega_dot:named}: on this orbit it is from -1/2 to 2 times {k_J}.",
        given="omega_dot",
    ),
    auxiliary("a_J", "a*(k_J/abs(Omega_dot))^(2/7)", _TOO_FAST),
    auxiliary("H_J", "a_J - R"),
    *provided(
        "bound",
        Law(_SCALE, "k_J = 3*n*J_2*(R/p)^2/2", gives="k_J J_2 p", only_if={"k_J": "p > 0"}),
        Law(_SCALE, "k_J = 3*J_2*R^2*sqrt(mu)/(2*a^(7/2)*(1 - e^2)^2)", gives="a"),
        Law(
            "Drift of the node",
            "Omega_dot = -k_J*cos(i)",
            stable_form={"i": "acos(-Omega_dot/k_J)"},
            only_if={"i": f"not ({_TOO_FAST})"},
        ),
        Law(
            "Drift of periapsis",
            "omega_dot = k_J*(2 - 5*sin(i)^2/2)",
            stable_form={"i": "acos(±sqrt((1 + 2*omega_dot/k_J)/5))"},
            only_if={"k_J": "omega_dot != 0"},
        ),
        Law(
            "Critical inclination",
            "sin(i)^2 = 4/5",
            "omega_dot == 0",
            stable_form={"i": "acos(±sqrt(1/5))"},
        ),
    ),
]
