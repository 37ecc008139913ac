"""Each way to get one thing wrong in a formula.

A formula's tree is walked, and each node offers the mistakes that suit its operation. This knows algebra and
the kinds of the symbols, but no particular law.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import filterfalse
from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import BY_SYMBOL
from orbitcalc.core.expression import Node, parse
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE
from orbitcalc.solver.rearranging import as_text, factors_of, product_of

_PI, _TWO, _LN_10, _MU = parse("pi"), parse("2"), parse("ln(10)"), parse("mu")
_DEGREE = math.pi / 180
_PRODUCTS = ("*", "/", "negate")
_FORGOTTEN = ("G", "g_0", "D")  # factors that look like a mere change of units
_ROOTS = {"sqrt": "square root", "cbrt": "cube root"}
_OPPOSITES = {"+": "-", "-": "+"}
_POWERS = {"2": "squared", "3": "cubed"}
_TRIGONOMETRIC = {"sin": "sine", "cos": "cosine", "tan": "tangent"}
_FACTORS, _SIGNS = "check the factors", "check the signs and the terms"
_EXPONENTS = "check the powers and the roots"
INVERSES = ("asin", "acos", "atan", "atan2")
# For each function, those that are used in its place, the likeliest first.
_LOOK_ALIKES = {
    "sin": ("cos", "tan"),
    "cos": ("sin",),
    "tan": ("sin",),
    "asin": ("acos", "atan"),
    "acos": ("asin",),
    "atan": ("asin",),
    "sinh": ("sin",),
    "cosh": ("cos",),
}
_FUNCTIONS = {
    **_TRIGONOMETRIC,
    **{f"a{name}": f"inverse {word}" for name, word in _TRIGONOMETRIC.items()},
    **{f"{name}h": f"hyperbolic {word}" for name, word in _TRIGONOMETRIC.items()},
}


class Misquote(NamedTuple):
    rarity: float
    words: str  # the hint
    formula: Node  # with the mistake in it
    vague: str = ""  # the hint, if it must not say how to fix the answer


def misquotes(formula: Node) -> Iterator[Misquote]:
    """Yield the formula with each single mistake of algebra."""
    yield from _within(formula, is_whole=True)
    yield from _vaguely(_FACTORS, _extra_factors(formula))
    if sorted(node.kind for node in formula.walk() if node.kind in _OPPOSITES) == ["+", "-"]:
        yield Misquote(COMMON, "the plus and the minus are swapped", _with_signs_swapped(formula), _SIGNS)


def _vaguely(vague: str, found: Iterable[Misquote]) -> Iterator[Misquote]:
    return (each._replace(vague=each.vague or vague) for each in found)


def replaced(formula: Node, old: Node, new: Node) -> Node:
    """Return the formula with one part replaced, wherever that occurs."""
    if formula == old:
        return new
    return formula._replace(parts=tuple(replaced(part, old, new) for part in formula.parts))


def _with_signs_swapped(node: Node) -> Node:
    parts = tuple(map(_with_signs_swapped, node.parts))
    return node._replace(kind=_OPPOSITES.get(node.kind, node.kind), parts=parts)


def _within(node: Node, is_whole: bool, in_product: bool = False) -> Iterator[Misquote]:
    """Yield the misquotes of a node and of its parts. It `is_whole` if it is the formula's main part."""
    if node.kind in _PRODUCTS and not in_product:
        yield from _vaguely(_FACTORS, _of_product(node, is_whole))
    elif node.kind in ("+", "-"):
        yield from _vaguely(_SIGNS, _of_sum(node))
    elif node.kind == "^":
        yield from _vaguely(_EXPONENTS, _of_power(node))
    elif node.kind == "call":
        yield from _vaguely(_EXPONENTS if node.text in _ROOTS else "check each function", _of_call(node))
    # An exponent and a modulus are left alone.
    open_parts = node.parts[:1] if node.kind == "^" or node.text == "mod" else node.parts
    part_is_whole = is_whole and node.text in (*_ROOTS, "abs", "ln")
    for index, part in enumerate(open_parts):
        for each in _within(part, part_is_whole, node.kind in _PRODUCTS):
            parts = (*node.parts[:index], each.formula, *node.parts[index + 1 :])
            yield each._replace(formula=node._replace(parts=parts))


def _of_product(node: Node, is_whole: bool) -> Iterator[Misquote]:
    sign, above, below = factors_of(node)
    if sign < 0:
        yield Misquote(COMMON, "a minus sign is missing", product_of(1, above, below), _SIGNS)
    if below:
        rarity = COMMON if is_whole else OCCASIONAL
        yield Misquote(rarity, "a fraction is upside down", product_of(sign, below, above))
    yield from _of_constants(sign, above, below)
    count = len(above) + len(below)
    for index, factor in enumerate(above):
        for rarity, words, instead, moved in _of_factor(factor, count, is_above=True):
            wrong = product_of(sign, [*above[:index], *instead, *above[index + 1 :]], below + moved)
            yield Misquote(rarity, words, wrong)
    for index, factor in enumerate(below):
        for rarity, words, instead, moved in _of_factor(factor, count, is_above=False):
            wrong = product_of(sign, above + moved, [*below[:index], *instead, *below[index + 1 :]])
            yield Misquote(rarity, words, wrong)
    masses = [factor for factor in above if _is_symbol_of(factor, kinds.MASS)]
    if len(masses) == 2:
        added = [Node("+", "", tuple(masses)), *(factor for factor in above if factor not in masses)]
        yield Misquote(OCCASIONAL, "the masses were added, not multiplied", product_of(sign, added, below))
    yield from _vaguely(_EXPONENTS, _of_ratio_of_powers(node, above, below))


def _of_constants(sign: int, above: list[Node], below: list[Node]) -> Iterator[Misquote]:
    """Yield the misquotes of a product's numbers taken together, if it has several."""
    numbers_above, numbers_below = list(filter(_is_constant, above)), list(filter(_is_constant, below))
    if len(numbers_above) + len(numbers_below) < 2:
        return
    top, bottom = list(filterfalse(_is_constant, above)), list(filterfalse(_is_constant, below))
    four_pi_squared, words = [parse("4"), parse("pi^2")], "`2*pi` was not squared"
    if numbers_above == four_pi_squared:
        yield Misquote(COMMON + 0.5, words, product_of(sign, [_TWO, _PI, *top], bottom))
    if numbers_below == four_pi_squared:
        yield Misquote(COMMON + 0.5, words, product_of(sign, top, [_TWO, _PI, *bottom]))
    words = f"a factor of `{as_text(product_of(1, numbers_above, numbers_below))}` is missing"
    yield Misquote(COMMON, words, product_of(sign, top, bottom))


def _of_factor(
    factor: Node, count: int, is_above: bool
) -> Iterator[tuple[float, str, list[Node], list[Node]]]:
    """Yield the slips in one of a product's `count` factors.

    Each is a rarity, a hint, what stands in the factor's place, and what moves to the other side of the line.
    """
    if factor.text == "1":
        return
    missing = (
        f"a factor of `{as_text(factor if is_above else Node('/', '', (parse('1'), factor)))}` is missing"
    )
    if factor.kind == "number":
        yield COMMON - 0.25, missing, [], []
    elif count > 1:
        yield _rarity_of_dropping(factor), missing, [], []
    if count > 1:
        done, due = ("divided by", "multiply") if is_above else ("multiplied by", "divide")
        rarity = OCCASIONAL if count == 2 else OCCASIONAL + 0.5
        yield rarity, f"it was {done} `{as_text(factor)}`, which should {due}", [], [factor]
    if factor != _PI and (factor.kind == "name" or factor.text in _TRIGONOMETRIC):
        words = f"`{as_text(factor)}` was squared, and should not be"
        yield OCCASIONAL + 0.5, words, [Node("^", "", (factor, _TWO))], []


def _rarity_of_dropping(factor: Node) -> float:
    if any(part.text in _TRIGONOMETRIC for part in factor.walk()):
        return CLASSIC + 0.5
    if factor.text in _FORGOTTEN:
        return COMMON + 0.5
    return RARE if factor.kind == "name" and factor != _PI else OCCASIONAL


def _of_ratio_of_powers(node: Node, above: list[Node], below: list[Node]) -> Iterator[Misquote]:
    """Yield the misquote of a product with one power above the line and one below, such as a³/T²."""
    uppers = [factor for factor in above if factor.kind == "^" and not _is_constant(factor)]
    lowers = [factor for factor in below if factor.kind == "^" and not _is_constant(factor)]
    if len(uppers) != 1 or len(lowers) != 1:
        return
    (upper,), (lower,) = uppers, lowers
    (upper_base, upper_power), (lower_base, lower_power) = upper.parts, lower.parts
    if upper_power == lower_power:
        plain = replaced(replaced(node, upper, upper_base), lower, lower_base)
        yield Misquote(COMMON, "the ratio's power is missing", plain)
    else:
        swapped = replaced(node, upper, upper._replace(parts=(upper_base, lower_power)))
        swapped = replaced(swapped, lower, lower._replace(parts=(lower_base, upper_power)))
        yield Misquote(COMMON, "the two powers are swapped", swapped)


def _of_sum(node: Node) -> Iterator[Misquote]:
    first, second = node.parts
    if node.kind == "+":
        yield Misquote(COMMON, "a sign is wrong: minus for plus", node._replace(kind="-"))
        if first.kind != "number":
            yield Misquote(OCCASIONAL, "a sign is wrong: minus for plus", Node("-", "", (second, first)))
    else:
        yield Misquote(COMMON - 0.25, "a sign is wrong: plus for minus", node._replace(kind="+"))
        yield Misquote(OCCASIONAL, "a subtraction is the wrong way round", Node("-", "", (second, first)))
    for dropped, kept in ((second, first), (first, second)):
        term = "180°" if dropped == _PI else f"the term `{as_text(dropped)}`"
        if dropped is second or dropped == _PI:  # one seldom forgets how a formula starts
            yield Misquote(OCCASIONAL, f"{term} is missing", kept)


def _of_power(node: Node) -> Iterator[Misquote]:
    base, exponent = node.parts
    text = f"`{as_text(base)}`"
    if right := _POWERS.get(exponent.text):
        yield Misquote(OCCASIONAL if right == "cubed" else COMMON, f"{text} was not {right}", base)
        for other, wrong in _POWERS.items():
            if wrong != right:
                rarity = COMMON if wrong == "squared" else OCCASIONAL + 0.5
                words = f"{text} was {wrong}, not {right}"
                yield Misquote(rarity, words, Node("^", "", (base, parse(other))))
        return
    yield Misquote(COMMON, f"the power of {text} is missing", base)
    if exponent.kind == "/":
        yield Misquote(COMMON, "a power is upside down", Node("^", "", (base, _reversed(exponent))))


def _of_call(node: Node) -> Iterator[Misquote]:
    name, inside = node.text, node.parts[0]
    if name in _ROOTS:
        yield from _of_root(name, inside)
    for index, other in enumerate(_LOOK_ALIKES.get(name, ())):
        words = f"the {_FUNCTIONS[other]} was used for the {_FUNCTIONS[name]}"
        yield Misquote(OCCASIONAL if index else COMMON, words, _call(other, inside))
    if name in _TRIGONOMETRIC and inside.kind == "/" and inside.parts[1] == _TWO:
        words = "the whole angle was used, not the half angle"
        yield Misquote(CLASSIC + 0.5, words, _call(name, inside.parts[0]))
    if name == "atan2":
        yield Misquote(OCCASIONAL, "the sine and the cosine are swapped", _reversed(node))
    if name == "cross":
        yield Misquote(COMMON, "the cross product is the wrong way round", _reversed(node))
    if name == "ln":
        yield Misquote(OCCASIONAL, "the logarithm is missing", inside)
        yield Misquote(COMMON, "the logarithm was taken to base 10, not e", Node("/", "", (node, _LN_10)))
    if name == "exp":
        power_of_ten = _call("exp", product_of(1, [inside, _LN_10], []))
        yield Misquote(OCCASIONAL, "10 was raised to the power, not e", power_of_ten)


def _of_root(name: str, inside: Node) -> Iterator[Misquote]:
    yield Misquote(COMMON - 0.25, f"a {_ROOTS[name]} is missing", inside)
    if name == "cbrt":
        yield Misquote(COMMON, "a square root was taken for a cube root", _call("sqrt", inside))
    if name == "sqrt" and inside.kind in _OPPOSITES:
        words = "the root was taken term by term: it is the squares that combine"
        yield Misquote(COMMON + 0.5, words, inside._replace(parts=tuple(map(_square_root, inside.parts))))


def _square_root(node: Node) -> Node:
    return node.parts[0] if node.kind == "^" and node.parts[1] == _TWO else _call("sqrt", node)


def _extra_factors(node: Node) -> Iterator[Misquote]:
    sign, above, below = factors_of(node)
    yield Misquote(OCCASIONAL, "there is an extra factor of 2", product_of(sign, [_TWO, *above], below))
    yield Misquote(OCCASIONAL, "there is an extra factor of 1/2", product_of(sign, above, [_TWO, *below]))


def with_constant_g(node: Node) -> Node:
    """Return the formula with g r² in place of μ, where r is the length on the other side of the line."""
    if node.kind in ("*", "/"):
        sign, above, below = factors_of(node)
        for own, other in ((above, below), (below, above)):
            lengths = [(factor, *found) for factor in other if (found := _power_of_length(factor))]
            if _MU in own and len(lengths) == 1:
                ((factor, radius, power),) = lengths
                own[own.index(_MU)] = parse("g")
                other.remove(factor)
                if power != 2:  # one power of r is left over
                    (own if power == 1 else other).append(radius)
                return product_of(sign, above, below)
    return node._replace(parts=tuple(map(with_constant_g, node.parts)))


def _power_of_length(factor: Node) -> tuple[Node, int] | None:
    """Return the length and its power, if the factor is a length, its square or its cube."""
    base, power = (factor.parts[0], factor.parts[1].text) if factor.kind == "^" else (factor, "1")
    return (base, int(power)) if _is_symbol_of(base, kinds.LENGTH) and power in ("1", "2", "3") else None


def angle_unit_slips(left: Node, right: Node) -> Iterator[Misquote]:
    """Yield an equation's right side as it comes out when degrees and radians are mixed up."""
    if any(node.text in _TRIGONOMETRIC for node in right.walk()):
        words = "the calculator was in degree mode, but the angle was in radians"
        yield Misquote(COMMON, words, _with_arguments_scaled(right, _DEGREE))
        words = "the calculator was in radian mode, but the angle was in degrees"
        yield Misquote(COMMON, words, _with_arguments_scaled(right, 1 / _DEGREE))
    wrong = _with_angles_in_degrees(right)
    if wrong != right and _PI not in right.walk():
        words = "angles were put in degrees, where the formula needs radians"
        yield Misquote(COMMON, words, _scaled(wrong, _DEGREE) if _is_symbol_of(left, kinds.ANGLE) else wrong)


def _with_arguments_scaled(node: Node, factor: float) -> Node:
    """Return the formula with the argument of each sine, cosine and tangent multiplied by a factor."""
    parts = tuple(_with_arguments_scaled(part, factor) for part in node.parts)
    return node._replace(parts=(_scaled(parts[0], factor),) if node.text in _TRIGONOMETRIC else parts)


def _with_angles_in_degrees(node: Node) -> Node:
    """Return the formula with each angle in degrees, unless it is inside a sine, a cosine or a tangent."""
    if node.text in _TRIGONOMETRIC:
        return node
    if _is_symbol_of(node, kinds.ANGLE) or node.text in INVERSES:
        return _scaled(node, 1 / _DEGREE)
    return node._replace(parts=tuple(map(_with_angles_in_degrees, node.parts)))


def _is_symbol_of(node: Node, kind: kinds.Kind) -> bool:
    return node.kind == "name" and node.text in BY_SYMBOL and BY_SYMBOL[node.text].kind is kind


def _scaled(node: Node, factor: float) -> Node:
    return Node("*", "", (node, parse(repr(factor))))


def _reversed(node: Node) -> Node:
    return node._replace(parts=node.parts[::-1])


def _is_constant(node: Node) -> bool:
    return all(part.kind != "name" or part == _PI for part in node.walk())


def _call(name: str, inside: Node) -> Node:
    return Node("call", name, (inside,))
