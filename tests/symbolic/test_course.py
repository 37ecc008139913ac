"""The formulas of a course on the two-body problem come out, and are about as short as a book's."""

import pytest

from symbolic.formulas import evaluated, formula, length_of

# Values in SI at which every problem below has a solution.
VALUES = {
    "G": 6.6e-11, "M": 6.1e24, "R": 6.3e6, "mu": 3.9e14, "m": 7e23, "m1": 5e24, "m2": 2e24, "g": 9.7,
    "r": 9.1e6, "a": 2.1e7, "b": 1.3e7, "p": 1.1e7, "r_p": 7.2e6, "r_a": 3.1e7, "H": 8e5, "d": 4e7,
    "e": 0.31, "eta": 3.3, "nu": 0.8, "theta": 0.6, "i": 1.1, "gamma": 0.2, "delta": 0.9,
    "T": 2.3e4, "v": 7.7e3, "u": 3.1e3, "w": 1.7e3, "K": 210.0, "h": 6.9e10, "eps": 9e6, "rho": 5200.0,
    "k": 3.7, "E": 5e-13, "q1": 3e-19, "q2": 9e-18, "k_e": 8.9875517862e9, "x": 2e7, "y": 3e7,
}  # fmt: skip
MASSES = "--mass1 m1 --mass2 m2"
STATE = f"reduce {MASSES} --position1 x,0,0 --position2 0,y,0 --velocity1 0,u,0 --velocity2 w,0,0"
AE = "ellipse -a a -e e --mu mu"
AT_NU = "ellipse -p p -e e --true-anomaly nu --mu mu"
CHARGES = "scatter --charge1 q1 --charge2 q2 --mass2 m --energy E --impact-parameter b"
OPEN = "classify --periapsis r -e 1+e --mu mu"
COURSE = {
    f"reduce {MASSES} --spring-constant k": {
        "reduced_mass": "m1*m2/(m1 + m2)",
        "angular_frequency": "sqrt(k*(m1 + m2)/(m1*m2))",
    },
    STATE: {
        "cm_position": "m1*x/(m1 + m2), m2*y/(m1 + m2), 0",
        "position": "-x, y, 0",
        "barycentric_position1": "m2*x/(m1 + m2), -m2*y/(m1 + m2), 0",
        "barycentric_position2": "-m1*x/(m1 + m2), m1*y/(m1 + m2), 0",
        "momentum": "m2*w, m1*u, 0",
        "lab_kinetic_energy": "(m1*u^2 + m2*w^2)/2",
        "cm_kinetic_energy": "(m1^2*u^2 + m2^2*w^2)/(2*(m1 + m2))",
        "relative_kinetic_energy": "m1*m2*(u^2 + w^2)/(2*(m1 + m2))",
        "lab_angular_momentum": "0, 0, m1*x*u - m2*y*w",
        "cm_angular_momentum": "0, 0, (m1^2*x*u - m2^2*y*w)/(m1 + m2)",
        "relative_angular_momentum": "0, 0, m1*m2*(x*u - y*w)/(m1 + m2)",
    },
    "circular --radius r --mu mu": {"speed": "sqrt(mu/r)", "period": "2*pi*sqrt(r^3/mu)"},
    "circular --altitude H --surface-gravity g": {"speed": "R*sqrt(g/(R + H))"},
    "circular --altitude 0 --density rho": {"period": "sqrt(3*pi/(G*rho))"},
    "circular --period T": {"altitude": "(G*M*T^2/(4*pi^2))^(1/3) - R"},
    f"circular --radius r {MASSES}": {
        "a1": "m2*r/(m1 + m2)",
        "a2": "m1*r/(m1 + m2)",
        "speed1": "m2*sqrt(G/(r*(m1 + m2)))",
        "speed2": "m1*sqrt(G/(r*(m1 + m2)))",
        "kinetic_energy": "G*m1*m2/(2*r)",
        "energy": "-G*m1*m2/(2*r)",
        "potential_energy": "-G*m1*m2/r",
        "angular_momentum": "m1*m2*sqrt(G*r/(m1 + m2))",
        "kinetic_energy/potential_energy": "-1/2",
    },
    AE: {
        "semi_minor_axis": "a*sqrt(1 - e^2)",
        "focal_distance": "a*e",
        "semi_latus_rectum": "a*(1 - e^2)",
        "periapsis": "a*(1 - e)",
        "apoapsis": "a*(1 + e)",
        "area": "pi*a^2*sqrt(1 - e^2)",
        "specific_energy": "-mu/(2*a)",
        "specific_angular_momentum": "sqrt(mu*a*(1 - e^2))",
        "areal_velocity": "sqrt(mu*a*(1 - e^2))/2",
        "periapsis_speed": "sqrt(mu*(1 + e)/(a*(1 - e)))",
        "apoapsis_speed": "sqrt(mu*(1 - e)/(a*(1 + e)))",
        "directrix": "a*(1 - e^2)/e",
    },
    "ellipse --periapsis r_p --apoapsis r_a": {
        "semi_minor_axis": "sqrt(r_p*r_a)",
        "eccentricity": "(r_a - r_p)/(r_a + r_p)",
        "periapsis_speed": "sqrt(2*G*M*r_a/(r_p*(r_p + r_a)))",
    },
    "ellipse -a a --radius r --mu mu": {"speed": "sqrt(mu*(2/r - 1/a))"},
    AT_NU: {
        "radius": "p/(1 + e*cos(nu))",
        "radial_speed": "sqrt(mu/p)*e*sin(nu)",
        "transverse_speed": "sqrt(mu/p)*(1 + e*cos(nu))",
        "angular_velocity": "sqrt(mu/p^3)*(1 + e*cos(nu))^2",
    },
    "ellipse --angular-velocity-ratio eta": {"eccentricity": "(sqrt(eta) - 1)/(sqrt(eta) + 1)"},
    "binary-mass -a a --period T": {"total_mass": "4*pi^2*a^3/(G*T^2)", "kepler_constant": "T^2/a^3"},
    f"binary-mass -a a {MASSES}": {"a1/a2": "m2/m1", "period": "2*pi*sqrt(a^3/(G*(m1 + m2)))"},
    "binary-mass --period T --k1 K -e e": {"mass_function": "T*K^3*(1 - e^2)^(3/2)/(2*pi*G)"},
    f"binary-mass --period T {MASSES} --inclination i": {"mass_function": "(m2*sin(i))^3/(m1 + m2)^2"},
    "launch --altitude H --mu mu": {
        "grazing_speed": "sqrt(2*mu*R/((R + H)*(2*R + H)))",
        "escape_speed": "sqrt(2*mu/(R + H))",
    },
    "launch --speed circular --elevation theta": {
        "semi_major_axis": "R",
        "eccentricity": "sin(theta)",
        "apoapsis": "R*(1 + sin(theta))",
        "ground_range": "2*R*(pi/2 - theta)",
        "true_anomaly": "pi/2 + theta",
        "flight_time": "(pi + 2*sin(theta))*sqrt(R^3/(G*M))",
    },
    "launch --speed v --elevation 90": {"max_altitude": "R^2*v^2/(2*G*M - R*v^2)"},
    "launch --max-altitude H --elevation 90": {"speed": "sqrt(2*G*M*H/(R*(R + H)))"},
    "classify --specific-energy -eps --specific-angular-momentum h --mu mu": {
        "eccentricity": "sqrt(1 - 2*eps*h^2/mu^2)",
        "minimum_specific_energy": "-mu^2/(2*h^2)",
    },
    "classify --radius r --speed v --flight-path-angle gamma --mu mu": {
        "specific_energy": "v^2/2 - mu/r",
        "specific_angular_momentum": "r*v*cos(gamma)",
    },
    "classify --position r,0,0 --velocity 0,v,0 --mu mu": {"eccentricity_vector": "r*v^2/mu - 1, 0, 0"},
    f"classify -a a -e e {MASSES}": {"force_constant": "G*m1*m2"},
    OPEN: {"asymptote_angle": "acos(-1/(1 + e))", "deflection": "2*asin(1/(1 + e))"},
    CHARGES: {
        "force_constant": "-k_e*q1*q2",
        "deflection": "2*atan(k_e*q1*q2/(2*E*b))",
    },
    "classify --mu -mu -p p -e 1+e --true-anomaly nu/2": {
        "radius": "p/((1 + e)*cos(nu/2) - 1)",
        "periapsis": "p/e",
    },
    "scatter --excess-speed u --periapsis r": {"impact_parameter": "r*sqrt(1 + 2*G*M/(r*u^2))"},
    "gravity --depth H": {"acceleration2": "G*M*(R - H)/R^3"},
    f"gravity {MASSES} --radius d": {"force": "G*m1*m2/d^2", "null_point": "d/(1 + sqrt(m2/m1))"},
    "transfer --from-radius r_p --to-radius r_a": {
        "burn1": "sqrt(G*M/r_p)*(sqrt(2*r_a/(r_p + r_a)) - 1)",
        "flight_time": "pi*sqrt((r_p + r_a)^3/(8*G*M))",
    },
    "burn --radius r --plane-change delta": {"delta_v": "2*sqrt(G*M/r)*sin(delta/2)"},
    "propagate -e 0.5 --period T --to-true-anomaly 90": {"time": "T*(1/6 - sqrt(3)/(8*pi))"},
    "ellipse --periapsis-speed u --apoapsis-speed w": {"semi_major_axis": "G*M/(u*w)"},
    # These two need laws to be solved together.
    "ellipse --apoapsis-speed w --periapsis r": {"apoapsis": "(sqrt(r^2 + 8*G*M*r/w^2) - r)/2"},
    "launch --ground-range H --elevation theta": {
        "speed": "sqrt(G*M*sin(H/(2*R))/(R*cos(theta)*sin(theta + H/(2*R))))"
    },
}


@pytest.mark.parametrize("line", COURSE)
def test_a_formula_of_the_course(line):
    expected = COURSE[line]
    found = formula(line, ",".join(expected)).split("\t")
    books = [part for text in expected.values() for part in text.split(", ")]
    for ours, book in zip(found, books, strict=True):
        for scale in (1, 1.03):
            values = {
                name: value * scale ** (place % 3) for place, (name, value) in enumerate(VALUES.items())
            }
            assert evaluated(ours, values) == pytest.approx(evaluated(book, values), rel=1e-11, abs=0), book
        assert length_of(ours) <= 1.5 * length_of(book) + 1, f"{ours} is much longer than {book}"


@pytest.mark.parametrize(
    ("line", "name", "text"),
    [
        ("launch --altitude h", "grazing_speed", "sqrt(2*G*M*R/((R + h)*(2*R + h)))"),
        ("launch --speed circular --elevation theta", "max_altitude", "R*sin(theta)"),
        ("circular --radius r", "period", "2*pi*sqrt(r^3/(G*M))"),
        ("circular --radius r --mass2 m", "energy", "-G*M*m/(2*r)"),
        ("ellipse -a a -e e", "semi_minor_axis", "a*sqrt(1 - e^2)"),
        ("ellipse -a a -e e", "periapsis_altitude", "a*(1 - e) - R"),
        ("gravity --density rho --body-radius R", "escape_speed", "R*sqrt(8*pi*G*rho/3)"),
        ("launch --surface-gravity g", "escape_speed", "sqrt(2*g*R)"),
        ("circular --radius r", "escape_speed/speed", "sqrt(2)"),
    ],
)
def test_a_formula_is_printed_as_a_book_has_it(line, name, text):
    assert formula(line, name) == text
