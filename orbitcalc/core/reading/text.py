"""One typed value: a number with its unit and uncertainty, a vector, or a word."""

import math
import re
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import all_bodies, find_body
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, listed, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.question import PARAMETER, Given
from orbitcalc.core.reading.numbers import PLUS_MINUS, Number, split_number, tidy
from orbitcalc.core.reading.parameters import read_parameter
from orbitcalc.core.units import size_of, unit_for

LONGEST_VALUE = 1000  # characters
TRUTHS = {"true": "true", "yes": "true", "1": "true", "false": "false", "no": "false", "0": "false"}
_SEXAGESIMAL = {
    "s": {"m": "min"},
    "rad": {"d": "deg", "m": "arcmin", "s": "arcsec"},
    "m": {"'": "ft", '"': "in"},
}


class Style(NamedTuple):
    """What the surroundings say about how a value is written."""

    si: bool = False  # bare numbers are SI
    unit: str = ""  # bare numbers are in this, as under a column's header
    decimal_mark: str = ""


class Measure(NamedTuple):
    value: float  # SI
    number: Number
    unit: str  # as typed
    scale: float
    spread: float = 0.0


def checked_text(text: str, label: str) -> str:
    if len(text) > LONGEST_VALUE:
        raise InputError(f"{label} is {len(text):,} characters long. The limit is {LONGEST_VALUE:,}.")
    if not text.strip():
        raise InputError(f"{label} is empty. Give it a value, or leave it out.")
    return tidy(text)


def read_text(name: str, text: str, label: str, style: Style, component: bool = False) -> Given:
    """With `component`, the text is one of a vector's three numbers."""
    text = checked_text(text, label)
    if name.startswith(PARAMETER):
        return read_parameter(name, text, label, style.unit, style.decimal_mark)
    if name == "body":
        return Given(name, label, word=find_body(text, label).name)
    quantity = QUANTITIES[name]._replace(vector=False) if component else QUANTITIES[name]
    if given := _read_word(quantity, text, label):
        return given
    if quantity.vector:
        parts = read_vector(quantity, text, label, style)
    else:
        parts = [read_measure(quantity, text, label, style)]
    shape = (3, 1) if quantity.vector else (1,)
    spread = np.reshape([part.spread for part in parts], shape)
    return Given(
        name,
        label,
        np.reshape([part.value for part in parts], shape),
        spread if spread.any() else None,
        scale=parts[0].scale,
        bare=not parts[0].unit,
    )


def _read_word(quantity: Quantity, text: str, label: str) -> Given | None:
    lower = text.lower()
    if quantity.kind is kinds.MASS and (body := all_bodies().get(lower.removeprefix("the "))):
        return Given(quantity.name, label, np.array([body.mass]), word=body.name)
    if quantity.name == "body_radius" and lower in quantity.words:
        return Given(quantity.name, label, word=lower)
    if quantity.name == "speed":
        for word in quantity.words:
            if match := re.fullmatch(rf"(.*?) ?[*×x]? ?{word}(?:[ _-]speed|[ _-]velocity)?", lower):
                fraction = QUANTITIES[f"{word}_fraction"]
                return read_text(fraction.name, match[1] or "1", label, Style())
    return None


def read_measure(quantity: Quantity, text: str, label: str, style: Style) -> Measure:
    """A scalar, with or without an uncertainty."""
    text = re.sub(r"^\(([^()]*)\)", r"\1", text)
    centre, *rest = (part.strip() for part in PLUS_MINUS.split(text, maxsplit=1))
    if not rest:
        return _plain(quantity, centre, label, style)
    found = split_number(rest[0], label, style.decimal_mark)
    if not found or found[0].value < 0:
        problem = "negative" if found else "not a number"
        raise InputError(f"{label}: the uncertainty in {quoted(text)} is {problem}. Write it like 50±0.5.")
    size, unit = found
    if unit.startswith("%") and not centre.endswith("%"):
        measure = _plain(quantity, centre, label, style._replace(unit=unit[1:].strip() or style.unit))
        return measure._replace(spread=abs(measure.value) * size.value / 100)
    measure = _plain(quantity, centre, label, style._replace(unit=unit or style.unit))
    scale = unit_for(unit, quantity.kind, label).scale if unit else measure.scale
    if not unit and not measure.unit and size.value:
        bare_scale(quantity, label, style, rest[0])
    return measure._replace(spread=size.value * scale)


def _plain(quantity: Quantity, text: str, label: str, style: Style) -> Measure:
    if quantity.kind is kinds.TIME:
        text = re.sub(r"^(-?\d+):(\d\d):(\d\d(?:\.\d+)?)$", r"\1h \2min \3s", text)
    found = split_number(text, label, style.decimal_mark)
    if not found:
        raise InputError(f"{label}: {quoted(text)} is not {_what_it_takes(quantity, text)}")
    number, unit = found
    if unit.startswith(",") or re.match(r"[-+]?\.?\d+(?![/\d])", unit):
        raise InputError(f"{label} takes one value, but got {quoted(text)}. For several, repeat the flag.")
    if compound := _compound(quantity, text, label):
        return compound
    typed = text.removesuffix(unit)
    unit = re.sub(r"^[*×·] ?", "", unit) or style.unit
    if not unit:
        scale = bare_scale(quantity, label, style, text, zero=number.value == 0)
    else:
        scale = typed_scale(quantity, unit, label, typed)
    return Measure(number.value * scale, number, unit, scale)


def typed_scale(quantity: Quantity, unit: str, label: str, number: str = "") -> float:
    if unit.lower() == "nm" and quantity.name.endswith("altitude"):
        raise UnitError(f"{label}: nm is nanometres. For nautical miles, type {number}nmi.")
    return unit_for(unit, quantity.kind, label, number).scale


def bare_scale(quantity: Quantity, label: str, style: Style, typed: str, zero: bool = False) -> float:
    """What a number without a unit is measured in, where that is safe to assume."""
    kind = quantity.kind
    if kind is kinds.ANGLE:
        return size_of("deg")
    if zero or kind in (kinds.NUMBER, kinds.GRAVITATIONAL_CONSTANT):
        return 1.0
    if style.si and kind is not kinds.SKY_ANGLE:
        return 1.0
    example = f"{typed} {kind.usual}" if quantity.vector or " " in typed else f"{typed}{kind.usual}"
    shown = quoted(example) if re.search("[ *]", example) or len(example) > 30 else example
    other_way = "" if kind is kinds.SKY_ANGLE else f" (or --si, for {kind.si})"
    raise UnitError(f"{label} needs a unit, as in {shown}{other_way}.")


def _what_it_takes(quantity: Quantity, text: str) -> str:
    example = f"Give a number{f' and a unit, such as 7{quantity.kind.usual}' * bool(quantity.kind.usual)}"
    if text.lower().lstrip("+-").startswith(("nan", "inf", "∞")):
        return f"a finite number. {example}."
    words = list(all_bodies() if quantity.kind is kinds.MASS else quantity.words)
    also = f", or {listed(quantity.words, 'or')}" if quantity.words else ""
    return f"{quantity.kind.noun}. {did_you_mean(text, words, f'{example}{also}.')}"


def _compound(quantity: Quantity, text: str, label: str) -> Measure | None:
    """Read 23h 56m 4s, 30°15′ or 5ft 3in: parts in falling units, under one sign."""
    part = r"(\d+(?:[.,]\d+)?) ?([^\d\s.,+\-/^*(]+)[, ]*"
    unsigned = text.lstrip("+-")
    meanings = _SEXAGESIMAL.get(quantity.kind.si)
    pieces = re.findall(part, unsigned)
    if not meanings or len(pieces) < 2 or re.sub(part, "", unsigned) or re.search(r"\d[eEx×] ?\d", text):
        return None
    units = [meanings.get(unit.lower(), unit) for _, unit in pieces]
    scales = [unit_for(unit, quantity.kind, label).scale for unit in units]
    if scales != sorted(set(scales), reverse=True):
        raise InputError(
            f"{label}: the parts of {quoted(text)} must run from large to small, as in 1h 30min."
        )
    total = math.fsum(float(n.replace(",", ".")) * s for (n, _), s in zip(pieces, scales, strict=True))
    total *= -1 if text.startswith("-") else 1
    return Measure(total, Number(total / scales[0]), units[0], scales[0])


def read_vector(quantity: Quantity, text: str, label: str, style: Style) -> list[Measure]:
    inside, after = text, ""
    if bracketed := re.fullmatch(r"[\[(<{](.*?)[\])>}](.*)", text):
        inside, after = bracketed[1].strip(), bracketed[2].strip()
    separator = ";" if ";" in inside else "," if "," in inside else r"(?<![±×x*]) (?=[-+]?\.?\d)"
    parts = [part.strip() for part in re.split(separator, inside)]
    if (
        len(parts) not in (2, 3)
        or not all(parts)
        or (separator == "," and re.search(r"\d,\d{3}\b.*, ", text))
    ):
        example = f'"1,2,3 {quantity.kind.usual}'.strip() + '"'
        raise InputError(f"{label} needs two or three components, as in {example}, but got {quoted(text)}.")
    if any(re.match(r"[-+]?[\d.]+ [-+]?\.?\d", part) for part in parts):
        raise InputError(
            f"{label}: {quoted(text)} mixes commas and spaces. Use decimal points, as in 1.5,2.5."
        )
    parts = [f"{part} {after}".strip() for part in parts]
    # A unit written once, at the end, is every component's.
    last = split_number(PLUS_MINUS.split(parts[-1])[-1].strip(), label, ",")
    shared = style._replace(unit=(last[1].lstrip("% ") if last else "") or style.unit, decimal_mark="")
    if not shared.unit and not re.search(r"[^\d\s.,;eE+\-\[\]()]", text) and re.search("[1-9]", text):
        bare_scale(quantity, label, style, text)
    measures = [read_measure(quantity, part, label, shared) for part in parts]
    return [*measures, Measure(0.0, Number(0.0), "", 1.0)][:3]
