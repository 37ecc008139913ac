import gc
import tracemalloc
from math import hypot

import numpy as np
import pytest
from support import DAY, MU, G, R, record, refused, results, run, warned

import orbitcalc
from orbitcalc.commands import load_command
from orbitcalc.core.question import Given, Question
from orbitcalc.solver.search import Search
from orbitcalc.solver.sensitivity import Component, responses
from orbitcalc.solver.solve import solve_one

X, Y = np.random.default_rng(1).normal(size=(2, 20_000))
ONE_DEGREE = np.radians(X)


def relative(line, name):
    entry = record(line)["results"][name]
    return entry.get("uncertainty", 0) / entry["value"]


def test_independent_givens_add_in_quadrature():
    assert relative("binary-mass -a 20au±1% -T 50yr±2%", "total_mass") == pytest.approx(
        hypot(0.03, 0.04), rel=1e-6
    )


def test_a_shared_given_cancels():
    line = "binary-mass --a1 1au --a2 3au -T 4yr±2%"
    assert relative(line, "mass1") == pytest.approx(0.04, rel=1e-6)
    assert relative("ellipse -a 9000km±1% -e 0.1", "angular_velocity_ratio") == 0


def test_on_the_later_commands():
    line = "central --potential kepler --energy -0.25±0.0025 --angular-momentum 1"
    assert relative(line, "radial_period") == pytest.approx(0.015, rel=1e-5)
    line = "transfer --mu 4e5km3/s2±1% --from-radius 7000km --to-radius 9000km"
    assert relative(line, "delta_v") == pytest.approx(0.005, rel=1e-6)


def test_both_numbers_are_rounded_to_match():
    assert (
        "50.1300 ± 0.0050" in run("binary-mass -a 20au -T 50.13±0.005yr --get period:yr --format table").out
    )


def test_wide_uncertainties_get_a_warning():
    assert "e = 1" in warned("classify --periapsis 7000km -e 0.99±0.02")
    assert "e = 1" not in warned("classify -r 7000km -v 8km/s --elevation 90±1")
    assert "20 %" in warned("reduce --mass1 3kg±25% --mass2 1kg")
    assert warned("circular -r 9000km±1%") == ""
    refused("circular -r 9000±-5km", "--radius", "negative")


def eccentricity(speed, elevation):
    ratio = 7e6 * speed**2 / MU
    return np.hypot((ratio - 1) * np.cos(elevation), np.sin(elevation))


def radius_after(days):
    orbits = {"semi_major_axis": 7.5e6 + 1e4 * X, "eccentricity": 0.1, "time": days * DAY}
    return orbitcalc.propagate(**orbits, si=True).radius.value


CURVED = [
    (
        "binary-mass --period 4d --k1 50km/s --k2 70km/s --inclination 90±10",
        "total_mass",
        lambda: 4 * DAY * (120e3 / np.cos(10 * ONE_DEGREE)) ** 3 / (2 * np.pi * G),
    ),
    ("classify -r 7000km -v 8km/s --elevation 0±1", "eccentricity", lambda: eccentricity(8e3, ONE_DEGREE)),
    (
        "classify -r 7000km -v 7546±20m/s --elevation 0±0.3",
        "eccentricity",
        lambda: eccentricity(7546 + 20 * Y, 0.3 * ONE_DEGREE),
    ),
    (
        "launch -v 10m/s --elevation 45±2",
        "ground_range",
        lambda: 100 * np.cos(4 * ONE_DEGREE) / (MU / R**2),
    ),
    (
        "transfer --from-radius 7000km --to-radius 7000±10km",
        "delta_v",
        lambda: np.abs(np.sqrt(MU / 7e6) - np.sqrt(MU / (7e6 + 1e4 * X))),
    ),
    (  # neither given moves it alone
        "reduce --si --mass1 2 --mass2 2 --position1 0,0 --velocity1 0,0 "
        "--position2 0±1,1e-9 --velocity2 0,0±1",
        "angular_momentum",
        lambda: np.abs(X * Y),
    ),
    ("ellipse -a 9000km -e 0±0.01", "semi_latus_rectum", lambda: 9e6 * (0.01 * X[X > 0]) ** 2),
    ("propagate -a 7500±10km -e 0.1 --time 30d", "radius", lambda: radius_after(30)),
    ("propagate -a 7500±10km -e 0.1 --time 3000d", "radius", lambda: radius_after(3000)),
]


@pytest.mark.filterwarnings("ignore::orbitcalc.OrbitWarning")
@pytest.mark.parametrize(("line", "name", "samples"), CURVED)
def test_where_first_order_fails_it_agrees_with_sampling(line, name, samples):
    found = record(line)
    assert found["results"][name]["uncertainty"] == pytest.approx(samples().std(), rel=0.25)
    assert "not first order" in " ".join(found["warnings"])


def test_a_plane_change_about_zero():
    line = "transfer --from-radius 7000km --to-radius 42000km --plane-change"
    level, tilted = (record(f"{line} {tilt}")["results"]["delta_v"]["value"] for tilt in (0, 1))
    found = record(f"{line} 0±1")["results"]["delta_v"]["uncertainty"]
    assert found == pytest.approx((tilted - level) * np.sqrt(2), rel=0.1)  # the scatter of a square


def test_only_the_curved_results_are_sampled():
    found = record("launch -v 10m/s --elevation 45±2")
    slope = 100 / (2 * MU / R**2)  # of v² sin²(elevation)/2g
    assert found["results"]["max_altitude"]["uncertainty"] == pytest.approx(slope * np.radians(2), rel=1e-5)
    assert found["results"]["flight_path_angle"]["uncertainty"] == pytest.approx(2)
    assert "ground range" in found["warnings"][-1] and "altitude" not in found["warnings"][-1]


@pytest.mark.parametrize(
    "line",
    [
        "ellipse -a 9000km -e 0.1±0.01 --true-anomaly 0±5",  # angles and times that wrap
        "circular -r 7000±70km -T 5828.5166s",  # givens that cannot move apart
        "circular -r 9000km±10%",
        "central --potential kepler --energy -0.25±0.0025 --angular-momentum 1",
    ],
)
def test_no_false_alarm(line):
    assert "first order" not in warned(line)


def test_a_row_of_a_table_is_as_it_is_alone():
    line = "binary-mass --period 4d --k1 50km/s"
    rows = [("70km/s", "90±10"), ("70±1km/s", "88±9"), ("70km/s", "40±1"), ("70km/s", "90")]
    flags = [f"--k2 {k2} --inclination {tilt}" for k2, tilt in rows]
    for together, own in zip(record(f"{line} {' '.join(flags)}"), flags, strict=True):
        alone = record(f"{line} {own}")
        assert together["warnings"] == alone["warnings"]
        sigmas = [each["results"]["mass1"].get("uncertainty", 0) for each in (together, alone)]
        assert sigmas[0] == pytest.approx(sigmas[1], rel=1e-9)


def test_responses_keep_their_signs():
    radius = Given("radius", "radius", np.array([9e6]), np.array([9e4]))
    solution = solve_one(load_command("circular"), Question({"radius": radius}, {}))
    moves = responses(solution, [{Component("radius"): 1.0}], ["speed", "period"])
    assert moves["speed"][0] / solution.values["speed"] == pytest.approx(-0.005)
    assert moves["period"][0] / solution.values["period"] == pytest.approx(0.015)


@pytest.mark.parametrize("solution", [1, 2])
def test_an_uncertain_search_keeps_to_its_own_root(solution):
    line = "launch --speed 4km/s --ground-range"
    found = record(f"{line} 1000+-1km --solution {solution}")["results"]["flight_path_angle"]
    above, below = (
        results(f"{line} {km}km --solution {solution}")["flight_path_angle"] for km in (1000.1, 999.9)
    )
    assert found["uncertainty"] == pytest.approx(abs(above - below) / 0.2, rel=1e-5)


def test_an_uncertain_search_is_made_in_full_only_once(monkeypatch):
    sizes, roots = [], Search.roots
    monkeypatch.setattr(
        Search, "roots", lambda self, known, size: sizes.append(size) or roots(self, known, size)
    )
    assert run("launch --ground-range 1000+-200km --speed 3.2+-0.2km/s").status == 0
    assert set(sizes) == {1}


def test_a_long_uncertain_table_leaves_no_arrays_for_the_garbage_collector():
    line = "ellipse -a 20000+-500km -e 0..0.5:200 --true-anomaly 0+-5 --format csv"
    assert run(line).status == 0  # which fills the caches
    gc.collect()
    gc.disable()
    tracemalloc.start()
    try:
        assert run(line).status == 0
        left, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert left < peak / 10
