"""What a satellite sees, against plane geometry."""

import math

import pytest
from support import MU, R, expect, refused, results, warned


def seen_from(radius, angle):
    """Return the distance and the elevation of a satellite, from the ground so far round the centre."""
    up, along = radius * math.cos(angle) - R, radius * math.sin(angle)
    return math.hypot(up, along), math.degrees(math.atan2(up, along))


@pytest.mark.parametrize(("radius", "angle"), [(6.9e6, 0.2), (2.66e7, 1.1), (4.2e7, 0.01)])
def test_every_result_in_every_direction(radius, angle):
    distance, elevation = seen_from(radius, angle)
    rate = math.sqrt(MU / radius**3)
    truth = {
        "radius": (radius, "m"),
        "slant_range": (distance, "m"),
        "footprint_radius": (R * angle, "m"),
        "coverage_fraction": ((1 - math.cos(angle)) / 2, ""),
        "pass_time": (2 * angle / rate, "s"),
        "ground_speed": (R * rate, "m/s"),
    }
    values = {name: value for name, (value, _) in truth.items()}
    for name, (value, unit) in truth.items():
        flag = f"--{name.replace('_', '-')} {value}{unit}"
        expect(f"circular {flag} --min-elevation {elevation}", rel=1e-8, **values)
        if name not in ("radius", "ground_speed"):
            expect(f"circular {flag} --radius {radius}m --body earth", rel=1e-7, min_elevation=elevation)


def test_the_horizon_is_the_default():
    expect(
        "circular --radius 2R --get slant_range,coverage_fraction",
        slant_range=R * 3**0.5,
        coverage_fraction=0.25,
    )
    assert "slant_range" not in results("circular --radius 2R")


def test_on_an_ellipse_it_is_at_the_point():
    line = "ellipse --periapsis 1.5R --apoapsis 2R --min-elevation 0"
    expect(f"{line} --true-anomaly 180", coverage_fraction=0.25, pass_time=None, ground_speed=None)
    assert "--true-anomaly" in warned(line)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular --altitude 500km --min-elevation 95", ["--min-elevation", "90"]),
        ("circular --coverage-fraction 0.6", ["--coverage-fraction", "half"]),
        ("circular --altitude 500km --slant-range 400km", ["--slant-range", "straight down"]),
        ("circular --altitude 500km --footprint-radius 5000km --body earth", ["horizon"]),
        ("circular --footprint-radius 9000km --min-elevation 30", ["--min-elevation"]),
        ("circular --mass1 6e24kg --radius 7000km --min-elevation 5", ["--body-radius"]),
        ("ellipse -a 2R -e 0.1 --pass-time 10min", ["--pass-time", "circle"]),
    ],
)
def test_bad_input(line, words):
    refused(line, *words)
