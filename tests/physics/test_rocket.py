from itertools import combinations
from math import exp, sqrt

import pytest
from support import MU, expect, refused, results, warned

LINE = "transfer --si --from-radius 7e6 --to-radius 21e6"
DELTA_V = sqrt(MU / 7e6) * (sqrt(1.5) - 1) + sqrt(MU / 21e6) * (1 - sqrt(0.5))
EXHAUST = 300 * 9.80665
DRY = 2000 * exp(-DELTA_V / EXHAUST)
ROCKET = {
    "isp": 300,
    "wet_mass": 2000,
    "dry_mass": DRY,
    "propellant_mass": 2000 - DRY,
    "propellant_fraction": 1 - DRY / 2000,
}


def flags(names):
    return " ".join(f"--{name.replace('_', '-')} {ROCKET[name]!r}" for name in names)


@pytest.mark.parametrize(
    "names", [pair for pair in combinations(ROCKET, 2) if pair != ("isp", "propellant_fraction")], ids=str
)
def test_any_two_give_the_rest(names):
    line = f"{LINE} {flags(names)} --thrust 5e4"
    expect(line, **ROCKET, exhaust_speed=EXHAUST, burn_time=(2000 - DRY) * EXHAUST / 5e4)


def test_the_engine_follows_from_its_thrust_and_time():
    time = (2000 - DRY) * EXHAUST / 5e4
    expect(f"{LINE} --wet-mass 2000 --thrust 5e4 --burn-time {time!r}", rel=1e-9, isp=300)


def test_the_propellant_fixes_how_far_it_goes():
    expect(f"transfer --si --from-radius 7e6 {flags(['isp', 'wet_mass', 'dry_mass'])}", 1e-9, to_radius=21e6)


def test_a_tiny_burn_keeps_its_digits():
    found = results("transfer --si --from-radius 7e6 --to-radius 7000000.01 --exhaust-speed 1e7 --wet-mass 1")
    assert found["propellant_mass"] == pytest.approx(found["delta_v"] / 1e7, rel=1e-12, abs=0)


def test_a_long_burn_is_no_impulse():
    line = f"{LINE} --isp 300 --wet-mass 2000 --thrust"
    assert warned(f"{line} 2e4") == ""
    assert "burn 1 lasts" in warned(f"{line} 2e3") and "burn 2" not in warned(f"{line} 2e3")


def test_says_what_is_missing():
    assert "--isp" in warned(f"{LINE} --wet-mass 2000")
    assert "--wet-mass" in warned(f"{LINE} --isp 300 --thrust 10")


def test_refusals():
    refused(f"{LINE} --wet-mass 1000 --dry-mass 2000", "--dry-mass", "--wet-mass")
    refused(f"{LINE} --wet-mass 1000 --propellant-mass 1000", "--propellant-mass", "less")
    refused(f"{LINE} --wet-mass 1000 --dry-mass 1000", "zero")
    refused(f"{LINE} --propellant-fraction 1", "--propellant-fraction")
    refused(f"{LINE} --body earth --isp 300 --wet-mass 2000 --dry-mass 100", "--dry-mass")
