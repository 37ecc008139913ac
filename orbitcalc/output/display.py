"""Which results to show, and in which units."""

from collections.abc import Mapping, Sequence
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES, result_named
from orbitcalc.core.errors import InputError, UnitError, did_you_mean, quoted
from orbitcalc.core.quantity import Quantity, Renamed
from orbitcalc.core.tokens import split_outside_brackets
from orbitcalc.core.traits import Trait
from orbitcalc.core.unit_choice import UNIT_SYSTEMS, kinds_in_scene
from orbitcalc.core.units import identify, scale_for, size_of, unit_for
from orbitcalc.core.units.spellings import SYNONYMS
from orbitcalc.core.wording import DIGITS
from orbitcalc.output.typed import (
    LARGEST_READABLE,
    SMALLEST_READABLE,
    Typed,
    is_imperial,
    typed_in_a_suitable_unit,
)
from orbitcalc.reading.conversion import split_unit
from orbitcalc.reading.results import meant_among, read_result, renamed
from orbitcalc.reading.text import checked_text, typed_scale
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution

MOST_DIGITS = 17  # enough to tell any two floats apart
# A value that suits one of these units is shown in it, whatever unit the other values use.
_NEVER_SHARED = ("pc", "Msun", "Mjup", "Mearth")


class DisplayUnit(NamedTuple):
    """A unit to show a result in."""

    unit: str
    scale: float  # its size in SI
    ladder: tuple[tuple[float, str], ...] = ()  # the units that people get instead, by size, as for a Kind
    figures: int | None = None  # from --round: how many significant ones a machine format keeps


def shown_in(unit: str) -> DisplayUnit:
    return DisplayUnit(unit, size_of(unit))


class Display(NamedTuple):
    """The user's choice of results, units and digits."""

    digits: int = DIGITS
    everything: bool = False  # from --all
    wanted: tuple[tuple[str, DisplayUnit | None], ...] = ()  # from --get
    units: Mapping[str | kinds.Kind, DisplayUnit] = MappingProxyType({})  # by name, or for a whole kind
    typed: tuple[Typed, ...] = ()  # the givens' flags
    preferred: Mapping[str | kinds.Kind, DisplayUnit] = MappingProxyType({})  # the same, from the user's file
    figures: int | None = None  # from --round

    def for_people(self, solutions: Sequence[Solution]) -> "Display":
        """Return the display with the file's units where no flag chooses. Natural units take none."""
        overruled = [
            key for key in self.preferred if isinstance(key, str) and QUANTITIES[key].kind in self.units
        ]
        kept = {key: unit for key, unit in self.preferred.items() if key not in overruled}
        natural = any(each.natural for each in solutions)
        return self._replace(units={**({} if natural else kept), **self.units}, preferred={})

    def chosen(self, name: str, kind: kinds.Kind) -> DisplayUnit | None:
        """Return the unit that the user chose for a result, if any. `kind` is its kind in this problem."""
        from_get = next((unit for each, unit in self.wanted if each == name), None)
        unit = from_get or self.units.get(name) or self.units.get(QUANTITIES[name].kind)
        if kind is kinds.RATIO:
            return None
        if unit and kind is not QUANTITIES[name].kind:
            raise InputError("these numbers are in natural units, so --unit and NAME:UNIT do not apply.")
        return unit

    def machine_unit(self, name: str, kind: kinds.Kind) -> DisplayUnit:
        unit = self.chosen(name, kind) or shown_in(kind.machine)
        return unit._replace(figures=self.figures) if kind.numeric else unit

    def machine_columns(
        self, solutions: Sequence[Solution], names: Sequence[str]
    ) -> list[tuple[str, DisplayUnit]]:
        """Return the results of --get, or else those named, each with its unit for a machine format."""
        columns = []
        for name, unit in self.wanted or [(name, None) for name in names]:
            # --get may ask for one result twice, in different units.
            alone = self._replace(wanted=((name, unit),))
            columns.append((name, alone.machine_unit(name, _kind_of(solutions, name))))
        return columns

    def readable_units(self, solutions: Sequence[Solution], names: Sequence[str]) -> dict[str, DisplayUnit]:
        """Return a unit that suits each result.

        Results of one kind share the unit that suits their median, or the median of those in the answer.
        """
        if self.preferred:
            return self.for_people(solutions).readable_units(solutions, names)
        kind_of = {name: _kind_of(solutions, name) for name in names}
        sizes = {name: _median_size(solutions, name) for name in names if kind_of[name].numeric}
        units = {name: DisplayUnit("", 1.0) for name in names}
        scene = kinds_in_scene(each.values for each in solutions)
        family = {name: _family(name, kind_of[name]) for name in sizes}
        answer = {name for each in solutions for name in each.answer}
        for name, size in sizes.items():
            kind = kind_of[name]
            alike = [other for other in sizes if sizes[other] and family[other] == family[name]]
            leading = sorted(sizes[other] for other in answer.intersection(alike) or alike)
            median = leading[len(leading) // 2] if leading else size_of(kind.usual)
            chosen = self.chosen(name, kind)
            is_fixed = chosen and not chosen.ladder
            if kind is kinds.RATIO:
                units[name] = DisplayUnit("×", 1.0)
                continue
            units[name] = chosen if chosen and is_fixed else self.unit_for_size(kind, size, scene, median)
        return units

    def unit_for_size(
        self, kind: kinds.Kind, size: float, scene: Mapping[kinds.Kind, kinds.Kind], family_size: float = 0.0
    ) -> DisplayUnit:
        """Return the unit for a value: the chosen one, or else a typed one, or else one to suit its size."""
        unit = self.units.get(kind)
        if not unit and (typed := typed_in_a_suitable_unit(self.typed, kind, size)):
            return DisplayUnit(typed.unit, typed.given.scale)
        if not unit and is_imperial(self.typed):
            unit = _system("imperial").get(kind)
        if unit and not unit.ladder:
            return unit
        kind = kind._replace(ladder=unit.ladder) if unit else scene.get(kind, kind)
        return _suitable_unit(kind, size, family_size or size)


def _suitable_unit(kind: kinds.Kind, size: float, family_size: float) -> DisplayUnit:
    """Return the unit of a value's family, unless that would bury its number in zeros."""
    shared, own = shown_in(kind.unit_for_size(family_size)), shown_in(kind.unit_for_size(size))
    is_readable = SMALLEST_READABLE <= size / shared.scale < LARGEST_READABLE
    return shared if size == 0 or (is_readable and own.unit not in _NEVER_SHARED) else own


@cache
def _system(name: str) -> dict[str | kinds.Kind, DisplayUnit]:
    """Return the unit of each kind in a system. Of several, the machine formats use the largest."""
    units: dict[str | kinds.Kind, DisplayUnit] = {}
    for kind, spellings in UNIT_SYSTEMS[name].items():
        ladder = ((0.0, spellings[0]), *((size_of(unit), unit) for unit in spellings[1:]))
        units[kind] = shown_in(spellings[-1])._replace(ladder=ladder if len(spellings) > 1 else ())
    return units


def _family(name: str, kind: kinds.Kind) -> tuple[kinds.Kind, bool]:
    """Return a key for the results that share a unit. A drift or the body's day has no say in the orbit's."""
    quantity = QUANTITIES[name]
    is_day = quantity.has(Trait.DAY) and quantity.kind is kinds.TIME
    return kind, quantity.has(Trait.DRIFT) or is_day


def _kind_of(solutions: Sequence[Solution], name: str) -> kinds.Kind:
    return solutions[0].kind_of(name) if solutions else QUANTITIES[name].kind


def _median_size(solutions: Sequence[Solution], name: str) -> float:
    sizes = [np.abs(each.values[name]) for each in solutions if name in each.values]
    if QUANTITIES[name].vector:
        sizes = [each.max(axis=0) for each in sizes]
    ordered = np.sort(np.concatenate(sizes)) if sizes else np.zeros(1)
    return float(ordered[len(ordered) // 2])


def checked_digits(digits: int | None, default: int = DIGITS, flag: str = "--digits") -> int:
    if digits is not None and not 1 <= digits <= MOST_DIGITS:
        raise InputError(f"{flag} must be from 1 to {MOST_DIGITS}.")
    return digits or default


def read_display(
    command: Command, gets: Sequence[str], units: Sequence[str], digits: int, everything: bool
) -> Display:
    """Return the display that the texts of --get and --unit ask for."""
    wanted = [
        _read_get(command, text)
        for get in gets
        for text in split_outside_brackets(checked_text(get, "--get"), ",")
    ]
    keys = [str(name) for name, _ in wanted]
    if twice := [name for name, _ in wanted if isinstance(name, Renamed) and keys.count(str(name)) > 1]:
        raise InputError(f"--get: two results are called {twice[0]}. Give each its own name.")
    chosen: dict[str | kinds.Kind, DisplayUnit] = {}
    for text in units:
        name, equals, unit = checked_text(text, "--unit").rpartition("=")
        if equals:
            quantity = meant_among(name, command.results) or result_named(name, command.results, "--unit")
            chosen[quantity.name] = _unit_of(quantity, unit, "--unit")
        else:
            chosen |= _unit_for_kinds(unit)
    return Display(digits, everything, tuple(wanted), chosen)


def _read_get(command: Command, text: str) -> tuple[str, DisplayUnit | None]:
    own_name, equals, rest = text.partition("=")
    if equals:
        result, shown = _read_get(command, checked_text(rest, f"--get {own_name.strip()}="))
        return renamed(result, own_name.strip(), "--get"), shown
    name, unit = split_unit(text)
    quantity, converted = read_result(name, unit, command.results, "--get", command.natural_units)
    if unit is None:
        return quantity.name, None
    if converted:
        return quantity.name, DisplayUnit(converted.unit, converted.scale)
    return quantity.name, _unit_of(quantity, unit, "--get")


def _unit_of(quantity: Quantity, unit: str, flag: str) -> DisplayUnit:
    label = f"{flag} {quantity.name}"
    if not quantity.kind.numeric:
        raise UnitError(f"{label} is {quantity.kind.noun}, and has no unit.")
    unit = checked_text(unit, f"the unit in {label}")
    return DisplayUnit(unit, typed_scale(quantity, unit, label))


def _unit_for_kinds(text: str) -> dict[str | kinds.Kind, DisplayUnit]:
    """Return a bare --unit as the unit of every kind of result that it can measure, or as a whole system."""
    if text.lower() in UNIT_SYSTEMS:
        return _system(text.lower())
    unit = identify(text)
    fitting = [kind for kind in kinds.NUMERIC_KINDS if unit and scale_for(unit, kind)]
    if not fitting:
        remedy = did_you_mean(
            text,
            [*SYNONYMS, *UNIT_SYSTEMS],
            "Give a unit such as km, NAME=UNIT, or si, imperial or astronomical.",
        )
        raise UnitError(f"--unit: {quoted(text)} is not the unit of any result. {remedy}")
    return {kind: DisplayUnit(text, unit_for(text, kind).scale) for kind in fitting}
