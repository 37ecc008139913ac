"""The letters that several problems share, as a worksheet's lines do. Each means one thing in them all."""

import math
from collections.abc import Collection
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from typing import NamedTuple

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import ConflictError
from orbitcalc.symbolic.dimensions import Dimensions, Mismatch, dimension_for
from orbitcalc.symbolic.expressions import symbol_named


class Meaning(NamedTuple):
    """What is known of a letter."""

    value: float | None = None  # the real one, or that of the first sample, so that problems share a branch
    is_real: bool = False  # it stands for a number that was typed or looked up
    stands_for: str | None = None  # the variable that it first was

    def is_number(self, value: float) -> bool:
        return self.is_real and self.value is not None and math.isclose(self.value, value, rel_tol=1e-12)


@dataclass
class SharedLetters:
    meanings: dict[str, Meaning] = field(default_factory=dict)
    dimensions: Dimensions = field(default_factory=Dimensions)
    reserved: Collection[str] = ()  # words that have another use, so that no number may take them

    def copy(self) -> "SharedLetters":
        return SharedLetters(dict(self.meanings), deepcopy(self.dimensions), self.reserved)

    def can_be(self, letter: str, name: str) -> bool:
        """Return whether a letter can have this variable's dimension. If so, it has it from now on."""
        with suppress(Mismatch):
            self.dimensions.require(symbol_named(letter), dimension_for(QUANTITIES[name].kind))
            return True
        return False

    def add(self, letter: str, meaning: Meaning) -> None:
        """Note what one problem takes a letter for. Two different numbers for it are an error."""
        known = self.meanings.setdefault(letter, meaning)
        if known.is_real and meaning.is_real and not known.is_number(meaning.value or 0):
            raise ConflictError(
                f"{letter} belongs to another body on an earlier line, and a letter has one meaning. "
                "Use that body here, or give this one letters of its own, as in --mass1 M2 --body-radius R2."
            )
        if known.value is None or (meaning.is_real and not known.is_real):
            self.meanings[letter] = meaning._replace(stands_for=meaning.stands_for or known.stands_for)
