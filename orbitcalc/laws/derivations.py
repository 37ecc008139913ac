"""The lines that lead from first principles to a law, in whatever role the law is used.

`proofs.py` states each law once, in plain symbols. An equation is that law if its tree is the same, with each
symbol replaced by one for the same quantity. The proof's other symbols are then those of the same orbit or
the same point.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES, counterpart
from orbitcalc.core.expression import SYMBOL, Node, parse
from orbitcalc.core.quantity import Quantity
from orbitcalc.core.traits import Trait
from orbitcalc.laws.proofs import OTHERWISE, PROOFS, Result, Statement
from orbitcalc.solver.evaluation import evaluate
from orbitcalc.solver.rearranging import as_text

# A law about a point also holds at an apsis, and a burn's point may be its orbit's periapsis.
_ALSO_STANDS_FOR = {"radius": ("periapsis", "apoapsis", "other_apsis"), "periapsis": ("radius",)}
# These go by many names, such as the parking speed, and the rest of the law says which is meant.
_ANY_OF_ITS_KIND = ("speed", "periapsis_speed", "flight_time")
# A voyage's hyperbola takes these from other roles, so they do not show which orbit is meant.
_BORROWED = ("excess_speed", "impact_parameter")
_MU_OF_A_BINARY = parse("G*M_tot")


class Line(NamedTuple):
    """One equation of a derivation, with the reason for it."""

    words: str  # with its maths between dollar signs
    left: Node
    right: Node
    is_premise: bool = True  # the law follows from this line at once, and not by way of another law


def derivation_of(equation: str, values: Mapping[str, Any]) -> list[Line]:
    """Return the lines that lead up to a law's equation. There are none for a principle or a definition.

    The problem's values, by name, only choose among proofs, such as a circle's and an ellipse's. A special
    case is not taken if a value that it depends on is missing.
    """
    for law, cases in PROOFS.items():
        if renaming := _match(law, equation):
            case = next(when for when in cases if when == OTHERWISE or _holds(renaming.of(when), values))
            lines = [line for statement in cases[case] for line in _lines(statement, renaming, values)]
            return list({(line.left, line.right): line for line in lines}.values())
    return []


class _Renaming(dict[str, str]):
    """What each of a law's plain symbols is called in one equation."""

    def of(self, text: str) -> str:
        """Return a formula in the equation's symbols."""
        return SYMBOL.sub(lambda found: self.get(found[0]) or self._missing(found[0]), text)

    def _missing(self, symbol: str) -> str:
        """Return the symbol, in the equation's role, for a quantity that the equation does not mention."""
        wanted = BY_SYMBOL.get(symbol)
        if wanted is None or wanted.role:
            return symbol
        if wanted.name == "circular_speed":
            return _speed_on_circle(BY_SYMBOL[self.get("r") or self["a"]]).symbol
        for part in (Trait.ORBIT, Trait.POINT):
            if wanted.has(part) and (sibling := self._describing(part)):
                return QUANTITIES[counterpart(sibling.name, wanted.name)].symbol
        return symbol

    def _describing(self, part: Trait) -> Quantity | None:
        """Return one of the equation's variables that shows which orbit, or which point, it is about."""
        for plain, symbol in self.items():
            quantity = BY_SYMBOL.get(symbol)
            is_own = quantity and quantity.plain == BY_SYMBOL[plain].name and quantity.plain not in _BORROWED
            if quantity and is_own and quantity.has(part):
                return quantity
        return None


def _speed_on_circle(radius: Quantity) -> Quantity:
    """Return the speed on the circle of this radius. At a transfer's end, `speed` is that on the route."""
    if not radius.role:
        return QUANTITIES["speed"]
    speeds = (counterpart(radius.name, plain) for plain in ("circular_speed", "periapsis_speed", "speed"))
    return next(QUANTITIES[name] for name in speeds if QUANTITIES[name].role)


def _match(law: str, equation: str) -> _Renaming | None:
    """Return the renaming that turns the law into the equation, if there is one."""
    renaming = _Renaming()

    def fits(pattern: Node, node: Node) -> bool:
        if pattern.kind == "name" and pattern.text in BY_SYMBOL:
            if not _stands_for(pattern.text, node):
                return False
            text = node.text or f"({as_text(node)})"
            return renaming.setdefault(pattern.text, text) == text
        same = (pattern.kind, pattern.text, len(pattern.parts)) == (node.kind, node.text, len(node.parts))
        return same and all(map(fits, pattern.parts, node.parts))

    return renaming if " = " in equation and all(map(fits, _sides(law), _sides(equation))) else None


def _stands_for(symbol: str, node: Node) -> bool:
    """Return whether a law's symbol may stand for this part of an equation."""
    if node.kind != "name" or node.text not in BY_SYMBOL:
        return symbol == "mu" and node == _MU_OF_A_BINARY
    general, found = BY_SYMBOL[symbol], BY_SYMBOL[node.text]
    if general.plain in _ANY_OF_ITS_KIND:
        return found.kind is general.kind
    return found.plain in (general.plain, *_ALSO_STANDS_FOR.get(general.plain, ()))


def _lines(statement: Statement, renaming: _Renaming, values: Mapping[str, Any]) -> list[Line]:
    equation = renaming.of(statement.equation)
    earlier = derivation_of(equation, values) if isinstance(statement, Result) else []
    words = statement.words.split("$")
    words[1::2] = map(renaming.of, words[1::2])
    return [*(line._replace(is_premise=False) for line in earlier), Line("$".join(words), *_sides(equation))]


def _sides(equation: str) -> tuple[Node, Node]:
    left, _, right = equation.partition(" = ")
    return parse(left), parse(right)


def _holds(condition: str, values: Mapping[str, Any]) -> bool:
    try:
        return bool(np.all(evaluate(condition, values)))
    except KeyError:
        return False
