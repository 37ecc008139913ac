"""Which columns are givens, in every format: by their headers, by what the format says, or by --column."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import Any, NamedTuple

from orbitcalc.commands.listing import TYPO_SIMILARITY, usual_names, worth_suggesting
from orbitcalc.core.catalogue import (
    INITIAL,
    QUANTITIES,
    START,
    TO,
    having,
    is_vector,
    named,
    normal_name,
    plain_name,
)
from orbitcalc.core.errors import THE_COMMAND, InputError, Suggestion, did_you_mean, nearest, quoted
from orbitcalc.core.kinds import DATE
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.traits import Trait
from orbitcalc.reading.text import checked_text
from orbitcalc.solver.command import Command
from orbitcalc.tables.contents import Contents, Source
from orbitcalc.tables.mappings import mapped, numbered_columns
from orbitcalc.tables.own_records import SOLUTION
from orbitcalc.tables.sigma_columns import uncertain_name
from orbitcalc.tables.titles import first_few, matches, name_and_unit
from orbitcalc.tables.wordings import Wordings

MOST_COMPARED = 200  # headers, in the search for misspelt ones


class Meaning(NamedTuple):
    """What a header names."""

    name: str
    axis: int | None = None  # which component of a vector, counted from 0 for x


NOTHING = Meaning("")


class Headers:
    """What a file's headers mean to one command, given its flags."""

    has_free_text = False  # a given's column may hold any words, as students' answers do

    def __init__(self, command: Command, mappings: Sequence[str], settings: Mapping[str, Any]) -> None:
        """`mappings` are the texts of --column, and `settings` are those that the flags have set."""
        self.command = command
        self._parameters = command.parameters(settings) if command.parameters else []
        # A flag's setting holds for every row. Otherwise each row may have its own.
        per_row = {each.name: each.type for each in command.settings if each.type in (bool, str)}
        self._overruled = {name for name in per_row if settings[name]}
        self._settings = {name: kind for name, kind in per_row.items() if name not in self._overruled}
        self._takes = [*command.takes, *self._settings, *(PARAMETER + name for name in self._parameters)]
        self._wordings: Wordings | None = Wordings(command)
        self._has_solution_flag = settings.get("solution") is not None
        self.mappings: list[tuple[str, str]] = []  # each given's name, with its HEADER[:UNIT]
        self.sigma_mappings: list[tuple[str, str]] = []  # the same, for uncertainties
        for text in mappings:
            self._add_mapping(checked_text(text, "--column"))

    def released_only(self) -> "Headers":
        """Return a copy that knows only the givens that a release had, by their exact names."""
        narrowed = self.exact_only()
        narrowed._takes = [name for name in self._takes if not self.is_unreleased(name)]
        return narrowed

    def exact_only(self) -> "Headers":
        """Return a copy that does not know the usual wordings of a name."""
        narrowed = copy(self)
        narrowed._wordings = None
        return narrowed

    def is_unreleased(self, name: str) -> bool:
        """Return whether a name is a given that no release had, so a user's own column may well bear it."""
        return self.command.passes_through(name) and not self.command.is_released(name)

    def is_given(self, name: str) -> bool:
        """Return whether a column of this name is required: a given in every row that fills it."""
        return name in self._takes and not self.command.passes_through(name)

    def sources(self, contents: Contents, flags: Collection[str] = ()) -> list[Source]:
        """Return where in the table each given is. `flags` names the givens that flags supply."""
        titles = contents.titles
        if self.mappings:
            sources = [mapped(name, target, titles) for name, target in self.mappings]
        elif contents.sources:
            sources = self._by_format(contents)
        elif contents.all_needed:
            sources = [source._replace(optional=False) for source in self._by_title(contents)]
            self._refuse_if_unclear(sources, contents)
        else:
            sources = self._of_a_users_file(contents, flags)
        sources = [source._replace(setting=self._settings.get(source.name)) for source in sources]
        if contents.all_needed and SOLUTION in titles and not (self.mappings or self._has_solution_flag):
            sources.append(Source(SOLUTION, SOLUTION, (titles.index(SOLUTION),), ("",), setting=int))
        return sources

    def meaning(self, title: str) -> Meaning:
        """Return what a header names, whether or not this command takes it."""
        stem = name_and_unit(title)[0]
        if match := re.fullmatch(r"(.+)_([xyz])", normal_name(stem)):
            name = self._name_meant(match[1])
            if is_vector(name):
                return Meaning(name, "xyz".index(match[2]))
        return Meaning(self._name_meant(stem))

    def count_recognised(self, titles: Sequence[str]) -> int:
        """Return how many titles name a given or a mapped column, which is how well they do as a header."""
        if not self.mappings:
            words = [title for title in titles if not title[:1].isdigit()]
            exact = sum(self.meaning(title).name in self._takes for title in words)
            return exact + sum(bool(self._wording(title)) for title in words[:MOST_COMPARED])
        wanted = {part for _, target in self.mappings for part in (target, *re.split("[,:]", target))}
        return sum(bool(matches(part, titles)) for part in wanted)

    def numbered_indices(self) -> list[int]:
        """Return the columns that are mapped, if all are mapped by number."""
        found = [numbered_columns(target) for _, target in self.mappings]
        return [index for indices in found for index in indices] if all(found) else []

    def near_misses(self, titles: Sequence[str]) -> list[str]:
        """Return a warning for each column that was probably meant as a given, and is not one."""
        if self.mappings:
            return []
        warnings = []
        usual = usual_names(self.command, self._takes)
        for title in titles[:MOST_COMPARED]:
            stem = normal_name(name_and_unit(title)[0])
            if stem in self._overruled:
                warnings.append(f"column {quoted(title)} is not used, since --{stem} is given.")
            elif not self.meaning(title).name and (close := nearest(stem, usual, cutoff=TYPO_SIMILARITY)):
                warnings.append(f"column {quoted(title)} is not used. Did you mean {close[0]}?")
        return warnings

    @property
    def example(self) -> str:
        """The name of a given to show in advice."""
        return next((name for name in ("period", "speed", "radius") if name in self._takes), self._takes[0])

    def _add_mapping(self, text: str) -> None:
        """Take in a text of --column, which maps a given or its uncertainty."""
        typed, equals, target = text.partition("=")
        if not equals or not target.strip():
            raise InputError(f"--column needs NAME=HEADER[:UNIT], as in periapsis=q:au, not {quoted(text)}.")
        if (name := self._name_meant(typed)) in self._takes:
            self.mappings.append((name, target.strip()))
        elif (name := self._name_meant(uncertain_name(typed))) in self._takes:
            self.sigma_mappings.append((name, target.strip()))
        else:
            candidates = worth_suggesting(self.command, normal_name(typed), self._takes)
            remedy = did_you_mean(normal_name(typed), candidates, "--help lists them.", count=2)
            raise InputError(f"--column: {quoted(typed)} is not a given of this command. {remedy}")

    def _wording(self, title: str) -> tuple[str, str] | None:
        """Return the given and the unit that a header means, if it is a usual wording and no exact name."""
        if not self._wordings or self.meaning(title).name:
            return None
        return self._wordings.given_in(title)

    def _name_meant(self, typed: str) -> str:
        """Return the name of the constant, setting or quantity that a text means, or "" for none."""
        if typed.strip() in self._parameters:
            return PARAMETER + typed.strip()
        if normal_name(typed) in ("body", *self._settings):
            return normal_name(typed)
        quantity = named(typed)
        return quantity.name if quantity else ""

    def _by_format(self, contents: Contents) -> list[Source]:
        """Return a format's own columns, and any that a user added with a unit in the header."""
        if not self.is_given(contents.sources[0].name):
            raise InputError(
                f"--input: {self.command.name} cannot use the orbits in this file. "
                "Choose the givens with --column."
            ).suggesting(
                *(Suggestion("Or use {}.", {THE_COMMAND: name}) for name in ("classify", "propagate"))
            )

        def is_needed(source: Source) -> bool:
            is_date = (
                source.name in QUANTITIES and QUANTITIES[source.name].kind is DATE
            )  # --date called for it
            return is_date or self.is_given(source.name)

        own = [
            source._replace(optional=not is_needed(source))
            for source in contents.sources
            if is_needed(source) or (source.expected and source.name in self._takes)
        ]
        passed = {*contents.passed, *(index for source in contents.sources for index in source.indices)}
        added = self._by_title(contents._replace(passed=passed))
        return own + [source for source in added if all(source.units)]

    def _of_a_users_file(self, contents: Contents, flags: Collection[str]) -> list[Source]:
        """Return the givens in a file of no known layout, each marked with when it is to be used."""
        exact = self._by_title(contents)
        loose = self._by_wording(contents, taken={*flags, *(source.name for source in exact)})
        self._refuse_if_unclear([*exact, *loose], contents)
        if not exact:
            return [source._replace(optional=False, tentative=False) for source in loose]
        if all(source.optional for source in exact):
            return [*self._with_some_required(exact), *loose]
        tentative = set(self.command.tentative) - set(flags)
        if all(source.optional or source.name in tentative for source in exact):
            tentative = set()  # nothing else poses a problem
        # Beside a body's name or mass, a period or an eccentricity may be that of the body's own orbit.
        lists_bodies = any(source.name in ("body", *having(Trait.STRENGTH)) for source in exact)
        of_an_orbit = having(Trait.ORBIT_COLUMN)
        return [
            source._replace(optional=True, tentative=True)
            if source.name in tentative
            else source._replace(incidental=source.name in of_an_orbit and (lists_bodies or source.loose))
            for source in (*exact, *loose)
        ]

    def _by_wording(self, contents: Contents, taken: Collection[str]) -> list[Source]:
        """Return a source for the first usual wording of each given that is not `taken`."""
        sources: dict[str, Source] = {}
        for index, title in enumerate(contents.titles[:MOST_COMPARED]):
            if index in contents.passed or not (wording := self._wording(title)):
                continue
            name, unit = wording
            if name not in taken and name not in sources:
                source = Source(name, f"column {quoted(title)}", (index,), (unit,), loose=True)
                sources[name] = source._replace(optional=True, tentative=self.is_given(name))
        return list(sources.values())

    def _by_title(self, contents: Contents) -> list[Source]:
        """Return a source for each column whose header names a given, the required ones first."""
        titles = contents.titles
        meanings = [
            NOTHING if n in contents.passed else self.meaning(title) for n, title in enumerate(titles)
        ]
        if Meaning(START["radius"]) in meanings and "time" in self._takes:
            meanings = [Meaning(_as_start(name), axis) for name, axis in meanings]
        required = [each if self.is_given(each.name) else NOTHING for each in meanings]
        # A release passed these through, so they may hold anything, such as half a vector.
        optional = [each if self.command.passes_through(each.name) else NOTHING for each in meanings]
        optional = _without_half_vectors(optional)
        return [
            *sources_of(required, titles),
            *(source._replace(optional=True) for source in sources_of(optional, titles)),
        ]

    def _with_some_required(self, sources: Sequence[Source]) -> list[Source]:
        """Make required the columns of a file that has only optional ones, as nothing else poses a problem.

        Beside a released given, an unreleased one stays optional, since a release solved the file without it.
        """
        released = [source for source in sources if not self.is_unreleased(source.name)]
        return [source._replace(optional=bool(released) and source not in released) for source in sources]

    def _refuse_if_unclear(self, sources: Sequence[Source], contents: Contents) -> None:
        """Raise an error if no column is a given, or if one could be either body's mass."""
        if not sources:
            raise InputError(
                f"--input: no column names a given of this command, among {first_few(contents.titles)}. "
                f"Rename one, or map it, as in --column {self.example}=HEADER:UNIT."
            )
        stems = (name_and_unit(t)[0] for n, t in enumerate(contents.titles) if n not in contents.passed)
        if "mass1" in self._takes and "mass" in map(normal_name, stems):
            raise InputError(
                "--input: a column named mass could be either body's. "
                "Call it mass1 or mass2, or choose the givens with --column."
            )


def sources_of(meanings: Sequence[Meaning], titles: Sequence[str]) -> list[Source]:
    """Return a source for each named column, with a vector's components joined."""
    unused: dict[Meaning, list[int]] = {}
    for index in reversed(range(len(meanings))):
        unused.setdefault(meanings[index], []).append(index)
    sources = []
    for index, (name, axis) in enumerate(meanings):
        if not name or axis in (1, 2):  # y and z are taken with their x
            continue
        indices = [index]
        if axis == 0:
            if not unused.get(Meaning(name, 1)):
                raise InputError(
                    f"--input: column {quoted(titles[index])} needs a column {name}_y beside it."
                )
            others = (Meaning(name, 1), Meaning(name, 2))
            indices += [unused[other].pop() for other in others if unused.get(other)]
        units = tuple(name_and_unit(titles[each])[1] for each in indices)
        sources.append(Source(name, f"column {quoted(titles[index])}", tuple(indices), units))
    return sources


def _without_half_vectors(meanings: Sequence[Meaning]) -> list[Meaning]:
    """Return the meanings without each x component that has no y component to go with it."""
    unpaired = Counter(name for name, axis in meanings if axis == 1)
    whole = []
    for meaning in meanings:
        if meaning.axis == 0:
            unpaired[meaning.name] -= 1
        whole.append(NOTHING if meaning.axis == 0 and unpaired[meaning.name] < 0 else meaning)
    return whole


def _as_start(name: str) -> str:
    """Return the given that a column stands for, in our own output with a start and an end, or "" for none.

    There the plain names of a point are the end's. It is the start that poses the problem again.
    """
    if name in INITIAL.variables:
        return plain_name(name)
    return "" if name in START or name in TO.variables else name
