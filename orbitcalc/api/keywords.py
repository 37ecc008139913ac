"""Reading the keywords of a Python call as a batch of problems."""

import math
import re
import sys
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.commands.listing import worth_suggesting
from orbitcalc.core.columns import BLANK, Batch, Column
from orbitcalc.core.errors import InputError, did_you_mean, quoted, which_mass
from orbitcalc.core.question import Given, take
from orbitcalc.output.typed import Typed
from orbitcalc.reading.letters import looks_like_letters
from orbitcalc.reading.objects import Shaped, read_each, read_object
from orbitcalc.reading.parameters import by_parameter, parameter_name
from orbitcalc.reading.results import meant_among
from orbitcalc.reading.text import TRUTHS, Style
from orbitcalc.solver.command import Command
from orbitcalc.solver.natural_units import with_natural_units


class Call(NamedTuple):
    """The problems that one call poses."""

    batch: Batch  # the arrays, broadcast and flattened
    shape: tuple[int, ...]  # the shape that they had
    si: bool
    command: Command  # as it reads these keywords
    typed: list[Typed]  # the givens that were text, so that the table can answer in their units


def in_keywords(message: str) -> str:
    """Reword a message about flags as one about keywords."""
    message = (
        message.replace("--si", "si=True").replace("--all", "dir()").replace("--symbols", "symbols=True")
    )
    message = re.sub(r", or [^.,]*--decimal[^.]*", "", message)  # which has no keyword
    return re.sub(r"--([a-z][a-z0-9-]*)", lambda flag: flag[1].replace("-", "_"), message)


def read_call(command: Command, keywords: Mapping[str, Any]) -> Call:
    """Read each keyword, and broadcast their arrays together. A keyword that is None is left out."""
    keywords = {name: value for name, value in keywords.items() if value is not None}
    si = read_switch("si", keywords.pop("si", False))
    if not si and _has_bare_mu(command, keywords):
        command = with_natural_units(command)
    style = Style(si=si or command.natural_units)
    types = {"solution": int} | {setting.name: setting.type for setting in command.settings}
    read: dict[str, Shaped] = {}
    typed_as: dict[str, str] = {}
    for keyword, value in keywords.items():
        if types.get(keyword) is list:
            read |= {name: read_object(name, each, style) for name, each in parameter_pairs(value)}
        elif keyword in types:
            read[keyword] = read_each(keyword, value, partial(read_setting, keyword, types[keyword]))
        elif (name := given_named(command, keyword)) in read:
            raise InputError(f"{name} is given twice, as {typed_as[name]} and {keyword}. Leave one out.")
        else:
            read[name], typed_as[name] = _read_given(name, value, style), keyword
    try:
        shape = np.broadcast_shapes(*(each.shape for each in read.values()))
    except ValueError:
        sizes = ", ".join(f"{name} {each.shape}" for name, each in read.items() if each.shape)
        raise InputError(f"the arrays do not broadcast together: {sizes}.") from None
    size = math.prod(shape)
    batch = Batch(size, [_broadcast(each, shape) for each in read.values()], range(size))
    typed = [
        Typed(text.strip(), read[name].column.variants[0])
        for name, keyword in typed_as.items()
        if isinstance(text := keywords[keyword], str)
    ]
    return Call(batch, shape, si, command, typed)


def is_in_symbols(symbols: Any, keywords: Mapping[str, Any]) -> bool:
    """Return whether a call asks for formulas: by `symbols`, or else by a value that has a SymPy symbol."""
    if symbols is not None:
        return read_switch("symbols", symbols)
    return any(map(_has_symbols, keywords.values()))


def _has_symbols(value: Any) -> bool:
    if not (sympy := sys.modules.get("sympy")):  # then the caller has made no symbol
        return False
    # A longer list is no vector, and may take long to look through.
    is_vector = isinstance(value, list | tuple) and len(value) <= 3
    parts = value.values() if isinstance(value, Mapping) else value if is_vector else [value]
    return any(isinstance(each, sympy.Basic | sympy.MatrixBase) and each.free_symbols for each in parts)


def _read_given(name: str, value: Any, style: Style) -> Shaped:
    try:
        return read_object(name, value, style)
    except InputError as error:
        is_text = isinstance(value, str) and name != "body"
        if (is_text and looks_like_letters(value)) or _has_symbols(value):
            raise type(error)(f"{error} For an answer in letters, add --symbols.") from None
        raise


def _has_bare_mu(command: Command, keywords: Mapping[str, Any]) -> bool:
    """Return whether every problem has a mu with no unit."""
    for keyword, value in keywords.items():
        if (quantity := meant_among(keyword, command.takes)) and quantity.name == "mu":
            variants, choice = _read_given("mu", value, Style(si=True)).column
            return BLANK not in choice and all(given.bare for given in variants)
    return False


def read_switch(name: str, value: Any) -> bool:
    column, shape = read_each(name, value, partial(read_setting, name, bool))
    if shape:
        raise InputError(f"{name} holds for the whole call. Give one True or False.")
    return any(variant.word == "true" for variant in column.variants)


def read_setting(name: str, type_: type, value: Any) -> Given:
    """Return a setting as the word that a table's cell would hold."""
    text = f"{value:g}" if isinstance(value, float) and value.is_integer() else str(value).strip()
    if type_ is bool:
        if text.lower() not in TRUTHS:
            raise InputError(f"{name} needs True or False, but has {quoted(text)}.")
        text = TRUTHS[text.lower()]
    elif type_ is int and not re.fullmatch(r"[-+]?[0-9]{1,9}", text):
        raise InputError(f"{name} needs a whole number, but has {quoted(text)}.")
    elif type_ is str and not isinstance(value, str):
        raise InputError(f"{name} needs text.")
    return Given(name, name, word=text)


def parameter_pairs(param: Any) -> list[tuple[str, Any]]:
    """Return the names and values of a formula's constants, from a dictionary or from NAME=VALUE texts."""
    if isinstance(param, Mapping):
        return [(parameter_name(str(name)), value) for name, value in param.items()]
    texts = by_parameter(map(str, param if isinstance(param, list | tuple) else [param]))
    if repeated := [name for name, values in texts.items() if len(values) > 1]:
        raise InputError(f"{repeated[0]} is given twice. For several values, give an array in a dictionary.")
    return [(name, values[0]) for name, values in texts.items()]


def given_named(command: Command, keyword: str) -> str:
    """Return the given that a keyword means, or raise an error that suggests one."""
    if quantity := meant_among(keyword, command.takes):
        return quantity.name
    if keyword in command.takes:
        return keyword
    if keyword == "mass":
        raise which_mass(command.takes)
    remedy = did_you_mean(
        keyword, worth_suggesting(command, keyword, command.takes), "help() lists the keywords."
    )
    raise InputError(f"{command.name.replace('-', '_')}() takes no {keyword}. {remedy}")


def _broadcast(read: Shaped, shape: tuple[int, ...]) -> Column:
    """Return a keyword's column with a row for each problem of the whole call."""
    size = math.prod(read.shape)
    if size == 1 or read.shape == shape:
        return read.column
    rows = np.broadcast_to(np.arange(size).reshape(read.shape), shape).ravel()
    return Column([variant.take(rows) for variant in read.column.variants], take(read.column.choice, rows))
