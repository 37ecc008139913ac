"""Typer's parser, applied to a command's words. Nothing here prints or exits: a fault is an InputError."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import typer
from typer.core import TyperCommand, TyperOption

from orbitcalc.cli.arguments import Arguments, misused_flag, parsed_arguments
from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import Option, flags_of, normalised, options_of
from orbitcalc.cli.suggestions import unknown_command


def command_named(word: str) -> str:
    """Return the name of the command that a typed word means, or raise an error that suggests one."""
    if normalised(word) not in COMMANDS:
        raise unknown_command(word)
    return normalised(word)


def parse(command_name: str, words: Sequence[str]) -> Arguments:
    """Parse the words that follow a command's name."""
    parser = _parser(command_name, _mentioned_options(command_name, words))
    try:
        values, unclaimed, _ = parser.parse_args(list(words))
    except typer.TyperException as error:
        # Unknown words are let through, so this is a value that is missing or unwanted.
        raise misused_flag(command_name, vars(error)["option_name"], words) from None
    return parsed_arguments(command_name, values, unclaimed, words)


def typer_option(option: Option) -> TyperOption:
    return TyperOption(
        param_decls=[option.name, *option.flags],
        is_flag=not option.value,
        multiple=bool(option.value),
        metavar=option.value,
        help=option.help,
    )


def _mentioned_options(command_name: str, words: Sequence[str]) -> frozenset[str]:
    options = flags_of(command_name)
    flags = (normalised(word.partition("=")[0]) for word in words)
    return frozenset(options[flag].name for flag in flags if flag in options)


@lru_cache(maxsize=256)
def _parser(command_name: str, names: frozenset[str]) -> Any:
    """Return a parser of only the named options and the short ones.

    A line then costs the same to parse, however many options its command has.
    """
    options = [typer_option(each) for each in options_of(command_name) if each.name in names or each.short]
    declared = TyperCommand(command_name, params=[*options], add_help_option=False)
    context = typer.Context(declared, token_normalize_func=normalised, ignore_unknown_options=True)
    return declared.make_parser(context)
