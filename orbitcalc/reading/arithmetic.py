"""Evaluating a parsed value, with its units, names and uncertainty.

Some spellings have several meanings: g is a gram or an acceleration, and 1/2 s is a time or a rate. The
evaluator walks the tree once for each combination of meanings, the likeliest first, and yields a `Reading`
for each that has a value. The caller takes the first whose dimension fits.
"""

import math
import re
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, all_bodies, own_bodies, with_own_bodies
from orbitcalc.core.dates import date_from
from orbitcalc.core.errors import QUOTED_LENGTH, InputError, OrbitError, UnitError, did_you_mean, quoted
from orbitcalc.core.expression import FormulaSyntaxError, Node
from orbitcalc.core.tokens import tidy, value_tokens
from orbitcalc.core.units import CONSTANTS, Unit, dimension_of, doubts_about, meanings, size_of, unit_remedy
from orbitcalc.core.units.dimensions import ANGLE, MOMENT, NONE, TIME, Dimension
from orbitcalc.core.units.spellings import MULTIPLIERS, is_everyday
from orbitcalc.physics import Array
from orbitcalc.reading import amounts
from orbitcalc.reading.amounts import FUNCTIONS, MISUSED_DATE, OPERATORS, Amount, OperandError, Typed
from orbitcalc.reading.conversion_words import conversion_words
from orbitcalc.reading.numbers import (
    TWO_APSIDES,
    Number,
    flat_power_warnings,
    loose_date_warnings,
    read_number,
)
from orbitcalc.reading.parser import ValueParser
from orbitcalc.reading.uncertainties import with_plus_minus

LONGEST_VALUE = 1000  # characters
MOST_READINGS = 64
LONGEST_REPEATED = 28  # characters of a value that a remedy repeats
# Looks up a further name, such as R or a worksheet's NAME.RESULT. It returns None for a name that it lacks.
Names = Callable[[str], Amount | None]

_LENGTH = dimension_of(kinds.LENGTH)
_CONSTANTS = {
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


class UnusableName(InputError):
    """`Names` raises this for a name that it has, but that has no amount. It counts only if it is used."""


class _NeedsAstropy(Exception):
    """A unit is not in the table, so the reading must wait for the thorough pass."""


def checked_text(text: str, label: str) -> str:
    """Return the text with its typography undone, or refuse it if it is empty or too long."""
    if len(text) > LONGEST_VALUE:
        raise InputError(f"{label} is {len(text):,} characters long. The limit is {LONGEST_VALUE:,}.")
    if not text.strip():
        raise InputError(f"{label} is empty. Give it a value, or leave it out.")
    return tidy(text)


def before_unit(text: str) -> str:
    """Return a typed number as a remedy may repeat it before a unit, or nothing if that could be misread.

    A unit of time would make the d of 1.5d+3 a day, and any unit would cover only the end of 2km+3.
    """
    if len(text) > LONGEST_REPEATED or re.search(r"[\d.][dD][-+]?\d", text):
        return ""
    tokens = value_tokens(text.rstrip())[:-1]
    words = {token.text.lower() for token in tokens if token.kind in ("name", "date", "clock")}
    if not tokens or not words <= {"pi", "π", "%", *FUNCTIONS, *MULTIPLIERS}:
        return ""
    return text.rstrip() + " " if tokens[-1].kind == "name" else text


def _no_names(name: str) -> None:
    return None


class Arithmetic:
    """A parsed text, which can be evaluated many times."""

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
        """Parse the text. `label` names it in errors.

        `kind`, if one is expected, settles what Hz counts and words the remedies. `unknown` words the error
        for a word that stands alone and means nothing. In arithmetic `on_results` a lone h is likelier a
        symbol than an hour, so a unit needs its number, unless it is a word that divides, as in period/day.
        """
        self.label = label
        self.names = names or _no_names
        text = self._with_own_bodies(text)
        text, warnings = (text, []) if on_results else with_plus_minus(text, label, decimal_mark)
        self.text = text
        self.kind = kind
        self.unknown = unknown
        self.on_results = on_results
        parser = ValueParser(text, self._is_name, FUNCTIONS.__contains__, on_results)
        self._conversion = next((word for word, _ in conversion_words(text, parser.tokens)), None)
        if not kind:  # with one, the dimension tells whether it is an inch
            self.refuse_conversion()
        try:
            self.tree = parser.whole()
        except FormulaSyntaxError as error:
            self.refuse_conversion()
            raise InputError(f"{label}: {error.place_in(text)}: {error.problem}.") from None
        warnings += flat_power_warnings(text, label) + loose_date_warnings(text, parser.numbers)
        # Both are keyed by where the number starts in the text.
        self.number_tokens = parser.numbers
        self.numbers = {
            start: read_number(token, text, label, decimal_mark) for start, token in parser.numbers.items()
        }
        self.warnings = warnings + [number.warning for number in self.numbers.values() if number.warning]

    def refuse_conversion(self) -> None:
        """Refuse the text if it has a conversion, such as the end of 400km in mi."""
        if self._conversion:
            raise UnitError(
                f"{self.label}: {quoted(self.text[self._conversion.start :])} is a conversion, which "
                "can only end a --get or a worksheet's arithmetic. Leave it out."
            )

    def _with_own_bodies(self, text: str) -> str:
        """Spell each of the user's bodies as one word, and refuse one that would hide a unit."""
        for key, body in sorted(own_bodies().items(), reverse=True):  # so a-b-c comes before a-b
            words = re.split("[- ]", body.name)
            pattern = re.compile(rf"(?i)(?<![^\W\d])(?<![^\W\d]\.){'[- ]'.join(words)}(?!\w)")
            if not pattern.search(text):
                continue
            with with_own_bodies({}):
                if all(map(self._is_name, words)):  # a worksheet's names come first
                    continue
            if len(words) > 1:
                text = pattern.sub(key, text)
            # An everyday unit cannot be a body's name, but a rare one or a single letter can.
            for token in value_tokens(text):
                if token.text.lower() == key and token.text != text and meanings(token.text, True):
                    raise UnitError(
                        f"{self.label}: {token.text} is a unit, and a body in {body.file}. Rename the body."
                    )
        return text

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
        """Yield each way to read the text, the likeliest first. If there is none, raise the first error.

        Unless `strict`, what has no value is NaN or infinite. `given_g` takes the place of CODATA's G.
        """
        found, first_error = False, None
        for thorough in (False, True):  # only a thorough pass loads astropy
            choices: _Choices | None = _Choices([])
            for _ in range(MOST_READINGS):
                if choices is None:
                    break
                evaluator = _Evaluator(self, names or self.names, choices, thorough, given_g)
                try:
                    with np.errstate(all="raise" if strict else "ignore"):
                        reading = evaluator.read()
                except _NeedsAstropy:
                    pass
                except OrbitError as error:
                    first_error = first_error or error
                else:
                    found = True
                    yield reading
                choices = choices.following()
        if not found:
            assert first_error
            self.refuse_conversion()
            raise first_error


class _Choices:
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

    def following(self) -> "_Choices | None":
        """Return the next path in depth-first order, or None after the last."""
        made = list(self._made.values())
        while made:
            choice, count = made.pop()
            if choice + 1 < count:
                return _Choices([*(earlier for earlier, _ in made), choice + 1])
        return None


class _Evaluator:
    """Makes one reading of the tree. It has a method for each kind of node."""

    def __init__(
        self, arithmetic: Arithmetic, names: Names, choices: _Choices, thorough: bool, given_g: "Array | None"
    ) -> None:
        self._arithmetic = arithmetic
        self._names = names
        self._choices = choices
        self._thorough = thorough
        self._given_g = given_g
        self._warnings = list(arithmetic.warnings)
        self._units: list[Unit] = []
        self._has_number = bool(arithmetic.numbers)
        self._uses_g = False
        self._needs_si = False

    def read(self) -> Reading:
        amount = self.value(self._arithmetic.tree)
        warnings = tuple(dict.fromkeys(self._warnings))
        needs_si = self._needs_si or any(unit.dimension not in ("", ANGLE.key) for unit in self._units)
        return Reading(amount, warnings, tuple(self._units), self._has_number, self._uses_g, needs_si)

    def _text(self, node: Node) -> str:
        return self._arithmetic.text[slice(*node.span)]

    def _error(self, node: Node, problem: str, error: type[InputError] = InputError) -> InputError:
        return error(f"{self._arithmetic.label}: {quoted(self._text(node))} {problem}.")

    def value(self, node: Node) -> Amount:
        try:
            return _BY_KIND.get(node.kind, _Evaluator._operation)(self, node)
        except OperandError as misfit:
            raise self._error(node, str(misfit), UnitError) from None
        except FloatingPointError as fault:
            if "flow" in str(fault):
                size = "large" if "overflow" in str(fault) else "small"
                raise self._error(node, f"is too {size} to compute with. Check the exponent") from None
            cause = "divides by zero" if "divide" in str(fault).rpartition(" ")[2] else "has no real value"
            raise self._error(node, f"{cause}. Check it") from None

    def _number(self, node: Node) -> Amount:
        number = self._arithmetic.numbers[node.span[0]]
        return Amount(np.float64(number.value), bare=True, number=number)

    def _group(self, node: Node) -> Amount:
        return self.value(node.parts[0])

    def _negate(self, node: Node) -> Amount:
        return amounts.negate(self.value(node.parts[0]))

    def _clock(self, node: Node) -> Amount:
        hours, minutes, seconds = map(float, node.text.split(":"))
        if max(minutes, seconds) >= 60:
            raise self._error(node, "has more than 59 minutes or seconds. Check it")
        self._has_number = self._needs_si = True
        return _sum_of_parts([hours * 3600, minutes * 60, seconds], "h", meanings("h", False)[0])

    def _date(self, node: Node) -> Amount:
        if (date := date_from(node.text)) is None:
            raise self._error(node, "is a date that is not in the calendar. The order is year-month-day")
        self._has_number = True
        return Amount(np.float64(date), MOMENT)

    def _call(self, node: Node) -> Amount:
        name = node.text
        if name not in FUNCTIONS:
            remedy = did_you_mean(name, FUNCTIONS, "For a product, put * before the bracket.")
            raise InputError(f"{self._arithmetic.label}: {quoted(name)} is not a function I know. {remedy}")
        function, count = FUNCTIONS[name]
        if len(node.parts) != count:
            needed = "one argument" if count == 1 else "two arguments"
            raise self._error(node, f"needs {needed}. Here, write a number with no comma in it")
        arguments = [self.value(part) for part in node.parts]
        if name in ("sin", "cos", "tan") and _could_be_radians(arguments[0]):
            self._warnings.append(
                f"{quoted(self._text(node))} is read in degrees. To say which, add deg or rad."
            )
        if name == "log":
            self._warnings.append("log is read as the natural logarithm. To say which, type ln or log10.")
        return function(*arguments)

    def _name(self, node: Node) -> Amount:
        word = node.text
        constant = _CONSTANTS.get("pi" if word.lower() == "pi" else word)
        named = self._names(word)
        if not (amount := named or constant or self._property(node)):
            return self._lone_unit(node)
        self._needs_si |= not named and amount.dimension != NONE
        self._has_number = True
        if amount is _CONSTANTS["G"]:
            return self._capital_g()
        if amount.in_hertz and self._counts_turns():
            return amounts.as_angular_rate(amount)
        # A name does not keep the digits or the unit in which its own value was typed.
        is_multiple = amount.typed and amount.typed.named
        return amount._replace(number=None, typed=amount.typed if is_multiple else None)

    def _counts_turns(self) -> bool:
        """Return whether a named frequency is to be an angular rate. In 2*pi*f the text makes it one."""
        has_pi = any(node.text.lower() in ("pi", "π") for node in self._arithmetic.tree.walk())
        return self._arithmetic.kind is kinds.ANGULAR_RATE and not has_pi

    def _capital_g(self) -> Amount:
        """Return the gravitational constant or, as the second meaning, the G of "a pull of 3G"."""
        if self._choices.choose("G", 2):
            return _CONSTANTS["g0"]
        self._uses_g = True
        return _CONSTANTS["G"] if self._given_g is None else _CONSTANTS["G"]._replace(value=self._given_g)

    def _lone_unit(self, node: Node) -> Amount:
        """Read a word that is no name as a unit with no number, or else say what is wrong with it."""
        word, arithmetic = node.text, self._arithmetic
        if word == "R" and not arithmetic.on_results:
            raise self._error(
                node, "is the central body's radius, which is not known here. Type it like earth.radius"
            )
        if word in FUNCTIONS and word != "min":
            raise self._error(node, "needs its argument in brackets")
        if word.lower().startswith(("nan", "inf")) and not arithmetic.on_results:
            raise self._error(node, "is not a finite number. Give one")
        if arithmetic.on_results:
            is_unit = len(word) > 1 and is_everyday(word)
            if is_unit and not arithmetic.text[: node.span[0]].rstrip().endswith("/"):
                raise self._error(node, f"is a unit. To see a result in it, type NAME:{word}")
        elif arithmetic.kind and word == arithmetic.text:
            is_unit = is_everyday(word)  # a lone unit is no value either, so astropy need not be asked
        else:
            is_unit = not self._thorough or bool(meanings(word, True))
        if arithmetic.unknown and not is_unit:
            raise InputError(arithmetic.unknown(word))
        return amounts.with_unit(amounts.plain(1), word, self._unit(word))

    def _property(self, node: Node) -> Amount | None:
        """Return the value of BODY.PROPERTY, or None if the word does not start with a body."""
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
            raise InputError(f"{self._arithmetic.label}: a body has no {quoted(key)}. {remedy}")
        if (value := getattr(body, key)) is None:
            raise self._error(node, f"is not known for {body.name}. Give a number")
        return Amount(np.float64(value), dimension_of(PROPERTIES[key]))

    def _unit(self, text: str, number: str = "") -> Unit:
        """Return the meaning of a unit's text in this reading. `number` is for the error's example."""
        by_dimension: dict[str, Unit] = {}
        for unit in meanings(text, self._thorough):
            by_dimension.setdefault(unit.dimension, unit)
        if not by_dimension and not self._thorough:
            raise _NeedsAstropy
        if not by_dimension:
            kind = self._arithmetic.kind
            remedy = unit_remedy(text, kind, number) if kind else "Write it like 4N/m."
            if figure := _property_meant_by(text, kind):
                remedy = f"Type it like 2*{figure}."
            raise UnitError(f"{self._arithmetic.label}: {quoted(text)} is not a unit I know. {remedy}")
        unit = list(by_dimension.values())[self._choices.choose(text, len(by_dimension))]
        if self._arithmetic.kind is kinds.ANGULAR_RATE and "Hz" in unit.spelling and unit.dimension == "s-1":
            unit = Unit(unit.spelling, unit.scale * math.tau, (ANGLE * TIME**-1).key)
        self._warnings += doubts_about(text)
        self._units.append(unit)
        return unit

    def _with_unit(self, node: Node) -> Amount:
        count = self.value(node.parts[0])
        before = self._text(node).removesuffix(node.text)
        # A remedy repeats the whole value, or else only the unit.
        text = self._arithmetic.text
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
            raise self._error(node, "needs an operator, such as * or +, between its terms")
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
                raise self._error(node, "could hold months or minutes. Type months, or min")
            meant = _IN_PARTS.get(units[0].dimension, {}).get(word.lower(), word)
            units.append(self._unit(meant))
        if len({unit.dimension for unit in units}) > 1:
            raise OperandError(
                "has parts that measure different things. Put an operator between them, or check the units"
            )
        scales = [unit.scale for unit in units]
        if scales != sorted(set(scales), reverse=True):
            raise self._error(node, "has parts that must run from large to small, as in 1h 30min")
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
        self._check_precedence(node, left, right)
        self._check_orbit_size(node, left, right)
        operation, typed = OPERATORS[node.kind], right.typed
        if not (left.bare and typed and self._unit_covers_both(node, left, right, typed)):
            return operation(left, right)
        count = operation(left, typed.factor)
        if node.kind == "*" and node.parts[1].kind == "name":
            count = left  # 7*km keeps its digits
        return amounts.in_unit_of(count, typed)

    def _check_precedence(self, node: Node, left: Amount, right: Amount) -> None:
        """Refuse or warn of a factor after a division, which people read in two ways, as in 3/2pi."""
        first, second = node.parts
        if node.kind == "/" and left.bare:
            if right.bare and right.pi and second.kind == "implicit_product":
                raise self._error(node, "could multiply or divide by pi. Add brackets")
            if bracket := _bracket_after_number(second):
                raise self._error(
                    node, f"could multiply or divide by {self._text(bracket)[:30]}. Add * or brackets"
                )
        if node.kind == "*" and first.kind == "/" and self._text(second).startswith(("10^", "10**")):
            whole = quoted(self._text(node))
            self._warnings.append(
                f"{whole} multiplies by the power of ten. To divide by it, use brackets, or e."
            )

    def _check_orbit_size(self, node: Node, left: Amount, right: Amount) -> None:
        """Warn of 400 x 420 km, which is how an orbit's two altitudes are usually written."""
        arithmetic, (first, second) = self._arithmetic, node.parts
        if not re.fullmatch(" ?[xX×] ?", arithmetic.text[first.span[1] : second.span[0]]):
            return
        counts = [part.parts[0] if part.kind == "unit" else part for part in node.parts]
        if any(count.kind != "number" for count in counts):
            return
        smaller, larger = sorted(arithmetic.numbers[count.span[0]].value for count in counts)
        if smaller < 10 and larger > 100 * smaller:  # a multiple, as in 2 x 6378 km
            return
        typed = quoted(self._text(node))
        is_whole_length = arithmetic.kind is kinds.LENGTH and node is _without_unit(arithmetic.tree)
        if is_whole_length and left.dimension == right.dimension == _LENGTH:
            raise UnitError(f"{arithmetic.label} needs a length, but {typed} is an area. {TWO_APSIDES}")
        if left.bare and (right.dimension == _LENGTH or (right.bare and is_whole_length)):
            self._warnings.append(f"{typed} is multiplied out, as a product. {TWO_APSIDES}")

    def _unit_covers_both(self, node: Node, left: Amount, right: Amount, typed: Typed) -> bool:
        """Return whether the right side's unit also belongs to the bare left: 4.88e6/2 m, 6378+400 km."""
        second = node.parts[1]
        if node.kind == "*":
            return True
        if node.kind == "^" or second.kind in ("group", "name"):
            return False
        if node.kind == "/":
            if typed.named and (not self._arithmetic.kind or right.dimension == NONE):
                raise self._error(node, f"could multiply or divide by {typed.text}. Add brackets")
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
            raise self._error(node, "has two uncertainties. Give one")
        mean, sigma = self.value(first), self.value(second)
        if MOMENT in (mean.dimension, sigma.dimension):
            raise self._error(node, "has an uncertain date, but a date takes no ±. Leave it out")
        if np.any(sigma.value < 0):
            raise self._error(node, "has an uncertainty that is negative. Write it like 50±0.5")
        self._check_power_of_ten(node, mean, sigma.typed.text if sigma.typed else "")
        if sigma.typed and sigma.typed.text == "%" and not (mean.typed and mean.typed.text == "%"):
            return _with_new_error(mean, np.abs(mean.value) * sigma.typed.factor.value / 100)
        if mean.bare and sigma.typed and not (mean.pi and sigma.dimension == ANGLE):
            mean = amounts.in_unit_of(mean, sigma.typed)
        elif sigma.bare and mean.typed:
            sigma = amounts.in_unit_of(sigma, mean.typed)
        mean, sigma = amounts.in_common_dimension(mean, sigma)
        return _with_new_error(mean, sigma.value)

    def _check_power_of_ten(self, node: Node, mean: Amount, unit: str) -> None:
        """Refuse or warn of 5.97±0.01e24, where the power of ten stands on the uncertainty alone."""
        tokens, start = self._arithmetic.number_tokens, node.parts[1].span[0]
        text, numbers = self._arithmetic.text, self._arithmetic.numbers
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
        both = f"({self._text(node.parts[0])}±{sigma.text}{percent})e{powered.power}"
        if unit and unit != percent:
            both += f" {unit}"
        bracketed = quoted(both) if len(both) <= QUOTED_LENGTH else "it after brackets"
        if dwarfs_the_mean or (lines_up and as_printed):
            raise self._error(
                node, f"has its power of ten on the uncertainty alone. Type {bracketed}, or give each its own"
            )
        if mean.value and (lines_up or (as_printed and sigma.text != "1" and size > abs(mean.value))):
            self._warnings.append(
                f"the power of ten is read as the uncertainty's alone. For both, type {bracketed}."
            )


_BY_KIND: dict[str, Callable[[_Evaluator, Node], Amount]] = {
    "number": _Evaluator._number,
    "scale": _Evaluator._number,
    "name": _Evaluator._name,
    "group": _Evaluator._group,
    "negate": _Evaluator._negate,
    "clock": _Evaluator._clock,
    "date": _Evaluator._date,
    "call": _Evaluator._call,
    "unit": _Evaluator._with_unit,
    "implicit_product": _Evaluator._implicit_product,
    "parts": _Evaluator._parts,
    "±": _Evaluator._uncertain,
}


def _is_between_dates(node: Node) -> bool:
    """Return whether the node is one typed date minus another."""
    while node.kind == "group":
        node = node.parts[0]
    return node.kind == "-" and all(part.kind == "date" for part in node.parts)


def _without_unit(node: Node) -> Node:
    while node.kind in ("unit", "group"):
        node = node.parts[0]
    return node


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


def _bracket_after_number(node: Node) -> Node | None:
    """Return the (3+4) of 2(3+4) km, or the sqrt(3) of 2 sqrt(3)."""
    while node.kind in ("unit", "implicit_product"):
        if node.kind == "implicit_product" and node.parts[0].kind == "number":
            after = node.parts[1].parts[0] if node.parts[1].kind == "^" else node.parts[1]
            return after if after.kind in ("group", "call") else None
        node = node.parts[0]
    return None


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
