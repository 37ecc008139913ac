"""Formulas as a teacher would write them, in plain text or in LaTeX."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from orbitcalc.core.expression import BINDING, CONSTANT_NAMES, NEGATION_BINDING, Node, parse
from orbitcalc.core.units.spellings import plain_digits
from orbitcalc.laws.notation import SYMBOLS
from orbitcalc.output.line_breaks import latex_width
from orbitcalc.output.terminal import GREEK

_CIRCULAR = {"sin", "cos", "tan", "cot"}
_TRIGONOMETRIC = _CIRCULAR | {"sinh", "cosh", "tanh"}
_INVERSES = {f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")}
_INVERSES |= {f"a{name}": f"ar{name}" for name in ("sinh", "cosh", "tanh")}
_LATEX_FUNCTION = re.compile("(arc)?(sin|cos|tan)|(sin|cos|tan)h|cot|exp|ln|log|min|max")
_POTENTIALS = {"V": "V", "F": "F", "dV": "V'", "ddV": "V''", "u": "u", "ddu": "u''", "r": "r"}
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
_RAISED = dict(zip("23456789", "²³⁴⁵⁶⁷⁸⁹", strict=True))
_UNBRACKETED_CALL = re.compile(r"\b(sin|cos|tan)h?[²³⁴]? [^\s()]+$")
ATOM, PRODUCT, SUM = 10, BINDING["*"], BINDING["+"]


class Piece(NamedTuple):
    text: str
    binding: float = ATOM  # how tightly it holds together


# A symbol's text. It is told whether it stands inside a sine or cosine, where degrees read best.
Leaf = Callable[[str, bool], Piece]


def symbol_text(symbol: str, latex: bool) -> str:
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
    below = ",".join(_letters(mark, latex) for mark in marks if mark not in _ACCENTS)
    if not below:
        return text
    return f"{text}_{{{below}}}" if latex else f"{text}_{below}"


def _letters(word: str, latex: bool) -> str:
    if not latex:
        return "∞" if word == "inf" else GREEK.get(word, word)
    if word == "inf":
        return r"\infty"
    return f"\\{word}" if word in GREEK else word if len(word) == 1 else rf"\mathrm{{{word}}}"


def latex_number(text: str) -> str:
    return re.sub(r"e\+?(-?\d+)", r" \\times 10^{\1}", text).replace("±", r"\pm")


def latex_unit(unit: str) -> str:
    if not unit:
        return ""
    if unit in ("deg", "°"):
        return r"^{\circ}"
    raised = re.sub(
        r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+",
        lambda m: f"^{{{plain_digits(m[0])}}}",
        re.sub(r"[^\w /.*()⁻%]", "", unit),
    )
    return r"\,\mathrm{" + re.sub("[ *]", r"\\,", raised).replace("_", r"\_").replace("%", r"\%") + "}"


class Typesetter(NamedTuple):
    leaf: Leaf
    latex: bool
    numbers: bool = False  # the leaves are numbers, so products need a sign
    room: float = math.inf  # in LaTeX, a wider fraction, root or bracket is set so that lines can part it
    valued: Callable[[Node], Piece | None] = lambda _: None  # a call that is shown as its value

    def formula(self, written: str) -> str:
        return " = ".join(self.piece(parse(side)).text for side in written.split(" = "))

    def words(self, text: str) -> str:
        return rf"\text{{{text}}}" if self.latex else text

    def fits(self, text: str) -> bool:
        return self.room == math.inf or latex_width(text) <= self.room

    def bracketed(self, text: str) -> str:
        if not self.latex:
            return f"({text})"
        return rf"\left({text}\right)" if self.fits(text) else rf"\Bigl({text}\Bigr)"

    def operand(self, node: Node, least: float, in_angle: bool) -> str:
        return self.held(self.piece(node, in_angle), least)

    def held(self, piece: Piece, least: float) -> str:
        return self.bracketed(piece.text) if piece.binding < least else piece.text

    def sign(self, operator: str) -> str:
        return f" {(_LATEX_SIGNS if self.latex else _TEXT_SIGNS).get(operator, operator)} "

    def piece(self, node: Node, in_angle: bool = False) -> Piece:
        if node.kind == "number":
            scientific = self.latex and "e" in node.text
            return Piece(f"{{{latex_number(node.text)}}}", PRODUCT) if scientific else Piece(node.text)
        if node.kind == "name":
            if node.text in _WORDS:
                return Piece(self.words(_WORDS[node.text]))
            constant = node.text in CONSTANT_NAMES
            return Piece(symbol_text(node.text, self.latex)) if constant else self.leaf(node.text, in_angle)
        if node.kind == "call":
            return self.valued(node) or self.call(node, in_angle or node.text in _CIRCULAR)
        if node.kind == "negate":
            return Piece("-" + self.operand(node.parts[0], PRODUCT, in_angle), SUM)
        if node.kind == "not":
            return Piece(self.words("not ") + self.operand(node.parts[0], ATOM, in_angle), 3)
        if node.kind in ("*", "/") and (positive := _without_sign(node)):  # −μ/2a needs no brackets
            return Piece("-" + self.piece(positive, in_angle).text, SUM)
        if operation := {"^": self.power, "/": self.quotient, "*": self.product}.get(node.kind):
            return operation(node.parts[0], node.parts[1], in_angle)
        binding = BINDING[node.kind]
        first = self.operand(node.parts[0], binding, in_angle)
        second = self.operand(node.parts[1], binding + 0.25, in_angle)
        return Piece(first + self.sign(node.kind) + second, binding)

    def power(self, base: Node, exponent: Node, in_angle: bool) -> Piece:
        if all(each.kind in ("number", "/", "negate") for each in exponent.walk()):
            above = self._replace(latex=False, numbers=False).piece(exponent)
        else:
            above = self.piece(exponent)
        raised = f"^{{{above.text}}}" if self.latex else _RAISED.get(above.text, "^" + self.held(above, ATOM))
        if base.text in _TRIGONOMETRIC and exponent.text in _RAISED and not self.numbers:
            return self.applied(base, in_angle, raised)
        return Piece(self.operand(base, ATOM, in_angle) + raised, BINDING["^"])

    def quotient(self, left: Node, right: Node, in_angle: bool) -> Piece:
        above, below = self.piece(left, in_angle), self.piece(right, in_angle)
        if self.latex and self.fits(above.text) and self.fits(below.text):
            return Piece(rf"\frac{{{above.text}}}{{{below.text}}}", NEGATION_BINDING)
        runs_on = _UNBRACKETED_CALL.search(above.text) or left.kind == "/"
        first = self.held(above, ATOM if runs_on else PRODUCT)
        line = " / " if self.numbers or self.latex else "/"
        return Piece(first + line + self.held(below, PRODUCT + 0.25), PRODUCT)

    def product(self, left: Node, right: Node, in_angle: bool) -> Piece:
        first = self.piece(left, in_angle)
        second = self.operand(right, PRODUCT + (0.25 if right.kind != "*" else 0), in_angle)
        stem = right.parts[0] if right.kind == "^" else right
        coefficient = left.kind == "number" and stem.kind == "name" and first.binding == ATOM
        if coefficient and (stem.text == "pi" or not (self.numbers or second.startswith("e"))):
            return Piece(first.text + second, PRODUCT)
        runs_on = _UNBRACKETED_CALL.search(first.text) and stem.text not in _TRIGONOMETRIC
        closed = runs_on or (left.kind == "/" and first.binding == PRODUCT)
        signed = self.numbers or second.lstrip("{")[0].isdigit()
        between = self.sign("*") if signed else r"\," if self.latex else " "
        return Piece(self.held(first, ATOM if closed else PRODUCT) + between + second, PRODUCT)

    def call(self, node: Node, in_angle: bool) -> Piece:
        name, first = node.text, node.parts[0]
        if name in ("mod", "argmin"):  # the working says in words what these do
            return self.piece(first, in_angle)
        if name == "atan2":
            return self.applied(Node("call", "atan", (Node("/", "", node.parts),)), in_angle)
        if name in ("dot", "cross"):
            factors = (self.operand(part, PRODUCT + 0.25, in_angle) for part in node.parts)
            return Piece(self.sign(name).join(factors), SUM + 0.5)
        if name in ("x", "y", "z"):
            if first.kind == "name" and not self.numbers:
                return Piece(symbol_text(f"{first.text.replace('_vec', '')}_{name}", self.latex))
            return Piece(f"{self.bracketed(self.piece(first).text)}_{name}")
        if name in ("integral", "along"):
            return self.integral(node, in_angle)
        if name in ("abs", "norm", "vector", "sqrt", "cbrt", *_POTENTIALS):
            return self.enclosed(name, ", ".join(self.piece(part, in_angle).text for part in node.parts))
        return self.applied(node, in_angle)

    def enclosed(self, name: str, inside: str) -> Piece:
        if name in ("abs", "norm"):
            if not self.latex:
                return Piece(f"|{inside}|")
            return Piece(rf"\left|{inside}\right|" if self.fits(inside) else rf"\Bigl|{inside}\Bigr|")
        if name not in ("sqrt", "cbrt"):
            return Piece(_POTENTIALS.get(name, "") + self.bracketed(inside))
        if not self.latex:
            return Piece(f"{'√' if name == 'sqrt' else '∛'}({inside})")
        if self.fits(inside):
            return Piece(rf"\sqrt{{{inside}}}" if name == "sqrt" else rf"\sqrt[3]{{{inside}}}")
        return Piece(f"{self.bracketed(inside)}^{{1/{2 if name == 'sqrt' else 3}}}", BINDING["^"])

    def applied(self, node: Node, in_angle: bool, raised: str = "") -> Piece:
        name = _INVERSES.get(node.text, node.text)
        if self.latex:
            name = f"\\{name}" if _LATEX_FUNCTION.fullmatch(name) else rf"\operatorname{{{name}}}"
        inside = ", ".join(self.piece(part, in_angle).text for part in node.parts)
        if node.text in _TRIGONOMETRIC and node.parts[0].kind == "name" and not self.numbers:
            return Piece(f"{name}{raised} {inside}", NEGATION_BINDING)
        return Piece(name + raised + self.bracketed(inside), NEGATION_BINDING if raised else ATOM)

    def integral(self, node: Node, in_angle: bool) -> Piece:
        body, low, high = (self.piece(part, in_angle).text for part in node.parts)
        limits = rf"\int_{{{low}}}^{{{high}}}" if self.latex else f"∫[{low} to {high}]"
        step = f"d{symbol_text('rho', self.latex)}"
        if node.text == "along":
            step = f"|{step}|{self.words(' along the path')}"
        return Piece(f"{limits} {body} {step}" if not self.latex else rf"{limits} {body}\,{step}", SUM)


def _without_sign(node: Node) -> Node | None:
    """A product whose first factor is negated, without that."""
    if node.kind == "negate":
        return node.parts[0]
    if node.kind in ("*", "/") and (first := _without_sign(node.parts[0])):
        return node._replace(parts=(first, node.parts[1]))
    return None
