"""--check with --symbols: any equivalent formula is right, and a wrong one is explained."""

import json
import re

import pytest
from support import refused, run

CIRCLE, HEIGHT = "circular --radius r", "circular --altitude h"
SATELLITE, PAIR = f"{CIRCLE} --mass2 m", "ellipse --mass1 m1 --mass2 m2 --semi-major-axis a"
THROW = "launch --speed circular --elevation theta"
APSES = "ellipse --periapsis r_p --apoapsis r_a"
STATE = "propagate --position r,0,0 --velocity 0,v,0 --time t"


def line(problem, answer):
    return f"{problem} --symbols --check '{answer}'"


def mark(problem, answer):
    outcome = run(f"{line(problem, answer)} --json")
    (check,) = json.loads(outcome.out)["checks"]
    assert outcome.status == (0 if check["correct"] else 1)
    return check


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("launch --altitude h", "grazing_speed = sqrt(G*M/(R*(1 + h/R)*(1 + h/(2*R))))"),
        (CIRCLE, "period = 2 pi r^(3/2)/sqrt(GM)"),
        (CIRCLE, "period = 2pir/√(GM/r)"),
        (CIRCLE, "speed = √GM/√r"),
        (CIRCLE, "escape_speed/speed = sqrt2"),
        (THROW, "max_altitude = Rsintheta"),
        (THROW, "max_altitude = R cos(90 - θ)"),
        (THROW, "zenith_angle = 90 - theta"),
        (THROW, "zenith_angle = 90° - θ"),
        (PAIR, "reduced_mass = m_1m_2/(m1 + m2)"),
        (APSES, "eccentricity = |rp - r_{a}|/(ra + rp)"),
        ("ellipse -a a -e 0.5 --eccentric-anomaly 90", "mean_anomaly = 5pi/2 - 1/2"),
        (STATE, "initial_position = (r, 0, 0)"),
    ],
)
def test_an_equivalent_form_is_right_with_no_allowance(problem, answer):
    check = mark(problem, answer)
    assert check["correct"] and "allowance" not in check


@pytest.mark.parametrize(
    ("problem", "answer", "remark"),
    [
        (CIRCLE, "specific_energy = -GM/2r", "read as -G*M/(2*r)"),
        (CIRCLE, "speed = R sqrt(g/r)", "g is taken as G*M/R^2"),
        (CIRCLE, "speed = sqrt(mu/r)", "mu is taken as G*M"),
        (CIRCLE, "escape_speed = 1.414 sqrt(GM/r)", "rounded"),
        ("circular --period T", "altitude = (GMT^2/39.48)^(1/3) - R", "rounded"),
        (SATELLITE, "angular_momentum = m sqrt(GMr)", "if m << M"),
        ("circular --radius 7000km --mass2 1kg", "speed = sqrt(G(M + m)/r)", "negligible"),
        ("transfer --from-radius 2R --to-radius R", "burn1 = sqrt(GM/(2R))(sqrt(2/3) - 1)", "minus sign"),
        (f"{APSES} --radius r", "radial_speed = -sqrt(2GM(r - rp)(ra - r)/(ra + rp))/r", "--solution 2"),
    ],
)
def test_an_allowance_is_stated(problem, answer, remark):
    check = mark(problem, answer)
    assert check["correct"]
    assert remark in " ".join([check.get("allowance", ""), *check.get("notes", [])])


@pytest.mark.parametrize(
    ("problem", "answer", "hint"),
    [
        (CIRCLE, "period = 2*pi*sqrt(r/(G*M))", "is not a time; yours is the true one divided by r"),
        (CIRCLE, "speed = sqrt(GM/r) + r", "cannot be added: r is a length"),
        (CIRCLE, "speed = sin(r)", "needs a plain number"),
        (CIRCLE, "speed = sqrt(2GM/r)", "times sqrt(2); that is the escape speed"),
        (CIRCLE, "specific_energy = GM/(2r)", "the sign is wrong"),
        (CIRCLE, "escape_speed = 1.4 sqrt(GM/r)", "0.9899 times"),
        (CIRCLE, "escape_speed/speed = 1/sqrt2", "upside down"),
        (HEIGHT, "speed = sqrt(G*M/h)", "the altitude was used as the radius"),
        ("circular --period T", "altitude = cbrt(GMT^2/4pi^2)", "that is the radius"),
        ("launch --speed v --elevation 90", "max_altitude = v^2/2g", "g was taken as constant"),
        (PAIR, "period = 2pi sqrt(a^3/(G m1))", "the second mass was neglected"),
        ("ellipse -a a -e e --true-anomaly nu", "true_anomaly = acos(cos nu)", "only some values"),
        (STATE, "radius = r", "that is the initial radius"),
    ],
)
def test_a_wrong_formula_is_explained(problem, answer, hint):
    check = mark(problem, answer)
    assert not check["correct"] and hint in check["hint"]


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        (HEIGHT, "speed = sqrt(GM/(R + 3h))"),
        (SATELLITE, "speed = sqrt(G(M + 3m)/r)"),
        ("circular --altitude 1km", "speed = 1.0 sqrt(GM/(R + 3H))"),
    ],
)
def test_a_formula_that_no_slip_explains_has_no_hint(problem, answer):
    check = mark(problem, answer)
    assert (check["correct"], check["hint"]) == (False, None)


def test_a_result_with_no_closed_form_is_compared_with_the_solver():
    problem = "propagate --position r,0,0 --velocity 0,v,0 --time t"
    out = run(line(problem, "position = r, vt, 0")).out
    assert "wrong: position = r, vt, 0; no formula was found" in out
    assert not re.search(r"\d\.\d", out)


def test_a_word_is_marked_with_its_condition():
    check = mark("launch --altitude h --speed v", "conic=ellipse")
    assert check["correct"] and check["conditions"] == ["v < sqrt(2*G*M/(R + h))"]
    assert "other values" in mark("launch --altitude h --speed v", "conic=hyperbola")["hint"]


def test_a_number_is_marked_as_usual_if_every_symbol_has_a_value():
    problem = "circular --altitude 400km --mass2 1000kg"
    assert mark(problem, "period=92.6min")["relative_error"] == pytest.approx(92.6 / 92.5604 - 1, rel=0.01)
    assert mark(problem, "radius=6778000 m")["correct"]
    assert "altitude was left out" in mark(problem, "period=84.5min")["hint"]


def test_a_result_that_does_not_exist_is_wrong():
    status, out, _ = run(line("launch --speed 20km/s", "period = 2pi R/v"))
    assert status == 1 and "there is no period" in out


@pytest.mark.parametrize(
    ("problem", "answer", "words"),
    [
        (CIRCLE, "speed = sqrt(GM/x)", ['no symbol "x"', "r, G, R and M"]),
        (CIRCLE, "speed = 7km/s", ["Write a formula in r, G, R and M"]),
        (CIRCLE, "speed = sqrt(GM/r", ["--check speed", "bracket"]),
        (CIRCLE, "speed = (GM/r)^0.499", ["simple fraction"]),
        (CIRCLE, "energy = r", ["--mass2"]),
        ("ellipse --periapsis a --apoapsis aa", "period = aaa", ["may be", "Put *"]),
        ("circular --radius 7000km", "period = 97", ["needs a unit"]),
        (STATE, "position = r", ["three components"]),
    ],
)
def test_an_answer_that_cannot_be_read_is_refused(problem, answer, words):
    refused(line(problem, answer), *words)


def test_markup_typesets_the_formulas_and_escapes_what_was_typed():
    asked = line(APSES, "period = 2*pi*sqrt(r_a^3/(G*M))")
    latex = run(f"{asked} --format latex").out.partition(r"\item ")[2]
    assert latex.isascii() and r"r\_a\textasciicircum{}3" in latex and r"it is $\pi \sqrt{" in latex
    assert r"- wrong: period = 2\*pi\*sqrt(r\_a" in run(f"{asked} --format markdown").out
