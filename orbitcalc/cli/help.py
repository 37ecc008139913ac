"""What --help says. Typer draws it, from a stand-in command that has only the options worth showing."""

import io
import re
import shutil
import sys
from contextlib import redirect_stdout
from typing import Any, Literal

import typer

from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import EVERYDAY, HELP, Option, main_options_of, options_of, usual_options_of
from orbitcalc.cli.parsing import declare
from orbitcalc.commands import load_command
from orbitcalc.core.errors import listed
from orbitcalc.output.terminal import colour_system, displayable, has_colour

WIDEST, NARROWEST = 100, 40
NARROWEST_PANEL = 80  # below this, panels cut long flags short, so Typer's plain layout is used
_TYPER_USES_RICH = typer.Typer().rich_markup_mode is not None  # TYPER_USE_RICH=0 turns it off
# The second lookahead needs an even number of quotes to follow, so the space is not inside a quoted value.
_SPACE_BEFORE_A_FLAG = re.compile(r' (?=--?[a-zA-Z])(?=(?:[^"]*"[^"]*")*[^"]*$)')
_AND_SO_ON = " etc."
ABOUT_VALUES = (
    'Values take any unit: 409km, "27.3 days", 17500mph, 2Msun. Bare angles are degrees. '
    "Add an uncertainty (50+-0.5yr), repeat a flag, or give a range (200km..2000km:10)."
)


def overview(context: Any) -> str:
    """Return the page that lists the commands."""
    program = context.command
    examples = [_example(name, COMMANDS[name].examples[0]) for name in list(COMMANDS)[:4]]
    page = typer.Typer(
        name=program.name,
        help=_introduction(program.help, examples),
        epilog="orbitcalc COMMAND --help gives a command's examples and flags, and --version the version. "
        "orbitcalc help QUANTITY explains one, such as period.",
        options_metavar="",
        subcommand_metavar="COMMAND [OPTIONS]",
        add_help_option=False,
        add_completion=False,
        rich_markup_mode=_markup_mode(),
    )
    for name, entry in COMMANDS.items():
        page.command(name, help=entry.summary, rich_help_panel=entry.group)(lambda: None)
    return _rendered(typer.main.get_command(page), context)


def command_help(command_name: str, context: Any, every_flag: bool) -> str:
    """Return a command's page, with its main options or with all of them."""
    entry = COMMANDS[command_name]
    if command_name not in CALCULATIONS:
        hidden = [] if every_flag else entry.rare.split()
        options = [option for option in (*options_of(command_name), HELP) if option.name not in hidden]
        shown = [_described(option, option.panel, option.aliases[:1]) for option in options]
        paragraphs = [entry.note]
        if hidden:
            paragraphs.append(f"orbitcalc {command_name} --help --all lists every flag.")
    elif every_flag:
        shown, paragraphs = _full_listing(command_name)
    else:
        shown, paragraphs = _short_listing(command_name)
    page = declare(
        command_name,
        shown,
        help=_introduction(entry.summary, [_example(command_name, example) for example in entry.examples]),
        epilog="\n\n".join(paragraphs),
        options_metavar=f"{entry.operands} [OPTIONS]".strip(),
        rich_markup_mode=_markup_mode(),
    )
    return _rendered(page, context)


def _short_listing(command_name: str) -> tuple[list[Option], list[str]]:
    """Return a calculation's main options, and the paragraphs that follow them."""
    shown = [
        _described(option, "What you want", ())
        if option.name in EVERYDAY
        else _described(option, "What you know", option.aliases[:1])
        for option in main_options_of(command_name)
    ]
    count = len(options_of(command_name))
    return shown, [ABOUT_VALUES, f"orbitcalc {command_name} --help --all lists all {count} flags."]


def _full_listing(command_name: str) -> tuple[list[Option], list[str]]:
    """Return all of a calculation's usual options, and paragraphs that cover the copies in roles."""
    # These load NumPy, which the list of commands does without.
    from orbitcalc.commands.listing import role_lines
    from orbitcalc.core.catalogue import INITIAL

    shown, start_flags = [], []
    for option in (*usual_options_of(command_name), HELP):
        if option.name in INITIAL.variables:
            # It repeats a plain flag, and may be too long for a panel's first column.
            start_flags.append(option.flags[0])
        else:
            shown.append(_described(option, option.panel, folded_aliases(option)))
    paragraphs = [about_folded_aliases()] if any(_AND_SO_ON in option.help for option in shown) else []
    paragraphs += [f"The same, at the start: {', '.join(start_flags)}."] if start_flags else []
    paragraphs += role_lines(load_command(command_name), spell=lambda name: "--" + name.replace("_", "-"))
    return shown, [*paragraphs, ABOUT_VALUES]


def folded_aliases(option: Option) -> tuple[str, ...]:
    """Return an option's aliases, with one such as "--perigee-speed etc." standing for its whole family."""
    from orbitcalc.core.catalogue import APSIS_WORDS

    aliases = list(option.aliases)
    for first, *others in APSIS_WORDS.values():
        for alias in [each for each in aliases if first in each]:
            family = {alias.replace(first, word) for word in others}
            if family.issubset(aliases):
                aliases = [each + _AND_SO_ON * (each == alias) for each in aliases if each not in family]
    return tuple(aliases)


def about_folded_aliases() -> str:
    from orbitcalc.core.catalogue import APSIS_WORDS

    families = (f"{first} may be {listed(others, 'or')}" for first, *others in APSIS_WORDS.values())
    return f'In a flag with "etc.", {"; and ".join(families)}.'


def page_width() -> int:
    return max(min(shutil.get_terminal_size().columns, WIDEST), NARROWEST)


def _has_panels() -> bool:
    return _TYPER_USES_RICH and page_width() >= NARROWEST_PANEL


def _markup_mode() -> Literal["rich"] | None:
    return "rich" if _has_panels() else None


def _escaped(text: str) -> str:
    """Escape square brackets, since a panel would take the word in them for a style."""
    return re.sub(r"\[(?=[a-z/])", r"\\[", text) if _has_panels() else text


def _described(option: Option, panel: str, aliases: tuple[str, ...]) -> Option:
    """Return an option as a page shows it. Aliases go in the description, to leave that room."""
    return option._replace(
        flags=tuple(flag for flag in option.flags if flag not in option.aliases),
        help=_escaped(f"{option.help} (also {', '.join(aliases)})" if aliases else option.help),
        panel=panel,
    )


def _example(command_name: str, arguments: str) -> str:
    """Return an example with line breaks only between options, so that it can be pasted."""
    lines = [f"  orbitcalc {command_name}"]
    for option in _SPACE_BEFORE_A_FLAG.split(arguments):
        if len(f"{lines[-1]} {option} \\") > page_width() - 2:
            lines[-1] += " \\"
            lines.append("     ")
        lines[-1] += f" {option}"
    return "\n".join(lines)


def _introduction(summary: str, examples: list[str]) -> str:
    listing = _escaped("\n".join(examples))
    if _has_panels():
        return f"{summary}\n\n[not dim][bold]Examples[/bold]\n{listing}[/not dim]"
    return f"{summary}\n\n\b\nExamples\n{listing}"  # \b keeps a paragraph's lines


def _rendered(page: Any, context: Any) -> str:
    """Return the text that Typer draws for a page, in panels if the terminal is wide enough."""
    context = typer.Context(page, context.parent, context.info_name, terminal_width=page_width())
    if not _has_panels():
        return displayable(page.get_help(context))
    from typer import rich_utils

    rich_utils.MAX_WIDTH = page_width()
    rich_utils.FORCE_TERMINAL = has_colour(sys.stdout)
    rich_utils.COLOR_SYSTEM = colour_system(sys.stdout)
    with redirect_stdout(io.StringIO()) as drawn:
        page.get_help(context)
    # Typer pads its lines, and a space after a backslash would spoil a pasted example.
    lines = [line.rstrip() for line in drawn.getvalue().splitlines()]
    return displayable("\n".join(lines).strip("\n"))
