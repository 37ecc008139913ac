"""A formula as text: plain enough to be typed back in, or typeset for a terminal or for LaTeX."""

import re
from typing import Literal, TextIO, TypeAlias

from orbitcalc.core.expression import Node
from orbitcalc.output.terminal import has_unicode
from orbitcalc.output.typeset import Fragment, Typesetter, symbol_text
from orbitcalc.solver.rearranging import as_text
from orbitcalc.symbolic.conditions import Condition

Notation: TypeAlias = Literal["plain", "unicode", "latex"]


def notation_for(stream: TextIO) -> Notation:
    """Return the notation for people that a stream can show."""
    return "unicode" if has_unicode(stream) else "plain"


def formula_text(tree: Node, notation: Notation) -> str:
    if notation == "plain":
        return as_text(tree)
    latex = notation == "latex"
    typesetter = Typesetter(lambda symbol, _: Fragment(_symbol(symbol, latex)), latex, tight=True)
    return typesetter.fragment(_with_cube_roots(tree)).text


def component_texts(tree: Node, notation: Notation) -> list[str]:
    """Return a vector's three formulas, or else the one."""
    return [formula_text(part, notation) for part in (tree.parts if tree.text == "vector" else [tree])]


def condition_text(condition: Condition, notation: Notation) -> str:
    """Return a condition in symbols and in words. LaTeX stands between dollar signs."""
    inequality = formula_text(condition.tree, notation)
    inequality = f"${inequality}$" if notation == "latex" else inequality
    return f"{inequality}, so that {condition.words}" if condition.words else inequality


def _symbol(symbol: str, latex: bool) -> str:
    """Return a symbol. The digits of m1 are a subscript, which a terminal shows only as they were typed."""
    stem, digits = re.fullmatch(r"(.*?)(\d*)", symbol).groups()  # type: ignore[union-attr]
    if not digits or "_" in stem:
        return symbol_text(symbol, latex)
    return symbol_text(f"{stem}_{digits}", latex) if latex else symbol_text(stem, latex) + digits


def _with_cube_roots(tree: Node) -> Node:
    parts = tuple(map(_with_cube_roots, tree.parts))
    if tree.kind == "^" and as_text(parts[1]) == "1/3":
        return Node("call", "cbrt", parts[:1])
    return tree._replace(parts=parts)
