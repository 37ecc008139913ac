"""The `worksheet` command. What needs no command line is in `sheets/`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orbitcalc.cli.arguments import Arguments


def run(arguments: "Arguments") -> int:
    from orbitcalc.cli.worksheet.command import run_worksheet

    return run_worksheet(arguments)
