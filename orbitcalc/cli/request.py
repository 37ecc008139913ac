"""A calculation's flags, read and checked before anything is solved."""

from typing import TYPE_CHECKING, Any, NamedTuple

from orbitcalc.cli.options import DECIMAL_MARKS, VIEWS
from orbitcalc.core.errors import InputError
from orbitcalc.core.reading.parameters import by_parameter
from orbitcalc.core.reading.series import Series, read_series
from orbitcalc.core.reading.text import Style
from orbitcalc.output.display import Display, checked_digits, read_display
from orbitcalc.solver.solution import Problem, Solution

if TYPE_CHECKING:
    from orbitcalc.cli.parsing import Arguments
    from orbitcalc.homework.checking import Check, Claim


class Request(NamedTuple):
    problem: Problem
    flags: list[Series]
    settings: dict[str, Any]
    style: Style
    display: Display
    format: str | None
    steps: bool
    claims: "list[Claim]"
    tolerance: float | None
    plot: bool
    plot_file: str | None
    view: str | None
    input: str | None
    columns: list[str]
    encoding: str | None

    @property
    def targets(self) -> list[str]:
        """What the working should lead to."""
        return [*(name for name, _ in self.display.wanted), *(claim.name for claim in self.claims)]

    @property
    def draws(self) -> bool:
        return self.plot or self.plot_file is not None

    def checks(self, solution: Solution) -> "list[Check]":
        if not self.claims:
            return []
        from orbitcalc.homework.checking import check

        return [check(solution, claim, self.tolerance) for claim in self.claims]


def read_request(problem: Problem, arguments: "Arguments") -> Request:
    for name, main in (("tolerance", "check"), ("column", "input"), ("encoding", "input")):
        if arguments.every(name) and not arguments.every(main):
            raise InputError(f"--{name} goes with --{main}. Add that, or leave it out.")
    mark = {"comma": ",", "point": "."}.get(arguments.choice("decimal", DECIMAL_MARKS) or "", "")
    style = Style(si=arguments.switch("si") or problem.natural_units, decimal_mark=mark)
    readers = {bool: arguments.switch, int: arguments.integer, str: arguments.one, list: arguments.every}
    settings: dict[str, Any] = {
        setting.name: readers[setting.type](setting.name) for setting in problem.settings
    }
    settings |= {"solution": arguments.integer("solution"), "si": arguments.switch("si")}
    claims, tolerance = [], None
    if arguments.every("check"):
        from orbitcalc.homework.checking import read_claim, read_tolerance

        claims = [read_claim(problem, text, style) for text in arguments.every("check")]
        tolerance = None if (text := arguments.one("tolerance")) is None else read_tolerance(text)
    digits = checked_digits(arguments.integer("digits"))
    view, plot_file = arguments.choice("view", VIEWS), arguments.one("plot_file")
    typed = [(name, arguments.every(name), arguments.label(name)) for name in problem.takes]
    typed += [(name, texts, f"--{name}") for name, texts in by_parameter(settings.pop("param", ())).items()]
    return Request(
        problem,
        [read_series(name, texts, label, style) for name, texts, label in typed if texts],
        settings,
        style,
        read_display(
            problem, arguments.every("get"), arguments.every("unit"), digits, arguments.switch("all")
        ),
        arguments.format,
        arguments.switch("steps"),
        claims,
        tolerance,
        arguments.switch("plot") or (view is not None and plot_file is None),
        plot_file,
        view,
        arguments.one("input"),
        arguments.every("column"),
        arguments.one("encoding"),
    )
