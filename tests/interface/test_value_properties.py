"""Seeded property tests of the grammar: what is printed reads back, and noise gives only clear errors."""

import math
import operator
import random

import numpy as np
import pytest
from support import AU, DAY, MSUN, YEAR

from orbitcalc import OrbitError
from orbitcalc.commands import load_command
from orbitcalc.core.question import Question
from orbitcalc.output.display import read_display
from orbitcalc.reading.central_body import resolve_pending
from orbitcalc.reading.evaluator import Evaluator
from orbitcalc.reading.series import read_series
from orbitcalc.reading.text import Style, read_text

from .arithmetic import calculate

UNITS = {
    "radius": {"km": 1e3, "m": 1, "KM": 1e3, "miles": 1609.344, "A.U.": AU, "million km": 1e9},
    "period": {"s": 1, "min": 60, "h": 3600, "days": DAY, "d": DAY, "yr": YEAR, "months": YEAR / 12},
    "speed": {"km/s": 1e3, "km s-1": 1e3, "ms-1": 1, "m·s⁻¹": 1, "mph": 0.44704, "km per hour": 1 / 3.6},
    "mass1": {"kg": 1, "Msun": MSUN, "solar masses": MSUN, "M☉": MSUN, "tonnes": 1e3},
    "mu": {"km³/s²": 1e9, "m^3/s^2": 1, "km3 s-2": 1e9, "Nm2/kg": 1},
    "true_anomaly": {"deg": math.pi / 180, "°": math.pi / 180, "rad": 1},
}
RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
SIGNS = {"+": ["+"], "-": ["-", "−"], "*": ["*", "×", "·"], "/": ["/", "÷"]}


def power_text(chance, power):
    raised = str(power).translate(RAISED)
    return chance.choice(
        [f"e{power}", f"E{power:+03d}", f"×10^{power}", f" x 10^{power}", f"×10{raised}", f"·10^({power})"]
    )


def number_text(chance):
    """A text and its value."""
    whole, power = chance.randrange(1_000_000, 99_000_000), chance.randrange(-9, 20)
    figures = f"{chance.uniform(1, 10):.{chance.choice([1, 2, 4, 7])}f}"
    return chance.choice(
        [
            (figures, float(figures)),
            (figures.replace(".", ","), float(figures)),
            (figures + power_text(chance, power), float(f"{figures}e{power}")),
            (
                f"{figures}D{power:+03d}" if abs(power) < 10 else f"{figures}e{power}",
                float(f"{figures}e{power}"),
            ),
            (f"{whole:,}".replace(",", chance.choice([",", " ", "'", "\u2009"])), whole),
            (f"{whole:,}.25", whole + 0.25),
            (f"10^{power}", float(f"1e{power}")),
        ]
    )


def with_unit(chance, text, name):
    unit, scale = chance.choice(list(UNITS[name].items()))
    return text + chance.choice(["", " "]) + unit, scale


@pytest.mark.parametrize("name", UNITS)
def test_printed_values_read_back(name):
    chance = random.Random(name)
    for _ in range(300):
        number, value = number_text(chance)
        sign = chance.choice(["", "", "+", "-", "−"])
        text, scale = with_unit(chance, sign + number, name)
        expected = value * scale * (-1 if sign in ("-", "−") else 1)
        assert read_text(name, text, "", Style()).value[0] == pytest.approx(expected, rel=1e-14, abs=0), text


def test_printed_uncertainties_and_vectors_read_back():
    chance = random.Random(1)
    for _ in range(300):
        x, y, z = (round(chance.uniform(1, 9), 2) for _ in range(3))
        power, sign = chance.randrange(-9, 20), chance.choice(["±", " ± ", "+-", " +/- "])
        text, scale = with_unit(chance, f"({x}{sign}{y}){power_text(chance, power)}", "radius")
        given, size = read_text("radius", text, "", Style()), scale * 10.0**power
        assert [*given.value, *given.sigma] == pytest.approx([x * size, y * size], rel=1e-14, abs=0), text
        listed = chance.choice([",", ", ", " ", "; "]).join(map(str, (x, -y, z)))
        form = chance.choice([f"[{listed}]{power_text(chance, power)}", f"{listed} x10^{power}"])
        text, scale = with_unit(chance, form, "radius")
        expected = np.array([x, -y, z]) * scale * 10.0**power
        assert read_text("position", text, "", Style()).value[:, 0] == pytest.approx(
            expected, rel=1e-14, abs=0
        ), text


def expression(chance, name, depth):
    """Text, its value, the sum of its terms' sizes, and how tightly it binds. With no name, a bare number."""
    if depth == 0:
        value = round(chance.uniform(1, 99), chance.choice([0, 1, 3]))
        text, scale = with_unit(chance, f"{value:g}", name) if name else (f"{value:g}", 1)
        return text, value * scale, value * scale, 3
    sign = chance.choice("+-*/" if name else "+*/")
    left, a, a_size, a_binding = expression(chance, name, chance.randrange(depth))
    right, b, b_size, b_binding = expression(chance, name if sign in "+-" else None, chance.randrange(depth))
    if chance.random() < 0.2 and sign in "*/":
        right, b, b_binding = chance.choice([(f"sqrt({right})", math.sqrt(b), 3), (f"({right})^2", b * b, 3)])
    binding = 1 if sign in "+-" else 2
    left = f"({left})" if a_binding < binding or chance.random() < 0.1 else left
    right = f"({right})" if b_binding <= binding else right
    size = a_size + b_size if sign in "+-" else OPERATIONS[sign](a_size, b)
    space = chance.choice(["", " "])
    return space.join([left, chance.choice(SIGNS[sign]), right]), OPERATIONS[sign](a, b), size, binding


@pytest.mark.parametrize("name", UNITS)
def test_printed_expressions_read_back_or_are_flagged(name):
    chance, flagged = random.Random(name), []
    for _ in range(400):
        text, value, size, _ = expression(chance, name, chance.randrange(1, 5))
        try:
            given = read_text(name, text, "", Style())
        except OrbitError:
            given = None
        if given is None or given.warnings:
            flagged.append(text)
        else:
            assert abs(given.value[0] - value) <= 1e-13 * size, text
    # Unspaced, a few are also a unit's power or a Fortran exponent: 7km s-1-2km/s, 1.5d+3s.
    assert len(flagged) <= 4, flagged


PIECES = [
    *"0123456789.,;:eEdDx+-−±%/^*×()[]{}<> '\"°′²⁻π\0é٣",
    *[
        "..",
        "10^",
        "1e400",
        "1e-400",
        "1e300",
        "km",
        "s",
        "h",
        "m",
        "Hz",
        "rev",
        "pi",
        "R",
        "G",
        "c",
        "geo",
        "per ",
    ],
    *[
        "moon",
        "sun.",
        "mass",
        "radius",
        "escape",
        "million",
        "sqrt(",
        "sin(",
        "max(",
        "ln(",
        "norm(",
        "1:30:00",
    ],
    *["period", "position", "7", "2 ", " 3", "0"],
]
NAMES = [
    "radius",
    "altitude",
    "period",
    "speed",
    "mass1",
    "position",
    "true_anomaly",
    "mean_motion",
    "param k",
]


def outcomes(text, name):
    """The numbers that each reader makes of a text."""
    command = load_command("classify")

    def as_given():
        given = read_series(name, [text], "--x", Style()).runs[0].first
        given = resolve_pending(Question({given.name: given}, {}), command.takes).givens[given.name]
        return [each for each in (given.value, given.sigma) if each is not None]

    def as_result():
        return [unit.scale for _, unit in read_display(command, [text], [], 6, False).wanted if unit]

    for reader in (as_given, as_result, lambda: [calculate(text, "--x").amount.value]):
        try:
            yield reader()
        except OrbitError as error:
            assert "--" in str(error) and "\n" not in str(error) and len(str(error)) < 400, text


@pytest.mark.parametrize("name", NAMES)
def test_random_text_gives_a_value_or_a_clear_error(name):
    chance, values = random.Random(name), 0
    for _ in range(600):
        text = "".join(chance.choices(PIECES, k=chance.randrange(1, 8)))
        for numbers in outcomes(text, name):
            assert all(np.isfinite(each).all() for each in numbers), text
            values += 1
    assert values > 10


@pytest.mark.parametrize(
    "piece", ["(", "-", "1+", "1/2g+", "2^", "1km/(", "m/(", "1g 1", "sqrt(", "9", "a-", "1,"]
)
def test_the_work_on_long_text_is_bounded(piece, monkeypatch):
    steps, value = [], Evaluator.value
    monkeypatch.setattr(Evaluator, "value", lambda evaluator, node: steps.append(1) or value(evaluator, node))
    for length in (100, 990):
        list(outcomes(piece * (length // len(piece)) + "1km", "radius"))
    assert len(steps) < 100_000
