"""A simplified expression as a book would print it.

The factors of a product are gathered over one fraction line and under one root, in the usual order: numbers,
G, the masses, the other letters, and then brackets and functions. A sum starts with a positive term.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce

import sympy

from orbitcalc.core.expression import Node
from orbitcalc.symbolic.expressions import Expression, Powers, function_name, is_vector, powers_in

_LARGEST_UNDER_A_ROOT = 1000  # a coefficient's numerator times its denominator
_ONE = Node("number", "1")


class BookForm:
    def __init__(self, masses: Collection[str] = (), grouped: Mapping[Expression, Expression] = {}) -> None:
        self._masses = masses  # the symbols that follow G at once
        self._grouped = grouped  # the forms with brackets that some sums are to be printed in

    def shortest(self, forms: Iterable[Expression]) -> Node:
        """Return the tree of the first of some equal expressions, unless another is clearly shorter."""
        first, *others = map(self.tree, forms)
        best = min(others, key=_length, default=first)
        return best if _length(best) + 1 < _length(first) else first

    def tree(self, expression: Expression) -> Node:
        if is_vector(expression):
            return Node("call", "vector", tuple(map(self.tree, expression)))
        if expression.is_Add and expression not in self._grouped and -expression in self._grouped:
            terms = self._grouped[-expression].args
            return self._sum([sympy.Mul(-1, term, evaluate=not term.is_Add) for term in terms])
        if expression.is_Add:
            return self._sum(self._grouped.get(expression, expression).args)
        return self._product(*powers_in(expression))

    def _sum(self, terms: Sequence[Expression]) -> Node:
        def place(term: Expression) -> tuple[object, ...]:
            coefficient, powers = powers_in(term)
            factors = sorted(
                (*self._place(base), -power) for base, power in powers.items() if base.free_symbols
            )
            last = max((factor[0] for factor in factors), default=0)
            return bool(coefficient < 0), last, factors, not term.has(sympy.pi)

        first, *others = sorted(terms, key=place)
        tree = self.tree(first)
        for term in others:
            coefficient, powers = powers_in(term)
            tree = Node("-" if coefficient < 0 else "+", "", (tree, self._product(abs(coefficient), powers)))
        return tree

    def _place(self, base: Expression) -> tuple[int, int, str]:
        """Return the key by which the factors of a product are sorted."""
        if base.is_Symbol:
            ranks = (base.name in ("G", "g"), base.name in self._masses, base.name == "R", True)
            return 1, ranks.index(True), base.name
        if not base.free_symbols:
            return 0, not base.is_Atom, str(base)
        return 3 if base.is_Function else 2, sympy.count_ops(base), str(base)

    def _product(self, coefficient: Expression, powers: Powers) -> Node:
        if coefficient < 0:
            for base, power in powers.items():
                if power == 1 and _is_difference(base):  # -(a - b) is b - a
                    others = {other: each for other, each in powers.items() if other != base}
                    return self._product(-coefficient, {**others, -base: power})
            return _negated(self._product(-coefficient, powers))
        by_root: dict[int, Powers] = defaultdict(dict)
        for base, power in _with_differences_of_squares(_with_tangents(powers)).items():
            if base.is_Rational and power.q == 6:  # 2^(5/6) is √2 ∛2, and the ∛2 may join another cube root
                by_root[2][base], power = sympy.S.Half, power - sympy.S.Half
            by_root[power.q][base] = power
        whole, roots = by_root.pop(1, {}), []
        for degree, under in sorted(by_root.items()):
            coefficient, root, is_below = self._root(coefficient, under, degree)
            roots.append((root, is_below))
        ordered = sorted(whole.items(), key=lambda pair: self._place(pair[0]))
        factors = [(self._raised(base, abs(power)), power < 0) for base, power in ordered]
        # A function goes last, where it needs no brackets. A root of a mere number goes first.
        functions = [pair for pair, (base, _) in zip(factors, ordered, strict=True) if base.is_Function]
        numeric = [pair for pair in roots if not any(part.kind == "name" for part in pair[0].walk())]
        middle = [pair for pair in (*factors, *roots) if pair not in functions + numeric]
        numbers = [(_number(coefficient.p), False), (_number(coefficient.q), True)]
        every = [
            (node, is_below) for node, is_below in (*numbers, *numeric, *middle, *functions) if node != _ONE
        ]
        above = _multiplied([node for node, is_below in every if not is_below])
        below = _multiplied([node for node, is_below in every if is_below])
        return above if below == _ONE else Node("/", "", (above, below))

    def _root(self, coefficient: Expression, powers: Powers, degree: int) -> tuple[Expression, Node, bool]:
        """Return what is left of the coefficient, one root of these factors, and whether it divides."""
        number = sympy.Mul(*(base**power.p for base, power in powers.items() if base.is_Rational))
        inside = {base: sympy.Integer(power.p) for base, power in powers.items() if not base.is_Rational}
        folded = number * coefficient**degree
        has_letters = any(base.free_symbols for base in inside)
        if has_letters and number != 1 and coefficient.q > 1 and folded.p * folded.q <= _LARGEST_UNDER_A_ROOT:
            coefficient, number = sympy.S.One, folded  # √(8/3), and not 2√6/3
        if (degree, inside) == (2, {}) and coefficient.q == number != 1:  # π/√3, and not √3 π/3
            return coefficient * number, self._root(sympy.S.One, powers, degree)[1], True
        is_below = bool(inside) and number.p == 1 and all(power < 0 for power in inside.values())
        shared = math.gcd(*inside.values()) if number == 1 and degree > 2 else 1
        if len(inside) == 1 and number == 1 and next(iter(inside)).is_Add:
            shared = abs(int(next(iter(inside.values()))))  # (1 - e²)^(3/2)
        scale = -shared if is_below else shared
        radicand = self._product(
            1 / number if is_below else number, {b: p / scale for b, p in inside.items()}
        )
        if (shared, degree) == (1, 2):
            return coefficient, Node("call", "sqrt", (radicand,)), is_below
        exponent = Node("/", "", (_number(shared), _number(degree)))
        return coefficient, Node("^", "", (radicand, exponent)), is_below

    def _raised(self, base: Expression, power: Expression) -> Node:
        if base.is_Add:
            tree = self.tree(base)
        elif base is sympy.E:
            return Node("call", "exp", (_number(power),))
        elif base.is_Atom:
            tree = Node("name", str(base))
        elif base.is_Pow:  # to a power that has letters in it
            tree = Node("^", "", tuple(map(self.tree, base.args)))
        elif base.is_Mul:
            tree = self.tree(base)
        else:
            tree = Node("call", function_name(base), tuple(map(self.tree, base.args)))
        return tree if power == 1 else Node("^", "", (tree, _number(power)))


def _length(tree: Node) -> int:
    return sum(not node.parts for node in tree.walk())


def _is_difference(base: Expression) -> bool:
    return bool(base.is_Add and any(term.as_coeff_mul()[0] < 0 for term in base.args))


def _with_tangents(powers: Powers) -> Powers:
    """Write a sine over the cosine of the same angle, or its inverse, with a tangent."""
    powers = dict(powers)
    for sine in [base for base in powers if isinstance(base, sympy.sin)]:
        if powers.get(cosine := sympy.cos(*sine.args)) == -powers[sine]:
            del powers[cosine]
            powers[sympy.tan(*sine.args, evaluate=False)] = powers.pop(sine)
    return powers


def _with_differences_of_squares(powers: Powers) -> Powers:
    """Write (1 - e)(1 + e) as 1 - e²."""
    powers = dict(powers)
    for difference in [base for base in powers if _is_difference(base) and len(base.args) == 2]:
        positive, negative = sorted(difference.args, key=lambda term: bool(term.as_coeff_mul()[0] < 0))
        squares = positive**2 - negative**2
        if powers.get(positive - negative) == powers[difference] and squares not in powers:
            del powers[difference]
            powers[squares] = powers.pop(positive - negative)
    return powers


def _number(whole: Expression) -> Node:
    return Node("number", str(whole))


def _multiplied(factors: Sequence[Node]) -> Node:
    return reduce(lambda left, right: Node("*", "", (left, right)), factors) if factors else _ONE


def _negated(tree: Node) -> Node:
    return Node("negate", "", (tree,))
