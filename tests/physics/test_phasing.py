import re
from math import pi, sqrt

import numpy as np
import pytest
from support import MU, R, expect, refused, results, warned


def test_curtis_example_6_4():
    line = "phasing --perigee 6800km --apogee 13600km --phase-angle 90"
    expect(line, rel=2e-4, phasing_period=8756.3, phasing_apoapsis=11564e3, delta_v=497.0)


def test_a_target_behind_on_a_circle():
    a = 42e6 * (1 + 12 / 360 / 3) ** (2 / 3)
    expect(
        "phasing -r 42000km --phase-angle -12 --revolutions 3",
        rel=1e-11,
        delta_v=2 * sqrt(MU / 42e6) * (sqrt(2 - 42e6 / a) - 1),
        flight_time=2 * pi * sqrt(42e6**3 / MU) * (3 + 12 / 360),
        phasing_periapsis=42e6,
        phasing_apoapsis=2 * a - 42e6,
    )


def test_propagating_the_phasing_orbit_meets_the_target():
    chance = np.random.default_rng(0)
    for _ in range(12):
        periapsis, e, lead = chance.uniform((7e6, 0, -350), (4e7, 0.8, 170)).tolist()
        orbit = f"--si --periapsis {periapsis} -e {e * chance.choice([0, 1, 1])}"
        plan = results(f"phasing {orbit} --phase-angle {lead} --revolutions {chance.integers(1, 6)}")
        speed = plan["periapsis_speed"] + plan["burn1"] * (
            -1 if "retrograde onto" in plan["direction"] else 1
        )
        coast = f"propagate --time {plan['flight_time']}"
        chaser = results(f"{coast} --si --position {periapsis},0,0 --velocity 0,{speed},0")
        target = results(f"{coast} {orbit} --true-anomaly {lead}")
        assert chaser["position"] == pytest.approx(target["position"], abs=1e-9 * periapsis)
        closing = np.linalg.norm(np.subtract(chaser["velocity"], target["velocity"]))
        assert plan["burn1"] + closing == pytest.approx(plan["delta_v"], rel=1e-8)


@pytest.mark.parametrize("orbit", ["--altitude 400km", "--perigee-altitude 200km --apogee-altitude 600km"])
def test_the_fewest_laps_that_clear_the_surface(orbit):
    line = f"phasing {orbit} --phase-angle 60"
    laps = int(re.search(r"--revolutions (\d+)", warned(line))[1])
    assert warned(f"{line} --revolutions {laps}") == ""
    assert results(f"{line} --revolutions {laps - 1}")["phasing_periapsis"] < R


def test_the_laps_follow_from_the_time():
    expect("phasing --period 24h --phase-angle -15 --flight-time 73h", revolutions=3)


def test_refusals():
    refused("phasing --altitude 400km --phase-angle 300", "--revolutions 19")
    refused("phasing --altitude 400km --phase-angle 20 --revolutions 2.5", "whole number")
    refused("phasing -r geo --phase-angle -12 --delta-v 20m/s", "--revolutions 4")
    refused("phasing --altitude 400km --phase-angle 400", "whole turn")
    refused("phasing --altitude 400km", "--phase-angle")
    refused("phasing --phase-angle 20", "--altitude")
