"""The number at the front of a text, however it is punctuated."""

import math
import re
from typing import NamedTuple

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.units.spellings import plain_digits

_NUMBER = re.compile(
    r"""\s*(?P<sign>[+-]?)\s*(?:
        10(?:\^|\*\*)\(?(?P<bare_power>[+-]?\d+)\)?(?![\d.])
      | (?P<body>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+)
        (?:(?:[eE]|[dD](?=[+-])|D(?=\d+$))(?P<power>[+-]?\d+)
          |\s*[×xX*·⋅]\s*10\s*(?:\^|\*\*)\s*[({]?(?P<written_power>[+-]?\d+)[)}]?(?![\d.]))?
    )""",
    re.VERBOSE | re.ASCII,
)
PLUS_MINUS = re.compile(r"±|\+/-|\+-")
_DIVISOR = re.compile(r"\s*/\s*(\d+(?:\.\d+)?)(?![\d.,])", re.ASCII)
_PI = re.compile(r"\s*([+-]?\d*\.?\d*)\s*\*?\s*(?:pi|π)(?![a-z])", re.ASCII)


class Number(NamedTuple):
    value: float
    digits: int = 17  # how many were typed; an integer's trailing zeros do not count
    last_place: float = 0.0  # what one unit of the last of them is worth


def tidy(text: str) -> str:
    """Undo typography: odd spaces, dashes for minus, raised exponents."""
    if text.isascii():
        return " ".join(text.split())
    text = re.sub(r"(?<=10)[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + plain_digits(raised[0]), text)
    return " ".join(re.sub("[−–‐]", "-", text).split())


def split_number(text: str, label: str, decimal_mark: str = "") -> tuple[Number, str] | None:
    """The leading number and the rest. `decimal_mark` settles 384,000 where a file shows its habit."""
    if (match := _PI.match(text)) and match[1].strip("+-") != ".":
        number = Number(math.pi * float(match[1] if match[1].strip("+-") else match[1] + "1"))
    elif match := _NUMBER.match(text):
        body = _with_decimal_point(match["body"] or "1", text, label, decimal_mark)
        power = int(match["power"] or match["written_power"] or match["bare_power"] or 0)
        number = _measured(match["sign"], body, power, text, label)
    else:
        return None
    rest = text[match.end() :]
    if (divisor := _DIVISOR.match(rest)) and float(divisor[1]):
        number, rest = Number(number.value / float(divisor[1])), rest[divisor.end() :]
    return number, rest.strip()


def _measured(sign: str, body: str, power: int, text: str, label: str) -> Number:
    whole, point, fraction = body.partition(".")
    figures = (whole + fraction).lstrip("0")
    value = float(f"{sign}{body}e{power}")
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
