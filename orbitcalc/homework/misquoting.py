"""Each way to get one thing wrong in a formula. It knows algebra, and no law."""

from collections.abc import Iterator
from typing import NamedTuple

from orbitcalc.core.expression import Node, parse
from orbitcalc.homework.slips import CLASSIC, COMMON, OCCASIONAL, RARE
from orbitcalc.solver.rearranging import as_text, factors_of, product_of

_PI, _TWO = parse("pi"), parse("2")
_PRODUCTS = ("*", "/", "negate")
_ROOTS = {"sqrt": "square root", "cbrt": "cube root"}
_OPPOSITES = {"+": "-", "-": "+"}
_POWERS = {"2": "squared", "3": "cubed"}
TRIGONOMETRIC = {"sin": "sine", "cos": "cosine", "tan": "tangent"}
INVERSES = ("asin", "acos", "atan", "atan2")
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
    **TRIGONOMETRIC,
    **{f"a{name}": f"inverse {word}" for name, word in TRIGONOMETRIC.items()},
    **{f"{name}h": f"hyperbolic {word}" for name, word in TRIGONOMETRIC.items()},
}


class Misquote(NamedTuple):
    rarity: float
    words: str
    formula: Node


def misquotes(formula: Node) -> Iterator[Misquote]:
    yield from _within(formula, whole=True)
    yield from _extra_factors(formula, OCCASIONAL)
    if sorted(node.kind for node in formula.walk() if node.kind in _OPPOSITES) == ["+", "-"]:
        yield Misquote(COMMON, "the plus and the minus are swapped", _with_signs_swapped(formula))
    yield Misquote(RARE, "there is an extra square root", _call("sqrt", formula))


def replaced(formula: Node, old: Node, new: Node) -> Node:
    if formula == old:
        return new
    return formula._replace(parts=tuple(replaced(part, old, new) for part in formula.parts))


def _with_signs_swapped(node: Node) -> Node:
    parts = tuple(map(_with_signs_swapped, node.parts))
    return node._replace(kind=_OPPOSITES.get(node.kind, node.kind), parts=parts)


def _within(node: Node, whole: bool = False, in_product: bool = False) -> Iterator[Misquote]:
    if node.kind in _PRODUCTS and not in_product:
        yield from _of_product(node, whole)
    elif node.kind in ("+", "-"):
        yield from _of_sum(node)
    elif node.kind == "^":
        yield from _of_power(node)
    elif node.kind == "call":
        yield from _of_call(node)
    for index, part in enumerate(node.parts[:1] if node.kind == "^" else node.parts):
        if node.text == "mod" and index:
            continue
        inner = _within(part, whole and node.text in (*_ROOTS, "abs", "ln"), node.kind in _PRODUCTS)
        for rarity, words, wrong in inner:
            parts = (*node.parts[:index], wrong, *node.parts[index + 1 :])
            yield Misquote(rarity, words, node._replace(parts=parts))


def _of_product(node: Node, whole: bool) -> Iterator[Misquote]:
    sign, above, below = factors_of(node)
    if sign < 0:
        yield Misquote(COMMON, "a minus sign is missing", product_of(1, above, below))
    if below:
        rarity = COMMON if whole else OCCASIONAL
        yield Misquote(rarity, "a fraction is upside down", product_of(sign, below, above))
    constants = [[factor for factor in side if _is_constant(factor)] for side in (above, below)]
    if sum(map(len, constants)) > 1:
        rest = [[factor for factor in side if not _is_constant(factor)] for side in (above, below)]
        for place, own in enumerate(constants):
            if own == [parse("4"), parse("pi^2")]:
                top, bottom = ([_TWO, _PI, *each] if n == place else each for n, each in enumerate(rest))
                yield Misquote(COMMON + 0.5, "`2*pi` was not squared", product_of(sign, top, bottom))
        words = f"a factor of `{as_text(product_of(1, *constants))}` is missing"
        yield Misquote(COMMON, words, product_of(sign, *rest))
    for side, is_above in ((above, True), (below, False)):
        for index, factor in enumerate(side):
            for rarity, words, instead, moved in _of_factor(factor, is_above, len(above) + len(below)):
                own = [*side[:index], *instead, *side[index + 1 :]]
                top, bottom = (own, below + moved) if is_above else (above + moved, own)
                yield Misquote(rarity, words, product_of(sign, top, bottom))
    alike = [factor for factor in above if factor.kind == "name" and factor.text.startswith("m_")]
    if len(alike) == 2:
        added = [Node("+", "", tuple(alike)), *(factor for factor in above if factor not in alike)]
        yield Misquote(OCCASIONAL, "the masses were added, not multiplied", product_of(sign, added, below))
    powers = [
        [factor for factor in side if factor.kind == "^" and not _is_constant(factor)]
        for side in (above, below)
    ]
    if all(len(each) == 1 for each in powers):
        (upper,), (lower,) = powers
        if upper.parts[1] == lower.parts[1]:
            plain = replaced(replaced(node, upper, upper.parts[0]), lower, lower.parts[0])
            yield Misquote(COMMON, "the ratio's power is missing", plain)
            return
        swapped = replaced(node, upper, upper._replace(parts=(upper.parts[0], lower.parts[1])))
        swapped = replaced(swapped, lower, lower._replace(parts=(lower.parts[0], upper.parts[1])))
        yield Misquote(COMMON, "the two powers are swapped", swapped)


def _of_factor(factor: Node, above: bool, count: int) -> Iterator[tuple[float, str, list[Node], list[Node]]]:
    """With what stands in its place, and what goes to the other side of the line."""
    text = as_text(factor if above else Node("/", "", (parse("1"), factor)))
    if factor.text == "1":
        return
    if factor.kind == "number":
        yield COMMON - 0.25, f"a factor of `{text}` is missing", [], []
    elif count > 1:
        trigonometric = any(part.text in TRIGONOMETRIC for part in factor.walk())
        rarity = CLASSIC + 0.5 if trigonometric else RARE if factor.kind == "name" else OCCASIONAL
        yield OCCASIONAL if factor == _PI else rarity, f"a factor of `{text}` is missing", [], []
    if count > 1:
        verbs = ("divided by", "multiply") if above else ("multiplied by", "divide")
        words = f"it was {verbs[0]} `{as_text(factor)}`, which should {verbs[1]}"
        yield OCCASIONAL + 0.5 * (count > 2), words, [], [factor]
    if factor != _PI and (factor.kind == "name" or factor.text in TRIGONOMETRIC):
        words = f"`{as_text(factor)}` was squared, and should not be"
        yield OCCASIONAL + 0.5, words, [Node("^", "", (factor, _TWO))], []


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
        yield Misquote(OCCASIONAL if dropped is second else RARE - 1, f"{term} is missing", kept)


def _of_power(node: Node) -> Iterator[Misquote]:
    base, exponent = node.parts
    text = f"`{as_text(base)}`"
    if right := _POWERS.get(exponent.text):
        yield Misquote(COMMON + (right == "cubed"), f"{text} was not {right}", base)
        for other, wrong in _POWERS.items():
            if wrong != right:
                rarity = COMMON if wrong == "squared" else OCCASIONAL + 0.5
                yield Misquote(
                    rarity, f"{text} was {wrong}, not {right}", Node("^", "", (base, parse(other)))
                )
        return
    yield Misquote(COMMON, f"the power of {text} is missing", base)
    if exponent.kind == "/":
        inverted = exponent._replace(parts=exponent.parts[::-1])
        yield Misquote(COMMON, "a power is upside down", Node("^", "", (base, inverted)))


def _of_call(node: Node) -> Iterator[Misquote]:
    name, inside = node.text, node.parts[0]
    if name in _ROOTS:
        (other,) = _ROOTS.keys() - {name}
        yield Misquote(COMMON - 0.25, f"a {_ROOTS[name]} is missing", inside)
        rarity = COMMON if name == "cbrt" else RARE
        yield Misquote(rarity, f"a {_ROOTS[other]} was taken for a {_ROOTS[name]}", _call(other, inside))
        yield from (
            each._replace(formula=_call(name, each.formula)) for each in _extra_factors(inside, RARE - 1)
        )
    if name == "sqrt" and inside.kind in _OPPOSITES:
        roots = (
            part.parts[0] if part.parts[1:] == (_TWO,) and part.kind == "^" else _call(name, part)
            for part in inside.parts
        )
        words = "the root was taken term by term: it is the squares that combine"
        yield Misquote(COMMON + 0.5, words, inside._replace(parts=tuple(roots)))
    for index, other in enumerate(_LOOK_ALIKES.get(name, ())):
        words = f"the {_FUNCTIONS[other]} was used for the {_FUNCTIONS[name]}"
        yield Misquote(OCCASIONAL if index else COMMON, words, _call(other, inside))
    if name in TRIGONOMETRIC and inside.kind == "name":
        yield Misquote(OCCASIONAL + 0.5, "the angle was halved", _call(name, Node("/", "", (inside, _TWO))))
    if name in TRIGONOMETRIC and inside.kind == "/" and inside.parts[1] == _TWO:
        yield Misquote(
            CLASSIC + 0.5, "the whole angle was used, not the half angle", _call(name, inside.parts[0])
        )
    if name == "atan2":
        yield Misquote(
            OCCASIONAL, "the sine and the cosine are swapped", node._replace(parts=node.parts[::-1])
        )
    if name == "cross":
        words = "the cross product is the wrong way round"
        yield Misquote(COMMON, words, node._replace(parts=node.parts[::-1]))
    if name == "ln":
        yield Misquote(OCCASIONAL, "the logarithm is missing", inside)
        common = Node("/", "", (node, parse("ln(10)")))
        yield Misquote(COMMON, "the logarithm was taken to base 10, not e", common)
    if name == "exp":
        yield Misquote(
            OCCASIONAL,
            "10 was raised to the power, not e",
            _call("exp", product_of(1, [inside, parse("ln(10)")], [])),
        )


def _extra_factors(node: Node, rarity: float) -> Iterator[Misquote]:
    sign, above, below = factors_of(node)
    yield Misquote(rarity, "there is an extra factor of 2", product_of(sign, [_TWO, *above], below))
    yield Misquote(rarity, "there is an extra factor of 1/2", product_of(sign, above, [_TWO, *below]))


def _is_constant(node: Node) -> bool:
    return all(part.kind != "name" or part == _PI for part in node.walk())


def _call(name: str, inside: Node) -> Node:
    return Node("call", name, (inside,))
