from math import acos, cos, degrees, pi, radians, sin, sqrt

import pytest
from support import MU, R, expect, refused, run

H = 1e6
GRAZING = sqrt(2 * MU * R / ((R + H) * (2 * R + H)))


def test_the_thresholds_of_a_level_launch():
    expect(
        "launch --altitude 1000km",
        grazing_speed=GRAZING,
        circular_speed=sqrt(MU / (R + H)),
        escape_speed=sqrt(2 * MU / (R + H)),
    )


@pytest.mark.parametrize(
    ("flags", "fate"),
    [
        ("--altitude 1000km --speed grazing", "orbit"),
        ("--altitude 1000km --speed 0.999999*grazing", "impact"),
        ("--altitude 1000km --speed escape", "escape"),
        ("--altitude 1000km --speed 0.999999*escape", "orbit"),
        ("--altitude 1000km --speed 0", "impact"),
        ("--altitude 1000km --speed 20km/s --elevation -60", "impact"),
        ("--altitude 1000km --speed 20km/s --elevation -5", "escape"),
        ("--altitude 1000km --speed 20km/s --zenith-angle 180", "impact"),
        ("--speed circular", "orbit"),
        ("--speed escape --elevation 90", "escape"),
        ("--speed 11km/s --elevation 90", "impact"),
    ],
)
def test_fate(flags, fate):
    expect(f"launch {flags}", fate=fate)


@pytest.mark.parametrize("elevation", [10, 30, 75])
def test_from_the_surface_at_the_circular_speed(elevation):
    angle = radians(elevation)
    found = expect(
        f"launch --speed circular --elevation {elevation}",
        semi_major_axis=R,
        eccentricity=sin(angle),
        max_altitude=R * sin(angle),
        ground_range=2 * R * (pi / 2 - angle),
        flight_time=(pi + 2 * sin(angle)) * sqrt(R**3 / MU),
        impact_speed=sqrt(MU / R),
    )
    # Apoapsis lies as far from the vertical as the launch velocity does: they are parallel.
    assert 180 - found["true_anomaly"] == pytest.approx(found["zenith_angle"], rel=1e-12)


def test_a_fall_from_rest():
    x = R / (R + H)
    time = sqrt((R + H) ** 3 / (2 * MU)) * (sqrt(x * (1 - x)) + acos(sqrt(x)))
    expect(
        "launch --altitude 1000km --speed 0",
        conic="radial",
        flight_time=time,
        impact_speed=sqrt(2 * MU * (1 / R - 1 / (R + H))),
        ground_range=0,
    )


def test_the_speed_to_reach_a_height():
    expect("launch --max-altitude 1000km --elevation 90", speed=sqrt(2 * MU * (1 / R - 1 / (R + H))))


def test_a_short_hop_is_a_schoolbook_parabola():
    g, angle = MU / R**2, 0.7
    expect(
        f"launch --speed 3m/s --elevation {degrees(angle)!r}",
        rel=1e-6,
        ground_range=9 * sin(2 * angle) / g,
        max_altitude=9 * sin(angle) ** 2 / (2 * g),
        flight_time=6 * sin(angle) / g,
        transverse_speed=3 * cos(angle),
    )


def test_the_model_is_stated():
    assert "No air" in run("launch --speed 1km/s --elevation 45").out


def test_refusals():
    refused("launch --speed 1km/s --elevation 100", "--elevation", "90")
    refused("launch --altitude -5km --speed 1km/s", "--altitude", "below the surface")


def test_a_given_about_the_impact_is_not_met_by_a_launch_that_stays_up():
    flight = expect("launch --speed 3km/s --elevation 60", fate="impact")
    anomaly = 360 - flight["true_anomaly"]  # the path is symmetric about its highest point
    line = (
        f"launch --body earth --apoapsis-speed {flight['apoapsis_speed']}m/s --impact-true-anomaly {anomaly}"
    )
    expect(line, rel=1e-8, speed=3000, flight_path_angle=60)
