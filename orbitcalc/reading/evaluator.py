"""Making one reading of a parsed value: its amount, under one choice of what its spellings mean."""

import math
import re
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, all_bodies
from orbitcalc.core.dates import date_from
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, quoted
from orbitcalc.core.expression import Node
from orbitcalc.core.units import CONSTANTS, Unit, dimension_of, doubts_about, meanings, size_of, unit_remedy
from orbitcalc.core.units.dimensions import ANGLE, MOMENT, NONE, TIME, Dimension
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.physics import Array
from orbitcalc.reading import amounts
from orbitcalc.reading.amounts import FUNCTIONS, MISUSED_DATE, OPERATORS, Amount, OperandError, Typed
from orbitcalc.reading.misreadings import check_orbit_size, check_power_of_ten, check_precedence
from orbitcalc.reading.numbers import Number
from orbitcalc.reading.parsed_value import ParsedValue, before_unit
from orbitcalc.reading.vector_notation import AXES

# Looks up a further name, such as R or a worksheet's NAME.RESULT. It returns None for a name that it lacks.
Names = Callable[[str], Amount | None]

NAMED_CONSTANTS = {
    "pi": amounts.PI,
    "π": amounts.PI,
    "G": Amount(np.float64(CONSTANTS["G"]), dimension_of(kinds.GRAVITATIONAL_CONSTANT)),
    "c": Amount(np.float64(CONSTANTS["c"]), dimension_of(kinds.SPEED)),
    "g0": Amount(np.float64(size_of("standard_gravity")), dimension_of(kinds.ACCELERATION)),
}
# By dimension, what a letter means in a later part of a time, an angle or a length.
_IN_PARTS = {
    "s1": {"m": "min"},
    "rad1": {"d": "deg", "m": "arcmin", "min": "arcmin", "s": "arcsec", "sec": "arcsec"},
    "m1": {"'": "ft", '"': "in"},
}
# The second meaning of a first part's letter: 30d 15m may be an angle, and 5m 30s a time.
_AS_FIRST_PART = {"d": "deg", "m": "min", "'": "ft"}


class Reading(NamedTuple):
    """The value of a text under one choice of meanings."""

    amount: Amount
    warnings: tuple[str, ...]
    units: tuple[Unit, ...]  # those that it used
    has_number: bool  # or a name; False if it is units alone
    uses_g: bool  # whether it has the gravitational constant in it
    needs_si: bool  # whether it has a unit other than an angle's, or a constant such as c


class NeedsAstropy(Exception):
    """A unit is not in the table, so the reading must wait for the thorough pass."""


class Choices:
    """One path through a text's ambiguities: which meaning each takes, in the order that they are met."""

    def __init__(self, planned: list[int]) -> None:
        self._planned = planned  # any later ambiguity takes its first meaning
        self._made: dict[Hashable, tuple[int, int]] = {}  # each one's choice, and its number of meanings

    def choose(self, ambiguity: Hashable, count: int) -> int:
        """Return which of `count` meanings to take. The same ambiguity gets the same one throughout."""
        if count <= 1:
            return 0
        if ambiguity not in self._made:
            place = len(self._made)
            self._made[ambiguity] = (self._planned[place] if place < len(self._planned) else 0, count)
        return self._made[ambiguity][0]

    def following(self) -> "Choices | None":
        """Return the next path in depth-first order, or None after the last."""
        made = list(self._made.values())
        while made:
            choice, count = made.pop()
            if choice + 1 < count:
                return Choices([*(earlier for earlier, _ in made), choice + 1])
        return None


class Evaluator:
    """Makes one reading of the tree. It has a method for each kind of node."""

    def __init__(
        self, parsed: ParsedValue, names: Names, choices: Choices, thorough: bool, given_g: "Array | None"
    ) -> None:
        self._parsed = parsed
        self._names = names
        self._choices = choices
        self._thorough = thorough
        self._given_g = given_g
        self._warnings = list(parsed.warnings)
        self._units: list[Unit] = []
        self._has_number = bool(parsed.numbers)
        self._uses_g = False
        self._needs_si = False

    def read(self) -> Reading:
        amount = self.value(self._parsed.tree)
        warnings = tuple(dict.fromkeys(self._warnings))
        needs_si = self._needs_si or any(unit.dimension not in ("", ANGLE.key) for unit in self._units)
        return Reading(amount, warnings, tuple(self._units), self._has_number, self._uses_g, needs_si)

    def value(self, node: Node) -> Amount:
        try:
            return _BY_KIND.get(node.kind, Evaluator._operation)(self, node)
        except OperandError as misfit:
            raise self._parsed.error(node, str(misfit), UnitError) from None
        except FloatingPointError as fault:
            if "flow" in str(fault):
                size = "large" if "overflow" in str(fault) else "small"
                raise self._parsed.error(node, f"is too {size} to compute with. Check the exponent") from None
            cause = "divides by zero" if "divide" in str(fault).rpartition(" ")[2] else "has no real value"
            raise self._parsed.error(node, f"{cause}. Check it") from None

    def _number(self, node: Node) -> Amount:
        number = self._parsed.numbers[node.span[0]]
        return Amount(np.float64(number.value), bare=True, number=number)

    def _group(self, node: Node) -> Amount:
        return self.value(node.parts[0])

    def _axis(self, node: Node) -> Amount:
        self._has_number = True
        return amounts.unit_vector(AXES[node.text])

    def _vector(self, node: Node) -> Amount:
        *parts, last = map(self.value, node.parts)
        if any(part.is_vector for part in (*parts, last)):
            raise OperandError("has a vector as a component. Each is one number")
        if last.typed and not last.typed.named:  # a unit at the end is also that of the bare numbers
            parts = [amounts.in_unit_of(part, last.typed) if part.bare else part for part in parts]
        return amounts.vector_of([*parts, last])

    def _negate(self, node: Node) -> Amount:
        return amounts.negate(self.value(node.parts[0]))

    def _clock(self, node: Node) -> Amount:
        hours, minutes, seconds = map(float, node.text.split(":"))
        if max(minutes, seconds) >= 60:
            raise self._parsed.error(node, "has more than 59 minutes or seconds. Check it")
        self._has_number = self._needs_si = True
        return _sum_of_parts([hours * 3600, minutes * 60, seconds], "h", meanings("h", False)[0])

    def _date(self, node: Node) -> Amount:
        if (date := date_from(node.text)) is None:
            raise self._parsed.error(
                node, "is a date that is not in the calendar. The order is year-month-day"
            )
        self._has_number = True
        return Amount(np.float64(date), MOMENT)

    def _call(self, node: Node) -> Amount:
        name = node.text
        if name not in FUNCTIONS:
            remedy = did_you_mean(name, FUNCTIONS, "For a product, put * before the bracket.")
            raise InputError(f"{self._parsed.label}: {quoted(name)} is not a function I know. {remedy}")
        function, count = FUNCTIONS[name]
        if len(node.parts) != count:
            needed = "one argument" if count == 1 else "two arguments"
            raise self._parsed.error(node, f"needs {needed}. Here, write a number with no comma in it")
        arguments = [self.value(part) for part in node.parts]
        if name in ("sin", "cos", "tan") and _could_be_radians(arguments[0]):
            self._warnings.append(
                f"{quoted(self._parsed.text_of(node))} is read in degrees. To say which, add deg or rad."
            )
        if name == "log":
            self._warnings.append("log is read as the natural logarithm. To say which, type ln or log10.")
        return function(*arguments)

    def _name(self, node: Node) -> Amount:
        word = node.text
        constant = NAMED_CONSTANTS.get("pi" if word.lower() == "pi" else word)
        named = self._names(word)
        if not (amount := named or constant or self._property(node)):
            return self._lone_unit(node)
        self._needs_si |= not named and amount.dimension != NONE
        self._has_number = True
        if amount is NAMED_CONSTANTS["G"]:
            return self._capital_g()
        if amount.in_hertz and self._counts_turns():
            return amounts.as_angular_rate(amount)
        # A name does not keep the digits or the unit in which its own value was typed.
        is_multiple = amount.typed and amount.typed.named
        return amount._replace(number=None, typed=amount.typed if is_multiple else None)

    def _counts_turns(self) -> bool:
        """Return whether a named frequency is to be an angular rate. In 2*pi*f the text makes it one."""
        has_pi = any(node.text.lower() in ("pi", "π") for node in self._parsed.tree.walk())
        return self._parsed.kind is kinds.ANGULAR_RATE and not has_pi

    def _capital_g(self) -> Amount:
        """Return the gravitational constant or, as the second meaning, the G of "a pull of 3G"."""
        if self._choices.choose("G", 2):
            return NAMED_CONSTANTS["g0"]
        self._uses_g = True
        return (
            NAMED_CONSTANTS["G"]
            if self._given_g is None
            else NAMED_CONSTANTS["G"]._replace(value=self._given_g)
        )

    def _lone_unit(self, node: Node) -> Amount:
        """Read a word that is no name as a unit with no number, or else say what is wrong with it."""
        word, parsed = node.text, self._parsed
        if word == "R" and not parsed.on_results:
            raise self._parsed.error(
                node, "is the central body's radius, which is not known here. Type it like earth.radius"
            )
        if word in FUNCTIONS and word != "min":
            raise self._parsed.error(node, "needs its argument in brackets")
        if word.lower().startswith(("nan", "inf")) and not parsed.on_results:
            raise self._parsed.error(node, "is not a finite number. Give one")
        if parsed.on_results:
            is_unit = len(word) > 1 and is_everyday(word)
            if is_unit and not parsed.text[: node.span[0]].rstrip().endswith("/"):
                raise self._parsed.error(node, f"is a unit. To see a result in it, type NAME:{word}")
        elif parsed.kind and word == parsed.text:
            is_unit = is_everyday(word)  # a lone unit is no value either, so astropy need not be asked
        else:
            is_unit = not self._thorough or bool(meanings(word, True))
        if parsed.unknown and not is_unit:
            raise InputError(parsed.unknown(word))
        return amounts.with_unit(amounts.plain(1), word, self._unit(word))

    def _property(self, node: Node) -> Amount | None:
        """Return the value of BODY.PROPERTY, or None if the word does not start with a body."""
        name, dot, key = node.text.lower().replace("-", "_").partition(".")
        if not (body := all_bodies().get(name)):
            return None
        if not dot:
            raise self._parsed.error(
                node, f"is a body. Say which of its figures, as in {name}.mass or {name}.radius"
            )
        key = "mu" if key == "gm" else key
        if key not in PROPERTIES:
            remedy = did_you_mean(key, PROPERTIES, f"`orbitcalc bodies {name}` lists them.")
            raise InputError(f"{self._parsed.label}: a body has no {quoted(key)}. {remedy}")
        if (value := getattr(body, key)) is None:
            raise self._parsed.error(node, f"is not known for {body.name}. Give a number")
        return Amount(np.float64(value), dimension_of(PROPERTIES[key]))

    def _unit(self, text: str, number: str = "") -> Unit:
        """Return the meaning of a unit's text in this reading. `number` is for the error's example."""
        by_dimension: dict[str, Unit] = {}
        for unit in meanings(text, self._thorough):
            by_dimension.setdefault(unit.dimension, unit)
        if not by_dimension and not self._thorough:
            raise NeedsAstropy
        if not by_dimension:
            kind = self._parsed.kind
            remedy = unit_remedy(text, kind, number) if kind else "Write it like 4N/m."
            if figure := _property_meant_by(text, kind):
                remedy = f"Type it like 2*{figure}."
            raise UnitError(f"{self._parsed.label}: {quoted(text)} is not a unit I know. {remedy}")
        unit = list(by_dimension.values())[self._choices.choose(text, len(by_dimension))]
        if self._parsed.kind is kinds.ANGULAR_RATE and "Hz" in unit.spelling and unit.dimension == "s-1":
            unit = Unit(unit.spelling, unit.scale * math.tau, (ANGLE * TIME**-1).key)
        self._warnings += doubts_about(text)
        self._units.append(unit)
        return unit

    def _with_unit(self, node: Node) -> Amount:
        count = self.value(node.parts[0])
        before = self._parsed.text_of(node).removesuffix(node.text)
        # A remedy repeats the whole value, or else only the unit.
        text = self._parsed.text
        ends_text = node.span[1] == len(text)
        unit = self._unit(node.text, before_unit(text.removesuffix(node.text)) if ends_text else "")
        if unit.dimension == "s1" and _is_between_dates(node.parts[0]):
            return count  # it is a time already, in any unit
        if unit.dimension == "s1" and re.fullmatch(r"[\d.,]+d[-+]\d+ ?", before):
            self._warnings.append(
                f"{before.strip()} is read as {count.value:g}. For days, put spaces around the sign."
            )
        return amounts.with_unit(count, node.text, unit)

    def _implicit_product(self, node: Node) -> Amount:
        left, right = map(self.value, node.parts)
        name = node.parts[1].text if node.parts[1].kind == "name" else ""
        two_words = all(part.kind == "name" and len(part.text) > 2 for part in node.parts)
        after_unit = node.parts[0].kind == "unit" and left.dimension != NONE
        if not left.bare and not right.bare and (after_unit or two_words):
            raise self._parsed.error(node, "needs an operator, such as * or +, between its terms")
        if not (left.bare and name) or right.bare:
            return amounts.multiply(left, right)
        typed = right.typed or amounts.as_multiple(right, name).typed
        assert typed
        return amounts.in_unit_of(left, typed)

    def _parts(self, node: Node) -> Amount:
        """Add up the parts of 23h 56m 4s, 30°15′ or 5ft 3in."""
        counts = [self._number(part.parts[0]).value for part in node.parts]
        words = [part.text for part in node.parts]
        first = words[0]
        if first.lower() in _AS_FIRST_PART and self._choices.choose(("parts", first), 2):
            first = _AS_FIRST_PART[first.lower()]
        units = [self._unit(first)]
        for word in words[1:]:
            if word.lower() == "m" and units[0].dimension == "s1" and units[-1].scale > size_of("d"):
                raise self._parsed.error(node, "could hold months or minutes. Type months, or min")
            meant = _IN_PARTS.get(units[0].dimension, {}).get(word.lower(), word)
            units.append(self._unit(meant))
        if len({unit.dimension for unit in units}) > 1:
            raise OperandError(
                "has parts that measure different things. Put an operator between them, or check the units"
            )
        scales = [unit.scale for unit in units]
        if scales != sorted(set(scales), reverse=True):
            raise self._parsed.error(node, "has parts that must run from large to small, as in 1h 30min")
        sizes = [count * scale for count, scale in zip(counts, scales, strict=True)]
        return _sum_of_parts(sizes, first, units[0])

    def _operation(self, node: Node) -> Amount:
        first, second = node.parts
        if second.kind == "unit" and _is_between_dates(
            dates := node._replace(parts=(first, second.parts[0]))
        ):
            if self._unit(second.text).dimension != "s1":
                raise OperandError(MISUSED_DATE)
            return self.value(dates)  # it is a time already, in any unit
        left, right = self.value(first), self.value(second)
        self._warnings += check_precedence(self._parsed, node, left, right)
        self._warnings += check_orbit_size(self._parsed, node, left, right)
        operation, typed = OPERATORS[node.kind], right.typed
        if not (left.bare and typed and self._unit_covers_both(node, left, right, typed)):
            return operation(left, right)
        count = operation(left, typed.factor)
        if node.kind == "*" and node.parts[1].kind == "name":
            count = left  # 7*km keeps its digits
        return amounts.in_unit_of(count, typed)

    def _unit_covers_both(self, node: Node, left: Amount, right: Amount, typed: Typed) -> bool:
        """Return whether the right side's unit also belongs to the bare left: 4.88e6/2 m, 6378+400 km."""
        second = node.parts[1]
        if node.kind == "*":
            return True
        if node.kind == "^" or second.kind in ("group", "name"):
            return False
        if node.kind == "/":
            if typed.named and (not self._parsed.kind or right.dimension == NONE):
                raise self._parsed.error(node, f"could multiply or divide by {typed.text}. Add brackets")
            return not self._choices.choose(node.span, 2)  # the second meaning serves 2*pi/90 min as a rate
        stands_alone = typed.named or typed.unit.dimension == "" or (left.pi and right.dimension == ANGLE)
        return not stands_alone and second.kind != "parts"

    def _uncertain(self, node: Node) -> Amount:
        """Evaluate MEAN ± SIGMA, which is a new and independent source of error."""
        first, second = node.parts
        if second.kind in ("unit", "implicit_product") and second.parts[0].text == "%":
            # Read 50±2% yr as (50±2%) yr.
            inner = node._replace(parts=(first, second.parts[0]))
            return self.value(second._replace(parts=(inner, *second.parts[1:]), span=node.span))
        if first.kind == "±":
            raise self._parsed.error(node, "has two uncertainties. Give one")
        mean, sigma = self.value(first), self.value(second)
        if (mean.is_vector or sigma.is_vector) and any(
            part.kind in ("vector", "axis") for part in node.walk()
        ):
            raise OperandError("has a ± on a whole vector. Put one on each component, as in (7±1)i + (2±1)j")
        if MOMENT in (mean.dimension, sigma.dimension):
            raise self._parsed.error(node, "has an uncertain date, but a date takes no ±. Leave it out")
        if np.any(sigma.value < 0):
            raise self._parsed.error(node, "has an uncertainty that is negative. Write it like 50±0.5")
        self._warnings += check_power_of_ten(
            self._parsed, node, mean, sigma.typed.text if sigma.typed else ""
        )
        if sigma.typed and sigma.typed.text == "%" and not (mean.typed and mean.typed.text == "%"):
            return _with_new_error(mean, np.abs(mean.value) * sigma.typed.factor.value / 100)
        if mean.bare and sigma.typed and not (mean.pi and sigma.dimension == ANGLE):
            mean = amounts.in_unit_of(mean, sigma.typed)
        elif sigma.bare and mean.typed:
            sigma = amounts.in_unit_of(sigma, mean.typed)
        mean, sigma = amounts.in_common_dimension(mean, sigma)
        return _with_new_error(mean, sigma.value)


_BY_KIND: dict[str, Callable[[Evaluator, Node], Amount]] = {
    "number": Evaluator._number,
    "scale": Evaluator._number,
    "name": Evaluator._name,
    "group": Evaluator._group,
    "axis": Evaluator._axis,
    "vector": Evaluator._vector,
    "negate": Evaluator._negate,
    "clock": Evaluator._clock,
    "date": Evaluator._date,
    "call": Evaluator._call,
    "unit": Evaluator._with_unit,
    "implicit_product": Evaluator._implicit_product,
    "parts": Evaluator._parts,
    "±": Evaluator._uncertain,
}


def _is_between_dates(node: Node) -> bool:
    """Return whether the node is one typed date minus another."""
    while node.kind == "group":
        node = node.parts[0]
    return node.kind == "-" and all(part.kind == "date" for part in node.parts)


def _could_be_radians(angle: Amount) -> bool:
    return bool(angle.bare and not angle.pi and 0 < abs(angle.value) < math.tau)


def _with_new_error(amount: Amount, error: Any) -> Amount:
    """Add an independent source of error to an amount, and to the factor that it was typed with."""
    source, typed = object(), amount.typed
    if typed:
        if typed.named:
            errors: dict[Hashable, Any] = {source: error / typed.named.value}
        else:
            errors = {**typed.factor.errors, source: error / typed.unit.scale}
        typed = typed._replace(factor=typed.factor._replace(errors=errors))
    return amount._replace(errors={**amount.errors, source: error}, typed=typed)


def _property_meant_by(text: str, kind: kinds.Kind | None) -> str:
    """Return the BODY.PROPERTY that a would-be unit such as R_mars or "lunar masses" stands for."""
    text = text.lower().replace("lunar", "moon")
    name = next((name for name in all_bodies() if re.search(rf"(?:\b|^[mr]_?){name}\b", text)), "")
    if not name or kind not in (kinds.MASS, kinds.LENGTH):
        return ""
    if kind is kinds.MASS:
        return f"{name}.mass"
    return f"{name}.orbit_radius" if "dist" in text else f"{name}.radius"


def _sum_of_parts(sizes: list[float], text: str, unit: Unit) -> Amount:
    """Add up sizes in SI, as if their sum had been typed in this unit."""
    # fsum would raise its own error on overflow. The subtraction raises NumPy's, or gives NaN.
    total = np.float64(math.fsum(sizes)) if math.isfinite(sum(sizes)) else np.float64(np.inf) - np.inf
    count = Amount(total / unit.scale, bare=True, number=Number(total / unit.scale))
    return Amount(total, Dimension.of(unit.dimension), typed=Typed(count, text, unit))
