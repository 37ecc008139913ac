import re
from math import pi, radians, sin, sqrt

import pytest
from support import AU, DAY, MSUN, MU_SUN, YEAR, G, expect, refused, results, run, warned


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


def test_a_body_2_of_which_nothing_is_said_is_negligible():
    size = (MU_SUN * (290 * DAY / (2 * pi)) ** 2) ** (1 / 3)
    line = "binary-mass --mass1 sun --period 290d"
    expect(line, semi_major_axis=size, mass2=0, a1=None, energy=None)
    assert not warned(line) and re.search(r"mass.*2.*negligible", run(line).out)
    expect(f"binary-mass --mass1 sun -a {size}m -e 0.5", period=290 * DAY)
    expect("binary-mass --mass1 sun --periapsis 1au --apoapsis 3au", period=2 * pi * sqrt(8 * AU**3 / MU_SUN))


def test_body_2_is_not_negligible_if_the_givens_weigh_it_or_speak_of_it():
    line = "binary-mass --mass1 1Msun --period 290d"
    total = 4 * pi**2 * AU**3 / (G * (290 * DAY) ** 2)
    for size in ("-a 1au", "--apoapsis 1au", "--angular-separation 0.1arcsec --parallax 0.1arcsec"):
        expect(f"{line} {size}", mass2=total - MSUN)
    expect("binary-mass --mass1 1Msun --period 1yr -a 1au", mass2=None, semi_major_axis=AU)
    expect(f"{line} --k1 50m/s", mass2=None, semi_major_axis=None)
    refused(f"{line} --get mass2", "does not follow")
    refused(f"{line} --get a1", "does not follow")
    refused("binary-mass --mass1 sun", "nothing follows")


@pytest.mark.parametrize("flags", ["", "--get total_mass"])
def test_an_optional_column_that_weighs_body_2_goes_before_the_default(flags, tmp_path):
    path = tmp_path / "stars.csv"
    path.write_text("mass1 [Msun],period [d],major_axis [au]\n1,290,2\n1,290,\n")
    rows = run(f"binary-mass --input {path} --format csv {flags}").rows
    total = 4 * pi**2 * AU**3 / (G * (290 * DAY) ** 2)
    assert [float(row["total_mass [kg]"]) for row in rows] == pytest.approx([total, MSUN], rel=1e-12)


def test_a_complete_answer_is_not_called_unsettled():
    assert not warned("binary-mass --separation 20au --period 50yr")
    refused("binary-mass --separation 20au --period 50yr --get mass1", "--mass-ratio")
    for line, flag in [
        ("binary-mass --period 4.21d --k1 51m/s --mass1 1Msun", "--inclination"),
        ("binary-mass --period 6.473d --k1 211km/s", "--mass1"),
        ("gravity --mass1 4e6Msun", "--radius"),
    ]:
        assert flag in warned(line) and "settle" not in warned(line)
