"""A calculation's flags, read and checked before anything is solved."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.command_list import CALCULATIONS
from orbitcalc.cli.options import DECIMAL_MARKS, VIEWS, givens_of
from orbitcalc.cli.parsing import command_named, parse
from orbitcalc.commands import load_command
from orbitcalc.core import kinds
from orbitcalc.core.catalogue import QUANTITIES
from orbitcalc.core.columns import Batch
from orbitcalc.core.errors import InputError, MissingError, Suggestion, listed
from orbitcalc.core.quantity import Derived
from orbitcalc.core.wording import DIGITS
from orbitcalc.output.display import Display, checked_digits, read_display
from orbitcalc.output.typed import Typed
from orbitcalc.reading.arithmetic import Names
from orbitcalc.reading.letters import looks_like_letters
from orbitcalc.reading.parameters import by_parameter
from orbitcalc.reading.results import plain_names, with_mass_named
from orbitcalc.reading.series import Series, as_grid, read_series
from orbitcalc.reading.text import Style
from orbitcalc.solver.batch import solve_batch
from orbitcalc.solver.command import Command
from orbitcalc.solver.natural_units import with_natural_units
from orbitcalc.solver.solution import Solution
from orbitcalc.solver.solved_mass import solved_mass

if TYPE_CHECKING:
    from orbitcalc.homework.checking import Check, Claim

# Options that mean nothing without another.
_GOES_WITH = {"tolerance": "check", "hint_only": "check", "column": "input", "encoding": "input"}
_CLASHES = (
    ("grid", "input", "A file has a problem a row, so put the combinations in it."),
    ("ratio", "check", "Mark a ratio in a worksheet, as in `check high.period/low.period = 8`."),
    ("ratio", "steps", "Ask for the working without it."),
    ("round", "symbols", "A formula is exact."),
)
NOTHING_TO_COMPARE = "--ratio needs two problems or more. Repeat a flag, as in --radius 1au --radius 4au."
_USE_SYMBOLS = Suggestion(
    "For an answer in letters, add {}.", {"--symbols": "--symbols"}, otherwise="Letters need {}."
)
_NAME_RESULTS = ("get", "check", "unit")


class TypedGiven(NamedTuple):
    """The values of one flag, as they were typed."""

    name: str
    texts: list[str]
    label: str


class Request(NamedTuple):
    """Everything that one call asks for: what to solve, and how to show it."""

    command: Command
    flags: list[Series]  # the givens, each with one value or several
    settings: dict[str, Any]
    style: Style
    display: Display
    format: str | None
    steps: bool
    claims: "list[Claim]"  # the answers to --check
    tolerance: float | None
    plot: bool
    plot_file: str | None
    view: str | None
    input: str | None
    columns: list[str]  # the texts of --column
    encoding: str | None
    grid: bool = False  # the flags' values are combined in every way, and not paired up
    ratio: bool = False
    typed_order: Sequence[str] = ()  # the names of the flags
    hint_only: bool = False
    in_symbols: bool = False
    givens: Sequence[TypedGiven] = ()  # as text. In symbols there are no `flags`, since reading takes SymPy
    # If a plain `mass` is asked for, this gives the request as it is once some solutions show which is meant.
    knowing_mass: "Callable[[Sequence[Solution]], Request] | None" = None

    def for_batch(self, batch: Batch) -> "Request":
        """Return the request with a plain `mass` replaced by the one that these problems solve for."""
        if not self.knowing_mass:
            return self
        masses = [name for name in self.command.results if QUANTITIES[name].kind is kinds.MASS]
        solutions = solve_batch(self.command, batch, {**self.settings, "wanted": masses}).solutions
        return self.for_solutions(solutions)

    def for_solutions(self, solutions: Sequence[Solution]) -> "Request":
        """Return the request with a plain `mass` replaced by the one that these have solved for."""
        if not (self.knowing_mass and solutions):
            return self
        request = self.knowing_mass(solutions)
        display = request.display._replace(digits=self.display.digits, preferred=self.display.preferred)
        return request._replace(display=display)

    @property
    def targets(self) -> list[str]:
        """The results that --get and --check need, and that the working should lead to."""
        return plain_names(_asked(self.display, self.claims))

    @property
    def shared_givens(self) -> list[str]:
        """The givens whose flags have one value for all the problems."""
        return [series.name for series in self.flags if series.size == 1]

    @property
    def draws(self) -> bool:
        return self.plot or self.plot_file is not None

    def require_asked(self, solution: Solution) -> None:
        """Raise an error if the solution lacks a result that --get or --check needs."""
        for name, _ in self.display.wanted:
            if name not in solution.values:
                raise MissingError(f"--get: {solution.absence(name)}")
        for claim in self.claims:
            if claim.name not in solution.values and solution.remedy(claim.name):
                raise MissingError(f"--check: {solution.absence(claim.name)}")

    def checks(self, solution: Solution) -> "list[Check]":
        """Mark each answer of --check against the solution."""
        if not self.claims:
            return []
        from orbitcalc.homework.checking import check

        return [check(solution, claim, self.tolerance) for claim in self.claims]


def _asked(display: Display, claims: "list[Claim]") -> list[str]:
    return [*(name for name, _ in display.wanted), *(claim.name for claim in claims)]


def request_from(
    words: Sequence[str], names: Names | None = None, natural: bool = False, digits: int = DIGITS
) -> Request:
    """Read a command's name and flags. A fault raises the command line's error, but nothing is printed."""
    command_name = command_named(words[0] if words else "")
    if command_name not in CALCULATIONS:
        raise InputError(f"{command_name} calculates nothing. Use {listed(CALCULATIONS, 'or')}.")
    arguments = parse(command_name, words[1:])
    if arguments.every("config"):
        raise InputError("--config is the whole worksheet's, not a line's. Give it to `orbitcalc worksheet`.")
    return read_request(arguments, names, natural, digits)


def read_request(
    arguments: Arguments,
    names: Names | None = None,
    natural: bool = False,
    digits: int = DIGITS,
    command: Command | None = None,
) -> Request:
    """Read and check a calculation's options.

    `names` looks up a worksheet's names in their values. `natural` allows natural units without a bare --mu.
    `command` stands in for the one that the arguments name.
    """
    declared = command or load_command(arguments.command_name)

    def with_mass(name: str) -> dict[str, list[str]]:
        return {
            each: [with_mass_named(text, name, each == "get") for text in arguments.every(each)]
            for each in _NAME_RESULTS
        }

    def read_with_mass(name: str) -> Request:
        return _read_request(declared, arguments.with_values(with_mass(name)), names, natural, digits)

    asking = [
        f"--{each} mass" for each, texts in with_mass("mass1").items() if texts != arguments.every(each)
    ]
    request = read_with_mass("mass1")  # until it is known which, any will do
    if not asking:
        return request
    return request._replace(knowing_mass=lambda solutions: read_with_mass(solved_mass(solutions, asking[0])))


def _read_request(
    command: Command, arguments: Arguments, names: Names | None, natural: bool, digits: int
) -> Request:
    for name, needed in _GOES_WITH.items():
        if arguments.switch(name) and not arguments.every(needed):
            raise InputError(f"--{name.replace('_', '-')} goes with --{needed}. Add that, or leave it out.")
    for name, other, remedy in _CLASHES:
        if arguments.switch(name) and arguments.switch(other):
            raise InputError(f"--{name} cannot go with --{other}. {remedy}")
    for name in ("get", "steps", "plot", "plot_file", "view") if arguments.switch("hint_only") else ():
        if arguments.switch(name):
            raise InputError(
                f"--hint-only hides the answer, and {arguments.label(name)} could show it. Leave one out."
            )
    mark = DECIMAL_MARKS.get(arguments.choice("decimal", DECIMAL_MARKS) or "", "")
    style = Style(si=arguments.switch("si"), decimal_mark=mark, names=names)
    symbols = arguments.switch("symbols")
    if symbols:
        _refuse_what_has_no_formula(arguments)
    elif natural or (not style.si and _has_bare_mu(arguments, style)):
        command = with_natural_units(command)
    style = style._replace(si=style.si or command.natural_units)
    settings = _read_settings(arguments, command)
    naming = _for_result_names(command, arguments)
    claims, tolerance = _read_checks(arguments, naming, style)
    figures = checked_digits(arguments.integer("round"), default=0, flag="--round")
    digits = checked_digits(arguments.integer("digits"), default=figures or digits)
    display = read_display(
        naming, arguments.every("get"), arguments.every("unit"), digits, arguments.switch("all")
    )
    view, plot_file = arguments.choice("view", VIEWS), arguments.one("plot_file")

    asked = _asked(display, claims)
    settings["derived"] = [name for name in dict.fromkeys(asked) if isinstance(name, Derived)]
    settings["named"] = plain_names(asked)
    # Marking, pictures and the working may need any result. Otherwise the solver can stop at those of --get.
    if not (claims or view or plot_file or arguments.switch("plot") or arguments.switch("steps")):
        settings["wanted"] = plain_names(asked)
    givens = _typed_givens(arguments, settings.pop("param", ()))
    if arguments.switch("grid"):  # whose last flag varies fastest
        order = {name: place for place, name in enumerate(arguments.values)}
        givens.sort(key=lambda given: order.get(given.name, order.get("param", 0)))
    flags = [] if symbols else [_read_given(given, style) for given in givens]
    flags = as_grid(flags) if arguments.switch("grid") else flags
    typed = tuple(Typed(series.text, series.runs[0].first) for series in flags)
    return Request(
        command=command,
        flags=flags,
        settings=settings,
        style=style,
        display=display._replace(typed=typed, figures=figures or None),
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
        grid=arguments.switch("grid"),
        ratio=arguments.switch("ratio"),
        typed_order=list(arguments.values),
        hint_only=arguments.switch("hint_only"),
        in_symbols=symbols,
        givens=givens,
    )


def _refuse_what_has_no_formula(arguments: Arguments) -> None:
    if arguments.every("input"):
        raise InputError(
            "--symbols solves one problem in letters, and --input many in numbers. Leave one out."
        )
    for name in ("plot", "plot_file", "view", "tolerance"):
        if name in arguments.values:
            raise InputError(
                f"{arguments.label(name)} needs numbers, so it cannot go with --symbols. Leave one out."
            )


def _for_result_names(command: Command, arguments: Arguments) -> Command:
    """Return the command among whose results --get, --check and --unit look for a name.

    Where --velocity gives the speed, velocity names it too, unless the line is plainly about the vectors.
    """
    names = " ".join(text for flag in ("get", "check", "unit") for text in arguments.every(flag)).lower()
    if "velocity" not in names or "velocity" not in command.never_given.split():
        return command
    if arguments.every("ascending_node") or re.search(r"position|velocity[_.][xyz]\b", names):
        return command
    return replace(command, without=f"{command.without} velocity")


def _has_bare_mu(arguments: Arguments, style: Style) -> bool:
    if not (texts := arguments.every("mu")):
        return False
    series = _read_given(TypedGiven("mu", texts, arguments.label("mu")), style._replace(si=True))
    return all(run.first.bare and run.last.bare for run in series.runs)


def _read_settings(arguments: Arguments, command: Command) -> dict[str, Any]:
    readers = {bool: arguments.switch, int: arguments.integer, str: arguments.one, list: arguments.every}
    own = {setting.name: readers[setting.type](setting.name) for setting in command.settings}
    return {**own, "solution": arguments.integer("solution"), "si": arguments.switch("si")}


def _read_checks(arguments: Arguments, command: Command, style: Style) -> "tuple[list[Claim], float | None]":
    """Return the answers that --check gives, and their --tolerance."""
    if not arguments.every("check"):
        return [], None
    from orbitcalc.homework.checking import read_claim, read_tolerance

    claims = [
        read_claim(command, text, style, arguments.switch("symbols")) for text in arguments.every("check")
    ]
    tolerance = arguments.one("tolerance")
    return claims, None if tolerance is None else read_tolerance(tolerance)


def _typed_givens(arguments: Arguments, parameters: Sequence[str]) -> list[TypedGiven]:
    """Return the texts of each given's flag, and then those of each constant that --param sets."""
    names = [name for name in givens_of(arguments.command_name) if name in arguments.values]
    typed = [(name, arguments.every(name), arguments.label(name)) for name in names]
    typed += [(name, texts, f"--{name}") for name, texts in by_parameter(parameters).items()]
    return [TypedGiven(name, texts, label) for name, texts, label in typed if texts]


def _read_given(given: TypedGiven, style: Style) -> Series:
    try:
        return read_series(given.name, given.texts, given.label, style)
    except InputError as error:
        if any(map(looks_like_letters, given.texts)) and given.name != "body":
            error.suggesting(*error.suggestions, _USE_SYMBOLS)
        raise
