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


def test_refusals():
    refused("transfer --from-altitude 300km", "--to-altitude")
    refused("transfer --from-altitude 300km --to-altitude 400km --plane-change 200", "--plane-change", "180")
