from math import cos, radians, sin, sqrt

import numpy as np
import pytest
from support import MU, R, expect, record, refused, results, run, warned

import orbitcalc

LOW = sqrt(MU / 7e6)
ELLIPSE = "burn -a 10000km -e 0.3"


def elements(position, velocity):
    """Periapsis, eccentricity and the eccentricity vector, with none of the program's laws."""
    momentum = np.cross(position, velocity)
    towards = np.cross(velocity, momentum) / MU - position / np.linalg.norm(position)
    e = np.linalg.norm(towards)
    return momentum @ momentum / MU / (1 + e), e, towards


def state(periapsis, e, anomaly):
    p, (x, y) = periapsis * (1 + e), (cos(anomaly), sin(anomaly))
    return p / (1 + e * x) * np.array([x, y, 0]), sqrt(MU / p) * np.array([-y, e + x, 0])


def pushed(position, velocity, prograde, outward, normal):
    along, up = (v / np.linalg.norm(v) for v in (velocity, np.cross(position, velocity)))
    return velocity + prograde * along + outward * np.cross(along, up) + normal * up


def test_escape_from_a_circle():
    expect("burn -r 7000km --to escape", delta_v=LOW * (sqrt(2) - 1), conic="parabola", eccentricity=1)


def test_a_plane_change_keeps_the_shape():
    across = sqrt(MU / 9.1e6) * (1 + 0.3 * cos(radians(60)))
    line = f"{ELLIPSE} --true-anomaly 60 --plane-change 10"
    expect(line, delta_v=2 * across * sin(radians(5)), eccentricity=0.3, apoapsis=13e6, apse_rotation=0)


def test_curtis_example_6_6():
    line = "burn --perigee 10000km --apogee 20000km --true-anomaly 150 --to-perigee 6378km --apse-rotation 0"
    expect(line, rel=5e-4, delta_v=989.6, burn_angle=123.3)
    assert warned(line) == ""  # the surface was the aim


@pytest.mark.parametrize("sign", [1, -1])
def test_an_eccentricity_is_reached_on_either_side_of_the_circle(sign):
    line = f"burn -r 7000km --to-eccentricity 0.02 --solution {1 if sign > 0 else 2}"
    expect(line, rel=1e-11, prograde=LOW * (sqrt(1 + sign * 0.02) - 1))


def test_a_state_gives_the_new_state():
    chance = np.random.default_rng(1)
    position, velocity = chance.uniform(-2e7, 2e7, (40, 3)), chance.uniform(-6e3, 6e3, (40, 3))
    parts = dict(zip(("prograde", "outward", "normal"), chance.uniform(-5e3, 5e3, (3, 40)), strict=True))
    with pytest.warns(orbitcalc.OrbitWarning):
        found = orbitcalc.burn(position=position, velocity=velocity, **parts, si=True)
    after = [pushed(*row) for row in zip(position, velocity, *parts.values(), strict=True)]
    assert found.velocity.value == pytest.approx(np.array(after), rel=1e-11)
    periapsis, e, _ = zip(*map(elements, position, after), strict=True)
    assert found.periapsis.value == pytest.approx(periapsis, rel=1e-10)
    assert found.eccentricity.value == pytest.approx(e, rel=1e-10)


AIMS = [
    "to_apoapsis",
    "to_periapsis",
    "to_period",
    "to_eccentricity",
    "apse_rotation",
    "to_semi_major_axis plane_change",
    "to_periapsis to_apoapsis",
    "to_eccentricity to_period plane_change",
    "to_apoapsis apse_rotation",
    "to_period apse_rotation",
    "to_periapsis to_eccentricity apse_rotation",
]


@pytest.mark.parametrize("aims", AIMS)
def test_the_burn_found_for_an_aim_reaches_it(aims):
    """The aim is taken from a burn drawn at random, so it can be reached, and at no greater cost."""
    chance, names = np.random.default_rng(list(aims.encode())), aims.split()
    in_plane = len(set(names) - {"plane_change"})

    def outcome(position, before, after):
        periapsis, e, towards = elements(position, after)
        a, planes = periapsis / (1 - e), [np.cross(position, each) for each in (before, after)]
        return {
            "to_periapsis": periapsis,
            "to_apoapsis": a * (1 + e),
            "to_eccentricity": e,
            "to_semi_major_axis": a,
            "to_period": 2 * np.pi * sqrt(a**3 / MU),
            "apse_rotation": np.degrees(np.arctan2(towards[1], towards[0])),
            "plane_change": np.degrees(np.arctan2(np.linalg.norm(np.cross(*planes)), np.dot(*planes))),
        }

    for _ in range(6):
        periapsis, e, anomaly = chance.uniform((8e6, 0.1, -3), (2e7, 0.5, 3)).tolist()
        position, before = state(periapsis, e, anomaly)
        drawn = chance.uniform(-400, 400, 3) * [1, in_plane > 1, "plane_change" in names]
        aim = outcome(position, before, pushed(position, before, *drawn))
        line = f"burn --si --periapsis {periapsis!r} -e {e!r} "
        line += " ".join(f"--{name} {float(aim[name])!r}" for name in names)
        found = results(line + (f" --true-anomaly {anomaly!r}rad" if in_plane < 3 else ""))
        position, before = state(periapsis, e, radians(found["initial_true_anomaly"]))
        parts = [found[name] for name in ("prograde", "outward", "normal")]
        reached = outcome(position, before, pushed(position, before, *parts))
        assert [reached[name] for name in names] == pytest.approx([aim[name] for name in names], rel=1e-9)
        assert found["delta_v"] == pytest.approx(np.linalg.norm(parts), rel=1e-11)
        if in_plane > 1 or "plane_change" not in names:
            assert found["delta_v"] <= np.linalg.norm(drawn) * (1 + 1e-9)


def test_two_burns_equal_a_transfer():
    chance = np.random.default_rng(2)
    for _ in range(10):
        start, end, turn = chance.uniform((7e6, 7e6, 0), (5e7, 5e7, 60)).tolist()
        whole = results(f"transfer --si --from-radius {start} --to-radius {end} --plane-change {turn}")
        far, anomaly = ("apoapsis", 180) if end > start else ("periapsis", 0)
        first = results(f"burn --si -r {start} --to-{far} {end} --plane-change {whole['plane_change1']}")
        second = results(
            f"burn --si -a {first['semi_major_axis']} -e {first['eccentricity']} --true-anomaly {anomaly} "
            f"--to circular --plane-change {whole['plane_change2']}"
        )
        assert second["radius"] == pytest.approx(end, rel=1e-12)
        assert [first["delta_v"], second["delta_v"]] == pytest.approx([whole["burn1"], whole["burn2"]], 1e-10)


def test_each_row_has_its_own_cheapest_solution():
    line = f"{ELLIPSE} --true-anomaly 60 --true-anomaly 300 --to-periapsis 7500km --to-apoapsis 15000km"
    outbound, inbound = (float(each) for each in run(f"{line} --get radial_speed").out.split())
    assert outbound == pytest.approx(-inbound) and outbound > 0


def test_an_inclination_as_the_aim():
    line = "burn -r 7000km --inclination 28.5 --to-inclination 0"
    expect(line, delta_v=2 * LOW * sin(radians(14.25)), normal=-LOW * sin(radians(28.5)))
    found = results("burn -r 7000km -i 50 --true-anomaly 30 --to-inclination 60")
    momentum = np.cross(found["position"], found["velocity"])
    assert momentum[2] / np.linalg.norm(momentum) == pytest.approx(0.5, rel=1e-12)


def test_a_part_of_the_impulse_with_an_aim():
    position, velocity = np.array([8e6, 1e6, 0]), np.array([100, 7000, -1000])
    line = "burn --si --position 8e6,1e6,0 --velocity 100,7000,-1000"
    aims = "--normal -400 --to-periapsis 8e6 --to-semi-major-axis 1e7"
    for flags in ("--prograde 300 --to-inclination 90", aims, f"{aims} --solution 2"):
        found = results(f"{line} {flags}")
        after = pushed(position, velocity, found["prograde"], found["outward"], found["normal"])
        planes = [np.cross(position, v) / np.linalg.norm(np.cross(position, v)) for v in (velocity, after)]
        assert found["radial_speed"] == pytest.approx(after @ position / np.linalg.norm(position), rel=1e-8)
        assert cos(radians(found["plane_change"])) == pytest.approx(np.dot(*planes), rel=1e-8)


def test_the_old_orbit_keeps_its_own_period():
    line = "burn --period 3h -e 0.2 --time-since-periapsis 2.9h --prograde -500m/s"
    assert expect(line, initial_time_since_periapsis=2.9 * 3600)["period"] < 2.9 * 3600


def test_other_directions():
    escape = LOW * (sqrt(2) - 1)
    expect(f"burn --si --delta-v {escape!r} --to escape", rel=1e-9, initial_radius=7e6)
    expect(f"burn --si -r 7e6 --delta-v {LOW!r} --to escape", rel=1e-9, burn_angle=90)
    expect("burn --initial-radius 7000km --apoapsis 21000km", prograde=LOW * (sqrt(1.5) - 1))


def test_it_says_which_way():
    assert results("burn -r 7000km --prograde -50m/s")["direction"].startswith("50.0 m/s retrograde")
    words = results("burn -r 7000km --outward -30m/s --normal 40m/s")["direction"]
    assert words.startswith("30.0 m/s inward and 40.0 m/s normal")


def test_warnings():
    assert "hits the surface" in warned("burn --altitude 200km --prograde -100m/s")
    assert "escapes" in warned("burn --altitude 200km --prograde 4km/s")
    assert "--to-periapsis-altitude" in warned("burn --altitude 200km --to-periapsis 100km")
    assert "too long" in warned("burn --altitude 200km --to escape --isp 300s --wet-mass 1t --thrust 1kN")
    for aim in ("--to escape", "--to-excess-speed 3km/s", "--to-periapsis-altitude -50km"):
        assert warned(f"burn --altitude 200km {aim}") == ""


def test_the_rocket_equation_alone():
    line = "burn --exhaust-speed 3km/s --wet-mass 2t --dry-mass 1t"
    expect(line, delta_v=3000 * np.log(2), periapsis=None)
    assert record(line).get("body") is None


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("burn -r 7000km --to-apoapsis 6500km", ("--to-periapsis", "7000 km")),
        ("burn -r 7000km --to-periapsis 8000km", ("--to-apoapsis", "transfer")),
        (f"burn -r {2 * R}m --to-period 10min", ("--to-period", "84.48")),
        (f"{ELLIPSE} --true-anomaly 60 --to-periapsis 7900km", ("less than 7718",)),
        (f"{ELLIPSE} --true-anomaly 60 --to-eccentricity 0.1", ("at least 0.2203",)),
        (f"{ELLIPSE} --true-anomaly 60 --apse-rotation 50", ("-120", "47.26")),
        (f"{ELLIPSE} --to circular --to-period 24h", ("do not cross", "13000 km")),
        (f"{ELLIPSE} --apse-rotation 5 --to-semi-major-axis 12000km --to-eccentricity 0.3", ("33.7",)),
        (f"{ELLIPSE} --apse-rotation 5 --to-semi-major-axis 42000km --to-eccentricity 0.3", ("at any",)),
        ("burn -r 7000km -i 30 --true-anomaly 90 --to-inclination 0", ("latitude 30",)),
        ("burn -r 7000km --to-apoapsis 20000km --prograde 1km/s", ("--prograde", "--to-apoapsis", "1.6387")),
        ("burn -r 7000km --to escape --isp 300s --wet-mass 1t --dry-mass 900kg", ("--dry-mass",)),
        (f"{ELLIPSE} --delta-v 500m/s --prograde -300m/s --plane-change 180", ("--plane-change",)),
        ("burn -r 7000km --to mars", ("circular or escape",)),
        ("burn -r 7000km", ("--prograde", "--to-apoapsis")),
        ("burn --to escape", ("--altitude",)),
    ],
)
def test_refusals(line, words):
    refused(line, *words)
