"""Working out typed arithmetic. Where a spelling has several meanings, each is offered in turn."""

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, all_bodies
from orbitcalc.core.errors import InputError, OrbitError, UnitError, did_you_mean, quoted
from orbitcalc.core.expression import FormulaSyntaxError, Node
from orbitcalc.core.tokens import tidy
from orbitcalc.core.units import CONSTANTS, Unit, dimension_of, doubts_about, meanings, size_of, unit_remedy
from orbitcalc.core.units.dimensions import ANGLE, NONE, TIME, Dimension
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.physics import Array
from orbitcalc.reading import amounts
from orbitcalc.reading.amounts import FUNCTIONS, OPERATORS, Amount, Misfit, Typed
from orbitcalc.reading.grammar import ValueParser
from orbitcalc.reading.numbers import Number, flat_power_warnings, read_number

LONGEST_VALUE = 1000  # characters
MOST_READINGS = 64
# The hook for further names, such as NAME or NAME.RESULT: the amount, or None for a name that is not its own.
Names = Callable[[str], Amount | None]

_CONSTANTS = {
    "pi": amounts.PI,
    "π": amounts.PI,
    "G": Amount(np.float64(CONSTANTS["G"]), dimension_of(kinds.GRAVITATIONAL_CONSTANT)),
    "c": Amount(np.float64(CONSTANTS["c"]), dimension_of(kinds.SPEED)),
    "g0": Amount(np.float64(size_of("standard_gravity")), dimension_of(kinds.ACCELERATION)),
}
# What a letter means among the parts of a time, an angle or a length.
_IN_PARTS = {
    "s1": {"m": "min"},
    "rad1": {"d": "deg", "m": "arcmin", "s": "arcsec"},
    "m1": {"'": "ft", '"': "in"},
}


class Reading(NamedTuple):
    amount: Amount
    warnings: tuple[str, ...]
    units: tuple[Unit, ...]  # those that it used
    has_number: bool  # or a name; False if it is units alone
    uses_g: bool  # whether it has the gravitational constant in it


class UnusableName(InputError):
    """Raised by `Names` for a name of its own that has no amount. It counts only if the text uses it."""


class _NeedsAstropy(Exception):
    """A unit that the table does not have."""


def checked_text(text: str, label: str) -> str:
    if len(text) > LONGEST_VALUE:
        raise InputError(f"{label} is {len(text):,} characters long. The limit is {LONGEST_VALUE:,}.")
    if not text.strip():
        raise InputError(f"{label} is empty. Give it a value, or leave it out.")
    return tidy(text)


def if_short(text: str) -> str:
    """Return the text if it is short enough to repeat in a remedy, or else nothing."""
    return text if len(text) < 20 else ""


def _no_names(name: str) -> None:
    return None


class Arithmetic:
    """A parsed text. `kind`, if one is expected, settles what Hz counts and words the remedies."""

    def __init__(
        self,
        text: str,
        label: str,
        names: Names | None = None,
        kind: kinds.Kind | None = None,
        decimal_mark: str = "",
        unknown: Callable[[str], str] | None = None,
        on_results: bool = False,
    ) -> None:
        """`unknown` words the error for a word that stands alone and means nothing.

        In arithmetic `on_results` a lone h is likelier a symbol than an hour, so a unit needs its number,
        unless it is a word that divides, as in period/day.
        """
        self.on_results = on_results
        self.text, self.label, self.kind, self.unknown = text, label, kind, unknown
        self.names = names or _no_names
        parser = ValueParser(text, self._is_name, FUNCTIONS.__contains__, on_results)
        try:
            self.tree = parser.whole()
        except FormulaSyntaxError as error:
            raise InputError(f"{label}: {error.place_in(text)}: {error.problem}.") from None
        self.warnings = flat_power_warnings(text, label)
        self.tokens = parser.numbers
        self.numbers = {
            at: read_number(token, text, label, decimal_mark) for at, token in self.tokens.items()
        }

    def _is_name(self, word: str) -> bool:
        if word in _CONSTANTS or word == "R" or word.lower() == "pi":
            return True
        try:
            if self.names(word) is not None:
                return True
        except UnusableName:
            return True
        body, _, figure = word.lower().partition(".")
        # In mars.radius-earth.radius the hyphen subtracts, and in mars.orbit-radius it does not.
        return body in all_bodies() and ("-" not in figure or figure.replace("-", "_") in PROPERTIES)

    def readings(
        self, names: Names | None = None, strict: bool = True, given_g: "Array | None" = None
    ) -> Iterator[Reading]:
        """The likeliest first, and at least one. Unless `strict`, what has no value is NaN or infinite."""
        found, failure = False, None
        for thorough in (False, True):
            picks: list[int] | None = []
            for _ in range(MOST_READINGS):
                if picks is None:
                    break
                walk = _Walk(self, names or self.names, picks, thorough, given_g)
                try:
                    with np.errstate(all="raise" if strict else "ignore"):
                        amount = walk.value(self.tree)
                except _NeedsAstropy:
                    pass
                except OrbitError as error:
                    failure = failure or error
                else:
                    found = True
                    yield Reading(
                        amount,
                        tuple(dict.fromkeys(walk.warnings)),
                        tuple(walk.units),
                        walk.has_number,
                        walk.uses_g,
                    )
                picks = walk.next_picks()
        if not found:
            assert failure
            raise failure


class _Walk:
    """One reading of the tree. `picks` says which meaning to take at each doubt, in the order met."""

    def __init__(
        self, arithmetic: Arithmetic, names: Names, picks: list[int], thorough: bool, given_g: "Array | None"
    ) -> None:
        self._source, self._names, self._picks, self._thorough = arithmetic, names, picks, thorough
        self._taken: dict[object, tuple[int, int]] = {}  # each doubt's pick, and how many there are
        self.warnings = list(arithmetic.warnings)
        self.units: list[Unit] = []
        self.has_number = bool(arithmetic.numbers)
        self._given_g, self.uses_g = given_g, False

    def _pick(self, doubt: object, count: int) -> int:
        if count > 1 and doubt not in self._taken:
            place = len(self._taken)
            self._taken[doubt] = (self._picks[place] if place < len(self._picks) else 0, count)
        return self._taken[doubt][0] if count > 1 else 0

    def next_picks(self) -> list[int] | None:
        taken = list(self._taken.values())
        while taken and taken[-1][0] + 1 == taken[-1][1]:
            taken.pop()
        return [*(pick for pick, _ in taken[:-1]), taken[-1][0] + 1] if taken else None

    def _text(self, node: Node) -> str:
        return self._source.text[slice(*node.span)]

    def _error(self, node: Node, problem: str, error: type[InputError] = InputError) -> InputError:
        return error(f"{self._source.label}: {quoted(self._text(node))} {problem}.")

    def value(self, node: Node) -> Amount:
        try:
            return _BY_KIND.get(node.kind, _Walk._operation)(self, node)
        except Misfit as misfit:
            raise self._error(node, str(misfit), UnitError) from None
        except FloatingPointError as fault:
            if "flow" in str(fault):
                size = "large" if "overflow" in str(fault) else "small"
                raise self._error(node, f"is too {size} to compute with. Check the exponent") from None
            cause = "divides by zero" if "divide" in str(fault).rpartition(" ")[2] else "has no real value"
            raise self._error(node, f"{cause}. Check it") from None

    def _number(self, node: Node) -> Amount:
        number = self._source.numbers[node.span[0]]
        return Amount(np.float64(number.value), bare=True, number=number)

    def _group(self, node: Node) -> Amount:
        return self.value(node.parts[0])

    def _negate(self, node: Node) -> Amount:
        return amounts.negate(self.value(node.parts[0]))

    def _clock(self, node: Node) -> Amount:
        hours, minutes, seconds = map(float, node.text.split(":"))
        if max(minutes, seconds) >= 60:
            raise self._error(node, "has more than 59 minutes or seconds. Check it")
        self.has_number = True
        return _in_parts([hours * 3600, minutes * 60, seconds], "h", meanings("h", False)[0])

    def _call(self, node: Node) -> Amount:
        if node.text not in FUNCTIONS:
            remedy = did_you_mean(node.text, FUNCTIONS, "For a product, put * before the bracket.")
            raise InputError(f"{self._source.label}: {quoted(node.text)} is not a function I know. {remedy}")
        function, count = FUNCTIONS[node.text]
        if len(node.parts) != count:
            raise self._error(
                node, f"needs {'one argument' if count == 1 else 'two arguments'}. Use a point for decimals"
            )
        arguments = [self.value(part) for part in node.parts]
        first = arguments[0]
        if (
            node.text in ("sin", "cos", "tan")
            and first.bare
            and not first.pi
            and 0 < abs(first.value) < math.tau
        ):
            self.warnings.append(
                f"{quoted(self._text(node))} is read in degrees. To say which, add deg or rad."
            )
        if node.text == "log":
            self.warnings.append("log is read as the natural logarithm. To say which, type ln or log10.")
        return function(*arguments)

    def _name(self, node: Node) -> Amount:
        word = node.text
        amount = (
            self._names(word)
            or _CONSTANTS.get("pi" if word.lower() == "pi" else word)
            or self._property(node)
        )
        if amount:
            self.has_number = True
            if amount is _CONSTANTS["G"]:
                if self._pick(word, 2):  # a pull of 3G
                    return _CONSTANTS["g0"]
                self.uses_g = True
                return amount if self._given_g is None else amount._replace(value=self._given_g)
            return amount._replace(
                number=None, typed=amount.typed if amount.typed and amount.typed.named else None
            )
        if word == "R" and not self._source.on_results:
            raise self._error(
                node, "is the central body's radius, which is not known here. Type it like earth.radius"
            )
        if word in FUNCTIONS and word != "min":
            raise self._error(node, "needs its argument in brackets")
        if word.lower().startswith(("nan", "inf")) and not self._source.on_results:
            raise self._error(node, "is not a finite number. Give one")
        if self._source.on_results:
            is_unit = len(word) > 1 and is_everyday(word)
            if is_unit and not self._source.text[: node.span[0]].rstrip().endswith("/"):
                raise self._error(node, f"is a unit. To see a result in it, type NAME:{word}")
        elif self._source.kind and word == self._source.text:
            is_unit = is_everyday(word)  # a lone unit is no value either, so astropy need not be asked
        else:
            is_unit = not self._thorough or bool(meanings(word, True))
        if self._source.unknown and not is_unit:
            raise InputError(self._source.unknown(word))
        return amounts.with_unit(amounts.plain(1), word, self._unit(word))

    def _property(self, node: Node) -> Amount | None:
        name, dot, key = node.text.lower().replace("-", "_").partition(".")
        if not (body := all_bodies().get(name)):
            return None
        if not dot:
            raise self._error(
                node, f"is a body. Say which of its figures, as in {name}.mass or {name}.radius"
            )
        key = "mu" if key == "gm" else key
        if key not in PROPERTIES:
            remedy = did_you_mean(key, PROPERTIES, f"`orbitcalc bodies {name}` lists them.")
            raise InputError(f"{self._source.label}: a body has no {quoted(key)}. {remedy}")
        if (value := getattr(body, key)) is None:
            raise self._error(node, f"is not known for {body.name}. Give a number")
        return Amount(np.float64(value), dimension_of(PROPERTIES[key]))

    def _unit(self, text: str, number: str = "") -> Unit:
        by_dimension: dict[str, Unit] = {}
        for unit in meanings(text, self._thorough):
            by_dimension.setdefault(unit.dimension, unit)
        if not by_dimension and not self._thorough:
            raise _NeedsAstropy
        if not by_dimension:
            kind = self._source.kind
            remedy = unit_remedy(text, kind, number) if kind else "Write it like 4N/m."
            if figure := _figure_in(text, kind):
                remedy = f"Type it like 2*{figure}."
            raise UnitError(f"{self._source.label}: {quoted(text)} is not a unit I know. {remedy}")
        unit = list(by_dimension.values())[self._pick(text, len(by_dimension))]
        if self._source.kind is kinds.ANGULAR_RATE and "Hz" in unit.spelling and unit.dimension == "s-1":
            unit = Unit(unit.spelling, unit.scale * math.tau, (ANGLE * TIME**-1).key)
        self.warnings += doubts_about(text)
        self.units.append(unit)
        return unit

    def _with_unit(self, node: Node) -> Amount:
        count = self.value(node.parts[0])
        before = self._text(node).removesuffix(node.text)
        unit = self._unit(node.text, if_short(before))
        if unit.dimension == "s1" and re.fullmatch(r"[\d.,]+d[-+]\d+ ?", before):
            self.warnings.append(
                f"{before.strip()} is read as {count.value:g}. For days, put spaces around the sign."
            )
        return amounts.with_unit(count, node.text, unit)

    def _beside(self, node: Node) -> Amount:
        left, right = map(self.value, node.parts)
        name = node.parts[1].text if node.parts[1].kind == "name" else ""
        if name.lower() in all_bodies() and right.dimension != dimension_of(kinds.MASS):
            raise self._error(node, f"is unclear. Type it like 2*{name}.radius or 2*{name}.orbit_radius")
        two_words = all(part.kind == "name" and len(part.text) > 2 for part in node.parts)
        after_unit = node.parts[0].kind == "unit" and left.dimension != NONE
        if not left.bare and not right.bare and (after_unit or two_words):
            raise self._error(node, "needs an operator, such as * or +, between its terms")
        if not (left.bare and name) or right.bare:
            return amounts.multiply(left, right)
        typed = right.typed or amounts.as_multiple(right, name).typed
        assert typed
        return amounts.like(left, typed)

    def _parts(self, node: Node) -> Amount:
        """23h 56m 4s, 30°15′ or 5ft 3in."""
        counts = [self._number(part.parts[0]).value for part in node.parts]
        words = [part.text for part in node.parts]
        first = words[0]
        if first.lower() in ("d", "m", "'") and self._pick(("parts", first), 2):
            first = {"d": "deg", "m": "min", "'": "ft"}[first.lower()]
        units = [self._unit(first)]
        for word in words[1:]:
            if word.lower() == "m" and units[0].dimension == "s1" and units[-1].scale > size_of("d"):
                raise self._error(node, "could hold months or minutes. Type months, or min")
            meant = _IN_PARTS.get(units[0].dimension, {}).get(word.lower(), word)
            units.append(self._unit(meant))
        if len({unit.dimension for unit in units}) > 1:
            raise Misfit(
                "has parts that measure different things. Put an operator between them, or check the units"
            )
        scales = [unit.scale for unit in units]
        if scales != sorted(set(scales), reverse=True):
            raise self._error(node, "has parts that must run from large to small, as in 1h 30min")
        return _in_parts(
            [count * scale for count, scale in zip(counts, scales, strict=True)], first, units[0]
        )

    def _operation(self, node: Node) -> Amount:
        left, right = map(self.value, node.parts)
        operation, operand = OPERATORS[node.kind], node.parts[1]
        if node.kind == "/" and left.bare and right.bare and right.pi and operand.kind == "beside":
            raise self._error(node, "could multiply or divide by pi. Add brackets")
        if node.kind == "/" and left.bare and (bracket := _bracket_after_number(operand)):
            raise self._error(
                node, f"could multiply or divide by {self._text(bracket)[:30]}. Add * or brackets"
            )
        if node.kind == "*" and node.parts[0].kind == "/" and self._text(operand).startswith(("10^", "10**")):
            whole = quoted(self._text(node))
            self.warnings.append(
                f"{whole} multiplies by the power of ten. To divide by it, use brackets, or e."
            )
        typed = right.typed
        if not (left.bare and typed) or (operand.kind in ("group", "name") and node.kind != "*"):
            return operation(left, right)
        # A unit after bare arithmetic belongs to all of it: 4.88e6/2 m, 6378+400 km.
        if node.kind in "+-":
            of_its_own = typed.named or typed.unit.dimension == "" or (left.pi and right.dimension == ANGLE)
            shared = not of_its_own and operand.kind != "parts"
        elif node.kind == "/" and typed.named and (not self._source.kind or right.dimension == NONE):
            raise self._error(node, f"could multiply or divide by {typed.text}. Add brackets")
        elif node.kind == "/":  # unless only 2*pi/(90 min) has the dimension that is needed
            shared = not self._pick(node.span, 2)
        else:
            shared = node.kind == "*"
        if not shared:
            return operation(left, right)
        count = operation(left, typed.factor)
        if node.kind == "*" and operand.kind == "name":
            count = left  # 7*km keeps its digits
        return amounts.like(count, typed)

    def _uncertain(self, node: Node) -> Amount:
        first, second = node.parts
        if second.kind in ("unit", "beside") and second.parts[0].text == "%":  # 50±2% yr
            inner = node._replace(parts=(first, second.parts[0]))
            return self.value(second._replace(parts=(inner, *second.parts[1:]), span=node.span))
        if first.kind == "±":
            raise self._error(node, "has two uncertainties. Give one")
        centre, width = self.value(first), self.value(second)
        if np.any(width.value < 0):
            raise self._error(node, "has an uncertainty that is negative. Write it like 50±0.5")
        self._check_power_of_ten(node, centre, width)
        if width.typed and width.typed.text == "%" and not (centre.typed and centre.typed.text == "%"):
            error = np.abs(centre.value) * width.typed.factor.value / 100
        else:
            if centre.bare and width.typed and not (centre.pi and width.dimension == ANGLE):
                centre = amounts.like(centre, width.typed)
            elif width.bare and centre.typed:
                width = amounts.like(width, centre.typed)
            centre, width = amounts.alike(centre, width)
            error = width.value
        source = object()
        typed = centre.typed
        if typed and typed.named:
            typed = typed._replace(factor=typed.factor._replace(errors={source: error / typed.named.value}))
        elif typed:
            count = typed.factor._replace(errors={**typed.factor.errors, source: error / typed.unit.scale})
            typed = typed._replace(factor=count)
        return centre._replace(errors={**centre.errors, source: error}, typed=typed)

    def _check_power_of_ten(self, node: Node, centre: Amount, width: Amount) -> None:
        """In 5.97±0.01e24 the power stands on the uncertainty alone, which may not be what was meant."""
        start = node.parts[1].span[0]
        own = self._source.tokens.get(start)
        earlier = (token for at, token in self._source.tokens.items() if node.span[0] <= at < start)
        if not (own and own.power and centre.bare and centre.number) or any(token.power for token in earlier):
            return
        size = self._source.numbers[start].value
        unscaled = own.text.startswith(("0", ".", ","))
        printed = "^" in self._source.text[own.start : own.end]
        bracketed = quoted(f"({self._text(node.parts[0])}±{own.text})e{own.power}")
        if 0 < 100 * abs(centre.value) < size or (unscaled and printed):
            raise self._error(
                node, f"has its power of ten on the uncertainty alone. Type {bracketed}, or give each its own"
            )
        if unscaled and centre.value:
            self.warnings.append(
                f"the power of ten is read as the uncertainty's alone. For both, type {bracketed}."
            )


_BY_KIND: dict[str, Callable[[_Walk, Node], Amount]] = {
    "number": _Walk._number,
    "scale": _Walk._number,
    "name": _Walk._name,
    "group": _Walk._group,
    "negate": _Walk._negate,
    "clock": _Walk._clock,
    "call": _Walk._call,
    "unit": _Walk._with_unit,
    "beside": _Walk._beside,
    "parts": _Walk._parts,
    "±": _Walk._uncertain,
}


def _bracket_after_number(node: Node) -> Node | None:
    """The (3+4) of 2(3+4) km, or the sqrt(3) of 2 sqrt(3)."""
    while node.kind in ("unit", "beside"):
        if node.kind == "beside" and node.parts[0].kind == "number":
            after = node.parts[1].parts[0] if node.parts[1].kind == "^" else node.parts[1]
            return after if after.kind in ("group", "call") else None
        node = node.parts[0]
    return None


def _figure_in(text: str, kind: kinds.Kind | None) -> str:
    """The BODY.PROPERTY that a would-be unit such as R_mars or "lunar masses" stands for."""
    text = text.lower().replace("lunar", "moon")
    name = next((name for name in all_bodies() if re.search(rf"(?:\b|^[mr]_?){name}\b", text)), "")
    if not name or kind not in (kinds.MASS, kinds.LENGTH):
        return ""
    if kind is kinds.MASS:
        return f"{name}.mass"
    return f"{name}.orbit_radius" if "dist" in text else f"{name}.radius"


def _in_parts(sizes: list[float], text: str, unit: Unit) -> Amount:
    total = np.float64(math.fsum(sizes)) if math.isfinite(sum(sizes)) else np.float64(np.inf) - np.inf
    count = Amount(total / unit.scale, bare=True, number=Number(total / unit.scale))
    return Amount(total, Dimension.of(unit.dimension), typed=Typed(count, text, unit))
