"""`rendezvous` against a published problem, and against two orbits that are propagated exactly."""

import math

import numpy as np
import pytest
from support import MU, expect, refused, results, run, warned


def typed(vector, unit):
    return f"'{','.join(map(repr, map(float, vector)))} {unit}'"


def test_curtis_problem_7_8():
    line = "rendezvous --radius 6600km --offset '1,1,1 km' --offset-velocity '0,0,5 m/s' --time 1778.712s"
    expect(line, rel=2e-4, delta_v=6.206)


def propagated(radius, offset, velocity, time):
    """Return the chaser's offset and its velocity in the turning frame, by `propagate`."""
    rate = math.sqrt(MU / radius**3)
    spin = np.array([0, 0, rate])
    position = offset + np.array([radius, 0, 0])
    end = results(
        f"propagate --position {typed(position, 'm')} --time {time}s "
        f"--velocity {typed(velocity + np.cross(spin, position), 'm/s')}"
    )
    cosine, sine = math.cos(rate * time), math.sin(rate * time)
    back = np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])
    return back @ end["position"] - [radius, 0, 0], back @ (end["velocity"] - np.cross(spin, end["position"]))


@pytest.mark.parametrize("seed", range(12))
def test_small_offsets_follow_two_propagated_orbits(seed):
    chance = np.random.default_rng(seed)
    radius = chance.uniform(7e6, 4e7)
    rate = math.sqrt(MU / radius**3)
    time = chance.choice([0.1, 0.3, 0.7, 1.2]) * 2 * math.pi / rate
    offset, velocity = chance.uniform(-1, 1, 3), chance.uniform(-1, 1, 3) * rate
    line = f"rendezvous -r {radius}m --offset {typed(offset, 'm')} --offset-velocity {typed(velocity, 'm/s')}"
    found = results(f"{line} --time {time}s")
    place, motion = propagated(radius, offset, velocity, time)
    assert found["final_offset"] == pytest.approx(place, abs=1e-3)
    assert found["final_offset_velocity"] == pytest.approx(motion, abs=1e-3 * rate)
    place, motion = propagated(radius, offset, np.array(found["required_velocity"]), time)
    assert place == pytest.approx([0, 0, 0], abs=1e-3)
    burns = math.dist(found["required_velocity"], velocity), math.hypot(*motion)
    assert [found["burn1"], found["burn2"], found["delta_v"]] == pytest.approx([*burns, sum(burns)], rel=1e-4)
    assert not warned(f"{line} --time {time}s")


def test_the_warning_has_the_distance_from_the_exact_path():
    offset = np.array([0, -2e5, 0])
    gap = math.dist(propagated(7e6, offset, np.zeros(3), 2400)[0], offset)
    line = "rendezvous -r 7000km --offset '0,-200,0 km' --time 40min"
    assert f"exact two-body drift ends {gap / 1000:.6g} km" in warned(line)


@pytest.mark.parametrize(("offset", "time"), [("1,-2,0", "90min"), ("0,-2,1", "45min"), ("1,0,0", "-10min")])
def test_a_time_with_no_meeting_still_gives_the_drift(offset, time):
    line = f"rendezvous --period 90min --offset '{offset} km' --time={time}"
    found = results(line)
    assert "final_offset" in found and "delta_v" not in found
    assert "meet" in warned(line)
    refused(f"{line} --get delta_v", "meet")


def test_a_chaser_on_the_target_s_orbit_meets_it_after_a_whole_lap():
    """This is a phasing orbit, which gains 3 Δv T in a lap."""
    expect("rendezvous --period 90min --offset '0,-2,0 km' --time 90min", delta_v=2 * 2000 / (3 * 5400))


def test_it_works_backwards():
    line = "rendezvous --period 90min --offset '1,-2,0.5 km'"
    ahead = results(f"{line} --offset-velocity '1,2,3 m/s' --time 30min")
    back = results(f"{line} --final-offset {typed(ahead['final_offset'], 'm')} --time 30min")
    assert back["offset_velocity"] == pytest.approx([1, 2, 3], rel=1e-8)
    cost = results(f"{line} --time 10min")["delta_v"]
    expect(f"{line} --delta-v {cost}m/s", rel=1e-8, time=600)


def test_what_is_missing_is_named():
    refused("rendezvous --offset '1,0,0 km' --time 1h", "--altitude")
    refused("rendezvous --altitude 400km --offset '1,0,0 km'", "--time")
    refused("rendezvous --altitude 400km --time 1h", "--offset")


def test_the_picture_has_both_paths():
    out = run("rendezvous --altitude 400km --offset '1,-2,0 km' --time 40min --plot").out
    assert "drift" in out and "path to the target" in out
