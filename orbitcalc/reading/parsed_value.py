"""A value's text with its tree, and the ways in which a message quotes parts of it."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.tokens import Token, value_tokens
from orbitcalc.core.units.spellings import MULTIPLIERS
from orbitcalc.reading.amounts import FUNCTIONS
from orbitcalc.reading.numbers import Number

LONGEST_REPEATED = 28  # characters of a value that a remedy repeats


class ParsedValue(NamedTuple):
    """What every reading of one text shares. `Arithmetic` makes it, and explains its options."""

    text: str
    label: str
    tree: Node
    # Both are keyed by where the number starts in the text.
    number_tokens: Mapping[int, Token]
    numbers: Mapping[int, Number]
    warnings: list[str]
    kind: kinds.Kind | None
    unknown: Callable[[str], str] | None
    on_results: bool

    def text_of(self, node: Node) -> str:
        return self.text[slice(*node.span)]

    def error(self, node: Node, problem: str, error: type[InputError] = InputError) -> InputError:
        return error(f"{self.label}: {quoted(self.text_of(node))} {problem}.")


def before_unit(text: str) -> str:
    """Return a typed number as a remedy may repeat it before a unit, or nothing if that could be misread.

    A unit of time would make the d of 1.5d+3 a day, and any unit would cover only the end of 2km+3.
    """
    if len(text) > LONGEST_REPEATED or re.search(r"[\d.][dD][-+]?\d", text):
        return ""
    tokens = value_tokens(text.rstrip())[:-1]
    words = {token.text.lower() for token in tokens if token.kind in ("name", "date", "clock")}
    if not tokens or not words <= {"pi", "π", "%", *FUNCTIONS, *MULTIPLIERS}:
        return ""
    return text.rstrip() + " " if tokens[-1].kind == "name" else text
