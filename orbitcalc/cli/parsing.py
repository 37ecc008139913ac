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
    if normalised(word) not in COMMANDS:
        raise unknown_command(word)
    return normalised(word)


def parse(command: str, words: Sequence[str]) -> Arguments:
    """The `words` are those that follow the command's name."""
    try:
        values, unclaimed, _ = _parser(command, _mentioned(command, words)).parse_args(list(words))
    except typer.TyperException as error:
        # Unknown words are let through, so this is a value that is missing or unwanted.
        raise misused_flag(command, vars(error)["option_name"], words) from None
    return parsed_arguments(command, values, unclaimed, words)


def typer_option(option: Option) -> TyperOption:
    return TyperOption(
        param_decls=[option.name, *option.flags],
        is_flag=not option.value,
        multiple=bool(option.value),
        metavar=option.value,
        help=option.help,
    )


def _mentioned(command: str, words: Sequence[str]) -> frozenset[str]:
    flags, typed = flags_of(command), (normalised(word.partition("=")[0]) for word in words)
    return frozenset(flags[flag].name for flag in typed if flag in flags)


@lru_cache(maxsize=256)
def _parser(command: str, names: frozenset[str]) -> Any:
    """Of these options and the short ones, so that a line costs the same however many the command has."""
    options = [typer_option(each) for each in options_of(command) if each.name in names or each.short]
    declared = TyperCommand(command, params=[*options], add_help_option=False)
    context = typer.Context(declared, token_normalize_func=normalised, ignore_unknown_options=True)
    return declared.make_parser(context)
