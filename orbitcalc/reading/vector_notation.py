"""Telling a vector inside arithmetic from a number that is written like one.

[1,5] may be 1.5 in brackets, 2j two joules, and 50k fifty thousand. So a text is read without vectors if it
can be, with a warning where one may have been meant. Otherwise every bracket with a comma in it is a vector.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from orbitcalc.core.errors import quoted
from orbitcalc.core.tokens import HATTED, Token, ends_operand, shape_of, split_outside_brackets, value_tokens

_SPELLINGS = (
    ("i", "î", "i\u0302", "x\u0302"),
    ("j", "ĵ", "j\u0302", "y\u0302", "ŷ"),
    ("k", "k\u0302", "z\u0302", "ẑ"),
)
AXES = {spelling: axis for axis, spellings in enumerate(_SPELLINGS) for spelling in spellings}

# A quick test that spares most values the tokenizer.
_MAY_APPLY = re.compile(rf"[(\[{{].*[,;]|(?<![a-zA-Z_])[ijk](?!\w)|{HATTED}")
_NUMBER_FROM_VECTOR = re.compile(r"(?:norm|dot|abs) ?[(\[{]")


def axes_in(tokens: Sequence[Token]) -> set[str]:
    """Return the words that may be unit vectors. The k of k*x is likelier a name that was never set."""
    letters = {token.text for token in tokens if token.text in AXES}
    after_a_factor = any(token.text in AXES and ends_operand(before) for before, token in pairwise(tokens))
    return letters if len(letters) > 1 or after_a_factor else {each for each in letters if not each.isascii()}


def _lists(tokens: Sequence[Token]) -> Iterator[tuple[int, int, int]]:
    """Yield the places of each pair of brackets that holds a list, with the list's length."""
    opened: list[list[int]] = []
    for place, token in enumerate(tokens):
        if token.text == "(":
            opened.append([place, 1])
        elif opened and token.text in (",", ";"):
            opened[-1][1] += 1
        elif opened and token.text == ")":
            start, length = opened.pop()
            if length > 1 and tokens[start - 1].kind != "name":  # otherwise they are a function's
                yield start, place, length


def may_hold_vector(text: str, gives_number: bool) -> bool:
    """Return whether a vector may be written in the text. In a number, it must be a function's argument."""
    if not _MAY_APPLY.search(text):
        return False
    tokens = value_tokens(text, listed=True)
    if gives_number and not _NUMBER_FROM_VECTOR.search(text):
        return False
    return bool(axes_in(tokens)) or any(_lists(tokens))


def is_vector_arithmetic(text: str) -> bool:
    """Return whether a vector is written in the text, and the text is more than that list and its unit."""
    tokens = value_tokens(text, listed=True)
    lists = list(_lists(tokens))
    if len(lists) == 1 and lists[0][0] == 0:
        return bool(re.search(r"[-+](?!9\$)", shape_of(tokens[lists[0][1] :])))
    if any(len(split_outside_brackets(text, separator)) > 1 for separator in ",;"):
        return False
    return bool(lists) or any(token.text in AXES for token in tokens)


def terms_along_axes(text: str) -> list[str] | None:
    """Return the three components' texts, if each term ends in a unit vector, as in a i - (b + c) j."""
    parts, start, depth = ["", "", ""], 0, 0
    for token, after in pairwise(value_tokens(text, listed=True)):
        depth += token.nesting
        if depth == 0 and ends_operand(token) and after.text in ("+", "-", ""):
            if token.text not in AXES:
                return None
            factor = text[start : token.start].strip(" *")
            parts[AXES[token.text]] += factor if factor.strip("+- ") else f"{factor}1"
            start = after.start
    return [part.lstrip("+ ") or "0" for part in parts] if start == len(text) else None


def has_unclear_commas(tokens: Sequence[Token], text: str) -> bool:
    """Return whether a list's commas may belong to its numbers, as in [7,000, 0] or (1,524 + 2).

    The tokens start with its opening bracket.
    """
    commas = [token for token in tokens if token.text == ","]
    like_thousands = [
        comma
        for comma in commas
        if re.search(r"(?<![\d.])\d{1,3}$", text[: comma.start])
        and re.match(r"\d{3}(?!\d)", text[comma.end :])
    ]
    if any(text[comma.end] == "0" for comma in like_thousands):  # no component is written 000 or 050
        return True
    if like_thousands and any(text[comma.end : comma.end + 1] == " " for comma in commas):
        return True
    shape = shape_of(tokens).replace("(-", "(")
    is_plain = shape == "(9,9,9" or (shape == "(9,9" and text[tokens[0].start] == "[")
    return bool(commas) and like_thousands == commas and not is_plain


def warnings_if_no_vector(text: str, is_name: Callable[[str], bool]) -> Iterator[str]:
    """Yield a warning for what looks like a vector in a text that was read without any."""
    tokens = value_tokens(text, listed=True)
    for start, end, length in _lists(tokens):
        typed = text[tokens[start].start : tokens[end].end]
        if typed.startswith("[") or length == 3:
            yield f"{quoted(typed)} is read as one number. For a vector, put ; between the components."
    for token, after in pairwise(tokens):
        if token.text in ("j", "k") and after.kind == "name" and not is_name(token.text):
            yield f"{token.text} is read as a unit. For the unit vector, type {token.text}\u0302."


def warnings_if_only_k(text: str, label: str) -> Iterator[str]:
    """Yield a warning for a vector such as 50k km, in which k may have been meant as a thousand."""
    if axes_in(value_tokens(text, listed=True)) == {"k"} and re.search(r"\dk", text):
        yield f"{label}: k is read as the unit vector along z, and not as a thousand."
