"""Formulas as a teacher would write them, in plain text or in LaTeX."""

import re
from collections.abc import Callable
from typing import NamedTuple

from orbitcalc.core.expression import BINDING, CONSTANT_NAMES, NEGATION_BINDING, Node, parse
from orbitcalc.core.units.spellings import plain_digits
from orbitcalc.output.terminal import GREEK

_TRIGONOMETRIC = {"sin", "cos", "tan", "cot"}
_POTENTIALS = {"V": "V", "F": "F", "dV": "V'", "ddV": "V''", "u": "u", "ddu": "u''", "r": "r"}
_TEXT_SIGNS = {"==": "=", "<=": "≤", ">=": "≥", "!=": "≠"}
_LATEX_SIGNS = {
    "==": "=",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "and": r"\text{ and }",
    "or": r"\text{ or }",
}
ATOM, PRODUCT, SUM = 10, BINDING["*"], BINDING["+"]


class Piece(NamedTuple):
    text: str
    binding: float = ATOM  # how tightly it holds together


# A symbol's text. It is told whether it stands inside a sine or cosine, where degrees read best.
Leaf = Callable[[str, bool], Piece]


def symbol_text(symbol: str, latex: bool) -> str:
    if symbol == "infinity":
        return r"\infty" if latex else "∞"
    stem, *marks = symbol.split("_")
    if not latex:
        return "_".join([GREEK.get(stem, stem), *marks]).replace("Δ_", "Δ")
    if stem == "Delta":
        return r"\Delta " + symbol_text("_".join(marks), latex)
    text = f"\\{stem}" if stem in GREEK else stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    for accent in {"vec", "dot"} & set(marks):
        text = f"\\{accent}{{{text}}}"
    below = [
        r"\infty" if m == "inf" else m if len(m) == 1 else rf"\mathrm{{{m}}}"
        for m in marks
        if m not in ("vec", "dot")
    ]
    return text + (f"_{{{','.join(below)}}}" if below else "")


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

    def formula(self, written: str) -> str:
        return " = ".join(self.piece(parse(side)).text for side in written.split(" = "))

    def bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self.latex else f"({text})"

    def operand(self, node: Node, least: float, in_angle: bool) -> str:
        piece = self.piece(node, in_angle)
        return self.bracketed(piece.text) if piece.binding < least else piece.text

    def piece(self, node: Node, in_angle: bool = False) -> Piece:
        if node.kind == "number":
            scientific = self.latex and "e" in node.text
            return Piece(latex_number(node.text), PRODUCT) if scientific else Piece(node.text)
        if node.kind == "name":
            constant = node.text in CONSTANT_NAMES
            return Piece(symbol_text(node.text, self.latex)) if constant else self.leaf(node.text, in_angle)
        if node.kind == "call":
            return self.call(node, in_angle or node.text in _TRIGONOMETRIC)
        if node.kind == "negate":
            return Piece("-" + self.operand(node.parts[0], PRODUCT, in_angle), SUM)
        if node.kind == "not":
            return Piece(
                (r"\text{not }" if self.latex else "not ") + self.operand(node.parts[0], ATOM, in_angle), 3
            )
        return self.binary(node, in_angle)

    def binary(self, node: Node, in_angle: bool) -> Piece:
        (left, right), binding = node.parts, BINDING[node.kind]
        if node.kind == "^":
            base = self.operand(left, ATOM, in_angle)
            if self.latex:
                return Piece(f"{base}^{{{self._replace(latex=False).piece(right).text}}}", binding)
            small = {"2": "²", "3": "³", "4": "⁴"}.get(right.text)
            return Piece(base + (small or "^" + self.operand(right, ATOM, in_angle)), binding)
        if node.kind in "*/" and left.kind == "negate":  # −μ/2a needs no brackets
            return Piece("-" + self.binary(node._replace(parts=(left.parts[0], right)), in_angle).text, SUM)
        if node.kind == "/" and self.latex:
            return Piece(
                rf"\frac{{{self.piece(left, in_angle).text}}}{{{self.piece(right, in_angle).text}}}",
                NEGATION_BINDING,
            )
        first = self.operand(left, binding, in_angle)
        second = self.operand(right, binding + 0.25, in_angle)
        if node.kind == "/":
            return Piece(f"{first} / {second}" if self.numbers else f"{first}/{second}", binding)
        if node.kind == "*":
            if left.kind == "/" and not self.latex and first == self.piece(left, in_angle).text:
                first = self.bracketed(first)
            signed = self.numbers or second[0].isdigit()
            return Piece(
                first
                + ((r" \times " if self.latex else " × ") if signed else r"\," if self.latex else " ")
                + second,
                binding,
            )
        return Piece(
            f"{first} {(_LATEX_SIGNS if self.latex else _TEXT_SIGNS).get(node.kind, node.kind)} {second}",
            binding,
        )

    def call(self, node: Node, in_angle: bool) -> Piece:
        name = node.text
        inside = ", ".join(self.piece(part, in_angle).text for part in node.parts)
        if name in ("integral", "along"):
            body, low, high = (self.piece(part, in_angle).text for part in node.parts)
            limits = rf"\int_{{{low}}}^{{{high}}}" if self.latex else f"∫[{low} to {high}]"
            step = f"d{symbol_text('rho', self.latex)}"
            if name == "along":
                step = rf"|{step}| \text{{ along the path}}" if self.latex else f"|{step}| along the path"
            return Piece(f"{limits} {body} {step}", SUM)
        if name in _POTENTIALS:
            return Piece(_POTENTIALS[name] + self.bracketed(inside))
        if name in ("abs", "norm"):
            return Piece(rf"\left|{inside}\right|" if self.latex else f"|{inside}|")
        if name == "vector":
            return Piece(self.bracketed(inside))
        if not self.latex:
            return Piece(f"{ {'sqrt': '√', 'cbrt': '∛'}.get(name, name) }({inside})")
        if name in ("sqrt", "cbrt"):
            return Piece(rf"\sqrt{'[3]' * (name == 'cbrt')}{{{inside}}}")
        if name in ("dot", "cross"):
            sign = r" \cdot " if name == "dot" else r" \times "
            return Piece(sign.join(self.operand(part, ATOM, in_angle) for part in node.parts), SUM)
        name = re.sub("^a(?=sin$|cos$|tan$)", "arc", name)
        command = (
            f"\\{name}"
            if re.fullmatch("(arc)?(sin|cos|tan)h?|cot|exp|ln|log|min|max", name)
            else rf"\operatorname{{{name}}}"
        )
        return Piece(command + self.bracketed(inside))
