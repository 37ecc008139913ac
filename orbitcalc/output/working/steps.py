"""One step of the working: the law, its rearrangement, the numbers and the result."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.expression import Node, parse
from orbitcalc.laws.notation import meaning_of
from orbitcalc.output.typeset import symbol_text
from orbitcalc.output.working.angles import Ratio, as_ratio, quadrant, with_plain_tangents
from orbitcalc.output.working.maths import Figures
from orbitcalc.output.working.potentials import derivatives
from orbitcalc.output.working.roots import abbreviated, newtons_method
from orbitcalc.output.written import Chain, Line, WrittenStep
from orbitcalc.solver.algebra import (
    ZERO,
    number,
    replaced,
)
from orbitcalc.solver.derivation import Deduction, Derivation
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.special_cases import COMPARISONS, quantities_in


class StepWriter:
    def __init__(self, derivation: Derivation, figures: Figures, folded: Mapping[str, Deduction]) -> None:
        """`folded` are the steps too slight to number, which are mentioned where they are first used."""
        self.derivation, self.figures, self.folded = derivation, figures, folded
        self.values, self.solution = derivation.values, derivation.solution
        self._said: set[str] = set()
        self._so = r"\Rightarrow " if figures.latex else "⇒ "

    def step(self, step: Deduction, copy: Deduction | None = None) -> WrittenStep:
        """`copy` is a step that only gives its result another name."""
        name = copy.gives if copy else step.gives
        if step.form == "verdict":
            return self._verdict(step)
        if step.form == "chosen":
            return self._chosen(step)
        stated = self._stated(step)
        if step.form == "equation":
            formula, substitution, lines = self._root(step)
        elif step.tree.text == "argmin":
            formula, substitution, lines = self._least(step)
            stated = ""
        elif step.tree.kind == "call" and [QUANTITIES[each].kind for each in step.inputs] == [kinds.DATE]:
            formula, substitution, lines = self._looked_up(step)
            stated = ""
        elif ratio := as_ratio(QUANTITIES[step.gives].symbol, step.tree, self.values):
            formula, substitution, lines = self._angle(step, ratio)
        else:
            formula, substitution, lines = self._formula(step, name)
        law: list[Line] = [Chain(stated)] if stated not in formula else []
        fixed = dict.fromkeys([*step.special, *(copy.special if copy else ())])
        if special := [*map(self._special, fixed), *self._comparisons(step)]:
            law.append(f"With {listed(special)}:")
        lines = [*self._reminders(step), *self._derivatives(step.tree), *law, *lines]
        if name in self.derivation.givens:
            lines.append("That is the value given.")
        title = _heading(step.law, self.figures.title(name))
        return WrittenStep(name, step.law, title, lines, stated or formula, formula, substitution)

    def search(self, roots: Sequence[str], checked: Sequence[str]) -> WrittenStep:
        matched = checked or self.solution.plan.steps[roots[0]].inputs
        sought, given = (
            listed(f"${self.figures.symbol(name)}$" for name in each) for each in (roots, matched)
        )
        which = "the next steps" if checked else "the laws"
        sentence = f"Trial values of {sought} are adjusted until {which} give back {given}."
        stated = ", ".join(
            f"{self.figures.symbol(name)} = {self.figures.value(name).text}" for name in matched
        )
        title = f"Numerical search: {listed(map(self.figures.title, roots))}"
        plain = sentence.replace("$", "")
        lines: list[Line] = [f"The laws cannot be solved one at a time here. {sentence}"]
        lines += map(self._conclusion, roots)
        return WrittenStep(roots[0], "Numerical search", title, lines, plain, plain, stated, roots[1:])

    def _chosen(self, step: Deduction) -> WrittenStep:
        """The best of a range, which the step's name describes."""
        sentence = "The steps that follow are tried on a grid of dates, and the best is refined."
        title = _heading(step.law, self.figures.title(step.gives))
        if step.law in self._said:
            sentence = "It comes from the same search."
        self._said.add(step.law)
        lines: list[Line] = [sentence, self._conclusion(step.gives)]
        return WrittenStep(step.gives, step.law, title, lines, sentence, sentence, "")

    # The kinds of step. Each gives its formula, its substitution and its lines.

    def _formula(self, step: Deduction, name: str) -> tuple[str, str, list[Line]]:
        figures, tree = self.figures, with_plain_tangents(step.tree, self.values)
        angles = all(QUANTITIES[each].kind is kinds.ANGLE for each in (name, *quantities_in(tree)))
        in_degrees = angles and not any(each.kind == "call" or each.text == "pi" for each in tree.walk())
        left = " = ".join(map(figures.symbol, dict.fromkeys([name, step.gives])))
        right, numbers = figures.in_symbols(tree), figures.in_numbers(tree, in_degrees=in_degrees)
        results = figures.forms(name, in_degrees)
        middle = [] if numbers in (right, *results) else [numbers]
        rights = [right, *middle, " = ".join(results)] if tree != ZERO else results
        return f"{left} = {right}", numbers, [Chain(left, list(dict.fromkeys(rights)))]

    def _looked_up(self, step: Deduction) -> tuple[str, str, list[Line]]:
        figures, (date,) = self.figures, step.inputs
        symbol, day = figures.symbol(step.gives), figures.readable(date)
        lines: list[Line] = [f"On ${day}$:", Chain(symbol, [" = ".join(figures.forms(step.gives))])]
        return f"{symbol} on {figures.symbol(date)}", f"{symbol} on {day}", lines

    def _angle(self, step: Deduction, ratio: Ratio) -> tuple[str, str, list[Line]]:
        figures, symbol = self.figures, QUANTITIES[step.gives].symbol
        left, right = figures.in_symbols(ratio.left), figures.in_symbols(ratio.right)
        numbers = figures.in_numbers(ratio.right)
        sizes = [figures.measure([size]).text for size in self.values.of(ratio.right) if math.isfinite(size)]
        lines: list[Line] = [Chain(left, list(dict.fromkeys([right, numbers, *sizes])))]
        if found := quadrant(symbol, ratio, self.values, step.choice):
            reason, ends = found
            span = " and ".join(f"${figures.measure([end], 'deg', 3).text}$" for end in ends)
            lines.append(f"{reason} ${figures.symbol(step.gives)}$ lies between {span}." if ends else reason)
        substitution = f"{figures.in_numbers(ratio.left, step.gives)} = {numbers}"
        return f"{left} = {right}", substitution, [*lines, self._conclusion(step.gives)]

    def _root(self, step: Deduction) -> tuple[str, str, list[Line]]:
        figures = self.figures
        equation, letters = abbreviated(step.tree)
        forms = [figures.in_symbols(equation), figures.in_numbers(equation, step.gives)]
        lines: list[Line] = list(map(Chain, forms))
        for letter, part in letters.items():
            meanings = figures.in_symbols(part), figures.in_numbers(part, step.gives)
            lines.append(
                Chain(figures.symbols.words("where ") + symbol_text(letter, figures.latex), meanings)
            )
            forms = [
                f"{form}; {letter[0]} = {meaning}" for form, meaning in zip(forms, meanings, strict=True)
            ]
        return forms[0], forms[1], [*lines, *self._iterations(step), self._conclusion(step.gives)]

    def _iterations(self, step: Deduction) -> list[Line]:
        figures, symbol = self.figures, self.figures.symbol(step.gives)
        found = newtons_method(step.tree, QUANTITIES[step.gives].symbol, self.values, figures.digits)
        if found is None:
            return [f"Solve numerically for ${symbol}$."]
        rule, trials = found
        arrow = r" \to " if figures.latex else " → "
        return [
            "Newton's method, in radians:",
            Chain(symbol + arrow + figures.in_symbols(rule)),
            Chain(symbol, [arrow.join(figures.measure([each]).text for each in trials)]),
        ]

    def _least(self, step: Deduction) -> tuple[str, str, list[Line]]:
        figures = self.figures
        cost, numbers = figures.in_symbols(step.tree), figures.in_numbers(step.tree, step.gives)
        varied = [
            figures.symbol(step.gives),
            *(figures.in_symbols(each) for each in step.tree.walk() if each.text == "psi"),
        ]
        symbols = listed(f"${each}$" for each in dict.fromkeys(varied))
        lines: list[Line] = [f"Choose {symbols} to make this sum least:", Chain(cost), Chain("", [numbers])]
        least = f"the {varied[0]} that minimises "
        return least + cost, least + numbers, [*lines, self._conclusion(step.gives)]

    def _verdict(self, step: Deduction) -> WrittenStep:
        figures, grounds = self.figures, self.derivation.grounds(step.tree)
        lines = [*self._reminders(step), *self._derivatives(step.tree)]
        clauses, numbers = [], []
        for ground in grounds:
            if ground.kind in COMPARISONS:
                lines += filter(None, map(self._side, ground.parts))
                clauses.append(f"${figures.in_symbols(ground)}$")
                numbers.append(figures.in_numbers(ground))
            else:
                clauses += [meaning_of(each, self.values[each].item()) for each in quantities_in(ground)]
        meaning = meaning_of(step.gives, self.values[step.gives].item())
        sentence = f"{listed(clauses)}, so {meaning}." if clauses else f"{meaning}."
        lines.append(sentence[0].upper() + sentence[1:])
        formula = listed(clauses).replace("$", "") or meaning
        title = _heading(step.law if step.tree.kind != "name" else "Verdict", figures.title(step.gives))
        return WrittenStep(step.gives, step.law, title, lines, formula, formula, listed(numbers) or formula)

    def _side(self, side: Node) -> Chain | None:
        """One side of a comparison, worked out."""
        figures, names = self.figures, quantities_in(side)
        if not names:
            return None
        if side.kind == "name":
            if not self.values[names[0]].any() or f"compared {names[0]}" in self._said:
                return None
            self._said.add(f"compared {names[0]}")
            return Chain(figures.symbol(names[0]), [figures.readable(names[0])])
        rights = [figures.in_numbers(side)]
        if self.solution.natural:
            calls = ((each, figures.potential(each)) for each in side.walk() if each.kind == "call")
            plain = replaced(
                side, {as_text(call): number(value) for call, value in calls if value is not None}
            )
            rights.append(figures.measure(self.values.of(plain).tolist()).text)
        return Chain(figures.in_symbols(side), rights)

    # Their parts

    def _stated(self, step: Deduction) -> str:
        if " = " not in step.stated or "mod(" in step.stated:
            return ""
        left, right = map(parse, step.stated.split(" = "))
        sizes = (each for each in right.walk() if each.text == "abs" and each.parts[0].kind == "name")
        positive = {
            as_text(each): each.parts[0] for each in sizes if (self.values.of(each.parts[0]) > 0).all()
        }
        right = replaced(right, positive)
        if left.kind == "name" and (ratio := as_ratio(left.text, right, self.values)):
            left, right = ratio.left, ratio.right
        if step.form == "equation":
            return self.figures.in_symbols(abbreviated(Node("==", "", (left, right)))[0])
        return f"{self.figures.in_symbols(left)} = {self.figures.in_symbols(right)}"

    def _conclusion(self, name: str) -> Chain:
        return Chain(self._so + self.figures.symbol(name), [" = ".join(self.figures.forms(name))])

    def _value(self, name: str) -> str:
        return self.figures.readable(name) if self.values[name].any() else "0"

    def _special(self, name: str, reasoned: bool = True) -> str:
        statement = f"${self.figures.symbol(name)} = {self._value(name)}$"
        if reasoned and name in self.folded and name not in self._said and (reasons := self._reasons(name)):
            self._said.add(name)
            return f"{statement} (since {reasons})"
        return statement

    def _reasons(self, name: str) -> str:
        step = self.folded[name]
        return listed(dict.fromkeys([*self._sources(step.special), *self._comparisons(step)]))

    def _comparisons(self, step: Deduction) -> list[str]:
        return [f"${self.figures.in_symbols(each)}$" for each in step.because]

    def _sources(self, names: Iterable[str]) -> list[str]:
        """What the page shows, behind these."""
        found = []
        for name in names:
            step = self.folded.get(name)
            if step is None or (name in self._said and not quantities_in(step.tree)):
                found.append(self._special(name, reasoned=False))
            else:
                found += self._sources([*quantities_in(step.tree), *step.special]) + self._comparisons(step)
        return found

    def _reminders(self, step: Deduction) -> list[Line]:
        lines: list[Line] = []
        for name in step.inputs:
            if name in self.folded and name not in step.special and name not in self._said:
                self._said.add(name)
                folded = self.folded[name]
                lines += self._reminders(folded)
                symbol, same = self.figures.symbol(name), self.figures.in_symbols(folded.tree)
                if not quantities_in(folded.tree):
                    same = self._value(name)
                if folded.law and symbol != same:
                    reasons = self._reasons(name)
                    why = f", since {reasons}" if reasons else f" ({folded.law[0].lower()}{folded.law[1:]})"
                    lines.append(f"Here ${symbol} = {same}${why}.")
        return lines

    def _derivatives(self, tree: Node) -> list[Line]:
        """Those of the user's potential that this step rests on, the first time that each is needed."""
        used = {each.text for each in tree.walk() if each.kind == "call"} & {"dV", "ddV"}
        new = (used | {"dV"}) - self._said if used else set()
        self._said |= new
        return derivatives(self.figures, new) if new else []


def _heading(law: str, title: str) -> str:
    """The law and what it gives, unless one says the other."""
    if ":" in law or all(re.search(rf"\b{re.escape(word)}\b", law, re.IGNORECASE) for word in title.split()):
        return law
    return title[0].upper() + title[1:] if law.lower() in title.lower() else f"{law}: {title}"
