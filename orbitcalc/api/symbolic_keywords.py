"""Reading the keywords of a Python call as one problem in symbols."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import sympy

from orbitcalc.api.keywords import given_named, parameter_pairs, read_setting, read_switch
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, is_vector
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.question import Given
from orbitcalc.reading.objects import read_object
from orbitcalc.reading.text import Style
from orbitcalc.solver.command import Command
from orbitcalc.symbolic.expressions import FUNCTIONS, Expression, symbol_named
from orbitcalc.symbolic.givens import InLetters, read_given
from orbitcalc.symbolic.reading import SYMBOL_NAME, in_plain_letters, read_formula
from orbitcalc.symbolic.substituting import substituted


def read_symbolic_call(
    command: Command, keywords: Mapping[str, Any]
) -> tuple[list[InLetters | Given], dict[str, Any]]:
    """Return the givens and the settings. A keyword that is None is left out."""
    keywords = {name: value for name, value in keywords.items() if value is not None}
    style = Style(si=read_switch("si", keywords.pop("si", False)) or command.natural_units)
    types = {"solution": int} | {setting.name: setting.type for setting in command.settings}
    settings: dict[str, Any] = {"si": style.si}
    givens: dict[str, InLetters | Given] = {}
    for keyword, value in keywords.items():
        if types.get(keyword) is list:
            givens |= {name: _read_value(name, each, style) for name, each in parameter_pairs(value)}
        elif keyword in types:
            word = read_setting(keyword, types[keyword], value).word
            settings[keyword] = word == "true" if types[keyword] is bool else types[keyword](word)
        elif (name := given_named(command, keyword)) in givens:
            raise InputError(f"{name} is given twice, once as {keyword}. Leave one out.")
        else:
            givens[name] = _read_value(name, value, style)
    return list(givens.values()), settings


def _read_value(name: str, value: Any, style: Style) -> InLetters | Given:
    quantity = QUANTITIES.get(name)
    is_formula = quantity is not None and quantity.kind.numeric
    if _is_text_or_number(value) or (quantity and quantity.kind is kinds.DATE):
        return read_given(name, str(value), name, style)  # as text, a plain number stays exact
    if is_vector(name) and _has_formulas(value):
        parts = [*(_expression(name, each) for each in value), sympy.S.Zero]
        if len(parts) not in (3, 4):
            raise InputError(f"{name} needs two or three components, not {len(parts) - 1}.")
        return InLetters(name, name, sympy.ImmutableMatrix(parts[:3]), str(list(value)))
    if isinstance(value, sympy.Expr) and not value.is_Matrix and is_formula:
        if is_vector(name):
            raise InputError(f"{name} needs two or three components, as in [{value}, 0, 0].")
        return InLetters(name, name, _expression(name, value), str(value))
    many = InputError(f"{name} has several values, but --symbols solves one problem. Make a call for each.")
    if _has_formulas(value):
        raise many
    column, shape = read_object(name, value, style)
    if shape:
        raise many
    return column.variants[0]


def _is_text_or_number(value: Any) -> bool:
    """Return whether a value can be read as text. True, nan and inf cannot: they would pass for symbols."""
    return isinstance(value, str) or (isinstance(value, Real) and not str(value).lstrip("-").isalpha())


def _has_formulas(value: Any) -> bool:
    """Return whether a value is a sequence that has no Quantity in it."""
    is_sequence = isinstance(value, list | tuple | sympy.MatrixBase)
    return is_sequence and all(_is_text_or_number(each) or isinstance(each, sympy.Expr) for each in value)


def _expression(name: str, value: Any) -> Expression:
    """Return a caller's formula in our own symbols."""

    def own_symbol(symbol: Expression) -> Expression:
        letter = in_plain_letters(symbol.name).removeprefix("\\")
        if not SYMBOL_NAME.fullmatch(letter) or letter in ("pi", *FUNCTIONS) or symbol.is_Dummy:
            raise InputError(f"{name}: {quoted(symbol)} cannot be a symbol. Use one such as m1 or r_p.")
        if symbol.is_positive is False:
            raise InputError(f"{name}: every symbol is positive, and {letter} is not. Negate a positive one.")
        return symbol_named(letter)

    if isinstance(value, sympy.Expr):
        return substituted(value, own_symbol, name)
    return read_formula(str(value), name)
