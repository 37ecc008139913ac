"""Calculating a line of arithmetic. The grammar is that of any value, with the worksheet's names added."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.core.units.dimensions import MOMENT
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.output.display import DisplayUnit
from orbitcalc.reading import amounts
from orbitcalc.reading.amounts import FUNCTIONS, Amount
from orbitcalc.reading.arithmetic import Arithmetic, checked_text
from orbitcalc.reading.conversion import converted, split_unit
from orbitcalc.reading.dates import in_calendar, read_date
from orbitcalc.reading.numbers import OR_SAY_THE_MARK
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.reading.text import Style
from orbitcalc.reading.vector_notation import is_vector_arithmetic
from orbitcalc.worksheets.answers import Answer, Value
from orbitcalc.worksheets.correlation import without_cancelled_sources
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME
from orbitcalc.worksheets.values import value_of

LABEL = "the arithmetic"
_ONE_DATE = re.compile(r"\d{4}-\d\d-\d\d$")  # alone, even 2026-50-50 is meant as one
_BUILT_IN = {"pi", "Pi", "PI", "π", "G", "c", "g0", "R", *FUNCTIONS}


class Calculation(NamedTuple):
    value: Value
    unit: DisplayUnit | None  # the one asked for
    warnings: tuple[str, ...] = ()
    pieces: tuple[str | Value, ...] = ()  # its text, with each name's value in that name's place


def calculate(text: str, names: Names) -> Calculation:
    """Evaluate ARITHMETIC[:UNIT]. A lone result stays that result, so that a check knows its problem."""
    try:
        return _calculate(text, names)
    except InputError as error:  # the line's number is label enough, and arithmetic takes no flags
        raise type(error)(str(error).removeprefix(f"{LABEL}: ").replace(OR_SAY_THE_MARK, "")) from None


def _calculate(text: str, names: Names) -> Calculation:
    text, unit = split_unit(checked_text(text, LABEL))
    if unit is None and _ONE_DATE.match(text):
        date = read_date(text, LABEL, Style(names=names))
        return Calculation(value_of(Amount(np.float64(date), MOMENT)), None)
    lone = names.value(text)
    if lone and unit is None:
        return Calculation(lone, None)
    try:
        if text.startswith("[") and (vector := _vector(text, unit, names)):
            return vector
    except InputError:
        if not is_vector_arithmetic(text):
            raise
    arithmetic = _parsed(text, names)
    found = converted(arithmetic, unit)
    if found.amount.dimension == MOMENT:
        in_calendar(found.amount.value, text, LABEL)
    shown = DisplayUnit(found.unit, found.scale) if found.unit else None
    if lone and lone.amount and lone.amount.dimension == found.amount.dimension:
        return Calculation(lone, shown, found.warnings)
    pieces = tuple(_pieces(arithmetic, names))
    inputs = [piece.amount for piece in pieces if isinstance(piece, Value) and piece.amount]
    amount = without_cancelled_sources(found.amount, inputs) if found.amount.errors else found.amount
    warnings = (*found.warnings, *_hidden_names(arithmetic, names))
    return Calculation(value_of(amount, found.kind), shown, warnings, pieces)


def _parsed(text: str, names: Names) -> Arithmetic:
    """Parse the arithmetic, and refuse any word in it that was never set."""
    arithmetic = Arithmetic(checked_text(text, LABEL), LABEL, names)
    for node in _name_nodes(arithmetic):
        word = node.text
        name = word.partition(".")[0]
        if name.removesuffix(UNCERTAINTY) in names or names.value(word):  # the second is for today
            continue
        # Nearly every letter is a unit, so a name that was never set would pass for one: m*g for metre grams.
        is_unit = len(word) > 1 and word[-1].isalpha() and is_everyday(word) and word != text
        if name not in names and name not in _BUILT_IN and name.lower() not in all_bodies() and not is_unit:
            raise InputError(names.unknown(word))
    return arithmetic


def _name_nodes(arithmetic: Arithmetic) -> list[Node]:
    return sorted(
        (node for node in arithmetic.tree.walk() if node.kind == "name"), key=lambda node: node.span
    )


def _pieces(arithmetic: Arithmetic, names: Names) -> Iterator[str | Value]:
    """Yield the arithmetic's text in pieces, with each name's value in place of that name."""
    end = 0
    for node in _name_nodes(arithmetic):
        if value := names.value(node.text):
            yield from (arithmetic.text[end : node.span[0]], value)
            end = node.span[1]
    yield arithmetic.text[end:]


def _hidden_names(arithmetic: Arithmetic, names: Names) -> Iterator[str]:
    """Yield a warning for each name that is read as a unit, like the t of 400km/t or the h of R + 2h."""
    for node in arithmetic.tree.walk():
        if node.kind != "unit":
            continue
        divisors = re.findall(rf"/({NAME})", node.text)
        typed = arithmetic.text[slice(*node.span)]
        factors = [] if node is arithmetic.tree or " " in typed else [node.text]
        for word in (*divisors, *factors):
            if isinstance(found := names.answers.get(word), Answer) and found.value:
                remedy = "spaces around the /" if word in divisors else "* before it"
                yield f"the {word} of {quoted(typed)} is read as a unit. For the name {word}, put {remedy}."


def _vector(text: str, unit: str | None, names: Names) -> Calculation | None:
    """Evaluate a vector such as `[1, 2, 3] km` or `[x, y, z]`. Return None for any other text."""
    inside, _, after = text[1:].rpartition("]")
    texts = split_outside_brackets(inside, ",") if "]" not in inside else []
    if len(texts) > 1 and re.search(r"(?<![\d.])\d{1,3},0\d\d(?!\d)", inside):  # no component is written 000
        raise InputError(f"the commas in {quoted(text)} are unclear. Write 7000 for 7,000.")
    if len(texts) not in (2, 3):
        return None
    found = [converted(_parsed(f"({each}){after}", names), None) for each in texts]
    try:
        whole = amounts.vector_of(part.amount for part in found)
    except amounts.OperandError as misfit:
        raise UnitError(f"{quoted(text)} {misfit}.") from None
    shown = converted(Arithmetic("vector", LABEL, {"vector": whole}.get), unit)
    warnings = dict.fromkeys(warning for part in found for warning in part.warnings)
    return Calculation(
        value_of(shown.amount), DisplayUnit(shown.unit, shown.scale) if unit else None, tuple(warnings)
    )
