from math import cos, degrees, e, pi, sin, sqrt

import astropy.units as u
import mpmath
import numpy as np
import pytest
from support import AU, MU_SUN, YEAR, expect, record, refused, results, run, warned

import orbitcalc

TIGHT = 1e-9


@pytest.mark.parametrize("ecc", [0, 1e-7, 3e-6, 1e-5, 1e-3, 0.5, 0.99, 0.9999])
@pytest.mark.parametrize("law", ["--potential kepler", "--force -1/r^2"])
def test_kepler(law, ecc):
    line = f"central {law} --radius {1 - ecc!r} --speed {sqrt((1 + ecc) / (1 - ecc))!r} --elevation 0"
    expect(
        line, rel=TIGHT, radial_period=2 * pi, apsidal_angle=180, apoapsis=1 + ecc, precession=0, closes=True
    )


@pytest.mark.parametrize("ecc", [0, 1e-6, 1e-4, 0.9999])
def test_kepler_from_energy_and_angular_momentum(ecc):
    line = f"central --potential -1/r --energy -0.5 --angular-momentum {sqrt(1 - ecc**2)!r}"
    expect(line, rel=TIGHT, radial_period=2 * pi, apsidal_angle=180, periapsis=1 - ecc, verdict="bound")


@pytest.mark.parametrize("scale", [1e-15, 1e-10, 1e11, 3e19])
def test_at_any_scale(scale):
    line = f"central --potential -{scale}/r --energy -0.25 --angular-momentum {scale}"
    expect(line, rel=TIGHT, periapsis=(2 - sqrt(2)) * scale, radial_period=2 * pi * sqrt(8) * scale)


def test_the_oscillator_moves_on_a_centred_ellipse():
    times, omega = np.linspace(-7, 9, 23), sqrt(2)
    path = orbitcalc.central(
        potential="k*r^2/2",
        param={"k": 4 * u.N / u.m},
        reduced_mass="2kg",
        radius="1m",
        speed="3m/s",
        elevation=25,
        time=times * u.s,
    )
    x = np.cos(omega * times) + 3 * sin(np.radians(25)) / omega * np.sin(omega * times)
    y = 3 * cos(np.radians(25)) / omega * np.sin(omega * times)
    assert path.radius.value * np.exp(1j * path.polar_angle.to_value(u.rad)) == pytest.approx(
        x + 1j * y, rel=TIGHT
    )
    assert path.radial_period[0].value == pytest.approx(pi / omega, rel=TIGHT)
    assert path.apsidal_angle[0].value == pytest.approx(90, rel=TIGHT)


@pytest.mark.parametrize(("energy", "momentum"), [(-0.3, 0.3), (-0.01, 2), (-0.4999, 1e-5), (-0.1, 1e-3)])
def test_the_isochrone(energy, momentum):
    expect(
        f"central --potential isochrone --energy {energy} --angular-momentum {momentum}",
        rel=TIGHT,
        radial_period=2 * pi / (-2 * energy) ** 1.5,
        apsidal_angle=90 * (1 + momentum / sqrt(momentum**2 + 4)),
    )


@mpmath.workdps(30)
def test_yukawa_against_high_precision():
    def spare(r):
        return -mpmath.mpf("0.2") + mpmath.exp(-r / 5) / r - mpmath.mpf("0.32") / r**2

    ends = [mpmath.findroot(spare, guess) for guess in (0.4, 2.4)]
    period = float(mpmath.re(2 * mpmath.quad(lambda r: (2 * spare(r)) ** -0.5, ends)))
    expect(
        "central --potential yukawa --param a=5 --energy -0.2 --angular-momentum 0.8",
        rel=1e-11,
        radial_period=period,
        closes=False,
    )


@pytest.mark.parametrize("alpha", [-1.5, -1, 1, 2, 7])
def test_a_near_circular_orbit_in_a_power_law(alpha):
    line = f"central --potential power --param alpha={alpha} --angular-momentum 1"
    expect(line, apsidal_angle=180 / sqrt(alpha + 2), circular_radius=1, circular_stable=True)


def test_mercurys_perihelion():
    a, ecc = 0.387098 * AU, 0.205630
    speed = sqrt(MU_SUN / a * (1 + ecc) / (1 - ecc))
    found = results(
        f"central --potential schwarzschild --mass1 sun --mass2 mercury "
        f"-r {a * (1 - ecc)}m -v {speed}m/s --elevation 0"
    )
    assert found["precession"] * 3600 * 100 * YEAR / found["radial_period"] == pytest.approx(42.98, rel=1e-3)


def test_two_circular_orbits_however_close():
    momentum = sqrt(12) * (1 + 1e-8)
    circles = record(f"central --potential schwarzschild --angular-momentum {momentum!r}")["circular_orbits"]
    radii = [momentum**2 / 2 * (1 + sign * sqrt(1 - 12 / momentum**2)) for sign in (-1, 1)]
    assert [each["circular_radius"]["value"] for each in circles] == pytest.approx(radii, rel=1e-10)
    assert [each["circular_stable"]["value"] for each in circles] == [False, True]


def test_several_regions():
    line = "central --potential schwarzschild --energy -0.03 --angular-momentum 3.8"
    assert "--solution 2 is falling" in warned(line)
    expect(line, verdict="bound")
    expect(f"{line} --solution 2", verdict="falling", periapsis=None)
    expect(f"{line} --radius 3", verdict="falling")
    refused(f"{line} --radius 4.5", "--radius", "out of reach")


@pytest.mark.parametrize(
    ("law", "energy", "deflection"),
    [("1/r", 1.5, 60), ("-1/r", 1.5, 60), ("-1/r", 0, 180), ("1.5/r^2", 1, 90)],
)
def test_deflection(law, energy, deflection):
    line = f"central --potential {law} --energy {energy} --angular-momentum 1"
    expect(line, rel=TIGHT, deflection=deflection, verdict="scattered", bound=False, apoapsis=None)


def test_the_direction_at_a_radius_is_a_choice():
    line = "central --potential -1/r --energy -0.5 --angular-momentum 0.8 --radius 1"
    assert "--solution 2 is inbound" in warned(line)
    expect(line, radial_speed=0.6)
    expect(f"{line} --solution 2", radial_speed=-0.6)


def test_what_follows_from_too_little():
    expect("central --potential -1/r --radius 4", speed=0.5, period=16 * pi, apsidal_angle=180)
    expect("central --force -1/r^2 --radius 1 --speed 1.2", energy=-0.28, verdict=None)


def test_corners_narrow_wells_and_the_top_of_a_barrier():
    refused("central --potential abs(r-2) --angular-momentum 0.5 --energy 0.03", "0.03125")
    narrow = "r^2/2-5*exp(-((r-3)/0.001)^2)"
    expect(f"central --potential {narrow} --energy 1.5 --angular-momentum 1 -r 3", rel=1e-3, apoapsis=3)
    expect("central --potential -1/r-1/r^3 --energy 0 --angular-momentum 2 -r 5", verdict="asymptotic")


def test_a_constant_is_a_given_like_any_other():
    line = "central --potential k*r^2/2 --angular-momentum 1"
    rows = run(f"{line} --param k=1..9:3 --get radial_period --format csv").rows
    assert {row["k"]: float(row["radial_period"]) for row in rows} == pytest.approx(
        {"1": pi, "5": pi / sqrt(5), "9": pi / 3}
    )
    assert record(f"{line} --param k=4±2%")["results"]["radial_period"]["uncertainty"] == pytest.approx(
        pi / 200
    )
    swept = orbitcalc.central(potential="harmonic", param={"k": [1, 4]}, angular_momentum=1)
    assert swept.radial_period.value == pytest.approx([pi, pi / 2])


def test_known_constants():
    expect("central --potential -e^(-r) --radius 1", potential_energy=-1 / e)
    expect("central --potential -G*M*m/r --param M=sun --reduced-mass 1kg -r 1au", speed=sqrt(MU_SUN / AU))
    assert "light" in warned(
        "central --potential kepler --param k=50MeV*fm --reduced-mass 1u --energy -1MeV "
        "--angular-momentum 1hbar"
    )


def test_falling():
    expect("central --potential -1/r --radius 2 --speed 0", rel=TIGHT, fall_time=pi, verdict="falling")
    # r² = 1 − t², and the angle is artanh t.
    line = "central --potential -1/r^2 --radius 1 --speed 1 --elevation 0 --time"
    expect(f"{line} 0.6", rel=TIGHT, radius=0.8, polar_angle=degrees(np.arctanh(0.6)), fall_time=1)
    refused(f"{line} 2", "--time", "centre")


def test_an_open_path_in_time_agrees_with_the_conic():
    ours = results("central --potential -1/r --radius 3 --speed 2 --elevation -50 --time 1000")
    conic = results("propagate --si --mu 1 --radius 3 --speed 2 --elevation -50 --time 1000")
    assert ours["radius"] == pytest.approx(conic["radius"], rel=TIGHT)
    assert ours["polar_angle"] == pytest.approx(
        (conic["true_anomaly"] - conic["initial_true_anomaly"]) % 360, rel=TIGHT
    )


@pytest.mark.parametrize(
    ("force", "zero", "energy"),
    [("-1/r^2", "infinity", -1 / e), ("-r", "centre", e**2 / 2), ("-1/r", "r = 1", 1)],
)
def test_where_a_forces_potential_is_zero(force, zero, energy):
    assert (
        zero
        in expect(f"central --force {force} -r {e} -v 1 --elevation 0", potential_energy=energy)[
            "potential_zero"
        ]
    )


@pytest.mark.parametrize(
    ("shape", "power"),
    [
        ("2/(1+0.5*cos(phi))", -2),
        ("1/(2*cos(phi)-1)", -2),
        ("exp(0.2*phi)", -3),
        ("2*cos(phi)", -5),
        ("sqrt(cos(2*phi))", -7),
        ("1+cos(phi)", -4),
        ("phi", None),
        ("1/cos(phi)", None),
        ("3", None),
    ],
)
def test_binet(shape, power):
    expect(f"central --orbit {shape} --angular-momentum 1", force_exponent=power)


def test_a_precessing_conic_needs_two_powers():
    expect("central --orbit 1/(1+0.5*cos(0.9*phi))", force_law="F = -0.81 r^-2 - 0.19 r^-3")


def test_binets_table():
    for row in record("central --orbit 2/(1+0.5*cos(phi)) --angular-momentum 3")["force_table"]:
        assert row["force"]["value"] == pytest.approx(-4.5 / row["radius"]["value"] ** 2, rel=1e-12)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--potential -1/r --energy -0.6", ["--energy", "-0.5"]),
        ("--potential -k/r", ["--param k"]),
        ("--potential keplr", ["kepler"]),
        ("--potential '-1/r +* 2'", ["character 7"]),
        ("--potential 2r", ["character 2", "*"]),
        ("--potential \"open('x')\"", ["--potential"]),
        ("--potential r.real", ["--potential"]),
        ("--potential 1e999*r", ["too large"]),
        ("--potential 9^9^9^9*r", ["no finite value"]),
        (f"--potential {'(' * 100}r{')' * 100}", ["60"]),
        (f"--potential {'r+' * 600}r", ["1,000"]),
        ("--potential -1/r --param q=1", ["--param", "not in the formula"]),
        ("--potential -1/r --force -1", ["one of"]),
        ("--potential -1/r --energy -1J", ["--angular-momentum", "unit"]),
        ("--potential 'sqrt(2-r)' --energy 5", ["no value beyond"]),
        (f"--potential -1/r^3 --energy {1 / 54} --radius 10 --time 1", ["creeps"]),
        ("--potential -e^2/r", ["--param e"]),
        ("--potential 'ln r'", ["brackets"]),
        ("--potential 'sin(1000*r)+r^2' --energy 5000 --radius 10", ["converge"]),
    ],
)
def test_refusals(flags, words):
    refused(f"central --angular-momentum 1 {flags}", *words)


def test_dimensions_are_checked():
    rest = "--reduced-mass 1kg -r 1m -v 1m/s --elevation 0"
    refused(f"central --potential k*r --param k=4N/m {rest}", "--potential", "an energy")
    refused(f"central --potential k*exp(-r) --param k=4J {rest}", "--potential", "function")
    expect(f"central --potential -k*exp(-r/a) --param k=4J --param a=100cm {rest}", energy=0.5 - 4 / e)


@pytest.mark.parametrize("power", range(3, 13))
@pytest.mark.parametrize("strength", [1, 1e-60])
def test_a_steep_attraction_lets_go_of_a_positive_energy(power, strength):
    """Its derivatives underflow at the farthest radii, one after another."""
    motion = f"--energy {strength} --angular-momentum {10 * strength**0.5} -r 100"
    for law in (f"--potential=-{strength}/r^{power}", f"--force=-{strength * power}/r^{power + 1}"):
        expect(f"central {law} {motion}", rel=1e-9, verdict="scattered", excess_speed=(2 * strength) ** 0.5)
