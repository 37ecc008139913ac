"""The route that the working shows.

The solver's route keeps every digit, and is planned before any value is known. A book takes the fewest
steps, and knows what is zero. So the route is planned again, from the laws that hold in this problem and
whose written form gives the value that was computed.
"""

import heapq
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import TURN, wrap
from orbitcalc.solver.algebra import ZERO, joined, named, number
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Rank, Shortcut, names_in
from orbitcalc.solver.solution import Solution, Step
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
_UNSEEN = 16  # bookkeeping
_INEXACT = 32  # as written, it has lost the digits
_SEARCH = 64


class Deduction(NamedTuple):
    gives: str
    law: str  # its name; empty for bookkeeping
    form: str  # formula, equation, verdict, search, or chosen as the best of a range
    tree: Node = ZERO  # what it equals; the equation that it satisfies; or the condition
    inputs: tuple[str, ...] = ()
    special: tuple[str, ...] = ()  # the inputs whose values have simplified the law
    stated: str = ""  # the law, as a book has it
    choice: str = ""  # the name of this solution, of two
    cost: float = 0
    because: tuple[Node, ...] = ()  # the inequalities that make it this constant and not another

    @property
    def idle(self) -> bool:
        """Whether it only makes a constant or a copy."""
        if self.form != "formula":
            return False
        core = self.tree.parts[0] if self.tree.kind == "negate" else self.tree
        copies = core.kind == "name" or (core.text == "abs" and core.parts[0].kind == "name")
        return copies or not quantities_in(core)


class Derivation:
    def __init__(self, solution: Solution, asides: Collection[str] = ()) -> None:
        """`asides` are the quantities to go through only at need."""
        self.solution, self.values, self._asides = solution, AllValues(solution), asides
        self._known = {name for name in solution.values if name not in solution.plan}
        matched = {name for step in solution.plan.values() if step.form == "search" for name in step.inputs}
        self.givens = (self._known & {*solution.given}) | (matched & solution.values.keys())
        self._uses: dict[str, list[int]] = defaultdict(list)
        with np.errstate(all="ignore"):
            self._options = list(self._every_option())
        for index, option in enumerate(self._options):
            for name in option.inputs:
                self._uses[name].append(index)

    def route(self, targets: Sequence[str]) -> list[Deduction]:
        """In the order to read it. After a search it leads back to the givens that were matched."""
        chosen = self._chosen(targets, self._known | self.givens, {})
        searched = [name for name, step in chosen.items() if step.form == "search"]
        if not searched:
            return _in_order(chosen, targets)
        matched = [name for name in self.solution.plan if name in self.givens]
        checks = self._chosen(matched, self._known, {name: chosen[name] for name in searched})
        chosen = self._chosen(targets, self._known | self.givens, checks)
        searched = [name for name, step in chosen.items() if step.form == "search"]
        return _in_order(chosen, [*searched, *matched, *targets])

    def grounds(self, condition: Node) -> list[Node]:
        found = {as_text(each): each for each in grounds(condition, self.values, self._meaning)}
        return list(found.values())

    def _meaning(self, symbol: str) -> Node | None:
        step = self.solution.plan.get(BY_SYMBOL[symbol].name)
        if step is None or step.direction is None:
            return None
        written = step.written.partition(" = ")[2] if step.law else step.direction.form
        if not isinstance(written, str):
            return None
        if names_in(written):
            return parse(written)
        # A special case, such as a parabola's being open, is told by the general rule.
        for law in self.solution.laws:
            left, _, right = law.equation.partition(" = ")
            if left == symbol and right and not law.when and not np.isnan(self.values.of(parse(right))).any():
                return parse(right)
        return parse(" and ".join(step.direction.conditions) or written)

    # Choosing

    def _chosen(
        self, targets: Sequence[str], known: set[str], start: dict[str, Deduction]
    ) -> dict[str, Deduction]:
        """The nearest target first, so that the others can use what it has found."""
        chosen = dict(start)
        while nearest := self._nearest({*targets} - known - chosen.keys(), known | chosen.keys()):
            chosen |= {step.gives: step for step in nearest}
        return chosen

    def _nearest(self, targets: set[str], known: set[str]) -> list[Deduction]:
        """Dijkstra's method, where a name costs all the different steps behind it."""
        behind: dict[str, frozenset[int]] = dict.fromkeys(known, frozenset())
        ready: list[tuple[float, int, frozenset[int]]] = []

        def offer(index: int) -> None:
            option = self._options[index]
            if option.gives not in behind and all(name in behind for name in option.inputs):
                steps = frozenset([index]).union(*(behind[name] for name in option.inputs))
                heapq.heappush(ready, (sum(cost(self._options[each]) for each in steps), index, steps))

        def cost(option: Deduction) -> float:
            aside = option.gives.removeprefix("initial_") in self._asides and option.gives not in targets
            return option.cost + _ASIDE * aside

        for index in range(len(self._options) if targets else 0):
            offer(index)
        while ready:
            _, index, steps = heapq.heappop(ready)
            if (name := self._options[index].gives) in targets:
                return [self._options[each] for each in sorted(steps)]
            if name not in behind:
                behind[name] = steps
                for user in self._uses[name]:
                    offer(user)
        return []

    # What there is to choose from

    def _every_option(self) -> Iterator[Deduction]:
        """Of two that cost the same, the earlier is taken: a shortcut, and then the law that ran."""
        plan = self.solution.plan
        laws = [law for law in dict.fromkeys(self.solution.laws) if law.name]
        for law in laws:
            if isinstance(law, Shortcut):
                yield from self._options_among(solved_forms(law))
        for step in plan.values():
            yield self._as_run(step)
        ran = {step.direction for step in plan.values()}
        for law in laws:
            if not isinstance(law, Shortcut):
                yield from self._options_among([each for each in solved_forms(law) if each not in ran])

    def _options_among(self, directions: Sequence[SolvedForm]) -> Iterator[Deduction]:
        for direction in directions:
            name, law = direction.gives, direction.law
            if (
                not direction.second_best
                and direction.quantity.kind.numeric
                and name not in self._known
                and (name in self.solution.plan or isinstance(law, Shortcut))
                and self.givens.isdisjoint(names_in(law.unless))
                and all(self.values.holds(parse(each)) for each in direction.conditions)
                and (option := self._by_law(direction))
            ):
                yield option

    def _as_run(self, step: Step) -> Deduction:
        name, direction = step.gives, step.direction
        if step.form == "search":
            return Deduction(name, step.law, "search", cost=_SEARCH)
        if step.form == "chosen":
            return Deduction(name, step.law, "chosen", cost=1)
        if QUANTITIES[name].kind in (kinds.WORD, kinds.TRUTH):
            condition = parse(step.recorded) if direction is None else named(QUANTITIES[name].symbol)
            inputs = [each for ground in self.grounds(condition) for each in quantities_in(ground)]
            return Deduction(name, step.law, "verdict", condition, _distinct(inputs, name), cost=1)
        if direction is None:
            left, right = map(parse, step.recorded.split(" = "))
            alone = left.text == QUANTITIES[name].symbol
            form, tree = ("formula", right) if alone else ("equation", Node("==", "", (left, right)))
            return Deduction(name, step.law, form, tree, _distinct(step.inputs), cost=1)
        if step.law and (option := self._by_law(direction)):
            return option
        if step.law:
            forms = _solved(direction) or [
                side for side in _equation(direction.law.equation).parts if side.text == "argmin"
            ]
            tree = forms[min(step.branch, len(forms) - 1)] if forms else _equation(direction.law.equation)
            form = "formula" if forms else "equation"
            stated = direction.law.equation
            return Deduction(name, step.law, form, tree, _distinct(step.inputs), stated=stated, cost=_INEXACT)
        if callable(direction.form):
            return Deduction(name, "", "equation", inputs=_distinct(step.inputs), cost=_UNSEEN)
        hidden = Deduction(name, "", "formula", direction.branches[step.branch], _distinct(step.inputs))
        return hidden._replace(cost=_IDLE if hidden.idle else _UNSEEN)

    def _by_law(self, direction: SolvedForm) -> Deduction | None:
        """None, unless the law as it is written gives the value that was computed."""
        name, law = direction.gives, direction.law
        forms = _solved(direction)
        if not forms:
            return self._root(direction)
        if name not in self.values and name not in self.solution.plan:  # only this shortcut gives it
            if not np.isfinite(value := self.values.of(forms[0])).all():
                return None
            self.values[name] = wrap(value) if direction.quantity.wraps else value
        wanted = self.values.of(named(direction.symbol))
        for branch, form in enumerate(forms):
            turns = _turns_between(self.values.of(form), wanted, direction.quantity.kind)
            if turns is None:
                continue
            tree, special = specialised(form, self.values)
            tree = joined("-", tree, joined("*", number(turns), parse("2*pi")))
            special += self._premises(direction)
            because = _inequalities(direction) if not quantities_in(form) else ()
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
            return found._replace(cost=self._cost(found, direction, forms))
        return None

    def _cost(self, step: Deduction, direction: SolvedForm, forms: list[Node]) -> float:
        first, allowed = forms[0], direction.quantity.allowed
        in_range = sum(allowed.admits(self.values.of(form)).all() for form in forms)
        unexplained = in_range > 1 and not step.choice and "atan" not in as_text(first)
        if not step.idle:
            rearranged = direction.symbol not in symbols_in(step.stated.partition(" = ")[0])
            signed = "atan2" in as_text(step.tree)
            return (
                direction.law.rank
                + _REARRANGED * rearranged
                + _QUADRANT * signed
                + _UNEXPLAINED * unexplained
            )
        # A constant needs its reason on the page. A zero tangent leaves two angles open.
        if unexplained or (first.text == "atan2" and first.parts[1].kind != "name"):
            return _ASIDE
        tested = [QUANTITIES[name] for each in direction.conditions for name in names_in(each)]
        hidden = any(quantity.kind.numeric and not quantity.public for quantity in tested)
        return _UNSEEN if hidden and not step.inputs else _IDLE

    def _root(self, direction: SolvedForm) -> Deduction | None:
        """For a symbol that cannot be isolated, and that the law has a way to find."""
        law = direction.law
        if direction.form == law.equation or " = " not in law.equation:
            return None
        tree = _equation(law.equation)
        left, right = map(self.values.of, tree.parts)
        if _turns_between(left, right, kinds.NUMBER) is None:
            return None
        tree, special = specialised(tree, self.values, direction.symbol)
        special += self._premises(direction)
        inputs = _distinct([*quantities_in(tree), *special], direction.gives)
        if tree.parts[1].text == direction.symbol:  # as Kepler's equation is on a circle
            form, tree = "formula", tree.parts[0]
        elif tree.parts[0] == ZERO and not self.values[direction.gives].any():
            form, tree, inputs = "formula", ZERO, _distinct(special)
        else:
            form = "equation"
        found = Deduction(direction.gives, law.name, form, tree, inputs, _distinct(special), law.equation)
        return found._replace(cost=_IDLE if found.idle else min(law.rank, Rank.ROUNDABOUT) + _ROOT)

    def _premises(self, direction: SolvedForm) -> list[str]:
        """The quantities whose special values the law is for."""
        found = []
        for condition in direction.conditions:
            for part in condition.split(" and ") if " or " not in condition else ():
                symbol, equals, _ = part.partition(" == ")
                quantity = BY_SYMBOL.get(symbol) if equals else None
                if quantity and (quantity.public or quantity.name in self._known):
                    found.append(quantity.name)
        return found


def _inequalities(direction: SolvedForm) -> tuple[Node, ...]:
    """A shortcut's, that is: a law's may speak of what the working never shows."""
    tests = map(parse, direction.conditions if isinstance(direction.law, Shortcut) else ())
    return tuple(test for test in tests if test.kind in ("<", ">"))


def _equation(text: str) -> Node:
    return Node("==", "", tuple(map(parse, text.split(" = "))))


@cache
def _solved(direction: SolvedForm) -> list[Node]:
    """The law rearranged. Where it cannot be, an exact form will do if it needs no other symbols."""
    equation, form = direction.law.equation, direction.form
    if " = " not in equation:
        return []
    if forms := isolate(equation, direction.symbol):
        return forms
    return (
        direction.branches if isinstance(form, str) and {*symbols_in(form)} < {*symbols_in(equation)} else []
    )


def _turns_between(found: Array, wanted: Array, kind: kinds.Kind) -> int | None:
    """The whole turns by which two values differ. None, if they differ otherwise."""
    if not (np.isfinite(found).all() and np.isfinite(wanted).all()):
        return None
    turns = round((found - wanted).flat[0] / TURN) if kind is kinds.ANGLE else 0
    return turns if np.abs(found - turns * TURN - wanted).max() <= AGREES * np.abs(wanted).max() else None


def _distinct(names: Sequence[str], but: str = "") -> tuple[str, ...]:
    return tuple(name for name in dict.fromkeys(names) if name != but)


def _in_order(chosen: dict[str, Deduction], targets: Sequence[str]) -> list[Deduction]:
    """Each step just before it is needed."""
    ordered: dict[str, Deduction] = {}

    def place(name: str) -> None:
        if name in chosen and name not in ordered:
            for source in chosen[name].inputs:
                place(source)
            ordered[name] = chosen[name]

    for name in targets:
        place(name)
    return list(ordered.values())
