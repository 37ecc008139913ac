"""The steps that a derivation shows.

They need not be those by which the formulas were found. A law costs more here if its proof is long, so the
route stays close to first principles.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES, as_typed
from orbitcalc.core.expression import Node
from orbitcalc.laws.derivations import derivation_of
from orbitcalc.laws.proofs import DIRECT_LAWS
from orbitcalc.solver.algebra import ZERO, replaced
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.rules import names_in
from orbitcalc.symbolic.conditions import AGREES
from orbitcalc.symbolic.deriving import Equation, NoFormula
from orbitcalc.symbolic.expressions import value_of_tree
from orbitcalc.symbolic.solution import SymbolicSolution

_COST_OF_A_LINE = 0.5  # of a proof, beside that of a usual step, which is 2


def typed_formulas(symbolic: SymbolicSolution) -> dict[str, Node]:
    """Return each given's formula, by its variable. A burn's --radius is that of the initial orbit."""
    sample = symbolic.sample
    by_label = {each.label: each.expression for each in symbolic.problem.formulas.values()}
    searches = (step for step in sample.plan.steps.values() if step.form == "search")
    starts = (sample.values.keys() - sample.plan.steps.keys()).union(*(step.inputs for step in searches))
    labels = {name: sample.labels.get(as_typed(name), "") for name in sorted(starts)}
    return {name: symbolic.tree_of(by_label[label]) for name, label in labels.items() if label in by_label}


class Route:
    """The way from a problem's givens to some results that have formulas."""

    def __init__(self, symbolic: SymbolicSolution, names: Sequence[str]) -> None:
        self._symbolic, deriver = symbolic, symbolic.deriver
        self.values, plan = deriver.derivation.values, deriver.solution.plan
        proof_of = cache(lambda equation: derivation_of(equation, self.values))

        def priced(step: Deduction) -> Deduction | None:
            if step.tree == ZERO and "escape_fraction" in step.special:
                return None  # that the energy is then zero is to be shown, and not quoted
            lines = 2 if step.idle else len(proof_of(step.stated))  # a remark is as long as two
            return deriver.priced(step._replace(cost=step.cost + _COST_OF_A_LINE * lines))

        direct = [law for law in DIRECT_LAWS if all(map(plan.knows, names_in(law.equation)))]
        plan = replace(plan, shortcuts=(*plan.shortcuts, *direct))
        self.derivation = derivation = Derivation(replace(deriver.solution, plan=plan), priced)
        self.values.update(derivation.values)
        self.start = derivation.known | derivation.givens
        self.steps = derivation.steps_from(self.start, names)
        # Where the laws must be solved together, the givens are first written in terms of the unknowns.
        self.equations: list[Equation] = []
        self.setting_up: list[Deduction] = []
        if deriver.solved and not {*names} <= self.start | {step.gives for step in self.steps}:
            self.equations = deriver.solved
            typed, used = (
                sorted(derivation.givens - derivation.known),
                [each.right for each in self.equations],
            )
            matched = [name for name in typed if deriver.expression(name) in used]
            chains = (derivation.steps_from(deriver.start - {name}, [name]) for name in matched)
            self.setting_up = list({step.gives: step for steps in chains for step in steps}.values())
            self.steps = derivation.steps_from(deriver.start, names)

    def result(self, name: str) -> Node | None:
        """Return a variable in the problem's symbols, if it has such a form and that fits the sample."""
        try:
            tree = self._symbolic.tree_of(self._symbolic.deriver.expression(name))
        except NoFormula:
            return None
        found = np.ravel(value_of_tree(tree, self._symbolic.simplifier.values))
        wanted = self.values[name].ravel()
        return tree if np.abs(found - wanted).max() <= AGREES * np.abs(wanted).max() else None

    def sides(self, equation: Equation, symbols: Mapping[str, Node]) -> list[Node]:
        """Return the sides of one of the equations. `symbols` has what to write for each unknown, by name."""
        sizes = {}
        for each in self.equations:
            sign = -1 if self.values[each.name].flat[0] < 0 else 1
            sizes[each.unknown] = sign * sympy.Symbol(f"?{each.name}")  # which no letter can be
        trees = (self._symbolic.form.tree(side.xreplace(sizes)) for side in (equation.left, equation.right))
        return [replaced(tree, {f"?{name}": symbols[name] for name in symbols}) for tree in trees]

    @property
    def mentioned(self) -> list[str]:
        """The givens and constants that the steps use, in the catalogue's order."""
        used = {name for step in (*self.setting_up, *self.steps) for name in (step.gives, *step.inputs)}
        if "mu" in used - self.start:  # which is written as GM
            used.add("gravitational_constant")
        return [name for name in QUANTITIES if name in used & self.start and QUANTITIES[name].may_be_given]
