"""A calculation's flags, read and checked before anything is solved."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.options import DECIMAL_MARKS, VIEWS, givens_of
from orbitcalc.cli.parsing import command_named, parse
from orbitcalc.commands import load_command
from orbitcalc.core.errors import InputError, MissingError, listed
from orbitcalc.core.quantity import Derived
from orbitcalc.output.display import Display, checked_digits, read_display
from orbitcalc.reading.arithmetic import Names
from orbitcalc.reading.parameters import by_parameter
from orbitcalc.reading.results import plain_names
from orbitcalc.reading.series import Series, read_series
from orbitcalc.reading.text import Style
from orbitcalc.solver.command import Command
from orbitcalc.solver.solution import Solution

if TYPE_CHECKING:
    from orbitcalc.homework.checking import Check, Claim


class Request(NamedTuple):
    command: Command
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
        """The results that --get and --check need, and that the working should lead to."""
        return plain_names(_asked(self.display, self.claims))

    @property
    def draws(self) -> bool:
        return self.plot or self.plot_file is not None

    def require_asked(self, solution: Solution) -> None:
        for name, _ in self.display.wanted:
            if name not in solution.values:
                raise MissingError(f"--get: {solution.absence(name)}")
        for claim in self.claims:
            if claim.name not in solution.values and solution.remedy(claim.name):
                raise MissingError(f"--check: {solution.absence(claim.name)}")

    def checks(self, solution: Solution) -> "list[Check]":
        if not self.claims:
            return []
        from orbitcalc.homework.checking import check

        return [check(solution, claim, self.tolerance) for claim in self.claims]


def _asked(display: Display, claims: "list[Claim]") -> list[str]:
    return [*(name for name, _ in display.wanted), *(claim.name for claim in claims)]


def request_from(words: Sequence[str], names: Names | None = None) -> Request:
    """A command's name and flags, read with the command line's errors, but without printing or exiting."""
    command = command_named(words[0] if words else "")
    if command not in CALCULATIONS:
        raise InputError(f"{command} calculates nothing. Use {listed(CALCULATIONS, 'or')}.")
    return read_request(parse(command, words[1:]), names)


def read_request(arguments: Arguments, names: Names | None = None) -> Request:
    command = load_command(arguments.command)
    for name, main in (("tolerance", "check"), ("column", "input"), ("encoding", "input")):
        if arguments.every(name) and not arguments.every(main):
            raise InputError(f"--{name} goes with --{main}. Add that, or leave it out.")
    mark = {"comma": ",", "point": "."}.get(arguments.choice("decimal", DECIMAL_MARKS) or "", "")
    style = Style(si=arguments.switch("si") or command.natural_units, decimal_mark=mark, names=names)
    readers = {bool: arguments.switch, int: arguments.integer, str: arguments.one, list: arguments.every}
    settings: dict[str, Any] = {
        setting.name: readers[setting.type](setting.name) for setting in command.settings
    }
    settings |= {"solution": arguments.integer("solution"), "si": arguments.switch("si")}
    claims, tolerance = [], None
    if arguments.every("check"):
        from orbitcalc.homework.checking import read_claim, read_tolerance

        claims = [read_claim(command, text, style) for text in arguments.every("check")]
        tolerance = None if (text := arguments.one("tolerance")) is None else read_tolerance(text)
    digits = checked_digits(arguments.integer("digits"))
    display = read_display(
        command, arguments.every("get"), arguments.every("unit"), digits, arguments.switch("all")
    )
    settings["derived"] = [
        name for name in dict.fromkeys(_asked(display, claims)) if isinstance(name, Derived)
    ]
    settings["named"] = plain_names(_asked(display, claims))
    view, plot_file = arguments.choice("view", VIEWS), arguments.one("plot_file")
    if not (claims or view or plot_file or arguments.switch("plot") or arguments.switch("steps")):
        settings["wanted"] = plain_names(_asked(display, claims))
    givens = [name for name in givens_of(arguments.command) if name in arguments.values]
    typed = [(name, arguments.every(name), arguments.label(name)) for name in givens]
    typed += [(name, texts, f"--{name}") for name, texts in by_parameter(settings.pop("param", ())).items()]
    return Request(
        command=command,
        flags=[read_series(name, texts, label, style) for name, texts, label in typed if texts],
        settings=settings,
        style=style,
        display=display,
        format=arguments.format,
        steps=arguments.switch("steps"),
        claims=claims,
        tolerance=tolerance,
        plot=arguments.switch("plot") or (view is not None and plot_file is None),
        plot_file=plot_file,
        view=view,
        input=arguments.one("input"),
        columns=arguments.every("column"),
        encoding=arguments.one("encoding"),
    )
