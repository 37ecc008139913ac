"""Burns where two planes or two orbits cross, and a flyby off a circle, each held against vectors."""

from math import cos, degrees, pi, radians, sin, sqrt

import numpy as np
import pytest
from support import AU, MU, MU_SUN, expect, refused, results, run, warned

from .reference import position_after

NODE = "burn --speed 5.892311km/s --inclination 55 --raan 45"
UP, DOWN = "transfer --from-altitude 200km --to geo", "transfer --from geo --to-altitude 200km"
MARS = "flyby --planet mars --periapsis 1au --apoapsis 2au --flyby-altitude 300km"


def axes(inclination, node, from_node):
    """The outward, forward and normal directions at a point of an orbit. The angles are in degrees."""
    i, node, u = np.radians([inclination, node, from_node])
    rising = np.array([cos(node), sin(node), 0])
    normal = np.array([sin(i) * sin(node), -sin(i) * cos(node), cos(i)])
    outward = cos(u) * rising + sin(u) * np.cross(normal, rising)
    return outward, np.cross(normal, outward), normal


def test_vallados_changes_of_node():
    """Examples 6.5 and 6.6."""
    expect(f"{NODE} --to-raan 90", 1e-5, delta_v=3694.195, initial_true_anomaly=103.3647, inclination=55)
    expect(f"{NODE} --to-raan 90 --to-inclination 40", 1e-5, delta_v=3615.925, initial_true_anomaly=128.9041)


@pytest.mark.parametrize("seed", range(12))
def test_a_burn_at_either_crossing_reaches_the_plane(seed):
    chance = np.random.default_rng(seed)
    e, (old_tilt, tilt) = chance.uniform(0, 0.7), chance.uniform(1, 179, 2)
    old_node, node, argument = chance.uniform(0, 360, 3)
    line = (
        f"burn -p 2e7m -e {e} --inclination {old_tilt} --raan {old_node} --argp {argument} --to-raan {node}"
    )
    line, tilt = (f"{line} --to-inclination {tilt}", tilt) if seed % 2 else (line, old_tilt)
    both = [results(f"{line} --solution {number}") for number in (1, 2)]
    assert both[0]["delta_v"] < both[1]["delta_v"]
    for found in both:
        anomaly = radians(found["initial_true_anomaly"])
        outward, forward, normal = axes(old_tilt, old_node, argument + degrees(anomaly))
        radius = 2e7 / (1 + e * cos(anomaly))
        before = sqrt(MU / 2e7) * (e * sin(anomaly) * outward + (1 + e * cos(anomaly)) * forward)
        along = before / np.linalg.norm(before)
        burn = (
            found["prograde"] * along + found["outward"] * np.cross(along, normal) + found["normal"] * normal
        )
        new_normal = axes(tilt, node, 0)[2]
        assert np.cross(radius * outward, before + burn) / sqrt(MU * 2e7) == pytest.approx(
            new_normal, abs=1e-9
        )
        assert np.linalg.norm(before + burn) == pytest.approx(np.linalg.norm(before))
        assert np.linalg.norm(burn) == pytest.approx(found["delta_v"])
        assert cos(radians(found["plane_change"])) == pytest.approx(normal @ new_normal)


def test_a_given_point_turns_the_plane_about_itself():
    line = f"{NODE} --true-anomaly 60 --to-raan 90"
    assert axes(results(line)["inclination"], 90, 0)[2] @ axes(55, 45, 60)[0] == pytest.approx(0, abs=1e-12)
    assert "inclination changes" in warned(line)


def test_a_worksheet_goes_on_to_the_crossing():
    first = "a = burn --speed 5.892311km/s --inclination 55 --raan 45 --prograde 0m/s"
    outcome = run(["worksheet", "-c", first, "-c", "b = burn --on a --to-raan 90", "--get", "b.delta_v"])
    assert float(outcome.out) == pytest.approx(3694.195)


def test_nodes_that_are_out_of_reach():
    refused("burn --altitude 500km --to-raan 90", "equatorial", "--to-inclination")
    refused(f"{NODE} --true-anomaly 0 --to-raan 90", "--to-raan", "Leave out the point")
    refused(f"{NODE} --true-anomaly 60 --to-raan 90 --to-inclination 40", "128.904 deg")


def test_published_one_tangent_transfers():
    """Braeunig's problem 4.20, and Vallado's example 6.3."""
    expect(f"{UP} -a 30000km", 1e-5, delta_v=4863.53, flight_time=11931.45, true_anomaly=157.670)
    line = "transfer --from-altitude 191.3411km --to-altitude 35781.34857km --true-anomaly 160"
    expect(line, 1e-5, delta_v=4699.33, flight_time=12446.72)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("start", "end", "flag", "low", "high"),
    [
        (7e6, 3e7, "-e", 0.65, 0.99),
        (7e6, 3e7, "-e", 1, 1),
        (7e6, 3e7, "-e", 1.01, 4),
        (7e6, 3e7, "--true-anomaly", 181, 230),
        (3e7, 9e6, "-e", 0.55, 0.95),
        (3e7, 9e6, "--true-anomaly", 5, 60),
    ],
)
def test_a_one_tangent_transfer_reaches_its_circle(start, end, flag, low, high, seed):
    value = np.random.default_rng(seed).uniform(low, high)
    turn = 20 * (seed % 2)
    turning = f"--plane-change {turn} --plane-change1 0" if turn else ""
    found = results(f"transfer --from {start}m --to {end}m {flag} {value} {turning}")
    speed = sqrt(MU / start) + np.sign(end - start) * found["burn1"]
    position = position_after(MU, [start, 0, 0], [0, speed, 0], found["flight_time"])
    assert np.linalg.norm(position) == pytest.approx(end, rel=1e-9)
    target = radians(found["phase_angle"]) + sqrt(MU / end**3) * found["flight_time"]
    assert position / end == pytest.approx([cos(target), sin(target), 0], abs=1e-9)
    forward, circular = start * speed / end, sqrt(MU / end)
    climb = sqrt(speed**2 + 2 * MU * (1 / end - 1 / start) - forward**2)
    burn = [climb, circular * cos(radians(turn)) - forward, circular * sin(radians(turn))]
    assert found["burn2"] == pytest.approx(np.linalg.norm(burn), rel=1e-9)


@pytest.mark.parametrize("line", [f"{UP} -e 0.8", f"{DOWN} -e 0.74"])
def test_a_one_tangent_transfer_turns_at_the_cheaper_burn(line):
    line += " --plane-change 28"
    costs = [results(f"{line} --plane-change{number} 0")["delta_v"] for number in (1, 2)]
    expect(line, delta_v=min(costs))
    refused(f"{line} --plane-change1 10", "one burn only")


def test_a_one_tangent_transfer_from_an_ellipse():
    line = "transfer --from-periapsis 7000km --from-apoapsis 9000km --to geo -a 30000km"
    expect(line, burn1=sqrt(MU * (2 / 7e6 - 1 / 3e7)) - sqrt(MU * (2 / 7e6 - 1 / 8e6)))


def test_a_transfer_orbit_that_never_arrives_says_what_would():
    refused(f"{UP} -a 20000km", "--semi-major-axis", "at least 24371.2 km")
    refused(f"{UP} -e 0.5", "--eccentricity", "at least 0.730085")
    refused(f"{UP} --period 5h", "--period", "never reaches")
    refused(f"{UP} --true-anomaly 60", "81.0245 deg")
    refused(f"{UP} --true-anomaly 250", "open")
    refused(f"{DOWN} -a 30000km", "at most 24371.2 km")
    refused(f"{DOWN} -e 1.2", "under 1")
    refused(f"{DOWN} --flight-time 1h", "fall from rest")
    refused(f"{UP} --true-anomaly 150 --spiral", "--true-anomaly", "one-tangent")


def test_a_column_of_anomalies_leaves_a_hohmann_row_as_it_was(tmp_path):
    (table := tmp_path / "a.csv").write_text(
        "from_radius [km],semi_major_axis [km],true_anomaly\n7000,3e4,150\n"
    )
    (row,) = run(f"transfer --input {table} --get to_radius:km").rows
    assert float(row["to_radius [km]"]) == pytest.approx(53000)


@pytest.mark.parametrize("seed", range(8))
def test_a_flyby_turns_the_velocity_relative_to_a_climbing_planet(seed):
    chance = np.random.default_rng(seed)
    speed, climb = chance.uniform(2e4, 2.8e4), chance.uniform(-0.5, 0.5)
    way = -1 if seed % 4 == 0 else 1
    before = np.array([chance.uniform(-8e3, 8e3), way * chance.uniform(2e4, 2.8e4)])  # outward and forward
    line = (
        f"flyby --planet mars --planet-mu 4e13m3/s2 --flyby-radius 4000km --planet-speed {speed}m/s "
        f"--planet-flight-path-angle {degrees(climb)} --radial-speed {before[0]}m/s "
        f"--transverse-speed {abs(before[1])}m/s --inclination {90 - 90 * way}"
    )
    planet = speed * np.array([sin(climb), cos(climb)])
    relative = complex(*(before - planet))
    turn = 2 * np.arcsin(1 / (1 + 4e6 * abs(relative) ** 2 / 4e13))
    slower, faster = sorted((complex(*planet) + relative * np.exp(1j * t) for t in (turn, -turn)), key=abs)
    for side, after in (("trailing", faster), ("leading", slower)):
        expect(f"{line} --side {side}", 1e-9, radial_speed=after.real, transverse_speed=abs(after.imag))


def test_a_level_planet_at_the_circular_speed_is_on_its_circle():
    line = f"{MARS} --planet-orbit-radius 1.5au"
    level = f"--planet-speed {sqrt(MU_SUN / 1.5 / AU)}m/s --planet-flight-path-angle 0"
    expect(f"{line} {level}", 1e-9, apoapsis=results(line)["apoapsis"])
    refused(f"{MARS} --planet-flight-path-angle 5", "--planet-speed")
    refused(f"{MARS} --planet-speed 26km/s", "--planet-flight-path-angle")


def words(line):
    outcome = run(line)
    return " ".join((outcome.out + outcome.err).split())


@pytest.mark.parametrize(
    ("line", "flags", "burn"),
    [
        (UP, "--plane-change1 0", 2),
        (DOWN, "--plane-change2 0", 1),
        (f"{UP} --via 1e5km", "--plane-change1 0 --plane-change3 0", 2),
    ],
)
def test_a_split_turn_names_the_flags_that_put_it_in_one_burn(line, flags, burn):
    line += " --plane-change 28"
    assert f"all at burn {burn}, add {flags}." in words(line)
    assert results(f"{line} {flags}")[f"plane_change{burn}"] == pytest.approx(28)
    assert "is split" not in words(f"{line} {flags}")


def test_a_wait_for_phase_owns_up_to_the_node():
    assert "node" in warned(f"{UP} --current-phase 20 --plane-change 28")
    assert "node" not in warned(f"{UP} --current-phase 20")


def test_a_retrograde_result_is_called_so():
    jupiter = "flyby --planet jupiter --periapsis 1au -e 1.3 --flyby-radius 3R --solution 1 --side"
    assert results(f"{jupiter} leading")["inclination"] == degrees(pi)
    assert "is retrograde" in words(f"{jupiter} leading")
    assert "retrograde" not in words(f"{jupiter} trailing")
    assert "deg retrograde" in words("circular --altitude 800km --inclination sun-synchronous")


def test_a_solution_inside_the_planet_is_mentioned():
    """A small gain comes from a slight turn, or from one so sharp that it overshoots the planet's heading."""
    line = "flyby --planet mars --periapsis 1.48au --apoapsis 2au --side trailing --speed-gain"
    assert "inside the planet" in warned(f"{line} 100m/s")
    assert "inside the planet" not in warned(f"{line} 900m/s")
