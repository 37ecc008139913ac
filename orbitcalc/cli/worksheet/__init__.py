"""The `worksheet` command. The parts that need no command line are in `orbitcalc/worksheets`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orbitcalc.cli.arguments import Arguments


def run(arguments: "Arguments") -> int:
    from orbitcalc.cli.worksheet.command import run_worksheet

    return run_worksheet(arguments)
