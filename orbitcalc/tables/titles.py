"""The text of a header: its name and unit, and the column that a typed header means."""

import re
from collections.abc import Sequence

from orbitcalc.core.catalogue import normal_name
from orbitcalc.core.errors import listed, quoted

_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))")
_FULL_WIDTH = {0xFF01 + n: ord("!") + n for n in range(94)} | str.maketrans("【】〔〕", "[][]")
_NO_UNIT = {"-", "--", "---", "–", "—", "1", "none", "unitless", "dimensionless"}
LONGEST_TITLE = 200
MOST_LISTED = 8


def half_width(text: str) -> str:
    """Return a text with the full-width brackets, digits and letters of East Asian keyboards as ASCII."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def name_and_unit(title: str) -> tuple[str, str]:
    """Split a header such as "radius [km]" or "radius (km)". The unit is "" if there is none."""
    match = _WITH_UNIT.fullmatch(half_width(title)) if len(title) < LONGEST_TITLE else None
    if not match:
        return title, ""
    unit = (match[2] or match[3] or "").strip().removeprefix("in ")
    return match[1], "" if unit.lower() in _NO_UNIT else unit


def with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def matches(wanted: str, titles: Sequence[str]) -> list[int]:
    """Return the columns that a typed header means, with or without their units.

    The exact case is tried first, since q and Q may be different columns.
    """
    for normalise in (str.strip, normal_name):
        sought = normalise(wanted)
        for whole in (True, False):
            spelled = (normalise(title if whole else name_and_unit(title)[0]) for title in titles)
            if found := [index for index, title in enumerate(spelled) if title and title == sought]:
                return found
    return []


def first_few(titles: Sequence[str]) -> str:
    """Return the first few titles, quoted for a message."""
    shown = [quoted(title) for title in titles[:MOST_LISTED]]
    if len(titles) > MOST_LISTED:
        shown.append(f"{len(titles) - MOST_LISTED:,} more")
    return listed(shown)
