from math import pi, sqrt

import numpy as np
import pytest
from scipy.optimize import minimize
from support import AU, MU, MU_SUN, expect, refused, results, warned

import orbitcalc


def test_vallado_example_6_1():
    line = "transfer --from-altitude 191.34411km --to-altitude 35781.34857km"
    expect(
        line,
        rel=1e-6,
        burn1=2457.038,
        burn2=1478.187,
        delta_v=3935.224,
        flight_time=315.402974 * 60,
        burn3=None,
    )


def test_vallado_example_6_2():
    line = "transfer --from-altitude 191.34411km --via-altitude 503873km --to-altitude 376310km"
    expect(line, rel=1e-6, burn1=3156.233, burn2=677.358, delta_v=3904.057, flight_time=593.919803 * 3600)


@pytest.mark.parametrize("ratio", [1.524, 0.723, 0.387])
def test_to_a_planet(ratio):
    year, speed = 2 * pi * sqrt(AU**3 / MU_SUN), sqrt(MU_SUN / AU)
    lead = 180 * (1 - ((1 + 1 / ratio) / 2) ** 1.5)
    expect(
        f"transfer --body sun --from-radius 1au --to-radius {ratio}au",
        burn1=speed * abs(sqrt(2 * ratio / (1 + ratio)) - 1),
        burn2=speed / sqrt(ratio) * abs(1 - sqrt(2 / (1 + ratio))),
        phase_angle=(lead + 180) % 360 - 180,
        synodic_period=year / abs(1 - ratio**-1.5),
        eccentricity=abs(ratio - 1) / (ratio + 1),
    )


def test_a_plane_change_alone():
    line = "transfer --from-radius 7000km --to-radius 7000km --plane-change 60"
    expect(line, delta_v=sqrt(MU / 7e6), burn2=0, synodic_period=None)


@pytest.mark.parametrize("burns", [2, 3])
def test_no_split_is_cheaper(burns):
    chance = np.random.default_rng(burns)
    for _ in range(25):
        radii = [1, *10 ** (chance.uniform(-1, 1.5, burns - 1) * chance.choice([1, 0.02]))]
        turn = chance.uniform(0, pi) * chance.choice([1, 0.1])
        around = np.array([radii[0], *radii, radii[-1]])
        u, v = (np.sqrt(2 / around[1:-1] - 2 / (around[1:-1] + other)) for other in (around[:-2], around[2:]))

        def cost(shares, u=u, v=v, turn=turn):
            return np.abs(u - v * np.exp(1j * np.append(shares, turn - np.sum(shares)))).sum()

        starts = [*np.eye(burns)[:, :-1] * turn, *chance.dirichlet(np.ones(burns), 3)[:, :-1] * turn]
        best = min(minimize(cost, start, method="Nelder-Mead", tol=1e-9).fun for start in starts)
        via = radii[1] if burns == 3 else None
        ours = orbitcalc.transfer(
            mu=1, from_radius=1, via_radius=via, to_radius=radii[-1], plane_change=np.degrees(turn), si=True
        )
        shares = [ours[f"plane_change{n}"].to_value("rad") for n in range(1, burns)]
        assert ours.delta_v.value == pytest.approx(cost(shares), rel=1e-11)
        assert ours.delta_v.value <= best * (1 + 1e-11)


def test_a_bi_elliptic_route_is_cheaper_past_a_ratio_of_11_94():
    line = "transfer --si --mu 1 --from-radius 1 --to-radius"
    assert warned(f"{line} 11.93") == ""
    far = warned(f"{line} 11.95").split("--via-radius ")[1].partition(" it")[0]
    assert results(f"{line} 11.95 --via-radius '{far}'")["delta_v"] < results(f"{line} 11.95")["delta_v"]


def at_apsis(radius, other):
    return sqrt(2 * MU * other / (radius * (radius + other)))


def test_curtis_example_6_1():
    line = "transfer --from-perigee-altitude 480km --from-apogee-altitude 800km --to-altitude 16000km"
    expect(f"{line} --wet-mass 2t --isp 300s", rel=1e-4, burn1=1722.5, burn2=1329.7, propellant_mass=1291.3)


@pytest.mark.parametrize("inwards", [False, True])
def test_between_ellipses_the_cheaper_apsis_comes_first(inwards):
    start, end = [(7e6, 9e6), (2e7, 3e7)][:: -1 if inwards else 1]
    line = "transfer --si --from-periapsis {} --from-apoapsis {} --to-periapsis {} --to-apoapsis {}"
    costs = sorted(
        abs(at_apsis(a, b) - at_apsis(a, behind)) + abs(at_apsis(b, beyond) - at_apsis(b, a))
        for (a, behind), (b, beyond) in [(start, end[::-1]), (start[::-1], end)]
    )
    for number, cost in enumerate(costs, 1):
        energy = MU / sum(start) - MU / sum(end)
        expect(
            f"{line.format(*start, *end)} --solution {number}", delta_v=cost, specific_energy_change=energy
        )


@pytest.mark.parametrize("share", [0, 10, 28])
def test_a_chosen_split(share):
    first = abs(at_apsis(7e6, 42e6) * np.exp(1j * np.radians(share)) - at_apsis(7e6, 7e6))
    second = abs(at_apsis(42e6, 7e6) * np.exp(1j * np.radians(28 - share)) - at_apsis(42e6, 42e6))
    line = f"transfer --si --from-radius 7e6 --to-radius 42e6 --plane-change1 {share}"
    expect(f"{line} --plane-change 28", burn1=first, burn2=second)
    expect(f"{line} --plane-change2 {28 - share}", plane_change=28, delta_v=first + second)


def test_the_burns_left_share_the_rest_cheaply():
    line = (
        "transfer --from-radius 7000km --via-radius 1e5km --to-radius geo --plane-change 50 --plane-change1 0"
    )
    best = results(line)
    for nudge in (-0.01, 0.01):
        assert results(f"{line} --plane-change2 {best['plane_change2'] + nudge}")["delta_v"] > best["delta_v"]


@pytest.mark.parametrize("turn", ["", "--plane-change 40"])
@pytest.mark.parametrize("end", ["--to-radius geo", "--to-periapsis 20000km --to-apoapsis 30000km"])
def test_hohmann_beside_a_bi_elliptic_route(end, turn):
    line = f"transfer --from-radius 7000km {end} {turn}"
    direct = results(line)
    line += " --via-radius 1e5km"
    expect(line, hohmann_delta_v=direct["delta_v"], hohmann_flight_time=direct["flight_time"])


@pytest.mark.parametrize(("start", "end"), [(7e6, 2e7), (2e7, 7e6)])
@pytest.mark.parametrize("phase", [20, -100, 300])
def test_after_the_wait_the_craft_meets_the_target(start, end, phase):
    found = results(f"transfer --si --from-radius {start} --to-radius {end} --current-phase {phase}")
    wait = found["wait_time"]
    craft = sqrt(MU / start**3) * wait + pi
    target = np.radians(phase) + sqrt(MU / end**3) * (wait + found["flight_time"])
    assert abs(np.exp(1j * craft) - np.exp(1j * target)) < 1e-12
    assert 0 <= wait < found["synodic_period"]


def test_a_spiral():
    line, speeds = (
        "transfer --si --spiral --from-radius 7e6 --to-radius 42e6",
        np.sqrt(MU / np.array([7e6, 42e6])),
    )
    burnt = 1000 * (1 - np.exp(np.diff(speeds)[0] / 3e4))
    rocket = "--exhaust-speed 3e4 --wet-mass 1000"
    expect(
        f"{line} {rocket} --thrust 2", delta_v=speeds[0] - speeds[1], flight_time=burnt * 1.5e4, burn1=None
    )
    expect(f"{line} {rocket} --flight-time 1e7", thrust=burnt * 3e-3)
    expect(f"{line} --plane-change 1rad", delta_v=np.hypot(*speeds))
    assert "too strong" in warned(f"{line} {rocket} --thrust 200")


def test_it_says_when_burns_are_retrograde():
    expect("transfer --from-radius geo --to-radius 7000km", direction="both burns are retrograde")
    line = "transfer --from-radius 7000km --via-radius 1e5km --to-radius geo"
    assert results(line)["direction"].endswith("burn 2 is prograde and burn 3 is retrograde")


def test_no_far_point_is_suggested_outside_the_hill_sphere():
    line = "transfer --from-radius 7000km --to-radius 85000km"
    assert "bi-elliptic" in warned(f"{line} --mu {MU}m3/s2")
    assert warned(line) == ""


def test_refusals():
    ends = "transfer --from-radius 7000km --to-radius geo"
    refused(f"{ends} --plane-change 28 --plane-change1 30", "--plane-change1", "more than")
    refused(f"{ends} --spiral --via-radius 1e5km", "--via-radius", "--spiral")
    refused(f"{ends} --spiral --plane-change 120", "114.59")
    refused("transfer --from-radius geo --to-radius geo --current-phase 20", "phasing")
    refused("transfer --from-altitude 300km --to-apoapsis geo", "--to-periapsis")
    refused("transfer --from-periapsis 9000km --from-apoapsis 7000km --to-radius geo", "Swap")
    refused("transfer --from-altitude 300km", "--to-altitude")
    refused("transfer --from-altitude 300km --to-altitude 400km --plane-change 200", "--plane-change", "180")
