"""One step of a derivation: the proof of its law, the law, the substitution and the simplified result."""

from collections.abc import Collection, Iterator, Sequence

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import listed
from orbitcalc.core.expression import SYMBOL, Node, parse
from orbitcalc.laws.derivations import derivation_of
from orbitcalc.laws.notation import meaning_of, title_of
from orbitcalc.output.formulas import Notation, formula_text
from orbitcalc.output.working.lettering import Lettering
from orbitcalc.output.working.steps import step_heading
from orbitcalc.output.written import Chain, Line, WrittenStep
from orbitcalc.solver.algebra import named, symbols_of
from orbitcalc.solver.derivation import Deduction
from orbitcalc.solver.rearranging import as_text
from orbitcalc.solver.rules import names_in
from orbitcalc.solver.special_cases import COMPARISONS, quantities_in
from orbitcalc.symbolic.route import Route
from orbitcalc.symbolic.solution import SymbolicSolution

_LONGEST_SUBSTITUTION = 130  # characters; a longer one is harder to follow than to do
_ONE_MASS, _BOTH_MASSES, _TOTAL_MASS = "mu = G*m_1", "mu = G*M_tot", "M_tot = m_1 + m_2"


class DerivationWriter:
    """Writes the steps of one derivation in order, and says each thing only once."""

    def __init__(
        self, symbolic: SymbolicSolution, wanted: Collection[str], lettering: Lettering, notation: Notation
    ) -> None:
        self.symbolic, self.wanted, self.lettering, self.notation = symbolic, wanted, lettering, notation
        self.route = Route(symbolic, [*wanted])
        self.explained: set[str] = set()  # the new symbols whose meaning has been given
        self._written: list[WrittenStep] = []
        self._shown: dict[tuple[str, ...], int] = {}  # the step in which each equation first stood
        self._unseen: set[str] = set()  # the variables that are written as their formulas, and need no step
        self._found = set(self.route.start)  # the variables that are known in the user's symbols by now
        self._slight: dict[str, Deduction] = {}  # the steps that wait to be made remarks
        self._is_binary = False
        self._write_out_mu()
        for step in self.route.steps:
            is_plain_copy = step.tree.kind == "name" and self.route.start >= {*step.special}
            if step.form == "formula" and is_plain_copy and step.gives not in wanted:
                lettering.write_as(step.gives, step.tree)
                self._unseen.add(step.gives)

    def steps(self) -> list[WrittenStep]:
        """Write every step. One that only makes a constant or a copy is a remark where it is used."""
        for step in self.route.setting_up:
            if step.gives not in self._unseen:
                self._add(step, list(self._formula(step, substituting=False)))
        if self.route.equations:
            self._solve_together()
        for step in self.route.steps:
            if step.gives in self.wanted or not (step.idle or step.gives in self._unseen):
                lines = self._verdict(step) if step.form == "verdict" else self._formula(step)
                self._add(step, [*self._remarks(step), *lines])
            elif step.gives not in self._unseen:
                self._slight[step.gives] = step
            self._found.add(step.gives)
        return self._written

    def _write_out_mu(self) -> None:
        """Let G and the masses stand for the gravitational parameter, unless that was given.

        A light body's mass is then also the reduced mass, and the heavy one's the total.
        """
        route = self.route
        steps = {step.gives: step for step in (*route.setting_up, *route.steps)}
        is_light = route.values.holds(parse("light")) or any(
            step.stated == _ONE_MASS for step in steps.values()
        )
        if is_light and "mass2" in route.start and "reduced_mass" not in {*route.start, *steps}:
            self.lettering.write_as("reduced_mass", named("m_2"))
        if is_light and "total_mass" in steps and "mass1" not in route.start:
            self.lettering.write_as("total_mass", named("m_1"))
        if "mu" in route.start or not route.values.holds(parse("gravity")):
            return
        self._is_binary = not is_light
        if "mu" in self.wanted:
            return
        law = _ONE_MASS if is_light else _BOTH_MASSES
        self.lettering.write_as("mu", _sides(law)[1])
        if "mu" in steps and steps["mu"].stated == law:
            self._unseen.add("mu")
        total = steps.get("total_mass")
        if total and total.stated == _TOTAL_MASS and total.gives not in self.wanted:
            self.lettering.write_as(total.gives, total.tree)
            self._unseen.add(total.gives)

    def _add(self, step: Deduction, lines: list[Line]) -> None:
        law = "Verdict" if step.form == "verdict" and step.tree.kind == "name" else step.law
        is_repeated = any(isinstance(line, str) and line.startswith(f"{law}, ") for line in lines)
        title = step_heading("" if is_repeated else law, title_of(step.gives))
        if step.form == "verdict":
            stated = formula = substitution = str(lines[-1]).replace("$", "")
        else:
            sides = [self.lettering.tree(side) for side in self._own_sides(step)]
            formula = self._equation(sides)
            stated = self._equation(self._stated(step) or sides)
            substitution = self._text(self._substituted(step.tree))
        self._written.append(WrittenStep(step.gives, step.law, title, lines, stated, formula, substitution))

    def _formula(self, step: Deduction, substituting: bool = True) -> Iterator[Line]:
        """Yield the way to a step's law, and from there to its variable in the user's symbols."""
        own, stated = self.lettering.variable(step.gives), self._stated(step)
        sides = [self.lettering.tree(side) for side in self._own_sides(step)]
        is_known = _key(stated) in self._shown
        proof = [] if is_known or step.idle else list(self._proof(step))
        yield from proof
        is_rearranged = bool(stated) and stated[0] != own
        if stated and not proof and stated != sides:
            yield from [self._recalled(stated)] if is_known else self._display(stated, own)
        self._shown.setdefault(_key(stated), len(self._written) + 1)

        solving = f"solve for ${self._text(own)}$" + (f" ({step.choice})" if step.choice else "")
        # A value such as γ = 0 needs no mention if the law has been stated for that case alone.
        special = [name for name in step.special if step.idle or name in names_in(step.stated)]
        facts = [*(self._fact(name) for name in special), *map(self._inline_law, step.because)]
        clauses = [f"with {listed(facts)}"] if facts else []
        if step.form == "formula" and (proof or is_rearranged):
            clauses.append("so" if not is_rearranged and _last_left(proof) == self._text(own) else solving)
        if clauses:
            yield _capitalised(", ".join(clauses)) + ":"

        result = self.route.result(step.gives) if substituting else None
        substitution = self._substituted(step.tree) if result else None
        if step.form == "equation":
            yield from self._display(sides, own)
            if substitution and substitution.parts != tuple(sides):
                yield from self._display(substitution.parts, own)
            yield _capitalised(solving) + (":" if result else ".")
            yield from self._display([own, result], own) if result else ()
            return
        # With GM written for μ, M = μ/G would say nothing.
        is_circular = own.kind == "name" and own.text in symbols_of(sides[1])
        forms = [None if is_circular else sides[1], substitution, result]
        distinct = {_ignoring_order(form): form for form in forms if form and form != own}
        if len(distinct) > 2 and substitution and len(as_text(substitution)) > _LONGEST_SUBSTITUTION:
            del distinct[_ignoring_order(substitution)]
        yield from self._display([own, *distinct.values()], own)

    def _proof(self, step: Deduction) -> Iterator[Line]:
        """Yield the lines from first principles to a step's law. Those already shown are only recalled."""
        law = step.stated
        if self._is_binary and not law.startswith("mu = "):
            law = SYMBOL.sub(lambda found: "(G*M_tot)" if found[0] == "mu" else found[0], law)
        for line in derivation_of(law, self.route.values):
            sides = [self.lettering.tree(side) for side in (line.left, line.right)]
            if _key(sides) not in self._shown and sides[0] != sides[1]:
                parts = line.words.split("$")
                parts[1::2] = (self._text(self.lettering.tree(parse(each))) for each in parts[1::2])
                yield "$".join(parts) + ":"
                yield from self._display(sides, self.lettering.variable(step.gives))
            elif line.is_premise and self._shown.get(_key(sides), 0) in range(1, len(self._written) + 1):
                yield self._recalled(sides)

    def _solve_together(self) -> None:
        """Write the equations that set what the laws give equal to the givens, and then their solution."""
        *earlier, last = equations = self.route.equations
        symbols = {each.name: self.lettering.variable(each.name) for each in equations}
        lines: list[Line] = ["Put the steps above together:"]
        for each in equations:
            sides = self.route.sides(each, symbols)
            lines += self._display(sides, symbols[each.name])
            sentence = "Solve for ${}$:" if each is last else "Use this to eliminate ${}$ from the next:"
            lines.append(sentence.format(self._text(symbols[each.name])))
        for each in (last, *reversed(earlier)):
            if result := self.route.result(each.name):
                lines += [] if each is last else ["Substitute back:"]
                lines += self._display([symbols[each.name], result], symbols[each.name])
        law, written = "The laws together", self._equation(sides)
        title = f"{law}: {listed(map(title_of, symbols))}"
        self._written.append(WrittenStep(last.name, law, title, lines, written, written, written))
        self._found.update(symbols)

    def _remarks(self, step: Deduction) -> Iterator[Line]:
        """Yield a remark for each slight step that this step is the first to use."""
        for name in step.inputs:
            if slight := self._slight.pop(name, None):
                yield from self._remarks(slight)
                yield from self._remark(slight)

    def _remark(self, step: Deduction) -> Iterator[Line]:
        """Yield the reason why a variable is a constant or a copy, in one sentence."""
        own, stated = self.lettering.variable(step.gives), self._stated(step)
        sides = [own, self.lettering.tree(step.tree)]
        if stated and stated[0] == own and stated != sides:
            sides.insert(1, stated[1])
        if self._text(sides[-1]) != self._text(own):
            since = f", since {listed(map(self._inline_law, step.because))}" if step.because else ""
            meanings = "".join(f", {each}" for each in self._meanings(sides))
            yield f"{step.law or 'Here'}: ${self._equation(sides)}${since}{meanings}."

    def _verdict(self, step: Deduction) -> Iterator[Line]:
        """Yield a conclusion in words, after the comparisons on which it rests."""
        values, clauses, trees = self.route.values, [], []
        for ground in self.route.derivation.grounds(step.tree):
            if ground.kind in COMPARISONS:
                trees.append(self.lettering.tree(ground))
                clauses.append(self._inline_law(ground))
            else:
                clauses += [meaning_of(each, values[each].item()) for each in quantities_in(ground)]
        meaning = meaning_of(step.gives, values[step.gives].item())
        formula = self.symbolic.formulas([step.gives]).get(step.gives)
        conditions = [f"${self._text(each.tree)}$" for each in formula.conditions] if formula else []
        opening = f"If {listed(conditions)}, then" if conditions else "Here"
        reason = ", ".join([listed(clauses), *self._meanings(trees)])
        yield f"{opening} {reason}, so {meaning}." if clauses else f"{opening} {meaning}."

    def _display(self, sides: Sequence[Node], own: Node) -> Iterator[Line]:
        """Yield a chain of equalities, and the meanings of its new symbols. A step's title names its own."""
        self._shown.setdefault(_key(sides[:2]), len(self._written) + 1)
        self.explained.add(own.text)
        left, *rights = map(self._text, sides)
        yield Chain(left, rights)
        yield from (f"{each}." for each in self._meanings(sides))

    def _meanings(self, trees: Sequence[Node]) -> list[str]:
        """Return a clause that says what the symbols in some formulas are, if any has not been explained."""
        new = [letter for letter in self.lettering.new_in(trees) if letter not in self.explained]
        self.explained.update(new)
        clauses = [f"${self._text(named(letter))}$ is {self.lettering.meaning(letter)}" for letter in new]
        return [f"where {listed(clauses)}"] if clauses else []

    def _recalled(self, sides: Sequence[Node]) -> str:
        return f"From step {self._shown[_key(sides)]}, ${self._equation(sides)}$."

    def _stated(self, step: Deduction) -> list[Node]:
        """Return the sides of a step's law as a book states it, or none if that would say nothing."""
        if " = " not in step.stated or "mod(" in step.stated:
            return []
        left, right = map(self.lettering.tree, _sides(step.stated))
        return [] if left == right else [left, right]

    def _own_sides(self, step: Deduction) -> Sequence[Node]:
        return (
            step.tree.parts if step.form == "equation" else (named(QUANTITIES[step.gives].symbol), step.tree)
        )

    def _substituted(self, tree: Node) -> Node:
        """Return a formula with the variables that have been found in the user's symbols."""

        def formula_of(name: str) -> Node | None:
            quantity = QUANTITIES[name]
            is_usable = name in self._found and quantity.kind.numeric and not quantity.vector
            return self.route.result(name) if is_usable else None

        return self.lettering.tree(tree, formula_of)

    def _fact(self, name: str) -> str:
        value = self.route.result(name) or named(QUANTITIES[name].symbol)
        return f"${self._equation([self.lettering.variable(name), value])}$"

    def _inline_law(self, tree: Node) -> str:
        return f"${self._text(self.lettering.tree(tree))}$"

    def _equation(self, sides: Sequence[Node]) -> str:
        return " = ".join(map(self._text, sides))

    def _text(self, tree: Node) -> str:
        return formula_text(tree, self.notation).replace("==", "=")


def _sides(equation: str) -> list[Node]:
    return [parse(side) for side in equation.split(" = ")]


def _key(sides: Sequence[Node]) -> tuple[str, ...]:
    return tuple(map(as_text, sides))


def _ignoring_order(tree: Node) -> str:
    """Return a text that two formulas share if they differ only in the order of their terms or factors."""
    return "".join(sorted(formula_text(tree, "unicode")))


def _last_left(lines: Sequence[Line]) -> str:
    return next((line.left for line in reversed(lines) if isinstance(line, Chain)), "")


def _capitalised(sentence: str) -> str:
    return sentence[0].upper() + sentence[1:]
