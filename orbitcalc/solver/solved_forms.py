"""A solved form is a law rearranged for one of its symbols. A plan is made of them."""

from collections.abc import Callable, Mapping
from functools import cache, cached_property
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap
from orbitcalc.solver.evaluation import Values, compiled, with_scalars
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Form, Law, names_in, parameters_of

BLOCK = 25_000  # rows. Fresh memory for longer arrays takes longer than the arithmetic on them


class SolvedForm:
    """A law solved for one symbol.

    It is rearranged only on first use, since a call needs few of the forms.
    """

    def __init__(self, law: Law, symbol: str, form: Form, second_best: bool = False) -> None:
        self.law, self.symbol, self.form, self.second_best = law, symbol, form, second_best
        self.quantity = BY_SYMBOL[symbol]
        self._is_number = self.quantity.kind.numeric
        self.gives, self._wraps = self.quantity.name, self.quantity.wraps
        if callable(form):
            self.reads = [BY_SYMBOL[law.arguments.get(each, each)].name for each in parameters_of(form)]
        else:
            self.reads = _names_besides(self.gives, form)
        # The working shows the inputs of the law as it is written, whatever the stable form reads.
        self.inputs = _names_besides(self.gives, law.equation) if law.name else self.reads
        self.conditions, tested = _conditions(law.when, law.only_if.get(symbol, ""))
        self.needs = [*tested, *self.inputs, *self.reads]

    @cached_property
    def branches(self) -> list[Node]:
        """The expression for each solution. There is none if a function computes them."""
        if callable(self.form):
            return []
        if " = " in self.form:
            return isolate(self.form, self.symbol)
        upper, lower = (self.form.translate(str.maketrans("±∓", signs)) for signs in ("+-", "-+"))
        return [parse(text) for text in dict.fromkeys((upper, lower))]

    @cached_property
    def exists(self) -> bool:
        return callable(self.form) or bool(self.branches)

    @cached_property
    def several(self) -> bool:
        """Whether it can have more than one solution."""
        if callable(self.form):
            return bool(self.law.choices)
        return len(self.branches) > 1

    @cached_property
    def magnified(self) -> set[str]:
        """The quantities whose rounding it can magnify: those that it subtracts, and the law's fragile."""
        symbols = {symbol for branch in self.branches for symbol in _subtracted(branch)}
        return {BY_SYMBOL[each].name for each in symbols - {"pi"}} | {*names_in(self.law.fragile)}

    @cached_property
    def _functions(self) -> list[Callable[[Values], Any]]:
        return list(map(compiled, self.branches))

    def solutions(self, values: Values) -> list[Array]:
        """Return the value on each branch, whether or not it is finite and in range."""
        if callable(self.form):
            found = self.form(*[values[name] for name in self.reads])
            found = found if isinstance(found, list) else [found]
        else:
            inputs = with_scalars(values, self.reads)
            found = [function(inputs) for function in self._functions]
        if self._wraps:
            return [wrap(np.atleast_1d(each)) for each in found]
        # Adding zero clears a negative zero.
        return [np.array(each + 0.0 if self._is_number else each, copy=None, ndmin=1) for each in found]

    def solutions_in_blocks(self, values: Mapping[str, Array], size: int) -> list[Array]:
        """Compute `size` rows a block at a time, so that each operation reuses a little memory."""
        if size <= BLOCK or self.several or not self.quantity.kind.numeric:
            return self.solutions(values)
        long = [name for name in self.reads if values[name].shape[-1] > 1]
        if not long:
            return self.solutions(values)
        for start in range(0, size, BLOCK):
            rows = np.s_[..., start : start + BLOCK]
            (block,) = self.solutions({**values, **{name: values[name][rows] for name in long}})
            if start == 0:
                whole = np.empty((*block.shape[:-1], size), block.dtype)
            whole[rows] = block
        return [whole]

    def written(self, branch: int) -> str | None:
        """Return the formula that the working shows, or None if the law cannot be rearranged."""
        forms = isolate(self.law.equation, self.symbol) if " = " in self.law.equation else []
        return f"{self.symbol} = {as_text(forms[min(branch, len(forms) - 1)])}" if forms else None


def _subtracted(node: Node) -> list[str]:
    """Return the symbols that take part in a subtraction."""
    if node.kind == "-":
        return [leaf.text for leaf in node.walk() if leaf.kind == "name"]
    return [symbol for part in node.parts if part.parts for symbol in _subtracted(part)]


def _names_besides(name: str, text: str) -> list[str]:
    names = list(names_in(text))
    if name in names:
        names.remove(name)
    return names


@cache
def _conditions(when: str, only_if: str) -> tuple[list[str], list[str]]:
    """Return each condition, and the names in them. Many laws share theirs."""
    conditions = [each for each in (*when.split("; "), only_if) if each]
    return conditions, [name for each in conditions for name in names_in(each)]


@cache
def solved_forms(law: Law) -> list[SolvedForm]:
    """Return the law solved for each symbol that it may give."""
    symbols = symbols_in(law.gives or law.equation)
    if not law.gives and BY_SYMBOL[symbols[0]].vector:  # a vector cannot be divided by
        symbols = tuple(symbol for symbol in symbols if BY_SYMBOL[symbol].vector)
    forms = []
    for symbol in symbols:
        ways = law.stable_form.get(symbol, law.equation)
        for index, form in enumerate(ways if isinstance(ways, tuple) else (ways,)):
            forms.append(SolvedForm(law, symbol, form or law.equation, second_best=index > 0))
    return forms
