"""A `central` problem in symbols: the user's formula as an expression, and its constants as letters."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

import numpy as np
import sympy

from orbitcalc.commands.central.force_law import MASSES, OF_THE_MOTION, ForceLaw
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, UnitError, quoted
from orbitcalc.core.question import PARAMETER, Given, Question
from orbitcalc.core.units import CONSTANTS, identify
from orbitcalc.core.units.dimensions import Dimension
from orbitcalc.reading.user_formula import Parameter
from orbitcalc.solver.command import Command
from orbitcalc.symbolic.dimensions import Mismatch, dimension_for
from orbitcalc.symbolic.expressions import Expression, Values, exact, names_of, symbol_named, value_of
from orbitcalc.symbolic.givens import InLetters
from orbitcalc.symbolic.problem import Problem
from orbitcalc.symbolic.reading import read_formula
from orbitcalc.symbolic.shared_letters import SharedLetters

# In the user's formula these are its variable, and the L and m of the motion, whatever their letters.
VARIABLE = sympy.Dummy("variable", positive=True)
MOTION = {name: sympy.Dummy(letter, positive=True) for letter, name in OF_THE_MOTION.items()}
# Typical values, in natural units. A given length lies within a formula's own, such as a range.
_GIVEN, _CONSTANT, _NUMBER, _GROWTH = 0.6173, 1.4219, 0.4357, 1.2931


class CentralProblem(Problem):
    """The givens, with the potential, force or orbit as `formula`."""

    def __init__(
        self,
        command: Command,
        givens: Sequence[InLetters | Given],
        settings: Mapping[str, Any],
        earlier: SharedLetters | None,
    ) -> None:
        typed = {each.name.removeprefix(PARAMETER): each for each in givens if each.name not in QUANTITIES}
        self.law = ForceLaw(settings, dict.fromkeys(typed, Parameter(1.0)))
        givens = [each for each in givens if each.name in QUANTITIES]
        self._bare = [] if settings.get("si") else [each.name for each in givens if _is_bare(each)]
        super().__init__(
            command, [_exactly(g) if g.name in self._bare else g for g in givens], settings, earlier
        )
        self.constants: dict[str, Expression] = {}  # what each of the formula's names stands for
        self._typed_constants = typed
        self._real = set(self.values) - set(self.letters)  # the symbols that stand for a number
        for name in self.law.formula.parameters:
            self._add_constant(name)
        self.formula = self._read_formula()
        self.letters = list(dict.fromkeys([*self.letters, *self._letters_of_constants()]))

        self.added: list[str] = []  # the givens that were left out, and so get their usual letters
        if self.formulas.keys().isdisjoint(MASSES):
            self._add_letter("reduced_mass")
        if self.formulas.keys() <= {*MASSES, "force_exponent"}:
            self._add_letter("angular_momentum")
        if self.is_shape:
            self._add_radius()
        self._require_formula_dimension()
        if not self.has_real_values:
            self._choose_natural_values()

    @property
    def is_shape(self) -> bool:
        return self.law.flag == "orbit"

    @property
    def has_real_values(self) -> bool:
        return not self.letters

    def question(self, values: Values, **settings: Any) -> Question:
        """Return the question in natural units, in which any values of the symbols will do."""
        question = super().question(values, **settings)
        givens = dict(question.givens)
        for name, expression in self.constants.items():
            value = np.array(np.broadcast_to(value_of(expression, values), question.size), float)
            givens[PARAMETER + name] = Given(PARAMETER + name, f"--param {name}", value)
        return question._replace(givens=givens, settings={**question.settings, "si": False}, natural=True)

    def real_question(self) -> Question:
        """Return the question as it is without --symbols."""
        givens = {
            name: given._replace(bare=True)
            for name, given in self.question(self.values).givens.items()
            if name in self.formulas or name.removeprefix(PARAMETER) in self._typed_constants
        }
        return Question({**givens, **self.numbers}, self.settings)

    def _require_dimension(self, formula: InLetters) -> None:
        if formula.name not in self._bare:  # which is in natural units
            super()._require_dimension(formula)

    def _add_constant(self, name: str) -> None:
        typed, symbol = self._typed_constants.get(name), symbol_named(name)
        if isinstance(typed, InLetters):
            self.constants[name] = typed.expression
        elif typed:
            assert typed.value is not None
            self.numbers[typed.name] = typed
            symbol = self._new_number(name, abs(float(typed.value[0])), _dimension_of(typed.unit))
            self.constants[name] = int(np.sign(typed.value[0])) * symbol
        elif name == "e" and self.law.formula.e_is_eulers:
            self.constants[name] = sympy.E
        elif name in OF_THE_MOTION:
            # After --mass2 m, the m of a formula is that mass, and not the reduced one.
            is_another = name in self.letters and self.stands_for.get(name) != OF_THE_MOTION[name]
            if is_another and not self.law.is_named:
                self.constants[name] = symbol
        elif name == "k" and self.law.is_gravity and {"mass1", "mass2"} <= self.formulas.keys():
            masses = self.formulas["mass1"].expression * self.formulas["mass2"].expression
            self.constants[name] = self._of_nature("G", kinds.GRAVITATIONAL_CONSTANT) * masses
        elif name == "c" and self.law.is_named:
            self.constants[name] = self._of_nature(name, kinds.SPEED)
        elif name == "G" and self.numbers:
            self.constants[name] = self._of_nature(name, kinds.GRAVITATIONAL_CONSTANT)
        else:
            self.constants[name] = self._new_letter(name) if name in self._real else symbol

    def _of_nature(self, letter: str, kind: kinds.Kind) -> Expression:
        """Return G or c, which has its real value if the givens have units."""
        if self.numbers and letter not in self.letters:
            return self._new_number(letter, CONSTANTS[letter], dimension_for(kind))
        with suppress(Mismatch):  # the formula's own dimension shows any fault
            self.dimensions.require(symbol_named(letter), dimension_for(kind))
        return symbol_named(letter)

    def _new_letter(self, letter: str) -> Expression:
        choices = (f"{letter}_{number}" if number else letter for number in count())
        return symbol_named(next(each for each in choices if each not in self.values))

    def _new_number(self, letter: str, value: float, dimension: Dimension) -> Expression:
        symbol = self._new_letter(letter)
        self.values[symbol.name] = value or 1.0
        self._real.add(symbol.name)
        self.dimensions.require(symbol, dimension)
        return symbol

    def _letters_of_constants(self) -> list[str]:
        return [name for each in self.constants.values() for name in names_of(each) if name not in self._real]

    def _read_formula(self) -> Expression:
        text, label = self.law.formula.text, self.law.formula.label
        if function := re.search(r"\b(abs|log10)\b", text):
            raise InputError(f"{label}: {function[0]} cannot go with --symbols. Write it without.")
        # Exact numbers go into the text, so that the reader's limits on powers apply to them.
        for name, typed in self._typed_constants.items():
            if isinstance(typed, InLetters) and typed.expression.is_Rational:
                text = re.sub(rf"\b{name}\b", f"({typed.expression})", text)
        meanings = {letter: MOTION[name] for letter, name in OF_THE_MOTION.items()} | self.constants
        meanings |= dict.fromkeys(self.law.signature.variables, VARIABLE)
        formula = read_formula(text, label).xreplace({symbol_named(k): v for k, v in meanings.items()})
        return sympy.expand_power_exp(formula) if not formula.has(sympy.exp) else formula

    def _add_letter(self, name: str) -> None:
        letter = MOTION[name].name  # which means the same in a --param, as in k=G*M*m
        if letter in self.values:
            letter = self._unused_name(name, 1.0)
        with suppress(Mismatch):  # the formula's own dimension shows any fault
            self._declare(letter, name, 1.0)
        self.formulas[name] = InLetters(name, QUANTITIES[name].flag, symbol_named(letter))
        self.letters.append(letter)
        self.added.append(name)

    def _add_radius(self) -> None:
        """Add r, in which the force and the potential of a shape are written."""
        if "r" in self.letters:
            raise InputError("--orbit: r is the radius in the answer, so use another letter for a constant.")
        self._declare("r", "radius", 1.0)
        self.letters.append("r")

    def _require_formula_dimension(self) -> None:
        """Find the constants' dimensions. A formula such as -1/r is in natural units, and is trusted."""
        self.dimensions.require(VARIABLE, dimension_for(kinds.ANGLE if self.is_shape else kinds.LENGTH))
        for name, symbol in MOTION.items():
            self.dimensions.require(symbol, dimension_for(QUANTITIES[name].kind))
        if {"G", "M"} <= {*self.letters}:
            with suppress(Mismatch):  # the user may mean something else by them
                self.dimensions.require(symbol_named("G"), dimension_for(kinds.GRAVITATIONAL_CONSTANT))
        kind = self.law.signature.gives
        for form in (self.formula, _with_hidden_units(self.formula)):
            with suppress(Mismatch):
                return self.dimensions.require(form, dimension_for(kind))
        raise UnitError(
            f"{self.law.formula.label} must be {kind.noun}, but {quoted(self.law.formula.text)} cannot be "
            "that. A symbol has one dimension, so check the units, or use another letter."
        )

    def _choose_natural_values(self) -> None:
        """Give every symbol a value near 1. Of two givens of one kind, the larger stays the larger."""
        constants = {name for each in self.constants.values() for name in names_of(each)}
        taken: Counter[object] = Counter()
        for letter in sorted(
            {*self.values, *self.letters}, key=lambda name: (self.values.get(name, 0), name)
        ):
            dimension = self.dimensions.of(symbol_named(letter))
            is_given = letter in self.stands_for or letter not in constants
            first = _GIVEN if is_given else _CONSTANT if dimension.powers else _NUMBER
            family = dimension if is_given else first
            self.values[letter] = first * _GROWTH ** taken[family]
            taken[family] += 1


def _is_bare(given: InLetters | Given) -> bool:
    is_exact = isinstance(given, Given) and given.bare and given.sigma is None
    return is_exact and bool(dimension_for(QUANTITIES[given.name].kind).powers)


def _exactly(given: Any) -> InLetters:
    """Return a bare number as the simple fraction that it is, such as 1/3, or else as its decimal."""
    value = float(given.value[0])
    fraction = exact(value).limit_denominator(1000)
    return InLetters(given.name, given.label, fraction if float(fraction) == value else exact(value))


def _dimension_of(spelling: str) -> Dimension:
    unit = identify(spelling) if spelling else None
    return Dimension.of(unit.dimension).without_angle if unit else Dimension(())


def _with_hidden_units(formula: Expression) -> Expression:
    """Let each term that has no constant in it have any dimension, as may a power such as r^alpha."""
    units = (sympy.Symbol(f"~{number}") for number in count())  # they sort last, and so are solved for first

    def term(part: Expression) -> Expression:
        return within(part) * (next(units) if part.free_symbols <= {VARIABLE, *MOTION.values()} else 1)

    def within(part: Expression) -> Expression:
        if part.is_Pow and not part.exp.is_Rational:
            return next(units) * sympy.exp(part.exp)
        return (
            part.func(*map(term if part.is_Add or part.is_Function else within, part.args))
            if part.args
            else part
        )

    return term(formula)
