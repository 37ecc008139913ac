"""The runner of every command that solves a problem."""

import sys

from orbitcalc.cli.arguments import Arguments
from orbitcalc.cli.preferences import with_preferences
from orbitcalc.cli.request import NOTHING_TO_COMPARE, Request, read_request
from orbitcalc.cli.single import calculate_one
from orbitcalc.core.errors import InputError
from orbitcalc.output.terminal import say
from orbitcalc.reading.series import count_problems


def run(arguments: Arguments) -> int:
    """Solve one problem or many, print the results, and return the exit status."""
    request = read_request(arguments)
    request = request._replace(display=with_preferences(request.display, arguments))
    if (
        request.display.wanted
        and not request.format
        and arguments.every("digits")
        and not _shows_digits(request)
    ):
        say("note", "--digits is for tables, and --get keeps every digit. To round it, use --round.")
    if request.in_symbols:
        from orbitcalc.cli.symbols import calculate_in_symbols

        return calculate_in_symbols(request)
    if request.input is None and count_problems(request.flags) == 1:
        if request.ratio:
            raise InputError(NOTHING_TO_COMPARE)
        return calculate_one(request)
    from orbitcalc.cli.many import calculate_many

    return calculate_many(request)


def _shows_digits(request: Request) -> bool:
    """Return whether --digits has a use beside a bare --get, or its user already knows of --round."""
    is_table = request.input is not None and sys.stdout.isatty()
    return bool(is_table or request.steps or request.claims or request.display.figures or request.in_symbols)
