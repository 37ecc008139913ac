from math import pi, radians, sin, sqrt

import pytest
from support import AU, DAY, MSUN, YEAR, G, expect, refused, results, warned


def test_third_law_in_each_direction():
    mass = 4 * pi**2 * (20 * AU) ** 3 / (G * (50 * YEAR) ** 2)
    expect("binary-mass --separation 20au --period 50yr", total_mass=mass, mass1=None)
    expect(f"binary-mass --total-mass {mass!r}kg --period 50yr", semi_major_axis=20 * AU)
    expect(f"binary-mass --total-mass {mass!r}kg -a 20au", period=50 * YEAR)


def test_the_balance_of_the_two_orbits():
    found = expect("binary-mass --a1 1au --a2 3au --period 4yr", semi_major_axis=4 * AU)
    assert found["mass1"] == pytest.approx(3 * found["mass2"], rel=1e-14)


def test_a_reduced_mass_leaves_the_order_open():
    line = "binary-mass --total-mass 4kg --reduced-mass 0.75kg -a 1m"
    expect(line, mass1=3, mass2=1)
    assert "heavier" in warned(line)


def test_sirius():
    # Bond et al. 2017: 2.063 and 1.018 solar masses.
    line = "binary-mass --period 50.1284yr --angular-separation 7.4957arcsec --parallax 378.9mas"
    expect(line, rel=3e-4, total_mass=3.081 * MSUN)


def test_the_suns_wobble():
    line = "binary-mass --mass1 2e30kg --mass2 6e24kg --separation 150e6km --distance 10pc"
    expect(line, a1=450e3 / (1 + 3e-6), wobble_angle=450e3 / (1 + 3e-6) / AU / 10 / 3600)


@pytest.mark.parametrize("ratio", [1e-6, 1e-3, 1, 30])
def test_the_mass_function_is_solved_exactly(ratio):
    m1, m2, period, e, tilt = MSUN, ratio * MSUN, 5 * DAY, 0.3, radians(50)
    function = (m2 * sin(tilt)) ** 3 / (m1 + m2) ** 2
    k1 = (2 * pi * G * function / period) ** (1 / 3) / sqrt(1 - e**2)
    found = expect(
        f"binary-mass --mass1 1Msun -T 5d -e 0.3 -i 50 --k1 {k1!r}m/s", mass2=m2, mass_function=function
    )
    least = found["minimum_mass2"]
    assert least**3 / (m1 + least) ** 2 == pytest.approx(function, rel=1e-12)


def test_a_double_lined_binary():
    total = 10 * DAY * 150e3**3 / (2 * pi * G * sin(radians(60)) ** 3)
    expect("binary-mass -T 10d --k1 50km/s --k2 100km/s -i 60", mass1=2 * total / 3, mass2=total / 3)


@pytest.mark.parametrize(
    ("au", "days"),
    [(0.389, 87.77), (0.724, 224.70), (1, 365.25), (1.524, 686.95), (5.20, 4332.62), (9.510, 10759.2)],
)
def test_keplers_own_figures(au, days):
    line = f"binary-mass -a {au}au -T {days}d"
    expect(line, rel=0.02, total_mass=MSUN)
    constant = expect(line, kepler_constant=(days * DAY) ** 2 / (au * AU) ** 3)["kepler_constant"]
    assert constant == pytest.approx(3.0e-19, rel=0.03, abs=0)


def test_the_year_and_the_month_weigh_the_sun():
    sun, earth = (
        results(f"binary-mass -T {t} -a {a}")["total_mass"]
        for t, a in (("365d", "1.49e8km"), ("27.3d", "3.8e5km"))
    )
    assert f"{sun / earth:.1e}" == "3.4e+05"


def test_a_mass_lost_in_rounding_is_left_out():
    line = "binary-mass -a 1au -T 1yr --mass1 1Msun"
    expect(line, mass2=None)
    assert "rounding" in warned(line)
    refused("binary-mass -a 1au -T 1yr --mass1 2Msun", "--mass1")


def test_a_double_lined_binary_gives_both_least_masses():
    total = 8 * DAY * 150e3**3 / (2 * pi * G)
    expect(
        "binary-mass --period 8d --k1 60km/s --k2 90km/s",
        minimum_mass1=0.6 * total,
        minimum_mass2=0.4 * total,
    )
    back = f"binary-mass --period 8d --minimum-mass1 {0.6 * total}kg --minimum-mass2 {0.4 * total}kg"
    expect(back, rel=1e-9, k1=60e3, k2=90e3)
