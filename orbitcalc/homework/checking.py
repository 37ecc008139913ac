"""Checking a student's answer."""

import re
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, result_named
from orbitcalc.core.errors import InputError, did_you_mean, listed, quoted
from orbitcalc.core.reading.numbers import split_number
from orbitcalc.core.reading.text import TRUTHS, Measure, Style, checked_text, read_measure, read_vector
from orbitcalc.homework.slips import slips
from orbitcalc.physics import Array
from orbitcalc.physics.rounding import shortest_turn
from orbitcalc.solver.solution import Problem, Solution

TOLERANCE = 0.005  # books round their constants
# A slip must fit more closely than a right answer, or too many wild answers would find an excuse.
SLIP_TOLERANCE = 0.0025
MOST_HINTS = 3
LARGEST_BARE_TOLERANCE = 0.2  # a larger plain number was probably meant as a percentage
_ADJECTIVES = {
    "circular": "circle",
    "elliptic": "ellipse",
    "elliptical": "ellipse",
    "parabolic": "parabola",
    "hyperbolic": "hyperbola",
}


class Claim(NamedTuple):
    name: str
    text: str
    measures: tuple[Measure, ...] = ()  # one, or a vector's three
    word: str = ""

    @property
    def value(self) -> Array:
        return np.array([measure.value for measure in self.measures])


class Check(NamedTuple):
    claim: Claim
    correct: bool
    relative_error: float | None = None  # none for a word, or for a result that does not exist
    hint: str | None = None


def read_claim(problem: Problem, text: str, style: Style) -> Claim:
    typed, equals, answer = checked_text(text, "--check").partition("=")
    if not equals:
        raise InputError(f"--check needs NAME=VALUE, as in period=92.7min, but got {quoted(text)}.")
    quantity = result_named(typed, problem.results, "--check")
    label = f"--check {quantity.name}"
    answer = checked_text(answer, label)
    if quantity.kind is kinds.SENTENCE:
        raise InputError(f"{label}: only numbers and single words can be checked.")
    if not quantity.kind.numeric:
        words = quantity.words or ("true", "false")
        word = {**TRUTHS, **_ADJECTIVES}.get(answer.lower(), answer.lower())
        if word not in words:
            remedy = did_you_mean(word, words, f"Use {listed(words, 'or')}.")
            raise InputError(f"{label}: {quoted(answer)} is not a possible answer. {remedy}")
        return Claim(quantity.name, answer, word=word)
    read = (
        read_vector(quantity, answer, label, style)
        if quantity.vector
        else [read_measure(quantity, answer, label, style)]
    )
    if not all(abs(measure.value) < 1e150 for measure in read):
        raise InputError(f"{label}: {quoted(answer)} is too large to compute with. Check the exponent.")
    return Claim(quantity.name, answer, tuple(read))


def read_tolerance(text: str) -> float:
    found = split_number(checked_text(text, "--tolerance"), "--tolerance")
    if not found or found[0].value < 0 or not re.fullmatch("%?", found[1]):
        raise InputError(
            f"--tolerance needs a percentage or a fraction, as in 1% or 0.01, but got {quoted(text)}."
        )
    if not found[1] and found[0].value > LARGEST_BARE_TOLERANCE:
        raise InputError(
            f"--tolerance {text} would be {found[0].value:.0%}. Add a % sign to the figure you mean."
        )
    return found[0].value / (100 if found[1] else 1)


def check(solution: Solution, claim: Claim, tolerance: float | None = None) -> Check:
    """Judge a claim about a single problem."""
    if claim.name not in solution.values:
        return Check(claim, False)
    truth = solution.values[claim.name].reshape(-1)
    if claim.word:
        return Check(claim, claim.word == str(truth[0]).lower())
    error = _relative_error(claim, truth)
    # A last allowance for the arithmetic, so that an exact answer passes a tolerance of zero.
    if error <= (TOLERANCE if tolerance is None else tolerance + 1e-14) or (
        tolerance is None and _rounds_to(claim, truth)
    ):
        return Check(claim, True, error)
    closeness = min(SLIP_TOLERANCE, error / 3)
    hints = [
        hint
        for hint, value in slips(solution, claim.name, claim.measures[0].scale)
        if _relative_error(claim, value) <= closeness
        or (_rounds_to(claim, value, least_digits=3) and not _rounds_to(claim, truth))
        or (_rounds_to(claim, value) and _relative_error(claim, value) <= error / 30)
    ]
    return Check(claim, False, error, "; or ".join(list(dict.fromkeys(hints))[:MOST_HINTS]) or None)


def _gap(claim: Claim, truth: Array) -> Array:
    gap = claim.value - truth
    return np.abs(shortest_turn(gap) if QUANTITIES[claim.name].kind is kinds.ANGLE else gap)


def _relative_error(claim: Claim, truth: Array) -> float:
    gap, size = float(np.hypot.reduce(_gap(claim, truth))), float(np.hypot.reduce(np.abs(truth)))
    if size:
        return min(gap / size, 1e300)
    # Nothing is a part of zero: a ratio or an angle is then measured against 1.
    return gap if QUANTITIES[claim.name].kind in (kinds.ANGLE, kinds.NUMBER) else float(gap > 0)


def _rounds_to(claim: Claim, truth: Array, least_digits: int = 2) -> bool:
    """Whether the claim is the truth, rounded to the digits typed."""
    return all(
        gap == 0 or (m.number.digits >= least_digits and gap <= m.number.last_place * m.scale * (0.5 + 1e-9))
        for m, gap in zip(claim.measures, _gap(claim, truth), strict=True)
    )
