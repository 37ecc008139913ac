"""Arithmetic that parses, but that people read in another way. Each check refuses it, or yields a warning."""

import re
from collections.abc import Iterator

from orbitcalc.core import kinds
from orbitcalc.core.errors import QUOTED_LENGTH, UnitError, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.units import dimension_of
from orbitcalc.reading.amounts import Amount
from orbitcalc.reading.numbers import TWO_APSIDES
from orbitcalc.reading.parsed_value import ParsedValue

_LENGTH = dimension_of(kinds.LENGTH)


def check_precedence(parsed: ParsedValue, node: Node, left: Amount, right: Amount) -> Iterator[str]:
    """Refuse or warn of a factor after a division, which people read in two ways, as in 3/2pi."""
    first, second = node.parts
    if node.kind == "/" and left.bare:
        if right.bare and right.pi and second.kind == "implicit_product":
            raise parsed.error(node, "could multiply or divide by pi. Add brackets")
        if bracket := _bracket_after_number(second):
            raise parsed.error(
                node, f"could multiply or divide by {parsed.text_of(bracket)[:30]}. Add * or brackets"
            )
    if node.kind == "*" and first.kind == "/" and parsed.text_of(second).startswith(("10^", "10**")):
        whole = quoted(parsed.text_of(node))
        yield f"{whole} multiplies by the power of ten. To divide by it, use brackets, or e."


def check_orbit_size(parsed: ParsedValue, node: Node, left: Amount, right: Amount) -> Iterator[str]:
    """Warn of 400 x 420 km, which is how an orbit's two altitudes are usually written."""
    first, second = node.parts
    if not re.fullmatch(" ?[xX×] ?", parsed.text[first.span[1] : second.span[0]]):
        return
    counts = [part.parts[0] if part.kind == "unit" else part for part in node.parts]
    if any(count.kind != "number" for count in counts):
        return
    smaller, larger = sorted(parsed.numbers[count.span[0]].value for count in counts)
    if smaller < 10 and larger > 100 * smaller:  # a multiple, as in 2 x 6378 km
        return
    typed = quoted(parsed.text_of(node))
    is_whole_length = parsed.kind is kinds.LENGTH and node is _without_unit(parsed.tree)
    if is_whole_length and left.dimension == right.dimension == _LENGTH:
        raise UnitError(f"{parsed.label} needs a length, but {typed} is an area. {TWO_APSIDES}")
    if left.bare and (right.dimension == _LENGTH or (right.bare and is_whole_length)):
        yield f"{typed} is multiplied out, as a product. {TWO_APSIDES}"


def check_power_of_ten(parsed: ParsedValue, node: Node, mean: Amount, unit: str) -> Iterator[str]:
    """Refuse or warn of 5.97±0.01e24, where the power of ten stands on the uncertainty alone."""
    tokens, start = parsed.number_tokens, node.parts[1].span[0]
    text, numbers = parsed.text, parsed.numbers
    inside = [token for at, token in tokens.items() if node.span[0] <= at < node.span[1]]
    powered = next((token for token in inside if token.power), None)
    if not (powered and powered.start >= start and mean.bare and mean.number):
        return
    # The power is the number's own, or stands apart from it, as in 0.01 10^24.
    sigma = next(token for token in inside if token.start >= start)
    if re.search("[-+/]", text[sigma.end : powered.start]):
        return
    size = numbers[sigma.start].value * (1 if powered is sigma else numbers[powered.start].value)
    dwarfs_the_mean = 0 < 100 * abs(mean.value) < size
    percent = "%" if "%" in text[sigma.end : powered.start] else ""
    # Written as 0.01, the figures look as if they line up with the mean's.
    lines_up = sigma.text.startswith(("0", ".", ",")) or bool(percent)
    as_printed = bool(re.search(r"\^|\*\*", text[powered.start : powered.end]))
    both = f"({parsed.text_of(node.parts[0])}±{sigma.text}{percent})e{powered.power}"
    if unit and unit != percent:
        both += f" {unit}"
    bracketed = quoted(both) if len(both) <= QUOTED_LENGTH else "it after brackets"
    if dwarfs_the_mean or (lines_up and as_printed):
        raise parsed.error(
            node, f"has its power of ten on the uncertainty alone. Type {bracketed}, or give each its own"
        )
    if mean.value and (lines_up or (as_printed and sigma.text != "1" and size > abs(mean.value))):
        yield f"the power of ten is read as the uncertainty's alone. For both, type {bracketed}."


def _without_unit(node: Node) -> Node:
    while node.kind in ("unit", "group"):
        node = node.parts[0]
    return node


def _bracket_after_number(node: Node) -> Node | None:
    """Return the (3+4) of 2(3+4) km, or the sqrt(3) of 2 sqrt(3)."""
    while node.kind in ("unit", "implicit_product"):
        if node.kind == "implicit_product" and node.parts[0].kind == "number":
            after = node.parts[1].parts[0] if node.parts[1].kind == "^" else node.parts[1]
            return after if after.kind in ("group", "call") else None
        node = node.parts[0]
    return None
