"""Typer's parser, applied to a command's words. Nothing here prints or exits: a fault is an InputError.

Typer reads a command's options from a function's signature, and has no other public way to declare them.
Ours are data, so `declare` writes a signature for them.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from inspect import Parameter, Signature
from typing import Any

import typer

from orbitcalc.cli.arguments import Arguments, misused_flag, parsed_arguments
from orbitcalc.cli.command_list import COMMANDS
from orbitcalc.cli.options import Option, flags_of, normalised, options_of
from orbitcalc.cli.suggestions import unknown_command

_PREFIX = "option_"  # an option may be named for a keyword, such as `from`, but a parameter may not


def command_named(word: str) -> str:
    """Return the name of the command that a typed word means, or raise an error that suggests one."""
    if normalised(word) not in COMMANDS:
        raise unknown_command(word)
    return normalised(word)


def parse(command_name: str, words: Sequence[str]) -> Arguments:
    """Parse the words that follow a command's name."""
    command = _command_with(command_name, _mentioned_options(command_name, words))
    try:
        context = command.make_context(command_name, list(words))
    except typer.TyperException:
        # Unknown words are let through, so this is a value that is missing or unwanted.
        raise misused_flag(command_name, words) from None
    values = {name.removeprefix(_PREFIX): value for name, value in context.params.items() if value}
    return parsed_arguments(command_name, values, context.args, words)


def declare(command_name: str, options: Iterable[Option], **settings: Any) -> Any:
    """Return a Typer command with these options, which does nothing. `settings` go to `Typer.command`."""

    def function(**values: Any) -> None:
        pass

    parameters = [_parameter(option) for option in options]
    function.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    function.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app = typer.Typer(add_completion=False, rich_markup_mode=settings.pop("rich_markup_mode", None))
    app.command(command_name, add_help_option=False, **settings)(function)
    return typer.main.get_command(app)


def _parameter(option: Option) -> Parameter:
    """Return the parameter that declares an option. Any option that takes a value may be repeated."""
    declaration = typer.Option(
        None if option.value else False,
        *option.flags,
        metavar=option.value,
        help=option.help,
        show_default=False,
        rich_help_panel=option.panel,
    )
    annotation = list[str] if option.value else bool
    return Parameter(
        _PREFIX + option.name, Parameter.KEYWORD_ONLY, default=declaration, annotation=annotation
    )


def _mentioned_options(command_name: str, words: Sequence[str]) -> frozenset[str]:
    """Return the names of the options that the words might use."""
    flags = {normalised(word.partition("=")[0]) for word in words}
    for word in words:
        if word.startswith("-") and not word.startswith("--"):  # short flags may run together
            flags.update(f"-{letter}" for letter in word[1:])
    options = flags_of(command_name)
    return frozenset(options[flag].name for flag in flags if flag in options)


@lru_cache(maxsize=256)
def _command_with(command_name: str, names: frozenset[str]) -> Any:
    """Return a command that has only the named options.

    A line then costs the same to parse, however many options its command has.
    """
    options = [option for option in options_of(command_name) if option.name in names]
    lenient = {"token_normalize_func": normalised, "ignore_unknown_options": True, "allow_extra_args": True}
    return declare(command_name, options, context_settings=lenient)
