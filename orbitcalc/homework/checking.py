"""Marking a student's answer as right or wrong, with the reason for an allowance or a hint."""

import math
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import UnitError, quoted
from orbitcalc.core.wording import value_text
from orbitcalc.homework.alternatives import other_convention, other_solutions
from orbitcalc.homework.book_constants import constants_behind
from orbitcalc.homework.claims import Claim, read_claim, read_tolerance, with_central_body
from orbitcalc.homework.comparing import Comparison
from orbitcalc.homework.hints import NO_CHANGE, hints_for, likely_slip
from orbitcalc.homework.replay import Replay
from orbitcalc.homework.slips import Hint
from orbitcalc.solver.solution import Solution

__all__ = ["Check", "Claim", "check", "read_claim", "read_tolerance"]

TOLERANCE = 0.005  # books round their figures along the way
PRECISE = 5  # digits; from here on, a right answer that is slightly off is worth explaining
_ARITHMETIC = 1e-14  # so that an exact answer passes a tolerance of zero


class Check(NamedTuple):
    """The mark for one answer."""

    claim: Claim
    correct: bool
    relative_error: float | None = None  # none for a word, or for a result that does not exist
    hints: tuple[Hint, ...] = ()
    allowance: str = ""  # why it is right, though it is not the value shown
    ratio: float | None = None  # of a single number to the true one; zero if either is zero
    turned_by: float | None = None  # or the angle between them, if they are directions
    remark: Hint | None = None  # a slip that is too small to make the answer wrong


def check(solution: Solution, claim: Claim, tolerance: float | None = None) -> Check:
    """Mark an answer to a single problem. A `tolerance` replaces the usual rules of nearness."""
    if solution.kind_of(claim.name) is not QUANTITIES[claim.name].kind and any(
        m.unit for m in claim.measures
    ):
        raise UnitError(
            f"these numbers are in natural units, so the answer {quoted(claim.text)} must be bare."
        )
    if claim.name not in solution.values:
        return _marked(solution, claim, tolerance)
    claim = with_central_body(claim, solution)
    return _by_other_convention(solution, claim, tolerance) or _marked(solution, claim, tolerance)


def _by_other_convention(solution: Solution, claim: Claim, tolerance: float | None) -> Check | None:
    """Mark an answer of the opposite sign, if some books give the result that sign."""
    if len(claim.measures) != 1 or claim.value[0] * solution.values[claim.name][0] >= 0:
        return None
    if not (convention := other_convention(solution, claim.name)):
        return None
    (typed,), factor = claim.measures, convention.factor
    converted = typed._replace(value=typed.value / factor, scale=typed.scale / abs(factor))
    mark = _marked(solution, claim._replace(measures=(converted,)), tolerance)._replace(claim=claim)
    if mark.correct:
        return mark._replace(allowance=", and ".join(filter(None, (convention.words, mark.allowance))))
    if factor == -1:  # a change of sign alone keeps the hints true
        return mark
    # Only on the way in is a negative time likely to be meant as one.
    return (
        mark._replace(hints=(Hint("yours was compared as a time before periapsis"),)) if factor > -1 else None
    )


def _marked(solution: Solution, claim: Claim, tolerance: float | None) -> Check:
    """Compare with this solution, then with the others, then with a book's constants. Last, seek a hint."""
    mark = _compared(solution, claim, tolerance)
    if mark.correct:
        return mark._replace(remark=_remark(solution, claim))
    candidates: list[tuple[int | None, Solution]] = [(None, solution)]
    for number, other in other_solutions(solution):
        if (there := _compared(other, claim, tolerance)).correct:
            return _for_other_solution(solution, number, mark, there.relative_error)
        candidates.append((number, other))
    if mark.relative_error is None or mark.hints:
        return mark
    for other_number, candidate in candidates:
        if claim.name not in candidate.values or _difference_in_kind(candidate, claim):
            continue
        replay, comparison = Replay(candidate, claim.name), Comparison(candidate, claim)
        if book := constants_behind(replay, comparison):
            if book.needs_rounding and (slip := likely_slip(replay, comparison)):
                return mark._replace(hints=(slip,))
            reason = f"a book's rounded constants ({book.figures})"
            if tolerance is not None:
                vague = "that follows from a book's rounded constants"
                return mark._replace(hints=(Hint(f"that follows from {reason}", vague=vague),))
            if other_number:
                return _for_other_solution(
                    solution, other_number, mark, mark.relative_error, f", with {reason}"
                )
            return mark._replace(correct=True, allowance=f"yours follows from {reason}")
    return mark._replace(hints=hints_for(Replay(solution, claim.name), Comparison(solution, claim)))


def _remark(solution: Solution, claim: Claim) -> Hint | None:
    """Return the slip that gives a right answer's many digits, if neither the truth nor a book does."""
    if claim.word or (comparison := Comparison(solution, claim)).digits < PRECISE:
        return None
    truth = solution.values[claim.name]
    if comparison.errors(truth)[0] <= NO_CHANGE or comparison.rounded_from(truth)[0]:
        return None
    replay = Replay(solution, claim.name)
    return likely_slip(replay, comparison, must_round=bool(constants_behind(replay, comparison)))


def _for_other_solution(
    solution: Solution, number: int, mark: Check, error: float | None, remark: str = ""
) -> Check:
    """Mark an answer that fits another solution. It is right, unless --solution asked for this one."""
    if solution.question.settings.get("solution") is not None:
        return mark._replace(hints=(Hint(f"that belongs to --solution {number}, not the one asked for"),))
    allowance = f"yours is another valid solution (--solution {number}){remark}"
    return mark._replace(correct=True, relative_error=error, hints=(), allowance=allowance)


def _compared(solution: Solution, claim: Claim, tolerance: float | None) -> Check:
    """Return the mark by this solution's own value, with no allowances."""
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
    mark = Check(claim, close, error)
    if comparison.is_direction:
        mark = mark._replace(turned_by=float(comparison.gaps(truth)[0, 0]))
    elif truth.size == 1:
        mark = mark._replace(ratio=float(claim.value[0]) / float(truth[0]) if truth[0] else 0.0)
    if close and (difference := _difference_in_kind(solution, claim)):
        vague = "that describes another kind of orbit, or none at all"
        return mark._replace(correct=False, hints=(Hint(difference, vague=vague),))
    return mark


def _difference_in_kind(solution: Solution, claim: Claim) -> str:
    """Return why the answer describes something else altogether, however close its number, if it does."""
    quantity = QUANTITIES[claim.name]
    if quantity.vector:
        return ""
    claimed, truth = float(claim.value[0]), float(solution.values[claim.name][0])
    if quantity.plain == "eccentricity" and _conic(claimed) != _conic(truth):
        return f"that would be {_conic(claimed)}, but this is {_conic(truth)}"
    if quantity.plain == "inclination" and (claimed - math.pi / 2) * (truth - math.pi / 2) < -1e-12:
        if claimed < truth:
            return "that would be prograde, but this orbit is retrograde"
        return "that would be retrograde, but this orbit is prograde"
    nearest = float(np.clip(claimed, quantity.allowed.low, quantity.allowed.high))
    if not quantity.wraps and not np.isclose(claimed, nearest, rtol=1e-3, atol=0):
        side = "below" if claimed < nearest else "above"
        return f"the {quantity.title} cannot be {side} {value_text(nearest, solution.kind_of(claim.name))}"
    return ""


def _conic(eccentricity: float) -> str:
    # Nearer than this, a computed eccentricity differs from 0 or 1 only by rounding.
    if abs(eccentricity) < 1e-7:
        return "a circle"
    if abs(eccentricity - 1) < 1e-12:
        return "a parabola or a radial path"
    return "an ellipse" if eccentricity < 1 else "a hyperbola"
