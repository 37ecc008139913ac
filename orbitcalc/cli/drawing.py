"""The pictures that --plot and --plot-file ask for."""

from collections.abc import Callable, Sequence
from typing import TextIO

import numpy as np

from orbitcalc.cli.request import Request
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.errors import InputError
from orbitcalc.pictures import panels_of, with_scene
from orbitcalc.pictures.drawing import prepared
from orbitcalc.pictures.drawing.figure import file_type, save
from orbitcalc.pictures.overlay import MOST_NAMED
from orbitcalc.pictures.picture import Picture
from orbitcalc.pictures.sweeps import scatter, sweep
from orbitcalc.pictures.values import givens_text
from orbitcalc.pictures.variables import Gathering, Variable
from orbitcalc.solver.solution import RowGroup, Solution

Printer = Callable[[TextIO], None]
_NOTHING_VARIES = (
    "--view graph needs something that varies. Give a range such as --altitude 400km..800km:20, or --input."
)


def draw(request: Request, solutions: Sequence[Solution], labels: Sequence[str]) -> Printer | None:
    """Save the --plot-file, and return a function that prints the --plot if there is one.

    The file is written now, so that a failure comes before any output.
    """
    if wants_graph(request, len(solutions)):
        parts = [RowGroup(np.array([row]), each) for row, each in enumerate(solutions)]
        graph = Graph(request, solutions)
        graph.add(parts, len(parts))
        return graph.draw()
    return _show(request, panels_of(solutions, labels, request.view, request.display), solutions)


def _show(request: Request, panels: Sequence[Picture], solutions: Sequence[Solution]) -> Printer | None:
    display = request.display.for_people(solutions)
    panels = [prepared(panel, display) for panel in panels]
    if request.plot_file is not None:
        save(panels, request.plot_file)
    if not request.plot:
        return None
    from orbitcalc.pictures.drawing.characters import print_panels

    return lambda stream: print_panels(panels, stream)


def wants_graph(request: Request, problems: int) -> bool:
    """Return whether the picture is a graph: if it is asked for, or if orbits would be too many to read."""
    if request.view:
        return request.view == "graph"
    drawable = [name for name, _ in request.display.wanted if QUANTITIES[name].kind is not kinds.SENTENCE]
    return problems > MOST_NAMED and len(drawable) > (request.input is not None)


class Graph:
    """The graph of a call's problems, which are added a batch at a time."""

    def __init__(self, request: Request, first: Sequence[Solution]) -> None:
        """`first` holds the first batch's solutions. With no --get, their answer is drawn."""
        self._request = request
        self._flags = [flag for flag in request.flags if flag.size > 1]
        if not request.grid:  # of ranges that pair up, the first that was typed goes along x
            order = {name: place for place, name in enumerate(request.typed_order)}
            self._flags.sort(key=lambda flag: order.get(flag.name, len(order)))
        if not self._flags and request.input is None:
            raise InputError(_NOTHING_VARIES)
        if request.plot_file is not None:
            file_type(request.plot_file)
        wanted = request.display.wanted
        if not wanted and first and request.input is None:
            wanted = tuple((name, None) for name in first[0].answer if QUANTITIES[name].kind.numeric)
        self._wanted = [each for each in wanted if QUANTITIES[each[0]].kind is not kinds.SENTENCE]
        if request.input is not None and len(self._wanted) < 2:
            raise InputError(
                "--view graph with --input needs two results, x and then y, as in --get radius,speed."
            )
        if not self._wanted:
            raise InputError("--view graph needs a number to draw. Name one with --get.")
        self._gathered = Gathering([name for name, _ in self._wanted], self._flags, request.display)
        self.add = self._gathered.add

    def draw(self) -> Printer | None:
        """Save the --plot-file, and return a function that prints the --plot if there is one."""
        request, gathered = self._request, self._gathered
        if not (example := gathered.example):
            return None
        results = [each for name, unit in self._wanted for each in gathered.results(name, unit)]
        givens = self._givens() if request.input is None else []
        if not any(np.nanmin(each.values) < np.nanmax(each.values) for each in givens or results):
            raise InputError(_NOTHING_VARIES)
        if givens:
            panels = sweep(givens, results, [flag.size for flag in self._flags] if request.grid else None)
        else:
            panels = scatter(results[0], results[1:])
        fixed = {
            flag.label for flag in request.flags if flag.size == 1 and flag.runs[0].first.pending is None
        }
        names = [name for name in example.given if example.labels.get(name) in fixed]
        body = f"Central body: {example.body}. " if example.body and len(gathered.bodies) == 1 else ""
        panels[0] = panels[0]._replace(caption=(body + givens_text(example, names, request.display)).strip())
        return _show(request, [with_scene(panel, [example]) for panel in panels], [example])

    def _givens(self) -> list[Variable]:
        texts = {given.label: given.texts for given in self._request.givens}
        return [self._gathered.given(flag, texts[flag.label]) for flag in self._flags]
