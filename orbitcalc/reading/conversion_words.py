"""Finding the word that asks for a conversion, as in 400km in mi, and telling it from the inch of 12 in."""

import re
from collections.abc import Iterator, Sequence

from orbitcalc.core.tokens import Token, ends_operand, shape_of
from orbitcalc.core.units.spellings import split_factor

CONVERSION_WORDS = ("in", "to", "into", "as")
# The units that are multiplied by an inch in practice, as in 5 in lbf and 2 lb in s-1.
_BESIDE_AN_INCH = ("lb", "lbf", "lbm", "oz", "slug")
_NEGATIVE_POWER = re.compile(r"[^\W\d]+\^?\(?-\d")
_PLAIN_LAST_TERM = re.compile(r"(?:^|[-+(,±])[9*/^]*9$")  # in a shape


def conversion_words(text: str, tokens: Sequence[Token]) -> Iterator[tuple[Token, int]]:
    """Yield each token between a value and the unit to convert it to, with its depth in brackets."""
    depth = 0
    for place, token in enumerate(tokens):
        depth += token.nesting
        if place and token.text.lower() in CONVERSION_WORDS and _converts(text, tokens, place):
            yield token, depth


def _converts(text: str, tokens: Sequence[Token], place: int) -> bool:
    before, word, after = tokens[place - 1 : place + 2]
    stands_apart = (before.end < word.start or before.text == ")") and word.end < after.start
    if not (stands_apart and ends_operand(before) and _starts_unit(text[after.start :], after)):
        return False
    return not _is_inch(text, tokens, place)


def _starts_unit(rest: str, first: Token) -> bool:
    if first.kind == "name":
        return first.text.lower() != "per"
    return bool(re.match(r"(?:1 ?/ ?|[(\[])[^\W\d]", rest)) or split_factor(rest)[0] != 1


def _is_inch(text: str, tokens: Sequence[Token], place: int) -> bool:
    """Return whether the word is the inch of a product of units, as in 3 in s-1."""
    before, word, after = tokens[place - 1 : place + 2]
    if word.text.lower() != "in":
        return False
    divides = bool(_NEGATIVE_POWER.match(text, after.start))
    if _PLAIN_LAST_TERM.search(shape_of(tokens[:place])):
        return divides or after.text in _BESIDE_AN_INCH
    return divides and before.text.lower() in (*_BESIDE_AN_INCH, *CONVERSION_WORDS)
