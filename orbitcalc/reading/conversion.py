"""Checking that a reading has the dimension that is needed, and expressing it in a chosen unit."""

from typing import NamedTuple

from orbitcalc.core import kinds
from orbitcalc.core.errors import UnitError, quoted
from orbitcalc.core.tokens import value_tokens
from orbitcalc.core.units import Unit, dimension_of, doubts_about, kind_with, meanings, noun_for, size_of
from orbitcalc.core.units.dimensions import ANGLE, MOMENT, NONE, TIME, Dimension
from orbitcalc.reading.amounts import Amount, OperandError, as_angle, as_angular_rate
from orbitcalc.reading.arithmetic import Arithmetic, Reading, checked_text
from orbitcalc.reading.conversion_words import conversion_words

FREQUENCY = kinds.Kind("a frequency", "1/s", "Hz")


class Calculated(NamedTuple):
    """The outcome of free arithmetic, such as a worksheet line or a --get."""

    amount: Amount  # SI
    kind: kinds.Kind
    unit: str  # the one asked for, if any
    scale: float  # the SI size of that unit, or else of `kind.machine`
    warnings: tuple[str, ...]
    choice: int = 0  # which of the text's readings it is

    @property
    def value(self) -> float:
        """The number in `unit`, or else in `kind.machine`."""
        return float(self.amount.value / self.scale)


def fits(reading: Reading, wanted: Dimension) -> bool:
    """Return whether a reading has the wanted dimension.

    A radian may come or go in a product, as in r*omega, but a lone unit must be the right one.
    """
    amount = reading.amount
    if amount.dimension == wanted:
        return True
    if amount.dimension.without_angle != wanted.without_angle:
        return False
    if wanted == TIME and amount.dimension.radians < 0 and amount.pi != 1:
        # 1/(15.5 rev/day) would come out as the time to turn one radian.
        return all("rad" in unit.spelling or "rad" not in unit.dimension for unit in reading.units)
    return amount.from_product or (amount.dimension == TIME**-1 and wanted.radians == 1)


def kind_of(dimension: Dimension) -> kinds.Kind:
    """Return the kind in which to show a dimension. Radians left over from a product are dropped."""
    if dimension == TIME**-1:
        return FREQUENCY
    if dimension == MOMENT:
        return kinds.DATE
    plain = dimension.without_angle
    known = kind_with(dimension)
    if not known and plain != NONE:
        known = kind_with(plain)
    return known or kinds.Kind(noun_for(dimension), dimension.unit, dimension.unit)


def split_unit(text: str) -> tuple[str, str | None]:
    """Split arithmetic from the unit that follows a colon, "in" or "to". 1:30:00 and 12 in are not split."""
    tokens = value_tokens(text)
    colons = [token for token in tokens if token.text == ":"]
    words = [word for word, depth in conversion_words(text, tokens) if depth == 0]
    if not (colons or words):
        return text, None
    cut = colons[0] if colons else words[-1]  # in "12 in in cm", the first is the inch
    return text[: cut.start].strip(), text[cut.end :].strip()


def converted(arithmetic: Arithmetic, unit: str | None) -> Calculated:
    """Evaluate arithmetic. With a `unit`, take the first reading that the unit can measure."""
    label = arithmetic.label
    first = next(arithmetic.readings())
    try:
        if unit is None:
            amount = as_angle(first.amount) if first.amount.dimension == ANGLE else first.amount
            kind = kind_of(amount.dimension)
            return Calculated(amount, kind, "", size_of(kind.machine), first.warnings)
        unit = checked_text(unit, f"the unit in {label}")
        for thorough in (False, True):
            if not (candidates := meanings(unit, thorough)):
                continue
            for choice, reading in enumerate(arithmetic.readings()):
                for meaning in candidates:
                    if found := _in_unit(reading, unit, meaning, arithmetic.on_results):
                        return found._replace(choice=choice)
    except OperandError as misfit:
        raise UnitError(f"{label}: {quoted(arithmetic.text)} {misfit}.") from None
    kind = kind_of(first.amount.dimension)
    remedy = f"Use a unit such as {kind.usual}." if kind.usual else "Leave the unit off."
    raise UnitError(
        f"{label}: {quoted(arithmetic.text)} is {kind.noun}, which {quoted(unit)} does not measure. {remedy}"
    )


def _in_unit(reading: Reading, text: str, unit: Unit, on_results: bool) -> Calculated | None:
    """Express a reading in one meaning of a unit, or return None if that measures something else."""
    wanted, amount = Dimension.of(unit.dimension), reading.amount
    scale = unit.scale
    if amount.dimension == dimension_of(kinds.ANGULAR_RATE) and amount.pi == -1:
        # omega/(2*pi) already counts turns, and omega*180/pi degrees.
        if wanted.radians:
            raise OperandError("is converted twice. Leave the pi out, and the unit will do it")
        amount = amount._replace(dimension=TIME**-1)
        reading = reading._replace(amount=amount)
    if wanted == ANGLE and amount.dimension in (ANGLE, NONE):
        amount = as_angle(amount)
    elif wanted == TIME**-1 and amount.dimension == dimension_of(kinds.ANGULAR_RATE):
        wanted = amount.dimension
        if "Hz" in unit.spelling:
            scale *= size_of("cycle")
    elif amount.in_hertz and wanted == dimension_of(kinds.ANGULAR_RATE) and not on_results:
        amount = as_angular_rate(amount)
    elif (amount.per_time or amount.in_hertz) and wanted.radians:
        raise OperandError("could count turns or radians. Say which, as in 1rev/period")
    elif not fits(reading, wanted):
        return None
    warnings = (*reading.warnings, *doubts_about(text))
    return Calculated(amount._replace(dimension=wanted), kind_of(wanted), text, scale, warnings)
