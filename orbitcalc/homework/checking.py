"""Marking a student's answer."""

import math
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_text
from orbitcalc.core.wording import value_text
from orbitcalc.homework.alternatives import may_be_negative, other_solutions
from orbitcalc.homework.book_constants import constants_behind
from orbitcalc.homework.claims import Claim, read_claim, read_tolerance, with_central_body
from orbitcalc.homework.comparing import Comparison
from orbitcalc.homework.hints import hints_for
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import Hint
from orbitcalc.solver.solution import Solution

__all__ = ["Check", "Claim", "check", "read_claim", "read_tolerance"]

TOLERANCE = 0.005  # books round their figures along the way
_ARITHMETIC = 1e-14  # so that an exact answer passes a tolerance of zero


class Check(NamedTuple):
    claim: Claim
    correct: bool
    relative_error: float | None = None  # none for a word, or for a result that does not exist
    hints: tuple[Hint, ...] = ()
    allowance: str = ""  # why it is right, though it is not the value shown
    ratio: float | None = None  # of a single number to the true one; zero if either is zero
    turned_by: float | None = None  # or the angle between them, if they are directions


def check(solution: Solution, claim: Claim, tolerance: float | None = None) -> Check:
    """Judge a claim about a single problem."""
    claim = with_central_body(claim, solution) if claim.name in solution.values else claim
    if claim.name in solution.values and (claim.value < 0).any() and may_be_negative(solution, claim.name):
        size = claim._replace(measures=tuple(each._replace(value=-each.value) for each in claim.measures))
        marked = _judged(solution, size, tolerance)
        sign = "yours has a minus sign for its direction, against the motion" if marked.correct else ""
        return marked._replace(claim=claim, allowance=marked.allowance or sign)
    return _judged(solution, claim, tolerance)


def _judged(solution: Solution, claim: Claim, tolerance: float | None) -> Check:
    plain = _compared(solution, claim, tolerance)
    if plain.correct:
        return plain
    solutions = [(0, solution)]
    for number, other in other_solutions(solution):
        if (there := _compared(other, claim, tolerance)).correct:
            return _of_solution(solution, number, plain, there.relative_error)
        solutions.append((number, other))
    if plain.relative_error is None or plain.hints:
        return plain
    for number, each in solutions:
        if claim.name not in each.values or _other_kind(each, claim):
            continue
        if constants := constants_behind(Replay(each, claim.name), Comparison(each, claim)):
            reason = f"a book's rounded constants ({constants})"
            if tolerance is not None:
                return plain._replace(hints=(Hint(f"that follows from {reason}"),))
            if number:
                return _of_solution(solution, number, plain, plain.relative_error, f", with {reason}")
            return plain._replace(correct=True, allowance=f"yours follows from {reason}")
    return plain._replace(hints=hints_for(Replay(solution, claim.name), Comparison(solution, claim)))


def _of_solution(solution: Solution, number: int, plain: Check, error: float | None, more: str = "") -> Check:
    if solution.question.settings.get("solution") is not None:
        return plain._replace(hints=(Hint(f"that belongs to --solution {number}, not the one asked for"),))
    allowance = f"yours is another valid solution (--solution {number}){more}"
    return plain._replace(correct=True, relative_error=error, hints=(), allowance=allowance)


def _compared(solution: Solution, claim: Claim, tolerance: float | None) -> Check:
    if claim.name not in solution.values:
        return Check(claim, False)
    truth = solution.values[claim.name]
    if QUANTITIES[claim.name].kind is kinds.DATE:  # a day alone stands for any time in it
        return Check(claim, date_text(truth[0]).startswith(claim.word))
    if claim.word:
        return Check(claim, claim.word == str(truth[0]).lower())
    comparison = Comparison(solution, claim)
    error = float(comparison.errors(truth)[0])
    if tolerance is None:
        close = error <= TOLERANCE or bool(comparison.rounded_from(truth)[0])
    else:
        close = error <= tolerance + _ARITHMETIC
    marked = Check(claim, close, error)
    if comparison.wraps:
        marked = marked._replace(turned_by=float(comparison.gaps(truth)[0, 0]))
    elif truth.size == 1:
        marked = marked._replace(ratio=float(claim.value[0]) / float(truth[0]) if truth[0] else 0.0)
    if close and (fault := _other_kind(solution, claim)):
        return marked._replace(correct=False, hints=(Hint(fault),))
    return marked


def _other_kind(solution: Solution, claim: Claim) -> str:
    """Why the answer describes something else altogether, however close its number."""
    quantity = QUANTITIES[claim.name]
    if quantity.vector:
        return ""
    claimed, truth = float(claim.value[0]), float(solution.values[claim.name][0])
    if claim.name.endswith("eccentricity") and _conic(claimed) != _conic(truth):
        return f"that would be {_conic(claimed)}, but this is {_conic(truth)}"
    if claim.name.endswith("inclination") and (claimed - math.pi / 2) * (truth - math.pi / 2) < -1e-12:
        senses = ["prograde", "retrograde"][:: 1 if claimed < truth else -1]
        return f"that would be {senses[0]}, but this orbit is {senses[1]}"
    _, low, high, _ = quantity.allowed
    if not quantity.wraps and not np.isclose(claimed, np.clip(claimed, low, high), rtol=1e-3, atol=0):
        limit = value_text(float(np.clip(claimed, low, high)), quantity.kind)
        return f"the {quantity.title} cannot be {'below' if claimed < low else 'above'} {limit}"
    return ""


def _conic(eccentricity: float) -> str:
    # Nearer than this, a computed eccentricity differs from 0 or 1 only by rounding.
    if abs(eccentricity) < 1e-7:
        return "a circle"
    if abs(eccentricity - 1) < 1e-12:
        return "a parabola or a radial path"
    return "an ellipse" if eccentricity < 1 else "a hyperbola"
