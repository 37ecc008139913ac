"""The commands, a module each: the laws it uses, what it presumes, and what it warns of."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orbitcalc.solver.command import Command


def load_command(name: str) -> "Command":
    """Loaded on first use, so that a call pays only for its own command."""
    command: Command = import_module(f"orbitcalc.commands.{name.replace('-', '_')}").COMMAND
    return command
