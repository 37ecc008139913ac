"""--help, laid out by hand: it fits 60 columns, and costs none of the time that a Markdown renderer would."""

import re
import shutil
import sys
import textwrap

from orbitcalc.cli.commands import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import Option, options_of
from orbitcalc.output.terminal import has_colour, has_unicode

WIDEST = 100
_VALUES = (
    'Values take any unit: 409km, "27.3 days", 17500mph, 2Msun. Bare angles are degrees. '
    "Add an uncertainty (50+-0.5yr), repeat a flag, or give a range (200km..2000km:10)."
)


def _width() -> int:
    return max(min(shutil.get_terminal_size().columns, WIDEST), 40)


def _bold(text: str) -> str:
    return f"\x1b[1m{text}\x1b[0m" if has_colour(sys.stdout) else text


def _wrapped(text: str, indent: int = 0, less: int = 0) -> list[str]:
    margin = " " * indent
    return textwrap.wrap(
        text, _width() - less, initial_indent=margin, subsequent_indent=margin, break_on_hyphens=False
    )


def _example(command: str, arguments: str, indent: int) -> list[str]:
    """Broken only between options, so that it can be pasted."""
    lines = [" " * indent + f"orbitcalc {command}"]
    for option in re.split(r" (?=--?[a-zA-Z])(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", arguments):
        if len(lines[-1]) + len(option) + 3 > _width():
            lines[-1] += " \\"
            lines.append(" " * (indent + 3))
        lines[-1] += f" {option}"
    return lines


def overview() -> str:
    lines = _wrapped(
        "orbitcalc: the two-body problem. Say what you know, in any units, and get everything that follows."
    )
    lines += ["", _bold("Usage:") + " orbitcalc COMMAND [OPTIONS]", "", _bold("Commands")]
    indent = 4 + max(map(len, COMMANDS))
    for name, command in COMMANDS.items():
        first, *rest = _wrapped(command.summary, indent)
        lines += [
            "  " + _bold(name) + first[2 + len(name) :],
            *rest,
            *_example(name, command.examples[0], indent),
            "",
        ]
    lines += _wrapped("`orbitcalc COMMAND --help` lists a command's options; --version gives the version.")
    return "\n".join(lines) + "\n"


def command_help(name: str) -> str:
    command = COMMANDS[name]
    arguments = {"bodies": "[NAME] [OPTIONS]", "completions": "SHELL"}.get(name, "[OPTIONS]")
    lines = [
        _bold("Usage:") + f" orbitcalc {name} {arguments}",
        "",
        *_wrapped(command.summary),
        "",
        _bold("Examples"),
    ]
    for example in command.examples:
        lines += _example(name, example, 2)
    if name in CALCULATIONS:
        lines += ["", *_wrapped(_VALUES)]
    panels: dict[str, list[Option]] = {}
    for option in options_of(name):
        panels.setdefault(option.panel, []).append(option)
    lines += [""] * bool(panels)
    for title, options in panels.items():
        lines += _panel(title, options)
    return "\n".join(lines) + "\n"


def _panel(title: str, options: list[Option]) -> list[str]:
    top, side, bottom = ("╭─╮", "│", "╰─╯") if has_unicode(sys.stdout) else ("+-+", "|", "+-+")
    inner = _width() - 4
    column = 33 if inner >= 72 else 6
    lines = [f"{top[:2]} {_bold(title)} {top[1] * (inner - len(title) - 1)}{top[2]}"]
    for option in options:
        short = [flag for flag in option.flags if not flag.startswith("--")]
        aliases = [flag for flag in option.flags[1:] if flag not in short][:2]
        usage = f"{', '.join([*short, option.flags[0]])} {option.value}".strip()
        body = _wrapped(option.help + (f" (also {', '.join(aliases)})" if aliases else ""), column, less=4)
        body = [usage + body[0][len(usage) :], *body[1:]] if len(usage) < column - 1 else [usage, *body]
        lines += [f"{side} {line:{inner}} {side}" for line in body]
    return [*lines, bottom[0] + bottom[1] * (inner + 2) + bottom[2]]
