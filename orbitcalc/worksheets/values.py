"""Values as results. Arithmetic gets a solution of its own, to be shown and checked as any result is."""

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.kinds import DATE, Kind
from orbitcalc.core.quantity import Derived, Quantity
from orbitcalc.core.question import Question
from orbitcalc.core.units.dimensions import MOMENT
from orbitcalc.reading.amounts import Amount, components
from orbitcalc.reading.conversion import kind_of
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution
from orbitcalc.worksheets.answers import Value
from orbitcalc.worksheets.correlation import TrackedSolution

ARITHMETIC = Command("arithmetic", "", lambda _: None, laws=[], headline="", main="", needs="")


def result_of(problem: TrackedSolution, name: str) -> Value:
    """Return one result of a command as a value."""
    if QUANTITIES[name].kind is DATE:
        return Value(problem.solution, name, Amount(problem.solution.values[name][0], MOMENT))
    return Value(problem.solution, name, problem.amount(name) if QUANTITIES[name].kind.numeric else None)


def value_of(amount: Amount, kind: Kind | None = None) -> Value:
    """Return an amount as the one result of a solution that is made for it."""
    shape = (3, 1) if amount.is_vector else (1,)
    name = Derived("value")
    name.quantity = Quantity(name, name, kind or kind_of(amount.dimension), "", vector=amount.is_vector)
    value = np.reshape(amount.value, shape) + 0.0
    name.needs, name.warnings, name.evaluate = (), (), lambda _values, _natural: value
    sigma = np.broadcast_to(amount.sigma, shape)
    solution = Solution(
        command=ARITHMETIC,
        question=Question({}, {"derived": [name]}),
        values={name: value},
        given=[],
        assumed={},
        steps={},
        origins={name: frozenset()},
        notices=[],
        remedy=lambda _: "",
        sigmas={name: sigma} if sigma.any() else {},
    )
    amount = amount if amount.is_vector else components(amount)[0]
    return Value(solution, name, amount._replace(number=None, typed=None))
