"""A worksheet as a template: the names that can be set from outside it, and its lines with them set."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

from orbitcalc.core.errors import InputError, OrbitError, UnitError, did_you_mean, quoted
from orbitcalc.core.units.dimensions import NONE
from orbitcalc.core.units.spellings import is_everyday
from orbitcalc.reading.amounts import FUNCTIONS
from orbitcalc.reading.results import UNCERTAINTY
from orbitcalc.worksheets.arithmetic import calculate
from orbitcalc.worksheets.names import Names
from orbitcalc.worksheets.syntax import NAME, Line, check_parts, without_hint_flag, without_symbols_flag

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
_CHECK_FLAG = re.compile(r"""--check[ =]["']?[^=]+=(\S+)""")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]*[1-9][\d.,]*(?:[eE][-+]?\d+)?")


def words_of(text: str) -> Iterator[str]:
    """Yield the words of a statement that a name would replace."""
    for found in _WORD.finditer(_NO_NAMES.sub(" ; ", text)):
        if found[2] and found[2] not in FUNCTIONS:
            yield from dict.fromkeys([found[2], found[2].removesuffix(UNCERTAINTY)])
        elif found[1] and not is_everyday(found[1]):
            yield from re.findall(NAME, found[0][found.start(1) - found.start() :])


def _sides(line: Line) -> tuple[str, str]:
    """Return the two sides of a check line, or else the whole statement and nothing."""
    with suppress(InputError):  # which the line will report when it runs
        if sides := check_parts(without_symbols_flag(without_hint_flag(line))):
            return sides
    return line.body, ""


def _split_at_answers(line: Line) -> tuple[str, str]:
    """Return a statement without what it gives as answers, and those answers."""
    others, claimed = _sides(line)
    return _CHECK_FLAG.sub(" ", others), " ; ".join([claimed, *_CHECK_FLAG.findall(others)])


class Template:
    """A worksheet's lines, and the arithmetic of --get that follows them."""

    def __init__(self, lines: Sequence[Line], gets: Sequence[Line] = ()) -> None:
        self.lines, self.gets = lines, gets
        self.set_by = {line.name: line for line in reversed(lines) if line.name}  # each name's first line
        texts = [line.body for line in (*lines, *gets)]
        self.names = {*self.set_by, *(word for text in texts for word in words_of(text))}
        # The names that stand only on the right of checks, with those lines. They are students' answers.
        self.questions: dict[str, list[Line]] = {}
        elsewhere = set(self.set_by)
        for line in lines:
            others, claimed = _split_at_answers(line)
            elsewhere.update(words_of(others))
            for word in words_of(claimed):
                self.questions.setdefault(word, []).append(line)
        self.questions = {name: each for name, each in self.questions.items() if name not in elsewhere}

    def require_question(self, name: str) -> None:
        """Refuse an answer's name unless it stands alone on the right of one check, and nowhere else."""
        line, *others = self.questions[name]
        if others:
            raise InputError(
                f"worksheet lines {line.number} and {others[0].number} both check {name}. "
                "Give each answer a column of its own."
            )
        if name not in self.lone_answers:
            raise InputError(
                f"worksheet line {line.number}: the answer {name} must stand alone, as in check low.speed = "
                f"{name}. Put its unit in its header or, if it is no answer, set it on a line."
            )
        if any(name in set(words_of(get.body)) for get in self.gets):
            raise InputError(f"--get: {name} is a student's answer, which may be any text. Leave it out.")

    @cached_property
    def lone_answers(self) -> dict[str, Line]:
        """The questions that are the whole right side of a check line."""
        found = ((name, lines[0]) for name, lines in self.questions.items())
        return {
            name: line for name, line in found if _sides(line)[1] == name and line == self.questions[name][-1]
        }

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
        codes = {}  # by the number of the line that each replaces
        for name, value in values.items():
            if line := self.set_by.get(name):
                codes[line.number] = f"{name} = {value}"
            elif line := self.lone_answers.get(name):  # in place, since a mark rests on the digits typed
                start, _, end = re.split(rf"(?<=[=≈])( ?\W?{name}\b\S?)", line.code, maxsplit=1)
                codes[line.number] = f"{start} {value}{end}"
        supplied = [name for name in values if name not in self.set_by and name not in self.lone_answers]
        added = [Line(n, f"{name} = {values[name]}") for n, name in enumerate(supplied, -len(supplied))]
        return added + [line._replace(code=codes.get(line.number, line.code)) for line in self.lines]
