"""Which columns are givens: by their headers, or by --column."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from orbitcalc.core.catalogue import QUANTITIES, is_vector, named, normal_name
from orbitcalc.core.errors import InputError, did_you_mean, listed, nearest, quoted
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.reading.text import checked_text
from orbitcalc.solver.solution import Problem

_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))")
_NO_UNIT = {"-", "1", "none", "unitless", "dimensionless"}
MOST_LISTED = 8


class Source(NamedTuple):
    """Where one given is in the table."""

    name: str
    label: str
    indices: tuple[int, ...]  # one column, or a vector's two or three
    units: tuple[str, ...]  # each one's, or empty if it is in the cells
    setting: type | None = None  # if it is not a quantity


def name_and_unit(title: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(title) if len(title) < 200 else None
    if not match:
        return title, ""
    unit = (match[2] or match[3] or "").strip().removeprefix("in ")
    return match[1], "" if unit.lower() in _NO_UNIT else unit


class Headers:
    def __init__(self, problem: Problem, mappings: Sequence[str], settings: Mapping[str, Any]) -> None:
        self.problem = problem
        self._parameters = problem.parameters(settings) if problem.parameters else []
        # A flag's setting holds for every row; otherwise each row may have its own.
        self._settings = {
            s.name: s.type for s in problem.settings if s.type in (bool, str) and not settings[s.name]
        }
        self._overruled = {s.name for s in problem.settings if s.type in (bool, str)} - set(self._settings)
        self._takes = [*problem.takes, *self._settings, *(PARAMETER + name for name in self._parameters)]
        self.mappings = [self._mapping(checked_text(text, "--column")) for text in mappings]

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

    def near_misses(self, titles: Sequence[str]) -> list[str]:
        """A warning for each column that was probably meant as a given, and is not one."""
        warnings = []
        for title in () if self.mappings else titles[:200]:
            stem = normal_name(name_and_unit(title)[0])
            if stem in self._overruled:
                warnings.append(f"column {quoted(title)} is not used, since --{stem} is given.")
            elif not self._given(title)[0] and (close := nearest(stem, self._takes, cutoff=0.85)):
                warnings.append(f"column {quoted(title)} is not used. Did you mean {close[0]}?")
        return warnings

    def earlier_results(self, titles: Sequence[str]) -> set[int]:
        """The columns of our own CSV that this run will write afresh."""
        if titles[-1] != "error":
            return set()
        stems = (re.sub(r"_uncertainty\b", "", title) for title in titles)
        written = {*self.problem.results}
        fresh = {
            n
            for n, stem in enumerate(stems)
            if re.fullmatch(r"[a-z0-9_]+( \[.*\])?", stem) and self._given(stem)[0] in written
        }
        return {len(titles) - 1} | (set() if self.mappings else fresh)

    def _given(self, title: str) -> tuple[str, int | None]:
        """The given that a header names, and which of its components."""
        stem = name_and_unit(title)[0]
        if match := re.fullmatch(r"(.+)_([xyz])", normal_name(stem)):
            name = self._meant(match[1])
            if is_vector(name):
                return name, "xyz".index(match[2])
        return self._meant(stem), None

    def recognised(self, titles: Sequence[str]) -> int:
        """How well a line would do as the header."""
        if not self.mappings:
            return sum(self._given(title)[0] in self._takes for title in titles)
        wanted = (part for _, target in self.mappings for part in (target, *re.split("[,:]", target)))
        return sum(bool(_matches(part, titles)) for part in wanted)

    def sources(self, titles: Sequence[str]) -> list[Source]:
        if self.mappings:
            return self._typed([_mapped(name, target, titles) for name, target in self.mappings])
        givens = [self._given(title) for title in titles]
        if any(name == "initial_radius" for name, _ in givens) and "time" in self._takes:
            givens = [(_as_start(name), axis) for name, axis in givens]
        sources: list[Source] = []
        for index, (name, axis) in enumerate(givens):
            if name not in self._takes or axis:
                continue
            indices = (index,) if axis is None else _components(givens, index, titles)
            units = tuple(name_and_unit(titles[each])[1] for each in indices)
            sources.append(Source(name, f"column {quoted(titles[index])}", indices, units))
        if not sources:
            example = self._takes[0]
            raise InputError(
                f"--input: no column names a given of this command, among {_some(titles)}. "
                f"Rename one, or map it, as in --column {example}=HEADER:UNIT."
            )
        if "mass1" in self._takes and "mass" in (normal_name(name_and_unit(t)[0]) for t in titles):
            raise InputError(
                "--input: a column named mass could be either body's. "
                "Call it mass1 or mass2, or choose the givens with --column."
            )
        return self._typed(sources)

    def _typed(self, sources: list[Source]) -> list[Source]:
        return [source._replace(setting=self._settings.get(source.name)) for source in sources]


def _as_start(name: str) -> str:
    """In our own output with a start and an end, the plain names are the end's. The start is the given."""
    if name.startswith("initial_"):
        return name.removeprefix("initial_")
    return "" if f"initial_{name}" in QUANTITIES or name.startswith("to_") else name


def _components(givens: list[tuple[str, int | None]], x: int, titles: Sequence[str]) -> tuple[int, ...]:
    name = givens[x][0]
    found = [[n for n, given in enumerate(givens) if given == (name, axis)] for axis in range(3)]
    nth = found[0].index(x)
    if len(found[1]) <= nth:
        raise InputError(f"--input: column {quoted(titles[x])} needs a column {name}_y beside it.")
    return tuple(indices[nth] for indices in found if len(indices) > nth)


def _matches(wanted: str, titles: Sequence[str]) -> list[int]:
    """Exact case first: q and Q may be different columns."""
    for same in (str.strip, normal_name):
        for whole in (True, False):
            spelled = (same(title if whole else name_and_unit(title)[0]) for title in titles)
            if found := [index for index, title in enumerate(spelled) if title and title == same(wanted)]:
                return found
    return []


def _mapped(name: str, target: str, titles: Sequence[str]) -> Source:
    header, unit = target, ""
    if ":" in target and not _matches(target, titles):
        header, _, unit = target.rpartition(":")
    vector = is_vector(name)
    parts = header.split(",") if vector and not _matches(header, titles) else [header]
    if len(parts) > 3:
        raise InputError(f"--column {name} takes two or three headers, as in {name}=x,y,z:km.")
    indices = []
    for part in parts:
        found = _matches(part, titles)
        if not found:
            remedy = did_you_mean(part, titles, f"The header has {_some(titles)}.")
            raise InputError(f"--column {name}: there is no column {quoted(part)}. {remedy}")
        if len({titles[index] for index in found}) > 1:
            either = listed((quoted(titles[index]) for index in found[:MOST_LISTED]), "or")
            raise InputError(f"--column {name}: {quoted(part)} could be {either}. Type it exactly.")
        indices.append(found[0])
    units = tuple(unit.strip() or name_and_unit(titles[index])[1] for index in indices)
    return Source(name, f"column {quoted(header)}", tuple(indices), units)


def _some(titles: Sequence[str]) -> str:
    more = [f"{len(titles) - MOST_LISTED} more"] * (len(titles) > MOST_LISTED)
    return listed([*map(quoted, titles[:MOST_LISTED]), *more])
