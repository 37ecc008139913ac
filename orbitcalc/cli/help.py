"""What --help says. Typer draws it, from a stand-in command that has only the options worth showing."""

import io
import re
import shutil
import sys
from contextlib import redirect_stdout
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import EVERYDAY, HELP, Option, option_named, options_of
from orbitcalc.output.terminal import colour_system, displayable, has_colour

WIDEST = 100
NARROWEST_PANEL = 80  # below this, panels cut long flags short, so Typer's plain layout is used
_VALUES = (
    'Values take any unit: 409km, "27.3 days", 17500mph, 2Msun. Bare angles are degrees. '
    "Add an uncertainty (50+-0.5yr), repeat a flag, or give a range (200km..2000km:10)."
)


def overview(context: Any) -> str:
    program = context.command
    examples = [_example(name, COMMANDS[name].examples[0]) for name in list(COMMANDS)[:4]]
    page = TyperGroup(
        name=program.name,
        commands=program.commands,
        help=_introduction(program.help, examples),
        epilog="orbitcalc COMMAND --help gives a command's examples and flags, and --version the version.",
        options_metavar="",
        subcommand_metavar="COMMAND [OPTIONS]",
        add_help_option=False,
    )
    return _drawn(page, context)


def command_help(name: str, context: Any, every_flag: bool) -> str:
    command, options = COMMANDS[name], options_of(name)
    if every_flag or name not in CALCULATIONS:
        # These repeat the plain flags, and some are too long for a panel's first column.
        copies = [option for option in options if option.name.startswith("initial_")]
        shown = [
            _described(each, each.panel, each.aliases) for each in (*options, HELP) if each not in copies
        ]
        epilog = _VALUES if name in CALCULATIONS else command.note
        if copies:
            epilog = f"The same, at the start: {', '.join(each.flags[0] for each in copies)}.\n\n{epilog}"
    else:
        main = [option_named(name, each) for each in command.main.split()]
        shown = [_described(option, "What you know", option.aliases[:1]) for option in main]
        shown += [_described(option_named(name, each), "What you want", ()) for each in EVERYDAY]
        epilog = f"{_VALUES}\n\norbitcalc {name} --help --all lists all {len(options)} flags."
    page = TyperCommand(
        name,
        params=list(shown),
        help=_introduction(command.summary, [_example(name, each) for each in command.examples]),
        epilog=epilog,
        options_metavar=f"{command.operands} [OPTIONS]".strip(),
        add_help_option=False,
    )
    return _drawn(page, context)


def _width() -> int:
    return max(min(shutil.get_terminal_size().columns, WIDEST), 40)


def _has_panels() -> bool:
    return typer.core.HAS_RICH and _width() >= NARROWEST_PANEL


def _literal(text: str) -> str:
    """In a panel, a word in square brackets would be taken for a style."""
    return re.sub(r"\[(?=[a-z/])", r"\\[", text) if _has_panels() else text


def _described(option: Option, panel: str, aliases: tuple[str, ...]) -> TyperOption:
    """Aliases go in the description: beside the flag they would leave it no room."""
    return TyperOption(
        param_decls=[option.name, *(flag for flag in option.flags if flag not in option.aliases)],
        is_flag=not option.value,
        metavar=option.value or None,
        help=_literal(f"{option.help} (also {', '.join(aliases)})" if aliases else option.help),
        rich_help_panel=panel,
    )


def _example(command: str, arguments: str) -> str:
    """Broken only between options, so that it can be pasted."""
    lines = [f"  orbitcalc {command}"]
    for option in re.split(r" (?=--?[a-zA-Z])(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", arguments):
        if len(f"{lines[-1]} {option} \\") > _width() - 2:
            lines[-1] += " \\"
            lines.append("     ")
        lines[-1] += f" {option}"
    return "\n".join(lines)


def _introduction(summary: str, examples: list[str]) -> str:
    listing = _literal("\n".join(examples))
    if _has_panels():
        return f"{summary}\n\n[not dim][bold]Examples[/bold]\n{listing}[/not dim]"
    return f"{summary}\n\n\b\nExamples\n{listing}"  # \b keeps a paragraph's lines


def _drawn(page: TyperCommand | TyperGroup, context: Any) -> str:
    context = typer.Context(page, context.parent, context.info_name, terminal_width=_width())
    if not _has_panels():
        page.rich_markup_mode = None
        return displayable(page.get_help(context))
    from typer import rich_utils

    rich_utils.MAX_WIDTH = _width()
    rich_utils.FORCE_TERMINAL = has_colour(sys.stdout)
    rich_utils.COLOR_SYSTEM = colour_system(sys.stdout)
    with redirect_stdout(io.StringIO()) as drawn:
        page.get_help(context)
    # Typer pads its lines, and a space after a backslash would spoil a pasted example.
    lines = [line.rstrip() for line in drawn.getvalue().splitlines()]
    return displayable("\n".join(lines).strip("\n"))
