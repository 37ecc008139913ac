"""What a typed value has beyond a formula: units, parts, uncertainties and products without a sign.

To a formula's nodes it adds `unit` (a number with its unit), `beside` (3R), `parts` (1h 30min), `clock`
(1:30:00), `group` (brackets) and `±`.
"""

from collections.abc import Callable

from orbitcalc.core.expression import ARITHMETIC, NEGATION_BINDING, Node, Parser
from orbitcalc.core.tokens import Token, value_tokens
from orbitcalc.core.units import meanings
from orbitcalc.core.units.spellings import MULTIPLIERS, RUN_TOGETHER, is_everyday

_OPERATORS = {"±": 4, **ARITHMETIC}
_POWER = ARITHMETIC["^"]
_LONGEST_NAME = 6  # words


class ValueParser(Parser):
    def __init__(
        self,
        text: str,
        is_name: Callable[[str], bool],
        is_function: Callable[[str], bool],
        on_results: bool,
    ) -> None:
        super().__init__(value_tokens(text), _OPERATORS)
        self.text, self._is_name, self._is_function = text, is_name, is_function
        self.numbers = {token.start: token for token in self.tokens if token.kind in ("number", "scale")}
        self._on_results = on_results
        self._never_units = ("G", "e") if on_results else ("G",)
        self._open_calls = 0

    def span_from(self, first: Token) -> tuple[int, int]:
        return first.start, self.tokens[self.position - 1].end

    def _touches(self, ahead: int) -> bool:
        """Whether no space stands before that token."""
        return self.peek(ahead).start == self.peek(ahead - 1).end

    def operand(self) -> Node:
        first = self.next
        if first.kind == "clock":
            return self.node("clock", first, text=self.take().text)
        if first.text == "(":
            inner = super().operand()
            return self.node("group", first, inner)
        if first.kind != "name":
            return super().operand()
        if not self._calls(0):
            return self._name()
        self._open_calls += 1
        call = super().operand()
        self._open_calls -= 1
        return call

    def _calls(self, ahead: int) -> bool:
        word = self.peek(ahead).text
        if self.peek(ahead + 1).text != "(":
            return False
        return self._is_function(word) or (
            self._touches(ahead + 1) and not self._is_name(word) and not is_everyday(word)
        )

    def _name(self) -> Node:
        """The longest that is known, so that semi-major-axis is one name and apoapsis-periapsis is two."""
        first = self.take(self._name_length(0) or 1)
        return self.node("name", first, text=self.text[slice(*self.span_from(first))])

    def _name_length(self, ahead: int) -> int:
        """In tokens; 0 if no known name starts there."""
        start, last, length = self.peek(ahead).start, ahead, 0
        for _ in range(_LONGEST_NAME):
            if self.peek(last).kind != "name":
                break
            if self._is_name(self.text[start : self.peek(last).end]):
                length = last - ahead + 1
            hyphen = self.peek(last + 1).text == "-" and self._touches(last + 1) and self._touches(last + 2)
            last += 2 if hyphen else 1
        return length

    def extended(self, left: Node, first: Token, least: int) -> Node | None:
        # A unit or a neighbour binds more tightly than * and /, and less than ^.
        in_exponent = least == _POWER - 1 and self._sign_before(first.start) == "^"
        if self.next.kind != "end" and not in_exponent and (joined := self._joined(left, first)):
            return joined
        return super().extended(left, first, least)

    def _sign_before(self, start: int) -> str:
        """The token before that place, leaving out + and -."""
        earlier = (token for token in reversed(self.tokens[: self.position]) if token.start < start)
        return next((token.text for token in earlier if token.text not in ("+", "-")), "")

    def _joined(self, left: Node, first: Token) -> Node | None:
        token = self.next
        takes_unit = left.kind in ("number", "group", "call", "^", "beside") or left.text in ("pi", "π", "%")
        if token.kind == "scale" or (takes_unit and self._is_power_of_ten(token)):
            return self.node("*", first, left, self.node("number", self.take(), text=token.text))
        if (takes_unit or self._is_scaled(left)) and (length := self._unit_length(left)):
            return self._with_parts(self._unit(left, first, length), first)
        if token.text == "*" and self._may_start_unit(left) and (length := self._words(1, first=False)):
            self.take()  # 7*km s-1
            return self._unit(left, first, length - 1)
        if token.text == "(" and self.peek(1).kind == "number" and self.peek(2).text == ")":
            raise self.error("write a product with *, and an uncertainty with ±")
        if token.kind == "name" or token.text == "(":
            return self.node("beside", first, left, self._neighbour())
        if token.kind == "number" or (token.text in (",", ";") and not self._open_calls):
            raise self.error("it takes one value. Put an operator here or, for several, repeat the flag")
        return None

    def _may_start_unit(self, amount: Node) -> bool:
        """Whether a * or / after it can be a unit's without changing the order of operations."""
        divisor = self._sign_before(amount.span[0]) == "/"
        return amount.kind == "number" and not divisor and not self._on_results

    def _neighbour(self) -> Node:
        first = self.next
        neighbour = self.operand()
        return Parser.extended(self, neighbour, first, NEGATION_BINDING) or neighbour

    def _is_power_of_ten(self, token: Token) -> bool:
        return token.kind == "number" and token.text == "1" and self.text.startswith("10", token.start)

    def _is_scaled(self, left: Node) -> bool:
        """Whether it ends in a power of ten that was joined to it."""
        return left.kind == "*" and left.parts[1].kind == "number"

    def _unit(self, amount: Node, first: Token, length: int) -> Node:
        start = self.take(length)
        if self.next.text == "^" and start.text != "%":
            raise self.error("a unit's power is one number. To raise the whole, put it in brackets")
        return self.node("unit", first, amount, text=self.text[slice(*self.span_from(start))])

    def _with_parts(self, head: Node, first: Token) -> Node:
        parts = [head]
        while head.parts[0].kind == "number":
            comma = int(self.next.text == "," and not self._open_calls)
            if self.peek(comma).kind != "number" or not self._is_unit(comma + 1, first=True):
                break
            self.take(comma)
            start = self.take()
            parts.append(self._unit(self.node("number", start, text=start.text), start, 1))
        return self.node("parts", first, *parts) if len(parts) > 1 else head

    def _is_unit(self, ahead: int, first: bool = False) -> bool:
        """Whether a word belongs to a unit. A name gives way straight after a number, and in km/h."""
        token = self.peek(ahead)
        if token.kind != "name" or self._calls(ahead) or token.text.lower() == "per":
            return False
        if not (length := self._name_length(ahead)):
            return True
        slashed = self.peek(ahead - 1).text == "/" and self._touches(ahead) and self._touches(ahead - 1)
        return (
            length == 1
            and token.text not in self._never_units
            and is_everyday(token.text)
            and (first or slashed)
        )

    def _unit_length(self, amount: Node) -> int:
        """How many tokens from here make a unit: words with powers, and the signs between them."""
        if self.next.text == "%":
            return 1
        if self.next.text == "1" and self.peek(1).text == "/" and self._is_unit(2):
            length = 2  # 2 1/s
        elif self.next.text.lower() in ("/", "per"):
            length = 1  # 15.5/day
            if self.next.text == "/" and (not self._may_start_unit(amount) or self._name_length(1)):
                return 0
        else:
            length = 0
        return self._words(length, first=length == 0)

    def _words(self, ahead: int, first: bool) -> int:
        """Where a unit that has a word at `ahead` ends; 0 if it has none there."""
        head, end, words = self.peek(ahead).text, 0, 0
        while self._is_unit(ahead, first) and self.peek(ahead).text != "%":
            words += 1
            first = self.peek(ahead).text.lower().removesuffix("s") in MULTIPLIERS
            ahead = end = ahead + 1 + self._power_length(ahead + 1, head, words)
            sign = self.peek(ahead).text.lower()
            if sign == "/" and (closed := self._bracketed_words(ahead + 1)):
                return closed
            if sign in ("/", "*", "per") or (sign == "." and self._touches(ahead)):
                ahead += 1
            else:
                first = True  # the m of 5 kg m/s is a metre, even where m is a name too
        return end

    def _bracketed_words(self, ahead: int) -> int:
        """The end of the (kg s2) in m3/(kg s2), or 0."""
        if self.peek(ahead).text != "(" or not self._is_unit(ahead + 1):
            return 0
        self.nesting += 1
        self.limit(self.nesting)
        end = self._words(ahead + 1, first=False)
        self.nesting -= 1
        return end + 1 if self.peek(end).text == ")" and self.peek(end + 1).text != "^" else 0

    def _power_length(self, ahead: int, head: str, words: int) -> int:
        """The tokens of ^2, ^-1, ^(3/2) or the -1 of s-1. `head` is the unit's first word."""
        shape = "".join(
            "9" if self.peek(n).kind == "number" else self.peek(n).text[:1] for n in range(ahead, ahead + 7)
        )
        for power in (
            "^9",
            "^-9",
            "^+9",
            "^(9)",
            "^(-9)",
            "^(9/9)",
            "^(-9/9)",
            "(9/9)",
            "(-9/9)",
            "(9)",
            "(-9)",
        ):
            if shape.startswith(power):
                return len(power) if self._touches(ahead) or power[0] == "^" else 0
        return 2 if self._is_minus_power(ahead) and not self._subtracts(ahead + 2, head, words) else 0

    def _is_minus_power(self, ahead: int) -> bool:
        digit = self.peek(ahead + 1)
        glued = self._touches(ahead) and self._touches(ahead + 1)
        return (
            self.peek(ahead).text == "-"
            and glued
            and digit.power is None
            and digit.text.rstrip(".") in tuple("123456789")
        )

    def _subtracts(self, ahead: int, head: str, words: int) -> bool:
        """Whether what follows a -1 makes it a term, as in 7km-1km, and not a power, as in kg-1 s-2."""
        after = self.peek(ahead)
        if after.kind != "name":
            return words == 1 and after.text in ("*", "/") and head not in (*RUN_TOGETHER, "s")
        if not self._is_unit(ahead, first=True) or (
            self._touches(ahead) and not self._is_minus_power(ahead + 1)
        ):
            return True
        before = {unit.dimension for unit in meanings(head, False)}
        return any(unit.dimension in before for unit in meanings(after.text, False))
