"""Evaluating a parsed value, with its units, names and uncertainty.

Some spellings have several meanings: g is a gram or an acceleration, and 1/2 s is a time or a rate. So
`evaluator.py` walks the tree once for each combination of meanings, the likeliest first, and each that has a
value is a `Reading`. The caller takes the first whose dimension fits.
"""

import re
from collections.abc import Callable, Collection, Iterator

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.bodies import PROPERTIES, all_bodies, own_bodies, with_own_bodies
from orbitcalc.core.errors import InputError, OrbitError, UnitError, quoted
from orbitcalc.core.expression import FormulaSyntaxError
from orbitcalc.core.tokens import tidy, value_tokens
from orbitcalc.core.units import meanings
from orbitcalc.physics import Array
from orbitcalc.reading.amounts import FUNCTIONS
from orbitcalc.reading.conversion_words import conversion_words
from orbitcalc.reading.evaluator import NAMED_CONSTANTS, Choices, Evaluator, Names, NeedsAstropy, Reading
from orbitcalc.reading.numbers import flat_power_warnings, loose_date_warnings, read_number
from orbitcalc.reading.parsed_value import ParsedValue
from orbitcalc.reading.parser import ValueParser
from orbitcalc.reading.uncertainties import with_plus_minus
from orbitcalc.reading.vector_notation import AXES, axes_in, may_hold_vector, warnings_if_no_vector

__all__ = ["Arithmetic", "Names", "Reading", "UnusableName", "checked_text"]

LONGEST_VALUE = 1000  # characters
MOST_READINGS = 64


class UnusableName(InputError):
    """`Names` raises this for a name that it has, but that has no amount. It counts only if it is used."""


def checked_text(text: str, label: str) -> str:
    """Return the text with its typography undone, or refuse it if it is empty or too long."""
    if len(text) > LONGEST_VALUE:
        raise InputError(f"{label} is {len(text):,} characters long. The limit is {LONGEST_VALUE:,}.")
    if not text.strip():
        raise InputError(f"{label} is empty. Give it a value, or leave it out.")
    return tidy(text)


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
        is_vector: bool = False,
    ) -> None:
        """Parse the text. `label` names it in errors.

        `kind`, if one is expected, settles what Hz counts and words the remedies. `unknown` words the error
        for a word that stands alone and means nothing. In arithmetic `on_results` a lone h is likelier a
        symbol than an hour, so a unit needs its number, unless it is a word that divides, as in period/day.
        Unless it `is_vector`, [1,5] and 2j are vectors only if the text has no meaning without them.
        """
        self.label = label
        self.names = names or _no_names
        self.on_results = on_results
        self._kind, self._decimal_mark, self._unknown = kind, decimal_mark, unknown
        text = self._with_own_bodies(text)
        if is_vector or not may_hold_vector(text, gives_number=bool(kind)):
            self._parse(text, AXES if is_vector else None)
            return
        try:
            self._parse(text, None)
            next(self.readings(strict=False))
        except InputError:
            self._parse(text, axes_in(value_tokens(text, listed=True)))
        else:
            self._parsed.warnings.extend(warnings_if_no_vector(text, self._is_name))

    def _parse(self, text: str, axes: Collection[str] | None) -> None:
        """Parse the text with no vectors or, given the words that may be unit vectors, with them."""
        label, kind, decimal_mark, on_results = self.label, self._kind, self._decimal_mark, self.on_results
        text, warnings = (
            (text, []) if on_results else with_plus_minus(text, label, decimal_mark, axes is not None)
        )
        self.text = text
        parser = ValueParser(text, self._is_name, FUNCTIONS.__contains__, on_results, axes)
        self._conversion = next((word for word, _ in conversion_words(text, parser.tokens)), None)
        if not kind:  # with one, the dimension tells whether it is an inch
            self.refuse_conversion()
        try:
            self.tree = parser.whole()
        except FormulaSyntaxError as error:
            self.refuse_conversion()
            raise InputError(f"{label}: {error.place_in(text)}: {error.problem}.") from None
        warnings += flat_power_warnings(text, label) + loose_date_warnings(text, parser.numbers)
        numbers = {
            start: read_number(token, text, label, decimal_mark) for start, token in parser.numbers.items()
        }
        warnings += [number.warning for number in numbers.values() if number.warning]
        self._parsed = ParsedValue(
            text, label, self.tree, parser.numbers, numbers, warnings, kind, self._unknown, on_results
        )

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
        if word in NAMED_CONSTANTS or word == "R" or word.lower() == "pi":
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
            choices: Choices | None = Choices([])
            for _ in range(MOST_READINGS):
                if choices is None:
                    break
                evaluator = Evaluator(self._parsed, names or self.names, choices, thorough, given_g)
                try:
                    with np.errstate(all="raise" if strict else "ignore"):
                        reading = evaluator.read()
                except NeedsAstropy:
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
