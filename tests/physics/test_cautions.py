"""Answers that obey the laws, but that a slip or a last digit decides."""

from math import pi, sqrt

import pytest
from support import MU, R, run, warned

HEIGHTS = [
    ("ellipse --perigee 35778km --apogee 35793km --period 1436.03min", "the Earth", "--apoapsis-altitude"),
    ("circular --radius 400km --period 90min", "the Earth", "--altitude and --body earth"),
    ("circular --radius 400km --speed 7.67km/s", "the Earth", "--altitude"),
    ("circular --radius 110km --period 119min", "the Moon", "--body moon"),
    ("classify --periapsis 255km --apoapsis 320km --period 112.1min", "Mars", "--periapsis-altitude"),
    ("propagate --periapsis 413km --apoapsis 422km --period 92.9min --time 1h", "the Earth", "altitude"),
    ("transfer --from-radius 300km --to-radius 35786km --flight-time 5.275h", "the Earth", "--to-altitude"),
    ("gravity --radius 400km --acceleration 8.69m/s2", "the Earth", "--altitude"),
    ("binary-mass --separation 20200km --period 718min", "the Earth", "add its radius, 6378"),
]


@pytest.mark.parametrize(("line", "body", "remedy"), HEIGHTS)
def test_heights_typed_as_radii(line, body, remedy):
    assert f"would weigh {body} if" in warned(line) and remedy in warned(line)


@pytest.mark.parametrize(
    "line",
    [
        "circular --radius 42164km --period 1436min",
        "circular --radius 384400km --period 27.3d",
        "circular --radius 421700km --period 1.77d",
        "circular --radius 9400km --period 7.65h",
        "binary-mass --separation 19600km --period 6.39d",
        "binary-mass --separation 1.19km --period 11.9h",
        "binary-mass --separation 0.05au --period 4.66d",
        "gravity --g 0.196m/s2 -r 10km",
        "gravity --force 13.7N --mass2 70kg -r 8km",
        "gravity --g 1.6m/s2 -r 5km",
        "gravity --g 9.8m/s2 -r 1m",
        "launch --speed 11km/s",
        "launch --speed 11.1km/s",
        "launch --speed escape",
        "launch --speed 0.999*escape",
        "classify -r 7000km -v 10.66km/s --elevation 0",
        "classify --periapsis 7000km -e 1.001",
        "propagate -a 7000km -e 0.01 --time 1000yr",
        'lambert --from-position "7000,0,0 km" --to-position "-9000,100,0 km" --flight-time 1h',
        'lambert --from-position "7000.0001,0,0 km" --to-position "-9000,1.2345,0 km" --flight-time 1h',
    ],
)
def test_no_false_alarm(line):
    assert not any(word in warned(line) for word in ("strange", "digit"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("propagate -a 7000km -e 0.01 --time 1e9yr", "--time is over a billion turns"),
        ("ellipse -a 7000km -e 0.01 --time-since-periapsis 1e20s", "blurs the phase"),
        ("ellipse -a 7000km -e 0.01 --mean-anomaly 1e18", "blurs the phase"),
        ('lambert --from-position "7000,0,0 km" --to-position "-9000,1e-9,0 km" --flight-time 1h', "plane"),
        ('lambert --from-position "7000,0,0 km" --to-position "-9000,1,1 km" --flight-time 1h', "plane"),
        ("launch --speed 11.2km/s", "last digit of --speed"),
        ("classify -r 7000km -v 10.67km/s", "last digit of --speed"),
        ("classify -r 6.59e3km -v 11km/s --elevation 10", "last digit of --radius"),
        ('propagate --position "7000,0,0 km" --velocity "7.546,7.546,0 km/s" --time 1h', "of --velocity"),
    ],
)
def test_rounding_decides(line, words):
    assert words in warned(line)


def test_only_the_doubtful_rows_of_a_table_are_named(tmp_path):
    period = 2 * pi * sqrt((R + 800e3) ** 3 / MU)
    path = tmp_path / "orbits.csv"
    path.write_text(f"radius [km],period [s]\n{R / 1e3 + 800},{period}\n800,{period}\n90000,{period}\n")
    errors = run(f"circular --input {path} --get mu").err
    assert errors.count("strange") == 1 and "line 3" in errors


@pytest.mark.parametrize("name", ["hill_radius", "sphere_of_influence"])
def test_a_radius_that_needs_a_light_body_2_warns_if_the_question_is_about_it(name):
    pair = "gravity --mass1 4kg --mass2 100kg"
    assert "much the lighter" in warned(f"{pair} -r 20cm --get {name}")
    assert "25 times" in warned(f"{pair} --{name} 20cm")
    assert not warned(f"{pair} -r 20cm")
    assert not warned(f"gravity --mass2 moon -r moon --get {name}")
