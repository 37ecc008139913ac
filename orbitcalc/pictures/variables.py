"""The givens and results of many problems, gathered a batch at a time as the variables of a graph."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.dates import date_text
from orbitcalc.core.errors import InputError
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.unit_choice import kinds_in_scene
from orbitcalc.core.wording import number_text, unit_text
from orbitcalc.laws.notation import title_of
from orbitcalc.output.cells import component_labels
from orbitcalc.output.display import Display, DisplayUnit
from orbitcalc.physics import Array
from orbitcalc.pictures.picture import LARGEST_COORDINATE, Axis
from orbitcalc.reading.series import Series
from orbitcalc.solver.solution import RowGroup, Solution
from orbitcalc.solver.solve import gather

LABEL_DIGITS = 5
_WORDS = (kinds.WORD, kinds.TRUTH)


class Variable(NamedTuple):
    """A number in SI for each problem, or NaN if it has none. A word is its place among the categories."""

    axis: Axis
    values: Array
    sigmas: Array

    def label(self, rows: Array) -> str:
        """Return a few words for a legend about the value in these problems."""
        values = self.values[rows][np.isfinite(self.values[rows])]
        if not values.size:
            return f"no {self.axis.title}"
        if self.axis.categories:
            return self.axis.categories[int(values[0])]
        if self.axis.kind is kinds.DATE:
            return f"{self.axis.title} {date_text(values[0])}"
        unit, scale, *_ = self.axis.unit or DisplayUnit("", 1.0)
        # A value such as 2R changes with the body.
        ends = dict.fromkeys(number_text(each / scale, LABEL_DIGITS) for each in (values.min(), values.max()))
        return f"{self.axis.title} {' to '.join(ends)} {unit_text(unit)}".strip()


class Gathering:
    """What a graph needs of each batch. The solutions themselves would take too much memory."""

    def __init__(self, results: Sequence[str], flags: Sequence[Series], display: Display) -> None:
        """`flags` are those that vary."""
        self._display = display
        self.example: Solution | None = None
        self.bodies: set[str | None] = set()
        self.size, self._in_ratios = 0, False
        self._values: dict[str, list[Array]] = {name: [] for name in results}
        self._sigmas: dict[str, list[Array]] = {name: [] for name in results}
        self._words: dict[str, dict[str, int]] = {name: {} for name in results}
        # A value such as 3R or geo is known only once its problem is solved.
        self._pending: list[tuple[Series, list[Array]]] = [
            (flag, [])
            for flag in flags
            if flag.name in QUANTITIES and any(run.first.pending is not None for run in flag.runs)
        ]

    def add(self, parts: list[RowGroup], size: int, ratios: list[RowGroup] | None = None) -> None:
        """Add a batch. `ratios` has the same problems, with results that are multiples of the first's."""
        self._in_ratios = ratios is not None
        solved = [(rows, each) for rows, each in parts if isinstance(each, Solution)]
        self.example = self.example or next((each for _, each in solved), None)
        self.bodies |= {each.body for _, each in solved}
        self.size += size
        for name, values in self._values.items():
            if QUANTITIES[name].kind in _WORDS:
                values.append(self._numbered_words(name, solved, size))
            else:
                values.append(gather(ratios or parts, name, size))
            self._sigmas[name].append(np.nan_to_num(gather(ratios or parts, name, size, sigma=True)))
        for flag, values in self._pending:
            # In a role, the flag's variable has another name, as initial_radius has for --radius.
            names = (name for _, each in solved for name in each.given if each.labels.get(name) == flag.label)
            values.append(gather(parts, next(names, flag.name), size))

    def _numbered_words(self, name: str, solved: list[tuple[Array, Solution]], size: int) -> Array:
        places, column = self._words[name], np.full(size, np.nan)
        for rows, solution in sorted(solved, key=lambda part: part[0][0]):
            if name in solution.values:
                words = solution.values[name]
                words = np.where(words, "yes", "no") if words.dtype == bool else words
                column[rows] = [places.setdefault(word, len(places)) for word in words.tolist()]
        return column

    def results(self, name: str, unit: DisplayUnit | None) -> Iterator[Variable]:
        """Yield a result, or each component of a vector. `unit` is that of --get NAME:UNIT."""
        assert self.example
        values, sigmas = (np.atleast_2d(np.hstack(each[name])) for each in (self._values, self._sigmas))
        values = np.where(np.abs(values) < LARGEST_COORDINATE, values, np.nan)
        if np.isnan(values).all():
            raise InputError(f"the graph has nothing to draw: {self.example.absence(name)}")
        kind = self.example.kind_of(name)
        unit = self._chosen_unit(name, kind, unit)
        if not kind.si and QUANTITIES[name].kind.si:  # in natural units, each dimension still has its panel
            kind, unit = QUANTITIES[name].kind, DisplayUnit("", 1.0)
        if self._in_ratios and kind.numeric:
            kind, unit, sigmas[:, 0] = kinds.RATIO, DisplayUnit("× the first", 1.0), 0
        for title, component, sigma in zip(component_labels(name), values, sigmas, strict=True):
            yield Variable(
                Axis(title, kind, categories=tuple(self._words[name]), unit=unit), component, sigma
            )

    def given(self, flag: Series, texts: Sequence[str]) -> Variable:
        """Return a flag as a variable. `texts` are its values as they were typed."""
        assert self.example
        givens = [run.first for run in flag.runs]
        is_parameter = flag.name.startswith(PARAMETER)
        title = title_of(flag.name) if flag.name in QUANTITIES else flag.name.removeprefix(PARAMETER)
        no_sigmas = np.zeros(1)
        are_names = all(each.word or each.primary for each in givens)
        are_unlike = len({(each.name, each.unit, each.value is None) for each in givens}) > 1
        if flag.size == len(givens) and (are_names or are_unlike):
            words = tuple(each.word or text for each, text in zip(givens, texts, strict=True))
            axis = Axis(flag.label.removeprefix("--") if are_unlike else title, kinds.WORD, categories=words)
            return Variable(axis, np.arange(self.size) // flag.stride % flag.size * 1.0, no_sigmas)
        if are_unlike:
            raise InputError(f"{flag.label}: these values cannot share an axis. Draw them separately.")
        solved = next((values for each, values in self._pending if each is flag), None)
        components = np.atleast_2d(np.hstack(solved)) if solved else _typed_values(flag, self.size)
        # Of a vector, the component that changes most stands for it.
        component = int(
            np.argmax(np.nan_to_num(np.nanmax(components, axis=1) - np.nanmin(components, axis=1)))
        )
        values = components[component]
        if is_parameter:
            axis = Axis(title, kinds.NUMBER, unit=DisplayUnit(givens[0].unit, givens[0].scale))
        else:
            kind = self.example.kind_of(flag.name)
            unit = self._chosen_unit(flag.name, kind, None)
            if not unit and kind.si:
                scene = kinds_in_scene([self.example.values])
                unit = self._display.unit_for_size(kind, float(np.nanmax(np.abs(values))), scene)
            axis = Axis(component_labels(flag.name)[component], kind, unit=unit)
        logarithmic = flag.is_logarithmic and bool(np.nanmin(values) > 0)
        return Variable(axis._replace(logarithmic=logarithmic), values, no_sigmas)

    def _chosen_unit(self, name: str, kind: kinds.Kind, from_get: DisplayUnit | None) -> DisplayUnit | None:
        assert self.example
        unit = (
            self._display.for_people([self.example])._replace(wanted=((name, from_get),)).chosen(name, kind)
        )
        return None if unit and unit.ladder else unit


def _typed_values(flag: Series, size: int) -> Array:
    """Return a flag's values in SI, as one row or as a vector's three."""
    variants, choice = flag.column(0, size)
    values = [np.atleast_2d(each.value) for each in variants if each.value is not None]
    chosen = values[0].astype(float)
    for number, each in enumerate(values):
        chosen = np.where(choice == number, each, chosen)
    return chosen
