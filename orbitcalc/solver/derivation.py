"""The derivation that the working shows.

The solver's plan keeps every digit, and is made before any value is known. A book takes the fewest
steps, and knows what is zero. So the steps are chosen again, from the laws that hold in this problem and
whose written form gives the value that was computed.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, has
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.core.traits import Trait
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap
from orbitcalc.solver.algebra import ZERO, joined, named, number
from orbitcalc.solver.frontier import Frontier
from orbitcalc.solver.plan import Step, behind
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Rank, Shortcut, names_in
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solved_forms import SolvedForm, solved_forms
from orbitcalc.solver.special_cases import AllValues, grounds, quantities_in, specialised

AGREES = 1e-6  # a written form this near the computed value gives the digits shown
# What a step costs, beside its law's rank.
_IDLE = 0.25  # in place of the rank
_REARRANGED = 0.4
_QUADRANT = 1
_ROOT = 1
_UNEXPLAINED = 3  # one of two solutions, with nothing to say which
_ASIDE = 8
_UNSEEN = 16  # an auxiliary law
_INEXACT = 32  # as written, it has lost the digits
_SEARCH = 64
_PARTS = 20  # the frontier counts in whole numbers, so a step is this many parts


class Deduction(NamedTuple):
    """One step of a derivation."""

    gives: str
    law: str  # its name; empty for an auxiliary law
    form: str  # formula, equation, verdict, search, or chosen as the best of a range
    tree: Node = ZERO  # what it equals; the equation that it satisfies; or the condition
    inputs: tuple[str, ...] = ()
    special: tuple[str, ...] = ()  # the inputs whose values have simplified the law
    stated: str = ""  # the law, as a book has it
    choice: str = ""  # the name of this solution, of two
    cost: float = 0
    because: tuple[Node, ...] = ()  # the inequalities that make it this constant and not another
    # If laws were solved together: the steps from this variable to a given, and last their one equation.
    through: tuple["Deduction", ...] = ()

    @property
    def idle(self) -> bool:
        """Whether it only makes a constant or a copy."""
        if self.form != "formula":
            return False
        core = self.tree.parts[0] if self.tree.kind == "negate" else self.tree
        copies = core.kind == "name" or (core.text == "abs" and core.parts[0].kind == "name")
        return copies or not quantities_in(core)


class Derivation:
    """The ways in which a book could derive the values of one solution."""

    def __init__(
        self, solution: Solution, priced: Callable[[Deduction], Deduction | None] = lambda step: step
    ) -> None:
        """`priced` may change a step's cost, or rule the step out by returning None."""
        self.solution, self.values = solution, AllValues(solution)
        self._laws = (*solution.plan.shortcuts, *solution.plan.laws)
        self.known = {name for name in solution.values if name not in solution.plan.steps}
        matched = {
            name for step in solution.plan.steps.values() if step.form == "search" for name in step.inputs
        }
        self.givens = (self.known & {*solution.given}) | (matched & solution.values.keys())
        with np.errstate(all="ignore"):
            self.options = list(filter(None, map(priced, self._every_option())))

    def steps_to(self, targets: Sequence[str]) -> list[Deduction]:
        """Return the steps in the order to read them.

        After a search they lead back to the givens that were matched.
        """
        chosen = self._chosen(targets, self.known | self.givens, {})
        searched = [name for name, step in chosen.items() if step.form == "search"]
        if not searched:
            return _in_order(chosen, targets)
        matched = [name for name in self.solution.plan.steps if name in self.givens]
        checks = self._chosen(matched, self.known, {name: chosen[name] for name in searched})
        chosen = self._chosen(targets, self.known | self.givens, checks)
        searched = [name for name, step in chosen.items() if step.form == "search"]
        return _in_order(chosen, [*searched, *matched, *targets])

    def steps_from(self, known: set[str], targets: Sequence[str]) -> list[Deduction]:
        """Return the steps from some variables to those of the targets that they reach, in order."""
        return _in_order(self._chosen(targets, known, {}), targets)

    def grounds(self, condition: Node) -> list[Node]:
        found = {as_text(each): each for each in grounds(condition, self.values, self._meaning)}
        return list(found.values())

    def _meaning(self, symbol: str) -> Node | None:
        step = self.solution.plan.steps.get(BY_SYMBOL[symbol].name)
        if step is None or step.solved_form is None:
            return None
        written = step.written.partition(" = ")[2] if step.law else step.solved_form.form
        if not isinstance(written, str):
            return None
        if names_in(written):
            return parse(written)
        # A special case, such as a parabola's being open, is told by the general rule.
        for law in self._laws:
            left, _, right = law.equation.partition(" = ")
            if left == symbol and right and not law.when and not np.isnan(self.values.of(parse(right))).any():
                return parse(right)
        return parse(" and ".join(step.solved_form.conditions) or written)

    # Choosing

    def _chosen(
        self, targets: Sequence[str], known: set[str], start: dict[str, Deduction]
    ) -> dict[str, Deduction]:
        """Derive the nearest target first, so that the others can use what it has found."""
        chosen = dict(start)
        while nearest := self._nearest({*targets} - known - chosen.keys(), known | chosen.keys()):
            chosen |= {step.gives: step for step in nearest}
        return chosen

    def _nearest(self, targets: set[str], known: set[str]) -> list[Deduction]:
        """Return the steps to whichever target costs least."""

        def cost(option: Deduction) -> int:
            is_aside = has(option.gives, Trait.ASIDE) and option.gives not in targets
            return round(_PARTS * (option.cost + _ASIDE * is_aside))

        frontier: Frontier[Deduction] = Frontier(
            lambda option: option.inputs, lambda option, found: (found.cost_of(option.inputs) + cost(option),)
        )
        for name in known:
            frontier.learn(name)
        frontier.add(self.options if targets else [])
        taken: dict[str, Deduction] = {}
        places: dict[str, int] = {}
        while entry := frontier.pop():
            _, place, option = entry
            if not frontier.knows(option.gives):
                taken[option.gives], places[option.gives] = option, place
                if option.gives in targets:
                    needed = behind(taken, [option.gives]) & taken.keys()
                    return [taken[name] for name in sorted(needed, key=places.__getitem__)]
                frontier.learn(option.gives, option.inputs, cost(option))
        return []

    # What there is to choose from

    def _every_option(self) -> Iterator[Deduction]:
        """Yield every possible step.

        Ties go to the earlier, so shortcuts lead, and then the laws that ran.
        """
        plan = self.solution.plan.steps
        laws = [law for law in dict.fromkeys(self._laws) if law.name]
        for law in laws:
            if isinstance(law, Shortcut):
                yield from self._options_among(solved_forms(law))
        for step in plan.values():
            yield self._as_run(step)
        ran = {step.solved_form for step in plan.values()}
        for law in laws:
            if not isinstance(law, Shortcut):
                yield from self._options_among([each for each in solved_forms(law) if each not in ran])

    def _options_among(self, forms: Sequence[SolvedForm]) -> Iterator[Deduction]:
        for solved in forms:
            name, law = solved.gives, solved.law
            if (
                not solved.second_best
                and solved.quantity.kind.numeric
                and name not in self.known
                and (name in self.solution.plan.steps or isinstance(law, Shortcut))
                and self.givens.isdisjoint(names_in(law.unless))
                and all(self.values.holds(parse(each)) for each in solved.conditions)
                and (option := self._by_law(solved))
            ):
                yield option

    def _as_run(self, step: Step) -> Deduction:
        name, solved = step.gives, step.solved_form
        if step.form == "search":
            return Deduction(name, step.law, "search", cost=_SEARCH)
        if step.form == "chosen":
            return Deduction(name, step.law, "chosen", cost=1)
        if QUANTITIES[name].kind in (kinds.WORD, kinds.TRUTH):
            condition = parse(step.recorded) if solved is None else named(QUANTITIES[name].symbol)
            inputs = [each for ground in self.grounds(condition) for each in quantities_in(ground)]
            return Deduction(name, step.law, "verdict", condition, _distinct(inputs, name), cost=1)
        if solved is None:
            left, right = map(parse, step.recorded.split(" = "))
            alone = left.text == QUANTITIES[name].symbol
            form, tree = ("formula", right) if alone else ("equation", Node("==", "", (left, right)))
            return Deduction(name, step.law, form, tree, _distinct(step.inputs), cost=1)
        if step.law and (option := self._by_law(solved)):
            return option
        if step.law:
            forms = _solved(solved) or [
                side for side in _equation(solved.law.equation).parts if side.text == "argmin"
            ]
            tree = forms[min(step.branch, len(forms) - 1)] if forms else _equation(solved.law.equation)
            form = "formula" if forms else "equation"
            stated = solved.law.equation
            return Deduction(name, step.law, form, tree, _distinct(step.inputs), stated=stated, cost=_INEXACT)
        if callable(solved.form):
            return Deduction(name, "", "equation", inputs=_distinct(step.inputs), cost=_UNSEEN)
        hidden = Deduction(name, "", "formula", solved.branches[step.branch], _distinct(step.inputs))
        return hidden._replace(cost=_IDLE if hidden.idle else _UNSEEN)

    def _by_law(self, solved: SolvedForm) -> Deduction | None:
        """Return the step by this form, if the law as it is written gives the value that was computed."""
        name, law = solved.gives, solved.law
        forms = _solved(solved)
        if not forms:
            return self._root(solved)
        if name not in self.values and name not in self.solution.plan.steps:  # only this shortcut gives it
            if not np.isfinite(value := self.values.of(forms[0])).all():
                return None
            self.values[name] = wrap(value) if solved.quantity.wraps else value
        wanted = self.values.of(named(solved.symbol))
        for branch, form in enumerate(forms):
            turns = _turns_between(self.values.of(form), wanted, solved.quantity.kind)
            if turns is None:
                continue
            tree, special = specialised(form, self.values)
            tree = joined("-", tree, joined("*", number(turns), parse("2*pi")))
            special += self._premises(solved)
            because = _inequalities(solved) if not quantities_in(form) else ()
            found = Deduction(
                name,
                law.name,
                "formula",
                tree,
                inputs=_distinct(
                    [*(n for each in (tree, *because) for n in quantities_in(each)), *special], name
                ),
                because=because,
                special=_distinct(special, name),
                stated=law.equation,
                choice=law.choices[branch] if len(law.choices) == len(forms) else "",
            )
            return found._replace(cost=self._cost(found, solved, forms))
        return None

    def _cost(self, step: Deduction, solved: SolvedForm, forms: list[Node]) -> float:
        first, allowed = forms[0], solved.quantity.allowed
        in_range = sum(allowed.admits(self.values.of(form)).all() for form in forms)
        unexplained = in_range > 1 and not step.choice and "atan" not in as_text(first)
        if not step.idle:
            rearranged = solved.symbol not in symbols_in(step.stated.partition(" = ")[0])
            signed = "atan2" in as_text(step.tree)
            return (
                solved.law.rank + _REARRANGED * rearranged + _QUADRANT * signed + _UNEXPLAINED * unexplained
            )
        # A constant needs its reason on the page. A zero tangent leaves two angles open.
        if unexplained or (first.text == "atan2" and first.parts[1].kind != "name"):
            return _ASIDE
        tested = [QUANTITIES[name] for each in solved.conditions for name in names_in(each)]
        hidden = any(quantity.kind.numeric and not quantity.public for quantity in tested)
        return _UNSEEN if hidden and not step.inputs else _IDLE

    def _root(self, solved: SolvedForm) -> Deduction | None:
        """Return the step for a symbol that cannot be isolated, and that the law has a way to find."""
        law = solved.law
        if solved.form == law.equation or " = " not in law.equation:
            return None
        tree = _equation(law.equation)
        left, right = map(self.values.of, tree.parts)
        if _turns_between(left, right, kinds.NUMBER) is None:
            return None
        tree, special = specialised(tree, self.values, solved.symbol)
        special += self._premises(solved)
        inputs = _distinct([*quantities_in(tree), *special], solved.gives)
        if tree.parts[1].text == solved.symbol:  # as Kepler's equation is on a circle
            form, tree = "formula", tree.parts[0]
        elif tree.parts[0] == ZERO and not self.values[solved.gives].any():
            form, tree, inputs = "formula", ZERO, _distinct(special)
        else:
            form = "equation"
        found = Deduction(solved.gives, law.name, form, tree, inputs, _distinct(special), law.equation)
        return found._replace(cost=_IDLE if found.idle else min(law.rank, Rank.ROUNDABOUT) + _ROOT)

    def _premises(self, solved: SolvedForm) -> list[str]:
        """Return the variables whose special values the law is for."""
        found = []
        for condition in solved.conditions:
            for part in condition.split(" and ") if " or " not in condition else ():
                symbol, equals, _ = part.partition(" == ")
                quantity = BY_SYMBOL.get(symbol) if equals else None
                if quantity and (quantity.public or quantity.name in self.known):
                    found.append(quantity.name)
        return found


def _inequalities(solved: SolvedForm) -> tuple[Node, ...]:
    """Return a shortcut's inequalities. A law's may speak of what the working never shows."""
    tests = map(parse, solved.conditions if isinstance(solved.law, Shortcut) else ())
    return tuple(test for test in tests if test.kind in ("<", ">"))


def _equation(text: str) -> Node:
    return Node("==", "", tuple(map(parse, text.split(" = "))))


@cache
def _solved(solved: SolvedForm) -> list[Node]:
    """Rearrange the law. Where it cannot be, a stable form will do if it needs no other symbols."""
    equation, form = solved.law.equation, solved.form
    if " = " not in equation:
        return []
    if forms := isolate(equation, solved.symbol):
        return forms
    return solved.branches if isinstance(form, str) and {*symbols_in(form)} < {*symbols_in(equation)} else []


def _turns_between(found: Array, wanted: Array, kind: kinds.Kind) -> int | None:
    """Return the whole turns by which two values differ, or None if they differ otherwise."""
    if not (np.isfinite(found).all() and np.isfinite(wanted).all()):
        return None
    turns = round((found - wanted).flat[0] / TURN) if kind is kinds.ANGLE else 0
    return turns if np.abs(found - turns * TURN - wanted).max() <= AGREES * np.abs(wanted).max() else None


def _distinct(names: Sequence[str], but: str = "") -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(names) if name != but)


def _in_order(chosen: dict[str, Deduction], targets: Sequence[str]) -> list[Deduction]:
    """Put each step just before it is needed."""
    ordered: dict[str, Deduction] = {}

    def place(name: str) -> None:
        if name in chosen and name not in ordered:
            for source in chosen[name].inputs:
                place(source)
            ordered[name] = chosen[name]

    for name in targets:
        place(name)
    return list(ordered.values())
