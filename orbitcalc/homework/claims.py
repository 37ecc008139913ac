"""Reading a student's answer, and the tolerance by which to mark it."""

from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import find_body
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, listed, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.physics import Array
from orbitcalc.reading.arithmetic import Arithmetic
from orbitcalc.reading.central_body import CentralBody
from orbitcalc.reading.conversion import FREQUENCY
from orbitcalc.reading.dates import read_date
from orbitcalc.reading.measures import Measure, read_measure
from orbitcalc.reading.numbers import NO_GUESS
from orbitcalc.reading.results import read_result
from orbitcalc.reading.text import TRUTHS, Style, checked_text
from orbitcalc.reading.vectors import read_vector
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution

LARGEST_BARE_TOLERANCE = 0.2  # a larger plain number was probably meant as a percentage
_ADJECTIVES = {
    "circular": "circle",
    "elliptic": "ellipse",
    "elliptical": "ellipse",
    "parabolic": "parabola",
    "hyperbolic": "hyperbola",
}


class Claim(NamedTuple):
    """A student's answer for one result: either numbers or a word."""

    name: str
    text: str  # as it was typed
    measures: tuple[Measure, ...] = ()  # one, or a vector's three
    word: str = ""

    @property
    def value(self) -> Array:
        return np.array([measure.value for measure in self.measures])


def read_claim(command: Command, text: str, style: Style, in_symbols: bool = False) -> Claim:
    """Read the NAME=VALUE of --check. A formula is left as text until the problem's symbols are known."""
    typed, equals, answer = checked_text(text, "--check").partition("=")
    if not equals:
        raise InputError(f"--check needs NAME=VALUE, as in period=92.7min, but got {quoted(text)}.")
    quantity, _ = read_result(typed, None, command.results, "--check", command.natural_units)
    if in_symbols and quantity.kind.numeric:
        return Claim(quantity.name, checked_text(answer, f"--check {quantity.name}"))
    return claim_about(quantity, answer, f"--check {quantity.name}", style)


def claim_about(quantity: Quantity, answer: str, label: str, style: Style) -> Claim:
    """Read an answer for a quantity. The label names it in errors."""
    answer = checked_text(answer, label)
    if quantity.kind is kinds.SENTENCE:
        raise InputError(f"{label}: only numbers and single words can be checked.")
    if quantity.kind is kinds.DATE:
        return Claim(quantity.name, answer, word=date_text(read_date(answer, label, style)))
    if quantity.names_body and answer.lower() not in quantity.words:
        return Claim(quantity.name, answer, word=find_body(answer, label).name.lower())
    if not quantity.kind.numeric:
        words = quantity.words or ("true", "false")
        word = {**TRUTHS, **_ADJECTIVES}.get(answer.lower(), answer.lower())
        if word not in words:
            remedy = did_you_mean(word, words, f"Use {listed(words, 'or')}.")
            raise InputError(f"{label}: {quoted(answer)} is not a possible answer. {remedy}")
        return Claim(quantity.name, answer, word=word)
    if quantity.vector:
        read = read_vector(quantity, answer, label, style)
    else:
        read = [_read_answer(quantity, answer, label, style)]
    if not all(abs(measure.value) < 1e150 for measure in read):
        raise InputError(f"{label}: {quoted(answer)} is too large to compute with. Check the exponent.")
    return Claim(quantity.name, answer, tuple(read))


def _read_answer(quantity: Quantity, answer: str, label: str, style: Style) -> Measure:
    # The words of a given, such as escape, are no answers: compare speed/escape_speed instead.
    scalar = quantity._replace(words=())
    try:
        return read_measure(scalar, answer, label, style)
    except UnitError:
        # Arithmetic on results that comes out per second may be answered as an angular rate, as in rad/s.
        if quantity.kind is not FREQUENCY or "rev" in answer or "rpm" in answer:
            raise
        return read_measure(scalar._replace(kind=kinds.ANGULAR_RATE), answer, label, style)


def read_tolerance(text: str) -> float:
    """Read --tolerance, a percentage or a fraction, as a fraction."""
    try:
        arithmetic = Arithmetic(checked_text(text, "--tolerance"), "--tolerance", decimal_mark=NO_GUESS)
        amount = next(arithmetic.readings()).amount
    except InputError:
        amount = None
    if amount and np.ndim(amount.value):  # it has a vector in it
        amount = None
    if not amount or amount.dimension != NONE or amount.value < 0 or amount.errors or text.strip() == "%":
        raise InputError(
            f"--tolerance needs a percentage or a fraction, as in 1% or 0.01, but got {quoted(text)}."
        )
    if amount.bare and amount.value > LARGEST_BARE_TOLERANCE:
        raise InputError(
            f"--tolerance {text} would be {amount.value:.0%}. Add a % sign to the figure you mean."
        )
    return float(amount.value)


def with_central_body(claim: Claim, solution: Solution) -> Claim:
    """Return the claim with numbers for what rests on the central body, as 3R does."""
    centre = CentralBody(solution.question, f"--check {claim.name}", may_assume=bool(solution.body))

    def resolved(measure: Measure) -> Measure:
        if not measure.pending:
            return measure
        return measure._replace(value=float(measure.pending(centre, np.zeros(1))[0]), pending=None)

    return claim._replace(measures=tuple(map(resolved, claim.measures)))
