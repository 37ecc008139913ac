"""`lambert` through three positions, and with the ends' own velocities."""

from math import pi, sqrt

import numpy as np
import pytest
from support import MU, expect, refused, results, run, warned

import orbitcalc
from physics.reference import relative_error

UNIT = "lambert --si --mu 1 --from-position 1,0"
QUARTER = f"{UNIT} --to-position 0,1"


def test_curtis_example_5_1():
    line = (
        "lambert --from-position -294.32,4265.1,5986.7km --via-position -1365.5,3637.6,6346.8km "
        "--to-position -2940.3,2473.7,6555.8km"
    )
    expect(line, rel=2e-5, via_velocity=[-6217.4, -4012.2, 1599.0])
    expect(line, rel=2e-3, semi_major_axis=8e6, eccentricity=0.1, inclination=60, ascending_node=40)
    assert not warned(line)
    assert run(f"{line} --steps --get via_velocity").out.count("Gibbs's method") == 4


@pytest.mark.parametrize("e", [0, 1e-9, 0.3, 0.95, 1 - 1e-9, 1, 1 + 1e-9, 1.5, 8])
def test_three_points_of_a_propagated_orbit_give_it_back(e):
    chance, count = np.random.default_rng(3), 200
    reach = np.degrees(0.95 * np.arccos(-1 / max(e, 1)))
    start = chance.uniform(0, 360, count) if e < 0.99 else chance.uniform(-reach, -5, count)
    swept = chance.uniform(5, 355 if e < 0.99 else reach - start, count)
    angles = {"inclination": 180, "ascending_node": 360, "argument_of_periapsis": 360}
    orbit = {name: chance.uniform(0, most, count) for name, most in angles.items()}
    orbit |= {"mu": 1, "periapsis": 1, "eccentricity": e, "si": True}
    first = orbitcalc.propagate(**orbit, initial_true_anomaly=start, time=0)
    state = {"mu": 1, "position": first.position, "velocity": first.velocity, "si": True}
    time = orbitcalc.propagate(**orbit, initial_true_anomaly=start, true_anomaly=start + swept).time.value
    via, last = (orbitcalc.propagate(**state, time=part * time) for part in (0.4, 1))
    found = orbitcalc.lambert(
        mu=1, from_position=first.position, via_position=via.position, to_position=last.position, si=True
    )
    for velocity, point in (
        (found.from_velocity, first),
        (found.via_velocity, via),
        (found.to_velocity, last),
    ):
        assert relative_error(velocity.value, point.velocity.value).max() < 1e-9
    assert found.flight_time.value == pytest.approx(time, rel=1e-8)
    assert found.transfer_angle.value == pytest.approx(swept, rel=1e-8)
    assert (found.retrograde == (orbit["inclination"] > 90)).all()
    assert 0 < found.retrograde.sum() < count and ((swept > 180).any() or e > 2)


def test_opposite_ends_and_whole_turns():
    line = f"{UNIT} --via-position 0,-1 --to-position -1,0"
    expect(line, flight_time=pi, via_velocity=[-1, 0, 0], retrograde=True)
    expect(f"{line} --revolutions 2", flight_time=5 * pi)
    assert not warned(line)


def test_an_exact_parabola_takes_barkers_time():
    expect(f"{UNIT} --via-position 0,2 --to-position -3,4", conic="parabola", flight_time=sqrt(2) * 14 / 3)


def test_a_time_beside_three_positions_weighs_the_body():
    line = "lambert --from-position 7000,0km --via-position 0,7000km --to-position -7000,0km --flight-time 1h"
    expect(line, rel=1e-9, mu=pi**2 * 7e6**3 / 3600**2)
    refused(f"{line} --body earth", "--flight-time", "conflicts")


def test_the_point_on_the_way_from_its_velocity():
    found = results(f"{QUARTER} --via-velocity -0.8,0.6")
    assert [*found["via_position"], found["flight_time"]] == pytest.approx([0.6, 0.8, 0, pi / 2])


@pytest.mark.parametrize(
    ("via", "end", "words"),
    [
        ("0.7,0.7,0.02", "0,1", "limit is 1°. Check the signs, or give two of them and --flight-time"),
        ("1,1", "1,2", "straight line"),
        ("1,0", "0,1", "same point"),
        ("0,2", "0,1", "one direction"),
        ("0,0", "0,1", "centre itself"),
        ("0.4,0.4", "0,1", "bends away"),
        ("0,1", "0.51,0.51", "not between"),
        ("0.51,0.51", "0,1 --revolutions 1", "only an ellipse"),
        ("0.7,0.7", "0,1 --retrograde", "prograde"),
    ],
)
def test_positions_that_no_orbit_passes(via, end, words):
    refused(f"{UNIT} --via-position {via} --to-position {end}", words)


def test_positions_that_fix_the_orbit_poorly_get_a_warning():
    assert "out of one plane" in warned(f"{UNIT} --via-position 0.996,0.087,0.005 --to-position 0.985,0.174")
    assert "span only" in warned(f"{UNIT} --via-position 0.99995,0.01 --to-position 0.9998,0.02")


def test_the_burns_at_the_ends_of_a_circle():
    line = f"{QUARTER} --flight-time {pi / 2!r}"
    start, end = "--origin-velocity 0.3,0.6", "--destination-velocity -1,0,0.25"
    expect(f"{line} {start} {end}", burn1=0.5, burn2=0.25, delta_v=0.75)
    expect(f"{line} {start}", burn1=0.5, burn2=None, delta_v=0.5)
    expect(f"{QUARTER} --via-position 0.6,0.8 {end}", burn1=None, burn2=0.25, delta_v=0.25)
    refused(f"{line} {start} --burn2 1", "--burn2", "--destination-velocity")
    refused(f"{line} --get delta_v", "--origin-velocity")
    times = [results(f"{QUARTER} {start} --burn1 0.5 --solution {n}")["flight_time"] for n in (1, 2)]
    assert pytest.approx(pi / 2) in times


def test_a_worksheet_goes_on_from_after_the_second_burn():
    arc = "l = lambert --from-position 7000,0km --to-position 0,9000km --time 1h"
    arc += " --destination-velocity -7,0km/s"
    done = run(["worksheet", "-c", arc, "-c", "o = classify --on l", "--get", "o.specific_energy"])
    assert float(done.out) == pytest.approx(7000**2 / 2 - MU / 9e6)
