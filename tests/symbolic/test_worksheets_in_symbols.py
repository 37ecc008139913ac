"""Worksheets whose lines are in symbols, against closed forms."""

import json
import math

import pytest
import sympy
from sympy import pi, sqrt

import orbitcalc
from orbitcalc.cli.worksheet.prompt import Prompt
from orbitcalc.cli.worksheet.session import Options
from tests.support import run

G, M, R, h, k, r, r1, r2 = sympy.symbols("G M R h k r r1 r2", positive=True)
LOW = "low = circular --radius r --symbols"
HIGH = "high = circular --radius 4*r --formula"
KICK = 'kick = ellipse --periapsis r --periapsis-speed "k*low.speed" --symbols'


def sheet(*lines, flags=""):
    return run(["worksheet", *(word for line in lines for word in ("-c", line)), *flags.split()])


def named(*lines, symbols=False):
    return orbitcalc.worksheet("\n".join(lines), symbols=symbols)


@pytest.mark.parametrize(
    ("arithmetic", "expected"),
    [
        ("high.period/low.period", "8"),
        ("high.period-low.T", "14*pi*sqrt(r^3/(G*M))"),
        ("low.escape_speed - low.speed", "(sqrt(2) - 1)*sqrt(G*M/r)"),
        ("low.speed^2/(GM)", "1/r"),
        ("2*r", "2*r"),
        ("low.conic", "circle"),
    ],
)
def test_arithmetic_on_formulas(arithmetic, expected):
    assert sheet(LOW, HIGH, f"x = {arithmetic}", flags="--get x")[:2] == (0, expected + "\n")


def test_names_are_givens():
    lines = ["x = 2*h", "n = 3", "orbit = circular --radius n*x", "angle = 30"]
    found = named(*lines, "shot = launch --speed circular --elevation angle", symbols=True)
    assert found.orbit.speed == sqrt(G * M / (6 * h)) and found.shot.max_altitude == R / 2


def test_numbers_with_units_stay_numbers():
    found = named("d = 7000km", "twice = 2*d", "orbit = circular --radius d", symbols=True)
    assert found.twice.value == 14e6 and found.orbit.speed == sqrt(G * M / r)


def test_an_angle_that_is_a_result_stays_in_radians():
    first = "one = ellipse --semi-major-axis a -e 0.5 --eccentric-anomaly 90"
    found = named(first, "two = launch --speed circular --elevation one.mean_anomaly", symbols=True)
    assert float(found.two.max_altitude / R) == pytest.approx(math.sin(math.pi / 2 - 0.5))


def test_conditions_are_carried_along():
    found = named(LOW, KICK, "far = circular --radius kick.apoapsis --symbols", "x = far.radius/r")
    assert found.x == k**2 / (2 - k**2)
    assert set(found.conditions("x")) == set(found.far.conditions("speed")) == {k > 1, k < sqrt(2)}
    assert "k < " in sheet(LOW, KICK, flags="--get kick.apoapsis").err


def test_lines_share_a_branch():
    lines = [
        "up = transfer --from-radius r1 --to-radius r2",
        "down = transfer --from-radius r2 --to-radius r1",
    ]
    found = named(*lines, "gap = up.delta_v - down.delta_v", "x = sqrt((r1 - r2)^2)", symbols=True)
    assert (found.gap, found.x, found.conditions("x")) == (0, r2 - r1, [r2 > r1])


def test_different_numbers_and_bodies_get_different_letters():
    lines = ["a = circular -r 7000km", "b = circular -r 8000km", "c = circular -r 7000km --body mars"]
    found = named(*lines, "x = b.speed/a.speed", "y = c.speed/a.speed", symbols=True)
    (other_radius,), (other_mass,) = found.x.free_symbols - {r}, found.y.free_symbols - {M}
    assert (found.x, found.y) == (sqrt(r / other_radius), sqrt(other_mass / M))


def test_a_letter_keeps_its_dimension():
    assert named(LOW, "far = circular --radius s*r --symbols", "x = s + 1").far.period == 2 * pi * sqrt(
        (sympy.Symbol("s", positive=True) * r) ** 3 / (G * M)
    )


def test_vectors_and_components():
    end = "end = propagate --position r,0,0 --velocity 0,v,0 --to-true-anomaly 90"
    then = "then = classify --position end.position --velocity end.velocity"
    found = named(end, then, "x = then.semi_latus_rectum/end.position.y", symbols=True)
    assert found.x == 1


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("circular --radius low.radius", "low is in symbols, and this line is in numbers"),
        ("circular --radius q", "add --symbols"),
        ("circular --speed r --symbols", "one dimension"),
        ("circular --radius k*d --symbols", "d is in numbers"),
        ("circular --radius 2*R --body mars --symbols", "R belongs to another body"),
        ("propagate --on low --time 1h", "--on low carries numbers"),
        ("low.period + low.speed", "different dimensions"),
        ("low.period : min", "Leave the unit out"),
        ("low.radius + 50km", "km is a unit"),
        ("d*low.speed", "d is in numbers"),
        ("low.perod", "Did you mean period?"),
        ("lwo.period/low.period", "Did you mean low?"),
        ("2*low", "Pick a result"),
        ("(low.radius^20)^20", "too large"),
        ("sqrt(low.speed - low.escape_speed)", "no real value"),
        ("check 2*low.radius = 2*z", "no line has"),
    ],
)
def test_bad_lines(line, words):
    status, _, err = sheet(LOW, "d = 7000km", line)
    assert status == 3 and "error: line 3: " in err and words in err


def test_a_name_does_not_pass_for_the_letter():
    assert "both a name and a letter" in sheet(LOW, "r = 2", "r*low.speed").err


@pytest.mark.parametrize(
    ("check", "status", "words"),
    [
        ("high.period/low.period = 8", 0, "right"),
        ("high.period = 8*low.period", 0, "right"),
        ("low.speed^2/2 = GM/2r", 0, "right"),
        ("high.period/low.period = 8.01", 1, "it is 8"),
        ("high.period/low.period = 8r", 1, "yours is a length"),
        ("low.radius - high.radius = 3r", 1, "wrong sign"),
    ],
)
def test_checks_of_arithmetic(check, status, words):
    outcome = sheet(LOW, HIGH, f"check {check}")
    assert outcome.status == status and words in outcome.out


def test_each_format():
    lines = (LOW, KICK, "x = -kick.apoapsis/r")
    low, _, value = json.loads(sheet(*lines, flags="--json").out)
    assert low["name"] == "low" and low["results"]["speed"]["formula"] == "sqrt(G*M/r)"
    assert "k > 1" in [each["formula"] for each in value["results"]["value"]["conditions"]]
    rows = [(row["name"], row["result"], row["value"]) for row in sheet(*lines, flags="--format csv").rows]
    assert {("low", "speed", "sqrt(G*M/r)"), ("x", "value_condition", "k > 1")} <= set(rows)
    for form in ("markdown", "latex"):
        assert r"speed: $\sqrt{\frac{G M}{r}}$" in sheet(*lines, flags=f"--format {form}").out
    assert "Circular orbit" in sheet(LOW, "low").out


def test_at_the_prompt_a_failed_line_leaves_no_letter_behind(capsys):
    prompt = Prompt(Options(symbols=True))
    for line in ("circular --speed r --get energy", "a = circular -r r", "a.circumference/a.radius/pi"):
        prompt.enter(line)
    out, err = capsys.readouterr()
    assert out.endswith("= 2\n") and err.count("error") == 1


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("check low.period = 2 pi sqrt(r^3/(GM))", 0, "right"),
        ("check low.speed = sqrt(2GM/r)", 1, "escape speed"),
        ("check low.conic = circle", 0, "right"),
        ('circular --radius 4*r --symbols --check "period = 8*low.period"', 0, "right"),
        ('circular --radius 4*r --symbols --check "period = low.period"', 1, "wrong"),
    ],
)
def test_checks_of_results(line, status, words):
    outcome = sheet(LOW, line)
    assert outcome.status == status and words in outcome.out
    assert [check["correct"] for check in named(LOW, line).checks] == [not status]


@pytest.mark.parametrize("form", ["table", "markdown", "latex", "json"])
def test_steps_are_a_derivation(form):
    assert "centripetal" in sheet(LOW, flags=f"--steps --format {form}").out
