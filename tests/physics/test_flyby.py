"""Gravity assists."""

from math import asin, degrees, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import AU, MU_SUN, expect, refused, results, run, warned

import orbitcalc

CURTIS = "flyby --planet venus --apoapsis earth --true-anomaly -30 --flyby-altitude 300km"
PAST_MARS = "flyby --planet mars --periapsis 1au --apoapsis 2au"
MARS = 227943822e3  # the radius of its orbit


def test_curtis_example_8_6():
    expect(
        f"{CURTIS} --side leading",
        rel=1e-4,
        flyby_excess_speed=3733.35,
        flyby_deflection=103.597,
        speed=31781.25,
        eccentricity=0.184735,
        periapsis=7.498846e10,
    )


def test_the_trailing_side_is_faster_and_first():
    trailing, leading = (results(f"{CURTIS} --side {side}")["speed"] for side in ("trailing", "leading"))
    assert trailing > leading
    expect(CURTIS, speed=trailing, side="trailing")
    expect(f"{CURTIS} --solution 2", speed=leading, side="leading")


@pytest.mark.parametrize("side", ["trailing", "leading"])
@pytest.mark.parametrize("inclination", [0, 180])
def test_a_flyby_keeps_the_excess_speed(side, inclination):
    chance = np.random.default_rng(18)
    flyby = orbitcalc.flyby(
        planet="jupiter",
        radial_speed=chance.uniform(-2e4, 2e4, 200),
        transverse_speed=chance.uniform(1e3, 2e4, 200),
        inclination=inclination,
        flyby_altitude=10 ** chance.uniform(5, 10, 200),
        side=side,
        si=True,
    )
    # From the new orbit's elements alone, so that no step of the flyby itself is trusted.
    radius, e, p = 778340817e3, flyby.eccentricity.value, flyby.semi_latus_rectum.value
    along = sqrt(MU_SUN) * np.sqrt(p) / radius * np.cos(flyby.inclination).value - sqrt(MU_SUN / radius)
    outward = np.sqrt(MU_SUN / p) * e * np.sin(flyby.true_anomaly).value
    came_along = flyby.initial_transverse_speed.value * np.cos(np.radians(inclination)) - sqrt(
        MU_SUN / radius
    )
    before = np.hypot(came_along, flyby.initial_radial_speed.value)
    assert np.hypot(along, outward) == pytest.approx(before, rel=1e-11)
    assert flyby.flyby_excess_speed.value == pytest.approx(before, rel=1e-13)


@pytest.mark.parametrize("solution, behind", [(1, True), (2, False), (3, True), (4, False)])
def test_the_turn_agrees_with_newton_s_equations(solution, behind):
    found = results(f"{PAST_MARS} --flyby-altitude 300km --solution {solution}")
    planet, mu = np.array([found["planet_speed"], 0]), found["planet_mu"]
    come = np.array([found["initial_transverse_speed"], found["initial_radial_speed"]]) - planet
    left = np.array([found["transverse_speed"], found["radial_speed"]]) - planet
    beside = np.array([-come[1], come[0]]) / np.hypot(*come) * found["flyby_impact_parameter"]
    if (beside[0] < 0) != behind:
        beside = -beside

    def motion(_, state):
        return [*state[2:], *(-mu * state[:2] / np.hypot(*state[:2]) ** 3)]

    flown = solve_ivp(motion, (0, 2e8), [*(beside - 1e8 * come), *come], "DOP853", rtol=1e-10, atol=1e-6)
    assert flown.y[2:, -1] == pytest.approx(left, abs=0.01)


def test_a_result_gives_the_closest_approach():
    found = results(f"{CURTIS} --side leading")
    line = "flyby --planet venus --initial-apoapsis earth --initial-true-anomaly -30"
    for name, unit in (("flyby_deflection", "deg"), ("velocity_change", "m/s"), ("periapsis", "m")):
        expect(f"{line} --side leading --{name} {found[name]}{unit}", rel=1e-7, flyby_altitude=3e5)
    expect(f"{line} --speed {found['speed']}m/s", rel=1e-7, flyby_altitude=3e5, side="leading")


def test_with_no_closest_approach_the_excess_speed_still_follows():
    excess = sqrt(MU_SUN / MARS) * (1 - sqrt(2 * AU / (AU + MARS)))
    line = "flyby --planet mars --periapsis 1au --apoapsis mars"
    expect(line, flyby_excess_speed=excess, speed=None)
    assert "--flyby-altitude" in warned(line)
    turn = 2 * asin(1 / (1 + 2 * 3396190 * excess**2 / 4.282837362069909e13))
    expect(f"{line} --flyby-radius 2R", flyby_deflection=degrees(turn))


def test_a_craft_that_is_elsewhere_coasts_to_the_next_crossing():
    outbound, inbound = (
        results(f"{PAST_MARS} --flyby-altitude 300km --solution {n}")["speed"] for n in (1, 3)
    )
    expect(f"{PAST_MARS} --flyby-altitude 300km --true-anomaly -20", speed=outbound)
    expect(f"{PAST_MARS} --flyby-altitude 300km --true-anomaly 170", speed=inbound)
    state = f"--position 0,1au --velocity -{sqrt(MU_SUN / AU * 4 / 3)},0m/s"
    expect(f"flyby --planet mars {state} --flyby-altitude 300km", speed=outbound)
    assert "next crosses" in warned(f"flyby --planet mars {state} --flyby-altitude 300km")


def test_a_tilted_orbit_is_laid_flat_with_a_warning():
    assert "inclined by 5 deg" in warned(f"{CURTIS} --inclination 5")


def test_both_pictures():
    assert all(word in run(f"{CURTIS} --plot").out for word in ("Venus's orbit", "⠒ before", "⠒ after"))
    assert "v_before = 37.61 km/s" in run(f"{CURTIS} --view velocity").out


@pytest.mark.parametrize(
    "line, words",
    [
        (
            "--planet mars --periapsis 0.7au --apoapsis 1au --flyby-altitude 300km",
            ["never meets", "--apoapsis"],
        ),
        ("--planet venus --periapsis 1au -e 0.2 --flyby-altitude 300km", ["never meets", "--periapsis"]),
        ("--planet mars --periapsis 1au -e 0.1 --true-anomaly 0 --flyby-altitude 9km", ["never meets"]),
        ("--planet venus --periapsis 0.5au -e 2 --true-anomaly 100 --flyby-altitude 9km", ["passed"]),
        (
            "--planet mars --periapsis 1au --apoapsis 2au --flyby-altitude -5km",
            ["--flyby-altitude", "surface"],
        ),
        ("--planet mars --periapsis 1au --apoapsis 2au --flyby-radius 300km", ["--flyby-radius", "inside"]),
        ("--planet mars --periapsis 1au --apoapsis 2au --flyby-deflection 120", ["--flyby-deflection"]),
        ("--planet mars --periapsis 1au --apoapsis 2au --flyby-altitude 9km --side left", ["--side"]),
        ("--planet mars --periapsis moon --apoapsis 2au --flyby-altitude 9km", ["--periapsis", "Earth"]),
        ("--planet mars --body earth -e 0.5 --flyby-altitude 9km", ["--body", "Sun"]),
        ("--planet mars -e 0 --flyby-altitude 9km", ["keeps pace"]),
        ("--planet mars --flyby-altitude 9km", ["--periapsis"]),
        ("--planet sun -e 0.5", ["--planet"]),
        ("--periapsis 1au --apoapsis 2au", ["--planet"]),
    ],
)
def test_bad_input(line, words):
    refused(f"flyby {line}", *words)
