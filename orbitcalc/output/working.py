"""The working: the formulas that really ran, with the numbers put in."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.dates import date_text
from orbitcalc.core.wording import DIGITS, number_text, unit_text
from orbitcalc.output.cells import cell_texts
from orbitcalc.output.display import Display, Shown
from orbitcalc.output.typeset import (
    ATOM,
    PRODUCT,
    SUM,
    Piece,
    Typesetter,
    latex_number,
    latex_unit,
    symbol_text,
)
from orbitcalc.solver.solution import Solution, Step


class Known(NamedTuple):
    title: str
    statement: str
    source: str


class WrittenStep(NamedTuple):
    name: str
    law: str
    formula: str
    substitution: str
    result: str
    solved: bool  # the result is a root or a verdict, and does not continue the line above


class Working(NamedTuple):
    givens: list[Known]
    constants: list[Known]
    steps: list[WrittenStep]


def write_working(
    solution: Solution, targets: Sequence[str], display: Display, latex: bool = False
) -> Working:
    """What leads to the targets, or else to the answer."""
    needed = solution.behind(name for name in targets or solution.answer if name in solution.values)
    writer = _Writer(solution, display._replace(digits=max(display.digits, DIGITS)), latex, needed)
    known = [
        name
        for name in QUANTITIES
        if name in needed and (name in solution.given or name not in solution.steps)
    ]
    known = [name for name in known if QUANTITIES[name].may_be_given]
    givens = [name for name in known if name not in solution.assumed and solution.origins[name]]
    return Working(
        [*(writer.definition(*each) for each in solution.definitions), *map(writer.known, givens)],
        [writer.known(name) for name in known if name not in givens],
        [writer.step(step) for name, step in solution.steps.items() if name in needed and step.law],
    )


class _Writer:
    def __init__(self, solution: Solution, display: Display, latex: bool, needed: set[str]) -> None:
        self.solution, self.digits, self.latex = solution, display.digits, latex
        self.units = display.readable_units([solution], sorted(needed))

    def symbol(self, name: str) -> str:
        return symbol_text(QUANTITIES[name].symbol, self.latex)

    def quantity(self, numbers: Sequence[str], unit: str) -> Piece:
        text = ", ".join(map(latex_number, numbers) if self.latex else numbers)
        if len(numbers) > 1 or "±" in numbers[0]:
            text = rf"\left({text}\right)" if self.latex else f"({text})"
        shown = (
            latex_unit(unit_text(unit))
            if self.latex
            else "°"
            if unit == "deg"
            else f" {unit_text(unit)}".rstrip()
        )
        bare = not unit and not (self.latex and "e" in numbers[0])
        # A number with a unit is bracketed wherever it is a factor, so that no unit can be misread.
        return Piece(
            text + shown,
            SUM if text.startswith("-") else ATOM if bare else PRODUCT + 1 if unit == "deg" else SUM + 0.5,
        )

    def value(self, name: str, in_angle: bool = False) -> Piece:
        """In SI, so that the arithmetic on the page is the arithmetic done."""
        kind, value = self.solution.kind_of(name), self.solution.values[name].reshape(-1)
        if not kind.numeric:
            word = date_text(value[0]) if kind is kinds.DATE else str(value[0]).lower()
            return Piece(rf"\text{{{word}}}" if self.latex else word)
        unit, value = ("deg", np.degrees(value)) if in_angle and kind is kinds.ANGLE else (kind.si, value)
        digits = self.digits
        if name == "eccentricity" and 0 < abs(1 - value[0]) < 0.01:  # keep the digits of 1 − e
            digits = min(17, digits - int(np.log10(abs(1 - value[0]))))
        return self.quantity([number_text(float(each), digits) for each in value], unit)

    def result(self, name: str, readable_first: bool = False) -> str:
        forms = [self.value(name).text]
        if QUANTITIES[name].kind.numeric:
            unit: Shown = self.units[name]
            forms.append(self.quantity(cell_texts(self.solution, name, unit, self.digits), unit.unit).text)
        return " = ".join(dict.fromkeys(reversed(forms) if readable_first else forms))

    def known(self, name: str) -> Known:
        statement = f"{self.symbol(name)} = {self.result(name, readable_first=True)}"
        return Known(QUANTITIES[name].title, statement, self.solution.assumed.get(name, ""))

    def definition(self, title: str, written: str) -> Known:
        as_typed = Typesetter(lambda name, _: Piece(symbol_text(name, self.latex)), self.latex)
        return Known(title, as_typed.formula(written), "")

    def search(self, step: Step) -> WrittenStep:
        def words(text: str) -> str:
            return rf"\text{{{text}}}" if self.latex else text

        symbol, matched = self.symbol(step.gives), ", ".join(map(self.symbol, step.inputs))
        formula = f"{words('vary ')}{symbol}{words(' until the laws give the stated ')}{matched}"
        stated = ", ".join(f"{self.symbol(name)} = {self.value(name).text}" for name in step.inputs)
        return WrittenStep(
            step.gives, step.law, formula, stated, f"{symbol} = {self.result(step.gives)}", True
        )

    def step(self, step: Step) -> WrittenStep:
        if step.form == "search":
            return self.search(step)

        def as_symbol(symbol: str, _: bool) -> Piece:
            return Piece(self.symbol(BY_SYMBOL[symbol].name))

        def as_number(symbol: str, in_angle: bool) -> Piece:
            name = BY_SYMBOL[symbol].name
            return as_symbol(symbol, in_angle) if name == step.gives else self.value(name, in_angle)

        formula = Typesetter(as_symbol, self.latex).formula(step.written)
        written = step.written.partition(" = ")[2] if step.form == "formula" else step.written
        substitution = Typesetter(as_number, self.latex, numbers=True).formula(written)
        result = self.result(step.gives)
        if step.form != "formula":
            result = f"{self.symbol(step.gives)} = {result}"
        return WrittenStep(step.gives, step.law, formula, substitution, result, step.form != "formula")


def step_lines(step: WrittenStep) -> list[tuple[str, str]]:
    """A step as lines to align: what stands before the point of alignment, and what after."""
    if step.solved:
        return [("", step.formula), ("", step.substitution), ("", f"⇒ {step.result}")]
    left, _, right = step.formula.partition(" = ")
    repeated = step.result == step.substitution or step.result.startswith(step.substitution + " = ")
    middle = (
        []
        if repeated or not re.search(r"\d", step.substitution) or step.substitution == right
        else [step.substitution]
    )
    return [(left, f"= {right}"), *(("", f"= {text}") for text in (*middle, step.result) if text != right)]


def step_title(step: WrittenStep) -> str:
    title = QUANTITIES[step.name].title
    return step.law if title.lower() in step.law.lower() else f"{step.law}: {title}"


def working_text(working: Working) -> str:
    blocks = []
    width = max((len(known.title) for known in (*working.givens, *working.constants)), default=0)
    for title, knowns in (("Given", working.givens), ("Constants and defaults", working.constants)):
        lines = [f"  {k.title:{width}}  {k.statement}" + (k.source and f"  ({k.source})") for k in knowns]
        blocks += ["\n".join([title, *lines])] if knowns else []
    for number, step in enumerate(working.steps, 1):
        pairs = step_lines(step)
        margin = " " * len(f"{number}. ")
        lines = [margin + f"{left:{len(pairs[0][0])}} {right}"[not pairs[0][0] :] for left, right in pairs]
        blocks.append("\n".join([f"{number}. {step_title(step)}", *lines]))
    return "\n\n".join(blocks) + "\n"
