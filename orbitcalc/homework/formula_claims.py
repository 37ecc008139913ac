"""Reading a student's formula in the symbols of one problem."""

import re
from collections.abc import Mapping
from itertools import product

import sympy

from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError, listed, quoted
from orbitcalc.homework.claims import Claim
from orbitcalc.symbolic.expressions import Expression, symbol_named
from orbitcalc.symbolic.givens import as_angle, three_components
from orbitcalc.symbolic.problem import BODY_LETTERS
from orbitcalc.symbolic.reading import FUNCTION_NAMES, in_plain_letters, readings
from orbitcalc.symbolic.solution import SymbolicSolution

_DEGREES = re.compile(r"(\d+(?:\.\d+)?) ?(?:°|deg(?:rees?)?\b)")
_EXPONENTIAL = re.compile(r"e ?\^ ?[-(A-Za-z]")  # e^2 is likelier to be an eccentricity's square


class FormulaReader:
    """One typed formula, and the symbols that it may use."""

    def __init__(self, symbolic: SymbolicSolution, claim: Claim) -> None:
        self._claim, self._label = claim, f"--check {claim.name}"
        self._symbols = list(symbolic.problem.values)
        self._shorthands = _shorthands(symbolic)
        if "e" not in self._symbols and _EXPONENTIAL.search(in_plain_letters(claim.text)):
            self._shorthands["e"] = sympy.E
        self.shorthands_used: dict[str, Expression] = {}

    def readings(self) -> list[Expression]:
        """Return all that the formula may mean, the likeliest first."""
        text = _DEGREES.sub(r"(\1*pi/180)", self._claim.text)
        if not QUANTITIES[self._claim.name].vector:
            return self._scalar_readings(text)
        components = map(self._scalar_readings, three_components(text, self._label))
        return [sympy.ImmutableMatrix(each) for each in product(*components)]

    def _scalar_readings(self, text: str) -> list[Expression]:
        literal = readings(text, self._label, self._split)
        meanings = {symbol_named(name): meaning for name, meaning in self.shorthands_used.items()}
        in_radians = [each.xreplace(meanings) for each in literal]
        return list(dict.fromkeys([*map(self._with_degrees, in_radians), *in_radians]))

    def _with_degrees(self, expression: Expression) -> Expression:
        """Return the reading in which a plain number is in degrees wherever it is a term of an angle."""
        expression = expression.replace(
            lambda part: isinstance(part, sympy.sin | sympy.cos | sympy.tan),
            lambda call: call.func(as_angle(call.args[0])),
        )
        return as_angle(expression) if QUANTITIES[self._claim.name].kind.si == "rad" else expression

    def _split(self, word: str) -> list[str]:
        """Return the parts of a word. Other spellings are tried only if the problem's own do not fit."""
        if word in self._symbols:
            return [word]
        own = {name: name for name in (*self._symbols, "pi", *FUNCTION_NAMES)}
        respelt = {spelling: name for name in self._symbols for spelling in _other_spellings(name)}
        shorthands = {name: name for name in self._shorthands}
        for spellings in (own, respelt | own, shorthands | respelt | own):
            if ways := _ways_to_split(word, spellings):
                break
        else:
            raise InputError(
                f"{self._label}: this problem has no symbol {quoted(word)}. "
                + (f"Write the formula in {listed(self._symbols)}." if self._symbols else "It has none.")
            )
        if len(ways) > 1:
            choices = listed((" ".join(way) for way in ways), "or")
            raise InputError(f"{self._label}: {quoted(word)} may be {choices}. Put * between the symbols.")
        self.shorthands_used |= {part: self._shorthands[part] for part in ways[0] if part in shorthands}
        return ways[0]


def _shorthands(symbolic: SymbolicSolution) -> dict[str, Expression]:
    """Return what mu and g stand for, if the problem has the body's letters and no other use for them."""
    letters = {name: symbol_named(letter) for letter, name in symbolic.problem.stands_for.items()}
    constant, mass, radius = (letters.get(name) for name in BODY_LETTERS)
    if constant is None or mass is None:
        return {}
    meanings = {"mu": constant * mass} | ({} if radius is None else {"g": constant * mass / radius**2})
    return {name: meaning for name, meaning in meanings.items() if name not in symbolic.problem.values}


def _other_spellings(symbol: str) -> list[str]:
    """Return m1 for m_1, and the reverse."""
    return [symbol.replace("_", ""), re.sub(r"(?<=[A-Za-z])(?=\d+$)", "_", symbol)]


def _ways_to_split(word: str, spellings: Mapping[str, str]) -> list[list[str]]:
    """Return up to two ways to make a word of these spellings. Digits may follow a function, as in sqrt2."""
    ways: list[list[list[str]]] = [[[]], *([] for _ in word)]  # for each length of the word's start
    for start in range(len(word)):
        parts = [(len(text), name) for text, name in spellings.items() if word.startswith(text, start)]
        digits = re.match(r"\d+", word[start:])
        for way in ways[start][:2]:
            number = [(digits.end(), digits[0])] if digits and way[-1] in FUNCTION_NAMES else []
            for length, name in (*parts, *number):
                ways[start + length].append([*way, name])
    return ways[-1][:2]
