"""The `bodies` command, which prints the bodies' constants."""

import sys

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.status import SOLVED
from orbitcalc.commands.bodies import chosen_bodies
from orbitcalc.core.config import CONFIG
from orbitcalc.output.constants import print_bodies
from orbitcalc.output.display import checked_digits
from orbitcalc.output.streams import prepare_for


def run(arguments: Arguments) -> int:
    digits = checked_digits(arguments.integer("digits"), default=CONFIG.get().digits or 10)
    name = " ".join(arguments.operands) if arguments.operands else None
    form = arguments.format or "table"
    prepare_for(form, sys.stdout)
    print_bodies(chosen_bodies(name), form, digits)
    return SOLVED
