import json
import shlex
from collections import Counter
from math import atan2, cos, pi, sin, sqrt

import pytest
from scipy.optimize import brentq
from support import AU, MU, YEAR, G, R, refused, run

from . import fresh_answers, slips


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
        (LOW, f"period={period(r) / (2 * pi)}s", "factor of 2"),
        (LOW, f"speed={MU / r}m/s", "square root"),
        (LOW, f"specific_energy={MU / (2 * r)}J/kg", "sign"),
        (LOW, f"speed={sqrt(2 * MU / r)}m/s", "escape speed"),
        (WIDE, f"apoapsis_speed={sqrt(3 * MU / 20e6)}m/s", "periapsis speed"),
        (STARS, f"mass1={4 * pi**2 * (20 * AU) ** 3 / (G * (50 * YEAR) ** 2)}kg", "total mass"),
        ("circular --body earth --mass2 moon -r 384400km", f"period={period(384400e3)}s", "second mass"),
        (
            "circular --body jupiter --body-radius equatorial --altitude 1000km",
            f"period={period(70911e3, 1.26686532e17)}s",
            "mean radius",
        ),
    ],
)
def test_each_slip_is_named(line, claim, hint):
    assert hint in checked(line, claim)["hint"]


def test_most_realistic_slips_are_named_and_few_misnamed():
    some = slips.SLIPS[::3]
    found = Counter(outcome for outcome, *_ in slips.outcomes(entries=some))
    assert found["named"] >= 0.88 * len(some) and found["misleading"] <= 0.07 * len(some)


def test_fresh_slips_are_named_and_a_books_answers_accepted():
    some = fresh_answers.SLIPS[::2]
    found = Counter(outcome for outcome, *_ in slips.outcomes(entries=some))
    assert found["named"] >= 0.8 * len(some) and found["misleading"] <= 0.07 * len(some)
    assert all(checked(*each)["correct"] for each in fresh_answers.RIGHT[::2])


def test_random_wrong_answers_rarely_get_a_hint():
    assert slips.chance_rate(60) < 0.1


def verdict(line, claim):
    return run(f"{line} --check {shlex.quote(claim)}").out.rpartition("\n\n")[2]


def test_a_hint_names_the_step_and_shows_both_formulas():
    hint = checked("circular -r 9000km", f"speed={MU / 9e6:.4g}m/s")["hint"]
    assert "centripetal" in hint and "v = √(μ/r), not v = μ/r" in hint


def test_the_dearer_method_is_named_with_a_flag_that_makes_it_right():
    line = "transfer --from-radius 7000km --to-radius 42000km --plane-change 30"
    slow, circle = sqrt(MU / 42e6 * 2 / 7), sqrt(MU / 42e6)
    turning = sqrt(slow**2 + circle**2 - 2 * slow * circle * cos(pi / 6))
    claim = f"delta_v={sqrt(MU / 7e6) * (sqrt(12 / 7) - 1) + turning:.0f}m/s"
    flag = checked(line, claim)["hint"].rpartition("add ")[2]
    assert flag == "--plane-change1 0" and checked(f"{line} {flag} --tolerance 0.02%", claim)["correct"]


def test_a_slip_is_followed_through_keplers_equation():
    # With the period of a = 2 × 9000 km, a quarter of the true period is M = 90°/√8, whose E is this.
    anomaly = brentq(lambda E: E - 0.3 * sin(E) - pi / 2 / sqrt(8), 0, pi)
    line = f"propagate -a 9000km -e 0.3 --time {period(9e6) / 4}s"
    assert "major axis" in checked(line, f"eccentric_anomaly={anomaly:.5f}rad")["hint"]


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("speed=2.85m/s", "yours is 2,600 times too small"),
        ("speed=22km/s", "yours is 3 times too large"),
        ("speed=-7.4km/s", "yours has the wrong sign"),
        ("speed=9km/s", "off by 21.6 %"),
        ("speed=0", "m/s.\n"),
    ],
)
def test_how_far_off(claim, words):
    assert words in verdict(LOW, claim)


def altitude_for(mu, radius):
    return f"altitude={(mu * (5400 / (2 * pi)) ** 2) ** (1 / 3) - radius:.0f}m"


@pytest.mark.parametrize(
    ("line", "claim", "named"),
    [
        ("circular -T 90min", altitude_for(6.67e-11 * 5.98e24, 6370e3), ["6.67e-11", "5.98e24", "6370"]),
        ("circular -T 90min", altitude_for(6.67e-11 * 6e24, 6400e3), ["6e24", "6400"]),
        ("circular -T 90min", altitude_for(9.8 * 6370e3**2, 6370e3), ["g = 9.8 ", "6370"]),
        ("circular -T 90min", altitude_for(MU, 6371e3), ["mean radius"]),
        ("circular -T 90min --mass2 1kg", altitude_for(6.67e-11 * 5.98e24, R), ["5.98e24"]),
        ("circular --body jupiter --altitude 1000km", f"period={period(70911e3, 1.26686532e17)}s", ["mean"]),
    ],
)
def test_a_books_constants_are_right_and_named(line, claim, named):
    said = verdict(line, claim)
    assert said.startswith("right") and all(each in said for each in named)


def test_a_books_constants_are_followed_through_a_search():
    radius, mu, speed, aim = 6400e3, 6.67e-11 * 6e24, 5e3, 0.5
    q = radius * speed**2 / mu
    reach = 2 * radius * atan2(q * sin(aim) * cos(aim), 1 - q * cos(aim) ** 2)
    e = sqrt((q - 1) ** 2 * cos(aim) ** 2 + sin(aim) ** 2)
    line = f"launch --max-altitude {radius * (1 + e) / (2 - q) - radius}m --ground-range {reach}m"
    said = verdict(f"{line} --tolerance 0.01%", f"periapsis={radius * (1 - e) / (2 - q):.1f}m")
    assert "follows from a book's" in said and "6400" in said


def test_constants_that_the_question_states_are_not_varied():
    claim = altitude_for(6.67e-11 * 5.98e24, 6370e3)
    assert not checked("circular -T 90min --mu 398600km3/s2 --body-radius 6378km", claim)["correct"]
    strict = checked("circular -T 90min --tolerance 1%", claim)
    assert not strict["correct"] and "5.98e24" in strict["hint"]


CROSSING = "ellipse -a 10000km -e 0.3 --radius 9000km"
UP, DOWN = (f"transfer --from-radius {a}km --to-radius {b}km" for a, b in ((7000, 14000), (14000, 7000)))
NEAR_BURN = sqrt(MU / 7e6) * (sqrt(4 / 3) - 1)
SPIRAL = "central --potential harmonic -r 1 -v 1 --elevation 0 --time 7"  # one radian in unit time


@pytest.mark.parametrize(
    ("line", "claim", "correct"),
    [
        (CROSSING, "true_anomaly=272.1", True),
        (f"{CROSSING} --solution 1", "true_anomaly=272.1", False),
        (DOWN, f"burn2={-NEAR_BURN}m/s", True),
        (DOWN, f"burn2={NEAR_BURN}m/s", True),
        (UP, f"burn1={-NEAR_BURN}m/s", False),
        ("phasing --radius geo --phase-angle 12", "burn1=-35.3m/s", True),
        ("phasing --radius geo --phase-angle 12", "burn2=-35.3m/s", False),
        ("phasing --radius geo --phase-angle -12", "burn1=-33.1m/s", False),
        ("phasing --radius geo --phase-angle -12", "burn2=-33.1m/s", True),
        ("burn --radius 7000km --prograde -100m/s", "delta_v=-100m/s", True),
        ("burn --radius 7000km --prograde 100m/s", "delta_v=-100m/s", False),
        ("voyage --from earth --to mars --to-altitude 500km", "burn2=-2.07km/s", True),
        ("ellipse --periapsis 7000km -e 0.998", "e=1.002", False),
        ("ellipse --periapsis 7000km -e 0.998", "e=0.997", True),
        ("classify --periapsis 7000km -e 1.001", "e=0.999", False),
        ("classify --periapsis 7000km -e 0.1 -i 90.1", "inclination=89.9", False),
        (SPIRAL, "polar_angle=7rad", True),
        (SPIRAL, f"polar_angle={7 - 2 * pi}rad", False),
        ("classify --periapsis 7000km -e 2 --mean-anomaly 400", "mean_anomaly=40", False),
        (f"{WIDE} --mean-anomaly 300", "mean_anomaly=-60", True),
    ],
)
def test_fair_marking(line, claim, correct):
    assert checked(line, claim)["correct"] is correct


@pytest.mark.parametrize(
    ("line", "claim", "correct", "words"),
    [
        ("circular --altitude 550km", "period=100min", False, ""),  # 95.6
        ("circular --altitude 700km", "period=100min", False, ""),  # 98.8, which rounds to 99
        ("circular --altitude 900km", "period=100min", True, ""),  # 103
        ("circular --altitude 1000km", "period=100min", False, ""),  # 105.1, or 104.9 with R = 6370 km
        ("ellipse -a 10000km -e 0.3", "semi_minor_axis=10000km", False, "semi-major"),
        ("gravity --altitude 30km", "g=9.8m/s2", False, "surface"),
        ("circular --altitude 120km", "speed=7.9km/s", False, "surface"),
        ("gravity --mass2 65kg", "weight=650N", False, "g = 10 "),
        ("burn --wet-mass 3t --dry-mass 1t --isp 300s", "delta_v=3296m/s", False, "g = 10 "),
        ("transfer --from-radius 7000km --to-radius 9000km", "burn1=0.45km/s", False, "too early"),
        ("gravity --body moon --mass2 80kg", "weight=128N", True, "g = 1.6 "),
        ("classify --periapsis 7000km -e 1.5", "a=14000km", True, "convention"),
        ("classify --periapsis 7000km -e 0.5", "a=-14000km", False, "sign"),
        (f"{WIDE} --mean-anomaly 324", f"time_since_periapsis={-period(20e6) / 10}s", True, "convention"),
        (f"{WIDE} --mean-anomaly 324", f"time_since_periapsis={-period(20e6) / 9.5}s", False, "before"),
        (f"{WIDE} --mean-anomaly 36", f"time_since_periapsis={-period(20e6) / 10}s", False, "sign"),
    ],
)
def test_marks_and_their_reasons(line, claim, correct, words):
    check = checked(line, claim)
    assert check["correct"] is correct
    assert words in (check.get("allowance") or check["hint"] or "")


def test_a_slip_in_the_fifth_digit_gets_a_remark_and_keeps_the_mark():
    solar = checked("circular --altitude geo", f"radius={(MU * (43200 / pi) ** 2) ** (1 / 3) / 1e3:.0f}km")
    assert solar["correct"] and "sidereal" in solar["remark"]
    assert "remark" not in checked("circular --altitude geo", "radius=42164km")
    assert "remark" not in checked("circular --period 86164s", "altitude=35793km")  # by the mean radius


def test_a_hint_does_not_depend_on_the_problems_before_it():
    out = run("circular --altitude 0 --altitude 900km --altitude 2000km --check speed=7910m/s --json").out
    hints = [each["checks"][0]["hint"] for each in json.loads(out)]
    assert hints == [None, *[checked(LOW, "speed=7910m/s")["hint"]] * 2]


def test_bad_input_is_not_a_wrong_answer():
    refused(f"{LOW} --check sped=7km/s", "speed")
    refused(f"{LOW} --check speed=7km", "a speed", "a length")
    refused("ellipse -a 9000km --check e=0.1", "does not follow")
    refused(f"{LOW} --check conic=oval", "ellipse")
