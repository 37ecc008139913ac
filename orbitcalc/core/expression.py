"""The parser of formulas, both the program's laws and users' potentials. No text is ever run as Python.

    formula     = conjunction ("or" conjunction)*
    conjunction = negation ("and" negation)*
    negation    = "not" negation | comparison
    comparison  = sum (("<" | "<=" | ">" | ">=" | "==" | "!=") sum)*
    sum         = product (("+" | "-") product)*
    product     = signed (("*" | "/") signed)*
    signed      = ("+" | "-") signed | operand ("^" signed)?
    operand     = NUMBER | NAME | NAME "(" formula ("," formula)* ")" | "(" formula ")"

A user's formula has no comparisons or logic, so it is a `sum`.
"""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from orbitcalc.core.errors import quoted
from orbitcalc.core.tokens import Token, formula_tokens

MOST_DEPTH = 60
_CONTEXT = 20  # characters shown each side of a syntax error
# Not quantities: rho and psi are the variables of an integral and of a minimum.
CONSTANT_NAMES = frozenset({"pi", "true", "false", "infinity", "constant", "rho", "psi"})
_NOT_VARIABLES = CONSTANT_NAMES | {"and", "or", "not"}
SYMBOL = re.compile(r"\b[A-Za-z_]\w*+(?!\()", re.ASCII)  # a name that is not a function's

# What each operator does to anything that has Python's arithmetic, such as an array or a SymPy expression.
PLAIN_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
}

# The precedence of each operator. A higher one binds more tightly.
ARITHMETIC = {"+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
PRECEDENCE = {"or": 1, "and": 2, **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 4), **ARITHMETIC}
_NOT_BINDING, NEGATION_PRECEDENCE = 3, 7


class Node(NamedTuple):
    """A node of a syntax tree. Its `parts` are its operands or arguments."""

    kind: str  # number, name, call, negate, not, or a binary operator
    text: str = ""  # of a number, name or function
    parts: "tuple[Node, ...]" = ()
    depth: int = 1
    span: tuple[int, int] = (0, 0)  # where it stands in a typed value; a formula's nodes have none

    def walk(self) -> "Iterator[Node]":
        """Yield this node and all those below it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def value(
        self,
        named: Callable[[str], Any],
        number: Callable[[float], Any],
        operations: Mapping[str, Callable[..., Any]],
    ) -> Any:
        """Evaluate the tree in any arithmetic. `named` and `number` give the values of its leaves."""
        if self.kind == "name":
            return named(self.text)
        if self.kind == "number":
            return number(float(self.text))
        operation = operations[self.text if self.kind == "call" else self.kind]
        return operation(*[part.value(named, number, operations) for part in self.parts])


class FormulaSyntaxError(Exception):
    def __init__(self, problem: str, position: int) -> None:
        self.problem = problem
        self.position = position

    def place_in(self, text: str) -> str:
        """Describe where in the text the error is, quoting a little on each side."""
        start = max(self.position - _CONTEXT, 0)
        before, after = text[start : self.position], text[self.position :][:_CONTEXT]
        where = f"at {quoted(after)}" if after else "at the end"
        return f"character {self.position + 1}, {where}" + (f", after {quoted(before)}" if before else "")


@cache
def symbols_in(text: str) -> tuple[str, ...]:
    """Return the variables in one of the program's own formulas, without the cost of parsing it."""
    return tuple(symbol for symbol in dict.fromkeys(SYMBOL.findall(text)) if symbol not in _NOT_VARIABLES)


@cache
def parse(text: str) -> Node:
    """Parse one of the program's own formulas or conditions."""
    if text.isidentifier():  # as half of them are
        return Node("name", text)
    return Parser(formula_tokens(text), PRECEDENCE).whole()


def parse_arithmetic(text: str) -> Node:
    """Parse a user's formula, which may have no comparisons or logic."""
    return Parser(formula_tokens(text), ARITHMETIC).whole()


class Parser:
    """A precedence-climbing parser. `reading/parser.py` extends it for typed values."""

    def __init__(self, tokens: list[Token], operators: Mapping[str, int]) -> None:
        self.tokens = tokens
        self.operators = operators
        self.position = 0
        self.nesting = 0
        self.next = tokens[0]

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self, count: int = 1) -> Token:
        """Move on by so many tokens, and return the one that was next."""
        taken = self.next
        self.position += count
        self.next = self.tokens[self.position]
        return taken

    def error(self, problem: str) -> FormulaSyntaxError:
        return FormulaSyntaxError(problem, self.next.start)

    def whole(self) -> Node:
        """Parse all the tokens as one expression."""
        tree = self.expression(0)
        self.expect("")
        return tree

    def expect(self, symbol: str) -> None:
        """Take this symbol, or raise an error. The empty symbol is the end of the text."""
        if self.next.text != symbol:
            if self.next.kind == "end":
                raise self.error("a closing bracket is missing")
            if self.next.kind != "symbol" or self.next.text == "(":
                raise self.error("an operator such as * is missing")
            raise self.error("this is not allowed here")
        if symbol:
            self.take()

    def node(self, kind: str, first: Token, *parts: Node, text: str = "") -> Node:
        """Make a node for the text from the token `first` to here."""
        depth = 1 + max((part.depth for part in parts), default=0)
        self.check_depth(depth)
        return Node(kind, text, parts, depth, self.span_from(first))

    def span_from(self, first: Token) -> tuple[int, int]:
        return (0, 0)  # so that equal formulas are equal trees

    def check_depth(self, depth: int) -> None:
        if depth > MOST_DEPTH:
            raise self.error(f"it is more than {MOST_DEPTH} operations deep")

    def expression(self, min_precedence: int) -> Node:
        """Parse an operand, and all that follows it by operators above `min_precedence`."""
        self.nesting += 1
        self.check_depth(self.nesting)
        first = self.next
        left = self.operand()
        while longer := self.extended(left, first, min_precedence):
            left = longer
        self.nesting -= 1
        return left

    def extended(self, left: Node, first: Token, min_precedence: int) -> Node | None:
        """Add the next operator and its right side to `left`, if its precedence is above the minimum."""
        precedence = self.operators.get(self.next.text, 0)
        if precedence <= min_precedence:
            return None
        operator = self.take().text
        if operator == "^":  # it groups from the right, so another ^ belongs to the right side
            precedence -= 1
        return self.node(operator, first, left, self.expression(precedence))

    def operand(self) -> Node:
        first = self.next
        if first.kind not in ("number", "name") and first.text not in ("+", "-", "("):
            raise self.error("a number, name or bracket should stand here")
        self.take()
        if first.text in ("+", "-"):
            signed = self.expression(NEGATION_PRECEDENCE)
            return self.node("negate", first, signed) if first.text == "-" else signed
        if first.text == "not" and "and" in self.operators:
            return self.node("not", first, self.expression(_NOT_BINDING))
        if first.text == "(":
            inner = self.expression(0)
            self.expect(")")
            return inner
        if first.kind == "number" or self.next.text != "(":
            return self.node(first.kind, first, text=first.text)
        return self.node("call", first, *self._arguments(), text=first.text)

    def _arguments(self) -> list[Node]:
        self.expect("(")
        arguments = [self.expression(0)]
        while self.next.text == ",":
            self.take()
            arguments.append(self.expression(0))
        self.expect(")")
        return arguments
