"""The pictures that --plot and --plot-file ask for."""

from collections.abc import Callable, Sequence
from typing import TextIO

from orbitcalc.cli.request import Request
from orbitcalc.pictures import picture_of
from orbitcalc.pictures.drawing import prepared
from orbitcalc.solver.solution import Solution


def draw(
    request: Request, solutions: Sequence[Solution], labels: Sequence[str]
) -> Callable[[TextIO], None] | None:
    """Save the --plot-file, and return a function that prints the --plot if there is one.

    The file is written now, so that a failure comes before any output.
    """
    picture = prepared(picture_of(solutions, labels, request.view), request.display.for_people(solutions))
    if request.plot_file is not None:
        from orbitcalc.pictures.drawing.figure import save

        save(picture, request.plot_file)
    if not request.plot:
        return None
    from orbitcalc.pictures.drawing.characters import print_picture

    return lambda stream: print_picture(picture, stream)
