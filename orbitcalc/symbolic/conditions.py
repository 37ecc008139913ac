"""Testing a formula against the numerical solver, and finding the conditions under which it holds.

The problem is solved at many random values. The candidates for a condition are the factors that were taken
as positive, and the differences that decide the solver's branches. The fewest are chosen that leave out all
the values at which the formula is wrong, and as many as can be of those at which there is no such result.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, has
from orbitcalc.core.expression import Node
from orbitcalc.core.traits import Trait
from orbitcalc.laws.notation import meaning_of
from orbitcalc.physics import Array
from orbitcalc.solver.solution import RowGroup, Solution
from orbitcalc.solver.solve import solve
from orbitcalc.symbolic.book_form import BookForm
from orbitcalc.symbolic.expressions import Expression, powers_in, size_of, value_of
from orbitcalc.symbolic.polynomials import is_plainly_positive
from orbitcalc.symbolic.sampling import Trials
from orbitcalc.symbolic.simplifying import Simplifier

AGREES = 1e-6  # relative; the solver's own error is far less, but a formula as printed may lose digits
FEWEST_AGREEING = 12
MOST_CONDITIONS = 5
_LONGEST_FOR_ABSENCE = 24  # symbols and numbers
_MOST_SOLUTIONS = 3
_OUTCOMES = ("bound", "hits", "fate", "conic", "attracts")  # what may put a condition into words


class Condition(NamedTuple):
    """An inequality under which a formula holds."""

    positive: Expression  # the condition is that this is above zero
    tree: Node  # the same, as it is printed
    words: str = ""  # what it means, as a clause


class Verifier:
    """The solver's answers at random values, against which formulas are tested."""

    def __init__(
        self, trials: Trials, sample: Solution, simplifier: Simplifier, form: BookForm, letters: Sequence[str]
    ) -> None:
        self._trials, self._sample, self._simplifier, self._form = trials, sample, simplifier, form
        self._letters = letters  # those to solve a condition for, the likeliest first
        self._size = trials.question.size
        self._holds: dict[Expression, Array] = {}
        # Values that a given cannot have at all, such as a negative radius, need no condition.
        self._posed = np.ones(self._size, bool)
        for name, given in trials.question.givens.items():
            if given.value is not None and not QUANTITIES[name].vector:
                self._posed &= QUANTITIES[name].allowed.admits(given.value)

    @property
    def values(self) -> dict[str, Any]:
        """The symbols' values in every trial. The constants have one for all."""
        return {**self._simplifier.values, **self._trials.values}

    @cached_property
    def _other_solutions(self) -> list[list[RowGroup]]:
        """The trials again for each solution, where several fit. Their order may change with the values."""
        command, question = self._sample.command, self._trials.question
        numbers = range(1, min(self._sample.count, _MOST_SOLUTIONS) + 1) if self._sample.count > 1 else ()
        others = (number for number in numbers if number != (question.settings.get("solution") or 1))
        return [
            solve(command, question._replace(settings={**question.settings, "solution": n})) for n in others
        ]

    def solved(self, name: str, groups: Sequence[RowGroup] = ()) -> tuple[Array, Array]:
        """Return the trials in which the solver has a result, and its values there."""
        at_sample = self._sample.values[name]
        has_result = np.zeros(self._size, bool)
        values = np.zeros((*at_sample.shape[:-1], self._size), float if at_sample.dtype == float else object)
        for rows, outcome in groups or self._trials.groups:
            # Where other defaults apply, the solver has answered another question.
            if (
                isinstance(outcome, Solution)
                and name in outcome.values
                and outcome.assumed == self._sample.assumed
            ):
                has_result[rows], values[..., rows] = True, outcome.values[name]
        return has_result, values

    def agreeing(self, name: str, found: Any) -> Array:
        """Return the trials in which the solver's result, in one of its solutions, is what was found."""
        has_result, values = self.solved(name)
        right = self._agreeing(name, found, has_result, values)
        for groups in self._other_solutions if (has_result & ~right).any() else ():
            right |= self._agreeing(name, found, *self.solved(name, groups))
        return right

    def _agreeing(self, name: str, found: Any, has_result: Array, values: Array) -> Array:
        if not QUANTITIES[name].kind.numeric:
            return np.asarray(has_result & (values == found))
        is_angle = QUANTITIES[name].kind is kinds.ANGLE
        found = np.broadcast_to(np.reshape(found, (*values.shape[:-1], -1)), values.shape)
        with np.errstate(all="ignore"):
            difference = found - values
            if is_angle and has(name, Trait.DIRECTION | Trait.SIGNED_DIRECTION | Trait.PHASE):
                difference = (difference + np.pi) % (2 * np.pi) - np.pi  # a whole turn changes nothing
            gap = np.abs(np.atleast_2d(difference)).max(axis=0)
            size = np.abs(np.atleast_2d(values)).max(axis=0)
            return np.asarray(has_result & (gap <= AGREES * (size + is_angle * AGREES)))

    def conditions(
        self, name: str, found: Any, more: Callable[[], Iterable[Expression]]
    ) -> list[Condition] | None:
        """Return the conditions under which a result has the values found, or None if it cannot be trusted.

        `more` gives further candidates, which take time to find.
        """
        has_result, right = self.solved(name)[0], self.agreeing(name, found)
        wrong, absent = has_result & ~right, self._posed & ~has_result & ~right
        chosen, kept = self._choose(self._simplifier.taken_as_positive, right, wrong, absent)
        if (
            chosen or (kept & (wrong | absent)).any()
        ):  # another candidate may do better, or say it more simply
            candidates = [*more(), *self._simplifier.taken_as_positive]
            chosen, kept = self._choose(candidates, right, wrong, absent)
        if (kept & wrong).any() or (kept & right).sum() < FEWEST_AGREEING:
            return None
        return [Condition(each, self._inequality(each), self._words(each)) for each in chosen]

    def rows_where(self, positive: Expression) -> Array:
        """Return the trials in which an expression is above zero."""
        if positive not in self._holds:
            self._holds[positive] = np.broadcast_to(value_of(positive, self.values) > 0, self._size)
        return self._holds[positive]

    def _choose(
        self, candidates: Iterable[Expression], right: Array, wrong: Array, absent: Array
    ) -> tuple[list[Expression], Array]:
        """Return some conditions, and the trials that meet them all."""
        usable = sorted((each for each in candidates if not each.has(sympy.Dummy)), key=_length)
        chosen: list[Expression] = []
        kept = np.ones(self._size, bool)

        def worth(candidate: Expression) -> tuple[bool, float]:
            """A condition that costs no right value is best. Any other must at least drop wrong ones."""
            dropped = kept & ~self.rows_where(candidate)
            if not (cost := (dropped & right).sum()):
                # A long one that only drops absent results is likely to do so by chance.
                gain = (
                    dropped & (wrong | absent if size_of(candidate) <= _LONGEST_FOR_ABSENCE else wrong)
                ).sum()
                return bool(gain), float(gain / _length(candidate))
            return False, float((dropped & wrong).sum() / cost / _length(candidate))

        while usable and len(chosen) < MOST_CONDITIONS and worth(best := max(usable, key=worth))[1]:
            chosen.append(best)
            kept = kept & self.rows_where(best)
        for each in reversed(chosen[:-1]):  # a later one may have made it needless
            others = [other for other in chosen if other != each]
            wider = np.logical_and.reduce([self.rows_where(other) for other in others])
            if not (wider & ~kept & (wrong | absent)).any():
                chosen, kept = others, wider
        return chosen, kept

    def _inequality(self, positive: Expression) -> Node:
        """Return the condition solved for one letter if that is simple, or else with no minus signs."""
        terms = sympy.Add.make_args(positive)
        larger = sympy.Add(*(term for term in terms if term.as_coeff_mul()[0] > 0))
        solved = self._solved_for_a_letter(terms)
        sign, left, right = next(
            solved, (">", larger, larger - positive) if larger else ("<", -positive, larger)
        )
        if not left.free_symbols:
            sign, left, right = "<", right, left
        return Node(sign, "", (self._form.tree(left), self._form.tree(right)))

    def _solved_for_a_letter(
        self, terms: Sequence[Expression]
    ) -> Iterator[tuple[str, Expression, Expression]]:
        symbols = {symbol.name: symbol for term in terms for symbol in term.free_symbols}
        for letter in (symbols[name] for name in self._letters if name in symbols):
            with_letter = [term for term in terms if term.has(letter)]
            power = powers_in(with_letter[0])[1].get(letter, 0)
            slope = sympy.Add(*(term / letter**power for term in with_letter))
            rest = sympy.Add(*terms) - sympy.Add(*with_letter)
            for sign, factor in ((">", 1), ("<", -1)):
                is_simple = is_plainly_positive(factor * slope) and is_plainly_positive(-factor * rest)
                if power > 0 and not slope.has(letter) and is_simple:
                    yield sign, letter, self._simplifier.simplest((-rest / slope) ** (1 / power))

    def _words(self, positive: Expression) -> str:
        """Return what a condition means: the outcome that changes just where it fails."""
        holds = self.rows_where(positive)
        for name in (name for name in _OUTCOMES if name in self._sample.values):
            outcome = self._sample.values[name][0]
            has_outcome, same = self.solved(name)[0], self.agreeing(name, outcome)
            if (has_outcome & ~holds).any() and (same == holds)[has_outcome].all():
                return meaning_of(name, outcome)
        is_solved = np.zeros(self._size, bool)
        for rows, outcome in self._trials.groups:
            is_solved[rows] = isinstance(outcome, Solution)
        return "" if (is_solved & ~holds).any() else "the givens are possible"


def _length(candidate: Expression) -> int:
    """Return how hard a condition is to read. θ < π is easier than sin θ > 0."""
    return size_of(candidate) + 2 * len(candidate.atoms(sympy.Function))
