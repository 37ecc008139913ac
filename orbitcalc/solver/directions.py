"""A law solved for one of its symbols."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node, parse, symbols_in
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import wrap
from orbitcalc.solver.evaluation import Values, compiled
from orbitcalc.solver.rearranging import as_text, isolate
from orbitcalc.solver.rules import Form, Law, names_in


class Direction:
    """It is rearranged only when a route first considers it, since a call uses few of the directions."""

    def __init__(self, law: Law, symbol: str, form: Form, second_best: bool = False) -> None:
        self.law, self.symbol, self.form, self.second_best = law, symbol, form, second_best
        self.quantity = BY_SYMBOL[symbol]
        self.gives = self.quantity.name
        if callable(form):
            parameters = form.__code__.co_varnames[: form.__code__.co_argcount]
            self.reads = [BY_SYMBOL[law.renamed.get(each, each)].name for each in parameters]
        else:
            self.reads = [name for name in names_in(form) if name != self.gives]
        written = [name for name in names_in(law.equation) if name != self.gives]
        self.inputs = written if law.name else self.reads  # those that the working shows
        self.conditions = [each for each in (*law.when.split("; "), law.only_if.get(symbol)) if each]
        tested = [name for each in self.conditions for name in names_in(each)]
        self.needs = [*tested, *self.inputs, *self.reads]

    @cached_property
    def branches(self) -> list[Node]:
        """What is computed, unless a function does it."""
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
        differences = (node for branch in self.branches for node in branch.walk() if node.kind == "-")
        symbols = {leaf.text for node in differences for leaf in node.walk() if leaf.kind == "name"}
        return {BY_SYMBOL[each].name for each in symbols - {"pi"}} | {*names_in(self.law.fragile)}

    @cached_property
    def _functions(self) -> list[Callable[[Values], Any]]:
        return list(map(compiled, self.branches))

    def solutions(self, values: Values) -> list[Array]:
        """One for each branch, whether or not it is finite and in range."""
        if callable(self.form):
            found = self.form(*[values[name] for name in self.reads])
            found = found if isinstance(found, list) else [found]
        else:
            found = [function(values) for function in self._functions]
        found = [np.array(each, copy=None, ndmin=1) for each in found]
        if not self.quantity.kind.numeric:
            return list(found)
        return [wrap(each) if self.quantity.wraps else each + 0.0 for each in found]  # no negative zero

    def written(self, branch: int) -> str | None:
        """As the working shows it; None if the law cannot be rearranged, so that this is a root."""
        forms = isolate(self.law.equation, self.symbol) if " = " in self.law.equation else []
        return f"{self.symbol} = {as_text(forms[min(branch, len(forms) - 1)])}" if forms else None


@cache
def directions_of(law: Law) -> list[Direction]:
    symbols = symbols_in(law.gives or law.equation)
    if not law.gives and symbols[0].endswith("_vec"):  # a vector cannot be divided by
        symbols = [symbol for symbol in symbols if symbol.endswith("_vec")]
    directions = []
    for symbol in symbols:
        forms = law.exactly.get(symbol, law.equation)
        for index, form in enumerate(forms if isinstance(forms, tuple) else (forms,)):
            directions.append(Direction(law, symbol, form or law.equation, second_best=index > 0))
    return directions
