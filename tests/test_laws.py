"""Every law: its dimensions, each form that the solver may use, and the shortcuts of the working."""

from collections import defaultdict
from importlib import import_module

import numpy as np
import pytest
from directions import KINDS, Kind, draw, solved
from support import ROOT

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.units import dimension_of
from orbitcalc.laws import shortcuts
from orbitcalc.solver import solve
from orbitcalc.solver.evaluation import can_evaluate, compiled, evaluate
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import Law, Shortcut, names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms
from orbitcalc.solver.special_cases import AllValues

ROWS = 400


def laws_in(thing):
    if isinstance(thing, list | tuple | dict):
        return [
            law for each in (thing.values() if isinstance(thing, dict) else thing) for law in laws_in(each)
        ]
    return [thing] if isinstance(thing, Law) else []


SHEET = [vars(import_module(f"orbitcalc.laws.{path.stem}")) for path in ROOT.glob("orbitcalc/laws/[a-z]*.py")]
LAWS = laws_in([*SHEET, *(load_command(command).laws for command in CALCULATIONS)])
REARRANGED = {
    (law.equation, each.symbol): each
    for law in LAWS
    for each in solved_forms(law)
    if each.form == law.equation and each.exists and not law.equation.startswith(f"{each.symbol} = ")
}


def random_values(name, chance):
    quantity = QUANTITIES[name]
    _, low, high, _ = quantity.allowed
    sizes = chance.uniform(max(low, -3), min(high, 3), (3, ROWS) if quantity.vector else ROWS)
    return sizes * np.where(chance.random(ROWS) < 0.5, 1, 0.3)


def agree(first, second, angle=False, tolerance=1e-7):
    gap = (first - second + np.pi) % (2 * np.pi) - np.pi if angle else first - second
    size = 1 if angle else np.abs(np.atleast_2d(second)).max(axis=0)
    return np.abs(np.atleast_2d(gap)).max(axis=0) <= tolerance * size


def share_recovered(direction):
    """On random values that obey the law as it is written, by whichever branch."""
    equation, chance = direction.law.equation, np.random.default_rng(0)
    values = {name: random_values(name, chance) for name in names_in(equation)}
    left, right = equation.split(" = ")
    with np.errstate(all="ignore"):
        if left.isidentifier():
            values[names_in(left)[0]] = evaluate(right, values)
        else:
            values[direction.gives] = direction.solutions(values)[0]
        obeys = agree(evaluate(left, values), evaluate(right, values), tolerance=1e-11)
        others = {name: value for name, value in values.items() if name != direction.gives}
        angle = direction.quantity.kind.si == "rad"
        found = [agree(each, values[direction.gives], angle) for each in direction.solutions(others)]
    assert obeys.sum() >= 10, equation
    return np.any(found, axis=0)[obeys].mean()


def test_every_rearrangement_agrees_with_its_law():
    assert len(REARRANGED) > 300
    # A row in a hundred may lie so near a fold that rounding hides the root.
    assert not [key for key, direction in REARRANGED.items() if share_recovered(direction) < 0.99]


def test_a_wrong_rearrangement_would_be_caught():
    law = Law("Kepler's third law", "T = 2*pi*sqrt(a^3/mu)")
    assert share_recovered(SolvedForm(law, "a", "cbrt(mu*T^2/(4*pi^2))")) == 1
    assert share_recovered(SolvedForm(law, "a", "cbrt(mu*T^2/(2*pi^2))")) == 0


@pytest.mark.parametrize("title", KINDS)
def test_every_direction_of_every_law_holds_on_a_solved_problem(title, monkeypatch):
    """This covers the forms that save digits, which need more of the orbit than their law mentions."""
    states, finish = [], solve._solution_of
    monkeypatch.setattr(
        solve, "_solution_of", lambda state, *rest: states.append(state) or finish(state, *rest)
    )
    chance, checked = np.random.default_rng(0), 0
    for _ in range(4):
        solved(KINDS[title], draw(KINDS[title], chance))
        state = states[-1]
        for direction in (each for law in state.plan.laws for each in solved_forms(law)):
            usable = direction.exists and all(map(state.plan.knows, [*direction.needs, direction.gives]))
            if usable and not direction.law.unless and all(state.test(c).all() for c in direction.conditions):
                with np.errstate(all="ignore"):
                    found, truth = direction.solutions(state.values), state[direction.gives]
                if not direction.quantity.kind.numeric:
                    assert found[0] == truth, direction.law
                elif np.isfinite(found).any():  # otherwise 0/0, and the solver takes another way
                    angle = direction.quantity.kind.si == "rad"
                    assert any(agree(each, truth, angle) for each in found), (direction.symbol, direction.law)
                checked += 1
    assert checked > 20


ANY_DIMENSION = None  # that of a bare zero
PLAIN = np.zeros(4)
KEEP_DIMENSION = ("abs", "norm", "x", "y", "z", "negate")
NEED_ONE_DIMENSION = ("+", "-", "min", "max", "mod", "vector")


def dimension(node):
    """The powers of length, time, mass and current. An angle counts as a plain number."""
    if node.kind == "number":
        return ANY_DIMENSION if float(node.text) == 0 else PLAIN
    if node.kind == "name":
        powers = {} if node.text == "pi" else dict(dimension_of(BY_SYMBOL[node.text].kind).powers)
        return np.array([powers.get(base, 0) for base in ("m", "s", "kg", "A")])
    operation, parts = node.text or node.kind, [dimension(part) for part in node.parts]
    known = [part for part in parts if part is not ANY_DIMENSION]
    if operation in (*NEED_ONE_DIMENSION, "atan2"):
        assert all(np.allclose(part, known[0]) for part in known), f"{operation} mixes dimensions"
        return PLAIN if operation == "atan2" else known[0]
    if len(known) < len(parts):
        return ANY_DIMENSION
    if operation in KEEP_DIMENSION:
        return parts[0]
    if operation in ("*", "dot", "cross", "/"):
        return parts[0] - parts[1] if operation == "/" else parts[0] + parts[1]
    if operation in ("^", "sqrt", "cbrt"):
        return parts[0] * ({"sqrt": 1 / 2, "cbrt": 1 / 3}.get(operation) or compiled(node.parts[1])({}))
    assert operation == "sign" or not parts[0].any(), f"{operation} needs a plain number"
    return PLAIN


def has_sound_dimensions(equation):
    try:
        dimension(Node("-", "", tuple(map(parse, equation.split(" = ")))))
    except AssertionError:
        return False
    return True


def equations_of(law):
    """As it is written, and each of its stable forms that is not a function."""
    yield law.equation
    for form in solved_forms(law):
        if form.form != law.equation:
            yield from (f"{form.symbol} = {as_text(branch)}" for branch in form.branches)


def test_every_law_and_stable_form_has_sound_dimensions():
    def is_arithmetic(equation):
        numeric = all(QUANTITIES[name].kind.numeric for name in names_in(equation))
        return numeric and " = " in equation and can_evaluate(parse(equation.partition(" = ")[2]))

    equations = set(filter(is_arithmetic, (equation for law in LAWS for equation in equations_of(law))))
    assert len(equations) > 1000
    assert not [equation for equation in equations if not has_sound_dimensions(equation)]


@pytest.mark.parametrize("wrong", ["T = 2*pi*sqrt(a^2/mu)", "r = R + v", "M = E - e*sin(t_p)"])
def test_wrong_dimensions_would_be_caught(wrong):
    assert not has_sound_dimensions(wrong)


LEO = {"body": "Earth", "mass2": 70.0, "radius": 7e6}
ELEMENTS = {"body": "Earth", "periapsis": 8e6, "eccentricity": 0.3, "true_anomaly": 1.0}
FALL = {"body": "Earth", "position": [7e6, 0, 0], "velocity": [3e3, 0, 0]}
# Between them, these meet the conditions of every shortcut.
SPECIAL_CASES = [
    ("circular", LEO),
    ("classify", {**LEO, "speed": 8e3, "flight_path_angle": 0.0}),
    ("classify", {**LEO, "speed": 7e3, "flight_path_angle": 0.0}),
    ("classify", {**LEO, "speed": 12e3, "flight_path_angle": 0.4}),
    ("classify", {**LEO, "escape_fraction": 1.0, "flight_path_angle": 0.4}),
    ("classify", {"mu": -4e14, "radius": 7e6, "speed": 12e3, "flight_path_angle": 0.4}),
    ("classify", {"body": "Earth", "position": [7e6, 1e6, 2e6], "velocity": [1e3, 7e3, 2e3]}),
    ("classify", {**ELEMENTS, "inclination": 0.5, "ascending_node": 0.7, "argument_of_periapsis": 2.0}),
    ("classify", {**ELEMENTS, "inclination": 0.0}),
    ("propagate", {**ELEMENTS, "time": 900.0}),
    ("propagate", {**ELEMENTS, "time": 0.0}),
    ("propagate", {**FALL, "time": 100.0}),
    ("launch", {"body": "Earth", "speed": 5e3, "flight_path_angle": 0.6}),
    *(
        ("scatter", {"charge1": 1e-17, "charge2": 3e-19, "energy": 8e-13, "impact_parameter": size})
        for size in (0.0, 2e-14)
    ),
    ("binary-mass", {"period": 1.6e9, "angular_separation": 3.6e-5, "parallax": 1.8e-6}),
    ("propagate", {**ELEMENTS, "true_anomaly": 4.0, "time": 100.0}),
    ("burn", {"body": "Earth", "radius": 7e6, "prograde": 500.0}),
    ("burn", {"body": "Earth", "radius": 7e6, "prograde": 500.0, "outward": 300.0}),
    ("launch", {"body": "Earth", "max_altitude": 5e5, "flight_path_angle": np.pi / 2}),
]


def shortcuts_that_hold(candidates):
    """Those that apply in some special case, and hold in every one in which they apply."""
    outcomes = defaultdict(list)
    for command, givens in SPECIAL_CASES:
        values = AllValues(solved(Kind(command, givens, {}), {}))
        for shortcut in candidates:
            if command != "circular" and shortcut in shortcuts.CIRCLE:
                continue
            left, right = map(parse, shortcut.equation.split(" = "))
            with np.errstate(all="ignore"):
                if not all(values.holds(parse(each)) for each in shortcut.when.split("; ") if each):
                    continue
                if np.isnan(values.of(left)).any() and shortcut.name == "Lagrange's coefficients":
                    values[names_in(left.text)[0]] = values.of(
                        right
                    )  # the shortcuts that use it then test it
                first, second = values.of(left), values.of(right)
            if np.isfinite(first + second).all():
                is_angle = left.kind == "name" and BY_SYMBOL[left.text].kind.si == "rad"
                outcomes[shortcut].append(agree(first, second, is_angle, 1e-10).all())
    return {shortcut for shortcut, held in outcomes.items() if all(held)}


def test_every_shortcut_holds_where_it_applies():
    every = [law for law in dict.fromkeys(laws_in(vars(shortcuts))) if isinstance(law, Shortcut)]
    assert len(every) > 50
    holding = shortcuts_that_hold(every)
    assert not [(each.equation, each.when) for each in every if each not in holding]


def test_a_wrong_shortcut_would_be_caught():
    right, wrong = (Shortcut("Mean motion", f"n = {factor}*sqrt(mu/a^3)", "bound") for factor in (1, 7))
    assert shortcuts_that_hold([right, wrong]) == {right}
