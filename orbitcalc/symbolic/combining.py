"""Arithmetic on the formulas of several problems: its simplest form, and whether another form equals it.

Both are settled at random values of the letters, among those that meet the formulas' conditions.
"""

from collections.abc import Sequence

import numpy as np
import sympy

from orbitcalc.core import kinds
from orbitcalc.core.errors import ConflictError, ImpossibleError, MissingError, UnitError
from orbitcalc.core.expression import Node
from orbitcalc.physics import Array
from orbitcalc.symbolic.book_form import BookForm
from orbitcalc.symbolic.conditions import AGREES, FEWEST_AGREEING, Condition
from orbitcalc.symbolic.dimensions import Mismatch, dimension_for
from orbitcalc.symbolic.expressions import Expression, names_of, symbol_named, value_of, value_of_tree
from orbitcalc.symbolic.problem import BODY_LETTERS
from orbitcalc.symbolic.sampling import SEED
from orbitcalc.symbolic.shared_letters import Meaning, SharedLetters
from orbitcalc.symbolic.simplifying import Simplifier
from orbitcalc.symbolic.solution import Formula, SymbolicSolution
from orbitcalc.symbolic.typical import Scales

TRIALS = 2000
_SPREADS = np.geomspace(0.01, 1.5, TRIALS)  # of the logarithm of the factor by which a letter is multiplied
_ROUNDING = 1e-12  # of a sum, relative to its terms


def share_letters(symbolic: SymbolicSolution, letters: SharedLetters) -> None:
    """Add a solved problem's letters to the shared ones."""
    problem = symbolic.problem
    for formula in problem.formulas.values():
        letters.dimensions.require(formula.expression, dimension_for(formula.quantity.kind))
    for letter in problem.fixed:
        letters.can_be(letter, problem.stands_for[letter])
    for letter, value in problem.values.items():
        name = problem.stands_for.get(letter)
        is_real = letter not in problem.letters or name in BODY_LETTERS.keys() - problem.typed
        value = value if is_real else symbolic.simplifier.values[letter]
        letters.add(letter, Meaning(value, is_real, name))


def simplified(expression: Expression, conditions: Sequence[Condition], letters: SharedLetters) -> Formula:
    """Return arithmetic on formulas in a book's form. Its new letters are added to the shared ones."""
    _add_letters(expression, letters)
    values = _trials([expression], conditions, letters)
    simplifier = Simplifier({name: float(column[0]) for name, column in values.items()})
    simplest = simplifier.simplest(expression)
    mass = dimension_for(kinds.MASS)
    masses = [name for name in values if letters.dimensions.of(symbol_named(name)) == mass]
    form = BookForm(masses, simplifier.grouped)
    tree = form.shortest([simplest, simplifier.as_sums.get(simplest, simplest)])

    # The simplifier follows the first trial's signs, so a root or an absolute value may need a condition.
    wrong, conditions = ~_agreeing(expression, value_of_tree(tree, values), values), list(conditions)
    while wrong.any():
        fails = {each: ~(value_of(each, values) > 0) for each in simplifier.taken_as_positive}
        best = max(fails, key=lambda each: (fails[each] & wrong).sum(), default=None)
        if best is None or not (fails[best] & wrong).any():
            raise MissingError("no one formula was found for this. Split it into simpler lines.")
        larger = sympy.Add(*(term for term in sympy.Add.make_args(best) if term.as_coeff_mul()[0] > 0))
        conditions.append(Condition(best, Node(">", "", (form.tree(larger), form.tree(larger - best)))))
        wrong &= ~fails[best]
    return Formula(simplest, tree, conditions)


def are_equal(formula: Formula, other: Expression, letters: SharedLetters) -> bool:
    """Return whether an expression equals a formula wherever the formula's conditions hold."""
    values = _trials([formula.expression, other], formula.conditions, letters)
    return bool(_agreeing(formula.expression, value_of(other, values), values).all())


def _add_letters(expression: Expression, letters: SharedLetters) -> None:
    of_the_body = {letter: name for name, letter in BODY_LETTERS.items()}
    for letter in (each for each in names_of(expression) if each not in letters.meanings):
        name = of_the_body.get(letter)
        letters.add(letter, Meaning(stands_for=name if name and letters.can_be(letter, name) else None))
    try:
        letters.dimensions.of(expression)
    except Mismatch:
        raise UnitError(
            "this mixes different dimensions. A sum needs terms of one kind, and a function a plain number."
        ) from None


def _trials(
    expressions: Sequence[Expression], conditions: Sequence[Condition], letters: SharedLetters
) -> dict[str, Array]:
    """Return values at which the conditions hold and the first expression is real, the most typical first."""
    generator, scales, values = np.random.default_rng(SEED), Scales.of({}), {}
    for name in names_of(sympy.Tuple(*expressions, *(each.positive for each in conditions))):
        typical = letters.meanings.get(name, Meaning()).value
        typical = typical or scales.next_with(letters.dimensions.of(symbol_named(name)))
        values[name] = typical * np.exp(_SPREADS * generator.standard_normal(TRIALS))
    kept = np.ones(TRIALS, bool)
    for condition in conditions:
        kept &= value_of(condition.positive, values) > 0
    if kept.sum() < FEWEST_AGREEING:
        raise ConflictError(
            "these formulas have conditions that do not hold together. Give each case letters of its own."
        )
    kept &= np.isfinite(value_of(expressions[0], values))
    if kept.sum() < FEWEST_AGREEING:
        raise ImpossibleError("this has no real value. Look for a root of a negative, or a division by zero.")
    return {name: column[kept] for name, column in values.items()}


def _agreeing(expression: Expression, found: Array, values: dict[str, Array]) -> Array:
    """Return the trials in which an expression has the values found, but for its rounding error."""
    value = value_of(expression, values)
    with np.errstate(all="ignore"):
        allowed = AGREES * np.abs(value) + _ROUNDING * _size_of_terms(expression, values)
        return np.atleast_1d(np.abs(found - value) <= allowed)


def _size_of_terms(expression: Expression, values: dict[str, Array]) -> Array:
    """Return the size that an expression would have if none of its terms cancelled."""
    if not (expression.is_Add or expression.is_Mul):
        return np.asarray(np.abs(value_of(expression, values)))
    sizes = np.broadcast_arrays(*(_size_of_terms(part, values) for part in expression.args))
    return np.asarray((np.sum if expression.is_Add else np.prod)(sizes, axis=0))
