"""Reading a formula in letters, as it is typed or copied from a book.

The text becomes the tokens of `core/expression.py`, with the signs and brackets that a book leaves out put
back: 2 pi r, GM, sin²θ. Our own parser then reads it. SymPy never sees a user's text.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import sympy

from orbitcalc.core.errors import InputError, quoted
from orbitcalc.core.expression import ARITHMETIC, NEGATION_PRECEDENCE, FormulaSyntaxError, Node, Parser
from orbitcalc.core.greek import GREEK
from orbitcalc.core.tokens import Token, ends_operand, formula_tokens, tidy
from orbitcalc.symbolic.expressions import FUNCTIONS, Expression, expression_of, symbol_named

LARGEST_EXPONENT = 24  # no formula of mechanics needs more, and SymPy would take long over 9^9^9
LARGEST_NUMBER = 1e100
MOST_TOKENS = 300
SYMBOL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*")

# This gives the parts that a word stands for, as G and M for GM. A part may also be a function or a number.
Split = Callable[[str], Sequence[str]]

_LETTER_NAMES = {letter: name for name, letter in GREEK.items()} | {"ϕ": "phi", "µ": "mu", "ϵ": "epsilon"}
_LETTER_NAMES |= {"∞": "inf"}
_SIGNS = str.maketrans("×·⋅∗÷[]{}₀₁₂₃₄₅₆₇₈₉", "****/()()0123456789")
_SPELLINGS = {"log": "ln"} | {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}
_SPELLINGS |= {f"ar{name}": f"a{name}" for name in ("sinh", "cosh", "tanh")}
_FUNCTIONS = FUNCTIONS | {"abs": sympy.Abs, "cot": lambda x: 1 / sympy.tan(x)}
_FUNCTIONS |= {"sec": lambda x: 1 / sympy.cos(x), "csc": lambda x: 1 / sympy.sin(x)}
FUNCTION_NAMES = (*_FUNCTIONS, *_SPELLINGS)
# Two factors with nothing between them, and two with a space.
_TOUCHING, _SPACED = "touching", "spaced"


def readings(text: str, label: str, split: Split = lambda word: [word]) -> list[Expression]:
    """Return what a formula may mean, the literal reading first.

    There is more than one where a product with no sign follows a slash, as in GM/2r.
    """
    plain = in_plain_letters(text)
    try:
        tokens = _with_products(_with_brackets(_split_words(formula_tokens(plain), split)))
        if len(tokens) > MOST_TOKENS:
            raise InputError(f"{label}: {quoted(text)} is too long. Simplify it first.")
        bindings = ((), (_TOUCHING,), (_TOUCHING, _SPACED))
        trees = [Parser(tokens, _precedences(tight)).whole() for tight in bindings]
    except FormulaSyntaxError as error:
        raise InputError(f"{label}: {error.place_in(plain)}: {error.problem}.") from None
    return list(dict.fromkeys(_expression(tree, text, label) for tree in trees))


def read_formula(text: str, label: str, split: Split = lambda word: [word]) -> Expression:
    """Return a formula that has just one reading."""
    first, *others = readings(text, label, split)
    if others:
        raise InputError(f"{label}: it is unclear how much of {quoted(text)} the / divides by. Add brackets.")
    return first


def in_plain_letters(text: str) -> str:
    """Undo typography, and spell out each Greek letter as a word by itself."""
    text = tidy(text).translate(_SIGNS).replace("Δ", " Delta_").replace("∛", " cbrt ").replace("√", " sqrt ")
    text = re.sub(r"_\((\w+)\)", r"_\1 ", text)  # r_{p}
    text = re.sub(r"(sin|cos|tan)\^(-1|\(-1\))", r" a\1 ", text)
    text = re.sub(r"\|([^|]+)\|", r" abs(\1)", text)

    def spelt(letter: re.Match[str]) -> str:
        before, after = text[: letter.start()][-1:], text[letter.end() :][:1]
        return " " * before.isalpha() + _LETTER_NAMES[letter[0]] + " " * after.isalpha()

    return re.sub(f"[{''.join(_LETTER_NAMES)}]", spelt, text).strip()


def _precedences(tight: Sequence[str]) -> dict[str, int]:
    """Return the operators. The `tight` kinds of unwritten product bind more tightly than a slash."""
    unwritten = {
        kind: NEGATION_PRECEDENCE if kind in tight else ARITHMETIC["*"] for kind in (_TOUCHING, _SPACED)
    }
    return ARITHMETIC | unwritten


def _sign(text: str, at: Token) -> Token:
    return Token("symbol", text, at.start, at.start)


def _is_function(token: Token) -> bool:
    return token.kind == "name" and token.text in _FUNCTIONS


def _split_words(tokens: Sequence[Token], split: Split) -> list[Token]:
    """Give each function its usual name, and each symbol of a word such as GM a token of its own."""
    found = []
    for token in tokens:
        if token.kind != "name" or token.text == "pi":
            found.append(token)
        elif SYMBOL_NAME.fullmatch(token.text):
            for part in [token.text] if token.text in FUNCTION_NAMES else split(token.text):
                kind = "number" if part.isdigit() else "name"
                found.append(token._replace(kind=kind, text=_SPELLINGS.get(part, part)))
        else:
            raise FormulaSyntaxError("a symbol is letters and digits, as in m1 or r_p", token.start)
    return found


def _with_brackets(tokens: Sequence[Token]) -> list[Token]:
    """Rewrite sin x as sin(x), and sin^2 x as sin(x)^2."""
    found, rest = [], list(tokens)
    while rest:
        found.append(token := rest.pop(0))
        if not _is_function(token):
            continue
        has_power = rest[0].text == "^" and rest[1].kind == "number"
        power, rest = (rest[:2], rest[2:]) if has_power else ([], rest)
        length = _argument_length(token.text, rest)
        argument = rest[:length]
        if rest[0].text != "(":
            argument = [_sign("(", rest[0]), *argument, _sign(")", rest[length])]
        rest = [*argument, *power, *rest[length:]]
    return found


def _argument_length(function: str, tokens: Sequence[Token]) -> int:
    """Return how many tokens a function's argument has: a bracket, or one symbol with any coefficient.

    A root takes in all the symbols that touch, as in √GM.
    """
    first, depth = tokens[0], 0
    if first.text == "(":
        for length, token in enumerate(tokens, 1):
            if not (depth := depth + token.nesting):
                return length
        raise FormulaSyntaxError("a closing bracket is missing", tokens[-1].start)
    if first.kind not in ("name", "number") or _is_function(first):
        raise FormulaSyntaxError("a function needs its argument in brackets", first.start)
    longest = len(tokens) if function in ("sqrt", "cbrt") else 2 if first.kind == "number" else 1
    for length, (before, token) in enumerate(pairwise(tokens[:longest]), 1):
        if token.kind != "name" or _is_function(token) or token.start > before.end:
            return length
    return longest


def _with_products(tokens: Sequence[Token]) -> list[Token]:
    """Put an operator between each two factors that have none."""

    def every() -> Iterator[Token]:
        yield tokens[0]
        for before, token in pairwise(tokens):
            starts_factor = token.kind == "name" or token.text == "("
            if starts_factor and ends_operand(before) and not _is_function(before):
                yield _sign(_SPACED if token.start > before.end else _TOUCHING, token)
            yield token

    return list(every())


def _expression(tree: Node, text: str, label: str) -> Expression:
    too_large = InputError(f"{label}: {quoted(text)} has too large a number or power. Use a letter for it.")

    def power(base: Expression, exponent: Expression) -> Expression:
        if exponent.is_Rational and exponent.q > LARGEST_EXPONENT:
            raise InputError(f"{label}: a power in {quoted(text)} must be a simple fraction, as in ^(1/3).")
        raised = None if exponent.is_Rational and _height(exponent) > LARGEST_EXPONENT else base**exponent
        if raised is None or _is_too_large(raised):
            raise too_large
        return raised

    for node in tree.walk():
        if node.kind == "number" and not (math.isfinite(size := float(node.text)) and size < LARGEST_NUMBER):
            raise too_large
        if node.kind == "call" and len(node.parts) != 1:
            raise InputError(f"{label}: {node.text} takes one argument. Use a point for decimals.")
    operations = {**_FUNCTIONS, "^": power, _TOUCHING: sympy.Mul, _SPACED: sympy.Mul}
    expression = expression_of(tree, symbol_named, operations)
    if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
        raise InputError(f"{label}: {quoted(text)} has no real value.")
    return expression


def _height(fraction: Expression) -> int:
    return int(max(abs(fraction.p), fraction.q))


def _is_too_large(expression: Expression) -> bool:
    exponents = (power.exp for power in expression.atoms(sympy.Pow) if power.exp.is_Rational)
    return any(_height(each) > LARGEST_EXPONENT for each in exponents) or any(
        _height(number) > LARGEST_NUMBER for number in expression.atoms(sympy.Rational)
    )
