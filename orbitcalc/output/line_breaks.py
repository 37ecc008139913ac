"""Break a long formula into lines, in plain text or in LaTeX.

Each place where a line could end has a penalty, which is least at an operator outside all brackets. Lines
are filled one at a time. Each ends where the sum of that penalty and one for the unused room is least.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

_OPERATOR = re.compile(r"(?<=,) | (?=(?:[-+×*/=<>→·]|->|\\times|\\to|\\cdot) )")
_LATEX_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
# Widths are in digits, of which a line of the standard article class holds 69.
PAGE = 67
_WIDTHS = {
    **dict.fromkeys(("+", "-", r"\times"), 2.5),
    **dict.fromkeys(("=", "<", ">", r"\le", r"\ge", r"\to", r"\Rightarrow"), 3.1),
    **dict.fromkeys((r"\sqrt", r"\int", "m", "M"), 2),
    **dict.fromkeys((".", ",", r"\,", "|"), 0.55),
    **dict.fromkeys((r"\left", r"\right", r"\Bigl", r"\Bigr"), 0.3),
    **dict.fromkeys((r"\mathrm", r"\text", r"\operatorname", r"\vec", r"\dot"), 0),
    r"\quad": 2,
}
_SCRIPT_SCALE = 0.8  # of a subscript or a superscript

# The penalties for ending a line.
_PER_BRACKET = 6
_AFTER_COMMA = -1
_BEFORE_OPERATOR = {"=": -3, "+": 0, "-": 0}
_BEFORE_OTHER_OPERATOR = 3
_BESIDE_BRACKET = 8  # between two factors, one of which is in brackets
_ELSEWHERE = 40  # as between a number and its unit
_EMPTY_LINE = 12  # it falls with the square of the unused room


class _Break(NamedTuple):
    place: int
    penalty: int


def text_width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def latex_width(maths: str) -> float:
    """Estimate the width of a formula once it is typeset, in digits. The estimate errs on the wide side."""
    tokens = iter(_LATEX_TOKEN.findall(maths))

    def width(token: str) -> float:
        if token == "{":  # a group takes the tokens up to its closing brace
            return sum(map(width, iter(lambda: next(tokens, "}"), "}")))
        if token == r"\frac":
            return max(width(next(tokens)), width(next(tokens))) + 0.5
        if token in ("^", "_"):
            return _SCRIPT_SCALE * width(next(tokens))
        if token.startswith(("\\sin", "\\cos", "\\tan", "\\arc", "\\exp")):
            return len(token) - 0.5
        if token in _WIDTHS:
            return _WIDTHS[token]
        if token.isupper():
            return 1.5
        return 1.1 if token[-1].isalpha() else 1

    return sum(map(width, tokens))


def _text_breaks(text: str) -> Iterator[_Break]:
    for space in re.finditer(" ", text):
        before = text[: space.start()]
        depth = before.count("(") - before.count(")")
        yield _Break(space.start(), _penalty(text, space.start()) + _PER_BRACKET * depth)


def _latex_breaks(maths: str) -> Iterator[_Break]:
    for space in re.finditer(r" |\\,", maths):
        before = maths[: space.start()]
        before_unit = maths.startswith(r"\,\mathrm", space.start())
        between_terms = space[0] != " " or _OPERATOR.match(maths, space.start())
        grouped = before.count("{") > before.count("}") or before.count(r"\left") > before.count(r"\right")
        if between_terms and not before_unit and not grouped:
            depth = before.count(r"\Bigl") - before.count(r"\Bigr")
            yield _Break(space.start(), _penalty(maths, space.start()) + _PER_BRACKET * depth)


def _penalty(text: str, place: int) -> int:
    before, after = text[place - 1], text[place + 1]
    if not _OPERATOR.match(text, place):
        return _BESIDE_BRACKET if after == "(" or before == ")" else _ELSEWHERE
    if before == ",":
        return _AFTER_COMMA
    return _BEFORE_OPERATOR.get(after, _BEFORE_OTHER_OPERATOR)


def _split(
    text: str, breaks: list[_Break], room: float, later_room: float, width: Callable[[str], float]
) -> list[str]:
    lines, start = [], 0
    while width(text[start:]) > room:
        ahead = [each for each in breaks if each.place > start]
        if not ahead:
            break
        costs = {}
        for place, penalty in ahead:
            if (used := width(text[start:place])) <= room:
                costs[place] = penalty + _EMPTY_LINE * (1 - used / room) ** 2
        end = min(costs, key=costs.__getitem__, default=ahead[0].place)
        lines.append(text[start:end].strip())
        start, room = end, later_room
    return [*lines, text[start:].strip()]


def text_lines(text: str, room: int, later_room: int) -> list[str]:
    """Break plain text into lines. `room` is the width of the first, and `later_room` that of the rest."""
    return _split(text, list(_text_breaks(text)), max(room, 1), max(later_room, 1), len)


def latex_lines(maths: str, room: float, later_room: float) -> list[str]:
    """Break LaTeX into lines. `room` is the width of the first, and `later_room` that of the rest."""
    return _split(maths, list(_latex_breaks(maths)), room, later_room, latex_width)
