"""Whatever is typed, the outcome is an answer with finite numbers or a clear error."""

import json
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run

import orbitcalc
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES

TYPICAL = {
    "m": 1e7, "m2": 1e14, "s": 1e4, "kg": 1e24, "m/s": 6e3, "m/s2": 4, "rad/s": 6e-4, "J": 1e30,
    "m2/s2": 2e7, "m2/s": 6e10, "kg m2/s": 1e34, "m3/s2": 4e14, "m3/(kg s2)": 7e-11, "s2/m3": 1e-13,
    "C": 1e14, "N m2": 1e38,
}  # fmt: skip
EXTREMES = [0, 0, 1, -1, 1e-300, 1e300, 1e-70, 1e70, 1e-30, 1e30, 1e-9, 1 - 1e-15, 1 + 1e-15]
FORMULAS = [
    "kepler", "harmonic", "yukawa", "isochrone", "schwarzschild", "1/r", "-1/r^2", "-1/r^3", "ln(r)", "r",
    "0", "sin(r)/r", "exp(r)", "-r^4", "sqrt(1-r)", "1/(r-1)", "abs(r-2)", "4*(r^-12-r^-6)",
    "-5/(1+exp(r-3))",
]  # fmt: skip
EXTRAS = ["--all", "--steps", "--plot", "--view=potential", "--view=areas", "--view=velocity", "--solution=2"]
NEEDED = {
    "lambert": ["from_position", "to_position", "flight_time"],
    "transfer": ["from_radius", "to_radius"],
    "voyage": ["origin", "destination"],
    "flyby": ["planet", "periapsis", "eccentricity", "flyby_radius"],
    "reduce": ["mass1", "mass2"],
    "central": ["angular_momentum", "energy"],
}


def number(chance, name, natural):
    quantity = QUANTITIES[name]
    if quantity.kind.si == "rad":
        degrees = chance.choice(
            [0, 90, -90, 180, 360, 1e-9, 1e20, *(chance.uniform(-30, 200) for _ in range(9))]
        )
        return f"{degrees!r}deg"
    if chance.random() < 0.15:
        return repr(chance.choice(EXTREMES))
    size = chance.choice([1, 2, 10 ** chance.uniform(-0.7, 0.7), 10 ** chance.uniform(-0.7, 0.7)])
    sign = -1 if chance.random() < (0.4 if quantity.allowed.low < 0 else 0.02) else 1
    return repr(sign * size * (1 if natural else TYPICAL.get(quantity.kind.si, 1)))


def any_call(command, chance):
    problem, natural = load_command(command), command == "central"
    names = chance.sample(problem.takes, chance.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5]))
    words = [command, *["--si"] * (not natural)]
    for name in dict.fromkeys([*names, *NEEDED.get(command, []) * (chance.random() < 0.8)]):
        if name == "body":
            text = chance.choice(["earth", "sun", "moon"])
        elif QUANTITIES[name].names_body:
            text = chance.choice(["earth", "earth", "mars", "venus", "moon", "sun", *QUANTITIES[name].words])
        elif name in ("depart", "arrive"):
            text = chance.choice(["2030-01-01", "2030-09-01", "1000-01-01", "2999-12-31", "0001-01-01"])
        elif QUANTITIES[name].words and chance.random() < 0.3:
            text = chance.choice(QUANTITIES[name].words)
        elif QUANTITIES[name].vector:
            text = ",".join(number(chance, name, natural) for _ in range(chance.choice([2, 3])))
        else:
            text = number(chance, name, natural) + "+-1%" * (chance.random() < 0.05)
        words.append(f"--{name.replace('_', '-')}={text}")
    if natural:
        formula = chance.choice(FORMULAS)
        flag = (
            "potential" if formula.isalpha() else chance.choice(["potential", "potential", "force", "orbit"])
        )
        words.append(f"--{flag}={re.sub(r'(?<!q)r', 'phi', formula) if flag == 'orbit' else formula}")
    form = chance.choice(["json", "json", "table", "csv", "latex"])
    return [*words, f"--format={form}", *(extra for extra in EXTRAS if chance.random() < 0.1)]


def assert_answer_or_error(words):
    status, out, err = run(words)
    assert not re.search(r"(?<!\w)(nan|inf|NaN|Infinity)\b", out + err), words
    if status == 0:
        assert out, words
        assert "--format=json" not in words or json.loads(out)["results"], words
    else:
        assert (status, out) == (2, ""), words
        assert err.count("\n") <= 2 and len(err) < 500, words


@pytest.mark.parametrize("command", CALCULATIONS)
def test_any_flags_with_extreme_values(command):
    chance = random.Random(command)
    for _ in range(60):
        assert_answer_or_error(any_call(command, chance))


def texts(pieces):
    return st.text() | st.lists(st.sampled_from(pieces), max_size=10).map("".join)


FORMULA_PIECES = [*"r1209.e+-*/^(), k_'\"[]", "**", "pi", "exp(", "sqrt(", "ln(", "1e308", "__import__", "²"]
VALUE_PIECES = [*"0123.,e+-−±%/^*() :[]'\"°", "..", "km", "s", "h", "10^", "pi", "x", "1e400", "²", "\0"]


@settings(max_examples=300)
@given(texts(FORMULA_PIECES), st.sampled_from(["potential", "force", "orbit"]))
def test_any_text_as_a_formula(text, role):
    try:
        result = orbitcalc.central(**{role: text}, angular_momentum=1)
    except orbitcalc.OrbitError as error:
        assert "\n" not in str(error)
    else:
        assert "force_law" in result


@settings(max_examples=200)
@given(
    texts(VALUE_PIECES), st.sampled_from(["radius", "period", "position", "true-anomaly", "unit", "check"])
)
def test_any_text_as_a_value(text, flag):
    status, out, err = run(["classify", "-e", "0.1", "-a", "9000km", "--get", "conic", f"--{flag}={text}"])
    assert (status in (0, 3) and out) or (status, out, err[:7]) == (2, "", "error: ")
