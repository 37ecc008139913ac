"""The printed working is read back as text, units and all, and must give its printed result."""

import ast
import operator
import re

import astropy.units as u
import numpy as np
import pytest
from support import record, run

from orbitcalc.cli.commands import CALCULATIONS

PROBLEMS = [
    *(f"{name} {example}" for name, command in CALCULATIONS.items() for example in command.examples),
    "circular --mass1 6e24kg --mass2 2e24kg --speed 2km/s",
    "ellipse --area 9e8km2 --apoapsis-speed 3km/s --mean-anomaly 100",
    "ellipse --semi-minor-axis 9000km --period 4h --radius 12000km",
    "binary-mass -T 10d --k1 50km/s --k2 100km/s -i 60 -e 0.2",
    "launch --altitude 900km --speed 13km/s --elevation -50",
    "launch --altitude 900km --speed 2km/s --elevation 90",
    "propagate --periapsis 7000km -e 1 -i 30 --time 2h",
    "propagate --periapsis 7000km -e 2.5 --time -2h",
    "propagate --si --mu -3 --position 2,1,1 --velocity -1,0.5,0 --time 4",
    "transfer --from-radius 1au --to-radius 0.387au --body sun",
    *(
        f"lambert --si --mu 1 --from-position 1,0,0 --to-position 0,1,0.5 --flight-time {time} {way}"
        for time in (0.4, 2, 12)
        for way in ("", "--retrograde")
    ),
    "lambert --si --mu 1 --from-position 1,0 --to-position 0,1 --flight-time 0.9767170884383225",
]
ROUNDING = 5e-6  # of six digits, at worst
NUMBER = r"-?\d+\.?\d*(?:e-?\d+)?"
ATOM = r"(?:kg|m|s|rad|J|N|C|sr)[²³]?(?![\w(])"
UNIT = rf"(?:°| {ATOM}(?:[ /]{ATOM}|/\({ATOM} {ATOM}\))*)"
LITERAL = re.compile(
    rf"\(({NUMBER}), ({NUMBER}), ({NUMBER})\)({UNIT}?)|(?<![\w.])(\d+\.?\d*(?:e-?\d+)?)({UNIT}?)"
)
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
FUNCTIONS = {
    **{
        name: getattr(np, name)
        for name in ("sqrt", "cbrt", "sin", "cos", "tan", "sinh", "cosh", "dot", "cross")
    },
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "tan2", "sinh")},
    **{axis: operator.itemgetter(index) for index, axis in enumerate("xyz")},
    "size": lambda x: np.sqrt(np.sum(x**2)),
    "cot": lambda x: 1 / np.tan(x),
    "exp": np.exp,
    "ln": np.log,
    "min": min,
    "max": max,
    "mod": np.mod,
}


def parsed(text):
    """A Python tree, and the quantities that its names stand for."""
    literals = []

    def named(match):
        value = np.array(match.groups()[:3], float) if match[1] else float(match[5])
        unit = (match[4] or match[6] or "").replace("°", "deg").replace("²", "2").replace("³", "3")
        literals.append((value * u.Unit(unit)).decompose())
        return f"q{len(literals) - 1}"

    text = re.sub(r"\|([^|]*)\|", r"size(\1)", LITERAL.sub(named, text))
    for sign, plain in {
        "√": "sqrt",
        "∛": "cbrt",
        "×": "*",
        "²": "**2",
        "³": "**3",
        "⁴": "**4",
        "^": "**",
    }.items():
        text = text.replace(sign, plain)
    return ast.parse(text.replace(" = ", " == "), mode="eval").body, literals


def value(node, literals, unknown, exact=False):
    def of(part, exact=False):
        return value(part, literals, unknown, exact)

    match node:
        case ast.Constant():
            return node.value
        case ast.Name(id="π"):
            return np.pi * u.one
        case ast.Name():
            return literals[int(node.id[1:])] if re.fullmatch(r"q\d+", node.id) else unknown
        case ast.UnaryOp():
            return -of(node.operand)
        case ast.Tuple():
            return u.Quantity(list(map(of, node.elts)))
        case ast.Compare():
            return of(node.left) - of(node.comparators[0])
        case ast.BinOp():
            return OPERATORS[type(node.op)](of(node.left), of(node.right))
    return FUNCTIONS[node.func.id](*map(of, node.args))


def assert_step_holds(step):
    tree, literals = parsed(step["substitution"])
    result = u.Quantity(step["value"], step["unit"]).decompose()

    def miss(literals):
        found = value(tree, literals, result)
        gap = found if isinstance(tree, ast.Compare) else found - result if np.any(found != 0) else result
        if step["unit"] == "deg":
            return (
                (gap.to_value(u.one) + np.pi) % (2 * np.pi) - np.pi
                if gap.unit.is_equivalent(u.one)
                else gap.value
            )
        return gap.si.value

    allowed = 1e-9 * np.abs(result.value).max() + 1e-12 * (step["unit"] in ("", "deg"))
    for index, literal in enumerate(literals):
        if literal.unit == u.one and literal.isscalar and literal.value in (1, 2, 3, 4, 5, 9):
            continue
        for part in np.eye(literal.size):
            nudged = literal * (1 - ROUNDING * part.reshape(literal.shape))
            allowed += np.nan_to_num(
                np.abs(miss([*literals[:index], nudged, *literals[index + 1 :]]) - miss(literals))
            )
    assert np.all(np.abs(miss(literals)) <= allowed), step


@pytest.mark.parametrize("line", [line for line in PROBLEMS if not line.startswith("central")])
def test_each_printed_formula_gives_its_printed_result(line):
    line = line.partition(" --get")[0].partition(" --unit")[0]
    steps = record(f"{line} --steps --get {' --get '.join(record(line)['results'])}")["steps"]
    steps = [
        step for step in steps if not re.search(r"argmin|^vary |\(t_[AB]\)|t_B - t_A|^t_f$", step["formula"])
    ]
    numeric = [step for step in steps if not isinstance(step["value"], str | bool)]
    assert numeric
    with u.set_enabled_equivalencies(u.dimensionless_angles()), np.errstate(all="ignore"):
        for step in numeric:
            assert_step_holds(step)


def test_a_wrong_step_would_be_caught():
    (_, step) = record("circular --altitude 900km --get speed --steps")["steps"]
    with pytest.raises(AssertionError):
        assert_step_holds(step | {"value": step["value"] * 1.0001})


def test_the_textbook_route_and_nothing_more():
    steps = record("circular --altitude 900km --get speed --steps")["steps"]
    assert [step["formula"] for step in steps] == ["r = R + H", "v = √(μ/r)"]


def test_an_iterative_step_shows_its_equation_and_root():
    out = run("propagate -a 7500km -e 0.1 --time 20min --steps").out
    assert re.search(r"M = E - e sin\(E\)\n.* = E - 0.1 × sin\(E\)\n +⇒ E = ", out)


@pytest.mark.parametrize("form", ["markdown", "latex"])
@pytest.mark.parametrize("command", CALCULATIONS)
def test_working_for_a_report(command, form):
    out = run(f"{command} {CALCULATIONS[command].examples[0]} --steps --format {form}").out
    assert r"\begin{align" in out
    for opening, closing in (("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end")):
        assert out.count(opening) == out.count(closing)
    assert form == "markdown" or out.isascii()
