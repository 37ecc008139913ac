"""Every command's options. Parsing, --help and the completions all read them from here.

A given's flags come from its quantity's declaration, and from `CommandEntry.flags` where a command has
spellings of its own.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.commands import load_command

FORMATS = ("table", "json", "jsonl", "csv", "markdown", "latex")
VIEWS = ("orbit", "potential", "areas", "velocity", "field", "porkchop", "graph")
FIT_VIEWS = ("orbit", "velocity")
DECIMAL_MARKS = {"comma": ",", "point": "."}
SHELLS = ("bash", "zsh", "fish")
EVERYDAY = ("get", "unit", "symbols", "steps", "check", "plot", "format", "input")  # in every short --help
# What --help shows after a given's flag, by the given's SI unit.
_PLACEHOLDERS = {
    "": "NUMBER",
    "m": "LENGTH",
    "s": "TIME",
    "kg": "MASS",
    "m/s": "SPEED",
    "rad": "ANGLE",
    "J": "ENERGY",
}


class Option(NamedTuple):
    """A given, a setting or a switch, with all the flags that spell it."""

    name: str
    flags: tuple[str, ...]  # the main one comes first
    value: str  # the placeholder for what follows the flag; empty for a switch
    help: str
    panel: str  # where --help --all lists it
    choices: Sequence[str] = ()  # the values that a shell offers

    @property
    def short(self) -> str:
        """The one-letter flag, or an empty string if there is none."""
        return next((flag for flag in self.flags if len(flag) == 2), "")

    @property
    def aliases(self) -> tuple[str, ...]:
        """The long flags other than the main one."""
        return tuple(flag for flag in self.flags[1:] if flag.startswith("--"))


def normalised(word: str) -> str:
    """Return a command or flag in lower case, with hyphens. A lone letter keeps its case: -T is not -t."""
    if len(word.removeprefix("-")) == 1:
        return word
    return word.lower().replace("_", "-")


def _option(flag: str, value: str, help: str, panel: str, choices: Sequence[str] = ()) -> Option:
    return Option(flag[2:].replace("-", "_"), (flag,), value, help, panel, choices)


HELP = Option("help", ("--help", "-h"), "", "show examples and flags; with --all, every flag", "Help")
_SHARED = [
    _option("--si", "", "read bare numbers as SI", "Reading"),
    _option("--solution", "N", "which to show, when several solutions fit", "Reading"),
    _option(
        "--input",
        "FILE",
        "solve a problem a row, from CSV, JSON, TLE, Horizons and more; - is stdin",
        "Reading",
    ),
    _option(
        "--column", "NAME=HEADER", "take a given from this column; add :UNIT if it names none", "Reading"
    ),
    _option("--encoding", "NAME", "the file's encoding, if not UTF-8 or UTF-16", "Reading"),
    _option(
        "--decimal", "MARK", "comma or point, where 1,524 could be either", "Reading", tuple(DECIMAL_MARKS)
    ),
    _option("--grid", "", "take every combination of the ranges and repeated flags", "Reading"),
    _option("--config", "FILE", "your own bodies and preferences, in TOML", "Reading"),
    _option("--get", "NAME[:UNIT]", "print only this result, at full precision", "Output"),
    _option(
        "--unit",
        "[NAME=]UNIT",
        "the unit of one result, or of all that it fits; or si, imperial or astronomical",
        "Output",
    ),
    _option("--all", "", "show every result", "Output"),
    _option("--digits", "N", "significant digits in the table (6)", "Output"),
    _option("--round", "N", "significant digits in --get and the machine formats (all)", "Output"),
    _option("--ratio", "", "give each later problem's results as multiples of the first's", "Output"),
    _option("--format", "NAME", ", ".join(FORMATS), "Output", FORMATS),
    _option("--json", "", "short for --format json", "Output"),
    _option("--plot", "", "draw the orbit in the terminal", "Output"),
    _option("--plot-file", "FILE", "draw it to a .png, .svg or .pdf file", "Output"),
    _option("--view", "NAME", f"what to draw: {', '.join(VIEWS)}", "Output", VIEWS),
    _option("--symbols", "", "take letters as values, and answer in formulas", "Homework")._replace(
        flags=("--symbols", "--formula")
    ),
    _option("--steps", "", "show the working", "Homework"),
    _option("--check", "NAME=VALUE", "check an answer; exit 1 if it is wrong", "Homework"),
    _option("--hint-only", "", "mark with a hint, and show nothing that gives the answer away", "Homework"),
    _option("--tolerance", "PERCENT", "how close a right answer is (0.5%)", "Homework"),
]
_WORKSHEET = [
    Option("line", ("--line", "-c"), "LINE", "a line to run, after the file's; repeatable", "Reading"),
    _option("--set", "NAME=VALUE", "set a name, in place of its line; a range runs once a value", "Reading"),
    _option("--input", "FILE", "run once a row; a column sets the name in its header", "Reading"),
    _option("--column", "NAME=HEADER", "take a name from this column; add :UNIT if it has none", "Reading"),
    _option("--get", "[NAME=]ARITHMETIC[:UNIT]", "print only this value, at full precision", "Output"),
    Option("symbols", ("--symbols", "--formula"), "", "answer every line in formulas", "Homework"),
]
_HELP_IN_A_FIT = {
    "inclination": "the orbit's tilt from the sky; 90 is edge-on",
    "ascending_node": "east of north, to where body 2 recedes",
    "semi_major_axis": "of body 2 about body 1",
}
_FIT = [
    _option("--input", "FILE", "a table of measurements; - is stdin; repeatable", "Reading"),
    _option("--solution", "N", "which to show, when several periods fit", "Reading"),
    _option("--plot", "", "draw the data, the fit and the residuals in the terminal", "Output"),
    _option("--view", "NAME", "orbit or velocity, where the table has both", "Output", FIT_VIEWS),
]


@cache
def options_of(command_name: str) -> tuple[Option, ...]:
    """Return every option that a command accepts, except --help."""
    entry = COMMANDS[command_name]
    if command_name == "fit":
        known = {option.name: option for option in (*_SHARED, *_FIT)}
        givens = [_given_option(name)._replace(panel="What you know") for name in givens_of(command_name)]
        givens = [option._replace(help=_HELP_IN_A_FIT.get(option.name, option.help)) for option in givens]
        return _without_clashes([*givens, *(known[name] for name in entry.main.split())])
    if command_name not in CALCULATIONS:
        known = {option.name: option for option in (*_SHARED, *_WORKSHEET)}
        return tuple(known[name] for name in entry.main.split())
    options = [*_setting_options(command_name), *map(_given_option, givens_of(command_name)), *_SHARED]
    return _without_clashes([_with_flags(option, entry.flags.get(option.name, ())) for option in options])


@cache
def usual_options_of(command_name: str) -> tuple[Option, ...]:
    """Return the options to list or suggest, which leave out the folded copies in roles."""
    if command_name not in CALCULATIONS:
        return options_of(command_name)
    from orbitcalc.commands.listing import is_folded  # loads NumPy, which --version does without

    command = load_command(command_name)
    return tuple(option for option in options_of(command_name) if not is_folded(command, option.name))


def main_options_of(command_name: str) -> list[Option]:
    """Return the options that a command's short --help shows, and that Tab offers first."""
    everyday = EVERYDAY if command_name in CALCULATIONS else ()
    return [option_named(command_name, name) for name in (*COMMANDS[command_name].main.split(), *everyday)]


@cache
def flags_of(command_name: str) -> Mapping[str, Option]:
    """Return a command's options under each of their spellings."""
    return {flag: option for option in options_of(command_name) for flag in option.flags}


@cache
def option_named(command_name: str, name: str) -> Option:
    return next(option for option in options_of(command_name) if option.name == name)


@cache
def givens_of(command_name: str) -> tuple[str, ...]:
    """Return the givens that have a flag. One that shares its name with a setting has none."""
    taken = {option.name for option in (*_setting_options(command_name), *_SHARED)}
    return tuple(name for name in load_command(command_name).takes if name not in taken)


def _with_flags(option: Option, own_flags: Sequence[str]) -> Option:
    """Return the option with a command's own main flag before its usual flags, and own aliases after."""
    if not own_flags:
        return option
    main, *aliases = own_flags
    return option._replace(flags=tuple(dict.fromkeys([main, *option.flags, *aliases])))


def _without_clashes(options: Sequence[Option]) -> tuple[Option, ...]:
    """Leave each flag to one option. A main flag is never given up, and an alias goes to the first to ask."""
    taken = {*HELP.flags, *(option.flags[0] for option in options)}
    unique = []
    for option in options:
        main, *others = option.flags
        free = [flag for flag in others if flag not in taken]
        taken.update(free)
        unique.append(option if free == others else option._replace(flags=(main, *free)))
    return tuple(unique)


def _setting_options(command_name: str) -> list[Option]:
    command = load_command(command_name)
    text = "FORMULA" if command.parameters else "NAME"
    placeholders = {bool: "", int: "N", str: text, list: "NAME=VALUE"}
    options = []
    for setting in command.settings:
        flag = "--" + setting.name.replace("_", "-")
        options.append(
            _option(flag, placeholders[setting.type], setting.help, setting.panel, setting.choices)
        )
    return options


def _given_option(name: str) -> Option:
    """Return a given's option, with the flags that its quantity declares."""
    # These load NumPy, which --version and the list of commands do without.
    from orbitcalc.core import bodies, catalogue, kinds
    from orbitcalc.core.quantity import flag_for

    if name == "body":
        help = "the central body, built in or your own (else the Earth)"
        return _option("--body", "NAME", help, "Masses and force", tuple(bodies.built_in_bodies()))
    quantity = catalogue.QUANTITIES[name]
    flags = [quantity.flag]
    if quantity.short:
        flags.append(f"-{quantity.short}")
    flags += map(flag_for, (*quantity.aliases, *quantity.also_typed))
    flags += [f"-{letter}" for letter in quantity.also_typed if len(letter) == 1]

    placeholder, choices = _PLACEHOLDERS.get(quantity.kind.si, "VALUE"), quantity.words
    if quantity.names_body:
        placeholder, choices = "NAME", (*bodies.built_in_bodies(), *quantity.words)
    elif quantity.kind is kinds.MASS:
        choices = tuple(bodies.built_in_bodies())
    elif quantity.kind is kinds.DATE:
        placeholder = "DATE"
    elif quantity.vector:
        placeholder = "X,Y,Z"
    return Option(name, tuple(flags), placeholder, quantity.help, quantity.heading, choices)
