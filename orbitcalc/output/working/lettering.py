"""The symbols of a derivation: one for each variable, and no two alike.

A variable that is just one of the user's letters goes by that letter. The others have the catalogue's
symbols, unless those are taken. The gravitational parameter is written out, as GM or G(m1 + m2).
"""

from collections.abc import Callable, Iterable
from itertools import chain, count

from orbitcalc.core.catalogue import BY_SYMBOL, QUANTITIES
from orbitcalc.core.expression import CONSTANT_NAMES, Node
from orbitcalc.laws.notation import remark_on, title_of
from orbitcalc.laws.proofs import OWN_SYMBOLS
from orbitcalc.output.formulas import formula_text
from orbitcalc.solver.algebra import named, negated, symbols_of
from orbitcalc.symbolic.route import typed_formulas
from orbitcalc.symbolic.solution import SymbolicSolution

# What a book would write if the catalogue's symbol is taken.
_SECOND_CHOICES = {"h": "l", "M": "M_e", "E": "E_e", "m": "m_red", "p": "l_p", "v": "w", "r": "d"}


class Lettering:
    """What each of the catalogue's symbols is written as in one derivation."""

    def __init__(self, symbolic: SymbolicSolution) -> None:
        self._values = symbolic.sample.values
        self._taken = {_printed(letter) for letter in symbolic.problem.values}
        self._written: dict[str, Node] = {}
        self._same: dict[str, Node] = {}
        is_light = self._values.get("light", [False])[0]
        self._has_two_masses = "mass2" in self._values or ("total_mass" in self._values and not is_light)
        self._first_choices = {"M_tot" if self._has_two_masses else "m_1": "M"}
        self.new: dict[str, str] = {}  # the catalogue's symbol behind each one that is not the user's
        problem = symbolic.problem
        for letter in problem.fixed:
            if (self._values[problem.stands_for[letter]] > 0).all():
                self._written[QUANTITIES[problem.stands_for[letter]].symbol] = named(letter)
        for name, tree in typed_formulas(symbolic).items():
            if tree.kind == "name" or name == "mu":
                self._written[QUANTITIES[name].symbol] = tree
        if not self._has_two_masses:  # so m is no reduced mass, and may be any small one
            self._same["m_t"] = named("m")

    def write_as(self, name: str, tree: Node) -> None:
        """Let a formula in the catalogue's symbols stand wherever a variable would."""
        self._same[QUANTITIES[name].symbol] = tree

    def variable(self, name: str) -> Node:
        return self.tree(named(QUANTITIES[name].symbol))

    def tree(self, tree: Node, substitute: Callable[[str], Node | None] = lambda _: None) -> Node:
        """Return a formula in the derivation's symbols. `substitute` may give a variable's own formula."""
        if tree.kind != "name" or tree.text in CONSTANT_NAMES:
            return _tidied(
                Node(tree.kind, tree.text, tuple(self.tree(part, substitute) for part in tree.parts))
            )
        if tree.text in BY_SYMBOL and (formula := substitute(BY_SYMBOL[tree.text].name)):
            return formula
        if tree.text in self._same:
            return self.tree(self._same[tree.text], substitute)
        if tree.text not in self._written:
            self._written[tree.text] = named(self._unused(tree.text))
        return self._written[tree.text]

    def new_in(self, trees: Iterable[Node]) -> list[str]:
        """Return the symbols in some written formulas that are not the user's."""
        return [*dict.fromkeys(each for tree in trees for each in symbols_of(tree) if each in self.new)]

    def meaning(self, letter: str) -> str:
        """Return what one of the new symbols is, as a noun with its article."""
        symbol = self.new[letter]
        if symbol in OWN_SYMBOLS:
            return OWN_SYMBOLS[symbol]
        name = BY_SYMBOL[symbol].name
        if not self._has_two_masses and symbol in ("m", "m_1"):
            return "the small body's mass" if symbol == "m" else "the central body's mass"
        if remark_on(name, self._values) == "per unit mass":
            return f"the {title_of(name).removeprefix('specific ')} per unit mass"
        return f"the {title_of(name)}"

    def _unused(self, symbol: str) -> str:
        preferred = (self._first_choices.get(symbol), symbol, _SECOND_CHOICES.get(symbol))
        numbered = (f"{symbol}_{number}" for number in count())
        choices = chain(filter(None, preferred), (each for each in numbered if each not in BY_SYMBOL))
        letter = next(each for each in choices if _printed(each) not in self._taken)
        self._taken.add(_printed(letter))
        self.new[letter] = symbol
        return letter


def _printed(letter: str) -> str:
    """Return a symbol as LaTeX has it, where r1 and r_1 look the same."""
    return formula_text(named(letter), "latex")


def _tidied(node: Node) -> Node:
    """Return a product or a quotient with its sign in front, and with no brackets round an inner product."""
    if node.kind == "negate":
        return negated(node.parts[0])
    if node.kind not in ("*", "/"):
        return node
    left, right = node.parts
    if left.kind == "negate":
        return negated(_tidied(Node(node.kind, "", (left.parts[0], right))))
    if node.kind == right.kind == "*":
        return Node("*", "", (_tidied(Node("*", "", (left, right.parts[0]))), right.parts[1]))
    return node
