"""Parting a long formula into lines, at the operator that is least deep in brackets."""

import re
import unicodedata
from collections.abc import Callable, Iterator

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
_SCRIPT = 0.8


def text_width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def latex_width(maths: str) -> float:
    """An estimate, on the wide side."""
    tokens = iter(_LATEX_TOKEN.findall(maths))

    def width(token: str) -> float:
        if token == "{":
            return sum(map(width, iter(lambda: next(tokens, "}"), "}")))
        if token == r"\frac":
            return max(width(next(tokens)), width(next(tokens))) + 0.5
        if token in ("^", "_"):
            return _SCRIPT * width(next(tokens))
        if token.startswith(("\\sin", "\\cos", "\\tan", "\\arc", "\\exp")):
            return len(token) - 0.5
        return _WIDTHS.get(token, 1.5 if token.isupper() else 1.1 if token[-1].isalpha() else 1)

    return sum(map(width, tokens))


def _text_breaks(text: str) -> Iterator[tuple[int, int]]:
    for space in re.finditer(" ", text):
        before = text[: space.start()]
        depth = before.count("(") - before.count(")")
        yield space.start(), _reluctance(text, space.start(), depth)


def _latex_breaks(maths: str) -> Iterator[tuple[int, int]]:
    for space in re.finditer(r" |\\,", maths):
        before = maths[: space.start()]
        unit = maths.startswith(r"\,\mathrm", space.start())
        spaced = space[0] != " " or _OPERATOR.match(maths, space.start())
        grouped = before.count("{") > before.count("}") or before.count(r"\left") > before.count(r"\right")
        if spaced and not unit and not grouped:
            depth = before.count(r"\Bigl") - before.count(r"\Bigr")
            yield space.start(), _reluctance(maths, space.start(), depth)


def _reluctance(text: str, place: int, depth: int) -> int:
    if not _OPERATOR.match(text, place):  # between factors, or worst of all before a unit
        return 6 * depth + (8 if text[place + 1] == "(" or text[place - 1] == ")" else 40)
    if text[place - 1] == ",":
        return 6 * depth - 1
    return 6 * depth + {"=": -3, "+": 0, "-": 0, "/": 3}.get(text[place + 1], 3)


def _parted(
    text: str, breaks: list[tuple[int, int]], room: float, later: float, width: Callable[[str], float]
) -> list[str]:
    lines, start = [], 0
    while width(text[start:]) > room:
        ahead = [(place, cost, width(text[start:place])) for place, cost in breaks if place > start]
        if not ahead:
            break
        fitting = [each for each in ahead if each[2] <= room] or ahead[:1]
        place, _, _ = min(fitting, key=lambda each: each[1] + 12 * (1 - each[2] / room) ** 2)
        lines.append(text[start:place].strip())
        start, room = place, later
    return [*lines, text[start:].strip()]


def text_lines(text: str, room: int, later: int) -> list[str]:
    """`room` is for the first line, and `later` for the rest."""
    return _parted(text, list(_text_breaks(text)), max(room, 1), max(later, 1), len)


def latex_lines(maths: str, room: float, later: float) -> list[str]:
    return _parted(maths, list(_latex_breaks(maths)), room, later, latex_width)
