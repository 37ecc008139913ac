"""Rewriting other notations for an uncertainty with ±, which is the one that the grammar has.

The concise form 1.4408(3) becomes (1.4408±0.0003). Unequal errors, as in 4.3+0.3/-0.1, become (4.3±0.2) with
a warning. Both are found by patterns in the text's shape, which has one character for each token.
"""

import re
from itertools import pairwise

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.tokens import Token, shape_of, value_tokens
from orbitcalc.reading.numbers import read_number
from orbitcalc.reading.vector_notation import AXES

# A quick test that spares most values the search: a number in brackets, or two signed numbers.
_MAY_APPLY = re.compile(r"\d\(\d|[-+] ?[\d.].*[-+] ?[\d.]")
# In a shape, 9 is a number and a is a word.
# Brackets around a number would change its meaning in an exponent, or straight after another operand.
_FREE_NUMBER = re.compile(r"(?<![\^9a)])(?<!\^[-+])9")
_CONCISE = re.compile(_FREE_NUMBER.pattern + r"\(9\)(?![(^])")  # not 0.5(3)^2 or 0.5(3)(4)
_UNEQUAL = [
    re.compile(pattern)
    for pattern in (
        r"(?<=[9a)])[-+]9a?/[-+]9(?![(^])",  # 4.3+0.3/-0.1
        r"(?<=[9a])\([-+]9(?:[/,]|\)\()?[-+]9\)",  # 4.3(+0.3/-0.1)
        r"(?<=9)(?:\^\([-+]9\)_\([-+]9\)|_\([-+]9\)\^\([-+]9\))",  # 4.3^{+0.3}_{-0.1}
    )
]
# 12.5 +2.0 -0.5, which could also be a sum. It must be a whole value, apart from its unit.
_LIKE_A_SUM = re.compile(r"(?:^|[(,])[-+]?9(?:a(?:/?a)*)?(?P<errors>[-+]9(?:a(?:/?a)*)?[-+]9)(?![-+*/(^±])")


def with_plus_minus(text: str, label: str, decimal_mark: str, listed: bool = False) -> tuple[str, list[str]]:
    """Return the text with each of its uncertainties written with ±, and the warnings about that."""
    if not _MAY_APPLY.search(text):
        return text, []
    rewriter = _Rewriter(text, label, decimal_mark, listed)
    return rewriter.rewritten(), rewriter.warnings


class _Rewriter:
    def __init__(self, text: str, label: str, decimal_mark: str, listed: bool) -> None:
        self._text, self._label, self._decimal_mark = text, label, decimal_mark
        self._tokens = value_tokens(text, listed)
        self._shape = shape_of(self._tokens)
        self._edits: list[tuple[int, int, str]] = []  # the start and end of a piece of text, and its new form
        self.warnings: list[str] = []

    def rewritten(self) -> str:
        for found in _CONCISE.finditer(self._shape):
            self._concise(*self._tokens[slice(*found.span())])
        for pattern in _UNEQUAL:
            for found in pattern.finditer(self._shape):
                self._unequal(*found.span())
        for found in _LIKE_A_SUM.finditer(self._shape):
            self._like_a_sum(*found.span("errors"))
        pieces, place = [], 0
        for start, end, new in sorted(self._edits):
            if start < place:
                raise InputError(f"{self._label}: {quoted(self._text)} has two uncertainties. Give one.")
            pieces += [self._text[place:start], new]
            place = end
        return "".join(pieces) + self._text[place:]

    def _typed(self, first: Token, last: Token) -> str:
        return self._text[first.start : last.end]

    def _value(self, token: Token) -> float:
        return read_number(token, self._text, self._label, self._decimal_mark).value

    def _last_place(self, token: Token) -> float:
        """Return the place value of a number's last decimal, or 1 if it has no decimals."""
        return min(read_number(token, self._text, self._label, self._decimal_mark).last_place, 1.0)

    def _concise(self, value: Token, opening: Token, error: Token, closing: Token) -> None:
        """Rewrite 1.4408(3). What could as well be a product, such as 2(3), is left to be refused."""
        if value.end != opening.start or not error.text.isdecimal():
            return
        if value.power is not None or error.power is not None:
            return
        place, size = self._last_place(value), self._value(value)
        sigma = self._value(error) * place
        # A whole number's trailing zeros may only hold the place, so its last figure is unknown.
        is_measurement = place < 1 or (size > 100 and not value.text.endswith("0"))
        if is_measurement and sigma < max(size, 1):
            self._edits.append((value.start, closing.end, f"({self._typed(value, value)}±{_figures(sigma)})"))

    def _like_a_sum(self, start: int, stop: int) -> None:
        """Rewrite 12.5 +2.0 -0.5, where each sign has a space before it and none after it."""
        tokens = self._tokens[start:stop]
        signs, errors = (tokens[0], tokens[-2]), (tokens[1], tokens[-1])
        if tokens[2].text in AXES:  # as in 7i +2j -5k
            return
        if signs[0].text == signs[1].text or not _touch(signs[0], errors[0]) or not _touch(*tokens[-2:]):
            return
        spaced = all(self._text[sign.start - 1] == " " for sign in signs)
        if spaced and len(tokens) == 4:
            self._unequal(start, stop)
        elif spaced or (len(tokens) == 4 and all("." in error.text for error in errors)):
            upper, lower = (self._typed(*pair) for pair in zip(signs, errors, strict=True))
            self.warnings.append(
                f"{upper} and {lower} are read as terms of a sum. For an uncertainty, use ±. "
                "For a sum without this warning, put spaces around the signs."
            )

    def _unequal(self, start: int, stop: int) -> None:
        """Rewrite the tokens from `start` to `stop`, which are an upper and a lower error."""
        tokens, value = self._tokens[start:stop], self._tokens[start - 1]
        places = [place for place in range(start, stop) if self._shape[place] == "9"]
        first, second = (self._tokens[place] for place in places)
        if len({self._tokens[place - 1].text for place in places}) == 1:
            return  # the signs are the same
        if "/" in self._shape[start:stop] and not any(_touch(*pair) for pair in pairwise(tokens[:3])):
            return  # 10 + 6 / -2 is spaced as arithmetic
        has_unit = self._shape[places[0] + 1] == "a"
        if has_unit and self._tokens[places[0] + 1].text != self._tokens[stop].text:
            return
        sigma = (self._value(first) + self._value(second)) / 2
        follows_number = _FREE_NUMBER.match(self._shape, start - 1)
        in_last_place = tokens[0].text == "(" and _touch(value, tokens[0])  # as in 1.44(+3/-1)
        if follows_number and in_last_place and (first.text + second.text).isdecimal():
            sigma *= self._last_place(value)
        typed = self._typed(tokens[0], tokens[-1])
        if second.power is not None and first.power is None and value.power is None:
            raise InputError(
                f"{self._label}: {quoted(typed)} has its power of ten on one error alone. "
                "Put brackets before it, as in (4.3+0.3/-0.1)e30, or give each number its own."
            )
        if follows_number and not has_unit:
            new = f"({self._typed(value, value)}±{_figures(sigma)})"
            self._edits.append((value.start, tokens[-1].end, new))
        else:
            self._edits.append((tokens[0].start, tokens[-1].end, f"±{_figures(sigma)}"))
        self.warnings.append(
            f"{quoted(typed)} is read as an uncertainty of ±{_figures(sigma)}, the mean of the two. "
            "For arithmetic, put spaces around each sign."
        )


def _touch(*tokens: Token) -> bool:
    return all(before.end == after.start for before, after in pairwise(tokens))


def _figures(sigma: float) -> str:
    """Write a number so that it reads the same under either decimal mark, as 1.125 would not."""
    figures = f"{sigma:.15g}"
    return figures + "0" if re.fullmatch(r"[1-9]\d*\.\d{3}", figures) else figures
