"""A typed number, however it is punctuated, and how many digits it claims."""

import math
import re
from typing import NamedTuple

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import Token

# What is left of a power of ten copied from a page, 5.97×1024 or 6.67×10-11, or typed twice, 6.37×10e6.
_FLAT_POWER = re.compile(
    r"(?<=[\d)]) ?(?P<times>[×xX·⋅*]) ?10(?:[eE](?=[-+]?\d)| (?=-))?"
    r"(?P<power>[-+]0?[1-9]\d?|[1-9]\d?)(?![\d.]|,\d)"
)


class Number(NamedTuple):
    value: float
    digits: int = 17  # how many were typed; an integer's trailing zeros do not count
    last_place: float = 0.0  # what one unit of the last of them is worth


def read_number(token: Token, text: str, label: str, decimal_mark: str) -> Number:
    """`decimal_mark` settles 384,000 where a file shows its habit."""
    body, power = _with_decimal_point(token.text, text, label, decimal_mark), token.power or 0
    whole, point, fraction = body.partition(".")
    figures = (whole + fraction).lstrip("0")
    value = float(f"{body}e{power}")
    if math.isinf(value) or (value == 0 and figures):
        size = "large" if value else "small"
        raise InputError(f"{label}: {quoted(text)} is too {size} to compute with. Check the exponent.")
    digits = len(figures) if point else max(len(figures.rstrip("0")), min(len(figures), 2))
    return Number(value, digits, float(f"1e{power - len(fraction) + len(figures) - digits}"))


def flat_power_warnings(text: str, label: str) -> list[str]:
    """After a printed × it is an error. After * it may well be the arithmetic that it reads as."""
    warnings = []
    for found in _FLAT_POWER.finditer(text) if "10" in text else ():
        typed, meant = quoted(found[0].strip()), f"{found['times']}10^{int(found['power'])}"
        if found["times"] != "*":
            raise InputError(
                f"{label}: {typed} looks like a power of ten. Type {meant}, or use * for a plain product."
            )
        if "10+" not in typed:
            warnings.append(f"{typed} is read as it stands. For the power of ten, type {meant}.")
    return warnings


def _with_decimal_point(body: str, text: str, label: str, decimal_mark: str) -> str:
    def grouped(by: str, mark: str) -> str | None:
        if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{by}]\d{{3}})+(?:[{mark}]\d*)?", body):
            return body.replace(by, "").replace(mark, ".")
        return None

    if " " in body or "'" in body:
        return re.sub("[ ']", "", body).replace(",", ".")
    if "," not in body and body.count(".") <= 1:
        return (grouped(".", ",") if decimal_mark == "," else None) or body
    english = grouped(",", ".")
    if body.count(",") == 1 and "." not in body:
        decimal = body.replace(",", ".")
        if english and not decimal_mark:
            either, other = (quoted(text.replace(body, meant, 1)) for meant in (english, decimal))
            raise InputError(f"{label}: {quoted(text)} could be {either} or {other}. Type the one you mean.")
        return english if english and decimal_mark == "." else decimal
    if reading := english or grouped(".", ","):
        return reading
    raise InputError(f"{label}: {quoted(text)} is not one number. Write it like 1234.5.")
