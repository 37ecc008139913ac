"""A result's picture, or the graph of an array's results, as a matplotlib figure."""

import io
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from orbitcalc.api.problems import Problems
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import MOST_DRAWN
from orbitcalc.core.errors import InputError
from orbitcalc.core.question import PARAMETER
from orbitcalc.core.unit_choice import kinds_in_scene
from orbitcalc.output.cells import component_labels
from orbitcalc.output.display import DisplayUnit
from orbitcalc.output.selection import problem_labels, varies
from orbitcalc.physics import Array
from orbitcalc.pictures import panels_of, with_scene
from orbitcalc.pictures.drawing import prepared
from orbitcalc.pictures.drawing.figure import whole_figure
from orbitcalc.pictures.picture import Axis, Picture
from orbitcalc.pictures.sweeps import sweep
from orbitcalc.pictures.values import givens_text
from orbitcalc.pictures.variables import Gathering, Variable
from orbitcalc.reading.config import using_config
from orbitcalc.solver.solution import RowGroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_SIGMAS = np.zeros(1)


def figure_of(problems: Problems, view: str | None, results: Sequence[tuple[str, Problems]]) -> "Figure":
    """Return the figure. `results` are those to graph, each with the problems that have it."""
    with using_config(problems.config):
        if view == "graph" or (not view and (results or problems.size > MOST_DRAWN)):
            panels = _graph(problems, results)
        elif results:
            raise InputError('get chooses the results of a graph. Leave it out, or use view="graph".')
        elif problems.size > MOST_DRAWN:
            raise InputError(f'a picture holds at most {MOST_DRAWN:,} problems. Use view="graph".')
        else:
            solutions = problems.at(range(problems.size))
            labels = problem_labels(solutions, problems.display)
            labels = [label or problems.index_text(row) for row, label in enumerate(labels)]
            panels = panels_of(solutions, labels if problems.size > 1 else [""], view, problems.display)
        figure = whole_figure([prepared(panel, problems.display) for panel in panels])
    # A notebook shows a figure by itself only once pyplot has been used.
    vars(figure)["_repr_png_"] = partial(_png, figure)
    return figure


def _png(figure: "Figure") -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png")
    return content.getvalue()


def _graph(problems: Problems, results: Sequence[tuple[str, Problems]]) -> list[Picture]:
    example, display = problems.solutions[0], problems.display
    givens = _varying_givens(problems)
    if not givens:
        raise InputError("a graph needs something that varies. Give an array for a keyword.")
    results = results or [(name, problems) for name in example.answer if QUANTITIES[name].kind.numeric]
    if not results or any(QUANTITIES[name].kind is kinds.SENTENCE for name, _ in results):
        raise InputError('a graph needs a number to draw. Name one, as in get="period".')
    drawn: list[Variable] = []
    for name, source in results:
        gathered = Gathering([name], [], display)
        gathered.add([RowGroup(*group) for group in source.groups], problems.size)
        drawn += gathered.results(name, None)
    grid = [length for length in problems.shape if length > 1]
    if len(grid) > 1:
        givens = [_along(axis, grid, givens) for axis in range(len(grid))]
    panels = sweep(givens, drawn, grid if len(grid) > 1 else None)
    fixed = [name for name in example.given if not varies(problems.solutions, name)]
    has_one_body = example.body and all(each.body == example.body for each in problems.solutions)
    body = f"Central body: {example.body}. " if has_one_body else ""
    panels[0] = panels[0]._replace(caption=(body + givens_text(example, fixed, display)).strip())
    return [with_scene(panel, [example]) for panel in panels]


def _varying_givens(problems: Problems) -> list[Variable]:
    """Return the givens and the settings that differ between the problems, in the order of the keywords."""
    questions = [each.question for each in problems.solutions]
    found = []
    for name in dict.fromkeys(name for each in questions for name in each.givens):
        givens = [each.givens.get(name) for each in questions]
        if any(given and given.value is None for given in givens):
            found.append(_words(problems, name, [given.word if given else "none" for given in givens]))
        else:
            found.append(_numbers(problems, name))
    for name in dict.fromkeys(name for each in questions for name in each.settings):
        found.append(_words(problems, name, [str(each.settings.get(name)) for each in questions]))
    return [each for each in found if np.nanmin(each.values) < np.nanmax(each.values)]


def _words(problems: Problems, title: str, words: Sequence[str]) -> Variable:
    """Return a variable that has one word for each group of problems."""
    categories, places = tuple(dict.fromkeys(words)), np.zeros(problems.size)
    for (rows, _), word in zip(problems.groups, words, strict=True):
        places[rows] = categories.index(word)
    return Variable(Axis(title, kinds.WORD, categories=categories), places, _NO_SIGMAS)


def _numbers(problems: Problems, name: str) -> Variable:
    """Return a given as a variable. Of a vector, the component that changes most stands for it."""
    is_parameter, example = name.startswith(PARAMETER), problems.solutions[0]
    titles = [name.removeprefix(PARAMETER)] if is_parameter else component_labels(name)
    components, unit = np.full((len(titles), problems.size), np.nan), None
    for rows, solution in problems.groups:
        if given := solution.question.givens.get(name):
            components[:, rows] = given.value
            unit = DisplayUnit(given.unit, given.scale) if is_parameter else None
    place = int(np.argmax(np.nanmax(components, axis=1) - np.nanmin(components, axis=1)))
    values, kind = components[place], kinds.NUMBER if is_parameter else example.kind_of(name)
    if kind.si and kind.numeric:
        scene = kinds_in_scene([example.values])
        unit = problems.display.unit_for_size(kind, float(np.nanmax(np.abs(values))), scene)
    return Variable(Axis(titles[place], kind, _is_geometric(values), unit=unit), values, _NO_SIGMAS)


def _is_geometric(values: Array) -> bool:
    """Return whether values are spaced as np.geomspace spaces them, and so suit a logarithmic axis."""
    distinct = np.unique(values)
    if distinct.size < 4 or not distinct[-1] >= 10 * distinct[0] > 0:
        return False
    return bool(np.allclose(distinct[1:] / distinct[:-1], distinct[1] / distinct[0]))


def _along(axis: int, grid: Sequence[int], givens: Sequence[Variable]) -> Variable:
    """Return a given that varies along one axis of the array alone, or else the index along that axis."""
    for given in givens:
        lines = np.moveaxis(given.values.reshape(grid), axis, -1).reshape(-1, grid[axis])
        if (lines == lines[0]).all():
            return given
    return Variable(Axis(f"index {axis}", kinds.NUMBER), np.indices(grid)[axis].ravel() * 1.0, _NO_SIGMAS)
