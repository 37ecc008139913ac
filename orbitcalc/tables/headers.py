"""Which columns are givens, in every format: by their headers, by what the format says, or by --column."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from orbitcalc.core.catalogue import START, is_vector, named, normal_name
from orbitcalc.core.errors import InputError, did_you_mean, nearest, quoted
from orbitcalc.core.question import PARAMETER
from orbitcalc.reading.text import checked_text
from orbitcalc.solver.command import Command
from orbitcalc.tables.contents import Contents, Source
from orbitcalc.tables.mappings import mapped, numbered_columns
from orbitcalc.tables.titles import matches, name_and_unit, some

Meaning = tuple[str, int | None]  # a name, and which of its components
NOTHING: Meaning = ("", None)


class Headers:
    def __init__(self, command: Command, mappings: Sequence[str], settings: Mapping[str, Any]) -> None:
        self.command = command
        self._parameters = command.parameters(settings) if command.parameters else []
        # A flag's setting holds for every row; otherwise each row may have its own.
        self._settings = {
            s.name: s.type for s in command.settings if s.type in (bool, str) and not settings[s.name]
        }
        self._overruled = {s.name for s in command.settings if s.type in (bool, str)} - set(self._settings)
        self._takes = [*command.takes, *self._settings, *(PARAMETER + name for name in self._parameters)]
        self.mappings = [self._mapping(checked_text(text, "--column")) for text in mappings]

    def is_given(self, name: str) -> bool:
        """Whether a column that stands for this name is a given in every row that fills it."""
        return name in self._takes and not self.command.passes_through(name)

    def sources(self, contents: Contents) -> list[Source]:
        titles = contents.titles
        if self.mappings:
            sources = [mapped(name, target, titles) for name, target in self.mappings]
        elif contents.sources:
            sources = self._of_the_format(contents)
        else:
            sources = self._by_title(contents)
            self._check(sources, contents)
            if contents.all_needed or all(source.optional for source in sources):
                sources = [source._replace(optional=False) for source in sources]
        return [source._replace(setting=self._settings.get(source.name)) for source in sources]

    def meaning(self, title: str) -> Meaning:
        """What a header names, whether or not this command takes it."""
        stem = name_and_unit(title)[0]
        if match := re.fullmatch(r"(.+)_([xyz])", normal_name(stem)):
            name = self._meant(match[1])
            if is_vector(name):
                return name, "xyz".index(match[2])
        return self._meant(stem), None

    def recognised(self, titles: Sequence[str]) -> int:
        """How well a line would do as the header."""
        if not self.mappings:
            return sum(self.meaning(title)[0] in self._takes for title in titles if not title[:1].isdigit())
        wanted = {part for _, target in self.mappings for part in (target, *re.split("[,:]", target))}
        return sum(bool(matches(part, titles)) for part in wanted)

    def numbered(self) -> list[int]:
        """The columns that are mapped, if all are mapped by number."""
        found = [numbered_columns(target) for _, target in self.mappings]
        return [index for indices in found for index in indices] if all(found) else []

    def near_misses(self, titles: Sequence[str]) -> list[str]:
        """A warning for each column that was probably meant as a given, and is not one."""
        warnings = []
        for title in () if self.mappings else titles[:200]:
            stem = normal_name(name_and_unit(title)[0])
            if stem in self._overruled:
                warnings.append(f"column {quoted(title)} is not used, since --{stem} is given.")
            elif not self.meaning(title)[0] and (close := nearest(stem, self._takes, cutoff=0.85)):
                warnings.append(f"column {quoted(title)} is not used. Did you mean {close[0]}?")
        return warnings

    @property
    def example(self) -> str:
        """A given to show in advice."""
        return next((name for name in ("period", "speed", "radius") if name in self._takes), self._takes[0])

    def _mapping(self, text: str) -> tuple[str, str]:
        typed, equals, target = text.partition("=")
        if not equals or not target.strip():
            raise InputError(f"--column needs NAME=HEADER[:UNIT], as in periapsis=q:au, not {quoted(text)}.")
        if (name := self._meant(typed)) not in self._takes:
            remedy = did_you_mean(normal_name(typed), self._takes, "--help lists them.", count=2)
            raise InputError(f"--column: {quoted(typed)} is not a given of this command. {remedy}")
        return name, target.strip()

    def _meant(self, typed: str) -> str:
        if typed.strip() in self._parameters:
            return PARAMETER + typed.strip()
        if normal_name(typed) in ("body", *self._settings):
            return normal_name(typed)
        quantity = named(typed)
        return quantity.name if quantity else ""

    def _of_the_format(self, contents: Contents) -> list[Source]:
        """Beside the format's own columns, one that a user added counts if its header has a unit."""
        if not self.is_given(contents.sources[0].name):
            raise InputError(
                f"--input: {self.command.name} cannot use the orbits in this file. "
                "Use classify or propagate, or choose the givens with --column."
            )
        own = [source for source in contents.sources if self.is_given(source.name)]
        passed = {*contents.passed, *(index for source in contents.sources for index in source.indices)}
        added = self._by_title(contents._replace(passed=passed))
        return own + [source for source in added if all(source.units)]

    def _by_title(self, contents: Contents) -> list[Source]:
        titles = contents.titles
        meanings = [NOTHING if n in contents.passed else self.meaning(t) for n, t in enumerate(titles)]
        if ("initial_radius", None) in meanings and "time" in self._takes:
            meanings = [(_as_start(name), axis) for name, axis in meanings]
        needed = sources_of([each if self.is_given(each[0]) else NOTHING for each in meanings], titles)
        # Release 1.0.0 passed these through, so they may hold anything, such as half a vector.
        others = [
            (name, axis)
            if self.command.passes_through(name) and (axis is None or (name, 1) in meanings)
            else NOTHING
            for name, axis in meanings
        ]
        return needed + [source._replace(optional=True) for source in sources_of(others, titles)]

    def _check(self, sources: Sequence[Source], contents: Contents) -> None:
        if not sources:
            raise InputError(
                f"--input: no column names a given of this command, among {some(contents.titles)}. "
                f"Rename one, or map it, as in --column {self.example}=HEADER:UNIT."
            )
        stems = (name_and_unit(t)[0] for n, t in enumerate(contents.titles) if n not in contents.passed)
        if "mass1" in self._takes and "mass" in map(normal_name, stems):
            raise InputError(
                "--input: a column named mass could be either body's. "
                "Call it mass1 or mass2, or choose the givens with --column."
            )


def sources_of(meanings: Sequence[Meaning], titles: Sequence[str]) -> list[Source]:
    """A source for each named column, with a vector's components joined."""
    unused: dict[Meaning, list[int]] = {}
    for index in reversed(range(len(meanings))):
        unused.setdefault(meanings[index], []).append(index)
    sources = []
    for index, (name, axis) in enumerate(meanings):
        if not name or axis:
            continue
        indices = [index]
        if axis == 0:
            if not unused.get((name, 1)):
                raise InputError(
                    f"--input: column {quoted(titles[index])} needs a column {name}_y beside it."
                )
            indices += [unused[name, other].pop() for other in (1, 2) if unused.get((name, other))]
        units = tuple(name_and_unit(titles[each])[1] for each in indices)
        sources.append(Source(name, f"column {quoted(titles[index])}", tuple(indices), units))
    return sources


def _as_start(name: str) -> str:
    """In our own output with a start and an end, the plain names are the end's. The start is the given."""
    if name.startswith("initial_"):
        return name.removeprefix("initial_")
    return "" if name in START or name.startswith("to_") else name
