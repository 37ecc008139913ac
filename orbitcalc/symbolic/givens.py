"""Reading a given for an answer in symbols. It is a formula in letters, a number with a unit, or a word."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.catalogue import QUANTITIES, counterpart
from orbitcalc.core.errors import InputError, OrbitError, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.reading.letters import LETTER, looks_like_letters
from orbitcalc.reading.text import FRACTION_OF, Style, checked_text, read_text
from orbitcalc.reading.vector_notation import terms_along_axes
from orbitcalc.symbolic.dimensions import dimension_for
from orbitcalc.symbolic.expressions import Expression, components_of, names_of, symbol_named
from orbitcalc.symbolic.reading import read_formula

_CONSTANTS_RUN_TOGETHER = re.compile(r"GM|GMR|gR")


class InLetters(NamedTuple):
    """A given that is a formula. A plain number is a formula too, with no letters in it."""

    name: str
    label: str
    expression: Expression
    text: str = ""  # as typed

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.name]


def read_given(name: str, text: str, label: str, style: Style) -> InLetters | Given:
    """Return a formula, or else the given that the text is without --symbols."""
    text = checked_text(text, label)
    quantity = QUANTITIES.get(name)
    if ".." in text or (quantity and quantity.kind is kinds.DATE):
        raise InputError(
            f"{label}: a range or a date has no formula. Give one value, or leave out --symbols."
        )

    def as_usual() -> Given:
        return read_text(name, text, label, style)

    if name.startswith(PARAMETER):
        return _read_constant(name, text, label, as_usual)
    if not quantity or not quantity.kind.numeric:
        return as_usual()
    try:
        letters = _read_letters(quantity, text, label)
    except InputError:
        if usual := _if_readable(as_usual):
            return usual
        if looks_like_letters(text):
            raise
        return as_usual()  # it has no letters, so the usual error fits it best
    if not letters.expression.free_symbols:
        is_plain = not dimension_for(letters.quantity.kind).powers or not any(
            components_of(letters.expression)
        )
        return letters if is_plain else as_usual()
    if _may_be_a_number(text, letters) and (usual := _if_readable(as_usual)):
        return usual
    _refuse_units(letters)
    return letters


def as_angle(expression: Expression) -> Expression:
    """Return an angle in radians. A term that is a plain number is in degrees, as it is without --symbols."""
    terms = sympy.Add.make_args(expression)
    return sympy.Add(*(term * sympy.pi / 180 if term.is_Rational else term for term in terms))


def as_exact(given: Given) -> InLetters | None:
    """Return a number with a unit as an exact one, if it is zero or some right angles.

    Such a value makes a special case, as a vertical launch is, and a symbol in its place would lose that.
    """
    assert given.value is not None
    quantity, value = QUANTITIES[given.name], float(given.value.flat[0])
    if quantity.vector or given.sigma is not None:
        return None
    quarters = value / (math.pi / 2)
    if value == 0 or (
        quantity.kind is kinds.ANGLE and math.isclose(quarters, round(quarters), rel_tol=1e-14)
    ):
        return InLetters(given.name, given.label, round(quarters) * sympy.pi / 2)
    return None


def _if_readable(read: Callable[[], Given]) -> Given | None:
    try:
        return read()
    except OrbitError:
        return None


def _read_constant(name: str, text: str, label: str, as_usual: Callable[[], Given]) -> InLetters | Given:
    """Read a --param, which may have any dimension."""
    try:
        letters = InLetters(name, label, read_formula(text, label, _split), text)
    except InputError:
        return as_usual()
    names = names_of(letters.expression)
    if names and _may_be_a_number(text, letters) and (usual := _if_readable(as_usual)):
        return usual
    is_unit = (not LETTER.fullmatch(each) and is_everyday(each) for each in names)
    return as_usual() if any(is_unit) else letters


def _split(word: str) -> Sequence[str]:
    return list(word) if _CONSTANTS_RUN_TOGETHER.fullmatch(word) else [word]


def _read_letters(quantity: Quantity, text: str, label: str) -> InLetters:
    if quantity.vector:
        parts = three_components(text, label)
        vector = sympy.ImmutableMatrix([read_formula(part, label, _split) for part in parts])
        return InLetters(quantity.name, label, vector, text)
    expression = read_formula(re.sub(r"[ _-](speed|velocity)$", "", text), label, _split)
    for word in FRACTION_OF if quantity.kind is kinds.SPEED else ():
        speed = symbol_named(word)
        if word in quantity.words and expression.has(speed):
            if (fraction := sympy.factor_terms(expression) / speed).has(speed):
                raise InputError(f"{label}: only a multiple of {word} will do, as in k*{word}.")
            return InLetters(counterpart(quantity.name, FRACTION_OF[word]), label, fraction, text)
    return InLetters(
        quantity.name, label, as_angle(expression) if quantity.kind.si == "rad" else expression, text
    )


def three_components(text: str, label: str) -> list[str]:
    """Return the texts of a vector's components, which may stand in one pair of brackets."""
    is_enclosed = text[0] in "([" and text[-1] in ")]" and len(split_outside_brackets(text, ",")) == 1
    parts = split_outside_brackets(text[1:-1] if is_enclosed else text, ",")
    if len(parts) == 1:
        parts = terms_along_axes(text) or parts
    if len(parts) != 3:
        raise InputError(f"{label} needs three components, as in a,0,0, not {quoted(text)}.")
    return parts


def _may_be_a_number(text: str, letters: InLetters) -> bool:
    """Return whether the words may be units, bodies or named orbits: 7km/s and geo may, but g and 2*R not."""
    names = names_of(letters.expression)
    if "R" in names or "G" in names or re.fullmatch(r"[^a-z]*[*/] ?[a-z]", text, re.IGNORECASE):
        return False
    return bool(re.match(r"[-+(\[ ]*[\d.]", text)) or not any(map(LETTER.fullmatch, names))


def _refuse_units(letters: InLetters) -> None:
    for name in names_of(letters.expression):
        if not LETTER.fullmatch(name) and (is_everyday(name) or name.lower() in all_bodies()):
            what = "a body" if name.lower() in all_bodies() else "a unit"
            if len(letters.expression.free_symbols) == 1 and not letters.expression.is_Symbol:
                raise InputError(
                    f"{letters.label} needs {letters.quantity.kind.noun}, which {quoted(letters.text)} "
                    "is not. Check the unit, or use a letter."
                )
            raise InputError(
                f"{letters.label}: {name} is {what}, and a formula has none. Use a letter for it."
            )
