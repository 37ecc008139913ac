"""`gravity`, and the densities, diameters and forces that the orbit commands share with it."""

from fractions import Fraction
from math import cbrt, pi, sqrt

import numpy as np
import pytest
from support import MU, G, R, expect, record, refused, results, run, warned

from orbitcalc.cli.request import request_from
from orbitcalc.core.question import Question
from orbitcalc.pictures import picture_of
from orbitcalc.solver.solve import solve_one

MEAN, SURFACE, C = 6371e3, MU / R**2, 299792458.0


def test_two_steel_balls():
    expect(
        "gravity --mass1 5kg --mass2 3kg -r 15cm",
        force=15 * G / 0.15**2,
        potential_energy=-15 * G / 0.15,
        acceleration1=3 * G / 0.15**2,
        acceleration2=5 * G / 0.15**2,
        escape_speed=sqrt(10 * G / 0.15),
        body_radius=None,
    )
    expect(f"gravity --mass1 5kg --mass2 3kg --force {15 * G / 4}N", radius=2, body_radius=None)
    expect(f"gravity --mass2 3kg -r 2m --force {15 * G / 4}N", mass1=5)


def test_the_surface_is_the_default_only_where_the_givens_leave_the_point_open():
    expect("gravity --weight 700N", mass2=700 / SURFACE, altitude=0)
    expect(f"gravity --mass2 70kg --weight {70 * SURFACE / 4}N", radius=2 * R)
    assert "set aside" in warned("gravity --acceleration2 9.8m/s2")
    expect("gravity --surface-gravity 4m/s2 --escape-speed 4km/s", body_radius=2e6, mass1=16e12 / G)


def test_two_masses_with_no_distance_are_told_to_add_one():
    assert "--radius" in warned("gravity --mass1 5kg --mass2 5kg") and "--radius" in warned(
        "gravity --mass2 moon"
    )
    expect("gravity --mass1 5kg --mass2 3kg --distance 2m", force=15 * G / 4)


def test_a_radius_that_is_not_the_earths_weighs_another_body():
    expect("gravity --body-radius 2000km --escape-speed 4km/s", mass1=16e12 / G, altitude=0)
    expect("gravity --body-radius 6400km --acceleration2 4m/s2", radius=sqrt(MU / 4))


def test_a_weaker_pull_is_met_above_the_surface_and_below_it():
    line = "gravity --acceleration2 0.25*earth.surface_gravity"
    expect(line, altitude=R, depth=None)
    expect(f"{line} --solution 2", depth=0.75 * R)
    assert "below the surface" in warned(line) and "uniform" in warned(f"{line} --solution 2")


def test_inside_the_energy_is_the_work_done_against_the_pull():
    work = 70 * SURFACE * R * (1 - 0.5**2) / 2  # the pull is linear in r
    expect(
        "gravity --mass2 70kg --depth 0.5R",
        force=35 * SURFACE,
        potential_energy=-70 * MU / R - work,
        escape_speed=sqrt(2 * (MU / R + work / 70)),
        hill_radius=None,
    )


def test_density():
    expect("gravity", density=MU / G / (4 / 3 * pi * MEAN**3), body_diameter=2 * R)
    expect("gravity --body earth --density 2*earth.density", surface_gravity=2 * SURFACE)
    expect("gravity --body-diameter 1.2e8m --density 690kg/m3", surface_gravity=4 / 3 * pi * G * 690 * 6e7)
    expect("gravity --density 3g/cm3 --surface-gravity 2m/s2", body_radius=6 / (4 * pi * G * 3000))
    expect("gravity --density 3g/cm3 --escape-speed 2km/s", 1e-9, body_radius=2e3 / sqrt(8e3 * pi * G))
    expect("circular --body-diameter 2000km -r 3R --period 10h", density=27 * 3 * pi / (G * 36e3**2))


def test_a_black_hole():
    expect("gravity --mass1 2e30kg", schwarzschild_radius=4e30 * G / C**2)
    expect("gravity --schwarzschild-radius 3km", mass1=1500 * C**2 / G)
    assert "speed of light" in warned("gravity --mass1 2e30kg -r 10km")


@pytest.mark.parametrize("size", [1e-6, 2, 1e7])
def test_a_tide_keeps_its_digits(size):
    near, far = (Fraction(2e7) + side * Fraction(size) / 2 for side in (-1, 1))
    tide = float(Fraction(MU) * (1 / near**2 - 1 / far**2))
    expect(f"gravity -r 2e7m --size {size}m --mass2 3kg", tidal_acceleration=tide, tidal_force=3 * tide)
    expect(f"gravity --size {size}m --tidal-acceleration {tide}m/s2", 1e-9, radius=2e7)
    expect(f"gravity -r 2e7m --tidal-acceleration {tide}m/s2", 1e-9, size=size)


def test_a_tide_at_and_below_the_surface():
    expect("gravity --size 2m", tidal_acceleration=4 * SURFACE / R)
    assert "near end" in warned("gravity --size 2m")
    expect("gravity --depth 1km --size 2m", tidal_acceleration=2 * SURFACE / R)
    expect("gravity -r 0.9R --size 1R", tidal_acceleration=SURFACE * (1 / 1.4**2 - 0.4))


def test_the_roche_limits():
    line = "gravity --body-radius 1e7m --density 8g/cm3 --density2 1g/cm3"
    expect(line, roche_limit=4.88e7, rigid_roche_limit=2e7 * cbrt(2))
    expect("gravity --density2 earth.density", roche_limit=2.44 * MEAN)


@pytest.mark.parametrize("ratio", [1e-20, 3e-6, 0.0123, 1, 50])
def test_the_forces_balance_at_l1_l2_and_the_null_point(ratio):
    """In exact arithmetic, with G = mass1 = r = 1, and against body 2's own pull."""
    found = results(f"gravity --mass1 1kg --mass2 {ratio}kg -r 1m")
    q = Fraction(ratio)
    for name, side in (("l1_distance", -1), ("l2_distance", 1)):
        d = Fraction(found[name])
        x = 1 + side * d
        centripetal = (1 + q) * (x - q / (1 + q))
        assert abs(1 / x**2 + side * q / d**2 - centripetal) < 1e-13 * q / d**2
        expect(f"gravity --mass1 1kg -r 1m --{name} {found[name]}m", 1e-11, mass2=ratio)
    assert found["null_point"] * sqrt(ratio) == pytest.approx(1 - found["null_point"], rel=1e-5, abs=0)
    assert found["hill_radius"] ** 3 == pytest.approx(ratio / 3, rel=1e-13, abs=0)
    assert found["sphere_of_influence"] ** 5 == pytest.approx(ratio**2, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("gravity -r 1e4km --size 2e4km", ("--size", "reaches the centre", "10000 km")),
        ("gravity --depth 7000km", ("--depth", "6378.14 km")),
        ("gravity --altitude -7000km", ("--altitude", "centre")),
        ("gravity --acceleration2 25m/s2", ("--acceleration2", "9.79829")),
        ("gravity --escape-speed 20km/s", ("--escape-speed",)),
        ("gravity --mass2 1kg --force -3N", ("--force", "above zero")),
        ("gravity --mass2 1kg --potential-energy 3J", ("--potential-energy", "negative")),
        ("gravity --mass1 1kg -r 1m --l1-distance 2m", ("--l1-distance", "less than")),
        ("gravity --mass1 5kg --altitude 20cm", ("--altitude", "--body-radius")),
        ("gravity --density 3g/cm3", ("nothing follows", "--body-radius")),
        ("ellipse --major-axis 2m --minor-axis 3m", ("--minor-axis", "--major-axis")),
        ("classify --major-axis 2e4km -e 2", ("bound",)),
    ],
)
def test_bad_input(line, words):
    refused(line, *words)


def test_whole_widths_and_the_force_on_an_orbit():
    expect("circular --diameter 2e7m --mass2 5kg", radius=1e7, force=5 * MU / 1e14)
    expect("circular --force 20N --mass2 5kg", radius=sqrt(MU / 4))
    expect("ellipse --major-axis 1e8m --minor-axis 6e7m", eccentricity=0.8)
    expect("binary-mass --major-axis 2e9m --total-mass 1e30kg", period=2 * pi * sqrt(1e27 / G / 1e30))
    assert record("classify -r 1e4km -v 20km/s --elevation 0")["results"].keys().isdisjoint({"major_axis"})


@pytest.mark.parametrize("line", ["circular --altitude 400km", "ellipse -a 9000km -e 0.1 --true-anomaly 9"])
def test_with_a_second_mass_the_energy_joins_the_answer(line):
    def answer(line):
        return [row.split()[0] for row in run(line).out.split("\n\n")[1].splitlines()]

    assert answer(f"{line} --mass2 1t") == [*answer(line), "energy"]


def picture(line):
    request = request_from(line.split())
    givens = {series.name: series.runs[0].first for series in request.flags}
    return picture_of([solve_one(request.command, Question(givens, {}))], [""])


def test_the_picture_follows_the_field_inside_and_out():
    items = {item.label: item.points for item in picture("gravity --altitude 1R").items}
    (outer, weak), (inner, rising) = items["Earth's pull"], items["inside, if uniform"]
    assert weak == pytest.approx(MU / outer**2) and rising == pytest.approx(SURFACE * inner / R)
    assert items["the point"].ravel() == pytest.approx([2 * R, SURFACE / 4])
    assert items["surface"].ravel() == pytest.approx([R, SURFACE])


def test_in_the_picture_the_two_pulls_cross_at_the_null_point():
    items = {item.label: item.points for item in picture("gravity --mass2 moon -r moon").items}
    ((distance,), (height,)), second = items["null point"], items["Moon's pull"]
    assert np.interp(distance, *second) == pytest.approx(height, abs=1e-4)
    assert items["L1"][0] < distance < items["Moon"][0] < items["L2"][0]
    assert np.ptp(items["Hill sphere"][0]) == pytest.approx(2 * 61524e3, rel=1e-5)
