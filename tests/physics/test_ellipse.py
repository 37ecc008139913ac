from itertools import combinations
from math import cos, pi, radians, sin, sqrt

import mpmath
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support import AU, MU, MU_SUN, YEAR, expect, record, refused, results, run, warned

from orbitcalc.commands.ellipse import COMMAND
from orbitcalc.core.question import Given, Question
from orbitcalc.solver.solve import gather, solve


def quantities(a, e, mu, sqrt=sqrt, pi=pi):
    p = a * (1 - e * e)
    b, h, near, far = sqrt(a * p), sqrt(mu * p), a * (1 - e), a * (1 + e)
    return {
        "semi_major_axis": a,
        "period": 2 * pi * sqrt(a**3 / mu),
        "mean_motion": sqrt(mu / a**3),
        "specific_energy": -mu / (2 * a),
        "semi_latus_rectum": p,
        "specific_angular_momentum": h,
        "areal_velocity": h / 2,
        "eccentricity": e,
        "angular_velocity_ratio": (far / near) ** 2,
        "semi_minor_axis": b,
        "focal_distance": a * e,
        "directrix": p / e if e else None,
        "area": pi * a * b,
        "periapsis": near,
        "apoapsis": far,
        "periapsis_speed": h / near,
        "apoapsis_speed": h / far,
    }


NAMES = list(quantities(1, 0.5, 1))
SAY_THE_SAME = [set(NAMES[:4]), set(NAMES[4:7]), set(NAMES[7:9])]
PAIRS = [pair for pair in combinations(NAMES, 2) if not any(set(pair) <= group for group in SAY_THE_SAME)]


def test_molniya():
    expect("ellipse -a 26600km -e 0.74", **quantities(26600e3, 0.74, MU))


def test_at_a_true_anomaly():
    a, e, nu = 26600e3, 0.74, radians(130)
    p = a * (1 - e**2)
    r, h = p / (1 + e * cos(nu)), sqrt(MU * p)
    expect(
        "ellipse -a 26600km -e 0.74 --true-anomaly 130",
        radius=r,
        speed=sqrt(MU * (2 / r - 1 / a)),
        radial_speed=MU / h * e * sin(nu),
        transverse_speed=h / r,
        angular_velocity=h / r**2,
    )


def test_eccentricity_from_the_angular_velocity_ratio():
    expect("ellipse -a 20000km --angular-velocity-ratio 9", eccentricity=0.5)


def test_halley():
    a = (MU_SUN * (75.3 * YEAR / (2 * pi)) ** 2) ** (1 / 3)
    expect("ellipse --body sun --period 75.3yr --perihelion 0.586au", apoapsis=2 * a - 0.586 * AU)


def test_one_more_given_weighs_the_body():
    expect("ellipse --periapsis 2m --apoapsis 6m --periapsis-speed 3m/s", mu=12)


@pytest.mark.parametrize(
    ("held", "shared"),
    [
        ("semi-major-axis", ["period", "specific_energy"]),
        ("semi-latus-rectum", ["specific_angular_momentum"]),
        ("semi-minor-axis", ["semi_minor_axis"]),
        ("periapsis", ["periapsis"]),
    ],
)
def test_families(held, shared):
    rows = run(f"ellipse --{held} 30000km -e 0.1..0.7:4 --format csv --get {','.join(shared)},apoapsis").rows
    *same, apoapsis, _ = zip(*(row.values() for row in rows), strict=True)
    for column in same:
        assert list(map(float, column)) == pytest.approx([float(column[0])] * 4, rel=1e-14)
    assert len(set(apoapsis)) == 4


def test_too_little_gives_what_follows():
    expect("ellipse --period 2h", semi_major_axis=(MU * (3600 / pi) ** 2) ** (1 / 3), eccentricity=None)
    assert "--eccentricity" in warned("ellipse --period 2h")


def test_too_much_must_agree():
    refused("ellipse -a 8000km -e 0.1 --periapsis 7000km", "--periapsis", "7200 km")


def test_a_radius_is_crossed_twice():
    line = "ellipse -a 10000km -e 0.3 --radius 9100km"
    assert "--solution 2" in warned(line)
    assert [results(f"{line} --solution {n}")["true_anomaly"] for n in (1, 2)] == pytest.approx([90, 270])


def drawn_ellipses():
    chance = np.random.default_rng(1)
    es = [0, 1e-6, 0.999999, 0.5, *chance.uniform(0, 1, 8), *(1 - 10 ** chance.uniform(-6, -1, 6))]
    return [(10 ** chance.uniform(0, 17), e, 10 ** chance.uniform(0, 20)) for e in es]


def exact(a, e, mu):
    return quantities(*map(mpmath.mpf, (a, e, mu)), sqrt=mpmath.sqrt, pi=mpmath.pi)


def conditioning(pair, a, e, mu):
    """By how much each quantity magnifies a relative error in the pair."""
    e = max(e, 1e-8)  # where a pair tells only e², a circle's is known to the root of rounding
    step, here = mpmath.mpf("1e-25"), exact(a, e, mu)
    moved = exact(a * (1 + step), e, mu), exact(a, e * (1 + step), mu)
    slopes = {
        name: mpmath.matrix([[(each[name] / here[name] - 1) / step for each in moved]]) for name in NAMES
    }
    inverse = mpmath.matrix([list(slopes[name]) for name in pair]) ** -1
    return {name: 1 + float(mpmath.norm(slopes[name] * inverse, 1)) for name in NAMES}


@pytest.mark.parametrize("pair", PAIRS, ids="+".join)
@mpmath.workdps(70)
def test_every_independent_pair_recovers_the_ellipse(pair):
    # A circle has no directrix, and its zero focal distance says no more than its eccentricity.
    circle_fits = "directrix" not in pair and not set(pair) <= {*NAMES[7:9], "focal_distance"}
    ellipses = [each for each in drawn_ellipses() if each[1] or circle_fits]
    truths = [exact(*each) for each in ellipses]
    columns = {name: [float(truth[name]) for truth in truths] for name in pair} | {
        "mu": [e[2] for e in ellipses]
    }
    givens = {name: Given(name, name, np.array(column)) for name, column in columns.items()}
    answers = [solve(COMMAND, Question(givens, {"solution": n}, len(truths))) for n in (1, 2)]
    found = {name: np.array([gather(parts, name, len(truths)) for parts in answers]) for name in NAMES}
    for row, (ellipse, truth) in enumerate(zip(ellipses, truths, strict=True)):
        which = np.nanargmin(np.abs(found["eccentricity"][:, row] - ellipse[1]))
        for name, magnified in conditioning(pair, *ellipse).items():
            if truth[name]:
                assert found[name][which, row] == pytest.approx(
                    float(truth[name]), rel=2e-14 * magnified, abs=0
                ), (name, ellipse)
        assert ellipse[1] or found["eccentricity"][which, row] < 1e-7


@pytest.mark.parametrize("e", [0, 1e-9, 0.2, 0.9, 0.999999, 1 - 1e-13])
def test_the_circumference_is_the_elliptic_integral(e):
    with mpmath.workdps(40):
        length = float(4e7 * mpmath.ellipe(mpmath.mpf(e) ** 2))
    expect(f"ellipse -a 10000km -e {e!r}", rel=1e-13, circumference=length)
    expect(f"ellipse --circumference {length!r}m -e {e!r}", rel=1e-13, semi_major_axis=1e7)


def test_a_circumference_fixes_a_circle_or_an_eccentricity():
    expect("circular -r 9000km", circumference=2 * pi * 9e6)
    expect("circular --circumference 60000km", radius=6e7 / (2 * pi))
    expect(f"ellipse -a 10000km --circumference {float(4e7 * mpmath.ellipe(0.09))}m", 1e-9, eccentricity=0.3)


POINT = "ellipse -a 8000km -e 0.1 --true-anomaly 20"


def state_by_rotation(node, tilt, periapsis):
    p, anomaly = 8e6 * 0.99, radians(20)
    position = p / (1 + 0.1 * cos(anomaly)) * np.array([cos(anomaly), sin(anomaly), 0])
    velocity = sqrt(MU / p) * np.array([-sin(anomaly), 0.1 + cos(anomaly), 0])
    turn = Rotation.from_euler("ZXZ", [node, tilt, periapsis], degrees=True)
    return {"position": list(turn.apply(position)), "velocity": list(turn.apply(velocity))}


def numbers(line):
    return [float(word) for word in run(line).out.split()]


def test_p_is_the_semi_latus_rectum():
    expect("ellipse -a 8000km -p 6000km", eccentricity=0.5)
    refused("ellipse -a 8000km -period 2h", "--period")


def test_an_orientation_gives_the_state():
    expect(f"{POINT} -i 50 --raan 30 --argp 40", **state_by_rotation(30, 50, 40))
    expect(f"{POINT} -i 98", **state_by_rotation(0, 98, 0))
    expect(POINT, position=None, ascending_node=None)
    refused(f"{POINT} --get position", "Add --inclination.")
    assert "Add --true-anomaly" in record("ellipse -a 8000km -e 0.1 --raan 30")["warnings"][0]


def test_the_default_angles_of_a_state_settle_nothing_else():
    expect(f"{POINT} -i 98", argument_of_periapsis=None, latitude=None)
    refused(f"{POINT} -i 98 --get latitude", "--argument-of-periapsis")


def test_velocity_is_the_speed_unless_the_vector_is_plainly_meant():
    state = state_by_rotation(0, 50, 0)
    expect("ellipse -a 8000km -e 0.1 --velocity 7km/s", speed=7000)
    assert numbers(f"{POINT} -i 50 --get velocity") == pytest.approx([np.linalg.norm(state["velocity"])])
    assert numbers(f"{POINT} -i 50 --raan 0 --get velocity") == pytest.approx(state["velocity"])
    assert numbers(f"{POINT} -i 50 --get position,velocity")[3:] == pytest.approx(state["velocity"])


def test_a_files_angles_place_the_state_only_when_it_is_asked_for(tmp_path):
    path = tmp_path / "orbits.csv"
    path.write_text("true_anomaly,raan,argument_of_periapsis,P\n20,30,40,7\n")
    line = f"ellipse -a 8000km -e 0.1 -i 50 --input {path} --format csv"
    (row,) = run(f"{line} --get position").rows
    assert float(row["position_x [m]"]) == pytest.approx(state_by_rotation(30, 50, 40)["position"][0])
    unasked = run(line)
    assert "latitude [deg]" not in unasked.rows[0] and "passed through" in unasked.err
