"""The Typer app, which turns the typed words into an exit status."""

import sys
from collections.abc import Sequence
from functools import cached_property
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from orbitcalc import __version__
from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.command_list import CALCULATIONS, COMMANDS
from orbitcalc.cli.options import HELP, normalised, options_of
from orbitcalc.cli.parsing import command_named, declare, parse
from orbitcalc.cli.status import BAD_INPUT, SOLVED
from orbitcalc.core.errors import InputError, OrbitError
from orbitcalc.core.progress import WATCHER
from orbitcalc.output.streams import guarded_streams, prepare_for
from orbitcalc.output.terminal import say
from orbitcalc.output.waiting import SearchBar


class Program(TyperGroup):
    """The program as a whole. Every fault gets orbitcalc's one-line error and exit status, not Typer's."""

    def main(
        self,
        args: Sequence[str] | None = None,
        prog_name: str | None = None,
        complete_var: str | None = None,
        standalone_mode: bool = True,
        windows_expand_args: bool = False,  # a * in a value multiplies
        **extra: Any,
    ) -> int:
        """Run a command line. Exit with its status, or return that if `standalone_mode` is off."""
        words = _with_config_last(sys.argv[1:] if args is None else args)
        with guarded_streams():
            try:
                status: int = super().main(words, self.name, complete_var, standalone_mode=False, **extra)
                sys.stdout.flush()
            except (OrbitError, OSError) as error:
                _report(error, words)
                status = BAD_INPUT
        if standalone_mode:
            sys.exit(status)
        return status

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Answer a call for help or the version, and forgive the spelling of a command's name."""
        if args[:1] == ["help"]:
            if args[1:] and normalised(args[1]) not in (*COMMANDS, *HELP.flags):
                from orbitcalc.cli.glossary import explanation  # loads NumPy

                if text := explanation(args[1:]):
                    print(text)
                    raise typer.Exit(SOLVED)
            args = [*args[1:], "--help"]
        if "--version" in args:
            args = ["--version"]
        elif not args or normalised(args[0]) in HELP.flags:
            print(self.get_help(ctx))
            raise typer.Exit(SOLVED)
        else:
            args = [command_named(args[0]), *args[1:]]
        return super().parse_args(ctx, args)

    def get_help(self, ctx: Any) -> str:
        from orbitcalc.cli.help import overview

        return overview(ctx)


class Subcommand(TyperCommand):
    """One command. It declares its options only when it is called, since that means importing its physics."""

    name: str

    def __init__(self, name: str, **settings: Any) -> None:
        super().__init__(name, **settings)
        del self.params  # which would hide the property below

    @cached_property
    def params(self) -> list[Any]:  # type: ignore[override]
        return list(declare(self.name, options_of(self.name)).params)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # A call for help wins over every fault in the line, even where it stands in a value's place.
        flags = {normalised(word) for word in args}
        if flags.intersection(HELP.flags):
            print(self.get_help(ctx, every_flag="--all" in flags))
            raise typer.Exit(SOLVED)
        ctx.obj = parse(self.name, args)
        return []

    def get_help(self, ctx: Any, every_flag: bool = False) -> str:
        from orbitcalc.cli.help import command_help

        return command_help(self.name, ctx, every_flag)


def _with_config_last(words: Sequence[str]) -> list[str]:
    """Move a --config that stands before the command, as it does in a shell's alias, to the end."""
    if not words or normalised(words[0].partition("=")[0]) != "--config":
        return list(words)
    length = 1 if "=" in words[0] else 2
    return [*(words[length:] or ["--help"]), *words[:length]]


def _report(error: OrbitError | OSError, words: Sequence[str]) -> None:
    """Print an error, as JSON if the output was to be JSON."""
    if isinstance(error, OSError):
        error = InputError(f"cannot read or write: {error.strerror or error}.")
    if error.suggestions:
        from orbitcalc.cli.trying import with_suggestions

        error = with_suggestions(error, [*words[1:], "--help"] if words[0] == "help" else words)
    # Read from the raw words, since the error may be that they cannot be parsed.
    line = " ".join(["", *words, ""]).lower().replace("=", " ")
    if any(flag in line for flag in (" --json ", " --format json ", " --format jsonl ")):
        import json

        prepare_for("json", sys.stderr)
        print(json.dumps(error.record()), file=sys.stderr)
    else:
        say("error", str(error))


def _run(context: typer.Context) -> int:
    """Hand the parsed arguments to the module that runs the command, and return the exit status."""
    from orbitcalc.reading.config import configured  # loads NumPy, which --version does without

    arguments: Arguments = context.obj
    module = "calculate" if arguments.command_name in CALCULATIONS else arguments.command_name
    WATCHER.set(SearchBar())
    with configured(arguments.one("config")) as config:
        say("warning", *config.warnings)
        if config.units:  # a fault in the file is an error in every command and format
            import_module("orbitcalc.cli.preferences").preferred_display()
        status: int = import_module(f"orbitcalc.cli.{module}").run(arguments)
    return status


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"orbitcalc {__version__}")
        raise typer.Exit(SOLVED)


app = typer.Typer(
    name="orbitcalc",
    cls=Program,
    help="The two-body problem. Say what you know, in any units, and get everything that follows.",
    add_completion=False,  # `orbitcalc completions` gives scripts that need not start Python
    add_help_option=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="show the version")
    ] = False,
) -> None:
    """Declare the program's own option. Its callback does the work."""


for _name, _entry in COMMANDS.items():
    app.command(
        _name,
        cls=Subcommand,
        help=_entry.summary,
        rich_help_panel=_entry.group,
        add_help_option=False,
    )(_run)
