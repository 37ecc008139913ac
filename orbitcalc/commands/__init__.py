"""The commands, a module each: the laws it uses, what it assumes, and what it warns of."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orbitcalc.solver.command import Command


def load_command(name: str) -> "Command":
    """Import a command's module, and return its declaration. A call thus pays only for its own command."""
    command: Command = import_module(f"orbitcalc.commands.{name.replace('-', '_')}").COMMAND
    return command
