"""What the Python functions return for a problem in symbols."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from orbitcalc.api.keywords import in_keywords
from orbitcalc.api.result import AbsentResult, Result
from orbitcalc.api.symbolic_keywords import read_symbolic_call
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.expression import Node
from orbitcalc.solver.command import Command
from orbitcalc.symbolic.conditions import Condition
from orbitcalc.symbolic.expressions import Expression, expression_of, symbol_named
from orbitcalc.symbolic.solution import Formula, SymbolicSolution
from orbitcalc.symbolic.solve import solve_in_symbols

# What a printed formula or condition may hold, though a typed one may not.
_ONLY_PRINTED = {
    "vector": lambda *parts: sympy.ImmutableMatrix(parts),
    "abs": sympy.Abs,
    "cot": sympy.cot,
    "<": sympy.Lt,
    ">": sympy.Gt,
}


class SymbolicResult(Result):
    """A `Result` whose numbers are SymPy expressions in positive symbols, with angles in radians.

    A vector is a matrix of three rows. Each formula is derived when it is first read. One that has no closed
    form is not among the keys, and reading it raises an error that shows the equation to solve.
    """

    def __init__(self, symbolic: SymbolicSolution, inherited: Sequence[Condition] = ()) -> None:
        """`inherited` has the conditions of the givens, if they are an earlier problem's formulas."""
        sample = symbolic.sample
        self._symbolic, self._inherited = symbolic, inherited
        self._formulas: dict[str, Formula | str] = {}  # or why there is none
        self._answer, self._shown = sample.answer, sample.results
        self._possible = list(sample.command.results)
        self._found = set(self._possible)  # the formula's own error says why one is absent

        self.command = sample.command.name
        self.body = sample.body if symbolic.in_numbers else symbolic.named_body
        self.given = list(sample.given)
        self.tables = {}
        self.warnings = [in_keywords(notice.message.text()) for notice in symbolic.notices]
        self.cautions = [in_keywords(notice.message.text()) for notice in symbolic.notices if notice.suspect]

    @cached_property
    def _names(self) -> list[str]:  # type: ignore[override]
        return self._with_formulas(self._shown)

    def __getitem__(self, name: str) -> Any:
        return python_value(self._existing_formula(name))

    def conditions(self, name: str | None = None) -> list[Any]:
        """Return the inequalities under which a result holds, or with no name, under which all do."""
        formulas = map(self._existing_formula, [name] if name else self._names)
        return relationals([*self._inherited, *(each for formula in formulas for each in formula.conditions)])

    def uncertainty(self, name: str) -> Any:
        raise InputError("a formula has no uncertainty. Give numbers, and leave out symbols=True.")

    def __repr__(self) -> str:
        shown = self._with_formulas(self._answer) or self._names[:3]
        return f"<orbitcalc {self.command}: {', '.join(f'{name}={self[name]}' for name in shown)}, ...>"

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle. The solver is left out, so it derives every formula now."""
        self._with_formulas(self._possible)
        return {**vars(self), "_symbolic": None}

    def _with_formulas(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if isinstance(self._formula(name), Formula)]

    def _formula(self, name: str) -> Formula | str:
        if name not in self._formulas:
            try:
                self._formulas[name] = self._symbolic.formula(name)
            except OrbitError as error:
                self._formulas[name] = in_keywords(str(error))
        return self._formulas[name]

    def _existing_formula(self, name: str) -> Formula:
        found = self._formula(self._existing_name(str(name)))
        if isinstance(found, str):
            raise AbsentResult(found)
        return found


def python_value(formula: Formula) -> Any:
    """Return a word or a truth as it is, and a formula as SymPy builds it from its printed form."""
    return _evaluated(formula.tree) if formula.tree else formula.expression


def relationals(conditions: Iterable[Condition]) -> list[Any]:
    return list(dict.fromkeys(_evaluated(each.tree) for each in conditions))


def _evaluated(tree: Node) -> Expression:
    # The simplifier's own expressions have unevaluated parts, which would not equal those built by hand.
    return expression_of(tree, symbol_named, _ONLY_PRINTED)


def symbolic_result_of(command: Command, keywords: Mapping[str, Any]) -> SymbolicResult:
    """Solve a call in symbols."""
    try:
        return SymbolicResult(solve_in_symbols(command, *read_symbolic_call(command, keywords)))
    except OrbitError as error:
        raise type(error)(in_keywords(str(error))) from None
