"""The last check on a solution: it must satisfy every law that applies to it, however it was found.

A plan uses one law for each variable. The other laws usually follow, but not if a fork or a search took a
false root, or if the givens contradict each other in a way that no single step shows.

A law holds if its two sides agree, or if changing its variables within the rounding of a book's figures
could make them agree. That second test is for laws whose written form magnifies rounding, as near a parabola.
"""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.errors import ConflictError
from orbitcalc.core.expression import parse
from orbitcalc.core.question import take
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.solver.evaluation import Values, can_evaluate, compiled, with_scalars
from orbitcalc.solver.givens import AGREEMENT, noise_in
from orbitcalc.solver.plan import Plan
from orbitcalc.solver.rules import Law, names_in
from orbitcalc.solver.state import SolveState

TOLERANCE = 2 * AGREEMENT  # a given that was kept may itself be off by AGREEMENT
# Testing every law takes longer than solving. A law that fails in a sample is then tested in every row.
MOST_ROWS_TESTED = 1000


class Check(NamedTuple):
    """A law in the form in which it is tested."""

    law: Law
    names: frozenset[str]
    left: Callable[[Values], Any]
    right: Callable[[Values], Any]
    is_angle: bool  # whether its sides may differ by whole turns

    def sides(self, values: Mapping[str, Any]) -> tuple[Array, Array]:
        """Return the difference between the two sides, and their size."""
        left, right = self.left(values), self.right(values)
        gap = shortest_turn(left - right) if self.is_angle else left - right
        return gap, abs(left)


def verify(state: SolveState) -> None:
    """Refuse a solution that breaks a law. Only the values that have been computed are tested."""
    values = _rows_to_test(state)
    for check in _checks_for(state.plan):
        if not values.keys() >= check.names:
            continue
        gap, size = check.sides(values)
        if not np.count_nonzero(abs(gap) > TOLERANCE * size):
            continue
        applies = state.test(check.law.when or "true")
        if not applies.any():
            continue
        broken = applies & _beyond_rounding(state, check)
        state.refuse_if(
            broken,
            "no orbit fits {flags} together: they break a law ({law}). Leave one out, or correct it.",
            ConflictError,
            flags=state.flags(state.plan.origins_of(check.names)),
            law=check.law.name,
        )


def _rows_to_test(state: SolveState) -> dict[str, Any]:
    """Return the computed values in all rows, or in a sample of a long table that took no fork or search."""
    size = state.question.size
    if size <= MOST_ROWS_TESTED or state.may_be_false_root:
        return with_scalars(state.values, state.values)
    rows = np.linspace(0, size - 1, MOST_ROWS_TESTED).astype(int)
    return {name: take(value, rows) for name, value in state.values.items() if isinstance(value, np.ndarray)}


@lru_cache(maxsize=256)
def _checks_for(plan: Plan) -> list[Check]:
    """Return the checks of the laws that may apply, and whose variables the plan all has."""
    # A law that gave a value as it is written, and not by a stable form, holds by construction.
    forms = (step.solved_form for step in plan.steps.values() if step.solved_form)
    used = {
        form.law
        for form in forms
        if form.form == form.law.equation and form.law.equation.startswith(f"{form.symbol} = ")
    }
    checks = []
    for law in dict.fromkeys(law for law in plan.laws if law not in used):
        may_apply = False not in map(plan.outcomes.get, law.when.split("; "))
        if may_apply and all(map(plan.knows, names_in(law.equation))) and (check := check_of(law)):
            checks.append(check)
    return checks


@cache
def check_of(law: Law) -> Check | None:
    """Return None for what is not an equation between numbers that every solution must satisfy."""
    if law.convention or law.unless or " = " not in law.equation:
        return None
    names, (left, right) = frozenset(names_in(law.equation)), map(parse, law.equation.split(" = "))
    if not (can_evaluate(right) and all(QUANTITIES[name].kind.numeric for name in names)):
        return None
    is_angle = left.kind == "name" and BY_SYMBOL[left.text].kind is kinds.ANGLE
    return Check(law, names, compiled(left), compiled(right), is_angle)


def _beyond_rounding(state: SolveState, check: Check) -> Array:
    """Return the rows in which no small change of the variables could close the gap between the sides."""
    values = {name: state[name] for name in check.names}
    gap, size = check.sides(values)
    allowance = TOLERANCE * np.atleast_2d(size).max(axis=0)
    for name, value in values.items():
        quantity = QUANTITIES[name]
        nudge = TOLERANCE * np.abs(np.atleast_2d(value)).max(axis=0) + noise_in(state, quantity)
        for axis in np.eye(3)[:, :, None] if quantity.vector else [1.0]:
            moved = [check.sides({**values, name: value + sign * axis * nudge})[0] for sign in (1, -1)]
            # A change that leaves the law's domain gives NaN, which passes: the law is singular there.
            change = np.maximum(*(np.abs(each - gap) for each in moved))
            allowance = allowance + np.atleast_2d(change).max(axis=0)
    return np.asarray(np.abs(np.atleast_2d(gap)).max(axis=0) > allowance)
