"""A body's name stands for the figure that a flag asks for, and schwarzschild for a radius."""

import math

import pytest

import orbitcalc
from tests.support import AU, MSUN, MU, MU_SUN, YEAR, G, R, expect, record, refused, run

C = 299792458.0
EARTH_DENSITY = 5513.4  # kg/m³
SUNS_HORIZON = 2 * MU_SUN / C**2


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        ("gravity --mass1 sun --body-radius earth", "surface_gravity", MU_SUN / R**2),
        ("gravity --mass1 sun --body-radius '2 Earth'", "body_radius", 2 * R),
        ("gravity --mass1 sun --body-diameter 'the earth'", "body_radius", R),
        ("gravity --density 2*earth --body-radius 1km", "density", 2 * EARTH_DENSITY),
        ("gravity --surface-gravity earth --body-radius earth/2", "mu", MU / 4),
        ("gravity --escape-speed earth --body-radius 2*earth", "mu", 2 * MU),
        ("gravity --g earth/4 --body earth", "altitude", R),
        ("gravity --body earth --density2 earth", "density2", EARTH_DENSITY),
        ("gravity --schwarzschild-radius 10*sun", "mu", 10 * MU_SUN),
        ("gravity --mass2 0.5*earth -r 1au", "mass2", MU / G / 2),
        ("circular --mu sun -r 1au", "speed", math.sqrt(MU_SUN / AU)),
        ("circular --rotation-period earth/2 -r synchronous", "period", 86164.1 / 2),
        ("circular --period earth", "radius", AU),
        ("binary-mass --period 8*earth --total-mass sun", "period", 8 * YEAR),
        ("voyage --from earth --to mars --destination-radius earth --to-radius 2R", "to_radius", 2 * R),
        ("flyby --planet venus --planet-mu earth -a 1au -e 0.4 --flyby-altitude 1km", "planet_mu", MU),
    ],
)
def test_a_name_is_the_figure_that_the_flag_asks_for(line, name, value):
    expect(f"{line} --get {name}", rel=1e-4, **{name: value})


def test_in_an_orbit_a_name_is_still_that_of_the_orbit():
    assert record("circular --radius mars")["body"] == "Sun"
    expect("circular --radius mars", rel=1e-3, radius=1.524 * AU)
    refused("circular --radius '2 mars'", "mars.radius", "mars.orbit_radius")
    refused("circular --body earth --period earth", "--period", "about the Sun")


def test_a_name_that_stands_for_nothing_is_refused():
    refused("circular --period sun", "--period", "not known for Sun")
    refused("circular --speed mars", "--speed", "is a body")
    refused("gravity --density eart", "Did you mean earth?")


def test_names_work_in_ranges_checks_and_python():
    assert run("gravity --mass1 sun --body-radius earth..3*earth:3 --get body_radius").out.split() == [
        str(n * R) for n in (1, 2, 3)
    ]
    refused("gravity --mass1 sun --body-radius 7000..earth:3", "needs a unit")
    assert run("gravity --body earth --body-radius 2R --check surface_gravity=earth/4").status == 0
    assert orbitcalc.gravity(mass1="sun", body_radius="earth").body_radius.value == R


@pytest.mark.parametrize(
    ("givens", "radius"),
    [
        ("--body sun", SUNS_HORIZON),
        ("--mass1 sun --mass2 sun", SUNS_HORIZON),
        ("--mass1 10Msun", 20 * G * MSUN / C**2),
        ("--mu 2*sun --mass2 sun", SUNS_HORIZON),
        ("--total-mass 3*sun --mass-ratio 2", SUNS_HORIZON),
        ("--mass1 2e30kg -G 1e-10", 4e20 / C**2),
        ("--surface-gravity 1e12m/s2 --body-radius 10km", 2e20 / C**2),
    ],
)
def test_schwarzschild_is_of_the_central_mass_alone(givens, radius):
    expect(f"circular {givens} --radius 3*schwarzschild", radius=3 * radius)


def test_light_just_fails_to_escape_from_the_schwarzschild_radius():
    expect("gravity --mass1 sun --body-radius schwarzschild", escape_speed=C)
    expect("gravity --mass1 4e6Msun --radius '4 Schwarzschild radii'", escape_speed=C / 2)
    refused("gravity --body sun --density 1e18kg/m3 --body-radius schwarzschild", "--density", "--mass1")
