"""A typed number, however it is punctuated, and how many digits it claims."""

import math
import re
from typing import NamedTuple

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import Token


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
