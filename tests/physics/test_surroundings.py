"""Orbits about a spinning, flattened, sunlit body."""

import re
from math import acos, asin, cos, degrees, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import MU, G, R, expect, record, refused, results, run, warned

from orbitcalc.solver import numerical

DAY, YEAR = 86164.096, 365.2564 * 86400


@pytest.mark.parametrize("seed", range(4))
def test_a_state_over_the_ground_agrees_with_its_vectors(seed):
    chance = np.random.default_rng(seed)
    r, v = chance.normal(size=3) * 1e7, chance.normal(size=3) * 3e3
    up = r / np.linalg.norm(r)
    east = np.cross([0, 0, 1], up) / np.hypot(*up[:2])
    expected = {
        "latitude": degrees(asin(up[2])),
        "azimuth": degrees(np.arctan2(v @ east, v @ np.cross(up, east))) % 360,
        "surface_relative_speed": np.linalg.norm(v - np.cross([0, 0, 2 * pi / DAY], r)),
    }
    state = f"--position={','.join(map(str, r))}m --velocity={','.join(map(str, v))}m/s"
    found = expect(f"classify {state} --rotation-period {DAY}s", 1e-11, **expected)
    point = f"-r {found['radius']}m -v {found['speed']}m/s --elevation {found['flight_path_angle']}"
    site = f"--latitude {found['latitude']} --azimuth {found['azimuth']}"
    same = {name: found[name] for name in ("inclination", "argument_of_periapsis", "surface_relative_speed")}
    for command in ("classify", "launch --body-radius 1km"):
        expect(f"{command} --body earth {point} {site}", 1e-10, **same)


def test_the_headings_for_an_inclination():
    line = "launch --altitude 200km --speed circular --latitude 28.5"
    heading = degrees(asin(cos(radians(51.6)) / cos(radians(28.5))))
    expect(f"{line} -i 51.6", azimuth=heading)
    expect(f"{line} -i 51.6 --solution 2", azimuth=180 - heading)
    expect(f"{line} -i 128.4", azimuth=360 - heading)
    expect(line, azimuth=90, inclination=28.5)
    assert warned(f"{line} -i 28.5") == warned(f"{line} -i 151.5") == ""


@pytest.mark.parametrize(("inclination", "sense"), [(0, 1), (180, -1)])
def test_over_the_equator(inclination, sense):
    gain = sqrt(MU / 1e21) - sense * 2 * pi / DAY
    line = f"circular -i {inclination}"
    expect(f"{line} -r 1e7m", surface_relative_speed=1e7 * gain, overhead_period=2 * pi / gain)
    expect(f"{line} --overhead-period {2 * pi / gain}s", radius=1e7)
    expect(f"{line} --surface-relative-speed {1e7 * gain}m/s", 1e-9, radius=1e7)


def test_the_synchronous_orbit_of_any_body():
    body = "--density 3g/cm3 --body-diameter 1000km --rotation-period 10h"
    radius = 5e5 * (G * 3000 * 36e3**2 / (3 * pi)) ** (1 / 3)
    expect(f"circular {body} -r synchronous", radius=radius, synchronous_radius=radius, overhead_period=None)
    expect(f"transfer {body} --from-altitude 0 --to-radius synchronous", to_radius=radius)
    assert results("circular -r geo -i 0")["surface_relative_speed"] == 0


def test_skimming_the_surface_takes_a_time_that_only_the_density_sets():
    expect("circular --density 3g/cm3 --altitude 0", period=sqrt(3 * pi / (G * 3000)))
    found = float(run("circular --period 2h --altitude 0 --get density").out)
    assert found == pytest.approx(3 * pi / (G * 7200**2), rel=1e-12)


@pytest.mark.parametrize(("e", "inclination"), [(0.1, 30), (0.3, 100)])
def test_the_drift_agrees_with_a_numerical_integration(e, inclination):
    """Over whole orbits, and with a J2 so small that its square and the mean elements' offset do not show."""
    j2, a, turns = 1e-6, 1e7, 2
    line = f"classify -a {a}m -e {e} -i {inclination} --argument-of-periapsis 40 --true-anomaly 70 --j2 {j2}"
    found = results(line)

    def motion(_, state):
        r, square = state[:3], state[:3] @ state[:3]
        bulge = 1.5 * j2 * R**2 / square * (np.array([1, 1, 3]) - 5 * r[2] ** 2 / square)
        return np.concatenate([state[3:], -MU * r / square**1.5 * (1 + bulge)])

    def angles(state):
        r, v = state[:3], state[3:]
        h = np.cross(r, v)
        node, apse = np.cross([0, 0, 1], h), np.cross(v, h) / MU - r / np.linalg.norm(r)
        turned = np.arctan2(np.cross(node, apse) @ h / np.linalg.norm(h), node @ apse)
        return np.array([np.arctan2(node[1], node[0]), turned])

    start, span = np.array([*found["position"], *found["velocity"]]), turns * found["period"]
    end = solve_ivp(motion, (0, span), start, "DOP853", rtol=1e-13, atol=1e-9).y[:, -1]
    rates = (angles(end) - angles(start)) / span
    assert [found["node_rate"], found["periapsis_rate"]] == pytest.approx(rates, rel=1e-4, abs=0)


def test_sun_synchronous_orbits():
    """The first is Curtis's example 4.7. The second keeps its periapsis still, so sin² i = 4/5."""
    expect("circular --period 100min -i sun-synchronous", 5e-5, inclination=98.43, node_rate=2 * pi / YEAR)
    line = "ellipse --period 3h -i sun-synchronous --periapsis-rate 0"
    expect(line, inclination=180 - degrees(asin(sqrt(0.8))))
    tilt = results("circular -r 7000km -i sun-synchronous")["inclination"]
    expect(f"circular -i {tilt} --node-rate sun-synchronous", radius=7e6)
    expect("circular -r 7000km -i sun-synchronous --body-radius mean", inclination=tilt)
    expect("circular --body moon -r 1800km -i sun-synchronous", 5e-5, node_rate=2 * pi / YEAR)


def sampled_eclipse(a, e, beta, sun, count=200_000):
    mean = (np.arange(count) + 0.5) * 2 * pi / count
    eccentric = np.full(count, pi)
    for _ in range(12):
        eccentric -= (eccentric - e * np.sin(eccentric) - mean) / (1 - e * np.cos(eccentric))
    x, y = a * (np.cos(eccentric) - e), a * sqrt(1 - e**2) * np.sin(eccentric)
    sunward = cos(radians(beta)) * (x * cos(radians(sun)) + y * sin(radians(sun)))
    return np.mean((sunward < 0) & (x**2 + y**2 - sunward**2 < R**2)), 2 / count


@pytest.mark.parametrize(
    ("a", "e", "beta", "sun"),
    [
        (7e6, 0, 0, 0),
        (7e6, 0, -60, 0),
        (7e6, 0, 70, 0),
        (7e6, 1e-9, 40, 10),
        (9e6, 0.25, 0, 0),
        (9e6, 0.25, 30, 180),
        (9e6, 0.25, -45, 250),
        (9e6, 0.25, 45, 0),
        (9e6, 0.25, 90, 77),
        (2 * R, 0.5, 20, 90),
        (2e8, 0.96, 3, 60),
    ],
)
def test_the_time_in_shadow_agrees_with_sampling_the_orbit(a, e, beta, sun):
    found = results(f"ellipse -a {a}m -e {e} --beta-angle {beta} --sun-anomaly {sun}")
    share, grain = sampled_eclipse(a, e, beta, sun)
    assert found["eclipse_time"] / found["period"] == pytest.approx(share, abs=grain if share else 0)


def test_the_shadow_in_other_directions():
    dark = results("circular -r 2e7m --beta-angle 0")["eclipse_time"]
    assert dark == pytest.approx(2 * asin(R / 2e7) * sqrt(8e21 / MU), rel=1e-12)
    expect(f"circular --eclipse-time {dark}s", 1e-9, radius=2e7, beta_angle=0)
    expect("circular -r 2e7m --eclipse-time 0", beta_angle=90 - degrees(acos(R / 2e7)))
    dark = results("ellipse -a 9000km -e 0.1 --sun-anomaly 30 --beta-angle 25")["eclipse_time"]
    expect(f"ellipse -a 9000km -e 0.1 --sun-anomaly 30 --eclipse-time {dark}s", 1e-9, beta_angle=25)


def test_these_results_appear_only_when_called_for():
    state = "classify --position 7000,0,100km --velocity 0,7,3km/s"
    for line in ("circular --altitude 400km", "launch -v 9km/s", state):
        assert record(line)["results"].keys().isdisjoint({"latitude", "node_rate", "rotation_period", "j2"})
    assert float(run(f"{state} --get node_rate").out) < 0
    assert run(f"{state} --check latitude=0.8185deg").status == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("launch -v 8km/s --latitude 45 -i 28", ("--inclination", "--latitude (45 deg)", "at least")),
        ("launch -v 8km/s --latitude -45 -i 150", ("--inclination", "--latitude")),
        ("circular -r 1e4km --azimuth 10 -i 70", ("--azimuth",)),
        ("circular --altitude 7000km -i sun-synchronous", ("sun-synchronous", "5974.5")),
        ("circular --body venus -r 7000km -i sun-synchronous", ("No orbit above the surface",)),
        ("circular -i 58 --node-rate sun-synchronous", ("wrong sign",)),
        ("circular --body io -r 2000km -i sun-synchronous", ("Io", "--j2")),
        ("circular --body io -r 2000km -i 30 --get node_rate", ("--j2",)),
        ("circular --mass1 1e24kg -r 9000km -i sun-synchronous", ("--body", "--node-rate")),
        ("circular --mass1 1e24kg --overhead-period 2h", ("--rotation-period",)),
        ("circular --mass1 1e24kg -r synchronous", ("--rotation-period",)),
        ("circular -r 1e4km -i 30 --j2 1082", ("--j2", "exponent")),
        ("circular -r 1e4km --periapsis-rate 1deg/s", ("--periapsis-rate", "deg/d")),
        ("circular --overhead-period 2h -i 30", ("0 or 180",)),
        ("circular --altitude 400km --eclipse-time 50min", ("--eclipse-time", "36.1078 min")),
        ("circular --mass1 1e24kg -r 9000km --beta-angle 0", ("--body-radius",)),
        ("classify --periapsis 8000km -e 2 --beta-angle 0", ("--beta-angle", "open")),
        ("propagate -a 8000km -e 0.1 -i sun-synchronous", ("give an angle",)),
    ],
)
def test_bad_input(line, words):
    refused(line, *words)


@pytest.mark.parametrize(
    "line",
    [
        "circular --altitude 400km",
        "circular --altitude 400km -i 51.6 --beta-angle 20",
        "classify -a 8000km -e 0.1 -i 50 --ascending-node 10 --argument-of-periapsis 20 --mean-anomaly 30",
        "classify -a 8000km -e 0.1 -i 50",
        "launch -v 8km/s --latitude 28.5 --azimuth 80",
        "gravity --mass2 70kg --altitude 400km",
    ],
)
def test_an_everyday_call_needs_no_analysis_of_its_givens(line, monkeypatch):
    monkeypatch.delattr(numerical, "analyse_rank")
    assert run(line).status == 0


@pytest.mark.parametrize(
    ("body", "j2", "radius"),
    [
        ("jupiter", 14696.57e-6, 71492e3),  # Juno
        ("saturn", 16290.57e-6, 60330e3),  # Cassini's last orbits
        ("uranus", 3510.7e-6, 25559e3),  # the moons and rings
        ("neptune", 3408.4e-6, 25225e3),  # the moons and Voyager 2
    ],
)
def test_a_giants_node_turns_as_its_measured_field_says(body, j2, radius):
    """A field is published for its own reference radius, and only J2 times that radius squared counts."""
    found = results(f"circular --body {body} -r 1e8m -i 60")
    rate = -1.5 * (2 * pi / found["period"]) * j2 * (radius / 1e8) ** 2 * cos(radians(60))
    assert found["node_rate"] == pytest.approx(rate, rel=1e-4)


def test_asking_for_the_eclipse_time_takes_the_sun_in_the_plane():
    radius = R + 5e5
    line = "circular --altitude 500km --get eclipse_time"
    assert float(run(line).out) == pytest.approx(2 * sqrt(radius**3 / MU) * asin(R / radius), rel=1e-12)
    assert re.search(r"beta angle.*default", run(f"{line} --steps").out)
    refused("ellipse -a 8000km -e 0.1 --get eclipse_time", "Add --sun-anomaly")


def test_a_files_beta_angle_replaces_the_default(tmp_path):
    path = tmp_path / "orbits.csv"
    path.write_text("altitude [km],beta_angle\n500,80\n500,high\n")
    outcome = run(f"circular --input {path} --get eclipse_time --format csv")
    assert float(outcome.rows[0]["eclipse_time [s]"]) == 0 and '"high" is not an angle' in outcome.err
