"""The run behind an answer, in which every value must be finite and within its quantity's range."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from orbitcalc.core.errors import ImpossibleError, NumericalError, OrbitError
from orbitcalc.core.quantity import Quantity
from orbitcalc.physics import Array
from orbitcalc.solver.evaluation import lacks_real_value
from orbitcalc.solver.plan import Plan, Run, Step
from orbitcalc.solver.restarts import Choices, Refusal, Retry, unanimous
from orbitcalc.solver.solved_forms import SolvedForm

# From an error, a message template, the variables to blame and the template's other fields.
Blame = Callable[[type[OrbitError], str, Iterable[str], dict[str, Any]], Refusal]

_CHECK = "Check their values and units."


class CheckedRun(Run):
    def __init__(self, plan: Plan, size: int, choices: Choices, blame: Blame) -> None:
        super().__init__(plan, {})
        self._size, self._choices, self._blame = size, choices, blame

    def compute(self, step: Step) -> Array:
        assert step.solved_form
        return self.solutions(step.solved_form)[step.branch]

    def solutions(self, form: SolvedForm) -> dict[int, Array]:
        """Return the different solutions that are in range, by branch. There is at least one."""
        quantity, inputs = form.quantity, {name: self[name] for name in form.inputs + form.reads}
        found = self._without_overflow(form, inputs)
        if len(found) == 1 and _all_in_range(quantity, found[0]):  # the usual case, which needs no masks
            return {0: found[0]}
        finite = {branch: value for branch, value in enumerate(found) if unanimous(_finite(value))}
        solutions: dict[int, Array] = {}
        for branch, value in finite.items():
            fits = quantity.vector or unanimous(quantity.allowed.admits(value))
            if fits and not any(unanimous(value == other) for other in solutions.values()):
                solutions[branch] = value
        if solutions:
            return solutions
        if finite and not form.several:
            fault = f"{{flags}} would make the {quantity.title} {{value}}, but it must be "
            fault += f"{quantity.allowed.wording}. {_CHECK}"
            raise self._blame(ImpossibleError, fault, inputs, {"value": (finite[0], quantity.kind)})
        if finite or any(unanimous(lacks_real_value(branch, inputs)) for branch in form.branches):
            fault = f"no orbit fits {{flags}} together: no {quantity.title} satisfies them. {_CHECK}"
            raise self._blame(ImpossibleError, fault, inputs, {})
        # It was a division by zero. This orbit has no such thing, or not by this law.
        raise Retry([self._choices._replace(barred=self._choices.barred | {form})])

    def _without_overflow(self, form: SolvedForm, inputs: dict[str, Array]) -> list[Array]:
        try:
            with np.errstate(over="raise", under="ignore" if callable(form.form) else "raise"):
                return form.solutions_in_blocks(inputs, self._size)
        except FloatingPointError:
            unanimous(np.arange(self._size) >= self._size // 2)  # halve the rows until the one is found
            fault = f"{{flags}} would put the {form.quantity.title} beyond the range of arithmetic."
            raise self._blame(NumericalError, f"{fault} Check the exponents.", inputs, {}) from None


def _all_in_range(quantity: Quantity, value: Array) -> bool:
    _, low, high, excluded = quantity.allowed
    least, most = (value.item(),) * 2 if value.size == 1 else (float(value.min()), float(value.max()))
    return low <= least and most <= high and not least <= excluded <= most and math.isfinite(most - least)


def _finite(value: Array) -> Array:
    finite = np.isfinite(value)
    return np.asarray(finite.all(axis=0)) if finite.ndim > 1 else finite
