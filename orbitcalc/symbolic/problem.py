"""A problem in symbols: each given as an expression, and a value and a meaning for each symbol."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np
import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import UnitError, listed, quoted
from orbitcalc.core.question import Given, Question
from orbitcalc.core.traits import Trait
from orbitcalc.core.units import noun_for
from orbitcalc.reading.central_body import resolve_pending
from orbitcalc.solver.command import Command
from orbitcalc.symbolic.dimensions import Mismatch, dimension_for
from orbitcalc.symbolic.expressions import (
    Expression,
    Values,
    components_of,
    names_of,
    symbol_named,
    value_of,
)
from orbitcalc.symbolic.givens import InLetters, as_exact
from orbitcalc.symbolic.shared_letters import Meaning, SharedLetters
from orbitcalc.symbolic.typical import Scales

# The letters of the central body. In a value they mean just that, unless a flag gives them another meaning.
BODY_LETTERS = {"gravitational_constant": "G", "mass1": "M", "body_radius": "R"}
# Where a book's symbol for a quantity is not the one in the laws.
_USUAL_SYMBOLS = {"mass2": "m", "total_mass": "M", "density": "rho", "energy": "E", "speed_of_light": "c"}
_USUAL_SYMBOLS |= {"reduced_mass": "m", "acceleration2": "g", "diameter": "D", "body_diameter": "D"}


class Problem:
    """The givens of one problem in symbols."""

    def __init__(
        self,
        command: Command,
        givens: Sequence[InLetters | Given],
        settings: Mapping[str, Any],
        earlier: SharedLetters | None = None,
    ) -> None:
        self._earlier = earlier.copy() if earlier else SharedLetters()  # the letters of earlier problems
        self.command, self.settings = command, settings
        self.formulas = {each.name: each for each in givens if isinstance(each, InLetters)}
        self.words: dict[str, Given] = {}  # the givens that have no value, such as the body's name
        self.numbers: dict[str, Given] = {}  # those that were typed with a unit, and so stand for a symbol
        self.values: dict[str, float] = {}  # of each symbol: its real value, or a typical one
        self.stands_for: dict[str, str] = {}  # the variable that a symbol is, if it is one by itself
        self.fixed: set[str] = set()  # the symbols of constants, which the solver does not take as givens
        self.dimensions = self._earlier.dimensions
        self.letters = list(
            dict.fromkeys(n for each in self.formulas.values() for n in names_of(each.expression))
        )

        usual = {each.name: each for each in givens if isinstance(each, Given)}
        usual = dict(resolve_pending(Question(usual, settings), command.takes).givens)
        self.words = {name: given for name, given in usual.items() if given.value is None}
        self.scales = Scales.of(usual)
        self._infer_dimensions()
        self._choose_typical_values()
        self._has_two_masses = {"mass1", "mass2"} <= {*usual, *self.formulas}
        for given in usual.values():
            if given.value is not None:
                self._add_number(given)
        for name, letter in BODY_LETTERS.items():
            if self._means_the_body(letter, name) and name != "mass1":
                self.add_figure(name)

    @property
    def has_real_values(self) -> bool:
        """Whether every symbol stands for a number that was typed or looked up."""
        return all(self.stands_for.get(letter) in BODY_LETTERS.keys() - self.typed for letter in self.letters)

    @property
    def typed(self) -> set[str]:
        """The names of the givens that the user typed, other than words."""
        return {name for name, each in self.formulas.items() if each.text} | self.numbers.keys()

    @property
    def whole_numbers(self) -> list[str]:
        """The symbols that count something."""
        return [letter for letter, name in self.stands_for.items() if name == "revolutions"]

    def question(self, values: Values, **settings: Any) -> Question:
        """Return the question in numbers, with a row for each of the symbols' values."""
        givens = dict(self.words)
        size = max((np.size(value) for value in values.values()), default=1)
        for name, formula in self.formulas.items():
            parts = [
                np.broadcast_to(value_of(each, values), size) for each in components_of(formula.expression)
            ]
            value = np.array(parts if formula.quantity.vector else parts[0], dtype=float)
            givens[name] = Given(name, formula.label, value)
        return Question(givens, {**self.settings, **settings}, size)

    def add_figure(self, name: str, value: float | None = None) -> None:
        """Make a constant such as G, M or R a given, so that it can vary like any other symbol."""
        letter = BODY_LETTERS.get(name, "")
        value = value or self.scales.of_the_body[name]
        if not self._means_the_body(letter, name):
            letter = self._unused_name(name, value, letter)
        self._declare(letter, name, value)
        label = self.words.pop(name).label if name in self.words else QUANTITIES[name].flag
        self.formulas[name] = InLetters(name, label, symbol_named(letter))

    def constant(self, name: str, value: float) -> Expression:
        """Return the symbol of a constant that the solver assumes."""
        known = (letter for letter in self.fixed if self.stands_for[letter] == name)
        letter = next(known, None) or self._unused_name(name, abs(value))
        self._declare(letter, name, abs(value))
        self.fixed.add(letter)
        return symbol_named(letter) if value > 0 else -symbol_named(letter)

    def _means_the_body(self, letter: str, name: str) -> bool:
        """Return whether the user typed G, M or R in a value, and no flag says what else it is."""
        if letter not in self.letters or name in self.formulas or name not in self.command.takes:
            return False
        if self._earlier.meanings.get(letter, Meaning()).stands_for not in (None, name):
            return False
        return self.dimensions.of(symbol_named(letter)) == dimension_for(QUANTITIES[name].kind)

    def _declare(self, letter: str, name: str, value: float) -> None:
        self.values[letter], self.stands_for[letter] = value, name
        self.dimensions.require(symbol_named(letter), dimension_for(QUANTITIES[name].kind))

    def _infer_dimensions(self) -> None:
        """A letter that stands alone is settled first, then those of the body, and then the rest."""
        formulas = list(self.formulas.values())
        simple = [each for each in formulas if len(each.expression.free_symbols) <= 1]
        for formula in simple:
            self._require_dimension(formula)
        for name, letter in BODY_LETTERS.items():
            if letter in self.letters:
                try:
                    self.dimensions.require(symbol_named(letter), dimension_for(QUANTITIES[name].kind))
                except Mismatch:
                    continue  # the user has another use for the letter
        for formula in formulas:
            self._require_dimension(formula)

    def _require_dimension(self, formula: InLetters) -> None:
        kind = formula.quantity.kind
        try:
            self.dimensions.require(formula.expression, dimension_for(kind))
        except Mismatch as mismatch:
            symbols = sorted(formula.expression.free_symbols, key=str)
            meanings = listed(f"{each} is {noun_for(self.dimensions.of(each))}" for each in symbols)
            others = [
                each.label
                for each in self.formulas.values()
                if each is not formula and each.expression.has(*symbols)
            ]
            where = f"By {listed(others)}, {meanings}. " if others else ""
            fault = "mixes different dimensions" if mismatch.is_within else "cannot be that"
            raise UnitError(
                f"{formula.label} needs {kind.noun}, but {quoted(formula.text)} {fault}. "
                f"{where}A symbol has one dimension, so use another letter."
            ) from None

    def _choose_typical_values(self) -> None:
        """Give each letter a value that is likely to pose a real orbit. Later ones of a kind are larger."""
        for name, letter in BODY_LETTERS.items():
            if self._means_the_body(letter, name):
                self.values[letter] = self.scales.of_the_body[name]
        earlier = {letter: self._earlier.meanings.get(letter, Meaning()).value for letter in self.letters}
        earlier = {letter: value for letter, value in earlier.items() if letter not in self.values}
        for name in sorted(self.formulas, key=lambda name: QUANTITIES[name].precedence):
            quantity = QUANTITIES[name]
            for component in components_of(self.formulas[name].expression):
                coefficient, symbol = component.as_coeff_Mul()
                if symbol.is_Symbol and symbol.name not in self.values:
                    self.values[symbol.name] = self.scales.next_for(quantity)
                    if coefficient == 1 and not quantity.vector:
                        self.stands_for[symbol.name] = name
        for letter in self.letters:
            if letter not in self.values:
                self.values[letter] = self.scales.next_with(self.dimensions.of(symbol_named(letter)))
        self.values |= {letter: value for letter, value in earlier.items() if value}

    def _add_number(self, given: Given) -> None:
        """Let a number with a unit stand for its quantity's usual symbol."""
        assert given.value is not None
        self.numbers[given.name] = given
        if exact := as_exact(given):
            self.formulas[given.name] = exact
            return
        quantity, parts = QUANTITIES[given.name], []
        for axis, value in zip("xyz", given.value.ravel().tolist(), strict=False):
            if value:
                stem = quantity.symbol.replace("_vec", "")
                letter = self._unused_name(
                    given.name, abs(value), f"{stem}_{axis}" if quantity.vector else ""
                )
                self._declare(letter, given.name, abs(value))
            parts.append(int(np.sign(value)) * symbol_named(letter) if value else sympy.S.Zero)
        expression = sympy.ImmutableMatrix(parts) if quantity.vector else parts[0]
        self.formulas[given.name] = InLetters(given.name, given.label, expression)

    def _unused_name(self, name: str, value: float, first_choice: str = "") -> str:
        quantity = QUANTITIES[name]
        usual = BODY_LETTERS.get(name) or _USUAL_SYMBOLS.get(name, "")
        if self._has_two_masses and name in ("mass1", "mass2"):
            usual = ""  # they are equals, m_1 and m_2
        # G, M and R are kept for the central body.
        reserved = set() if quantity.has(Trait.BODY) else set(BODY_LETTERS.values())

        def choices() -> Iterator[str]:
            yield from filter(None, (first_choice, usual, quantity.symbol))
            yield from (f"{first_choice or quantity.symbol}_{number}" for number in count())

        def is_free(letter: str) -> bool:
            known = self._earlier.meanings.get(letter)
            if known is None:
                return letter not in {*self.values, *self.letters, *reserved, *self._earlier.reserved}
            # An earlier problem's letter will do for the same number, or for a body that neither names.
            is_the_body = name in BODY_LETTERS and known.stands_for == name and not known.is_real
            is_same = known.is_number(value) or (is_the_body and self._is_unnamed_body(name, value))
            return is_same and letter not in self.stands_for and self._earlier.can_be(letter, name)

        return next(filter(is_free, choices()))

    def _is_unnamed_body(self, name: str, value: float) -> bool:
        is_named = "body" in self.words and name != "gravitational_constant"
        return not is_named and math.isclose(value, self.scales.of_the_body[name])
