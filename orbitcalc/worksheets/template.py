"""A worksheet as a template: the names that can be set from outside it, and its lines with them set."""

import re
from collections.abc import Iterator, Mapping, Sequence

from orbitcalc.core.errors import InputError, OrbitError, UnitError, did_you_mean, quoted
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.reading.amounts import FUNCTIONS
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.worksheets.arithmetic import calculate
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME, Line

# What may look like a name, and is none.
_NO_NAMES = re.compile(
    rf"""^(?:\$\ )?(?:orbitcalc\ )?(?:check\ |[\w-]+(?=\ [-–—]+[a-zA-Z]\S*\ [^-+*/]))  # the line's verb
    | (?<!\S)(?:--|[–—])(?:get|unit|plot-file|view)[\ =]\S+   # a flag that takes no value of arithmetic
    | (?<!\S)--(?:check|param)[\ =]"?[\w-]+=
    | (?<!\S)(?:--|[–—])[a-zA-Z][\w-]*                        # any other flag
    | (?<=[^-+*/^(\ ])\ -[a-zA-Z](?=[\ =])
    | (?::|\ in\ |\ to\ )\ ?[^\d\s=][^\s=]*(?=\ ?=|$)         # the unit to convert to
    | (?<=\w)\.{NAME}                                         # a result""",
    re.VERBOSE,
)
# A number, and the word after it with any divisors, which is a unit if it can be. Or else a word alone.
_WORD = re.compile(rf"\d[\d.]*(?:[eE][-+]?\d+)?(?: ?({NAME})(?:/{NAME})*)?|({NAME})")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]*[1-9][\d.,]*(?:[eE][-+]?\d+)?")


def words_of(text: str) -> Iterator[str]:
    """Yield the words of a statement that a name would replace."""
    for found in _WORD.finditer(_NO_NAMES.sub(" ; ", text)):
        if found[2] and found[2] not in FUNCTIONS:
            yield from dict.fromkeys([found[2], found[2].removesuffix(UNCERTAINTY)])
        elif found[1] and not is_everyday(found[1]):
            yield from re.findall(NAME, found[0][found.start(1) - found.start() :])


class Template:
    """A worksheet's lines, and the arithmetic of --get that follows them."""

    def __init__(self, lines: Sequence[Line], gets: Sequence[Line] = ()) -> None:
        self.lines, self.gets = lines, gets
        self.set_by = {line.name: line for line in reversed(lines) if line.name}  # each name's first line
        texts = [line.body for line in (*lines, *gets)]
        self.names = {*self.set_by, *(word for text in texts for word in words_of(text))}

    def require_name(self, name: str, flag: str) -> None:
        if name not in self.names:
            remedy = did_you_mean(
                name, sorted(self.names), "Set one of its names, or use this one in a line."
            )
            raise InputError(f"{flag}: the worksheet never uses {quoted(name)}. {remedy}")

    def require_unit(self, name: str, text: str, label: str, remedy: str) -> None:
        """Refuse a bare number in place of a line whose value has a unit."""
        if name not in self.set_by or not _PLAIN_NUMBER.fullmatch(text):
            return
        line = self.set_by[name]
        try:
            amount = calculate(line.body, Names({})).value.amount
        except OrbitError:  # it is a command, or needs other lines
            return
        if amount and amount.dimension != NONE:
            raise UnitError(f"{label} needs a unit, as {quoted(line.code)} has. {remedy}")

    def set_again(self, names: Sequence[str]) -> Iterator[str]:
        """Yield a warning for each later line that discards the value of one of these names."""
        for line in self.lines:
            name = line.name or ""
            if name in names and line != self.set_by[name] and name not in set(words_of(line.body)):
                yield f"worksheet line {line.number} sets {line.name} again, and holds from there on."

    def lines_with(self, values: Mapping[str, str]) -> list[Line]:
        """Return the lines with some names set. A line that is added has a number below zero."""
        supplied = [name for name in values if name not in self.set_by]
        added = [Line(n, f"{name} = {values[name]}") for n, name in enumerate(supplied, -len(supplied))]
        replaced = {self.set_by[name].number: name for name in values if name in self.set_by}
        return added + [
            line._replace(code=f"{name} = {values[name]}") if (name := replaced.get(line.number)) else line
            for line in self.lines
        ]
