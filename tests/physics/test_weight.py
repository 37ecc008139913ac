"""What `gravity` says of weight: at the surface, as a potential, and on a spinning body."""

from math import acos, cos, degrees, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.integrate import quad
from support import MU, G, R, expect, refused, results, run, warned

SURFACE, DAY = MU / R**2, 86164.096


def felt(latitude, period=DAY, radius=R, pull=SURFACE):
    """The size of gravity less the centripetal acceleration, and its angle from straight down."""
    up = np.array([cos(radians(latitude)), 0, sin(radians(latitude))])
    spin = np.array([0, 0, 2 * pi / period])
    total = -pull * up - np.cross(spin, np.cross(spin, radius * up))
    return np.linalg.norm(total), degrees(acos(min(1, -total @ up / np.linalg.norm(total))))


def test_a_surface_weight_stands_in_for_the_mass():
    expect("gravity --surface-weight 63N --altitude R/2", force=28, mass2=63 / SURFACE)
    expect("gravity --surface-weight 63N --depth R/3", force=42)
    expect("gravity --surface-weight 63N --force 7N", radius=3 * R)
    expect("gravity --mass2 70kg --altitude 400km", surface_weight=70 * SURFACE)


def test_a_surface_weight_and_a_mass_describe_another_body():
    expect("gravity --surface-weight 260N --mass2 65kg", surface_gravity=4, mass1=None)
    expect("gravity --surface-weight 260N --mass2 65kg --body-radius 3000km", mass1=4 * 9e12 / G)
    refused("gravity --body earth --surface-weight 260N --mass2 65kg", "conflicts")


def test_the_potential_is_the_work_done_from_far_away():
    expect("gravity --altitude 400km", gravitational_potential=-MU / (R + 4e5))
    inside = -MU / R - quad(lambda r: SURFACE * r / R, R / 4, R)[0]
    expect("gravity --body earth -r R/4", gravitational_potential=inside)
    expect(f"gravity --gravitational-potential {inside}J/kg", radius=R / 4)
    refused("gravity --gravitational-potential -1e8J/kg", "centre")
    refused("gravity --gravitational-potential 1e7J/kg", "below zero")


@pytest.mark.parametrize(
    "line",
    [
        "circular -r 9000km",
        "circular -r 9000km --mass2 moon",
        "classify -r 9000km -v 12km/s --elevation 5",
        "propagate -a 10000km -e 0.2 --to-radius 9000km",
    ],
)
def test_a_point_of_an_orbit_has_the_potential_of_body_1(line):
    assert float(run(f"{line} --get gravitational_potential").out) == pytest.approx(-MU / 9e6, rel=1e-12)


def test_an_electric_force_has_no_gravitational_potential():
    line = "classify --charge1 1e --charge2 -1e --mass2 9e-31kg -r 1e-10m -v 1000km/s"
    refused(f"{line} --get gravitational_potential", "gravitational_potential")


@pytest.mark.parametrize("latitude", [20, 45, -60])
@pytest.mark.parametrize("period", [DAY, 6000.0])
def test_apparent_gravity_is_the_vector_sum_and_gives_the_period_back(latitude, period):
    size, angle = felt(latitude, period)
    place = f"gravity --latitude {latitude} --mass2 70kg"
    line = f"{place} --rotation-period {period}s"
    expect(line, rel=1e-8, apparent_gravity=size, apparent_weight=70 * size, plumb_deflection=angle)
    for given in (
        f"apparent-gravity {size}m/s2",
        f"apparent-weight {70 * size}N",
        f"plumb-deflection {angle}",
    ):
        expect(f"{place} --{given}", rel=1e-8, rotation_period=period, altitude=0)
        assert not warned(f"{place} --{given}")


def test_a_built_in_body_brings_its_spin_only_with_a_latitude():
    expect("gravity --latitude 0", apparent_gravity=felt(0)[0], plumb_deflection=0, rotation_period=DAY)
    expect("gravity --latitude 90", apparent_gravity=SURFACE, plumb_deflection=0)
    expect("gravity --latitude 30 --depth R/2", apparent_gravity=felt(30, DAY, R / 2, SURFACE / 2)[0])
    expect("gravity --latitude 0 --apparent-weight 600N", mass2=600 / felt(0)[0], rotation_period=DAY)
    expect("gravity --body earth", rotation_period=None, apparent_gravity=None)
    assert "--rotation-period" in warned("gravity --mass1 6e24kg --body-radius 6400km --latitude 20")


def test_weightless_at_the_equator():
    skimming = 2 * pi * sqrt(R**3 / MU)
    for given in ("--apparent-gravity 0", "--apparent-weight 0", "--apparent-weight 0 --mass2 70kg"):
        expect(f"gravity --latitude 0 {given}", rotation_period=skimming, plumb_deflection=None)
    weightless = "gravity --latitude 0 --apparent-gravity 0"
    expect(f"{weightless} --density 3g/cm3", rotation_period=sqrt(3 * pi / (G * 3000)))
    expect(f"{weightless} --rotation-period 1s --body-radius 20km", mass1=4 * pi**2 * 8e12 / G)


def test_a_spin_that_throws_things_off_is_warned_of_and_is_not_the_first_solution():
    assert "throws loose things off" in warned("gravity --latitude 45 --rotation-period 1h")
    line = "gravity --body earth --rotation-period 24h --latitude 0 --apparent-gravity 9.7m/s2"
    assert 0 < results(line)["altitude"] < 3e4


@pytest.mark.parametrize(
    ("givens", "words"),
    [
        ("--apparent-gravity 9m/s2", "Add --latitude"),
        ("--get plumb_deflection", "Add --latitude"),
        ("--latitude -90 --apparent-gravity 9m/s2", "at a pole"),
        ("--latitude 45 --apparent-gravity 9.81m/s2", "Spin weakens gravity"),
        ("--latitude 30 --apparent-gravity 0", "lower latitude"),
        ("--latitude 0 --plumb-deflection 1", "no rotation period follows"),
    ],
)
def test_what_no_spin_gives_is_refused(givens, words):
    refused(f"gravity {givens}", words)


def test_the_diameter_is_the_bodys():
    expect("gravity --mass1 3.6e23kg --diameter 5000km", surface_gravity=G * 3.6e23 / 2.5e6**2)
