"""Marking an answer as a student typed it into a form. Whatever the text is, it gets a verdict."""

import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import OrbitError, UnitError, quoted
from orbitcalc.core.units import identify
from orbitcalc.homework.checking import Check, Claim, check
from orbitcalc.homework.claims import claim_about
from orbitcalc.reading.numbers import NO_GUESS
from orbitcalc.reading.text import Style
from orbitcalc.solver.solution import Solution
from orbitcalc.tables.contents import ABSENT
from orbitcalc.tables.titles import half_width
from orbitcalc.worksheets.answers import Response
from orbitcalc.worksheets.arithmetic import Calculation

NEAR = 0.1  # a number further than this from the truth is wrong by any rule, and needs no search for a hint
LONGEST_ANSWER = 1000  # characters
_BEFORE = re.compile(
    r"(?i)^(?:[~∼≃'\s]|(?:it is|it's|answer|ans|about|approx(?:imately)?|around|roughly|circa|ca)\b[.:]?"
    r"|[^\W\d][\w ]*:(?!\d\d))+"
)
_AFTER = re.compile(r"(?i)\s\((?:[a-z. ]{6,}|\d ?s\.? ?f\.?)\)$|\s(?:approx(?:imately)?|or so)$")
_NUMBER_AND_WORDS = re.compile(
    r"(?P<number>[-+−]?[.,]?\d[\d., ]*?(?:[eE][-+]?\d+| ?[x×*] ?10(?:\^[-+]?\d+|[⁻⁰¹²³⁴-⁹]+))?|[\[(].*[\])])"
    r" ?(?P<words>(?:[^\W\d]|°).*)?"
)


def answer_in(cell: str) -> str:
    """Return the value in a text such as "v = sqrt(GM/r) ≈ 7.6 km/s.", or "" if it is blank."""
    text = " ".join(half_width(cell).replace("$", "").split())
    if text.lower() in ABSENT:
        return ""
    if len(text) > LONGEST_ANSWER:
        return text
    last = re.split("[=≈]", text)[-1]
    return _AFTER.sub("", _BEFORE.sub("", last).rstrip(".?!; ")) or text


def mark_response(found: Calculation, response: Response, tolerance: float | None) -> Check | Response:
    """Return the check of an answer, or its verdict if it cannot be compared with the result."""
    solution, name, _ = found.value
    text = answer_in(response.text)
    unit = response.unit or (found.unit.unit if found.unit else "")
    style = Style(si=solution.natural, unit=unit, decimal_mark=response.decimal_mark)
    try:
        return check(solution, _nearest(solution, list(_claims(name, text, style))), tolerance)
    except OrbitError as error:
        is_about_units = isinstance(error, UnitError)
    kind = solution.kind_of(name)
    parts = _NUMBER_AND_WORDS.fullmatch(text[:LONGEST_ANSWER]) if kind.numeric else None
    words = (parts and parts["words"]) or ""
    if not parts or not is_about_units or (" " in words and not identify(words)):
        example = "one number with its unit" if kind.si else "one number" if kind.numeric else kind.noun
        return response._replace(verdict="unreadable", hint=f"write just {example}")
    fault = (
        f"{quoted(words)} is not a unit of {re.sub('^an? ', '', kind.noun)}"
        if words
        else "the unit is missing"
    )
    if not kind.si:
        fault = "this is a plain number, with no unit"
    is_right = _is_right_in_some_unit(solution, name, parts["number"], style, tolerance)
    hint = f"the number is right, but {fault}" if is_right else f"{fault}, and the number is wrong too"
    return response._replace(verdict="wrong", hint=hint, is_about_units=True)


def _claims(name: str, text: str, style: Style) -> Iterator[Claim]:
    """Yield what a text may mean. Students differ on whether the comma of 7,569 is a decimal mark."""
    try:
        yield claim_about(
            QUANTITIES[name], text, "the answer", style._replace(decimal_mark=style.decimal_mark or NO_GUESS)
        )
    except OrbitError:
        if style.decimal_mark or "," not in text:
            raise
        for mark in ".,":
            yield claim_about(QUANTITIES[name], text, "the answer", style._replace(decimal_mark=mark))


def _miss(solution: Solution, claim: Claim) -> float:
    """Return how far an answer's size is from the truth's, as the logarithm of their ratio."""
    sizes = (np.linalg.norm(each) + 1e-300 for each in (claim.value, solution.values[claim.name]))
    return abs(float(np.subtract(*np.log(list(sizes)))))


def _nearest(solution: Solution, claims: list[Claim]) -> Claim:
    if len(claims) == 1 or not claims[0].measures:
        return claims[0]
    return min(claims, key=lambda claim: _miss(solution, claim))


def _is_right_in_some_unit(
    solution: Solution, name: str, number: str, style: Style, tolerance: float | None
) -> bool:
    """Return whether a bare number would be right in one of the units that suit its kind."""
    kind = solution.kind_of(name)
    claims: list[Claim] = []
    units = [style.unit, kind.machine, kind.usual, *(unit for _, unit in kind.ladder)]
    units += [prefix + kind.si for prefix in "kMG" if kind.si.startswith(("m", "J", "N", "W"))]
    for unit in dict.fromkeys(units):
        with suppress(OrbitError):
            claims += _claims(name, number, style._replace(unit=unit))
    near = (claim for claim in claims if _miss(solution, claim) < NEAR)
    return any(check(solution, claim, tolerance).correct for claim in near)
