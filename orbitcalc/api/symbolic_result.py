"""What the Python functions return for a problem in symbols."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NoReturn

import sympy

from orbitcalc.api.keywords import in_keywords
from orbitcalc.api.result import READ_IT_FIRST, AbsentResult, Result
from orbitcalc.api.showing import Shown, answer_text, sheet_html, steps_from
from orbitcalc.api.symbolic_keywords import read_symbolic_call
from orbitcalc.core.config import CONFIG
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.expression import Node
from orbitcalc.output.display import Display
from orbitcalc.output.formula_sheet import make_formula_sheet
from orbitcalc.output.working.derivation import write_derivation
from orbitcalc.reading.config import using_config
from orbitcalc.solver.command import Command
from orbitcalc.solver.rules import variables_of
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

    def __init__(
        self,
        symbolic: SymbolicSolution,
        inherited: Sequence[Condition] = (),
        asking_for: Callable[[str], SymbolicSolution] | None = None,
    ) -> None:
        """`inherited` has the conditions of the givens, if they are an earlier problem's formulas.

        `asking_for` solves again with a result asked for by name, since some laws are used only then.
        """
        sample = symbolic.sample
        self._symbolic, self._inherited, self._asking_for = symbolic, inherited, asking_for
        self._formulas: dict[str, Formula | str] = {}  # or why there is none
        self._usual = sample.results
        self._possible = list(sample.command.results)
        tried = {*sample.values, *variables_of(sample.plan.laws)}
        self._untried = set(self._possible) - tried

        self.command = sample.command.name
        self.body = sample.body if symbolic.in_numbers else symbolic.named_body
        self.given = list(sample.given)
        self.tables = {}
        self.warnings = [in_keywords(notice.message.text()) for notice in symbolic.notices]
        self.cautions = [in_keywords(notice.message.text()) for notice in symbolic.notices if notice.suspect]

    @cached_property
    def _names(self) -> list[str]:  # type: ignore[override]
        return self._with_formulas(self._usual)

    def __getitem__(self, name: str) -> Any:
        return python_value(self._existing_formula(name))

    def conditions(self, name: str | None = None) -> list[Any]:
        """Return the inequalities under which a result holds, or with no name, under which all do."""
        formulas = map(self._existing_formula, [name] if name else self._names)
        return relationals([*self._inherited, *(each for formula in formulas for each in formula.conditions)])

    def uncertainty(self, name: str) -> Any:
        raise InputError("a formula has no uncertainty. Give numbers, and leave out symbols=True.")

    @property
    def steps(self) -> str:
        """The derivation, as --steps prints it. A notebook typesets it."""
        if not (symbolic := self._symbolic):
            raise InputError("a pickled result has no solver, which steps needs. Make the call again.")
        plain, latex = write_derivation(symbolic, (), "unicode"), write_derivation(symbolic, (), "latex")
        return steps_from([("", plain, latex)])

    def plot(self, view: str | None = None, *, get: str | Sequence[str] = ()) -> NoReturn:
        raise InputError("a picture needs numbers. Give them in place of the symbols.")

    def to_table(self, *names: str) -> NoReturn:
        raise InputError("a table needs numbers. For the formulas, use dict(result).")

    @cached_property
    def _shown(self) -> Shown:
        plain = make_formula_sheet(self._symbolic, Display(), "plain")
        return Shown(answer_text(plain), sheet_html(make_formula_sheet(self._symbolic, Display(), "latex")))

    def __getstate__(self) -> dict[str, Any]:
        """Return the state to pickle. The solver is left out, so it derives every formula now."""
        formulas = {
            name: f"{name} {READ_IT_FIRST}" if name in self._untried else self._formula(name)
            for name in self._possible
        }
        left_out = {"_symbolic": None, "_asking_for": None}
        return {**vars(self), **left_out, "_formulas": formulas, "_shown": self._shown}

    def _with_formulas(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if isinstance(self._formula(name), Formula)]

    def _formula(self, name: str) -> Formula | str:
        if name not in self._formulas:
            try:
                ask = self._asking_for if name in self._untried else None
                self._formulas[name] = (ask(name) if ask else self._symbolic).formula(name)
                self._untried.discard(name)
            except OrbitError as error:
                self._formulas[name] = in_keywords(str(error))
        return self._formulas[name]

    def _existing_formula(self, name: str) -> Formula:
        found = self._formula(self._proper_name(str(name)))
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
        givens, settings = read_symbolic_call(command, keywords)
        config = CONFIG.get()

        def asking_for(name: str) -> SymbolicSolution:
            with using_config(config):
                return solve_in_symbols(command, givens, {**settings, "named": [name]})

        return SymbolicResult(solve_in_symbols(command, givens, settings), asking_for=asking_for)
    except OrbitError as error:
        raise type(error)(in_keywords(str(error))) from None
