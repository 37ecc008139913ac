"""Reading the figures of a number, however they are punctuated, and counting its significant digits."""

import math
import re
from collections.abc import Container
from typing import NamedTuple

from orbitcalc.core.config import CONFIG
from orbitcalc.core.errors import QUOTED_LENGTH, InputError, quoted
from orbitcalc.core.tokens import Token

# What is left of a power of ten copied from a page, 5.97×1024 or 6.67×10-11, or typed twice, 6.37×10e6.
_FLAT_POWER = re.compile(
    r"(?<=[\d)]) ?(?P<times>[×xX·⋅*]) ?10(?:[eE](?=[-+]?\d)| (?=-))?"
    r"(?P<power>[-+]0?[1-9]\d?|[1-9]\d?)(?![\d.]|,\d)"
)
# A date that is not in ISO form, such as 2026/12/24, 24-12-2026 or 2026-1-5.
_YEAR, _DAY_OR_MONTH = r"(?:19|20)\d\d", r"(?:0?[1-9]|[12]\d|3[01])"
_LOOSE_DATE = re.compile(
    rf"(?<![\d.,])(?:{_YEAR}([-/]){_DAY_OR_MONTH}\1{_DAY_OR_MONTH}|{_DAY_OR_MONTH}([-/]){_DAY_OR_MONTH}\2{_YEAR})"
    r"(?![\d.,])"
)
# These commas cannot separate thousands, as in 7,67 or 0,005.
_DECIMAL_COMMA = re.compile(r"\d,(?:\d\d?|\d{4,})(?!\d)|(?<![\d,])0,\d")
# A decimal mark that is unknown, and that is not to be guessed, as in a file.
NO_GUESS = "?"
OR_SAY_THE_MARK = ", or add --decimal point or --decimal comma"
TWO_APSIDES = "For an orbit's lowest and highest points, use ellipse, with a periapsis and an apoapsis."


class Number(NamedTuple):
    value: float
    digits: int = 17  # how many were typed; an integer's trailing zeros do not count
    last_place: float = 0.0  # the place value of the last of them
    warning: str = ""  # about a comma that was guessed


def read_number(token: Token, text: str, label: str, decimal_mark: str) -> Number:
    """Read a number token. A `decimal_mark`, if one is known, settles what 1,524 means."""
    if not decimal_mark and _is_round_thousands(token, text):
        number = read_number(token, text, label, ".")
        plain = token.text.replace(",", "")
        return number._replace(warning=f"{token.text} is read as {plain}. For a decimal, use a point.")
    body, power = _with_decimal_point(token, text, label, decimal_mark), token.power or 0
    whole, point, fraction = body.partition(".")
    figures = (whole + fraction).lstrip("0")
    value = float(f"{body}e{power}")
    if math.isinf(value) or (value == 0 and figures):
        size = "large" if value else "small"
        raise InputError(f"{label}: {quoted(text)} is too {size} to compute with. Check the exponent.")
    digits = len(figures)
    if not point:  # trailing zeros may only hold the place, but 7000 is taken to have two digits
        digits = max(len(figures.rstrip("0")), min(digits, 2))
    placeholders = len(figures) - digits
    return Number(value, digits, float(f"1e{power - len(fraction) + placeholders}"))


def has_decimal_comma(text: str) -> bool:
    return bool(_DECIMAL_COMMA.search(text))


def _is_round_thousands(token: Token, text: str) -> bool:
    """Return whether a number is like 27,000 or 1,500, whose last two zeros a decimal would seldom have.

    Before a power of ten, or beside a decimal comma, it is as likely to be a decimal after all.
    """
    is_round = re.fullmatch(r"[1-9]\d{0,2},\d00", token.text)
    return bool(is_round) and token.power is None and not has_decimal_comma(text)


def flat_power_warnings(text: str, label: str) -> list[str]:
    """Look for a power of ten that lost its raised figures, as in 5.97×1024.

    After a printed × it is an error. After * it may be the plain product that it reads as, so it gets a
    warning.
    """
    warnings = []
    for found in _FLAT_POWER.finditer(text):
        typed, meant = quoted(found[0].strip()), f"{found['times']}10^{int(found['power'])}"
        if found["times"] != "*":
            remedy = f"Type {meant}, or use * for a plain product."
            if re.search(r"(?<![\d.,])\d{3,}$", text[: found.start()]):  # as in 400 x 1020 km
                remedy += f" {TWO_APSIDES}"
            raise InputError(f"{label}: {typed} looks like a power of ten. {remedy}")
        if "10+" not in typed:
            warnings.append(f"{typed} is read as it stands. For the power of ten, type {meant}.")
    return warnings


def loose_date_warnings(text: str, numbers: Container[int]) -> list[str]:
    """Warn of arithmetic that looks like a date. `numbers` has the places where the text's numbers start."""
    return [
        f"{found[0]} is read as arithmetic. For a date, type YYYY-MM-DD."
        for found in _LOOSE_DATE.finditer(text)
        if found.start() in numbers
    ]


def _with_decimal_point(token: Token, text: str, label: str, decimal_mark: str) -> str:
    """Return the figures as `float` reads them: with a decimal point, and no separators of thousands."""
    figures = token.text
    if " " in figures or "'" in figures:
        return re.sub("[ ']", "", figures).replace(",", ".")
    english = _ungrouped(figures, separator=",", mark=".")
    continental = _ungrouped(figures, separator=".", mark=",")
    if "," not in figures and figures.count(".") <= 1:
        return continental if continental and decimal_mark == "," else figures
    if figures.count(",") == 1 and "." not in figures:
        decimal = figures.replace(",", ".")
        if english and decimal_mark in ("", NO_GUESS):
            if preferred := CONFIG.get().decimal_mark:  # it settles only what would be refused
                return english if preferred == "." else decimal
            before, after = text[: token.start], text[token.start + len(figures) :]
            if len(text) > QUOTED_LENGTH:  # it would be cut short
                before = after = ""
            typed, either, other = (quoted(before + each + after) for each in (figures, english, decimal))
            raise InputError(
                f"{label}: {typed} could be {either} or {other}. Type the one you mean{OR_SAY_THE_MARK}."
            )
        return english if english and decimal_mark == "." else decimal
    if reading := english or continental:
        return reading
    raise InputError(f"{label}: {quoted(text)} is not one number. Write it like 1234.5.")


def _ungrouped(figures: str, separator: str, mark: str) -> str | None:
    """Remove this separator of thousands, or return None if the figures are not grouped by it."""
    pattern = rf"[1-9]\d{{0,2}}(?:[{separator}]\d{{3}})+(?:[{mark}]\d*)?"
    if separator in figures and re.fullmatch(pattern, figures):
        return figures.replace(separator, "").replace(mark, ".")
    return None
