"""`central --symbols`, against the formulas of a mechanics course."""

import re
import subprocess
import sys

import pytest
import sympy

from tests.support import ROOT, expect, record, refused, run

LETTERS = "k m L r a b c e n p E M G R T v alpha"
# Values at which every formula below is real, and no two letters are in a simple ratio.
VALUES = (3.1, 0.83, 0.91, 0.71, 1.9, 0.57, 0.13, 0.37, 1.3, 1.7, 2.3, 4.7, 0.67, 1.1, 5.3, 0.43, 2.9)
AT = dict(zip(LETTERS.split(), map(sympy.Float, VALUES), strict=True))


def value(formula):
    return float(sympy.sympify(formula, locals=AT))


def answer(line):
    return record(f"central {line} --symbols")["results"]


def conditions(entry):
    return [each["formula"] for each in entry.get("conditions", [])]


BOOK = {
    "--potential k*r --angular-momentum L --reduced-mass m": {
        "circular_radius": "(L^2/(k*m))^(1/3)",
        "circular_energy": "3*k/2*(L^2/(k*m))^(1/3)",
        "period": "2*pi*(m*L/k^2)^(1/3)",
        "apsidal_angle": "pi/sqrt(3)",
    },
    "--potential k*r^alpha": {
        "apsidal_angle": "pi/sqrt(alpha + 2)",
        "circular_radius": "(L^2/(alpha*k*m))^(1/(alpha + 2))",
    },
    "--potential power --param alpha=1/3": {"apsidal_angle": "pi*sqrt(3/7)"},
    "--potential k*r --param k=2": {"circular_radius": "(L^2/(2*m))^(1/3)"},
    "--force=-k/r^n -r a": {"apsidal_angle": "pi/sqrt(3 - n)", "period": "2*pi*sqrt(m*a^(n + 1)/k)"},
    "--potential harmonic": {"apsidal_angle": "pi/2", "radial_period": "pi*sqrt(m/k)"},
    "--potential harmonic --energy E --angular-momentum L": {
        "apsidal_angle": "pi/2",
        "radial_period": "pi*sqrt(m/k)",
        "apoapsis": "sqrt((E + sqrt(E^2 - k*L^2/m))/k)",
    },
    "--potential kepler --energy=-E --angular-momentum L": {
        "radial_period": "2*pi*sqrt(m*(k/(2*E))^3/k)",
        "periapsis": "k/(2*E)*(1 - sqrt(1 - 2*E*L^2/(m*k^2)))",
    },
    "--potential kepler --mass1 M --mass2 m -r r": {
        "period": "2*pi*sqrt(r^3/(G*(M + m)))",
        "energy": "-G*M*m/(2*r)",
    },
    "--potential=-G*M*m/r --mass1 M --mass2 m -r r": {"period": "2*pi*sqrt(r^3/(G*(M + m)))"},
    "--potential kepler --param k=G*M*m": {"circular_radius": "L^2/(G*M*m^2)"},
    "--potential=-k/r+c/r^2": {
        "circular_radius": "(L^2 + 2*m*c)/(m*k)",
        "apsidal_angle": "pi/sqrt(1 + 2*m*c/L^2)",
    },
    "--potential yukawa -r r": {
        "angular_momentum": "sqrt(m*k*r*(1 + r/a)*exp(-r/a))",
        "apsidal_angle": "pi/sqrt(1 - r^2/(a*(a + r)))",
    },
    "--force=-k*r/(r^2+b^2)^(3/2) -r r": {"potential_energy": "-k/sqrt(r^2 + b^2)"},
    "--potential=k/r --energy E --angular-momentum L": {"excess_speed": "sqrt(2*E/m)"},
    "--potential=-1/r --angular-momentum 2 --reduced-mass 1": {"period": "16*pi"},
    "--orbit p/(1+e*cos(theta))": {"force": "-L^2/(m*p*r^2)", "potential_energy": "-L^2/(m*p*r)"},
    "--orbit a*exp(b*theta)": {"force": "-L^2*(1 + b^2)/(m*r^3)", "force_exponent": "-3"},
    "--orbit 2*R*cos(theta)": {"force": "-8*R^2*L^2/(m*r^5)", "potential_energy": "-2*R^2*L^2/(m*r^4)"},
    "--orbit a*(1+cos(theta)) --angular-momentum L": {"force_exponent": "-4"},
    "--orbit a*theta": {"force": "-L^2/m*(1/r^3 + 2*a^2/r^5)"},
    "--orbit a*cos(n*phi)^(1/n)": {"force_exponent": "-2*n - 3"},
    "--orbit a*cos(phi)+b*sin(phi)": {"force": "-2*L^2*(a^2 + b^2)/(m*r^5)"},
    "--orbit a*b/sqrt(b^2*cos(phi)^2+a^2*sin(phi)^2)": {"force": "-L^2*r/(m*a^2*b^2)"},
}


@pytest.mark.parametrize("line", BOOK)
def test_formulas_are_the_books(line):
    results = answer(line)
    for name, formula in BOOK[line].items():
        assert value(results[name]["formula"]) == pytest.approx(value(formula), rel=1e-12), name
    assert not any(re.search(r"\d\.\d|abs", entry.get("formula", "")) for entry in results.values())


@pytest.mark.parametrize(
    ("line", "condition"),
    [
        ("--force=-k*exp(-r/a)/r^2 -r r", "r < a"),
        ("--potential=-k/r^n", "n < 2"),
        ("--potential schwarzschild --circular-radius r", "r > 6*k/(m*c^2)"),
    ],
)
def test_stability_has_its_condition(line, condition):
    stable = answer(f"{line} --get circular_stable")["circular_stable"]
    assert (stable["value"], conditions(stable)) == (True, [condition])


def test_stability_that_needs_no_condition():
    assert answer("--potential k*r")["circular_stable"] == {"value": True}
    assert answer("--potential=-k/r^3")["circular_stable"] == {"value": False}


def test_a_narrow_range_of_stable_circles_is_found():
    angle = answer("--potential k*((a/r)^12-2*(a/r)^6) --circular-radius r")["apsidal_angle"]
    assert conditions(angle)


def test_which_apsis_the_start_is_has_a_condition():
    apoapsis = answer("--potential kepler -r r -v v --flight-path-angle 0")["apoapsis"]
    assert (apoapsis["formula"], conditions(apoapsis)) == ("r", ["r < k/(m*v^2)"])


def test_numbers_with_units_stand_for_their_symbols():
    period = answer("--potential harmonic --param k=8N/m --reduced-mass 2kg -r 1m")["period"]
    assert (period["formula"], period["value"]) == ("2*pi*sqrt(m/k)", pytest.approx(float(sympy.pi)))


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex"])
def test_each_format_has_the_force_and_the_potential(form):
    status, out, _ = run(f"central --orbit a*(1+cos(theta)) --symbols --format {form}")
    assert status == 0 and "potential" in out and re.search(r"r(\^\{?4|⁴)", out)


def test_the_laws_of_an_orbit_can_be_asked_for():
    out = run("central --orbit a/phi --symbols --get force_law --get potential").out
    assert out == "-L^2/(m*r^3)\t-L^2/(2*m*r^2)\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--potential yukawa", ["no closed form", "exp(-r_c/a)", "--circular-radius"]),
        ("--potential=-k/r+k*r", ["one dimension"]),
        ("--potential k*r --angular-momentum k", ["one dimension"]),
        ("--potential k*r --param k=3kg", ["must be an energy"]),
        ("--potential k*r^n --param n=1e99", ["too large"]),
        ("--potential k*abs(r)", ["abs"]),
        ("--potential k*r^4 --energy E --angular-momentum L --get radial_period", ["integral"]),
        ("--potential kepler -r r -v v --flight-path-angle 0 --time t --get radius", ["--symbols"]),
        ("--potential kepler --energy=-E --angular-momentum L -r 1e9", ["between … and …"]),
        ("--orbit r*cos(phi)", ["another letter"]),
    ],
)
def test_refusals(line, words):
    refused(f"central {line} --symbols", *words)


def test_an_orbit_in_numbers_gives_the_potential():
    expect("central --orbit 1/(1+0.5*cos(0.9*phi))", potential_law="V = -0.81 r^-1 - 0.095 r^-2")
    for row in record("central --orbit 2*cos(phi)")["force_table"]:
        assert row["potential_energy"]["value"] == pytest.approx(-2 / row["radius"]["value"] ** 4)
    # With no formula, the potential is minus the kinetic energy. Here r' = 2 r phi.
    for row in record("central --orbit exp(phi^2)")["force_table"]:
        radius = row["radius"]["value"]
        kinetic = (1 + 4 * float(sympy.log(radius))) / (2 * radius**2)
        assert row["potential_energy"]["value"] == pytest.approx(-kinetic, abs=0)


def test_an_orbit_in_numbers_does_not_load_sympy():
    code = "import sys, orbitcalc; orbitcalc.central(orbit='cos(phi)'); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
