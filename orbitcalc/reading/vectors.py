"""Reading a vector: two or three components, separated by semicolons, commas or spaces.

The text is cut into components, and each is read as a value of its own. What is written once for all of them,
such as a unit, a power of ten or a ± after brackets, is first copied to each. Any other text
is arithmetic that gives a vector, such as 7i - 2j km or [1,2,3] km + [4,5,6] m.
"""

import re
from itertools import pairwise

from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.tokens import Token, ends_operand, split_outside_brackets, value_tokens
from orbitcalc.core.units import dimension_of, noun_for
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.reading.amounts import components
from orbitcalc.reading.arithmetic import Arithmetic
from orbitcalc.reading.conversion import fits
from orbitcalc.reading.measures import Measure, Style, bare_scale, read_in_unit_if_bare, read_measure
from orbitcalc.reading.numbers import NO_GUESS, Number
from orbitcalc.reading.vector_notation import is_vector_arithmetic, warnings_if_no_vector, warnings_if_only_k


def read_vector(quantity: Quantity, text: str, label: str, style: Style) -> list[Measure]:
    """Return the three components. If only two were typed, z is zero."""
    try:
        return _read_list(quantity, text, label, style)
    except InputError:
        if not is_vector_arithmetic(text):
            raise
    *measures, last = (read_measure(quantity, text, label, _style_of("", style), axis) for axis in range(3))
    return [*measures, last._replace(warnings=(*last.warnings, *warnings_if_only_k(text, label)))]


def _read_list(quantity: Quantity, text: str, label: str, style: Style) -> list[Measure]:
    inside, after = _unbracketed(text)
    is_one_term = style.names and len(_split(inside)[0]) == 1
    if is_one_term and (whole := _read_named_vector(quantity, text, label, style)):
        return whole
    parts = _components(inside, text, label)
    if len(parts) not in (2, 3) or not all(parts):
        example = f'"1,2,3 {quantity.kind.usual}'.strip() + '"'
        raise InputError(f"{label} needs two or three components, as in {example}, but got {quoted(text)}.")
    if not style.unit and _is_bare_and_not_zero(text):
        bare_scale(quantity, label, style, text)  # so that an error shows the whole vector with a unit
    warnings: tuple[str, ...] = ()
    if after:
        parts = _with_common_suffix(parts, after, text, label)
        warnings = tuple(f"{label}: {each}" for each in warnings_if_no_vector(after, lambda _: False))
    else:
        parts, warnings = _sharing_power_of_ten(parts, label)
    *styles, last_style = (_style_of(part, style) for part in parts)
    # A unit written once, at the end, is every component's.
    last = read_measure(quantity, parts[-1], label, last_style)
    measures = [
        read_in_unit_if_bare(quantity, part, label, own_style, last.trailing_unit)
        for part, own_style in zip(parts[:-1], styles, strict=True)
    ]
    if last.sigma and not any(measure.sigma for measure in measures):
        warnings += (f"{label}: the ± is read as the last component's. For all, put it after brackets.",)
    measures.append(last._replace(warnings=last.warnings + warnings))
    if len(measures) == 2:
        measures.append(Measure(0.0, Number(0.0), "", 1.0))
    return measures


def _style_of(component: str, style: Style) -> Style:
    """Return the style for a component, in which a lone point is always decimal and no comma is guessed."""
    return style if style.decimal_mark and "," in component else style._replace(decimal_mark=NO_GUESS)


def _is_bare_and_not_zero(text: str) -> bool:
    tokens = value_tokens(text, listed=True)
    if any(token.kind in ("name", "date") for token in tokens):
        return False
    return any(token.text.strip("0.") for token in tokens if token.kind == "number")


def _read_named_vector(quantity: Quantity, text: str, label: str, style: Style) -> list[Measure]:
    """Return the components of arithmetic on named vectors, or an empty list if it gives a number."""
    reading = next(Arithmetic(text, label, style.names, quantity.kind).readings())
    amount = reading.amount
    if not amount.is_vector:
        return []
    if not (fits(reading, dimension_of(quantity.kind)) or (amount.dimension == NONE and style.si)):
        found = noun_for(amount.dimension)
        raise UnitError(f"{label} needs {quantity.kind.noun}, but {quoted(text)} is {found}. Check it.")
    unit = "" if amount.dimension == NONE else quantity.kind.si
    warnings = tuple(f"{label}: {warning}" for warning in reading.warnings)
    return [
        Measure(part.value, Number(part.value), unit, 1.0, part.sigma, warnings, part.errors)
        for part in components(amount)
    ]


def _unbracketed(text: str) -> tuple[str, str]:
    """Return what is inside the brackets around the whole list, and what follows them."""
    if text.startswith("<") and ">" in text:
        inside, _, after = text[1:].partition(">")
        return inside.strip(), after
    tokens, depth = value_tokens(text, listed=True), 0
    if tokens[0].text == "(":
        for token in tokens:
            depth += token.nesting
            if depth == 0:
                inside = text[1 : token.start].strip()
                if len(_split(inside)[0]) > 1:
                    return inside, text[token.end :]
                break
    return text, ""


def _split(text: str) -> tuple[list[str], str]:
    """Return the components, and the separator between them."""
    for separator in ";,":
        if len(parts := split_outside_brackets(text, separator)) > 1:
            return parts, separator
    tokens = value_tokens(text, listed=True)
    cuts, depth = [0], 0
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        depth += before.nesting
        signed = token.text in ("+", "-") and token.end == after.start
        after_a_space = ends_operand(before) and before.end < token.start
        if depth == 0 and after_a_space and (token.kind in ("number", "date") or signed):
            cuts.append(token.start)
    return [text[start:end].strip() for start, end in pairwise([*cuts, len(text)])], " "


def _components(inside: str, text: str, label: str) -> list[str]:
    """Return the components, or refuse a list that could be cut in several ways."""
    parts, separator = _split(inside)
    if separator == " " and any(" - " in part or " + " in part for part in parts) and len(parts) > 1:
        raise InputError(
            f"{label}: {quoted(text)} could be cut in several ways. Put commas between the components."
        )
    if separator != ",":
        return parts
    tokens = value_tokens(inside, listed=True)
    for index, (token, after) in enumerate(pairwise(tokens)):
        if token.kind == after.kind == "number":
            raise InputError(
                f"{label}: {quoted(text)} mixes commas and spaces. Use decimal points, as in 1.5,2.5."
            )
        grouped = index and _marks_thousands(tokens[index - 1], token, after)
        # No component is written 000 or 050.
        if grouped and (", " in inside or (after.text[0] == "0" and len(tokens[index - 1].text) <= 3)):
            raise InputError(
                f"{label}: the commas in {quoted(text)} are unclear. "
                "Write 7000 for 7,000, or put ; between the components and add --decimal point."
            )
    return parts


def _marks_thousands(before: Token, comma: Token, after: Token) -> bool:
    glued = before.end == comma.start and comma.end == after.start
    between_numbers = comma.text == "," and before.kind == after.kind == "number"
    return glued and between_numbers and len(after.text.partition(".")[0]) == 3


def _with_common_suffix(parts: list[str], after: str, text: str, label: str) -> list[str]:
    """Give each component what follows the brackets: a unit, a factor or an uncertainty."""
    for before, token in pairwise(value_tokens(f"){after}")):
        is_power = before.kind == "name" and before.end == token.start and token.text == "-"
        if token.text in ("+", "-") and ends_operand(before) and not is_power:
            raise InputError(f"{label}: {quoted(text)} adds to a whole vector. Add to its components.")
    return [f"({part}){after}" for part in parts]


def _sharing_power_of_ten(parts: list[str], label: str) -> tuple[list[str], tuple[str, ...]]:
    """Give each component the x10^3 at the end, unless the others have powers or units. Add any warning."""
    *others, last = parts
    powers = [token for token in value_tokens(last) if token.power is not None]
    other_tokens = (token for part in others for token in value_tokens(part))
    if len(powers) != 1 or any(token.power is not None or token.kind == "name" for token in other_tokens):
        return parts, ()
    token = powers[0]
    written = last[token.start + len(token.text) : token.end]
    if concise := re.search(r"(?<=\d)\(\d+\)", last):  # the power follows the bracket of 1.44(3)
        written = last[concise.end() : token.end]
    if not written.lstrip().startswith(tuple("×xX*·⋅")):
        return parts, ()
    shared = [f"({part})e{token.power}" for part in others]
    if written.startswith(" ") or not any(part.strip("0.+-") for part in others):
        return [*shared, last], ()
    warning = f"{label}: {written} is read as every component's. For one alone, type e{token.power}."
    return [*shared, last], (warning,)
