"""Every law, in every direction that the solver may take."""

from importlib import import_module

import numpy as np
import pytest
from directions import KINDS, draw, solved
from support import ROOT

from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.commands import load_command
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.solver import solve
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.rules import Law, names_in
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms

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
