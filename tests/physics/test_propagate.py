from math import cos, pi, sin, sqrt

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import MU, expect, refused, warned

import orbitcalc
from orbitcalc.physics.kepler import Conic, stumpff_c1
from orbitcalc.solver.solved_forms import BLOCK
from physics.reference import position_after, relative_error

ECCENTRICITIES = [0, 1e-9, 0.7, 0.985, 1 - 1e-6, 1 - 1e-10, 1, 1 + 1e-10, 1 + 1e-6, 3.4, 100]
TIMES = [1, -2500, 86400, 3e6]


def state(e, nu, mu=MU):
    sign = np.sign(mu)
    p, x, y = 7e6 * (e + sign), np.array([2, 2, 1]) / 3, np.array([-2, 1, 2]) / 3
    position = p / (sign + e * cos(nu)) * (cos(nu) * x + sin(nu) * y)
    return position, sqrt(abs(mu) / p) * (-sign * sin(nu) * x + (e + sign * cos(nu)) * y)


def propagated(position, velocity, time, mu=MU):
    return orbitcalc.propagate(mu=mu, position=position, velocity=velocity, time=time, si=True)


def worst_error(position, velocity, times, mu=MU):
    truth = np.array([position_after(mu, position, velocity, time) for time in times])
    return relative_error(propagated(position, velocity, times, mu).position.value, truth).max()


@pytest.mark.parametrize("nu", [0, 1, -1.4])
@pytest.mark.parametrize("e", ECCENTRICITIES)
def test_against_fifty_digits(e, nu):
    assert worst_error(*state(e, nu), TIMES) < 2e-12


@pytest.mark.parametrize("e", [1 + 1e-6, 1.5, 50])
def test_repulsion_against_fifty_digits(e):
    assert worst_error(*state(e, -0.5 * np.arccos(1 / e), -MU), TIMES, -MU) < 2e-12


@pytest.mark.parametrize(
    ("speed", "mu"), [(0, MU), (5e3, MU), (sqrt(2 * MU / 7e6), MU), (2e4, MU), (-5e3, -MU)]
)
def test_radial_motion_against_fifty_digits(speed, mu):
    assert worst_error(np.array([0, 7e6, 0]), np.array([0, speed, 0]), [1, -100, 900], mu) < 2e-12


def test_vallado_example_2_4():
    expect(
        'propagate --position "1131.340,-2282.343,6672.423 km" '
        '--velocity "-5.64305,4.30333,2.42879 km/s" --time 40min',
        rel=3e-7,
        position=[-4219752.7, 4363029.2, -3958766.6],
        velocity=[3689.866, -1916.735, -6112.511],
    )


@given(st.sampled_from(ECCENTRICITIES), st.floats(-1.5, 1.5), st.floats(-1e5, 1e5).map(round))
def test_the_constants_hold_and_the_way_back_returns(e, nu, time):
    def constants(r, v):
        h = np.cross(r, v)
        return v @ v / 2 - MU / np.linalg.norm(r), h, np.cross(v, h) / MU - r / np.linalg.norm(r)

    start = state(e, nu)
    there = propagated(*start, time)
    end = there.position.value, there.velocity.value
    scales = (start[1] @ start[1], np.linalg.norm(constants(*start)[1]), 1 + e)
    for before, after, scale in zip(constants(*start), constants(*end), scales, strict=True):
        assert np.linalg.norm(after - before) < 1e-12 * scale
    assert relative_error(propagated(*end, -time).position.value, start[0]) < 1e-10


def test_shapes():
    assert propagated(*state(0.5, 0), np.arange(5.0)).position.shape == (5, 3)
    assert propagated(*state(0.5, 0), 1.0).position.shape == (3,)


def test_to_an_anomaly_and_to_a_radius():
    unit = "propagate --si --mu 1 -a 1 -e 0.5"
    expect(f"{unit} --to-true-anomaly 120", time=pi / 2 - 0.5, radius=1, initial_true_anomaly=0)
    expect(f"{unit} --to-radius 1", time=pi / 2 - 0.5, true_anomaly=120)
    expect(f"{unit} --true-anomaly 180 --to-radius 1", time=pi / 2 + 0.5, true_anomaly=240)
    expect("propagate --si --mu 1 --periapsis 0.5 -e 1 --to-true-anomaly 90", time=2 / 3)  # Barker


def test_each_body_about_the_centre_of_mass():
    expect(
        "propagate --si -G 1 --mass1 3 --mass2 1 --position 4,0 --velocity 0,1 --time 0",
        barycentric_position1=[-1, 0, 0],
        barycentric_position2=[3, 0, 0],
    )


def test_a_path_through_the_surface_is_flagged_only_if_it_gets_there():
    line = "propagate --periapsis 5000km --apoapsis 20000km --true-anomaly 180 --time"
    assert warned(f"{line} 10min") == ""
    assert "below the surface" in warned(f"{line} 4h")


def test_each_refusal_gives_the_limit():
    refused("propagate --position 0,0,0 --velocity 1,0,0km/s", "--position", "zero")
    refused("propagate --periapsis 7000km -e 2 --to-true-anomaly 130", "--to-true-anomaly", "120 deg")
    refused("propagate -a 10000km -e 0.2 --to-radius 13000km", "--to-radius", "12000 km")
    refused("propagate --si --mu 1 --position 2,0 --velocity 0,0 --time 4", "centre", "3.14159")


def test_stumpffs_function_on_every_conic_at_once():
    found = stumpff_c1(np.array([4.0, 0.0, -4.0, 1e-300, 25, -25]))
    expected = [np.sin(2) / 2, 1, np.sinh(2) / 2, 1, np.sin(5) / 5, np.sinh(5) / 5]
    assert found == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize("e", [0, 1e-9, 0.3, 0.99, 1 - 1e-14, 1, 1 + 1e-14, 1.01, 3, 1e5])
def test_keplers_equation_is_solved_to_the_last_digits(e):
    anomalies = np.geomspace(1e-12, pi if e < 1 else 40, 150)
    if e == 1:  # Barker's equation
        expected, times = anomalies, anomalies + anomalies**3 / 6
    else:
        with mp.workdps(80):
            means = [x - e * mp.sin(x) if e < 1 else e * mp.sinh(x) - x for x in map(mp.mpf, anomalies)]
        expected, times = anomalies / abs(1 - e) ** 0.5, np.array(means, float) / abs(1 - e) ** 1.5
    conic = Conic(*(np.array([x], float) for x in (1, (e - 1) / 2, e, 1)))
    assert conic.anomaly_after(times) == pytest.approx(expected, rel=2e-15, abs=0)
    # Alone, a row gets no further step for another's sake.
    alone = [conic.anomaly_after(np.array([time])).item() for time in times]
    assert alone == pytest.approx(expected, rel=2e-15, abs=0)


@pytest.mark.parametrize("e", [0, 0.3, 1, 3])
@pytest.mark.parametrize("time", [1e-150, -1e-160, 1e-300])
def test_a_moment_after_periapsis_the_anomaly_is_time_over_radius(e, time):
    conic = Conic(*(np.array([x], float) for x in (1, (e - 1) / 8, e, 4)))
    with np.errstate(over="raise"):
        assert conic.anomaly_after(np.array([time])).item() == pytest.approx(time / 4, rel=1e-15, abs=0)


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="no extended precision")
@pytest.mark.parametrize("mu", [1e-60, 1.0, 1e60])
@pytest.mark.parametrize("turns", [-7, 1, 1000, 10**9])
def test_whole_turns_are_taken_off_to_more_digits_than_a_double_has(mu, turns):
    energy, one = -0.37, np.ones(1)
    with mp.workdps(50):
        period = 2 * mp.pi * mp.mpf(mu) / (-2 * mp.mpf(energy)) ** 1.5
        start, elapsed = float(period * 0.3), float(period * (turns - 0.29))
        truth = float(mp.mpf(start) + mp.mpf(elapsed) - turns * period)
    (left,) = Conic(mu * one, energy * one, one, one).nearest_passage(start * one, elapsed * one)
    assert abs(left - truth) < 1e-18 * abs(elapsed) + 4e-16 * abs(truth)


@pytest.mark.parametrize("e", [0.3, 1, 2])
def test_a_long_array_is_right_at_the_edges_of_its_blocks(e):
    times = np.linspace(100, 1e5, 2 * BLOCK + 1)
    edges = [0, BLOCK - 1, BLOCK, 2 * BLOCK - 1, 2 * BLOCK]
    position, velocity = state(e, 1)
    truth = np.array([position_after(MU, position, velocity, time) for time in times[edges]])
    assert relative_error(propagated(position, velocity, times).position.value[edges], truth).max() < 2e-12
