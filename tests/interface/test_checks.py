import json
import random
import shlex
from math import cos, pi, sqrt

import pytest
from support import AU, MU, YEAR, G, R, record, refused, run


def checked(line, claim):
    outcome = run(f"{line} --check {shlex.quote(claim)} --json")
    (check,) = json.loads(outcome.out)["checks"]
    assert outcome.status == (0 if check["correct"] else 1)
    return check


def period(radius, mu=MU):
    return 2 * pi * sqrt(radius**3 / mu)


r = R + 900e3
LOW, WIDE = "circular --altitude 900km", "ellipse -a 20000km -e 0.5"
STARS = "binary-mass -a 20au -T 50yr --mass-ratio 0.5"


@pytest.mark.parametrize(
    ("line", "claim", "correct"),
    [
        (LOW, "speed=7.41km/s", True),
        (LOW, "speed=7.45km/s", False),
        (LOW, "period=1.7h", True),  # 1.7165, to the digits typed
        (LOW, "period=2h", False),
        (f"{LOW} --tolerance 0.5%", "period=1.7h", False),
        (f"{LOW} --tolerance 2%", "speed=7.5km/s", True),
        (WIDE, "conic=ellipse", True),
        (WIDE, "conic=circle", False),
        (f"{WIDE} --true-anomaly 300", "true-anomaly=-60", True),
        ("central --potential kepler --energy -0.25 --angular-momentum 1", "apsidal angle=180", True),
    ],
)
def test_right_or_wrong(line, claim, correct):
    assert checked(line, claim)["correct"] is correct


def test_the_right_value_is_in_the_students_unit():
    status, out, _ = run(f"{LOW} --check speed=17010mph")
    assert status == 1
    assert f"it is {sqrt(MU / r) / 0.44704:.6g} mph, so off by 2.8 %" in out


@pytest.mark.parametrize(
    ("line", "claim", "hint"),
    [
        (LOW, "speed=7910m/s", "altitude was left out"),
        (LOW, f"speed={sqrt(MU / 900e3)}m/s", "altitude was used as the radius"),
        ("circular -T 2h", f"radius={(MU * (3600 / pi) ** 2) ** (1 / 3) - R}m", "that is the altitude"),
        ("circular -T 2h", f"altitude={(MU * (3600 / pi) ** 2) ** (1 / 3)}m", "that is the radius"),
        ("circular -r 9000km", f"period={period(18e6)}s", "diameter"),
        (WIDE, f"period={period(40e6)}s", "major axis"),
        ("ellipse --periapsis 7000km --apoapsis 9000km", "a=16000km", "major axis"),
        (f"{WIDE} --true-anomaly 50", f"radius={15e6 / (1 + 0.5 * cos(50))}m", "degrees and radians"),
        (f"{WIDE} --radius 15000km", "true_anomaly=1.5708", "degrees and radians"),
        ("circular -r 9000km", f"speed={sqrt(MU / 9000)}m/s", "km and m"),
        (LOW, f"speed={sqrt(MU / r)}km/s", "km/s and m/s"),
        ("circular -T 24h", f"radius={(MU * (12 / pi) ** 2) ** (1 / 3)}m", "hours and seconds"),
        (LOW, f"period={period(r)}d", "days and seconds"),
        (LOW, f"period={period(r) / (2 * pi)}s", "2π"),
        (LOW, f"speed={MU / r}m/s", "square root"),
        (LOW, f"specific_energy={MU / (2 * r)}J/kg", "sign"),
        (LOW, f"speed={sqrt(2 * MU / r)}m/s", "escape speed"),
        (WIDE, f"apoapsis_speed={sqrt(3 * MU / 20e6)}m/s", "periapsis speed"),
        (STARS, f"mass1={4 * pi**2 * (20 * AU) ** 3 / (G * (50 * YEAR) ** 2)}kg", "total mass"),
        ("circular --body earth --mass2 moon -r 384400km", f"period={period(384400e3)}s", "second mass"),
        (
            "circular --body jupiter --altitude 1000km",
            f"period={period(70911e3, 1.26686532e17)}s",
            "mean radius",
        ),
    ],
)
def test_each_slip_is_named(line, claim, hint):
    assert hint in checked(line, claim)["hint"]


def hint_rate(count):
    """Of answers off by a random factor from 1.02 to 10, either way."""
    chance = random.Random(4)
    questions = [
        (LOW, "speed"),
        (LOW, "period"),
        (f"{WIDE} --true-anomaly 50", "speed"),
        (WIDE, "apoapsis"),
        (STARS, "mass1"),
        ("launch --speed 5km/s --elevation 40", "max_altitude"),
        ("scatter --excess-speed 5km/s --periapsis 7000km", "deflection"),
        ("transfer --from-altitude 300km --to-altitude 35786km", "delta_v"),
    ]
    truths = [(line, name, record(line)["results"][name]) for line, name in questions]
    hints = 0
    for line, name, truth in truths * (count // len(truths)):
        wrong = truth["value"] * 10 ** (chance.choice([-1, 1]) * chance.uniform(0.01, 1))
        hints += bool(checked(line, f"{name}={wrong:.3g}{truth['unit']}")["hint"])
    return hints / count


def test_random_wrong_answers_rarely_get_a_hint():
    assert hint_rate(160) < 0.1


def test_bad_input_is_not_a_wrong_answer():
    refused(f"{LOW} --check sped=7km/s", "speed")
    refused(f"{LOW} --check speed=7km", "a speed", "a length")
    refused("ellipse -a 9000km --check e=0.1", "does not follow")
    refused(f"{LOW} --check conic=oval", "ellipse")
