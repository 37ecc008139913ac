"""The working in symbols: a derivation from first principles.

`symbolic/route.py` chooses the steps, `lettering` the symbols, and `derived_steps` writes each step. This
module adds what is given and the answer, with the conditions under which that holds.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import SYMBOL
from orbitcalc.core.quantity import Derived
from orbitcalc.laws.notation import title_of
from orbitcalc.output.display import Display
from orbitcalc.output.formulas import Notation, formula_text
from orbitcalc.output.records import Record
from orbitcalc.output.working.derived_steps import DerivationWriter
from orbitcalc.output.working.lettering import Lettering
from orbitcalc.output.working.maths import MathsWriter
from orbitcalc.output.written import Chain, Known, Line, Working
from orbitcalc.solver.command import OwnSolver
from orbitcalc.solver.solution import DEFAULT
from orbitcalc.symbolic.solution import SymbolicSolution


def write_derivation(
    symbolic: SymbolicSolution, targets: Sequence[str], notation: Notation, display: Display | None = None
) -> Working:
    """Return the derivation of the targets, or of the answer if there are none."""
    return _Page(symbolic, targets, notation, display or Display()).working()


def derivation_records(symbolic: SymbolicSolution, targets: Sequence[str]) -> list[Record]:
    """Return a JSON record for each step of the derivation."""
    page = _Page(symbolic, targets, "plain", Display())
    steps, in_latex = page.working().steps, write_derivation(symbolic, targets, "latex").steps
    records, unlisted = [], dict(page.lettering.new)
    for step, typeset in zip(steps, in_latex, strict=True):
        lines = [_line_record(*pair) for pair in zip(step.lines, typeset.lines, strict=True)]
        words = {word for line in step.lines for word in SYMBOL.findall(_maths_in(line))}
        symbols = {letter: unlisted.pop(letter) for letter in [*unlisted] if letter in words}
        records.append(
            {
                "name": step.name,
                "law": step.law,
                "equation": step.equation,
                "formula": step.formula,
                "latex": typeset.formula,
                "substitution": step.substitution,
                "lines": lines,
                "symbols": {
                    letter: {
                        "quantity": BY_SYMBOL[symbol].name if symbol in BY_SYMBOL else None,
                        "meaning": page.lettering.meaning(letter),
                    }
                    for letter, symbol in symbols.items()
                },
            }
        )
    return records


def _maths_in(line: Line) -> str:
    return " ".join([line.left, *line.rights] if isinstance(line, Chain) else line.split("$")[1::2])


def _line_record(plain: Line, latex: Line) -> dict[str, str]:
    if isinstance(plain, Chain) and isinstance(latex, Chain):
        return {
            "equation": " = ".join([plain.left, *plain.rights]),
            "latex": " = ".join([latex.left, *latex.rights]),
        }
    return {"words": str(plain).replace("$", "")}


class _Page:
    """One derivation, in one notation."""

    def __init__(
        self, symbolic: SymbolicSolution, targets: Sequence[str], notation: Notation, display: Display
    ) -> None:
        self.symbolic, self.notation = symbolic, notation
        sample = symbolic.sample
        self.formulas = symbolic.formulas([*(targets or sample.answer), *sample.question.derived])
        self.lettering = Lettering(symbolic)  # after the formulas, which may bring in letters for constants
        real = symbolic.in_numbers
        self._maths = MathsWriter(real or sample, [*(real or sample).values], display, notation == "latex")

    def working(self) -> Working:
        sample = self.symbolic.sample
        wanted = [
            each for name in self.formulas for each in (name.needs if isinstance(name, Derived) else [name])
        ]
        if isinstance(sample.command.solve, OwnSolver):  # which has no laws to derive
            return Working([], [], [], [*self._answers()], sample)
        with np.errstate(all="ignore"):
            writer = DerivationWriter(self.symbolic, wanted, self.lettering, self.notation)
            known = {name: self._known(name, writer) for name in writer.route.mentioned}
            steps = writer.steps()
        return Working(
            givens=[each for name, each in known.items() if each and name not in sample.assumed],
            constants=[each for name, each in known.items() if each and name in sample.assumed],
            steps=steps,
            answers=[*self._answers()],
            solution=sample,
        )

    def _known(self, name: str, writer: DerivationWriter) -> Known | None:
        """Return a given or a constant. Only a real value has a source, and a sample's is never shown."""
        if not QUANTITIES[name].kind.numeric or not (formula := writer.route.result(name)):
            return None
        symbol = self.lettering.variable(name)
        writer.explained.add(symbol.text)
        sides = [formula_text(each, self.notation) for each in (symbol, formula)]
        source = self.symbolic.sample.assumed.get(name, "")
        if not self.symbolic.in_numbers:
            source = DEFAULT if source.startswith(DEFAULT) else ""
        values = self._value(name) if formula.kind != "number" else []
        return Known(title_of(name), " = ".join(dict.fromkeys([*sides, *values])), source)

    def _answers(self) -> Iterator[Known]:
        for name, formula in self.formulas.items():
            if not formula.tree:
                word = str({True: "yes", False: "no"}.get(formula.expression, formula.expression))
                yield Known(title_of(name), self._maths.symbols.words(word))
                continue
            trees = (
                [formula.tree] if isinstance(name, Derived) else [self.lettering.variable(name), formula.tree]
            )
            sides = [*(formula_text(tree, self.notation) for tree in trees), *self._value(name)]
            yield Known(
                name if isinstance(name, Derived) else title_of(name), " = ".join(dict.fromkeys(sides))
            )
        for condition in dict.fromkeys(
            each for formula in self.formulas.values() for each in formula.conditions
        ):
            reason = f"so that {condition.words}" if condition.words else ""
            yield Known("provided that", formula_text(condition.tree, self.notation), reason)

    def _value(self, name: str) -> list[str]:
        real = self.symbolic.in_numbers
        return [self._maths.readable(name)] if real and name in real.values else []
