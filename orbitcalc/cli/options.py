"""Every command's flags, which parsing, --help and the completions all read."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.commands import load_command

FORMATS = ("table", "json", "jsonl", "csv", "markdown", "latex")
VIEWS = ("orbit", "potential", "areas", "velocity", "field", "porkchop")
DECIMAL_MARKS = ("comma", "point")
SHELLS = ("bash", "zsh", "fish")
EVERYDAY = ("get", "unit", "steps", "check", "plot", "format", "input")  # in every short --help


class Option(NamedTuple):
    name: str
    flags: tuple[str, ...]  # the main one, then its aliases
    value: str  # what follows it; empty for a switch
    help: str
    panel: str
    choices: Sequence[str] = ()  # to complete

    @property
    def short(self) -> str:
        return next((flag for flag in self.flags if len(flag) == 2), "")

    @property
    def aliases(self) -> tuple[str, ...]:
        return tuple(flag for flag in self.flags[1:] if flag.startswith("--"))


def normalised(word: str) -> str:
    """A command or flag, forgiven its case and underscores. A lone letter keeps its case: -T is not -t."""
    return word if len(word.removeprefix("-")) == 1 else word.lower().replace("_", "-")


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
    _option("--decimal", "MARK", "comma or point, where 1,524 could be either", "Reading", DECIMAL_MARKS),
    _option("--get", "NAME[:UNIT]", "print only this result, at full precision", "Output"),
    _option("--unit", "[NAME=]UNIT", "the unit of one result, or of all that it fits", "Output"),
    _option("--all", "", "show every result", "Output"),
    _option("--digits", "N", "significant digits in the table (6)", "Output"),
    _option("--format", "NAME", ", ".join(FORMATS), "Output", FORMATS),
    _option("--json", "", "short for --format json", "Output"),
    _option("--plot", "", "draw the orbit in the terminal", "Output"),
    _option("--plot-file", "FILE", "draw it to a .png, .svg or .pdf file", "Output"),
    _option("--view", "NAME", f"what to draw: {', '.join(VIEWS)}", "Output", VIEWS),
    _option("--steps", "", "show the working", "Homework"),
    _option("--check", "NAME=VALUE", "check an answer; exit 1 if it is wrong", "Homework"),
    _option("--tolerance", "PERCENT", "how close a right answer is (0.5%)", "Homework"),
]
_WORKSHEET = [
    Option("line", ("--line", "-c"), "LINE", "a line to run, after the file's; repeatable", "Reading"),
    _option("--get", "ARITHMETIC[:UNIT]", "print only this value, at full precision", "Output"),
]


@cache
def options_of(command: str) -> tuple[Option, ...]:
    if command not in CALCULATIONS:
        known = {option.name: option for option in (*_SHARED, *_WORKSHEET)}
        return tuple(known[name] for name in COMMANDS[command].main.split())
    settings = _settings(command)
    givens = list(_givens(command))
    if "velocity" not in load_command(command).results:
        givens = [
            each._replace(flags=(*each.flags, "--velocity")) if each.name == "speed" else each
            for each in givens
        ]
    # No two options may share a flag. A main flag is never given up; an alias goes to the first to ask.
    renamed = COMMANDS[command].flags
    taken = {option.flags[0] for option in (*settings, *givens, *_SHARED)} | {*renamed.values(), *HELP.flags}
    options = []
    for option in (*settings, *givens, *_SHARED):
        spellings = (*option.flags, *COMMANDS[command].aliases.get(option.name, ()))
        flags = (option.flags[0], *[flag for flag in spellings if flag not in taken])
        if option.name in renamed:
            flags = (renamed[option.name], *flags)
        taken.update(flags)
        options.append(option if flags == option.flags else option._replace(flags=flags))
    return tuple(options)


@cache
def flags_of(command: str) -> Mapping[str, Option]:
    """The options, by each of their spellings."""
    return {flag: option for option in options_of(command) for flag in option.flags}


@cache
def option_named(command: str, name: str) -> Option:
    return {option.name: option for option in options_of(command)}[name]


@cache
def givens_of(command: str) -> tuple[str, ...]:
    """The quantities that have a flag: all that the command takes, unless a setting has the same name."""
    taken = {option.name for option in (*_settings(command), *_SHARED)}
    return tuple(name for name in load_command(command).takes if name not in taken)


def _settings(command: str) -> list[Option]:
    declared = load_command(command)
    values = {bool: "", int: "N", str: "FORMULA" if declared.parameters else "NAME", list: "NAME=VALUE"}
    return [
        _option("--" + each.name.replace("_", "-"), values[each.type], each.help, each.panel, each.choices)
        for each in declared.settings
    ]


def _givens(command: str) -> Iterator[Option]:
    from orbitcalc.core import kinds
    from orbitcalc.core.bodies import all_bodies
    from orbitcalc.core.catalogue import QUANTITIES
    from orbitcalc.core.quantity import flag_for

    for name in givens_of(command):
        if name == "body":
            help = "a built-in central body (else the Earth)"
            yield _option("--body", "NAME", help, "Masses and force", tuple(all_bodies()))
            continue
        quantity = QUANTITIES[name]
        flags = [quantity.flag, *map(flag_for, (*quantity.aliases, *quantity.also_typed))]
        if quantity.short:
            flags.insert(1, f"-{quantity.short}")
        choices = tuple(all_bodies()) if quantity.kind is kinds.MASS else quantity.words
        value = "X,Y,Z" if quantity.vector else _VALUES.get(quantity.kind.si, "VALUE")
        if quantity.names_body:
            value, choices = "NAME", (*all_bodies(), *quantity.words)
        elif quantity.kind is kinds.DATE:
            value = "DATE"
        yield Option(name, tuple(flags), value, quantity.help, quantity.heading, choices)


_VALUES = {
    "": "NUMBER",
    "m": "LENGTH",
    "s": "TIME",
    "kg": "MASS",
    "m/s": "SPEED",
    "rad": "ANGLE",
    "J": "ENERGY",
}
