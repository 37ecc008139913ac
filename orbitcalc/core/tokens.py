"""The tokenizers. `formula_tokens` serves laws and users' formulas, and `value_tokens` typed values.

A typed value may be copied from a book, so its numbers may have separators of thousands, a decimal comma or a
printed power of ten. The tokenizer only finds where each ends. `reading/numbers.py` reads the figures.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOK_ALIKES = str.maketrans("−–‐˚ᵈʰᵐˢ", "---°dhms")
_FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
# The one spelling of each symbol that has several.
_SYMBOLS = {
    "**": "^", "×": "*", "·": "*", "⋅": "*", "∗": "*", "÷": "/", "+-": "±", "+/-": "±",
    "[": "(", "{": "(", "]": ")", "}": ")",
}  # fmt: skip

_PLAIN_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_FORMULA_TOKEN = re.compile(
    rf"(?P<number>{_PLAIN_NUMBER}(?:[eE][+-]?\d+)?)|(?P<name>[A-Za-z_]\w*)|(?P<symbol>\*\*|[<>=!]=|\S)",
    re.ASCII,
)

# The figures of a typed number: 1 950 100, 1,234.5 or 7,67. In a list a comma or a space ends the number.
_FIGURES = re.compile(r"\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*\.?|[.,]\d+", re.ASCII)
_LISTED_FIGURES = re.compile(r"\d{1,3}(?:'\d{3})+(?!\d)(?:\.\d+)?|\d+(?:\.\d+)*\.?|\.\d+", re.ASCII)
# 10^n or 10^(n), unless it is raised to a further power.
_TEN_TO_THE = r"10 ?(?:\^|\*\*) ?(?:[({](?P<inner>[+-]?\d+)[)}]|(?P<power>[+-]?\d+)(?![\d.]))(?! ?\^| ?\*\*)"
_POWER_OF_TEN = re.compile(_TEN_TO_THE, re.ASCII)
_TIMES_TEN = re.compile(rf" ?(?P<times>[×xX*·⋅]) ?{_TEN_TO_THE}", re.ASCII)
_EXPONENT = re.compile(r"[eE](?P<power>[+-]?\d+)", re.ASCII)
_FORTRAN_EXPONENT = re.compile(r"(?:[dD](?=[+-])|D(?=\d+$))(?P<power>[+-]?\d+)(?![\d.])", re.ASCII)
_CLOCK = re.compile(r"\d+:\d\d:\d\d(?:\.\d+)?", re.ASCII)
ISO_DATE = r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d:\d\d)?)?"
# A date with a slip in it, such as 2026-24-12, is still a date. 6378-50-20 is a subtraction.
_LIKE_A_DATE = r"\d{4}-(?:0\d|1[0-2])-(?:[0-2]\d|3[01])|(?:19|2[01])\d\d-[0-3]\d-[0-3]\d"
_DATE = re.compile(rf"(?={_LIKE_A_DATE})(?P<date>{ISO_DATE})(?!\d)(?: ?UTC)?", re.ASCII | re.IGNORECASE)

# Units whose name is two words, such as solar masses or light-years.
FIRST_WORDS = (
    "solar|sun|earth|jupiter|light|nautical|astronomical|arc|sidereal|electron|julian|metric|statute"
)
_SECOND_WORDS = "mass|radi|day|hour|min|sec|year|speed|mile|unit|volt|ton"
_TWO_WORD_UNIT = re.compile(rf"(?i)a\. ?u\.?(?!\w)|(?:{FIRST_WORDS})[ -](?:{_SECOND_WORDS})[a-z]*\d?")
_LETTER = r"(?:[^\W\dπ]|[☉⊙⊕♃])"
HATTED = "[ijkxyz]\u0302|[îĵŷẑ](?!\\w)"  # a unit vector, whose hat may be a character of its own
# A sign that is a name by itself, the pi of 2piR, or a word, which may have digits and dots in it.
_NAME = re.compile(
    rf"""[π°″′”’]|{HATTED}|pi(?=[A-Z])|{_LETTER}(?:{_LETTER}|[0-9]|\.(?={_LETTER}|$))*|''|['"%]"""
)
# In 1h30min the 30 starts the next part, where in 9km2 the 2 is a power.
_UNIT_BEFORE_NEXT_PART = re.compile(
    r"[a-zA-Zº]+(?=\d+(?:[.,]\d+)? ?(?:(?:[dfhimsyDHMS]|arc|wk|week)[a-zA-Z]*|[′″'\"])"
    r"(?:$|[ ,)±+*]|-\d+[a-z]|\d\d?\D))"
)
_SYMBOL = re.compile(r"\*\*|\+/?-|\S")
_X_FOR_TIMES = re.compile(r"[xX](?=[\d.(]| [\w.(])")
# What might follow the days of 1d+2h: a likely unit or an operator, and the less likely units.
_SHORT_TIME = re.compile(r" ?(?:[*/]|(?:h|hrs?|hours?|mins?|minutes?|d|days?)\b|[hd]\d)", re.IGNORECASE)
_OTHER_TIME = re.compile(r" ?(?:s|secs?|seconds?|wk|weeks?|months?|y|yrs?|years?)\b", re.IGNORECASE)
# The rest of a time in parts, as in 1d-3m56s or 1d+1:30:00. The m3s-2 of 4d+14m3s-2 is not one.
_TIME_IN_PARTS = re.compile(
    r":\d\d:\d\d| ?(?:[hdywm]|(?:min|h[ro]|da|y[re]|w[ke]|mo)[a-z]*),? ?\d+(?:[.,]\d+)? ?"
    r"[smhdw][a-z]*+(?!\^|-\d(?![\d.]| ?[a-z]))",
    re.IGNORECASE,
)


class Token(NamedTuple):
    # number, name, symbol or end. A value may also have clock, date, and scale (the e24 of (1+2)e24).
    kind: str
    text: str  # a symbol's one spelling; a number's figures
    start: int
    end: int
    power: int | None = None  # of ten, after a typed number's figures

    @property
    def nesting(self) -> int:
        """The change that it makes to the depth of brackets."""
        return {"(": 1, ")": -1}.get(self.text, 0)


def tidy(text: str) -> str:
    """Undo typography: odd spaces, dashes for minus, raised exponents, root signs and fractions."""
    if not text.isascii():
        text = re.sub(r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_SUPERSCRIPTS), text)
        text = text.translate(_LOOK_ALIKES)
        text = re.sub(r"(?<![\d.])(?:(?<!,)(\d{1,9}) ?)?([½⅓⅔¼¾])", _fraction, text)
        text = re.sub(r"√ ?(\d+(?:\.\d+)?)(?![\d.eE^])", r"√(\1)", text)
        text = re.sub(r"(?<=[^\W\d])√", " √", text).replace("√(", "sqrt(")
    return " ".join(text.split())


def _fraction(match: re.Match[str]) -> str:
    whole, part = match[1], _FRACTIONS[match[2]]
    return f"({whole}+{part})" if whole else f"({part})"


def formula_tokens(text: str) -> list[Token]:
    tokens = []
    for match in _FORMULA_TOKEN.finditer(text):
        word = match[0]
        tokens.append(Token(match.lastgroup or "", "^" if word == "**" else word, match.start(), match.end()))
    return [*tokens, Token("end", "", len(text), len(text))]


def value_tokens(text: str, listed: bool = False) -> list[Token]:
    """Split a `tidy` value into tokens. If it is `listed`, commas and spaces separate its numbers."""
    tokens: list[Token] = []
    in_list = [listed]  # for each open bracket, whether commas separate there
    previous = Token("symbol", "", 0, 0)
    while previous.end < len(text):
        start = previous.end + 1 if text[previous.end] == " " else previous.end
        token = _number(text, start, previous, in_list[-1]) or _word(text, start, previous)
        if token.text == "(":
            is_call = previous.kind == "name" and previous.end == start
            in_list.append(in_list[-1] or is_call)
        elif token.text == ")" and len(in_list) > 1:
            in_list.pop()
        tokens.append(token)
        previous = token
    return [*tokens, Token("end", "", len(text), len(text))]


def ends_operand(token: Token) -> bool:
    """Return whether the token can be the last of an operand, so that an operator may follow."""
    return token.kind != "symbol" or token.text == ")"


def shape_of(tokens: Iterable[Token]) -> str:
    """Return a character for each token, for patterns: 9 for a number, a for a word, or the symbol."""
    marks = {"number": "9", "name": "a", "scale": "e", "clock": "t", "date": "d", "end": "$"}
    return "".join("_" if token.text == "_" else marks.get(token.kind, token.text) for token in tokens)


def _power(match: re.Match[str]) -> int:
    return int(match["power"] or match["inner"])


def _number(text: str, start: int, previous: Token, in_list: bool) -> Token | None:
    """Return the number, date, clock time or scale that starts here, if one does."""
    if previous.text == ")":
        suffix = _EXPONENT.match(text, previous.end) or _TIMES_TEN.match(text, previous.end)
        if suffix and "*" not in suffix[0][:2]:
            return Token("scale", "1", start, suffix.end(), _power(suffix))
    if text[start] not in "0123456789.," or (text[start] == "," and ends_operand(previous)):
        return None
    if date := _DATE.match(text, start):
        return Token("date", date["date"], start, date.end())
    if clock := _CLOCK.match(text, start):
        return Token("clock", clock[0], start, clock.end())
    if ten := _POWER_OF_TEN.match(text, start):
        return Token("number", "1", start, ten.end(), _power(ten))
    figures = (_LISTED_FIGURES if in_list else _FIGURES).match(text, start)
    if not figures:
        return None
    exponent = _EXPONENT.match(text, figures.end()) or _fortran_exponent(text, figures)
    if not exponent and previous.text != "^":
        exponent = _TIMES_TEN.match(text, figures.end())
        if exponent and exponent["times"] == "*" and previous.text == "/":
            exponent = None  # 1/2*10^3 is 500, as in any calculator
    if exponent:
        return Token("number", figures[0], start, exponent.end(), _power(exponent))
    return Token("number", figures[0], start, figures.end())


def _fortran_exponent(text: str, figures: re.Match[str]) -> re.Match[str] | None:
    """Match the exponent of 4.09D+02 km, but not the day of 1d+2h."""
    exponent = _FORTRAN_EXPONENT.match(text, figures.end())
    if not exponent or _TIME_IN_PARTS.match(text, exponent.end()):
        return None
    has_point = "." in figures[0]
    is_capital = exponent[0].startswith("D")
    is_padded = exponent["power"].lstrip("+-").startswith("0")
    # Before a unit of time the d may be a day, so it takes some of these signs of Fortran.
    if _SHORT_TIME.match(text, exponent.end()):
        return exponent if [has_point, is_capital, is_padded].count(True) >= 2 else None
    if _OTHER_TIME.match(text, exponent.end()):
        return exponent if has_point or is_padded else None
    return exponent


def _word(text: str, start: int, previous: Token) -> Token:
    """Return the name or the symbol that starts here."""
    if ends_operand(previous) and _X_FOR_TIMES.match(text, start):
        return Token("symbol", "*", start, start + 1)
    name = _UNIT_BEFORE_NEXT_PART.match(text, start) if previous.kind == "number" else None
    if name := name or _TWO_WORD_UNIT.match(text, start) or _NAME.match(text, start):
        return Token("name", name[0], start, name.end())
    symbol = _SYMBOL.match(text, start)
    assert symbol
    return Token("symbol", _SYMBOLS.get(symbol[0], symbol[0]), start, symbol.end())


def split_outside_brackets(text: str, separator: str) -> list[str]:
    pieces, start, depth = [], 0, 0
    for token in value_tokens(text, listed=True):
        depth += token.nesting
        if token.kind == "end" or (token.text == separator and depth == 0):
            pieces.append(text[start : token.start].strip())
            start = token.end
    return pieces
