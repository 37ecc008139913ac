"""Answers in symbols from Python, against formulas built by hand."""

import pickle
import subprocess
import sys

import astropy.units as u
import pytest
import sympy
from sympy import pi, sqrt

import orbitcalc

G, M, R, a, h, k, r, v, theta = sympy.symbols("G M R a h k r v theta", positive=True)


@pytest.mark.parametrize("radius", ["r", r, sympy.Symbol("r"), sympy.Symbol("r", real=True)])
def test_a_result_equals_the_formula_built_by_hand(radius):
    orbit = orbitcalc.circular(radius=radius, symbols=True)
    assert orbit.period == orbit["T"] == 2 * pi * sqrt(r**3 / (G * M))
    assert (orbit.conic, orbit.given) == ("circle", ["radius"]) and orbit.bound is True


def test_a_sympy_symbol_implies_symbols_and_a_sympy_number_does_not():
    assert orbitcalc.launch(altitude=h).grazing_speed == sqrt(2 * G * M * R / ((R + h) * (2 * R + h)))
    orbit = orbitcalc.ellipse(semi_major_axis="20000 km", eccentricity=sympy.Rational(1, 2))
    assert orbit.apoapsis.to_value(u.km) == pytest.approx(30000)


def test_plain_numbers_stay_exact():
    assert orbitcalc.ellipse(semi_major_axis=2.5 * a, eccentricity=0.1).apoapsis == 11 * a / 4


@pytest.mark.parametrize("elevation", [30, "30", sympy.Integer(30), pi / 6])
def test_a_plain_angle_is_in_degrees_and_a_formula_in_radians(elevation):
    assert orbitcalc.launch(speed="circular", elevation=elevation, symbols=True).max_altitude == R / 2


def test_a_quantity_stands_for_its_usual_symbol():
    assert orbitcalc.circular(radius=7000 * u.km, symbols=True).speed == sqrt(G * M / r)


def test_a_vector_is_a_matrix():
    end = orbitcalc.propagate(position=[r, 0, 0], velocity=sympy.Matrix([0, v, 0]), to_true_anomaly=90)
    assert end.position == sympy.Matrix([0, r**2 * v**2 / (G * M), 0])


def test_a_result_can_be_a_given():
    low = orbitcalc.circular(radius=r)
    orbit = orbitcalc.ellipse(periapsis=r, periapsis_speed=k * low.speed)
    assert orbit.eccentricity == k**2 - 1
    assert set(orbit.conditions("apoapsis")) == {k > 1, k < sqrt(2)}


def test_a_result_is_a_mapping_that_can_be_pickled():
    orbit = orbitcalc.circular(radius=r)
    copy = pickle.loads(pickle.dumps(orbit))
    assert isinstance(copy, orbitcalc.Result) and dict(copy) == dict(orbit) and repr(copy) == repr(orbit)
    assert copy.speed == sqrt(G * M / r) and "period" in copy and copy.get("energy") is None
    assert copy.conditions("period") == []


def test_no_closed_form_shows_the_equation():
    orbit = orbitcalc.ellipse(periapsis=r, eccentricity="e", mean_anomaly=theta)
    assert "radius" not in orbit
    with pytest.raises(orbitcalc.MissingError, match=r"theta = E - e\*sin\(E\).*leave out symbols=True"):
        orbit["radius"]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"radius": "r"}, "add symbols=True"),
        ({"radius": r, "symbols": False}, "add symbols=True"),
        ({"radius": [r, 2 * r]}, "one problem"),
        ({"radius": [7, 8] * u.Mm, "symbols": True}, "one problem"),
        ({"radius": sympy.Function("f")(r)}, "cannot hold f"),
        ({"radius": sympy.Symbol("r+1")}, "cannot be a symbol"),
        ({"radius": sympy.Symbol("r", negative=True)}, "positive"),
        ({"radius": sympy.I * r}, "no real value"),
        ({"radius": r**1000}, "too large"),
        ({"radius": float("nan"), "symbols": True}, "radius"),
        ({"radius": r, "speed": r}, "one dimension"),
    ],
)
def test_bad_input(keywords, words):
    with pytest.raises(orbitcalc.InputError, match=words):
        orbitcalc.circular(**keywords)


def test_a_worksheet_gives_expressions():
    text = "up = launch --speed v --elevation 90 \n ratio = up.max_altitude/R"
    sheet = orbitcalc.worksheet(text, symbols=True)
    assert sheet.ratio == R * v**2 / (2 * G * M - R * v**2) == sheet.up.max_altitude / R
    assert sheet.conditions("ratio") == [v < sqrt(2 * G * M / R)]


def test_numbers_do_not_import_sympy():
    program = (
        "import sys, orbitcalc; orbitcalc.circular(radius='7000 km')\n"
        "orbitcalc.worksheet('r = 7000km \\n a = circular --radius r \\n check a.radius = r')\n"
        "sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
