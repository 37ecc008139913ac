"""`central` from any of its results."""

from math import degrees, pi, sqrt

import pytest
from support import AU, MU_SUN, expect, record, refused, results, run, warned

from orbitcalc.commands.central import COMMAND

KEPLER, YUKAWA = "central --potential=-1/r", "central --potential=-exp(-r/5)/r"
# Between radii 1 and 3, a = 2 and e = 1/2.
ORBIT = {"energy": -0.25, "angular_momentum": sqrt(1.5)}
PERIOD = 2 * pi * sqrt(8)
TO_QUARTER = sqrt(8) * (pi / 3 - sqrt(3) / 4)  # by Kepler's equation, where r = 1.5


@pytest.mark.parametrize(
    "givens",
    [
        "--periapsis 1 --apoapsis 3",
        "--periapsis 1 --energy -0.25",
        "--apoapsis 3 --energy -0.25",
        "--apoapsis 3 --angular-momentum sqrt(1.5)",
        "--periapsis 1 --periapsis-speed sqrt(1.5)",
        "--circular-radius 1.5 --energy -0.25",
        "--circular-energy=-1/3 --periapsis 1",
        "--periapsis-speed sqrt(1.5) --apoapsis-speed sqrt(1.5)/3",
        f"--radial-period {PERIOD} --periapsis 1",
        f"--radial-period {PERIOD} --angular-momentum sqrt(1.5)",
        "--energy -0.25 -r 2 --elevation 30",
        "--energy -0.25 --speed sqrt(0.5) --elevation 30",
        "--potential-energy -0.5 --kinetic-energy 0.25 --zenith-angle 60",
        "-r 2 --elevation -30 --apoapsis 3",
        "-r 2 --speed sqrt(0.5) --periapsis 1",
        f"-r 1 --elevation 0 --time {TO_QUARTER} --polar-angle 90",
        f"--periapsis 1 --time {TO_QUARTER + PERIOD} --polar-angle 450",
    ],
)
def test_keplers_ellipse_from_any_two(givens):
    expect(f"{KEPLER} {givens}", rel=1e-8, **ORBIT, periapsis=1, apoapsis=3)
    assert "set aside" not in warned(f"{KEPLER} {givens}")
    assert run(f"{KEPLER} {givens} --steps").status == 0


@pytest.mark.parametrize(
    "givens",
    [
        "--excess-speed 1 --impact-parameter 1",
        "--excess-speed 1 --deflection 90",
        "--impact-parameter 1 --outgoing-angle 45",
        "--periapsis 1+sqrt(2) --deflection 90",
    ],
)
def test_rutherford(givens):
    expect(f"central --potential 1/r {givens}", rel=1e-8, energy=0.5, angular_momentum=1, deflection=90)


def test_circles():
    expect(f"{KEPLER} --circular-radius 4", angular_momentum=2, period=16 * pi)
    expect(f"{KEPLER} --period 16*pi", circular_radius=4)
    expect(f"{KEPLER} --periapsis 4 --apoapsis 4", angular_momentum=2, energy=-1 / 8)
    expect("central --potential schwarzschild --circular-radius 4", angular_momentum=4, circular_stable=False)


def test_falls():
    expect(f"{KEPLER} --angular-momentum 0 --fall-time pi", rel=1e-8, apoapsis=2)
    # At the escape speed, t = sqrt(2 r^3)/3.
    expect(f"{KEPLER} -r 2 --elevation -90 --fall-time 4/3", rel=1e-8, speed=1)


def test_mercury_from_its_apsides():
    low, high = 0.3075 * AU, 0.4667 * AU
    advance = 3 * pi * MU_SUN / 299792458**2 * (1 / low + 1 / high)
    line = "central --potential schwarzschild --mass1 sun --mass2 mercury --periapsis 0.3075au"
    expect(f"{line} --apoapsis 0.4667au", rel=1e-5, precession=degrees(advance))
    expect(f"{line} --precession {degrees(advance)}", rel=1e-4, apoapsis=high)


def test_the_time_to_an_angle_or_a_radius():
    start = f"{KEPLER} --periapsis 1 --apoapsis 3"
    expect(f"{start} --polar-angle 90", rel=1e-10, time=TO_QUARTER, radius=1.5)
    expect(f"{start} --polar-angle -450", rel=1e-10, time=-TO_QUARTER - PERIOD)
    expect(f"{start} --initial-radius 1 --radius 1.5", rel=1e-10, time=TO_QUARTER, polar_angle=90)
    expect(f"{start} --initial-radius 3 --radius 1.5", rel=1e-10, time=PERIOD / 2 - TO_QUARTER)
    expect(f"{KEPLER} --circular-radius 4 --energy=-1/8 --polar-angle 180", time=8 * pi)
    refused("central --potential 1/r --excess-speed 1 --impact-parameter 1 --polar-angle 50", "only 45")


def test_a_point_without_its_radius():
    start = f"{KEPLER} --energy -0.25 --angular-momentum sqrt(1.5)"
    expect(f"{start} --speed sqrt(0.5)", radius=2)
    expect(f"{start} --elevation -20 --solution 2", flight_path_angle=-20)
    assert "2 radii fit" in warned(f"{start} --elevation 20")
    refused(f"{start} --speed 5", "no point")


@pytest.mark.parametrize(
    "pair", ["radial_period apsidal_angle", "precession periapsis", "energy precession_rate"]
)
def test_a_screened_orbit_comes_back(pair):
    drawn = results(f"{YUKAWA} --energy -0.2 --angular-momentum 0.8")
    givens = " ".join(f"--{name.replace('_', '-')}={drawn[name]}" for name in pair.split())
    expect(f"{YUKAWA} --si --reduced-mass 1 {givens}", rel=1e-7, energy=-0.2, angular_momentum=0.8)


def test_several_orbits_are_listed():
    line = f"{KEPLER} -r 2 --elevation 30 --periapsis-speed sqrt(1.5)"
    assert record(line)["given"] == ["periapsis_speed", "radius", "flight_path_angle"]
    line = "central --potential schwarzschild --energy 0.05 --deflection 90"
    assert "--solution 2" in warned(line)
    first, second = (expect(f"{line} --solution {n}", deflection=90)["outgoing_angle"] for n in (1, 2))
    assert first != pytest.approx(second)


def test_what_fits_no_orbit_or_too_many():
    refused(f"{KEPLER} --periapsis 3 --apoapsis 1", "Swap")
    refused(f"{KEPLER} --periapsis 1 --periapsis-speed 0.5", "no orbit fits")
    refused(f"{KEPLER} --periapsis 1 --apsidal-angle 170", "numerical search found no orbit")
    refused(f"{KEPLER} --periapsis 1 --apsidal-angle 180", "many orbits")
    refused(f"{KEPLER} --energy -0.25 --radial-period {PERIOD}", "many orbits")
    refused(f"{KEPLER} --periapsis 1", "does not follow")
    refused(f"{KEPLER} --periapsis 1 --speed 1 --elevation 20", "no way was found")


@pytest.mark.parametrize("name", [name for name in COMMAND.takes if "mass" not in name])
def test_no_given_is_ignored(name):
    start = "--initial-radius 2 --initial-speed 0.8 --initial-flight-path-angle 30 --time 1"
    flag = "--" + name.replace("_", "-")
    if flag not in start.split():
        refused(f"{KEPLER} {start} {flag} 0.123")
        if (value := results(f"{KEPLER} {start}").get(name)) is not None:
            assert warned(f"{KEPLER} {start} {flag}={value}") == ""


def test_a_force_exponent_is_checked():
    assert run("central --orbit exp(0.2*phi) --force-exponent -3").status == 0
    refused("central --orbit exp(0.2*phi) --force-exponent -2", "conflicts")
