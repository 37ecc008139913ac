"""The language of formulas, the program's own and its users': parsed into a tree, never run as Python."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

MOST_DEPTH = 60
# Not quantities: rho and psi are the variables of an integral and of a minimum.
CONSTANT_NAMES = frozenset({"pi", "true", "false", "infinity", "constant", "rho", "psi"})
_KEYWORDS = frozenset({"and", "or", "not"})
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\*\*|[<>=!]=|\S", re.ASCII)
_SYMBOL = re.compile(r"\b[A-Za-z_]\w*\b(?!\()")

ARITHMETIC = {"+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
BINDING = {"or": 1, "and": 2, **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 4), **ARITHMETIC}
NOT_BINDING, NEGATION_BINDING = 3, 7


class Node(NamedTuple):
    kind: str  # number, name, call, negate, not, or a binary operator
    text: str = ""  # of a number, name or function
    parts: "tuple[Node, ...]" = ()
    depth: int = 1

    def walk(self) -> "Iterator[Node]":
        yield self
        for part in self.parts:
            yield from part.walk()

    def value(
        self,
        named: Callable[[str], Any],
        number: Callable[[float], Any],
        operations: Mapping[str, Callable[..., Any]],
    ) -> Any:
        """In whatever arithmetic `number` and the operators and functions in `operations` define."""
        if self.kind == "name":
            return named(self.text)
        if self.kind == "number":
            return number(float(self.text))
        operation = operations[self.text if self.kind == "call" else self.kind]
        return operation(*[part.value(named, number, operations) for part in self.parts])


class FormulaSyntaxError(Exception):
    def __init__(self, problem: str, position: int) -> None:
        self.problem, self.position = problem, position


def symbols_in(text: str) -> list[str]:
    """The variables of one of the program's formulas, without the cost of parsing it."""
    return [s for s in dict.fromkeys(_SYMBOL.findall(text)) if s not in CONSTANT_NAMES and s not in _KEYWORDS]


@cache
def parse(text: str) -> Node:
    """One of the program's own formulas or conditions."""
    return _Parser(text, BINDING).whole()


def parse_arithmetic(text: str) -> Node:
    """A user's formula: no comparisons or logic."""
    return _Parser(text, ARITHMETIC).whole()


class _Parser:
    """Precedence climbing."""

    def __init__(self, text: str, operators: dict[str, int]) -> None:
        found = [("^" if m[0] == "**" else m[0], m.start()) for m in _TOKEN.finditer(text)]
        self.tokens = [("", len(text)), *reversed(found)]
        self.operators = operators
        self.nesting = 0

    @property
    def next(self) -> str:
        return self.tokens[-1][0]

    def error(self, problem: str) -> FormulaSyntaxError:
        return FormulaSyntaxError(problem, self.tokens[-1][1])

    def whole(self) -> Node:
        tree = self.expression(0)
        self.expect("")
        return tree

    def expect(self, token: str) -> None:
        if self.next != token:
            if self.next[:1].isalnum() or self.next == "(":
                raise self.error("an operator such as * is missing")
            raise self.error("this is not allowed here" if self.next else "a closing bracket is missing")
        if token:
            self.tokens.pop()

    def node(self, kind: str, *parts: Node, text: str = "") -> Node:
        depth = 1 + max(part.depth for part in parts)
        self.limit(depth)
        return Node(kind, text, parts, depth)

    def limit(self, depth: int) -> None:
        if depth > MOST_DEPTH:
            raise self.error(f"it is more than {MOST_DEPTH} operations deep")

    def expression(self, least: int) -> Node:
        self.nesting += 1
        self.limit(self.nesting)
        left = self.operand()
        while (binding := self.operators.get(self.next, 0)) > least:
            operator = self.tokens.pop()[0]
            left = self.node(operator, left, self.expression(binding - (operator == "^")))
        self.nesting -= 1
        return left

    def operand(self) -> Node:
        token = self.next
        if token not in ("+", "-", "(") and not re.match(r"\w|\.\d", token, re.ASCII):
            raise self.error("a number, name or bracket should stand here")
        self.tokens.pop()
        if token in "+-":
            signed = self.expression(NEGATION_BINDING)
            return self.node("negate", signed) if token == "-" else signed
        if token == "not" and "and" in self.operators:
            return self.node("not", self.expression(NOT_BINDING))
        if token == "(":
            inner = self.expression(0)
            self.expect(")")
            return inner
        if token[0] in "0123456789.":
            return Node("number", token)
        if self.next != "(":
            return Node("name", token)
        arguments: list[Node] = []
        while self.next == ("," if arguments else "("):
            self.tokens.pop()
            arguments.append(self.expression(0))
        self.expect(")")
        return self.node("call", *arguments, text=token)
