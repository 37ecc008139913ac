"""The `fit` command, which fits one orbit to tables of measurements."""

from typing import TYPE_CHECKING

import numpy as np

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.options import DECIMAL_MARKS, FIT_VIEWS, givens_of
from orbitcalc.cli.preferences import with_preferences
from orbitcalc.cli.request import Request, read_request
from orbitcalc.cli.single import show_one
from orbitcalc.core.columns import Batch
from orbitcalc.core.errors import InputError
from orbitcalc.core.kinds import Kind
from orbitcalc.fitting.columns import FitHeaders
from orbitcalc.fitting.measurements import ReadTable, joined, read_file, reading_remarks
from orbitcalc.fitting.solution import (
    command_for,
    fitted,
    on_the_datas_scale,
    read_range,
    solution_of,
    usual_units,
)
from orbitcalc.output.display import DisplayUnit, shown_in
from orbitcalc.reading.text import Style
from orbitcalc.solver.batch import Solved
from orbitcalc.solver.solution import RowGroup, Solution

if TYPE_CHECKING:
    from orbitcalc.homework.checking import Check, Claim


def run(arguments: Arguments) -> int:
    arguments.choice("view", FIT_VIEWS)
    tables = _read_tables(arguments)
    data = joined(tables)
    command = command_for(data)
    texts = {
        name: on_the_datas_scale(name, text, arguments.label(name), data)
        for name in givens_of("fit")
        if (text := arguments.one(name)) is not None
    }
    ranges = {name: text for name, text in texts.items() if ".." in text}
    values = {name: [] if name in ranges else [text] for name, text in texts.items()}
    # The tables are read by now, and a request has room for only one.
    request = read_request(arguments.with_values({**values, "input": ["-"]}), command=command)
    flags = {series.name: series.runs[0].first for series in request.flags}
    flags |= {
        name: read_range(name, text, arguments.label(name), request.style) for name, text in ranges.items()
    }

    fit, count = fitted(data, flags, request.settings["solution"])

    def solve(request: Request) -> Solution:
        # --solution picks a period if several fit, and otherwise it is binary-mass's.
        settings = {**request.settings, "solution": None} if count > 1 else request.settings
        return solution_of(command, fit, flags, settings, reading_remarks(tables))

    solution = solve(request)
    if request.knowing_mass:
        solution = solve(request := request.for_solutions([solution]))
    display = with_preferences(request.display, arguments)
    usual: dict[str | Kind, DisplayUnit] = {
        name: shown_in(unit) for name, unit in usual_units(solution, data).items()
    }
    display = display._replace(preferred={**usual, **display.preferred})
    request = request._replace(command=solution.command, display=display, input=None)
    request.require_asked(solution)
    solved = Solved(Batch(1, [], [1]), [RowGroup(np.array([0]), solution)])
    return show_one(request, solved, solution, [_check(request, solution, claim) for claim in request.claims])


def _read_tables(arguments: Arguments) -> list[ReadTable]:
    paths = arguments.every("input")
    if not paths:
        raise InputError("fit needs a table of measurements. Name one, as in --input velocities.csv.")
    if len(set(paths)) < len(paths):
        raise InputError("--input names one table twice, which would count its rows twice. Keep one.")
    mark = DECIMAL_MARKS.get(arguments.choice("decimal", DECIMAL_MARKS) or "", "")
    style, headers = (
        Style(si=arguments.switch("si"), decimal_mark=mark),
        FitHeaders(arguments.every("column")),
    )
    return [read_file(path, headers, style, arguments.one("encoding")) for path in paths]


def _check(request: Request, solution: Solution, claim: "Claim") -> "Check":
    """Mark an answer. Any passage of periapsis is right, and its tolerance is a part of the period."""
    from orbitcalc.homework.checking import TOLERANCE, Check, check
    from orbitcalc.homework.slips import Hint

    if claim.name != "periapsis_time" or claim.name not in solution.values:
        return check(solution, claim, request.tolerance)
    time, period = (float(solution.values[name][0]) for name in (claim.name, "period"))
    turns = (float(claim.value[0]) - time) / period
    miss = abs(turns - round(turns))
    if miss > (TOLERANCE if request.tolerance is None else request.tolerance):
        return Check(
            claim, False, miss, (Hint("the error is from the nearest passage, as a part of the period"),)
        )
    return Check(claim, True, miss, allowance="yours is another passage of periapsis" if round(turns) else "")
