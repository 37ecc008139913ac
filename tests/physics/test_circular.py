from math import pi, sqrt

import pytest
from support import AU, DAY, MU, MU_SUN, G, R, expect, record, refused, results, run, warned

BOOK = "--mu 3.986e14m3/s2 --body-radius 6371km"


@pytest.mark.parametrize(("altitude", "speed", "minutes"), [("409km", 7.67, 92.6), ("0", 7.91, 84.3)])
def test_space_station_and_treetops(altitude, speed, minutes):
    found = results(f"circular {BOOK} --altitude {altitude}")
    assert (round(found["speed"] / 1e3, 2), round(found["period"] / 60, 1)) == (speed, minutes)


r = R + 409e3
v = sqrt(MU / r)
CIRCLE = {
    "radius": r,
    "altitude": 409e3,
    "speed": v,
    "period": 2 * pi * r / v,
    "angular_velocity": v / r,
    "specific_energy": -(v**2) / 2,
    "specific_angular_momentum": r * v,
}


@pytest.mark.parametrize("name", CIRCLE)
def test_any_one_quantity_gives_the_rest(name):
    expect(f"circular --si --{name} {CIRCLE[name]!r}", **CIRCLE, conic="circle")


def test_geostationary_radius():
    expect('circular --period "23h 56m 4.0905s"', rel=1e-8, radius=42164.1696e3)


def test_two_quantities_weigh_the_body():
    found = record("circular --radius 384400km --period 27.3d")
    assert "body" not in found
    assert found["results"]["total_mass"]["value"] == pytest.approx(
        4 * pi**2 * 384400e3**3 / (G * (27.3 * DAY) ** 2), rel=1e-13
    )


def test_finite_second_mass():
    m1, m2, d = 6e24, 2e24, 4e8
    speed, potential = sqrt(G * (m1 + m2) / d), -G * m1 * m2 / d
    expect(
        "circular --mass1 6e24kg --mass2 2e24kg --radius 4e8m",
        a1=d / 4,
        a2=3 * d / 4,
        speed1=speed / 4,
        speed2=3 * speed / 4,
        potential_energy=potential,
        kinetic_energy=-potential / 2,
        energy=potential / 2,
        angular_momentum=1.5e24 * d * speed,
    )


def test_a_body_is_also_a_mass():
    expect("circular --body earth --mass2 moon --radius 384400km", rel=1e-9, mu=MU + 4902.800118e9)


def test_overrides_borrow_no_radius_from_the_earth():
    expect("circular --body sun --radius 1au", speed=sqrt(MU_SUN / AU))
    expect("circular --surface-gravity 9.8m/s2 --body-radius 6400km --altitude 0", speed=sqrt(9.8 * 6.4e6))
    refused("circular --mass1 6e24kg --altitude 400km", "--body-radius")


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("circular --radius 400km", "--altitude"),
        ("circular --radius 1au", "--body sun"),
        ("circular --mass1 10Msun --radius 100km", "light"),
        ("circular --body-radius 1737km --altitude 100km", "Earth"),
        ("circular --body earth --radius 7000km --speed 7.55km/s", "set aside"),
    ],
)
def test_legal_but_suspect(line, word):
    assert word in warned(line)


def test_givens_that_agree_to_rounding_pass_quietly():
    assert run(f"circular --body earth --radius {r!r}m --speed {v!r}m/s").err == ""
