"""One step of the working: the law, its rearrangement, the numbers and the result."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.expression import Node, parse
from orbitcalc.core.wording import number_text
from orbitcalc.laws.notation import meaning_of
from orbitcalc.output.display import MOST_DIGITS
from orbitcalc.output.typeset import symbol_text
from orbitcalc.output.working.angles import Ratio, as_ratio, quadrant, with_plain_tangents
from orbitcalc.output.working.maths import MathsWriter, last_place
from orbitcalc.output.working.potentials import by_algebra, derivatives
from orbitcalc.output.working.roots import abbreviated, by_repetition, newtons_method
from orbitcalc.output.working.route import SOLAR_UNITS, Route
from orbitcalc.output.written import Chain, Line, WrittenStep
from orbitcalc.solver.algebra import ZERO, named, number, replaced
from orbitcalc.solver.derivation import Deduction
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.special_cases import COMPARISONS, quantities_in


class _Body(NamedTuple):
    """The part of a step that depends on how its result is found."""

    formula: str
    substitution: str
    lines: list[Line]


class StepWriter:
    """Writes the steps of one working in order, and says each thing only once."""

    def __init__(
        self, route: Route, maths: MathsWriter, folded: Mapping[str, Deduction], known: Iterable[str]
    ) -> None:
        """`folded` holds the steps too slight to number. Each is mentioned where it is first used.

        `known` has the variables that are listed before the steps.
        """
        self.route, self.derivation = route, route.derivation
        self.maths = self._in_si = maths
        inner = {each.gives: each for step in route.steps for each in step.through if each.idle}
        self.folded = {**inner, **folded}
        self.values, self.solution = self.derivation.values, self.derivation.solution
        self._defined = set(known)  # the variables whose symbols the reader has been told
        self._said: set[str] = set()
        self._implies = r"\Rightarrow " if maths.latex else "⇒ "

    def step(self, step: Deduction, copy: Deduction | None = None) -> WrittenStep:
        """Write a step. `copy` is a later one that only renames the result, and shares its line."""
        name = copy.gives if copy else step.gives
        is_solar, is_keplers = step.gives in self.route.in_solar_units, step in self.route.keplers
        self.maths = self._in_si.working_in(SOLAR_UNITS, bare=is_keplers) if is_solar else self._in_si
        self._defined.add(name)
        if step.form == "verdict":
            return self._verdict(step)
        if step.form == "chosen":
            return self._chosen(step)
        stated = self._stated(step)
        opening = self._together(step) or [*self._reminders(step), *self._derivatives(step.tree)]
        if is_keplers:
            opening.append("In au, years and solar masses:")
        if step.form == "equation" and step.through:
            body = self._quadratic(step)
        elif step.form == "equation":
            body = self._root(step)
        elif step.tree.text == "argmin":
            body, stated = self._minimum(step), ""
        elif step.tree.kind == "call" and [QUANTITIES[each].kind for each in step.inputs] == [kinds.DATE]:
            body, stated = self._ephemeris(step), ""
        elif ratio := as_ratio(QUANTITIES[step.gives].symbol, step.tree, self.values):
            body = self._angle(step, ratio)
        else:
            body = self._formula(step, name)
        law: list[Line] = [] if stated in body.formula else [Chain(stated)]
        fixed = dict.fromkeys([*step.special, *(copy.special if copy else ())])
        used = [step.gives, *quantities_in(step.tree), *(names_in(step.stated) if law and stated else ())]
        opening += self._definitions(each for each in used if each not in fixed)
        law += self._conditions(step, fixed)
        lines = [*opening, *law, *body.lines]
        if name in self.derivation.givens:
            lines.append("That is the value given.")
        title = step_heading(step.law, self.maths.title(name))
        return WrittenStep(
            name, step.law, title, lines, stated or body.formula, body.formula, body.substitution
        )

    def _together(self, step: Deduction) -> list[Line]:
        """Write the laws that a step solves together, and the one equation that they make."""
        if not step.through:
            return []
        maths, (*laws, combined) = self.maths, step.through
        lines: list[Line] = [f"Take ${maths.symbol(step.gives)}$ as the unknown."]
        for law in laws:
            if law.gives not in self.folded:
                self._defined.add(law.gives)
                lines += [*self._reminders(law), *self._definitions(quantities_in(law.tree))]
                special = [*map(self._special, law.special), *self._comparisons(law)]
                heading = step_heading(law.law, maths.title(law.gives)).replace(": ", ", for the ")
                lines.append(f"{heading}, with {listed(special)}:" if special else f"{heading}:")
                lines.append(self._equation(law.gives, law.tree))
        if step.form == "equation":
            return lines
        together = self._equation(combined.gives, combined.tree.parts[1])
        return [*lines, "Together these give:", together, f"Solve for ${maths.symbol(step.gives)}$:"]

    def _equation(self, name: str, formula: Node) -> Chain:
        symbol = QUANTITIES[name].symbol
        ratio = as_ratio(symbol, formula, self.values)
        left, right = (ratio.left, ratio.right) if ratio else (named(symbol), formula)
        return Chain(self.maths.in_symbols(left), [self.maths.in_symbols(right)])

    def _quadratic(self, step: Deduction) -> _Body:
        """Write the quadratic, in numbers, that some laws come to."""
        maths, symbol = self.maths, QUANTITIES[step.gives].symbol
        root, polynomial = self.values[step.gives].item(), step.tree.parts[0]
        product = self.values.of(replaced(polynomial, {symbol: ZERO})).item()  # of the roots
        roots = " and ".join(f"${maths.measure([each]).text}$" for each in sorted([root, product / root]))
        equation = maths.in_symbols(step.tree)
        lines: list[Line] = [
            f"In {'numbers' if self.solution.natural else 'SI'}, these give a quadratic:",
            Chain(equation),
            f"Its roots are {roots}. The one for this solution is:",
            self._conclusion(step.gives),
        ]
        return _Body(equation, maths.in_numbers(step.tree, step.gives), lines)

    def search(self, roots: Sequence[str], checked: Sequence[str]) -> WrittenStep:
        """Write the step that finds `roots` numerically. Later steps lead back to the `checked` givens."""
        self._defined.update(roots)
        matched = checked or self.solution.plan.steps[roots[0]].inputs
        sought = listed(f"${self.maths.symbol(name)}$" for name in roots)
        given = listed(f"${self.maths.symbol(name)}$" for name in matched)
        which = "the next steps" if checked else "the laws"
        sentence = f"Trial values of {sought} are adjusted until {which} give back {given}."
        stated = ", ".join(f"{self.maths.symbol(name)} = {self.maths.value(name).text}" for name in matched)
        title = f"Numerical search: {listed(map(self.maths.title, roots))}"
        plain = sentence.replace("$", "")
        lines: list[Line] = [f"The laws cannot be solved one at a time here. {sentence}"]
        lines += map(self._conclusion, roots)
        return WrittenStep(roots[0], "Numerical search", title, lines, plain, plain, stated, roots[1:])

    def _chosen(self, step: Deduction) -> WrittenStep:
        """Write a step that picks the best date in a range."""
        sentence = "The steps that follow are tried on a grid of dates, and the best is refined."
        title = step_heading(step.law, self.maths.title(step.gives))
        if step.law in self._said:
            sentence = "It comes from the same search."
        self._said.add(step.law)
        lines: list[Line] = [sentence, self._conclusion(step.gives)]
        return WrittenStep(step.gives, step.law, title, lines, sentence, sentence, "")

    def _formula(self, step: Deduction, name: str) -> _Body:
        """Write a formula in symbols, then in numbers, and then its value."""
        maths, tree = self.maths, with_plain_tangents(step.tree, self.values)
        only_angles = all(QUANTITIES[each].kind is kinds.ANGLE for each in (name, *quantities_in(tree)))
        in_degrees = only_angles and not any(each.kind == "call" or each.text == "pi" for each in tree.walk())
        left = " = ".join(map(maths.symbol, dict.fromkeys([name, step.gives])))
        right = maths.in_symbols(tree)
        numbers = maths.in_numbers(tree, in_degrees=in_degrees, digits=maths.digits_for(tree, in_degrees))
        results = maths.forms(name, in_degrees)
        if name in self.route.in_solar_units and self.route.needs_si(name) and not in_degrees:
            results = list(dict.fromkeys([*results, *self._in_si.forms(name)]))
        middle = [] if numbers in (right, *results) else [numbers]
        rights = [right, *middle, " = ".join(results)] if tree != ZERO else results
        return _Body(f"{left} = {right}", numbers, [Chain(left, list(dict.fromkeys(rights)))])

    def _ephemeris(self, step: Deduction) -> _Body:
        """Write a value that is looked up for a date."""
        maths, (date,) = self.maths, step.inputs
        symbol, day = maths.symbol(step.gives), maths.readable(date)
        lines: list[Line] = [f"On ${day}$:", Chain(symbol, [" = ".join(maths.forms(step.gives))])]
        return _Body(f"{symbol} on {maths.symbol(date)}", f"{symbol} on {day}", lines)

    def _angle(self, step: Deduction, ratio: Ratio) -> _Body:
        """Write an angle's sine, cosine or tangent, then the choice of quadrant, and then the angle."""
        maths, symbol = self.maths, QUANTITIES[step.gives].symbol
        left, right = maths.in_symbols(ratio.left), maths.in_symbols(ratio.right)
        digits = max(maths.digits_for(ratio.right), maths.digits_for(step.tree))
        numbers = maths.in_numbers(ratio.right, digits=digits)
        size = self.values.of(ratio.right).item()
        sizes = (
            [maths.measure([size], "", self._digits_of(ratio, step.gives)).text]
            if math.isfinite(size)
            else []
        )
        lines: list[Line] = [Chain(left, list(dict.fromkeys([right, numbers, *sizes])))]
        if found := quadrant(symbol, ratio, self.values, step.choice):
            reason, bounds = found
            span = " and ".join(f"${maths.measure([end], 'deg', 3).text}$" for end in bounds)
            lines.append(f"{reason} ${maths.symbol(step.gives)}$ lies between {span}." if bounds else reason)
        substitution = f"{maths.in_numbers(ratio.left, step.gives)} = {numbers}"
        return _Body(f"{left} = {right}", substitution, [*lines, self._conclusion(step.gives)])

    def _digits_of(self, ratio: Ratio, name: str) -> int:
        """Return the digits that a ratio needs to fix its angle. A cosine near 1 needs more."""
        digits, angle = self.maths.digits, self.values[name].item()
        nudged = replaced(ratio.left, {QUANTITIES[name].symbol: number(angle + last_place(angle, digits))})
        size = self.values.of(ratio.right).item()
        change = abs(self.values.of(nudged).item() - size)
        while digits < MOST_DIGITS and abs(float(number_text(size, digits)) - size) > change > 0:
            digits += 1
        return digits

    def _root(self, step: Deduction) -> _Body:
        """Write an equation that cannot be rearranged, and how its root is found."""
        maths = self.maths
        equation, letters = abbreviated(step.tree)
        formula, substitution = maths.in_symbols(equation), maths.in_numbers(equation, step.gives)
        lines: list[Line] = [Chain(formula), Chain(substitution)]
        for letter, part in letters.items():
            in_symbols, in_numbers = maths.in_symbols(part), maths.in_numbers(part, step.gives)
            where = maths.symbols.words("where ") + symbol_text(letter, maths.latex)
            lines.append(Chain(where, [in_symbols, in_numbers]))
            formula += f"; {letter[0]} = {in_symbols}"
            substitution += f"; {letter[0]} = {in_numbers}"
        return _Body(formula, substitution, [*lines, *self._iterations(step), self._conclusion(step.gives)])

    def _iterations(self, step: Deduction) -> list[Line]:
        maths, symbol = self.maths, self.maths.symbol(step.gives)
        problem = step.tree, QUANTITIES[step.gives].symbol, self.values, maths.digits
        newtons = newtons_method(*problem)
        if (found := newtons or by_repetition(*problem)) is None:
            return by_algebra(maths, step) or [f"Solve numerically for ${symbol}$."]
        rule, iterates = found
        arrow = r" \to " if maths.latex else " → "
        return [
            "Newton's method, in radians:" if newtons else "Rearrange, and repeat from zero, in SI:",
            Chain(symbol + arrow + maths.in_symbols(rule)),
            Chain(symbol, [arrow.join(maths.measure([each]).text for each in iterates)]),
        ]

    def _minimum(self, step: Deduction) -> _Body:
        """Write a variable that is chosen to minimise a sum."""
        maths = self.maths
        cost, numbers = maths.in_symbols(step.tree), maths.in_numbers(step.tree, step.gives)
        varied = [
            maths.symbol(step.gives),
            *(maths.in_symbols(each) for each in step.tree.walk() if each.text == "psi"),
        ]
        symbols = listed(f"${each}$" for each in dict.fromkeys(varied))
        lines: list[Line] = [f"Choose {symbols} to make this sum least:", Chain(cost), Chain("", [numbers])]
        least = f"the {varied[0]} that minimises "
        return _Body(least + cost, least + numbers, [*lines, self._conclusion(step.gives)])

    def _verdict(self, step: Deduction) -> WrittenStep:
        """Write a conclusion in words, after the comparisons on which it rests."""
        maths, grounds = self.maths, self.derivation.grounds(step.tree)
        lines = [*self._reminders(step), *self._derivatives(step.tree)]
        lines += self._definitions(name for each in grounds if each.parts for name in quantities_in(each))
        clauses, numbers = [], []
        for ground in grounds:
            if ground.kind in COMPARISONS:
                lines += filter(None, map(self._side, ground.parts))
                clauses.append(f"${maths.in_symbols(ground)}$")
                numbers.append(maths.in_numbers(ground))
            else:
                clauses += [meaning_of(each, self.values[each].item()) for each in quantities_in(ground)]
        meaning = meaning_of(step.gives, self.values[step.gives].item())
        sentence = f"{listed(clauses)}, so {meaning}." if clauses else f"{meaning}."
        lines.append(sentence[0].upper() + sentence[1:])
        formula = listed(clauses).replace("$", "") or meaning
        title = step_heading(step.law if step.tree.kind != "name" else "Verdict", maths.title(step.gives))
        return WrittenStep(step.gives, step.law, title, lines, formula, formula, listed(numbers) or formula)

    def _side(self, side: Node) -> Chain | None:
        """Work out one side of a comparison, unless it is a constant, is zero or has been shown already."""
        maths, names = self.maths, quantities_in(side)
        if not names:
            return None
        if side.kind == "name":
            if not self.values[names[0]].any() or f"compared {names[0]}" in self._said:
                return None
            self._said.add(f"compared {names[0]}")
            return Chain(maths.symbol(names[0]), [maths.readable(names[0])])
        rights = [maths.in_numbers(side)]
        if self.solution.natural:
            potentials = {
                as_text(part): number(value)
                for part in side.walk()
                if part.kind == "call" and (value := maths.potential(part)) is not None
            }
            plain = replaced(side, potentials)
            rights.append(maths.measure(self.values.of(plain).tolist()).text)
        return Chain(maths.in_symbols(side), rights)

    def _stated(self, step: Deduction) -> str:
        """Return the step's law as a book states it, or nothing if it has no such form."""
        if " = " not in step.stated or "mod(" in step.stated:
            return ""
        left, right = map(parse, step.stated.split(" = "))
        # Bars round a variable that is positive here would only distract.
        barred = (each for each in right.walk() if each.text == "abs" and each.parts[0].kind == "name")
        positive = {
            as_text(each): each.parts[0] for each in barred if (self.values.of(each.parts[0]) > 0).all()
        }
        right = replaced(right, positive)
        if left.kind == "name" and (ratio := as_ratio(left.text, right, self.values)):
            left, right = ratio.left, ratio.right
        if step.form == "equation":
            return self.maths.in_symbols(abbreviated(Node("==", "", (left, right)))[0])
        return f"{self.maths.in_symbols(left)} = {self.maths.in_symbols(right)}"

    def _conclusion(self, name: str) -> Chain:
        return Chain(self._implies + self.maths.symbol(name), [" = ".join(self.maths.forms(name))])

    def _value(self, name: str) -> str:
        return self.maths.readable(name) if self.values[name].any() else "0"

    def _noun(self, name: str) -> str:
        """Return the words that go before a symbol the first time that it is used."""
        if name in self._defined:
            return ""
        self._defined.add(name)
        return f"{self.maths.title(name)} "

    def _definitions(self, names: Iterable[str]) -> list[Line]:
        """Return a sentence that says what these variables are, if any is new to the reader."""
        new = [name for name in dict.fromkeys(names) if name not in self._defined]
        self._defined.update(new)
        clauses = [f"${self.maths.symbol(name)}$ is the {self.maths.title(name)}" for name in new]
        return [f"Here {listed(clauses)}."] if new else []

    def _conditions(self, step: Deduction, fixed: Iterable[str]) -> list[Line]:
        special = [*map(self._special, fixed), *self._comparisons(step)]
        return [f"With {listed(special)}:"] if special else []

    def _special(self, name: str, with_reasons: bool = True) -> str:
        """State a value that simplifies a law, such as e = 0, and the first time say why it holds."""
        statement = f"{self._noun(name)}${self.maths.symbol(name)} = {self._value(name)}$"
        if (
            with_reasons
            and name in self.folded
            and name not in self._said
            and (reasons := self._reasons(name))
        ):
            self._said.add(name)
            return f"{statement} (since {reasons})"
        return statement

    def _reasons(self, name: str) -> str:
        """Return the facts from which a folded step follows."""
        step = self.folded[name]
        return listed(dict.fromkeys([*self._sources(step.special), *self._comparisons(step)]))

    def _comparisons(self, step: Deduction) -> list[str]:
        return [f"${self.maths.in_symbols(each)}$" for each in step.because]

    def _sources(self, names: Iterable[str]) -> list[str]:
        """Trace these variables back through the folded steps, to values that the reader has seen."""
        found = []
        for name in names:
            step = self.folded.get(name)
            if step is None or (name in self._said and not quantities_in(step.tree)):
                found.append(self._special(name, with_reasons=False))
            else:
                found += self._sources([*quantities_in(step.tree), *step.special]) + self._comparisons(step)
        return found

    def _reminders(self, step: Deduction) -> list[Line]:
        """Return a sentence for each folded step that this step is the first to use."""
        lines: list[Line] = []
        for name in step.inputs:
            if name in self.folded and name not in step.special and name not in self._said:
                self._said.add(name)
                folded = self.folded[name]
                lines += self._reminders(folded)
                symbol, same = self.maths.symbol(name), self.maths.in_symbols(folded.tree)
                if not quantities_in(folded.tree):
                    same = self._value(name)
                if symbol != same:
                    noun, reasons = self._noun(name), self._reasons(name)
                    law = folded.law and f" ({folded.law[0].lower()}{folded.law[1:]})"
                    why = f", since {reasons}" if reasons else law
                    lines.append(f"Here {noun and 'the '}{noun}${symbol} = {same}${why}.")
        return lines

    def _derivatives(self, tree: Node) -> list[Line]:
        """Return the derivatives of the user's potential that this formula is the first to need."""
        used = {each.text for each in tree.walk() if each.kind == "call"} & {"dV", "ddV"}
        if not used:
            return []
        new = (used | {"dV"}) - self._said
        self._said |= new
        return derivatives(self.maths, new) if new else []


def step_heading(law: str, title: str) -> str:
    """Return a step's heading, which names the law and its result, unless one name includes the other."""
    if ":" in law or all(re.search(rf"\b{re.escape(word)}\b", law, re.IGNORECASE) for word in title.split()):
        return law
    return title[0].upper() + title[1:] if law.lower() in title.lower() else f"{law}: {title}"
