"""How letters are read, what is refused, and how an answer in symbols is shown."""

import subprocess
import sys

import pytest
from support import record, refused, run

from symbolic.formulas import formula


@pytest.mark.parametrize(
    ("line", "name", "text"),
    [
        ("circular --altitude 2*R", "radius", "3*R"),
        ("circular --altitude 2R", "radius", "3*R"),
        ("circular --altitude R/2 --body-radius R", "radius", "3*R/2"),
        ("circular --altitude h --body-radius a", "radius", "a + h"),
        ("circular --radius r --mu GM", "speed", "sqrt(G*M/r)"),
        ("circular --radius r --mu mu", "speed", "sqrt(mu/r)"),
        ("circular --radius r --period T", "mass", "4*pi^2*r^3/(G*T^2)"),
        ("circular --altitude h --period T", "total_mass", "4*pi^2*(R + h)^3/(G*T^2)"),
        ("gravity --density ρ --body-radius R", "surface_gravity", "4*pi*G*R*rho/3"),
        ("gravity --surface-gravity g --altitude R", "acceleration2", "g/4"),
        ("ellipse -a a -e 0.5", "periapsis", "a/2"),
        ("ellipse -a a -e 0.1", "apoapsis", "11*a/10"),
        ("ellipse -a a -e 0.5 --true-anomaly 60", "radius", "3*a/5"),
        ("ellipse -a a -e 0.5 --true-anomaly pi/3", "radius", "3*a/5"),
        ("ellipse -a a -e 0.5 --true-anomaly 90deg", "radius", "3*a/4"),
        ("launch --speed circular --elevation 90-θ", "max_altitude", "R*cos(theta)"),
        ("launch --speed k*escape --elevation 90", "max_altitude", "R*k^2/(1 - k^2)"),
        ("circular --altitude 400km", "radius", "R + H"),
        ("circular --period 2h", "angular_velocity", "2*pi/T"),
        ("circular --altitude 2h", "radius", "R + 2*h"),
        ("circular --radius geo", "speed", "sqrt(G*M/r)"),
        ("circular --radius M", "speed", "sqrt(G*m_1/M)"),
        ("binary-mass --mass1 sun --mass2 jupiter -a 5.2au", "total_mass", "m_1 + m_2"),
        ("ellipse --periapsis 7000km --apoapsis 14000km", "semi_major_axis", "(r_a + r_p)/2"),
        ("circular --radius r --radius 4r", "circumference", "2*pi*r\n8*pi*r"),
    ],
)
def test_reading(line, name, text):
    assert formula(line, name) == text


def test_a_formula_reads_back():
    speed = formula("launch --altitude h", "grazing_speed")
    assert formula(f"classify --altitude h --speed '{speed}' --flight-path-angle 0", "periapsis") == "R"


def test_formula_is_another_name_for_the_flag():
    assert run("circular --radius r --formula --get speed").out == "sqrt(G*M/r)\n"


@pytest.mark.parametrize(
    "value", ["--radius r", "--altitude h", "--altitude R+h", "--period 2T", "--speed v_0"]
)
def test_a_letter_without_the_flag_suggests_it(value):
    refused(f"circular {value}", "add --symbols")


@pytest.mark.parametrize("value", ["--period 90m", "--speed 7km/h2", "--radius earht"])
def test_a_wrong_unit_does_not(value):
    assert "--symbols" not in run(f"circular {value}").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular --radius x --period x", ["--period needs a time", "x is a length"]),
        ("circular --radius r+T --period T", ["--radius", "another letter"]),
        ("circular --radius sin(r)", ["--radius"]),
        ("circular --altitude h+400km", ["--altitude", "km is a unit"]),
        ("circular --altitude 400kg", ["--altitude needs a length"]),
        ("circular --radius 7000", ["--radius", "unit"]),
        ("circular --radius a/2b", ["brackets"]),
        ("circular --radius r^9^9^9", ["too large"]),
        ("circular --radius r/0", ["no real value"]),
        ("circular --radius '(r'", ["bracket"]),
        ("circular --radius '__import__(x)'", ["--radius"]),
        ("circular --radius r..2r:3", ["range"]),
        ("circular --radius r --input rows.csv", ["--input"]),
        ("circular --radius r --plot", ["--plot"]),
        ("circular --radius r --get period:min", ["any consistent units"]),
        ("circular --energy E --mass2 m", ["type --energy -E"]),
        ("circular --radius r --period T --speed v", ["conflicts"]),
        ("ellipse --periapsis 9000km --apoapsis 7000km", ["(9000 km)"]),
        ("ellipse -a a -e e --get circumference", ["no closed form", "integral"]),
        ("propagate -a a -e e --time t --get true_anomaly", ["Kepler's equation", "= E - e*sin(E)"]),
        ("binary-mass --period T --k1 K --mass1 M --get minimum_mass2", ["m_min^3/(M + m_min)^2"]),
        ("voyage --from earth --to mars --depart 2026-11-01", ["date"]),
    ],
)
def test_bad_input(line, words):
    refused(f"{line} --symbols", *words)


def test_conditions_are_stated_in_symbols_and_in_words():
    line = "launch --speed v --elevation 90 --symbols"
    assert "For v < √(2GM/R), so that the orbit is bound." in run(line).out
    assert "v < √(2GM/R)" in run(f"{line} --get max_altitude").err
    assert record(line)["results"]["max_altitude"]["conditions"] == [
        {
            "formula": "v < sqrt(2*G*M/R)",
            "latex": r"v < \sqrt{\frac{2 G M}{R}}",
            "words": "the orbit is bound",
        }
    ]
    assert "conditions" not in record(line)["results"]["specific_energy"]


def test_no_sample_number_is_shown():
    _, out, err = run("launch --speed v --altitude h --symbols --all")
    assert not any(word in out + err for word in ("km", "e24", "Earth"))
    entries = record("launch --speed v --altitude h --symbols")["results"].values()
    assert not any(isinstance(entry.get("value"), float) for entry in entries)


def test_numbers_get_the_formula_beside_the_value():
    line = "circular --altitude 400km --symbols"
    rows = [" ".join(row.split()) for row in run(line).out.splitlines()]
    assert "period 2π√((R + H)³/(GM)) 92.5604 min" in rows
    entry = record(line)["results"]["speed"]
    assert entry["formula"] == "sqrt(G*M/(R + H))"
    assert entry["value"] == pytest.approx((3.986004418e14 / 6778137) ** 0.5, rel=1e-13)


def test_a_long_formula_wraps():
    out = run("launch --speed v --elevation theta --symbols").out
    assert max(map(len, out.splitlines())) <= 80
    assert not any(word in out for word in ("Piecewise", "Abs", "**"))


def test_formats():
    line = "circular --radius r --symbols --get speed --format"
    assert r"speed & $\sqrt{\frac{G M}{r}}$" in run(f"{line} latex").out
    assert r"| speed | $\sqrt{\frac{G M}{r}}$ |" in run(f"{line} markdown").out
    assert run(f"{line} csv").rows == [{"speed": "sqrt(G*M/r)", "conditions": ""}]


def test_a_call_in_numbers_does_not_load_sympy():
    program = (
        "import sys; from orbitcalc.cli import app; "
        "app(['circular', '--altitude', '400km', '--steps'], standalone_mode=False); "
        "sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0
