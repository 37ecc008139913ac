"""The parser of typed values, such as 2*(R + 400km), 1h 30min or 50.13±0.005 yr.

    value    = sum ("±" sum)*
    sum      = product (("+" | "-") product)*
    product  = signed (("*" | "/") signed)*
    signed   = ("+" | "-") signed | factor
    factor   = operand suffix*
    suffix   = "^" signed                         in an exponent, this is the only suffix
             | POWER_OF_TEN                       the e24 of (5.97±0.01)e24
             | unit (","? NUMBER UNIT_WORD)*      7 km/s, or in parts: 1h 30min
             | operand ("^" signed)?              a product with no sign: 3R, 2 sqrt(3)
    operand  = NUMBER | CLOCK | DATE | name | NAME "(" value ("," value)* ")" | "(" value ")" | vector
    vector   = "(" value ("," value){1,2} ")" | AXIS         also with ; for , and [ ] for ( )
    name     = NAME ("-"? NAME)*                  the longest that is known: semi-major-axis
    unit     = "%" | ("*" | "/" | "per" | "1/")? words
    words    = word (("*" | "/" | "per" | ".")? word)* ("/" "(" words ")")?
    word     = UNIT_WORD exponent?
    exponent = "^" ("+" | "-")? NUMBER | "^"? "(" "-"? NUMBER ("/" NUMBER)? ")" | "-" DIGIT

`core/tokens.py` makes the tokens. `core.expression.Parser` parses the operators by precedence climbing, and
this subclass adds the rest. Its nodes are a formula's, and also `unit` (an amount with its unit), `parts` (1h
30min), `implicit_product` (3R), `clock` (1:30:00), `date` (2031-04-23), `group` (brackets), `vector`,
`axis` (the j of 8j km/s) and `±`. Other notations for an uncertainty are first rewritten with ± by
`uncertainties.py`. Vectors are parsed only on request, and `vector_notation.py` says when.

The grammar alone is ambiguous. A word is a UNIT_WORD unless it is a known name, though an everyday unit wins
straight after a number and in km/h. A -1 that touches a unit is its exponent in 7 m s-1, but a subtraction in
7km-1km. What a unit means is left to `arithmetic.py`.
"""

from collections.abc import Callable, Collection

from orbitcalc.core.expression import ARITHMETIC, NEGATION_PRECEDENCE, FormulaSyntaxError, Node, Parser
from orbitcalc.core.tokens import Token, value_tokens
from orbitcalc.core.units import meanings
from orbitcalc.core.units.spellings import MULTIPLIERS, RUN_TOGETHER, is_everyday
from orbitcalc.reading.vector_notation import has_unclear_commas

_OPERATORS = {"±": 4, **ARITHMETIC}
_POWER = ARITHMETIC["^"]
_MOST_WORDS_IN_NAME = 6
_MAY_HAVE_UNIT = (
    "number",
    "date",
    "group",
    "vector",
    "axis",
    "call",
    "^",
    "implicit_product",
)  # kinds of node
# The forms of a unit's exponent, a character for each token, with 9 for any number.
_EXPONENTS = ("^9", "^-9", "^+9", "^(9)", "^(-9)", "^(9/9)", "^(-9/9)", "(9/9)", "(-9/9)", "(9)", "(-9)")
_LONGEST_EXPONENT = max(map(len, _EXPONENTS))


class ValueParser(Parser):
    """Parses one value. Methods that take `ahead` look that many tokens on, and consume nothing."""

    def __init__(
        self,
        text: str,
        is_name: Callable[[str], bool],
        is_function: Callable[[str], bool],
        on_results: bool,
        axes: Collection[str] | None = None,
    ) -> None:
        """With `axes`, which are the words that may be unit vectors, a list in brackets is a vector too."""
        self._vectors = axes is not None
        super().__init__(value_tokens(text, listed=self._vectors), _OPERATORS)
        self._axes = {axis for axis in axes or () if axis in text and not is_name(axis)}
        self.text = text
        self._is_name = is_name
        self._is_function = is_function
        self.numbers = {token.start: token for token in self.tokens if token.kind in ("number", "scale")}
        self._on_results = on_results
        self._never_units = ("G", "e") if on_results else ("G",)
        self._open_lists = 0  # inside a call or a vector, a comma separates the parts

    def span_from(self, first: Token) -> tuple[int, int]:
        return first.start, self.tokens[self.position - 1].end

    def _touches(self, ahead: int) -> bool:
        """Return whether no space stands before that token."""
        return self.peek(ahead).start == self.peek(ahead - 1).end

    def operand(self) -> Node:
        first = self.next
        if first.kind in ("clock", "date"):
            return self.node(first.kind, first, text=self.take().text)
        if first.text in self._axes:
            return self.node("axis", first, text=self.take().text)
        if first.text == "(" and self._vectors:
            return self._vector_or_group()
        if first.text == "(":
            inner = super().operand()
            return self.node("group", first, inner)
        if first.kind != "name":
            return super().operand()
        if not self._starts_call(0):
            return self._name()
        self._open_lists += 1
        call = super().operand()
        self._open_lists -= 1
        return call

    def _vector_or_group(self) -> Node:
        start, first = self.position, self.take()
        self._open_lists += 1
        parts = [self.expression(0)]
        separator = ";" if self.next.text == ";" else ","
        while self.next.text == separator and len(parts) < 3:
            self.take()
            parts.append(self.expression(0))
        self._open_lists -= 1
        if self.next.text in (",", ";"):
            raise self.error("a vector has two or three components. Here, write numbers with no commas")
        if has_unclear_commas(self.tokens[start : self.position], self.text):
            raise FormulaSyntaxError(
                "its commas are unclear. Write 7000 for 7,000, and ; between components", first.start
            )
        self.expect(")")
        return self.node("vector" if len(parts) > 1 else "group", first, *parts)

    def _starts_call(self, ahead: int) -> bool:
        """Return whether a word is called. An unknown word that touches a bracket is a misspelt function."""
        word = self.peek(ahead).text
        if self.peek(ahead + 1).text != "(" or word in self._axes:
            return False
        if self._is_function(word):
            return True
        return self._touches(ahead + 1) and not self._is_name(word) and not is_everyday(word)

    def _name(self) -> Node:
        """Parse the longest known name: semi-major-axis is one name, and apoapsis-periapsis is two."""
        first = self.take(self._name_length(0) or 1)
        return self.node("name", first, text=self.text[slice(*self.span_from(first))])

    def _name_length(self, ahead: int) -> int:
        """Count the tokens of the longest known name that starts there. It is 0 if none does."""
        start, last, length = self.peek(ahead).start, ahead, 0
        for _ in range(_MOST_WORDS_IN_NAME):
            if self.peek(last).kind != "name":
                break
            if self._is_name(self.text[start : self.peek(last).end]):
                length = last - ahead + 1
            hyphen = self.peek(last + 1).text == "-" and self._touches(last + 1) and self._touches(last + 2)
            last += 2 if hyphen else 1
        return length

    def extended(self, left: Node, first: Token, min_precedence: int) -> Node | None:
        # A suffix binds more tightly than * and /, and less tightly than ^.
        in_exponent = min_precedence == _POWER - 1 and self._operator_before(first.start) == "^"
        if self.next.kind != "end" and not in_exponent and (longer := self._with_suffix(left, first)):
            return longer
        return super().extended(left, first, min_precedence)

    def _operator_before(self, start: int) -> str:
        """Return the token before that place in the text, skipping + and -."""
        earlier = (token for token in reversed(self.tokens[: self.position]) if token.start < start)
        return next((token.text for token in earlier if token.text not in ("+", "-")), "")

    def _with_suffix(self, left: Node, first: Token) -> Node | None:
        """Add the power of ten, unit or implicit factor that follows, if any does."""
        token = self.next
        takes_unit = left.kind in _MAY_HAVE_UNIT or left.text in ("pi", "π", "%")
        if token.kind == "scale" or (takes_unit and self._is_power_of_ten(token)):
            return self.node("*", first, left, self.node("number", self.take(), text=token.text))
        if (takes_unit or self._ends_in_power_of_ten(left)) and (length := self._unit_length(left)):
            return self._with_parts(self._unit(left, first, length), first)
        if (
            token.text == "*"
            and self._may_start_unit(left)
            and (length := self._end_of_words(1, first=False))
        ):
            self.take()  # 7*km s-1
            return self._unit(left, first, length - 1)
        if token.text == "(" and self.peek(1).kind == "number" and self.peek(2).text == ")":
            raise self.error("write a product with *, and an uncertainty with ±")
        if token.kind == "name" or token.text == "(":
            return self.node("implicit_product", first, left, self._implicit_factor())
        if token.kind == "number" and self._vectors and self._open_lists:
            raise self.error("put an operator here, or a comma between a vector's components")
        if token.kind in ("number", "date") or (token.text in (",", ";") and not self._open_lists):
            raise self.error("it takes one value. Put an operator here or, for several, repeat the flag")
        return None

    def _may_start_unit(self, amount: Node) -> bool:
        """Return whether a * or / after the amount can start a unit and keep the order of operations."""
        divisor = self._operator_before(amount.span[0]) == "/"
        return amount.kind == "number" and not divisor and not self._on_results

    def _implicit_factor(self) -> Node:
        """Parse the second factor of a product with no sign, with its power if it has one."""
        first = self.next
        factor = self.operand()
        return super().extended(factor, first, NEGATION_PRECEDENCE) or factor

    def _is_power_of_ten(self, token: Token) -> bool:
        """Return whether the token is a lone 10^n, whose figures the tokenizer gives as 1."""
        return token.kind == "number" and token.text == "1" and self.text.startswith("10", token.start)

    def _ends_in_power_of_ten(self, left: Node) -> bool:
        """Return whether the node has had a power of ten as its suffix."""
        return left.kind == "*" and left.parts[1].kind == "number"

    def _unit(self, amount: Node, first: Token, length: int) -> Node:
        """Take the next `length` tokens as the amount's unit."""
        start = self.take(length)
        if self.next.text == "^" and start.text != "%":
            raise self.error("a unit's power is one number. To raise the whole, put it in brackets")
        return self.node("unit", first, amount, text=self.text[slice(*self.span_from(start))])

    def _with_parts(self, head: Node, first: Token) -> Node:
        """Add the further parts of a value such as 1h 30min, if there are any."""
        parts = [head]
        while head.parts[0].kind == "number":
            ahead = 1 if self.next.text == "," and not self._open_lists else 0
            if self.peek(ahead).kind != "number" or not self._is_unit_word(ahead + 1, first=True):
                break
            self.take(ahead)
            number = self.take()
            parts.append(self._unit(self.node("number", number, text=number.text), number, 1))
        return self.node("parts", first, *parts) if len(parts) > 1 else head

    def _is_unit_word(self, ahead: int, first: bool = False) -> bool:
        """Return whether a word belongs to a unit. `first` means that it stands straight after a number."""
        token = self.peek(ahead)
        if token.kind != "name" or self._starts_call(ahead) or token.text.lower() == "per":
            return False
        if token.text in self._axes:
            return False
        name_length = self._name_length(ahead)
        if name_length == 0:
            return True
        if name_length > 1 or token.text in self._never_units or not is_everyday(token.text):
            return False
        # It is both a name and a unit. The unit wins after a number, and in km/h.
        return first or (
            self.peek(ahead - 1).text == "/" and self._touches(ahead) and self._touches(ahead - 1)
        )

    def _unit_length(self, amount: Node) -> int:
        """Count the tokens from here that make a unit: words with exponents, and the signs between them."""
        if self.next.text == "%":
            return 1
        if self.next.text == "1" and self.peek(1).text == "/" and self._is_unit_word(2):
            length = 2  # 2 1/s
        elif self.next.text.lower() in ("/", "per"):
            length = 1  # 15.5/day
            if self.next.text == "/" and (not self._may_start_unit(amount) or self._name_length(1)):
                return 0
        else:
            length = 0
        return self._end_of_words(length, first=length == 0)

    def _end_of_words(self, ahead: int, first: bool) -> int:
        """Return the place where a unit's words end, or 0 if it has no word at `ahead`."""
        head, end, words = self.peek(ahead).text, 0, 0
        while self._is_unit_word(ahead, first) and self.peek(ahead).text != "%":
            words += 1
            first = self.peek(ahead).text.lower().removesuffix("s") in MULTIPLIERS
            ahead = end = ahead + 1 + self._exponent_length(ahead + 1, head, words)
            sign = self.peek(ahead).text.lower()
            if sign == "/" and (closed := self._end_of_bracketed_words(ahead + 1)):
                return closed
            if sign in ("/", "*", "per") or (sign == "." and self._touches(ahead)):
                ahead += 1
            else:
                first = True  # the m of 5 kg m/s is a metre, even where m is a name too
        return end

    def _end_of_bracketed_words(self, ahead: int) -> int:
        """Return the place where the (kg s2) of m3/(kg s2) ends, or 0 if there is no such bracket."""
        if self.peek(ahead).text != "(" or not self._is_unit_word(ahead + 1):
            return 0
        self.nesting += 1
        self.check_depth(self.nesting)
        end = self._end_of_words(ahead + 1, first=False)
        self.nesting -= 1
        return end + 1 if self.peek(end).text == ")" and self.peek(end + 1).text != "^" else 0

    def _exponent_length(self, ahead: int, head: str, words: int) -> int:
        """Count the tokens of ^2, ^(3/2) or the -1 of s-1, after `words` words that start with `head`."""
        tokens = map(self.peek, range(ahead, ahead + _LONGEST_EXPONENT))
        shape = "".join("9" if token.kind == "number" else token.text[:1] for token in tokens)
        for form in _EXPONENTS:
            if shape.startswith(form):
                return len(form) if self._touches(ahead) or form.startswith("^") else 0
        if self._is_minus_digit(ahead) and not self._subtracts(ahead + 2, head, words):
            return 2
        return 0

    def _is_minus_digit(self, ahead: int) -> bool:
        """Return whether a minus and one digit follow with no spaces, as in s-1."""
        digit = self.peek(ahead + 1)
        glued = self._touches(ahead) and self._touches(ahead + 1)
        return (
            self.peek(ahead).text == "-"
            and glued
            and digit.power is None
            and digit.text.rstrip(".") in tuple("123456789")
        )

    def _subtracts(self, ahead: int, head: str, words: int) -> bool:
        """Return whether what follows makes a -1 a term, as in 7km-1km, and not a power, as in kg-1 s-2."""
        after = self.peek(ahead)
        if after.kind != "name":
            return words == 1 and after.text in ("*", "/") and head not in (*RUN_TOGETHER, "s")
        if after.text in self._axes:  # 7i km-1j km, but 7 km s-1 j
            return self._touches(ahead)
        if not self._is_unit_word(ahead, first=True):
            return True
        if self._touches(ahead) and not self._is_minus_digit(ahead + 1):
            return True
        dimensions = {unit.dimension for unit in meanings(head, False)}
        return any(unit.dimension in dimensions for unit in meanings(after.text, False))
