"""Typer's parser, applied to a command's words. Nothing here prints or exits: a fault is an InputError."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import typer
from typer.core import TyperCommand, TyperOption

from orbitcalc.cli.arguments import Arguments, misused_flag, parsed_arguments
from orbitcalc.cli.commands import COMMANDS
from orbitcalc.cli.options import normalised, options_of
from orbitcalc.cli.suggestions import unknown_command


def command_named(word: str) -> str:
    if normalised(word) not in COMMANDS:
        raise unknown_command(word)
    return normalised(word)


def parse(command: str, words: Sequence[str]) -> Arguments:
    """The `words` are those that follow the command's name."""
    try:
        values, unclaimed, _ = _parser(command).parse_args(list(words))
    except typer.TyperException as error:
        # Unknown words are let through, so this is a value that is missing or unwanted.
        raise misused_flag(command, vars(error)["option_name"], words) from None
    return parsed_arguments(command, values, unclaimed, words)


def typer_options(command: str) -> list[TyperOption]:
    return [
        TyperOption(
            param_decls=[option.name, *option.flags],
            is_flag=not option.value,
            multiple=bool(option.value),
            metavar=option.value,
            help=option.help,
        )
        for option in options_of(command)
    ]


@cache
def _parser(command: str) -> Any:
    """Kept, so that a line costs what its own words do, however many flags the command has."""
    declared = TyperCommand(command, params=list(typer_options(command)), add_help_option=False)
    context = typer.Context(declared, token_normalize_func=normalised, ignore_unknown_options=True)
    return declared.make_parser(context)
