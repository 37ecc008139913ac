"""The names that lines have set, as later values look them up."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from orbitcalc.core.catalogue import QUANTITIES, named, normal_name
from orbitcalc.core.errors import InputError, OrbitError, did_you_mean, nearest, quoted
from orbitcalc.core.units import identify
from orbitcalc.core.units.dimensions import MOMENT, TIME
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.reading.amounts import Amount, components
from orbitcalc.reading.arithmetic import UnusableName
from orbitcalc.reading.dates import current_date
from orbitcalc.reading.results import UNCERTAINTY, meant_among
from orbitcalc.solver.solved_mass import solved_mass
from orbitcalc.worksheets.answers import Answer, Value, own_name
from orbitcalc.worksheets.syntax import NAME
from orbitcalc.worksheets.values import result_of, value_of

LAST_LINE = "ans"  # at the prompt, the name of the last line that worked
MOST_COMPARED = 500  # of the latest names, in search of a suggestion
_COMPONENT = re.compile(r"(?:(.*)[._])?([xyz])")
_CONSTANTS = ("pi", "G", "c", "g0", "R", "e", "g")


class Unavailable(NamedTuple):
    """Stands for a line that failed, or whose answer is not held because no line was seen to need it."""

    number: int
    failed: bool


class Names:
    """The answers to the named lines so far. It is also the hook by which the grammar looks up a word."""

    def __init__(self, first_set: Mapping[str, int]) -> None:
        """`first_set` has the number of the first line that sets each name in the worksheet."""
        self.answers: dict[str, Answer | Unavailable] = {}
        self._first_set = first_set
        self._missed: dict[str, None] = {}  # the words of the current line that were not names, in order

    def __contains__(self, name: object) -> bool:
        return name in self.answers

    def __call__(self, word: str) -> Amount | None:
        """Return a word's value, or None. The grammar also asks about units, and about differences."""
        name = word.partition(".")[0]
        if name not in self.answers and name.removesuffix(UNCERTAINTY) not in self.answers:
            if date := self._current_date(word):
                return date
            self._missed[word] = None
            # Otherwise the h of 2*h would be an hour.
            if word in self._first_set and word not in _CONSTANTS and is_everyday(word):
                raise UnusableName(self.unknown(word))
            return None
        if not (value := self.value(word)):
            return None
        if value.amount is None:
            raise UnusableName(f"{word} is {QUANTITIES[value.name].kind.noun}, so it takes no arithmetic.")
        return value.amount

    def _current_date(self, word: str) -> Amount | None:
        """Return the date of `today` or `now`, unless some line of the worksheet sets that name."""
        if word in self.answers or word in self._first_set or (date := current_date(word)) is None:
            return None
        return Amount(np.float64(date), MOMENT)

    def of_values(self) -> set[str]:
        return {name for name, each in self.answers.items() if isinstance(each, Answer) and each.is_value}

    def is_in_symbols(self, name: str) -> bool:
        found = self.answers.get(name)
        return isinstance(found, Answer) and found.in_symbols is not None

    def answer(self, name: str) -> Answer:
        found = self.answers.get(name)
        if found is None:
            raise InputError(self.unknown(name))
        if isinstance(found, Unavailable):
            if found.failed:
                raise UnusableName(f"it needs {name}, and line {found.number} failed. Fix that line first.")
            raise UnusableName(f"{name} is hard to tell from what is before it. Put * between them.")
        return found

    def value(self, word: str) -> Value | None:
        """Return what NAME or NAME.RESULT stands for, or None if the word is neither."""
        name, _, result = word.partition(".")
        if word.endswith(UNCERTAINTY) and word not in self.answers and not re.search("[- ]", word):
            return self._uncertainty(word)
        if date := self._current_date(word):
            return value_of(date)
        if name not in self.answers or not re.fullmatch(rf"(?:{NAME}(?:[-. ]{NAME})*)?", result):
            return None
        try:
            return _looked_up(self.answer(name), name, result)
        except UnusableName:
            if re.search("[- ]", result):  # as in a.period-b.period
                return None
            raise

    def _uncertainty(self, word: str) -> Value | None:
        """Return the standard deviation that a word such as low.speed_uncertainty stands for."""
        name, _, result = word.partition(".")
        if result and name in self.answers and (own := _own_result(self.answer(name), result)):
            return own
        if not (value := self.value(word.removesuffix(UNCERTAINTY))):
            return None
        if not value.amount or value.amount.dimension == MOMENT:
            raise UnusableName(f"{word.removesuffix(UNCERTAINTY)} is not a number, so it has no uncertainty.")
        sigma = value.amount.sigma + 0 * value.amount.value
        return value_of(Amount(sigma, value.amount.dimension), value.solution.kind_of(value.name))

    def unknown(self, word: str) -> str:
        """Return the message for a word that is not set."""
        name = word.partition(".")[0]
        if name in self._first_set and name not in self.answers:
            return f"{name} is used before line {self._first_set[name]} sets it. Set it first."
        if name == LAST_LINE:
            return f"{name} is not set. At the prompt it is the last answer; in a file, name that line."
        unit = f", or for the unit type 1{word}" if is_everyday(word) and word.isalpha() else ""
        remedy = did_you_mean(name, self._latest(), f"Set it on an earlier line{unit}.")
        return f"{quoted(name)} is not a name that has been set. {remedy}"

    def start_line(self) -> None:
        self._missed.clear()

    def explained(self, error: OrbitError) -> OrbitError:
        """Reword an error about a misspelt name, which the grammar takes for a bad unit or word."""
        for word in self._missed:
            name, dot, _ = word.partition(".")
            if not str(error).partition(": ")[2].startswith(f"{quoted(word)} is not"):
                continue
            if name in self._first_set or (dot and not is_everyday(name)) or self._has_near(name, error):
                return InputError(self.unknown(word))
        return error

    def _has_near(self, name: str, error: OrbitError) -> bool:
        return "Did you mean" not in str(error) and bool(nearest(name, self._latest()))

    def _latest(self) -> Iterable[str]:
        return islice(reversed(self.answers), MOST_COMPARED)


def _looked_up(answer: Answer, name: str, result: str) -> Value:
    """Return a line's own value, one of its results, or a component of either."""
    if answer.in_symbols:
        raise UnusableName(f"{name} is in symbols, and this line is in numbers. Add --symbols to it.")
    if len(answer.problems) > 1:
        raise UnusableName(
            f"{name} holds {len(answer.problems)} problems, and a value needs one. Give it its own line."
        )
    if answer.problems and answer.solutions[0].ratios:
        raise UnusableName(
            f"{name} holds ratios, which only its line shows. Divide, as in b.period/a.period."
        )
    if own := _own_result(answer, result):
        return own
    value = answer.value
    if value and (not result or result == "value"):
        return _in_hertz_if_shown_so(value, answer)
    component = _COMPONENT.fullmatch(result)
    if component and (component[1] or value):
        try:
            whole = _looked_up(answer, name, component[1] or "").amount
        except UnusableName:
            whole = None
        if whole and whole.is_vector:
            return value_of(components(whole)["xyz".index(component[2])])
    if not answer.problems:
        raise UnusableName(f"{name} is a single value, and has no {quoted(result)}. Use {name} alone.")
    return _result(answer, name, result)


def _own_result(answer: Answer, result: str) -> Value | None:
    name = own_name(answer.display, result)
    return result_of(answer.problems[0], name) if name and len(answer.problems) == 1 else None


def _in_hertz_if_shown_so(value: Value, answer: Answer) -> Value:
    """Mark a frequency that its line converted to Hz, so that it counts turns as one typed in Hz does."""
    amount = value.amount
    if not amount or amount.dimension != TIME**-1 or amount.pi == 1:
        return value
    units = (identify(shown.unit) for _, shown in answer.display.wanted if shown)
    if any(unit and "Hz" in unit.spelling for unit in units):
        return value._replace(amount=amount._replace(in_hertz=True))
    return value


def _result(answer: Answer, name: str, result: str) -> Value:
    solution = answer.solutions[0]
    if not result:
        numbers = (each for each in answer.brief_names(solution) if QUANTITIES[each].kind.numeric)
        example = f"{name}.{next(numbers, solution.results[0])}"
        raise UnusableName(f"{name} is a whole {solution.command.name} line. Pick a result, as in {example}.")
    if result.lower() == "mass":
        try:
            result = solved_mass([solution], f"{name}.mass")
        except InputError as error:
            raise UnusableName(str(error)) from None
    quantity = meant_among(result, solution.command.results)
    if quantity and quantity.name in solution.command.never_given.split():  # failing the vector, its size
        quantity = meant_among(result, solution.values) or quantity
    if quantity is None:
        otherwise = f"Add --all to line {answer.line.number} to see its results."
        # Another command's result is no typing error, so suggesting a similar name would mislead.
        close = [] if named(result) else nearest(normal_name(result), solution.results)
        remedy = f"Did you mean {name}.{close[0]}?" if close else otherwise
        raise UnusableName(f"{name} has no result called {quoted(result)}. {remedy}")
    if quantity.name not in solution.values:
        raise UnusableName(f"{name} (line {answer.line.number}): {solution.absence(quantity.name)}")
    return result_of(answer.problems[0], quantity.name)
