"""Formulas as a teacher would write them, in plain text or in LaTeX.

The typesetter walks an expression's tree. Each part becomes a `Fragment`: its text, and how tightly that
binds. An operator puts brackets round any operand that binds less tightly than it needs.
"""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from orbitcalc.core.expression import CONSTANT_NAMES, NEGATION_PRECEDENCE, PRECEDENCE, Node, parse
from orbitcalc.core.greek import GREEK
from orbitcalc.core.units.spellings import plain_digits
from orbitcalc.laws.notation import SYMBOLS
from orbitcalc.output.line_breaks import latex_width

TAKE_ANGLES = {"sin", "cos", "tan", "cot"}
_TRIGONOMETRIC = TAKE_ANGLES | {"sinh", "cosh", "tanh"}
_INVERSES = {f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")}
_INVERSES |= {f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")}
_LATEX_FUNCTION = re.compile("(arc)?(sin|cos|tan)|(sin|cos|tan)h|cot|exp|ln|log|min|max")
_USER_FUNCTIONS = {"V": "V", "F": "F", "dV": "V'", "ddV": "V''", "u": "u", "ddu": "u''", "r": "r"}
_TEXT_SIGNS = {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠", "*": "×", "cross": "×", "dot": "·"}
_LATEX_SIGNS = {
    "==": "=",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "and": r"\text{ and }",
    "or": r"\text{ or }",
    "*": r"\times",
    "cross": r"\times",
    "dot": r"\cdot",
}
_ACCENTS = {"vec": "\N{COMBINING RIGHT ARROW ABOVE}", "dot": "\N{COMBINING DOT ABOVE}"}
_WORDS = {"true": "yes", "false": "no"}
_SUPERSCRIPTS = dict(zip("23456789", "²³⁴⁵⁶⁷⁸⁹", strict=True))
# Text that ends like "sin E" would seem to take in whatever came next.
_UNBRACKETED_CALL = re.compile(r"\b(sin|cos|tan)h?[²³⁴]? [^\s()]+$")
ATOM, PRODUCT, SUM = 10, PRECEDENCE["*"], PRECEDENCE["+"]
NOT_PRECEDENCE = 3
# A right operand must bind more tightly than its operator does, as in a - (b - c).
TIGHTER = 0.25
# A number with a unit, or a product of vectors, needs brackets as a factor but not as a term.
LOOSE_PRODUCT = SUM + 0.5


class Fragment(NamedTuple):
    text: str
    binding: float = ATOM  # how tightly it holds together


# This writes a symbol. It is told whether that is inside a sine or cosine, where degrees read best.
Leaf = Callable[[str, bool], Fragment]


def symbol_text(symbol: str, latex: bool) -> str:
    """Return a symbol such as v_inf or Delta_v_vec with its Greek letters, subscripts and accents."""
    if symbol == "infinity":
        return r"\infty" if latex else "∞"
    if symbol == "ddu_":
        return "u''"
    stem, *marks = SYMBOLS.get(symbol, symbol).split("_")
    if "abs" in marks:
        return f"|{symbol_text(symbol.replace('_abs', '', 1), latex)}|"
    if stem == "Delta" and marks:
        return (r"\Delta " if latex else "Δ") + symbol_text("_".join(marks), latex)
    text = _letters(stem, latex)
    for accent in filter(marks.__contains__, _ACCENTS):
        text = f"\\{accent}{{{text}}}" if latex else text + _ACCENTS[accent]
    subscript = ",".join(_letters(mark, latex) for mark in marks if mark and mark not in _ACCENTS)
    if not subscript:
        return text
    return f"{text}_{{{subscript}}}" if latex else f"{text}_{subscript}"


def _letters(word: str, latex: bool) -> str:
    if not latex:
        return "∞" if word == "inf" else GREEK.get(word, word)
    if word == "inf":
        return r"\infty"
    if word in GREEK:
        return f"\\{word}"
    return word if len(word) == 1 else rf"\mathrm{{{word}}}"


def latex_number(text: str) -> str:
    return re.sub(r"e\+?(-?\d+)", r" \\times 10^{\1}", text).replace("±", r"\pm")


def latex_unit(unit: str) -> str:
    if not unit:
        return ""
    if unit in ("deg", "°"):
        return r"^{\circ}"
    text = re.sub(r"[^\w /.*()⁻%]", "", unit)  # the user may have typed it, and it must not hold commands
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^{{{plain_digits(power[0])}}}", text)
    text = re.sub("[ *]", r"\\,", text).replace("_", r"\_").replace("%", r"\%")
    return rf"\,\mathrm{{{text}}}"


class Typesetter(NamedTuple):
    leaf: Leaf
    latex: bool
    numbers: bool = False  # the leaves are numbers, so products need a sign
    room: float = math.inf  # in LaTeX, a wider fraction, root or bracket is set so that it can be broken
    value_of_call: Callable[[Node], Fragment | None] = lambda _: None  # for a call that is shown as a number
    tight: bool = False  # single letters touch, as in 2GM

    def formula(self, written: str) -> str:
        """Typeset the text of an expression or an equation."""
        return " = ".join(self.fragment(parse(side)).text for side in written.split(" = "))

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}" if self.latex else text

    def fits(self, text: str) -> bool:
        return self.room == math.inf or latex_width(text) <= self.room

    def bracketed(self, text: str) -> str:
        if not self.latex:
            return f"({text})"
        return rf"\left({text}\right)" if self.fits(text) else rf"\Bigl({text}\Bigr)"

    def operand(self, node: Node, least: float, in_angle: bool) -> str:
        return self.protected(self.fragment(node, in_angle), least)

    def protected(self, fragment: Fragment, least: float) -> str:
        """Return a fragment's text, in brackets if it binds less tightly than `least`."""
        return self.bracketed(fragment.text) if fragment.binding < least else fragment.text

    def sign(self, operator: str) -> str:
        return f" {(_LATEX_SIGNS if self.latex else _TEXT_SIGNS).get(operator, operator)} "

    def fragment(self, node: Node, in_angle: bool = False) -> Fragment:
        """Typeset a tree. `in_angle` says that it stands inside a sine or a cosine."""
        if node.kind == "number":
            scientific = self.latex and "e" in node.text
            return Fragment(f"{{{latex_number(node.text)}}}", PRODUCT) if scientific else Fragment(node.text)
        if node.kind == "name":
            if node.text in _WORDS:
                return Fragment(self.words(_WORDS[node.text]))
            if node.text in CONSTANT_NAMES:
                return Fragment(symbol_text(node.text, self.latex))
            return self.leaf(node.text, in_angle)
        if node.kind == "call":
            return self.value_of_call(node) or self.call(node, in_angle or node.text in TAKE_ANGLES)
        if node.kind == "negate":
            return Fragment("-" + self.operand(node.parts[0], PRODUCT, in_angle), SUM)
        if node.kind == "not":
            return Fragment(self.words("not ") + self.operand(node.parts[0], ATOM, in_angle), NOT_PRECEDENCE)
        if node.kind in ("*", "/") and (positive := _without_sign(node)):  # −μ/2a needs no brackets
            return Fragment("-" + self.fragment(positive, in_angle).text, SUM)
        if operation := {"^": self.power, "/": self.quotient, "*": self.product}.get(node.kind):
            return operation(node.parts[0], node.parts[1], in_angle)
        binding = PRECEDENCE[node.kind]
        first = self.operand(node.parts[0], binding, in_angle)
        second = self.operand(node.parts[1], binding + TIGHTER, in_angle)
        return Fragment(first + self.sign(node.kind) + second, binding)

    def power(self, base: Node, exponent: Node, in_angle: bool) -> Fragment:
        if all(each.kind in ("number", "/", "negate") for each in exponent.walk()):  # 3/2 stays on one line
            above = self._replace(latex=False, numbers=False).fragment(exponent)
        else:
            above = self.fragment(exponent)
        if self.latex:
            raised = f"^{{{above.text}}}"
        else:
            raised = _SUPERSCRIPTS.get(above.text, "^" + self.protected(above, ATOM))
        if base.text in _TRIGONOMETRIC and exponent.text in _SUPERSCRIPTS:
            return self.named_function(base, in_angle or base.text in TAKE_ANGLES, raised)
        return Fragment(self.operand(base, ATOM, in_angle) + raised, PRECEDENCE["^"])

    def quotient(self, left: Node, right: Node, in_angle: bool) -> Fragment:
        above, below = self.fragment(left, in_angle), self.fragment(right, in_angle)
        if self.latex and self.fits(above.text) and self.fits(below.text):
            return Fragment(rf"\frac{{{above.text}}}{{{below.text}}}", NEGATION_PRECEDENCE)
        ambiguous = _UNBRACKETED_CALL.search(above.text) or left.kind == "/"
        first = self.protected(above, ATOM if ambiguous else PRODUCT)
        line = " / " if self.numbers or self.latex else "/"
        return Fragment(first + line + self.protected(below, PRODUCT + TIGHTER), PRODUCT)

    def product(self, left: Node, right: Node, in_angle: bool) -> Fragment:
        first = self.fragment(left, in_angle)
        second = self.operand(right, PRODUCT + (TIGHTER if right.kind != "*" else 0), in_angle)
        stem = right.parts[0] if right.kind == "^" else right
        is_coefficient = left.kind == "number" and stem.kind == "name" and first.binding == ATOM
        # A coefficient touches its symbol, as in 2a. But 2e would read as the start of an exponent.
        if self.tight and (between := self.tight_gap(left, right)) is not None:
            return Fragment(self.protected(first, PRODUCT) + between + second, PRODUCT)
        if is_coefficient and (stem.text == "pi" or not (self.numbers or "e" in second[0] + left.text)):
            return Fragment(first.text + second, PRODUCT)
        after_call = _UNBRACKETED_CALL.search(first.text) and stem.text not in _TRIGONOMETRIC
        after_slash = left.kind == "/" and first.binding == PRODUCT
        if self.numbers or second.lstrip("{")[0].isdigit():
            between = self.sign("*")
        else:
            between = r"\," if self.latex else " "
        least = ATOM if after_call or after_slash else PRODUCT
        return Fragment(self.protected(first, least) + between + second, PRODUCT)

    def tight_gap(self, left: Node, right: Node) -> str | None:
        """Return what goes between two factors that may touch, or None if they may not."""
        last = left.parts[1] if left.kind == "*" else left
        last, first = (each.parts[0] if each.kind == "^" else each for each in (last, right))
        is_bracket = first.kind in ("+", "-") or first.text in ("sqrt", "cbrt")
        if not (_is_one_letter(last) or last.kind in ("number", "+", "-")) or left.kind == "/":
            return None
        if is_bracket or (_is_one_letter(first) and (last.kind, first.text) != ("number", "e")):
            return " " if self.latex else ""
        return None

    def call(self, node: Node, in_angle: bool) -> Fragment:
        name, first = node.text, node.parts[0]
        if name in ("mod", "argmin"):  # the working says in words what these do
            return self.fragment(first, in_angle)
        if name == "atan2":
            return self.named_function(Node("call", "atan", (Node("/", "", node.parts),)), in_angle)
        if name in ("dot", "cross"):
            factors = (self.operand(part, PRODUCT + TIGHTER, in_angle) for part in node.parts)
            return Fragment(self.sign(name).join(factors), LOOSE_PRODUCT)
        if name in ("x", "y", "z"):
            if first.kind == "name" and not self.numbers:
                return Fragment(symbol_text(f"{first.text.replace('_vec', '')}_{name}", self.latex))
            return Fragment(f"{self.bracketed(self.fragment(first).text)}_{name}")
        if name in ("integral", "along"):
            return self.integral(node, in_angle)
        if name in ("abs", "norm", "vector", "sqrt", "cbrt", *_USER_FUNCTIONS):
            return self.enclosed(name, ", ".join(self.fragment(part, in_angle).text for part in node.parts))
        return self.named_function(node, in_angle)

    def enclosed(self, name: str, inside: str) -> Fragment:
        """Typeset a function that surrounds its argument: with bars, with brackets or with a root sign."""
        if name in ("abs", "norm"):
            if not self.latex:
                return Fragment(f"|{inside}|")
            return Fragment(rf"\left|{inside}\right|" if self.fits(inside) else rf"\Bigl|{inside}\Bigr|")
        if name not in ("sqrt", "cbrt"):
            return Fragment(_USER_FUNCTIONS.get(name, "") + self.bracketed(inside))
        if not self.latex:
            radicand = inside if self.tight and (inside.isdigit() or len(inside) == 1) else f"({inside})"
            return Fragment(("√" if name == "sqrt" else "∛") + radicand)
        if self.fits(inside):
            return Fragment(rf"\sqrt{{{inside}}}" if name == "sqrt" else rf"\sqrt[3]{{{inside}}}")
        return Fragment(f"{self.bracketed(inside)}^{{1/{2 if name == 'sqrt' else 3}}}", PRECEDENCE["^"])

    def named_function(self, node: Node, in_angle: bool, raised: str = "") -> Fragment:
        """Typeset a function such as sin or ln. `raised` is a power that goes on its name, as in sin² E."""
        name = _INVERSES.get(node.text, node.text)
        if self.latex:
            name = f"\\{name}" if _LATEX_FUNCTION.fullmatch(name) else rf"\operatorname{{{name}}}"
        inside = ", ".join(self.fragment(part, in_angle).text for part in node.parts)
        if node.text in _TRIGONOMETRIC and node.parts[0].kind == "name" and not self.numbers:
            return Fragment(f"{name}{raised} {inside}", NEGATION_PRECEDENCE)
        return Fragment(name + raised + self.bracketed(inside), NEGATION_PRECEDENCE if raised else ATOM)

    def integral(self, node: Node, in_angle: bool) -> Fragment:
        body, low, high = (self.fragment(part, in_angle).text for part in node.parts)
        limits = rf"\int_{{{low}}}^{{{high}}}" if self.latex else f"∫[{low} to {high}]"
        step = f"d{symbol_text('rho', self.latex)}"
        if node.text == "along":
            step = f"|{step}|{self.words(' along the path')}"
        return Fragment(f"{limits} {body} {step}" if not self.latex else rf"{limits} {body}\,{step}", SUM)


def symbol_typesetter(latex: bool, room: float = math.inf) -> Typesetter:
    """Return a typesetter that writes formulas in symbols, and not in numbers."""
    return Typesetter(lambda symbol, _: Fragment(symbol_text(symbol, latex)), latex, room=room)


def _is_one_letter(node: Node) -> bool:
    return node.kind == "name" and (len(node.text) == 1 or node.text in GREEK)


def _without_sign(node: Node) -> Node | None:
    """Return a product without the minus sign of its first factor, or None if that has none."""
    if node.kind == "negate":
        return node.parts[0]
    if node.kind in ("*", "/") and (first := _without_sign(node.parts[0])):
        return node._replace(parts=(first, node.parts[1]))
    return None
