"""Telling a symbol, such as r, m1 or theta, from a unit or a word."""

import re

from orbitcalc.core.greek import GREEK
from orbitcalc.core.units.spellings import is_everyday

_GREEK = "|".join(each for name, letter in GREEK.items() if name != "pi" for each in (name, letter))
# A word that looks like a symbol: one letter, or a Greek one, with any subscript.
LETTER = re.compile(rf"(?<![^\W\d])(?<![\w.]\.)(?:[A-Za-z]|{_GREEK})(?:\d+|_\w+)?\b")
_AFTER_A_NUMBER = re.compile(r"(?<=[\d)]) ?([ijk])\b")  # two such letters are unit vectors


def looks_like_letters(text: str) -> bool:
    """Return whether a value that cannot be read as a number was likely meant as a formula."""
    if any(is_everyday(word) and not LETTER.fullmatch(word) for word in re.findall(r"[^\W\d]\w*", text)):
        return False
    if len(set(_AFTER_A_NUMBER.findall(text))) > 1:
        text = _AFTER_A_NUMBER.sub("", text)
    # After a number, as in 90m, a letter that is a unit is likelier to be the wrong unit.
    return any(
        not (is_everyday(found[0]) and text[: found.start()].rstrip()[-1:].isdigit())
        for found in LETTER.finditer(text)
    )
