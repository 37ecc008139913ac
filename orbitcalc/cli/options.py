"""Every command's flags, which parsing, --help and the completions all read."""

from collections.abc import Sequence
from typing import NamedTuple

from orbitcalc.cli.commands import problem_of

FORMATS = ("table", "json", "jsonl", "csv", "markdown", "latex")
VIEWS = ("orbit", "potential", "areas", "velocity")
DECIMAL_MARKS = ("comma", "point")
SHELLS = ("bash", "zsh", "fish")


class Option(NamedTuple):
    name: str
    flags: tuple[str, ...]  # the main one, then its aliases
    value: str  # what follows it; empty for a switch
    help: str
    panel: str
    choices: Sequence[str] = ()  # to complete


def _option(flag: str, value: str, help: str, panel: str, choices: Sequence[str] = ()) -> Option:
    return Option(flag[2:].replace("-", "_"), (flag,), value, help, panel, choices)


_FORMAT = [
    _option("--digits", "N", "significant digits in the table (6)", "Output"),
    _option("--format", "NAME", ", ".join(FORMATS), "Output", FORMATS),
    _option("--json", "", "short for --format json", "Output"),
]
_SHARED = [
    _option("--si", "", "read bare numbers as SI", "Reading"),
    _option("--solution", "N", "which to show, when several solutions fit", "Reading"),
    _option("--input", "FILE", "solve a problem a row, from CSV or JPL Horizons text; - is stdin", "Reading"),
    _option(
        "--column", "NAME=HEADER", "take a given from this column; add :UNIT if it names none", "Reading"
    ),
    _option("--encoding", "NAME", "the file's encoding, if not UTF-8 or UTF-16", "Reading"),
    _option("--decimal", "MARK", "comma or point, where 1,524 could be either", "Reading", DECIMAL_MARKS),
    _option("--get", "NAME[:UNIT]", "print only this result, at full precision", "Output"),
    _option("--unit", "[NAME=]UNIT", "the unit of one result, or of all that it fits", "Output"),
    _option("--all", "", "show every result", "Output"),
    *_FORMAT,
    _option("--plot", "", "draw the orbit in the terminal", "Output"),
    _option("--plot-file", "FILE", "draw it to a .png, .svg or .pdf file", "Output"),
    _option("--view", "NAME", f"what to draw: {', '.join(VIEWS)}", "Output", VIEWS),
    _option("--steps", "", "show the working", "Homework"),
    _option("--check", "NAME=VALUE", "check an answer; exit 1 if it is wrong", "Homework"),
    _option("--tolerance", "PERCENT", "how close a right answer is (0.5%)", "Homework"),
]


def options_of(command: str) -> list[Option]:
    if command == "bodies":
        return _FORMAT
    if command == "completions":
        return []
    from orbitcalc.core.quantity import flag_for

    problem = problem_of(command)
    values = {bool: "", int: "N", str: "FORMULA", list: "NAME=VALUE"}
    own = [_option(flag_for(s.name), values[s.type], s.help, s.panel, s.choices) for s in problem.settings]
    return [*own, *map(_given, problem.takes), *_SHARED]


def _given(name: str) -> Option:
    from orbitcalc.core import kinds
    from orbitcalc.core.bodies import all_bodies
    from orbitcalc.core.catalogue import QUANTITIES
    from orbitcalc.core.quantity import flag_for

    if name == "body":
        return _option(
            "--body",
            "NAME",
            "a built-in central body (else the Earth)",
            "Masses and force",
            list(all_bodies()),
        )
    quantity = QUANTITIES[name]
    flags = (
        quantity.flag,
        *([f"-{quantity.short}"] if quantity.short else []),
        *map(flag_for, quantity.aliases),
    )
    choices = list(all_bodies()) if quantity.kind is kinds.MASS else quantity.words
    value = "X,Y,Z" if quantity.vector else _VALUES.get(quantity.kind.si, "VALUE")
    return Option(name, flags, value, quantity.help, quantity.group, choices)


_VALUES = {
    "": "NUMBER",
    "m": "LENGTH",
    "s": "TIME",
    "kg": "MASS",
    "m/s": "SPEED",
    "rad": "ANGLE",
    "J": "ENERGY",
}
