import re
from math import pi, sqrt

import numpy as np
import pytest
from support import expect, refused, results, run, warned

import orbitcalc
from orbitcalc.physics.lambert import Lambert, Triangle
from physics.reference import position_after, relative_error

QUARTER = "lambert --si --mu 1 --from-position 1,0 --to-position 0,1"


def test_curtis_example_5_2():
    expect(
        'lambert --from-position "5000,10000,2100 km" --to-position "-14600,2500,7000 km" --flight-time 1h',
        rel=3e-5,
        from_velocity=[-5992.5, 1925.4, 3245.6],
        to_velocity=[-3312.5, -4196.6, -385.29],
    )


def test_a_circle_either_way_round():
    assert results(f"{QUARTER} --flight-time {pi / 2!r}")["from_velocity"] == pytest.approx(
        [0, 1, 0], abs=1e-14
    )
    back = expect(f"{QUARTER} --flight-time {1.5 * pi!r} --retrograde", inclination=180, transfer_angle=270)
    assert back["from_velocity"] == pytest.approx([0, -1, 0], abs=1e-14)


def test_eulers_time_gives_a_parabola():
    s = 1 + sqrt(0.5)
    time = sqrt(2) / 3 * (s**1.5 - (s - sqrt(2)) ** 1.5)
    expect(f"{QUARTER} --flight-time {time!r}", conic="parabola", from_speed=sqrt(2), semi_major_axis=None)


ANGLES = [1e-7, 1e-3, 1, pi - 1e-3, pi - 1e-8, pi + 1e-8, 4, 2 * pi - 1e-3, 2 * pi - 1e-7]


@pytest.mark.parametrize("retrograde", [False, True])
@pytest.mark.parametrize(("revolutions", "solution"), [(0, 1), (1, 1), (1, 2), (5, 1), (5, 2)])
def test_the_departure_velocity_arrives(revolutions, solution, retrograde):
    chance = np.random.default_rng(revolutions)
    angle = np.repeat(ANGLES, 20)
    radius = np.where(chance.random(angle.size) < 0.3, 1, 10 ** chance.uniform(-0.5, 0.5, angle.size))
    x, y = np.array([2, 2, 1]) / 3, np.array([-2, 1, 2]) / 3
    end = radius[:, None] * (np.cos(angle)[:, None] * x + np.sin(angle)[:, None] * y)
    lap = 2 * pi * np.maximum(radius, 1) ** 1.5
    time = lap * (
        (revolutions + 1) * chance.uniform(1, 3, angle.size)
        if revolutions
        else 10 ** chance.uniform(-1.7, 1, angle.size)
    )
    found = orbitcalc.lambert(
        mu=1,
        from_position=x,
        to_position=end,
        flight_time=time,
        revolutions=revolutions,
        solution=solution,
        retrograde=retrograde,
        si=True,
    )
    there = orbitcalc.propagate(mu=1, position=x, velocity=found.from_velocity, time=time, si=True)
    assert relative_error(there.position.value, end).max() < 1e-9
    assert relative_error(there.velocity.value, found.to_velocity.value).max() < 1e-9
    assert ((found.inclination.value > 90) == retrograde).all()
    assert relative_error(position_after(1, x, found.from_velocity[50].value, time[50]), end[50]) < 1e-9
    if revolutions:
        assert (time // found.period.value == revolutions).all()
    else:
        assert {"ellipse", "hyperbola"} <= set(found.conic)


def test_the_smaller_orbit_comes_first():
    line = f"{QUARTER} --flight-time 20 --revolutions 1"
    assert "--solution 2" in warned(line)
    assert results(line)["semi_major_axis"] < results(f"{line} --solution 2")["semi_major_axis"]


def test_too_many_revolutions_gives_the_shortest_time():
    line = f"{QUARTER} --revolutions 3 --flight-time"
    shortest = float(re.search(r"that works is ([\d.]+) s", run(f"{line} 5").err)[1])
    assert [run(f"{line} {shortest * factor}").status for factor in (0.99999, 1.00001)] == [2, 0]


def test_refusals():
    for end in ("-2,0", "1,0", "3,0"):
        refused(f"lambert --si --mu 1 --from-position 1,0 --to-position {end} --flight-time 1", "plane")
    for time in (0, -1):
        refused(f"{QUARTER} --flight-time {time}", "--flight-time", "zero")
    refused(f"{QUARTER} --flight-time 50 --revolutions 1.5", "--revolutions", "whole")


@pytest.mark.parametrize("revolutions", [0, 1, 100])
def test_the_root_is_found_however_poor_the_first_guess(revolutions):
    """Chords down to 1e-12 either way round, and flights from near a parabola to very slow and very fast."""
    chance, count = np.random.default_rng(1), 3000
    angle = chance.choice([0, pi, 1], count) + chance.choice([-1, 1], count) * 10 ** chance.uniform(
        -12, 0, count
    )
    radius = np.where(chance.random(count) < 0.5, 1, 10 ** chance.uniform(-4, 4, count))
    end = radius * np.array([np.cos(angle), np.sin(angle), np.zeros(count)])
    solver = Lambert(Triangle(np.array([[1.0], [0], [0]]), end, end[1] < 0), np.ones(1))
    turns = np.full(count, float(revolutions))
    if revolutions:
        quickest = solver.quickest(turns)
        least = solver.time(quickest, turns)
        assert all((solver.time(quickest + shift, turns) > least).all() for shift in (-1e-6, 1e-6))
        time = least * (1 + 10 ** chance.uniform(-14, 1, count))
        roots = solver.roots(time, turns, quickest)
        assert ((roots[0] - quickest) * (roots[1] - quickest) <= 0).all()
    else:
        x = np.expm1(chance.uniform(-3, 20, count))
        x[:1000] = 1 + chance.choice([-1, 1], 1000) * 10 ** chance.uniform(-16, -1, 1000)
        time = solver.time(x)
        roots = [solver.direct_root(time)]
    for root in roots:
        assert solver.time(root, turns) == pytest.approx(time, rel=1e-13, abs=0)
