"""A line of arithmetic."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core.bodies import all_bodies
from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.output.display import DisplayUnit
from orbitcalc.reading import amounts
from orbitcalc.reading.amounts import FUNCTIONS, MOMENT, Amount
from orbitcalc.reading.arithmetic import Arithmetic, checked_text
from orbitcalc.reading.conversion import converted, split_unit
from orbitcalc.reading.dates import in_calendar, read_date
from orbitcalc.reading.text import Style
from orbitcalc.worksheets.answers import Answer, Value
from orbitcalc.worksheets.correlation import without_cancelled_sources
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME
from orbitcalc.worksheets.values import value_of

LABEL = "the arithmetic"
_BUILT_IN = {"pi", "Pi", "PI", "π", "G", "c", "g0", "R", *FUNCTIONS}


class Sum(NamedTuple):
    value: Value
    unit: DisplayUnit | None  # the one asked for
    warnings: tuple[str, ...] = ()
    pieces: tuple[str | Value, ...] = ()  # its text, with each name's value in that name's place


def work_out(text: str, names: Names) -> Sum:
    """ARITHMETIC[:UNIT]. A lone result stays that result, so that a check on it knows its problem."""
    try:
        return _work_out(text, names)
    except InputError as error:  # the line's number is label enough
        raise type(error)(str(error).removeprefix(f"{LABEL}: ")) from None


def _work_out(text: str, names: Names) -> Sum:
    text = checked_text(text, LABEL)
    if re.match(r"\d{4}-\d\d-\d\d(?!\d|\.| ?[a-z])", text):
        return Sum(value_of(Amount(np.float64(read_date(text, LABEL, Style(names=names))), MOMENT)), None)
    text, unit = split_unit(text)
    lone = names.value(text)
    if lone and unit is None:
        return Sum(lone, None)
    if text.startswith("[") and (vector := _vector(text, unit, names)):
        return vector
    arithmetic = _parsed(text, names)
    found = converted(arithmetic, unit)
    if found.amount.dimension == MOMENT:
        in_calendar(found.amount.value, text, LABEL)
    shown = DisplayUnit(found.unit, found.scale) if found.unit else None
    if lone and lone.amount and lone.amount.dimension == found.amount.dimension:
        return Sum(lone, shown, found.warnings)
    pieces = tuple(_pieces(arithmetic, names))
    inputs = [piece.amount for piece in pieces if isinstance(piece, Value) and piece.amount]
    amount = without_cancelled_sources(found.amount, inputs) if found.amount.errors else found.amount
    warnings = (*found.warnings, *_hidden_names(arithmetic, names))
    return Sum(value_of(amount, found.kind), shown, warnings, pieces)


def _parsed(text: str, names: Names) -> Arithmetic:
    arithmetic = Arithmetic(checked_text(text, LABEL), LABEL, names)
    for node in _name_nodes(arithmetic):
        word = node.text
        name = word.partition(".")[0]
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
    end = 0
    for node in _name_nodes(arithmetic):
        if value := names.value(node.text):
            yield from (arithmetic.text[end : node.span[0]], value)
            end = node.span[1]
    yield arithmetic.text[end:]


def _hidden_names(arithmetic: Arithmetic, names: Names) -> Iterator[str]:
    """The t of 400km/t is a tonne, and the h of R + 2h an hour, whatever the names t and h are."""
    for node in arithmetic.tree.walk():
        if node.kind != "unit":
            continue
        divisors = re.findall(rf"/({NAME})", node.text)
        factors = [] if node is arithmetic.tree or " " in arithmetic.text[slice(*node.span)] else [node.text]
        for word in (*divisors, *factors):
            if isinstance(found := names.answers.get(word), Answer) and found.value:
                remedy = "spaces around the /" if word in divisors else "* before it"
                typed = quoted(arithmetic.text[slice(*node.span)])
                yield f"the {word} of {typed} is read as a unit. For the name {word}, put {remedy}."


def _vector(text: str, unit: str | None, names: Names) -> Sum | None:
    """[1, 2, 3] km, or [x, y, z]."""
    inside, _, after = text[1:].rpartition("]")
    texts = split_outside_brackets(inside, ",") if "]" not in inside else []
    if len(texts) not in (2, 3):
        return None
    found = [converted(_parsed(f"({each}){after}", names), None) for each in texts]
    try:
        whole = amounts.plain(0)._replace(value=np.zeros((3, 1)))
        for part, axis in zip(found, np.eye(3), strict=False):
            whole = amounts.add(whole, amounts.multiply(part.amount, Amount(axis[:, None], bare=True)))
    except amounts.OperandError as misfit:
        raise UnitError(f"{quoted(text)} {misfit}.") from None
    shown = converted(Arithmetic("vector", LABEL, {"vector": whole}.get), unit)
    warnings = dict.fromkeys(warning for part in found for warning in part.warnings)
    return Sum(
        value_of(shown.amount), DisplayUnit(shown.unit, shown.scale) if unit else None, tuple(warnings)
    )
