"""Any quantity of an orbit can be given or asked for in any role, and shows only when it is."""

from math import acos, degrees, pi, sqrt

import pytest
from support import AU, MU, MU_SUN, R, expect, refused, results, run

import orbitcalc

HOHMANN = "transfer --from-radius 7000km --to-radius 28000km"
MARS = "voyage --from earth --to mars --origin-orbit-radius 1au --destination-orbit-radius 1.5au"


def got(line, name):
    status, out, err = run(f"{line} --get {name}")
    assert status == 0, err
    return float(out)


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        (HOHMANN, "semi_minor_axis", sqrt(7e6 * 28e6)),
        (HOHMANN, "to_area", pi * 28e6**2),
        (HOHMANN, "from_escape_speed", sqrt(2 * MU / 7e6)),
        (f"{HOHMANN} --mass2 1kg", "to_energy", -MU / 56e6),
        (f"{HOHMANN} --via-radius 112000km", "second_semi_minor_axis", 56e6),
        (f"{HOHMANN} --via-radius 112000km", "hohmann_eccentricity", 0.6),
        (MARS, "semi_latus_rectum", 1.2 * AU),
        (MARS, "periapsis_speed", sqrt(1.2 * MU_SUN / AU)),
        ("phasing --radius 9000km --phase-angle 36", "phasing_eccentricity", 0.9 ** (-2 / 3) - 1),
        ("burn --radius 9000km --to-apoapsis 27000km", "to_eccentricity", 0.5),
        ("launch --speed 5km/s --elevation 30", "impact_radius", R),
    ],
)
def test_a_quantity_can_be_asked_for_in_a_role_and_is_not_shown_otherwise(line, name, value):
    assert got(line, name) == pytest.approx(value, rel=1e-12)
    assert name not in results(line)


def test_the_hyperbolas_of_a_voyage_and_of_a_flyby_are_whole_orbits():
    line = f"{MARS} --from-radius 7000km"
    e = 1 + 7e6 * (sqrt(MU_SUN / AU) * (sqrt(1.2) - 1)) ** 2 / MU
    assert got(line, "departure_asymptote_angle") == pytest.approx(degrees(acos(-1 / e)), rel=1e-12)
    line = "flyby --planet earth --periapsis 0.8au --apoapsis 2au --flyby-radius 9000km"
    assert got(line, "flyby_semi_major_axis") == pytest.approx(
        -MU / results(line)["flyby_excess_speed"] ** 2, rel=1e-12
    )


def test_a_quantity_can_be_given_in_a_role_and_is_then_shown():
    expect("transfer --from-radius 7000km --semi-minor-axis 14000km", to_radius=28e6, semi_minor_axis=14e6)
    expect("transfer --from-radius 7000km --to-diameter 56000km", to_radius=28e6, to_diameter=56e6)
    expect("burn --radius 9000km --to-semi-latus-rectum 13500km", apoapsis=27e6)
    expect("phasing --major-axis 14000km --phase-angle 10", radius=7e6)


def test_one_figure_of_an_end_means_a_circle_and_two_an_ellipse():
    line = "transfer --from-radius 7000km --to-semi-minor-axis 30000km"
    expect(line, to_radius=30e6)
    assert "default" in run(line).out
    expect(f"{line} --to-major-axis 100000km", to_periapsis=10e6, to_apoapsis=90e6)


def test_a_limit_of_one_orbit_does_not_read_another_orbits_values():
    # The aiming radius at Mars is smaller than the parking orbit at the Earth, which is no fault.
    line = "voyage --from earth --to mars --from-radius 20000km"
    aim = results(f"{line} --to-radius 4000km")["impact_parameter"]
    expect(f"{line} --impact-parameter {aim}m", rel=1e-9, to_radius=4e6)


def test_a_role_keeps_its_quantitys_limits():
    refused("transfer --from-radius 7000km --to-semi-major-axis 9000km --to-semi-minor-axis 9500km", "Swap")


def test_python_has_an_unshown_result_with_its_uncertainty():
    found = orbitcalc.transfer(from_radius="7000km", to_radius="28000+-10km")
    assert found.to_area.value == pytest.approx(pi * 28e6**2, rel=1e-14)
    assert found.uncertainty("to_area").value == pytest.approx(2 * pi * 28e6 * 1e4, rel=1e-6)


def test_an_energy_in_a_role_says_what_it_lacks():
    refused(f"{HOHMANN} --get to_energy", "--mass2")
