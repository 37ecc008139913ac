"""Marking an answer in symbols, by its values at random values of the symbols.

`formula_claims` reads it, `formula_trials` evaluates it, and `formula_hints` says what is wrong with it.
"""

import re
from typing import NamedTuple

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, MissingError, OrbitError, listed
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.homework.alternatives import other_convention, other_solutions
from orbitcalc.homework.checking import TOLERANCE, Check, check
from orbitcalc.homework.claims import Claim, claim_about
from orbitcalc.homework.formula_claims import FormulaReader
from orbitcalc.homework.formula_hints import dimension_fault, formula_hints, in_backticks
from orbitcalc.homework.formula_trials import Attempt
from orbitcalc.homework.slips import Hint
from orbitcalc.reading.text import Style
from orbitcalc.solver.solution import Solution
from orbitcalc.symbolic.conditions import AGREES, FEWEST_AGREEING
from orbitcalc.symbolic.expressions import Expression, components_of, names_of
from orbitcalc.symbolic.solution import Formula, SymbolicSolution

# A number with three digits or more, such as 1.41, may be rounded. The likes of 0.5 and 1.5 are exact.
_ROUNDED = re.compile(r"[1-9]\.\d\d|[1-9]\d\.\d|\.0*[1-9]\d\d")
_MOST_EXPLAINED = 3  # readings, since hints are slow to find
_NEGLIGIBLE = 1e-15  # times a mass


class FormulaCheck(NamedTuple):
    """The mark for one answer. In its words, a formula stands between backticks."""

    claim: Claim
    correct: bool
    expected: Formula | None = None  # none if the result has no closed form
    allowance: str = ""  # why it is right, though it is not the formula shown
    hints: tuple[Hint, ...] = ()
    notes: tuple[str, ...] = ()  # on how it was read
    in_numbers: tuple[Solution, Check] | None = None  # the usual mark, for an answer that is no formula


def check_formula(symbolic: SymbolicSolution, claim: Claim) -> FormulaCheck:
    """Mark an answer to a problem in symbols. It is right if any reading of it is."""
    if claim.name not in symbolic.sample.values:
        if symbolic.sample.remedy(claim.name):
            raise MissingError(f"--check: {symbolic.sample.absence(claim.name)}")
        return FormulaCheck(claim, False, in_numbers=(symbolic.sample, Check(claim, False)))
    if claim.word:
        return _check_word(symbolic, claim)
    reader = FormulaReader(symbolic, claim)
    try:
        expressions = reader.readings()
    except InputError:
        if not _is_number(claim.text):
            raise
        return _check_number(symbolic, claim)
    formula = symbolic.formulas([claim.name]).get(claim.name)
    with np.errstate(all="ignore"):
        attempts = [Attempt(symbolic, claim.name, formula, each) for each in expressions]
        # In 400 m the m is a unit, even where the problem has a mass m.
        is_formula = any(each.expression.free_symbols and not dimension_fault(each) for each in attempts)
        if symbolic.in_numbers and _is_number(claim.text) and not is_formula:
            return _check_number(symbolic, claim)
        if not formula and attempts[0].size < FEWEST_AGREEING:
            raise MissingError(
                f"--check {claim.name}: too few values of the symbols have a solution to test a formula. "
                "Give numbers, and leave out --symbols."
            )
        attempt, mark = _best_mark(claim, attempts)
    notes = [
        f"`{name}` is taken as {in_backticks(symbolic, meaning)}"
        for name, meaning in reader.shorthands_used.items()
        if meaning.free_symbols
    ]
    if len(attempts) > 1 and not (mark.correct and _ROUNDED.search(claim.text)):  # 6.28 would show as 157/25
        notes.append(f"yours is read as {in_backticks(symbolic, attempt.expression)}")
    return mark._replace(expected=formula, notes=tuple(notes))


def _best_mark(claim: Claim, attempts: list[Attempt]) -> tuple[Attempt, FormulaCheck]:
    """Return the first reading that is exact, or else has an allowance, or else is best explained."""
    for attempt in attempts:
        if attempt.is_exact:
            return attempt, FormulaCheck(claim, True)
    for attempt in attempts:
        for allow in (_for_sign, _for_small_mass, _for_rounding, _for_tiny_term, _for_other_solution):
            if not dimension_fault(attempt) and (mark := allow(claim, attempt)):
                return attempt, mark
    likely = [attempt for attempt in attempts if not dimension_fault(attempt)] or attempts
    nearest = sorted(likely, key=lambda attempt: float(np.median(attempt.misses)))[:_MOST_EXPLAINED]
    attempt, hints = max(((each, formula_hints(each)) for each in nearest), key=lambda pair: len(pair[1]))
    return attempt, FormulaCheck(claim, False, hints=tuple(hints))


def _for_sign(claim: Claim, attempt: Attempt) -> FormulaCheck | None:
    symbolic = attempt.symbolic
    negated = Attempt(symbolic, claim.name, attempt.formula, -attempt.expression)
    convention = other_convention(symbolic.sample, claim.name) if negated.is_exact else None
    if not convention or convention.factor != -1:
        return None
    return FormulaCheck(claim, True, allowance=convention.words)


def _for_small_mass(claim: Claim, attempt: Attempt) -> FormulaCheck | None:
    """Mark a formula that is the true one's leading term in the second mass."""
    problem, values = attempt.symbolic.problem, attempt.values
    letters = {name: letter for letter, name in problem.stands_for.items()}
    if not attempt.formula or not (light := letters.get("mass2")):
        return None
    tiny = {**values, light: values[light] * _NEGLIGIBLE}
    found, truth = (attempt.evaluate(each, tiny) for each in (attempt.expression, attempt.formula.expression))
    tolerance = TOLERANCE if _ROUNDED.search(claim.text) else AGREES
    if _adds_to(attempt.expression, light) or (attempt.errors(found, truth) > tolerance).any():
        return None
    heavy = letters.get("mass1", "")
    condition = f"`{light}` ≪ `{heavy}`" if heavy else f"`{light}` is negligible"
    # Two masses that share a letter, as m1 and m2 do, are posed as equals. Real values speak for themselves.
    is_small = light[0] != heavy[:1]
    if attempt.symbolic.in_numbers and heavy:
        is_small = problem.values[light] <= TOLERANCE * problem.values[heavy]
    if is_small:
        return FormulaCheck(claim, True, allowance=f"yours is right if {condition}")
    return FormulaCheck(claim, False, hints=(Hint(f"the second mass was neglected, as if {condition}"),))


def _adds_to(expression: Expression, letter: str) -> bool:
    """Return whether a letter stands in a sum, as m does in M + 2m, and is more than a common factor."""
    sums = (each for part in components_of(expression) for each in sympy.factor_terms(part).atoms(sympy.Add))
    return any(letter in names_of(each) for each in sums)


def _for_rounding(claim: Claim, attempt: Attempt) -> FormulaCheck | None:
    if not _ROUNDED.search(claim.text):
        return None
    # Where terms all but cancel, the rounding of one is a large part of what is left.
    terms = [attempt.evaluate(term, attempt.values) for term in _terms(attempt.expression)]
    cancelling = np.abs(terms).max(axis=(0, 1)) / np.abs(attempt.found).max(axis=0)
    if np.median(attempt.misses) > TOLERANCE or not (attempt.misses <= TOLERANCE * cancelling.clip(1)).all():
        return None
    return FormulaCheck(claim, True, allowance="yours has a rounded number")


def _terms(expression: Expression) -> list[Expression]:
    return [term for part in components_of(expression) for term in sympy.Add.make_args(part)]


def _for_tiny_term(claim: Claim, attempt: Attempt) -> FormulaCheck | None:
    """Accept what the solver cannot tell from its own result, as where a satellite's mass is a number."""
    if attempt.misses.max() > AGREES:
        return None
    return FormulaCheck(claim, True, allowance="yours differs only by what is negligible for such values")


def _for_other_solution(claim: Claim, attempt: Attempt) -> FormulaCheck | None:
    """Mark a formula that fits another solution. It is right, unless --solution asked for this one."""
    sample = attempt.symbolic.sample
    if sample.count == 1 or len(attempt.samples) < 2:
        return None
    fitting = [
        {
            number
            for number, other in other_solutions(solution)
            if claim.name in other.values
            and attempt.errors(attempt.found[:, [trial]], other.values[claim.name].reshape(-1, 1)) <= AGREES
        }
        for trial, solution in attempt.samples.items()
    ]
    if not (number := min(set.intersection(*fitting), default=0)):
        return None
    if sample.question.settings.get("solution") is None:
        return FormulaCheck(claim, True, allowance=f"yours is another valid solution (--solution {number})")
    hint = Hint(f"that belongs to --solution {number}, not the one asked for")
    return FormulaCheck(claim, False, hints=(hint,))


def _check_word(symbolic: SymbolicSolution, claim: Claim) -> FormulaCheck:
    try:
        formula = symbolic.formula(claim.name)
    except OrbitError as error:
        if symbolic.in_numbers:
            return _in_numbers(symbolic.in_numbers, claim)
        raise type(error)(f"--check: {error}") from None
    if claim.word == str(formula.expression).lower():
        return FormulaCheck(claim, True, formula)
    has_result, words = symbolic.verifier.solved(claim.name)
    is_possible = claim.word in {str(word).lower() for word in words[has_result]} and not symbolic.in_numbers
    hints = (Hint("yours holds for other values of the symbols"),) if is_possible else ()
    return FormulaCheck(claim, False, formula, hints=hints)


def _is_number(text: str) -> bool:
    """Return whether an answer is figures, with no words but units."""
    words = re.findall(r"[^\W\d]+", re.sub(r"(?<=[\d.])([eE][-+]?\d| ?x ?10)", "", text))
    return bool(re.match(r"[-+(\[ ]*[\d.]", text)) and all(map(is_everyday, words))


def _check_number(symbolic: SymbolicSolution, claim: Claim) -> FormulaCheck:
    if not symbolic.in_numbers:
        raise InputError(
            f"--check {claim.name}: the givens are letters, so the answer has no number or unit. "
            f"Write a formula in {listed(symbolic.problem.values)}."
        )
    style = Style(si=bool(symbolic.sample.question.settings.get("si")))
    number = claim_about(QUANTITIES[claim.name], claim.text, f"--check {claim.name}", style)
    return _in_numbers(symbolic.in_numbers, number)


def _in_numbers(solution: Solution, claim: Claim) -> FormulaCheck:
    mark = check(solution, claim)
    return FormulaCheck(claim, mark.correct, in_numbers=(solution, mark))
